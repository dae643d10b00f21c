"""Help in choosing among the closed-population models."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import betaln, chdtrc, chdtri, chndtr, gammaln

from ..data import Array, CaptureCounts, CaptureHistories
from ..data.offers import Remark, without_advice
from ..estimators.closed.models import MODELS, closed_population
from ..estimators.closed.orders import RULES
from ..estimators.pooling import pooled_pearson, pools
from ..estimators.search import bisect
from ..working import Result, Table, listing, show
from ..working.fit import Fit
from .closed import closure
from .groups import OneOrMore, pooled


class ModelChoice(Table):
    """Each model's estimate, with the tests in `notes`. `model` names the one suggested."""

    def __init__(
        self, fits: dict[str, Result], notes: list[str], model: str, p_values: dict[str, float]
    ) -> None:
        rows = [
            (name, fit.value("N"), *fit.interval("N"), getattr(fit, "aicc", np.nan))
            for name, fit in fits.items()
        ]
        frame = pd.DataFrame(rows, columns=["model", "N", "lower", "upper", "AICc"])
        super().__init__(
            frame, "Closed-population models", notes, next(iter(fits.values())).warnings
        )
        self.fits, self.model, self.p_values = fits, model, p_values
        self._sizes = [fit.rounded("N") for fit in fits.values()]

    def shown(self) -> pd.DataFrame:
        """Give each estimate and its interval as that model's own result shows them."""
        return pd.DataFrame(
            {
                "model": self._frame.model,
                "N": [size.value for size in self._sizes],
                "95% interval": [size.limits for size in self._sizes],
                "AICc": self._frame.AICc,
            }
        )


def _heterogeneity(counts: CaptureCounts, N: float) -> float:
    """Test the capture frequencies against those that model Mt expects."""
    if np.isnan(N):
        return np.nan
    chances = np.ones(1)
    for p in counts.caught / N:
        chances = np.convolve(chances, [1 - p, p])
    expected = counts.frequencies.sum() * chances[1:] / chances[1:].sum()
    statistic, cells = pooled_pearson(counts.frequencies, expected)
    return float(chdtrc(cells - 2, statistic)) if cells > 2 else np.nan


def _seen_shares(k: int, mean: Array, cv: float) -> Array:
    """Share the animals seen among 1 to k captures, if capture probability is Beta-distributed."""
    times, spread = np.arange(1, k + 1), (1 - mean) / (mean * cv**2) - 1
    logs = (
        betaln(times + mean * spread, k - times + (1 - mean) * spread)
        - gammaln(times + 1)
        - gammaln(k - times + 1)
    )
    chances = np.exp(logs - logs.max())
    return chances / chances.sum()


def heterogeneity_power(counts: CaptureCounts, cv: float = 0.4) -> float:
    """Give the chance that the test would notice if capture probability varied by this `cv`.

    It sets two populations that give the same animals and captures against each other: one with
    that variation, and one with none.
    """
    k, f = counts.occasions, counts.frequencies
    times = np.arange(1, k + 1)

    def fitted(cv: float) -> Array:
        mean = bisect(
            lambda x: _seen_shares(k, x, cv) @ times - f @ times / f.sum(),
            1e-6,
            0.999 / (1 + cv**2),
            30,
        )
        return f.sum() * _seen_shares(k, mean, cv)

    equal, unequal = fitted(1e-3), fitted(cv)
    if np.isnan(
        equal + unequal
    ).any():  # Either none was recaptured, or nearly all were, every time.
        return float(f[1:].any())
    shift, df = pooled_pearson(unequal, equal)[0], len(pools(equal)) - 2
    return float(1 - chndtr(chdtri(df, 0.05), df, shift)) if df > 0 else 0.0


def choose_closed_model(
    data: OneOrMore[CaptureHistories | CaptureCounts], *, rule: str = "burnham-overton"
) -> ModelChoice:
    """Fit all five closed models, test each source of variation, and suggest one.

    Time and behaviour are tested by likelihood ratio against M0, and heterogeneity by the capture
    frequencies. One kind of variation can set off another's test, so weigh the biology too.

    Parameters
    ----------
    data : CaptureHistories or CaptureCounts
        With histories, closure is tested as well.
        A mapping of groups' names to such data is pooled.
    rule : {"burnham-overton", "capture"}
        For the jackknife, as in `closed_population`.

    References
    ----------
    Otis et al. (1978), Wildlife Monographs 62. The rule here is simpler than program CAPTURE's.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> choose_closed_model(mr.datasets.cottontails()).model
    'Mh'
    """
    counts = pooled(data, CaptureCounts, "choose_closed_model", least=3)
    fits = {
        model: closed_population(counts, model, rule=rule if model == "Mh" else RULES[0])
        for model in MODELS
    }
    likely = {model: fit for model, fit in fits.items() if isinstance(fit, Fit)}
    # A model with no estimate of N is not tested, so that a test never leads to it.
    peaks = {m: np.nan if np.isnan(x.value("N")) else x.log_likelihood for m, x in likely.items()}
    gains = {m: 2 * (peaks[m] - peaks["M0"]) for m in ("Mt", "Mb")}
    p_values = {
        "time": float(chdtrc(counts.occasions - 1, np.maximum(gains["Mt"], 0))),
        "behaviour": float(chdtrc(1, np.maximum(gains["Mb"], 0))),
        "heterogeneity": _heterogeneity(counts, fits["Mt"].value("N")),
    }
    found = [name for name, p in p_values.items() if p < 0.05]
    # A trap response makes the catches rise or fall, and so passes for a change with time.
    behaviour = "behaviour" in found and not (
        "time" in found and likely["Mt"].aic < likely["Mb"].aic
    )
    if "heterogeneity" in found:
        model = "Mbh" if behaviour else "Mh"
    else:
        model = "Mb" if behaviour else "Mt" if "time" in found else "M0"
    tests = listing(
        f"{name} (too few data)"
        if np.isnan(p)
        else f"{name} (P {'< 0.001' if p < 0.001 else show(round(p, 3))})"
        for name, p in p_values.items()
    )
    notes = [
        f"Tested: {tests}.",
        f"Suggested: {model}. In small samples these tests often miss real effects, so consider the biology too.",
    ]
    given = data.values() if isinstance(data, Mapping) else [data]
    if all(isinstance(part, CaptureHistories) for part in given):
        check = closure(pooled(data, CaptureHistories, "choose_closed_model"))
        if check.rejected:
            advice = Remark.worded(without_advice(check.next_step), check.next_step)
            notes.insert(0, advice.after(check.verdict))
    return ModelChoice(fits, notes, model, p_values)
