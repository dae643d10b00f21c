"""Plan a field log: one row a capture."""

from dataclasses import replace

import numpy as np

from ...data import Array
from ...data.offers import any_of
from ..cells import Column
from ..reading import Reading
from ..values.numbers import numbers
from .beside import covariate_columns, state_column
from .detections import not_detected
from .fates import not_released
from .groups import (
    group_columns,
    note_separate_places,
    species_column,
    warn_of_species,
    within_species,
    yielding,
)
from .header import SECR
from .ids import ask_for_ids, check_ids, id_column, in_one_case, without_unnamed
from .plan import LogPlan
from .schedule import schedule
from .table import Table
from .tags import recapture_flags, with_tags_joined
from .when import When, when_columns


def plan_log(table: Table, reading: Reading) -> LogPlan:
    """Give each column its role, set aside the rows that are no captures, and find the occasions."""
    ids = id_column(table, reading, log=True)
    if ids is None and recapture_flags(table, replace(reading)) is None:
        raise ask_for_ids(table)
    if ids is None and (reading.state or reading.covariates):
        raise ask_for_ids(table)
    if isinstance(reading.state, str):
        reading.assign("state", table.named(reading.state))
    when = when_columns(table, reading)
    unseen = not_detected(table, ids, when.columns, reading)
    captures = table.without(unseen, "the animal was not seen", reading)
    if ids is not None:
        about = [*captures.having("group"), *filter(None, [species_column(captures, reading)])]
        times = _in(when, table, captures).columns
        captures = without_unnamed(captures, captures.at(ids), times, about, reading)
        ids = in_one_case(captures.at(ids), reading)
        check_ids(ids, reading)
    when, table = _in(when, table, captures), captures
    when, removed = _without_signs(when, table, reading)
    occasions = schedule(when, ids, reading)
    species = species_column(table, reading)
    groups = group_columns(table, species, reading)
    if species is not None:
        warn_of_species(species, () if ids is None else groups, reading)
    if ids is not None:
        ids = with_tags_joined(table, ids, occasions.index, reading)
        ids = ids if species is None else within_species(ids, species, reading)
        groups = tuple(yielding(column, ids) for column in groups)
    counts = _counts(table, reading, named=ids is not None)
    later = None if ids is None else _caught_later(ids, occasions.index)
    lost = not_released(table, reading, later) | removed
    flags = recapture_flags(table, reading)
    states, covariates = state_column(table, reading), covariate_columns(table, reading)
    if ids is not None:
        note_separate_places(table, ids, groups or ([species] if species else []), reading)
    return LogPlan(ids, occasions, lost, groups, flags, counts, states, covariates)


def _in(when: When, whole: Table, part: Table) -> When:
    """Give the same columns with only the rows that are left."""
    if len(part.rows) == len(whole.rows):
        return when
    kept = np.isin(whole.rows, part.rows, assume_unique=True)
    return When(when.main.take(kept), *(x and x.take(kept) for x in (when.outer, when.clock)))


def _without_signs(when: When, table: Table, reading: Reading) -> tuple[When, Array]:
    """In secr's files, a minus sign on the occasion says that the animal was not released."""
    main = when.main
    if [column.name.lower() for column in table.columns[:3]] != [x.lower() for x in SECR[:3]]:
        return when, np.zeros(len(main.codes), dtype=bool)
    removed = main.each(lambda value: value.startswith("-"))
    if removed.any():
        reading.note(f"As in secr, {removed.sum()} negative occasions are of animals not released.")
    return replace(when, main=main.renamed([x.removeprefix("-") for x in main.values])), removed


def _caught_later(ids: Column, index: Array) -> Array:
    last = np.zeros(len(ids.values), dtype=index.dtype)
    np.maximum.at(last, ids.codes, index)
    return index < last[ids.codes]


def _counts(table: Table, reading: Reading, *, named: bool) -> Array | None:
    """Find how many animals a row stands for. One that has an id is one, unless the user says not."""
    if isinstance(reading.count, str):
        column: Column | None = table.named(reading.count)
    else:
        column = (
            None if named or reading.count is False else table.free(reading).one("count", "count")
        )
    if column is None:
        return None
    reading.assign("count", column)
    counts = numbers(column, reading)
    if np.isnan(counts).any():
        unsaid = column.take(np.isnan(counts)).values
        reading.refuse(
            column, unsaid, "Say how many animals it stands for.", any_of("count", [False])
        )
    return counts.astype(np.int64)
