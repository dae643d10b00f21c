"""Pledger's two-point mixture, model Mh2: some animals are hard to catch, and the rest are easy.

Assumes closure, marks that stay on, and that each animal keeps its chance of capture. Two classes
only stand in for the true variation, and another shape of it could fit as well and give another N.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.special import gammaln

from ...data import Array, CaptureCounts
from ...working import Note
from ..engine import (
    UNSEEN,
    Abundance,
    Cells,
    Estimand,
    Fixed,
    Label,
    Layout,
    Mixture,
    Model,
    ModelFit,
    Multinomial,
    Parameter,
    Rule,
    Term,
    Traced,
    fit_model,
    rates_of,
    with_fixed,
)
from ..engine.autodiff import concatenate, exp, log
from ..engine.likelihood import saturated
from ..engine.specification.variables import factor, select_variables
from .catches import sizes_from_unseen
from .empty_occasions import empty_occasion_notes

CLASSES = ("hard to catch", "easy to catch")
_EXPLANATION = (
    "Within each class, the number of times that an animal is caught is binomial. "
    "Add the two classes, weighted by their shares of the population, π and 1 − π. "
    "The same sum for zero captures gives the share of animals that were missed."
)


def times_caught(pi: Traced, p: Traced, log_binomials: Array) -> Mixture:
    """Give each class's binomial probability of being caught 1, 2, …, k times.

    pi has shape (sets, 1, 1), p has (sets, 1, 2), and the coefficients have (1, k).
    """
    k = log_binomials.shape[-1]
    caught = np.arange(1, k + 1)
    p = p[..., None]
    binomial = exp(log(p) * caught + log(1 - p) * (k - caught) + log_binomials)
    return Mixture(binomial, concatenate(pi, 1 - pi))


def unseen_and_detection(
    unseen: Traced, pi: Traced, p: Traced, log_binomials: Array
) -> tuple[Traced, Traced]:
    """Give the animals that were never caught, and the probability of being caught at all."""
    return unseen, times_caught(pi, p, log_binomials).averaged().sum()


def _hard_class_first(x: Array) -> Array:
    """Undo label switching. The coordinates are π, the two classes' p, and the animals unseen."""
    pi, first, second, unseen = x
    return x if first <= second else np.array([1 - pi, second, first, unseen])


def two_point_mixture(counts: CaptureCounts, level: float, fixed: Fixed | None = None) -> ModelFit:
    """Fit N, the share `pi` that is hard to catch, and each class's `p` (Pledger 2000)."""
    k = counts.occasions
    f = counts.frequencies[None].astype(float)
    seen = f.sum()
    times = np.arange(1, k + 1)
    log_binomials = (gammaln(k + 1) - gammaln(times + 1) - gammaln(k - times + 1))[None]

    once = range(1, 2)
    cells = [Cells({"group": np.arange(2)[None], "time": np.zeros((1, 1), dtype=int)})]
    classes = {"group": factor("group", CLASSES)}
    constant = Rule("", "constant", ())
    rules = with_fixed({"pi": constant, "p": constant.also("group", "")}, fixed, ())
    p_start = float(np.clip(0.7 * counts.caught.sum() / max(k * seen, 1), 0.01, 0.9))
    pi = Parameter("pi", rules["pi"], select_variables(rules["pi"], {}), cells, once, 0.6)
    p = Parameter("p", rules["p"], select_variables(rules["p"], classes), cells, once, p_start)
    unseen = Parameter(UNSEEN, constant, {}, cells, once, 0.4 * seen + 1)

    rates = {"pi": pi.index, "p": p.index}
    given = {"log_binomials": log_binomials}
    terms: list[Term] = [
        Multinomial(f, times_caught, rates, given, latent=2, conditional=True),
        Abundance(
            np.ones((1, 1)),
            unseen_and_detection,
            rates | {"unseen": unseen.index},
            given,
            seen=np.array([[seen]]),
        ),
    ]
    offset = -float(f[0] @ log_binomials[0])  # Other closed models give the chance of each history.
    model = Model(
        [pi, p, unseen],
        terms,
        restart_below=np.inf,
        constant=offset,
        canonical=None if pi.rule.fixes or p.rule.fixes else _hard_class_first,
    )
    N = Estimand(
        [Label("N")],
        partial(sizes_from_unseen, unseen, f.sum(axis=1)),
        "log",
        seen,
        always_profile=True,
    )
    columns = list(map(str, times))
    return fit_model(
        model,
        [N, rates_of(pi), rates_of(p)],
        data=counts.summary(),
        method="Model Mh2",
        source="Norris & Pollock (1996); Pledger (2000)",
        interval=None,
        level=level,
        layout=Layout("Animals by times caught", _EXPLANATION, "animals", ["all"], columns),
        saturated=partial(float, saturated.of_rows(f) + float(gammaln(seen + 1)) + offset),
        sample_size=int(k * seen),
        freedoms=["h"],
        more_notes=partial(_notes, counts),
    )


def _notes(counts: CaptureCounts, fit: ModelFit) -> Iterator[Note]:
    hard, easy = rates_of(fit.solution.model.parameters["p"]).linearised(fit.solution.x)[0]
    if counts.occasions < 4:
        yield Note("Model Mh2 has four parameters, so it needs at least four occasions.", ("N",))
    elif np.isfinite(fit.value("N")) and abs(easy - hard) < 1e-3:
        yield Note(
            "The two classes have the same estimated capture probability, so this is model M0.",
            ("N", "pi", "p"),
        )
    yield from empty_occasion_notes(counts.caught)
    if (counts.caught > counts.released)[:-1].any():
        yield Note(
            "Some animals were not released, and this model counts them as missed afterwards.",
            ("N",),
        )
