"""Which column names the animals, and which of its values name none."""

import re
from collections import Counter

import numpy as np

from ...data import Array
from ...data.errors import question
from ...data.offers import any_of, offer
from ...working import listing
from ..cells import Column, together
from ..reading import Reading
from ..values.words import MISSING, is_tick, mentions, plain, role, vocabulary, words_in
from .table import Table, only

TAGS = vocabulary(
    "tag, tags, tagid, band, bandid, ring, pit, pittag, eartag, chip, microchip, rfid, collar, "
    "transponder, individual, indiv, ind, toeclip, toe, floy"
)
_ANIMALS = vocabulary(
    "animal, bird, fish, frog, toad, turtle, tortoise, snake, lizard, newt, salamander, mouse, "
    "vole, bat, bear, whale, dolphin, seal, shark, butterfly, snail, mark, subject, unique"
)
_NUMBERS = vocabulary("id, no, nr, num, number, code, name")
NOT_THE_TAG = vocabulary(
    "previous, prev, old, former, earlier, replaced, replacement, original, prior, lost, loss, new, "
    "type, colour, color, status, state, date, site, side, size, condition, removed, qf, flag, count, "
    "mother, mom, dam, father, sire, mate, partner, parent, time, location, length, age, sex, by"
)
_NO_ID = (MISSING - {"na", "nan", "null", "none", "nil", "nd", "unk"}) | vocabulary(
    "untagged, unmarked, unbanded, unringed, no tag, notag, no_tag, no mark, no band, no ring, "
    "no id, noid, no pit, not tagged, not marked, not banded, not ringed, not read, unread, "
    "unreadable, unidentified, escaped, no capture, no captures, empty, too small, #value!, #ref!"
)
_PERHAPS_NO_ID = vocabulary("na, nan, null, none, nil, nd, unk, x, xx, xxx, -9, -99, -999, -9999")
_NUMBER_FOR_NONE = vocabulary("0, 9999, 99999, 999999")


def _repeats(column: Column) -> bool:
    return column.has_repeats and len(set(column.values[:3]) - {""}) > 1


def _may_hold_ids(column: Column) -> bool:
    """Recognise a name such as "PrimaryTag" or "frog_id", over values that could be ids."""
    words = set(words_in(column.name))
    named = words & TAGS or (words & _ANIMALS and words & _NUMBERS)
    ticks = len(column.values) < 5 and all(map(is_tick, column.values))
    return bool(named) and not mentions(column.name, NOT_THE_TAG) and not ticks


def id_candidates(table: Table) -> list[Column]:
    """Give the columns whose names say that they may hold ids, the plainest first."""
    others = [c for c in table.columns if role(c.name) is None and _may_hold_ids(c)]
    return [*table.having("animal"), *others]


def id_column(table: Table, reading: Reading, *, log: bool) -> Column | None:
    """Find the ids. In a `log` they repeat, which tells them from the numbers of the rows."""
    if reading.animal is False:
        return None
    if reading.animal is not None:
        column: Column | None = table.named(str(reading.animal))
    elif log:
        found, named = id_candidates(table), table.having("animal")
        repeating = [column for column in found if _repeats(column)]
        if len(named) == 1 and (named[0] in repeating or not repeating):
            found = named
        elif len(repeating) == 1 and repeating[0] in named:
            found = repeating
        column = only(found, "animal", "animal")
    else:
        column = table.one("animal", "animal")
    reading.assign("animal", column)
    return column


def _unlike_ids(column: Column) -> tuple[bool, bool, bool, int]:
    """Rank a column. Ids have no other role, are no measurements, repeat, and are many."""
    other = role(column.name) is not None or mentions(column.name, NOT_THE_TAG)
    measured = any(re.fullmatch(r"-?\d*[.,]\d+", value) for value in column.values[:20])
    return other, measured, not _repeats(column), -len(column.values)


def ask_for_ids(table: Table) -> Exception:
    """Make the question of which column holds the ids."""
    likely = sorted(table.columns, key=_unlike_ids)
    return question(
        f"Which of the columns {table.names} holds the animals' ids?",
        any_of("animal", (column.name for column in likely), open=True),
    )


