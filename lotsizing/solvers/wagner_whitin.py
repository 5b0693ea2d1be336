"""Wagner and Whitin (lesson 04): with no capacity, produce only when the stock has run out.

Each lot then covers whole periods. Let f(v) be the least cost of the periods up to v, and c(u, v)
the cost of a lot in period u that covers periods u to v. Before the first period f is 0, and

    f(v) = min over u ≤ v of  f(u − 1) + c(u, v).

The code counts periods from 0. For each v it works out all the u at once, in an array.
"""

import numpy as np

from .._internal.exact import Exact, exact
from ..facilities import CheckedFacility
from ..plan import Plan, evaluate
from ..problem import Problem
from .needs import require


def wagner_whitin(problem: Problem) -> Plan:
    """An optimal plan, by the recurrence above. The work grows as N².

    >>> from lotsizing.examples import snyder_shen
    >>> print(wagner_whitin(snyder_shen()))
    (210, 0, 150, 0)
    """
    require("wagner-whitin", problem)
    [facility], n = problem.facilities, problem.periods
    demand = net_requirements(facility)
    can_produce = problem.capacity[0] > 0  # not during the lead time
    setup = np.where(can_produce, facility.setup_cost, np.inf)

    cost = np.zeros(n)  # for each u: f(u − 1) + c(u, v)
    rate = np.array(facility.unit_cost)  # for each u: the cost of a unit made in u and held until v
    f = 0.0
    last_lot = list(range(n))  # for each v: the best u; v itself if it has no demand
    for v in range(n):
        cost[v] = f + setup[v]
        if demand[v]:
            cost[: v + 1] += float(demand[v]) * rate[: v + 1]
            last_lot[v] = int(cost[: v + 1].argmin())
            f = cost[last_lot[v]]
        rate[: v + 1] += facility.holding_cost[v]

    lots, v = [0.0] * n, n - 1
    while v >= 0:  # read the schedule back from the end
        u = last_lot[v]
        lots[u] = float(sum(demand[u : v + 1]))
        v = u - 1
    return evaluate(problem, lots)


def net_requirements(facility: CheckedFacility) -> list[Exact]:
    """What production must supply in each period, once the initial stock is used up.

    A safety stock counts as a demand in the first period. Any further final stock counts as one
    in the last period.

    >>> from lotsizing import Facility
    >>> [shop] = Problem(3, [Facility("Shop", [3, 4, 5], initial_stock=4)]).facilities
    >>> net_requirements(shop)
    [0, 3, 5]
    """
    gross = [exact(demand) for demand in facility.demand]
    gross[0] += exact(facility.safety_stock)
    gross[-1] += max(0, exact(facility.final_stock) - exact(facility.safety_stock))
    on_hand, net = exact(facility.initial_stock), []
    for needed in gross:
        from_stock = min(on_hand, needed)
        on_hand -= from_stock
        net.append(needed - from_stock)
    return net
