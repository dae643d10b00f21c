"""Several methods' estimates, from one occasion to the next."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from ...display import shapes
from ...display.chart import Chart, Frame
from ...display.markup import Markup, tag
from ...display.shapes import Colour
from ...working import Estimate
from ..stage.layout import beside, block, inked
from ..stage.touch import clickable, roving, target

_MARKERS: dict[Literal["dot", "ring", "cross", "diamond"], str] = {
    "dot": "●",
    "ring": "○",
    "cross": "✕",
    "diamond": "◆",
}


def course(
    series: Mapping[str, Estimate],
    frame: Frame,
    colour: Colour,
    *,
    occasion: int,
    chosen: str | None,
    covered: bool,
) -> Markup:
    """Chart the first few methods and the `chosen` one. A click picks the `occasion`."""
    names = list(series)[: len(_MARKERS)]
    if chosen is not None and chosen in series and chosen not in names:
        names[-1] = chosen
    chart, key = Chart(frame).bars(occasion, *frame.y, 1, "grey", 0.2), []
    for name, marker in zip(names, _MARKERS, strict=False):
        ink = colour if chosen == name or chosen not in names else "soft"
        key.append(tag("p", inked(ink, _MARKERS[marker]), " ", name))
        if not covered:
            x, y = np.array(series[name].occasions, dtype=float), series[name].value
            chart.line(x, y, ink, width=2.5 if name == chosen else 1)
            chart.points(x, y, ink, shape=marker, size=5.5 if marker == "diamond" else 4)
    if covered:
        chart.over(
            shapes.text(
                *frame.at(sum(frame.x) / 2, frame.y[1] / 2), "?", size="big", anchor="middle"
            )
        )
    width, height = float(frame.across(2) - frame.across(1)), frame.bottom - frame.top
    columns = (
        clickable(
            f"Occasion {i}",
            {"occasion": i},
            target(float(frame.across(i - 0.5)), frame.top, width, height),
            first=i == occasion,
        )
        for i in range(1, int(frame.x[1]) + 1)
    )
    return beside(chart.over(roving(columns)).svg(touchable=True), block(key, share=250))
