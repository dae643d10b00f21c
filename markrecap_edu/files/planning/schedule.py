"""Reconcile a log's occasions with its sessions and its dates. Where they differ, dates decide."""

from dataclasses import replace

import numpy as np

from ...data import Array
from ...data.counts import check_occasions
from ...data.errors import question
from ...data.offers import any_of
from ..cells import Column
from ..reading import Reading
from ..values import dates
from ..values.dates import Dates
from ..values.labels import About, find_sessions, natural_keys, timing
from ..values.numbers import number
from ..values.words import is_missing
from .occasions import as_dates, find_occasions
from .plan import Occasions
from .when import When


def schedule(when: When, ids: Column | None, reading: Reading) -> Occasions:
    """Give the occasion of each row."""
    if reading.order is None and as_dates(when.main, reading):
        occasions = find_occasions(when.main, reading)
        return occasions if when.outer is None else _in_sessions(occasions, when.outer, reading)
    clock = None if when.clock is None or reading.order is not None else when.clock
    ways = _clock_readings(clock, reading) if clock else []
    if clock and ways and not isinstance(ways[0], np.ndarray) and _numbers_rows(when.main, reading):
        reading.warn(
            f"Each row has its own {when.main.name!r}, so the dates were taken as the occasions."
        )
        del reading.roles[when.main.place]
        return schedule(When(clock, when.outer), ids, reading)
    if clock and ways:
        trial = _nested(when, reading, any_order=True)
        if timed := _by_the_clock(trial, when, ways, ids, reading):
            return timed
    return _nested(when, reading, any_order=False)


def _numbers_rows(column: Column, reading: Reading) -> bool:
    """Recognise the number of a sample or an event that is a single capture."""
    return reading.occasion is None and 5 < len(column.values) == len(column.codes)


