"""Compare models that were fitted to the same data."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from ..data import Array, DataError, check_between
from ..working import Table, show
from ..working.fit import Fit

_SHORT = {
    "n_parameters": "K",
    "log_likelihood": "ln L",
    "aic": "AIC",
    "aicc": "AICc",
    "delta_aicc": "ΔAICc",
    "qaicc": "QAICc",
    "delta_qaicc": "ΔQAICc",
}
_MOST_C_HAT = 4


class Comparison(Table):
    """The models, best first.

    Attributes
    ----------
    fits : tuple of Fit
        In that order.
    best : Fit
        The one with the lowest AICc, or QAICc.
    tests : DataFrame
        A likelihood-ratio test for each model that is a special case of another.
    """

    def __init__(self, frame: pd.DataFrame, fits: Sequence[Fit], c_hat: float) -> None:
        self.fits, self.best, self.c_hat = tuple(fits), fits[0], c_hat
        title = "Models, best first" + ("" if c_hat == 1 else f", with ĉ = {c_hat:.3g}")
        super().__init__(frame, title, _notes(frame, fits, c_hat), self.best.warnings)

    @property
    def weights(self) -> Array:
        """Each model's share of the support."""
        return self._frame.weight.to_numpy()

    @cached_property
    def tests(self) -> pd.DataFrame:
        """The tests. Each statistic is divided by ĉ."""
        tests = []
        for simple, general in permutations(self.fits, 2):
            if (df := general.n_parameters - simple.n_parameters) > 0 and simple.is_within(general):
                statistic = (
                    max(2 * (general.log_likelihood - simple.log_likelihood), 0) / self.c_hat
                )
                tests.append((simple.method, general.method, statistic, df, chdtrc(df, statistic)))
        return pd.DataFrame(tests, columns=["simpler", "fuller", "statistic", "df", "p_value"])

    def shown(self) -> pd.DataFrame:
        """Give the table with the field's short names for its columns."""
        frame = self._frame.round({"weight": 3, "delta_aicc": 2, "delta_qaicc": 2, "deviance": 1})
        unused = ["aic", "aicc", "delta_aicc"] if self.c_hat > 1 else []
        return frame.drop(columns=unused).rename(columns=_SHORT)

    def details(self) -> dict[str, pd.DataFrame]:
        """Give the tests, if any models are nested."""
        tests = self.tests.round(3).rename(columns={"p_value": "P"})
        return {"Likelihood-ratio tests": tests} if len(tests) else {}


def compare(*fits: Fit, c_hat: float = 1) -> Comparison:
    """Rank likelihood fits by AICc, and test those that are nested.

    Parameters
    ----------
    *fits
        Results of one likelihood method, such as `cjs`, on the same data. Of `closed_population`,
        they may be M0, Mt, Mb and Mh2.
    c_hat : float
        How much more the counts vary than the fullest model expects. Above 1, the ranking is by
        QAICc, which divides −2 ln L by it. As in MARK, it is not counted as a parameter.

    Returns
    -------
    Comparison
        `to_frame()` has model, n_parameters, log_likelihood, aic, aicc, delta_aicc and weight; with
        `c_hat`, qaicc and delta_qaicc, which the weights then follow; and for most methods, deviance,
        which is also divided by ĉ. The fits keep their own errors: `average` widens those.

    See Also
    --------
    average

    References
    ----------
    Lebreton et al. (1992), Ecological Monographs 62:67–118.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> birds = mr.datasets.dippers()
    >>> compare(mr.cjs(birds), mr.cjs(birds, "constant", "constant")).best.n_parameters
    2
    """
    _check(fits)
    c_hat = check_between("c_hat (use 1 if your estimate is lower)", c_hat, 1, 1000)

    def score(fit: Fit) -> float:
        return fit.aicc + 2 * fit.log_likelihood * (1 - 1 / c_hat)

    ranked = sorted(fits, key=lambda fit: (np.nan_to_num(score(fit), nan=np.inf), fit.aic))
    columns = ("n_parameters", "log_likelihood", "aic", "aicc")
    frame = pd.DataFrame(
        [{"model": f.method} | {x: getattr(f, x) for x in columns} for f in ranked]
    )
    frame["delta_aicc"] = behind = frame.aicc - frame.aicc.min()
    if c_hat > 1:
        frame["qaicc"] = list(map(score, ranked))
        frame["delta_qaicc"] = behind = frame.qaicc - frame.qaicc.min()
    frame["weight"] = np.exp(-behind / 2) / np.exp(-behind / 2).sum()
    # The finest grouping of any of the fits sets one baseline for them all.
    if not np.isnan(best := np.max([fit.deviance / 2 + fit.log_likelihood for fit in ranked])):
        frame["deviance"] = 2 * (best - frame.log_likelihood) / c_hat
    return Comparison(frame, ranked, c_hat)


def _check(fits: Sequence[Fit]) -> None:
    if not fits:
        raise ValueError("Give the fits to compare: compare(first, second, …).")
    for number, fit in enumerate(fits, 1):
        if not isinstance(fit, Fit):
            raise DataError(
                f"Fit {number} has no likelihood to compare. Give results of a likelihood method, such "
                "as cjs, brownie, huggins, or closed models M0, Mt, Mb and Mh2, one by one."
            )
        if np.isnan(fit.log_likelihood):
            raise DataError(
                f"Fit {number} ({fit.method}) has no likelihood to compare, because too few animals "
                "were caught or recaptured for its peak to be found. Leave that model out."
            )
        if fit.evidence != fits[0].evidence:
            raise DataError(
                f"Fits 1 and {number} are of different data, so their likelihoods cannot be compared. "
                "Fit every model to the same animals, with the same method. If popan or kendall counts "
                "groups apart in one, give the others by_group=True."
            )


def _notes(frame: pd.DataFrame, fits: Sequence[Fit], c_hat: float) -> Iterator[str]:
    yield from (f"{x.method} did not converge." for x in fits if not getattr(x, "converged", True))
    behind = frame.get("delta_qaicc", frame.delta_aicc)
    if frame.aicc.isna().any():
        yield (
            "AICc cannot be calculated for a model that has nearly as many parameters as "
            "there are animals."
        )
    elif len(frame) > 1 and behind[1] < 2:
        gap = show(round(behind[1], 2))
        yield (
            f"The best two models differ by only {gap}, so the data do not clearly favour "
            "either of them."
        )
    if c_hat > 1:
        yield (
            "The deviances are divided by ĉ. Each fit's own standard errors do not allow for ĉ, but "
            "those of a model average do, even if it has only one model."
        )
    if c_hat > _MOST_C_HAT:
        yield (
            f"A ĉ above about {_MOST_C_HAT} suggests that all of these models leave out "
            "something important. Try to find out what it is."
        )
