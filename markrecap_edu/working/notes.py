"""Notes: what a good tutor would point out about a result."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..data import Array
from ..data.offers import Remark
from .estimate import Detail, Estimate
from .numbers import on_occasions


@dataclass(frozen=True)
class Remedy:
    """An argument that would help, as fields, so that each front end can word it or leave it out.

    Attributes
    ----------
    purpose : str
        What it would achieve, as the start of a sentence: "To get better confidence limits".
    option, value
        The argument of the function that gave the result.
    """

    purpose: str
    option: str
    value: object

    def in_python(self) -> str:
        """Write it as a sentence for a reader who has code to change."""
        value = repr(self.value).replace("'", '"')
        return f"{self.purpose}, use {self.option}={value}."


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
        True for what is routine, such as a gap that the method always has. It shows on its rows,
        but not in `notes`.
    impossible : bool
        True if it is about a number that cannot be right as it stands. Tables mark those.
    remedy : Remedy, optional
        What to change in the call. The `text` itself names no code.
    """

    text: str
    parameters: tuple[str, ...] = ()
    occasions: tuple[int | None, ...] | None = None
    expected: bool = False
    group: str | None = None
    impossible: bool = False
    detail: Detail = ()
    remedy: Remedy | None = None

    @property
    def in_python(self) -> str:
        """The text, followed by any remedy."""
        if self.remedy is None:
            return self.text
        return Remark.worded(self.text, f"{self.text} {self.remedy.in_python()}")

    def is_about(self, estimate: Estimate, occasion: int | None) -> bool:
        """Tell whether a row carries this note."""
        return (
            estimate.parameter in self.parameters
            and self.group in (None, estimate.group)
            and self.detail in ((), estimate.detail)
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
