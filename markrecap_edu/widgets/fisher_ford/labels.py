"""Labels that keep out of each other's way, wherever the things that they name are dragged."""

from collections.abc import Sequence

import numpy as np

from ...data import Array
from ...display import shapes
from ...display.chart import Frame
from ...display.markup import Markup
from ...display.shapes import Anchor, Colour, Point

_LETTER_WIDTH = 8.8
"""In pixels, on a narrow screen, where words are largest."""
_LINE_HEIGHT = 16

Place = tuple[float, float, Anchor]
"""A point, and which part of a label lies at it."""


class Labels:
    """The room left on a chart. Labels avoid the points along its `lines` if they can."""

    def __init__(self, frame: Frame, lines: Array) -> None:
        self._frame = frame
        self._lines = lines
        self._taken: list[tuple[float, float, float, float]] = []

    def keep_clear(self, middle: Point, width: float, height: float) -> None:
        """Let no label cover an area."""
        self._taken.append((*middle, width, height))

    def write(
        self, wordings: Sequence[str], places: Sequence[Place], colour: Colour, *, bold: bool = True
    ) -> Markup:
        """Write the first wording that crosses no line, or else the first that has room."""
        free = [
            (words, place, _middle(place, width), width)
            for words, width in ((x, _LETTER_WIDTH * len(x)) for x in wordings)
            for place in places
            if self._is_free(_middle(place, width), width)
        ]
        if not free:
            return shapes.text(0, 0, "")
        words, (x, y, anchor), middle, width = min(free, key=lambda x: self._crosses(*x[2:]))
        self.keep_clear(middle, width, _LINE_HEIGHT)
        return shapes.text(x, y + 5, words, colour, anchor=anchor, bold=bold, halo=True)

    def _is_free(self, middle: Point, width: float) -> bool:
        x, y = middle
        frame = self._frame
        if not (frame.left <= x - width / 2 and x + width / 2 <= frame.width):
            return False
        return frame.top <= y <= frame.bottom - _LINE_HEIGHT / 2 and all(
            2 * abs(x - a) >= width + w or 2 * abs(y - b) >= _LINE_HEIGHT + h
            for a, b, w, h in self._taken
        )

    def _crosses(self, middle: Point, width: float) -> bool:
        return bool((2 * np.abs(self._lines - middle) < (width, _LINE_HEIGHT)).all(axis=1).any())


def _middle(place: Place, width: float) -> Point:
    x, y, anchor = place
    return x + {"start": 0.5, "middle": 0, "end": -0.5}[anchor] * width, y
