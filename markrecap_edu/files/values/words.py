"""What biologists call their columns, and what they write in them."""

import re
import unicodedata
from functools import lru_cache

_NAMES = {
    "history": "ch, history, histories, capture history, encounter history, eh, hist",
    "caught": "n, ni, caught, catch, catches, captured, captures, c, removed, sample size",
    "recaptured": "m, mi, recaps, recap, recaptured, recaptures, marked, marks seen",
    "unmarked": "u, ui, unmarked, new, new animals",
    "released": "r, ri, s, released, releases, retmarks, returned, banded, ringed",
    "effort": "effort",
    "frequencies": "frequencies",
    "count": "count, counts, freq, frequency, number, animals",
    "group": "group, sex, gender",
    "fate": "fate, status, dead, died, alive",
    "total": "total, totals, sum, grand total, all, z, zi, seen again, missed",
    "session": "session, primary, primary session, primary period",
    "occasion": "occasion, occ, sample, visit, survey, secondary, event, pass, period, t, i",
    "date": "date, datetime, timestamp",
    "time": "day, night, week, month, year, time",
    "animal": "id, animal, individual, ind, tag, band, ring, pit, chip, collar, mark, fish, bird, name",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split(", ")}
WHEN = ("occasion", "date", "time", "session")
_FILLERS = {
    "no",
    "nr",
    "num",
    "number",
    "code",
    "of",
    "total",
    "sampling",
    "trapping",
    "capture",
    "id",
}

SEEN = {"1", "1.0", "1,0", "x", "×", "y", "yes", "true", "t", "✓", "✔", "+"}
DASHES = {"", "-", "–", "—", "−", ".", "--"}
NOT_SEEN = {"0", "0.0", "0,0", "n", "no", "false", "f"} | DASHES
MISSING = DASHES | {
    *("na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "null", "none", "nil", "nd", "n/d"),
    *("unknown", "unk", "missing", "not recorded", "no data", "nodata", "?", "??", "???"),
}
"""What people write in a cell that they cannot fill."""


def vocabulary(text: str) -> frozenset[str]:
    """Read a list of words and phrases, with commas between them."""
    return frozenset(word.strip() for word in text.split(","))


def plain(text: str) -> str:
    """Set aside letter case and the width of characters."""
    return unicodedata.normalize("NFKC", text).casefold().strip()


@lru_cache(maxsize=4096)
def role(name: str) -> str | None:
    """Say what a column or row of this name holds, if the name tells."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80])
    for text in (name[:80], spaced):
        words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", plain(text)))
        kept = [word for word in words if word not in _FILLERS]
        wordy = [word for word in kept if len(word) > 1 or word.isdigit()]
        symbol = words[:1] if words[1:] in (["i"], ["j"], ["t"]) else []  # As in n_i.
        for phrase in (words, kept, wordy, symbol):
            if found := _ROLES.get(" ".join(phrase)):
                return found
        if words and words[-1].isdigit():
            return None
        if "date" in words and not {"birth", "hatch", "entered", "mark"} & set(words):
            return "date"
        if words and all(_ROLES.get(word) == "animal" or word in _FILLERS for word in words):
            return "animal" if any(_ROLES.get(word) == "animal" for word in words) else None
    return None


@lru_cache(maxsize=4096)
def words_in(text: str) -> tuple[str, ...]:
    """Split a name such as "PrimaryTagID" or a cell such as "found_dead" into plain words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text[:200])
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain(spaced)))


def phrase(text: str) -> str:
    """Give a cell's words without their case or punctuation; or, if it has none, the cell."""
    return " ".join(re.findall(r"[^\W_]+", plain(text))) or plain(text)


def mentions(name: str, words: frozenset[str]) -> bool:
    """Tell whether a name has any of some words in it."""
    return not words.isdisjoint(words_in(name))


def is_missing(text: str) -> bool:
    """Tell whether a cell says that nothing is known."""
    return plain(text) in MISSING


PLACES = vocabulary(
    "site, sites, location, locality, loc, lake, pond, stream, river, creek, reach, section, plot, "
    "grid, area, station, transect, colony, island, population, pop, region, county, study, pool, "
    "wetland, waterbody, field, habitat, treatment"
)


def is_total(text: str) -> bool:
    """Tell whether a label is the bare word for a sum."""
    return bool(re.fullmatch(r"(grand )?(totals?|sum):?", plain(text)))


def is_tick(text: str) -> bool:
    """Tell whether a cell says caught or not caught."""
    return tick(text) is not None


def tick(text: str) -> bool | None:
    """Read a cell that says caught or not caught."""
    text = plain(text)
    if text in SEEN or re.fullmatch(r"1([.,]0*)?(e[+-]?0+)?", text):
        return True
    return False if text in NOT_SEEN or re.fullmatch(r"0([.,]0*)?(e[+-]?0+)?", text) else None
