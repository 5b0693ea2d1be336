"""Slow work off the kernel's thread, so that the lab can be edited while it solves."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial

from .._internal.progress import IN_BROWSER, REFRESH_SECONDS, OutOfTime, reporting

Show = Callable[[], None]
CLOSED = -1  # in place of the latest ticket, once no job is wanted
PAUSE_SECONDS = 0.05  # in a browser: long enough for the next of a queue of edits to arrive


def throttled(show: Callable[..., None]) -> Callable[..., None]:
    """`show`, but skipped until REFRESH_SECONDS have passed since it last ended."""
    due = time.monotonic() + REFRESH_SECONDS

    def show_if_due(*arguments: object) -> None:
        nonlocal due
        if time.monotonic() >= due:
            show(*arguments)
            due = time.monotonic() + REFRESH_SECONDS

    return show_if_due


class Superseded(BaseException):
    """A newer job has been started. It is no Exception, so that no handler takes it for a fault."""


class InAThread:
    """Runs jobs beside the kernel, one after another."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._latest: Future[None] | None = None

    def submit(self, job: Callable[[], None]) -> None:
        self._latest = self._pool.submit(job)

    def wait(self, seconds: float | None) -> None:
        if self._latest and wait([self._latest], seconds).done:
            self._latest.result()

    def close(self) -> None:
        self._pool.shutdown(wait=False)


class AfterAPause:
    """Runs jobs in a browser, which has no threads: only the latest, once the kernel is idle.

    So an edit is saved before its solve begins, and the edits made during a solve cause one more.
    """

    _latest: Callable[[], None] | None = None

    def submit(self, job: Callable[[], None]) -> None:
        self._latest = job
        asyncio.get_event_loop().call_later(PAUSE_SECONDS, self._run_if_latest, job)

    def _run_if_latest(self, job: Callable[[], None] | None) -> None:
        if job and job is self._latest:
            self._latest = None
            job()

    def wait(self, seconds: float | None) -> None:
        self._run_if_latest(self._latest)

    def close(self) -> None:
        self._latest = None


class Worker:
    """Runs one job at a time. Starting a job stops the one before, which then shows nothing."""

    def __init__(self, on_progress: Callable[[str], None]):
        self._on_progress = on_progress
        self._runner = AfterAPause() if IN_BROWSER else InAThread()
        self._lock = threading.Lock()
        self._ticket = self._running = 0  # the latest job that was started, and that has begun

    def start(self, job: Callable[[], Show], waiting: Show) -> None:
        """Call `waiting` now, and at the end of the job what that returns."""
        with self._lock:
            self._ticket += 1
            waiting()
        self._runner.submit(partial(self._run, job, self._ticket))

    def meanwhile(self, show: Show) -> None:
        """From inside a job: show something, unless a newer job has been started."""
        with self._lock:
            if self._running != self._ticket:
                raise Superseded
            show()

    @contextmanager
    def as_long_as(self, is_wanted: Callable[[], bool]) -> Iterator[None]:
        """From inside a job: the work in here reports its progress, and stops once not wanted."""
        report = throttled(self._on_progress)

        def listen(line: str) -> None:
            with self._lock:
                if self._ticket == CLOSED or not is_wanted():
                    raise Superseded
                report(line)

        with reporting(listen):
            listen("Starting")
            yield

    def wait(self, seconds: float | None = None) -> None:
        """Block until the latest job has ended, or for this long."""
        self._runner.wait(seconds)

    def close(self) -> None:
        """Stop the work, and let the thread end."""
        with self._lock:
            self._ticket = CLOSED
        self._runner.close()

    def _run(self, job: Callable[[], Show], ticket: int) -> None:
        self._running = ticket
        with suppress(Superseded, OutOfTime), self.as_long_as(lambda: ticket == self._ticket):
            self.meanwhile(job())
