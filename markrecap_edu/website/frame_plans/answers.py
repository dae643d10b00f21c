"""The entries that stand for all that a student might type as an answer."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context

from ...exercises.answers import leeway
from .base import TypedEntry

BEYOND_ANY_ANSWER = 1e15
"""The end of a band that stands for every wrong number. JSON has no infinity."""


def near(value: float, *, count: bool) -> TypedEntry:
    """Stand for every number within the leeway of a value."""
    value = float(value)
    room = float(leeway(value, count=count))
    return TypedEntry(repr(value), (value - room, value + room))


def right_answer(value: float, *, count: bool) -> list[TypedEntry]:
    """Stand for every right answer: those `near` the value, and its two significant digits."""
    rounded = float(f"{value:.2g}")
    return [near(value, count=count), *([] if count else [near(rounded, count=True)])]


def as_typed(value: float) -> Iterator[str]:
    """Write a number to each precision at which it might be typed."""
    for scale, sign in ((1, ""), (100, "%"))[: 1 + (abs(value) < 2)]:
        for digits in range(1, 9):
            for rounding in (ROUND_HALF_UP, ROUND_DOWN):
                number = Context(digits, rounding).create_decimal_from_float(float(value * scale))
                yield f"{number:f}{sign}"
