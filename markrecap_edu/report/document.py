"""One self-contained page for a data set."""

from dataclasses import replace

import numpy as np

from ..data import CaptureHistories
from ..display import page
from ..display.data import data_html
from ..display.markup import Child, Markup, join, tag
from ..display.plots import plot_html
from ..display.results import check_table, result_html, table_html
from ..display.steps import steps_html
from ..version import __version__
from ..working import Result, Steps, listing
from ..working.check import Check
from .analysis import Analysis
from .references import REFERENCES

_MOST_STEPS = 250


def estimates_html(result: Result) -> Markup:
    """Write a result with its plots."""
    rates = [
        e.parameter for e in result.estimates[1:] if e.parameter == "phi" and len(e.occasions) > 1
    ]
    some = not np.isnan(result.estimates[0].value).all()
    plots = (plot_html(result, name) for name in [None, *dict.fromkeys(rates)] if some)
    return join(result_html(result, warnings=False), tag("div", plots, cls="mr-plots"))


def _working(steps: Steps) -> Markup:
    rest = len(steps) - _MOST_STEPS
    more = f"{rest} more steps are in the result's .steps, in Python." if rest > 0 else ""
    return join(steps_html(steps[:_MOST_STEPS]), page.caption(more))


def _cite(sources: dict[str, str]) -> str:
    """Write "Schnabel (Schnabel 1938; Chapman 1952)" for each name."""
    bare = str.maketrans("", "", "()")
    cited = [f"{name} ({source.translate(bare)})" for name, source in sources.items()]
    return listing(cited, len(cited))


def _methods(analyses: list[Analysis]) -> Markup:
    results = {r.method: r.source for analysis in analyses for r in analysis.results}
    tests = {
        c.name: c.source for analysis in analyses for c in analysis.checks if isinstance(c, Check)
    }
    data = analyses[0].data
    text = f"The data ({data.kind}) cover {data.occasions} occasions. "
    text += f"Estimates are from {_cite(results)}. "
    estimates = (e for analysis in analyses for r in analysis.results for e in r.estimates)
    if any(np.isfinite(e.lower).any() for e in estimates):
        text += "Intervals are at the 95% level. "
    if tests:
        text += f"Assumptions were tested at the 5% level: {_cite(tests)}. "
    text += f"All were computed with markrecap-edu {__version__}."
    cited = sorted(
        {name for source in (*results.values(), *tests.values()) for name in source.split("; ")}
    )
    return page.paragraph(text) + page.bullets(f"{name}. {REFERENCES[name]}" for name in cited)


def _section(title: str, *content: Child) -> Markup:
    return join(tag("h2", title), content)


def report_html(analyses: list[Analysis], title: str) -> Markup:
    """Write the page. With several analyses, such as one a group, each section names its own."""
    front, back = [], []
    warnings = dict.fromkeys(x for analysis in analyses for x in analysis.data.warnings)
    for analysis in analyses:
        data = analysis.data
        of = f": {data.title}" if len(analyses) > 1 else ""
        tables = [data_html(data.described(notes=[x for x in data.notes if x not in warnings]))]
        if isinstance(data, CaptureHistories) and data.occasions <= 40:
            tables.append(data_html(data.method_b().described(title="", notes=())))
        tests = join(
            table_html(
                check_table(replace(check, title="", warnings=()))
                if isinstance(check, Check)
                else check
            )
            for check in analysis.checks
        )
        front += [
            _section(f"The data, as read{of}", tables),
            _section(
                f"Checks{of}",
                tests or page.paragraph("These data allow no test of the assumptions."),
            ),
            _section(
                f"Estimates and notes{of}",
                page.bullets(analysis.remarks),
                map(estimates_html, analysis.results),
            ),
        ]
        back += [_section(f"Working: {r.method}{of}", _working(r.steps)) for r in analysis.results]
        back += [
            _section(f"Tables: {c.name}{of}", _working(c.steps))
            for c in analysis.checks
            if isinstance(c, Check)
        ]
    body = [page.warnings(warnings), *front, _section("Methods", _methods(analyses)), *back]
    return page.document(title, body, kind="report")
