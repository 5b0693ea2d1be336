"""Wagner and Whitin (lesson 04): with no capacity, produce only when the stock has run out.

Each lot then covers whole periods. Let f(v) be the least cost of periods 1 to v, and c(u, v) the
cost of a lot in period u that covers periods u to v. Then f(0) = 0, and

    f(v) = min over u ≤ v of  f(u − 1) + c(u, v).
"""

import numpy as np

from ...model.plan import Plan, evaluate
from ...model.problem import Problem
from ..needs import require


def wagner_whitin(problem: Problem) -> Plan:
    """An optimal plan. The work grows as N².

    >>> from lotsizing.examples import snyder_shen
    >>> print(wagner_whitin(snyder_shen()))
    (210, 0, 150, 0)
    """
    require("wagner-whitin", problem)
    facility, data, n = problem.facilities[0], problem.counted, problem.periods
    needed = [0, *data.due(0, data.demand[0])]  # cumulative, net of initial stock
    setup = np.where(problem.capacity[0] > 0, facility.setup_cost, np.inf)

    cost = np.zeros(n)  # for each u: f(u − 1) + c(u, v)
    rate = np.array(facility.unit_cost)  # for each u: a unit made in u and held until v
    f = 0.0
    last_lot = list(range(n))  # for each v: the best u; v itself if it has no demand
    for v in range(n):
        demand = (needed[v + 1] - needed[v]) / data.scale
        cost[v] = f + setup[v]
        if demand:
            cost[: v + 1] += demand * rate[: v + 1]
            last_lot[v] = int(cost[: v + 1].argmin())
            f = cost[last_lot[v]]
        rate[: v + 1] += facility.holding_cost[v]

    lots, v = [0.0] * n, n
    while v:  # read the schedule back from the end
        u = last_lot[v - 1]
        lots[u] = (needed[v] - needed[u]) / data.scale
        v = u
    return evaluate(problem, lots)
