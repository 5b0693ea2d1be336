"""The view that asks which capacity is worth raising."""

import math

from .. import plots
from .._internal.display import Table, money, number
from .._internal.errors import ProblemError
from .._internal.progress import Progress, stopped
from ..plots.scene import Scene
from ..solvers.worth import SHARES, USUAL_SHARE, Worth, limits, worth
from .scenario import Request, Result
from .worker import throttled

MOST_BARS = 12


def capacity(request: Request) -> Result:
    now = request.solution
    places = limits(now.plan, request.choices.by_period)
    if not places:
        raise ProblemError("No capacity can bind here, so more of it saves nothing.")
    found: list[Worth] = []
    gap = 0 if now.optimal else now.cost - now.lower_bound

    @throttled
    def show_so_far() -> None:
        lead = f"Tried {len(found)} of {len(places)} so far."
        request.progress(_shown(found, gap)._replace(lead=lead))

    with Progress("Trying more capacity") as progress:
        for k, limit in enumerate(places, 1):
            progress.say(f"{k} of {len(places)}")
            found.append(worth(limit, now, request.solve))
            show_so_far()
            if progress.is_overdue and k < len(places):
                lead = f"{stopped('The search')} It tried {k} of {len(places)} capacities."
                return _shown(found, gap)._replace(lead=lead)
    return _shown(found, gap)


def _shown(found: list[Worth], gap: float) -> Result:
    """A saving of less than the present plan's `gap` to its lower bound may be due to chance."""
    ranked = sorted(found, key=_rank)
    header = ["capacity of", "now", *(f"+{share:.0%} saves" for share in SHARES)]
    table = Table([*header, "no limit saves", "first saving needs"], map(_row, ranked))
    if not all(each.is_proved for each in found):
        table.notes.append(
            "“Not proved”: a solve ran out of time, so the true savings may be larger or smaller. "
            "To find out, raise the time limit."
        )
    bars = {each.limit.words: each.savings[USUAL_SHARE] for each in ranked[:MOST_BARS]}
    bars = {words: saving for words, saving in bars.items() if saving > gap}
    xlabel = f"saving from {USUAL_SHARE:.0%} more capacity"
    scene = plots.bars(bars, xlabel, into=Scene()) if bars else None
    return Result(scene, (table,), lead=_verdict(ranked[0], gap))


def _rank(each: Worth) -> tuple[float, float, float]:
    """By what the drawn share saves, then by how soon anything is saved."""
    needed = math.inf if each.first is None else each.first / each.limit.size
    return -each.savings[USUAL_SHARE], needed, -each.savings.get(math.inf, 0)


def _row(each: Worth) -> list[object]:
    tried = {share: float(money(saving)) for share, saving in each.savings.items()}
    savings = [tried.get(share, "–") for share in (*SHARES, math.inf)]
    first = "never saves" if each.is_proved else "not proved"
    sizes = each.limit.base[each.limit.base > 0]
    now = each.limit.size if sizes.min() == sizes.max() else f"up to {number(each.limit.size)}"
    return [each.limit.words, now, *savings, _first(each) or first]


def _first(each: Worth) -> str:
    if each.first is None:
        return ""
    return f"{number(each.first)} more (+{each.first / each.limit.size:.1%})"


def _verdict(best: Worth, gap: float) -> str:
    name, saving, share = best.limit.words, best.savings[USUAL_SHARE], f"{USUAL_SHARE:.0%}"
    if gap and saving <= gap:
        return (
            f"Too early to say. A better plan might save up to {money(gap)} with no more "
            "capacity, and no saving found is larger. Raise the time limit."
        )
    if not best.is_proved:
        return f"Not proved. The best found is {name}, where {share} more saves {money(saving)}."
    if saving:
        return f"Best: {name}, where {share} more saves {money(saving)}."
    if best.first is None:
        return "No single capacity saves anything, even with no limit."
    return f"{share} more saves nothing anywhere. {name} is the first to save, with {_first(best)}."
