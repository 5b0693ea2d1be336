"""An explorer whose controls are the numbers of a data table, at the top of its own picture."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..plots.scene import Scene
from ..plots.schedule_list import FOLLOW
from .data import Data, Values
from .explorer import Caption, Explorer

HEIGHT = 440  # of the picture on a sheet: with its buttons and its verdict, it fits a laptop
ADVICE = "Drag a blue number, or click and type."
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
        super().__init__(
            draw_with_grips,
            {},
            [],
            f"{ADVICE} {advice}",
            held={**data.start, **held, "costs": None},
            buttons=[*buttons, COSTS],
            problem=lambda **values: data.problem(values),
        )
        self.add_class("lotsizing-tabled")

    def set(self, **values: Any) -> None:
        """A change that is not about the lists has each of them follow its chosen row again."""
        lists = [name for name in self._held if name.startswith("scroll")]
        if not any(name in values for name in lists):
            values |= dict.fromkeys(lists, FOLLOW)
        super().set(**self._data.completed(self._adjust(values, self._held)))

    def reset(self) -> None:
        """The costs stay unfolded, if the reader has asked for them."""
        self.set(**self._start | {"costs": self._held["costs"]})
