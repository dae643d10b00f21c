"""The Petersen estimate, with a slider for each of its three counts."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import CatchSummary
from ..display import animals, page, shapes
from ..display.animals import FISH, Look
from ..display.chart import Chart, Frame, span
from ..display.markup import Child, Markup, tag
from ..display.steps import equation_html
from ..estimators.closed.petersen import FEW_RECAPTURES, FORMS, petersen
from ..working import Result, show
from ..working.numbers import limits
from .stage import Choice, Slider, Stage, View
from .stage.layout import beside, in_sight, inked, row, says
from .stage.touch import clickable, draggable, knob, roving, target

_LARGEST_SAMPLE = 100
"""Every animal of a sample this large can still be drawn."""
_ANIMALS_PER_ROW = 13
"""As many as fit across the picture."""
_CELL_SIZE = 32
"""In pixels: the room for one animal, which is large enough for a finger."""
COLOURS = {"M": "blue", "m": "green", "=": "purple"}


@dataclass(frozen=True)
class TwoSamplesState:
    """The three counts, and the form of the estimate.

    `lowered` holds the counts as they were when m was last lowered to keep it possible.
    """

    marked: int = 40
    caught: int = 50
    recaptured: int = 10
    form: str = "lincoln"
    lowered: tuple[int, ...] = ()


class TwoSamples(View[TwoSamplesState]):
    """The sliders. See `two_samples`."""

    def __init__(self) -> None:
        super().__init__("Two samples", "Counts of your own choice", TwoSamplesState())
        self.marked = Slider("marked", "Marked first, M", 1, _LARGEST_SAMPLE)
        self.caught = Slider("caught", "Caught later, n", 1, _LARGEST_SAMPLE)
        self.recaptured = Slider("recaptured", "Recaptured, m", 0, _LARGEST_SAMPLE)
        self.form = Choice("form", "Formula", {name: name.capitalize() for name in FORMS})

    def settle(self, state: TwoSamplesState) -> TwoSamplesState:
        """Keep the recaptures possible, and note when that has changed them."""
        m = min(state.recaptured, state.marked, state.caught)
        counts = state.marked, state.caught, m
        is_lowered = m < state.recaptured or state.lowered == counts
        return replace(state, recaptured=m, lowered=counts if is_lowered else ())

    def draw(self, state: TwoSamplesState) -> Child:
        """Show the catch, the curve of estimates, and the working."""
        result = petersen(state.marked, state.caught, state.recaptured, state.form)
        recaptured = replace(self.recaptured, high=min(state.marked, state.caught))
        return (
            row(self.marked.html(state), self.caught.html(state)),
            row(recaptured.html(state), self.form.chips(state, labelled=True)),
            tag("div", says(_lowering(state)) if state.lowered else None, hidden=not state.lowered),
            beside(_net(state), _curve(state, result, recaptured)),
            equation_html(result.steps[0].equations[0], colours=COLOURS),
            says(_interval(result)),
            page.caption(_caution(state, result)),
            in_sight(_estimate(result), _interval(result)),
        )


def _net(state: TwoSamplesState) -> Markup:
    n = state.caught
    m = state.recaptured
    fish = []
    for i in range(n):
        x, y = 23 + _CELL_SIZE * (i % _ANIMALS_PER_ROW), 48 + _CELL_SIZE * (i // _ANIMALS_PER_ROW)
        look = Look("green", marked=True) if i < m else Look()
        wanted = i if i == m - 1 else i + 1
        area = target(x - _CELL_SIZE / 2, y - _CELL_SIZE / 2, _CELL_SIZE, _CELL_SIZE)
        figure = area, animals.animal(FISH, x, y, look, 1.1)
        fish.append(clickable(f"{wanted} marked", {"recaptured": wanted}, figure, first=i == 0))
    title = "The later catch: ", shapes.words(f"{m} marked", "green"), f" of {n}"
    depth = _CELL_SIZE * -(-n // _ANIMALS_PER_ROW) + 8
    return shapes.picture(
        430,
        depth + 54,
        f"A net of {n} fish, {m} of them marked",
        shapes.text(2, 15, title, bold=True),
        shapes.box(2, 28, 426, depth, "soft", 0, corner=14, outline=True),
        roving(fish),
        shapes.text(2, depth + 48, "Click a fish to mark it and all the fish before it.", "soft"),
        touchable=True,
    )


def _curve(state: TwoSamplesState, result: Result, recaptured: Slider) -> Markup:
    M = state.marked
    n = state.caught
    m = state.recaptured
    possible = np.arange(min(M, n) + 1)
    catches = np.broadcast_to([M, n], (len(possible), 2))
    every = CatchSummary._unchecked(
        2, {}, caught=catches, released=catches, recaptured=possible[:, None] * [0, 1]
    )
    sizes = petersen(every, method=state.form).find("N")
    heights = span(M * n / 2, 2 * max(M, n))
    title = "Estimate of N, with its 95% interval"
    frame = Frame(title, "Recaptured, m", (0, min(M, n)), heights, height=280, whole_x=True)
    chart = Chart(frame).band(possible, sizes.lower[:, 0], sizes.upper[:, 0], "purple")
    chart.line(possible, sizes.value[:, 0], "purple")
    lower, upper = result.interval("N")
    chart.segments(m, lower, m, upper, "purple", 3)
    x, y = frame.at(m, min(np.nan_to_num(result.value("N"), nan=np.inf), heights[1]))
    hint = shapes.text(x + 16, max(y - 9, frame.top + 14), "drag", "soft", halo=True)
    chart.over(hint if m < min(M, n) - 2 else None)
    return chart.over(draggable(frame, state, knob(x, y, "green"), x=recaptured)).svg(
        touchable=True
    )


def _estimate(result: Result) -> Child:
    N = result.value("N")
    if not np.isfinite(N):
        return "There is no estimate."
    return "The estimate is ", inked("purple", f"N̂ = {show(N)}"), " fish."


def _interval(result: Result) -> str:
    ends = limits(*result.interval("N"), result.se("N"))
    return f"95% interval: {ends} fish." if ends else "There is no interval."


def _lowering(state: TwoSamplesState) -> str:
    limit = "marked" if state.marked <= state.caught else "caught"
    return f"m was lowered to {state.recaptured}, because you cannot recapture more fish than you {limit}."


def _caution(state: TwoSamplesState, result: Result) -> str:
    if state.recaptured == 0:
        return "No marked fish was recaptured, so the population could be of any size above a lower limit."
    seen = state.marked + state.caught - state.recaptured
    if result.value("N") < seen - 1e-9:
        return f"This estimate is below the {seen} different fish that you saw, so use Chapman's formula."
    if state.recaptured == min(state.marked, state.caught):
        return (
            "This is the largest possible m. Here the interval is too narrow, so do not trust it."
        )
    if state.recaptured <= FEW_RECAPTURES:
        return "With so few recaptures, the estimate is imprecise."
    return ""


def two_samples() -> Stage[TwoSamplesState]:
    """See how the Petersen estimate and its interval change with each count.

    `mr.petersen` gives the sources of the formulas.

    Examples
    --------
    >>> panel = two_samples()
    >>> panel.recaptured.value = 5
    >>> "400" in panel.still()
    True
    """
    return Stage(TwoSamples())
