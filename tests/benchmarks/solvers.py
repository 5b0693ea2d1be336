"""The solvers against their baselines. Each function yields rows to print."""

import multiprocessing
import random
import statistics
import tracemalloc
from itertools import islice

from helpers.problems import case, expected

import lotsizing as ls
from benchmarks.timing import Delay, Ratio, ResidentPeak, timed

TIME_CAP = 120
SEEDS = range(101, 111, 2)  # odd ones, which nothing was tuned on


def single_facility(seed, periods, most=100, capacitated=True, unit_costs=(0, 0)):
    rng = random.Random(seed)
    demand = [rng.randint(0, most) for _ in range(periods)]
    capacity = round(3 * statistics.mean(demand)) if capacitated else None
    unit_cost = [rng.randint(*unit_costs) for _ in demand]
    return ls.Problem(periods, [ls.Facility("Item", demand, capacity, 5 * most, unit_cost, 1)])


def against_textbook(name, problem, optimum=None):
    """Both sides start from a fresh copy, so that neither profits from the other's caches."""
    data = problem.to_dict()

    def run(**options):
        return timed(lambda p: ls.solve(p, **options), lambda: ls.Problem.from_dict(data))

    (slow, baseline), (fast, ours) = run(method="textbook", time_limit=TIME_CAP), run()
    assert ours.optimal and baseline.lower_bound - 1e-3 <= ours.cost <= baseline.cost + 1e-3, name
    assert optimum is None or abs(ours.cost - optimum) < 1e-3, name
    return Ratio(f"{name} ({ours.method})", slow, fast, capped=not baseline.optimal)


def known(prefixes):
    names = [name for name in expected() if name.startswith(prefixes)]
    if not names:
        print("  skipped: the folder of known cases is absent")
    return [against_textbook(name, case(name), expected()[name]["optimum"]) for name in names]


def capacitated():
    rows = [against_textbook(f"52 periods, seed {s}", single_facility(s, 52)) for s in SEEDS]
    yield from rows
    yield Ratio.mean("one capacitated facility", rows, "capacitated")


def varying():
    """The textbook model gets easier as the unit costs spread, so there are two spreads."""
    rows = []
    for highest in (5, 10):
        for seed in SEEDS:
            problem = single_facility(seed, 52, unit_costs=(1, highest))
            rows.append(against_textbook(f"unit costs 1 to {highest}, seed {seed}", problem))
        yield Ratio.mean(f"unit costs 1 to {highest}", rows[-5:], f"varying/{highest}")


def uncapacitated():
    from stockpyl.wagner_whitin import wagner_whitin

    problem = single_facility(0, 500, capacitated=False)
    slow, theirs = timed(lambda _: wagner_whitin(500, 1, 500, problem.demand[0].tolist()))
    fast, ours = timed(lambda _: ls.solve(problem, "wagner-whitin"))
    assert ours.cost == theirs[1]
    yield Ratio("Wagner-Whitin, 500 periods, against stockpyl", slow, fast, "uncapacitated")


def rules():
    """With no holding cost, one lot covers the horizon: the longest search that a rule can have."""
    for rule in ("silver-meal", "period-order-quantity"):
        problems = [
            single_facility(101, n, capacitated=False).what_if("Item", holding_cost=0)
            for n in (1000, 10_000)
        ]
        short, long = (timed(lambda _, p=p, rule=rule: ls.solve(p, rule))[0] for p in problems)
        yield Delay(f"{rule}, 10,000 periods against 1,000", short, long, f"rules/{rule}")


def networks():
    rows = known(("networks/5x12", "networks/5x24", "networks/10x12"))
    yield from rows
    yield Ratio.mean("5x12 alone", [row for row in rows if "5x12" in row.name])
    yield Ratio.mean("all networks", rows)


def assembly():
    rows = known("published/dj-")
    yield from rows
    if rows:
        yield Ratio.mean("Dellaert-Jeunet", rows, "assembly")


def peak_megabytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def construction():
    problem = ls.examples.paper_repeated(7)

    def survey(_=None):
        d1 = ls.partial_dominant_set(problem)
        return len(d1), d1.best().cost

    fast, (size, best) = timed(survey)
    assert (size, best) == (1_600_402, 1366)
    sample = [plan.production for plan in islice(ls.partial_dominant_set(problem), 20_000)]
    slow, _ = timed(lambda _: [ls.evaluate(problem, X).cost for X in sample])
    name = f"D1 of 3x7, against evaluate (timed on {len(sample):,} plans, scaled to all)"
    yield Ratio(name, slow * size / len(sample), fast, "construction")
    megabytes = peak_megabytes(survey)
    assert megabytes < 500
    yield f"D1 of 3x7: peak {megabytes:.0f} MB"


def network(periods, most):
    rng = random.Random(0)
    parts = [
        ls.Facility(
            f"F{j}",
            [rng.randint(0, most) for _ in range(periods)],
            capacity=round(1.5 * most * (5 - j)),
            setup_cost=3 * most * (5 - j),
            holding_cost=1 + j / 2,
        )
        for j in range(5)
    ]
    return ls.Problem(periods, parts, [ls.Link(f"F{j}", f"F{j + 1}") for j in range(4)])


def one_solve(data):
    """Run in a process of its own, so that the memory is this solve's."""
    problem = ls.Problem.from_dict(data)
    with ResidentPeak() as memory:
        seconds, s = timed(lambda _: ls.solve(problem, time_limit=30), repeats=1)
    return f"{s.method}, {seconds:.3g} s, {memory.megabytes:.0f} MB, gap {s.gap:.2%}"


def scale():
    """Time and memory at ten times the usual horizon and quantities."""
    problems = {
        "1x5000, no capacity, demands to 1000": single_facility(0, 5000, 1000, False),
        "1x520, demands to 100": single_facility(0, 520),
        "1x52, demands to 1000": single_facility(0, 52, 1000),
        "1x520, demands to 1000": single_facility(0, 520, 1000),
        "1x520, demands to 1000, backlog": single_facility(0, 520, 1000).what_if(
            "Item", backlog_periods=2, backlog_cost=3
        ),
        "5x12, demands to 100": network(12, 100),
        "5x12, demands to 1000": network(12, 1000),
        "5x120, demands to 1000": network(120, 1000),
    }
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, problem in problems.items():
            yield f"{name}: {pool.apply(one_solve, [problem.to_dict()])}"
    for m, n in ((3, 3), (3, 4), (2, 5)):
        data = ls.examples.paper_repeated(n).to_dict()
        data["facilities"], data["links"] = data["facilities"][-m:], data["links"][-(2 * m - 3) :]
        problem = ls.examples.paper_example() if n == 3 else ls.Problem.from_dict(data)
        seconds, d = timed(lambda _, p=problem: ls.dominant_set(p))
        yield f"dominant set, {m}x{n}: {len(d):,} plans, {seconds:.3g} s"
