"""What the Jolly-Seber models share: when each animal was first caught, as well as its recaptures."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from ...data import Array, CaptureHistories, Data, MethodBTable
from ...working import Step
from ...working.parameters import ParameterType
from ..engine import (
    Animals,
    Cells,
    Covariates,
    Label,
    Layout,
    ModelFit,
    Multinomial,
    Parameter,
    Rule,
    Traced,
)
from ..engine.autodiff import linear_recurrence
from ..engine.inference.goodness import side_by_side
from ..engine.likelihood import saturated
from . import sources
from .cjs import EXPLANATION, recaptures, starting_values
from .releases import Releases


def first_caught(arrivals: Traced, phi: Traced, p: Traced) -> Traced:
    """Give the expected first captures on each occasion, with shape (sets, groups or 1, occasions).

    The unmarked animals present are U[t] = U[t − 1] (1 − p[t − 1]) φ[t − 1] + arrivals[t].
    """
    p = p + np.zeros(arrivals.shape[-1])
    return linear_recurrence((1 - p[..., :-1]) * phi, arrivals) * p


class Entries:
    """A study's catches by group, with the survival and capture that both its parts use.

    Attributes
    ----------
    new, caught, lost : ndarray of shape (groups, occasions)
        The animals first caught, all those caught, and those not released.
    """

    def __init__(
        self,
        source: sources.Source[MethodBTable],
        rules: Mapping[str, Rule],
        covariates: Covariates | None,
        by_group: bool = False,
    ) -> None:
        self.source = source
        self.table = source.table
        k = self.table.occasions
        names = ("time", "trend", "group")
        self.animals = Animals(
            source.data, rules.values(), covariates, names, by_group=by_group, measured=False
        )
        self.releases = Releases(source.fates, self.animals, (), (k - 1, k))
        tables = self._by_group() if self.animals.groups else [self.table]
        self.new, self.caught, released = (
            np.array([getattr(x, name) for x in tables], dtype=float)
            for name in ("unmarked", "caught", "released")
        )
        self.lost = self.caught - released
        self.lost[:, -1] = 0
        self.lengths = sources.lengths_of(self.table)
        self.intervals = range(1, k)
        self.occasions = range(1, k + 1)
        phi_start, p_start = starting_values(self.table)
        during = self.releases.cells()
        at_the_end = Cells({**during.keys, "time": during.keys["time"] + 1}, during.used)
        self.phi = self.parameter(
            "phi", rules["phi"], self.intervals, phi_start, also=during, lengths=self.lengths
        )
        self.p = self.parameter("p", rules["p"], self.occasions, p_start, also=at_the_end)

    def _by_group(self) -> list[MethodBTable]:
        data = self.source.data
        if isinstance(data, CaptureHistories):
            return [x.method_b() for x in data.by_group().values()]
        assert not isinstance(data, Data)
        return list(data.values())

    def cells(self, count: int) -> Cells:
        """Describe a row for each group, with `count` occasions or intervals."""
        groups = self.animals.keys_at(np.arange(self.animals.classes))
        return Cells(groups | {"time": np.arange(count)[None]})

    def parameter(
        self,
        declared: ParameterType | str,
        rule: Rule,
        occasions: range,
        start: float,
        *,
        also: Cells | None = None,
        lengths: Array | None = None,
    ) -> Parameter:
        """Make a parameter whose last block of cells is by group. Any before it is for the recaptures."""
        blocks = [*([] if also is None else [also]), self.cells(len(occasions))]
        variables = self.animals.variables_for(rule, occasions)
        return Parameter(declared, rule, variables, blocks, occasions, start, lengths)

    @property
    def recapture_term(self) -> Multinomial:
        """The Cormack-Jolly-Seber part."""
        return self.releases.term(recaptures, self.phi, self.p)

    @property
    def layout(self) -> Layout:
        """How that part is shown."""
        return self.releases.layout(EXPLANATION, self.table.labels, self.table.labels[1:])

    def labels(
        self, name: str, occasions: Sequence[int | None], *, by_group: bool = True
    ) -> list[Label]:
        """Name a table with a row for each group."""
        groups = self.animals.groups if by_group else ()
        return [Label(name, x, group) for group in groups or [None] for x in occasions]

    def saturated(self, more: float = 0) -> "partial[float]":
        """Add to the best that the recaptures could do the best that the first captures could."""
        return partial(
            saturated.of_parts, [self.source.saturated], saturated.of_rows(self.new) + more
        )

    def first_step(self, fit: ModelFit) -> Step:
        """Set the first captures, which are the model's second term, beside those that it expects."""
        expected = fit.solution.model.expected_counts(fit.solution.x[None], term=1)
        assert expected is not None
        groups = pd.Index(self.animals.groups or ["all"], name="animals")
        observed = pd.DataFrame(self.new.astype(int), groups, self.table.labels)
        why = (
            "The recaptures give estimates of survival and of the capture probability. Once "
            "those are known, the number of unmarked animals in each catch shows how many new "
            "animals had arrived."
        )
        table = side_by_side(observed, expected[0])
        return Step("First captures, observed (expected)", why, table=table)

    def first_group(self, fit: ModelFit) -> tuple[str | None, dict[str, Array]]:
        """Give the first group's name, and its estimates by parameter, for the working."""
        group = self.animals.groups[0] if self.animals.groups else None
        return group, {x.parameter: x.value for x in fit.estimates if x.group in (group, None)}
