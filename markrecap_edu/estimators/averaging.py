"""Average the estimates of several models, so that the errors allow for not knowing which is right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Array, DataError, check_level
from ..working import (
    Notation,
    Note,
    Q,
    Result,
    Sheet,
    Step,
    listing,
    normal_quantile,
    percent,
    sqrt,
    total,
)
from ..working.estimate import DETAILS
from ..working.fit import Fit
from ..working.parameters import parameter_type
from .comparison import compare
from .engine.fit import ModelFit
from .engine.measure import Measured, symmetric_limits
from .engine.quantity import Label

formula = Notation("w_j", value="θ̂_j", se="se_j", mean="θ̄", se_mean="se(θ̄)", c_hat="ĉ")
_STANDS_IN = {"phi_first": "phi", "phi_first_unit": "phi_unit", "c": "p"}
_SLIGHT = 0.005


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


def average(*fits: Fit, c_hat: float = 1, level: float | None = None) -> Result:
    """Average each estimate over models, by their AICc weights.

    Parameters
    ----------
    *fits
        As for `compare`. With one fit, this just widens its errors by ĉ.
    c_hat : float
        As for `compare`. It also multiplies every model's variances.
    level : float, optional
        The confidence level; by default that of the first fit.

    Returns
    -------
    Result
        An estimate for each occasion, group or state that any of the models tells apart. A model
        that cannot estimate it is left out of that one average, with a note.

    See Also
    --------
    compare

    References
    ----------
    Burnham & Anderson (2004), Sociological Methods & Research 33:261–304.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> birds, flood = mr.datasets.dippers(), {"flood": [0, 1, 1, 0, 0, 0]}
    >>> fits = [mr.cjs(birds, x, "constant", covariates=flood) for x in ("constant", "~ flood")]
    >>> round(average(*fits).value("phi", 2), 3)
    0.477
    """
    table = compare(*fits, c_hat=c_hat)
    level = fits[0].level if level is None else check_level(level)
    weights = np.nan_to_num(table.weights)
    if not weights.any():
        raise DataError(
            "No model has an AICc, since each has nearly as many parameters as animals."
        )
    _check_measurements(table.fits)
    rows = [_rows(fit) for fit in table.fits]
    labels = _finest(rows)
    value, se, least = np.array([[_entry(x, label) for x in rows] for label in labels]).transpose(
        2, 0, 1
    )
    known = ~np.isnan(value) * weights
    with np.errstate(all="ignore"):
        w = known / known.sum(axis=1, keepdims=True)
    sheet = Sheet(w=w, value=np.nan_to_num(value), se=np.nan_to_num(se), c_hat=c_hat)
    sheet.compute(weighted_estimate, unconditional_error)
    mean, error, least = sheet["mean"][:, 0], sheet["se_mean"][:, 0], np.nanmax(least, axis=1)
    unsure = (w * np.isnan(se)).sum(axis=1)
    error = np.where(unsure > 1 - _SLIGHT, np.nan, error)
    z, bounded = (
        normal_quantile(level),
        [parameter_type(x.name).is_probability for x in labels],
    )
    limits = np.where(
        bounded, *(symmetric_limits(x, mean, error, z, least) for x in ("logit", "log"))
    )
    none = np.zeros(len(labels), dtype=bool)
    found = Measured(labels, np.array([mean, error, *limits]), none, none, none)
    said = {x.parameter: x.words for fit in fits for x in fit.estimates}
    return Result(
        method=f"Average of {len(fits)} models" + ("" if c_hat == 1 else f", ĉ = {c_hat:.3g}")
        if fits[1:]
        else f"{fits[0].method}, ĉ = {c_hat:.3g}",
        source="Burnham & Anderson (2004)",
        estimates=tuple(replace(x, words=said[x.parameter]) for x in found.estimates()),
        level=level,
        data=fits[0].data,
        make_notes=lambda: [
            *_notes(labels, 1 - known.sum(axis=1), unsure),
            *_inherited(table.fits, weights),
        ],
        make_steps=lambda: [
            Step(
                "The weights",
                (
                    "Work out exp(−Δ / 2) for each model, where Δ is its distance from the best "
                    "model. Divide each result by their sum, so that the weights add up to 1."
                ),
                table=table.shown(),
            ),
            *_steps(labels, sheet),
        ],
    )


def _check_measurements(fits: Sequence[Fit]) -> None:
    """Refuse to set one model's rate at a covariate's mean beside another's rate at each value."""
    at_mean: dict[tuple[str, str], set[bool]] = {}
    for fit in (x for x in fits if isinstance(x, ModelFit)):
        for parameter in fit.solution.model.parameters.values():
            for name, variable in parameter.variables.items():
                at_mean.setdefault((parameter.name, name), set()).add(variable.mean is not None)
    for (_, name), ways in at_mean.items():
        if len(ways) > 1:
            raise DataError(
                f"One model gives a rate for each value of {name}, and another gives it only at the "
                f"mean of {name}, so their estimates cannot be averaged. Use predict on each of them."
            )


