"""Model Mh: the jackknife and Chao's bound, for animals that differ in catchability.

Both reason from the animals caught only once or twice to those never caught. They assume a closed
population, marks that stay on, and that each animal's own chance of capture does not change.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from ...data import Array, CaptureCounts
from ...display.plots import BLUE, ORANGE
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, Step, sqrt, total
from .empty_occasions import empty_occasion_notes
from .limits import add_log_limits, log_limits_step
from .orders import RULES, chances_of_orders, chosen_weights, order_statistics, weights

if TYPE_CHECKING:
    from matplotlib.axes import Axes

formula = Notation(
    "N̂ f_j a_j", f1="f_1", f2="f_2", seen="D", chance="π_k", each="N̂_k", v="v_k", mean="N̄"
)


@formula("N", "Population size")
def jackknife_size(a: Q, f: Q) -> Q:
    """f counts the animals that were caught once, twice and so on. Each count is given a weight, a.
    The animals caught once have the largest weight, because they are the most similar to the
    animals that were never caught.
    """
    return total(a * f)


@formula("se_N", "Standard error")
def jackknife_error(a: Q, f: Q, N: Q) -> Q:
    """The estimate is a weighted sum of the counts f, so its variance follows from their
    multinomial distribution.
    """
    return sqrt(total(a**2 * f) - N)


@formula("mean", "Mean of the orders")
def mean_of_orders(chance: Q, each: Q) -> Q:
    """A repeat of the study might have led to a different order. Weight each order's estimate by
    the chance that this order is chosen.
    """
    return total(chance * each)


@formula("se_N", "Standard error")
def error_with_choice(chance: Q, v: Q, each: Q, mean: Q) -> Q:
    """Add the variance of each order's own estimate, v, to the spread between the orders."""
    return sqrt(total(chance * (v + (each - mean) ** 2)))


@formula("N", "Chao's lower bound")
def chao_size(seen: Q, k: Q, f1: Q, f2: Q) -> Q:
    """In whatever way catchability varies, the population is expected to be at least this large.
    There were k occasions, and D different animals were seen. Of these, f₁ were caught once and f₂
    were caught twice.
    """
    return seen + (k - 1) / k * f1**2 / (2 * f2)


@formula("se_N", "Its standard error")
def chao_error(N: Q, seen: Q, f1: Q, f2: Q) -> Q:
    """The number of animals that were missed varies by chance, and so do the counts f₁ and f₂ from
    which it is estimated.
    """
    return sqrt(N - seen + (N - seen) ** 2 * (4 / f1 + 1 / f2))


def jackknife_sheet(f: Array, order: int | None = None, rule: str = RULES[0]) -> Sheet:
    """Apply the jackknife to capture frequencies."""
    sheet = Sheet(f=f, a=chosen_weights(f, order, rule), seen=total(f))
    some = sheet["seen"] > 0
    if rule != "capture" or order is not None:
        return sheet.compute(jackknife_size, jackknife_error, where=some)
    table = weights(f.shape[-1])
    sizes = f @ table.T
    sheet.set(chance=chances_of_orders(f), each=sizes, v=np.maximum(f @ (table**2).T - sizes, 0))
    return sheet.compute(jackknife_size, mean_of_orders, error_with_choice, where=some)


def jackknife(counts: CaptureCounts, order: int | None, rule: str, level: float) -> Result:
    """Fit model Mh. See `closed_population`."""
    f, k = counts.frequencies, counts.occasions
    sheet = jackknife_sheet(f, order, rule)
    chao = Sheet(seen=sheet["seen"], k=k, f1=f[..., :1], f2=f[..., 1:2]).compute(
        chao_size, chao_error
    )
    for each in (sheet, chao):
        add_log_limits(each, level)
    bound = Estimate.of("N_chao", chao["N"], chao["se_N"], (chao["lower_N"], chao["upper_N"]))

    def notes() -> Iterator[Note]:
        if not f[1:].any():
            yield Note(
                "No animal was recaptured, so the jackknife estimate means nothing. Keep sampling.",
                ("N",),
            )
        if f[1] == 0:
            yield Note(
                "No animal was caught exactly twice, so Chao's bound cannot be computed.",
                ("N_chao",),
            )
        if sheet["N"][0] < sheet["seen"][0]:
            yield Note(
                "This order is too high for these data.",
                ("N",),
                remedy=Remedy("To try the lowest order", "order", 1),
            )
        yield from empty_occasion_notes(counts.caught)
        if k < 5:
            yield Note(
                "With fewer than 5 occasions the jackknife is unreliable. It can be too high or "
                "too low.",
                ("N",),
            )
        if (counts.released < counts.caught)[:-1].any():
            yield Note(
                "Some animals were not released, so they had fewer chances to be caught. This "
                "makes the estimate of N a little too high."
            )
        yield Note(
            "The intervals allow for chance, but not for bias. Animals that are almost "
            "never caught are not counted."
        )

    def steps() -> Iterator[Step]:
        table = weights(k)
        rows = {
            "order": range(1, len(table) + 1),
            "N": table @ f,
            "P against the next": [*chdtrc(1, order_statistics(f)).round(4), None],
        }
        why = (
            "The jackknife has several versions, called orders. A higher order has less "
            "bias, but varies more by chance. Move up to the next order as long as its "
            "estimate is clearly different (P < 0.05) and is above the number of animals "
            "seen. Then take a weighted average of the last two orders."
        )
        yield Step(
            "Choose an order",
            why if order is None else f"You fixed order {order}.",
            table=pd.DataFrame(rows),
        )
        used = max(int(np.flatnonzero(f).max(initial=0)) + 1, 2)
        shown = Sheet(f=f[:used], a=sheet["a"][:used]).compute(jackknife_size, jackknife_error)
        errors = sheet.steps("mean", "se_N") if "mean" in sheet else shown.steps("se_N")
        yield from (*shown.steps("N"), *errors, log_limits_step(sheet))
        yield replace(chao.step("N", also=("se_N",)), quantity="N_chao")

    return Result(
        method="Model Mh, jackknife" + (" by CAPTURE's rule" if rule == "capture" else ""),
        source="Burnham & Overton (1979); Chao (1987)"
        + ("; Rexstad & Burnham (1991)" if rule == "capture" else ""),
        estimates=(Estimate.read(sheet, "N", level), bound),
        level=level,
        data=counts,
        make_notes=notes,
        make_steps=steps,
        draw=partial(draw_frequencies, f, sheet["N"][0]),
    )


def draw_frequencies(f: Array, size: float, ax: "Axes") -> None:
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
