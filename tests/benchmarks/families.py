"""Seeded families of problems. The solver is tuned on even seeds, and measured on odd ones."""

import random
from itertools import islice

import lotsizing as ls


def shared_machine(seed, items, periods, hours_per_item):
    """Items on one machine, with the ranges of Trigeiro, Thomas and McClain's instances.

    An item takes about 100 hours a period, and 30 for a set-up. So 121 hours per item is tight,
    and 135 allows a set-up for nearly every item in every period.
    """
    rng = random.Random(f"{seed} {items} {periods} {hours_per_item}")
    facilities = []
    for j in range(items):
        demand = [
            0 if i < 4 and rng.random() < 0.25 else rng.randint(75, 125) for i in range(periods)
        ]
        costs = {"setup_cost": 200 * rng.randint(1, 5), "holding_cost": rng.randint(1, 5)}
        facilities.append(ls.Facility(f"P{j}", demand, **costs))
    each = {f.name: 1 for f in facilities}
    once = {f.name: 10 * rng.randint(1, 5) for f in facilities}
    machine = ls.Resource("Machine", hours_per_item * items, each, once)
    return ls.Problem(periods, facilities, resources=[machine])


def network(seed, size, periods, spare=3):
    """A line with some further links. A capacity is about `spare` times the mean demand."""
    rng = random.Random(f"{seed} {size} {periods} {spare}")
    names = [f"F{j + 1}" for j in range(size)]
    links = [
        ls.Link(names[j], names[h], rng.choice([1, 1, 2]))
        for h in range(size)
        for j in range(max(0, h - 4), h)
        if h == j + 1 or rng.random() < 0.15
    ]
    facilities = []
    for name in names:
        share = 1 if name == names[-1] else 0.5  # of the periods, have a demand
        demand = [rng.randint(0, 100) if rng.random() < share else 0 for _ in range(periods)]
        unit_cost = [rng.randint(1, 4) for _ in demand]
        facilities.append(ls.Facility(name, demand, None, 0, unit_cost, rng.randint(1, 3)))
    problem = ls.Problem(periods, facilities, links)
    for name, mean in zip(names, problem.total_production / periods):
        capacity, setup = (
            round(mean * spare * rng.uniform(0.85, 1.15)),
            round(mean) * rng.randint(1, 6),
        )
        problem = problem.what_if(name, capacity=capacity, setup_cost=setup)
    return problem


def unseen(family, *sizes, count=3):
    """The family's first feasible problems with an odd seed."""
    problems = (family(seed, *sizes) for seed in range(201, 300, 2))
    return list(islice((problem for problem in problems if not ls.diagnose(problem)), count))
