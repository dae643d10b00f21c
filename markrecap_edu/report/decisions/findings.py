"""What an analysis has to tell besides its headline: further numbers, caveats and omissions."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, TypeAlias

from ...working import Estimate
from ...working.check import Check
from .evidence import Evidence

Period: TypeAlias = Literal["occasion", "session"]


class Caveat(Enum):
    """A finding that has no numbers."""

    TWO_SAMPLES_CANNOT_TEST = auto()
    TOTALS_HIDE_HETEROGENEITY = auto()
    SMALL_STUDIES_HIDE_HETEROGENEITY = auto()
    HETEROGENEITY_LOWERS_SIZE = auto()
    HETEROGENEITY_MODELS_ARE_INEXACT = auto()
    TIME_VARIATION_IGNORED = auto()
    CONSTANT_CAPTURE_UNTESTED = auto()
    REMOVAL_MAY_BE_LOW = auto()
    SURVIVAL_SAME_AT_ALL_AGES = auto()
    SURVIVAL_VARIED = auto()
    STATES_POOLED = auto()
    TRANSIENTS = auto()
    CHANGES_MAY_BE_CHANCE = auto()
    ALREADY_WIDENED = auto()


@dataclass(frozen=True)
class Tested:
    """Tests of the assumptions, or of closure only."""

    checks: tuple[Check, ...]
    closure_only: bool = False


@dataclass(frozen=True)
class PooledMisfit:
    """One model does not fit the groups together. `by_group` is the sum of their separate tests."""

    pooled: Check
    by_group: Check


@dataclass(frozen=True)
class HeterogeneityUndetectable:
    """The test had too little power. Model Mh's size is given if it is above the headline."""

    size_by_mh: Estimate | None


@dataclass(frozen=True)
class SizeRange:
    """The smallest and the largest size, of those for single occasions or sessions."""

    smallest: Estimate
    largest: Estimate
    period: Period


@dataclass(frozen=True)
class ApparentSurvival:
    """Survival per `time_unit`, or if that is None, from one `period` to the next."""

    phi: Estimate
    time_unit: str | None
    period: Period = "occasion"


@dataclass(frozen=True)
class Growth:
    """Pradel's λ per `time_unit`, or if that is None, from one occasion to the next."""

    rate: Estimate
    time_unit: str | None


@dataclass(frozen=True)
class Fidelity:
    """Burnham's F."""

    estimate: Estimate


@dataclass(frozen=True)
class Staying:
    """For each state, the share of the survivors that stay in it."""

    shares: dict[str, float]


@dataclass(frozen=True)
class TemporaryEmigration:
    """Kendall's γ″."""

    chance_of_leaving: Estimate


@dataclass(frozen=True)
class CaptureCovariate:
    """A measurement that goes with capture probability, and Huggins's size that allows for it."""

    name: str
    size: Estimate


@dataclass(frozen=True)
class EmptyOccasions:
    """The occasions with no capture, counted from 1."""

    occasions: tuple[int, ...]


@dataclass(frozen=True)
class StudySizes:
    """Many small studies: those with an estimate, smallest first, and the first of their notes."""

    ranked: tuple[Estimate, ...]
    without_estimate: int
    notes: tuple[str, ...]


Finding: TypeAlias = (
    Caveat
    | Evidence
    | Tested
    | PooledMisfit
    | HeterogeneityUndetectable
    | SizeRange
    | ApparentSurvival
    | Growth
    | Fidelity
    | Staying
    | TemporaryEmigration
    | CaptureCovariate
    | EmptyOccasions
    | StudySizes
)


class Extra(Enum):
    """A part of an analysis that the headline does not need."""

    GROWTH = auto()
    POPAN = auto()
    TEMPORARY_EMIGRATION = auto()
    CAPTURE_COVARIATES = auto()
    GROUP_DIFFERENCES = auto()


class Dimension(Enum):
    """A measure of the size of a study."""

    OCCASIONS = auto()
    SESSIONS = auto()
    GROUPS = auto()
    COVARIATES = auto()
    CELLS = auto()


@dataclass(frozen=True)
class Omission:
    """An `extra` that was left out to save time, because a `dimension` is above its `limit`."""

    extra: Extra
    dimension: Dimension
    limit: int
