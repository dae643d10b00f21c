"""Results, checks and tables, in HTML or text."""

from collections.abc import Iterable

from ..data.offers import without_advice
from ..working import Result, Table, show
from ..working.check import Check
from ..working.numbers import rounded
from . import page
from .console import printable
from .estimates import estimate_tables, marked_notes
from .markup import Markup, join
from .steps import steps_html


def table_html(table: Table, *, warnings: Iterable[str] | None = None) -> Markup:
    """Write a table with its title and notes, under its own warnings unless others are given."""
    return join(
        page.warnings(table.warnings if warnings is None else warnings),
        page.heading(table.title) if table.title else None,
        page.table(table.shown()),
        page.bullets(table.notes),
        (page.folded(title, page.table(frame)) for title, frame in table.details().items()),
    )


def table_text(table: Table) -> str:
    """Write the same as plain text."""
    lines = [
        *table.warnings,
        table.title,
        page.text_table(table.shown()),
        *(f"- {note}" for note in table.notes),
    ]
    return printable("\n".join(filter(None, lines)))


def result_html(result: Result, *, warnings: bool = True) -> Markup:
    """Write a result's estimates and notes, under the `warnings` unless the page has them."""
    return join(
        page.warnings(result.warnings if warnings else ()),
        page.heading(result.method),
        map(page.caption, _captions(result)),
        map(page.table, estimate_tables(result)),
        page.bullets(marked_notes(result)),
    )


def result_text(result: Result) -> str:
    """Write the same as plain text."""
    blocks = [
        "\n".join(result.warnings),
        "\n".join([result.method, *_captions(result)]),
        *map(page.text_table, estimate_tables(result)),
        "\n".join(f"- {note}" for note in marked_notes(result)),
    ]
    return printable("\n\n".join(filter(None, blocks)))


def _captions(result: Result) -> list[str]:
    return [line for line in (result.data and result.data.title, result.headline()) if line]


def could_tell(check: Check) -> bool:
    """Tell whether a test found a problem, or had enough data for a pass to mean something."""
    return check.rejected or (check.df > 0 and not check.thin)


def check_table(check: Check, *, code: bool = True) -> Table:
    """Lay out a test's verdict and those of its components, and a next step that may name `code`."""
    frame = check.to_frame().rename(columns={"p_value": "P"})
    frame["P"] = ["< 0.001" if p < 0.001 else show(round(p, 3)) for p in frame.P]
    notes = [f"Next step: {check.next_step if code else without_advice(check.next_step)}"]
    if check.components and could_tell(check):
        c_hat = rounded(check.c_hat).value
        notes.insert(
            0, f"ĉ = {c_hat}. This measures overdispersion, and is about 1 when the model fits."
        )
    return Table(
        frame, f"{check.name}: {check.title}" if check.title else check.name, notes, check.warnings
    )


def check_html(check: Check) -> Markup:
    """Write a test's verdict, with the tables folded beneath it."""
    behind = page.folded("The tables behind it", steps_html(check.steps))
    return join(table_html(check_table(check)), behind)


def check_text(check: Check) -> str:
    """Write a test's verdict as plain text."""
    return table_text(check_table(check))
