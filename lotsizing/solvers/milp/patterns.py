"""Good set-up patterns, found quickly, so that HiGHS has a plan to beat from the start.

A pattern says where set-ups are allowed. Making everything as late as a pattern permits takes
a few array operations for hundreds of patterns at once, so a seeded evolutionary search can
try thousands. It ignores backlog and stores, and flattens curves: it only suggests.
"""

from collections.abc import Callable
from itertools import islice

import networkx as nx
import numpy as np

from ...model.costs import charge
from ...model.resources import allowed_overtime, hours_of, most_hours
from ...support.progress import Progress, seconds_left
from .formulation import Formulation

CHILDREN, SURVIVORS = 300, 100  # of each generation
MOST_GENERATIONS = 200
LARGE = 100  # set-ups; from here on, one population soon becomes all alike, so several are crossed
POPULATIONS = 3
PRICED = 20  # patterns a round


def search_patterns(
    model: Formulation,
    relaxed: np.ndarray,
    price: Callable[[np.ndarray], float],
    progress: Progress,
) -> None:
    """Breed patterns from the relaxation's set-up values, and hand the promising ones to `price`.

    A pattern is a Boolean M×N table, and `price` gives the true cost of the best plan within it.
    A population is an array of patterns, which run along its last axis.
    """
    random, estimate, groups = np.random.default_rng(0), _CostEstimate(model), _groups(model)

    def evolve(children: np.ndarray) -> np.ndarray:
        """The fittest patterns, best first."""
        reserve = seconds_left() * 3 / 4
        elite, costs = children[:, :, :0], np.zeros(0)
        for generation in range(min(relaxed.size * 3 // 10, MOST_GENERATIONS)):
            progress.update(f"looking for a first plan, round {generation + 1}")
            cost, used = estimate(children)
            costs, ranks = np.unique(np.append(costs, cost), return_index=True)
            elite, costs = np.dstack([elite, used]).take(ranks[:SURVIVORS], 2), costs[:SURVIVORS]
            children = _breed(elite, elite, groups, random)
            if seconds_left() < reserve:
                break
        return elite

    def fresh_population() -> np.ndarray:
        chance = relaxed[:, :, None] * random.uniform(1, 3, CHILDREN) + 0.03
        return evolve(random.random(chance.shape) < chance)

    elite = fresh_population()
    if relaxed.size >= LARGE:
        populations = [elite, *(fresh_population() for _ in range(POPULATIONS - 1))]
        pool = np.dstack([population[:, :, :10] for population in populations])
        elite = evolve(np.dstack([pool, *(_breed(pool, pool, groups, random) for _ in range(4))]))

    # The estimate is a percent or two out, so finish with true prices, around the best so far.
    priced: set[bytes] = set()
    best, least, candidates, idle_rounds = elite[:, :, :1], np.inf, elite, 0
    while idle_rounds < (8 if relaxed.size >= LARGE else 2):
        idle_rounds += 1
        fresh = (p for p in candidates.transpose(2, 0, 1) if p.tobytes() not in priced)
        for pattern in islice(fresh, PRICED):
            priced.add(pattern.tobytes())
            if (true_cost := price(pattern)) < least:
                best, least, idle_rounds = pattern[:, :, None], true_cost, 0
        cost, used = estimate(_breed(best, elite, groups, random))
        candidates = used.take(cost.argsort(), 2)


def _breed(
    first: np.ndarray, second: np.ndarray, groups: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """Children of a parent from each pool."""
    n, each = first.shape[1], np.arange(CHILDREN)
    # A child takes a stretch of periods, for some facilities, from its second parent.
    start, end = random.integers(n + 1, size=(2, CHILDREN))
    stretch = (start <= np.arange(n)[:, None]) & (np.arange(n)[:, None] < end)
    rows = random.choice(groups, CHILDREN).T | (random.random(CHILDREN) < 0.6)
    theirs, ours = (random.choice(pool, CHILDREN, axis=2) for pool in (second, first))
    taken = rows[:, None] & stretch
    children = (theirs & taken) | (ours & ~taken)
    for _ in range(2):  # then a group of facilities adds, drops or moves a set-up
        rows = random.choice(groups, CHILDREN).T & (random.random(CHILDREN) < 0.7)
        i = random.integers(n, size=CHILDREN)
        beside = (i + random.integers(-1, 2, CHILDREN)).clip(0, n - 1)
        was = children[:, i, each]
        children[:, beside, each] |= was & rows
        children[:, i, each] = was ^ rows
    return children


class _CostEstimate:
    """The cost, up to a constant, of the latest plan that each pattern allows."""

    def __init__(self, model: Formulation):
        self.model, problem = model, model.problem
        self.customers = [model.customers(j) for j in range(len(problem.names))]
        stock = [[f.initial_stock] for f in problem.facilities]
        self.market = problem.demand.cumsum(axis=1) - stock + model.least_stock
        self.setup = np.array([f.setup_cost for f in problem.facilities])
        lot = np.maximum(model.largest.max(axis=1), 1e-9).tolist()
        unit, holding = np.zeros((2, *problem.demand.shape))  # for each unit of a full lot
        for j, (f, q) in enumerate(zip(problem.facilities, lot)):
            unit[j] = [charge(cost, q) / q for cost in f.unit_cost]
            holding[j] = [charge(cost, q) / q for cost in f.holding_cost]
        # A unit adds to its facility's stock, and takes from its suppliers', until the end.
        to_end = holding[:, ::-1].cumsum(axis=1)[:, ::-1]
        self.rate = unit + to_end
        for j, customers in enumerate(self.customers):
            for h, units, lead in customers:
                self.rate[h, lead:] -= units * to_end[j, : max(0, problem.periods - lead)]
        self.penalty = 2 * (unit + to_end).max(axis=1) + self.setup.max(axis=1) / lot
        # Customers go before their suppliers. Among the rest, what costs most to hold for an hour
        # of a resource takes the late hours first.
        self.unit_time, self.setup_time = np.zeros((2, len(problem.resources), len(problem.names)))
        for k, resource in enumerate(problem.resources):
            for j, name in enumerate(problem.names):
                self.unit_time[k, j], self.setup_time[k, j] = hours_of(resource, name)
        per_hour = holding.mean(axis=1) / np.maximum(self.unit_time.sum(axis=0), 1e-9)
        names = nx.lexicographical_topological_sort(
            problem.network.reverse(), key=lambda name: -per_hour[problem.index(name)]
        )
        self.order = [problem.index(name) for name in names]

    def __call__(self, patterns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The costs, with a penalty for each shortage, and the set-ups that are really used."""
        (m, n, count), problem = patterns.shape, self.model.problem
        made = np.zeros((m, n + 1, count))
        hours = [
            most_hours(resource)[:, None] - np.tensordot(once, patterns, 1)
            for resource, once in zip(problem.resources, self.setup_time)
        ]
        for j in self.order:
            needed, capacity = made[j], patterns[j] * self.model.largest[j, :, None]
            used_here = [(left, each) for left, each in zip(hours, self.unit_time[:, j]) if each]
            for left, each in used_here:
                np.minimum(capacity, left.clip(min=0) / each, out=capacity)
            needed[1:] = self.market[j, :, None]
            for h, units, lead in self.customers[j]:
                needed[1:] += units * made[h].take(range(1 + lead, n + 1 + lead), 0, mode="clip")
            np.maximum(needed, 0, out=needed)
            for i in reversed(range(n)):
                np.maximum(needed[i], needed[i + 1] - capacity[i], out=needed[i])
            for left, each in used_here:
                left -= each * (needed[1:] - needed[:-1])
        lots, short = made[:, 1:] - made[:, :-1], made[:, 0]
        used = lots > 0
        cost = np.einsum("ji,jik->k", self.rate, lots)
        cost += np.einsum("ji,jik->k", self.setup, used.astype(float))
        cost += self.penalty @ short + 2 * self.setup.max(axis=1) @ (short > 0)
        for resource, each, once in zip(problem.resources, self.unit_time, self.setup_time):
            if (allowed := allowed_overtime(resource) > 0).any():
                load = np.tensordot(each, lots, 1) + np.tensordot(once, used, 1)
                overtime = (load - np.array(resource.capacity)[:, None]).clip(min=0)
                cost += np.array(resource.overtime_cost)[allowed] @ overtime[allowed]
        used[:, 0] |= short > 0
        return cost, used


def _groups(model: Formulation) -> np.ndarray:
    """Facilities whose set-ups tend to move together, as Boolean rows."""
    network, names = model.problem.network, model.problem.names
    groups = [{name} for name in names] + [set(link) for link in network.edges]
    groups += [
        {name, *kin(network, name)} for name in names for kin in (nx.ancestors, nx.descendants)
    ]
    return np.unique([[name in group for name in names] for group in groups], axis=0)
