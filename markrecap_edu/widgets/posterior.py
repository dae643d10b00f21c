"""The Gazey-Staley posterior, narrowing sample by sample."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from .. import datasets
from ..data import Array, CaptureHistories, CatchSummary, MethodBTable, require
from ..display import animals, page, shapes
from ..display.animals import Look
from ..display.chart import Chart, Frame, span
from ..display.markup import Child, Markup
from ..estimators.closed.gazey_staley import Posterior, posterior_after
from ..working.numbers import limits, to_precision
from .stage import Choice, Slider, Stage, View
from .stage.layout import back_and_next, inked, row, says, steady, was_now
from .stage.touch import clickable, roving, target

_AT_ONCE, _ROWS, _FLOOR = 20, 9, 172
_FEW_RECAPTURES = 4


@dataclass(frozen=True)
class SoFar:
    """How many of the samples have been taken."""

    samples: int = 1


class Narrowing(View[SoFar]):
    """The catches and the curve. See `gazey_staley`."""

    def __init__(self, summary: CatchSummary) -> None:
        super().__init__("What each sample adds", summary, SoFar())
        self._summary, self._species = summary, animals.species_in(summary.title)
        self._after = lru_cache(maxsize=8)(partial(posterior_after, summary))
        k = summary.occasions
        across = span(2 * self._after(k).quantile(0.975))
        self._frame = Frame(
            "Plausibility of each N", "Population size, N", across, (0, 1.08), 880, 240, y_ticks=()
        )
        self.samples = Slider("samples", "Samples so far", 1, k)
        self.back, self.next = back_and_next(
            Choice("samples", "Sample", {i: str(i) for i in range(1, k + 1)})
        )

    def draw(self, state: SoFar) -> Child:
        """Show the catches so far, and the posterior after them."""
        i, summary = state.samples - 1, self._summary
        marked = summary.recaptured[i]
        catch = (
            f"Sample {i + 1} caught {summary.caught[i]}, of which ",
            inked("green", f"{marked} {'was' if marked == 1 else 'were'} marked"),
            ". ",
        )
        return (
            row(
                self.samples.html(state),
                self.back.html(state, ahead=True),
                self.next.html(state, main=True),
            ),
            self._catches(i),
            self._curves(state.samples),
            steady(
                says(catch, self._verdict(state.samples)), self._caution(state.samples), lines=3
            ),
        )

    def _recaptures(self, samples: int) -> int:
        return int(self._summary.recaptured[:samples].sum())

    def _catches(self, chosen: int) -> Markup:
        summary, species = self._summary, self._species
        count = min(summary.occasions, _AT_ONCE)
        first = min(chosen - chosen % _AT_ONCE, summary.occasions - count)
        width = 880 / count
        columns = min(int((width - 4) // 19), 6)
        unit = animals.per_figure(summary.caught.max(), columns * _ROWS)
        piles = []
        for i in range(first, first + count):
            left, later = width * (i - first), i > chosen
            marked = animals.figures(summary.recaptured[i], unit)
            looks = [Look("green", marked=True, faint=later)] * marked
            unmarked = min(animals.figures(summary.unmarked[i], unit), columns * _ROWS - marked)
            looks += [Look(faint=later)] * unmarked
            middle = left + width / 2
            pile = (
                animals.animal(
                    species,
                    middle + 19 * (j % columns - (columns - 1) / 2),
                    _FLOOR - 9 - 15.5 * (j // columns),
                    look,
                    0.74,
                )
                for j, look in enumerate(looks)
            )
            piles.append(
                clickable(
                    f"Sample {i + 1}",
                    {"samples": i + 1},
                    shapes.box(
                        left + 1, 24, width - 2, 170, "purple", 0.12 if i == chosen else 0, corner=6
                    ),
                    pile,
                    shapes.text(
                        middle,
                        _FLOOR + 16,
                        i + 1,
                        "ink" if i == chosen else "soft",
                        anchor="middle",
                        bold=i == chosen,
                    ),
                    target(left + 1, 24, width - 2, 170),
                    first=i == chosen,
                    aria_pressed=i == chosen,
                )
            )
        return shapes.picture(
            880,
            196,
            "The animals in each sample",
            shapes.text(2, 15, "The samples: click one", bold=True),
            animals.key(species, 260, 15, [(Look("green", marked=True), "marked")]),
            animals.key(species, 370, 15, [(Look(), "unmarked")]),
            shapes.text(878, 15, animals.stands_for(species, unit), "soft", anchor="end"),
            roving(piles),
            touchable=True,
        )

    def _outline(self, posterior: Posterior) -> tuple[Array, Array]:
        """Give enough points to draw the curve, however sharp it is, with its peak at 1."""
        end, low, high = self._frame.x[1], *(posterior.quantile(q)[0] for q in (1e-4, 1 - 1e-4))
        close = np.linspace(min(low, end), min(high, end), 80)
        x = np.union1d(np.linspace(0, end, 80), close)
        return x, np.interp(x, posterior.grid, posterior.density / posterior.density.max(), 0, 0)

    def _curves(self, samples: int) -> Markup:
        now, chart = self._after(samples), Chart(self._frame)
        x, height = self._outline(now)
        chart.band(x, 0, height, "purple", 0.12)
        key: list[Child] = [shapes.words("━ now", "purple")]
        if self._recaptures(samples):
            lower, median, upper = (now.quantile(q)[0] for q in (0.025, 0.5, 0.975))
            within = np.r_[lower, x[(lower < x) & (x < upper)], min(upper, x[-1])]
            if lower < x[-1]:
                chart.band(within, 0, np.interp(within, x, height), "purple", 0.25)
            chart.segments(median, 0, median, np.interp(median, x, height), "purple")
            key.append(", bolder over the middle 95%")
        if samples > 1:
            chart.line(*self._outline(self._after(samples - 1)), "soft", width=1)
            key.insert(0, shapes.words("─ one sample ago\u2003", "soft", bold=False))
        chart.line(x, height, "purple", width=2.5)
        return chart.over(shapes.text(878, 15, key, "soft", anchor="end")).svg()

    def _figures(self, samples: int) -> tuple[str, str]:
        posterior = self._after(samples)
        lower, median, upper = (round(posterior.quantile(q)[0]) for q in (0.025, 0.5, 0.975))
        sd = posterior.sd()[0]
        return to_precision(median, sd), limits(lower, upper, sd)

    def _verdict(self, samples: int) -> Child:
        if not self._recaptures(samples):
            return "With no recapture yet, only small populations can be ruled out."
        median, ends = self._figures(samples)
        before = self._figures(samples - 1)[0] if self._recaptures(samples - 1) else median
        return "The median is ", was_now(before, median), f", and 95% lies from {ends}."

    def _caution(self, samples: int) -> Markup:
        now = self._after(samples)
        ceiling = f"{now.grid[-1]:,.0f}, the largest N allowed"
        if self._recaptures(samples) >= _FEW_RECAPTURES or samples == 1:
            return Markup()
        if self._recaptures(samples):
            return page.caption(f"With so few recaptures, the upper end depends on {ceiling}.")
        return page.caption(f"The curve never falls again, all the way to {ceiling}.")


def gazey_staley(
    data: CatchSummary | MethodBTable | CaptureHistories | None = None,
) -> Stage[SoFar]:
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
    return Stage(Narrowing(require(given, CatchSummary, "gazey_staley")))
