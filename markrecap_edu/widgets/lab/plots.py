"""The pictures of many studies: their estimates, their intervals, and their bias."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from ...data import Array
from ...display import shapes
from ...display.chart import Chart, Frame, span
from ...display.markup import Child, Markup
from ...display.page import by_width
from ...display.shapes import Colour
from ...simulation.summaries import STUDIES, BiasSummary, bias_curves, summarise
from ...simulation.violations import ADJUSTABLE, mended
from ...working import percent
from ..stage import Slider
from ..stage.layout import inked, row
from ..stage.touch import draggable, knob
from .scene import HEIGHT
from .setting import Setting
from .words import NAMES

COLOURS: dict[str, Colour] = {"N": "purple", "phi": "blue"}
_AXES = {"N": "estimated number of fish", "phi": "estimated survival"}
_BINS = 66
"""The columns of the dot plot: as many as fit side by side."""
_DOT_DIAMETER = 5.8
_LABEL_WIDTH = 126
"""In the units of the picture. The labels of the truth and the average are kept this far apart."""


def written(parameter: str, value: float) -> str:
    """Write an average of the studies, to the digits that they settle."""
    if math.isnan(value):
        return "—"
    return f"{value:,.0f}" if parameter == "N" else f"{value:.2f}"


@lru_cache(maxsize=32)
def _extent(found: BiasSummary) -> tuple[float, float]:
    ends = np.quantile(found.estimates, [0.01, 0.99]) if len(found.estimates) else ()
    return min([found.truth, *ends]), min(max([found.truth, *ends]), 4 * found.truth)


def _axis(setting: Setting, parameter: str) -> tuple[float, float]:
    """Give a range that holds both ends of the slider, so that it stays put during a drag."""
    if setting.violation == "all":
        studies = [mended(setting.method, setting.scenario), setting.scenario]
        least, unit = ((250.0, 1000.0), 250.0) if parameter == "N" else ((0.4, 1.0), 0.2)
    else:
        field = ADJUSTABLE[setting.violation]
        values = field.low, field.high
        if setting.violation == "trap_response":  # Trap-shy fish need a far longer axis.
            shy = setting.values["trap_response"] < field.rest
            values = field.rest, field.low if shy else field.high
        studies = [setting.but({setting.violation: x}).scenario for x in values]
        least, unit = ((400.0, 600.0), 50.0) if parameter == "N" else ((0.7, 0.9), 0.1)
    ends = [*least]
    for study in studies:
        ends += _extent(summarise(setting.estimator, study)[parameter])
    return unit * math.floor(min(ends) / unit + 1e-9), unit * math.ceil(max(ends) / unit - 1e-9)


def _piles(estimates: Array, axis: tuple[float, float]) -> Array:
    return np.histogram(np.clip(estimates, *axis), _BINS, axis)[0]


def estimates(setting: Setting, parameter: str) -> Markup:
    """Draw a dot for each study, against the truth and the studies with nothing broken."""
    found = summarise(setting.estimator, setting.scenario)[parameter]
    unbroken = summarise(setting.estimator, mended(setting.method, setting.scenario))[parameter]
    axis, colour = _axis(setting, parameter), COLOURS[parameter]
    title = f"{STUDIES} studies: {'N̂' if parameter == 'N' else 'survival'} is {found.in_words}"
    over = f" (mean of {found.occasions} catches)" if found.occasions > 1 else ""
    frame = Frame("", _AXES[parameter] + over, axis, (0, 1), height=HEIGHT, y_ticks=())
    chart = Chart(frame, title).over(shapes.text(2, 15, title, bold=True))
    piles, before = _piles(found.estimates, axis), _piles(unbroken.estimates, axis)
    edges, floor = np.linspace(frame.left, frame.right, _BINS + 1), frame.bottom
    rise = min(_DOT_DIAMETER, (floor - 68) / max(piles.max(), before.max(), 1))
    middles = (edges[1:] + edges[:-1]) / 2
    if setting.broken:
        heights = floor - rise * np.convolve(before, [0.25, 0.5, 0.25], "same")
        outline = shapes.through(
            [(frame.left, floor), *zip(middles, heights, strict=True), (frame.right, floor)]
        )
        chart.add(shapes.fill(outline, "grey", 0.18), shapes.stroke(outline, "grey", 1))
    dots = [
        (x, floor - 3.5 - rise * level)
        for x, pile in zip(middles.tolist(), piles.tolist(), strict=True)
        for level in range(pile)
    ]
    chart.add(shapes.dots(dots, _DOT_DIAMETER / 2 - 0.2, colour))
    chart.over(_truth_and_average(frame, found, parameter))
    key = "dot: one study" + ("; grey: nothing broken" if setting.broken else "")
    if missing := STUDIES - len(found.estimates):
        key = f"dot: one study; {missing} gave no estimate"
    elif beyond := int((found.estimates > axis[1] + (axis[1] - axis[0]) / _BINS).sum()):
        key += f"; {beyond} off scale"
    return chart.over(shapes.text(2, 33, key, "soft", size="small")).svg()


def _truth_and_average(frame: Frame, found: BiasSummary, parameter: str) -> Iterator[Markup]:
    """Draw the two upright lines, with their labels pushed apart where they would meet."""
    lines: list[tuple[float, str, Colour]] = [(found.truth, "truth", "ink")]
    if found.direction is not None:
        lines.append((found.average, "average", COLOURS[parameter]))
    lines.sort()
    at = np.clip(frame.across([line[0] for line in lines]), frame.left, frame.right)
    gap = max(at[-1] - at[0], _LABEL_WIDTH * (len(lines) - 1))
    first = np.clip(
        at.mean() - gap / 2,
        _LABEL_WIDTH / 2,
        max(frame.width - _LABEL_WIDTH / 2 - gap, _LABEL_WIDTH / 2),
    )
    middles = first, min(first + gap, frame.width - _LABEL_WIDTH / 2)
    for (value, name, colour), x, middle in zip(lines, at, middles, strict=False):
        yield shapes.line((x, 59), (x, frame.bottom), colour, 1.6, dashed=name == "truth")
        words = f"{name} {written(parameter, value)}"
        middle = min(middle, frame.width - 5.5 * len(words))
        yield shapes.text(middle, 54, words, colour, anchor="middle", bold=True)


def intervals(setting: Setting, parameter: str, width: int) -> Markup:
    """Draw some studies' intervals, each against its own truth."""
    found = summarise(setting.estimator, setting.scenario)[parameter]
    some, name = found.intervals, "N" if parameter == "N" else "Survival"
    low, high = _axis(setting, parameter)
    axis = max(0, low - (high - low) / 3), high + (high - low) / 2
    title = f"{name}: {percent(found.coverage)} of intervals contain the truth"
    x, hit = np.arange(len(some.value)) + 0.5, some.covered
    label = f"{len(x)} estimates, in order of their error"
    chart = Chart(Frame(title, label, (0, len(x)), axis, width, HEIGHT + 20, x_ticks=()))
    upper = np.where(np.isnan(some.upper), 2 * axis[1], some.upper)
    chart.segments(x[hit], some.lower[hit], x[hit], upper[hit], COLOURS[parameter], 2)
    chart.segments(x[~hit], some.lower[~hit], x[~hit], upper[~hit], "orange", 2)
    chart.points(x[hit], some.value[hit], COLOURS[parameter], size=2.6)
    chart.points(x[~hit], some.value[~hit], "orange", shape="cross", size=3)
    return chart.segments(x - 0.35, some.truth, x + 0.35, some.truth, "ink", 2).svg()


