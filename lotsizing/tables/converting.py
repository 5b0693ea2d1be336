"""A lead time as whole periods: converted where that is certain, and otherwise asked about."""

from .._internal.errors import ProblemError
from ..files.cells import Cell
from . import lead_times
from .contents import Fact
from .headings import LEAD_TIMES
from .lead_times import DAYS_IN, Span
from .table import InputTable, title_of
from .timeline import Timeline


def whole_periods(table: InputTable, fact: Fact, timeline: Timeline) -> int:
    if not isinstance(fact.value, Span):
        _warn_if_it_may_be_days(table, fact, timeline)
        return int(fact.value)
    (amount, unit), title = fact.value, title_of(fact.heading)
    chosen = table.headings.chosen(fact.heading)
    if not amount:
        return 0
    days = timeline.days if chosen in LEAD_TIMES else timeline.period_days
    if days and unit in DAYS_IN and (unit != "working days" or chosen in LEAD_TIMES):
        length = lead_times.in_words(days)
        table.sheet.note(f"Converted {title!r} from {unit} to periods of {length}, rounding up.")
        return lead_times.in_periods(fact.value, days)
    is_certain = chosen == "lead_time" or unit == timeline.unit
    is_likely = unit in ("weeks", "months") and not timeline.unit and not timeline.is_dated
    if amount == int(amount) and (is_certain or is_likely):
        table.sheet.note(f"Took the {unit} of {title!r} as periods.", is_warning=not is_certain)
        return int(amount)
    raise _how_many_periods(table, fact.heading, fact.value, timeline)


def _warn_if_it_may_be_days(table: InputTable, fact: Fact, timeline: Timeline) -> None:
    """Beside dates, or when it is as long as the plan, a number with no unit may be days."""
    if not fact.value or table.headings.chosen(fact.heading) or timeline.days == 1:
        return
    is_a_week_or_more = timeline.is_dated and fact.value >= DAYS_IN["weeks"]
    is_long = is_a_week_or_more or fact.value >= timeline.count
    said = f"Took {title_of(fact.heading)!r} as a number of periods"
    if days := timeline.days:
        choice = table.headings.choice("If it is in days", fact.heading, "lead time in days")
        if is_long or timeline.is_dated:
            table.sheet.note(
                f"{said}, each of {lead_times.in_words(days)}.", choice, is_warning=is_long
            )
    elif is_long:
        table.sheet.warn(f"{said}, though it can be as long as the whole plan.")


def _how_many_periods(
    table: InputTable, heading: Cell, span: Span, timeline: Timeline
) -> ProblemError:
    choices, choice = list(timeline.doubts), table.headings.choice
    role, days = f"lead time in {span.unit}", timeline.days
    if days and role in LEAD_TIMES:
        week = ", at 5 in a week" if span.unit == "working days" else ""
        choices.append(
            choice(f"To convert it{week}, to periods of {lead_times.in_words(days)}", heading, role)
        )
    elif span.amount == int(span.amount):
        choices.append(choice(f"If each period is one of these {span.unit}", heading, "lead_time"))
    cause = f"this lead time is in {span.unit}: how many periods is that?"
    if timeline.doubts:
        cause += " The dates can be read in several ways"
    elif not days:
        cause += " Write it in whole periods, or load it together with a demand by date"
    return table.refusal(heading, cause, *choices, table.headings.leave_out(heading))
