"""The one picture beside an answer: estimates on a shared scale, or a size through time."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..data import Array
from ..working import Estimate, show
from ..working.parameters import parameter_type
from . import page, shapes
from .chart import Chart, Frame, span
from .markup import Child, Markup, classes, join, tag

ARROW_KEY = "An arrow means that the confidence interval continues beyond the edge of the chart."
_WIDE, _NARROW, _ROW = 720, 420, 40
_MOST_LABEL, _LONGEST_NAME, _LETTER_WIDTH = 12, 36, 9


def _top(values: Array, uppers: Array) -> float:
    """End the scale where one very wide interval does not flatten the rest."""
    reach = np.fmin(uppers, 2.5 * np.nanmax(values))[np.isfinite(values)]
    return span(values, reach)[1]


def runs_past(top: float, lower: ArrayLike, upper: ArrayLike) -> Array:
    """Tell which intervals continue past the end of a scale. One with no upper limit does."""
    return np.isfinite(lower) & ~(np.asarray(upper) <= top)


def add_arrows_up(chart: Chart, x: ArrayLike, colour: shapes.Colour) -> Chart:
    """Put an arrowhead on the upright intervals at `x`, where the chart's top edge cuts them."""
    tip = chart.frame.top - 11
    heads = "".join(f"M{a:.1f} {tip}l5 10h-10z" for a in chart.frame.across(x))
    return chart.over(shapes.fill(heads, colour)) if heads else chart


def _add_arrow_right(chart: Chart, y: float, colour: shapes.Colour) -> None:
    tip = chart.frame.right + 16
    chart.over(shapes.fill(f"M{tip} {float(chart.frame.up(y)):.1f}l-12 6v-12z", colour))


def _for_both_widths(draw: Callable[[int], Markup], key: Child) -> Markup:
    """Draw a picture for a laptop and again for a phone, above one key. The styles show one of them."""
    return page.by_width(draw(_WIDE), draw(_NARROW)) + page.caption(key)


def _symbol(symbol: str, colour: shapes.Colour, meaning: str) -> Markup:
    return join(tag("span", symbol, cls=classes(colour)), f"\u00a0{meaning}. ")


def side_by_side(
    rows: Sequence[tuple[str, Estimate]], seen: float = 0, *, lead: bool = True
) -> Markup:
    """Draw named estimates with their intervals. The first may `lead`; `seen` animals are a floor."""
    rows = [(name, e) for name, e in rows if np.isfinite(e.value[0])]
    if not rows:
        return Markup()
    key = [_symbol("●", "purple", "An estimate, with a line for its 95% confidence interval")]
    if seen:
        key.append(_symbol("■", "grey", f"The number known to be there, which is {show(seen)}"))
    value, lower, upper = (
        np.array([getattr(e, x)[0] for _, e in rows]) for x in ("value", "lower", "upper")
    )
    top = 1.0 if parameter_type(rows[0][1].parameter).is_probability else _top(value, upper)
    if runs_past(top, lower, upper).any():
        key.append(join(ARROW_KEY))
    return _for_both_widths(partial(_rows_chart, rows, seen, lead, top), key)


def _rows_chart(
    rows: Sequence[tuple[str, Estimate]], seen: float, lead: bool, top: float, width: int
) -> Markup:
    first = rows[0][1]
    height = 78 + _ROW * len(rows)
    frame = Frame(
        first.words.capitalize(), "", (0, top), (len(rows) - 0.6, -0.7), width, height, y_ticks=()
    )
    chart = Chart(frame)
    if seen:
        chart.bars(seen / 2, *frame.y, seen, "grey", 0.2)
    last_label_start = 0.55 * top if width == _WIDE else 0
    for i, (name, e) in enumerate(rows):
        colour: shapes.Colour = "purple" if i == 0 or not lead else "soft"
        chart.segments(e.lower, i, np.nan_to_num(e.upper, nan=2 * top), i, colour, 3)
        if runs_past(top, e.lower, e.upper)[0]:
            _add_arrow_right(chart, i, colour)
        chart.points(e.value, i, colour, size=5.5)
        x = float(np.clip(np.fmin(e.lower[0], e.value[0]), 0, last_label_start)) - top / 120
        short = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
        chart.label(x, i, f"{short}: {e.rounded(0).value}", colour, rise=10, bold=lead and i == 0)
    return chart.svg()


def through_time(
    sizes: Estimate, caught: Array, labels: Sequence[str], mean: Estimate | None, each: str
) -> Markup:
    """Draw each occasion's size over its catch, and behind them the interval of their `mean`."""
    x = np.arange(1.0, len(labels) + 1)
    known = np.isfinite(sizes.value).any()
    top = max(_top(sizes.value, sizes.upper) if known else 0, span(caught)[1])
    names = [label.partition(" to ")[0][:_MOST_LABEL] for label in labels]
    across = 0.4, x[-1] + 0.6
    mean = mean if mean is not None and np.isfinite(mean.value[0]) else None
    cut = runs_past(top, sizes.lower, sizes.upper)

    def draw(width: int) -> Markup:
        room = (width - 20) // _LETTER_WIDTH
        every = -(-len(names) * (max(map(len, names)) + 1) // room)
        ticks = tuple(zip(x.tolist(), names, strict=True))[::every]
        chart = Chart(Frame("Animals", each, across, (0, top), width, 230, x_ticks=ticks))
        if mean is not None:
            upper = np.nan_to_num(mean.upper[0], nan=top)
            chart.band(across, mean.lower[0], upper, "purple", 0.12).level(mean.value[0], "purple")
        chart.bars(x, 0, caught, 0.55, "grey", 0.6)
        chart.segments(x, sizes.lower, x, np.nan_to_num(sizes.upper, nan=2 * top), "purple")
        add_arrows_up(chart, x[cut], "purple")
        return chart.points(x, sizes.value, "purple", size=4 if len(x) < 50 else 2).svg()

    key = [_symbol("■", "grey", "The number caught")]
    if known:
        key.append(_symbol("●", "purple", "The estimated size, with its 95% confidence interval"))
    if mean is not None:
        key.append(
            _symbol("- -", "purple", "The average size, with its confidence interval shaded")
        )
        if runs_past(top, mean.lower, mean.upper)[0]:
            key.append(join("The shaded interval continues above the top of the chart. "))
    if cut.any():
        key.append(join(ARROW_KEY))
    return _for_both_widths(draw, key)
