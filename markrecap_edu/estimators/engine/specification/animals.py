"""What a formula can know about each animal: its group and its covariates."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ....data import Array, CaptureHistories, Data, DataError, LiveDeadHistories
from ....files.values.numbers import number
from .covariates import Covariates, covariate_names, is_blank, time_variables
from .formulas import Rule
from .variables import Variable, distinct, factor, select_variables

_SEXES = {"f", "m", "female", "male", "females", "males"}


class Animals:
    """Sorts the rows of the data into classes that no rule tells apart.

    Attributes
    ----------
    variables : dict
        Those that the rules use.
    names : list of str
        All that they might have used.
    class_of_row : ndarray
        The class of each row.
    keys : dict
        The keys of each class.
    """

    def __init__(
        self,
        data: Data | Mapping[str, Data],
        rules: Iterable[Rule],
        covariates: Covariates | None,
        reserved: Sequence[str] = ("time", "trend", "group", "age", "new"),
        *,
        by_group: bool = False,
        measured: bool = True,
    ) -> None:
        """`reserved` are the model's own names. Unless `measured`, it takes no animal's covariate."""
        self.covariates = covariates
        self.labels = (next(iter(data.values())) if isinstance(data, Mapping) else data).labels
        used = {name for rule in rules for name in rule.needs}
        self.data = data if isinstance(data, CaptureHistories | LiveDeadHistories) else None
        groups = tuple(data) if isinstance(data, Mapping) else getattr(self.data, "groups", None)
        rows = len(groups or ()) if self.data is None else len(self.data.matrix)
        columns = self.data.covariates if self.data and measured else {}
        offered = {f"animal_{x}" if x in reserved else x: x for x in columns}
        aliases = [x for x in self._aliases(groups, reserved) if x not in offered]
        self.names = [*aliases, *offered]
        for name in covariate_names(covariates):
            if name in self.names or name in reserved:
                raise DataError(f"covariates has {name!r}, but that name is taken. Rename it.")
        self.variables: dict[str, Variable] = {}
        self.groups: tuple[str, ...] = ()
        codes = {}
        if by_group and not groups:
            raise DataError("These data have no groups. Give groups=, or read a group column.")
        if groups and (by_group or used & set(aliases)):
            codes["group"], names = pd.factorize(np.array(groups, dtype=object))
            self.groups = tuple(map(str, names))
            # As in R, the first level in the alphabet is the base of a contrast.
            levels, places = np.unique(self.groups, return_inverse=True)
            self.variables |= dict.fromkeys(
                aliases, Variable(("group",), places, tuple(levels.tolist()))
            )
        for name in (x for x in offered if x in used):
            codes[f"animal {name}"], self.variables[name] = self._covariate(name, offered[name])
        self.notes = [
            (
                f"In these formulas, {x} means the kit's own variable. To use your column of that "
                f"name, write animal_{x}."
            )
            for x in reserved
            if x in used and f"animal_{x}" in self.names
        ]
        self.has_covariates = bool(set(codes) - {"group"})
        example, self.class_of_row = distinct(list(codes.values()), max(rows, 1))
        self.keys = {key: values[example] for key, values in codes.items()}
        self.classes = len(example)

    def _aliases(self, groups: Sequence[str] | None, reserved: Sequence[str]) -> list[str]:
        if not groups:
            return []
        names, own = ["group"], self.data and self.data.group_name
        if own and own != "group":
            names.append(f"animal_{own}" if own in reserved else own)
        if "sex" not in names and len({str(x).lower() for x in set(groups)} & _SEXES) == 2:
            names.append("sex")
        return names

    def _covariate(self, name: str, column: str) -> tuple[Array, Variable]:
        assert self.data is not None
        codes, texts = pd.factorize(np.array(self.data.covariates[column], dtype=object))
        numbers = pd.to_numeric(pd.Series(texts), errors="coerce").to_numpy(dtype=float).copy()
        odd = np.flatnonzero(~np.isfinite(numbers))
        if blank := [i for i in odd if is_blank(texts[i])]:
            rows = np.flatnonzero(np.isin(codes, blank))
            others = f", nor have {len(rows) - 1:,} more" if len(rows) > 1 else ""
            raise DataError(
                f"{self._animal(rows[0])} has no {column}{others}. Fill in each value, take those "
                f"animals out yourself, or leave {name} out of the formula."
            )
        numbers[odd] = np.array([number(texts[i]) for i in odd], dtype=float)  # As in "12,5".
        key, words = f"animal {name}", np.isnan(numbers)
        if not words.any():
            values, places = np.unique(numbers, return_inverse=True)
            mean = float(np.average(numbers[codes], weights=np.abs(self.data.counts)))
            return places[codes], Variable((key,), values, mean=mean)
        levels, places = np.unique(texts.astype(str), return_inverse=True)
        variable = factor(key, levels.tolist())
        if not words.all():
            who, text = self._animal(words[codes].argmax()), texts[words.argmax()]
            note = (
                f"{who} has {column} {text!r}, which is not a number. So {name} is treated as a "
                "factor, which is a set of categories."
            )
            variable = replace(variable, notes=(note,))
        return places[codes], variable

    def _animal(self, row: int | np.integer) -> str:
        assert self.data is not None
        if isinstance(self.data, CaptureHistories) and self.data.ids is not None:
            return f"Animal {self.data.ids[row]} (history {row + 1})"
        return f"The animal of history {row + 1} ({self.data.strings[row]})"

    def keys_at(self, classes: Array) -> dict[str, Array]:
        """Give the keys of some classes, each as a column."""
        return {key: values[classes, None] for key, values in self.keys.items()}

    def variables_for(
        self,
        rule: Rule,
        occasions: range,
        own: Mapping[str, Variable] | None = None,
        total: int | None = None,
    ) -> dict[str, Variable]:
        """Give a rule's variables: those of time, the model's `own`, and the animals'."""
        known = time_variables(rule, occasions, self.covariates, total, self.labels)
        known |= dict(own or {}) | self.variables
        for name in rule.names_made_factors & set(known):
            known[name] = replace(known[name], mean=None)  # Its mean is none of its levels.
        return select_variables(rule, known, [*self.names, *covariate_names(self.covariates)])
