"""The names that a formula may use, and their values: MARK's design data.

Every cell of a model is described by whole-number *keys*, such as its interval or its group. A
variable is a table that turns keys into a number or a level.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TypeAlias

import numpy as np
import pandas as pd

from ....data import Array, DataError
from ....working import listing
from .formulas import Rule

Keys: TypeAlias = Mapping[str, Array]
_IN_R = {"Time": "trend", "c": "behaviour", "TRUE": "True", "FALSE": "False"}


@dataclass(frozen=True, eq=False)
class Variable:
    """A table of `values` with one axis a key. A factor's values are places among its `levels`.

    An animal's measurement has a `mean`. The `notes` go with any fit that uses the variable.
    """

    keys: tuple[str, ...]
    values: Array
    levels: Sequence[str] | Sequence[int] | None = None
    mean: float | None = None
    notes: tuple[str, ...] = ()

    def at(self, keys: Keys) -> Array | pd.Categorical:
        """Give the values of some cells."""
        found = self.values[tuple(keys[key] for key in self.keys)]
        return found if self.levels is None else pd.Categorical.from_codes(found, self.levels)

    def as_text(self) -> Array:
        """Give the table of values as they are written in labels."""
        if self.levels is None:
            return np.char.mod("%.10g", self.values)
        return np.array(self.levels).astype(str)[self.values]


def factor(key: str, levels: Sequence[str] | Sequence[int]) -> Variable:
    """Make a variable with one level for each value of a key."""
    return Variable((key,), np.arange(len(levels)), levels)


def indicator(key: str) -> Variable:
    """Make a variable that is 0 or 1."""
    return Variable((key,), np.arange(2.0))


def select_variables(
    rule: Rule, known: Mapping[str, Variable], others: Sequence[str] = ()
) -> dict[str, Variable]:
    """Pick the variables that a rule needs. An unknown name lists those `known`, and the `others` on offer."""
    names = list(dict.fromkeys([*known, *others]))
    for name in rule.names:
        if name not in known:
            near = get_close_matches(name.lower(), names, 1)
            guess = _IN_R.get(name, near[0] if near else None)
            raise rule.refusal(
                f"has the name {name!r}, which is not known here. "
                + (f"Did you mean {guess!r}? " if guess else "")
                + f"The names are: {', '.join(names)}."
                + " A level goes in quotes, as in I(group == 'adult')." * ("==" in rule.said)
            )
    if lacking := [name for name in rule.needs if name not in known]:
        raise DataError(
            f"fixed= selects by {'age' if lacking[0] == 'new' else lacking[0]}, but {rule.option} "
            "cannot differ in that way with this model and these data."
        )
    return {name: known[name] for name in rule.needs}


def keys_of(variables: Mapping[str, Variable]) -> list[str]:
    """List the keys behind some variables."""
    return list(dict.fromkeys(key for x in variables.values() for key in x.keys))


def frame_of(variables: Mapping[str, Variable], keys: Keys, rows: int) -> pd.DataFrame:
    """Give one row a cell, and one column a variable."""
    return pd.DataFrame({name: x.at(keys) for name, x in variables.items()}, index=range(rows))


def as_given(
    name: str, variable: Variable, values: Array, known: pd.Series
) -> Array | pd.Categorical:
    """Check values of a variable at which a prediction is wanted. A level must be a `known` one."""
    if variable.levels is None:
        numbers = pd.to_numeric(pd.Series(values), errors="coerce").to_numpy(dtype=float)
        if not np.isfinite(numbers).all():
            raise DataError(f"{name} must be given as numbers, not {values.tolist()!r:.60}.")
        return numbers
    levels = {str(level): level for level in known.cat.categories}
    if unknown := [str(x) for x in values if str(x) not in levels]:
        raise DataError(f"{name} has no level {unknown[0]!r}. Its levels are {listing(levels)}.")
    return pd.Categorical([levels[str(x)] for x in values], known.cat.categories)


def distinct(columns: Sequence[Array], rows: int) -> tuple[Array, Array]:
    """Find the distinct rows of a table of small whole numbers, in lexicographic order.

    Returns the `index` and `inverse` of `np.unique`, but counts where that would sort.
    """
    code = np.zeros(rows, dtype=np.int64)
    possible = 1
    for column in columns:
        width = int(column.max(initial=0)) + 1
        if possible * width > 2**60:  # The codes would overflow, so number them afresh.
            code = np.unique(code, return_inverse=True)[1]
            possible = rows
        code = code * width + column
        possible *= width
    if possible > 4 * rows + 1000:
        return np.unique(code, return_index=True, return_inverse=True)[1:]
    index = np.full(possible, -1)
    index[code] = np.arange(rows)
    present = index >= 0
    return index[present], (np.cumsum(present) - 1)[code]
