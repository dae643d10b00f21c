"""Jolly-Seber by likelihood, in the form of Schwarz and Arnason: POPAN.

A superpopulation holds every animal that is ever present. A share of it is there at the start, and
the rest enters between the occasions. Assumes what the Cormack-Jolly-Seber model does, and that
unmarked animals survive and are caught as marked ones are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import gammaln

from ...data import Array, DataError
from ...working import Notation, Q, Sheet, Step
from ..engine import (
    UNSEEN,
    Abundance,
    Covariates,
    Estimand,
    Fixed,
    Model,
    ModelFit,
    Multinomial,
    Rule,
    Term,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import concatenate, linear_recurrence
from . import sources
from .entries import Entries, first_caught

formula = Notation("N̂_i B̂_i", phi="φ̂_i", lost="d_i", N_super="N̂*", entry="b̂_i", later="N̂_{i+1}")


@formula("B", "Gains")
def gains(N_super: Q, entry_next: Q) -> Q:
    """The superpopulation is all the animals that were ever present. The share b of them entered
    the population in this interval.
    """
    return N_super * entry_next


@formula("later", "Population size on the next occasion")
def next_size(N: Q, lost: Q, phi: Q, B: Q) -> Q:
    """Subtract the d animals that were not released. Multiply the rest by their survival, and then
    add the new animals.
    """
    return (N - lost) * phi + B


def entry_probabilities(entry: Traced, spans: Array, fixed_entry: Array) -> Traced:
    """Give the share that is there at the start, and the share that enters in each interval.

    `entry` has the odds against the first of those, for an interval of the mean length.
    """
    odds = entry * spans
    first = (1 - fixed_entry.sum(axis=-1, keepdims=True)) / (1 + odds.sum())
    return concatenate(first, odds * first + fixed_entry)


def first_captures(phi: Traced, p: Traced, entry: Traced, **given: Array) -> Traced:
    """Give the probability of being first caught on each occasion."""
    return first_caught(entry_probabilities(entry, **given), phi, p)


def unseen_and_detection(
    unseen: Traced, phi: Traced, p: Traced, entry: Traced, **given: Array
) -> tuple[Traced, Traced]:
    """Give the animals that were never caught, and the probability of being caught at all."""
    return unseen, first_captures(phi, p, entry, **given).sum()


def popan(
    data: sources.Recaptures,
    survival: str = "constant",
    capture: str = "constant",
    entry: str = "time",
    *,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    by_group: bool | str = False,
    times: Sequence[float] | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit the number of animals ever present, and from it the size and the gains on each occasion.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to tables
    survival, capture, entry : {"time", "constant"} or a formula
        A formula may name `time`, `trend`, the group and `covariates`. That of entry is for each
        interval, on the multinomial logit, with the share there at the start as the base. A longer
        interval takes more in proportion.
    by_group : bool
        Count each group apart, as happens anyway if a formula names it. Fits can be compared only
        if both do, or neither.
    interval : {"logit", "profile"}
        Under "logit", sizes have log-normal limits.
    covariates, fixed, times, level, progress
        As in `cjs`.

    Returns
    -------
    ModelFit
        N, N_super, B, entry, phi and p. `entry` is by the first occasion on which its animals could
        be caught, and `B` by the occasion before that.

    See Also
    --------
    jolly_seber, pradel

    References
    ----------
    Schwarz & Arnason (1996), Biometrics 52:860–873. The log-likelihood has the term ln N! / (N − n)! n!.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> fit = popan(mr.datasets.dippers())
    >>> round(fit.value("N_super")), round(fit.value("N", 7))
    (309, 98)
    """
    source = sources.live(data, "popan", times)
    table = source.table
    rules = {
        "phi": read_rule("survival", survival),
        "p": read_rule("capture", capture),
        "entry": read_rule("entry", entry),
    }
    rules = with_fixed(rules, fixed, table.labels)
    study = Entries(source, rules, covariates, sources.splits_groups(by_group))
    seen = study.new.sum(axis=1, keepdims=True)
    one_a_group = Rule("size", "constant", ("group",) if study.animals.groups else ())
    unseen = study.parameter(UNSEEN, one_a_group, range(1, 2), 0.3 * seen.mean() + 1)
    arriving = study.parameter("entry", _by_interval(rules["entry"]), study.intervals, 0.3)

    rates = {x.name: x.indices[-1] for x in (study.phi, study.p, arriving)}
    spans = table.intervals[None] / table.intervals.mean()
    given = {"spans": spans, "fixed_entry": arriving.fixed_in_block() + 0 * spans}
    if (given["fixed_entry"].sum(axis=-1) >= 1).any():
        raise DataError("The shares that fixed= gives for entry must add up to less than 1.")
    terms: list[Term] = [
        study.recapture_term,
        Multinomial(study.new, first_captures, rates, given, conditional=True),
        Abundance(
            np.ones_like(seen),
            unseen_and_detection,
            rates | {"unseen": unseen.index},
            given,
            seen=seen,
        ),
    ]
    model = Model(
        [study.phi, study.p, arriving, unseen],
        terms,
        restart_below=100,
        constant=-float(gammaln(seen + 1).sum()),
    )
    derived = partial(_derived, model, seen, study.lost, given)
    return fit_model(
        model,
        [
            Estimand(study.labels("N", study.occasions), partial(derived, "N"), "log"),
            Estimand(
                study.labels("N_super", [None]), partial(derived, "N_super"), "log", seen.ravel()
            ),
            Estimand(study.labels("B", study.intervals), partial(derived, "B"), "log"),
            Estimand(study.labels("entry", study.occasions), partial(derived, "entry")),
            rates_of(study.phi, unit=table.time_unit),
            rates_of(study.p),
        ],
        data=table,
        method=f"POPAN: {spelled(*rules.values())}",
        source="Schwarz & Arnason (1996)",
        interval=interval,
        level=level,
        progress=progress,
        layout=study.layout,
        evidence=("popan", table, study.animals.groups),
        saturated=study.saturated(),
        sample_size=int(table.caught.sum()),
        empty_occasions=source.is_empty,
        more_steps=partial(_steps, study),
    )


