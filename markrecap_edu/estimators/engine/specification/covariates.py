"""Covariates of the occasions or intervals, which the user gives as `covariates=`."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import TypeAlias

import numpy as np
import pandas as pd

from ....data import Array, DataError
from ....files.values.words import is_missing
from ....working import listing
from .formulas import Rule
from .variables import Variable, factor

Covariates: TypeAlias = Mapping[str, Sequence[float] | Sequence[str] | Array | pd.Series]
"""Values that belong to occasions or intervals, by name."""


def is_blank(value: object) -> bool:
    """Tell whether a covariate's value is missing."""
    return is_missing(str(value)) or str(value).lstrip("+-").lower() in ("inf", "infinity")


def covariate_names(covariates: Covariates | None) -> list[str]:
    """Check that covariates come by name. A DataFrame will do."""
    if covariates is None:
        return []
    if not isinstance(covariates, Mapping | pd.DataFrame):
        raise DataError('Give covariates by name, such as covariates={"flood": [0, 1, 1, 0]}.')
    return list(covariates)


def time_variables(
    rule: Rule,
    occasions: range,
    covariates: Covariates | None = None,
    total: int | None = None,
    labels: Sequence[str] = (),
) -> dict[str, Variable]:
    """Give time, trend and the covariates that a rule uses, for a parameter of these occasions.

    The study may have a `total` of more intervals or occasions than the parameter. A pandas Series
    is matched to the occasions' `labels` by its index. An interval has its first occasion's label.
    """
    found = {
        "time": factor("time", occasions),
        "trend": Variable(("time",), np.arange(len(occasions), dtype=float)),
    }
    word = "occasion" if rule.option == "capture" else "interval"
    for name in (x for x in covariate_names(covariates) if x in rule.names):
        assert covariates is not None
        given = covariates[name]
        if isinstance(given, pd.Series) and _is_indexed_by(given, labels):
            values = _by_label(name, given, [labels[i - 1] for i in occasions])
            notes: list[str] = []
        else:
            values, notes = _by_position(name, given, rule, occasions, total or occasions[-1], word)
            notes += _about_the_index(name, given, labels)
        for occasion, value in zip(occasions, values, strict=True):
            if is_blank(value):
                raise DataError(f"{name} has no value for {word} {occasion}. Fill it in.")
        found[name] = _as_variable(name, values, notes)
    return found


def _index_as_text(series: pd.Series) -> list[str]:
    if isinstance(series.index, pd.DatetimeIndex):
        return [str(x).removesuffix(" 00:00:00") for x in series.index]
    return [f"{x:.0f}" if isinstance(x, float) and x.is_integer() else str(x) for x in series.index]


def _has_row_numbers(series: pd.Series) -> bool:
    """Tell whether its index is pandas's own, which starts at 0 and names no occasion."""
    return set(series.index) == set(range(len(series)))


def _is_indexed_by(series: pd.Series, labels: Sequence[str]) -> bool:
    return not _has_row_numbers(series) and not set(labels).isdisjoint(_index_as_text(series))


def _by_label(name: str, series: pd.Series, wanted: Sequence[str]) -> list[object]:
    index = _index_as_text(series)
    for label in wanted:
        if index.count(label) != 1:
            problem = "more than one value" if label in index else "no value"
            raise DataError(
                f"{name} has {problem} for {label}. Its index is matched to the occasions' labels, "
                "and an interval has the label of its first occasion. To use the values in the "
                "order given instead, add .tolist()."
            )
    return [series.iloc[index.index(label)] for label in wanted]


def _by_position(
    name: str, given: object, rule: Rule, occasions: range, total: int, word: str
) -> tuple[list[object], list[str]]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(values) in (total, occasions[-1]):
        return values[occasions[0] - 1 : occasions[-1]], []
    if len(values) == len(occasions):
        return values, [f"For {rule.option}, {name} was taken to start at occasion {occasions[0]}."]
    raise rule.refusal(
        f"needs {total} values of {name}, one for each {word}, and covariates has "
        f"{len(values)}. For a covariate of the animals, give it to CaptureHistories instead."
    )


def _about_the_index(name: str, given: object, labels: Sequence[str]) -> list[str]:
    """Say that an index was not used. Refuse one that suggests another order."""
    if not isinstance(given, pd.Series) or list(given.index) == list(range(len(given))):
        return []
    problem = (
        f"The index of {name} ({listing(_index_as_text(given), 4)}) does not match the occasions' "
        f"labels ({listing(labels, 4)})"
    )
    if _has_row_numbers(given) or given.index.is_monotonic_increasing:
        return [f"{problem}, so its values were used in the order given."]
    raise DataError(
        f"{problem}, and it is not in rising order. Sort it with .sort_index(), or add .tolist() "
        "to use the values in the order given."
    )


def _as_variable(name: str, values: Sequence[object], notes: list[str]) -> Variable:
    try:
        return Variable(("time",), np.array(values, dtype=float), notes=tuple(notes))
    except (ValueError, TypeError):
        if isinstance(values[0], date | timedelta):
            notes.append(
                f"{name} holds dates, so each date was treated as a separate category. For a "
                "trend, give it as a number of days."
            )
        levels, codes = np.unique(list(map(str, values)), return_inverse=True)
        return Variable(("time",), codes, tuple(levels.tolist()), notes=tuple(notes))
