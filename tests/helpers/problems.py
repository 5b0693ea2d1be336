"""What many tests share: the cases with known optima, and seeded random problems."""

import json
import os
import random
from pathlib import Path

import pytest

import lotsizing as ls

ROOT = Path(__file__).resolve().parents[2]
CASES = Path(os.environ.get("LOTSIZING_CASES") or ROOT.parent / "shared" / "cases")
OWN = ROOT / "tests" / "cases"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the folder of known cases is absent")


def expected():
    """Each case's known values: our own `networks/`, and those under CASES if it is there."""
    own = json.loads((OWN / "networks" / "expected.json").read_text("utf-8"))
    known = json.loads((CASES / "expected.json").read_text("utf-8")) if CASES.is_dir() else {}
    others = {name: values for name, values in known.items() if not name.startswith("networks/")}
    return others | {f"networks/{name}": values for name, values in own.items()}


def case(name):
    folder = OWN if name.startswith("networks/") else CASES
    return ls.Problem.from_dict(json.loads((folder / name).read_text("utf-8")))


def random_cost(rng, concave):
    rate = rng.randint(0, 5)
    if not concave:
        return rate
    curves = [
        ls.Discount([rate + 3, rate + 1, rate], [rng.randint(1, 2), rng.randint(3, 5)]),
        ls.Power(rate + 1, rng.choice([0.5, 0.8])),
        lambda x: 2 + rate * min(x, 3),
    ]
    return rng.choice([rate, *curves])


def random_problem(seed, facilities=2, periods=3, *, plain=False, concave=False, most=3):
    """A small network in shuffled order; it may be infeasible.

    Unless `plain`, it may have backlog, lead times, initial stock and two units on a link.
    """
    rng = random.Random(seed)

    def sometimes(values):
        return 0 if plain or rng.random() < 0.65 else rng.choice(values)

    def row(draw):
        return [draw() for _ in range(periods)]

    parts = []
    for j in range(facilities):
        size = most * (facilities - j)
        varying = row(lambda size=size: rng.randint(size // 2, 2 * size))
        lead_time = sometimes([1])
        demand = row(lambda: rng.choice([0, *range(most + 1)]))
        parts.append(
            ls.Facility(
                f"F{j + 1}",
                demand=[0] * lead_time + demand[lead_time:],
                capacity=rng.choice([None, rng.randint(size - 1, 2 * size), varying]),
                setup_cost=row(lambda: rng.randint(0, 12)),
                unit_cost=row(lambda: random_cost(rng, concave)),
                holding_cost=row(lambda: random_cost(rng, concave)),
                backlog_cost=random_cost(rng, concave),
                backlog_periods=sometimes([1, 1, 2, periods]),
                lead_time=lead_time,
                initial_stock=sometimes([1, 2, 3 * size]),
            )
        )
    links = [
        ls.Link(parts[j].name, parts[h].name, 1 + sometimes([1]))
        for h in range(facilities)
        for j in range(h)
        if rng.random() < (0.9 if h == j + 1 else 0.4)
    ]
    rng.shuffle(parts)
    return ls.Problem(periods, parts, links)


def feasible_problems(count, *args, **options):
    """The first `count` feasible random problems."""
    problems = (random_problem(seed, *args, **options) for seed in range(100 * count))
    feasible = (problem for problem in problems if ls.diagnose(problem) is None)
    return [next(feasible) for _ in range(count)]


def hard_problem():
    """Eight facilities in a line over forty periods: far more than a second's work."""
    rng = random.Random(1)
    parts = [
        ls.Facility(
            f"F{j}",
            [rng.randint(0, 99) for _ in range(40)],
            150 * (8 - j),
            400 * (8 - j),
            0,
            1 + j % 3,
        )
        for j in range(8)
    ]
    return ls.Problem(40, parts, [ls.Link(f"F{j}", f"F{j + 1}") for j in range(7)])
