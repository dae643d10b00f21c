"""Step 6: the whole table, as it is laid out by hand."""

import numpy as np

from ...display.markup import Child, classes, tag
from ...working import Sheet, show
from ..stage.layout import window
from ..stage.state import as_json
from .parts import symbols, tells, totals
from .study import FisherFordData

_HEADINGS = ("t", "n", "R", "M", "A", "m", "A × m", "observed", "N")
_LONGEST_LEVEL_HEADING = 5  # On a phone, a longer one is turned on its side.
_COLOURS = {"R": "blue", "M": "blue", "m": "green", "observed": "green", "N": "purple"}


def draw(
    study: FisherFordData, sheet: Sheet, survival: float, day: int, labels: list[str]
) -> Child:
    """Show a row for each day, the totals, and what each symbol means."""
    columns = {name: sheet[name] for name in ("t", "n", "R", "M", "m", "N")} | {
        "A": np.where(sheet["M"] > 0, sheet["A"], np.nan),
        "A × m": sheet["A"] * sheet["m"],
        "observed": sheet["days"],
    }
    head = (
        tag(
            "th",
            tag("span", name, cls=classes(long=len(name) > _LONGEST_LEVEL_HEADING)),
            scope="col",
            cls=classes(_COLOURS.get(name)),
        )
        for name in _HEADINGS
    )
    entries = np.column_stack([columns[name] for name in _HEADINGS]).tolist()
    rows = (
        tag(
            "tr",
            tag("td", label),
            (tag("td", show(entry)) for entry in row),
            cls=classes(lit=i == day),
            data_set=as_json({"day": i}),
        )
        for i, (label, row) in enumerate(zip(labels, entries, strict=True), 1)
    )
    summed = ("n", "R", "m", "A × m", "observed")
    foot = (tag("td", show(columns[x].sum()) if x in summed else None) for x in _HEADINGS)
    table = tag(
        "table",
        tag("thead", tag("tr", tag("th", study.day, scope="col"), head)),
        tag("tbody", rows),
        tag("tfoot", tag("tr", tag("th", "total", scope="row"), foot)),
        cls="mr-table",
    )
    meanings = symbols(study, ["φ", *_HEADINGS, "TDS"])
    return (
        tells(totals(study, survival, sheet["expected"][0]), short=True),
        tag("div", window("The table", table, height=340), meanings, cls="mr-days"),
    )
