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
    """How many times as fast as a baseline we are. A `capped` baseline was stopped unfinished.

    With a `key`, the ratio is compared with the row of that name in docs/performance.md.
    """

    name: str
    baseline: float
    ours: float
    key: str = ""
    capped: bool = False

    @classmethod
    def mean(cls, name, rows, key=""):
        baseline = statistics.geometric_mean(row.baseline for row in rows)
        ours = statistics.geometric_mean(row.ours for row in rows)
        return cls(f"{name}, geometric mean", baseline, ours, key, any(row.capped for row in rows))

    @property
    def value(self):
        return self.baseline / self.ours

    def times_worse_than(self, documented):
        return documented / self.value

    def __str__(self):
        times = f"baseline {self.baseline * 1000:,.1f} ms, ours {self.ours * 1000:,.1f} ms"
        return f"{self.name}: {times}, {'at least ' if self.capped else ''}{self.value:.3g}x"


class Delay(Ratio):
    """How many times as long as a baseline we take. Here a lower ratio is better."""

    @property
    def value(self):
        return self.ours / self.baseline

    def times_worse_than(self, documented):
        return self.value / documented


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
