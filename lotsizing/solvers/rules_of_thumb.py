"""The rules of thumb of lesson 04b, run down a bill of materials as in MRP. They prove nothing.

Lot-for-lot gives each period's need. The five other rules join those needs into lots, in one loop,
`lot_by_lot`, and differ only in how they choose the size of the next lot.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from .._internal.errors import InfeasibleError, ProblemError
from .._internal.progress import OutOfTime, Progress, seconds_left
from ..costs import charge
from ..feasibility import bottleneck, latest_ignoring_limits
from ..plan import ROUNDING, Plan, evaluate, tolerance, total_demand
from ..problem import Problem, alone

NAMES = {  # each method, as the lessons call it
    "lot-for-lot": "lot-for-lot",
    "economic-order-quantity": "EOQ",
    "period-order-quantity": "period order quantity",
    "least-unit-cost": "least unit cost",
    "part-period": "part-period balancing",
    "silver-meal": "Silver–Meal",
}


def in_turn(problem: Problem, method: str, rule: Callable[[Problem], Plan]) -> Plan:
    """Apply a single-facility rule to each facility, given what its customers have decided."""
    production = np.zeros(problem.demand.shape)
    for j in reversed(problem.order):
        if not seconds_left():
            raise OutOfTime
        single = alone(problem, j, total_demand(problem, production)[j])
        try:
            production[j] = rule(single).production[0]
        except InfeasibleError as error:
            raise ProblemError(
                f"The {method} method needs each supplier to be able to feed the lots that its "
                f"customers chose, but here it reaches a dead end. {error}"
            ) from None
    plan = evaluate(problem, production)
    if not plan.feasible:
        raise ProblemError(
            f"The {method} method takes no notice of resources or of storage limits, and here its "
            f"plan does not fit. {plan.violations[0]}"
        )
    return plan


def lot_for_lot(single: Problem) -> Plan:
    """Make each period's demand in that period. What does not fit moves to an earlier one.

    Backlog is used only where the demand cannot be met without it, and then as little as will do.
    """
    name, limit = single.names[0], single.facilities[0].backlog_periods
    for periods in range(min(limit, single.periods)):
        punctual = single.what_if(name, backlog_periods=periods)
        if bottleneck(punctual) is None:
            return evaluate(single, latest_ignoring_limits(punctual))
    return latest_ignoring_limits(single)


class Cover(NamedTuple):
    """A lot that meets the needs of some whole `periods`, and what it costs."""

    periods: int
    units: float
    setup: float
    holding: float


def lot_by_lot(single: Problem, size: Callable[[Iterator[Cover]], float]) -> Plan:
    """The loop of all five rules: start a lot wherever the stock runs out.

    `size` chooses that lot, given its covers from the shortest to the longest. The lot takes over
    the needs of the next periods, so the last lot makes only what is still needed.
    """
    lots, noise = lot_for_lot(single).production[0].tolist(), tolerance(single)[0]
    with Progress("Sizing lots") as progress:
        for u in range(single.periods):
            if not lots[u]:
                continue
            wanted = min(size(covers(single, lots, u, progress)), single.capacity[0, u])
            for t in range(u + 1, single.periods):
                room = wanted - lots[u]
                if room <= noise:
                    break
                moved = lots[t] if lots[t] <= room + noise else room
                lots[u], lots[t] = lots[u] + moved, lots[t] - moved
    return evaluate(single, lots)


def covers(single: Problem, needs: list[float], u: int, progress: Progress) -> Iterator[Cover]:
    """The lots of period u that cover 1, 2, 3, … periods, as far as they fit the capacity.

    Each cover is worked out from the one before. Only a curve must be charged again, because the
    cost of one more unit then depends on the stock that is already there.
    """
    facility, room = single.facilities[0], single.capacity[0, u] + tolerance(single)[0]
    units, holding_at_rates = needs[u], 0.0
    rate = 0.0  # what the rates charge for a unit that is held from period u to period v
    curves = []  # each curve since period u, with the units that are used up before it applies
    yield Cover(1, units, facility.setup_cost[u], 0.0)
    for v in range(u + 1, single.periods):
        progress.update(f"period {v + 1} of {single.periods}")
        cost = facility.holding_cost[v - 1]
        if callable(cost):
            curves.append((cost, units))
        else:
            rate += cost
        units += needs[v]
        if units > room:
            return
        holding_at_rates += rate * needs[v]
        holding_at_curves = sum(charge(curve, units - used) for curve, used in curves)
        yield Cover(v - u + 1, units, facility.setup_cost[u], holding_at_rates + holding_at_curves)


def order_quantity(single: Problem) -> float:
    """Q = √(2·K·d̄ / h), rounded. K, d̄ and h are means over the horizon.

    Where holding is a curve, h is its cost per unit at a stock of d̄.
    """
    facility, demand = single.facilities[0], single.demand.mean()
    setup = np.mean(facility.setup_cost)
    if not (setup and demand):
        return 0
    holding = np.mean([charge(cost, demand) for cost in facility.holding_cost]) / demand
    return _rounded(math.sqrt(2 * setup * demand / holding)) if holding > 0 else math.inf


def economic_order_quantity(single: Problem) -> Plan:
    """Each lot is Q, or its own period's shortfall if that is more."""
    Q = order_quantity(single)
    return lot_by_lot(single, lambda choices: max(Q, next(choices).units))


def period_order_quantity(single: Problem) -> Plan:
    """Each lot covers Q / d̄ periods, rounded, and at least one."""
    Q = order_quantity(single)
    periods = _rounded(Q / single.demand.mean()) if Q else 1

    def size(choices: Iterator[Cover]) -> float:
        for cover in choices:
            if cover.periods >= periods:
                break
        return cover.units

    return lot_by_lot(single, size)


def part_period(single: Problem) -> Plan:
    """Each lot's holding cost comes closest to its set-up cost. A tie goes to the shorter lot."""
    if not any(single.facilities[0].holding_cost):  # then every length ties
        return lot_for_lot(single)

    def size(choices: Iterator[Cover]) -> float:
        below = next(choices)
        for cover in choices:
            if cover.holding >= cover.setup:
                is_closer = _is_above(2 * cover.setup, below.holding + cover.holding)
                return cover.units if is_closer else below.units
            if cover.holding > below.holding:
                below = cover
        return below.units

    return lot_by_lot(single, size)


def least_unit_cost(single: Problem) -> Plan:
    """A lot takes in the next period while its cost per unit does not rise."""
    return lot_by_lot(single, partial(_before_a_rise, per=lambda cover: cover.units))


def silver_meal(single: Problem) -> Plan:
    """A lot takes in the next period while its cost per period does not rise."""
    return lot_by_lot(single, partial(_before_a_rise, per=lambda cover: cover.periods))


def _before_a_rise(choices: Iterator[Cover], per: Callable[[Cover], float]) -> float:
    def average(cover: Cover) -> float:
        return (cover.setup + cover.holding) / per(cover)

    chosen = next(choices)
    for longer in choices:
        if _is_above(average(longer), average(chosen)):
            break
        chosen = longer
    return chosen.units


def _is_above(a: float, b: float) -> bool:
    """a > b, by more than floating-point noise, so that a tie in decimals stays a tie."""
    return a > b * (1 + ROUNDING)


def _rounded(value: float) -> float:
    """To the nearest whole number. A half goes up, as by hand."""
    return float(np.floor(value * (1 + ROUNDING) + 0.5))
