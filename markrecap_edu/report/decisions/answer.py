"""All that an analysis decided and found under one assumption about the population."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from ...data import Array
from ...working import Estimate, Result, Table
from ...working.check import Check
from .choices import Choice
from .evidence import Evidence, Shortfall
from .findings import Dimension, Extra, Finding, Omission, Tested
from .overdispersion import allow_for_overdispersion


class Quantity(Enum):
    """What the headline estimates."""

    SIZE = auto()
    SIZE_BEFORE_REMOVAL = auto()
    MEAN_SIZE = auto()
    SIZE_IN_SESSION = auto()
    SIZE_IN_MEDIAN_STUDY = auto()
    SURVIVAL = auto()


class Basis(Enum):
    """What sets an `Alternative` apart from the headline."""

    OTHER_METHOD = auto()
    EQUAL_CATCHABILITY = auto()
    UNEQUAL_CATCHABILITY = auto()
    COVARIATE = auto()
    INTERVAL = auto()
    STUDY = auto()


class Alternative(NamedTuple):
    """An estimate to draw beside the headline. `name` is its method, covariate, occasion or study."""

    basis: Basis
    estimate: Estimate
    name: str = ""


@dataclass(kw_only=True)
class Answer:
    """One headline estimate, and what goes with it.

    Attributes
    ----------
    estimate : Estimate
        The headline. It has one entry.
    choice : Choice
        The method, and the reasons for it.
    evidence : Evidence or None
        What the headline rests on. Many small studies have no one such count.
    shortfall : Shortfall or None
        Why the data are too thin for an answer.
    c_hat : float
        The overdispersion that every standard error and interval allows for.
    findings : list of Finding
        In the order in which they are told.
    main_results, supporting_results : list of Result
        Those whose tables the report prints, the headline's first; and those in its working only.
    deferred_fits : list of functions
        These give more supporting results, and are called only when a report is written.
    checks : list of Check or Table
        The tests, and the comparisons of models.
    catches : ndarray or None
        Shape (occasions,). It is given if the first main result has a size for each occasion.
    can_tell_heterogeneity : bool
        Whether unequal catchability was allowed for, or would have shown.
    """

    estimate: Estimate
    quantity: Quantity
    choice: Choice
    main_results: list[Result]
    evidence: Evidence | None = None
    shortfall: Shortfall | None = None
    c_hat: float = 1
    findings: list[Finding] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)
    supporting_results: list[Result] = field(default_factory=list)
    deferred_fits: list[Callable[[], Result]] = field(default_factory=list)
    checks: list[Check | Table] = field(default_factory=list)
    alternatives: list[Alternative] = field(default_factory=list)
    catches: Array | None = None
    can_tell_heterogeneity: bool = False
    groups_differ: bool = False

    @property
    def too_thin(self) -> bool:
        """Whether the data are too few for the headline to be an answer."""
        return self.shortfall is not None

    def add_evidence(self, evidence: Evidence) -> None:
        """Record what the headline rests on, and whether that is enough."""
        self.evidence = evidence
        self.shortfall = evidence.shortfall
        self.findings.append(evidence)

    def add_tests(self, *checks: Check, closure_only: bool = False) -> None:
        """Record tests of the assumptions."""
        self.checks += checks
        self.findings.append(Tested(checks, closure_only))

    def omit_if_above(self, extra: Extra, dimension: Dimension, size: int, limit: int) -> bool:
        """Tell whether the study is too large for an `extra`, and if so record the omission."""
        if size > limit:
            self.omissions.append(Omission(extra, dimension, limit))
        return size > limit

    def run_deferred_fits(self) -> list[Result]:
        """Fit the models that only the working needs."""
        return [allow_for_overdispersion(fit(), self.c_hat) for fit in self.deferred_fits]
