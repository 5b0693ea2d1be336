"""Which capacity is worth raising? Each is raised by a share of itself, and solved again.

With set-up costs, a little more capacity often saves nothing, and then a little more saves a whole
set-up. So we also look for the first saving. The optimal cost never rises with capacity, which is
why bisection finds it.
"""

import math
from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..plan import Plan
from ..problem import Problem, named
from .sensitivity import Solver
from .solution import Solution

SHARES = (0.05, 0.1, 0.2, 0.5)
USUAL_SHARE = 0.2
NOISE = 2e-6  # this share of the cost is within the solver's tolerance, and is no saving


class Limit(NamedTuple):
    """The capacity of a facility or a resource. `base` is 100% of it, and 0 where it is to stay."""

    words: str
    owner: str
    base: np.ndarray

    @property
    def size(self) -> float:
        return float(self.base.max())

    def raised(self, problem: Problem, share: float) -> Problem:
        now = named(problem, self.owner).capacity
        more = [round(c + share * base, 9) if base else c for c, base in zip(now, self.base)]
        return problem.what_if(self.owner, capacity=more)

    def share_used(self, problem: Problem, plan: Plan) -> float:
        """The share by which the limit must rise to make room for this plan."""
        owners = [*problem.names, *(resource.name for resource in problem.resources)]
        use = [*plan.production, *plan.load][owners.index(self.owner)]
        over = use - named(problem, self.owner).capacity
        return float((over[self.base > 0] / self.base[self.base > 0]).max())


class Worth(NamedTuple):
    """The `savings` at each of SHARES and, under math.inf, with no limit at all.

    `first` is the least round amount more that saves anything. It is None if nothing does, or if
    some solve was not proved optimal: then the savings are only those that were found, and if the
    present plan is not proved either, only USUAL_SHARE is tried.
    """

    limit: Limit
    savings: dict[float, float]
    first: float | None
    is_proved: bool


def limits(plan: Plan, by_period: bool) -> list[Limit]:
    """The capacities that can bind: each in all its periods, or in one period at a time."""
    problem, found = plan.problem, []
    rows = []
    for f, total in zip(problem.facilities, problem.total_production):
        can_bind = np.less(f.capacity, total) & (np.arange(problem.periods) >= f.lead_time)
        rows.append((f.name, np.array(f.capacity), can_bind, total / problem.periods))
    for r, load in zip(problem.resources, plan.load):
        rows.append((r.name, np.array(r.capacity), np.isfinite(r.capacity), load.mean()))
    for name, capacity, can_bind, usual_use in rows:
        base = np.where(can_bind, capacity, 0)
        # A share of nothing is nothing, so a closed period is measured by the open ones.
        if_opened = np.where(base > 0, base, can_bind * (base.max() or usual_use))
        if by_period:
            for label, only in zip(problem.labels, np.diag(if_opened)):
                found.append(Limit(f"{name}, period {label}", name, only))
        else:
            found.append(Limit(name, name, base if base.any() else if_opened))
    return [limit for limit in found if limit.size]


def worth(limit: Limit, now: Solution, solver: Solver) -> Worth:
    """What more of this capacity would save."""
    problem, trials = now.plan.problem, {}

    def saving(share: float) -> float:
        trials[share] = solver(limit.raised(problem, share))
        saved = now.cost - trials[share].cost
        return round(saved, 6) if saved > NOISE * abs(now.cost) else 0

    def is_proved() -> bool:
        return now.optimal and all(trial.optimal for trial in trials.values())

    if not now.optimal:  # each solve will take all its time, and small steps would be lost in noise
        return Worth(limit, {USUAL_SHARE: saving(USUAL_SHARE)}, None, False)
    most = saving(math.inf)
    if not most and is_proved():
        return Worth(limit, dict.fromkeys((*SHARES, math.inf), 0.0), None, True)
    savings = {share: saving(share) for share in SHARES} | {math.inf: most}
    if not is_proved():
        return Worth(limit, dict(zip(savings, accumulate(savings.values(), max))), None, False)
    too_little = max((share for share in SHARES if not savings[share]), default=0)
    enough = min(share for share in savings if savings[share])
    enough = min(enough, limit.share_used(problem, trials[enough].plan))
    step = 10.0 ** math.floor(math.log10(limit.size / 100))
    low, high = (share * limit.size / step for share in (too_little, enough))
    steps = range(math.floor(low) + 1, math.ceil(high - 1e-9))
    k = steps.start + bisect_left(steps, True, key=lambda k: saving(k * step / limit.size) > 0)
    return Worth(limit, savings, round(k * step, 12) if is_proved() else None, is_proved())
