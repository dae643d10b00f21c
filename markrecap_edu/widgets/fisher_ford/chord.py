"""Step 4: a straight line between two trials, and the two similar triangles under it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...data import Array
from ...display import page, shapes
from ...display.chart import Chart, Frame
from ...display.markup import Child, Markup, tag
from ...display.shapes import Anchor, Colour
from ...display.steps import equation_html
from ...estimators.open.fisher_ford import triangle_sheet
from ...estimators.open.mark_ages import expected_tds
from ...working import Sheet, show
from ..stage import Slider
from ..stage.layout import beside, block, inked
from ..stage.touch import draggable, knob
from .labels import Labels, Place
from .parts import symbols, tells
from .study import LOWEST_SURVIVAL, FisherFordData

_COLOURS = {"apart": "blue", "shortfall": "orange", "climb": "green"}
_WIDTH = 450
"""In pixels; the most that a phone can show without shrinking the words too far."""
_HEIGHT = 390
_RING = 19
"""In pixels: the width of the ring by which a trial is dragged."""
_LEAST_GAP = 16
"""In pixels. Two marks that are closer than this leave no room for a label."""


def close_range(study: FisherFordData) -> tuple[float, float]:
    """Give the survivals that the close view shows."""
    return max(round(study.trials[0] - 0.03, 2), LOWEST_SURVIVAL), min(
        round(study.trials[1] + 0.03, 2), 1.0
    )


def draw(
    study: FisherFordData, state: object, trials: Sequence[Slider], at: Sequence[float], wide: bool
) -> Child:
    """Show the chord between the `trials`, which are `at` two survivals, and its working."""
    frame, grid, curve = _axes(study, wide)
    sheet = triangle_sheet(study.table, (min(at), max(at)))
    phi1, phi2, E1, E2, crossing, observed = _corners(sheet)
    chart = Chart(frame, "Expected TDS against survival, with a straight line between two trials")
    _triangles(chart, sheet)
    chart.line(grid, curve, "grey", width=5).level(observed)
    _chord(chart, sheet)
    chart.points(study.root, observed, "ink", shape="diamond", size=5)

    along = np.linspace(0, 1, 40)
    rise = E1 + along * (E2 - E1)
    lines: list[tuple[Array | float, Array | float]] = [
        (grid, curve),
        (grid, observed),
        (phi1 + along * (phi2 - phi1), rise),
        (phi2, rise),
        (crossing, E1 + along * (observed - E1)),
    ]
    xs, ys = np.concatenate([np.broadcast_arrays(*line) for line in lines], axis=1)
    labels = Labels(frame, np.column_stack([frame.across(xs), frame.up(ys)]))
    for point in ((phi1, E1), (phi2, E2)):
        labels.keep_clear(frame.at(*point), _RING, _RING)
    for point in ((crossing, observed), (study.root, observed)):
        if not math.isnan(point[0]):
            labels.keep_clear(frame.at(*point), 14, 14)
    chart.over(_key(), shapes.group(_names(labels, frame, sheet)))

    low, high = max(frame.x[0], LOWEST_SURVIVAL), frame.x[1]
    stops = tuple(np.arange(low, high + 1e-9, 0.01 if wide else 0.005).round(3).tolist())
    for slider, survival in zip(trials, at, strict=True):
        handle = knob(*frame.at(survival, E1 if survival == phi1 else E2), "blue")
        within = replace(slider, low=low, high=high, stops=stops)
        chart.over(draggable(frame, state, handle, x=within))
    too_close = abs(frame.across(crossing) - frame.across(study.root)) < _LEAST_GAP
    working = block(
        tells(_story(study, sheet)),
        equation_html(sheet.equation("crossing"), colours=_COLOURS),
        tag("div", _magnified(study, sheet, frame) if too_close else None),
        None if study.obstacle else page.caption("The next two steps start from the exact answer."),
    )
    return (
        beside(chart.svg(touchable=True), working),
        symbols(study, ["φ_1, φ_2", "E_1, E_2", "φ̂"]),
    )


@lru_cache(maxsize=4)
def _axes(study: FisherFordData, wide: bool) -> tuple[Frame, Array, Array]:
    low, high = (LOWEST_SURVIVAL, 1.0) if wide else close_range(study)
    grid = np.linspace(low, high, 80)
    curve = expected_tds(study.table, grid)
    least = min(curve.min(), study.observed)
    most = max(curve.max(), study.observed)
    pad = 0.05 * (most - least) if most - least > 1e-6 else 1.0
    across = (0.0 if wide else low, high)
    heights = (float(least - 2 * pad), float(most + 2 * pad))
    frame = Frame("Expected TDS", f"Survival per {study.unit}, φ", across, heights, _WIDTH, _HEIGHT)
    return frame, grid, curve


def _corners(sheet: Sheet) -> list[float]:
    return [float(sheet[x][0]) for x in ("phi1", "phi2", "E1", "E2", "crossing", "observed")]


def _triangles(chart: Chart, sheet: Sheet) -> None:
    phi1, phi2, E1, E2, crossing, observed = _corners(sheet)
    if math.isnan(crossing):
        return
    sides: list[tuple[float, float, Colour, float]] = [
        (phi2, E2, "green", 0.13),
        (crossing, observed, "orange", 0.3),
    ]
    for survival, total, colour, shade in sides:
        chart.band([phi1, survival], E1, [E1, total], colour, shade)
        chart.segments(survival, E1, survival, total, colour, 4)
    chart.segments(phi1, E1, phi2, E1, "blue", 4)


def _chord(chart: Chart, sheet: Sheet) -> None:
    phi1, phi2, E1, E2, crossing, observed = _corners(sheet)
    chart.line([phi1, phi2], [E1, E2], "ink", width=1.8)
    if not math.isnan(crossing) and not phi1 <= crossing <= phi2:
        ends = np.array(chart.frame.x)
        beyond = E1 + (ends - phi1) * (E2 - E1) / (phi2 - phi1)
        chart.line(ends, beyond, "ink", dashed=True, width=1)
    chart.points(crossing, observed, "ink", shape="cross", size=6)


def _names(labels: Labels, frame: Frame, sheet: Sheet) -> Iterator[Markup]:
    """Name the observed level, the triangles' sides and the trials, as far as there is room."""
    phi1, phi2, E1, E2, crossing, observed = _corners(sheet)
    level = float(frame.up(observed))
    base = float(frame.up(E1))
    ends: list[tuple[float, Anchor]] = [(frame.left + 6, "start"), (frame.right, "end")]
    places = [(x, level + down, anchor) for x, anchor in ends for down in (-11, 13)]
    yield labels.write([f"observed TDS {show(observed)}", f"TDS {show(observed)}"], places, "ink")
    if not math.isnan(crossing):
        sides: list[tuple[float, float, Colour, str]] = [
            (crossing, observed, "orange", "TDS − E₁"),
            (phi2, E2, "green", "E₂ − E₁"),
        ]
        for survival, total, colour, name in sides:
            x, top = frame.at(survival, total)
            if abs(top - base) < _LEAST_GAP:
                continue
            heights = [base + share * (top - base) for share in (0.5, 0.7, 0.3, 0.15)]
            length = show(total - E1)
            places = _either_side(x, heights)
            # A narrow triangle at the right-hand edge has room only to the left of all of it.
            places += [(float(frame.across(phi1)) - _RING, y, "end") for y in heights]
            yield labels.write([f"{name} = {length}", length], places, colour)
        x = float(frame.across((phi1 + phi2) / 2))
        length = show(phi2 - phi1)
        places = [(x, base + down, "middle") for down in (15, -12)]
        yield labels.write([f"φ₂ − φ₁ = {length}", length], places, "blue")
    for number, survival, total in (("₁", phi1, E1), ("₂", phi2, E2)):
        x, y = frame.at(survival, total)
        heights = [
            y + down
            for down in ((18, -16, 34, 52, 70, 80) if number == "₁" else (-18, 18, -23, -34))
        ]
        trial = f"φ{number} = {survival:g}"
        places = _either_side(x, heights) + [(frame.right, y, "end") for y in heights]
        yield labels.write(
            [f"{trial}, E{number} = {show(total)}", trial], places, "ink", bold=False
        )


