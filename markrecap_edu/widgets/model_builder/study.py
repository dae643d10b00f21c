"""The data that models are built for: the terms on offer, and each model's fit."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple, cast

import numpy as np

from ...data import CaptureHistories, DataError
from ...display.animals import species_in
from ...estimators.engine import Animals, Covariates, ModelFit, Rule, covariate_names
from ...estimators.survival import sources
from ...estimators.survival.cjs import cjs
from ...estimators.survival.grid import ParameterGrid
from ..occasions import OccasionWords
from .rmark import LiveData

MOST_OCCASIONS = 30
"""With more, a model by time is too slow to fit at each click."""
_MOST_LEVELS = 6
"""A factor with more levels is not offered as a term, since it adds so many parameters."""
_MOST_COVARIATES = 4
"""The covariates of each kind that are offered, so that the buttons fit."""
CONSTANT = "~ 1"


class FitWithGrids(NamedTuple):
    """A fit, with a grid for "phi" and one for "p"."""

    fit: ModelFit
    grids: dict[str, ParameterGrid]


def quoted(name: str) -> str:
    """Write a name as a formula needs it."""
    return name if name.isidentifier() else f"`{name}`"


def terms_of(formula: str) -> list[str]:
    """Split a formula at its plus signs. A term ``a * b`` gives its three parts."""
    terms = []
    for term in map(str.strip, formula.lstrip("~ ").split(" + ")):
        if crossed := re.fullmatch(r"(\w+) ?\* ?(\w+)", term):
            first, second = sorted(crossed.groups(), key=lambda name: name == "time")
            terms += [first, second, f"{first}:{second}"]
        elif term not in ("", "1"):
            terms.append(term)
    return list(dict.fromkeys(terms))


def shown(term: str) -> str:
    """Write a term as papers do."""
    return term.replace("`", "").replace(":", " × ")


class ModelBuilderData:
    """The data, the terms on offer, and the fits that have been asked for."""

    def __init__(
        self, data: sources.Recaptures, covariates: Covariates | None, words: OccasionWords
    ) -> None:
        self.words = words
        source = sources.live(data, "model_builder")
        self.data = data
        self.table = source.table
        self.covariates: Covariates = (
            {} if covariates is None else {x: covariates[x] for x in covariate_names(covariates)}
        )
        if self.table.occasions > MOST_OCCASIONS:
            raise DataError(
                f"These data have {self.table.occasions} occasions, and this widget's limit is "
                f"{MOST_OCCASIONS}. Use mr.cjs with formulas."
            )
        self.source = cast(LiveData, source.data)
        self.species = species_in(self.table.title)
        names = Animals(source.data, (), covariates).names
        aliases = [x for x in names if self._keys(x) == ("group",)]
        self.group = aliases[-1] if aliases else None
        self.groups = Animals(source.data, (), None, by_group=True).groups if aliases else ()
        measured = [x for x in names if x not in aliases and self._keys(x)]
        self.offered = {
            name: self._offered(name, measured[:_MOST_COVARIATES]) for name in ("phi", "p")
        }
        self.built = lru_cache(maxsize=48)(self._build)

    def _keys(self, name: str) -> tuple[str, ...]:
        """Give a name's keys; or none, if it has gaps or too many levels to offer."""
        try:
            variable = Animals(self.source, [Rule("", "", (name,))], None).variables[name]
        except DataError:
            return ()
        usable = (
            "`" not in name
            and len(variable.values) > 1
            and len(variable.levels or ()) <= _MOST_LEVELS
        )
        return variable.keys if usable else ()

    def _offered(self, parameter: str, measured: list[str]) -> list[str]:
        length = self.table.occasions - (parameter == "phi")
        group = [quoted(self.group)] if self.group else []
        of_time = [x for x, values in self.covariates.items() if len(values) == length]
        ages = ["new"] if isinstance(self.source, CaptureHistories) else []
        crossed = [f"{x}:time" for x in group]
        return [
            *group,
            "time",
            *crossed,
            "trend",
            *map(quoted, [*of_time[:_MOST_COVARIATES], *ages, *measured]),
        ]

    def _build(self, survival: str, capture: str) -> FitWithGrids:
        fit = cjs(self.data, survival, capture, covariates=self.covariates, progress=False)
        return FitWithGrids(fit, {name: ParameterGrid(fit, name) for name in ("phi", "p")})

    def toggled(self, parameter: str, formula: str, term: str) -> str:
        """Add a term, or take it out. An interaction comes with its parts, and goes with either."""
        terms = terms_of(formula)
        order = self.offered[parameter]
        if term in terms:
            terms = [x for x in terms if x != term and term not in x.split(":")]
        else:
            terms = list(
                dict.fromkeys(
                    [*terms, *(term.rsplit(":", 1) if term.endswith(":time") else ()), term]
                )
            )
        terms.sort(key=lambda x: order.index(x) if x in order else len(order))
        return f"~ {' + '.join(terms)}" if terms else CONSTANT

    @cached_property
    def marked(self) -> list[list[int]]:
        """The animals first marked on each occasion, for each group or else for all."""
        data = self.source
        if isinstance(data, Mapping):
            tables = list(data.values())
        elif isinstance(data, CaptureHistories) and self.groups:
            tables = [x.method_b() for x in data.by_group().values()]
        else:
            tables = [self.table]
        return np.array([x.unmarked for x in tables]).tolist()

    @property
    def is_small(self) -> bool:
        """Whether a fit takes only a moment."""
        rows = len(self.source.matrix) if isinstance(self.source, CaptureHistories) else 0
        return self.table.occasions <= 10 and rows <= 500
