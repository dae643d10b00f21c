"""Read the argument `fixed=`, which holds some rates at values that the user chose."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ....data import Array, DataError
from ....working import listing
from ....working.parameters import PARAMETERS, PER_UNIT, parameter_type

Fixed: TypeAlias = (
    Mapping[str, float | Mapping[int, float] | Mapping[str, float] | pd.Series | pd.DataFrame]
    | pd.DataFrame
    | Sequence[Mapping[str, str | float]]
)
"""By parameter, one value or one for each of some occasions; or a table like ``to_frame()``."""

_SELECTORS = ("occasion", "group", "state", "to", "age", "catch")
_IGNORED = ("se", "lower", "upper", "note")
_NEW = {"new": "1", "older": "0"}
_EXAMPLE = 'such as fixed={"p": {4: 0}}, or fixed={"phi": 1} for a whole parameter'


class Fix(NamedTuple):
    """A `value` for the cells that match every pair in `where`.

    Each pair is a key and a level as text. The key "time" has the occasion's number. The value is
    for a whole interval, unless it is `per_unit` of time.
    """

    value: float
    where: tuple[tuple[str, str], ...] = ()
    per_unit: bool = False

    def __str__(self) -> str:
        said = [f"{'occasion' if key == 'time' else key} {level}" for key, level in self.where]
        return ", ".join(said)


def read_fixed(
    fixed: Fixed | None, names: Sequence[str], labels: Sequence[str], apart: Sequence[str] = ()
) -> dict[str, tuple[Fix, ...]]:
    """Give the fixes of each of a model's parameters.

    Parameters
    ----------
    names : sequence of str
        The model's parameters.
    labels : sequence of str
        The occasions' labels, which may stand for their numbers.
    apart : sequence of str
        The special cases that the model reports under their own names, such as "c" beside "p".
    """
    fixes: dict[str, tuple[Fix, ...]] = dict.fromkeys(names, ())
    special = {x: PARAMETERS[x].special_case_of or ("", "") for x in apart}
    for row in () if fixed is None else _rows(fixed):
        said = str(row["parameter"])
        name = said.removesuffix(PER_UNIT)
        if name not in (*names, *special):
            raise DataError(
                f"fixed= names {said!r}, which this model cannot fix. Choose from: "
                f"{', '.join([*names, *special])}."
            )
        where = dict(_where(row, labels))
        for own, (parent, key) in special.items():
            if name in (own, parent):
                where[key] = str(int(name == own))
        value = _checked(name, row["estimate"])
        parent = special[name][0] if name in special else name
        fixes[parent] += (Fix(value, tuple(where.items()), said != name),)
    return fixes


def _rows(fixed: Fixed) -> Iterator[Mapping[str, object]]:
    if isinstance(fixed, Mapping):
        for name, values in fixed.items():
            if isinstance(values, pd.DataFrame):
                yield from _rows(values.assign(parameter=name))
            elif isinstance(values, Mapping | pd.Series):
                for occasion, value in values.items():
                    yield {"parameter": name, "occasion": occasion, "estimate": value}
            else:
                yield {"parameter": name, "estimate": values}
        return
    is_records = isinstance(fixed, list | tuple) and all(isinstance(x, Mapping) for x in fixed)
    if not (is_records or isinstance(fixed, pd.DataFrame)):
        raise DataError(f"Give fixed= by parameter, {_EXAMPLE}.")
    table = pd.DataFrame(fixed)
    unknown = [x for x in table if x not in ("parameter", "estimate", *_SELECTORS, *_IGNORED)]
    if unknown or (len(table) and not {"parameter", "estimate"} <= set(table)):
        raise DataError(
            "A table for fixed= needs the columns parameter and estimate, and may have "
            f"{listing(_SELECTORS)}. This one has {listing(table.columns)}."
        )
    for record in table.to_dict("records"):
        yield {str(key): x for key, x in record.items() if key == "estimate" or not pd.isna(x)}


def _where(row: Mapping[str, object], labels: Sequence[str]) -> Iterator[tuple[str, str]]:
    for key in (x for x in _SELECTORS if x in row):
        level = row[key]
        is_whole = isinstance(level, float) and level.is_integer()
        text = f"{level:.0f}" if is_whole else str(level)
        if key == "occasion":
            is_number = not isinstance(level, str) and text.isdecimal()
            is_label = text in labels and not (is_number and 1 <= int(text) <= len(labels))
            yield "time", str(labels.index(text) + 1) if is_label else text
        elif key == "age" and text in _NEW:
            yield "new", _NEW[text]
        else:
            yield key, text


def _checked(name: str, value: object) -> float:
    declared = parameter_type(name)
    if not isinstance(value, Real) or not np.isfinite(float(value)):
        raise DataError(f"fixed= gives {name} as {value!r:.40}. Give a number, {_EXAMPLE}.")
    if not declared.range[0] <= float(value) <= declared.range[1]:
        allowed = "from 0 to 1" if declared.is_probability else "0 or more"
        raise DataError(f"fixed= gives {name} as {value}, but it must be {allowed}.")
    return float(value)


def matching_fixes(fixes: Sequence[Fix], levels: Mapping[str, Array], cells: int) -> Array:
    """Tell which cells each fix matches, with shape (fixes, cells). `levels` has each cell's keys as text."""
    matches = np.ones((len(fixes), cells), dtype=bool)
    for row, fix in zip(matches, fixes, strict=True):
        for key, level in fix.where:
            row &= levels[key] == level
    return matches


def fixed_values(
    name: str, fixes: Sequence[Fix], levels: Mapping[str, Array], lengths: Array
) -> Array:
    """Give each cell's fixed value for its whole interval, or NaN. Where fixes overlap, the finest wins.

    `lengths` has the length of each cell's interval.
    """
    values = np.full(len(lengths), np.nan)
    fineness = np.full(len(lengths), -1)
    ordered = sorted(fixes, key=lambda fix: len(fix.where))
    for fix, cells in zip(ordered, matching_fixes(ordered, levels, len(lengths)), strict=True):
        if not cells.any():
            raise DataError(_no_such_cell(name, fix, levels))
        own = fix.value ** (lengths[cells] if fix.per_unit else 1)
        if ((fineness[cells] == len(fix.where)) & (values[cells] != own)).any():
            raise DataError(
                f"fixed= gives {name} two different values{f' for {fix}' * bool(fix.where)}."
            )
        values[cells] = own
        fineness[cells] = len(fix.where)
    return values


def _no_such_cell(name: str, fix: Fix, levels: Mapping[str, Array]) -> str:
    problem = f"fixed= gives {name} for {fix}, but this model has no such {name}."
    for key, level in fix.where:
        if level not in levels[key]:
            word = "occasion" if key == "time" else key
            return (
                f"{problem} For {word}, choose from {listing(dict.fromkeys(levels[key].tolist()))}."
            )
    if dict(fix.where).keys() >= {"state", "to"}:
        return f"{problem} Staying is what the moves leave over, so fix the moves instead."
    return problem
