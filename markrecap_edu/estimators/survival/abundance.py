"""Jolly-Seber population sizes when survival or capture is constant.

Fewer parameters give steadier capture probabilities, and so steadier sizes. It also assumes that
unmarked animals are as easy to catch as marked ones.
"""

from dataclasses import replace

import numpy as np

from ...data import Array, MethodBTable, WithRecaptures, require
from ...working import Estimate, Notation, Note, Q, Sheet, normal_quantile, sqrt
from ...working.estimate import Status
from ..closed.limits import add_log_limits
from ..engine import Fixed, ModelFit
from ..engine.inference.wald import wald_limits
from .cjs import cjs

formula = Notation("n_i p̂_i N̂_i w_i")


@formula("N", "Population size")
def size(n: Q, p: Q) -> Q:
    """Each animal is caught with probability p, so the catch n is about that share of the
    population.
    """
    return n / p


@formula("se_N", "Standard error of population size")
def size_error(N: Q, se_p: Q, p: Q, w: Q) -> Q:
    """The estimate of p is uncertain, and the catch also varies by chance. The two errors are
    related, because this occasion's recaptures helped to estimate p. Their share of all the
    recaptures that were used is w.
    """
    return sqrt((N * se_p / p) ** 2 + N * (1 - p) / p * (1 - 2 * w))


def cjs_abundance(
    data: WithRecaptures,
    survival: str = "constant",
    capture: str = "constant",
    *,
    fixed: Fixed | None = None,
    interval: str = "logit",
    level: float = 0.95,
) -> ModelFit:
    """Estimate N on each occasion from a `cjs` model's capture probabilities.

    Parameters
    ----------
    data : CaptureHistories or MethodBTable
    survival, capture : {"constant", "time"}
        With constant capture, even the first and last occasions get an estimate.
    fixed : mapping or DataFrame, optional
        As in `cjs`.
    interval : {"logit", "profile"}
        As in `cjs`. With "profile", N's limits are carried over from those of p, and hold their
        level in a small study. They always are where p is on a boundary.
    level : float
        The confidence level.

    Returns
    -------
    ModelFit
        N, as well as phi and p.

    References
    ----------
    The reduced models that Nichols et al. (1981) recommend; Jolly (1982), Biometrics 38:301–321.
    The likelihood is that of the recaptures alone.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(cjs_abundance(mr.datasets.dippers()).value("N", 7))
    103
    """
    for option, said in (("survival", survival), ("capture", capture)):
        if str(said).lstrip().startswith("~"):
            raise ValueError(f"{option}={said!r}: for N from a model with formulas, use popan.")
    table = require(data, MethodBTable, "cjs_abundance", least=3)
    fit = cjs(table, survival, capture, fixed=fixed, interval=interval, level=level)
    m = table.recaptured
    p = fit.find("p")
    by_time = capture == "time"
    value, se, low, high = (
        _on_every_occasion(p, x, by_time) for x in (p.value, p.se, p.lower, p.upper)
    )
    sheet = Sheet(
        n=table.caught, seen=table.caught, p=value, se_p=se, w=1 if by_time else m / max(m.sum(), 1)
    )
    add_log_limits(sheet.compute(size, size_error, where=table.caught > 0), level)
    carried = _carried_limits(table, value, low, high, 0 if by_time else normal_quantile(level))
    wald = wald_limits("logit", value, se, normal_quantile(level))
    is_irregular = ~(np.abs(wald[0] - low) + np.abs(wald[1] - high) < 1e-9)
    for name, limit in zip(("lower_N", "upper_N"), carried, strict=True):
        sheet.set(**{name: np.where(is_irregular | (interval == "profile"), limit, sheet[name])})
    blind = (1, *p.blind) if by_time else ()
    missing = Note(
        "This occasion's capture probability cannot be estimated.", ("N",), blind, expected=True
    )
    N = Estimate.read(sheet, "N", level, range(1, table.occasions + 1), blind=blind)
    status = [Status.CONFOUNDED if np.isnan(x) else Status.ESTIMABLE for x in N.value]
    return replace(
        fit,
        method=fit.method.replace("CJS", "Jolly-Seber"),
        estimates=(replace(N, status=tuple(status)), *fit.estimates),
        make_notes=lambda: [*fit.make_notes(), missing],
        make_steps=lambda: [*fit.steps, *sheet.steps("N", "se_N")],
    )


def _on_every_occasion(p: Estimate, numbers: Array, by_time: bool) -> Array:
    """Add occasion 1 to p's numbers. A constant p applies to it, although no recapture was made then."""
    if p.occasions == (None,):
        return numbers
    free = numbers[~np.broadcast_to(p.is_fixed, numbers.shape)]
    return np.append(np.nan if by_time or not len(free) else free[0], numbers)


def _carried_limits(
    table: MethodBTable, p: Array, low: Array, high: Array, z: float
) -> tuple[Array, Array]:
    """Combine, on the log scale, what p's limits do to N with `z` errors of the catch's own chance.

    Where each occasion has its own p, its limits already hold that chance, and z is 0.
    """
    n, known = table.caught, table.caught + table.missed
    with np.errstate(all="ignore"):
        # The catch would be z errors from its mean, N p, if N were larger or smaller by this much.
        catch = 2 * np.arcsinh(z * np.sqrt((1 - p) / n) / 2)
        lower = n / p * np.exp(-np.hypot(np.log(high / p), catch))
        upper = n / p * np.exp(np.hypot(np.log(p / low), catch))
    return np.maximum(lower, known), np.maximum(upper, known)


def mean_size(fit: ModelFit) -> Estimate:
    """Average N over the occasions that have an estimate, in a fit of `cjs_abundance`.

    The catches rise and fall with the recaptures that give p, so the error of p is enough.
    """
    table, p, N = require(fit.data, MethodBTable, "mean_size"), fit.find("p"), fit.find("N").value
    used = np.isfinite(N)
    if not used.any():
        return Estimate.of("N", np.nan)
    mean, caught, known = (x[used].mean() for x in (N, table.caught, table.caught + table.missed))
    with np.errstate(all="ignore"):
        if p.occasions == (None,):
            se, limits = mean * p.se / p.value, (caught / p.upper, caught / p.lower)
        else:
            places = fit.solution.model.parameters["p"].where.start + np.flatnonzero(used[1:])
            slopes = N[used] / p.value[used[1:]] / used.sum()
            se = np.sqrt(slopes @ fit.solution.covariance[np.ix_(places, places)] @ slopes)
            add_log_limits(sheet := Sheet(N=mean, se_N=se, seen=caught), fit.level)
            limits = sheet["lower_N"], sheet["upper_N"]
    lower, upper = (np.maximum(limit, known) for limit in limits)
    return replace(Estimate.of("N", max(mean, known), se, (lower, upper)), seen=np.array([known]))
