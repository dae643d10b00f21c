"""The shares marked, side by side; and the pile of estimates."""

from collections import Counter

import numpy as np

from ...data import Array
from ...display import shapes
from ...display.animals import FISH, Look, crowd
from ...display.chart import Chart, Frame
from ...display.markup import Markup
from ...display.shapes import Colour

_WIDTH = 450
"""In pixels."""
_BAR_LEFT = 212
_BAR_LENGTH = 160
_PILE = Frame(
    "Each dot is one study's estimate",
    "Estimated number of fish",
    (0, 400),
    (0, 1),
    _WIDTH,
    320,
    y_ticks=(),
)


def shares(*bars: tuple[str, int, int, Colour]) -> Markup:
    """Draw one bar for each place, with its marked fish and all its fish."""
    marks = []
    for i, (place, marked, everyone, colour) in enumerate(bars):
        y = 4 + 24 * i
        share = marked / everyone
        marks += [
            shapes.text(2, y + 13, (f"{place}: ", shapes.words(marked, colour), f" of {everyone}")),
            shapes.box(_BAR_LEFT, y, _BAR_LENGTH, 17, "grey", 0.3),
            shapes.box(_BAR_LEFT, y, _BAR_LENGTH * share, 17, colour),
            shapes.text(_BAR_LEFT + _BAR_LENGTH + 8, y + 13, f"{share:.1%}", colour, bold=True),
        ]
    x = _BAR_LEFT + _BAR_LENGTH * bars[0][1] / bars[0][2]
    guide = shapes.line((x, 0), (x, 24 * len(bars) + 1), width=1, dashed=True)
    said = "; ".join(
        f"{place}: {marked} of {everyone} marked" for place, marked, everyone, _ in bars
    )
    return shapes.picture(_WIDTH, 24 * len(bars) + 2, said, marks, guide)


def pile(estimates: Array, truth: int, *, own: bool) -> Markup:
    """Pile the estimates up. The first may be the learner's `own`, and the last has just landed."""
    frame = _PILE
    heights = []
    stacked = Counter[int]()
    across = np.round(frame.across(np.minimum(estimates, frame.x[1])) / 3) * 3
    for x in across[~np.isnan(across)].tolist():
        heights.append(stacked[x])
        stacked[x] += 1
    gap = min(9.0, (frame.bottom - frame.top - 34) / max(stacked.values(), default=1))
    dots = np.column_stack([across[~np.isnan(across)], frame.bottom - 5 - gap * np.array(heights)])
    mean = float(np.nanmean(estimates)) if len(dots) else np.nan
    chart = Chart(frame, f"A pile of {len(dots)} estimates. The true number is {truth}.").upright(
        truth
    )
    chart.label(truth, 1, f"truth {truth}", side="left", rise=-8, bold=True)
    chart.add(shapes.dots(dots[:-1].tolist(), 4, "purple"))
    if len(dots):
        newest = shapes.dot(dots[-1, 0], dots[-1, 1], 4.5, "purple")
        chart.add(shapes.group(newest, cls="mr-falling", data_key=str(len(dots))))
    if len(dots) >= 10:
        chart.upright(mean, "purple", dashed=False)
        chart.label(
            min(mean, frame.x[1]),
            1,
            f"average {mean:.0f}",
            "purple",
            side="left" if mean > 0.75 * frame.x[1] else "right",
            rise=-8 if mean >= truth else -26,
            bold=True,
        )
    notes = []
    if own and not np.isnan(estimates[0]):
        notes.append("○ your own study")
        chart.over(shapes.dot(dots[0, 0], dots[0, 1], 5, "ink", hollow=True))
    if (estimates > frame.x[1]).any():
        notes.append(f"over {frame.x[1]}: drawn at {frame.x[1]}")
    lines = (
        shapes.text(frame.right, 80 + 20 * i, note, "soft", anchor="end", halo=True)
        for i, note in enumerate(notes)
    )
    return chart.over(lines).svg()


def latest(number: int, net: int, recaptured: int) -> Markup:
    """Draw the second net of the latest study."""
    looks = [Look("green", marked=True)] * recaptured + [Look()] * (net - recaptured)
    title = (
        f"Second net of study {number}: ",
        shapes.words(f"{recaptured} marked", "green"),
        f" of {net}",
    )
    return shapes.picture(
        _WIDTH - 20,
        188,
        f"The second net of study {number}, with {recaptured} of {net} fish marked",
        shapes.text(2, 15, title, bold=True),
        shapes.box(1, 26, _WIDTH - 22, 160, "grey", 0.07, corner=12, outline=True),
        crowd(FISH, looks, (12, 38), 12, 1.2),
    )
