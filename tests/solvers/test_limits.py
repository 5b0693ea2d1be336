"""Time limits and interrupts reach every long piece of work. No test here reads a stopwatch."""

import random
import re
import subprocess
import sys
import threading
from dataclasses import replace

import highspy
import pytest
from benchmarks.families import network, shared_machine
from helpers.problems import hard_problem

import lotsizing as ls
from lotsizing._internal import progress
from lotsizing._internal.fast_schedules import Budget
from lotsizing._internal.progress import reporting
from lotsizing.solvers import solving
from lotsizing.solvers.milp import elastic, highs, neighbours, patterns, search
from lotsizing.solvers.milp.formulation import Formulation

INTERRUPTED = highspy.HighsModelStatus.kInterrupt


@pytest.fixture
def running(monkeypatch):
    """The HiGHS instances that are at work in a thread, or were when the test interrupted."""
    found, run = [], highs.Solver._run_in_a_thread

    def watched(solver, *arguments):
        found.append(solver.highs)
        finished = run(solver, *arguments)
        found.remove(solver.highs)
        return finished

    monkeypatch.setattr(highs.Solver, "_run_in_a_thread", watched)
    return found


def interrupt(work, when):
    """Press Ctrl-C at the first line of progress for which `when` holds, and wait for HiGHS."""

    def listener(line):
        if when(line):
            raise KeyboardInterrupt

    with reporting(listener), pytest.raises(KeyboardInterrupt):
        work()
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join()


def test_an_interrupt_stops_highs_while_it_branches(running):
    interrupt(lambda: ls.solve(hard_problem(), "textbook", time_limit=20), lambda _: running)
    assert [solver.getModelStatus() for solver in running] == [INTERRUPTED]


def test_an_interrupt_stops_highs_while_it_solves_a_relaxation(running):
    problem = network(0, 30, 300, spare=4)
    interrupt(lambda: ls.relaxation_bound(problem), lambda line: "the relaxation" in line)
    assert [solver.getModelStatus() for solver in running] == [INTERRUPTED]


def test_an_interrupt_stops_a_search_among_neighbours(running, monkeypatch):
    inside, optimise = [], neighbours._optimise

    def watched(*arguments):
        inside.append(True)
        optimise(*arguments)
        inside.pop()

    monkeypatch.setattr(neighbours, "_optimise", watched)
    monkeypatch.setattr(highs, "REPORT_SECONDS", 0.001)
    interrupt(lambda: ls.solve(shared_machine(0, 24, 15, 119)), lambda _: inside and running)
    assert [solver.getModelStatus() for solver in running] == [INTERRUPTED]


@pytest.fixture
def late(monkeypatch):
    """A solver that was left with HiGHS still running, and the event that lets that run end."""
    may_end, run = threading.Event(), highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda self: may_end.wait() and run(self))
    monkeypatch.setattr(highs, "QUICK_ROWS", 0)
    program = highs.Program(cost_unit=1)
    program.row([(program.column(3, 10), 1)], low=2)
    solver = highs.Solver(program)
    assert solver.relax(seconds=0) is None
    yield solver, may_end
    may_end.set()


@pytest.mark.parametrize(
    "use", [lambda s: s.restrict([0], 4, 5), lambda s: s.drop([0]), highs.Solver.idle_rows]
)
def test_nothing_touches_highs_while_a_late_run_goes_on(late, use):
    with progress.within(0.1), pytest.raises(progress.OutOfTime):
        use(late[0])


def test_a_solver_serves_again_once_its_late_run_has_ended(late):
    solver, may_end = late
    threading.Timer(0.1, may_end.set).start()
    solver.restrict([0], 4, 5)
    assert may_end.is_set()
    assert solver.relax().tolist() == [4] and solver.bound == 12


def tight_machine():
    """HiGHS needs minutes to say whether these items fit."""
    rng = random.Random(0)
    facilities = [
        ls.Facility(f"P{j}", [0] * 4 + [rng.randint(75, 125) for _ in range(16)], storage=300)
        for j in range(10)
    ]
    each = {f.name: 1 for f in facilities}
    once = {f.name: rng.randint(60, 120) for f in facilities}
    return ls.Problem(20, facilities, resources=[ls.Resource("Machine", 1150, each, once)])


def test_diagnose_shows_progress_and_can_be_interrupted(running):
    def is_searching(line):
        return running and line.startswith("Looking for any plan")

    interrupt(lambda: ls.diagnose(tight_machine(), time_limit=20), is_searching)
    assert [solver.getModelStatus() for solver in running] == [INTERRUPTED]


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_diagnose_out_of_time_gives_no_verdict(seconds):
    with pytest.raises(ls.ProblemError, match="time ran out") as caught:
        ls.diagnose(tight_machine(), time_limit=seconds)
    assert not isinstance(caught.value, ls.InfeasibleError)


