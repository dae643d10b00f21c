"""The error for impossible data, and checks on a function's options."""

from collections.abc import Collection, Iterable
from numbers import Integral, Real
from typing import Any

from .offers import Offer, Remark, Spelling, advice, in_python, without_advice


class DataError(ValueError):
    """Data that cannot be right, or that do not suit the method.

    The message says what is wrong, where, and what to do. Where a file could be read in more than
    one way, the error is a question, and these say how to answer it.

    Attributes
    ----------
    option : str or None
        The option of `read` that settles it.
    choices : tuple
        Its likely values.
    offers : tuple
        The same for each option that would do, with what each value means.
    problem : str
        The message without the options.
    plain : str
        The message for a reader who has no code to change: it names no function or argument.
        To give it words of its own, raise the error with a `Remark.worded`.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> mr.CaptureHistories.from_strings(["101", "000"])
    Traceback (most recent call last):
    markrecap_edu.data.errors.DataError: Row 2 is all zeros...
    """

    def __init__(self, *args: object, offers: Iterable[Offer] = (), lead: str = "Use") -> None:
        super().__init__(*args)
        self.problem, self.offers, self.lead = str(self), tuple(offers), lead
        self.option = self.offers[0].option if self.offers else None
        self.choices = tuple(x.value for x in self.offers[0].answers) if self.offers else ()
        self.plain = args[0].text if args and isinstance(args[0], Remark) else self.problem
        if self.offers:
            self.args = (self.spelled(in_python),)

    def spelled(self, spell: Spelling) -> str:
        """Give the message with its options as another front end writes them."""
        return (
            f"{self.problem} {self.lead} {advice(self.offers, spell)}."
            if self.offers
            else self.problem
        )


def question(problem: str, *offers: Offer) -> DataError:
    """Make an error that any of some options would settle."""
    return DataError(problem, offers=offers)


def no_use(what: str, options: Iterable[str]) -> DataError:
    """Make the error for options that do not suit `what` was read."""
    unwanted = [Offer(option, open=True) for option in options]
    error = DataError(f"{what}, which", offers=unwanted, lead="has no use for")
    error.plain = error.spelled(lambda option, _: f"the option “{option.replace('_', ' ')}”")
    return error


def method_error(method: str, problem: str) -> DataError:
    """Make an error that starts with a method's name, as in "schnabel needs …".

    If that is the name of a function, the plain wording starts with "This method" instead.
    """
    subject = "This method" if method.isidentifier() and method.islower() else method
    return DataError(Remark.worded(f"{subject} {without_advice(problem)}", f"{method} {problem}"))


def check_choice(name: str, value: Any, choices: Collection[str]) -> None:
    """Refuse an option that is not one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise ValueError(f"{name}={value!r} is not a choice. Use one of: {listed}.")


def check_between(name: str, value: Any, low: float, high: float, *, ends: str = "[]") -> float:
    """Refuse a number outside a range. In `ends`, a round bracket leaves that end out."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and (
        low < value < high
        or (value == low and ends[0] == "[")
        or (value == high and ends[1] == "]")
    ):
        return float(value)
    above = "at least" if ends[0] == "[" else "above"
    below = "at most" if ends[1] == "]" else "below"
    shown = value if is_number else repr(value)
    raise ValueError(
        f"{name} is {shown}, but it must be a number {above} {low:,} and {below} {high:,}."
    )


def check_whole(name: str, value: Any, low: int, high: int) -> int:
    """Refuse anything but a whole number from `low` to `high`."""
    check_between(name, value, low, high)
    if not isinstance(value, Integral) and not float(value).is_integer():
        raise ValueError(f"{name} is {value}, but it must be a whole number.")
    return int(value)


def check_level(level: float) -> float:
    """Refuse a confidence level that is not a share, such as 95 for 0.95."""
    return check_between("level (0.95 gives a 95% interval)", level, 0, 1, ends="()")
