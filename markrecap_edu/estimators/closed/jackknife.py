"""Model Mh: the jackknife and Chao's bound, for animals that differ in catchability.

Both reason from the animals caught only once or twice to those never caught. They assume a closed
population, marks that stay on, and that each animal's own chance of capture does not change.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import comb, factorial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ...data import Array, CaptureCounts, check_whole
from ...display.plots import BLUE, ORANGE
from ...working import Estimate, Notation, Note, Q, Result, Sheet, Step, sqrt, total
from .limits import add_log_limits, log_limits_step

if TYPE_CHECKING:
    from matplotlib.axes import Axes

formula = Notation("N̂ f_j a_j", f1="f_1", f2="f_2", seen="D")
HIGHEST_ORDER, _SIGNIFICANCE = 5, 0.05


@formula("N", "Population size")
def jackknife_size(a: Q, f: Q) -> Q:
    """f counts the animals caught once, twice and so on. Each is given a weight a. Those caught
    once weigh most, since they stand for the similar animals that were never caught.
    """
    return total(a * f)


@formula("se_N", "Standard error")
def jackknife_error(a: Q, f: Q, N: Q) -> Q:
    """The frequencies are multinomial, and the estimate is a weighted sum of them."""
    return sqrt(total(a**2 * f) - N)


@formula("N", "Chao's lower bound")
def chao_size(seen: Q, k: Q, f1: Q, f2: Q) -> Q:
    """However catchability varies, at least this many were missed. With k occasions, D animals
    were seen: f₁ once and f₂ twice.
    """
    return seen + (k - 1) / k * f1**2 / (2 * f2)


@formula("se_N", "Its standard error")
def chao_error(N: Q, seen: Q, f1: Q, f2: Q) -> Q:
    """The number missed is uncertain in itself, and through f₁ and f₂."""
    return sqrt(N - seen + (N - seen) ** 2 * (4 / f1 + 1 / f2))


@cache
def weights(occasions: int) -> Array:
    """Give the weights of the frequencies, one row for each order from 1."""
    k, rows = occasions, []
    for order in range(1, min(HIGHEST_ORDER, k - 1) + 1):
        # Extrapolate from the mean number of animals seen when i occasions are left out.
        left_out = [
            Fraction((-1) ** i * comb(order, i) * (k - i) ** order, factorial(order))
            for i in range(order + 1)
        ]
        lost = [
            sum(left_out[i] * Fraction(comb(k - j, i - j), comb(k, i)) for i in range(j, order + 1))
            for j in range(1, order + 1)
        ]
        rows.append([float(1 - x) for x in lost] + [1.0] * (k - order))
    return np.array(rows)


def order_tests(f: Array) -> Array:
    """Give the P-value of each order against the next."""
    change, seen = np.diff(weights(f.shape[-1]), axis=0), f.sum(axis=-1, keepdims=True)
    with np.errstate(all="ignore"):
        gain = f @ change.T
        variance = seen / (seen - 1) * (f @ (change**2).T - gain**2 / seen)
        return np.nan_to_num(2 * ndtr(-np.abs(gain) / np.sqrt(variance)), nan=1.0)


def chosen_weights(f: Array, order: int | None = None) -> Array:
    """Take the first order that the next does not improve on, blended with the one before it."""
    table = weights(f.shape[-1])
    if order is not None:
        return np.broadcast_to(table[check_whole("order", order, 1, len(table)) - 1], f.shape)
    tests = order_tests(f)
    tests = np.concatenate([tests, np.full((*f.shape[:-1], 1), np.inf)], axis=-1)
    upper = (tests > _SIGNIFICANCE).argmax(axis=-1)
    lower = np.maximum(upper - 1, 0)
    p_low, p_high = (np.take_along_axis(tests, i[..., None], -1) for i in (lower, upper))
    with np.errstate(all="ignore"):
        share = (_SIGNIFICANCE - p_low) / (p_high - p_low)
    share = np.where((upper[..., None] > 0) & np.isfinite(p_high), share, 1)
    return share * table[upper] + (1 - share) * table[lower]


def jackknife_sheet(f: Array, order: int | None = None) -> Sheet:
    """Apply the jackknife to capture frequencies."""
    sheet = Sheet(f=f, a=chosen_weights(f, order), seen=total(f))
    return sheet.compute(jackknife_size, jackknife_error, where=sheet["seen"] > 0)


def jackknife(counts: CaptureCounts, order: int | None, level: float) -> Result:
    """Fit model Mh. See `closed_population`."""
    f, k = counts.frequencies, counts.occasions
    sheet = jackknife_sheet(f, order)
    chao = Sheet(seen=sheet["seen"], k=k, f1=f[..., :1], f2=f[..., 1:2]).compute(
        chao_size, chao_error
    )
    for each in (sheet, chao):
        add_log_limits(each, level)
    bound = Estimate.of("N_chao", chao["N"], chao["se_N"], (chao["lower_N"], chao["upper_N"]))

    def notes() -> Iterator[Note]:
        if not f[1:].any():
            yield Note(
                "No animal was recaptured, so the jackknife means nothing. Keep sampling.", ("N",)
            )
        if f[1] == 0:
            yield Note("No animal was caught exactly twice, which Chao's bound needs.", ("N_chao",))
        if sheet["N"][0] < sheet["seen"][0]:
            yield Note(
                "The estimate is below the number seen, which is the minimum. Try order=1.", ("N",)
            )
        if k < 5:
            yield Note(
                "The jackknife is rough with fewer than 5 occasions, and can err either way.",
                ("N",),
            )
        if (counts.released < counts.caught)[:-1].any():
            yield Note(
                "Some animals were not released, so they had fewer chances. N is a little high."
            )
        yield Note(
            "The intervals leave out bias. Animals that are almost never caught stay uncounted."
        )

    def steps() -> Iterator[Step]:
        table = weights(k)
        rows = {
            "order": range(1, len(table) + 1),
            "N": table @ f,
            "P against the next": [*order_tests(f).round(4), None],
        }
        why = (
            "Higher orders have less bias and more noise. Go up while the next order differs "
            "(P < 0.05), then blend the last two."
        )
        yield Step(
            "Choose an order",
            why if order is None else f"You fixed order {order}.",
            table=pd.DataFrame(rows),
        )
        used = max(int(np.flatnonzero(f).max(initial=0)) + 1, 2)
        shown = Sheet(f=f[:used], a=sheet["a"][:used]).compute(jackknife_size, jackknife_error)
        yield from (*shown.steps(), log_limits_step(sheet))
        yield replace(chao.step("N", also=("se_N",)), quantity="N_chao")

    return Result(
        method="Model Mh, jackknife",
        source="Burnham & Overton (1979); Chao (1987)",
        estimates=(Estimate.read(sheet, "N", level), bound),
        level=level,
        data=counts,
        make_notes=notes,
        make_steps=steps,
        draw=lambda ax: draw_frequencies(ax, f, sheet["N"][0]),
    )


def draw_frequencies(ax: "Axes", f: Array, size: float) -> None:
    """Draw the animals caught once, twice and so on, beside the estimate of those never caught."""
    f = np.trim_zeros(f, "b")
    ax.bar(np.arange(1, len(f) + 1), f, color=BLUE, label="seen")
    ax.bar(
        0,
        np.nan_to_num(size - f.sum()),
        color="none",
        edgecolor=ORANGE,
        hatch="//",
        label="estimated",
    )
    ax.set(xlabel="Times caught", ylabel="Animals")
    ax.locator_params(axis="x", integer=True)
    ax.legend(frameon=False)
