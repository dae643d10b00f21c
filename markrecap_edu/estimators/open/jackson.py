"""Jackson's methods: extend a trend in recaptures back to the moment of marking.

The positive method marks once and recaptures often; it assumes a constant gain rate. The negative
method marks often and recaptures once; it assumes constant survival. Both assume equal catchability.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...data import CaptureHistories, MarkTable, check_choice, require
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, exp, sqrt, total
from ..regression import draw_line, fit_line, line_steps
from ..stacks import takes_stacks

formula = Notation("N̂ ĝ w_i", phi="φ̂", g="ĝ", x_mean="x̄", spread="S_{xx}")


@formula("N", "Population size on the first day")
def first_size(R: Q, a: Q) -> Q:
    """R animals were marked on the first day. New arrivals have no marks, so the share of marked
    animals in the catch falls with time, x. The logarithm of that share is y. Extend the line back
    to time 0 to find the share that was marked at the start.
    """
    return R / exp(a)


@formula("N", "Population size on the last day")
def last_size(n: Q, a: Q) -> Q:
    """Animals that were marked longer ago have had more time to die. So the share of them that is
    recaptured falls with the age of the marks, x. The logarithm of that share is y. At age 0, the
    line gives the share of the population that is in the last catch, n.
    """
    return n / exp(a)


@formula("g", "Gain rate")
def gain_rate(b: Q) -> Q:
    """The gain rate is the share of each day's population that has arrived since the day before."""
    return 1 - exp(b)


@formula("phi", "Survival")
def survival(b: Q) -> Q:
    """Survival is the share of the marked animals that are still there one day later."""
    return exp(b)


@formula("se_N", "Standard error")
def size_error(N: Q, w: Q, x_mean: Q, spread: Q) -> Q:
    """The weight w of each point is its number of recaptures. The variance of the point is about 1
    / w.
    """
    return N * sqrt(1 / total(w) + x_mean**2 / spread)


@formula("se_rate", "Standard error of the rate")
def rate_error(b: Q, spread: Q) -> Q:
    """This is calculated from the standard error of the slope."""
    return exp(b) / sqrt(spread)


@takes_stacks(MarkTable)
def jackson(
    data: MarkTable | CaptureHistories, method: str = "positive", *, level: float = 0.95
) -> Result:
    """Estimate N on the first day with a gain rate, or on the last day with survival.

    Parameters
    ----------
    data : MarkTable or CaptureHistories
        "positive" uses only the first day's marks, and "negative" only the last day's catch.
    method : {"positive", "negative"}
    level : float
        The confidence level. The intervals err on the wide side when capture probability is high.

    References
    ----------
    Jackson (1939), Journal of Animal Ecology 8:238–246, fitted by weighted regression as in
    Begon (1979).

    Examples
    --------
    >>> halving = MarkTable([[0, 20, 10], [0, 0, 0], [0, 0, 0]], caught=[100, 100, 100])
    >>> round(jackson(halving).value("N"))
    250
    """
    check_choice("method", method, ("positive", "negative"))
    table, positive = require(data, MarkTable, "jackson", least=3), method == "positive"
    day, k = np.append(0, np.cumsum(table.intervals)), table.occasions
    if positive:
        x, marks, among = day[1:], table.marks[..., 0, 1:], table.caught[..., 1:]
    else:
        x, marks, among = day[-1] - day[:-1], table.marks[..., :-1, -1], table.released[..., :-1]
    with np.errstate(all="ignore"):
        sheet: Sheet = fit_line(x, np.log(marks / among), marks, level)
    sheet.set(R=table.released[..., :1], n=table.caught[..., -1:])
    rate = gain_rate if positive else survival
    sheet.compute(first_size if positive else last_size, rate, size_error, rate_error)
    sheet.set(**{f"se_{rate.name}": sheet["se_rate"]})
    N = Estimate.read(sheet, "N", level)

    def notes() -> Iterator[Note]:
        if np.isnan(N.value[0]):
            yield Note(
                "There is no estimate, because a line can be fitted only if marks of two or more "
                "ages were recaptured.",
                ("N", rate.name),
            )
        elif ((marks == 0) & (among > 0)).any():
            yield Note(
                "Days with no recaptures are left out, because 0 has no logarithm. This makes the "
                "line flatter than it should be."
            )
        used = "the first day's marks" if positive else "the last day's catch"
        yield Note(
            f"This method uses only {used}.",
            remedy=Remedy(
                "For better estimates from full capture histories",
                function="jolly_seber",
                method="Jolly-Seber",
            ),
        )

    return Result(
        method=f"Jackson's {method} method",
        source="Jackson (1939); Begon (1979)",
        estimates=(
            Estimate.of("N", N.value, N.se, (N.lower, N.upper), occasions=[1 if positive else k]),
            Estimate.read(sheet, rate.name, level),
        ),
        level=level,
        data=table,
        make_notes=notes,
        make_steps=lambda: [*line_steps(sheet), *sheet.steps("N", rate.name, "se_N", "se_rate")],
        draw=partial(draw_line, sheet, day[-1], "Age of the marks", "ln(share with those marks)"),
    )
