"""Average the estimates of several models, by their AICc weights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...data import Array, DataError, check_level
from ...working import Estimate, Note, Result, Sheet, Step, listing, normal_quantile
from ...working.estimate import Status
from ...working.fit import Fit
from ...working.parameters import PER_UNIT, parameter_type
from ..comparison import Comparison, compare
from ..engine import Label, ModelFit
from ..engine.inference.labels import AT_THE_MEAN, label_of
from ..engine.results.estimates import by_series
from . import predicting
from .combining import Combination, Members, unconditional_error, weighted_estimate
from .matching import Cell, cell_of, common_refinement
from .member_notes import Use, member_notes, on_row

_Entry = tuple[Cell, Estimate, int]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Average(Result):
    """The averages of some `fits`, which are in the order of their `weights`."""

    fits: tuple[Fit, ...]
    weights: Array
    c_hat: float

    def predict(self, parameter: str, /, **values: ArrayLike) -> pd.DataFrame:
        """Average the models' predictions, such as ``predict("phi", mass=[20, 25])``.

        Each model uses the values of the variables that it has. The rest is as in a fit's `predict`.
        """
        return predicting.predict(
            self.fits, self.weights, parameter, values, self.level, self.c_hat
        )


def average(*fits: Fit, c_hat: float = 1, level: float | None = None) -> Average:
    """Average each estimate over models, by their AICc weights.

    Parameters
    ----------
    *fits
        As for `compare`. With one fit, this just widens its errors by ĉ.
    c_hat : float
        As for `compare`. It also widens every model's errors and limits, and the predictions.
    level : float, optional
        The confidence level; by default that of the first fit.

    Returns
    -------
    Average
        An estimate for each occasion, group, age or state that any of the models tells apart, and
        `predict`. A model that cannot estimate one is left out of that average, with a note. The
        models' own notes are kept.

    See Also
    --------
    compare

    References
    ----------
    Burnham & Anderson (2004), Sociological Methods & Research 33:261–304. Where a model's
    limits are not Wald limits: Turek & Fletcher (2012), doi:10.1016/j.csda.2012.03.002.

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
    weights = np.nan_to_num(table.weights) if fits[1:] else np.ones(1)
    if not weights.any():
        raise DataError(
            "No model has an AICc, since each has nearly as many parameters as animals."
        )
    members = [fit.widened(level, c_hat) for fit in table.fits]
    entries = _entries(members)
    order = dict.fromkeys(name for own in entries for name in own)
    parts = [
        _AveragedParameter(
            name, members, [own.get(name, []) for own in entries], weights, level, c_hat
        )
        for name in order
        if "*" not in name or all(name in own for own in entries)
    ]

    def notes() -> Iterator[Note]:
        yield from _own_notes(parts)
        if unranked := [x.method for x in members if np.isnan(x.aicc) and fits[1:]]:
            yield Note(
                "These models have no weight, because each has nearly as many parameters as there "
                f"are animals: {listing(f'“{x}”' for x in unranked)}."
            )
        uses = [[use for part in parts for use in part.uses(i)] for i in range(len(members))]
        yield from member_notes(members, weights, uses)

    suffix = "" if c_hat == 1 and fits[1:] else f", ĉ = {c_hat:.3g}"
    return Average(
        method=(f"Average of {len(fits)} models" if fits[1:] else fits[0].method) + suffix,
        source="Burnham & Anderson (2004)",
        estimates=tuple(x for part in parts for x in part.estimates()),
        level=level,
        data=fits[0].data,
        fits=table.fits,
        weights=weights,
        c_hat=c_hat,
        make_notes=notes,
        make_steps=lambda: [_weights_step(table), *(x for part in parts for x in part.steps())],
    )


def _entries(fits: Sequence[Fit]) -> list[dict[str, list[_Entry]]]:
    """List each model's estimates by parameter, with their cells.

    If one model gives a rate for each value of a measurement, so must one that gave it at the mean.
    """
    levels: defaultdict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for estimate in (x for fit in fits for x in fit.estimates):
        for key, level in estimate.cell:
            if level != AT_THE_MEAN:
                levels[_model_parameter(estimate), key][level] = None
    found = []
    for fit in fits:
        estimates = list(fit.estimates)
        wanted: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)
        for estimate in estimates:
            for key, level in estimate.cell:
                if level == AT_THE_MEAN and (others := levels[_model_parameter(estimate), key]):
                    wanted[_model_parameter(estimate)][key] = list(others)
        order = list(dict.fromkeys(map(_model_parameter, estimates)))
        for name, values in wanted.items():
            assert isinstance(fit, ModelFit)
            estimates = [x for x in estimates if _model_parameter(x) != name]
            estimates += fit.estimates_at(name, values)
        estimates.sort(key=lambda x: order.index(_model_parameter(x)))
        siblings = list(dict.fromkeys(x.parameter for x in estimates))
        own: defaultdict[str, list[_Entry]] = defaultdict(list)
        for estimate in estimates:
            for entry in range(len(estimate.occasions)):
                name, cell = cell_of(estimate, entry, siblings)
                own[name].append((cell, estimate, entry))
        found.append(dict(own))
    return found


