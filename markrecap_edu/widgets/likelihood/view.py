"""The likelihood view's state, controls and words."""

from dataclasses import dataclass, replace

import numpy as np

from ... import datasets
from ...data import CaptureHistories, MethodBTable, require
from ...display import page, shapes
from ...display.animals import species_in
from ...display.chart import Chart
from ...display.markup import Child, Markup
from ...estimators.survival.surface import LikelihoodSurface
from ..occasions import OccasionWords, occasion_words
from ..stage import Button, Choice, Slider, Stage, Toggle, View
from ..stage.layout import beside, far_end, row, says, steady
from ..stage.touch import draggable, knob, target
from .contour_map import FRAME, contours, path_of
from .counts import LONGEST_WAIT, counts

_MOST_RUNS_SHOWN = 4
"""More of the optimiser's paths would crowd the map."""
_MOST_QUICK_OCCASIONS = 15
"""With more, a frame is too slow to be drawn ahead."""
_SURVIVAL = Slider("survival", "Survival, φ", 0.01, 1.0, 0.001)
_CAPTURE = Slider("capture", "Capture, p", 0.01, 1.0, 0.001)
_UNEQUAL = (
    "This widget treats all the intervals as equal in length, but in these data they are not. "
    "mr.cjs allows for their lengths, so its estimates will differ."
)
_ABOUT_HILL = (
    "Darker blue is higher. Each number says how far its line is below the top, and the thick "
    "line is 3 below."
)
_ABOUT_COUNTS = "Move the point until each expected count is close to the observed count."


@dataclass(frozen=True)
class LikelihoodState:
    """A point on the surface, and the optimiser's last few runs.

    Each of the `climbs` is the survival and capture at its start and then at its end, on the surface
    that `climbed_last` names. A `release` of 0 stands for all of them.
    """

    last: bool = False
    hill: bool = True
    survival: float = 0.85
    capture: float = 0.4
    release: int = 0
    finish: bool = False
    climbs: tuple[tuple[float, ...], ...] = ()
    climbed_last: bool = False


class LikelihoodView(View[LikelihoodState]):
    """The likelihood surface beside the expected counts. See `likelihood`."""

    def __init__(self, table: MethodBTable, start: LikelihoodState, words: OccasionWords) -> None:
        super().__init__("Climb the likelihood", table, start)
        self._table = table
        self._species = species_in(table.title)
        self._words = words
        if not np.allclose(table.intervals, table.intervals[0]):
            self.warnings += (_UNEQUAL,)
        self._surfaces: dict[bool, LikelihoodSurface] = {}
        self._contours: dict[bool, Markup] = {}
        models = {
            False: "constant φ and p",
            True: f"a rate for each {words.noun}: the last φ and p",
        }
        self.mode = Choice("last", "Model", models)
        self.survival = _SURVIVAL
        self.capture = _CAPTURE
        self.hill = Toggle("hill", "Show the hill")
        releases = {i: f"{words.noun} {i}" for i in range(1, table.occasions)}
        label = f"Count the {self._species.many} released {words.preposition}"
        self.release = Choice("release", label, {0: f"any {words.noun}"} | releases)
        self.finish = Button[LikelihoodState](
            "Let the optimiser finish", lambda _: {"finish": True}
        )

    def _surface(self, last: bool) -> LikelihoodSurface:
        if last not in self._surfaces:
            self._surfaces[last] = LikelihoodSurface(self._table, last=last)
        return self._surfaces[last]

    def settle(self, state: LikelihoodState) -> LikelihoodState:
        """Forget the optimiser's runs on the other surface, and make one if it is asked for."""
        if state.climbed_last != state.last:
            state = replace(state, climbs=(), climbed_last=state.last)
        if not state.finish:
            return state
        start = state.survival, state.capture
        if _just_climbed(state):
            return replace(state, finish=False)
        phi, p = (round(x, 6) for x in self._surface(state.last).local_maximum(*start).tolist())
        climbs = (*state.climbs, (*start, phi, p))[-_MOST_RUNS_SHOWN:]
        return replace(state, survival=phi, capture=p, finish=False, climbs=climbs)

    def is_quick(self, state: LikelihoodState) -> bool:
        """With many occasions, a new surface and a run of the optimiser both take a while."""
        ready = state.last in (self._contours if state.hill else self._surfaces)
        return self._table.occasions <= _MOST_QUICK_OCCASIONS or (ready and not state.finish)

    def draw(self, state: LikelihoodState) -> Child:
        """Show the point on the surface, and the counts that it leads one to expect."""
        surface = self._surface(state.last)
        return (
            row(self.mode.chips(state, labelled=True), far_end(self.finish.html(state, main=True))),
            row(self.survival.html(state), self.capture.html(state)),
            row(self.hill.html(state), None if state.last else far_end(self.release.html(state))),
            beside(self._map(state, surface), self._counts(state, surface)),
            steady(
                says(_point(state), " ", _log_likelihood_words(state, surface), _origin(state)),
                page.caption(_ABOUT_HILL if state.hill else _ABOUT_COUNTS),
                lines=3,
            ),
        )

    def _map(self, state: LikelihoodState, surface: LikelihoodSurface) -> Markup:
        chart = Chart(
            FRAME, "A map of the log-likelihood for each survival and capture probability"
        )
        area = FRAME.left, FRAME.top, FRAME.right - FRAME.left, FRAME.bottom - FRAME.top
        chart.add(shapes.box(*area, "grey", 0.08))
        if state.hill:
            if state.last not in self._contours:
                self._contours[state.last] = contours(surface)
            chart.add(self._contours[state.last])
        point = target(*area), knob(*FRAME.at(state.survival, state.capture), "orange")
        x, y = (replace(slider, step=0.01) for slider in (self.survival, self.capture))
        chart.over(
            shapes.text(FRAME.right, 15, "Drag the point, or click", "soft", anchor="end"),
            map(path_of, state.climbs),
            draggable(FRAME, state, point, x=x, y=y),
        )
        return chart.svg(touchable=True)

    def _counts(self, state: LikelihoodState, surface: LikelihoodSurface) -> Markup:
        occasions = self._table.occasions
        release = occasions - 1 if state.last else state.release
        observed, expected = surface.counts_by_lag(
            state.survival, state.capture, LONGEST_WAIT, release or None
        )
        who = f"releases {self._words.at(release)}" if release else "releases"
        title = f"After {observed.sum():,.0f} {who}"
        return counts(self._species, title, observed, expected, occasions - (release or 1))


