"""What a log says of its tags: that an animal had one already, or that one replaced another."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...data import Array
from ...data.errors import question
from ...data.offers import offer
from ..cells import Column
from ..reading import Reading
from ..values.words import MISSING, is_missing, mentions, phrase, tick, vocabulary, words_in
from .ids import TAGS
from .plan import Flags
from .table import Table

_MARKED = vocabulary("recap, recaps, recapture, recaptured, retrap, retrapped, marked, resight")
_NEW = vocabulary("new, unmarked, first, initial, new capture, first capture, newly marked")
_SPARE_WORDS = vocabulary(
    "is, was, a, y, n, yes, no, status, code, flag, already, previously, or, animal"
)
_OF_CAPTURES = TAGS | vocabulary(
    "capture, cap, capt, catch, encounter, type, mark, new, n, r, nr, rn"
)
_OTHER_TAG = vocabulary(
    "previous, prev, old, former, earlier, replaced, replaces, replacement, original, prior, lost, new"
)
_RETAG = vocabulary("retag, retagged, reband, rebanded, formerly, alias, was")
_KIN = vocabulary(
    "mother, mom, mum, dam, father, sire, mate, partner, parent, pair, sibling, with, calf"
)
_SAID_IN_WORDS = re.compile(
    r"re-?(tag|band|ring|mark)g?ed|(tag|band|ring) (was )?(replaced|lost)|"
    r"(replaced|lost|old|previous) (ear ?|pit )?(tag|band|ring)",
    re.IGNORECASE,
)


def _meaning(value: str, yes: bool | None, letters: bool) -> bool | None:
    """Tell whether a cell says recapture. `yes` is what a tick says in this column, if anything."""
    word = phrase(value)
    if word in _MARKED or (letters and word == "r"):
        return True
    if word in _NEW or (letters and word == "n"):
        return False
    ticked = None if is_missing(value) else tick(value)
    return None if yes is None or ticked is None else ticked == yes


def recapture_flags(table: Table, reading: Reading) -> Flags | None:
    """Find a column that says, of each capture, whether the animal was marked already."""
    for column in table.columns:
        if len(column.values) > 12 or reading.roles.get(column.place, "fate") != "fate":
            continue
        words = set(words_in(column.name)) - _SPARE_WORDS
        yes = True if words and words <= _MARKED else False if words == {"new"} else None
        said = {phrase(value) for value in column.values} - MISSING
        # R and N also stand for reproductive and not, so the column's name must allow it.
        letters = "r" in said and (bool(words & _MARKED) or ("n" in said and words <= _OF_CAPTURES))
        meanings = {value: _meaning(value, yes, letters) for value in column.values}
        if True not in meanings.values() and yes is None:
            continue
        marked, new = (column.among(x for x in meanings if meanings[x] is y) for y in (True, False))
        if yes and not new.any() and "" in meanings:  # Only the recaptures were ticked.
            new = column.blank()
        if (marked | new).mean() > 0.5 and (yes is not None or new.any()):
            reading.roles.setdefault(column.place, "recapture")
            return Flags(column.name, marked, new)
    return None


def _links(column: Column, ids: Column, reading: Reading) -> Array:
    """Give, for each row, the other id that a column names; -1 where it names none."""
    known, tags = (pd.Index(x.values, dtype=object) for x in (ids, column))
    if reading.ignore_case:
        known, tags = known.str.lower(), tags.str.lower()
    other = known.get_indexer(tags)
    linked = other[column.codes]
    return np.where(linked == ids.codes, -1, linked)


def _is_named_for_it(column: Column) -> bool:
    of_a_tag = mentions(column.name, TAGS | {"id", "mark", "number", "no"})
    return (of_a_tag and mentions(column.name, _OTHER_TAG)) or mentions(column.name, _RETAG)


def _follow_one_another(links: Array, ids: Column, index: Array) -> bool:
    """Tell whether, of each two linked tags, one was last seen before the other was first."""
    first, last = (
        np.full(len(ids.values), index.max()),
        np.zeros(len(ids.values), dtype=index.dtype),
    )
    np.minimum.at(first, ids.codes, index)
    np.maximum.at(last, ids.codes, index)
    one, other = ids.codes[links >= 0], links[links >= 0]
    return bool(((last[other] < first[one]) | (last[one] < first[other])).all())


def _judged(table: Table, ids: Column, index: Array, reading: Reading) -> list[Column]:
    found = []
    for column in table.free(reading).columns:
        if _is_named_for_it(column):
            found += [column] if (_links(column, ids, reading) >= 0).any() else []
        elif "" in column.values[:50] or "NA" in column.values[:50]:
            _doubt(column, ids, index, reading)
    return found


def _doubt(column: Column, ids: Column, index: Array, reading: Reading) -> None:
    """Ask about a sparse column of other animals' ids; point out a remark about a tag."""
    filled = ~column.each(is_missing)
    if not filled.any() or mentions(column.name, _KIN):
        return
    if remark := _SAID_IN_WORDS.search("\n".join(column.values)):
        cells = column.each(_SAID_IN_WORDS.search)
        reading.warn(
            f"In {reading.named(column.rows[cells])}, {column.name!r} says {remark[0]!r}. An animal with "
            "a new tag counts as a new one, unless a column named 'earlier tag' gives the old."
        )
    links = _links(column, ids, reading) if filled.mean() <= 0.5 else np.array([-1])
    if (links >= 0).sum() >= 0.7 * filled.sum() and _follow_one_another(links, ids, index):
        i = int((links >= 0).argmax())
        problem = f"{column.describe(i)}, which is also an id. Is it an earlier tag of {ids[i]}?"
        earlier = column.name, f"{column.name!r} holds earlier tags"
        answers = offer(
            "earlier_tag", earlier, (False, f"{column.name!r} does not hold earlier tags")
        )
        if len(column[i]) > 3 or not column[i].isdecimal():
            raise question(problem, answers)
        reading.warn(f"{problem} It was not read as one.", offer("earlier_tag", earlier))


def with_tags_joined(table: Table, ids: Column, index: Array, reading: Reading) -> Column:
    """Give an animal whose tag was replaced one id, which is the first of its own in the file."""
    if reading.earlier_tag is False:
        return ids
    if isinstance(reading.earlier_tag, str):
        columns = [table.named(reading.earlier_tag)]
    else:
        columns = _judged(table, ids, index, reading)
    reading.assign("earlier tag", *columns)
    if not columns:
        return ids
    links = np.concatenate([_links(column, ids, reading) for column in columns])
    own, size = np.tile(ids.codes, len(columns))[links >= 0], len(ids.values)
    pairs = coo_array((np.ones(len(own)), (own, links[links >= 0])), shape=(size, size))
    animals, animal = connected_components(pairs, directed=False)
    firsts = np.unique(animal, return_index=True)[1]
    if animals < size:
        i = int(own[0])
        other = ids.values[int(links[links >= 0][0])]
        reading.note(
            f"{size - animals} of the tags replaced others, and were joined to them: {ids.values[i]} "
            f"and {other} are one animal, for example.",
            offer("earlier_tag", (False, "each tag is a different animal")),
        )
    return replace(ids, codes=animal[ids.codes], values=[ids.values[i] for i in firsts])
