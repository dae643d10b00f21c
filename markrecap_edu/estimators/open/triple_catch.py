"""Bailey's Triple Catch: size, survival and gains from three samples.

It assumes what Jolly-Seber assumes. Sizes on days 1 and 3 also need survival and the gain rate to
be the same, per unit of time, in both intervals.
"""

from collections.abc import Iterator

import numpy as np

from ...data import CaptureHistories, MethodBTable, WithRecaptures, require
from ...working import Estimate, Notation, Note, Q, Remedy, Result, Sheet, show, sqrt
from ..stacks import takes_stacks

formula = Notation(
    **{name: f"{name[0]}_{{{name[1:]}}}" for name in ("m21", "m31", "m32", "n2", "n3", "R1", "R2", "t1", "t2")},
    M="M̂_{21}", N="N̂_2", N1="N̂_1", N3="N̂_3", phi="φ̂_1", g="ĝ_2", g_all_marks="ĝ′_2", day1="m′_{31}",
)  # fmt: skip


@formula("M", "Day-1 marks at risk on day 2")
def marks_at_risk(m31: Q, R2: Q, m32: Q, m21: Q) -> Q:
    """The marks at risk of capture are the animals marked on day 1 that are still alive on day 2.
    We caught m₂₁ of them that day. Of those that we missed, m₃₁ were caught on day 3. To allow for
    the rest, we use the animals released on day 2, of which m₃₂ were caught on day 3.
    """
    return m31 * (R2 + 1) / (m32 + 1) + m21


@formula("N", "Population size on day 2")
def size(M: Q, n2: Q, m21: Q) -> Q:
    """This is Petersen's estimate, using the marked animals that were still alive on day 2."""
    return M * (n2 + 1) / (m21 + 1)


@formula("phi", "Survival from day 1 to day 2")
def survival(M: Q, R1: Q) -> Q:
    """Survival is the share of the animals released on day 1 that were still there on day 2."""
    return M / R1


@formula("g", "Gain rate, as Donnelly and Guyer print it")
def printed_gain(m31: Q, n2: Q, n3: Q, m21: Q) -> Q:
    """New arrivals have no marks, so they lower the share of animals with a mark from day 1. But
    m₃₁ leaves out the animals with that mark that were also caught on day 2. So this formula finds
    gains even where there are none.
    """
    return 1 - (m31 + 1) * n2 / ((n3 + 1) * m21)


@formula("g_all_marks", "Gain rate, from all day-1 marks")
def gain(day1: Q, n2: Q, n3: Q, m21: Q) -> Q:
    """Here m′₃₁ counts every mark from day 1 that was seen on day 3. The share of animals with
    those marks can then fall only if new animals arrive.
    """
    return 1 - (day1 + 1) * n2 / ((n3 + 1) * m21)


@formula("N1", "Population size on day 1")
def size_before(g: Q, N: Q, phi: Q) -> Q:
    """Start from the population on day 2. Subtract the new arrivals, and add the animals that died
    after day 1.
    """
    return (1 - g) * N / phi


@formula("N3", "Population size on day 3")
def size_after(N: Q, phi: Q, g: Q) -> Q:
    """Start from the population on day 2. Subtract the animals that die by day 3, and add the new
    arrivals.
    """
    return N * phi / (1 - g)


@formula("N1", "Population size on day 1")
def size_before_uneven(g: Q, t1: Q, t2: Q, N: Q, phi: Q) -> Q:
    """Start from the population on day 2. Subtract the new arrivals, and add the animals that died
    after day 1. The gain rate is for the second period, of length t₂, so we convert it to the
    length of the first.
    """
    return (1 - g) ** (t1 / t2) * N / phi


@formula("N3", "Population size on day 3")
def size_after_uneven(N: Q, phi: Q, t2: Q, t1: Q, g: Q) -> Q:
    """Start from the population on day 2. Subtract the animals that die by day 3, and add the new
    arrivals. Survival is for the first period, of length t₁, so we convert it to the length of the
    second.
    """
    return N * phi ** (t2 / t1) / (1 - g)


@formula("se_N", "Standard error of the size on day 2")
def size_error(N: Q, n2: Q, M: Q, m21: Q, R2: Q, m32: Q) -> Q:
    """The formula is the same as in the Jolly-Seber method."""
    return sqrt(N * (N - n2) * ((M - m21 + R2) / M * (1 / m32 - 1 / R2) + 1 / m21 - 1 / n2))


