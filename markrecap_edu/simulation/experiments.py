"""Try an estimator on many simulated studies."""

import inspect
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Real
from typing import TypeAlias

import numpy as np

from ..data import Array, DataError, check_whole
from ..estimators.catalog import declared_for
from ..estimators.stacks import Estimator, asks_for_dead, stack_needed
from ..working import Estimate, Result
from ..working.parameters import parameter_type
from ..working.progress import with_progress
from .animals import simulate
from .counts import simulate_counts, studies_at_once
from .draws import RandomDraws
from .outcomes import Experiment, Key, Outcome
from .scenario import Scenario
from .surveys import Survey, survey_for

MOST_REPLICATES = 200_000
"""Every study's estimates are kept, so this bounds the memory."""
Answer: TypeAlias = Result | float | Mapping[str | tuple[str, int], float]


def experiment(
    scenario: Scenario,
    estimator: Callable[..., Answer],
    replicates: int = 1000,
    seed: int | None = None,
    *,
    progress: bool = True,
    **options: object,
) -> Experiment:
    """Apply an estimator to many simulated studies, and set its answers against the truth.

    Parameters
    ----------
    scenario : Scenario
    estimator : function
        One of the kit's, or your own function of capture histories. Yours may return a `Result`,
        a number (taken as N), or a mapping such as ``{"phi": 0.8, ("N", 3): 480}``.
    replicates : int
        The number of studies.
    seed : int, optional
        The same seed gives the same studies.
    progress : bool
        Whether a long run shows its progress.
    **options
        Passed to the estimator.

    Returns
    -------
    Experiment

    Notes
    -----
    True N is the number of residents alive, within reach or not; for a closed-population method,
    on the last occasion that it uses; and for `kendall`, those within reach.
    True survival is that of an animal that was never handled. The simulations
    follow those of Nichols et al. (1981).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> shy = experiment(Scenario(trap_response=0.5), mr.jolly_seber, seed=1)
    >>> round(shy.overall("N")["bias"], 1)
    0.3
    """
    if not isinstance(scenario, Scenario) or not callable(estimator):
        raise ValueError(
            "Give a scenario and then an estimator, without brackets after its name: "
            "experiment(mr.Scenario(), mr.jolly_seber)."
        )
    replicates = check_whole("replicates", replicates, 1, MOST_REPLICATES)
    return run(scenario, estimator, options, replicates, RandomDraws(seed), progress)


def run(
    scenario: Scenario,
    estimator: Estimator,
    options: Mapping[str, object],
    replicates: int,
    draws: RandomDraws,
    progress: bool = False,
) -> Experiment:
    """Run an experiment with the given source of chance."""
    if isinstance(estimator, partial) and not estimator.args:
        options = {**estimator.keywords, **options}
        estimator = estimator.func
    collector = _OutcomeCollector(replicates, getattr(estimator, "__name__", "Your estimator"))
    kind = stack_needed(estimator, options)
    if kind is not None and (at_once := studies_at_once(scenario, kind)):
        for start in with_progress(range(0, replicates, at_once), "Simulating", progress):
            studies = min(at_once, replicates - start)
            data, truth = simulate_counts(scenario, kind, studies, draws)
            collector.add(slice(start, start + studies), estimator(data, **options), truth)
        return collector.finish(scenario)
    method = declared_for(estimator)
    needs_dead = asks_for_dead(estimator) or (method is not None and method.needs_dead)
    true_names = {} if method is None else method.true_names
    if needs_dead and not (scenario.recovery and scenario.sessions.max() == 1):
        raise ValueError(
            f"{collector.method} needs a scenario with recovery above 0 and no secondary."
        )
    survey = survey_for(estimator, scenario) or partial(_trapping, dead=needs_dead)
    for i in with_progress(range(replicates), "Simulating", progress):
        arguments, surveyed = survey(scenario, draws.rng)
        truth = {name: np.asarray(values) for name, values in surveyed.items()}
        truth |= {ours: truth[theirs] for ours, theirs in true_names.items()}
        try:
            answer = estimator(*arguments, **{**_seed_and_quiet(estimator, draws), **options})
        except (DataError, ArithmeticError) as error:
            answer = None
            collector.errors[str(error)] += 1
        collector.add(slice(i, i + 1), answer, truth)
    return collector.finish(scenario)


