"""Jolly-Seber for a population that only loses animals, or only gains them.

The other assumptions are those of Jolly-Seber. When true, the extra one buys precision.
"""

from collections.abc import Iterator

import numpy as np

from ...data import CatchSummary, MethodBTable, WithRecaptures, WithTotals, require
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, flag, sqrt
from ..closed.petersen import chapman, chapman_error
from ..stacks import takes_stacks
from .counts import count_sheet
from .jolly_errors import return_uncertainty

formula = Notation("n_i R_i r_i f_i Z_i N̂_i B̂_i", phi="φ̂_i")


@formula("N", "Population size")
def size(n: Q, R: Q, Z: Q, r: Q) -> Q:
    """If no animals arrive, then every animal that is caught later was already here. Z is the
    number, marked or not, that were missed on this occasion and caught later. We multiply it by R /
    r to estimate how many were missed in all.
    """
    return n + R * Z / r


@formula("phi", "Survival to the next occasion")
def survival(N_next: Q, N: Q, n: Q, R: Q) -> Q:
    """If no animals arrive, then all the animals there on the next occasion are survivors."""
    return N_next / (N - n + R)


@formula("se_N", "Standard error of population size")
def size_error(N: Q, n: Q, R: Q, f: Q) -> Q:
    """We counted the n animals that were caught. Only the number that were missed, N − n, is
    uncertain.
    """
    return sqrt((N - n) * (N - n + R) * f)


@formula("se_phi", "Standard error of survival")
def survival_error(phi: Q, se_N_next: Q, N_next: Q, N: Q, n: Q, R: Q, f: Q) -> Q:
    """This is the Jolly-Seber formula, with the whole population in place of the marked animals."""
    return sqrt(
        phi**2 * ((se_N_next / N_next) ** 2 + (N - n) / (N - n + R) * f)
        + phi * (1 - phi) / (N - n + R)
    )


@formula("B", "Gains by the next occasion")
def gains(N_next: Q, N: Q, n: Q, R: Q) -> Q:
    """If no animals die or leave, then the gains are equal to the increase in the population."""
    return N_next - (N - n + R)


@formula("se_B", "Standard error of the gains")
def gains_error(se_N_next: Q, se_N: Q) -> Q:
    """The two estimates come from different catches, so we add their variances."""
    return sqrt(se_N_next**2 + se_N**2)


def _fully_open(data: WithTotals) -> Remedy | None:
    possible = data.occasions > 2 and not isinstance(data, CatchSummary)
    return (
        Remedy("To allow for that", function="jolly_seber", method="Jolly-Seber")
        if possible
        else None
    )


@takes_stacks(MethodBTable)
def deaths_only(data: WithRecaptures, *, level: float = 0.95) -> Result:
    """Estimate size and survival where no animal is born or moves in.

    Parameters
    ----------
    data : MethodBTable or CaptureHistories
    level : float
        The confidence level.

    References
    ----------
    Darroch (1959); Jolly (1965); Nichols et al. (1981), "Partially open populations".

    Examples
    --------
    >>> deaths_only(MethodBTable([[0, 10], [0, 0]], caught=[50, 40])).value("N", 1)
    200.0
    """
    table = require(data, MethodBTable, "deaths_only")
    k, new = table.occasions, table.unmarked
    sheet = count_sheet(table).set(Z=table.missed + new.sum(-1, keepdims=True) - np.cumsum(new, -1))
    sheet.set(seen=sheet["n"] + sheet["Z"])
    sheet.compute(size, survival, return_uncertainty, size_error, survival_error)

    def notes() -> Iterator[Note]:
        for name, occasion in (("N", k), ("phi", k - 1)):
            yield Note("The last occasion has no later catch.", (name,), (occasion,), expected=True)
        text = (
            "Fewer than 10 of the animals released on {} were seen again, so those estimates are "
            "imprecise or missing."
        )
        yield from flag(sheet["r"][:-1] < 10, text, "N phi", before="phi")
        yield Note(
            "If animals did arrive, the early estimates of N are too high.",
            remedy=_fully_open(data),
        )

    return Result(
        method="Jolly-Seber, deaths only",
        source="Darroch (1959); Jolly (1965)",
        estimates=(
            Estimate.read(sheet, "N", level, range(1, k + 1), blind=(k,)),
            Estimate.read(sheet, "phi", level, range(1, k), blind=(k - 1,)),
        ),
        level=level,
        data=table,
        make_notes=notes,
        make_steps=sheet.steps,
    )


@takes_stacks(CatchSummary)
def recruits_only(data: WithTotals, *, level: float = 0.95) -> Result:
    """Estimate size and gains where no animal dies or leaves.

    Every mark is then still there, so each occasion gives a Petersen estimate, in Chapman's form.

    Parameters
    ----------
    data : CatchSummary, MethodBTable or CaptureHistories
    level : float
        The confidence level.

    References
    ----------
    Darroch (1959), Biometrika 46:336–351; Jolly (1965).

    Examples
    --------
    >>> recruits_only(CatchSummary([49, 39], [0, 9])).value("N", 2)
    199.0
    """
    summary = require(data, CatchSummary, "recruits_only")
    k = summary.occasions
    sheet = Sheet(
        n=summary.caught, m=summary.recaptured, R=summary.released, M=summary.marked_before
    )
    sheet.compute(chapman, chapman_error, where=(sheet["M"] > 0) & (sheet["n"] > 0))
    sheet.set(seen=sheet["M"] + summary.unmarked).compute(gains, gains_error)

    def notes() -> Iterator[Note]:
        yield Note("Nothing is marked yet on occasion 1.", ("N", "B"), (1,), expected=True)
        text = (
            "There are fewer than 10 recaptures on {}, so those estimates are imprecise or missing."
        )
        yield from flag((sheet["m"] < 10) & (np.arange(k) > 0), text, "N B", before="B")
        yield Note(
            "If animals did die or leave, the later estimates of N are too high.",
            remedy=_fully_open(data),
        )

    return Result(
        method="Jolly-Seber, recruits only",
        source="Darroch (1959); Jolly (1965)",
        estimates=(
            Estimate.read(sheet, "N", level, range(1, k + 1), blind=(1,)),
            Estimate.read(sheet, "B", level, range(1, k), blind=(1,)),
        ),
        level=level,
        data=summary,
        make_notes=notes,
        make_steps=sheet.steps,
    )
