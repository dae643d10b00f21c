"""A calendar of sessions with residents and transients, and three ways to count them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..data import Array
from ..display import animals, shapes
from ..display.animals import BIRD, Look
from ..display.chart import Chart, Frame
from ..display.markup import Child, Markup
from ..simulation import Scenario, simulate
from ..simulation.passers_by import clavel_scenario, four_estimates
from .stage import Slider, Stage, Toggle, View
from .stage.layout import beside, row, says, steady, was_now

_STUDIES = 60
"""The simulated studies behind the chart. More would make each move slower."""
_SEED = 1
"""Fixed, so that a state always gives the same frame."""
_BIRDS = 20
"""The birds whose captures fit in the calendar."""
_HEIGHT = 345
"""In pixels."""
_COUNTS = {
    "all-knowing": "is told which birds are residents",
    "corrected": "removes the estimated transients",
    "naive": "treats every bird as a resident",
}
_SIZES = Frame(
    f"Estimates from {_STUDIES} simulated studies",
    "Estimated number of residents (◆ mean)",
    (0, 400),
    (0, 3),
    height=_HEIGHT,
    y_ticks=(),
)
_BINS = np.arange(0, 401, 5)


@dataclass(frozen=True)
class ResidentsState:
    """The birds and the catching, and how much is given away."""

    transients: int = 40
    capture: float = 0.16
    shyness: float = 0.0
    heterogeneity: float = 0.0
    reveal: bool = False
    counts: bool = True

    @property
    def scenario(self) -> Scenario:
        """What to simulate."""
        return clavel_scenario(self.transients, self.capture, self.shyness, self.heterogeneity)


@lru_cache(maxsize=64)
def _estimates(scenario: Scenario) -> dict[str, Array]:
    found = four_estimates(scenario, _STUDIES, _SEED)[0]
    return {name: found[name].dropna().to_numpy() for name in _COUNTS}


class Residents(View[ResidentsState]):
    """The calendar. See `residents`."""

    def __init__(self, start: ResidentsState) -> None:
        super().__init__("Who lives here?", "Simulated studies of 100 residents", start)
        self.sliders = (
            Slider("transients", "Transients per session", 0, 80, 5),
            Slider("capture", "Capture probability", 0.1, 0.4, 0.02),
            Slider("shyness", "Trap-shyness", 0, 0.6, 0.1),
            Slider("heterogeneity", "Heterogeneity", 0, 0.8, 0.1),
        )
        self.reveal = Toggle("reveal", "Show which birds are transients")
        self.counts = Toggle("counts", "Show the three estimates")

    def is_quick(self, state: ResidentsState) -> bool:
        """The counts need many studies, and the calendar only one."""
        return not state.counts

    def draw(self, state: ResidentsState) -> Child:
        """Show some birds of one study, and the estimates from many."""
        chart = Chart(_SIZES).upright(100).label(100, 3, "truth", rise=-6, side="left")
        words: Child = (
            "Each row is one bird. Can you tell which birds are transients? A transient is caught "
            "once, and never again."
        )
        if state.counts:
            now = _estimates(state.scenario)
            before = _estimates(self.start.scenario)
            _pile_up(chart, now, before)
            words = _in_words(now, before)
        else:
            chart.label(250, 1.5, "These are hidden until you tick", "soft", side="middle", rise=12)
            chart.label(250, 1.5, f"“{self.counts.label}”", "soft", side="middle", rise=-10)
        return (
            row(slider.html(state) for slider in self.sliders[:2]),
            row(slider.html(state) for slider in self.sliders[2:]),
            row(self.reveal.html(state), self.counts.html(state)),
            beside(_calendar(state), chart.svg()),
            steady(says(words), lines=3),
        )


def _in_words(now: dict[str, Array], before: dict[str, Array]) -> Child:
    """Give each estimator's mean and standard deviation, and say what the picture leaves out."""
    words: list[Child] = ["Means and standard deviations (sd). "]
    means = {name: (f"{before[name].mean():.0f}", f"{x.mean():.0f}") for name, x in now.items()}
    for name, x in now.items():
        words += [f"{name.capitalize()}: ", was_now(*means[name]), f" (sd {x.std(ddof=1):.0f}). "]
    if any(old != new for old, new in means.values()):
        words.append("Each arrow or ring compares with the starting settings. ")
    if lacking := len(now["naive"]) - len(now["corrected"]):
        words.append(
            f"The correction gave no estimate in {lacking} of {len(now['naive'])} sessions. "
        )
    if any(x.max() > _BINS[-1] for x in now.values()):
        words.append(f"Estimates above {_BINS[-1]} are drawn at {_BINS[-1]}.")
    return words


