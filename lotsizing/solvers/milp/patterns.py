"""Good set-up patterns, found quickly, so that HiGHS has a plan to beat from the start.

A *pattern* is a Boolean M×N table that says where set-ups are allowed. This is a genetic algorithm
over patterns: keep the cheapest, cross them, mutate the children, and repeat. `estimate.py` costs
hundreds of patterns at once, so a seeded search can try thousands. It only suggests.

A *population* is an M×N×K array: `population[:, :, k]` is its pattern number k.
"""

import math
from collections.abc import Callable

import networkx as nx
import numpy as np

from ..._internal.progress import Progress, seconds_left
from .estimate import CostEstimate
from .formulation import Formulation

CHILDREN, SURVIVORS = 300, 100  # of each generation
GENERATIONS_PER_SETUP, MOST_GENERATIONS = 0.3, 200
TIME_KEPT = 3 / 4  # of the time that is left when a population starts to evolve

# In a first population, a set-up's chance is its value in the relaxation, times a boldness from
# this range, plus a little so that no set-up is ruled out.
BOLDNESS, LEAST_CHANCE = (1, 3), 0.03
CROSSOVER_CHANCE = 0.6  # that all facilities are crossed, and not just one group
MUTATIONS, MUTATION_CHANCE = 2, 0.7  # a child has this many tries, each with this chance

# A large model's population soon becomes all alike. So several evolve apart, and then are crossed.
LARGE = 100  # set-ups
POPULATIONS = 3
DELEGATES = 10  # the best patterns of each population
BROODS = 4  # of children of the delegates

PRICED = 20  # patterns in a round of true prices
PATIENCE, PATIENCE_IF_LARGE = 2, 8  # such rounds without a better pattern


def search_patterns(
    model: Formulation,
    relaxed: np.ndarray,
    price: Callable[[np.ndarray], float],
    progress: Progress,
) -> None:
    """Breed patterns from the relaxation's set-up values, and hand the promising ones to `price`.

    `price` gives the true cost of the best plan within a pattern.
    """
    search = PatternSearch(model, progress)
    elite = search.evolve(search.first_population(relaxed))
    if relaxed.size < LARGE:
        search.finish(elite, price, PATIENCE)
        return
    others = [search.evolve(search.first_population(relaxed)) for _ in range(POPULATIONS - 1)]
    delegates = np.dstack([population[:, :, :DELEGATES] for population in [elite, *others]])
    broods = [search.breed(delegates, delegates) for _ in range(BROODS)]
    search.finish(search.evolve(np.dstack([delegates, *broods])), price, PATIENCE_IF_LARGE)


class PatternSearch:
    """The steps of the genetic algorithm, which share one seeded source of chance."""

    def __init__(self, model: Formulation, progress: Progress):
        self.progress, self.random = progress, np.random.default_rng(0)
        self.estimate, self.groups = CostEstimate(model), _groups(model)
        self.periods = model.problem.periods
        self.generations = min(int(GENERATIONS_PER_SETUP * model.y.size), MOST_GENERATIONS)

    def first_population(self, relaxed: np.ndarray) -> np.ndarray:
        """Random patterns that favour the set-ups which the relaxation uses."""
        boldness = self.random.uniform(*BOLDNESS, CHILDREN)
        chance = relaxed[:, :, None] * boldness + LEAST_CHANCE
        return self.random.random(chance.shape) < chance

    def evolve(self, children: np.ndarray) -> np.ndarray:
        """The patterns that survive all the generations, cheapest first."""
        time_to_keep = TIME_KEPT * seconds_left()
        elite, elite_costs = children[:, :, :0], np.zeros(0)
        for generation in range(1, self.generations + 1):
            self.progress.update(f"looking for a first plan, round {generation}")
            costs, children = self.estimate(children)
            # Only one pattern of each cost survives, which keeps the population varied.
            costs, ranking = np.unique(np.append(elite_costs, costs), return_index=True)
            elite = np.dstack([elite, children]).take(ranking[:SURVIVORS], axis=2)
            elite_costs = costs[:SURVIVORS]
            children = self.breed(elite, elite)
            if seconds_left() < time_to_keep:
                break
        return elite

    def finish(
        self, elite: np.ndarray, price: Callable[[np.ndarray], float], patience: int
    ) -> None:
        """The estimate is a percent or two out, so go on with true prices, around the best."""
        priced: set[bytes] = set()
        best, least = elite[:, :, :1], math.inf
        candidates, idle_rounds = elite, 0
        while idle_rounds < patience:
            idle_rounds += 1
            for pattern in _first_new(candidates, priced):
                priced.add(pattern.tobytes())
                true_cost = price(pattern)
                if true_cost < least:
                    best, least, idle_rounds = pattern[:, :, None], true_cost, 0
            costs, children = self.estimate(self.breed(best, elite))
            candidates = children.take(costs.argsort(), axis=2)

    def breed(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Children of one parent from each population."""
        children = self._crossover(first, second)
        for _ in range(MUTATIONS):
            self._mutate(children)
        return children

    def _crossover(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Each child takes a stretch of periods, for some facilities, from its second parent."""
        start, end = self.random.integers(self.periods + 1, size=(2, CHILDREN))
        period = np.arange(self.periods)[:, None]
        in_stretch = (start <= period) & (period < end)
        is_crossed = self._a_group_each() | self._coin_each(CROSSOVER_CHANCE)
        from_second = is_crossed[:, None] & in_stretch
        second_parent = self.random.choice(second, CHILDREN, axis=2)
        first_parent = self.random.choice(first, CHILDREN, axis=2)
        return (second_parent & from_second) | (first_parent & ~from_second)

    def _mutate(self, children: np.ndarray) -> None:
        """In each child, a group of facilities adds, drops or moves the set-up of one period."""
        is_mutated = self._a_group_each() & self._coin_each(MUTATION_CHANCE)
        child, period = np.arange(CHILDREN), self.random.integers(self.periods, size=CHILDREN)
        step = self.random.integers(-1, 2, CHILDREN)  # with a step of 0, a set-up is just dropped
        beside = (period + step).clip(0, self.periods - 1)
        had_setup = children[:, period, child]
        children[:, beside, child] |= had_setup & is_mutated
        children[:, period, child] = had_setup ^ is_mutated

    def _a_group_each(self) -> np.ndarray:
        """A random group for each child, as an M×K table that is true for its facilities."""
        return self.random.choice(self.groups, CHILDREN).T

    def _coin_each(self, chance: float) -> np.ndarray:
        return self.random.random(CHILDREN) < chance


def _first_new(population: np.ndarray, known: set[bytes]) -> list[np.ndarray]:
    """The first few different patterns that are not yet known."""
    found: dict[bytes, np.ndarray] = {}
    for pattern in population.transpose(2, 0, 1):
        if len(found) == PRICED:
            break
        if pattern.tobytes() not in known:
            found[pattern.tobytes()] = pattern
    return list(found.values())


def _groups(model: Formulation) -> np.ndarray:
    """Facilities whose set-ups tend to move together, as Boolean rows."""
    network, names = model.problem.network, model.problem.names
    groups = [set(link) for link in network.edges]
    for name in names:
        groups.append({name})
        groups.append({name, *nx.ancestors(network, name)})
        groups.append({name, *nx.descendants(network, name)})
    return np.unique([[name in group for name in names] for group in groups], axis=0)
