"""An analysis as a widget shows it: to someone who has buttons, and no code to change."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..data import Array
from ..display import page
from ..display.answers import ARROW_KEY, add_arrows_up, runs_past
from ..display.chart import Chart, Frame
from ..display.estimates import estimate_tables, in_words, marked_notes
from ..display.markup import Child, Markup, join, tag
from ..display.plots import plot_html
from ..display.results import check_table, table_html
from ..display.shapes import Colour
from ..display.steps import steps_html
from ..working import Estimate, Result, Table
from ..working.check import Check
from .stage.layout import beside, window

_CHARTED: dict[str, Colour] = {"N": "purple", "phi": "blue", "S": "blue"}


def sheet(label: str, findings: Child, height: int) -> Markup:
    """Hold findings in a space of one height, however long they are."""
    held = window(label, findings, height=height - 10)
    return tag("div", held, cls="mr-findings", style=f"height:{height}px")


def checks_html(
    checks: Iterable[Check | Table], warnings: Callable[[Table], Sequence[str]] = lambda _: ()
) -> Markup:
    """Write each test's verdict, and what to do next.

    The warnings about the data are left to the caller, so that they appear only once. `warnings`
    gives any others that belong with a table.
    """
    parts: list[Child] = []
    for check in checks:
        if isinstance(check, Check):
            plain = replace(check, title="", warnings=())
            behind = page.folded("The tables behind it", steps_html(check.steps))
            parts += [table_html(check_table(plain, code=False)), behind]
        else:
            parts.append(table_html(check, warnings=warnings(check)))
    return join(parts or page.paragraph("These data allow no test of the assumptions."))


def series_chart(
    estimate: Estimate, *also_shown: float, width: int = 430, height: int = 200
) -> Chart:
    """Chart a size or a survival by occasion, with its intervals."""
    x, colour = np.array(estimate.occasions, dtype=float), _CHARTED[estimate.parameter]
    # One very wide interval must not flatten all the estimates.
    reach = np.fmin(estimate.upper, 2 * np.nanmax(estimate.value))
    heights = 0, 1.08 * float(np.nanmax([1, *estimate.value, *reach, *also_shown]))
    along = "Occasion" if estimate.parameter == "N" else "From this occasion to the next"
    title = f"{estimate.words.capitalize()}, with 95% intervals"
    if np.isnan(estimate.lower).all():
        title = estimate.words.capitalize()
    frame = Frame(title, along, (x[0] - 0.5, x[-1] + 0.5), heights, width, height, whole_x=True)
    chart = Chart(frame).segments(x, np.maximum(estimate.lower, 0), x, estimate.upper, colour)
    add_arrows_up(chart, x[_is_cut(estimate, chart)], colour)
    return chart.points(x, estimate.value, colour, size=4)


def _is_cut(estimate: Estimate, chart: Chart) -> Array:
    """Tell which intervals run off the top. One with no upper limit is not drawn at all."""
    return runs_past(chart.frame.y[1], estimate.lower, estimate.upper) & ~np.isnan(estimate.upper)


def estimates_html(result: Result, warnings: Sequence[str] = ()) -> Markup:
    """Write a result: its pictures, any `warnings`, its tables and its notes."""
    known = [x for x in result.estimates if not np.isnan(x.value).all()]
    series = [x for x in known if x.parameter in _CHARTED and len(x.occasions) > 1]
    charts = [series_chart(x) for x in series[:2]]
    any_cut = any(_is_cut(*pair).any() for pair in zip(series, charts, strict=False))
    pictures = join(beside(x.svg() for x in charts), page.caption(ARROW_KEY) if any_cut else None)
    if known and not series and result.draw is not None:
        pictures = plot_html(result)
    return join(
        page.heading(result.method),
        page.caption(result.headline()),
        pictures,
        page.warnings(warnings),
        map(page.table, estimate_tables(result)),
        page.bullets(marked_notes(in_words(result))),
    )
