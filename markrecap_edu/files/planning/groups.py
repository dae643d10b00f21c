"""The columns that sort animals: species, and groups such as sex."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...data.offers import any_of, offer
from ...working import listing
from ..cells import Column, together
from ..reading import Reading
from ..values.words import MISSING, PLACES, mentions, plain, vocabulary, words_in
from .table import FEW_VALUES, Table

NO_GROUP = "not recorded"
_SPECIES = vocabulary(
    "species, sp, spp, spec, taxon, taxa, scientific, sciname, binomial, latin, espece, espèce, especie"
)
_NOT_THE_SPECIES = vocabulary(
    "rank, qf, flag, tree, plant, host, prey, bait, parasite, predator, flower, vegetation, count, "
    "richness, target, other, confidence, certainty"
)
_KINDS = vocabulary(
    "vole, mouse, rat, shrew, squirrel, chipmunk, hare, rabbit, bat, trout, salmon, bass, pike, "
    "perch, charr, darter, sunfish, bluegill, carp, eel, frog, toad, newt, salamander, lizard, skink, "
    "gecko, snake, turtle, warbler, sparrow, tit, finch, thrush, wren, robin, duck, goose, gull, "
    "tern, butterfly, fritillary, moth, beetle, crab, crayfish, snail, possum"
)
_BINOMIAL = re.compile(
    r"[A-Z]([a-z]+(us|a|is|ys|um|ex|o|on|es|ops|s)|\.)[ _][a-z]+(us|a|is|um|ii?|ae|ens|or|ex|o)"
)
_SEXES = {"male": "m", "female": "f"}
_UNSURE = vocabulary("u, unk, unknown, undetermined, indeterminate, ?")


def _stated(column: Column) -> list[str]:
    return [value for value in column.values if plain(value) not in MISSING]


def _names_species(column: Column) -> bool:
    if mentions(column.name, _NOT_THE_SPECIES) or len(column.values) > 5 * FEW_VALUES:
        return False
    if mentions(column.name, _SPECIES) or words_in(column.name) == ("common", "name"):
        return True
    values = _stated(column)
    named = sum(bool(_BINOMIAL.fullmatch(x) or set(words_in(x)[-1:]) & _KINDS) for x in values)
    return named > 0.7 * len(values) and (~column.among(MISSING)).mean() > 0.5


def species_column(table: Table, reading: Reading) -> Column | None:
    """Find a column that holds more than one species, by its name or by its values."""
    found = [c for c in table.free(reading).columns if _names_species(c)]
    found.sort(key=lambda column: not mentions(column.name, _SPECIES))
    column = _merged(found[0], reading) if found else None
    return column if column and len(set(column.values) - {""}) > 1 else None


def _merged(column: Column, reading: Reading) -> Column:
    """Merge names that differ only in letter case, and make blanks of words for "not known"."""
    sex = mentions(column.name, vocabulary("sex, gender"))

    def key(value: str) -> str:
        word = plain(value)
        if word in MISSING and word not in _UNSURE and (sex or word not in ("none", "nil", "nd")):
            return ""
        return _SEXES.get(word, word) if sex else word

    spelt = {key(value): value for value in reversed(column.values)} | {"": ""}
    stated = [value for value in column.values if key(value)]
    if len({key(value) for value in stated}) < len(stated):
        reading.note(f"In {column.name!r}, names that differ only in case or length are one group.")
    if words := [value for value in column.values if value and not key(value)]:
        reading.note(f"In {column.name!r}, {listing(map(repr, words))} means not recorded.")
    return column.renamed([spelt[key(value)] for value in column.values])


def group_columns(table: Table, species: Column | None, reading: Reading) -> tuple[Column, ...]:
    """Find the groups: those asked for, or else the species, or else a column such as sex."""
    columns = table.asked_groups(reading)
    if not columns and reading.group is not False:
        columns = [species] if species is not None else table.free(reading).having("group")
        if len(columns) > 1:
            reading.note("No groups were made.", any_of("group", (c.name for c in columns)))
            columns = []
    reading.assign("species", species)
    merged = (_merged(table.at(column), reading) for column in columns)
    groups = tuple(column for column in merged if any(column.values))
    reading.assign("group", *groups)
    return groups


class Grouping(NamedTuple):
    """Each animal's group, what the groups are, and the columns that were combined to make them."""

    groups: list[str] | None
    name: str | None
    covariates: dict[str, list[str]]


