"""Combine the models' estimates of some quantities. Arrays have shape (quantities, models)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...data import Array
from ...working import Notation, Q, Sheet, percent, sqrt, total
from ...working.estimate import Status
from ..engine.inference.estimand import Scale
from ..engine.inference.wald import wald_limits
from ..search import bisect

formula = Notation("w_j", value="θ̂_j", se="se_j", mean="θ̄", se_mean="se(θ̄)", c_hat="ĉ")
SLIGHT = 0.005
"""Models that together have less weight than this cannot move a 95% limit by much."""
_FURTHEST = np.log(1e4)
"""An upper limit is sought up to this far beyond the models' own, on the log scale."""


@formula("mean", "Model average")
def weighted_estimate(w: Q, value: Q) -> Q:
    """Multiply each model's estimate by that model's weight, and add the results."""
    return total(w * value)


@formula("se_mean", "Unconditional standard error")
def unconditional_error(w: Q, se: Q, value: Q, mean: Q, c_hat: Q) -> Q:
    """Take each model's own variance, and add the squared distance of its estimate from the
    average. The standard error then also shows how much the models disagree.
    """
    return sqrt(total(w * (c_hat * se**2 + (value - mean) ** 2)))


@dataclass(frozen=True)
class Members:
    """What each model says of each quantity. Its errors and limits already allow for ĉ.

    Attributes
    ----------
    numbers : ndarray of shape (4, quantities, models)
        The estimates, standard errors, lower limits and upper limits.
    status : ndarray of Status
        A model that has no such quantity counts as confounded.
    is_classed : ndarray of bool
        Whether the engine chose the limits. Those of a classic model are passed over, if it has both.
    least : ndarray of shape (quantities,)
    """

    numbers: Array
    status: Array
    is_classed: Array
    least: Array
    scale: Scale


class Combination:
    """The averages of some quantities.

    Where every model has Wald limits, the average has Wald limits from its unconditional standard
    error (Burnham & Anderson 2004). Elsewhere it has model-averaged tail area limits.

    Attributes
    ----------
    numbers : ndarray of shape (4, quantities)
    status : ndarray of shape (quantities,)
    sheet : Sheet
        The working.
    """

    def __init__(self, members: Members, weights: Array, z: float, c_hat: float) -> None:
        value, se = members.numbers[:2]
        is_unbounded = members.status == Status.UNBOUNDED
        has_value = ~np.isnan(value)
        with np.errstate(all="ignore"):
            informative = _normalised(weights * (has_value | is_unbounded))
            self.unbounded_weight = np.nansum(informative * is_unbounded, axis=1)
            is_endless = self.unbounded_weight > SLIGHT
            w = np.where(is_endless[:, None], np.nan, _normalised(weights * has_value))
        is_used = has_value | (is_unbounded & is_endless[:, None])
        self.left_out_weight = (weights * ~is_used).sum(axis=1)
        self.has_left_out = ~is_used.all(axis=1)
        self.weight_without_se = np.nansum(w * np.isnan(se), axis=1)

        own_se = np.nan_to_num(se) / np.sqrt(c_hat)
        self.sheet = Sheet(w=w, value=np.nan_to_num(value), se=own_se, c_hat=c_hat)
        self.sheet.compute(weighted_estimate, unconditional_error)
        mean = self.sheet["mean"][:, 0]
        error = np.where(self.weight_without_se > 1 - SLIGHT, np.nan, self.sheet["se_mean"][:, 0])

        limits = np.array(wald_limits(members.scale, mean, error, z, members.least))
        used = np.where(is_endless[:, None], informative, w)
        irregular = np.nansum(used * _is_irregular(members, z), axis=1) > SLIGHT
        if irregular.any():
            limits[:, irregular] = _tail_area_limits(members, used, z, irregular)
        self.status = self._status(members, w, mean, is_endless)
        limits[1, is_endless] = np.nan
        limits = np.where(self.status == Status.FIXED, mean, limits)
        # The average itself can lie outside the tail area limits, if a slight model is far off.
        lower = np.where(mean < limits[0], mean, limits[0])
        upper = np.where(mean > limits[1], mean, limits[1])
        self.numbers = np.array([mean, error, lower, upper])

    def _status(self, members: Members, w: Array, mean: Array, is_endless: Array) -> Array:
        def is_unanimous(status: Status) -> Array:
            agrees = np.isclose(members.numbers[0], mean[:, None], 0, 1e-9) & (
                members.status == status
            )
            return (agrees | ~(w > 0)).all(axis=1)

        return np.select(
            [is_endless, np.isnan(mean), is_unanimous(Status.FIXED), is_unanimous(Status.BOUNDARY)],
            [Status.UNBOUNDED, Status.CONFOUNDED, Status.FIXED, Status.BOUNDARY],
            Status.ESTIMABLE,
        )

    @property
    def most_left_out(self) -> float:
        """The largest weight that was left out of any average that could still be made."""
        return float(self.left_out_weight[self.status != Status.CONFOUNDED].max(initial=0))

    def doubts(self, most_left_out: float) -> Iterator[tuple[Array, str]]:
        """Give each note that the averaging itself calls for: its rows, and text with {} for them."""
        is_unbounded = self.status == Status.UNBOUNDED
        is_missing = self.status == Status.CONFOUNDED
        has_left_out = self.has_left_out & ~is_missing
        share = f"up to {percent(most_left_out)}" if most_left_out >= SLIGHT else "under 1%"
        yield is_missing, "None of the models that the data support can estimate {}."
        yield (
            is_unbounded,
            (
                "The average gives no estimate of {}, only a lower limit, because a model that the data "
                "support has no finite estimate. Judge from the biology whether that model is plausible."
            ),
        )
        yield (
            has_left_out,
            (
                "Some models cannot estimate {}, so they are left out of that average. They have "
                f"{share} of the weight."
            ),
        )
        yield (
            (self.weight_without_se > SLIGHT) & (self.status == Status.ESTIMABLE),
            (
                "Some models put {} on a boundary, where they give no standard error. The standard "
                "error of the average is therefore too small, so use its confidence limits instead."
            ),
        )
        yield (
            (self.status == Status.ESTIMABLE) & np.isnan(self.numbers[3]),
            (
                "The interval for {} has no upper limit, because that of a model which the data support "
                "has none."
            ),
        )


