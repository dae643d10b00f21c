"""Plan a table with one row an animal: its captures, and the columns beside them."""

import re
from dataclasses import replace

import numpy as np

from ...data import Array
from ...data.errors import question
from ...data.offers import offer
from ...working import listing
from ..cells import Column
from ..reading import Reading
from ..values.numbers import number, numbers
from ..values.words import plain
from .captures import Captures, is_capture, string_captures, wide_captures, without_sums
from .codes import caught_rows, with_codes_judged
from .fates import not_released
from .groups import group_columns, grouping, species_column, warn_of_species, within_species
from .ids import check_ids, id_column, in_one_case, named_as_missing, words_for_none
from .plan import HistoryPlan
from .table import Table

_BEYOND_CHANCE = 8


def plan_wide(table: Table, reading: Reading) -> HistoryPlan:
    """Plan a table with a column for each occasion."""
    table = _without_missing(without_sums(table, reading), reading)
    return _with_the_rest(table, wide_captures(table, reading), reading)


def plan_strings(table: Table, reading: Reading) -> HistoryPlan:
    """Plan a column of histories such as 0110."""
    table = _without_missing(table, reading)
    return _with_the_rest(table, string_captures(table, reading), reading)


def _without_missing(table: Table, reading: Reading) -> Table:
    ids = id_column(table, reading, log=False) if reading.missing else None
    return (
        table.without(ids.among(named_as_missing(ids, reading)), "no id", reading) if ids else table
    )


def _with_the_rest(table: Table, captures: Captures, reading: Reading) -> HistoryPlan:
    """Give roles to the columns beside the captures: id, group, count, fate, and any others."""
    reading.assign("captures", *captures.columns)
    kept = caught_rows(captures.codes, table.rows, reading)
    codes, rows = captures.codes[kept], table.rows[kept]
    rest = table.free(reading)
    plan = HistoryPlan(codes, rows, np.ones(len(rows)), captures.about, captures.sessions)
    if not rest.columns:
        _refuse_options(table, reading)
        return with_codes_judged(plan, reading)
    if not kept.all():
        rest = replace(rest, columns=[column.take(kept) for column in rest.columns])
    ids = id_column(rest, reading, log=False) or _unnamed_ids(table, rest, reading)
    species = species_column(rest, reading)
    groups = group_columns(rest, species, reading)
    if species is not None:
        warn_of_species(species, groups, reading)
    counts = _counts(rest, ids, codes, reading)
    counts = np.where(not_released(rest, reading), -np.abs(counts), counts)
    others = rest.free(reading).columns
    reading.assign("covariate", *others)
    if ids is None and "count" not in reading.roles.values():
        _offer_counts(others, reading)
    grouped = grouping({column.name: column.texts() for column in groups})
    plan = replace(
        plan,
        counts=counts,
        ids=None if ids is None else _one_id_a_row(ids, species, reading),
        groups=grouped.groups,
        group_name=grouped.name,
        covariates=grouped.covariates | {column.name: column.texts() for column in others},
    )
    return with_codes_judged(plan, reading)


def _refuse_options(table: Table, reading: Reading) -> None:
    table.asked_groups(reading)
    for name in (reading.animal, reading.count, reading.fate):
        if isinstance(name, str):
            table.named(name)


def _unnamed_ids(table: Table, rest: Table, reading: Reading) -> Column | None:
    first = rest.columns[0]
    unnamed = first.place == table.columns[0].place and not (table.headed and first.name)
    if not unnamed or first.has_repeats or reading.count == first.name:
        return None
    reading.assign("animal", first)
    return first


def _one_id_a_row(ids: Column, species: Column | None, reading: Reading) -> list[str]:
    """Give the ids. A row that has none is still an animal, and is named by its row."""
    ids = in_one_case(ids, reading)
    check_ids(ids, reading)
    if species is not None and ids.has_repeats:
        ids = within_species(ids, species, reading)
    times = np.bincount(ids.codes)
    none = [x for x in words_for_none(ids) if not x or times[ids.values.index(x)] > 1]
    names, unnamed = ids.texts(), ids.among(none)
    if unnamed.any():
        words = [value for value in none if value]
        aside = (
            [
                offer(
                    "missing",
                    ([*(reading.missing or ()), *words], "leave out the rows that have no id"),
                )
            ]
            if words
            else []
        )
        reading.warn(
            f"There is no id in {reading.named(ids.rows[unnamed])}. Each was read as an animal of its own.",
            *aside,
        )
        for i in np.flatnonzero(unnamed):
            names[i] = f"row {ids.rows[i]}"
    if (again := (times[ids.codes] > 1) & ~unnamed).any():
        twice = ids.rows[ids.codes == ids.codes[again.argmax()]]
        raise question(
            f"Animal {ids[int(again.argmax())]} is on rows {listing(twice.tolist())}. Merge the rows if "
            "they are one animal, or correct the id.",
            *reading.skipping(ids.rows[again]),
        )
    return names


def _counts(table: Table, ids: Column | None, codes: Array, reading: Reading) -> Array:
    column = None
    if isinstance(reading.count, str):
        column = table.named(reading.count)
    elif reading.count is not False:
        column = _count_column(table.free(reading), ids, codes, reading)
    if column is None:
        return np.ones(len(codes))
    reading.assign("count", column)
    counts = numbers(column, reading, signed=True)
    if np.isnan(counts).any():
        reading.refuse(
            column, column.take(np.isnan(counts)).values, "Say how many animals have this history."
        )
    return counts


def _count_column(
    table: Table, ids: Column | None, codes: Array, reading: Reading
) -> Column | None:
    """Find how many animals share each row. That is neither a row's captures nor its number."""
    if not table.headed:
        numeric = (c for c in table.columns if all(number(value) is not None for value in c.values))
        return next(numeric, None)
    column = table.one("count", "count") or table.one("caught", "count")
    if column is None:
        return None
    stated, name = column.each(lambda value: number(value) or 0, float), column.name
    counts_animals = re.match("count|freq|animals|n$|number$", plain(name))
    use = offer("count", (name, f"{name!r} is the number of animals in each row"))
    if (stated == is_capture(codes).sum(axis=1)).all() and (
        ids is not None or not counts_animals or len(codes) >= _BEYOND_CHANCE
    ):
        reading.note(f"Column {name!r} adds up each row's captures, and counts no animals.", use)
        return None
    if plain(name) == "number" and not ids and (np.diff(stated) > 0).all():
        problem = f"Column {name!r} could hold ids, or how many animals share each row."
        raise question(problem, offer("animal", (name, f"{name!r} holds the animals' ids")), use)
    if ids is not None and ids.name and np.abs(stated).max() > 1:
        measured = (stated % 1 != 0).any() or (
            stated.min() >= 30 and len(column.values) == len(stated)
        )
        if measured and not plain(name).startswith("count"):
            reading.warn(
                f"Each row has an id, so {name!r} was not read as a number of animals.", use
            )
            return None
        reading.warn(
            f"Each row has an id, but {name!r} was read as the number of animals in that row.",
            offer("count", (False, "each row is one animal")),
        )
    return column


def _offer_counts(others: list[Column], reading: Reading) -> None:
    """Where nothing names the rows, a column of whole numbers may count their animals."""
    for column in others:
        if all(re.fullmatch(r"-?\d+", value) for value in column.values) and not set(
            column.values
        ) <= {"0", "1"}:
            reading.warn(
                f"Each row was read as one animal, and {column.name!r} as a covariate.",
                offer(
                    "count", (column.name, f"{column.name!r} is the number of animals in each row")
                ),
            )
            return
