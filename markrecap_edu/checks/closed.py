"""A test of whether a population was closed."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..data import CaptureHistories, check_choice
from ..data.offers import Remark
from ..working import Step
from ..working.check import Check
from .groups import OneOrMore, pooled

_LEAST_ANIMALS = 10


def closure(histories: OneOrMore[CaptureHistories], method: str = "pooled") -> Check:
    """Test whether each animal's captures are bunched in time, as when animals come and go.

    The statistic is a standard normal z, and the test is one-sided. Unequal catchability does not
    disturb it, but catches that rise or fall over time can.

    Parameters
    ----------
    histories : CaptureHistories
        A mapping of groups' names to such data is pooled.
    method : {"pooled", "otis"}
        Both sort the animals by their number of captures, and set the span from first to last
        against what chance gives. "otis" is the test of Otis et al., which program CAPTURE prints: it
        counts each class alike, even one of a single animal. "pooled" is the kit's variant, which
        counts each animal alike, and finds an open population more often.

    See Also
    --------
    posterior_drift : A test that needs only batch marks.

    References
    ----------
    Otis et al. (1978), Wildlife Monographs 62, pages 66–67, as the R package secr computes it.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> closure(mr.simulate(mr.Scenario(survival=0.7), seed=1).histories).rejected
    True
    """
    check_choice("method", method, ("pooled", "otis"))
    histories = pooled(histories, CaptureHistories, "closure", least=3)
    k, times, animals = histories.occasions, histories.matrix.sum(axis=1), np.abs(histories.counts)
    spans = histories.last_caught - histories.first_caught
    f = np.arange(2, k)
    count, total = (np.bincount(times, x, k)[2:k] for x in (animals, animals * spans))
    expected = (f - 1) * (k + 1) / (f + 1)
    weights = np.ones(len(f)) if method == "pooled" else 1 / np.maximum(count, 1)
    variance = (weights**2 * count) @ (2 * (k - f) * (f - 1) * (k + 1) / ((f + 2) * (f + 1) ** 2))
    z = float(weights @ (total - count * expected) / np.sqrt(variance)) if variance else 0.0
    table = pd.DataFrame(
        {
            "captures": f,
            "animals": count,
            "mean span": total / np.maximum(count, 1),
            "expected": expected,
        }
    )
    why = (
        "An animal's span is the time from its first capture to its last. If animals arrive or "
        "leave during the study, the spans are shorter than expected."
    )
    return Check(
        name="Closure, pooled spans (z)" if method == "pooled" else "Closure, Otis et al. (z)",
        source=f"{'After ' if method == 'pooled' else ''}Otis et al. (1978)",
        title=histories.title,
        warnings=histories.warnings,
        statistic=z,
        df=int(variance > 0),
        own_p_value=float(ndtr(z)),
        thin=count.sum() < _LEAST_ANIMALS,
        problem="Each animal's captures are close together in time, as if animals arrived or left.",
        remedy=Remark.worded(
            "Take the population to be open, or use a shorter run of occasions.",
            "Use jolly_seber, or a shorter run of occasions.",
        ).before(
            "A trap response, or a rise or fall in capture probability, can also cause this pattern."
        ),
        make_steps=lambda: [Step("Spans of captures", why, table=table[count > 0])],
    )
