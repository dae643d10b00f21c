"""The captures in a table with one row an animal: a column an occasion, or a column of strings."""

import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ...data import Array, DataError
from ...data.errors import question
from ...data.offers import any_of, offer
from ...working import listing
from ..cells import Column
from ..reading import Reading
from ..values import dates
from ..values.labels import OUT_OF_ORDER, About, describe, find_sessions, natural_keys, timing
from ..values.numbers import number
from ..values.words import DASHES, is_missing, is_tick, plain, role, tick, vocabulary, words_in
from .table import Table

ZERO, ONE, DOT, NO_RECORD = map(ord, "01.?")
"""A dot says that the animal could not be caught. A word such as NA says only that there is no record."""
_DIGITS_KEPT = 15
_FIRST = vocabulary("initial, initially, original, marking, tagging, tagged, capture, catch")
_AS_TEXT = "Format the column as text in the spreadsheet, and enter or import the histories again."


class Captures(NamedTuple):
    """One character a cell, as a number; what is known of the occasions; and their columns."""

    codes: Array
    about: About
    sessions: list[int] | None
    columns: list[Column]


def is_capture(codes: Array) -> Array:
    """Tell which cells record a capture."""
    return (codes != ZERO) & (codes != DOT) & (codes != NO_RECORD)


def _dated_name(name: str) -> bool:
    numbered = bool(natural_keys([name]) and len(name) > 1) or name.isdecimal()
    return numbered or bool(dates.month(plain(name)))


def _is_code(value: str) -> bool:
    return len(value) == 1 and value.isascii() and value.isalnum()


def _holds_captures(column: Column, *, coded: bool) -> bool:
    """Recognise caught and not caught, allowing for a few wrong cells."""
    if len(column.values) >= 50:
        return False
    if coded and all(_is_code(x) or is_missing(x) for x in column.values):
        return True
    return bool(column.each(lambda x: is_tick(x) or (coded and is_missing(x))).mean() >= 0.5)


def _is_first(column: Column) -> bool:
    return set(words_in(column.name)) <= _FIRST


def numbered_series(columns: list[Column]) -> list[Column]:
    """Give the longest series of two or more names that differ only in a last number."""
    series: dict[str, list[Column]] = {}
    for column in columns:
        if column.name[-1:].isdigit():
            series.setdefault(plain(column.name).rstrip("0123456789"), []).append(column)
    return max((each for each in series.values() if len(each) > 1), key=len, default=[])


def occasion_columns(table: Table) -> list[Column]:
    """Give the columns that say caught or not."""
    free = [
        c
        for c in table.columns
        if role(c.name) is None or (len(c.name) == 1 and all(map(is_tick, c.values)))
    ]
    found = [c for c in free if c.name and _holds_captures(c, coded=_dated_name(c.name))]
    if not any("0" in c.values or "" in c.values or all(map(is_tick, c.values)) for c in found):
        return []
    numbered = [column for column in found if _dated_name(column.name)]
    if len(numbered) >= max(2, len(found) / 2) or numbered_series(numbered):
        # "Initial", just before "recap 1", is an occasion. Other columns of yes and no are not.
        found = [c for c in found if c.place == numbered[0].place - 1 and _is_first(c)] + numbered
    else:
        found = [c for c in found if any(tick(value) is not None and value for value in c.values)]
    if not found:
        return []
    between = (c for c in table.columns if found[0].place < c.place < found[-1].place)
    alike = (
        c
        for c in free
        if table.headed and natural_keys([found[0].name, c.name]) and len(c.name) > 1
    )
    members = {*found, *alike, *(column for column in between if _dated_name(column.name))}
    return [column for column in table.columns if column in members]


def _in_order(columns: list[Column], reading: Reading) -> list[Column]:
    """Keep the file's order, unless it is plainly backwards or alphabetical."""
    names = [column.name for column in columns]
    if reading.order is not None:
        by_name = {plain(column.name): column for column in columns}
        if sorted(by_name) != sorted(plain(str(x)) for x in reading.order):
            raise question(
                f"The order must list each of the occasions once: {listing(map(repr, names))}.",
                any_of("order", [names], open=True),
            )
        return [by_name[plain(str(x))] for x in reading.order]
    dated: list[list[tuple[float, ...]]] = [
        [(day,) for day in way.days] for way in dates.readings(names, reading) if way.complete
    ]
    orders = dated or [natural_keys(names) or []]
    if any(keys == sorted(keys) for keys in orders):
        return columns
    for keys in orders:
        if keys == sorted(keys, reverse=True) or (names == sorted(names) and len(orders) == 1):
            reading.note("The occasions' columns were put in their natural order.")
            return [columns[i] for i in sorted(range(len(keys)), key=keys.__getitem__)]
    reading.warn(OUT_OF_ORDER)
    return columns


