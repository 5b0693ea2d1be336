"""Each explorer against the same view drawn afresh through ipywidgets.interact."""

import io
import statistics
import time
from contextlib import redirect_stderr, redirect_stdout

import ipywidgets
from explorers import EXPLORERS
from IPython.core.pylabtools import print_figure

from benchmarks.timing import Ratio
from lotsizing.plots.picture import Picture


def drag(control, values):
    """The median seconds from a change of the control until its handlers have finished."""
    times = []
    for value in values:
        start = time.perf_counter()
        control.value = value
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def afresh(explorer, name, values):
    """A new Figure for each value, turned into a PNG as matplotlib's inline backend does it."""
    pictures = []

    def view(value):
        picture = Picture()
        explorer.draw(picture, **explorer.values | {name: value})
        pictures.append(print_figure(picture, "png", bbox_inches="tight"))

    slider = ipywidgets.FloatSlider(-1, min=-1, max=1000)
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it clears its output
        ipywidgets.interact(view, value=slider)
        pictures.clear()
        seconds = drag(slider, values)
    assert len(pictures) == len(values)
    return seconds


def explorers():
    for title, (make, name, values) in EXPLORERS.items():
        explorer = make()
        ours = drag(explorer.controls[name], values)  # first, so the baseline gets the warm caches
        yield Ratio(title, afresh(explorer, name, values), ours, target=5)
