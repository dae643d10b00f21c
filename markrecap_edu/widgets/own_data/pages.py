"""What the tabs show of the data and their analysis."""

import base64
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...data import AnyData, DataError
from ...data.offers import Value, without_advice
from ...display import page
from ...display.data import data_html
from ...display.markup import Markup, join, tag
from ...files.reading import Reading
from ...report.analysis import Analysis, analyse
from ...report.document import report_html
from ...report.spreadsheet import estimates_csv
from ...report.summary import summarise, summary_html
from ...report.wording.assumption import assumption_in_words
from ...report.wording.headline import warnings_for, warnings_for_comparison
from ..findings import checks_html, estimates_html
from .catches import catches_chart
from .questions import note_html, question_html
from .reading import Read
from .roles import roles_table

_MOST_ROWS_SHOWN = 3


class Pages(NamedTuple):
    """What each tab shows of an `analysis`; or, where there is none, the reason."""

    analysis: Analysis | None
    tabs: dict[str, Markup]


def _set_aside(account: Reading) -> Iterator[Markup]:
    """Show the first rows that were set aside for each reason."""
    for rows, reason in account.aside:
        shown = []
        for row in rows[:_MOST_ROWS_SHOWN].tolist():
            i = int(account.columns[0].rows.searchsorted(row)) if account.columns else 0
            found = (
                account.columns
                and i < len(account.columns[0].rows)
                and account.columns[0].rows[i] == row
            )
            cells = (column[i][:30] or "(blank)" for column in account.columns[:8]) if found else ()
            shown += [f"{account.row_word.capitalize()} {row}: {', '.join(cells)}"] if found else []
        named = account.named(rows)
        yield tag(
            "li",
            tag("b", f"{named[0].upper()}{named[1:]}"),
            f" {'was' if len(rows) == 1 else 'were'} set aside: {reason}.",
            map(page.caption, shown),
        )


def reading_html(found: Read, name: str, choices: Markup) -> Markup:
    """Say how the file was understood, or ask the question that stopped the reading."""
    account, data = found.account, found.data
    if data is None:
        assert found.error is not None
        return join(question_html(found.error, name), choices, roles_table(account))
    accounted = set(account.account())
    notes = [x for x in data.notes[1:] if x not in accounted and x not in data.warnings]
    aside = account.rows_aside
    every = f"{account.rows:,} {account.row_word}s"
    rows = f" Set aside: {aside:,} of {every}." if aside else f" All {every} were used."
    return join(
        (note_html(warning, "mr-warning") for warning in data.warnings),
        tag(
            "p",
            tag("b", f"{data.title}. "),
            f"{data.captions()[-1]}.{rows if account.rows > 1 else ''}",
        ),
        choices,
        roles_table(account),
        catches_chart(data),
        tag("ul", _set_aside(account), cls="mr-notes") if aside else None,
        page.bullets(note_html(note, "mr-note") for note in (data.notes[0], *notes)),
        _code(found.code),
        page.folded("The data as read", data_html(data.described(title="", notes=()))),
    )


def _code(code: str) -> Markup:
    if not code:
        return page.caption(
            "These data could not be saved beside the notebook, so code cannot read them."
        )
    return page.caption("This Python code reads the data in the same way:") + tag(
        "pre", code, cls="mr-code"
    )


def _as_control(option: str, value: Value | None, where: str = "above") -> str:
    if option == "by_group":
        return f"the list “Group” {where}"
    return f"the list “Population” {where} to choose “{value}”"


def analysis_pages(data: AnyData, population: str | None) -> Pages:
    """Analyse the data, and write the answer, the checks and the estimates; or say why there are none."""
    warnings = page.warnings(map(without_advice, data.warnings))
    try:
        analysis = analyse(data.described(notes=map(without_advice, data.notes)), population)
    except DataError as error:
        problem = warnings + tag("p", error.plain, cls="mr-problem", role="alert")
        return Pages(None, dict.fromkeys(("answer", "checks", "estimates"), problem))
    verdict = [" ".join(summarise(analysis).answer[:2])] if analysis.too_thin else []
    subject = page.caption(f"{data.title}. {assumption_in_words(analysis.assumption)}")
    head = warnings + page.warnings(verdict) + subject
    table = _download("the estimates as CSV", "estimates.csv", "\ufeff" + estimates_csv(analysis))
    tabs = {
        "answer": summary_html(analysis, _as_control),
        "checks": join(
            head,
            checks_html(analysis.answer.checks, partial(warnings_for_comparison, analysis.answer)),
        ),
        "estimates": join(
            head,
            table,
            (estimates_html(x, warnings_for(analysis.answer, x)) for x in analysis.results),
        ),
    }
    return Pages(analysis, tabs)


def report_link(analysis: Analysis) -> Markup:
    """Make the whole report, as a link that the script follows for the user who asked for it."""
    title = f"Mark-recapture report: {analysis.data.title}".removesuffix(": ")
    address = _address("html", report_html([analysis], title, spell=_in_report))
    return tag(
        "a",
        "Download the report",
        download="report.html",
        href=address,
        cls="mr-button",
        data_made=True,
    )


def _in_report(option: str, value: Value | None) -> str:
    return _as_control(option, value, "in the widget")


def _address(kind: str, text: str) -> str:
    return f"data:text/{kind};base64,{base64.b64encode(text.encode('utf-8', 'replace')).decode()}"


def _download(what: str, name: str, text: str) -> Markup:
    address = _address(name.rpartition(".")[2], text)
    return page.paragraph(tag("a", f"Download {what}", download=name, href=address))
