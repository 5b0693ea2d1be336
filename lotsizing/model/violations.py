"""The rules that a plan can break, each put into words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..support.display import number, pluralize
from .equations import allowed_backlog
from .parts import called
from .problem import Problem
from .resources import CheckedResource, most_hours

HOURS_ROUNDING = 1e-9  # this share of a resource's load is floating-point noise
ABOUT_STOCK = ("shortage", "surplus", "safety stock", "final stock", "storage")


class Fault(NamedTuple):
    period: int  # from 0
    kind: str
    words: str


class Violation(str):
    """A broken constraint in words, with its `facility` (name), `period` (from 1) and `kind`.

    For the kind "resource", `facility` is the name of the resource.
    """

    facility: str
    period: int
    kind: str


def of_facility(
    problem: Problem, j: int, X: list[float], Y: np.ndarray, I: list[float], noise: float
) -> Iterator[Violation]:
    """Each rule that facility j breaks, by period."""
    name = problem.names[j]
    faults = [*_of_lots(problem, j, X, noise), *_of_stock(problem, j, Y, I, noise)]
    for i, kind, words in sorted(faults, key=lambda fault: fault.period):
        yield _violation(f"{called(name)} {words}", name, i, kind)


def of_resource(resource: CheckedResource, load: np.ndarray) -> Iterator[Violation]:
    """Each period in which a resource has too few hours."""
    most = most_hours(resource)
    for i in np.flatnonzero(load * (1 - HOURS_ROUNDING) > most).tolist():
        overtime = " with all its overtime" if most[i] > resource.capacity[i] else ""
        words = (
            f"Resource {resource.name} needs {pluralize(load[i], 'hour')} in period {i + 1}, "
            f"but has {number(most[i])}{overtime}"
        )
        yield _violation(words, resource.name, i, "resource")


def _violation(words: str, name: str, i: int, kind: str) -> Violation:
    violation = Violation(words)
    violation.facility, violation.period, violation.kind = name, i + 1, kind
    return violation


def _of_lots(problem: Problem, j: int, X: list[float], noise: float) -> Iterator[Fault]:
    facility = problem.facilities[j]
    for i, (x, capacity) in enumerate(zip(X, facility.capacity)):
        if x < 0:
            yield Fault(i, "negative", f"makes a negative quantity, {number(x)}, in period {i + 1}")
        elif x > 0 and i < facility.lead_time:
            words = f"its lead time allows nothing before period {facility.lead_time + 1}"
            yield Fault(i, "lead time", f"completes {number(x)} in period {i + 1}, but {words}")
        elif x > capacity + noise:
            words = f"above its capacity of {number(capacity)}"
            yield Fault(i, "capacity", f"makes {number(x)} in period {i + 1}, {words}")


def _of_stock(
    problem: Problem, j: int, Y: np.ndarray, I: list[float], noise: float
) -> Iterator[Fault]:
    f, last = problem.facilities[j], problem.periods - 1
    allowed = allowed_backlog(Y, f.backlog_periods).tolist()

    def ends(i: int) -> str:
        return f"ends period {i + 1} with {number(I[i])} in stock"

    for i, (level, storage) in enumerate(zip(I, f.storage)):
        if level < 0 and (i == last or level < -allowed[i] - noise):
            words = f"is {pluralize(-level, 'unit')} short at the end of period {i + 1}"
            if i == last:
                words += ", when all demand must have been met"
            elif f.backlog_periods:
                words += f", past its backlog limit of {number(allowed[i])}"
            yield Fault(i, "shortage", words)
        elif f.safety_stock and level < f.safety_stock - noise:
            words = f"{ends(i)}, below its safety stock of {number(f.safety_stock)}"
            yield Fault(i, "safety stock", words)
        elif i == last and level < f.final_stock - noise:
            words = f"{ends(i)}, below its final stock of {number(f.final_stock)}"
            yield Fault(i, "final stock", words)
        if level > storage + noise:
            yield Fault(i, "storage", f"{ends(i)}, above its storage of {number(storage)}")
    surplus = I[-1] - max(f.safety_stock, f.final_stock, f.initial_stock - Y.sum())
    if surplus > noise:
        words = f"ends period {last + 1} having made {pluralize(surplus, 'unit')} too many"
        yield Fault(last, "surplus", words)