def _trapping(scenario: Scenario, rng: np.random.Generator, dead: bool) -> Survey:
    study = simulate(scenario, rng)
    return (study.live_dead if dead else study.histories,), study.true_values


def _seed_and_quiet(estimator: Estimator, draws: RandomDraws) -> dict[str, int | bool]:
    """Seed an estimator that draws at random itself, and keep it quiet."""
    takes = inspect.signature(estimator).parameters if inspect.isfunction(estimator) else ()
    extra = {"seed": int(draws.rng.integers(2**63)), "progress": False}
    return {name: value for name, value in extra.items() if name in takes}


class _OutcomeCollector:
    """Collects answers into arrays in which a study that gave none stays NaN."""

    def __init__(self, replicates: int, method: str) -> None:
        self.replicates = replicates
        self.method = method
        self.found: dict[Key, Array] = {}
        self.truth: dict[str, Array] = {}
        self.errors = Counter[str]()
        self.last_used = 0  # As an index less 1, this is the last occasion of all.

    def add(self, studies: slice, answer: object, truth: dict[str, Array]) -> None:
        for name, values in truth.items():
            if name not in self.truth:
                self.truth[name] = np.empty((self.replicates, np.atleast_1d(values).shape[-1]))
            self.truth[name][studies] = values
        if isinstance(answer, Result):
            self.method = answer.method
            self.last_used = 0 if answer.data is None else answer.data.occasions
            estimates = [
                e for e in answer.estimates if _true_name(e.parameter) in truth and not e.which
            ] or answer.estimates
        else:
            estimates = _as_estimates(answer)
        for e in estimates:
            for i, occasion in enumerate(e.occasions):
                if occasion not in e.blind:
                    key = (e.parameter, occasion)
                    if key not in self.found:
                        self.found[key] = np.full((4, self.replicates), np.nan)
                    for row, array in enumerate((e.value, e.se, e.lower, e.upper)):
                        self.found[key][row, studies] = array[..., i]

    def _true(self, parameter: str, occasion: int | None) -> Array:
        parameter = _true_name(parameter)
        values = self.truth.get(parameter)
        if values is None or (occasion or 1) > values.shape[1]:
            return np.full(self.replicates, np.nan)
        if occasion is None and parameter != "N":
            return values[:, ~np.isnan(values[0])].mean(axis=1)
        return values[:, min(occasion or self.last_used, values.shape[1]) - 1]

    def finish(self, scenario: Scenario) -> Experiment:
        found = self.found or {("N", None): np.full((4, self.replicates), np.nan)}
        outcomes = {key: Outcome(self._true(*key), *arrays) for key, arrays in found.items()}
        errors = dict(self.errors.most_common())
        return Experiment(scenario, self.method, self.replicates, outcomes, errors)


def _true_name(parameter: str) -> str:
    """Give the name of a parameter's true value. Rival estimates of N, such as N_chao, share one."""
    is_size = parameter_type(parameter).role == "abundance" or parameter.startswith("N_")
    return "N" if is_size and parameter != "N_super" else parameter


def _as_estimates(answer: object) -> list[Estimate]:
    if answer is None:
        return []
    named = answer if isinstance(answer, Mapping) else {"N": answer}
    if not all(isinstance(value, Real) for value in named.values()):
        raise ValueError(
            f"Your estimator returned {type(answer).__name__} {answer!r:.60}. Return a Result, "
            'one number, or a mapping such as {"phi": 0.8, ("N", 3): 480}.'
        )
    keys = [key if isinstance(key, tuple) else (key, None) for key in named]
    return [
        Estimate.of(name, value, occasions=None if occasion is None else [occasion], words=name)
        for (name, occasion), value in zip(keys, named.values(), strict=True)
    ]