def grouping(columns: Mapping[str, list[str]]) -> Grouping:
    """Name each animal's group, as "female, adult", from columns with one value an animal."""
    if not columns:
        return Grouping(None, None, {})
    if len(columns) == 1:
        ((name, values),) = columns.items()
        return Grouping([value or NO_GROUP for value in values], name, {})
    parts = ([x or f"{name} {NO_GROUP}" for x in values] for name, values in columns.items())
    groups = list(map(", ".join, zip(*parts, strict=True)))
    covariates = {name: [x or NO_GROUP for x in values] for name, values in columns.items()}
    return Grouping(groups, ", ".join(columns), covariates)


def warn_of_species(species: Column, groups: Sequence[Column], reading: Reading) -> None:
    """Say that several species are pooled, unless they are taken apart."""
    names = [value for value in species.values if value]
    where = {key: str(value) for key, value in (reading.where or {}).items()}
    grouped = any(column.place == species.place for column in groups)
    apart = [offer("by_group", (True, "to analyse each species separately"))] if grouped else []
    one = offer(
        "where", *(({**where, species.name: name}, f"keep only {name}") for name in names[:3])
    )
    reading.warn(
        f"There are {len(names)} species in {species.name!r}: {listing(names)}. An estimate from all "
        "the animals mixes these species together.",
        *apart,
        one,
    )


def yielding(groups: Column, ids: Column) -> Column:
    """Blank an "unknown" wherever another row of the animal says more."""
    unsure = groups.each(lambda value: plain(value) in _UNSURE)
    if not unsure.any():
        return groups
    known = np.zeros(len(ids.values), dtype=bool)
    known[ids.codes[~unsure & ~groups.blank()]] = True
    codes = np.where(unsure & known[ids.codes], len(groups.values), groups.codes.astype(np.intp))
    return replace(groups, codes=codes, values=[]).renamed([*groups.values, ""]).take(slice(None))


def within_species(ids: Column, species: Column, reading: Reading) -> Column:
    """Tell apart animals of different species that have the same tag."""
    stated = ~species.each(lambda value: not value or plain(value) in _UNSURE)
    usual = np.zeros(len(ids.values), dtype=np.intp)
    usual[ids.codes[stated][::-1]] = species.codes[stated][::-1]
    kinds = replace(species, codes=np.where(stated, species.codes, usual[ids.codes]))
    shared = np.unique(ids.codes[kinds.codes != usual[ids.codes]])
    if not len(shared):
        return ids
    reading.warn(
        f"The ids {listing(ids.values[i] for i in shared[:50])} are each under more than one species, and "
        "count as an animal of each. If a species was misidentified, correct it."
    )
    codes, twice = pd.factorize(together(ids, kinds))[0], set(shared.tolist())
    firsts = np.unique(codes, return_index=True)[1]
    names = [f"{ids[i]} ({kinds[i]})" if ids.codes[i] in twice else ids[i] for i in firsts]
    return replace(ids, codes=codes, values=names)


def note_separate_places(
    table: Table, ids: Column, known: Sequence[Column], reading: Reading
) -> None:
    """Point out a column of sites, or of codes like those of species, that no animal changes.

    One that only names the `known` groups in other words says nothing new.
    """
    for column in table.free(reading).columns:
        values = _stated(column)
        if not 1 < len(values) <= 30 or len(ids.values) == len(ids.codes):
            continue
        if any(_is_fixed(column, groups) for groups in known):
            continue
        coded = all(re.fullmatch("[A-Z]{4}", value) for value in values)
        if (coded or mentions(column.name, PLACES)) and _is_fixed(column, ids):
            say = reading.warn if coded and not mentions(column.name, PLACES) else reading.note
            say(
                f"No animal changes its {column.name!r} ({listing(values)}). If those are separate "
                "populations, note that they are analysed together here.",
                any_of("group", [column.name]),
            )


def _is_fixed(column: Column, ids: Column) -> bool:
    last = np.zeros(len(ids.values), dtype=np.intp)
    last[ids.codes] = column.codes
    return bool((last[ids.codes] == column.codes).all())
