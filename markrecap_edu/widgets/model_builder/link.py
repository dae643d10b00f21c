"""A line on the logit scale, bent into a probability."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import expit, logit

from ...data import Array
from ...display.chart import Chart, Frame
from ...display.markup import Child, Markup, tag
from ...estimators.survival.grid import ParameterGrid
from ..stage.layout import beside, inked, says, steady
from .cells import COLOURS, MOST_GROUPS, SYMBOL, Cell, coefficient, in_words, written
from .study import ModelBuilderData

_WIDEST_LOGITS = (-5.0, 5.0)
"""These cover the probabilities from 0.007 to 0.993."""
_HEIGHT = 290
"""In pixels."""
_MOST_TERMS = 5
"""A longer sum would not fit on a line."""
_LEAST_LOGIT_RANGE = 0.5
"""A shorter axis would make a trivial difference look large."""


class _Lines(NamedTuple):
    """One row of `rates` a group. If they are `straight`, they can be followed past the data."""

    label: str
    x: Array
    rates: Array
    chosen: float
    straight: bool


def _lines(study: ModelBuilderData, grid: ParameterGrid, cell: Cell) -> _Lines:
    variables = grid.parameter.variables
    name = grid.parameter.name
    groups = range(min(len(study.groups), MOST_GROUPS) if "group" in grid.parameter.keys else 1)
    if grid.listing.means:
        along, mean = next(iter(grid.listing.means.items()))
        x = np.linspace(variables[along].values[0], variables[along].values[-1], 30)
        rates = [grid.along(grid.row(g, cell.cohort, cell.interval), along, x) for g in groups]
        return _Lines(along[:24], x, np.array(rates), mean, straight=False)
    steps = range(study.table.occasions - 1)
    rows = [[grid.row(g, min(cell.cohort, t), t) for t in steps] for g in groups]
    found = np.array([[np.nan if i is None else grid.rates[0, i] for i in each] for each in rows])
    x = np.array(grid.parameter.occasions, dtype=float)
    trend = {x for x, y in variables.items() if y.keys != ("group",)} == {"trend"}
    label = "Interval" if name == "phi" else study.words.noun.capitalize()
    return _Lines(label, x, found, x[cell.interval], trend)


def _logits(rates: Array) -> Array:
    """Give the logits, with a rate of exactly 0 or 1 drawn near the end of the axis."""
    return logit(np.clip(rates, 0.01, 0.99) if np.isin(rates, (0, 1)).any() else rates)


def logit_range(logits: Array) -> tuple[float, float]:
    """Give an axis that the lines fill, so that a small gap between two of them can be seen."""
    drawn = np.clip(logits[np.isfinite(logits)], *_WIDEST_LOGITS)
    if not drawn.size:
        return _WIDEST_LOGITS
    middle = float(drawn.max() + drawn.min()) / 2
    half = 0.58 * max(float(np.ptp(drawn)), _LEAST_LOGIT_RANGE)
    return middle - half, middle + half


def _curve(shown: tuple[float, float]) -> Chart:
    """Draw the whole inverse link, and shade the part that the other two charts magnify."""
    frame = Frame("2. Logit to probability", "Probability", (0, 1), _WIDEST_LOGITS, 240, _HEIGHT)
    logits = np.linspace(*_WIDEST_LOGITS, 60)
    return Chart(frame).band([0, 1], *shown, "grey", 0.2).line(expit(logits), logits, "ink")


def bent_line(study: ModelBuilderData, grid: ParameterGrid, cell: Cell) -> Child:
    """Draw the logits, the curve that bends them, and the rates. One cell is followed through all three."""
    lines = _lines(study, grid, cell)
    row = grid.row(*cell)
    symbol = SYMBOL[grid.parameter.name]
    reach = np.ptp(lines.x) * (1.2 if lines.straight else 0.06)
    span = lines.x[0] - reach, lines.x[-1] + reach
    discrete = not grid.listing.means
    logits = _logits(lines.rates)
    far = np.linspace(*span, 50)
    beyond = {
        group: np.polyval(np.polyfit(lines.x, line, 1), far)
        for group, line in enumerate(logits)
        if lines.straight and np.isfinite(line).all()
    }
    low, high = logit_range(np.concatenate([logits.ravel(), *beyond.values()]))

    def chart(title: str, y: tuple[float, float]) -> Chart:
        whole = discrete and not lines.straight
        return Chart(Frame(title, lines.label, span, y, 300, _HEIGHT, whole_x=whole))

    straight = chart("1. The sum, on the logit scale", (low, high))
    bend = _curve((low, high))
    bent = chart(f"3. The rate, {symbol}", (float(expit(low)), float(expit(high))))
    for group, line in beyond.items():
        straight.line(far, line, COLOURS[group], dashed=True, width=1)
        bent.line(far, expit(line), COLOURS[group], dashed=True, width=1)
    for group, rates in enumerate(lines.rates):
        colour = COLOURS[group]
        shape: Literal["dot", "diamond"] = "diamond" if group else "dot"
        for each, y in ((straight, logits[group]), (bent, rates)):
            each.line(lines.x, y, colour, width=1.5)
            if discrete:
                each.points(lines.x, y, colour, shape=shape, size=3 + group)
    rate = np.nan if row is None else grid.rates[0, row]
    if 0 < rate < 1:
        height = float(logit(rate))
        bottom = _WIDEST_LOGITS[0]
        bend.line([0, rate, rate], [height, height, bottom], "purple", dashed=True, width=1.5)
        straight.points(lines.chosen, height, "purple", shape="ring", size=7)
        bend.points(rate, height, "purple", shape="ring", size=7)
        bent.points(lines.chosen, rate, "purple", shape="ring", size=7)
        side: Literal["left", "right"] = "left" if rate > 0.6 else "right"
        bend.label(rate, bottom, written(rate, 3), "purple", side=side, bold=True)
    return beside(straight.svg(), bend.svg(), bent.svg()), steady(
        _key(study) if len(lines.rates) > 1 else None,
        says(
            "Charts 1 and 3 magnify the grey band of chart 2. "
            f"The purple ring follows {in_words(study, grid, cell)}:"
        ),
        _working(grid, row),
        lines=3,
    )


def _key(study: ModelBuilderData) -> Markup:
    named = zip(COLOURS, "●◆", study.groups, strict=False)
    return tag("p", ((inked(colour, f"{mark} {name[:24]}"), " ") for colour, mark, name in named))


def _working(grid: ParameterGrid, row: int | None) -> Markup:
    symbol = SYMBOL[grid.parameter.name]
    if row is None or np.isnan(total := grid.linear_predictor(row)):
        return tag(
            "p",
            "This rate has no coefficients of its own. Either it is 0 or 1, or the data cannot "
            "separate it from another rate.",
        )
    parts = list(_terms(grid, row))
    sum_ = (
        " + ".join(parts).replace("+ −", "− ")
        if len(parts) <= _MOST_TERMS and grid.adds_up(row)
        else "the sum of its terms"
    )
    result = "" if sum_ == written(total, 3) else f" = {written(total, 3)}"
    return tag(
        "p",
        f"logit({symbol}) = {sum_}{result}, so {symbol} = 1 / (1 + e",
        tag("sup", written(-total, 3)),
        ") = ",
        inked("purple", written(grid.rates[0, row], 3)),
        cls="mr-math",
    )


def _terms(grid: ParameterGrid, row: int) -> Iterator[str]:
    for x, beta in zip(grid.matrix[row], grid.coefficients, strict=True):
        if x:
            yield coefficient(beta, 3) + ("" if x == 1 else f" × {x:.4g}".replace("-", "−"))
