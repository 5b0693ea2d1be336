"""Every explorer, as the code of the lesson's cell that shows it."""

import ast
import json
import re

from helpers.notebook_runs import LESSONS, read

CELLS = {
    name: cell.source
    for path in LESSONS
    for cell in read(path).cells
    if cell.cell_type == "code"
    for name in re.findall(r"widgets\.(\w+)\(", cell.source)
}


def make(name):
    """Run that cell, and no other, and return its explorer. The race is cut short."""
    *steps, last = ast.parse(CELLS[name].replace("range(2, 15)", "range(2, 5)")).body
    exec(compile(ast.Module(steps, []), name, "exec"), scope := {})
    return eval(compile(ast.Expression(last.value), name, "eval"), scope)


def shown(explorer):
    return json.loads(explorer.canvas.drawn)


def texts(explorer):
    return [element[2] for element in shown(explorer)["elements"] if element[0] == "text"]


def tips(explorer):
    return [each[1]["data-tip"] for each in shown(explorer)["elements"] if "data-tip" in each[1]]


def click(explorer, key):
    explorer.set(**explorer.canvas.scene.keyed()[key].click)
