"""An explorer whose controls are the numbers of a data table, at the top of its own picture."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import ipywidgets as w

from ..plots.scene import Scene
from ..plots.schedule_list import FOLLOW
from .data import Data, Values
from .explorer import Caption, Explorer
from .screen import row

HEIGHT = 440  # of the picture on a sheet: with its buttons and its verdict, it fits a laptop
ADVICE = "Drag a blue number, or click and type."
QUICK = 0.15  # seconds; after a slower answer, nothing is drawn in advance
COSTS = "Costs"


class Tabled(Explorer):
    """`draw` draws the table, from `data.block`. This makes its numbers work.

    `adjust(changes, values)` gives the changes that are to be made, in place of those asked for.
    """

    def __init__(
        self,
        draw: Callable[..., Caption],
        data: Data,
        advice: str,
        held: Mapping[str, Any],
        buttons: Sequence[str] = (),
        adjust: Callable[[Values, Values], Values] = lambda changes, _: changes,
        controls: Mapping[str, w.Widget] | None = None,
    ):
        def draw_with_grips(scene: Scene, **values: Any) -> Caption:
            caption, shows_costs = draw(scene, **values), data.shows_costs(values)
            return replace(
                caption,
                grips={**data.grips(values), **caption.grips},
                buttons={**caption.buttons, COSTS: {"costs": not shows_costs}},
                pressed=[*caption.pressed, COSTS] if shows_costs else caption.pressed,
            )

        self._data, self._adjust = data, adjust
        self._expected: Values = {}
        super().__init__(
            draw_with_grips,
            controls or {},
            [row(*controls.values())] if controls else [],
            f"{ADVICE} {advice}",
            held={**data.start, "costs": None, **held},
            buttons=[*buttons, COSTS],
            problem=lambda **values: data.problem(values),
        )
        self.add_class("lotsizing-tabled")
        self.canvas.on_pause = self._look_ahead

    def set(self, **values: Any) -> None:
        self._expected = self._following(values)
        self.canvas.wants_pause = bool(self._expected)
        started = time.monotonic()
        super().set(**self._made(values))
        if time.monotonic() - started > QUICK:
            self._expected = {}

    def _made(self, changes: Values) -> Values:
        """A change that is not about the lists has each of them follow its chosen row again."""
        lists = [name for name in self._held if name.startswith("scroll")]
        if not any(name in changes for name in lists):
            changes = {**changes, **dict.fromkeys(lists, FOLLOW)}
        return self._data.completed(self._adjust(changes, self.values))

    def _following(self, changes: Values) -> Values:
        """A number that takes one step will probably take another."""
        if len(changes) != 1 or not changes.keys() <= self._data.named.keys():
            return {}
        [(name, value)], data = changes.items(), self._data
        before = data.current(name, self._held)
        if not isinstance(value, int | float) or before is None:
            return {}
        is_one_step = math.isclose(abs(value - before), data.step(name))
        return {name: round(2 * value - before, 9)} if is_one_step else {}

    def _look_ahead(self) -> None:
        """The browser has shown the picture and has nothing to ask, so draw the next one now."""
        if self._expected:
            self.prepare({**self.values, **self._made(self._expected)})
            self._expected = {}

    def reset(self) -> None:
        """The costs stay unfolded, if the reader has asked for them."""
        self.set(**self._start | {"costs": self._held["costs"]})
