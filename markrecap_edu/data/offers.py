"""The options that would settle a doubt, as fields, so that each front end can word them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeAlias

Value: TypeAlias = str | int | bool | Sequence[str] | Sequence[int] | Mapping[str, str]
Spelling: TypeAlias = Callable[[str, Value | None], str]
"""Writes an option with a value, or with None the option alone."""

WARNING = "Warning: "
"""What a note starts with, if it is a doubt that should head every result."""

_KEYWORDS = ("layout", "conflicts", "decimal", "encoding", "date_format", "pool", "population")


class Answer(NamedTuple):
    """A value for an option, and what choosing it says."""

    value: Value
    words: str = ""


@dataclass(frozen=True)
class Offer:
    """An option and its likely values. If it is `open`, others are as likely, and none is named."""

    option: str
    answers: tuple[Answer, ...] = ()
    open: bool = False


def offer(option: str, *answers: tuple[Value, str]) -> Offer:
    """Offer some values, each with what it says."""
    return Offer(option, tuple(Answer(*answer) for answer in answers))


def any_of(option: str, values: Iterable[Value], *, open: bool = False) -> Offer:
    """Offer values that speak for themselves, such as the names of columns."""
    return Offer(option, tuple(map(Answer, values)), open)


def in_python(option: str, value: Value | None) -> str:
    """Write an option as an argument of `read`."""
    if option == "by_group":
        return ".by_group()"
    if value is None:
        return f"{option}="
    return (
        f'{option}="{value}"'
        if option in _KEYWORDS and '"' not in str(value)
        else f"{option}={value!r}"
    )


def advice(offers: Iterable[Offer], spell: Spelling) -> str:
    """List the ways out, as in "day_first=True (03/04 is 3 April) or day_first=False"."""
    ways, unnamed = [], []
    for each in offers:
        if each.open:
            unnamed.append(spell(each.option, None))
        else:
            for value, words in each.answers:
                ways.append(spell(each.option, value) + (f" ({words})" if words else ""))
    *most, last = [" and ".join(unnamed), *ways] if unnamed else ways
    return f"{', '.join(most)} or {last}" if most else last


class Remark(str):
    """A note that ends by naming the options that would change what it reports.

    Attributes
    ----------
    text : str
        The note without them.
    """

    text: str
    offers: tuple[Offer, ...]

    def __new__(cls, text: str, *offers: Offer, spell: Spelling = in_python) -> Self:
        """Word it, by default for Python."""
        worded = f"{text} Otherwise, use {advice(offers, spell)}." if offers else text
        remark = super().__new__(cls, worded)
        remark.text, remark.offers = text, offers
        return remark

    @classmethod
    def worded(cls, text: str, in_python: str) -> Self:
        """Make a note that reads as `in_python`, and keeps its `text` for readers who have no code."""
        remark = cls(in_python)
        remark.text = text
        return remark

    def after(self, opening: str) -> Self:
        """Put some sentences before it, in both of its wordings."""
        return self.worded(f"{without_advice(opening)} {self.text}", f"{opening} {self}")

    def before(self, ending: str) -> Self:
        """Put some sentences after it, in both of its wordings."""
        return self.worded(f"{self.text} {without_advice(ending)}", f"{self} {ending}")

    def spelled(self, spell: Spelling) -> Self:
        """Word it for another front end."""
        return type(self)(self.text, *self.offers, spell=spell)


class RowCount(str):
    """The note that says how many of a file's rows were read, used and set aside."""


def without_advice(note: str) -> str:
    """Give a note without the options that it names."""
    return note.text if isinstance(note, Remark) else note