def _just_climbed(state: LikelihoodState) -> bool:
    return bool(state.climbs) and state.climbs[-1][2:] == (state.survival, state.capture)


def _signed(height: float) -> str:
    return f"{height:.2f}".replace("-", "−")


def _point(state: LikelihoodState) -> str:
    """Say whether the point is a guess or the optimiser's answer."""
    pair = f"φ = {_SURVIVAL.written(state)} and p = {_CAPTURE.written(state)}"
    if not _just_climbed(state):
        return f"Your guess is {pair}."
    if state.last:
        return f"The optimiser stopped at {pair}."
    return f"The maximum likelihood estimates are {pair}."


def _is_impossible(state: LikelihoodState, surface: LikelihoodSurface) -> bool:
    """Tell whether a rate of exactly 1 gives some observed history a probability of 0."""
    if state.capture < 1:
        return False
    last_release = surface.free[0] + 1 if state.last else None
    observed, _ = surface.counts_by_lag(state.survival, state.capture, LONGEST_WAIT, last_release)
    missed = observed[1:LONGEST_WAIT].any()
    never_again = observed[LONGEST_WAIT] > 0
    return bool(missed or (state.survival == 1 and never_again))


def _log_likelihood_words(state: LikelihoodState, surface: LikelihoodSurface) -> str:
    if _is_impossible(state, surface):
        return "These values would make some of the observed histories impossible, so their likelihood is 0."
    height = float(surface.log_likelihood(state.survival, state.capture))
    below = surface.fit.log_likelihood - height
    where = "the top" if below < 0.005 else f"{below:.2f} below the top"
    words = f"The log-likelihood is {_signed(height)}, which is {where}."
    if state.last and (state.hill or len(state.climbs) > 1):
        product = state.survival * state.capture
        words += f" It depends only on φ × p = {product:.3f}, so the top is a ridge."
    return words


def _origin(state: LikelihoodState) -> str:
    if not _just_climbed(state):
        return ""
    return " The optimiser started from your guess, which is marked by a small open circle."


def likelihood(
    data: MethodBTable | CaptureHistories | None = None,
    *,
    ridge: bool = False,
    hill: bool = True,
    years: bool = False,
) -> Stage[LikelihoodState]:
    """Move survival and capture until the expected counts match those seen. See `mr.cjs`.

    Parameters
    ----------
    data : MethodBTable or CaptureHistories, optional
        By default the dippers.
    ridge : bool
        Start on the last two parameters of the model by time, which cannot be told apart.
    hill : bool
        Start with the contours on show. Without them, the top has to be searched for.
    years : bool
        Call each occasion a year. This is always done for the default data.

    Examples
    --------
    >>> panel = likelihood()
    >>> panel.finish.click()
    >>> round(panel.survival.value, 2)
    0.56
    """
    given = datasets.dippers() if data is None else data
    table = require(given, MethodBTable, "likelihood", least=3)
    words = occasion_words(years=years or data is None)
    return Stage(LikelihoodView(table, LikelihoodState(last=bool(ridge), hill=bool(hill)), words))
