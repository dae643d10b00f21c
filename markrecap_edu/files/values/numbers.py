"""Read numbers as people write them: 1,015 or 1.015 or 1 015, and 12.5 or 12,5."""

import re

import numpy as np

from ...data import Array
from ...data.counts import LARGEST_COUNT
from ...data.errors import question
from ...data.offers import any_of
from ..cells import Column
from ..reading import Reading
from .words import DASHES, plain

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])(\d{3})")
_BLANK = DASHES | {"na", "n/a", "nan", "null"}


def _tidy(text: str) -> str:
    text = plain(text).replace("−", "-")
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", text)
    return (
        re.sub(r"^\((.+)\)$|^(.+)-$", lambda m: f"-{m[1] or m[2]}", text)
        if text not in DASHES
        else text
    )


def _read(text: str, decimal: str) -> float | None:
    thousands = re.escape("," if decimal == "." else ".")
    whole = rf"\d*|[1-9]\d{{0,2}}({thousands}\d{{3}})+"
    if not re.fullmatch(
        rf"[+-]?(?=\W?\d)({whole})({re.escape(decimal)}\d*)?(e[+-]?\d+)?", text, re.ASCII
    ):
        return None
    return float(re.sub(thousands, "", text).replace(",", "."))


def _decimal_mark(column: Column, texts: list[str], reading: Reading, whole: bool) -> str:
    for text in texts:
        fits = [mark for mark in ".," if _read(text, mark) is not None]
        if len(fits) == 1:
            return fits[0]
    for value, text in zip(column.values, texts, strict=True):
        if either := _EITHER.fullmatch(text):
            if reading.separator == ",":
                return "."
            if whole and either[2] != "000":  # A count cannot have a fraction.
                return "," if either[1] == "." else "."
            where = column.describe(int(column.among([value]).argmax()))
            raise question(
                f'{where}. Its "{either[1]}" could mark decimals or thousands.',
                any_of("decimal", ".,"),
            )
    return "."


def numbers(column: Column, reading: Reading, *, whole: bool = True, signed: bool = False) -> Array:
    """Read a column of counts, or of amounts, with NaN for a blank or a dash."""
    texts = [_tidy(value) for value in column.values]
    decimal, found = reading.decimal or _decimal_mark(column, texts, reading, whole), []
    for value, text in zip(column.values, texts, strict=True):
        number = np.nan if text in _BLANK else _read(text, decimal)
        if number is None:
            reading.refuse(column, [value], "That is not a number. Write the number alone.")
        if abs(number) > LARGEST_COUNT:
            reading.refuse(column, [value], f"The limit is {LARGEST_COUNT:,}.")
        if (number < 0 and not signed) or (whole and number % 1 > 0):
            reading.refuse(
                column,
                [value],
                f"It must be {'a whole number' if number >= 0 or signed else '0 or more'}.",
            )
        found.append(number)
    return np.array(found)[column.codes]


def number(text: str) -> float | None:
    """Read a label that is a plain number."""
    text = _tidy(text)
    value = _read(text, ".")
    value = _read(text, ",") if value is None else value
    return value if value is not None and abs(value) <= LARGEST_COUNT else None


def label_key(label: str) -> float | str:
    """Give what two spellings of one label have in common."""
    value = number(label)
    return plain(label) if value is None else value
