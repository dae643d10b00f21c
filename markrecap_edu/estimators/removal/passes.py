"""Removal estimates from passes of equal effort.

They assume a closed population, and that each animal has the same chance of capture on every
pass. Generalized removal lets the first passes differ, since the easiest animals go first.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from ...data import Array, CatchSummary, Data, DataError, Removals, Studies, check_choice
from ...data.counts import first
from ...display.plots import BLUE, ORANGE
from ...working import (
    Curve,
    Estimate,
    Notation,
    Note,
    Q,
    Remedy,
    Result,
    Sheet,
    Step,
    percent,
    sqrt,
    total,
)
from ..closed.likelihood import SizeLikelihood
from ..each_study import each_study
from ..search import bisect
from ..stacks import takes_stacks
from .inputs import Catches, as_removals

if TYPE_CHECKING:
    from matplotlib.axes import Axes

formula = Notation("N̂ p̂ c_i K_i", c1="c_1", c2="c_2", missed="Q")
_GOOD_FIT, _MOST_FREE = 0.2, 8


@formula("N", "Population size")
def two_pass_size(c1: Q, c2: Q) -> Q:
    """The first pass took a share p of the animals, so the second catch is smaller than the first
    by that share: p = 1 − c₂ / c₁. The first catch was the share p of N.
    """
    return c1**2 / (c1 - c2)


@formula("p", "Capture probability")
def capture(c: Q, N: Q, K: Q) -> Q:
    """Divide the total of the catches, c, by the total of the animals that were present before each
    pass. K is the number that had been removed before the pass.
    """
    return total(c) / total(N - K)


@formula("missed", "Share never caught")
def never_caught(p: Q, k: Q) -> Q:
    """An animal is still there at the end only if it was missed on all k passes."""
    return (1 - p) ** k


@formula("se_N", "Standard error")
def size_error(N: Q, missed: Q, k: Q, p: Q) -> Q:
    """This is Zippin's formula. The standard error grows quickly as the share of animals never
    caught grows.
    """
    return sqrt(N * (1 - missed) * missed / ((1 - missed) ** 2 - (k * p) ** 2 * (1 - p) ** (k - 1)))


def falling(catches: Array) -> Array:
    """Tell whether the catches fall, on the whole."""
    k = catches.shape[-1]
    return catches @ (k - 1 - 2 * np.arange(k)) > 0


def likelihood_of_removals(catches: Array, free: Any = 0) -> SizeLikelihood:
    """Give each of the first `free` passes its own capture probability, and the rest one."""
    own = np.arange(catches.shape[-1]) < np.asarray(free)[..., None]
    removed, most = np.cumsum(catches, axis=-1) - catches, int(np.max(free))

    def grouped(values: Array) -> Array:
        return np.concatenate([(values * own)[..., :most], total(values * ~own)], axis=-1)

    return SizeLikelihood(
        catches.sum(axis=-1), *map(grouped, (catches, np.ones(catches.shape), removed))
    )


def _carle_strub_gain(N: Array, catches: Array) -> Array:
    """Give the log of how much likelier N + 1 is than N, with every p equally plausible."""
    k, T = catches.shape[-1], catches.sum(axis=-1)
    chances = (k * N - catches @ np.arange(k)[::-1])[..., None] + np.arange(k)
    # The two parts nearly cancel at a large N, where plain logarithms would lose their difference.
    return np.log1p(T / (N - T + 1)) + np.log1p(-(T[..., None] + 1) / (chances + 2)).sum(-1)


def _carle_strub(catches: Array) -> Array:
    T = catches.sum(axis=-1)
    root = bisect(lambda N: _carle_strub_gain(N, catches), T, 1e4 * (T + 1) ** 2, 110)
    return np.where(_carle_strub_gain(T, catches) <= 0, T, np.ceil(root - 1e-9))


@takes_stacks(CatchSummary)
def removal(catches: Catches, method: str = "carle-strub", *, level: float = 0.95) -> Result:
    """Estimate N from the fall in successive catches.

    Parameters
    ----------
    catches : sequence of int, Removals, Studies, or mark-recapture data
        With marks, each occasion's new animals count as removed. `Studies` give a row each.
    method : {"carle-strub", "zippin", "two-pass", "generalized"}
        "zippin" maximises the likelihood. "carle-strub" first averages it over all capture
        probabilities, which tames wild answers. "two-pass" is the hand formula for two passes.
    level : float
        The confidence level of the profile-likelihood interval, which never goes below the catch.

    References
    ----------
    Zippin (1956, 1958); Seber & Le Cren (1967); Carle & Strub (1978), Biometrics 34:621–630;
    Otis et al. (1978).

    Examples
    --------
    >>> removal([6, 3, 0]).value("N")
    9.0
    """
    check_choice("method", method, (*_METHODS, "generalized"))
    if isinstance(catches, Studies):
        return each_study(catches, lambda study: removal(study, method, level=level))
    data = _counted(as_removals(catches, None, "removal"), method)
    c, k = data.catches, data.occasions
    if method == "generalized":
        return generalized_removal(data, c, level)
    likelihood = likelihood_of_removals(c)
    sheet = Sheet(c=c, K=data.removed_before, k=k, c1=c[..., :1], c2=c[..., 1:2])
    if method == "two-pass":
        sheet.compute(two_pass_size, where=falling(c)[..., None])
    else:
        N = likelihood.size if method == "zippin" else _carle_strub(c)
        sheet.set(N=np.where(falling(c), N, np.nan)[..., None])
    sheet.compute(capture, never_caught, size_error)
    lower, upper = (limit[..., None] for limit in likelihood.limits(level))
    limits = np.minimum(lower, sheet["N"]), np.maximum(upper, sheet["N"])
    size = Estimate.of("N", sheet["N"], sheet["se_N"], limits)

    def steps() -> Iterator[Step]:
        if method == "carle-strub" and (N := sheet["N"][0]) > 0:
            grid = np.linspace(max(c.sum(), 0.8 * N), 1.5 * N + 1, 100)
            curve = Curve(
                "Gain in log-likelihood from one more animal",
                "N",
                grid,
                _carle_strub_gain(grid, c),
                (N, 0),
                0,
            )
            why = (
                "Start with N equal to the total catch. Add one animal at a time, for as long "
                "as that makes the observed catches more likely."
            )
            yield Step("Population size", why, curve=curve, quantity="N")
        elif method != "two-pass":
            yield likelihood.step(level)
        yield from sheet.steps()

    return Result(
        method=f"Removal, {_METHODS[method][0]}",
        source=_METHODS[method][1],
        estimates=(size, Estimate.read(sheet, "p", level)),
        level=level,
        data=data,
        make_notes=lambda: _notes(c, size),
        make_steps=steps,
        draw=partial(_draw, c, size),
    )


_METHODS = {
    "carle-strub": ("Carle-Strub", "Carle & Strub (1978)"),
    "zippin": ("Zippin", "Zippin (1956, 1958)"),
    "two-pass": ("two passes", "Seber & Le Cren (1967)"),
}


def _counted(data: Removals, method: str) -> Removals:
    if data.catches.ndim == 1 and (index := first(data.catches % 1 != 0)):
        problem = f"The catch of pass {index[0] + 1} is {data.catches[index]:g}, but this method counts animals."
        remedy = Remedy("For weights", function="depletion", method="Leslie's method")
        raise DataError(remedy.after(problem))
    if index := first(data.effort != data.effort[0]):
        problem = f"Pass {index[0] + 1} had a different effort from pass 1."
        remedy = Remedy("To allow for that", function="depletion", method="Leslie's method")
        raise DataError(remedy.after(problem))
    if method == "two-pass" and data.occasions != 2:
        remedy = Remedy("For more than two", "method", "zippin", method="Zippin's method")
        raise DataError(remedy.after(f"There are {data.occasions} passes."))
    return data


def generalized_removal(data: Data, catches: Array, level: float) -> Result:
    """Free the first passes one by one, until the rest fit one capture probability (P > 0.2)."""
    k, removed = catches.shape[-1], np.cumsum(catches, axis=-1) - catches
    best, best_p, tried = np.zeros(catches.shape[:-1], int), np.full(catches.shape[:-1], -1.0), []
    for free in range(min(max(k - 2, 1), _MOST_FREE + 1)):
        rest = catches[..., free:]
        N = np.where(
            falling(rest) | ~rest.any(axis=-1), likelihood_of_removals(catches, free).size, np.nan
        )
        there = N[..., None] - removed[..., free:]
        with np.errstate(all="ignore"):
            p = total(rest) / total(there)
            statistic = np.nansum((rest - there * p) ** 2 / (there * p * (1 - p)), axis=-1)
        fit = np.where(np.isnan(N), -1, chdtrc(max(k - free - 2, 1), statistic))
        better = (best_p <= _GOOD_FIT) & (fit > best_p)
        best, best_p = np.where(better, free, best), np.where(better, fit, best_p)
        tried.append((free, N[()], np.where(fit < 0, np.nan, fit.round(3))[()]))
        if (best_p > _GOOD_FIT).all():
            break
    likelihood = likelihood_of_removals(catches, best)
    size = likelihood.estimate(level, (best_p >= 0) & falling(catches))

    def notes() -> Iterator[Note]:
        yield from _notes(catches, size)
        if k < 4:
            yield Note(
                "With fewer than 4 passes, no pass can have its own capture probability, so "
                "this is Zippin's estimate."
            )
        elif 0 <= best_p <= _GOOD_FIT:
            yield Note(
                "No version of the model fitted well, so the best-fitting one was used. The "
                "capture probability may vary with time.",
                ("N",),
            )

    why = (
        "The animals that are easiest to catch are removed first. So give the first "
        "pass its own capture probability, then the second, and so on, until one "
        "probability fits all the remaining passes."
    )
    table = ["passes with their own p", "N", "P of fit"]
    return Result(
        method="Generalized removal",
        source="Otis et al. (1978)",
        estimates=(size,),
        level=level,
        data=data,
        make_notes=notes,
        make_steps=lambda: [
            Step("Choose a version", why, table=pd.DataFrame(tried, columns=table)),
            likelihood.step(level),
        ],
        draw=partial(_draw, catches, size),
    )


def _notes(catches: Array, size: Estimate) -> Iterator[Note]:
    N, taken, everything = size.value[0], catches.sum(), ("N", "p")
    yield Note("The interval is given for N only.", ("p",), expected=True)
    if taken == 0:
        yield Note("Nothing was caught, so there is no estimate.", everything)
    elif np.isnan(N):
        yield Note(
            "The catches do not fall, so they cannot tell us how many animals are left. "
            "Make more passes, increase the effort, or stop animals from moving in.",
            everything,
        )
    elif np.isnan(size.upper[0]):
        yield Note("The catches fall too little to set an upper limit. Make more passes.", ("N",))
    elif taken < N / 2:
        yield Note(
            f"Only about {percent(taken / N)} of the animals were removed, so the estimate "
            "is imprecise.",
            ("N",),
        )
    elif N == taken:
        yield Note(
            "Most likely every animal was caught. Use the confidence interval, and not the "
            "standard error.",
            ("N",),
        )


def _draw(catches: Array, size: Estimate, ax: "Axes") -> None:
    removed, N = np.cumsum(catches) - catches, size.value[0]
    ax.plot(removed, catches, "o", color=BLUE)
    if N > 0:
        ax.plot([0, N], [N * capture(catches, N, removed)[0], 0], "--", color=ORANGE)
    ax.set(xlabel="Animals removed before the pass", ylabel="Catch", ylim=(0, None))
