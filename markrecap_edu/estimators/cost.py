"""What a method is expected to cost, judged from the size of the data before it is run.

The figures are CPU time on one core of an ordinary laptop, and are only a rough guide.
They never come from a clock, so whatever is decided from them is the same on every computer.
``python -m benchmarks.compare --methods`` sets them beside the measured costs.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ..data import (
    CaptureHistories,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    MovementTable,
    Studies,
    require,
)
from .open.jolly_seber import jolly_seber

_CALL_SECONDS = 0.002
"""The time that a closed-form method takes on the smallest data."""
_CELL_SECONDS = 4e-9
"""The time to count one cell of the capture histories into a table."""
_PAIR_SECONDS = 2e-8
"""The time to sum one cell of a table that has a cell for each pair of occasions."""
_FEWEST_RECAPTURES = 2
"""With fewer on an average occasion, chance alone often puts a fitted rate on a boundary."""
_LEAST_TURNOVER = 0.03
"""A fitted rate of loss or of gain that is below this is likely to end on its boundary at 0."""


@dataclass(frozen=True)
class DataSize:
    """The dimensions of some data that decide how long a method takes.

    Attributes
    ----------
    occasions : int
    rows : int
        The rows of the capture histories, or 0 for a table of counts.
    states, sessions, studies : int
        Each is 1 for data that have no such division.
    releases : int
        The animals released, summed over the occasions.
    marked_share : float
        The share of all captures that were recaptures. The lower it is, the more estimates lie on a
        boundary, and those need profile limits.
    near_boundary : bool
        Whether an open model's survival or recruitment is likely to lie on a boundary, because
        there are very few recaptures, or because animals do not seem both to leave and to arrive.
    """

    occasions: int
    rows: int = 0
    states: int = 1
    sessions: int = 1
    studies: int = 1
    releases: int = 0
    marked_share: float = 1.0
    near_boundary: bool = False

    @property
    def cells(self) -> int:
        """The cells of the capture histories."""
        return self.rows * self.occasions


class Cost(NamedTuple):
    """CPU time, and the memory that is needed beyond that of the data."""

    seconds: float
    megabytes: float = 0.0


CostModel: TypeAlias = Callable[[DataSize], Cost]


def size_of(data: Data) -> DataSize:
    """Measure some data."""
    size = DataSize(data.occasions)
    if isinstance(data, LiveDeadHistories):
        data = data.capture_histories()
    if isinstance(data, Studies):
        size = replace(size, studies=len(data.groups))
    if isinstance(data, MarkTable):
        size = replace(size, releases=int(data.released.sum()))
    if isinstance(data, MovementTable):
        size = replace(size, states=len(data.states))
    if isinstance(data, CaptureHistories):
        size = replace(size, rows=len(data.matrix), sessions=len(data.sessions or ()) or 1)
        if data.states is not None:
            size = replace(size, states=len(set(data.states[data.matrix == 1].tolist())))
    with suppress(DataError):
        table = require(data, MethodBTable, "size_of")
        # Adding 1 to each count keeps the share above 0, so that a cost may be divided by it.
        share = float(table.recaptured.sum() + 1) / float(table.caught.sum() + 1)
        size = replace(size, releases=int(table.released.sum()), marked_share=share)
        is_sparse = bool(table.recaptured.mean() < _FEWEST_RECAPTURES)
        size = replace(size, near_boundary=is_sparse or not _has_turnover(table))
    return size


def _has_turnover(table: MethodBTable) -> bool:
    """Judge from the medians of the Jolly-Seber estimates, which take no time to compute."""
    estimates = jolly_seber(table)
    survival, gains, sizes = (estimates.find(name).value for name in ("phi", "B", "N"))
    known = np.isfinite(survival + gains + sizes[:-1])
    if not known.any():
        return True
    has_losses = np.median(survival[known]) < 1 - _LEAST_TURNOVER
    has_gains = np.median(gains[known]) > _LEAST_TURNOVER * np.median(sizes[:-1][known])
    return bool(has_losses and has_gains)


def closed_form(size: DataSize) -> Cost:
    """Give the cost of counting the data into a table, and of applying a formula to that."""
    counting = _CELL_SECONDS * size.cells + _PAIR_SECONDS * size.occasions**2 * bool(size.rows)
    return Cost(size.studies * _CALL_SECONDS + counting)


def growing(
    seconds: float,
    *,
    occasions: float,
    states: float = 0,
    megabytes: float = 0,
) -> CostModel:
    """Describe a cost that grows as a power of the number of occasions, and of states.

    Parameters
    ----------
    seconds, megabytes : float
        The cost with 100 occasions and one state. The memory grows as the square of the occasions,
        as an m-array does.
    occasions, states : float
        The powers for the time. With ``occasions=2``, twice the occasions take four times as long.

    Examples
    --------
    >>> round(growing(1, occasions=2)(DataSize(occasions=300)).seconds)
    9
    """

    def cost(size: DataSize) -> Cost:
        length = size.occasions / 100
        fitting = size.studies * seconds * length**occasions * size.states**states
        return Cost(closed_form(size).seconds + fitting, megabytes * length**2)

    return cost