@formula("se_phi", "Standard error of survival")
def survival_error(phi: Q, M: Q, m21: Q, R2: Q, m32: Q, R1: Q) -> Q:
    """The formula is the same as in the Jolly-Seber method. It includes chance variation in how
    many animals survive.
    """
    return phi * sqrt((M - m21) * (M - m21 + R2) / M**2 * (1 / m32 - 1 / R2) + 1 / M - 1 / R1)


@takes_stacks(CaptureHistories)
def triple_catch(data: WithRecaptures, *, level: float = 0.95) -> Result:
    """Estimate size, survival and the gain rate from three samples.

    Parameters
    ----------
    data : CaptureHistories or MethodBTable
        The first three occasions are used. Only histories give the unbiased gain rate.
    level : float
        The confidence level.

    Returns
    -------
    Result
        N, M and phi; `g`, the gain rate as the book prints it; and `g_all_marks`, without its bias.

    References
    ----------
    Bailey (1951), Biometrika 38:293–306; Donnelly & Guyer (1994), equations 6 to 13.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(triple_catch(mr.datasets.triple_catch_example()).value("N", 2), 2)
    164.17
    """
    table = require(data, MethodBTable, "triple_catch", least=3)
    m, n, R = table.recaptures[..., None], table.caught[..., None], table.released[..., None]
    known = isinstance(data, CaptureHistories)
    sheet = Sheet(
        m21=m[..., 0, 1, :], m31=m[..., 0, 2, :], m32=m[..., 1, 2, :],
        n2=n[..., 1, :], n3=n[..., 2, :], R1=R[..., 0, :], R2=R[..., 1, :],
        day1=data.mark_table().marks[..., 0, 2:3] if isinstance(data, CaptureHistories) else np.nan,
    )  # fmt: skip
    sheet.compute(marks_at_risk, where=sheet["R2"] > 0).compute(size, where=sheet["M"] > 0)
    t1, t2 = table.intervals[:2]
    uneven = not np.isclose(t1, t2)
    ends = (size_before_uneven, size_after_uneven) if uneven else (size_before, size_after)
    sheet.set(t1=t1, t2=t2).compute(survival, printed_gain, gain, *ends, size_error, survival_error)
    middle, none = Estimate.read(sheet, "N", level), np.full_like(sheet["N"], np.nan)
    se, lower, upper = (
        np.concatenate([none, x, none], -1) for x in (middle.se, middle.lower, middle.upper)
    )
    sizes = np.concatenate([sheet[name] for name in ("N1", "N", "N3")], -1)
    phi = Estimate.read(sheet, "phi", level)

    def notes() -> Iterator[Note]:
        if table.occasions > 3:
            yield Note(
                f"Only occasions 1 to 3 of {table.occasions} were used.",
                remedy=Remedy("To include them all", function="jolly_seber", method="Jolly-Seber"),
            )
        if uneven:
            yield Note(
                f"The two periods between samples differ in length ({show(t1)} and {show(t2)}). "
                "Survival is for the first period, and the gain rate is for the second. To estimate "
                "N on days 1 and 3, both were assumed to be constant per unit of time.",
                ("N", "phi", "g", "g_all_marks"),
            )
        if min(sheet["m21"][0], sheet["m32"][0]) < 10:
            yield Note(
                "With fewer than 10 recaptures on a day, estimates are imprecise or missing.",
                ("N", "phi", "M", "g", "g_all_marks"),
            )
        yield Note(
            "The textbook's gain rate, g, is too high, even in a closed population."
            + (" Use the gain rate from all marks instead." if known else ""),
            ("g",),
        )
        yield Note(
            "The estimates of N on days 1 and 3 are calculated from g, so they are biased too. They "
            "have no confidence interval.",
            ("N",),
            (1, 3),
        )
        yield Note(
            "This estimate has no confidence interval.", ("M", "g", "g_all_marks"), expected=True
        )
        if not known:
            yield Note("The gain rate from all marks needs capture histories.", ("g_all_marks",))

    return Result(
        method="Bailey's Triple Catch",
        source="Bailey (1951); Donnelly & Guyer (1994)",
        estimates=(
            Estimate.of("N", sizes, se, (lower, upper), occasions=[1, 2, 3]),
            Estimate.of("phi", phi.value, phi.se, (phi.lower, phi.upper), occasions=[1]),
            *(Estimate.of(name, sheet[name], occasions=[2]) for name in ("M", "g", "g_all_marks")),
        ),
        level=level,
        data=table,
        make_notes=notes,
        make_steps=sheet.steps,
    )
