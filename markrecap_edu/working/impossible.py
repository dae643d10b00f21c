"""Point out every estimate or limit that no real population could have."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..data import Array, Data
from .estimate import Estimate
from .notes import Note
from .numbers import listing, on_occasions, show
from .parameters import parameter_type

_DUST = 1e-9
_MOST_TIMES_SEEN = 100
_SIGN = (
    "which seldom happens by chance. This is a sign that the model does not suit the data, so check "
    "its assumptions."
)
_IN_AN_AVERAGE = "If you average several estimates, include this one unchanged."
_PAST_THE_END = (
    "Some confidence intervals include impossible values, such as a probability above 1 or below 0, "
    "or fewer animals than were known to be there. Ignore the impossible part of each one."
)


def impossible(estimates: Iterable[Estimate], data: Data | None) -> Iterator[Note]:
    """Give a note for each row with an impossible number, or with an interval of no width."""
    for estimate in estimates:
        yield from _Judge(estimate, data).notes()


class _Judge:
    """Sets one parameter's rows against the least and the most that they could be."""

    def __init__(self, estimate: Estimate, data: Data | None) -> None:
        self.estimate, self.data = estimate, data
        self.least, self.most = estimate.bounds(data)
        words = estimate.words[:1].upper() + estimate.words[1:]
        self.words = f"{words} of {estimate.which}" if estimate.which else words

    def notes(self) -> Iterator[Note]:
        e = self.estimate
        over, under = self._above(e.value), self._below(e.value)
        wholly = self._above(e.lower) | self._below(e.upper)
        for rows in (over & wholly, over & ~wholly, under & wholly, under & ~wholly):
            if len(places := np.flatnonzero(rows).tolist()):
                values = listing(e.rounded(i, self.data).value for i in places)
                explain = self._too_high if over[places[0]] else self._too_low
                yield self._note(rows, f"came out as {values}. {explain(rows, wholly[places[0]])}")
        for rows, limit, high in (
            (self._below(e.lower) & ~under, "a lower", False),
            (self._above(e.upper) & ~over, "an upper", True),
        ):
            if rows.any():
                end = self._end(rows, high=high)
                note = self._note(
                    rows,
                    f"has {limit} limit {end}. Ignore the impossible part of the confidence interval.",
                )
                yield replace(note, expected=True)  # One note below the table serves for them all.
                yield Note(_PAST_THE_END, impossible=True)
        has_no_width = np.abs(e.upper - e.lower) <= 1e-7 * np.maximum(np.abs(e.value), 1)
        if (certain := has_no_width & ~e.is_fixed).any():
            yield self._note(
                certain,
                "has a confidence interval of no width. This happens when a count is 0, or when a "
                "model fits a small sample perfectly. It does not mean that the estimate is certain.",
            )
        yield from self._far_beyond_the_catch()

    def _far_beyond_the_catch(self) -> Iterator[Note]:
        e = self.estimate
        if parameter_type(e.parameter).role != "abundance" or not e.status:
            return
        seen = max(np.sum(getattr(self.data, "unmarked", 0)), self.least.max())
        if seen and (rows := e.value > _MOST_TIMES_SEEN * seen).any():
            text = (
                f"is over {_MOST_TIMES_SEEN} times the {show(seen)} animals that were seen. So few of "
                "the animals were caught that a small fault in the assumptions would change it greatly."
            )
            yield replace(self._note(rows, text), impossible=False)

    def _above(self, numbers: Array) -> Array:
        return numbers > self.most + _DUST * np.maximum(self.most, 1)

    def _below(self, numbers: Array) -> Array:
        return numbers < self.least - _DUST * np.maximum(self.least, 1)

    def _end(self, rows: Array, *, high: bool) -> str:
        ends = (self.most if high else self.least)[rows]
        if high and self.estimate.parameter == "M":
            return f"above the number of marked animals that could be alive ({listing(map(show, ends))})"
        if high or not ends.any():
            return "above 1" if high else "below 0"
        return f"below the number known to be there ({listing(map(show, ends))})"

    def _too_high(self, rows: Array, wholly: bool) -> str:
        e = self.estimate
        if e.parameter == "M":
            return f"That is {self._end(rows, high=True)}, so take that number as the maximum."
        if wholly:
            return f"Even the lower confidence limit is above 1, {_SIGN}"
        if rows.sum() == 1 and e.lower[i := int(rows.argmax())] > 0:
            least = e.rounded(i).limits.split()[0]
            return (
                "An estimate can pass 1 by chance. Its confidence interval says only that the true "
                f"value is probably above {least}."
            )
        return f"An estimate can pass 1 by chance. {_IN_AN_AVERAGE}"

    def _too_low(self, rows: Array, wholly: bool) -> str:
        if self.least[rows].any():
            return f"That is {self._end(rows, high=False)}, so take that number as the minimum."
        if wholly:
            return f"Even the upper confidence limit is below 0, {_SIGN}"
        return (
            "The true value cannot be negative, so it is probably too small to tell apart from 0. "
            f"{_IN_AN_AVERAGE}"
        )

    def _note(self, rows: Array, text: str) -> Note:
        e = self.estimate
        occasions = tuple(e.occasions[i] for i in np.flatnonzero(rows))
        numbers = [occasion for occasion in occasions if occasion is not None]
        preposition = "after" if parameter_type(e.parameter).axis == "interval" else "on"
        at = f" {preposition} {on_occasions(numbers)}" if numbers else ""
        return Note(
            f"{self.words}{at} {text}",
            (e.parameter,),
            occasions,
            group=e.group,
            impossible=True,
            detail=e.detail,
        )