def _pile_up(chart: Chart, now: dict[str, Array], before: dict[str, Array]) -> None:
    """Draw each estimator's answers as a heap, with its mean and the mean at the start."""
    for floor, (name, meaning) in zip((2.08, 1.08, 0.08), _COUNTS.items(), strict=True):
        heap = np.histogram(np.clip(now[name], _BINS[0], _BINS[-1]), _BINS)[0]
        some = heap > 0
        mean = now[name].mean()
        old = before[name].mean()
        chart.level(floor, "rule", dashed=False)
        tops = floor + 0.5 * heap[some] / heap.max()
        chart.bars(_BINS[:-1][some] + 2.5, floor, tops, 4.2, "purple", 0.6)
        if round(old) != round(mean):
            chart.points(old, floor, "soft", shape="ring", size=4)
            if abs(old - mean) > 60:
                chart.label(old, floor, f"was {old:.0f}", "soft", side="middle", rise=9)
        chart.points(mean, floor, "ink", shape="diamond", size=6)
        words = shapes.words(f"{name} {mean:.0f}", "purple")
        chart.label(400, floor + 0.74, words, side="left", rise=0)
        chart.label(400, floor + 0.74, meaning, "soft", side="left", rise=-17)


def _calendar(state: ResidentsState) -> Markup:
    study = simulate(state.scenario, [_SEED, 0])
    chosen = np.linspace(0, len(study.resident) - 1, _BIRDS).astype(int)
    passing = ~study.resident[chosen] & state.reveal
    frame = Frame(
        f"Captures of {_BIRDS} birds from one study",
        "",
        (0.15, 4.45),
        (0.3, _BIRDS + 0.5),
        height=_HEIGHT,
        x_ticks=tuple((i, f"session {i}") for i in range(1, 5)),
        y_ticks=(),
    )
    chart = Chart(frame, "A calendar of captures, with one row for each bird")
    chart.bars(np.arange(1, 5), 0, _BIRDS + 1, 0.8, "grey", 0.15)
    bird, catch = np.nonzero(study.histories.matrix[chosen])
    x, y = catch // 4 + 1 + (catch % 4 - 1.5) / 5.5, _BIRDS - bird
    first = np.append(True, bird[1:] != bird[:-1])
    chart.segments(0.42, y[first], x[first], y[first], "rule", 0.6)
    chart.segments(x[:-1][~first[1:]], y[~first], x[~first], y[~first], "blue")
    chart.points(x[~passing[bird]], y[~passing[bird]], size=4)
    chart.points(x[passing[bird]], y[passing[bird]], "orange", shape="cross", size=3.6)
    chart.over(
        animals.animal(BIRD, *frame.at(0.28, _BIRDS - i), Look("orange" if gone else "blue"), 0.8)
        for i, gone in enumerate(passing)
    )
    key: Child = shapes.words("●", "blue"), " a capture (each session has four catches)"
    if state.reveal:
        key = shapes.words("● resident\u2003", "blue"), shapes.words("× transient", "orange")
    return chart.over(shapes.text(215, _HEIGHT - 6, key, "soft", anchor="middle")).svg()


def residents(*, counts: bool = True) -> Stage[ResidentsState]:
    """Compare the naive, corrected and all-knowing estimates of residents with the truth.

    See `mr.resident_abundance`.

    Parameters
    ----------
    counts : bool
        Start with the three counts on show. Without them, there is time to predict.

    Examples
    --------
    >>> residents()
    Who lives here? (run this cell to use it)
    """
    return Stage(Residents(ResidentsState(counts=bool(counts))))