def without_sums(table: Table, reading: Reading) -> Table:
    """Leave out an unlabelled last row that adds up the columns above it."""
    columns = occasion_columns(table) or [c for c in table.columns if role(c.name) is None]
    foot = [number(column[-1]) or 0 for column in columns]
    if max(foot, default=0) > 1 and foot == [
        c.each(lambda v: bool(tick(v)))[:-1].sum() for c in columns
    ]:
        return table.without(table.rows == table.rows[-1], "totals", reading)
    return table


def _headerless_ends(table: Table, columns: list[Column], reading: Reading) -> list[Column]:
    """With no header, leave out a first column of ids, and a last one of counts."""
    if len(columns) > 2 and 2 < len(columns[0].values) == len(table.rows):
        columns = columns if all(map(is_tick, columns[0].values)) else columns[1:]
    *rest, last = columns
    if len(rest) < 2 or not all(re.fullmatch(r"-?[1-9]\d*", value) for value in last.values):
        return columns
    codes = [int(x) for column in rest for x in column.values if x.isdecimal()]
    if any(not 0 < int(value) <= max(codes, default=1) for value in last.values):
        return rest
    if len(table.rows) >= 8 and reading.count is None:
        reading.warn(
            f"Every animal is caught in {last.name}, which was read as the last occasion.",
            offer("count", (last.name, f"{last.name!r} is the number of animals in each row")),
        )
    return columns


def _are_states(columns: list[Column], reading: Reading) -> bool:
    """Tell codes for states, which are in several columns, from a slip in one."""
    odd = {c: [x for x in c.values if not is_tick(x) and not is_missing(x)] for c in columns}
    odd = {column: values for column, values in odd.items() if values}
    if not odd:
        return reading.layout == "states"
    for column, values in odd.items():
        if bad := [value for value in values if not _is_code(value)]:
            reading.refuse(column, bad, "Write 1 for caught, and 0 for not caught.")
    if reading.layout != "states" and (len(odd) < 2 or reading.layout == "live-dead"):
        column, values = next(iter(odd.items()))
        states = offer("layout", ("states", "the codes stand for states, such as places"))
        reading.refuse(column, values, "Write 1 for caught, and 0 for not caught.", states)
    return True


def _warn_of_choice(columns: list[Column], table: Table, reading: Reading) -> None:
    """Say so if the occasions are hard to tell from other columns of yes and no."""
    rest = table.besides(*columns).columns
    if any(_dated_name(column.name) for column in columns):
        ticked = [c for c in rest if role(c.name) is None and all(map(is_tick, c.values))]
        doubt = "more columns than those hold only yes and no" if len(ticked) > len(columns) else ""
    else:
        scattered = any(columns[0].place < c.place < columns[-1].place for c in rest)
        doubt = "they are not side by side" if scattered else ""
    if doubt:
        reading.warn(
            f"The columns {listing(repr(c.name) for c in columns)} were read as the occasions, though "
            f"{doubt}. If that is wrong, name the occasions visit 1, visit 2 and so on."
        )


def wide_captures(table: Table, reading: Reading) -> Captures:
    """Read a column for each occasion."""
    given = (reading.animal, reading.count, reading.fate)
    named = [table.named(name) for name in given if isinstance(name, str)]
    named += table.asked_groups(reading)
    columns = occasion_columns(table.besides(*named))
    if not table.headed and columns:
        columns = _headerless_ends(table, columns, reading)
    if len(columns) < 2:
        raise DataError(
            f"Fewer than two of the columns {table.names} hold 1 for caught and 0 for not."
        )
    if table.headed:
        _warn_of_choice(columns, table.besides(*named), reading)
    columns = _in_order(columns, reading) if table.headed else columns
    states = _are_states(columns, reading)
    zeros = any(tick(x) is False and x not in DASHES for column in columns for x in column.values)

    def code(value: str) -> int:
        if is_missing(value):
            if value == "." and zeros:
                return DOT
            return ZERO if value in DASHES else NO_RECORD
        if states and _is_code(value):
            return ord(value)
        return ONE if tick(value) else ZERO

    for column in columns:
        if "" in column.values and zeros:
            reading.warn(
                f"Blank cells, such as in row {column.row_of('')} of {column.name!r}, were read as not caught."
            )
            break
    if not zeros and any("." in column.values for column in columns):
        reading.note(
            "The table has no zeros, so a dot was read as not caught. If dots mean that an animal "
            "could not be caught, write 0 wherever an animal was missed."
        )
    codes = np.column_stack([column.each(code, np.uint8) for column in columns])
    if not table.headed:
        return Captures(codes, {}, None, columns)
    about, days = describe([column.name for column in columns], reading)
    sessions = None if days is None else find_sessions(days)
    return Captures(
        codes, about if days is None else about | timing(days, sessions), sessions, columns
    )


