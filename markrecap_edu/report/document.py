"""One self-contained report: a first page that stands alone, the tables, and the working."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ..data import CaptureHistories, CatchSummary, Data, DataError, require
from ..data.offers import Spelling, in_python
from ..display import page
from ..display.data import data_html
from ..display.documents import render
from ..display.estimates import estimate_tables, in_words, marked_notes
from ..display.markup import Markup, join
from ..display.results import check_table
from ..display.steps import steps_html
from ..working import Result, Steps, Table
from ..working.check import Check
from .decisions.answer import Answer
from .references import REFERENCES
from .summary import summary_html
from .wording.headline import warnings_for, warnings_for_comparison
from .wording.method import omission_in_words
from .wording.methods_section import methods_paragraph

if TYPE_CHECKING:
    from .analysis import Analysis

_MOST_STEPS = 250
"""For one result. More would only repeat the same formulas for later occasions."""
_MOST_OCCASIONS_FOR_METHOD_B = 40
"""The table has a column for each occasion."""
# As many occasions as fit across a printed page, with catches of up to two digits and of more.
_NARROW_COLUMNS_ACROSS = 18
_WIDE_COLUMNS_ACROSS = 12
_BEFORE_C_HAT = (
    "The steps below show the standard errors and limits before they were widened for ĉ."
)


class _Part(NamedTuple):
    """One analysis, as the template takes it. `suffix` names it in headings, among several."""

    suffix: str
    summary: Markup
    results: list[Markup]
    omissions: list[str]
    checks: list[Markup]
    catches: Markup
    notes: list[str]
    working: list[tuple[str, Markup]]


def _result_html(result: Result, answer: Answer) -> Markup:
    """Write one of an answer's results for a reader who has no code to change."""
    result = in_words(result)
    return join(
        page.heading(result.method),
        page.caption(result.headline()),
        page.warnings(warnings_for(answer, result)),
        map(page.table, estimate_tables(result)),
        page.bullets(marked_notes(result)),
    )


def _results_html(answer: Answer) -> list[Markup]:
    return [_result_html(result, answer) for result in answer.main_results]


def _comparison_html(table: Table, answer: Answer) -> Markup:
    return join(
        page.heading(table.title),
        page.warnings(warnings_for_comparison(answer, table)),
        page.table(table.shown()),
        page.bullets(table.notes),
    )


def _checks_html(answer: Answer) -> list[Markup]:
    """Write the comparisons of models, and then every test in one table."""
    checks = answer.checks
    parts = [_comparison_html(x, answer) for x in checks if isinstance(x, Table)]
    if tests := [check_table(x).shown() for x in checks if isinstance(x, Check)]:
        parts.append(page.heading("Tests of the assumptions") + page.table(pd.concat(tests)))
    return parts


def details_html(analysis: "Analysis") -> Markup:
    """Write the estimates and the checks."""
    return join(_results_html(analysis.answer), _checks_html(analysis.answer))


def _catches(data: Data) -> Markup:
    """Write each occasion's totals in a few short tables; or data that have none, whole."""
    try:
        summary = require(data, CatchSummary, "The report")
    except DataError:
        return data_html(data.described(title="", notes=()))
    counts = {
        "caught": summary.caught,
        "marked already": summary.recaptured,
        "released": summary.released,
    }
    frame = pd.DataFrame(counts, index=range(1, summary.occasions + 1)).T
    across = _NARROW_COLUMNS_ACROSS if summary.caught.max() < 100 else _WIDE_COLUMNS_ACROSS
    blocks = (frame.iloc[:, i : i + across] for i in range(0, summary.occasions, across))
    return join(page.table(block.reset_index(names="occasion")) for block in blocks)


def _steps(steps: Steps) -> Markup:
    left_out = (
        f"The report shows only the first {_MOST_STEPS} of the {len(steps):,} steps."
        if len(steps) > _MOST_STEPS
        else ""
    )
    return join(steps_html(steps[:_MOST_STEPS]), page.caption(left_out))


def _data_in_full(data: Data) -> Markup:
    data = data.described(title="", notes=())
    if not isinstance(data, CaptureHistories):
        return data_html(data)
    if data.occasions <= _MOST_OCCASIONS_FOR_METHOD_B:
        return data_html(data) + data_html(data.method_b())
    return data_html(data) + page.caption(
        "The Method B table is left out, because it is too wide to print for more than "
        f"{_MOST_OCCASIONS_FOR_METHOD_B} occasions."
    )


def _working(analysis: "Analysis") -> Iterator[tuple[str, Markup]]:
    """Give each heading of the working, and what is under it."""
    answer = analysis.answer
    yield "The data in full", _data_in_full(analysis.data)
    # A result whose tables are not in the body of the report has them here. Where a method
    # appears twice, the later result has all the parameters, and it takes the earlier one's place.
    by_method = {x.method: (x, answer, False) for x in answer.main_results}
    for result in (*answer.supporting_results, *answer.run_deferred_fits()):
        by_method[result.method] = result, answer, True
    if (other := analysis.otherwise) is not None:
        by_method[other.main_results[0].method] = other.main_results[0], other, True
    for method, (result, owner, needs_tables) in by_method.items():
        tables = _result_html(result, owner) if needs_tables else None
        before_c_hat = page.caption(_BEFORE_C_HAT) if owner.c_hat > 1 else None
        yield f"Working: {method}", join(tables, before_c_hat, _steps(result.steps))
    for check in answer.checks:
        if isinstance(check, Check):
            yield f"Tables: {check.name}", _steps(check.steps)


def _cited_works(analysis: "Analysis") -> Iterator[str]:
    answer = analysis.answer
    for each in (*answer.main_results, *answer.checks):
        if isinstance(each, Result | Check):
            yield from (name.removeprefix("After ") for name in each.source.split("; "))


def report_html(
    analyses: Sequence["Analysis"],
    title: str,
    *,
    working: bool = False,
    spell: Spelling = in_python,
) -> Markup:
    """Write the report. With several analyses, such as one a group, each has a first page."""
    parts = [
        _Part(
            suffix=f": {analysis.data.title}" if len(analyses) > 1 else "",
            summary=summary_html(analysis, spell),
            results=_results_html(analysis.answer),
            omissions=[omission_in_words(x) for x in analysis.answer.omissions],
            checks=_checks_html(analysis.answer),
            catches=_catches(analysis.data),
            notes=[note for note in analysis.data.notes if note not in analysis.data.warnings],
            working=list(_working(analysis)),
        )
        for analysis in analyses
    ]
    cited = {name for analysis in analyses for name in _cited_works(analysis)}
    methods = (
        f"{x.data.title}. {methods_paragraph(x)}" if len(analyses) > 1 else methods_paragraph(x)
        for x in analyses
    )
    return render(
        "report.html",
        title=title,
        parts=parts,
        methods=list(methods),
        references=[(name, where) for name, where in REFERENCES.items() if name in cited],
        working=working,
    )
