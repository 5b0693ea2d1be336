"""Everything that the lab shows about one scenario, worked out away from the controls."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from .._internal.display import first_few, money, number
from .._internal.errors import InfeasibleError
from .._internal.progress import within
from ..plan import evaluate, is_whole
from ..plots.shortfall import message, shortfall
from ..problem import named, summary
from ..solvers import solve
from ..solvers.mending import Floor, mend, steady_floors, with_floors
from ..widgets.screen import explain
from . import downloads
from .changes import changes
from .scenario import Outcome, Request, Result, Scenario
from .views import VIEWS

MOST_OUTCOMES = 30


class OutcomeCache:
    """The latest outcomes, so that Undo, Compare and a change of view need no new solve."""

    def __init__(self) -> None:
        self._outcomes: deque[Outcome] = deque(maxlen=MOST_OUTCOMES)

    def known(self, scenario: Scenario, seconds: float) -> Outcome | None:
        for outcome in list(self._outcomes):
            is_final = outcome.solution is not None and outcome.solution.optimal
            had_the_time = is_final or outcome.seconds == seconds
            if had_the_time and outcome.scenario.asks_the_same(scenario):
                return self._improved(replace(outcome, scenario=scenario))
        return None

    def solved(
        self, scenario: Scenario, seconds: float, is_cut_short: Callable[[], bool] = lambda: False
    ) -> Outcome:
        """A solve that is cut short is stored with 0 seconds: it only improves later plans."""
        outcome = self.known(scenario, seconds)
        if outcome is None:
            outcome = self._improved(_solve(scenario, seconds))
            self._outcomes.appendleft(replace(outcome, seconds=0) if is_cut_short() else outcome)
        return outcome

    def _improved(self, outcome: Outcome) -> Outcome:
        """A solve that ran out of time may be beaten by an earlier plan, and by its own old bound.

        Without this, a lower set-up cost could seem to raise the total.
        """
        scenario, best = outcome.scenario, outcome.solution
        if best is None or best.optimal:
            return outcome
        for earlier in list(self._outcomes):
            if earlier.solution is None:
                continue
            plan, bound = best.plan, best.lower_bound
            if earlier.scenario.asks_the_same(scenario):
                bound = max(bound, earlier.solution.lower_bound)
            if earlier.solution.plan.production.shape == plan.production.shape:
                old = evaluate(scenario.problem, earlier.solution.plan)
                is_allowed = old.feasible and (is_whole(old) or not scenario.whole_units)
                plan = old if is_allowed and old.cost < plan.cost else plan
            best = replace(best, plan=plan, lower_bound=min(bound, plan.cost))
        return replace(outcome, solution=best)


def _solve(scenario: Scenario, seconds: float) -> Outcome:
    """The scenario's solution, or the reason why there is none and what would mend it."""
    _, problem, whole_units = scenario
    try:
        try:
            return Outcome(scenario, seconds, solve(problem, "auto", whole_units, seconds))
        except InfeasibleError as error:
            with within(seconds):
                mended = mend(problem, whole_units)
                floors = steady_floors(problem, mended.problem, whole_units) if mended else []
            return Outcome(scenario, seconds, None, error, mended, tuple(floors))
    except Exception as error:
        return Outcome(scenario, seconds, None, error)


def prepare(request: Request, view: str, with_links: bool) -> Result:
    """Draw a view of the outcome. A view that cannot be drawn is explained in its place."""
    figure = None
    try:
        result = VIEWS[view](request)
        figure = result.scene
    except InfeasibleError as error:
        result = Result(shortfall(error))
    except Exception as error:
        result = Result(message(explain(error)))
    return result._replace(links=downloads.links(request.outcome, figure)) if with_links else result


def headline(outcome: Outcome, before: Outcome | None) -> str:
    """The cost, and how it differs from that `before` the last change."""
    solution = outcome.solution
    if isinstance(outcome.error, InfeasibleError):
        return f"Infeasible: {outcome.error.cause or outcome.error}"
    if solution is None:
        assert outcome.error is not None
        return f"Not solved: {explain(outcome.error)}"
    if not solution.optimal:
        return (
            f"Best found in the time limit: {money(solution.cost)}. Not proved optimal: "
            f"no plan costs less than {money(solution.lower_bound)} (gap {solution.gap:.1%})"
        )
    words = f"Optimal cost {money(solution.cost)} (method: {solution.method})"
    if before and before.solution and before.solution.optimal:
        rise = round(solution.cost - before.solution.cost, 6)
        direction = f"{money(abs(rise))} {'more' if rise > 0 else 'less'} than"
        words += f", {direction if rise else 'the same as'} before"
    return words


def remedies(outcome: Outcome | None) -> tuple[str, str]:
    """What would mend an infeasible scenario: steady values if they do, and another way if any."""
    if outcome is None or outcome.mended is None:
        return "", ""
    problem = outcome.scenario.problem
    # Stock that would have to be found is the most to ask, so it comes first.
    needed = sorted(
        changes(problem, outcome.mended.problem), key=lambda c: "initial stock" not in c.what
    )
    by_period = f"Change {first_few([str(change) for change in needed])}."
    if not outcome.floors:
        return by_period, ""
    steady = first_few([_raising(outcome.scenario, floor) for floor in outcome.floors])
    is_the_same = outcome.mended.problem == with_floors(problem, outcome.floors)
    return f"Raise {steady}.", "" if is_the_same else by_period


def _raising(scenario: Scenario, floor: Floor) -> str:
    now = getattr(named(scenario.problem, floor.owner), floor.field)
    field = floor.field if floor.owner in scenario.problem.names else "hours"
    now = [limit for limit in now if limit or not floor.spares_closed]
    start = f"from {summary(now[0])} to" if len(set(now)) == 1 else "to at least"
    when = "in every period"
    if floor.spares_closed:
        when += ", except where it is 0"
    elif min(now) == 0 < max(now):
        when += ", also where it is 0"
    return f"{floor.owner} {field} {start} {number(floor.value)} {when}"
