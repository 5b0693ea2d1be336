"""The two results that repair the paper, against the mixed-integer model and brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import brute
from helpers.problems import random_problem

import lotsizing as ls
from lotsizing.repairs import Lot, adds_value, equations, pairing

PAPER = ls.examples.paper_example()


def without_backlog(count, *shape, **options):
    """Feasible random networks with lead times, initial stock and varying capacities."""
    seed = 0
    while count:
        problem, seed = random_problem(seed, *shape, **options), seed + 1
        for name in problem.names:
            problem = problem.what_if(name, backlog_periods=0)
        if ls.diagnose(problem) is None:
            count -= 1
            yield problem


def made_to_add_value(problem, rng):
    """Raise each holding cost to what the condition asks for, often exactly."""
    for j in problem.order:
        f = problem.facilities[j]
        links = [link for link in problem.links if link.customer == f.name]
        holding = list(f.holding_cost)
        for i in range(f.lead_time, problem.periods - 1):
            suppliers = [(k.units, problem.facilities[problem.index(k.supplier)]) for k in links]
            parts = sum(a * s.holding_cost[i - f.lead_time] for a, s in suppliers)
            holding[i] = max(0, parts + f.unit_cost[i + 1] - f.unit_cost[i]) + rng.choice([0, 0, 1])
        problem = problem.what_if(f.name, holding_cost=holding)
    return problem


@pytest.mark.parametrize("shape", [(2, 4), (3, 3), (3, 4)])
def test_the_construction_is_exact_where_value_is_added(shape):
    rng, beyond_theorem_2 = random.Random(0), 0
    for k, plain in enumerate(without_backlog(40, *shape)):
        problem = made_to_add_value(plain, rng)
        if k % 4 == 0 and shape != (3, 4):
            problem = replace(problem, joint_setups=[ls.JointSetup(problem.names[:2], 7)])
        solution = ls.solve(problem, "construction")
        assert solution.optimal
        assert solution.cost == pytest.approx(ls.solve(problem, "textbook").cost)
        beyond_theorem_2 += bool(ls.theorem_2_obstacles(problem))
    assert beyond_theorem_2 > 15


def test_optimal_is_claimed_nowhere_else():
    misses = 0
    for problem in without_backlog(120, 3, 3):
        solution = ls.solve(problem, "construction")
        missed = solution.cost > ls.solve(problem, "textbook").cost + 1e-6
        assert not (missed and solution.optimal)
        misses += missed
    assert misses > 3


def test_the_example_turned_round():
    turned = PAPER.what_if("F1", holding_cost=3).what_if("F3", holding_cost=9)
    solution = ls.solve(turned, "construction")
    assert (solution.cost, solution.optimal) == (624, True) and ls.theorem_2_obstacles(turned)
    for changes in (
        {"holding_cost": 8.999},
        {"backlog_periods": 1},
        {"unit_cost": [15, 15, 15.5]},
        {"unit_cost": ls.Power(15, 0.9)},
        {"holding_cost": ls.Discount([99, 98], [1])},
    ):
        assert not adds_value(turned.what_if("F3", **changes)), changes
    assert not adds_value(replace(turned, joint_cost=np.sum))


def has_one_solution(plan):
    """Whether the sequences' equations fix the partial lots, by the rank of their matrix."""
    problem, found = plan.problem, equations(plan)
    unknowns = sorted({lot for equation in found for lot in equation.lots})
    matrix = np.zeros((len(found), len(unknowns)))
    for row, equation in enumerate(found):
        for lot in equation.lots:
            link = problem.names[equation.row], problem.names[lot.row]
            own = lot.row == equation.row
            matrix[row, unknowns.index(lot)] = 1 if own else -problem.network.edges[link]["units"]
    return not unknowns or np.linalg.matrix_rank(matrix) == len(unknowns)


def test_a_plan_is_a_corner_exactly_when_its_equations_have_one_solution():
    verdicts = []
    for problem in without_backlog(25, 2, 3, most=2):
        corners = brute.corners(problem)
        for X in [*brute.whole_plans(problem), *(np.reshape(c, (2, 3)) for c in corners)]:
            if (plan := ls.evaluate(problem, X)).feasible:  # brute force rounds its thirds
                verdicts.append(has_one_solution(plan))
                assert verdicts[-1] == (brute.key(X) in corners)
    assert 100 < sum(verdicts) < len(verdicts) - 100


def test_the_equations_find_the_optimum_of_the_mixed_integer_model():
    loans = 0
    for problem in without_backlog(40, 3, 3):
        best = ls.dominant_set(problem).best()
        assert has_one_solution(best)
        assert best.cost == pytest.approx(ls.solve(problem, "textbook").cost)
        partial = {lot for equation in equations(best) for lot in equation.lots}
        assert set(pairing(best)) == partial and len(partial) <= len(equations(best))
        is_lent = any(lot.row != equation.row for lot, equation in pairing(best).items())
        assert is_lent == (best not in ls.partial_dominant_set(problem))
        loans += is_lent
    assert loans


def test_who_lends_to_whom():
    paired = pairing(ls.solve(PAPER).plan)
    assert len(paired) == len(equations(ls.solve(PAPER).plan)) == 7
    loans = {lot: (e.row, e.last) for lot, e in paired.items() if lot.row != e.row}
    assert loans == {Lot(2, 2): (0, 2), Lot(2, 3): (0, 3)}
    no_corner = ls.evaluate(PAPER, [[11, 14, 14], [5, 5, 8], [3, 4, 5]])
    assert len(equations(no_corner)) == 6 and not has_one_solution(no_corner)
    with pytest.raises(ls.ProblemError, match="without backlog"):
        equations(ls.solve(ls.examples.backlog_pays()).plan)
