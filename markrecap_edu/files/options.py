"""What the user can tell the reader."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from ..data import DataError, check_between, check_choice, check_whole
from ..data.offers import Value

LAYOUTS = {
    "log": "a field log, with one row for each capture",
    "wide": "a table with a row for each animal and a column for each occasion",
    "histories": "a list of capture histories",
    "states": "capture histories with a code for each state",
    "live-dead": "a list of live-dead histories",
    "method-b": "a Method B table",
    "mark-table": "a Fisher-Ford mark table",
    "summary": "a catch summary",
    "removals": "a series of removals",
    "recoveries": "a recovery table",
    "two-sample": "two-sample studies, with one row for each study",
    "passes": "removal studies, with one row for each study",
}
PERIODS = ("day", "week", "month", "year")
CONFLICTS = ("error", "drop", "reused")
COLUMN_OPTIONS = (
    "animal",
    "occasion",
    "group",
    "fate",
    "detected",
    "effort",
    "count",
    "earlier_tag",
    "state",
)
"""The options that give a column its role."""


@dataclass
class Options:
    """The options of `read`, which describes them."""

    layout: str | None = None
    animal: str | bool | None = None
    occasion: str | None = None
    group: str | Sequence[str] | bool | None = None
    dead: Sequence[str] | None = None
    order: Sequence[object] | None = None
    pool: str | int | None = None
    sessions: Sequence[int] | bool | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    group_count: int | None = None
    drop_empty: bool = False
    fate: str | bool | None = None
    detected: str | bool | None = None
    effort: str | bool | None = None
    count: str | bool | None = None
    earlier_tag: str | bool | None = None
    where: Mapping[str, object] | None = None
    missing: Sequence[str] | None = None
    date_format: str | None = None
    conflicts: str = "error"
    skip_rows: Sequence[int] = ()
    state: str | bool | None = None
    covariates: Sequence[str] | None = None
    ignore_case: bool | None = None

    def __post_init__(self) -> None:
        if self.layout is not None:
            check_choice("layout", self.layout, LAYOUTS)
        if self.decimal is not None:
            check_choice("decimal", self.decimal, (".", ","))
        if isinstance(self.pool, str):
            check_choice("pool", self.pool, PERIODS)
        elif self.pool is not None:
            check_between("pool", self.pool, 0, 100_000)
        if self.group_count is not None:
            check_whole("group_count", self.group_count, 1, 1000)
        check_choice("conflicts", self.conflicts, CONFLICTS)
        if not isinstance(self.where, Mapping | None):
            raise ValueError(
                'where must pair a column with a value, as in where={"site": "north"}.'
            )
        if self.date_format is not None and not re.search("%[YydmbBj]", str(self.date_format)):
            raise ValueError(f'date_format={self.date_format!r} is no format. Try "%y-%m-%d".')
        if isinstance(self.group, Iterable) and not isinstance(self.group, str):
            self.group = list(dict.fromkeys(map(str, self.group))) or False
        self.dead = [self.dead] if isinstance(self.dead, str) else self.dead
        self.missing = [self.missing] if isinstance(self.missing, str) else self.missing
        self.covariates = [self.covariates] if isinstance(self.covariates, str) else self.covariates
        rows = [self.skip_rows] if isinstance(self.skip_rows, int) else self.skip_rows
        self.skip_rows = [check_whole("A row in skip_rows", row, 1, 10**9) for row in rows]

    def given(self) -> list[str]:
        """Name the options that are not at their defaults."""
        defaults = Options()
        names = (field.name for field in fields(Options))
        return [x for x in names if repr(getattr(self, x)) != repr(getattr(defaults, x))]


def _words(text: str, between: str = ",") -> list[str]:
    cells = next(
        csv.reader([text.replace("\n", " ")], delimiter=between, skipinitialspace=True), []
    )
    return [word.strip() for word in cells if word.strip()]


def _listed(words: Iterable[object], between: str) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=between, lineterminator="").writerow(words)
    return line.getvalue()


def _yes_or_no(text: str) -> bool:
    check_choice("The answer", text.lower(), ("true", "false", "yes", "no"))
    return text.lower() in ("true", "yes")


def _numbers(text: str) -> list[int]:
    words = re.findall(r"[^\s,\[\]]+", text)
    if not all(map(str.isdecimal, words)):
        raise ValueError(f"{text!r} is not a list of whole numbers, such as 4,4,3.")
    return list(map(int, words))


def _sessions(text: str) -> list[int] | bool:
    return False if text.lower() in ("false", "no", "none") else _numbers(text)


def _column(text: str) -> str | bool:
    return False if text.lower() == "false" else text


def _pairs(text: str) -> dict[str, str]:
    pairs = [part.partition("=") for part in _words(text, ";")]
    if not all(sign for _, sign, _ in pairs):
        raise ValueError(f"{text!r} should be a column and a value, such as species=bank vole.")
    return {column.strip(): value.strip() for column, _, value in pairs}


class Typed(NamedTuple):
    """How an option is read when it is typed, in a widget or on the command line; and a hint."""

    convert: Callable[[str], Value]
    hint: str


AS_TYPED = {
    "animal": Typed(_column, "the name of the column of ids, or false if there is none"),
    "occasion": Typed(str, "the name of the column of dates or occasions"),
    "group": Typed(
        _column,
        "the name of a column such as sex, or several such as sex,age, or false for no groups",
    ),
    "fate": Typed(_column, "the name of the column that records deaths, or false"),
    "detected": Typed(_column, "the name of the column that says seen or not seen, or false"),
    "effort": Typed(_column, "the name of the column of effort, or false if effort was equal"),
    "count": Typed(_column, "the name of the column with each row's number of animals, or false"),
    "earlier_tag": Typed(_column, "the name of the column of tags that were replaced, or false"),
    "state": Typed(_column, "the name of a log's column of places or stages"),
    "covariates": Typed(_words, "the names of a log's columns of measurements, such as mass,age"),
    "where": Typed(_pairs, "a column and the value to keep, such as species=bank vole"),
    "missing": Typed(_words, "what you wrote for an animal with no id, such as NA,no tag"),
    "ignore_case": Typed(_yes_or_no, "true if a1 and A1 are one animal, or false if they are two"),
    "dead": Typed(_words, "the fates of animals that were not released, such as dead,kept"),
    "conflicts": Typed(
        str.lower,
        "error to be asked, drop to leave the animal out, or reused if its tag was reused",
    ),
    "skip_rows": Typed(_numbers, "the numbers of the rows to leave out, such as 17,204"),
    "day_first": Typed(_yes_or_no, "true if 03/04 is 3 April, or false if it is 4 March"),
    "date_format": Typed(str, "a pattern, such as %y-%m-%d for 24-05-06"),
    "pool": Typed(
        lambda x: int(x) if x.isdecimal() else x.lower(), "week, month, year, or a number of days"
    ),
    "sessions": Typed(
        _sessions, "the number of occasions in each session, such as 4,4,3, or false"
    ),
    "order": Typed(_words, "the names of the occasions, earliest first, such as spring,summer"),
    "decimal": Typed(str, "a point for 2.5, or a comma for 2,5"),
    "encoding": Typed(str, "the file's text encoding, such as cp1251"),
    "sheet": Typed(str, "the name of a sheet in the workbook"),
    "group_count": Typed(int, "how many of the numbers on each line of an .inp file are counts"),
}


def from_typed(option: str, text: str, called: str = "") -> Value:
    """Read and check what was typed for an option, in a box or after the flag that it is `called`."""
    convert, hint = AS_TYPED[option]
    try:
        value = convert(text)
        Options(**{option: value})  # type: ignore[arg-type]
    except ValueError:
        raise DataError(f"{called or option} cannot be {text!r}. Give {hint}.") from None
    return value


def as_typed(value: Value) -> str:
    """Write a value as it would be typed."""
    if isinstance(value, Mapping):
        return _listed((f"{column}={wanted}" for column, wanted in value.items()), ";")
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, str | int) else _listed(value, ",") or ","