Rows = dict[str, dict[Label, tuple[float, float, float]]]


def _rows(fit: Fit) -> Rows:
    """Give a fit's estimates, errors and least values, by parameter and label."""
    rows: Rows = {}
    for x in (x for x in fit.estimates if "*" not in x.parameter):
        least = (
            x.bounds(fit.data)[0]
            if x.seen is not None or x.occasions == (None,)
            else np.zeros(len(x.value))
        )
        for i, occasion in enumerate(x.occasions):
            label = Label(x.parameter, occasion, x.group, x.detail)
            rows.setdefault(x.parameter, {})[label] = x.value[i], x.se[i], least[i]
    return rows


def _fields(label: Label) -> dict[str, object]:
    return {
        key: x
        for key, x in (("occasion", label.occasion), ("group", label.group), *label.detail)
        if x
    }


def _finest(fits: Sequence[Rows]) -> list[Label]:
    """Cross the models' labels, so that each label picks one estimate from every model."""
    labels = []
    for name in dict.fromkeys(name for rows in fits for name in rows):
        shapes = {tuple(rows[name]): None for rows in fits if name in rows}
        frames = [
            pd.DataFrame([_fields(x) | {"name": name} for x in shape], dtype=object)
            for shape in shapes
        ]
        crossed = frames[0]
        for frame in frames[1:]:
            crossed = crossed.merge(frame, how="left")
        for row in crossed.to_dict("records"):
            row = {key: x for key, x in row.items() if not pd.isna(x)}
            detail = tuple((key, row[key]) for key in DETAILS if key in row)
            labels.append(Label(name, row.get("occasion"), row.get("group"), detail))
    return labels


def _entry(rows: Rows, label: Label) -> tuple[float, float, float]:
    name = label.name if label.name in rows else _STANDS_IN.get(label.name, "")
    if name not in rows:
        return np.nan, np.nan, 0
    like = next(iter(rows[name]))
    detail = tuple(pair for pair in label.detail if pair[0] in dict(like.detail))
    own = Label(name, like.occasion and label.occasion, like.group and label.group, detail)
    return rows[name].get(own, (np.nan, np.nan, 0))


def _notes(labels: Sequence[Label], absent: Array, unsure: Array) -> Iterator[Note]:
    for which, text in (
        (absent > 1 - 1e-9, "None of the models that the data support can estimate {}."),
        (
            (absent > _SLIGHT) & (absent <= 1 - 1e-9),
            "Some models cannot estimate {}, so they are left out of that average.",
        ),
        (
            unsure > _SLIGHT,
            (
                "Some models put {} on a boundary, where they give no standard error. The "
                "standard error of the average is therefore too small."
            ),
        ),
    ):
        members = [labels[i] for i in np.flatnonzero(which).tolist()]
        text = text.format(listing(x.symbol for x in members)) if members else ""
        for x in members:
            yield Note(text, (x.name,), (x.occasion,), group=x.group, detail=x.detail)


def _inherited(fits: Sequence[Fit], weights: Array) -> Iterator[Note]:
    for fit, weight in zip(fits, weights, strict=True):
        if not getattr(fit, "converged", True):
            yield Note(f"{fit.method} did not converge, and has {percent(weight)} of the weight.")
        yield from (note for note in fit.make_notes() if "given at the mean" in note.text)


def _steps(labels: Sequence[Label], sheet: Sheet) -> Iterator[Step]:
    for i, label in enumerate(labels):
        if np.isfinite(sheet["mean"][i, 0]):
            own = Sheet(c_hat=sheet["c_hat"], **{x: sheet[x][i] for x in ("w", "value", "se")})
            step = own.compute(weighted_estimate, unconditional_error).step(
                "mean", also=("se_mean",)
            )
            why = f"{weighted_estimate.why} {unconditional_error.why}"
            yield replace(step, title=f"Average of {label.symbol}", why=why, quantity=label.name)