def _model_parameter(estimate: Estimate) -> str:
    name = estimate.parameter.removesuffix(PER_UNIT)
    return (parameter_type(name).special_case_of or (name,))[0]


class _AveragedParameter:
    """One parameter's averages, on the finest cells that the models tell apart."""

    def __init__(
        self,
        name: str,
        fits: Sequence[Fit],
        entries: Sequence[Sequence[_Entry]],
        weights: Array,
        level: float,
        c_hat: float,
    ) -> None:
        self._entries = entries
        cells, self._rows = common_refinement([[cell for cell, *_ in own] for own in entries])
        self._words = {x.parameter: x.words for own in entries for _, x, _ in own}
        self.labels = self._labels(name, cells)

        numbers = np.full((4, *self._rows.shape), np.nan)
        status = np.full(self._rows.shape, Status.CONFOUNDED)
        is_classed = np.zeros(self._rows.shape, dtype=bool)
        self._least = np.zeros(len(cells))
        for (cell, model), row in np.ndenumerate(self._rows):
            if row < 0:
                continue
            _, x, i = entries[model][row]
            numbers[:, cell, model] = x.value[i], x.se[i], x.lower[i], x.upper[i]
            status[cell, model] = x.status[i] if x.status else Status.ESTIMABLE
            is_classed[cell, model] = bool(x.status)
            if x.seen is not None or x.occasions == (None,):
                self._least[cell] = max(self._least[cell], x.bounds(fits[model].data)[0][i])
        is_probability = "*" in name or parameter_type(name).is_probability
        members = Members(
            numbers, status, is_classed, self._least, "logit" if is_probability else "log"
        )
        self.combination = Combination(members, weights, normal_quantile(level), c_hat)

    def _labels(self, name: str, cells: Sequence[Cell]) -> list[Label]:
        """Keep a special case's own name, such as "phi_first", unless a model tells it by a detail."""
        everything = [entry for own in self._entries for entry in own]
        apart = []
        for special in parameter_type(name.removesuffix(PER_UNIT)).special_cases:
            key = (parameter_type(special).special_case_of or ("", ""))[1]
            is_named = (
                {x.parameter.removesuffix(PER_UNIT) for _, x, _ in own} >= {special}
                for own in self._entries
                if own and key in own[0][0]
            )
            if all(is_named) and not any("age" in cell for cell, *_ in everything):
                apart.append(special)
        return [
            label_of(
                name,
                int(cell["time"]) if "time" in cell else None,
                {key: level for key, level in sorted(cell.items()) if key != "time"},
                apart,
            )
            for cell in cells
        ]

    def estimates(self) -> Iterator[Estimate]:
        """Give the averages, with each series in the order of its occasions."""
        series = {x._replace(occasion=None): None for x in self.labels}
        rank = {label: i for i, label in enumerate(series)}
        keys = [(rank[x._replace(occasion=None)], x.occasion or 0) for x in self.labels]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        found = by_series(
            [self.labels[i] for i in order],
            self.combination.numbers[:, order],
            self.combination.status[order],
            self._least[order],
            np.zeros(len(order), dtype=bool),
        )
        return (replace(x, words=self._words.get(x.parameter, x.words)) for x in found)

    def uses(self, model: int) -> Iterator[Use]:
        """Say which of one model's estimates went into each average."""
        for label, row in zip(self.labels, self._rows[:, model], strict=True):
            if row >= 0:
                _, estimate, entry = self._entries[model][row]
                yield estimate, entry, label

    def steps(self) -> Iterator[Step]:
        """Show the working of each average."""
        sheet = self.combination.sheet
        why = f"{weighted_estimate.why} {unconditional_error.why}"
        for i, label in enumerate(self.labels):
            if np.isfinite(sheet["mean"][i, 0]):
                own = Sheet(c_hat=sheet["c_hat"], **{x: sheet[x][i] for x in ("w", "value", "se")})
                own.compute(weighted_estimate, unconditional_error)
                step = own.step("mean", also=("se_mean",))
                yield replace(
                    step, title=f"Average of {label.symbol}", why=why, quantity=label.name
                )


def _own_notes(parts: Sequence[_AveragedParameter]) -> Iterator[Note]:
    """Give each doubt once, for all the parameters."""
    most_left_out = max(part.combination.most_left_out for part in parts)
    for doubts in zip(*(part.combination.doubts(most_left_out) for part in parts), strict=True):
        members = [
            part.labels[row]
            for part, (rows, _) in zip(parts, doubts, strict=True)
            for row in np.flatnonzero(rows)
        ]
        if members:
            text = doubts[0][1].replace("{}", listing(label.symbol for label in members))
            yield from (on_row(Note(text), label) for label in members)


def _weights_step(table: Comparison) -> Step:
    why = (
        "Work out exp(−Δ / 2) for each model, where Δ is its distance from the best model. Divide "
        "each result by their sum, so that the weights add up to 1."
    )
    return Step("The weights", why, table=table.shown())
