"""Judging a function that a student wrote: try small inputs first, and show the first to fail."""

import copy
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from .._internal.display import number
from .answers import Wrong
from .judging import NEAR, Unanswered

Case = dict[str, Any]  # arguments by name, in the order in which the function takes them


def passes(
    function: Any,
    cases: Iterable[Case],
    right: Callable[..., Any],
    fault: Callable[[Any, Any], str | None] | None = None,
    call: Callable[..., Any] = lambda function, **case: function(*case.values()),
) -> None:
    """The function must agree with `right` on every case.

    `call` gets a result from the function and a case. `fault` says how two results differ.
    """
    if not callable(function):
        raise Wrong("pass the function itself, without brackets after its name")
    for case in sorted(cases, key=_size):
        shown = f"({', '.join(f'{name}={value}' for name, value in case.items())})"
        try:
            result = call(function, **copy.deepcopy(case))
            result = list(result) if hasattr(result, "__next__") else result
        except NotImplementedError:
            raise Unanswered("Replace the `raise` line of the function with your code.") from None
        except Wrong as error:
            why = str(error)
        except Exception as error:
            why = f"raises {type(error).__name__}: {error}"
        else:
            nothing = "returns nothing; is a `return` missing?"
            why = nothing if result is None else (fault or _differs)(result, right(**case)) or ""
        if why:
            raise Wrong(f"the smallest input that we found to fail is {shown}. Your function {why}")


def _size(case: Case) -> tuple[int, float]:
    """How many numbers a case has, and then how large they are."""
    values = np.concatenate([np.ravel(value) for value in case.values()])
    return len(values), float(np.abs(values).sum())


def _differs(result: Any, wanted: Any) -> str | None:
    is_near = False
    with suppress(TypeError, ValueError, OverflowError):
        given = np.array(result, dtype=float)
        is_near = given.shape == np.shape(wanted) and np.allclose(given, wanted, rtol=0, atol=NEAR)
    if is_near and np.allclose(given, wanted, rtol=1e-7, atol=1e-4):
        return None
    words = f"returns {_shown(result)[:200]}, but the right answer is {_shown(wanted)}"
    if is_near:
        words += ". The difference may be only rounding: return the numbers as they are"
    return words


def _shown(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value))}]"
    return number(value) if isinstance(value, float) else repr(value)
