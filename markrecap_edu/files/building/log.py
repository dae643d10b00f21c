"""Gather a log's captures into histories, and check that no animal contradicts itself."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...data import Array, CaptureHistories, CatchSummary, DataError
from ...data.errors import question
from ...data.offers import Offer, offer
from ...working import listing
from ..cells import Column
from ..limits import MOST_CELLS, at_most
from ..planning.groups import grouping
from ..planning.plan import Flags, LogPlan
from ..reading import Reading

_NEVER = np.iinfo(np.int64).max


def build_log(plan: LogPlan, reading: Reading) -> CaptureHistories | CatchSummary:
    """Give the histories; or, with no ids, the totals of each occasion."""
    if plan.ids is None:
        return _tally(plan, reading)
    plan = _without_clashes(_without_ghosts(plan, reading), reading)
    ids, index, k = _ids(plan), plan.occasions.index, plan.occasions.count
    at_most(len(ids.values) * k, MOST_CELLS, "animals × occasions")
    matrix = np.zeros((len(ids.values), k), dtype=np.int8)
    matrix[ids.codes, index] = 1
    if (captures := np.count_nonzero(matrix)) < len(index):
        again = pd.Series(ids.codes.astype(np.int64) * k + index).duplicated().to_numpy()
        first = ids[int(again.argmax())]
        reason = (
            f"animal {first} had already been counted on that occasion"
            if again.sum() == 1
            else f"each repeats an animal, such as {first}, that had already been counted on that occasion"
        )
        reading.set_aside(ids.rows[again], reason)
    if captures == len(matrix) > 3:
        reading.warn(
            f"No animal was caught twice. This can happen by chance when few animals are caught. "
            f"Another possible cause is that {ids.name!r} holds row numbers instead of ids, or that "
            "an animal's id is spelt differently on different days, for example with other capital "
            "letters or spaces."
        )
    if plan.flags is not None:
        _check_flags(plan.flags, ids, index, matrix.argmax(axis=1), reading)
    counts = np.ones(len(matrix), dtype=np.int64)
    if plan.counts is not None:
        counts = _agreed(plan.counts, ids)
    counts[ids.codes[plan.lost]] *= -1
    grouped = grouping({column.name: _of_each_animal(column, ids) for column in plan.groups})
    about, sessions = plan.occasions.about, plan.occasions.sessions
    return CaptureHistories(
        matrix,
        counts,
        ids=ids.values,
        groups=grouped.groups,
        group_name=grouped.name,
        covariates=grouped.covariates | _at_first_capture(plan),
        states=_states(plan, reading),
        sessions=sessions,
        **about,
    )


def _at_first_capture(plan: LogPlan) -> dict[str, list[str]]:
    if not plan.covariates:
        return {}
    order = np.lexsort((plan.occasions.index, _ids(plan).codes))
    first = order[np.unique(_ids(plan).codes[order], return_index=True)[1]]
    return {column.name: [column[i] for i in first.tolist()] for column in plan.covariates}


def _states(plan: LogPlan, reading: Reading) -> Array | None:
    """Give each capture's code. Of two rows for one animal on one occasion, the first counts."""
    if plan.states is None:
        return None
    ids, index, said = _ids(plan), plan.occasions.index, np.array(plan.states.texts())
    states = np.full((len(ids.values), plan.occasions.count), "0")
    states[ids.codes[::-1], index[::-1]] = said[::-1]
    if (other := states[ids.codes, index] != said).any():
        reading.warn(
            f"Animal {ids[int(other.argmax())]} is in two states on one occasion. The first row counts, and "
            f"not {reading.named(ids.rows[other])}."
        )
    return states


def _ids(plan: LogPlan) -> Column:
    assert plan.ids is not None
    return plan.ids


def _without(plan: LogPlan, unwanted: Array, reason: str, reading: Reading) -> LogPlan:
    reading.set_aside(_ids(plan).rows[unwanted], reason)
    if unwanted.all():
        raise DataError(f"No row is left, once these are set aside: {reason}.")
    kept, flags = ~unwanted, plan.flags
    return LogPlan(
        _ids(plan).take(kept),
        replace(plan.occasions, index=plan.occasions.index[kept]),
        plan.lost[kept],
        tuple(column.take(kept) for column in plan.groups),
        flags and Flags(flags.name, flags.marked[kept], flags.new[kept]),
        None if plan.counts is None else plan.counts[kept],
        plan.states and plan.states.take(kept),
        tuple(column.take(kept) for column in plan.covariates),
    )


def _resolved(plan: LogPlan, second: Array, why: str, reading: Reading) -> LogPlan:
    """Drop the animals that have any of the `second` rows, or give those rows to new animals."""
    ids = _ids(plan)
    animals = np.unique(ids.codes[second])
    names = listing(ids.values[i] for i in animals[:50])
    if reading.conflicts == "drop":
        reading.warn(f"These animals were set aside, as each {why}: {names}.")
        return _without(plan, np.isin(ids.codes, animals), f"the animal {why}", reading)
    reading.note(f"These tags were taken to have been put on a new animal, as each {why}: {names}.")
    codes, values, taken = ids.codes.astype(np.intp), list(ids.values), set(ids.values)
    for animal in animals.tolist():
        number = next(n for n in range(2, _NEVER) if f"{values[animal]} ({n})" not in taken)
        values.append(f"{values[animal]} ({number})")
        taken.add(values[-1])
    codes[second] = len(ids.values) + np.searchsorted(animals, ids.codes[second])
    return replace(plan, ids=replace(ids, codes=codes, values=values))


