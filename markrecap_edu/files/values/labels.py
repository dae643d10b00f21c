"""What the names of occasions tell: their order, their times and their sessions."""

import re
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from ...data import Array
from ..reading import Reading
from . import dates
from .numbers import number
from .words import plain

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
).split()
_CARDINALS = "one two three four five six seven eight nine ten eleven twelve".split()
_UNITS = (("year", 365.25), ("month", 365.25 / 12), ("week", 7.0), ("day", 1.0))
_APART = 5
"""Sessions are found where the long gaps are at least this many times the short ones."""
_SERIAL = re.compile(r"[3-5]\d{4}")
"""A spreadsheet's day numbers for the years 1982 to 2064."""
OUT_OF_ORDER = "The occasions' names are not in their natural order. That of the file was kept."


class About(TypedDict, total=False):
    """What is known of the occasions, as the kinds of data take it."""

    labels: Sequence[str]
    times: Sequence[float] | Array
    time_unit: str


def natural_keys(labels: Sequence[str]) -> list[tuple[float, ...]] | None:
    """Give the numbers in labels such as 7, day7 or seventh, if all follow one pattern."""
    values = [number(label) for label in labels]
    if None not in values:
        return [(value or 0.0,) for value in values]
    keys, patterns = [], set()
    for label in labels:
        words = re.findall(
            r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", plain(label[:80]))
        )
        ranks = [_rank(word) for word in words]
        patterns.add(tuple(word for word, rank in zip(words, ranks, strict=True) if rank is None))
        keys.append(tuple(rank for rank in ranks if rank is not None))
    if len(patterns) == 1 and all(keys):
        return keys
    letters = [plain(label) for label in labels]
    lettered = all(len(x) == 1 and x.isalpha() for x in letters)
    return [(0, ord(x)) for x in letters] if lettered else None  # Two parts: an order, but no time.


def _rank(word: str) -> float | None:
    for names in (_ORDINALS, _CARDINALS):
        if word in names:
            return names.index(word) + 1.0
    return float(word) if word.isdecimal() else None


def tidy_labels(labels: Sequence[str]) -> list[str]:
    """Write 1.0, 1E+00 and the like as 1, if every label is a whole number."""
    values = [number(label) for label in labels]
    if any(value is None or value % 1 for value in values):
        return list(labels)
    return [
        label if label.isascii() and label.isdecimal() else f"{value:.0f}"
        for label, value in zip(labels, values, strict=True)
    ]


def timing(days: Array, sessions: Sequence[int] | None = None, *, monthly: bool = False) -> About:
    """Give days as times, in the longest unit that fits the usual gap between sessions."""
    if monthly:
        months = np.round((days - days[0]) / _UNITS[1][1] * 2) / 2  # Pooled ones may be halves.
        yearly = len(months) > 1 and np.median(np.diff(months)) >= 11
        return {
            "times": months / 12 if yearly else months,
            "time_unit": "year" if yearly else "month",
        }
    starts = days[np.cumsum([0, *sessions[:-1]])] if sessions else days
    usual = np.median(np.diff(starts)) if len(starts) > 1 else 1
    unit, length = next((pair for pair in _UNITS if usual >= 0.9 * pair[1]), _UNITS[-1])
    return {"times": (days - days[0]) / length, "time_unit": unit}


def find_sessions(days: Sequence[float] | Array) -> list[int] | None:
    """Split at the long gaps, if they stand clearly apart and leave no occasion on its own."""
    gaps = np.diff(days)
    sizes = np.unique(gaps)
    for short, long in zip(sizes, sizes[1:], strict=False):  # noqa: RUF007
        lengths = np.diff([0, *np.flatnonzero(gaps >= long) + 1, len(gaps) + 1])
        if long >= _APART * short and lengths.min() > 1:
            return lengths.tolist()
    return None


def numbered_times(keys: Sequence[tuple[float, ...]], name: str, reading: Reading) -> About:
    """Take rising numbers as times where they are uneven, as weeks 1, 2, 3 and 7 are."""
    times = [key[0] for key in keys]
    if len(keys) < 3 or any(len(key) > 1 for key in keys) or np.ptp(np.diff(times)) < 1e-9:
        return {}
    reading.note("The occasions' numbers are unevenly spaced, and were taken as times.")
    unit = re.search(r"year|month|week|day|night|hour", plain(name))
    return {"times": times, "time_unit": unit[0] if unit else "unit of time"}


def describe(labels: Sequence[str], reading: Reading, name: str = "") -> tuple[About, Array | None]:
    """Give the labels and any times of occasions that stay in the file's order; and their days."""
    labels = tidy_labels(labels)
    serials = all(map(_SERIAL.fullmatch, labels))
    dated = [way for way in dates.readings(labels, reading, serials) if way.complete]
    rising = [way for way in dated if (np.diff(way.days) > 0).all()]
    keys = None if dated else natural_keys(labels)
    if (dated and not rising) or (keys and not all(map(tuple.__lt__, keys, keys[1:]))):
        reading.warn(OUT_OF_ORDER)
    elif keys:
        return {"labels": labels, **numbered_times(keys, f"{labels[0]} {name}", reading)}, None
    elif rising and not dates.agree(rising):
        doubt, offers = dates.choices(labels, rising)
        reading.warn(f"{doubt}, so the gaps between the dates are not used.", *offers)
    elif rising and labels:
        days, monthly = rising[0].days, rising[0].monthly
        dates.warn_of_rival(labels, rising[0], reading)
        if serials:
            reading.note(f"Numbers such as {labels[0]} were read as a spreadsheet's dates.")
            labels = list(map(rising[0].label, days))
        return {"labels": labels, **timing(days, monthly=monthly)}, None if monthly else days
    return {"labels": labels}, None


def leaving_out(about: About, sampled: Array) -> About:
    """Describe the occasions that were `sampled`, with the gaps that the others leave."""
    labels = about.get("labels") or [str(i) for i in range(1, len(sampled) + 1)]
    times = np.asarray(about.get("times", np.arange(len(sampled))), dtype=float)[sampled]
    kept: About = {"labels": [x for x, used in zip(labels, sampled, strict=True) if used]}
    if "times" in about or (np.diff(times) != 1).any():
        kept |= {"times": times, "time_unit": about.get("time_unit", "unit of time")}
    return kept
