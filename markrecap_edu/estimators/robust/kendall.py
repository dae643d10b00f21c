"""Kendall's robust design: size, survival and temporary emigration in one likelihood.

The catches within a session tell the chance of catching an animal that is there. Marked animals
that turn up less often than that must have been away. Assumes closure within each session, what
Cormack-Jolly-Seber assumes between them, and that animals survive alike here and away.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import gammaln

from ...data import Array, CaptureHistories, check_choice
from ...working import Notation, Note, Q, Remedy, Sheet, Step, flag
from ..closed.catches import Catches, detection, sizes_from_unseen, unseen_and_detection
from ..engine import (
    UNSEEN,
    Abundance,
    Animals,
    Cells,
    Covariates,
    Estimand,
    Fixed,
    Label,
    Model,
    ModelFit,
    Multinomial,
    Parameter,
    Rule,
    Term,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import append_complement, concatenate
from ..engine.likelihood import saturated
from ..engine.specification.variables import Variable, factor, indicator, select_variables
from ..survival import arrays
from ..survival.releases import Releases, during
from ..survival.sources import lengths_of, splits_groups
from .design import with_sessions

formula = Notation("n_i N̂_i", found="p̂*_i")
EMIGRATION = {
    "markov": ("gamma_double_prime", "gamma_prime"),
    "random": ("gamma_double_prime",),
    "none": (),
}
"""The parameters that each kind of temporary emigration has."""
_EMIGRATION_WORDS = {"markov": "Markov", "random": "random", "none": "no"}
_WITHIN_REACH = "animals within reach"
_NAMES = ("time", "trend", "group", "age", "new", "session", "catch", "behaviour")
_EXPLANATION = (
    "To be recorded in the next session, an animal must survive, be in the study area, and be caught at "
    "least once. The probability of all three is S (1 − γ″) p*. If an animal is next caught in a later "
    "session, then in each session between it was either away or missed."
)


@formula("N", "Animals within reach, roughly")
def size(n: Q, found: Q) -> Q:
    """The n animals caught in a session are a share p* of all those within reach, so divide n by p*.
    The maximum-likelihood estimate of N is a little lower than this.
    """
    return n / found


def next_session(since: Array, held: Array, S: Traced, p: Traced, **gamma: Traced) -> Traced:
    """Give the probability of being next caught in each later session, and of never.

    `here` and `away` are the probabilities of being alive there, and not caught since the release.
    p has shape (sets, rows or 1, sessions or 1, catches or 1), and the other rates lack the last axis.
    """
    p_star = detection(p, held)[..., 0]
    leaving = gamma.get("gamma_double_prime", S * 0)
    staying_away = gamma.get("gamma_prime", leaving)
    is_released = np.diff(since, prepend=False)
    cells = []
    here = away = during(S, 0) * 0
    for t in range(since.shape[1]):
        here = (here + is_released[:, t]) * during(S, t)
        away = away * during(S, t)
        alive = here + away
        away = here * during(leaving, t) + away * during(staying_away, t)
        caught = (alive - away) * during(p_star, t)
        here = alive - away - caught
        cells.append(caught[..., None])
    return append_complement(concatenate(*cells))


def kendall(
    data: CaptureHistories,
    sessions: Sequence[int] | None = None,
    survival: str = "constant",
    capture: str = "~ session",
    emigration: str = "markov",
    *,
    going: str = "constant",
    staying_away: str = "constant",
    likelihood: str = "full",
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    by_group: bool | str = False,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit the robust design, in which animals may be out of reach for whole sessions.

    Parameters
    ----------
    data : CaptureHistories
    sessions : sequence of int, optional
        The number of occasions in each session, if the histories do not say.
    survival : {"constant", "time"} or a formula
        As in `cjs`, for the intervals between sessions.
    capture : {"constant", "time"} or a formula
        For one catch. `time` is the catch among all the study's; `session` is its session, and
        `catch` its place there. `behaviour` is 1 after first capture in that session.
    emigration : {"markov", "random", "none"}
        Under "random", being away does not depend on where the animal was last time.
    going, staying_away : {"constant", "time"} or a formula
        For γ″, the chance that an animal here is next away, and γ′, that one away stays so.
    likelihood : {"full", "conditional"}
        "conditional" is Huggins's, which allows capture to depend on the animals' covariates.
    covariates : mapping of str to sequence, optional
        One value an interval; or for capture, one a session or one a catch.
    fixed : mapping or DataFrame, optional
        As in `cjs`. Its occasions are the sessions, and a table may have the column `catch`.
    by_group : bool
        Count each group apart, as happens anyway if `capture` names it. Full likelihoods can be
        compared only if both do, or neither.
    interval, level, progress
        As in `cjs`.

    Returns
    -------
    ModelFit
        N, the animals within reach; S; gamma_double_prime; gamma_prime; p; and p_session, the chance
        of catching one of those N. Its occasions are the sessions.

    See Also
    --------
    robust_design, huggins, resident_abundance

    References
    ----------
    Kendall, Nichols & Hines (1997), Ecology 78:563–578.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> voles = mr.Scenario(2000, 6, secondary=3, temporary_emigration=0.3)
    >>> fit = kendall(mr.simulate(voles, seed=1).histories, emigration="random")
    >>> round(fit.value("gamma_double_prime"), 1)
    0.3
    """
    check_choice("emigration", emigration, EMIGRATION)
    check_choice("likelihood", likelihood, ("full", "conditional"))
    least_sessions = 3 if emigration == "markov" else 2
    histories, parts, pooled = with_sessions(data, sessions, "kendall", least_sessions)
    histories = histories.dots_as_misses()
    pooled = pooled.dots_as_misses()
    lengths = [x.occasions for x in parts]
    k = len(parts)
    table = pooled.method_b()

    rules = {"S": read_rule("survival", survival), "p": read_rule("capture", capture)}
    rules |= _emigration_rules(emigration, going, staying_away)
    apart = ["c"] if "behaviour" in rules["p"].names else []
    rules = with_fixed(rules, fixed, table.labels, apart)
    between_rules = {name: rule for name, rule in rules.items() if name != "p"}
    by_group = splits_groups(by_group)
    animals = Animals(pooled, rules.values(), covariates, _NAMES, by_group=by_group)
    counted = Animals(histories, [rules["p"]], covariates, _NAMES, by_group=by_group)
    if counted.has_covariates and likelihood == "full":
        raise rules["p"].refusal(
            "names a covariate, which is not known for the animals that were never caught. Use "
            'likelihood="conditional", for every model that you will compare with it.'
        )

    fates = arrays.of_histories(pooled.matrix, pooled.counts)
    releases = Releases(fates, animals, between_rules.values(), (k - 1, k))
    catches = Catches(histories, lengths, counted)
    held = np.arange(max(lengths)) < np.c_[lengths]  # (sessions, catches)
    blocks = [*catches.cells("catch"), _between_sessions(releases.cells(), held)]
    p_variables = _of_catches(rules["p"], counted, animals, held)
    p = Parameter("p", rules["p"], p_variables, blocks, range(1, k + 1), 0.4)
    S = _of_intervals(releases, "S", rules["S"], 0.7, lengths_of(table))
    gammas = [_of_intervals(releases, x, rules[x], 0.25) for x in EMIGRATION[emigration]]

    parameters = [S, *gammas, p]
    rates = {x.name: x.index for x in (S, *gammas)} | {"p": p.indices[2]}
    given = {"since": releases.since, "held": held[None, 1:]}
    terms: list[Term] = [
        Multinomial(releases.counts, next_session, rates, given),
        *catches.terms(p),
    ]
    is_full = likelihood == "full"
    if is_full:
        unseen, abundance = _abundance(catches, p)
        parameters.append(unseen)
        terms.append(abundance)
        each = partial(sizes_from_unseen, unseen, catches.seen)
        estimands = list(catches.sizes(each, by_session=True, words=_WITHIN_REACH))
    else:
        estimands = list(catches.horvitz_thompson(p, by_session=True, words=_WITHIN_REACH))
    estimands.append(rates_of(S, unit=table.time_unit, words="survival"))
    estimands += [*map(rates_of, gammas), rates_of(p, apart=apart)]
    if not counted.has_covariates:
        groups = counted.groups or (None,)
        labels = [Label("p_session", i + 1, group) for group in groups for i in range(k)]
        estimands.append(Estimand(labels, catches.detection(p)))

    named = [rule for name, rule in rules.items() if name in ("S", "p") or rule.said != "constant"]
    summary = histories.summary()
    is_empty = np.zeros_like(held)
    is_empty[held] = summary.caught == 0
    return fit_model(
        Model(parameters, terms, restart_below=100),
        estimands,
        data=table.summary(),
        method=f"Kendall, {_EMIGRATION_WORDS[emigration]} emigration: {spelled(*named)}"
        + ("" if is_full else ", conditional"),
        source="Kendall, Nichols & Hines (1997)",
        interval=interval,
        level=level,
        progress=progress,
        layout=releases.layout(_EXPLANATION, table.labels, table.labels[1:]),
        evidence=(likelihood, table, summary, counted.groups if is_full else ()),
        saturated=_saturated(histories, pooled, lengths, catches.seen if is_full else np.zeros(1)),
        sample_size=int(summary.caught.sum()),
        empty_occasions=is_empty,
        notes=animals.notes,
        more_notes=partial(_notes, table.caught + table.missed) if emigration == "none" else None,
        more_steps=partial(_steps, table.caught),
    )


