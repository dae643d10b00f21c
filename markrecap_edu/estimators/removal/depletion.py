"""Catch per unit of effort: Leslie's and DeLury's regressions.

They assume a closed population, and that one unit of effort always takes the same share q of it.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...data import CatchSummary, Numbers, Studies, check_choice
from ...data.counts import check_occasions
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, Step, exp, sqrt
from ..each_study import each_study
from ..regression import draw_line, fit_line, line_steps
from ..stacks import takes_stacks
from .inputs import Catches, as_removals

formula = Notation("N̂ q̂", x_mean="x̄", spread="S_{xx}", points="k")


@formula("q", "Catchability")
def catchability(b: Q) -> Q:
    """The slope of the line, without its minus sign, is the share of the population that one unit
    of effort takes.
    """
    return -b


@formula("se_q", "Standard error of catchability")
def catchability_error(s: Q, spread: Q) -> Q:
    """This is the standard error of the slope."""
    return s / sqrt(spread)


@formula("N", "Population size")
def leslie_size(a: Q, q: Q) -> Q:
    """The catch per unit effort, y, falls along a straight line as the total catch so far, x,
    grows. The line would reach 0 when all N animals had been taken.
    """
    return a / q


@formula("N", "Population size")
def delury_size(a: Q, q: Q) -> Q:
    """The logarithm of the catch per unit effort, y, falls along a straight line as the total
    effort so far, x, grows. At the start, the catch per unit effort was q N.
    """
    return exp(a) / q


@formula("se_N", "Standard error")
def leslie_error(s: Q, q: Q, points: Q, N: Q, x_mean: Q, spread: Q) -> Q:
    """The further the line must be extended beyond the points, the less certain N is."""
    return s / q * sqrt(1 / points + (N - x_mean) ** 2 / spread)


@formula("se_N", "Standard error")
def delury_error(N: Q, s: Q, points: Q, q: Q, x_mean: Q, spread: Q) -> Q:
    """This approximation (the delta method) combines the errors of the intercept and the slope."""
    return N * s * sqrt(1 / points + (1 / q - x_mean) ** 2 / spread)


@formula("lower_N", "Lower limit")
def lower(N: Q, t: Q, se_N: Q) -> Q:
    """Divide N by a factor that depends on its standard error. The value t is from Student's t
    distribution.
    """
    return N / exp(t * se_N / N)


@formula("upper_N", "Upper limit")
def upper(N: Q, t: Q, se_N: Q) -> Q:
    """Multiply N by the same factor."""
    return N * exp(t * se_N / N)


@takes_stacks(CatchSummary)
def depletion(
    catches: Catches, effort: Numbers | None = None, method: str = "leslie", *, level: float = 0.95
) -> Result:
    """Estimate N from the fall in catch per unit of effort.

    Parameters
    ----------
    catches : sequence of float, Removals, Studies, or mark-recapture data
        At least three. They may be weights, and N is then a weight too. `Studies` give a row each.
    effort : sequence of float, optional
        By default that of the data, or else equal.
    method : {"leslie", "delury"}
    level : float
        The confidence level.

    References
    ----------
    Leslie & Davis (1939), Journal of Animal Ecology 8:94–113; DeLury (1947), Biometrics 3:145–167.

    Examples
    --------
    >>> round(depletion([50, 25, 12.5], [1, 1, 1]).value("N"))
    100
    """
    check_choice("method", method, ("leslie", "delury"))
    if isinstance(catches, Studies):
        return each_study(catches, lambda study: depletion(study, effort, method, level=level))
    data, leslie = as_removals(catches, effort, "depletion"), method == "leslie"
    check_occasions(data.occasions, 3, "depletion")
    rate = data.catches / data.effort
    if leslie:
        sheet = fit_line(data.removed_before, rate, 1, level)
    else:
        logged = np.log(np.where(rate > 0, rate, np.nan))
        sheet = fit_line(np.cumsum(data.effort) - data.effort, logged, 1, level)
    # A slope that is only rounding error would give an astronomical N.
    falls = -sheet["b"] * np.sqrt(sheet["spread"]) > 1e-9 * np.abs(sheet["y"]).max(
        -1, keepdims=True
    )
    sheet.compute(catchability, catchability_error, where=falls)
    chain = (leslie_size, leslie_error) if leslie else (delury_size, delury_error)
    sheet.compute(*chain, lower)
    margin = sheet["t"] * sheet["se_q"]
    sheet.compute(upper, where=sheet["q"] > margin).set(
        lower_q=sheet["q"] - margin, upper_q=sheet["q"] + margin
    )
    x_label = f"{'Catch' if leslie else 'Effort'} before the pass"

    def steps() -> Iterator[Step]:
        yield from line_steps(sheet)
        yield from sheet.steps("q", "N", "se_N", "lower_N", "upper_N")

    end = np.fmax(sheet["N"][..., 0], sheet["x"][..., -1]) if leslie else sheet["x"][..., -1]
    y_label = "Catch per effort" if leslie else "ln(catch per effort)"
    return Result(
        method=f"Catch per effort, {'Leslie' if leslie else 'DeLury'}",
        source="Leslie & Davis (1939)" if leslie else "DeLury (1947)",
        estimates=(Estimate.read(sheet, "N", level), Estimate.read(sheet, "q", level)),
        level=level,
        data=data,
        make_notes=lambda: _notes(sheet, data.catches, data.effort, leslie),
        make_steps=steps,
        draw=partial(draw_line, sheet, end, x_label, y_label),
    )


def _notes(sheet: Sheet, catches: Any, effort: Any, leslie: bool) -> Iterator[Note]:
    both, N = ("N", "q"), sheet["N"][0]
    if not catches.any():
        yield Note("Nothing was caught, so there is no estimate.", both)
    elif not leslie and not catches.all():
        yield Note(
            "A catch of 0 has no logarithm, so there is no estimate.",
            both,
            remedy=Remedy("For a method that needs no logarithm", "method", "leslie"),
        )
    elif np.isnan(N):
        yield Note(
            "The catch per unit effort does not fall, so there is no estimate. Remove more "
            "animals.",
            both,
        )
    elif np.isnan(sheet["upper_N"][0]):
        yield Note(
            "The true line could be flat, so the interval has no upper limit. Remove more animals.",
            ("N",),
        )
    if N < catches.sum():
        yield Note(
            "The estimate is below the total catch, which is impossible. Catchability "
            "probably fell during the study.",
            ("N",),
        )
    if not leslie and sheet["q"][0] * effort.max() > 0.05:
        yield Note(
            "DeLury's estimate of N is too low, by about half of the share that one pass "
            "takes. Leslie's method is better for these data.",
            ("N",),
        )
