"""Step 5: the population on each day, from the marks at risk."""

import numpy as np

from ...display import animals, shapes
from ...display.animals import Look
from ...display.chart import Chart, span
from ...display.markup import Child, Markup, tag
from ...display.steps import equation_html
from ...working import Sheet
from ..stage.layout import beside
from .parts import COLOURS, day_frame, days_of, flags, symbols, tells, totals
from .study import FisherFordData, marks

_HEIGHT = 262
"""In pixels."""
_FIGURES_PER_ROW = 12
"""As many as fit across one part of the picture."""
_MOST_FIGURES = 60
"""Five such rows. With more animals, each figure stands for several."""


def draw(
    study: FisherFordData, sheet: Sheet, fitted: Sheet | None, survival: float, day: int
) -> Child:
    """Show one day's catch beside its population, and N by day beside N at the `fitted` survival."""
    chart = _by_day(study, sheet, None if study.matches(survival) else fitted, day)
    return (
        tells(totals(study, survival, sheet["expected"][0]), short=True),
        beside(_shares(study, sheet, fitted or sheet, day), chart),
        _working(study, sheet, day),
        symbols(study, ["n", "m", "M", "N"]),
    )


def _shares(study: FisherFordData, sheet: Sheet, fitted: Sheet, day: int) -> Markup:
    n, m, M, N = (float(sheet[name][day - 1]) for name in ("n", "m", "M", "N"))
    largest = np.nanmax([n, m, M, N, fitted["M"][day - 1], fitted["N"][day - 1]])
    unit = animals.per_figure(float(largest), _MOST_FIGURES)
    caught = f"In the net: {study.animals(n)}, ", shapes.words(marks(m), "green")
    size = "?" if np.isnan(N) else study.animals(N)
    at_large = "In all: ", shapes.words(size, "purple"), ", ", shapes.words(marks(M), "blue")
    pens: tuple[tuple[int, Child, float, Look, float, shapes.Colour], ...] = (
        (0, caught, n, Look("soft"), m, "green"),
        (122, at_large, N, Look("purple"), M, "blue"),
    )
    parts = []
    for top, title, count, look, marked, colour in pens:
        looks = [look] * animals.figures(count, unit)
        parts += [
            shapes.text(2, top + 15, title, bold=True),
            shapes.box(2, top + 23, 426, 92, "soft", 0, corner=12, outline=True),
            shapes.group(
                animals.crowd(study.species, looks, (7, top + 26), _FIGURES_PER_ROW, 0.78)
            ),
            flags(animals.figures(marked, unit), (278, top + 29), _FIGURES_PER_ROW, colour),
        ]
    scale = (
        f"Each figure and each flag stands for {unit:,}" if unit > 1 else "Each flag is one mark"
    )
    return shapes.picture(
        430,
        _HEIGHT,
        f"The catch of {study.name(day)} beside the whole population",
        parts,
        shapes.text(2, _HEIGHT - 6, scale, "soft"),
    )


def _by_day(study: FisherFordData, sheet: Sheet, fitted: Sheet | None, day: int) -> Markup:
    sizes = sheet["N"]
    days = np.arange(1, study.table.occasions + 1)
    frame = day_frame(study, "Population, N", span(study.upper["N"], sizes), _HEIGHT)
    chart = Chart(frame).bars(days, 0, sizes, 0.7, "purple", 0.4)
    chart.bars(day, 0, sizes[day - 1], 0.7, "purple")
    if fitted is not None:
        chart.points(days, fitted["N"], "ink", shape="ring", size=3)
        chart.over(shapes.text(frame.right, 15, "○ N at the φ that fits", "soft", anchor="end"))
    return chart.over(days_of(frame, study, day)).svg(touchable=True)


def _working(study: FisherFordData, sheet: Sheet, day: int) -> Child:
    name = study.name(day)
    if sheet["n"][day - 1] == 0:
        return tag("p", f"Nothing was caught on {name}, so there is no estimate of N.")
    if not sheet["M"][day - 1] > 0:
        return tag("p", f"No marks are at risk yet on {name}, so there is no estimate of N.")
    why = (
        f"The number of marks per {study.species.one} should be the same in the net as in the "
        "population. Adding 1 reduces bias."
    )
    if sheet["m"][day - 1] == 0:
        why = f"No mark was seen on {name}, so this estimate is only a rough lower limit for N."
    equation = equation_html(sheet.equation("N", day), colours=COLOURS | {"=": "purple"})
    return tag("p", why), equation
