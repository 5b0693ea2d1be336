"""The mixed-integer solver on generated problems that it was not tuned on."""

from contextlib import suppress
from unittest import mock

import lotsizing as ls
from benchmarks.families import network, shared_machine, unseen
from benchmarks.timing import Ratio, timed
from lotsizing.solvers.milp import cuts, start

SECONDS = 30  # for each solve. One that proves nothing by then counts with this time.


def solved(problem, method="auto"):
    """The seconds and the solution, if one was found, from a fresh copy of the problem."""

    def solve(copy):
        with suppress(ls.ProblemError):
            return ls.solve(copy, method, time_limit=SECONDS)

    data = problem.to_dict()
    seconds, solution = timed(solve, lambda: ls.Problem.from_dict(data), patience=1)
    assert solution or seconds >= SECONDS
    return seconds, solution


def compared(name, problem):
    (slow, textbook), (fast, ours) = solved(problem, "textbook"), solved(problem)
    found = [solution for solution in (textbook, ours) if solution]
    assert all(a.lower_bound <= b.cost + 1e-3 for a in found for b in found), name
    if not (textbook and textbook.optimal and ours and ours.optimal):
        name += f" ({outcome(textbook)} against {outcome(ours)})"
    return Ratio(name, slow, fast)


def outcome(solution):
    return f"cost {solution.cost:,.0f} with gap {solution.gap:.2%}" if solution else "no plan"


def by_size(part, family, sizes, tightnesses):
    for size in sizes:
        rows, name = [], "x".join(map(str, size))
        for tightness in tightnesses:
            for problem in unseen(family, *size, tightness):
                rows.append(compared(f"{name} at {tightness}", problem))
                yield rows[-1]
        yield Ratio.mean(name, rows, f"{part}/{name}")


def machines():
    yield from by_size("machines", shared_machine, [(6, 15), (12, 15), (24, 15)], (122, 130))


def networks():
    yield from by_size("networks", network, [(5, 12), (5, 24), (10, 12)], (2, 4))


def _nothing(*_):
    return None


def parts():
    """Each search and each family of cuts is switched off in turn. Above 1, it pays."""
    lines = unseen(network, 5, 12, 2) + unseen(network, 10, 12, 4)
    items = [
        problem for m in (6, 12, 24) for problem in unseen(shared_machine, m, 15, 130, count=4)
    ]
    trials = [
        (lines, "ls-cuts", cuts.Separator, "_echelon", _nothing),
        (lines, "capacity-cuts", cuts.Separator, "_mixing", _nothing),
        (lines, "pattern-search", start, "search_patterns", _nothing),
        (items, "short-cuts", cuts.Separator, "add_short", _nothing),
        (items, "probing", start, "MOST_PROBED", 0),
    ]
    usual = {}
    for problems, name, owner, attribute, stand_in in trials:
        rows = []
        for problem in problems:
            if problem not in usual:
                usual[problem], _ = solved(problem)
            with mock.patch.object(owner, attribute, stand_in):
                rows.append(Ratio(name, solved(problem)[0], usual[problem]))
        yield Ratio.mean(f"without {name}, against with", rows, f"parts/{name}")
