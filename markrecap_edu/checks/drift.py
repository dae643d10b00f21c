"""Gazey and Staley's check of closure: the estimate should settle as samples are added."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from ..data import CatchSummary, WithTotals
from ..estimators.closed.gazey_staley import posterior, updates
from ..estimators.closed.models import closed_population
from ..working import Curve, Step
from ..working.check import Check
from .groups import OneOrMore, pooled

_LEAST_RECAPTURES = 10


def posterior_drift(data: OneOrMore[WithTotals]) -> Check:
    """Test whether the estimate of N keeps moving one way from sample to sample.

    In a closed population the posterior narrows about one size. If animals come and go, the marks
    are diluted, and it keeps climbing. Gazey and Staley judge that by eye, from the table in the
    steps. The P-value is the kit's own addition: a two-sided score test for a trend in the share
    marked, against the share that one fixed N gives. It needs only batch marks.

    Parameters
    ----------
    data : CatchSummary, MethodBTable or CaptureHistories
        A mapping of groups' names to such data is pooled.

    See Also
    --------
    closure : A test for capture histories, which unequal catchability does not disturb.

    References
    ----------
    Gazey & Staley (1986), Ecology 67:941–951; Donnelly & Guyer (1994).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> posterior_drift(mr.simulate(mr.Scenario(survival=0.7), seed=1).histories).rejected
    True
    """
    summary = pooled(data, CatchSummary, "posterior_drift", least=3)
    n, m, M = summary.caught, summary.recaptured, summary.marked_before
    removed = np.cumsum(n - summary.released) - (n - summary.released)
    there = closed_population(summary, "Mt").value("N") - removed
    time = np.append(0, np.cumsum(summary.intervals))
    with np.errstate(all="ignore"):
        share = M / there
        variance = np.nan_to_num(n * share * (1 - share) * (there - n) / (there - 1), posinf=0)
        # A change in ln N moves each count by n × share. What one fixed N can explain is taken out.
        pull = np.where(variance > 0, n * share / variance, 0)
        weights = pull * (time - (pull**2 * variance) @ time / (pull**2 @ variance))
        z = float(weights @ (n * share - m) / np.sqrt(weights**2 @ variance))
    testable = np.count_nonzero(variance > 0) > 1 and np.isfinite(z)

    def steps() -> Iterator[Step]:
        table = updates(summary, float(posterior(summary, None)[1]), 0.025)
        samples = np.flatnonzero(np.cumsum(m) > 0)
        medians = table["median"].to_numpy()[samples]
        curve = None
        if len(samples) > 1:
            curve = Curve(
                "Median of N so far", "Sample", samples + 1, medians, (samples[-1] + 1, medians[-1])
            )
        why = (
            "Each row describes the posterior after one more sample. Its median should settle near "
            "one value, and should not keep rising or falling."
        )
        yield Step("The estimate, sample by sample", why, table=table, curve=curve)

    return Check(
        name="Drift of the estimate (z)",
        source="After Gazey & Staley (1986)",
        title=summary.title,
        warnings=summary.warnings,
        statistic=z if testable else 0.0,
        df=int(testable),
        own_p_value=float(2 * ndtr(-abs(z))),
        thin=m.sum() < _LEAST_RECAPTURES,
        problem=f"The estimate keeps {'rising' if z > 0 else 'falling'} as samples are added.",
        remedy="Animals probably arrived and left, or marks were lost. Use a shorter run of samples."
        if z > 0
        else "Unmarked animals may be leaving, or marked ones may be getting easier to catch. Treat N with caution.",
        make_steps=steps,
    )
