"""Give any quantity its standard error and limits, and say where it has none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit, logit

from ...data import Array
from ...working import Estimate, normal_quantile
from ...working.parameters import parameter_type
from . import identify
from .peak import ON_EDGE
from .profile import profile_limits
from .quantity import Label, Quantity
from .solution import Solution
from .traced import along_each, slopes_of


@dataclass(frozen=True)
class Measured:
    """A quantity's `numbers`: rows of estimates, errors, and lower and upper limits.

    Attributes
    ----------
    confounded, never : ndarray of bool
        Which these data cannot estimate, and which no data of this design could.
    on_edge : ndarray of bool
        Which are at the end of their range.
    """

    labels: Sequence[Label]
    numbers: Array
    confounded: Array
    never: Array
    on_edge: Array

    def picked(self, rows: Sequence[int], labels: Sequence[Label]) -> "Measured":
        """Keep or repeat some entries, under new labels."""
        at = list(rows)
        return Measured(
            labels, self.numbers[:, at], self.confounded[at], self.never[at], self.on_edge[at]
        )

    def raised(self, power: Array) -> "Measured":
        """Turn rates over one time into rates over `power` times as long."""
        with np.errstate(all="ignore"):
            numbers = self.numbers**power
            numbers[1] = self.numbers[1] * power * self.numbers[0] ** (power - 1)
        return replace(self, numbers=numbers)

    def estimates(self, words: str = "") -> Iterator[Estimate]:
        """Gather the entries that differ only in their occasion."""
        series: dict[Label, list[int]] = {}
        for i, label in enumerate(self.labels):
            series.setdefault(label._replace(occasion=None), []).append(i)
        for label, rows in series.items():
            when = [self.labels[i].occasion or 0 for i in rows]
            value, se, lower, upper = self.numbers[:, rows]
            yield Estimate.of(
                label.name,
                value,
                se,
                (lower, upper),
                occasions=when if when[0] else None,
                group=label.group,
                detail=label.detail,
                words=words or parameter_type(label.name).words,
                blind=tuple(x for x, i in zip(when, rows, strict=True) if self.never[i]),
            )


def value_and_slopes(quantity: Quantity, x: Array) -> tuple[Array, Array]:
    """Give a quantity's numbers at a point, and a column of derivatives for each."""
    if quantity.places is not None:
        return x[quantity.places], np.eye(len(x))[:, quantity.places]
    with np.errstate(all="ignore"):
        found = quantity.function(along_each(x))
    return found.value[0], slopes_of(found)


def _moves(solution: Solution, directions: Array, x: Array, slopes: Array) -> Array:
    """Tell which numbers change along any of some directions."""
    scaled = np.nan_to_num(slopes) * identify.units(solution.model, x)[:, None]
    return np.linalg.norm(directions @ scaled, axis=0) > 1e-4 * np.linalg.norm(scaled, axis=0)


def _judge(
    solution: Solution, quantity: Quantity, value: Array, slopes: Array, se: Array
) -> tuple[Array, Array, Array]:
    """Tell which numbers are confounded, here and by design, and which are on an edge."""
    if (at := quantity.places) is not None:
        confounded = solution.confounded[at]
        return (
            confounded,
            identify.confounded(solution.by_design)[at],
            solution.on_edge[at] & ~confounded,
        )
    never = np.zeros(len(value), dtype=bool)
    if len(solution.by_design):
        generic = value_and_slopes(quantity, solution.generic)[1]
        never = _moves(solution, solution.by_design, solution.generic, generic)
    loose = _moves(solution, solution.ridges, solution.x, slopes) | np.isnan(value)
    model = solution.model
    endless = (slopes[~model.is_probability & (solution.x > model.high - 1)] != 0).any(axis=0)
    held = (slopes[solution.on_edge] != 0).any(axis=0)
    if quantity.scale == "plain":
        return loose | held | never, never, np.zeros(len(value), dtype=bool)
    if quantity.scale == "log":
        edge = value - quantity.least < 10 * ON_EDGE * np.maximum(
            np.nanmax(value, initial=1) / 1e3, 1
        )
    else:
        nearest = np.minimum(value, 1 - value)
        edge = (nearest < 10 * ON_EDGE) & (loose | held | ~(se < 30 * nearest))
    confounded = np.where(edge, never, loose | endless)
    return confounded, never, edge & ~confounded


def measure(
    solution: Solution, quantity: Quantity, level: float, profile: bool = False, edges: bool = True
) -> Measured:
    """Apply the delta method. Limits come from the profile if asked, and at the `edges`."""
    z, (value, slopes) = normal_quantile(level), value_and_slopes(quantity, solution.x)
    variance = (slopes * (solution.covariance @ slopes)).sum(axis=0)
    variance = variance if quantity.chance is None else variance + quantity.chance
    se = np.sqrt(np.where(variance > 0, variance, np.nan))
    confounded, never, edge = _judge(solution, quantity, value, slopes, se)
    value = np.where(edge, np.round(value) if quantity.scale == "logit" else quantity.least, value)
    se = np.where(edge, np.nan, se)
    numbers = np.array([value, se, *symmetric_limits(quantity.scale, value, se, z, quantity.least)])
    if quantity.chance is not None:
        numbers[2:, edge] = value[edge]
    elif quantity.places is not None and not profile:
        if edge.any():
            numbers[2:, edge] = solution.edge_limits(quantity.places[edge], z)
    elif (wanted := ~confounded & ((edge & edges) | profile)).any() and solution.converged:
        numbers[2:, wanted] = profile_limits(solution, quantity, np.flatnonzero(wanted), se, z)
    numbers[:, confounded] = np.nan
    return Measured(quantity.labels, numbers, confounded, never, edge)


def symmetric_limits(
    scale: str, value: Array, se: Array, z: float, least: Array | float = 0
) -> tuple[Array, Array]:
    """Give limits that are z errors each way on a scale, and so stay within what is possible."""
    with np.errstate(all="ignore"):
        if scale == "logit":
            margin = z * se / (value * (1 - value))
            return expit(logit(value) - margin), expit(logit(value) + margin)
        if scale == "log":
            spread = np.exp(z * np.sqrt(np.log1p((se / (value - least)) ** 2)))
            return least + (value - least) / spread, least + (value - least) * spread
    return value - z * se, value + z * se
