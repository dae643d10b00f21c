"""The closed-population models of Otis et al. (1978), which differ in how capture may vary.

M0: not at all. Mt: with time. Mb: with behaviour after first capture. Mh: between animals
(heterogeneity). Mbh: with both of those. Mh2 is Pledger's likelihood for heterogeneity.
All assume closure, and marks that stay on.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import expit, logit

from ...data import Array, CaptureCounts, CatchSummary, Data, WithTotals, check_choice, require
from ...working import Estimate, Notation, Note, Q, Result, Sheet, normal_quantile, total
from ...working.estimate import Status
from ...working.fit import Fit
from ..engine import Fixed
from ..engine.results.notes import WEAK_SIZE
from ..removal.passes import falling, generalized_removal, likelihood_of_removals
from ..stacks import takes_stacks
from .empty_occasions import empty_occasion_notes
from .fixed_models import with_fixed_capture
from .jackknife import jackknife
from .likelihood import SizeLikelihood, binomial_log_likelihood
from .mixture import two_point_mixture
from .orders import RULES

MODELS = ("M0", "Mt", "Mb", "Mh", "Mbh")
SOURCE = "Otis et al. (1978)"
formula = Notation("n_i m_i u_i M_i N̂ p̂ ĉ", gone="d_i", seen_before="D_i", p_t="p̂_i")


@formula("p", "Capture probability")
def constant_capture(n: Q, N: Q, gone: Q) -> Q:
    """Divide the total number of captures by the total number of chances to catch an animal. d is
    the number of animals that were removed earlier.
    """
    return total(n) / total(N - gone)


@formula("p_t", "Capture probability")
def capture_by_time(n: Q, N: Q, gone: Q) -> Q:
    """Divide the catch by the number of animals that were present. d is the number of animals that
    were removed earlier.
    """
    return n / (N - gone)


@formula("p", "Chance of a first capture")
def first_capture(u: Q, N: Q, seen_before: Q) -> Q:
    """Divide the number of new animals caught by the number that had not yet been caught."""
    return total(u) / total(N - seen_before)


@formula("c", "Recapture probability")
def recapture(m: Q, M: Q) -> Q:
    """Divide the number of recaptures by the number of marked animals in the population. This
    probability gives no information about N.
    """
    return total(m) / total(M)


def _before(counts: Array) -> Array:
    return np.cumsum(counts, axis=-1) - counts


def _stack_needed(model: str = "M0", fixed: Fixed | None = None, **_: object) -> type[Data] | None:
    """The models on the engine take one study at a time."""
    if model == "Mh2" or fixed is not None:
        return None
    return CaptureCounts if model == "Mh" else CatchSummary


@takes_stacks(_stack_needed)
def closed_population(
    histories: WithTotals,
    model: str = "M0",
    *,
    order: int | None = None,
    rule: str = "burnham-overton",
    fixed: Fixed | None = None,
    level: float = 0.95,
) -> Result:
    """Estimate the size of a closed population, allowing capture to vary in one way or two.

    Parameters
    ----------
    histories : CaptureHistories or CaptureCounts
        A catch summary or Method B table is enough for all but "Mh" and "Mh2".
    model : {"M0", "Mt", "Mb", "Mh", "Mbh", "Mh2"}
        "Mh" is the jackknife, with Chao's lower bound as ``N_chao``. The others maximise the full
        likelihood, and have profile-likelihood intervals. "Mh2" has two classes of animal: a share
        ``pi`` that is hard to catch, and the rest.
    order : int, optional
        For "Mh", fix the jackknife's order instead of choosing it by test.
    rule : {"burnham-overton", "capture"}
        For "Mh", how the order is chosen. "capture" is program CAPTURE's way. Its standard error
        allows for the choice, and its interval covers more often.
    fixed : mapping or DataFrame, optional
        For "M0", "Mt", "Mb" and "Mh2", values that are known, as in `cjs`. If there was no
        sampling on occasion 4, give ``{"p": {4: 0}}``, or for "Mb", where p is for first captures
        only, ``{"p": {4: 0}, "c": {4: 0}}``. "Mh2" cannot fix a value on one occasion alone.
    level : float
        The confidence level.

    Returns
    -------
    Result
        For "M0", "Mt", "Mb" and "Mh2" it also has `log_likelihood`, `aic` and `aicc`. If the
        likelihood has no peak, N has only a lower limit, and `log_likelihood` is the supremum.

    See Also
    --------
    huggins : Capture that varies in several ways at once, or with what was measured.

    References
    ----------
    Otis et al. (1978), Wildlife Monographs 62; Burnham & Overton (1979), Ecology 60:927–936;
    Pledger (2000), Biometrics 56:434–442.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(closed_population(mr.datasets.cottontails(), "M0").value("N"))
    96
    """
    check_choice("model", model, (*MODELS, "Mh2"))
    check_choice("rule", rule, RULES)
    if fixed is not None and model in ("Mh", "Mbh"):
        raise ValueError(f"Model {model} is not fitted by one likelihood, so it takes no fixed=.")
    if model == "Mh":
        return jackknife(require(histories, CaptureCounts, "Model Mh"), order, rule, level)
    if order is not None or rule != RULES[0]:
        raise ValueError(
            f'{"rule" if order is None else "order"}= belongs to the jackknife, model="Mh".'
        )
    if model == "Mh2":
        return two_point_mixture(require(histories, CaptureCounts, "Model Mh2"), level, fixed)
    summary = require(histories, CatchSummary, "closed_population")
    if fixed is not None:
        return with_fixed_capture(summary, model, fixed, level)
    if model == "Mbh":
        removal = generalized_removal(summary, summary.unmarked, level)
        return replace(
            removal,
            method="Model Mbh",
            make_notes=lambda: [*removal.make_notes(), *empty_occasion_notes(summary.caught)],
        )
    n, m, u, M = summary.caught, summary.recaptured, summary.unmarked, summary.marked_before
    sheet = Sheet(n=n, m=m, u=u, M=M, gone=_before(n - summary.released), seen_before=_before(u))
    k, seen, recaptures = summary.occasions, u.sum(axis=-1), 0.0
    likelihood, possible, formulas = {
        "M0": (
            SizeLikelihood(seen, total(n), k, total(sheet["gone"])),
            m.any(-1),
            [constant_capture],
        ),
        "Mt": (SizeLikelihood(seen, n, 1, sheet["gone"]), m.any(-1), [capture_by_time]),
        "Mb": (likelihood_of_removals(u), falling(u), [first_capture, recapture]),
    }[model]
    size = likelihood.estimate(level, possible)
    log_likelihood = likelihood.log_likelihood(size.value[..., 0])
    # A status describes one study, so in a stack those with no peak get only their lower limit.
    if seen.ndim and (has_no_peak := np.isnan(size.value)).any():
        lower = likelihood.lower_limit(level)[..., None]
        size = replace(size, lower=np.where(has_no_peak, lower, size.lower))
    if seen.ndim == 0 and np.isnan(size.value[0]) and np.isfinite(top := likelihood.supremum()):
        size, log_likelihood = likelihood.unbounded(level), np.asarray(top)
    sheet.set(N=size.value).compute(*formulas)
    if model == "Mb":
        recaptures = binomial_log_likelihood(total(m), total(M))  # type: ignore[assignment]
    return Fit(
        method=f"Model {model}",
        source=SOURCE,
        estimates=(size, *_probabilities(sheet, likelihood, size, level)),
        level=level,
        data=summary,
        log_likelihood=(log_likelihood + recaptures)[()],
        n_parameters={"M0": 2, "Mt": k + 1, "Mb": 3}[model],
        sample_size=k * seen,
        evidence=summary,
        freedoms=frozenset(model[1:].replace("0", "")),
        make_notes=lambda: [*_size_notes(size, model, int(seen)), *_capture_notes(summary, model)],
        make_steps=lambda: [likelihood.step(level), *sheet.steps()],
    )


def _probabilities(
    sheet: Sheet, likelihood: SizeLikelihood, size: Estimate, level: float
) -> Iterator[Estimate]:
    """Give each probability a binomial error, plus what it inherits from N."""
    for name in sheet.formulas:
        p, known = sheet[name], name == "c"
        chances = total(sheet["M"]) if known else likelihood.chances(size.value[..., 0])
        with np.errstate(all="ignore"):
            inherited = 0 if known else np.nan_to_num(p * likelihood.passes / chances * size.se)
            se = np.sqrt(p * (1 - p) / chances + inherited**2)
            margin = normal_quantile(level) * se / (p * (1 - p))
            limits = expit(logit(p) - margin), expit(logit(p) + margin)
        if known:
            yield _recapture_estimate(p, se, limits, chances, level)
            continue
        occasions = range(1, p.shape[-1] + 1) if name == "p_t" else None
        yield Estimate.of(name[0], p, se, limits, occasions=occasions)


def _recapture_estimate(
    c: Array, se: Array, limits: tuple[Array, Array], chances: Array, level: float
) -> Estimate:
    """Give c. At 0 or 1 it has likelihood limits, and no standard error.

    With n chances and no failure, the log-likelihood is n ln(c), which falls by z² / 2 at the limit.
    """
    with np.errstate(divide="ignore"):
        nearest = np.exp(-(normal_quantile(level) ** 2) / (2 * chances))
    lower = np.where(c == 0, 0, np.where(c == 1, nearest, limits[0]))
    upper = np.where(c == 1, 1, np.where(c == 0, 1 - nearest, limits[1]))
    on_boundary = (c == 0) | (c == 1)
    status = (Status.BOUNDARY,) if c.ndim == 1 and on_boundary[0] else ()
    return Estimate.of("c", c, np.where(on_boundary, np.nan, se), (lower, upper), status=status)


def _capture_notes(summary: CatchSummary, model: str) -> Iterator[Note]:
    recaptures, chances = summary.recaptured.sum(), summary.marked_before.sum()
    if model == "Mb" and chances > 0 and recaptures in (0, chances):
        why = (
            "Every marked animal was recaptured on every occasion, so c is on a boundary, at 1."
            if recaptures
            else "No marked animal was recaptured, so c is on a boundary, at 0."
        )
        yield Note(
            f"{why} An estimate on a boundary has no standard error, so use the confidence limits.",
            ("c",),
        )
    if model != "Mt":  # Mt estimates p as 0 on an occasion with no captures.
        yield from empty_occasion_notes(summary.caught, ("p", "c") if model == "Mb" else ("p",))


def _size_notes(size: Estimate, model: str, seen: int) -> Iterator[Note]:
    if np.isnan(size.value[0]):
        why = (
            "The numbers of new animals do not fall, and model Mb estimates N only from that fall."
            if model == "Mb"
            else "Too few animals were recaptured for the likelihood to have a peak."
        )
        outcome = (
            "There is no estimate of N, only a lower limit, because the data cannot rule out a "
            "huge number of animals that are almost never caught."
            if Status.UNBOUNDED in size.status
            else "There is no estimate."
        )
        yield Note(f"{why} {outcome} Sample on more occasions.", ("N", "p"))
    elif size.value[0] == seen:
        yield Note(
            "Most likely every animal was caught. There is no standard error in this case, "
            "so use the confidence interval.",
            ("N",),
        )
    elif np.isnan(size.upper[0]):
        yield Note(
            "The interval has no upper limit, so the estimate means little. Take more samples.",
            ("N",),
        )
    elif size.se[0] > size.value[0] / 2:
        yield Note(WEAK_SIZE.format("N"), ("N",))