def _either_side(x: float, heights: list[float]) -> list[Place]:
    right: list[Place] = [(x + 8, y, "start") for y in heights]
    return [*right, *((x - 8, y, "end") for y in heights)]


def _key() -> Markup:
    return shapes.group(
        shapes.line((160, 10), (182, 10), "grey", 5),
        shapes.text(188, 15, "true curve", "soft"),
        shapes.line((300, 10), (322, 10), "ink", 1.8),
        shapes.text(328, 15, "straight line", "soft"),
    )


def _magnified(study: FisherFordData, sheet: Sheet, frame: Frame) -> Markup:
    """Draw the place where the line and the curve cross the observed total, much enlarged."""
    phi1, phi2, E1, E2, crossing, _ = _corners(sheet)
    per_unit = (frame.right - frame.left) / (frame.x[1] - frame.x[0])
    per_total = (frame.bottom - frame.top) / (frame.y[1] - frame.y[0])
    gap = abs(crossing - study.root) * per_unit
    times = next((x for x in (1000, 500, 200, 100, 50, 20, 10) if x * gap <= 120), 5)
    centre = (crossing + study.root) / 2
    y = 74
    exact, line = (215 + (at - centre) * per_unit * times for at in (study.root, crossing))
    slope = (E2 - E1) / (phi2 - phi1) * per_total / per_unit
    run = min(42, 17 / slope)
    title = f"The crossing, magnified {times} times"
    return shapes.picture(
        430,
        124,
        title,
        shapes.box(1, 1, 428, 122, "soft", 0, corner=8, outline=True),
        shapes.text(10, 20, title, "soft", size="small"),
        shapes.line((1, y), (429, y), dashed=True),
        shapes.line((exact - run, y + run * slope), (exact + run, y - run * slope), "grey", 5),
        shapes.line((line - run, y + run * slope), (line + run, y - run * slope), "ink", 1.8),
        shapes.fill(f"M{exact - 5:.1f} {y}l5 -5l5 5l-5 5z", "ink"),
        shapes.stroke(f"M{line - 6:.1f} {y - 6}l12 12m0 -12l-12 12", "ink", 1.8),
        shapes.text(line, y - 24, f"× line: {show(crossing)}", anchor="middle", bold=True),
        shapes.text(exact, y + 37, f"◆ curve: {show(study.root)}", anchor="middle", bold=True),
    )


def _story(study: FisherFordData, sheet: Sheet) -> Child:
    phi1, phi2, E1, E2, crossing, observed = _corners(sheet)
    if study.obstacle:
        return study.obstacle
    exact = f"The exact answer (◆) is {show(study.root)}."
    if phi1 == phi2:
        return f"The two trials are the same, and a line needs two points. Move them apart. {exact}"
    if math.isnan(crossing):
        return f"The line between these trials is flat, so it never meets the observed TDS. {exact}"
    crosses = f"The line crosses the observed TDS (×) at {show(crossing)}. {exact}"
    if not E1 <= observed <= E2:
        side = "low" if E2 < observed else "high"
        return f"Both trials are too {side}, so the line must be extended beyond them. {crosses}"
    return (
        "From φ₁ to φ₂, the expected TDS rises by ",
        inked("green", show(E2 - E1)),
        ". It needs to rise by ",
        inked("orange", show(observed - E1)),
        f", so go that share of the way from φ₁ to φ₂. {crosses}",
    )
