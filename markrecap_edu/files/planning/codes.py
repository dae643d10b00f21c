"""What the codes in histories mean: occasions not sampled, states, and dead recoveries."""

from dataclasses import replace

import numpy as np

from ...data import Array, DataError, LiveDeadHistories
from ...data.errors import question
from ...data.offers import offer
from ...working import listing
from ..reading import Reading
from ..values.labels import leaving_out
from .captures import DOT, NO_RECORD, ONE, ZERO, is_capture
from .plan import HistoryPlan

_ENOUGH_TO_TELL = 10


def caught_rows(codes: Array, rows: Array, reading: Reading) -> Array:
    """Tell which rows have a capture. The others are a question, unless the user lets them go."""
    caught = np.asarray(is_capture(codes).any(axis=1))
    if not caught.all() and not reading.drop_empty:
        raise question(
            f"{reading.row_word.capitalize()} {rows[~caught][0]} has no capture at all. Add the one that is missing.",
            offer("drop_empty", (True, "leave out the rows that have no capture")),
        )
    reading.set_aside(rows[~caught], "no capture")
    return caught


def with_codes_judged(plan: HistoryPlan, reading: Reading) -> HistoryPlan:
    """Decide what the dots and any codes other than 1 are, and whether every other digit is a death."""
    dots = plan.codes == DOT
    unsampled = dots | (plan.codes == NO_RECORD)
    codes = np.where(unsampled, np.uint8(ZERO), plan.codes) if unsampled.any() else plan.codes
    others = [chr(x) for x in np.flatnonzero(np.bincount(codes.ravel())) if x not in (ZERO, ONE)]
    if others:
        say = (
            reading.note
            if reading.layout == "states" or reading.row_word == "line"
            else reading.warn
        )
        say(f"Codes other than 1 ({listing(others)}) were kept as states, and read as 'seen'.")
    live_dead = _is_live_dead(codes, plan, reading, coded=bool(others))
    plan = replace(plan, codes=codes, live_dead=live_dead)
    if live_dead:
        if (rows := plan.rows[unsampled.any(axis=1)]).size:
            reading.warn(
                f"In {reading.named(rows)}, some occasions have a dot or no record for that animal. "
                "Live-dead histories cannot hold those, so they were read as not caught and not "
                "found dead. This lowers the probabilities of capture and of recovery."
            )
        return plan
    sampled = ~unsampled.all(axis=0)
    if (rows := plan.rows[(unsampled & ~dots)[:, sampled].any(axis=1)]).size:
        reading.warn(
            f"In {reading.named(rows)}, some occasions have no record for that animal. They were "
            "read as not caught, which lowers the capture probability. If the animal could not be "
            "caught then, write a dot there, and write 0 wherever an animal was missed."
        )
    if (rows := plan.rows[dots[:, sampled].any(axis=1)]).size:
        reading.note(
            f"In {reading.named(rows)}, a dot was read as an occasion when that animal could not be "
            "caught. If it was only missed, write 0."
        )
        plan = replace(plan, unavailable=dots[:, sampled])
    return plan if sampled.all() else _with_only(sampled, plan, reading)


def _with_only(sampled: Array, plan: HistoryPlan, reading: Reading) -> HistoryPlan:
    """Leave out the occasions on which no animal could be caught."""
    labels = plan.about.get("labels") or [str(i) for i in range(1, len(sampled) + 1)]
    left_out = listing(label for label, used in zip(labels, sampled, strict=True) if not used)
    reading.note(
        f"Not sampled, and so left out: occasion {left_out}. Any gap is kept in the times."
    )
    sessions = (
        plan.sessions
        and np.add.reduceat(sampled.astype(int), np.cumsum([0, *plan.sessions[:-1]])).tolist()
    )
    about = leaving_out(plan.about, sampled)
    return replace(
        plan,
        codes=plan.codes[:, sampled],
        about=about,
        sessions=sessions and list(filter(None, sessions)),
    )


def _is_live_dead(codes: Array, plan: HistoryPlan, reading: Reading, *, coded: bool) -> bool:
    """Many histories will not by chance all start on a live digit and end at any dead one."""
    if reading.layout is not None:
        return reading.layout == "live-dead"
    seen = codes != ZERO
    if (
        codes.shape[1] < 4
        or coded
        or not seen[:, 1::2].any()
        or seen[:, 1::2].sum(axis=1).max() > 1
    ):
        return False
    try:
        LiveDeadHistories(seen, plan.counts)
    except DataError:
        return False
    if len(np.unique(seen, axis=0)) >= _ENOUGH_TO_TELL:
        live = offer("layout", ("histories", "every digit is a live capture"))
        reading.note(
            "The digits fit the pattern live, dead, live, dead, so they were read in that way.",
            live,
        )
        return True
    if len(np.unique(seen, axis=0)) >= 3 and "labels" not in plan.about:
        reading.warn(
            "The digits could alternate live and dead, but were all read as live captures.",
            offer("layout", ("live-dead", "the digits alternate between live and dead")),
        )
    return False
