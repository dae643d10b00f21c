"""Make data of any plan."""

import numpy as np

from ...data import (
    CaptureCounts,
    CaptureHistories,
    CatchSummary,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    MethodBTable,
    RecoveryTable,
    Removals,
    Studies,
)
from ...data.counts import first
from ..planning.captures import ONE, ZERO
from ..planning.plan import (
    HistoryPlan,
    LogPlan,
    Plan,
    RecoveryPlan,
    RemovalPlan,
    StudiesPlan,
    SummaryPlan,
    TrianglePlan,
    TwoSamplePlan,
)
from ..reading import Reading
from .log import build_log


def build(plan: Plan, reading: Reading) -> Data:
    """Carry a plan out."""
    match plan:
        case LogPlan():
            return build_log(plan, reading)
        case HistoryPlan():
            return _histories(plan, reading)
        case TrianglePlan():
            return _triangle(plan)
        case RecoveryPlan():
            return RecoveryTable(plan.recoveries, plan.released, **plan.about)
        case StudiesPlan():
            return Studies(
                {name: _named_study(name, x, reading) for name, x in plan.studies.items()}
            )
    return _series(plan)


def _histories(plan: HistoryPlan, reading: Reading) -> CaptureHistories | LiveDeadHistories:
    seen = plan.codes != ZERO
    if plan.live_dead:
        return LiveDeadHistories(
            seen,
            plan.counts,
            groups=plan.groups,
            group_name=plan.group_name,
            covariates=plan.covariates,
        )
    coded = (seen & (plan.codes != ONE)).any()
    return CaptureHistories(
        seen,
        plan.counts,
        ids=plan.ids,
        groups=plan.groups,
        group_name=plan.group_name,
        covariates=plan.covariates,
        sessions=plan.sessions,
        states=plan.codes.astype(np.uint32).view("U1") if coded else None,
        unavailable=plan.unavailable,
        **plan.about,
    )


def _series(plan: SummaryPlan | RemovalPlan) -> CatchSummary | Removals:
    if isinstance(plan, RemovalPlan):
        return Removals(plan.catches, plan.effort, **plan.about)
    n, m, u = plan.caught, plan.recaptured, plan.unmarked
    if u is not None and n is not None and m is not None and (wrong := first(n != m + u)):
        raise DataError(
            f"In row {plan.rows[wrong]}, marked and unmarked animals do not add up to the catch. Check all three."
        )
    if u is not None:
        n, m = (n, n - u) if n is not None else (u + (0 if m is None else m), m)
    if plan.frequencies is None:
        return CatchSummary(n, m, plan.released, **plan.about)
    return CaptureCounts(n, m, plan.released, frequencies=plan.frequencies, **plan.about)


def _named_study(
    name: str, plan: SummaryPlan | RemovalPlan | TwoSamplePlan, reading: Reading
) -> CatchSummary | Removals:
    if isinstance(plan, TwoSamplePlan):
        if plan.recaptured > min(plan.marked, plan.caught):
            reading.warn(
                f"{name}, in row {plan.row}, has {plan.recaptured} recaptures, but only {plan.marked} animals "
                f"were marked and {plan.caught} caught. That cannot be, so it gives no estimate."
            )
        return CatchSummary._of_two_samples(plan.marked, plan.caught, plan.recaptured)
    try:
        return _series(plan)
    except DataError as error:
        raise DataError(f"In {name}: {error}") from None


def _triangle(plan: TrianglePlan) -> MarkTable | MethodBTable:
    marked = plan.cells.sum(axis=0)
    for what, due in (("recaptured", marked), ("unmarked", plan.caught - marked)):
        if what in plan.stated and (wrong := first(np.abs(plan.stated[what] - due) > 0)):
            raise DataError(
                f"On occasion {plan.about['labels'][wrong[0]]!r}, the total {what} is given as "
                f"{plan.stated[what][wrong]:g}, but the cells make it {due[wrong]:g}. Check that occasion's cells."
            )
    return (MarkTable if plan.marks else MethodBTable)(
        plan.cells, plan.caught, plan.released, **plan.about
    )
