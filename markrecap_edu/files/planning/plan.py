"""What is decided about a file, before anything is counted."""

from dataclasses import dataclass, field
from typing import TypeAlias

from ...data import Array
from ..cells import Column
from ..values.labels import About


@dataclass(frozen=True)
class Occasions:
    """Each row's occasion, from 0, and what is known about the occasions."""

    index: Array
    about: About
    sessions: list[int] | None = None

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.about["labels"])


@dataclass(frozen=True)
class Flags:
    """Which rows say that the animal had a mark already, and which that it was new."""

    name: str
    marked: Array
    new: Array


@dataclass(frozen=True)
class LogPlan:
    """One row a capture.

    Attributes
    ----------
    ids : Column or None
        One value an animal. Without it, the `flags` can only be tallied.
    groups : tuple of Column
        The columns whose values together name a group. Each is blank where the row does not say.
    lost : ndarray
        The rows at which the animal was not released.
    counts : ndarray or None
        How many animals each row stands for.
    """

    ids: Column | None
    occasions: Occasions
    lost: Array
    groups: tuple[Column, ...] = ()
    flags: Flags | None = None
    counts: Array | None = None
    states: Column | None = None
    covariates: tuple[Column, ...] = ()


@dataclass(frozen=True)
class HistoryPlan:
    """One row a history.

    Attributes
    ----------
    codes : ndarray
        One character a cell, as a number: that of "0" where the animal was not caught.
    rows : ndarray
        Where each is in the file.
    unavailable : ndarray or None
        True where the animal could not be caught.
    """

    codes: Array
    rows: Array
    counts: Array
    about: About
    sessions: list[int] | None = None
    ids: list[str] | None = None
    groups: list[str] | None = None
    group_name: str | None = None
    covariates: dict[str, list[str]] = field(default_factory=dict)
    live_dead: bool = False
    unavailable: Array | None = None


@dataclass(frozen=True)
class SummaryPlan:
    """One count an occasion. Any two of `caught`, `recaptured` and `unmarked` will do."""

    rows: Array
    about: About
    caught: Array | None = None
    recaptured: Array | None = None
    unmarked: Array | None = None
    released: Array | None = None
    frequencies: Array | None = None


@dataclass(frozen=True)
class RemovalPlan:
    """One catch a pass."""

    about: About
    catches: Array
    effort: Array | None = None


@dataclass(frozen=True)
class TwoSamplePlan:
    """The three counts of a Petersen estimate, from one `row`."""

    row: int
    marked: int
    caught: int
    recaptured: int


@dataclass(frozen=True)
class StudiesPlan:
    """Many small studies, by name."""

    studies: dict[str, SummaryPlan | RemovalPlan | TwoSamplePlan]


@dataclass(frozen=True)
class TrianglePlan:
    """Recaptures by two occasions: of `marks` or of animals, with any totals that were `stated`."""

    about: About
    cells: Array
    caught: Array
    released: Array | None
    marks: bool
    stated: dict[str, Array]


@dataclass(frozen=True)
class RecoveryPlan:
    """Recoveries by year of release and year of death."""

    about: About
    recoveries: Array
    released: Array


Plan: TypeAlias = (
    LogPlan | HistoryPlan | SummaryPlan | RemovalPlan | StudiesPlan | TrianglePlan | RecoveryPlan
)