def _emigration_rules(emigration: str, going: str, staying_away: str) -> dict[str, Rule]:
    rules = {
        "gamma_double_prime": read_rule("going", going),
        "gamma_prime": read_rule("staying_away", staying_away),
    }
    for name, rule in rules.items():
        if name not in EMIGRATION[emigration] and rule.said != "constant":
            raise ValueError(f"With emigration={emigration!r} there is no use for {rule.option}=.")
    return {name: rules[name] for name in EMIGRATION[emigration]}


def _of_intervals(
    releases: Releases, name: str, rule: Rule, start: float, lengths: Array | None = None
) -> Parameter:
    """Make a rate between sessions. No animal is known to be away in the interval after its release."""
    cells = releases.cells()
    intervals = range(1, releases.since.shape[1] + 1)
    if name == "gamma_prime":
        cells = Cells(cells.keys, releases.since & (cells.keys["time"] > releases.when[:, None]))
    variables = releases.variables(rule, intervals, session=factor("time", intervals))
    return Parameter(name, rule, variables, [cells], intervals, start, lengths)


def _between_sessions(cells: Cells, held: Array) -> Cells:
    """Describe the catches of the session that ends each interval."""
    assert cells.used is not None
    keys = {key: x[..., None] for key, x in cells.keys.items()}
    catch = np.arange(held.shape[1])[None, None]
    zero = np.zeros((1, 1, 1), dtype=int)
    return Cells(
        keys | {"time": keys["time"] + 1, "catch": catch, "behaviour": zero},
        cells.used[..., None] & held[1:],
    )


