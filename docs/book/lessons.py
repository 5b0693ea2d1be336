"""A lesson as a page of the book: the notebook itself, less what needs a running notebook."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from pictures import drawn_again
from rewording import for_the_book


def write_page(path: Path, source: Path) -> None:
    """Write a notebook's page, its pictures, and a copy of the notebook itself to download."""
    notebook, cells = nbformat.read(path, as_version=4), []
    shutil.copy(path, source / "downloads")
    pictures = drawn_again(notebook.cells, path.parent)
    for cell in folded(notebook.cells):
        if {"navigation", "number-check"} & set(cell.metadata.get("tags", [])):
            continue
        if cell.cell_type == "markdown":
            cell.source = for_the_book(cell.source)
        elif re.fullmatch(r'check\("[\w.]+", None\)', cell.source):
            continue
        elif "Not answered yet" in str(cell.outputs):
            cell.outputs = []
        cells.append(cell)
        if cell.id in pictures:
            cell.outputs = [output for output in cell.outputs if output.output_type == "stream"]
            if "widgets." in cell.source:  # it would stand between a question and its controls
                cell.metadata.tags = ["hide-input"]
            script = f"{path.stem}-{len(cells)}.js"
            (source / "static" / script).write_text(f"showFrames({pictures[cell.id]});", "utf-8")
            tag = f'<div class="picture"><script src="../_static/{script}"></script></div>'
            cells.append(nbformat.v4.new_markdown_cell(tag))
    link = f"{{download}}`Download this notebook <../downloads/{path.name}>`"
    cells[0].source = cells[0].source.replace("\n", f"\n\n{link}\n", 1)
    notebook.cells = cells
    nbformat.write(notebook, source / "notebooks" / path.name)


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