@pytest.mark.parametrize("method", ["strong", "textbook"])
def test_the_model_is_left_unfinished_when_the_time_is_up(method, monkeypatch):
    written, add_columns = [], Formulation._add_columns

    def use_up_the_time(model, j):
        written.append(j)
        add_columns(model, j)
        progress._deadline.set(0)

    monkeypatch.setattr(Formulation, "_add_columns", use_up_the_time)
    monkeypatch.delattr(search, "Solver")
    solution = ls.solve(hard_problem(), method, time_limit=60)
    assert written == [0] and solution.plan.feasible and not solution.optimal


def test_a_hopeless_florian_klein_graph_is_refused_after_a_small_part_of_its_budget(monkeypatch):
    rng, spent, spend = random.Random(0), [], Budget.spend
    demand, capacity = ([rng.randint(*ends) for _ in range(300)] for ends in ((1, 99), (100, 300)))

    def counted(budget, steps, *members):
        spent.append(steps)
        spend(budget, steps, *members)

    monkeypatch.setattr(Budget, "spend", counted)
    with pytest.raises(ls.TooLargeError):
        ls.florian_klein_graph(
            ls.Problem(300, [ls.Facility("Shop", demand, capacity)]), limit=10**7
        )
    assert sum(spent) < Budget(10**7, "").steps / 10


@pytest.mark.parametrize("hours", [1 / 30, 1 / 3, 2 / 3, 100 / 7, 12345.678, 0.0001234])
def test_the_further_hours_that_are_named_are_enough(hours):
    def plant(capacity):
        machine = ls.Resource("Machine", capacity, {"Shop": 1}, {"Shop": hours})
        return ls.Problem(1, [ls.Facility("Shop", [10])], resources=[machine])

    [named] = re.findall(r"with ([\d.,e-]+) more hour", ls.diagnose(plant(10)))
    more = float(named.replace(",", ""))
    assert more == pytest.approx(hours, rel=0.001, abs=0.0001)
    assert ls.diagnose(plant(10 + more)) is None


@pytest.mark.parametrize("periods", [7, 30, 45])
def test_advice_for_many_periods_is_complete(periods):
    """Nothing can be made early, so each period needs its own further hours."""
    demand = [11 + i % 3 for i in range(periods)]
    machine = ls.Resource("Machine", 10, {"Shop": 1}, {})
    shop = ls.Facility("Shop", demand, capacity=demand)
    advice = ls.diagnose(ls.Problem(periods, [shop], resources=[machine]))
    further = {}
    for more, first, last in re.findall(r"(\d) more hours? [a-zM ]+(\d+)(?: to (\d+))?", advice):
        for i in range(int(first) - 1, int(last or first)):
            further.setdefault(i, int(more))
    least = {7: 11, 30: 12, 45: 13}[periods]  # a long list names only its largest amounts
    assert [10 + further[i] for i in range(periods)] == [max(r, least) for r in demand]
    assert "cut short" not in advice


def test_a_stand_in_for_an_unfinished_method_is_named():
    problem = ls.examples.wagner_whitin()
    solution = ls.solve(problem, "florian-klein", time_limit=0)
    assert (solution.method, solution.cost) == ("latest plan", ls.latest_plan(problem).cost)


def test_a_grid_too_wide_for_the_time_is_refused_and_auto_goes_on():
    shop = ls.Facility("Shop", [1, 20_000_003, 20_000_001], 30_000_001, setup_cost=1)
    with pytest.raises(ls.TooLargeError, match="time_limit"):
        ls.solve(ls.Problem(3, [shop]), "recursion", time_limit=0.2)
    assert ls.solve(ls.Problem(3, [shop]), time_limit=60).cost == 2


