"""Give each expression of a formula a column in RMark, of the design data or of the histories."""

import ast
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from ....estimators.engine import Parameter
from . import syntax
from .histories import GROUP, Histories, RVariable, factor_call
from .parsed import Expression
from .syntax import Untranslatable

_INTERVAL = "as.integer(time)"
"""Which interval a row of RMark's design data is about, from 1, whatever the times."""
_COHORT = "as.integer(cohort)"


class DesignData:
    """RMark's design data for one parameter, and the `lines` of R that add columns to it.

    Parameters
    ----------
    name : {"Phi", "p"}
        RMark's name for the parameter.
    intervals : sequence of float
        The length of each interval.
    """

    def __init__(
        self, name: str, parameter: Parameter, histories: Histories, intervals: Sequence[float]
    ) -> None:
        self.lines: list[str] = []
        self._table = f"ddl${name}"
        self._parameter = parameter
        self._histories = histories
        self._has_unit_intervals = all(length == 1 for length in intervals)
        self._first_age = 1 if name == "p" else 0  # A capture comes at the end of its interval.
        self._cells = self._every_cell(len(intervals))
        self._made: dict[str, RVariable] = {}

    def _every_cell(self, intervals: int) -> pd.DataFrame:
        """Give the variables of time and age for every cohort and interval, as RMark lists them."""
        cohort, interval = np.triu_indices(intervals)
        keys = {"time": interval, "age": interval - cohort, "new": (interval == cohort).astype(int)}
        cells = pd.DataFrame(index=range(len(interval)))
        for name, variable in self._parameter.variables.items():
            if (key := variable.keys[0]) in keys:
                values = variable.values[keys[key]]
                is_factor = variable.levels is not None
                cells[name] = (
                    pd.Categorical.from_codes(values, variable.levels) if is_factor else values
                )
        return cells

    def variable_for(self, expression: Expression) -> RVariable:
        """Give the column that stands for an expression in RMark's formula."""
        if isinstance(expression.tree, ast.Name):
            return self._variable(expression.tree.id)
        of_cells = [x for x in expression.names if x in self._cells]
        of_animals = [x for x in expression.names if x not in self._cells]
        measured = [x for x in of_animals if self._parameter.variables[x].levels is None]
        if measured and of_cells:
            raise Untranslatable(
                f"{expression.label} is calculated from both {measured[0]}, which belongs to each "
                f"animal, and {of_cells[0]}, which changes during the study. RMark can only "
                f"multiply the two. If that is what you need, write {measured[0]}:{of_cells[0]}."
            )
        levels = self._levels(expression)
        code = syntax.numeric_expression(
            expression.tree, self._in_histories if measured else self._in_design_data
        )
        hint = expression.label.removeprefix("I(")
        if not measured:
            return self.add(hint, code, levels)
        if levels is None:
            return self._histories.covariate(code, hint, code)
        return self._histories.factor(f"factor({code})", hint, code, levels)

    def frame_for(self, names: Collection[str]) -> pd.DataFrame:
        """List every combination of some variables that RMark will meet.

        Unlike the kit, it also has cells that no animal was in, and animals never released.
        """
        cells = self._cells[[x for x in names if x in self._cells]]
        columns = {x: self._histories.values(self._parameter, x) for x in names if x not in cells}
        if not columns:
            return cells
        animals = pd.DataFrame(columns).drop_duplicates(ignore_index=True)
        return (
            animals.merge(cells.drop_duplicates(), how="cross") if len(cells.columns) else animals
        )

    def _levels(self, expression: Expression) -> Sequence[str | float] | None:
        """Check an expression wherever RMark will compute it. Give its levels, if it is a factor."""
        frame = self.frame_for(expression.names)
        values = expression.values(frame)
        is_factor = values.dtype == "category"
        levels = values.cat.categories.tolist() if is_factor else None
        if levels and isinstance(levels[0], str):
            return list(levels)
        if not np.isfinite(values.astype(float)).all():
            raise Untranslatable(
                f"{expression.label} has no value for some animals or ages, as with the logarithm "
                "of 0. The kit's fit does not use those, but RMark would need them."
            )
        if levels is None:
            return None
        if expression.distinct_values(frame) > len(levels):
            raise Untranslatable(
                f"Some values of {expression.label} differ only by rounding error, so R might "
                "make more categories from them than the kit does."
            )
        return [float(level) for level in levels]

    def _variable(self, name: str) -> RVariable:
        """Give the column of one of the kit's variables, and make it if it is not there yet."""
        if name not in self._made:
            is_cell = name in self._cells
            self._made[name] = self._of_cells(name) if is_cell else self._of_animals(name)
        return self._made[name]

    def _of_cells(self, name: str) -> RVariable:
        variable = self._parameter.variables[name]
        match name:
            case "time":
                return RVariable("time", variable.levels)
            case "trend" if self._has_unit_intervals:
                return RVariable("Time")
            case "age" if self._has_unit_intervals:
                return RVariable("Age")
            case "trend":
                return self.add(name, f"{_INTERVAL} - 1")
            case "age":
                return self.add(name, f"{_INTERVAL} - {_COHORT}" + " + 1" * self._first_age)
            case "new":
                return self.add(name, f"as.numeric({_INTERVAL} == {_COHORT})")
        values = variable.values.tolist()
        if variable.levels is not None:
            values = [variable.levels[code] for code in values]
        return self.add(name, f"{syntax.vector(values)}[{_INTERVAL}]", variable.levels)

    def _of_animals(self, name: str) -> RVariable:
        variable = self._parameter.variables[name]
        column = self._histories.source(self._parameter, name)
        code = syntax.member("data", column)
        if variable.levels is None:
            return self._histories.covariate(code, column, code)
        key = GROUP if variable.keys == (GROUP,) else f"factor({code})"
        return self._histories.factor(key, column, code, variable.levels)

    def _in_histories(self, name: str) -> str:
        """Write a variable of the animals, for an expression that is computed in `data`."""
        code = syntax.member("data", self._histories.source(self._parameter, name))
        return code if self._parameter.variables[name].levels is None else f"as.character({code})"

    def _in_design_data(self, name: str) -> str:
        """Write a variable, for an expression that is computed in the design data."""
        if name == "time":  # The kit's levels are the numbers of the occasions.
            return f"({_INTERVAL} + 1)" if self._first_age else _INTERVAL
        variable = self._variable(name)
        if variable.levels is None:
            return variable.name
        if len(variable.levels) == 1:
            return syntax.literal(variable.levels[0])
        if variable.is_relabelled:
            return f"{syntax.vector(variable.levels)}[as.integer({variable.name})]"
        return f"as.character({variable.name})"

    def add(self, hint: str, code: str, levels: Sequence[str | float] | None = None) -> RVariable:
        """Add a column, from R `code` that may name the other columns."""
        name = self._histories.names.new(hint)
        is_relabelled = False
        if levels is not None:
            code, is_relabelled = factor_call(code, levels)
        self.lines.append(f"{self._table}${name} <- with({self._table},\n  {code})")
        return RVariable(name, levels, is_relabelled=is_relabelled)
