"""Write the part of an RMark program that prepares the histories: groups and individual covariates."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ....data import CaptureHistories, MethodBTable
from ....estimators.engine import Parameter
from ....files.values.numbers import number
from . import syntax

LiveData: TypeAlias = CaptureHistories | MethodBTable | Mapping[str, MethodBTable]

GROUP = "group"
"""The kit's name for the group in any formula."""


class RVariable(NamedTuple):
    """A column that an RMark formula can name.

    Attributes
    ----------
    name : str
    levels : sequence, optional
        For a factor, the kit's levels in R's order. R may have other labels for them.
    is_individual : bool
        Whether it is an individual covariate, and so not a column of the design data.
    is_relabelled : bool
        Whether R has other labels for the levels.
    """

    name: str
    levels: Sequence[str | float] | None = None
    is_individual: bool = False
    is_relabelled: bool = False


def factor_call(code: str, levels: Sequence[str | float]) -> tuple[str, bool]:
    """Write R that makes a factor with levels in this order. Tell whether they got new labels.

    RMark parses the labels as R code, writes them into MARK's input, and joins those of several
    factors with nothing between. So they must be plain, and none may be the start of another.
    """
    arguments = [code]
    if isinstance(levels[0], str):  # R would sort text by the rules of the user's language.
        arguments.append(f"levels = {syntax.vector(levels)}")
    texts = sorted(x if isinstance(x, str) else syntax.literal(x) for x in levels)
    is_ambiguous = any(second.startswith(first) for first, second in pairwise(texts))
    needs_labels = is_ambiguous or not all(map(syntax.is_plain, texts))
    if needs_labels:
        digits = len(str(len(levels)))
        labels = (f"L{i:0{digits}}" for i in range(1, len(levels) + 1))
        arguments.append(f"labels = {syntax.vector(labels)}")
    return f"factor({', '.join(arguments)})", needs_labels


class Histories:
    """The data frame `data` of an RMark program.

    Attributes
    ----------
    names : Names
        Gives out the names of all the program's new columns.
    groups : list of str
        The factors for RMark's ``groups=``.
    """

    def __init__(self, data: LiveData) -> None:
        self._data = data
        self._texts: dict[str, Sequence[str]] = {}
        self._group_column = GROUP
        groups: Sequence[str] | None = None
        if isinstance(data, CaptureHistories):
            self._texts |= data.covariates
            self._group_column = data.group_name or GROUP
            groups = data.groups
        elif isinstance(data, Mapping):
            groups = list(data)
        self._groups = groups
        self.names = syntax.Names([*self._texts, self._group_column])
        self.groups: list[str] = []
        self._needed: dict[str, str] = {}
        self._lines: list[str] = []
        self._made: dict[str, RVariable] = {}

    def add_group(self, alias: str) -> None:
        """Declare the data's own group, which MARK's deviance needs even if no formula names it."""
        if self._groups is None:
            return
        if not isinstance(self._data, CaptureHistories):
            self._group_column = alias
        self._needed[self._group_column] = "the group"
        code = syntax.member("data", self._group_column)
        levels = sorted(set(self._groups))
        self.factor(GROUP, self._group_column, code, levels)

    def source(self, parameter: Parameter, name: str) -> str:
        """Give the user's column behind one of the animals' variables."""
        if parameter.variables[name].keys == (GROUP,):
            return self._group_column
        # The kit writes animal_age for a column called age.
        column = name if name in self._texts else name.removeprefix("animal_")
        self._needed[column] = "text" if parameter.variables[name].levels else "numbers"
        return column

    def values(self, parameter: Parameter, name: str) -> pd.Series:
        """Give one of the animals' variables for every row, even those that were never released."""
        variable = parameter.variables[name]
        is_group = variable.keys == (GROUP,)
        texts = pd.Series(self._groups if is_group else self._texts[self.source(parameter, name)])
        if variable.levels is not None:
            return texts.astype(pd.CategoricalDtype(variable.levels))
        numbers = pd.to_numeric(texts, errors="coerce")
        return numbers.fillna(texts[numbers.isna()].map(number)).astype(float)

    def factor(self, key: str, hint: str, code: str, levels: Sequence[str | float]) -> RVariable:
        """Make a factor of the animals, once for each `key`. RMark takes one only as a group."""
        if key not in self._made:
            call, is_relabelled = factor_call(code, levels)
            is_own = code == syntax.member("data", hint) and not is_relabelled
            # RMark takes a group whose name contains "age" for the age at marking.
            name = self.names.new(
                "class" if "age" in "".join(filter(str.isalnum, hint)) else hint,
                own=hint if is_own else None,
            )
            self._made[key] = RVariable(name, levels, is_relabelled=is_relabelled)
            if len(levels) > 1:
                self._lines.append(f"data${name} <- {call}")
                self.groups.append(name)
        return self._made[key]

    def covariate(self, key: str, hint: str, code: str) -> RVariable:
        """Make an individual covariate, once for each `key`."""
        if key not in self._made:
            own = hint if code == syntax.member("data", hint) else None
            name = self.names.new(hint, own=own, for_mark=True)
            self._made[key] = RVariable(name, is_individual=True)
            if name != own:
                self._lines.append(f"data${name} <- {code}")
        return self._made[key]

    def lines(self) -> Iterator[str]:
        """Write the data frame, or say what it must hold, and then add its new columns."""
        if isinstance(self._data, CaptureHistories):
            yield "# The data frame data needs these columns:"
            yield '#   "ch": each history, as text'
            if (self._data.counts != 1).any():
                yield '#   "freq": its number of animals, negative if not released'
            for column, holds in self._needed.items():
                yield f"#   {syntax.literal(column)}: {holds}"
        else:
            yield from self._from_tables(self._data)
        yield from self._lines

    def _from_tables(self, data: MethodBTable | Mapping[str, MethodBTable]) -> Iterator[str]:
        tables = data if isinstance(data, Mapping) else {"": data}
        rows = [(*row, name) for name, table in tables.items() for row in _releases(table)]
        histories, counts, groups = zip(*rows, strict=True) if rows else ((), (), ())
        yield "# A table has no histories, so each release is one."
        yield f"data <- data.frame(ch = {syntax.vector(histories)},"
        yield f"  freq = {syntax.vector(counts)})"
        if isinstance(data, Mapping):
            sizes = syntax.vector(groups.count(name) for name in tables)
            column = syntax.member("data", self._group_column)
            yield f"{column} <- rep({syntax.vector(tables)}, {sizes})"


def _releases(table: MethodBTable) -> Iterator[tuple[str, int]]:
    """Give histories, with their frequencies, that have the same CJS likelihood as a table.

    Each history follows one release to its first recapture. A negative frequency ends it there.
    """
    occasions = np.arange(table.occasions)

    def history(*caught: int) -> str:
        return "".join(np.where(np.isin(occasions, caught), "1", "0"))

    for release in range(table.occasions - 1):
        recaptures = table.recaptures[release]
        for recapture in np.flatnonzero(recaptures).tolist():
            yield history(release, recapture), -int(recaptures[recapture])
        if never := int(table.released[release] - recaptures.sum()):
            yield history(release), never