def test_the_command_does_not_wait_for_a_thread_that_never_ends():
    script = """
import threading
from lotsizing.course import cli
threading.Thread(target=threading.Event().wait).start()
cli.main = lambda: print("the plan") or 130
cli.run_and_exit()
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stdout.strip()) == (130, b"the plan")


def test_the_construction_looks_at_the_clock_among_the_corners_of_one_facility():
    demand, lines = [5, 17, 33, 8, 21, 39, 12, 27, 30, 9], []
    facilities = [ls.Facility("A"), ls.Facility("B", demand, capacity=60, backlog_periods=2)]
    problem = ls.Problem(10, facilities, [ls.Link("A", "B")])
    corners = len(ls.extreme_schedules(demand, 60, 2))
    interrupt(lambda: ls.solve(problem, "construction"), lambda s: lines.append(s) or "at A" in s)
    assert sum("B's suppliers" in line for line in lines) >= corners / 1000 > 5


@pytest.mark.parametrize("method", ["wagner-whitin", "dominant-set"])
def test_a_method_that_cannot_apply_says_so_even_if_feasibility_is_unsettled(method):
    with pytest.raises(ls.ProblemError, match="needs one facility|Machine"):
        ls.solve(tight_machine(), method, time_limit=0.2)


def test_there_is_advice_even_when_there_was_no_time_to_search():
    booth = ls.examples.paint_booth().what_if("Paint booth", capacity=1, overtime_cost=None)
    assert "more hours of Paint booth" in ls.diagnose(booth, time_limit=0)


def test_a_quicker_rule_stands_in_when_the_better_one_has_no_time(monkeypatch):
    def too_slow(*_):
        raise progress.OutOfTime

    problem = network(0, 5, 12, spare=8)
    monkeypatch.setitem(solving.RULES, "facility-by-facility", too_slow)
    monkeypatch.setattr(search, "Formulation", too_slow)
    cost = ls.solve(problem, time_limit=60).cost
    assert cost == ls.solve(problem, "silver-meal").cost < ls.latest_plan(problem).cost


@pytest.mark.parametrize("round_of_the_deadline", [0, 3])
def test_the_pattern_search_stops_when_the_time_is_up(round_of_the_deadline, monkeypatch):
    rounds, groups = [], patterns._groups

    def set_up_slowly(model):
        if not round_of_the_deadline:
            progress._deadline.set(0)
        return groups(model)

    def listener(line):
        if "a first plan" in line:
            rounds.append(line)
            if len(rounds) == round_of_the_deadline:
                progress._deadline.set(0)

    monkeypatch.setattr(patterns, "_groups", set_up_slowly)
    with reporting(listener):
        assert ls.solve(network(0, 10, 12, spare=4), time_limit=60).plan.feasible
    assert 1 <= len(rounds) <= round_of_the_deadline + 1


def test_the_plan_that_stands_in_does_not_owe_all_that_it_may():
    shop = ls.Facility("Shop", [5] * 40, backlog_periods=6, backlog_cost=3, unit_cost=1)
    problem = ls.Problem(40, [shop])
    assert ls.solve(problem, "strong", time_limit=0).cost == 200 < ls.latest_plan(problem).cost


def test_diagnose_does_not_copy_the_problem_when_the_time_is_up(monkeypatch):
    monkeypatch.delattr(elastic, "_free")
    with pytest.raises(ls.ProblemError, match="time ran out"):
        ls.diagnose(tight_machine(), time_limit=0)


def test_the_search_for_any_plan_starts_from_facilities_that_take_turns():
    """Each period has the hours for one set-up, and for two periods of one item's demand."""
    parts = [ls.Facility("A", [10] * 8), ls.Facility("B", [0] + [10] * 7)]
    machine = ls.Resource("Machine", 50, {"A": 1, "B": 1}, {"A": 30, "B": 30})
    latest = ls.latest_plan(elastic._free(ls.Problem(8, parts, resources=[machine])))
    with progress.Progress("") as line:
        model = Formulation(latest, {}, False, 0, line)
        start = elastic._best_cycle(model, latest, line)
    assert [[start[y] for y in row] for row in model.y] == [[1, 0] * 4, [0, 1] * 4]


def test_advice_from_an_unfinished_search_says_so():
    assert "cut short" in ls.diagnose(tight_machine().what_if("Machine", capacity=700), False, 0)


def test_the_limit_that_is_passed_by_the_most_is_named_first():
    shop = ls.Facility("Shop", [0, 0, 9], capacity=[9, 0, 8], storage=0)
    mill = ls.Facility("Mill", [0, 0, 40], capacity=[0, 40, 0], storage=1)
    advice = ls.diagnose(ls.Problem(3, [shop, mill]))
    assert advice.startswith("Facility Mill is 39 units of storage short in period 2")
    assert "exists with 39 more storage at Mill" in advice


@pytest.mark.parametrize("wrong", [5, "no", "textbook", [True]])
@pytest.mark.parametrize(
    "call",
    [ls.diagnose, ls.latest_plan, ls.relaxation_bound, lambda p, x: ls.solve(p, "auto", x)],
)
def test_a_switch_must_be_true_or_false(call, wrong):
    with pytest.raises(ls.ProblemError, match="must be True or False"):
        call(ls.examples.paper_example(), wrong)


def test_the_relaxation_needs_a_problem():
    with pytest.raises(ls.ProblemError, match="Expected a Problem"):
        ls.relaxation_bound(None)


def test_a_joint_cost_is_not_sent_from_the_dominant_set_back_to_solve():
    problem = replace(ls.examples.paper_example(), joint_cost=lambda X: 0)
    with pytest.raises(ls.TooLargeError, match="write the joint_cost as joint set-ups"):
        ls.dominant_set(problem, limit=5)


def test_a_relaxation_with_no_time_gives_no_bound():
    with pytest.raises(ls.ProblemError, match="not solved, because the time ran out"):
        ls.relaxation_bound(hard_problem(), time_limit=0)
    with pytest.raises(ls.ProblemError, match="time_limit must not be negative"):
        ls.relaxation_bound(hard_problem(), time_limit=-1)


def test_a_relaxation_whose_time_ends_during_the_cuts_gives_the_bound_so_far():
    problem, rounds = network(0, 5, 12, spare=4), []

    def listener(line):
        if "lower bound" in line:
            rounds.append(line)
            if len(rounds) == 2:
                progress._deadline.set(0)

    with reporting(listener):
        so_far = ls.relaxation_bound(problem, True, time_limit=60)
    full = ls.relaxation_bound(problem, True)
    assert ls.relaxation_bound(problem) < so_far < full == ls.relaxation_bound(problem, True, 60)