def _nested(when: When, reading: Reading, *, any_order: bool) -> Occasions:
    """Order occasions inside sessions; their numbers may start again in each."""
    inner = find_occasions(when.main, reading, any_order=any_order)
    if when.outer is None:
        return inner
    plain = replace(reading, order=None, pool=None, date_format=None)
    plain.rows, plain.from_1904 = reading.rows, reading.from_1904
    outer = find_occasions(when.outer, plain, any_order=any_order)
    pairs, index = np.unique(outer.index * inner.count + inner.index, return_inverse=True)
    check_occasions(len(pairs), least=1)
    if len(pairs) == inner.count:  # The occasions are numbered right through.
        return _in_sessions(inner, when.outer, reading)
    if not any_order and not natural_keys(when.outer.values) and not as_dates(when.outer, plain):
        first = {
            **{k: str(v) for k, v in (reading.where or {}).items()},
            when.outer.name: when.outer[0],
        }
        reading.warn(
            f"The sessions in {when.outer.name!r} were taken to follow one another, as in the file. If "
            "they are places, read one at a time.",
            any_of("where", [first]),
        )
    names = outer.about["labels"], inner.about["labels"]
    labels = [f"{names[0][x // inner.count]}: {names[1][x % inner.count]}" for x in pairs]
    lengths = np.bincount(pairs // inner.count).tolist()
    return Occasions(index, {"labels": labels}, lengths if max(lengths) > 1 else None)


def _in_sessions(occasions: Occasions, column: Column, reading: Reading) -> Occasions:
    """Take sessions from a column, if each is a run of whole occasions. Their codes have no order."""
    stated = ~column.each(is_missing)
    index, codes = occasions.index[stated], column.codes[stated]
    session = np.full(occasions.count, -1)
    session[index] = codes
    starts = np.flatnonzero(np.diff(session, prepend=-2))
    if (session[index] != codes).any() or len(starts) != len(set(session.tolist()) - {-1}):
        reading.warn(
            f"The sessions in {column.name!r} do not follow one another: some share an occasion, or come "
            "back. That column was not used."
        )
        del reading.roles[column.place]
        return occasions
    lengths = np.diff([*starts, occasions.count]).tolist()
    return replace(occasions, sessions=lengths if max(lengths) > 1 else None)


def _clock_readings(clock: Column, reading: Reading) -> list[Dates] | list[Array]:
    """Give the ways of reading the dates; or the years, as numbers."""
    if found := as_dates(clock, reading):
        return found
    years = np.array([number(value) for value in clock.values], dtype=float)
    return [years] if ((years > 1800) & (years < 2200)).any() else []


def _extents(occasions: Occasions, days: Array) -> tuple[Array, Array]:
    earliest, latest = np.full(occasions.count, np.inf), np.full(occasions.count, -np.inf)
    known = np.isfinite(days)
    np.minimum.at(earliest, occasions.index[known], days[known])
    np.maximum.at(latest, occasions.index[known], days[known])
    return earliest, latest


def _order(occasions: Occasions, days: Array) -> Array | None:
    """Order the occasions by their dates, if those of no two overlap by more than an end."""
    earliest, latest = _extents(occasions, days)
    order = np.lexsort((latest, earliest))
    apart = np.isfinite(earliest).all() and (earliest[order][1:] >= latest[order][:-1]).all()
    return order if apart else None


def _by_the_clock(
    occasions: Occasions,
    when: When,
    ways: list[Dates] | list[Array],
    ids: Column | None,
    reading: Reading,
) -> Occasions | None:
    """Order and time the occasions by the dates beside them; None if those cannot."""
    assert when.clock is not None
    clock, main = when.clock, when.main
    days = [(way.days if isinstance(way, Dates) else way)[clock.codes] for way in ways]
    orders = [_order(occasions, each) for each in days]
    possible = [i for i, order in enumerate(orders) if order is not None]
    rising = [
        i for i, order in enumerate(orders) if order is not None and (np.diff(order) > 0).all()
    ]
    fitting = rising or possible
    dated = [way for i, way in enumerate(ways) if i in fitting and isinstance(way, Dates)]
    if not fitting:
        if isinstance(ways[0], Dates):
            _at_odds(occasions, when, days, ids, reading)
        return None
    if len(dated) > 1 and not dates.agree(dated):
        if not rising:
            dates.settle(clock.values, dated)
        doubt, offers = dates.choices(clock.values, dated)
        reading.warn(f"{doubt}, so the gaps between the dates are not used.", *offers)
        return None
    order, found = orders[fitting[0]], days[fitting[0]]
    assert order is not None
    earliest, latest = (ends[order] for ends in _extents(occasions, found))
    timed = bool(dated) and bool((earliest[1:] > latest[:-1]).all())
    if rising and not timed:
        if dated:
            _shares_dates(occasions, when, found, ids, reading)
        return None
    ordered = all(natural_keys(column.values) for column in (main, when.outer) if column)
    if not rising and ordered:
        reading.warn(
            f"The dates in {clock.name!r} do not rise with the occasions, which were put in order of "
            "date. Check both."
        )
    if np.isnan(found).any():
        rows = reading.named(clock.rows[np.isnan(found)])
        reading.note(
            f"In {rows}, {clock.name!r} is no date. The occasion was taken from {main.name!r}."
        )
    about: About = {"labels": [occasions.about["labels"][i] for i in order]}
    occasions = Occasions(np.argsort(order)[occasions.index], about)
    if when.outer is not None and when.outer.place in reading.roles:
        occasions = _in_sessions(occasions, when.outer, reading)
    if not timed:
        return occasions
    dates.warn_of_rival(clock.values, dated[0], reading)
    reading.note(f"The times of the occasions were taken from {clock.name!r}.")
    middles, monthly = (earliest + latest) / 2, dated[0].monthly
    sessions = occasions.sessions or (None if monthly else find_sessions(middles))
    return Occasions(occasions.index, about | timing(middles, sessions, monthly=monthly), sessions)


def _either(when: When) -> list[str]:
    assert when.clock is not None
    return [when.clock.name, when.main.name]


def _shares_dates(
    occasions: Occasions, when: When, days: Array, ids: Column | None, reading: Reading
) -> None:
    """Two occasions on one date may be two passes, or one visit to two places."""
    known = np.isfinite(days)
    visits = set(zip(occasions.index[known].tolist(), days[known].tolist(), strict=True))
    twice = False
    if ids is not None:
        rows = np.unique(np.column_stack([ids.codes, days, occasions.index])[known], axis=0)
        twice = bool((np.diff(rows[:, :2], axis=0) == 0).all(axis=1).any())
    if len(visits) > len({day for _, day in visits}):
        (reading.note if twice else reading.warn)(
            f"Some occasions in {when.main.name!r} share a date, so the dates give no times. They were "
            "kept apart, which is wrong if they are places.",
            any_of("occasion", _either(when)[:1]),
        )


def _at_odds(
    occasions: Occasions, when: When, days: list[Array], ids: Column | None, reading: Reading
) -> None:
    """Occasions overlap in time. That is an error if an animal goes back to an earlier one."""
    assert when.clock is not None
    problem = (
        f"The dates in {when.clock.name!r} do not rise with the occasions in {when.main.name!r}"
    )
    ordered = natural_keys(when.main.values) is not None
    back = [_goes_back(occasions, each, ids) for each in days] if ids and ordered else [None]
    if reading.occasion is None and ids and None not in back and (pair := back[0]):
        raise question(
            f"{problem}: compare rows {ids.rows[pair[0]]} and {ids.rows[pair[1]]}, both of animal "
            f"{ids[pair[0]]}. Which column gives the occasions?",
            any_of("occasion", _either(when)),
        )
    reading.warn(
        f"{problem}, and were not used. Check them.", any_of("occasion", _either(when)[:1])
    )


def _goes_back(occasions: Occasions, days: Array, ids: Column) -> tuple[int, int] | None:
    order = np.lexsort((occasions.index, days, ids.codes))
    order = order[np.isfinite(days[order])]
    back = (np.diff(ids.codes[order]) == 0) & (np.diff(occasions.index[order]) < 0)
    return (int(order[back.argmax()]), int(order[back.argmax() + 1])) if back.any() else None
