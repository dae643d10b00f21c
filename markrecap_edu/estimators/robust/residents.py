"""The number of residents, when many of the animals caught are only passing through.

Assumes that a transient is caught once and never again, that residents of unknown status survive
and are caught like known ones, and what the robust design assumes.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from ...data import Array, CaptureHistories, check_choice, check_level, check_whole
from ...working import Estimate, Note, Remedy, Result, Sheet, Step, flag, percent, show
from ...working.check import Check
from ...working.progress import with_progress
from ..engine.fitting.maximise import AT_BOUND, refit
from ..engine.inference.solution import Solution
from .base import BASES, base_sheet, jackknife_bias
from .correction import ResidentHistories, paper_error
from .design import with_sessions
from .transients import bootstrap_fit, by_session, candidates, choice_step

_MOST_BIAS = 0.08


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ResidentResult(Result):
    """A `Result` that also names the survival `model` chosen, and can test the fullest one."""

    model: str
    test_fit: Callable[[], Check]

    @cached_property
    def goodness_of_fit(self) -> Check:
        """The bootstrap test of the fullest model."""
        return self.test_fit()

    def headline(self) -> str:
        """Name the model that was fitted."""
        return f"Model: {self.model}"


def resident_abundance(
    histories: CaptureHistories,
    sessions: Sequence[int] | None = None,
    seed: int | None = None,
    *,
    model: str = "Mh",
    survival: str | None = None,
    transients: str | None = "time",
    capture: str | None = None,
    interval: str = "bootstrap",
    resamples: int = 400,
    progress: bool = True,
    level: float = 0.95,
) -> ResidentResult:
    """Estimate the residents in each session but the last, leaving out transients.

    Parameters
    ----------
    histories : CaptureHistories
        At least three sessions.
    sessions : sequence of int, optional
        The number of occasions in each session, if the histories do not say.
    seed : int, optional
        For the bootstrap. The estimates themselves do not depend on it.
    model : {"Mh", "M0", "Mt", "Mb"}
        The closed model that is corrected, as in `closed_population`. The paper's is the jackknife,
        "Mh". It is biased in most designs unless residents do differ in catchability.
    survival, transients, capture : {"constant", "time"}, optional
        Fix a part of the survival model. What is None is chosen by AICc. The share of transients
        varies by default, since the unknown group holds fewer residents as more become known.
    interval : {"bootstrap", "clavel"}
        "bootstrap" resamples the animals and refits the chosen model. "clavel" uses the paper's
        variance, which is too small.
    resamples : int
    progress : bool
        Whether a long bootstrap shows its progress.
    level : float
        The confidence level.

    Returns
    -------
    ResidentResult
        N, corrected; N_by_capture, the paper's other estimator; N_naive, which ignores transients;
        and tau. Its occasions are the sessions. No limit is below the residents known to be there.

    References
    ----------
    Clavel, Robert, Devictor & Julliard (2008), Journal of Wildlife Management 72:1203–1210.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> birds = mr.Scenario(1000, 4, 0.6, 0.159, transients=400, secondary=4)
    >>> result = resident_abundance(mr.simulate(birds, seed=1).histories, seed=1)
    >>> result.value("N", 2) < 0.7 * result.value("N_naive", 2)
    True
    """
    check_choice("interval", interval, ("bootstrap", "clavel"))
    check_choice("model", model, BASES)
    if interval == "clavel" and model != "Mh":
        raise ValueError('interval="clavel" belongs to the jackknife, model="Mh".')
    check_level(level)
    resamples = check_whole("resamples", resamples, 20, 100_000)
    histories, parts, pooled = with_sessions(histories, sessions, "resident_abundance", 3)
    study, k = ResidentHistories(histories, [part.occasions for part in parts], model), len(parts)
    fixed = {"survival": survival, "transients": transients, "capture": capture}
    fits = candidates(study.fates(study.animals), pooled.intervals / pooled.intervals.mean(), fixed)
    solution, (for_errors, for_fit) = fits[0][0], np.random.default_rng(seed).spawn(2)
    sheet, corrected = study.correct(study.animals, solution, solution.x)
    blind = {"N": (k,), "N_by_capture": (1, k), "N_naive": (), "tau": (k,)}
    if interval == "bootstrap":
        _add_bootstrap(sheet, study, solution, list(blind), resamples, for_errors, progress, level)
    else:
        _add_paper_errors(sheet, corrected, solution)
    estimates = [Estimate.read(sheet, x, level, range(1, k + 1), blind=blind[x]) for x in blind]
    estimates[:3] = (_at_least(x, study.known_residents()) for x in estimates[:3])

    def notes() -> Iterator[Note]:
        for name, occasions in blind.items():
            yield Note(
                "This estimate needs a later session. An estimate that uses p also needs an earlier one.",
                (name,),
                occasions,
                expected=True,
            )
        if not solution.converged:
            yield Note(
                "The search for the best survival model did not converge, so do not use the correction.",
                ("N", "tau"),
            )
        none = (
            "The share of transients in {} is estimated as 0, the lowest possible value, so nothing "
            "is corrected there."
        )
        all_known = (sheet["unknown"] == 0) & (sheet["tau"] == 0)
        yield from flag((sheet["tau"] < 1e-6) & ~all_known, none, "N tau", word="session")
        known = "No animal in {} is of unknown status, so there is nothing to correct."
        yield from flag(all_known, known, "N tau", word="session")
        unknown = (
            "Too few animals came back to estimate the share of transients in {}. Mark more animals, "
            "or add sessions."
        )
        yield from flag(np.isnan(sheet["tau"][:-1]), unknown, "N N_by_capture tau", word="session")
        if interval == "clavel":
            yield Note(
                "The paper's variance is too small.",
                ("N",),
                remedy=Remedy("For better limits", "interval", "bootstrap"),
            )
        if model == "Mh":
            yield from _of_the_jackknife(corrected, interval)
        else:
            lacking = np.isnan(sheet["N"]) & ~np.isnan(sheet["tau"])
            few = f"Model {model} has no estimate in {{}}. It needs more catches."
            yield from flag(lacking, few, "N N_naive", word="session")

    def steps() -> Iterator[Step]:
        names = {
            "unknown": "unknown",
            "residents": "known residents",
            "known": "known residents caught once",
        }
        groups = pd.DataFrame(
            {"session": range(1, k + 1)} | {text: sheet[x] for x, text in names.items()}
        )
        why = (
            "An animal is a known resident if it was caught in an earlier session, or at least twice "
            "in this one. All the other animals that were caught form the unknown group."
        )
        yield from (Step("Sort the animals", why, table=groups), choice_step(fits))
        yield from (
            step for step in sheet.steps("tau") if sheet["first"][(step.occasion or 1) - 1] > 0
        )
        yield from sheet.steps("once")
        for i, each in enumerate(corrected[:-1], 1):
            yield replace(_size_step(each, model), occasion=i)
        yield from sheet.steps("N_by_capture")

    fullest = max(fits, key=lambda pair: pair[1].n_parameters)[0]
    return ResidentResult(
        method="Residents among transients" + ("" if model == "Mh" else f", model {model}"),
        source="Clavel et al. (2008)",
        estimates=(replace(estimates[0], words="residents"), *estimates[1:]),
        level=level,
        data=pooled,
        model=fits[0][1].method,
        test_fit=partial(bootstrap_fit, fullest, resamples, for_fit),
        make_notes=notes,
        make_steps=steps,
    )


def _at_least(estimate: Estimate, known: Array) -> Estimate:
    lower, upper = (np.maximum(limit, known) for limit in (estimate.lower, estimate.upper))
    return replace(estimate, lower=lower, upper=upper, seen=known)


def _size_step(corrected: Sheet, model: str) -> Step:
    if model == "Mh":
        return replace(corrected.step("N"), title="Residents, by the corrected jackknife")
    f = corrected["f"]
    why = (
        f"Fit model {model} to the counts without the transients. The likelihood is highest at "
        f"N = {show(corrected['N'][0])}."
    )
    table = pd.DataFrame({"times caught": range(1, len(f) + 1), "residents": f})
    return Step("Residents, by the corrected counts", why, table=table, quantity="N")


def _of_the_jackknife(corrected: list[Sheet], interval: str) -> Iterator[Note]:
    """Give the bias of the jackknife in this design, at the capture probability that M0 finds."""
    by_length: dict[int, list[Array]] = {}
    for each in corrected:
        if each["seen"][0] > 0:
            by_length.setdefault(len(each["f"]), []).append(each["f"])
    instead = None if interval == "clavel" else Remedy("For a comparison", "model", "M0")
    for catches, sessions in by_length.items():
        f = np.sum(sessions, axis=0)
        size, where = (
            base_sheet("M0", f)["N"][0],
            np.array([len(x["f"]) == catches for x in corrected]),
        )
        if not size >= len(sessions):
            text = "Too few residents were caught twice in {} to tell how biased the jackknife is."
            yield from flag(where, text, "N", word="session")
            continue
        capture = f @ np.arange(1, catches + 1) / (catches * size)
        if abs(bias := jackknife_bias(size / len(sessions), catches, capture)) > _MOST_BIAS:
            text = (
                f"The jackknife does not suit {catches} catches at a capture probability near "
                f"{capture:.2f}, as in {{}}. If all residents are equally easy to catch, the estimate is about "
                f"{percent(abs(bias))} too {'high' if bias > 0 else 'low'}."
            )
            yield from flag(where, text, "N", word="session", remedy=instead)
    if min(map(len, (each["f"] for each in corrected))) < 4:
        yield Note("The jackknife is unreliable in sessions of fewer than 4 catches.")


def _add_bootstrap(
    sheet: Sheet,
    study: ResidentHistories,
    solution: Solution,
    names: list[str],
    resamples: int,
    rng: Any,
    progress: bool,
    level: float,
) -> None:
    """Resample with Poisson counts, since the number of animals caught is itself a matter of chance."""
    found: dict[str, list[Array]] = {name: [] for name in names}
    for done in with_progress(range(0, resamples, 200), "Bootstrap", progress):
        animals = rng.poisson(study.animals, (min(200, resamples - done), len(study.animals)))
        theta = refit(solution.model, solution.x, study.fates(animals))[0]
        theta[theta > 1 - AT_BOUND] = 1  # The search stops just short of a boundary.
        resampled = study.correct(animals, solution, theta)[0]
        for name in names:
            found[name].append(resampled[name])
    for name in names:
        values = pd.DataFrame(np.concatenate(found[name]))
        lower, upper = values.quantile([(1 - level) / 2, (1 + level) / 2]).to_numpy()
        sheet.set(**{f"se_{name}": values.std(), f"lower_{name}": lower, f"upper_{name}": upper})


def _add_paper_errors(sheet: Sheet, corrected: list[Sheet], solution: Solution) -> None:
    se_tau = np.append(
        by_session(solution, "resident", np.sqrt(np.abs(np.diag(solution.covariance)))), np.nan
    )
    for each, unknown, se in zip(corrected, sheet["unknown"], se_tau, strict=True):
        each.set(a1=each["a"][0], unknown=unknown, se_tau=se).compute(paper_error)
    sheet.set(se_tau=se_tau, se_N=[each["se_paper"][0] for each in corrected])
