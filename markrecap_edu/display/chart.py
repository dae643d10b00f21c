"""Charts: a pair of axes, and marks placed on them by value."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ..data import Array
from . import shapes
from .markup import Child, Markup, join, tag
from .shapes import Anchor, Colour

Ticks = tuple[tuple[float, str], ...]
"""Values on an axis, each with its label."""


@dataclass(frozen=True)
class Frame:
    """The fixed part of a chart: title, axes and size in pixels.

    The title also names the upright axis. Ticks are round numbers unless they are given; with
    ``y_ticks=()`` there is no upright axis.
    """

    title: str
    x_label: str
    x: tuple[float, float]
    y: tuple[float, float]
    width: int = 430
    height: int = 260
    whole_x: bool = False
    percent_y: bool = False
    x_ticks: Ticks | None = None
    y_ticks: Ticks | None = None

    @property
    def left(self) -> int:
        """Where the axes' area begins."""
        return 18 if self.y_ticks == () else 52

    @property
    def right(self) -> int:
        """Where it ends."""
        return self.width - 20

    @property
    def top(self) -> int:
        """Its upper edge, under the title."""
        return 30

    @property
    def bottom(self) -> int:
        """Its lower edge."""
        return self.height - 42

    def across(self, x: ArrayLike) -> Array:
        """Give the pixels at which values lie along the bottom."""
        share = (np.asarray(x, float) - self.x[0]) / (self.x[1] - self.x[0])
        return self.left + np.clip(share, -50, 50) * (self.right - self.left)

    def up(self, y: ArrayLike) -> Array:
        """Give the pixels at which values lie up the side."""
        share = (np.asarray(y, float) - self.y[0]) / (self.y[1] - self.y[0])
        return self.bottom - np.clip(share, -50, 50) * (self.bottom - self.top)

    def at(self, x: float, y: float) -> shapes.Point:
        """Give the pixel of one point."""
        return float(self.across(x)), float(self.up(y))


def span(*values: ArrayLike, least: float = 1.0) -> tuple[float, float]:
    """Give an axis range from 0 to a round number that holds all the values."""
    numbers = np.concatenate([np.ravel(v) for v in values]).astype(float)
    top = 1.04 * max(least, numbers[np.isfinite(numbers)].max(initial=0))
    unit = 10 ** math.floor(math.log10(top))
    return 0.0, unit * next(x for x in (1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8, 10) if x * unit >= top)


def round_values(low: float, high: float, most: int, *, whole: bool = False) -> list[float]:
    """Give up to about `most` values in a range, at multiples of 1, 2 or 5 times a power of ten."""
    rough = (high - low) / most
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(x * unit for x in (1, 2, 5, 10) if x * unit >= rough * (1 - 1e-9))
    step = max(step, 1) if whole else step
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [i * step for i in range(first, last + 1)]


def _labelled(values: list[float], times: float = 1, unit: str = "") -> Ticks:
    largest = max(map(abs, values), default=0)
    for least, size, suffix in ((1e9, 1e9, "bn"), (1e6, 1e6, "M"), (1e4, 1e3, "k")):
        if largest >= least:
            times, unit = 1 / size, suffix
            break
    labels = (f"{round(x * times, 9) + 0:g}{unit if x or unit == '%' else ''}" for x in values)
    return tuple((x, label.replace("-", "−")) for x, label in zip(values, labels, strict=True))