def history_column(table: Table) -> Column | None:
    """Find the column of history strings, by its name or else by its contents."""
    if column := table.one("history"):
        return column
    free = [c for c in table.columns if role(c.name) is None and max(map(len, c.values)) > 1]
    plain_ones = (c for c in free if all(re.fullmatch("[01]+", value) for value in c.values))
    return next(plain_ones, None) or next((c for c in free if _are_coded_histories(c.values)), None)


def _are_coded_histories(values: list[str]) -> bool:
    if not all(re.fullmatch(r"[0-9A-Z.]{4,}", value) for value in values):
        return False
    joined = "".join(values)
    alike = len(set(map(len, values))) == 1 and len(set(joined)) <= 6
    return alike and joined.count("0") > len(joined) / 4 and len(values) > 1


def string_captures(table: Table, reading: Reading) -> Captures:
    """Read a column of histories such as 0110."""
    column = history_column(table)
    if column is None:
        raise DataError(
            f"None of the columns {table.names} holds histories such as 0110. Name it 'history'."
        )
    dotted = _has_dots(column.values)
    texts = [_history(column, value, dotted, reading) for value in column.values]
    width = max(map(len, texts))
    if short := [x for x, text in zip(column.values, texts, strict=True) if len(text) < width]:
        text, longest = (
            texts[column.values.index(short[0])],
            column.values[texts.index(max(texts, key=len))],
        )
        if any(x.startswith("0") and len(x) > 1 for x in texts) or not "".join(texts).isdecimal():
            lengths = np.array(list(map(len, texts)))
            usual = np.bincount(lengths[column.codes])[::-1]
            due = len(usual) - 1 - int(usual.argmax())
            odd = [x for x, length in zip(column.values, lengths, strict=True) if length != due]
            like = column.row_of(column.values[int((lengths == due).argmax())])
            found = lengths[column.values.index(odd[0])]
            reading.refuse(
                column, odd, f"It has {found} occasions, but row {like} has {due}. Correct one."
            )
        if width > _DIGITS_KEPT:
            where = column.describe(int(column.among(short).argmax()))
            raise DataError(
                f"{where}. Histories were turned into numbers, which keep only {_DIGITS_KEPT} digits. {_AS_TEXT}"
            )
        reading.note(
            f"Some histories had lost their leading zeros, as numbers do, and were filled out to the "
            f"{width} occasions of row {column.row_of(longest)}: {text} in row {column.row_of(short[0])} "
            f"became {text.zfill(width)}."
        )
    if not any("0" in text for text in texts):
        # With no zeros, a dot may be how this file writes "not caught".
        texts = [text.replace(".", chr(NO_RECORD)) for text in texts]
    return Captures(
        as_codes([text.zfill(width) for text in texts])[column.codes], {}, None, [column]
    )


def as_codes(histories: list[str]) -> Array:
    """Turn histories of equal length into one number a character."""
    return np.frombuffer("".join(histories).encode("ascii"), np.uint8).reshape(len(histories), -1)


def _has_dots(values: list[str]) -> bool:
    """Tell dots that stand for occasions from those that a spreadsheet puts into numbers."""
    as_numbers = [r"1\d{0,2}([.,]\d{3})*|0", r"\d+|\d([.,]\d+)?[eE]\+?\d+"]
    dotted = ["." in value for value in values]
    if not any(dotted):
        return False
    # Beside 1010, the history 11.0 is as long as the rest, and so is not the number 11.
    if all(dotted) or len(set(map(len, values))) > 1:
        as_numbers.append(r"\d+(\.0)?")
    return not any(all(re.fullmatch(form, value) for value in values) for form in as_numbers)


def _history(column: Column, value: str, dotted: bool, reading: Reading) -> str:
    text = re.sub(r"^'|\s", "", plain(value)).upper()
    text = text if dotted else re.sub(r"[.,]0$", "", text)
    if rounded := re.fullmatch(r"(1(?:[.,]\d+)?)E\+?(\d\d?)", text):
        # A spreadsheet shows six digits of a long number.
        if int(rounded[2]) >= min(max(6, len(rounded[1]) - 1), _DIGITS_KEPT):
            where = column.describe(int(column.among([value]).argmax()))
            raise DataError(
                f"{where}. A spreadsheet rounded this history, and its last digits are gone. {_AS_TEXT}"
            )
        text = f"{Decimal(text.replace(',', '.')).normalize():f}"
    elif not dotted and re.fullmatch(r"1\d{0,2}([.,]\d{3})+", text):
        text = re.sub("[.,]", "", text)
    if is_missing(value) or not re.fullmatch(r"[0-9A-Z.]+", text):
        reading.refuse(
            column, [value], "Write a history as 1 for caught and 0 for not, such as 0110."
        )
    return text
