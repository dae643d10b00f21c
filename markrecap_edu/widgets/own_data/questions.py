"""The reader's questions and doubts, with their answers as buttons, and the choices already made."""

from collections.abc import Iterable, Iterator, Mapping

from ...data import DataError
from ...data.offers import WARNING, Offer, Remark, without_advice
from ...display import page
from ...display.markup import Child, Markup, tag
from ...files.options import LAYOUTS, as_typed
from ..stage.controls import button
from ..stage.state import Change
from .options import WORDINGS, choice_in_words
from .reading import Corrections

_MOST_BUTTONS = 8
"""The answers to one question that get a button, so that the buttons fit."""
_LONGEST_VALUE = 60
"""In characters. A longer value is cut short."""


def _setting(option: str, typed: str) -> Change:
    """Give the change that sets an option, or with no text clears it."""
    if option == "layout":
        return {"kind": typed}
    if option == "drop_empty":
        return {option: bool(typed)}
    return {f"options/{option}": typed}


def _in_words(option: str, typed: str) -> str:
    short = typed if len(typed) <= _LONGEST_VALUE else f"{typed[: _LONGEST_VALUE - 1]}…"
    return choice_in_words(option, LAYOUTS[typed] if option == "layout" else short)


def _buttons(question: str, offers: Iterable[Offer]) -> Iterator[Markup]:
    """Write a button for each answer. It also records the question, so that this stays on show."""
    for offer in offers:
        for value, words in offer.answers[:_MOST_BUTTONS] if offer.option in WORDINGS else ():
            typed = as_typed(value)
            label = words[:1].upper() + words[1:] or _in_words(offer.option, typed)
            change = {**_setting(offer.option, typed), f"answered/{offer.option}": question}
            yield button(label, change)


def _with_answers(text: Child, answers: Iterable[Markup], kind: str) -> Markup:
    buttons = list(answers)
    row = tag("div", buttons, cls="mr-row") if buttons else None
    return tag("div", tag("p", text), row, cls=kind)


def note_html(note: str, kind: str) -> Markup:
    """Write a note or a warning, with a button for each other way to read the file."""
    text = without_advice(note)
    offers = note.offers if isinstance(note, Remark) else ()
    return _with_answers(text, _buttons(text.removeprefix(WARNING), offers), kind)


def question_html(error: DataError, name: str) -> Markup:
    """Ask what stopped the reading. If no button answers it, name the boxes that do."""
    answers = list(_buttons(error.problem, error.offers))
    words = error.problem if answers else error.spelled(lambda option, _: _box_for(option))
    said = tag("b", f"{name} could not be read yet. "), words
    return tag("div", _with_answers(said, answers, "mr-problem"), role="alert")


def _box_for(option: str) -> str:
    return f"the option “{WORDINGS[option].label}”"


def choices_html(corrections: Corrections, answered: Mapping[str, str]) -> Markup:
    """List every correction in force, after the question that it `answered`, with a way to undo it."""
    items = []
    for option, typed in corrections.made().items():
        question = tag("span", answered[option], " ", cls="mr-soft") if option in answered else None
        chosen = tag("p", question, tag("b", f"You chose: {_in_words(option, typed)}."))
        change = button(f"Change my choice: {WORDINGS[option].label.lower()}", _setting(option, ""))
        items.append(tag("li", tag("div", chosen, change, cls="mr-note")))
    return page.heading("Your choices") + tag("ul", items, cls="mr-notes") if items else Markup()
