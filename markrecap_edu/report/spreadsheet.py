"""An analysis as CSV, with everything that a reader needs in order to judge its numbers."""

from ..data.offers import without_advice
from ..display.estimates import in_words
from ..files.own.csv_file import csv_text
from ..files.writer import results_rows
from ..working import show
from .analysis import Analysis
from .wording.assumption import assumption_in_words
from .wording.first_page import summarise
from .wording.method import overdispersion_in_words


def estimates_csv(analysis: Analysis) -> str:
    """Write the headings, then remarks that fill only the first column, then one row an estimate.

    The headings come first so that any program reads the file as one table. The remarks give the
    warnings, the answer or the verdict that the data are too thin, and how the file was read.
    """
    headings, *rows = results_rows([in_words(result) for result in analysis.results])
    answer = summarise(analysis).answer
    data = analysis.data
    notes = [
        *answer,
        assumption_in_words(analysis.assumption),
        *overdispersion_in_words(analysis.answer.c_hat),
        *(without_advice(note) for note in data.notes if note not in data.warnings),
    ]
    said = [*map(without_advice, data.warnings), *(f"Note: {note}" for note in notes)]
    blanks = [None] * (len(headings) - 1)
    remarks = [[text, *blanks] for text in dict.fromkeys(said)]
    note = headings.index("note")
    verdict = answer[0] if analysis.too_thin else ""
    for row in rows:
        row[note] = f"{verdict} {row[note] or ''}".strip() or None
    return csv_text([headings, *remarks, *(map(_shortened, row) for row in rows)])


def _shortened(cell: object) -> object:
    """Round a number as the working does, to about four significant digits."""
    if not isinstance(cell, float):
        return cell
    number = float(show(cell).replace("−", "-"))
    return int(number) if number.is_integer() else number
