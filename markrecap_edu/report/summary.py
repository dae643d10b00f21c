"""Lay out the part of an analysis that stands alone: its words, and one picture."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from ..data import Array
from ..data.offers import Spelling, in_python
from ..display import answers, page
from ..display.console import printable
from ..display.documents import render
from ..display.markup import Markup
from ..working import Estimate
from .decisions.answer import Answer, Quantity
from .wording.first_page import summarise
from .wording.headline import label

if TYPE_CHECKING:
    from .analysis import Analysis

__all__ = ["summarise", "summary_html", "summary_text"]

# With more rows than these in its picture, the first page would not fit on one printed sheet.
_MOST_ESTIMATES_DRAWN = 10
_MOST_STUDIES_DRAWN = 6
_TEXT_WIDTH = 100


def _picture(analysis: "Analysis") -> Markup:
    answer = analysis.answer
    data = answer.main_results[0].data
    if answer.catches is not None and data is not None:
        return _sizes_through_time(answer, answer.catches, data.labels)
    alternatives = [(label(x), x.estimate) for x in answer.alternatives]
    if answer.quantity is Quantity.SIZE_IN_MEDIAN_STUDY:
        return _studies(alternatives)
    name = "Unreliable estimate" if answer.too_thin else "The answer"
    rows = [(name, answer.estimate), *alternatives]
    if analysis.otherwise is not None and not analysis.otherwise.too_thin:
        rows.append(("If open, on one occasion", analysis.otherwise.estimate))
    known = float(answer.estimate.bounds(None)[0][0])
    return answers.side_by_side(rows[:_MOST_ESTIMATES_DRAWN], known)


def _sizes_through_time(answer: Answer, catches: Array, labels: tuple[str, ...]) -> Markup:
    sizes = answer.main_results[0].find("N")
    mean = answer.estimate if answer.quantity is Quantity.MEAN_SIZE else None
    if answer.too_thin:
        occasions = range(1, len(catches) + 1)
        sizes = Estimate.of("N", np.full(len(catches), np.nan), occasions=occasions)
        mean = None
    axis = "Session" if answer.quantity is Quantity.SIZE_IN_SESSION else "Occasion"
    return answers.through_time(sizes, catches, labels, mean, axis)


def _studies(sizes: list[tuple[str, Estimate]]) -> Markup:
    caption = (
        f"The picture shows the first {_MOST_STUDIES_DRAWN} studies. The table of estimates has "
        "all of them."
        if len(sizes) > _MOST_STUDIES_DRAWN
        else ""
    )
    return answers.side_by_side(sizes[:_MOST_STUDIES_DRAWN], lead=False) + page.caption(caption)


def summary_html(analysis: "Analysis", spell: Spelling = in_python) -> Markup:
    """Write the summary with its picture. It needs the styles of ``summary.css``."""
    return render("summary.html", summary=summarise(analysis, spell), picture=_picture(analysis))


def summary_text(analysis: "Analysis") -> str:
    """Write the same as plain text."""
    summary = summarise(analysis)
    blocks = [[*summary.warnings, summary.data_read], summary.answer]
    blocks += [
        [heading, *(f"- {point}" for point in points)] for heading, points in summary.sections
    ]
    wrapped = (
        "\n".join(
            textwrap.fill(x, _TEXT_WIDTH, subsequent_indent="  " if x[:2] == "- " else "")
            for x in block
        )
        for block in blocks
    )
    return printable("\n\n".join(wrapped))