def _normalised(weights: Array) -> Array:
    return weights / weights.sum(axis=1, keepdims=True)


def _is_irregular(members: Members, z: float) -> Array:
    """Tell where a model's limits are not the Wald limits of its standard error."""
    value, se = members.numbers[:2]
    limits = members.numbers[2:]
    wald = wald_limits(members.scale, value, se, z, members.least[:, None])
    width = limits[1] - limits[0]
    is_wald = (np.abs(limits - wald) <= 0.01 * width).all(axis=0)
    return np.where(members.is_classed, ~is_wald, np.isnan(se + width))


def _tail_area_limits(members: Members, weights: Array, z: float, rows: Array) -> Array:
    """Solve Σ w Φ(r(θ)) = Φ(∓z), where r is each model's signed root (Turek & Fletcher 2012).

    r is interpolated between a model's estimate and its limits. It is linear in arcsin √θ for a
    probability, which is finite on a boundary, and otherwise in ln(θ − least + 1).
    """
    least = members.least[rows]
    value, _, lower, upper = members.numbers[:, rows]
    w = np.nan_to_num(weights[rows])
    is_unbounded = members.status[rows] == Status.UNBOUNDED
    is_probability = members.scale == "logit"
    with np.errstate(all="ignore"):
        centre, low, high = (
            np.arcsin(np.sqrt(x)) if is_probability else np.log1p(x - least[:, None])
            for x in (value, lower, upper)
        )

    def tail_area(u: Array) -> Array:
        gap = u[..., None] - centre
        root = z * gap / np.maximum(np.where(gap < 0, centre - low, high - centre), 1e-12)
        # Toward an infinite estimate, the log-likelihood rises as −1 / θ.
        root = np.where(is_unbounded, -z * np.exp((low - u[..., None]) / 2), root)
        return (w * ndtr(np.nan_to_num(root))).sum(
            axis=-1
        )  # With no limit on a side, r is 0 there.

    top = np.pi / 2 if is_probability else np.fmax.reduce([*centre.T, *low.T, *high.T]) + _FURTHEST
    ends = np.zeros(len(least)), np.broadcast_to(top, len(least))
    found = [bisect(lambda u, p=p: tail_area(u) - p, *ends) for p in ndtr([-z, z])]  # type: ignore[misc]
    found[0] = np.nan_to_num(found[0])
    if is_probability:
        return np.sin([found[0], np.nan_to_num(found[1], nan=np.pi / 2)]) ** 2
    return least + np.expm1(found)
