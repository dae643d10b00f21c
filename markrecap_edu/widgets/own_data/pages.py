"""What the tabs show of the data and their analysis."""

import base64

from ...data import Data, DataError
from ...display import page
from ...display.data import data_html
from ...display.markup import Markup, join, tag
from ...files.writer import results_text
from ...report.analysis import Analysis, analyse
from ..findings import checks_html, estimates_html, notes_html, without_code


def reading_html(data: Data) -> Markup:
    """Say how the file was understood, and show what was made of it."""
    notes = (note.replace("use .by_group()", "choose one under Group") for note in data.notes)
    return join(
        page.heading(data.title),
        page.bullets(notes),
        page.heading("The data as read"),
        data_html(data.described(title="", notes=())),
    )


def analysis_pages(data: Data, population: str | None) -> dict[str, Markup]:
    """Analyse the data, and write the checks and the estimates; or say why there are none."""
    try:
        analysis = analyse(data, population)
    except DataError as error:
        problem = tag("p", without_code(str(error)), cls="mr-problem", role="alert")
        return {"checks": problem, "estimates": problem}
    return {"checks": checks_html(analysis.checks), "estimates": _results_html(analysis)}


def _results_html(analysis: Analysis) -> Markup:
    """Write every result, under a link that saves them all, unrounded."""
    table = base64.b64encode(results_text(analysis.results).encode("utf-8-sig")).decode()
    link = tag(
        "a",
        "Download the estimates as CSV",
        download="estimates.csv",
        href=f"data:text/csv;base64,{table}",
    )
    return join(
        page.paragraph(link), notes_html(analysis.remarks), map(estimates_html, analysis.results)
    )
