"""Tables for display."""

import lotsizing as ls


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