def check_ids(column: Column, reading: Reading) -> None:
    """Point out any ids that look damaged. They stay exactly as typed."""
    joined = "\n".join(column.values)
    if "+" in joined and (rounded := re.search(r"(?im)^\d([.,]\d+)?e\+\d\d$", joined)):
        reading.warn(
            f"Ids such as {rounded[0]} look like long numbers that a spreadsheet rounded, which can "
            "merge animals. If so, enter them again in a column formatted as text."
        )
    if "?" in joined and (unsure := re.search(r"(?m)^(?=.*\w).*\?.*$", joined)):
        reading.warn(
            f"Ids such as {unsure[0][:40]} look uncertain, and count as animals of their own."
        )
    if reading.ignore_case is None and joined not in (lower := joined.lower(), joined.upper()):
        folded = lower.split("\n")
        if len(set(folded)) < len(folded) == len(column.values):
            twice = Counter(folded).most_common(1)[0][0]
            alike = listing(value for value in column.values if value.lower() == twice)
            reading.warn(
                f"Ids such as {alike} differ only in letter case, and count as different animals.",
                offer("ignore_case", (True, "ids that differ only in letter case are one animal")),
            )


def in_one_case(ids: Column, reading: Reading) -> Column:
    """If the user asked for it, give ids that differ only in letter case the first one's spelling."""
    if not reading.ignore_case:
        return ids
    first: dict[str, str] = {}
    merged = ids.renamed([first.setdefault(value.lower(), value) for value in ids.values])
    before, after = len(ids.values), len(merged.values)
    reading.note(f"Letter case was ignored in the ids, so {before:,} spellings are {after:,} ids.")
    return merged


def words_for_none(column: Column) -> list[str]:
    """Give the ids that could mean "no id"."""
    every = _NO_ID | _PERHAPS_NO_ID | _NUMBER_FOR_NONE
    if len(column.values) < 5000:
        return [value for value in column.values if plain(value) in every]
    spelt = {form(word) for word in every for form in (str, str.upper, str.capitalize, str.title)}
    return sorted(spelt.intersection(column.values))


def named_as_missing(column: Column, reading: Reading) -> list[str]:
    """Give the ids that the user said mean none."""
    given = {plain(str(word)) for word in reading.missing or ()}
    return [value for value in column.values if value.casefold() in given] if given else []


def without_unnamed(
    table: Table, ids: Column, when: list[Column], about: list[Column], reading: Reading
) -> Table:
    """Set aside a log's rows that have no id.

    A word such as NA could be an animal's name. It is taken for none only if the file shows that:
    it is there twice at one time (`when`), or what is said `about` it differs.
    """
    given, judging = named_as_missing(ids, reading), reading.missing is None or len(reading.missing)
    none, kept = [], []
    for value in (x for x in words_for_none(ids) if x not in given):
        cells = ids.codes == ids.values.index(value)
        sure = plain(value) in _NO_ID or (value == "NONE" and ids.name == "ID")
        shown = plain(value) in _PERHAPS_NO_ID and _is_many_animals(cells, when, about)
        if not value or (judging and (sure or shown)):
            none.append(value)
        elif judging and (plain(value) != "x" or cells.sum() > 1) and _stands_out(value, ids):
            kept.append(value)
    for value in kept:
        times = int(ids.among([value]).sum())
        reading.warn(
            f"The id {value!r}, in {times} of the rows, was read as an animal.",
            offer(
                "missing",
                ([*(reading.missing or ()), value], f"{value!r} means that there was no id"),
            ),
        )
    if none:
        unnamed = ids.among(none)
        keep = (
            [offer("missing", ([], "only a blank cell means that there was no id"))]
            if any(none)
            else []
        )
        reading.warn(
            f"There is no id ({listing(repr(x) if x else 'blank' for x in none)}) in {int(unnamed.sum()):,} of "
            "the rows. Such rows were set aside. If they record animals that were caught but not "
            "marked, then the numbers caught are now too small.",
            *keep,
        )
    return table.without(ids.among([*given, *none]), "no id", reading) if given or none else table


def _stands_out(value: str, ids: Column) -> bool:
    """Tell whether a word is unlike the other ids. Among 1, 2 and 3, the id 9998 makes 9999 plain."""
    return value not in _NUMBER_FOR_NONE or value == "0" or str(int(value) - 1) not in ids.values


def _is_many_animals(cells: Array, when: list[Column], about: list[Column]) -> bool:
    times = together(*(column.take(cells) for column in when)) if when else np.arange(0)
    said = ({plain(x) for x in column.take(cells).values} - MISSING for column in about)
    return len(np.unique(times)) < len(times) or any(len(values) > 1 for values in said)
