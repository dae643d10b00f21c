"""A test of whether a population was closed."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..data import CaptureHistories, require
from ..working import Step
from ..working.check import Check

_LEAST_ANIMALS = 10


def closure(histories: CaptureHistories) -> Check:
    """Test whether each animal's captures are bunched in time, as when animals come and go.

    The statistic is a standard normal z, and the test is one-sided. Unequal catchability does not
    disturb it, but catches that rise or fall over time can.

    Parameters
    ----------
    histories : CaptureHistories

    References
    ----------
    Otis et al. (1978), Wildlife Monographs 62, pages 66–67.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> closure(mr.simulate(mr.Scenario(survival=0.7), seed=1).histories).rejected
    True
    """
    histories = require(histories, CaptureHistories, "closure", least=3)
    k, times, animals = histories.occasions, histories.matrix.sum(axis=1), np.abs(histories.counts)
    spans = histories.last_caught - histories.first_caught
    f = np.arange(2, k)
    count, total = (np.bincount(times, x, k)[2:k] for x in (animals, animals * spans))
    expected = (f - 1) * (k + 1) / (f + 1)
    variance = count @ (2 * (k - f) * (f - 1) * (k + 1) / ((f + 2) * (f + 1) ** 2))
    z = float((total - count * expected).sum() / np.sqrt(variance)) if variance else 0.0
    table = pd.DataFrame(
        {
            "captures": f,
            "animals": count,
            "mean span": total / np.maximum(count, 1),
            "expected": expected,
        }
    )
    why = "The span runs from an animal's first capture to its last. Coming and going shortens it."
    return Check(
        name="Closure (z)",
        source="Otis et al. (1978)",
        title=histories.title,
        warnings=histories.warnings,
        statistic=z,
        df=int(variance > 0),
        own_p_value=float(ndtr(z)),
        thin=count.sum() < _LEAST_ANIMALS,
        problem="Captures are bunched in time, as if animals came or went.",
        remedy="Use jolly_seber, or a shorter run of occasions. A trap response, or a trend in "
        "capture, can also cause this.",
        make_steps=lambda: [Step("Spans of captures", why, table=table[count > 0])],
    )
