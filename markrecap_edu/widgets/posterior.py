"""The Gazey-Staley posterior, narrowing sample by sample."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from .. import datasets
from ..data import Array, CaptureHistories, CatchSummary, MethodBTable, require
from ..display import animals, page, shapes
from ..display.animals import Look
from ..display.chart import Chart, Frame, round_values, span
from ..display.markup import Child, Markup
from ..estimators.closed.gazey_staley import Posterior, posterior_after
from ..working.numbers import limits, to_precision
from .stage import Choice, Slider, Stage, View
from .stage.layout import back_and_next, beside, inked, row, says, steady, was_now
from .stage.touch import clickable, roving, target

_AT_ONCE = 20  # The most samples that are pictured together.
_ROWS_OF_ANIMALS = 9
"""With a larger catch than fills these, each figure stands for several."""
_BASELINE_Y = 150
"""In pixels: the line on which the piles of animals stand."""
_WIDTH = 430
"""In pixels."""
_FEW_RECAPTURES = 4
"""With fewer, the upper limit depends much on the prior, and a caption says so."""
_LONG_LABELS = 100_000  # From here on, an axis is labelled in thousands.


@dataclass(frozen=True)
class PosteriorState:
    """How many of the samples have been taken."""

    samples: int = 1


class PosteriorView(View[PosteriorState]):
    """The catches and the curve. See `gazey_staley`."""

    def __init__(self, summary: CatchSummary) -> None:
        super().__init__("What each sample adds", summary, PosteriorState())
        self._summary = summary
        self._species = animals.species_in(summary.title)
        self._after = lru_cache(maxsize=8)(partial(posterior_after, summary))
        k = summary.occasions
        last = self._after(k)
        self._largest = float(last.grid[-1])
        close = span(2 * last.quantile(0.975))[1]
        self._whole = _frame("How plausible each N is", self._largest)
        self._close = _frame("The left part of that curve, enlarged", min(close, self._largest))
        self.samples = Slider("samples", "Samples so far", 1, k)
        self.back, self.next = back_and_next(
            Choice("samples", "Sample", {i: str(i) for i in range(1, k + 1)})
        )

    def draw(self, state: PosteriorState) -> Child:
        """Show the catches so far, and the posterior after them."""
        i = state.samples - 1
        summary = self._summary
        marked = summary.recaptured[i]
        kind = self._species.one if summary.caught[i] == 1 else self._species.many
        catch = (
            f"Sample {i + 1} held {summary.caught[i]} {kind}, of which ",
            inked("green", f"{marked} {'was' if marked == 1 else 'were'} already marked"),
            ". ",
        )
        return (
            row(
                self.samples.html(state),
                self.back.html(state, ahead=True),
                self.next.html(state, main=True),
            ),
            self._catches(i),
            beside(self._curves(state.samples, x) for x in (self._whole, self._close)),
            page.caption(self._key(state.samples)),
            steady(
                says(catch, self._verdict(state.samples)), self._caution(state.samples), lines=3
            ),
        )

    def _recaptures(self, samples: int) -> int:
        return int(self._summary.recaptured[:samples].sum())

    def _catches(self, chosen: int) -> Markup:
        """Picture the samples in two halves, which go one above the other on a phone."""
        summary = self._summary
        species = self._species
        count = min(summary.occasions, _AT_ONCE)
        first = min(chosen - chosen % _AT_ONCE, summary.occasions - count)
        shown = range(first, first + count)
        half = -(-count // 2)
        width = _WIDTH / half
        columns = min(int((width - 4) // 19), 6)
        unit = animals.per_figure(summary.caught.max(), columns * _ROWS_OF_ANIMALS)
        headings: list[Child] = [
            (
                shapes.text(2, 15, "Click a sample", bold=True),
                animals.key(species, 190, 15, [(Look("green", marked=True), "marked")]),
                animals.key(species, 300, 15, [(Look(), "unmarked")]),
            ),
            shapes.text(_WIDTH - 2, 15, animals.stands_for(species, unit), "soft", anchor="end"),
        ]

        def picture(samples: range, heading: Child) -> Markup:
            focus = chosen if chosen in samples else samples[0]
            piles = (
                clickable(
                    f"Sample {i + 1}",
                    {"samples": i + 1},
                    self._pile(i, chosen, (width * place, width), columns, unit),
                    first=i == focus,
                    aria_pressed=i == chosen,
                )
                for place, i in enumerate(samples)
            )
            description = f"The animals in samples {samples[0] + 1} to {samples[-1] + 1}"
            height = _BASELINE_Y + 24
            return shapes.picture(
                _WIDTH, height, description, heading, roving(piles), touchable=True
            )

        return beside(map(picture, filter(None, (shown[:half], shown[half:])), headings))

    def _pile(
        self, i: int, chosen: int, room: tuple[float, float], columns: int, unit: int
    ) -> Child:
        """Draw sample `i` in its `room`, a left edge and a width. Later samples are faint."""
        left, width = room
        middle = left + width / 2
        is_later = i > chosen
        is_chosen = i == chosen
        marked = animals.figures(self._summary.recaptured[i], unit)
        unmarked = min(
            animals.figures(self._summary.unmarked[i], unit), columns * _ROWS_OF_ANIMALS - marked
        )
        looks = [Look("green", marked=True, faint=is_later)] * marked
        looks += [Look(faint=is_later)] * unmarked
        figures = (
            animals.animal(
                self._species,
                middle + 19 * (j % columns - (columns - 1) / 2),
                _BASELINE_Y - 7 - 13.5 * (j // columns),
                look,
                0.74,
            )
            for j, look in enumerate(looks)
        )
        area = left + 1, 24, width - 2, _BASELINE_Y - 2
        ink: shapes.Colour = "ink" if is_chosen else "soft"
        return (
            shapes.box(*area, "purple", 0.12 if is_chosen else 0, corner=6),
            figures,
            shapes.text(middle, _BASELINE_Y + 16, i + 1, ink, anchor="middle", bold=is_chosen),
            target(*area),
        )

    def _curves(self, samples: int, frame: Frame) -> Markup:
        now = self._after(samples)
        chart = Chart(frame)
        x, height = _outline(now, frame)
        chart.band(x, 0, height, "purple", 0.12)
        if self._recaptures(samples):
            lower, median, upper = (now.quantile(q)[0] for q in (0.025, 0.5, 0.975))
            within = np.r_[lower, x[(lower < x) & (x < upper)], min(upper, x[-1])]
            if lower < x[-1]:
                chart.band(within, 0, np.interp(within, x, height), "purple", 0.25)
            if median < x[-1]:
                chart.segments(median, 0, median, np.interp(median, x, height), "purple")
        if samples > 1:
            chart.line(*_outline(self._after(samples - 1), frame), "soft", dashed=True, width=1.2)
        return chart.line(x, height, "purple", width=2.5).svg()

    def _key(self, samples: int) -> str:
        key = "The solid curve is the posterior."
        if samples > 1:
            key = "The solid curve is the posterior now, and the dashed one is from one sample ago."
        if self._recaptures(samples):
            key += " The darker band is the middle 95%, and the upright line is the median."
        return key

    def _figures(self, samples: int) -> tuple[str, str]:
        posterior = self._after(samples)
        lower, median, upper = (posterior.quantile(q)[0] for q in (0.025, 0.5, 0.975))
        sd = max(posterior.sd()[0], 10)  # An error of 10 rounds to whole animals.
        return to_precision(median, sd), limits(lower, upper, sd)

    def _verdict(self, samples: int) -> Child:
        if samples == 1:
            return "A first sample cannot hold recaptures, so the curve is still the flat prior."
        if not self._recaptures(samples):
            return "With no recapture yet, only small populations can be ruled out."
        median, ends = self._figures(samples)
        before = self._figures(samples - 1)[0] if self._recaptures(samples - 1) else median
        return (
            "The median is ",
            was_now(before, median),
            f", and 95% of the posterior lies from {ends}.",
        )

    def _caution(self, samples: int) -> Markup:
        recaptures = self._recaptures(samples)
        largest = f"{self._largest:,.0f}, the largest N that the prior allows"
        if recaptures >= _FEW_RECAPTURES:
            return Markup()
        if recaptures:
            return page.caption(f"With so few recaptures, the upper limit depends on {largest}.")
        if samples == 1:
            return page.caption(
                f"The curve starts at the number of animals seen, and ends at {largest}."
            )
        return page.caption(f"The curve does not fall anywhere. It ends at {largest}.")


def _frame(title: str, largest: float) -> Frame:
    frame = Frame(title, "Population size, N", (0, largest), (0, 1.08), _WIDTH, 192, y_ticks=())
    if largest >= _LONG_LABELS:
        return frame
    ticks = round_values(0, largest, 5, whole=True)
    return replace(frame, x_ticks=tuple((x, f"{x:,.0f}") for x in ticks))


def _outline(posterior: Posterior, frame: Frame) -> tuple[Array, Array]:
    """Give enough points to draw the curve, however sharp it is, with its peak at 1."""
    end = frame.x[1]
    low, high = (min(posterior.quantile(q)[0], end) for q in (1e-4, 1 - 1e-4))
    x = np.union1d(np.linspace(0, end, 60), np.geomspace(low, high, 80))
    heights = posterior.density / posterior.density.max()
    return x, np.interp(x, posterior.grid, heights, left=0)


def gazey_staley(
    data: CatchSummary | MethodBTable | CaptureHistories | None = None,
) -> Stage[PosteriorState]:
    """Watch the Bayesian estimate narrow as samples come in. See `mr.gazey_staley`.

    Parameters
    ----------
    data : CatchSummary or richer data, optional
        By default the Gordy Lake sunfish.

    Examples
    --------
    >>> gazey_staley()
    What each sample adds (run this cell to use it)
    """
    given = datasets.sunfish() if data is None else data
    return Stage(PosteriorView(require(given, CatchSummary, "gazey_staley")))