def _by_interval(entry: Rule) -> Rule:
    """Renumber the fixed entries. They are reported by the occasion that ends their interval."""
    fixes = []
    for fix in entry.fixes:
        where = dict(fix.where)
        if where.get("time") == "1":
            raise DataError(
                "The share that is there on occasion 1 is what the later entries leave over, so fix "
                "entry on the later occasions instead."
            )
        if where.get("time", "").isdecimal():
            where["time"] = str(int(where["time"]) - 1)
        fixes.append(fix._replace(where=tuple(where.items())))
    return replace(entry, fixes=tuple(fixes))


def _derived(
    model: Model, seen: Array, lost: Array, given: dict[str, Array], name: str, x: Traced
) -> Traced:
    """Give one of the derived quantities, with a run of occasions for each group."""

    def by_group(parameter: str) -> Traced:
        own = model.parameters[parameter]
        return own.indices[-1].gather({parameter: own.rates(x)})

    superpopulation = by_group("unseen") + seen
    if name == "N_super":
        return superpopulation.reshape(-1)
    shares = entry_probabilities(by_group("entry"), **given) + np.zeros_like(seen)
    if name == "entry":
        return shares.reshape(-1)
    arrivals = superpopulation * shares
    if name == "B":
        return arrivals[..., 1:].reshape(-1)
    phi = by_group("phi") + np.zeros(lost.shape[1] - 1)
    net_arrivals = concatenate(arrivals[..., :1], arrivals[..., 1:] - phi * lost[:, :-1])
    return linear_recurrence(phi, net_arrivals).reshape(-1)


def _steps(study: Entries, fit: ModelFit) -> Iterator[Step]:
    """Set the first captures beside the fit, and carry the first group's size from each occasion on."""
    yield study.first_step(fit)
    group, own = study.first_group(fit)
    phi = np.append(np.broadcast_to(own["phi"], len(study.intervals)), np.nan)
    sheet = Sheet(
        N=own["N"], N_super=own["N_super"], entry=own["entry"], phi=phi, lost=study.lost[0]
    )
    for step in sheet.compute(gains, next_size).steps():
        yield step if group is None else replace(step, title=f"{step.title} ({group})")
