"""Which method was chosen, and why."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

Form: TypeAlias = Literal["constant", "time"]
"""Whether a rate has one value, or one for each occasion."""


class SoleMethod(Enum):
    """A method that follows from the kind of data alone."""

    PETERSEN = auto()
    PETERSEN_FOR_EACH_STUDY = auto()
    MT_FROM_TOTALS = auto()
    CARLE_STRUB = auto()
    LESLIE = auto()


class Selection(Enum):
    """How the forms of the rates were selected."""

    TOO_MANY_OCCASIONS = auto()
    TOO_FEW_RECAPTURES = auto()
    AICC = auto()
    QAICC = auto()


class Rates(NamedTuple):
    """The forms of survival and capture, and how they were selected from among some models."""

    survival: Form
    capture: Form
    selection: Selection
    models_compared: int = 1


@dataclass(frozen=True)
class ClosedModel:
    """A model of Otis et al. (1978), chosen by tests.

    Attributes
    ----------
    model : {"M0", "Mt", "Mb", "Mh", "Mbh"}
    p_values : dict
        The P value of each effect that the model allows for: "time", "behaviour" or "heterogeneity".
    widened_to_include : tuple of str
        Other models whose intervals the headline's interval contains.
    """

    model: str
    p_values: dict[str, float]
    widened_to_include: tuple[str, ...]


@dataclass(frozen=True)
class JollySeber:
    """Sizes from a Cormack-Jolly-Seber fit. The data may have sessions that it could not use."""

    rates: Rates
    sessions_too_short: bool = False


@dataclass(frozen=True)
class RobustDesign:
    """The robust design, with one closed `model` for all sessions. The headline is for `session`."""

    model: str
    session: int
    sessions: int


@dataclass(frozen=True)
class FisherFord:
    """Fisher-Ford, with limits from so many bootstrap `resamples`."""

    resamples: int


@dataclass(frozen=True)
class DeadRecoveries:
    """Brownie's model, or Burnham's if there are `live_recaptures` too."""

    live_recaptures: bool
    models_compared: int


Choice: TypeAlias = (
    SoleMethod | ClosedModel | JollySeber | RobustDesign | FisherFord | DeadRecoveries
)
