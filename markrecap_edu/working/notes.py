"""Notes: what a good tutor would point out about a result."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from ..data import Array
from ..data.offers import Remark, without_advice
from .estimate import Detail, Estimate
from .numbers import on_occasions


@dataclass(frozen=True)
class Remedy:
    """What would help, as fields, so that each front end can word it or leave it out.

    It is another argument, another method, or another method with an argument.

    Attributes
    ----------
    purpose : str
        What it would achieve, as the start of a sentence: "To get better confidence limits".
    option, value
        An argument of `function`, or else of the function that gave the result. The value is left
        out if the reader must choose it.
    function, method : str
        Another method to use, by its name in Python and by its name in words.

    Examples
    --------
    >>> Remedy("To get better limits", "interval", "exact").in_python()
    'To get better limits, use interval="exact".'
    >>> other = Remedy("For trends", function="jolly_seber", method="Jolly-Seber")
    >>> other.in_python(), other.in_words()
    ('For trends, use jolly_seber.', 'For trends, use Jolly-Seber.')
    """

    purpose: str
    option: str = ""
    value: object = ...
    _: KW_ONLY
    function: str = ""
    method: str = ""

    def in_python(self) -> str:
        """Write it as a sentence for a reader who has code to change."""
        value = "" if self.value is ... else repr(self.value).replace("'", '"')
        argument = f"{self.option}={value}" if self.option else ""
        return f"{self.purpose}, use {' with '.join(filter(None, (self.function, argument)))}."

    def in_words(self) -> str:
        """Write it for a reader who has no code. Only another method can be named to them."""
        return f"{self.purpose}, use {self.method}." if self.method else ""

    def after(self, text: str) -> Remark:
        """Add it to a text. That reads as for Python, and `without_advice` gives it in words."""
        return Remark.worded(f"{text} {self.in_words()}".rstrip(), f"{text} {self.in_python()}")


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
        return self.text if self.remedy is None else self.remedy.after(self.text)

    def in_words(self) -> "Note":
        """Give the same note for a reader who has no code, with any remedy as part of its text."""
        return replace(self, text=without_advice(self.in_python), remedy=None)

    def is_about(self, estimate: Estimate, occasion: int | None) -> bool:
        """Tell whether a row carries this note."""
        return (
            estimate.parameter in self.parameters
            and self.group in (None, estimate.group)
            and self.detail in ((), estimate.detail)
            and (self.occasions is None or occasion in self.occasions)
        )


def flag(
    where: Array,
    text: str,
    parameters: str,
    *,
    before: str = "",
    word: str = "occasion",
    remedy: Remedy | None = None,
) -> Iterator[Note]:
    """Note the occasions `where` something holds; `text` has {} for them.

    It goes on the rows of `parameters`, and for those in `before`, on the previous occasion's.
    """
    numbers = tuple(int(i) + 1 for i in np.flatnonzero(where))
    if numbers:
        text = text.format(on_occasions(numbers, word))
        yield Note(text, tuple(parameters.split()), numbers, remedy=remedy)
        if before:
            yield Note(text, tuple(before.split()), tuple(i - 1 for i in numbers), remedy=remedy)
