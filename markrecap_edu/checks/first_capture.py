"""The Leslie-Chitty-Chitty test: does the first capture itself change an animal?

Treat the marked animals as a population of their own, in which a second capture acts as the
mark. Its recruits are the newly marked animals, and we know how many those were. Primes mark the
counts of that inner study.
"""

import numpy as np
import pandas as pd

from ..data import CaptureHistories
from ..data.offers import Remark
from ..estimators.open.counts import count_sheet
from ..estimators.open.jolly_errors import marked_error, return_uncertainty
from ..estimators.open.jolly_seber import marked_alive_adjusted, size_adjusted
from ..working import Notation, Q, Step, normal_quantile, sqrt
from ..working.check import Check
from .groups import OneOrMore, each_group, pooled_if_many, split

formula = Notation("T_i v̂_i", n="n′_i", m="m′_i", R="R′_i", M="M̂′_i", N="N̂′_i", e="e_i")
_LEAST = 5


@formula("T", "Marked animals after the release")
def at_large(M: Q, m: Q, R: Q, n_next: Q, m_next: Q) -> Q:
    """Divide the number of animals caught at least twice by their share of the marked animals
    in the next catch.
    """
    return (M - m + R) * (n_next + 1) / (m_next + 1)


@formula("v", "Newly marked animals, estimated")
def newly_marked(T: Q, N: Q, n: Q, R: Q) -> Q:
    """Subtract the animals that were already marked before this occasion."""
    return T - (N - n + R)


@formula("e", "Relative variance of the share caught twice")
def share_variance(m: Q, n: Q) -> Q:
    """This is the same formula as in Petersen's method."""
    return 1 / (m + 1) - 1 / (n + 1)


@formula("se_v", "Standard error")
def newly_marked_error(T: Q, n_next: Q, m_next: Q, e_next: Q, N: Q, n: Q, m: Q, e: Q, se_M: Q) -> Q:
    """This combines the errors of the two shares and of M′, by the delta method."""
    return sqrt(
        T * (T - n_next) * e_next
        + N * (N - n) * e
        + (((n_next + 1) / (m_next + 1) - (n + 1) / (m + 1)) * se_M) ** 2
    )


def first_capture(histories: OneOrMore[CaptureHistories], *, by_group: bool = True) -> Check:
    """Estimate from later captures how many animals were newly marked, and compare with the fact.

    Each occasion gets its own interval. The test is of the total, on 1 degree of freedom for
    each group, over the occasions with at least 5 third or later captures.

    Parameters
    ----------
    histories : CaptureHistories, or a mapping of groups' names to them
        At least four occasions.
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups. More than
        ten groups are always pooled, with a warning.

    References
    ----------
    Leslie, Chitty & Chitty (1953), Biometrika 40:137–169, as Nichols et al. (1981) describe it.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> first_capture(mr.simulate(mr.Scenario(transients=150), seed=1).histories).rejected
    True
    """
    groups = split(histories, CaptureHistories, "first_capture", least=4, by_group=by_group)
    return each_group(_test, pooled_if_many(groups))


def _test(histories: CaptureHistories) -> Check:
    later = histories.matrix.copy()
    later[np.arange(len(later)), histories.first_caught] = 0
    again = later.any(axis=1)
    inner = CaptureHistories._unchecked(
        histories.occasions, {}, matrix=later[again], counts=histories.counts[again]
    ).method_b()
    actual = histories.method_b().released - inner.released
    sheet = count_sheet(inner).compute(marked_alive_adjusted, size_adjusted, return_uncertainty)
    sheet.compute(marked_error, share_variance, at_large, newly_marked)
    sheet.compute(newly_marked_error, where=np.minimum(sheet["m"], sheet["m_next"]) >= _LEAST)
    used = sheet["se_v"] > 0
    # Neighbours share one estimated share, with opposite signs.
    shared = -sheet["T"] * (sheet["N_next"] - sheet["n_next"]) * sheet["e_next"]
    variance = (sheet["se_v"][used] ** 2).sum() + 2 * shared[:-1][used[:-1] & used[1:]].sum()
    excess = (sheet["v"] - actual)[used].sum()

    def steps() -> list[Step]:
        v, margin = sheet["v"][used], normal_quantile(0.95) * sheet["se_v"][used]
        inside = np.where(np.abs(v - actual[used]) <= margin, "yes", "no")
        columns = np.flatnonzero(used) + 1, actual[used], v, v - margin, v + margin, inside
        names = "occasion", "newly marked", "estimated", "lower", "upper", "inside?"
        table = pd.DataFrame(dict(zip(names, columns, strict=True)))
        why = "A prime (′) shows that a count was made without each animal's first capture."
        working = [sheet.step("v", i, also=("T", "se_v")) for i in columns[0].tolist()]
        return [Step("Newly marked animals", why, table=table), *working]

    return Check(
        name="First-capture effects (Leslie-Chitty-Chitty)",
        source="Leslie, Chitty & Chitty (1953)",
        title=histories.title,
        warnings=histories.warnings,
        statistic=float(excess**2 / variance) if variance > 0 else 0.0,
        df=int(variance > 0),
        problem=f"Later captures account for {'fewer' if excess < 0 else 'more'} animals than were marked.",
        remedy=Remark.worded(
            "Use a Cormack-Jolly-Seber model that gives newly marked animals their own survival.",
            "Fit cjs with first_interval=True.",
        ).after(
            "Newly marked animals differ from the others. The cause may be transients, harm from "
            "marking, or unequal catchability."
        ),
        make_steps=steps,
    )
