"""The kinds of data, checked once when built, and the conversions between them."""

from typing import TypeAlias

from .base import Data
from .capture_counts import CaptureCounts
from .catch_summary import CatchSummary
from .convert import require, with_dots_warning
from .counts import Array, Numbers
from .errors import DataError, check_between, check_choice, check_level, check_whole
from .histories import CaptureHistories
from .live_dead import LiveDeadHistories
from .mark_table import MarkTable
from .method_b import MethodBTable
from .movements import MovementTable
from .recoveries import RecoveryTable
from .removals import Removals
from .studies import Studies

Grouped: TypeAlias = CaptureHistories | LiveDeadHistories | Studies
"""The kinds that have `by_group`."""

WithRecaptures: TypeAlias = CaptureHistories | LiveDeadHistories | MethodBTable | MovementTable
"""The kinds that give a Method B table."""
WithTotals: TypeAlias = WithRecaptures | CatchSummary
"""The kinds that give a catch summary."""

AnyData: TypeAlias = WithTotals | MarkTable | RecoveryTable | Removals | Studies
"""Every kind."""

__all__ = [
    "AnyData",
    "Array",
    "CaptureCounts",
    "CaptureHistories",
    "CatchSummary",
    "Data",
    "DataError",
    "Grouped",
    "LiveDeadHistories",
    "MarkTable",
    "MethodBTable",
    "MovementTable",
    "Numbers",
    "RecoveryTable",
    "Removals",
    "Studies",
    "WithRecaptures",
    "WithTotals",
    "check_between",
    "check_choice",
    "check_level",
    "check_whole",
    "require",
    "with_dots_warning",
]
