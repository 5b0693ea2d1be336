"""How much of its promise a solve uses: 1.5 times the `time_limit`, plus one second."""

import threading
import time
from contextlib import suppress
from dataclasses import replace

import lotsizing as ls
from benchmarks.families import network, shared_machine

LIMITS = (0, 0.3, 1, 2, 5)  # each ends in another stage of the search


def changed(problem, **fields):
    return replace(problem, facilities=[replace(f, **fields) for f in problem.facilities])


def problems():
    bands = ls.Discount([5, 4, 3, 2], [50, 100, 200])
    yield "30 x 52, no capacity", changed(network(201, 30, 52), capacity=None)
    yield "12 x 400, backlog", changed(network(201, 12, 400, 6), backlog_periods=3, backlog_cost=5)
    yield "12 x 400, a discount", changed(network(201, 12, 400, 6), unit_cost=bands)
    yield "30 items, a tight machine", shared_machine(201, 30, 30, 112)
    yield "200 x 500, a discount", changed(shared_machine(201, 200, 500, 135), unit_cost=bands)


def seconds_taken(work, *arguments):
    start = time.perf_counter()
    with suppress(ls.ProblemError):  # no plan in that time is an answer too
        work(*arguments)
    seconds = time.perf_counter() - start
    for thread in threading.enumerate():
        if thread.name == "HiGHS":  # it must not slow the next solve
            thread.join()
    return seconds


def promised():
    for name, problem in problems():
        for limit in LIMITS:
            taken = seconds_taken(ls.solve, problem, "auto", False, limit)
            yield f"{name}, time_limit={limit}: {taken:.2f} s"
            assert taken <= 1.5 * limit + 1, "The promise is broken"
    for limit in LIMITS:
        taken = seconds_taken(ls.relaxation_bound, network(201, 30, 300, 4), True, limit)
        yield f"the relaxation of 30 x 300 with cuts, time_limit={limit}: {taken:.2f} s"
        assert taken <= 1.5 * limit + 1, "The promise is broken"