@lru_cache(maxsize=32)
def _axes(frame: Frame) -> Markup:
    along, upright = frame.x_ticks, frame.y_ticks
    if along is None:
        most = frame.width // (28 if frame.whole_x and frame.x[1] < 100 else 62)
        along = _labelled(round_values(*frame.x, most, whole=frame.whole_x))
    if upright is None:
        values = round_values(*frame.y, max(3, frame.height // 48))
        upright = _labelled(values, 100, "%") if frame.percent_y else _labelled(values)
    left, bottom = frame.left, frame.bottom
    path = f"M{left} {bottom}H{frame.right}" + (f"M{left} {bottom}V{frame.top}" if upright else "")
    labels = []
    for value, label in along:
        x = float(frame.across(value))
        path += f"M{x:.1f} {bottom}v4"
        labels.append(shapes.text(x, bottom + 18, label, "soft", anchor="middle", size="small"))
    for value, label in upright:
        y = float(frame.up(value))
        path += f"M{left} {y:.1f}h-4"
        labels.append(shapes.text(left - 7, y + 4, label, "soft", anchor="end", size="small"))
    return shapes.group(
        shapes.text(2, 15, frame.title, bold=True),
        shapes.stroke(path, "grey", 1),
        labels,
        shapes.text((left + frame.right) / 2, bottom + 36, frame.x_label, "soft", anchor="middle"),
    )


class Chart:
    """A frame and the marks on it. Marks outside the axes are clipped, and NaN is skipped.

    The `description` is what a screen reader says of it.
    """

    def __init__(self, frame: Frame, description: str = "") -> None:
        self.frame, self.description = frame, description or frame.title
        self._marks: list[Markup] = []
        self._over: list[Markup] = []

    def _pixels(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        across, up = np.broadcast_arrays(self.frame.across(x), self.frame.up(y))
        return np.atleast_1d(across), np.atleast_1d(up)

    def add(self, *marks: Child) -> Self:
        """Add shapes that are placed in pixels, and are clipped like the rest."""
        self._marks.append(join(marks))
        return self

    def over(self, *marks: Child) -> Self:
        """Add shapes that are placed in pixels, above the rest and never clipped."""
        self._over.append(join(marks))
        return self

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = "blue",
        *,
        dashed: bool = False,
        width: float = 2,
    ) -> Self:
        """Join points."""
        path = shapes.through(_rows(*self._pixels(x, y)))
        return self.add(shapes.stroke(path, colour, width, dashed=dashed))

    def level(self, y: float, colour: Colour = "ink", *, dashed: bool = True) -> Self:
        """Draw a line across the chart."""
        return self.line(self.frame.x, y, colour, dashed=dashed, width=1.5)

    def upright(self, x: float, colour: Colour = "ink", *, dashed: bool = True) -> Self:
        """Draw a line up the chart."""
        return self.line(x, self.frame.y, colour, dashed=dashed, width=1.5)

    def segments(
        self,
        x0: ArrayLike,
        y0: ArrayLike,
        x1: ArrayLike,
        y1: ArrayLike,
        colour: Colour = "blue",
        width: float = 1.5,
    ) -> Self:
        """Draw separate strokes, such as intervals."""
        ends = _rows(*np.broadcast_arrays(*self._pixels(x0, y0), *self._pixels(x1, y1)))
        path = "".join(f"M{a:.1f} {b:.1f}L{c:.1f} {d:.1f}" for a, b, c, d in ends)
        return self.add(shapes.stroke(path, colour, width))

    def bars(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        breadth: float,
        colour: Colour = "blue",
        shade: float = 1.0,
    ) -> Self:
        """Draw upright bars, each `breadth` wide in the units of the bottom axis."""
        middle = np.asarray(x, float)
        corners = self._pixels(middle - breadth / 2, low) + self._pixels(middle + breadth / 2, high)
        path = "".join(
            f"M{a:.1f} {b:.1f}H{c:.1f}V{d:.1f}H{a:.1f}z"
            for a, b, c, d in _rows(*np.broadcast_arrays(*corners))
        )
        return self.add(shapes.fill(path, colour, shade))

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        colour: Colour = "blue",
        shade: float = 0.2,
    ) -> Self:
        """Shade between two curves."""
        rows = list(_rows(*np.broadcast_arrays(*self._pixels(x, low), self._pixels(x, high)[1])))
        outline = [(a, b) for a, b, _ in rows] + [(a, c) for a, _, c in reversed(rows)]
        return self.add(shapes.fill(shapes.through(outline), colour, shade))

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = "blue",
        *,
        shape: Literal["dot", "ring", "diamond", "cross"] = "dot",
        size: float = 3.5,
    ) -> Self:
        """Mark points."""
        places, r, d = _rows(*self._pixels(x, y)), size, 2 * size
        if shape == "dot":
            return self.add(shapes.dots(places, r, colour))
        outline = {
            "ring": f"m{-r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 {-d} 0",
            "diamond": f"m{-r} 0l{r} {-r}l{r} {r}l{-r} {r}z",
            "cross": f"m{-r} {-r}l{d} {d}m0 {-d}l{-d} {d}",
        }[shape]
        path = "".join(f"M{a:.1f} {b:.1f}{outline}" for a, b in places)
        solid = shape == "diamond"
        return self.add(shapes.fill(path, colour) if solid else shapes.stroke(path, colour, 1.8))

    def label(
        self,
        x: float,
        y: float,
        words: Child,
        colour: Colour = "ink",
        *,
        side: Literal["right", "left", "middle"] = "right",
        rise: float = 5,
        bold: bool = False,
    ) -> Self:
        """Write beside a point."""
        anchors: dict[str, tuple[Anchor, int]] = {
            "right": ("start", 6),
            "left": ("end", -6),
            "middle": ("middle", 0),
        }
        anchor, shift = anchors[side]
        return self.over(
            shapes.text(a + shift, b - rise, words, colour, anchor=anchor, bold=bold, halo=True)
            for a, b in _rows(*self._pixels(x, y))
        )

    def svg(self, *, touchable: bool = False) -> Markup:
        """Draw it. A chart with controls on it is `touchable`."""
        frame = self.frame
        x, y = frame.left - 6, frame.top - 8
        width, height = frame.right + 8 - x, frame.bottom + 6 - y
        window = f"{x} {y} {width} {height}"
        clipped = tag("svg", self._marks, x=x, y=y, width=width, height=height, viewBox=window)
        marks = _axes(frame), clipped, self._over
        return shapes.picture(
            frame.width, frame.height, self.description, marks, touchable=touchable
        )


def _rows(*columns: Array) -> Iterator[list[float]]:
    table = np.column_stack(columns)
    return iter(table[~np.isnan(table).any(axis=1)].tolist())
