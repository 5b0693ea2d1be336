"""Work that takes a while: a line of progress under the running cell, and a time limit."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from .errors import TooLargeError

# The Python of the live site. It has no threads, and nothing can interrupt it.
IN_BROWSER = sys.platform == "emscripten"
BROWSER_SECONDS = 60  # the time limit there of work that was given none
QUIET_SECONDS = 1.0  # quick work says nothing
REFRESH_SECONDS = 0.25

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_may_start_threads: ContextVar[bool] = ContextVar("may_start_threads", default=not IN_BROWSER)


class OutOfTime(Exception):
    """Raised by `Progress.update` once the time given to `within` has run out."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Give the work inside this much time. In a browser, that is never for ever."""
    is_endless = IN_BROWSER and math.isinf(min(seconds, seconds_left()))
    seconds = BROWSER_SECONDS if is_endless else seconds
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        if is_endless and not seconds_left():
            print(f"{stopped('The search')} For longer, give a time_limit, in seconds.")
        _deadline.reset(token)


def stopped(task: str) -> str:
    return f"{task} was stopped after {BROWSER_SECONDS} s, because a browser cannot interrupt it."


def seconds_left() -> float:
    """How much of the time given to `within` remains."""
    return max(0.0, _deadline.get() - time.monotonic())


@contextmanager
def briefly(seconds: float) -> Iterator[None]:
    """Like `within`, for so short a time that no thread need listen for an interrupt."""
    token = _may_start_threads.set(False)
    try:
        with within(seconds):
            yield
    finally:
        _may_start_threads.reset(token)


def may_start_threads() -> bool:
    return _may_start_threads.get()


@contextmanager
def reporting(listener: Callable[[str], None]) -> Iterator[None]:
    """Send every progress line to `listener`, not to the cell. It may raise to stop the work."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


class Progress:
    """`with Progress("Solving") as progress: progress.update("gap 2%")`."""

    def __init__(self, task: str):
        self._task = task
        self._start = time.monotonic()
        self._next = self._start + QUIET_SECONDS
        self._line: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._line is not None:
            self._line.update({"text/plain": ""}, raw=True)

    def update(self, news: str) -> None:
        """Say how far the work is, and stop it if its time is up."""
        self.say(news)
        if not seconds_left():
            raise OutOfTime
        if self.is_overdue:
            raise TooLargeError(f"{stopped(self._task)} Use fewer periods, or install the course")

    @property
    def is_overdue(self) -> bool:
        """Whether this work has no time limit, and has kept a browser waiting for too long."""
        is_endless = IN_BROWSER and math.isinf(seconds_left())
        return is_endless and time.monotonic() - self._start > BROWSER_SECONDS

    def say(self, news: str) -> None:
        """Say how far the work is. Cheap enough to call a few thousand times a second."""
        now, listener = time.monotonic(), _listener.get()
        line = f"{self._task}: {news} ({now - self._start:.0f} s)"
        if listener is not None:
            listener(line)
        elif now >= self._next and "ipykernel" in sys.modules:
            from IPython.display import DisplayHandle

            self._next = now + REFRESH_SECONDS
            advice = "It has a time limit." if IN_BROWSER else "Interrupt the kernel to stop."
            shown = {"text/plain": f"{line}. {advice}"}
            if self._line is None:
                self._line = DisplayHandle()
                self._line.display(shown, raw=True)
            else:
                self._line.update(shown, raw=True)
