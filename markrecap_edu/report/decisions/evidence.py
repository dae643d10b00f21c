"""Whether the data are enough for an answer. ``docs/methods.md`` gives the coverage that results."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...data import Array
from ...working import Estimate

FEWEST_RECAPTURES = 4
"""With fewer, the standard error of a size is more than half of the size."""
FEWEST_CAPTURES = 20
"""Among fewer captures, a handful of recaptures is more often luck than a small population."""
FEWEST_RECAPTURES_IF_NONE_MISSED = 10
"""With fewer, a capture probability well below 1 can leave no gap in any history, by chance."""
WIDEST_USEFUL_RATIO = 10
"""An interval whose upper limit is more than this many times its lower one says next to nothing."""
WIDEST_PRECISE_RATIO = 2
"""If the population could be twice the lower limit, the estimate is called a rough guide."""
FEWEST_ON_EACH_OCCASION = 5
FEWEST_ON_AVERAGE = 10
"""Either of these counts lets each occasion have its own rate, with few of them at 0 or 1."""


class Counted(Enum):
    """The kind of observation that carries the information about the headline."""

    RECAPTURES = auto()
    RECAPTURES_IN_SESSION = auto()
    MARKS_SEEN_AGAIN = auto()
    DEAD_RECOVERIES = auto()
    ANIMALS_REMOVED = auto()
    UNITS_REMOVED = auto()


class Shortfall(Enum):
    """Why data are too thin for an answer."""

    TOO_FEW_COUNTED = auto()
    TOO_FEW_CAPTURES = auto()
    NONE_MISSED = auto()
    NO_ESTIMATE = auto()
    NO_UPPER_BOUND = auto()
    INTERVAL_TOO_WIDE = auto()
    NO_SURVIVAL_FITS = auto()
    NO_STUDY_ESTIMATED = auto()


@dataclass(frozen=True)
class Evidence:
    """What a headline rests on.

    Attributes
    ----------
    count : float
        The number of observations of the kind `counted`.
    captures : float
        All captures, where the rule about them applies.
    shortfall : Shortfall or None
        Why that is not enough.
    is_rough : bool
        Whether the upper limit is over `WIDEST_PRECISE_RATIO` times the lower.
    """

    count: float
    counted: Counted
    captures: float
    shortfall: Shortfall | None
    is_rough: bool


def assess_evidence(
    estimate: Estimate,
    count: float,
    counted: Counted = Counted.RECAPTURES,
    *,
    captures: float = np.inf,
    missed: float = np.inf,
) -> Evidence:
    """Judge an estimate by its interval, and by the `count` of observations that it rests on.

    An open population's capture probability rests on the marked animals known to have been `missed`.
    """
    value = estimate.value[0]
    lower = estimate.lower[0]
    upper = estimate.upper[0]
    shortfall = None
    if count < FEWEST_RECAPTURES:
        shortfall = Shortfall.TOO_FEW_COUNTED
    elif captures < FEWEST_CAPTURES and count < captures / 2:
        shortfall = Shortfall.TOO_FEW_CAPTURES
    elif not missed and count < FEWEST_RECAPTURES_IF_NONE_MISSED:
        shortfall = Shortfall.NONE_MISSED
    elif np.isnan(lower):
        shortfall = Shortfall.NO_ESTIMATE
    elif np.isnan(value):
        shortfall = Shortfall.NO_UPPER_BOUND if np.isnan(upper) else Shortfall.NO_ESTIMATE
    elif not upper <= WIDEST_USEFUL_RATIO * lower:  # Also where there is no upper limit.
        shortfall = Shortfall.INTERVAL_TOO_WIDE
    is_rough = bool(upper > WIDEST_PRECISE_RATIO * lower)
    return Evidence(float(count), counted, float(captures), shortfall, is_rough)


def supports_rates_by_time(counts: Array) -> bool:
    """Tell whether the recaptures on each occasion are enough for it to have its own rate."""
    return bool(counts.min() >= FEWEST_ON_EACH_OCCASION or counts.mean() >= FEWEST_ON_AVERAGE)
