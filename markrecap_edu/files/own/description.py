"""What the kit's files say of themselves, and the number of their format."""

from typing import TypeAlias

import numpy as np

from ...data import (
    Array,
    CaptureCounts,
    CaptureHistories,
    CatchSummary,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    MovementTable,
    RecoveryTable,
    Removals,
    Studies,
)
from ...data.dots import DOT
from ...data.offers import without_advice

FORMATS = FIRST, SECOND, THIRD = "markrecap-edu 1", "markrecap-edu 2", "markrecap-edu 3"
"""Each is written only for what those before it cannot hold, so that older kits open the rest."""

LAYOUT_OF: dict[type[Data], str] = {
    CaptureHistories: "wide",
    LiveDeadHistories: "live-dead",
    MethodBTable: "method-b",
    MarkTable: "mark-table",
    CatchSummary: "summary",
    CaptureCounts: "summary",
    Removals: "removals",
    RecoveryTable: "recoveries",
    Studies: "studies",
    MovementTable: "movements",
}
Description: TypeAlias = dict[str, str | list[str] | list[float] | list[int]]


def check_version(found: object) -> None:
    """Refuse a file from a later release."""
    if found not in FORMATS:
        raise DataError(
            f"This file's format is {found!r}, and this kit reads up to {FORMATS[-1]!r}. Update the kit."
        )


def has_states(data: Data) -> bool:
    """Tell whether data are histories with a code for each state."""
    return isinstance(data, CaptureHistories) and data.states is not None


def dot_is_a_state(version: str, *, states: bool) -> bool:
    """Tell whether a dot in a file's histories is a state's code: in format 2, any character is."""
    return states and version == SECOND


def history_cells(data: CaptureHistories) -> Array:
    """Give what is written for each animal and occasion: 0, 1, a state's code or a dot."""
    cells = data.matrix if data.states is None else data.states
    if data.unavailable is None:
        return cells
    return np.where(data.unavailable, DOT, cells.astype("U1"))


def _oldest_format(data: Data) -> str:
    if isinstance(data, CaptureHistories) and data.unavailable is not None:
        return THIRD
    measured = isinstance(data, LiveDeadHistories) and bool(data.covariates)
    if measured or has_states(data) or isinstance(data, Studies | MovementTable):
        return SECOND
    return FIRST


def description(data: Data) -> Description:
    """Give what a bare table would lose."""
    about: Description = {
        "format": _oldest_format(data),
        "layout": LAYOUT_OF[type(data)],
        "title": data.title,
        "labels": list(data.labels),
    }
    if data.times is not None:
        about |= {"times": data.times.tolist(), "time_unit": data.time_unit}
    if isinstance(data, CaptureHistories) and data.sessions:
        about["sessions"] = list(data.sessions)
    if isinstance(data, CaptureHistories | LiveDeadHistories) and data.group_name:
        about["group_name"] = data.group_name
    if has_states(data):
        about["cells"] = "states"
    if data.warnings:
        about["warnings"] = [without_advice(warning) for warning in data.warnings]
    return about
