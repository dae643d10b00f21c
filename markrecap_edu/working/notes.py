"""Notes: what a good tutor would point out about a result."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..data import Array
from .estimate import PROBABILITIES, RATES, Estimate
from .numbers import listing, on_occasions


@dataclass(frozen=True)
class Note:
    """A remark, and the rows of the result that it is about.

    Attributes
    ----------
    text : str
        The cause and what to do.
    parameters : tuple of str
        The parameters whose rows carry the note.
    occasions : tuple of int, optional
        Which of their rows; by default all.
    expected : bool
        True for a gap that the method always has. It shows on its rows, but not in `notes`.
    """

    text: str
    parameters: tuple[str, ...] = ()
    occasions: tuple[int | None, ...] | None = None
    expected: bool = False
    group: str | None = None

    def is_about(self, estimate: Estimate, occasion: int | None) -> bool:
        """Tell whether a row carries this note."""
        return (
            estimate.parameter in self.parameters
            and self.group in (None, estimate.group)
            and (self.occasions is None or occasion in self.occasions)
        )


def flag(
    where: Array, text: str, parameters: str, *, before: str = "", word: str = "occasion"
) -> Iterator[Note]:
    """Note the occasions `where` something holds; `text` has {} for them.

    It goes on the rows of `parameters`, and for those in `before`, on the previous occasion's.
    """
    numbers = tuple(int(i) + 1 for i in np.flatnonzero(where))
    if numbers:
        text = text.format(on_occasions(numbers, word))
        yield Note(text, tuple(parameters.split()), numbers)
        if before:
            yield Note(text, tuple(before.split()), tuple(i - 1 for i in numbers))


def out_of_range(estimates: Iterable[Estimate]) -> Iterator[Note]:
    """Point out estimates and limits that no real population could have."""
    for estimate in estimates:
        name, value = estimate.parameter, estimate.value
        words = estimate.words.capitalize() + (f" of {estimate.group}" if estimate.group else "")
        if name in PROBABILITIES and (rows := _where(estimate, value > 1 + 1e-9)):
            yield _note(
                estimate, rows, f"{words}{_values(estimate, rows)}. {_above_1(estimate, rows)}"
            )
        if rows := _where(estimate, value < -1e-9):
            yield _note(
                estimate,
                rows,
                f"{words}{_values(estimate, rows)}. The true value cannot be negative: read this "
                "as too small to tell from 0, and keep it as it is in any average.",
            )
        if name not in ("B", "g", "g_all_marks") and (
            rows := _where(estimate, (estimate.lower < -1e-9) & (value >= 0))
        ):
            yield _note(
                estimate,
                rows,
                f"{words}{_at(rows)} has a lower limit below 0. The estimate is too uncertain for "
                "a symmetric interval; only more data would narrow it.",
            )


def _where(estimate: Estimate, mask: Array) -> dict[int, int | None]:
    return {int(i): estimate.occasions[i] for i in np.flatnonzero(mask)}


def _note(estimate: Estimate, rows: dict[int, int | None], text: str) -> Note:
    return Note(text, (estimate.parameter,), tuple(rows.values()), group=estimate.group)


def _at(rows: dict[int, int | None], word: str = "on") -> str:
    numbers = [occasion for occasion in rows.values() if occasion is not None]
    return f" {word} {on_occasions(numbers)}" if numbers else ""


def _values(estimate: Estimate, rows: dict[int, int | None]) -> str:
    where = _at(rows, "after" if estimate.parameter in RATES else "on")
    return f"{where} came out as {listing(estimate.rounded(i).value for i in rows)}"


def _above_1(estimate: Estimate, rows: dict[int, int | None]) -> str:
    lower = estimate.lower[list(rows)]
    if (lower > 1).any():
        return "Even the lower limit passes 1, which chance seldom does: check the assumptions."
    advice = "An estimate can pass 1 by chance"
    if len(rows) == 1 and lower[0] > 0:
        least = estimate.rounded(min(rows)).limits.split()[0]
        return f"{advice}; its interval says only that the truth is probably above {least}."
    return f"{advice}; keep it as it is in any average."
