"""The JSON problem file, as text."""

import json
import re
from collections import Counter
from typing import Any

from .._internal.errors import ProblemError, TooLargeError
from ..problem import Problem

DEEPEST = 20


def read(text: str) -> Problem:
    """The problem that this JSON describes."""
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]++|\\.)*+"?|(?P<opens>[\[{])|(?P<closes>[\]}])', text):
        if token["opens"]:
            depth += 1
        elif token["closes"]:
            depth -= 1
        if depth > DEEPEST:
            raise TooLargeError(f"the JSON is nested past the limit of {DEEPEST} levels")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_int=float)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = re.sub(r"( starting)? at$", "", error.msg)
        raise ProblemError(f"broken JSON at {place}: {cause}") from None
    return Problem.from_dict(data)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    counts = Counter(key for key, _ in pairs)
    if repeated := [key for key, times in counts.items() if times > 1]:
        raise ProblemError(f"the key {repeated[0]!r} is given twice in one object")
    return dict(pairs)


def write(data: dict[str, Any]) -> str:
    """JSON with one facility or link to a line."""

    def entry(value: Any) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict):
            return "[\n" + ",\n".join(f"    {entry(item)}" for item in value) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    return "{\n" + ",\n".join(f'  "{key}": {entry(value)}' for key, value in data.items()) + "\n}\n"
