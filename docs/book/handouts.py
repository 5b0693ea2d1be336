"""Write two handouts for each lecture: one with its questions, and one with its answers too.

They are made from the saved decks. A browser's Print turns them into PDFs.
"""

import argparse
import html
import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import nbformat
from formulas import mathml
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from lotsizing.plots import svg
from lotsizing.widgets.frames import unpacked
from lotsizing.widgets.story import MIME

Step = dict[str, Any]
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
MARKDOWN = MarkdownIt("commonmark").enable("table")
MARKDOWN.use(dollarmath_plugin, renderer=lambda tex, how: mathml(tex, how["display_mode"]))


def slides(deck: Path, with_answers: bool) -> Iterator[str]:
    """Each slide, as HTML. The lecturer's notes stay out."""
    parts: list[str] = []
    for cell in nbformat.read(deck, as_version=4).cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind == "slide":
            if parts:
                yield "".join(parts)
            parts = [MARKDOWN.render(cell.source)]
        elif kind == "fragment" and with_answers:
            parts.append(f'<div class="answer">{MARKDOWN.render(cell.source)}</div>')
        elif kind not in ("skip", "notes"):
            parts += [shown(out.get("data", {}), with_answers) for out in cell.get("outputs", [])]
    yield "".join(parts)


def shown(data: dict[str, Any], with_answers: bool) -> str:
    """A story on paper: its questions with their pictures, or else all its words."""
    if "image/png" in data:
        return f'<img src="data:image/png;base64,{data["image/png"]}">'
    if MIME not in data:
        return ""
    story = json.loads(data[MIME])
    first, *rest = steps = story["steps"]
    if not with_answers:
        asked = [step for step in rest if step["tone"] != "answer" and "?" in step["lines"][-1]]
        return "".join(figure(story, [step], [step]) for step in (first, *asked))
    if story["worked"]:
        return figure(story, [steps[-1]] if grows(first, steps[-1]) else [first, steps[-1]], steps)
    groups = [[first]]  # a new one starts where a question gets, or loses, a picture of its own
    for before, step in pairwise(steps):
        is_question = "?" in step["lines"][-1] and before["tone"] == "answer"
        if is_question or (before is first and not grows(first, steps[-1])):
            groups.append([])
        groups[-1].append(step)
    return "".join(figure(story, group[-1:], group) for group in groups)


def grows(earlier: Step, later: Step) -> bool:
    """Whether the later picture has nearly all that the earlier one has."""
    old, new = (set(step["pictures"][0]["parts"]) for step in (earlier, later))
    return len(old & new) >= 0.85 * len(old)


def figure(story: dict[str, Any], drawn: list[Step], said: list[Step]) -> str:
    """The pictures of some steps, beside the words of some."""
    pictures = "".join(svg.document(unpacked(step["pictures"][0], story["pool"])) for step in drawn)
    words = []
    for step in said:
        text = MARKDOWN.renderInline(html.escape("\n".join(step["lines"])))
        words.append(f'<p class="{step["tone"]}">{text}</p>')
    kind = "story worked" if story["worked"] else "story"
    return f'<div class="{kind}">{pictures}<div>{"".join(words)}</div></div>'


def page(deck: Path, with_answers: bool) -> str:
    title, *rest = slides(deck, with_answers)
    if not with_answers:
        rest.pop()  # the summary answers them
    style = (HERE / "handouts.css").read_text("utf-8")
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{html.escape(deck.stem)}'
        f"</title><style>{style}</style><header>{title}</header>"
        + "".join(f"<section>{slide}</section>\n" for slide in rest)
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="start.py handouts", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "handouts")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for deck in sorted(ROOT.glob("notebooks/lectures/*.ipynb")):
        (folder / f"{deck.stem}.html").write_text(page(deck, True), "utf-8")
        (folder / f"{deck.stem}-questions.html").write_text(page(deck, False), "utf-8")
    print(f"The handouts are in {folder}. Open one in a browser, and print it or save it as PDF.")


if __name__ == "__main__":
    main()
