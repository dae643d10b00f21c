"""What the declaration of a method holds. The declarations themselves are in `catalog`."""

import inspect
from collections.abc import Callable, Mapping, Set
from dataclasses import KW_ONLY, dataclass, field
from types import UnionType
from typing import Literal, TypeAlias, get_args

from ..course.outline import LESSONS
from ..data import Data, check_choice
from ..working import Result
from .cost import CostModel

Population: TypeAlias = Literal["closed", "losses", "gains", "open"]
Records: TypeAlias = Literal[
    "removals",
    "batch",
    "date",
    "individual",
    "sessions",
    "states",
    "dead",
    "live and dead",
    "sightings",
    "ratios",
]
Variation: TypeAlias = Literal["time", "behaviour", "individuals", "transients", "absences"]
Quantity: TypeAlias = Literal["size", "survival", "growth", "movement"]
Evidence: TypeAlias = Literal[
    "tags given", "returns", "ages", "known alive", "no arrivals", "count", "removal", "frequencies"
]

UNRANKED = 100
"""The rank of a method that the advice puts after all the usual choices."""


@dataclass(frozen=True, eq=False)
class Method:
    """One method, with all that the advice, the comparison, simulations and reports know about it.

    Attributes
    ----------
    name : str
        As a reader sees it. Saved widgets store it, so a released name must not change.
    function : callable
        The estimator. Its first argument is the data.
    description : str
        A sentence or two that tell a biologist when to choose it.
    takes : class of data, a union of them, or None
        What `function` accepts. None means that it takes plain numbers.
    records : str
        The least that must be recorded in the field: "removals"; "batch", "date" or "individual"
        marks; or one of the special kinds in `Records`.
    samples : (int, int or None)
        The fewest samples for which it is advised, and the most that it uses.
    population : {"closed", "losses", "gains", "open"}
        The most change that it allows.
    also_suits : frozenset of str
        Other kinds of population for which it is advised, as its `description` explains.
    estimates : frozenset of {"size", "survival", "growth", "movement"}
    tolerates : frozenset of {"time", "behaviour", "individuals", "transients", "absences"}
        The ways in which capture probability may vary without biasing it.
    sources : mapping of str to str
        Each citation in its results' `source`, and where that work was published.
    cost : function of a DataSize
        The `Cost` of `safely`. See `cost.growing` and `cost.closed_form`.
    options : mapping
        The arguments that make `function` this method.
    recommended_options : mapping
        Further arguments for real data, such as an interval that holds its level better than the
        textbook's. `recommended_note` tells the reader what they change.
    textbook_cost : function of a DataSize, optional
        The cost without `recommended_options`, if it is those that make the method slow.
    true_names : mapping of str to str
        For a parameter whose true value a simulation keeps under another name, that name.
    evidence : str, optional
        What its estimate of size mainly rests on, which the lab uses to explain a bias. By default
        this follows from `records`, `tolerates` and the counts that it needs.
    lesson : str, optional
        The slug of the lesson that teaches it.
    rank : int
        Among methods that suit a study equally well, the lowest rank is advised first.
    historical : bool
        Whether later methods have taken its place.
    """

    name: str
    function: Callable[..., Result]
    _: KW_ONLY
    description: str
    takes: type[Data] | UnionType | None
    records: Records
    samples: tuple[int, int | None]
    population: Population
    estimates: Set[Quantity]
    tolerates: Set[Variation]
    sources: Mapping[str, str]
    cost: CostModel
    also_suits: Set[Population] = frozenset()
    options: Mapping[str, object] = field(default_factory=dict)
    recommended_options: Mapping[str, object] = field(default_factory=dict)
    recommended_note: str = ""
    textbook_cost: CostModel | None = None
    true_names: Mapping[str, str] = field(default_factory=dict)
    evidence: Evidence | None = None
    lesson: str | None = None
    rank: int = UNRANKED
    historical: bool = False

    def __post_init__(self) -> None:
        """Freeze the sets, and refuse a misspelt word, which would hide the method from the advice."""
        check_choice("records", self.records, get_args(Records))
        check_choice("population", self.population, get_args(Population))
        if self.evidence is not None:
            check_choice("evidence", self.evidence, get_args(Evidence))
        if self.lesson is not None:
            check_choice("lesson", self.lesson, LESSONS)
        sets = {"estimates": Quantity, "tolerates": Variation, "also_suits": Population}
        for name, allowed in sets.items():
            given = getattr(self, name)
            if isinstance(given, str):
                raise ValueError(f"{name} is the text {given!r}. Give a set, as in {{{given!r}}}.")
            for word in given:
                check_choice(name, word, get_args(allowed))
            object.__setattr__(self, name, frozenset(given))

    @property
    def needs_dead(self) -> bool:
        """Whether its data include animals that were reported dead."""
        return self.records in ("dead", "live and dead")

    def accepts(self, data: Data) -> bool:
        """Tell whether some data are of a kind that it takes."""
        return self.takes is not None and isinstance(data, self.takes)

    def __call__(self, data: Data) -> Result:
        """Apply it as the textbook does."""
        return self.function(data, **self.options)

    def safely(self, data: Data) -> Result:
        """Apply it with the `recommended_options`, and show no progress."""
        has_progress = "progress" in inspect.signature(self.function).parameters
        quiet = {"progress": False} if has_progress else {}
        return self.function(data, **{**quiet, **self.options, **self.recommended_options})
