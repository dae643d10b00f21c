"""Schnabel's estimate and Begon's weighted mean: Petersen estimates pooled over many samples.

Both assume a closed population, marks that stay on, and equal catchability on each occasion.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from ...data import CatchSummary, WithTotals, check_level, require
from ...display.plots import BLUE, ORANGE, label_occasions
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, Step, sqrt, total
from ..stacks import takes_stacks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

formula = Notation("n_i m_i M_i N̂", chances="Σ n M", back="Σ m", most="m_{high}", fewest="m_{low}")


@formula("chances", "Chances to recapture")
def chances(n: Q, M: Q) -> Q:
    """A catch of n animals should hold about n M / N marked ones, where M is the number marked
    before that catch. Add up n M over all the catches.
    """
    return total(n * M)


@formula("back", "Recaptures")
def recaptures(m: Q) -> Q:
    """Add up the marked animals in all the catches."""
    return total(m)


@formula("N", "Population size")
def size(chances: Q, back: Q) -> Q:
    """This is Petersen's estimate, with the counts of all the samples added together."""
    return chances / back


@formula("N", "Population size")
def size_adjusted(chances: Q, back: Q) -> Q:
    """This is Petersen's estimate, with the counts of all the samples added together. Adding 1 to
    the recaptures reduces the bias.
    """
    return chances / (back + 1)


@formula("se_N", "Standard error")
def poisson_error(N: Q, back: Q) -> Q:
    """This assumes that the number of recaptures varies by chance as a Poisson count does."""
    return N / sqrt(back)


@formula("lower_N", "Interval")
def lower(chances: Q, most: Q) -> Q:
    """The Poisson distribution gives the largest and smallest plausible values for the expected
    number of recaptures. The largest gives the lower limit of N.
    """
    return chances / most


@formula("upper_N", "Upper limit")
def upper(chances: Q, fewest: Q) -> Q:
    """The smallest plausible number of recaptures gives the upper limit of N."""
    return chances / fewest


@formula("se_N", "Standard error")
def begon_error(N: Q, back: Q) -> Q:
    """As a share of N, the standard error depends only on the number of recaptures."""
    return N * sqrt(1 / (back + 1) + 2 / (back + 1) ** 2 + 6 / (back + 1) ** 3)


def catch_sheet(summary: CatchSummary) -> Sheet:
    """Enter a summary's counts on a sheet, with their two totals."""
    sheet = Sheet(n=summary.caught, m=summary.recaptured, M=summary.marked_before)
    return sheet.compute(chances, recaptures)


def catch_notes(sheet: Sheet) -> Iterator[Note]:
    """Warn of too few recaptures."""
    if (back := int(sheet["back"][0])) == 0:
        yield Note(
            "No marked animal was recaptured, so the population could be of any size above a lower "
            "limit, and any estimate means little. Keep sampling.",
            ("N",),
        )
    elif back < 10:
        yield Note(
            f"With only {back} recaptured, the estimate is imprecise. Keep sampling.", ("N",)
        )


@takes_stacks(CatchSummary)
def schnabel(data: WithTotals, *, add_one: bool = True, level: float = 0.95) -> Result:
    """Estimate the size of a closed population from a series of samples.

    Parameters
    ----------
    data : CatchSummary, MethodBTable or CaptureHistories
    add_one : bool
        Add Chapman's 1 to the recaptures.
    level : float
        The confidence level. The interval errs on the wide side once many animals are marked.

    References
    ----------
    Schnabel (1938), American Mathematical Monthly 45:348–352; Chapman (1952).

    Examples
    --------
    >>> round(schnabel(CatchSummary([20, 25, 30], [0, 5, 11])).value("N"))
    100
    """
    summary = require(data, CatchSummary, "schnabel")
    sheet, tail = catch_sheet(summary), (1 - check_level(level)) / 2
    sheet.compute(size_adjusted if add_one else size, poisson_error, where=sheet["chances"] > 0)
    back = sheet["back"]
    sheet.set(most=gammaincinv(back + 1, 1 - tail), fewest=gammaincinv(back, tail))
    sheet.compute(lower, upper)
    steps = ("chances", "back", "N", "se_N", "lower_N", "upper_N")
    return _result("Schnabel", "Schnabel (1938); Chapman (1952)", summary, sheet, level, steps)


@takes_stacks(CatchSummary)
def weighted_mean(data: WithTotals, *, level: float = 0.95) -> Result:
    """Average the Petersen estimates of many samples, each weighted by its recaptures.

    The estimate equals Schnabel's with the 1 added. The interval is symmetric.

    Parameters
    ----------
    data : CatchSummary, MethodBTable or CaptureHistories
    level : float
        The confidence level.

    References
    ----------
    Begon (1979), *Investigating Animal Abundance*.

    Examples
    --------
    >>> round(weighted_mean(CatchSummary([20, 25, 30], [0, 5, 11])).se("N"), 1)
    25.9
    """
    summary = require(data, CatchSummary, "weighted_mean")
    sheet = catch_sheet(summary)
    sheet.compute(size_adjusted, begon_error, where=sheet["chances"] > 0)
    steps = ("chances", "back", "N", "se_N")
    return _result("Begon's weighted mean", "Begon (1979)", summary, sheet, level, steps)


def _result(
    method: str,
    source: str,
    summary: CatchSummary,
    sheet: Sheet,
    level: float,
    steps: tuple[str, ...],
) -> Result:
    estimate = Estimate.read(sheet, "N", level)
    return Result(
        method=method,
        source=source,
        estimates=(estimate,),
        level=level,
        data=summary,
        make_notes=lambda: _notes(sheet, summary, estimate),
        make_steps=lambda: _steps(sheet, summary, steps),
        draw=partial(_draw, sheet, summary, estimate),
    )


def _steps(sheet: Sheet, summary: CatchSummary, names: tuple[str, ...]) -> Iterator[Step]:
    """List every catch beside the first sum, since a long sum is written without its middle."""
    first, *rest = sheet.steps(*names)
    n, M, m = (sheet[name] for name in ("n", "M", "m"))
    table = pd.DataFrame({"catch": summary.labels, "n": n, "M": M, "n M": n * M, "m": m})
    yield replace(first, table=table)
    yield from rest


def _notes(sheet: Sheet, summary: CatchSummary, estimate: Estimate) -> Iterator[Note]:
    yield from catch_notes(sheet)
    if estimate.lower[0] < summary.unmarked.sum() and summary.recaptured.any():
        yield Note(
            "This interval suits a population in which few animals are marked. Here its "
            "lower limit is less than the number of animals seen.",
            ("N",),
            remedy=Remedy(
                "For a better interval",
                "model",
                "Mt",
                function="closed_population",
                method="model Mt",
            ),
        )


def _draw(sheet: Sheet, summary: CatchSummary, estimate: Estimate, ax: "Axes") -> None:
    so_far = sheet.formulas["N"](np.cumsum(sheet["n"] * sheet["M"]), np.cumsum(sheet["m"]))
    occasions = range(2, summary.occasions + 1)
    ax.plot(occasions, so_far[1:], "o-", color=BLUE)
    ax.vlines(occasions[-1], estimate.lower, estimate.upper, color=ORANGE)
    ax.set(xlabel="Occasion", ylabel="Estimate from the samples so far", ylim=(0, None))
    label_occasions(ax, occasions, summary)