def _ways_out() -> Offer:
    return offer(
        "conflicts",
        ("drop", "leave out every animal whose rows disagree"),
        ("reused", "the same tag was later put on a new animal"),
    )


def _without_ghosts(plan: LogPlan, reading: Reading) -> LogPlan:
    while plan.lost.any():
        ids, index, lost = _ids(plan), plan.occasions.index, plan.lost
        died = np.full(len(ids.values), _NEVER)
        np.minimum.at(died, ids.codes[lost], index[lost])
        later = index > died[ids.codes]
        if not later.any():
            break
        if lost[later].all() and reading.conflicts == "error":
            reading.warn(
                f"Animal {ids[int(later.argmax())]} is recorded dead twice. Its first death was used, and "
                f"{reading.named(ids.rows[later])} set aside."
            )
            return _without(plan, later, "the animal was dead already", reading)
        if reading.conflicts == "error":
            ghost = int((later & ~lost).argmax())
            death = np.argmax(lost & (ids.codes == ids.codes[ghost]) & ~later)
            raise question(
                f"Animal {ids[ghost]} is recorded dead or removed in row {ids.rows[death]}, but caught "
                f"later in row {ids.rows[ghost]}. Check the id and the date in both rows.",
                _ways_out(),
                *reading.skipping(ids.rows[later]),
            )
        plan = _resolved(plan, later, "is caught after its death", reading)
    return plan


def _group_of(ids: Column, groups: Column, order: Array | slice = np.s_[::-1]) -> Array:
    """Give each animal the last group stated in some `order` of its rows; by default, its first."""
    stated = ~groups.blank()[order]
    code = np.full(len(ids.values), len(groups.values))
    code[ids.codes[order][stated]] = groups.codes[order][stated]
    return code


def _of_each_animal(groups: Column, ids: Column) -> list[str]:
    """Give the first value that each animal's rows state, or a blank if none does."""
    return np.array([*groups.values, ""], dtype=object)[_group_of(ids, groups)].tolist()


def _first_clash(plan: LogPlan) -> tuple[Column, Array] | None:
    """Find a column of groups in which some rows contradict their animal's first, and those rows."""
    ids = _ids(plan)
    for groups in plan.groups:
        clash = ~groups.blank() & (_group_of(ids, groups)[ids.codes] != groups.codes)
        if clash.any():
            return groups, clash
    return None


def _without_clashes(plan: LogPlan, reading: Reading) -> LogPlan:
    while found := _first_clash(plan):
        groups, clash = found
        ids = _ids(plan)
        if reading.conflicts == "error":
            i = int(clash.argmax())
            other = int(np.argmax((ids.codes == ids.codes[i]) & ~groups.blank()))
            raise question(
                f"Animal {ids[i]} has {groups.name} {groups[other]!r} in row {ids.rows[other]}, but "
                f"{groups[i]!r} in row {ids.rows[i]}. Correct one of the two rows.",
                _ways_out(),
                offer("group", (False, "do not divide the animals into groups")),
            )
        plan = _resolved(plan, clash, f"has more than one {groups.name}", reading)
    return plan


def _agreed(counts: Array, ids: Column) -> Array:
    each = np.zeros(len(ids.values), dtype=np.int64)
    each[ids.codes] = counts
    if (differs := each[ids.codes] != counts).any():
        i = int(differs.argmax())
        raise question(
            f"Row {ids.rows[i]} counts {counts[i]} animals for {ids[i]}, but another row counts {each[ids.codes[i]]}.",
            offer("count", (False, "each id is one animal")),
        )
    return each


def _check_flags(flags: Flags, ids: Column, index: Array, first: Array, reading: Reading) -> None:
    """Name the animals whose flags contradict their ids, which is how a misread tag shows itself."""
    at_first = index == first[ids.codes]
    introduced = np.zeros(len(ids.values), dtype=bool)
    introduced[ids.codes[at_first & flags.new]] = True
    strangers = at_first & flags.marked & ~introduced[ids.codes]
    if (early := strangers & (index == 0)).any():
        reading.note(
            f"{early.sum()} animals had a mark on the first occasion, and count as newly marked then."
        )

    def some(cells: Array) -> str:
        return listing(f"{ids[i]} (row {ids.rows[i]})" for i in np.flatnonzero(cells)[:200])

    parts = []
    if (strangers := strangers & ~early).any():
        parts.append(f"called a recapture, but not caught before: {some(strangers)}")
    if (known := flags.new & ~at_first).any():
        parts.append(f"called new, but caught before: {some(known)}")
    if parts:
        reading.warn(
            f"Column {flags.name!r} contradicts the ids, probably because tags were misread. These are "
            f"{'. These are '.join(parts)}. The ids were used as they stand."
        )


def _tally(plan: LogPlan, reading: Reading) -> CatchSummary:
    flags, index, k = plan.flags, plan.occasions.index, plan.occasions.count
    assert flags is not None
    animals = np.ones(len(index)) if plan.counts is None else plan.counts
    if (unsaid := int((~flags.marked & ~flags.new).sum())) > 0:
        reading.warn(
            f"In {unsaid} of the rows, {flags.name!r} says neither yes nor no. They count as unmarked."
        )
    reading.note(f"There are no ids, so the animals were tallied by {flags.name!r}.")
    caught, recaptured, lost = (
        np.bincount(index, animals * x, k) for x in (1, flags.marked, plan.lost)
    )
    return CatchSummary(caught, recaptured, caught - lost, **plan.occasions.about)
