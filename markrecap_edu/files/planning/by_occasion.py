"""Plan a table with one row an occasion: a catch summary, or removals; of one place or of several."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...data import Array, DataError
from ...data.counts import MOST_OCCASIONS
from ...data.errors import question
from ...data.offers import any_of, offer
from ..cells import Column, joined, together
from ..limits import at_most
from ..reading import Reading
from ..values.labels import About, describe
from ..values.numbers import number, numbers
from ..values.words import PLACES, WHEN, is_missing, mentions, role, vocabulary
from .plan import RemovalPlan, StudiesPlan, SummaryPlan
from .table import Table

_EFFORT = vocabulary(
    "effort, nets, traps, pots, hooks, sets, hauls, tows, trapnights, netnights, nights, hours, "
    "hrs, minutes, mins, seconds, secs, sec, days, anglers, observers, people, boats, duration, lifts, f"
)


def recaptures_column(table: Table) -> Column | None:
    """Beside m or 'recaptured', M and 'marked' are something else. Beside C, R is recaptures."""
    found = [c for c in table.having("recaptured") if re.match(r"m(_?[it])?\b|(?i:recap)", c.name)]
    if len(found) == 1:
        return found[0]
    symbols = {re.sub(r"_?[it]$", "", column.name): column for column in table.columns}
    return symbols["R"] if {"C", "R"} <= set(symbols) and not found else table.one("recaptured")


def is_numeric(column: Column) -> bool:
    """Tell whether a column holds numbers, and nothing else but blanks."""
    stated = [value for value in column.values if not is_missing(value)]
    return bool(stated) and all(number(value) is not None for value in stated)


def _label(table: Table) -> Column | None:
    found = [*table.having("date"), *table.having("occasion", "time", "session")]
    return next((column for column in found if len(column.values) > 1), next(iter(found), None))


def _about(table: Table, reading: Reading) -> About:
    at_most(len(table.rows), MOST_OCCASIONS, "occasions")
    reading.assign("occasion", label := _label(table))
    return {} if label is None else describe(label.texts(), reading, label.name)[0]


def filled(
    column: Column, reading: Reading, unused: int | None = None, *, whole: bool = True
) -> Array:
    """Read a column in which only the entry at `unused` may be blank."""
    values = numbers(column, reading, whole=whole)
    for i in np.flatnonzero(np.isnan(values)):
        if unused is None or i != unused % len(values):
            raise question(
                f"{column.describe(int(i))}. Write 0 if there were none.",
                *reading.skipping(column.rows[[i]]),
            )
    return np.nan_to_num(values)


def _summary(table: Table, reading: Reading) -> SummaryPlan:
    caught, recaptured = table.one("caught"), recaptures_column(table)
    rest = table.besides(recaptured)
    released, unmarked, frequencies = (rest.one(x) for x in ("released", "unmarked", "frequencies"))
    columns = {
        "caught": caught,
        "recaptured": recaptured,
        "unmarked": unmarked,
        "released": released,
    }
    if sum(column is not None for column in (caught, recaptured, unmarked)) < 2:
        raise DataError(
            f"A catch summary needs columns named 'caught' and 'recaptured'. These are {table.names}."
        )
    about, counts = _about(table, reading), {}
    for name, column in columns.items():
        reading.assign(name, column)
        if column is not None:
            counts[name] = filled(column, reading, {"recaptured": 0, "released": -1}.get(name))
    if frequencies is not None:
        reading.assign("frequencies", frequencies)
        counts["frequencies"] = np.nan_to_num(numbers(frequencies, reading))
    return SummaryPlan(table.rows, about, **counts)


def effort_candidates(table: Table) -> list[Column]:
    """Give the columns whose names say that they hold effort."""
    others = [c for c in table.columns if role(c.name) is None and mentions(c.name, _EFFORT)]
    return table.having("effort") or [
        c for c in others if is_numeric(c) and not mentions(c.name, vocabulary("per"))
    ]


def _effort(table: Table, reading: Reading) -> Column | None:
    if reading.effort is not None:
        return table.named(reading.effort) if isinstance(reading.effort, str) else None
    if len(named := effort_candidates(table)) == 1:
        return named[0]
    unknown = [
        c for c in table.columns if role(c.name) is None and is_numeric(c) and len(c.values) > 1
    ]
    if doubtful := named or unknown:
        problem = f"Column {doubtful[0].name!r} may be the effort of each pass."
        columns = any_of("effort", (column.name for column in doubtful))
        if named or reading.layout is None:
            raise question(
                problem,
                replace(
                    columns,
                    answers=(
                        *columns.answers,
                        *offer("effort", (False, "every pass had the same effort")).answers,
                    ),
                ),
            )
        reading.warn(f"{problem} The effort was taken to be equal.", columns)
    return None


def _removals(table: Table, reading: Reading) -> RemovalPlan:
    if isinstance(reading.count, str):
        catch: Column | None = table.named(reading.count)
    else:
        catch = table.one("caught", "count") or table.one("count", "count")
    if catch is None:
        raise question(
            f"Which of the columns {table.names} holds the catch?",
            any_of("count", (column.name for column in table.columns), open=True),
        )
    reading.assign("caught", catch)
    about = _about(table.besides(catch), reading) if len(table.columns) > 1 else {}
    effort = _effort(
        table.besides(catch, *(c for c in table.columns if reading.roles.get(c.place) == "group")),
        reading,
    )
    reading.assign("effort", effort)
    catches = filled(catch, reading, whole=False)
    efforts = None if effort is None else filled(effort, reading, whole=False)
    return RemovalPlan(about, catches, efforts)


def _places(table: Table, reading: Reading) -> Column | None:
    """Find what parts the table into studies, if its occasions come round again."""
    if asked := table.asked_groups(reading):
        reading.assign("group", *asked)
        return asked[0] if len(asked) == 1 else joined(asked, ", ", "study")
    label = _label(table)
    if reading.group is False or label is None:
        return None
    passes = [c for c in table.having("occasion") if c.has_repeats]
    label = passes[0] if passes else label
    if len(label.values) == len(label.codes):
        return None
    others = [c for c in table.besides(label).columns if len(c.values) > 1 and c.has_repeats]
    names = [
        c
        for c in others
        if mentions(c.name, PLACES)
        or role(c.name) in (*WHEN, "group", "animal")
        or not is_numeric(c)
    ]
    if not names or len(np.unique(together(label, *names))) < len(label.codes):
        reading.warn(
            f"Some values of {label.name!r} are on several rows, each of which was read as an occasion."
        )
        return None
    reading.assign("group", *names)
    return joined(names, ", ", "study")


def _each_place(
    plan: Callable[[Table, Reading], SummaryPlan | RemovalPlan], table: Table, reading: Reading
) -> SummaryPlan | RemovalPlan | StudiesPlan:
    places = _places(table, reading)
    if places is None:
        return plan(table, reading)
    at_most(len(places.values), MOST_OCCASIONS, "studies")
    rest = table.free(reading)
    parts = (
        replace(rest, columns=[c.take(places.codes == i) for c in rest.columns])
        for i in range(len(places.values))
    )
    return StudiesPlan(
        {name: plan(part, reading) for name, part in zip(places.values, parts, strict=True)}
    )


def plan_summary(table: Table, reading: Reading) -> SummaryPlan | RemovalPlan | StudiesPlan:
    """Plan the numbers caught, recaptured and released."""
    return _each_place(_summary, table, reading)


def plan_removals(table: Table, reading: Reading) -> SummaryPlan | RemovalPlan | StudiesPlan:
    """Plan the catch and effort of each pass."""
    return _each_place(_removals, table, reading)
