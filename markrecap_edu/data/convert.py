"""Give an estimator the least data that it needs, or say which method suits what it got."""

from typing import Any, TypeVar

from .base import Data
from .capture_counts import CaptureCounts
from .catch_summary import CatchSummary
from .counts import check_occasions
from .errors import method_error
from .histories import CaptureHistories
from .live_dead import LiveDeadHistories
from .mark_table import MarkTable
from .method_b import MethodBTable
from .movements import MovementTable
from .offers import Remark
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


def _advice(sentences: str, in_words: str, in_python: str) -> Remark:
    """Word advice both ways. `sentences` has {} for the method that it names."""
    return Remark.worded(sentences.format(in_words), sentences.format(in_python))


_ADVICE: dict[type[Data], Remark] = {
    CaptureHistories: _advice(
        "For live recaptures, use {}.", "the Jolly-Seber method", "jolly_seber"
    ),
    MethodBTable: _advice(
        "A Method B table keeps only each animal's latest capture. Use {}.",
        "the Jolly-Seber method",
        "jolly_seber",
    ),
    RecoveryTable: _advice(
        "A recovery table counts animals reported dead. Use {}.", "Brownie's model", "brownie"
    ),
    LiveDeadHistories: _advice(
        "For live recaptures and dead recoveries together, use {}.", "Burnham's model", "burnham"
    ),
    MovementTable: _advice(
        "A movement table keeps only each animal's latest capture. Use {}.",
        "the multistate model",
        "multistate",
    ),
    Studies: Remark.worded(
        "Use Petersen's method or a removal method on them all, or analyse one study at a time.",
        "Use petersen, removal or depletion on them all, or take one from .by_group().",
    ),
    Removals: _advice(
        "Removed animals carry no marks. Use {}.",
        "a removal or depletion method",
        "removal or depletion",
    ),
    CaptureCounts: _advice(
        "These counts suit {}.", "the closed-population models", "closed_population"
    ),
    MarkTable: _advice(
        "A mark table counts marks, not animals: an animal with three marks is in it three "
        "times, and the table does not say which was its latest. Use {}.",
        "the Fisher-Ford method",
        "fisher_ford",
    ),
    CatchSummary: _advice(
        "A catch summary does not say when each marked animal was last caught. If the "
        "population is closed, use {}.",
        "Schnabel's method",
        "schnabel",
    ),
}


def require(
    data: Any, kind: type[D], method: str, least: int = 2, *, allows_dots: bool = False
) -> D:
    """Convert `data` to `kind` for `method`, which needs at least `least` occasions.

    A method that `allows_dots` takes account of the occasions when an animal could not be caught.
    For any other, those become misses, and the data carry a warning. A count table cannot hold
    them, so it always carries that warning.
    """
    if isinstance(data, LiveDeadHistories) and kind not in (LiveDeadHistories, RecoveryTable):
        data = data.capture_histories()
    if isinstance(data, Data) and hasattr(data, conversion := _CONVERSIONS.get(kind, "")):
        data = getattr(data, conversion)()
    if not isinstance(data, Data):
        problem = Remark.worded(
            f"needs {_named(kind)}. Open a file that holds such data.",
            f"needs {_named(kind)}, but was given a {type(data).__name__}. "
            f"Build the data with mr.{kind.__name__}(...), or open a file with mr.read(...).",
        )
        raise method_error(method, problem)
    if not isinstance(data, kind):
        mismatch = f"needs {_named(kind)}, but was given {_named(type(data))}."
        raise method_error(method, _ADVICE[type(data)].after(mismatch))
    check_occasions(data.occasions, least, method)
    if isinstance(data, CaptureHistories) and data.unavailable is not None and not allows_dots:
        data = with_dots_warning(data).dots_as_misses()
    return data


def with_dots_warning(data: D) -> D:
    """Add the warning that dots were counted as misses, if the data have any. They keep their dots.

    It is for the heading of a page that shows the results of several methods.
    """
    if isinstance(data, CaptureHistories):
        data = data.described(**data._about_without_dots())
    return data


def _named(kind: type[Data]) -> str:
    return kind.kind if kind.kind.endswith("histories") else f"a {kind.kind}"
