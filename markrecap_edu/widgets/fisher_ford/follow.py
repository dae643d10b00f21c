"""Step 2: the marks that are left on one day, at a trial survival."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...data import Array
from ...display import animals, shapes
from ...display.animals import Look, Species
from ...display.chart import Chart, span
from ...display.markup import Child, Markup, join, tag
from ...display.steps import equation_html
from ...estimators.open.mark_ages import surviving_marks
from ...working import Sheet, show
from ..stage.layout import beside
from .parts import COLOURS, day_frame, days_of, symbols
from .study import FisherFordData, marks

_HEIGHT = 232
"""In pixels."""
_FIGURES_PER_RELEASE = 10
"""Each figure is then a tenth of the animals released."""
_MOST_ROWS = 6
"""The releases that fit in that height. The last row pools the oldest."""
_FIRST_FIGURE_X = 84
"""In pixels, to the right of a row's label."""
_FIGURE_SPACING = 21.5
"""In pixels."""
_SHADES = (0.2, 0.34, 0.48, 0.64, 0.8, 1.0)


def draw(study: FisherFordData, sheet: Sheet, survival: float, day: int) -> Child:
    """Show the marks at risk on one day, those on every day, and the working of M and A."""
    alive = surviving_marks(study.table, survival)
    at_risk = _at_risk(study, alive[:, day - 1], sheet["A"][day - 1], day)
    return (
        beside(at_risk, _stack(study, alive, day)),
        _working(study, sheet, day),
        symbols(study, ["φ", "R", "M", "A", "t", "i"]),
    )


def _at_risk(study: FisherFordData, left: Array, age: float, day: int) -> Markup:
    """Show what is `left` on one day of the marks of each earlier day."""
    releases = np.flatnonzero(study.table.released[: day - 1])[::-1]
    if not len(releases):
        title = f"No marks were given before {study.name(day)}"
        return shapes.picture(430, _HEIGHT, title, shapes.text(2, 15, title, bold=True))
    title = f"Marks still at risk on {study.name(day)}"
    total = f"M = {show(left.sum())}"
    return shapes.picture(
        430,
        _HEIGHT,
        f"{title}: {total}",
        shapes.text(2, 15, (f"{title}: ", shapes.words(total, "blue")), bold=True),
        shapes.text(2, 38, "Given on", "soft"),
        shapes.text(426, 38, "How many are left", "soft", anchor="end"),
        shapes.group(_rows(study, releases, left)),
        shapes.text(2, _HEIGHT - 6, f"Their mean age: A = {study.time(age)}", bold=True),
    )


def _rows(study: FisherFordData, releases: Array, left: Array) -> Iterator[Markup]:
    """Draw a row for each release, youngest first. The oldest may share the last."""
    word = "day" if study.day == "day" else "occ."
    rows = [(f"{word} {i + 1}", study.table.released[i], left[i]) for i in releases]
    if len(rows) > _MOST_ROWS:
        oldest = releases[_MOST_ROWS - 1 :]
        rows[_MOST_ROWS - 1 :] = [
            ("earlier", study.table.released[oldest].sum(), left[oldest].sum())
        ]
    for place, (name, given, count) in enumerate(rows):
        whole, part = divmod(_FIGURES_PER_RELEASE * count / given, 1)
        x = _FIRST_FIGURE_X + _FIGURE_SPACING * whole
        fading = animals.animal(study.species, x, 0, Look("blue", marked=True), 0.9)
        share = shapes.words(show(count) if count >= 0.01 else "< 0.01", "blue"), f" of {given}"
        yield shapes.group(
            shapes.text(2, 5, name, "soft"),
            _line_up(study.species, int(whole)),
            shapes.group(fading, opacity=part) if whole < _FIGURES_PER_RELEASE else None,
            shapes.text(426, 5, share, anchor="end"),
            transform=f"translate(0 {60 + 27 * place})",
        )


@lru_cache(maxsize=64)
def _line_up(species: Species, living: int) -> Markup:
    alive = Look("blue", marked=True)
    gone = Look("grey", ghost=True)
    return shapes.group(
        animals.animal(
            species, _FIRST_FIGURE_X + _FIGURE_SPACING * i, 0, alive if i < living else gone, 0.9
        )
        for i in range(_FIGURES_PER_RELEASE)
    )


def _stack(study: FisherFordData, alive: Array, day: int) -> Markup:
    tops = alive.cumsum(axis=0)
    days = np.arange(1, len(alive) + 1)
    heights = span(study.upper["M"], tops[-1])
    frame = day_frame(study, f"M on every {study.day} (paler marks are younger)", heights, _HEIGHT)
    chart = Chart(frame, f"{marks(tops[-1, day - 1])} at risk on {study.name(day)}")
    for lag, shade in enumerate(_SHADES, 1):
        high = np.diagonal(tops, lag)
        low = 0 if lag == len(_SHADES) else high - np.diagonal(alive, lag)
        chart.bars(days[lag:], low, high, 0.8, "blue", shade)
    return chart.over(days_of(frame, study, day)).svg(touchable=True)


def _working(study: FisherFordData, sheet: Sheet, day: int) -> Markup:
    M = sheet["M"][day - 1]
    A = sheet["A"][day - 1]
    name = study.name(day)
    if not M > 0:
        return tag("p", f"No marks are at risk yet on {name}.", role="status")
    risk, age = (sheet.equation(quantity, day - 1) for quantity in ("M_next", "A_next"))
    if not math.isclose(sheet["t"][day - 2], 1):
        risk = replace(risk, symbols={**risk.symbols, "s": "φᵗ"})
    old = marks(sheet["M"][day - 2])
    new = show(sheet["R"][day - 2])
    said = (
        f"On {name}, {marks(M)} are at risk, and their ",
        tag("b", f"mean age is {study.time(A)}."),
        f" The formulas work these out from {study.name(day - 1)}, which had {old} at risk "
        f"and added {new} new ones.",
    )
    return join(
        tag("p", said, role="status"),
        equation_html(risk, colours=COLOURS | {"=": "blue"}),
        equation_html(age, colours=COLOURS),
    )
