"""A chart of the catches by date, in which a wrong date or order shows at once."""

import numpy as np

from ...data import Array, CatchSummary, Data, DataError, Removals, require
from ...display import shapes
from ...display.chart import Chart, Frame, span
from ...display.markup import Markup
from ...display.page import by_width

_LAPTOP_WIDTH = 880
"""In pixels."""
_PHONE_WIDTH = 430
_HEIGHT = 150
_WIDEST_LABEL = 130
"""In pixels: the most room that is kept for one occasion's label."""


def catches_chart(data: Data) -> Markup:
    """Draw a bar for each occasion, where its time puts it; or nothing, for data that have no catches."""
    if isinstance(data, Removals):
        caught = data.catches
        marked = np.zeros(data.occasions)
    else:
        try:
            summary = require(data, CatchSummary, "the chart")
        except DataError:
            return Markup()
        caught = summary.caught
        marked = summary.recaptured
    return by_width(
        _chart(data, caught, marked, _LAPTOP_WIDTH), _chart(data, caught, marked, _PHONE_WIDTH)
    )


def _chart(data: Data, caught: Array, marked: Array, pixels: int) -> Markup:
    times = np.arange(data.occasions, dtype=float) if data.times is None else data.times
    length = float(np.ptp(times))
    width = float(np.clip(0.7 * np.diff(times).min(), length / 400, length / 12))
    margin = length * 60 / pixels
    across = times[0] - margin, times[-1] + margin
    ticks: list[tuple[float, str]] = []
    for time, label in zip(times.tolist(), data.labels, strict=True):
        if not ticks or (time - ticks[-1][0]) / length * pixels > min(
            _WIDEST_LABEL, 14 * len(label) + 14
        ):
            ticks.append((time, label.partition(" to ")[0][:12]))
    frame = Frame("Animals caught", "", across, span(caught), pixels, _HEIGHT, x_ticks=tuple(ticks))
    chart = Chart(frame, f"The catch on each of {data.occasions} occasions")
    chart.bars(times, marked, caught, width, "grey", 0.6).bars(times, 0, marked, width, "green")
    key = (
        (shapes.words("■ marked already", "green"), shapes.words("  ■ new", "soft"))
        if marked.any()
        else ""
    )
    return chart.over(shapes.text(frame.right, 15, key, anchor="end")).svg()
