"""Estimates and their intervals, one to a line of a list, on a scale that they share.

Places are percentages of the width, so a line stretches with the page while its dot stays round.
"""

import math
from dataclasses import dataclass

from .chart import round_values
from .markup import Child, Markup, classes, tag
from .shapes import Colour


@dataclass(frozen=True)
class Scale:
    """A scale from 0 to `top`, with a dashed line at the `truth` if that is known."""

    top: float
    truth: float | None = None

    def _at(self, value: float) -> str:
        return f"{100 * min(max(value / self.top, 0), 1):.1f}%"

    def _upright(self, value: float, colour: Colour, *, dashed: bool = False) -> Markup:
        x, look = self._at(value), classes(colour, "stroke", dashed=dashed)
        return tag("line", x1=x, x2=x, y1=0, y2="100%", cls=look)

    def _label(self, value: float, y: int, words: str, look: str | None) -> Markup:
        return tag("text", words, x=self._at(value), y=y, text_anchor="middle", cls=look)

    def axis(self, truth_label: str = "") -> Markup:
        """Write the scale's numbers."""
        ticks = round_values(0, self.top, 4)
        marks = [self._label(x, 28 if self.truth else 14, _tick(x), "mr-soft") for x in ticks]
        if self.truth:
            marks.append(self._label(self.truth, 12, truth_label, "mr-bold"))
        return _strip(marks, height=32 if self.truth else 18)

    def interval(self, value: float, lower: float, upper: float, colour: Colour) -> Markup:
        """Draw one estimate. An arrow says that it, or its interval, runs off the scale."""
        marks = [self._upright(x, "rule") for x in round_values(0, self.top, 4)]
        if self.truth:
            marks.append(self._upright(self.truth, "ink", dashed=True))
        end = value
        if not math.isnan(lower):
            end = math.inf if math.isnan(upper) else upper
            ends = {"x1": self._at(lower), "x2": self._at(end), "y1": "50%", "y2": "50%"}
            marks.append(tag("line", cls=classes(colour, "stroke"), stroke_width=2.5, **ends))
        if end > self.top:
            head = tag("path", d="M0 -4l7 4l-7 4z", cls=classes(colour))
            marks.append(tag("svg", head, x="100%", y="50%", overflow="visible"))
        if value <= self.top:
            marks.append(tag("circle", cx=self._at(value), cy="50%", r=4.5, cls=classes(colour)))
        return _strip(marks, height=20)


def _tick(value: float) -> str:
    return f"{value / 1000:g}k" if value >= 10_000 else f"{round(value, 9):g}"


def _strip(marks: Child, height: int) -> Markup:
    return tag("svg", marks, cls="mr-strip", height=height, aria_hidden=True)
