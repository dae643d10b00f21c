"""Step 2: each day's marks thin out, at a trial survival."""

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
from .study import Study, marks

_HEIGHT, _FIGURES, _ROWS = 262, 10, 7
_SHADES = (0.2, 0.34, 0.48, 0.64, 0.8, 1.0)


def draw(study: Study, sheet: Sheet, survival: float, day: int) -> Child:
    """Show one day's marks fading, all the marks at risk, and the working of M and A."""
    alive = surviving_marks(study.table, survival)
    releases = np.flatnonzero(study.table.released[: min(day, study.table.occasions - 1)])
    cohort = int(releases[-1]) if len(releases) else None
    return (
        beside(_cohort(study, alive, cohort, day), _stack(study, alive, cohort, day)),
        _working(study, sheet, day),
        symbols(study, ["φ", "R", "M", "A", "t", "i"]),
    )


def _cohort(study: Study, alive: Array, cohort: int | None, day: int) -> Markup:
    if cohort is None:
        title = f"No marks had been given by {study.name(day)}"
        return shapes.picture(430, _HEIGHT, title, shapes.text(2, 15, title, bold=True))
    R = int(study.table.released[cohort])
    title = f"The {study.animals(R)} marked on {study.name(cohort + 1)}"
    left = [R, *alive[cohort, cohort + 1 : cohort + _ROWS]]
    scale = "each figure is a tenth of them" if R > _FIGURES else ""
    if cohort + 1 != day:
        scale = f"{study.name(day)} has none to follow"
    return shapes.picture(
        430,
        _HEIGHT,
        f"{title}: {left[-1]:.1f} are left on {study.name(cohort + len(left))}",
        shapes.text(2, 15, title, bold=True),
        shapes.group(_rows(study, cohort, left)),
        shapes.text(2, _HEIGHT - 6, "; ".join(filter(None, ["In outline: gone", scale])), "soft"),
    )


def _rows(study: Study, cohort: int, left: list[float]) -> Iterator[Markup]:
    figures = min(int(left[0]), _FIGURES)
    word = "day" if study.day == "day" else "occ."
    for row, count in enumerate(left):
        y = 43 + 30 * row
        whole, part = divmod(figures * count / left[0], 1)
        fading = animals.animal(study.species, 88 + 28 * whole, 0, Look("blue", marked=True), 1.1)
        yield shapes.group(
            shapes.text(2, 5, f"{word} {cohort + row + 1}", "soft"),
            _line_up(study.species, int(whole), figures),
            shapes.group(fading, opacity=part) if whole < figures else None,
            shapes.text(
                426, 5, f"{count:.1f}" if row else show(count), "blue", anchor="end", bold=True
            ),
            transform=f"translate(0 {y})",
        )


@lru_cache(maxsize=64)
def _line_up(species: Species, living: int, figures: int) -> Markup:
    alive, gone = Look("blue", marked=True), Look("grey", ghost=True)
    return shapes.group(
        animals.animal(species, 88 + 28 * i, 0, alive if i < living else gone, 1.1)
        for i in range(figures)
    )


def _stack(study: Study, alive: Array, cohort: int | None, day: int) -> Markup:
    tops, days = alive.cumsum(axis=0), np.arange(1, len(alive) + 1)
    heights = span(study.upper["M"], tops[-1])
    frame = day_frame(study, "Marks at risk, M (fainter is younger)", heights, _HEIGHT)
    chart = Chart(frame, f"{marks(tops[-1, day - 1])} at risk on {study.name(day)}")
    for lag, shade in enumerate(_SHADES, 1):
        high = np.diagonal(tops, lag)
        low = 0 if lag == len(_SHADES) else high - np.diagonal(alive, lag)
        chart.bars(days[lag:], low, high, 0.8, "blue", shade)
    if cohort is not None:
        later = days[cohort + 1 :]
        high = tops[cohort, cohort + 1 :]
        low = high - alive[cohort, cohort + 1 :]
        corners = (
            frame.across(later - 0.4),
            frame.up(low),
            frame.across(later + 0.4),
            frame.up(high),
        )
        path = "".join(
            f"M{a:.1f} {b:.1f}H{c:.1f}V{d:.1f}H{a:.1f}z"
            for a, b, c, d in np.column_stack(corners).tolist()
            if b - d >= 1
        )
        chart.add(shapes.stroke(path, "ink", 1.5))
    key = "" if cohort is None else f"outlined: {study.name(cohort + 1)}'s marks"
    named = shapes.text(frame.right, 42, key, anchor="end", halo=True)
    return chart.over(days_of(frame, study, day), named).svg(touchable=True)


def _working(study: Study, sheet: Sheet, day: int) -> Markup:
    M, A, name = sheet["M"][day - 1], sheet["A"][day - 1], study.name(day)
    if not M > 0:
        return tag("p", f"No marks are at risk yet on {name}.", role="status")
    risk, age = (sheet.equation(quantity, day - 1) for quantity in ("M_next", "A_next"))
    if not math.isclose(sheet["t"][day - 2], 1):
        risk = replace(risk, symbols={**risk.symbols, "s": "φᵗ"})
    old, new = show(sheet["M"][day - 2]), show(sheet["R"][day - 2])
    said = (
        f"{study.name(day - 1).capitalize()} had {old} marks, and added {new}. "
        f"On {name}, {marks(M)} are at risk, and their ",
        tag("b", f"mean age is {study.time(A)}."),
    )
    return join(
        tag("p", said, role="status"),
        equation_html(risk, colours=COLOURS | {"=": "blue"}),
        equation_html(age, colours=COLOURS),
    )
