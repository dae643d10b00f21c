"""Several methods' estimates, from one occasion to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from ...display import page, shapes
from ...display.chart import Chart, Frame
from ...display.markup import Markup, tag
from ...display.page import by_width
from ...display.shapes import Colour
from ...working import Estimate
from ..stage.controls import button
from ..stage.layout import beside, block, inked
from ..stage.touch import clickable, roving, target

_PHONE_WIDTH = 430
_KEY_WIDTH = 250
_MOST_BUTTONS = 40
"""With more occasions, a column is too thin to click and the buttons would fill a phone's screen."""
_MOST_FULL_SIZE = 100
_CROWDED_SCALE = 0.4
"""The markers of a longer series are shrunk by this factor, or they would hide the other lines."""


class LineStyle(NamedTuple):
    """How one method is drawn. The `symbol` stands for its `marker` in the key."""

    colour: Colour
    marker: Literal["dot", "ring", "cross", "diamond"]
    symbol: str
    dashed: bool


_STYLES = (
    LineStyle("purple", "dot", "●", dashed=False),
    LineStyle("orange", "ring", "○", dashed=True),
    LineStyle("green", "cross", "✕", dashed=False),
    LineStyle("blue", "diamond", "◆", dashed=True),
)


def styles_for(methods: Sequence[str], chosen: str | None) -> dict[str, LineStyle]:
    """Give a style to each method that is charted: the first few, and the `chosen` one."""
    names = list(methods[: len(_STYLES)])
    if chosen is not None and chosen in methods and chosen not in names:
        names[-1] = chosen
    return dict(zip(names, _STYLES, strict=False))


def time_series(
    series: Mapping[str, Estimate],
    frame: Frame,
    *,
    occasion: int,
    chosen: str | None,
    covered: bool,
) -> Markup:
    """Chart the first few methods and the `chosen` one. A click picks the `occasion`."""
    styles = styles_for(list(series), chosen)

    def chart_in(frame: Frame) -> Chart:
        chart = Chart(frame).bars(occasion, *frame.y, 1, "grey", 0.2)
        if covered:
            middle = frame.at(sum(frame.x) / 2, frame.y[1] / 2)
            return chart.over(shapes.text(*middle, "?", size="big", anchor="middle"))
        for name, style in styles.items():
            x, y = np.array(series[name].occasions, dtype=float), series[name].value
            size = 5.5 if style.marker == "diamond" else 4
            if len(x) > _MOST_FULL_SIZE:
                size *= _CROWDED_SCALE
            chart.line(x, y, style.colour, dashed=style.dashed, width=3 if name == chosen else 1.3)
            chart.points(x, y, style.colour, shape=style.marker, size=size)
        return chart

    occasions = range(1, int(frame.x[1]) + 1)
    key = _key(styles, more=len(series) > len(styles))
    if len(occasions) > _MOST_BUTTONS:
        frame = replace(frame, x_label="Occasion")
        wide = chart_in(frame).svg()
        narrow = chart_in(replace(frame, width=_PHONE_WIDTH))
        return by_width(beside(wide, block(key, share=_KEY_WIDTH)), (narrow.svg(), key))
    wide = chart_in(frame).over(_columns(frame, occasions, occasion)).svg(touchable=True)
    narrow = chart_in(replace(frame, width=_PHONE_WIDTH, x_label="Occasion: choose one below"))
    return by_width(
        beside(wide, block(key, share=_KEY_WIDTH)), (narrow.svg(), _chips(occasions, occasion), key)
    )


def _key(styles: Mapping[str, LineStyle], *, more: bool) -> Markup:
    entries = (tag("p", inked(x.colour, x.symbol), " ", name) for name, x in styles.items())
    hint = page.caption("To draw another method, click it in the list.") if more else None
    return block(entries, hint)


def _columns(frame: Frame, occasions: range, chosen: int) -> Markup:
    """Make each occasion's part of the chart a button."""
    width = float(frame.across(2) - frame.across(1))
    height = frame.bottom - frame.top
    return roving(
        clickable(
            f"Occasion {i}",
            {"occasion": i},
            target(float(frame.across(i - 0.5)), frame.top, width, height),
            first=i == chosen,
        )
        for i in occasions
    )


def _chips(occasions: range, chosen: int) -> Markup:
    """Offer the occasions as buttons, where the chart's columns are too thin for a finger."""
    chips = (
        button(
            i,
            {"occasion": i},
            cls="mr-chip",
            aria_label=f"Occasion {i}",
            aria_pressed=i == chosen,
            tabindex=0 if i == chosen else -1,
        )
        for i in occasions
    )
    return tag("div", chips, cls="mr-chips", role="group", aria_label="Occasions", data_rove=True)
