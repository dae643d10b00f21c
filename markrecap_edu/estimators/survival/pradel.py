"""Pradel's model: how fast a population grows, without counting it.

Read forward, a history tells who stayed. Read backward, it tells who was there before, and so how
many are new. Assumes what `popan` does, and that the area and the kinds of animal sampled stay the same.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...data import Array
from ...working import Notation, Note, Q, Sheet, Step
from ..engine import (
    Covariates,
    Estimand,
    Fixed,
    Inequality,
    Model,
    ModelFit,
    Multinomial,
    Parameter,
    Term,
    Traced,
    fit_model,
    rates_of,
    read_rule,
    spelled,
    with_fixed,
)
from ..engine.autodiff import concatenate, masked_cumprod
from . import sources
from .entries import Entries, first_caught

formula = Notation(phi="φ̂_i", growth="λ̂_i", recruitment="f̂_i", seniority="γ̂_{i+1}")


@formula("recruitment", "Recruits per animal")
def recruitment(growth: Q, phi: Q) -> Q:
    """For each animal that is here now, there are λ animals on the next occasion. Of these, φ are
    survivors, so the rest are recruits.
    """
    return growth - phi


@formula("seniority", "Seniority")
def seniority(growth: Q, phi: Q) -> Q:
    """Seniority is the share of the next occasion's population that is made up of survivors. The
    other animals are new.
    """
    return phi / growth


def first_captures(phi: Traced, p: Traced, growth: Traced, losses: Array) -> Traced:
    """Give the expected first captures on each occasion.

    Sizes are in units of the first. Those caught and not released, a share of `losses`, leave no recruits.
    """
    kept = (1 - p * losses)[..., :-1]
    size = masked_cumprod(kept * growth, np.ones(kept.shape[1:], dtype=bool))
    return first_caught(concatenate(size[..., :1], size * kept * (growth - phi)), phi, p)


def recruits(phi: Traced, growth: Traced, every: Array) -> Traced:
    """Give the recruits per animal in `every` interval, which cannot be fewer than none."""
    return (growth - phi) * every


def pradel(
    data: sources.Recaptures,
    survival: str = "constant",
    capture: str = "constant",
    growth: str = "constant",
    *,
    covariates: Covariates | None = None,
    fixed: Fixed | None = None,
    times: Sequence[float] | None = None,
    interval: str = "logit",
    level: float = 0.95,
    progress: bool = True,
) -> ModelFit:
    """Fit the rate of growth lambda: the size on one occasion, over that on the one before.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to tables
    survival, capture, growth : {"time", "constant"} or a formula
        A formula may name `time`, `trend`, the group and `covariates`. That of growth is on the log scale.
    interval : {"logit", "profile"}
        Under "logit", growth and recruitment have log-normal limits.
    covariates, fixed, times, level, progress
        As in `cjs`.

    Returns
    -------
    ModelFit
        lambda, which is never below phi; recruitment, lambda − phi; seniority, phi / lambda, by the
        occasion that ends its interval; phi and p.

    See Also
    --------
    popan

    References
    ----------
    Pradel (1996), Biometrics 52:703–709. The likelihood is conditional on being caught at all.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(pradel(mr.datasets.dippers()).value("lambda"), 3)
    1.122
    """
    source = sources.live(data, "pradel", times)
    table = source.table
    rules = {
        "phi": read_rule("survival", survival),
        "p": read_rule("capture", capture),
        "lambda": read_rule("growth", growth),
    }
    rules = with_fixed(rules, fixed, table.labels)
    study = Entries(source, rules, covariates)
    lambda_ = study.parameter(
        "lambda", rules["lambda"], study.intervals, 1.0, lengths=study.lengths
    )

    rates = {"phi": study.phi.indices[-1], "growth": lambda_.index}
    losses = study.lost / np.maximum(study.caught, 1)
    zeros = np.zeros_like(study.new[:, 1:])
    terms: list[Term] = [
        study.recapture_term,
        Multinomial(
            study.new,
            first_captures,
            rates | {"p": study.p.indices[-1]},
            {"losses": losses},
            conditional=True,
        ),
        Inequality(zeros, recruits, rates, {"every": zeros + 1}),
    ]
    removed = Note(
        "Some animals were not released. The growth rate compares the next population "
        "with the animals that were left after each catch.",
        ("lambda", "lambda_unit"),
    )
    return fit_model(
        Model([study.phi, study.p, lambda_], terms, restart_below=100),
        [
            rates_of(lambda_, unit=table.time_unit),
            *_parts_of_growth(study, lambda_),
            rates_of(study.phi, unit=table.time_unit),
            rates_of(study.p),
        ],
        data=table,
        method=f"Pradel: {spelled(*rules.values())}",
        source="Pradel (1996)",
        interval=interval,
        level=level,
        progress=progress,
        layout=study.layout,
        evidence=("pradel", table, study.animals.groups if losses.any() else ()),
        saturated=study.saturated(),
        sample_size=int(table.caught.sum()),
        empty_occasions=source.is_empty,
        notes=[removed] if losses.any() else [],
        more_steps=partial(_steps, study),
    )


def _parts_of_growth(study: Entries, lambda_: Parameter) -> Iterator[Estimand]:
    keys = {*study.phi.keys, *lambda_.keys}
    by_time = "time" in keys or study.lengths is not None
    by_group = "group" in keys
    shape = study.animals.classes if by_group else 1, len(study.intervals) if by_time else 1
    part = partial(_part_of_growth, study.phi, lambda_, shape)
    starts = study.labels("recruitment", study.intervals if by_time else [None], by_group=by_group)
    ends = study.labels("seniority", study.occasions[1:] if by_time else [None], by_group=by_group)
    yield Estimand(starts, partial(part, "recruitment"), "log")
    yield Estimand(ends, partial(part, "seniority"))


def _part_of_growth(
    phi: Parameter, lambda_: Parameter, shape: tuple[int, int], name: str, x: Traced
) -> Traced:
    survival, growth = (y.indices[-1].gather({y.name: y.rates(x)}) for y in (phi, lambda_))
    part = recruitment if name == "recruitment" else seniority
    return (part.function(growth, survival) + np.zeros(shape)).reshape(-1)


def _steps(study: Entries, fit: ModelFit) -> Iterator[Step]:
    """Set the first captures beside the fit, and split the first group's growth into its parts."""
    yield study.first_step(fit)
    group, own = study.first_group(fit)
    for step in Sheet(growth=own["lambda"], phi=own["phi"]).compute(recruitment, seniority).steps():
        yield step if group is None else replace(step, title=f"{step.title} ({group})")
