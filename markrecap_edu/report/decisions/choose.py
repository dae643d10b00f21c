"""Choose the analysis for a kind of data."""

from ... import checks
from ...data import (
    AnyData,
    CaptureHistories,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    MovementTable,
    RecoveryTable,
    Removals,
    Studies,
)
from . import closed, dead
from . import open as opened
from .answer import Answer
from .findings import Dimension, Extra

_MOST_GROUPS_TO_TEST = 20
"""With more, each group has few animals, and the test's tables are too wide to read."""


def answer_for(data: AnyData, population: str) -> Answer:
    """Analyse data, taking the population to be "open" or "closed"."""
    match data:
        case Studies():
            return closed.of_studies(data)
        case Removals():
            return closed.of_removals(data)
        case MarkTable():
            return opened.of_mark_table(data)
        case RecoveryTable() | LiveDeadHistories():
            return dead.of_recoveries(data)
        case CaptureHistories() if population == "open" and data.sessions:
            return opened.of_sessions(data)
        case CaptureHistories() | MethodBTable() | MovementTable() if population == "open":
            return opened.of_recaptures(data)
    return closed.of_marks(data)


def add_group_differences(answer: Answer, data: CaptureHistories) -> None:
    """Test whether the groups, which every analysis pools, are seen again equally often."""
    groups = len(set(data.groups or ()))
    if groups < 2:
        return
    if not answer.omit_if_above(
        Extra.GROUP_DIFFERENCES, Dimension.GROUPS, groups, _MOST_GROUPS_TO_TEST
    ):
        check = checks.subgroups(data)
        answer.checks.append(check)
        answer.groups_differ = check.rejected
