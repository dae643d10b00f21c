"""The words of a report's first page: the answer, the method, the doubts and what to do."""

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ...data import CatchSummary, Data, DataError, require
from ...data.offers import RowCount, Spelling, in_python
from ..decisions.population import Reason
from .assumption import assumption_in_words, definition
from .findings import findings_in_words
from .headline import headline, precision, too_thin_verdict
from .method import method_in_words

if TYPE_CHECKING:
    from ..analysis import Analysis


class Summary(NamedTuple):
    """The words of a first page.

    Attributes
    ----------
    data_read : str
        What the data are, and how many rows were used.
    answer : list of str
        The headline, or the verdict that the data are `too_thin`, and the paragraphs under it.
    sections : list of (str, list of str)
        Each heading, with its points.
    """

    warnings: tuple[str, ...]
    data_read: str
    too_thin: bool
    answer: list[str]
    sections: list[tuple[str, list[str]]]


def summarise(analysis: "Analysis", spell: Spelling = in_python) -> Summary:
    """Word an analysis. `spell` writes an option as its reader would give it."""
    sections = [
        ("The method, and why", _method(analysis)),
        ("How far to trust it", _caveats(analysis)),
        ("What to do next", _next_steps(analysis, spell)),
    ]
    return Summary(
        warnings=analysis.data.warnings,
        data_read=_data_read(analysis.data),
        too_thin=analysis.too_thin,
        answer=_answer(analysis),
        sections=[(heading, points) for heading, points in sections if points],
    )


def _data_read(data: Data) -> str:
    words = ". ".join(data.captions())
    with suppress(DataError):
        words += f", {require(data, CatchSummary, 'The summary').caught.sum():,} captures"
    rows = (note for note in data.notes if isinstance(note, RowCount))
    return " ".join([f"{words}.", *rows])


def _answer(analysis: "Analysis") -> list[str]:
    answer = analysis.answer
    assumption = analysis.assumption
    opening = too_thin_verdict(answer) if answer.too_thin else [headline(answer)]
    if assumption.is_in_doubt and _is_thin_either_way(analysis):
        opening.append(_otherwise(analysis))
    elif assumption.is_in_doubt:
        opening.append(
            f"This assumes that the population was {assumption.population}. {_otherwise(analysis)}"
        )
    further = [] if answer.too_thin else findings_in_words(answer.findings).results
    overruled = assumption.reason is Reason.KIND_OF_DATA_OVERRULES_USER
    return [*opening, *further, *([assumption_in_words(assumption)] if overruled else [])]


def _method(analysis: "Analysis") -> list[str]:
    assumption = analysis.assumption
    assumed = f"{assumption_in_words(assumption)} {definition(assumption.population)}"
    if not assumption.is_in_doubt:  # If it is, the other answer stands under the headline.
        assumed = f"{assumed} {_otherwise(analysis)}".rstrip()
    return [assumed, method_in_words(analysis.answer)]


def _caveats(analysis: "Analysis") -> list[str]:
    answer = analysis.answer
    caveats = []
    if answer.evidence is not None and not answer.too_thin:
        caveats.append(precision(answer, answer.evidence))
    caveats += findings_in_words(answer.findings, too_thin=answer.too_thin).caveats
    if answer.groups_differ:
        caveats.append(
            "The groups differ in how often their animals are seen again. Analysing them together "
            "can make the estimate of population size too low."
        )
    return caveats


def _next_steps(analysis: "Analysis", spell: Spelling) -> list[str]:
    assumption = analysis.assumption
    steps = []
    if analysis.data.warnings:
        steps.append(
            "First check your records against each warning above. If you find a mistake, correct "
            "it and repeat the analysis, because the numbers could change."
        )
    if assumption.is_in_doubt and not _is_thin_either_way(analysis):
        could = "could" if assumption.population == "closed" else "could not"
        steps.append(
            f"If you know that animals {could} be born, die, arrive or leave, use "
            f"{spell('population', assumption.opposite)}."
        )
    steps += findings_in_words(analysis.answer.findings).next_steps
    if analysis.answer.groups_differ:
        steps.append(f"Analyse each group separately, using {spell('by_group', True)}.")
    usual = "Report the estimate with its confidence interval, and say what was assumed."
    return list(dict.fromkeys(filter(None, steps))) or [usual]


def _is_thin_either_way(analysis: "Analysis") -> bool:
    return analysis.too_thin and analysis.otherwise is not None and analysis.otherwise.too_thin


def _otherwise(analysis: "Analysis") -> str:
    """Say what the opposite assumption would give, if the data allow it."""
    other = analysis.otherwise
    if other is None:
        return ""
    if _is_thin_either_way(analysis):
        return (
            "There is no usable estimate in either case: the data are too thin if the population "
            "was open, and also if it was closed."
        )
    outcome = "These data give no usable estimate." if other.too_thin else headline(other)
    return f"If it was {analysis.assumption.opposite}, {outcome[0].lower()}{outcome[1:]}"
