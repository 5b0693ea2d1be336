"""Links that carry their file inside them, so that they need no server and no script."""

import base64
import html
from pprint import pformat

from .._internal.display import escape
from .._internal.errors import ProblemError
from ..files.saving import plan_to_bytes, to_bytes
from ..plots.picture import Picture
from ..plots.scene import Scene
from .folder import file_of
from .scenario import Outcome, Scenario

PRINT_DPI = 200


def python_source(scenario: Scenario) -> str:
    """A program that rebuilds and solves the scenario."""
    data = pformat(scenario.problem.to_dict(), width=96, sort_dicts=False, compact=True)
    options = ", whole_units=True" if scenario.whole_units else ""
    return (
        f"import lotsizing as ls\n\ndata = {data}\n\nproblem = ls.Problem.from_dict(data)\n"
        f"solution = ls.solve(problem{options})\nprint(solution)\n"
    )


def links(outcome: Outcome, scene: Scene | None) -> str:
    """HTML that offers the scenario, the plan and the picture, or says why it cannot."""
    scenario, solution = outcome.scenario, outcome.solution
    name = file_of(scenario.name).removesuffix(".json")
    try:
        files = {
            kind: to_bytes(scenario.problem, f".{kind}") for kind in ("json", "csv", "tsv", "xlsx")
        }
        saved = _offer(name, "scenario", files | {"py": python_source(scenario).encode()})
        saved += " (only the .py keeps whole units)" if scenario.whole_units else ""
    except ProblemError as error:
        saved = escape(str(error))
    plan, figure = "there is none", "this view has none"
    if solution:
        files = {kind: plan_to_bytes(solution.plan, f".{kind}") for kind in ("csv", "xlsx")}
        plan = _offer(f"{name} plan", "plan", files)
    if scene:
        picture = Picture.of(scene)
        files = {kind: picture.export(kind, PRINT_DPI) for kind in picture.KINDS}
        figure = _offer(f"{name} figure", "figure", files)
    return (
        f'<div style="line-height:22px"><b>Scenario:</b> {saved}<br>'
        f"<b>Plan:</b> {plan} &emsp; <b>Figure:</b> {figure}</div>"
    )


def _offer(stem: str, what: str, files: dict[str, bytes]) -> str:
    return " · ".join(
        f'<a download="{html.escape(stem)}.{kind}" style="text-decoration:underline" '
        f'href="data:application/octet-stream;base64,{base64.b64encode(content).decode()}">'
        f"{what}.{kind}</a>"
        for kind, content in files.items()
    )
