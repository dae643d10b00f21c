"""The Manly-Parr method: capture probability from the animals known to have been alive.

It assumes equal catchability and marks that stay on. Unlike Jolly-Seber, it lets survival depend
on age, at the price of using fewer of the animals.
"""

from collections.abc import Iterator

import numpy as np

from ...data import CaptureHistories, check_choice, require
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, flag, sqrt
from ..closed.exact import exact_limits, share_limits
from ..stacks import takes_stacks
from .counts import count_sheet
from .jolly_seber import gains

formula = Notation("n_i R_i z_i y_i w_i a_i p̂_i N̂_i", phi="φ̂_i")


@formula("p", "Capture probability")
def capture(y: Q, z: Q) -> Q:
    """Animals that were caught both before and after this occasion must have been alive on it. We
    caught y of them on this occasion, and missed z.
    """
    return y / (y + z)


@formula("N", "Population size")
def size(n: Q, p: Q) -> Q:
    """We assume that we caught the same share, p, of the whole population."""
    return n / p


@formula("phi", "Survival to the next occasion")
def survival(w: Q, R: Q, p_next: Q) -> Q:
    """Of the R animals released, w were caught on the next occasion. Dividing by that occasion's
    capture probability allows for the survivors that were missed.
    """
    return w / (R * p_next)


@formula("se_N", "Standard error of population size")
def size_error(N: Q, z: Q, n: Q, y: Q) -> Q:
    """This is the standard error of a Petersen estimate, in which the animals known to be alive
    take the place of the marked animals.
    """
    return sqrt(N * z * (n - y) / y**2)


@formula("se_p", "Standard error of capture probability")
def capture_error(p: Q, y: Q, z: Q) -> Q:
    """This is the usual (binomial) standard error of a share."""
    return sqrt(p * (1 - p) / (y + z))


@formula("se_phi", "Standard error of survival")
def survival_error(phi: Q, w: Q, R: Q, p_next: Q, y_next: Q, a: Q) -> Q:
    """This is an approximation, called the delta method. Some animals are counted both in w and in
    the next occasion's y. Their number is a, and they make the two shares rise and fall together.
    """
    return phi * sqrt(1 / w - 1 / R + (1 - p_next) / y_next * (1 - 2 * a / w))


@takes_stacks(CaptureHistories)
def manly_parr(
    histories: CaptureHistories, *, interval: str = "normal", level: float = 0.95
) -> Result:
    """Estimate size, survival and gains without assuming that survival is the same at all ages.

    Parameters
    ----------
    histories : CaptureHistories
        At least three occasions.
    interval : {"normal", "exact"}
        "normal" is the estimate ± 1.96 standard errors, which needs many recaptures. "exact" holds
        its level with few: N is limited as Petersen's is, p as a binomial share, and survival as a
        ratio of two shares.
    level : float
        The confidence level.

    References
    ----------
    Manly & Parr (1968), Transactions of the Society for British Entomology 18:81–89.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> manly_parr(mr.datasets.garden_newts()).value("p", 3)
    0.5
    """
    check_choice("interval", interval, ("normal", "exact"))
    histories = require(histories, CaptureHistories, "manly_parr", least=3)
    table, k, animals = histories.method_b(), histories.occasions, np.abs(histories.counts)
    column, caught = np.arange(k), histories.matrix == 1
    inside = (
        caught
        & (column > histories.first_caught[:, None])
        & (column < histories.last_caught[:, None])
    )
    sheet = count_sheet(table).set(
        y=animals @ inside.astype(float),
        w=np.roll(table.recaptures, -1, axis=-1).diagonal(axis1=-2, axis2=-1),
        a=animals @ (caught & np.roll(inside, -1, axis=1)).astype(float),
    )
    sheet.compute(capture, size, survival, gains, size_error, capture_error, survival_error)
    sheet.set(seen=sheet["n"] + sheet["z"])
    if interval == "exact":
        _add_exact_limits(sheet, level)
    every = range(1, k + 1)
    spans = {
        "N": (every, (1, k)),
        "phi": (every[:-1], (k - 1,)),
        "B": (every[:-1], (1, k - 1)),
        "p": (every, (1, k)),
    }

    def notes() -> Iterator[Note]:
        for name, (_, blind) in spans.items():
            yield Note(
                "This estimate needs an earlier and a later occasion.",
                (name,),
                blind,
                expected=True,
            )
        yield Note("Manly-Parr gives no confidence interval for gains.", ("B",), expected=True)
        thin = (sheet["y"] < 10) & (column > 0) & (column < k - 1)
        text = (
            "Fewer than 10 animals were caught before, on and after {}, so those estimates are "
            "imprecise or missing. Jolly-Seber uses more of the data."
        )
        exact = Remedy("For reliable confidence intervals", "interval", "exact")
        yield from flag(
            thin, text, "N p B", before="phi B", remedy=exact if interval == "normal" else None
        )

    return Result(
        method="Manly-Parr",
        source="Manly & Parr (1968)",
        estimates=tuple(
            Estimate.read(sheet, x, level, span, blind=blind) for x, (span, blind) in spans.items()
        ),
        level=level,
        data=histories,
        make_notes=notes,
        make_steps=sheet.steps,
    )


def _add_exact_limits(sheet: Sheet, level: float) -> None:
    """The animals known to be alive play the part of Petersen's marked ones."""
    y, known, n = sheet["y"], sheet["y"] + sheet["z"], sheet["n"]
    marked, caught, again = (np.where(y > 0, x, 1) for x in (known, n, y))
    size = exact_limits(marked, caught, again, level, replaced=False)
    p_low, p_high = share_limits(y, known, level)
    sheet.set(lower_N=size[0], upper_N=size[1], lower_p=p_low, upper_p=p_high)
    low, high = share_limits(sheet["w"], sheet["R"], level)
    phi, p = sheet["phi"], sheet["p_next"]
    with np.errstate(all="ignore"):  # Each share's own limit gives its part of the margin.
        own = (1 - p) / sheet["y_next"]
        together = own * sheet["a"] / sheet["w"] / np.sqrt(own * (1 / sheet["w"] - 1 / sheet["R"]))
        together = np.clip(np.nan_to_num(together, posinf=0), 0, 0.9)
        down, up = (
            np.sqrt(one**2 + other**2 - 2 * together * one * other)
            for one, other in (
                (np.log(phi * p / low), np.log(sheet["upper_p_next"] / p)),
                (np.log(high / (phi * p)), np.log(p / sheet["lower_p_next"])),
            )
        )
        upper = np.where(phi > 0, phi * np.exp(up), high / sheet["lower_p_next"])
    lower = np.where(phi > 0, phi * np.exp(-down), 0)
    sheet.set(lower_phi=lower, upper_phi=np.minimum(upper, np.maximum(phi, 1)))
