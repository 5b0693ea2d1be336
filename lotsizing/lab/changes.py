"""What differs between two problems, in the lab's words."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from .._internal.display import first_few
from .._internal.errors import ProblemError
from .._internal.fields import Shape
from ..facilities import fields_of
from ..problem import Problem, summary
from . import editing

MOST_PERIODS_LISTED = 3


class Change(NamedTuple):
    what: str
    old: str
    new: str

    def __str__(self) -> str:
        if self.old == "none" or self.new == "none":
            return f"{'add' if self.old == 'none' else 'remove'} {self.what}"
        return f"{self.what} from {self.old} to {self.new}"


def in_words(old: Problem, new: Problem) -> str:
    """The first few changes, as part of a sentence."""
    return first_few([str(change) for change in changes(old, new)])


def are_related(old: Problem, new: Problem) -> bool:
    """Whether one may be a variant of the other, so that a difference in cost is a saving."""
    return not set(old.names).isdisjoint(new.names)


def new_part(old: Problem, new: Problem) -> str | None:
    """The name of a facility or a resource that was added or renamed."""
    before, after = ([*each.names, *(r.name for r in each.resources)] for each in (old, new))
    return next((name for name in after if name not in before), None)


def advice(old: Problem, new: Problem) -> Iterator[str]:
    """What the user might not expect of this change."""
    if len(new.facilities) > len(old.facilities):
        yield "It has no demand or costs yet: set them under Values."
    if len(new.resources) > len(old.resources):
        yield "It has unlimited hours and no users yet: set them under Values."
    if new.periods > old.periods:
        if (new.demand[:, old.periods :] == old.demand[:, -1:]).all():
            yield "The new periods repeat the last one."
        else:
            yield "The new periods repeat the last one, but have no demand unless you pasted it."
    elif (old.names, old.periods) == (new.names, new.periods):
        for was, f in zip(old.facilities, new.facilities):
            if f.backlog_cost != was.backlog_cost and not f.backlog_periods:
                yield f"{f.name} may not be late: see backlog periods, under “lead time, stock”."
                break


def changes(old: Problem, new: Problem) -> Iterator[Change]:
    """Each input that differs. A facility that keeps its row under a new name was renamed."""
    if len(old.names) == len(new.names):
        for was, name in zip(old.names, new.names):
            if was not in new.names:
                with suppress(ProblemError):  # the new name was in use
                    old = editing.renamed(old, was, name)
                    yield Change("name", was, name)
    if old.periods != new.periods:
        yield Change("periods", str(old.periods), str(new.periods))
        for f in new.facilities:
            if any(later := f.demand[old.periods :]):
                yield Change(f"{f.name} demand after period {old.periods}", "0", _brief(later))
    elif old.labels != new.labels:
        yield Change("period names", *(f"{p.labels[0]} … {p.labels[-1]}" for p in (old, new)))
    before, after = _inputs(old), _inputs(new)
    for part in before | after:
        if part not in before or part not in after:
            yield Change(part, _presence(before.get(part)), _presence(after.get(part)))
            continue
        for what in before[part] | after[part]:
            yield from _of_values(what, before[part].get(what, 0), after[part].get(what, 0), new)


def _presence(inputs: dict[str, Any] | None) -> str:
    if inputs is None:
        return "none"
    return summary(*inputs.values()) if len(inputs) == 1 else "present"


def _of_values(what: str, old: Any, new: Any, problem: Problem) -> Iterator[Change]:
    """A change of a few periods is given period by period. Added periods do not count."""
    if isinstance(old, tuple):
        old, new = old[: len(new)], new[: len(old)]
        changed = [i for i, (a, b) in enumerate(zip(old, new)) if a != b]
        if len(changed) <= min(MOST_PERIODS_LISTED, len(old) - 1):
            for i in changed:
                label = problem.labels[i]
                when = f"period {label}" if label.isdecimal() else label
                yield Change(f"{what} in {when}", summary(old[i]), summary(new[i]))
            return
    if old != new:
        yield Change(what, _brief(old), _brief(new))


def _brief(value: Any) -> str:
    """A value or a row of them. Of a long row, only the start."""
    if isinstance(value, tuple) and len(value) > 12 and len(set(value)) > 1:
        return f"({', '.join(map(summary, value[:8]))}, …)"
    return summary(value)


def _inputs(problem: Problem) -> dict[str, dict[str, Any]]:
    """The inputs of each part of the problem."""
    parts: dict[str, dict[str, Any]] = {}
    for f in problem.facilities:
        parts[f"facility {f.name}"] = _fields(f)
    for link in problem.links:
        words = f"link {link.supplier} → {link.customer}"
        parts[words] = {words: link.units}
    for k, joint in enumerate(problem.joint_setups, 1):
        words = f"joint set-up {k} ({', '.join(joint.facilities)})"
        parts[words] = {words: joint.cost}
    for r in problem.resources:
        parts[f"resource {r.name}"] = _fields(r)
    return parts


def _fields(part: Any) -> dict[str, Any]:
    """The inputs of a facility or a resource."""
    inputs: dict[str, Any] = {}
    for key, field in fields_of(part).items():
        what, value = f"{part.name} {field.words}", getattr(part, key)
        if field.shape is Shape.BY_FACILITY:
            inputs |= {f"{what} of {name}": hours for name, hours in value.items()}
        else:
            inputs[what] = value
    return inputs
