"""Give an estimator the least data that it needs, or say which method suits what it got."""

from typing import Any, TypeVar

from .base import Data
from .capture_counts import CaptureCounts
from .catch_summary import CatchSummary
from .counts import check_occasions
from .errors import DataError
from .histories import CaptureHistories
from .live_dead import LiveDeadHistories
from .mark_table import MarkTable
from .method_b import MethodBTable
from .movements import MovementTable
from .recoveries import RecoveryTable
from .removals import Removals
from .studies import Studies

D = TypeVar("D", bound=Data)

_CONVERSIONS: dict[type[Data], str] = {
    MethodBTable: "method_b",
    MarkTable: "mark_table",
    CatchSummary: "summary",
    CaptureCounts: "capture_counts",
    RecoveryTable: "recovery_table",
    MovementTable: "movement_table",
}

_ADVICE: dict[type[Data], str] = {
    CaptureHistories: "For live recaptures, use jolly_seber.",
    MethodBTable: "A Method B table keeps only each animal's latest capture. Use jolly_seber.",
    RecoveryTable: "A recovery table counts animals reported dead. Use brownie.",
    LiveDeadHistories: "For live recaptures and dead recoveries together, use burnham.",
    MovementTable: "A movement table keeps only each animal's latest capture. Use multistate.",
    Studies: "Use petersen, removal or depletion on them all, or take one from .by_group().",
    Removals: "Removed animals carry no marks. Use removal or depletion.",
    CaptureCounts: "These counts suit closed_population.",
    MarkTable: (
        "A mark table counts marks, not animals: an animal with three marks is in it three "
        "times, and the table does not say which was its latest. Use fisher_ford."
    ),
    CatchSummary: (
        "A catch summary does not say when each marked animal was last caught. If the "
        "population is closed, use schnabel."
    ),
}


def require(
    data: Any, kind: type[D], method: str, least: int = 2, *, allows_dots: bool = False
) -> D:
    """Convert `data` to `kind` for `method`, which needs at least `least` occasions.

    A method that `allows_dots` takes account of the occasions when an animal could not be caught.
    """
    if isinstance(data, LiveDeadHistories) and kind not in (LiveDeadHistories, RecoveryTable):
        data = data.capture_histories()
    if isinstance(data, Data) and hasattr(data, conversion := _CONVERSIONS.get(kind, "")):
        data = getattr(data, conversion)()
    if not isinstance(data, Data):
        raise DataError(
            f"{method} needs {_named(kind)}, but was given a {type(data).__name__}. "
            f"Build the data with mr.{kind.__name__}(...), or open a file with mr.read(...)."
        )
    if not isinstance(data, kind):
        raise DataError(
            f"{method} needs {_named(kind)}, but was given {_named(type(data))}. "
            f"{_ADVICE[type(data)]}"
        )
    check_occasions(data.occasions, least, method)
    return data


def _named(kind: type[Data]) -> str:
    return kind.kind if kind.kind.endswith("histories") else f"a {kind.kind}"
