"""Tables for display."""

import io
import math
from contextlib import redirect_stdout

import pytest

import lotsizing as ls
from lotsizing.exercises import check


def test_names_stay_text_in_every_table():
    problem = ls.Problem(2, [ls.Facility("<b>x</b> $5 & $6", [1, 2], backlog_periods=1)])
    plan = ls.latest_plan(problem)
    things = [problem, plan, plan.breakdown, ls.solve(problem), ls.dominant_set(problem)]
    for thing in [
        *things,
        ls.is_extreme(plan),
        ls.basic_sets_of(plan),
        ls.evaluate(problem, [0, 0]),
    ]:
        html = thing._repr_html_()
        assert "&lt;b&gt;x" in html and "<b>x" not in html and "$5" not in html
        assert "<b>x</b> $5 & $6" in repr(thing) and "array" not in repr(thing)


def printed(thing, encoding):
    out = io.TextIOWrapper(io.BytesIO(), encoding, newline="", write_through=True)
    with redirect_stdout(out):
        print(thing, end="")
    return out.buffer.getvalue().decode(encoding)


def things_with_symbols():
    problem = ls.examples.lead_time().what_if("Tubes", capacity=None, backlog_periods=1)
    four = ls.Problem(1, [ls.Facility(name) for name in ("A", "B", "C", "공장")])
    with pytest.raises(ls.ProblemError) as caught:
        ls.Problem(1, four.facilities, [ls.Link("A", "B"), ls.Link("B", "A")])
    return {
        "Tubes -> Frames": problem,
        "backlog limit alpha": problem,
        "[ok] Right.": check("1.3", 4),
        "[x] Not yet": check("1.3", 3),
        "D4: 1 plan": ls.partial_dominant_set(four, 4),
        "E[Bk]": ls.dominant_set(four, [[0]] * 4),
        "\\uacf5\\uc7a5": ls.solve(four),
        "[M = 3, N = 4": [problem],
        "inf": ls.Table(["limit"], [[math.inf]]),
        "A -> B -> A": caught.value,
    }


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_everything_prints_under_a_code_page(encoding):
    for words, thing in things_with_symbols().items():
        assert words in printed(thing, encoding)


def test_symbols_stay_wherever_they_fit():
    problem = ls.examples.paper_example()
    assert printed(problem, "utf-8") == repr(problem) and "F1 → F2 ×1" in repr(problem)
    assert "F1 -> F2 ×1" in printed(problem, "cp1252")
    assert printed(check("1.3", 4), "utf-8") == "✓ Right."
