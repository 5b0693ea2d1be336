"""Stopwatches for the benchmarks."""

import statistics
import threading
import time
from dataclasses import dataclass

import psutil


def timed(call, prepare=lambda: None, repeats=5, patience=6):
    """The median seconds of call(prepare()), and its result. Slow calls are repeated less.

    Quick ones are repeated for half a second, since a few milliseconds are mostly noise.
    """
    times = []
    while (len(times) < repeats or sum(times) < 0.5) and sum(times) < patience:
        argument = prepare()
        start = time.perf_counter()
        result = call(argument)
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


@dataclass
class Ratio:
    """A baseline's seconds against ours. A `capped` baseline was stopped before it finished."""

    name: str
    baseline: float
    ours: float
    target: float = 0
    capped: bool = False

    @classmethod
    def mean(cls, name, rows, target):
        baseline = statistics.geometric_mean(row.baseline for row in rows)
        ours = statistics.geometric_mean(row.ours for row in rows)
        capped = any(row.capped for row in rows)
        return cls(f"{name}, geometric mean", baseline, ours, target, capped)

    @property
    def missed(self):
        return self.baseline / self.ours < self.target

    def __str__(self):
        ratio = f"{'at least ' if self.capped else ''}{self.baseline / self.ours:.1f}x"
        verdict = f" (target {self.target}x: {'MISSED' if self.missed else 'met'})"
        times = f"{self.baseline * 1000:,.0f} ms against {self.ours * 1000:,.1f} ms"
        return f"{self.name}: {times}, {ratio}{verdict if self.target else ''}"


class ResidentPeak:
    """The process's largest resident memory during a block, sampled, so that HiGHS's counts."""

    def __enter__(self):
        self.megabytes, self._done = 0, threading.Event()
        self._thread = threading.Thread(target=self._watch)
        self._thread.start()
        return self

    def _watch(self):
        while True:
            self.megabytes = max(self.megabytes, psutil.Process().memory_info().rss / 1e6)
            if self._done.wait(0.01):
                return

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()
