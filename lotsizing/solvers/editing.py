"""Changing one facility's schedule by hand, so that its total stays right."""

from collections.abc import Sequence
from itertools import accumulate

from ..feasibility import bottleneck, latest_lots
from ..problem import Problem


def moved_into(
    lots: Sequence[float], capacity: Sequence[float], i: int, amount: float
) -> list[float]:
    """The lots, with this much more in period i (from 0), taken from the next that have any.

    A smaller lot gives to the next that have room. After those come the ones before. A lot moves
    only as far as the others can follow.

    >>> moved_into([3, 2, 7, 0], [7] * 4, 0, 3), moved_into([3, 2, 7, 0], [7] * 4, 1, -2)
    ([6, 0, 6, 0], [3, 0, 7, 2])
    """
    changed = list(lots)
    for other in [*range(i + 1, len(lots)), *reversed(range(i))]:
        room = max(0, capacity[other] - changed[other])
        taken = max(-room, min(amount, changed[other]))
        changed[other] = round(changed[other] - taken, 9)
        changed[i], amount = round(changed[i] + taken, 9), amount - taken
    return changed


def fitted(problem: Problem, lots: Sequence[float]) -> list[float]:
    """A schedule within the capacities and the backlog limit, as near to these lots as they allow.

    Its production so far is that of the lots, but no less than in the latest plan, and no more than
    the capacity lets it be. If there is no feasible plan, the lots stay as they are.

    >>> from lotsizing import Facility, Problem
    >>> fitted(Problem(3, [Facility("Shop", [4, 1, 4], capacity=5)]), [3, 6, 0])
    [4.0, 5.0, 0.0]
    """
    if bottleneck(problem):
        return list(lots)
    [latest], total = latest_lots(problem, False), problem.total_production.item(0)
    result, made = [], 0.0
    for wanted, least, most in zip(accumulate(lots), accumulate(latest), problem.capacity[0]):
        lot = min(max(wanted, least, made), made + float(most), total) - made
        result.append(round(float(lot), 9))
        made += lot
    return result