def bias_curve(setting: Setting, slider: Slider, state: object) -> Child:
    """Draw the bias along one slider, with a point to drag."""
    found = summarise(setting.estimator, setting.scenario)
    lines = {"N": "solid line", "phi": "dashed line"}
    key = (
        inked(COLOURS[name], f"{NAMES[name]} is {each.in_words} ({lines[name]})")
        for name, each in found.items()
    )
    return row(key), by_width(*(_curves(setting, slider, state, width) for width in (880, 450)))


def _curves(setting: Setting, slider: Slider, state: object, width: int) -> Markup:
    field = slider.path.removeprefix("values/")
    values, curves = bias_curves(setting.estimator, setting.scenario, field)
    now, found = setting.values[field], summarise(setting.estimator, setting.scenario)
    title, axis = "Bias of the average estimate", _bias_axis(curves.values())
    frame = Frame(title, slider.label, (slider.low, slider.high), axis, width, 270, percent_y=True)
    chart = Chart(frame).level(0, "soft", dashed=False)
    for name, biases in curves.items():
        bias, others = found[name].bias, ~np.isclose(values, now)
        at = int(np.searchsorted(values[others], now))
        x, y = np.insert(values[others], at, now), np.insert(biases[others], at, bias)
        chart.line(x, y, COLOURS[name], dashed=name != "N", width=2.5)
        chart.points(now, bias, COLOURS[name], shape="diamond", size=6)
    place = frame.at(now, float(np.clip(np.nan_to_num(found["N"].bias), *axis)))
    chart.over(draggable(frame, state, knob(*place, "purple"), x=slider))
    return chart.svg(touchable=True)


def _bias_axis(curves: Iterable[Array]) -> tuple[float, float]:
    biases = np.clip(np.concatenate(list(curves)), -1, 3)
    low, high = -span(-biases, least=0.1)[1], span(biases, least=0.1)[1]
    return max(low - (high - low) / 16, -0.99), high + (high - low) / 16
