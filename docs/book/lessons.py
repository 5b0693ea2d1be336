"""A lesson as a page of the book: the notebook itself, less what needs a running notebook."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from pictures import drawn_again, is_narrowed

from lotsizing.widgets.frames import unbroken

LEFT_OUT = {"navigation", "number-check", "notebook-only"}  # tags of cells
NOTEBOOK_ONLY = r' ?<span class="notebook">.*?</span>|<div class="lotsizing-start">.*?</div>'
BOOK_ONLY = r" ?<!-- book: (.*?) -->"
EXPLORER = "*In the notebook, an explorer stands here, in which you can change all the data.*"
RUN = (
    '<p class="run"><a href="{}#run">▶ Run</a> Change the data and check your answers, '
    "in your browser. Nothing to install.</p>"
)
TO_CELL = '<a class="live" href="{}#cell-{}">▶ Open it</a>'
ANSWER = '<p><a class="live" href="{0}#exercise-{1}">▶ Answer {1} in your browser</a></p>'
EMPTY_ANSWER = r'from lotsizing.exercises import check\s+check\("[\w.]+", None\)( *#.*)?'
EMPTY_ANSWER += r"|mine\.check\(None\).*"


def write_page(path: Path, source: Path, is_live: bool) -> None:
    """Write a notebook's page and its pictures, with links into the live site if there is one."""
    notebook, cells = nbformat.read(path, as_version=4), []
    has_code = any(cell.cell_type == "code" for cell in notebook.cells)
    live = f"../live/lab/index.html?path={path.name}" if is_live and has_code else ""
    kept = list(kept_cells(notebook.cells, live))
    pictures = drawn_again(kept, path.parent)
    for cell in folded(kept):
        if cell.cell_type == "markdown":
            cell.source = for_the_book(cell.source)
            cell.source = with_exercise_links(cell.source, live) if live else cell.source
        elif re.fullmatch(EMPTY_ANSWER, cell.source):
            continue
        elif "Not answered yet" in str(cell.outputs):
            cell.outputs = []
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            cell.metadata.tags = ["hide-input"]
        if not is_narrowed(cell):  # its code would stand between a question and its picture
            cells.append(cell)
        if cell.id in pictures:
            cell.outputs = [output for output in cell.outputs if output.output_type == "stream"]
            script = f"{path.stem}-{list(pictures).index(cell.id) + 1}.js"
            (source / "static" / script).write_text(pictures[cell.id], "utf-8")
            tag = f'<div class="picture"><script src="../_static/{script}"></script></div>'
            cells.append(nbformat.v4.new_markdown_cell(tag))
    if live:
        cells[0].source = cells[0].source.replace("\n", f"\n\n{RUN.format(live)}\n\n", 1)
    notebook.cells = cells
    nbformat.write(notebook, source / "notebooks" / path.name)


def kept_cells(cells: list[Any], live: str) -> Iterator[Any]:
    """Those that the book has. A line stands in for an explorer, which needs a kernel."""
    for cell in cells:
        tags = set(cell.metadata.get("tags", []))
        if not tags & LEFT_OUT:
            yield cell
        elif "notebook-only" in tags and "lotsizing-still" in str(cell.get("outputs")):
            link = " " + TO_CELL.format(live, cell.id) if live else ""
            yield nbformat.v4.new_markdown_cell(EXPLORER + link)


def with_exercise_links(text: str, live: str) -> str:
    """Below an exercise, a link to where it can be answered."""
    if exercise := re.search(r"^\*\*Exercise ([\w.]+)\*\*", text, flags=re.MULTILINE):
        return f"{text}\n\n{ANSWER.format(live, exercise[1])}"
    return text


def for_the_book(text: str) -> str:
    """Drop the words that are marked for the notebook, and bring out those for the book."""
    text = re.sub(NOTEBOOK_ONLY, "", text, flags=re.DOTALL)
    text = re.sub(r"\]\(#.*?\)", lambda link: link[0].lower(), text)  # as Sphinx names a heading
    text = re.sub(r"^\|.*", lambda row: unbroken(row[0]), text, flags=re.MULTILINE)
    return re.sub(BOOK_ONLY, r" \1", text, flags=re.DOTALL)


def folded(cells: list[Any]) -> Iterator[Any]:
    """The cells, with each collapsed heading and what is under it made into a <details>."""
    is_open = False
    for cell in cells:
        if is_open and cell.cell_type == "markdown" and cell.source.startswith("#"):
            yield nbformat.v4.new_markdown_cell("</details>")
            is_open = False
        if cell.metadata.get("jp-MarkdownHeadingCollapsed"):
            cell.source, is_open = f"<details><summary>{cell.source.lstrip('# ')}</summary>", True
        yield cell