def _of_catches(
    rule: Rule, by_catch: Animals, by_session: Animals, held: Array
) -> dict[str, Variable]:
    """Give the variables of capture. Those that run over all the catches are looked up by two keys."""
    sessions = range(1, len(held) + 1)
    overall = np.cumsum(held).reshape(held.shape) - 1  # Each catch's place among all the study's.
    own = {
        "session": factor("time", sessions),
        "catch": factor("catch", range(1, held.shape[1] + 1)),
        "behaviour": indicator("behaviour"),
    }
    given = by_catch.covariates if by_catch.covariates is not None else {}
    for name in (x for x in rule.names if x in given and np.size(given[x]) == len(held)):
        own |= by_session.variables_for(Rule(rule.option, rule.said, (name,)), sessions)
    rest = replace(rule, names=tuple(x for x in rule.names if x not in own))
    for name, x in by_catch.variables_for(rest, range(1, int(held.sum()) + 1), own).items():
        is_by_catch = x.keys == ("time",)
        own[name] = (
            replace(x, keys=("time", "catch"), values=x.values[overall]) if is_by_catch else x
        )
    return select_variables(rule, own)


def _abundance(catches: Catches, p: Parameter) -> tuple[Parameter, Abundance]:
    """Give each session of each group a number of animals that it never caught."""
    rows = range(1, len(catches.seen) + 1)
    cells = Cells({"time": np.c_[: len(rows)]})
    one_a_row = Rule("size", "time", ("time",))
    start = 0.3 * catches.seen.mean() + 1
    unseen = Parameter(UNSEEN, one_a_row, {"time": factor("time", rows)}, [cells], rows, start)
    rates = {"unseen": unseen.index, "p": p.index}
    seen = catches.seen[:, None]
    given = {"held": catches.held}
    return unseen, Abundance(np.ones_like(seen), unseen_and_detection, rates, given, seen=seen)


def _saturated(
    histories: CaptureHistories, pooled: CaptureHistories, lengths: Sequence[int], seen: Array
) -> "partial[float]":
    """Add the saturated models of the sessions' histories, of each session's catches, and of N = `seen`."""
    parts = [partial(saturated.of_histories, pooled.matrix, pooled.counts, pooled.groups)]
    for stop, length in zip(np.cumsum(lengths), lengths, strict=True):
        codes = histories.matrix[:, stop - length : stop]
        counts = np.where(histories.last_caught < stop, histories.counts, np.abs(histories.counts))
        counts = counts * codes.any(axis=1)
        parts.append(
            partial(saturated.of_histories, codes, counts, histories.groups, given_first=False)
        )
    return partial(saturated.of_parts, parts, float(gammaln(seen + 1).sum()))


def _notes(known_alive: Array, fit: ModelFit) -> Iterator[Note]:
    N = fit.estimates[0]
    upper = np.full(len(known_alive), np.nan)
    upper[np.array(N.occasions) - 1] = N.upper
    text = (
        "In {}, more animals were known to be alive than the model estimates were within reach. Some "
        "of them may have been away."
    )
    remedy = Remedy("To allow for that", "emigration", "random")
    for note in flag(upper < known_alive, text, "N", word="session"):
        yield replace(note, remedy=remedy)


def _steps(caught: Array, fit: ModelFit) -> list[Step]:
    found = [x for x in fit.estimates if x.parameter == "p_session" and not x.group]
    steps = Sheet(n=caught, found=found[0].value).compute(size).steps() if found else []
    return [replace(step, quantity="p_session") for step in steps]
