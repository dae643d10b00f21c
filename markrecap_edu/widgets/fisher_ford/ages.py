"""Step 1: the marks that were seen, and how old they were."""

from collections.abc import Iterator

import numpy as np

from ...display import animals, shapes
from ...display.animals import Look
from ...display.chart import Chart, span
from ...display.markup import Child, Markup
from ...display.page import by_width
from ...estimators.open.mark_ages import days_survived
from ...working import show
from ..stage.layout import beside, inked
from ..stage.touch import roving
from .parts import (
    LETTER,
    age_frame,
    day_button,
    day_buttons,
    day_ticks,
    flags,
    outline,
    symbols,
    tells,
)
from .study import FisherFordData, marks

_HEIGHT = 290
"""In pixels."""
_MOST_ROWS = 8
"""The rows that fit in that height. The last one pools any others."""
_MOST_FLAGS = 16
"""The flags that fit in a row. With more marks, each flag stands for several."""
_ANIMALS_PER_ROW = 20
"""As many as fit across the picture."""
_DAYS_PER_ROW = 7
"""The days are laid out as a calendar."""
_DAYS_SHOWN = 14
"""Two rows of that calendar."""


def draw(study: FisherFordData, day: int) -> Child:
    """Show every day's total, one day's catch, and all the marks by age."""
    return (
        by_width(_calendar(study, day), _weeks(study, day)),
        beside(_catch(study, day), _all_marks(study, day)),
        tells(_story(study, day)),
        symbols(study, ["n", "m", "TDS"]),
    )


def _calendar(study: FisherFordData, chosen: int) -> Markup:
    table = study.table
    left = 124
    right = 764
    width = (right - left) / table.occasions
    sums = [show(days) for days in days_survived(table)]
    roomy = LETTER * max(map(len, sums)) <= width
    parts = [
        shapes.text(left + width * (day - 0.5), 17, label, "soft", anchor="middle")
        for day, label in day_ticks(table.occasions, right - left)
    ]
    for i, days in enumerate(sums):
        x = left + width * (i + 0.5)
        if table.caught[i]:
            parts.append(animals.animal(study.species, x, 33, Look("soft"), min(1, width / 27)))
        if roomy or i + 1 == chosen:
            parts.append(shapes.text(x, 62, days, "green", anchor="middle", bold=True, halo=True))
    return shapes.picture(
        880,
        70,
        f"The {study.units} survived by the marks seen on each {study.day}",
        shapes.text(2, 17, study.day.capitalize(), "soft"),
        shapes.text(2, 39, "Any caught?", "soft"),
        shapes.text(2, 62, "Sum of ages", "soft"),
        shapes.group(parts),
        shapes.text(right + 10, 39, "TDS", "soft"),
        shapes.text(right + 10, 62, f"= {show(study.observed)}", "green", bold=True),
        day_buttons(study.day, table.occasions, chosen, (left, right), (1, 69)),
        touchable=True,
    )


def _weeks(study: FisherFordData, chosen: int) -> Markup:
    """Lay out, for a phone, the fortnight that holds the chosen day. Each day fits a finger."""
    table = study.table
    sums = days_survived(study.table)
    first = (chosen - 1) // _DAYS_SHOWN * _DAYS_SHOWN
    days = range(first + 1, min(first + _DAYS_SHOWN, table.occasions) + 1)
    cells = []
    buttons = []
    for place, day in enumerate(days):
        row, column = divmod(place, _DAYS_PER_ROW)
        left, top = 2 + 61 * column, 24 + 58 * row
        area = left, top, 58, 55
        figure = animals.animal(study.species, left + 42, top + 16, Look("soft"), 0.9)
        cells += [
            outline(area) if day == chosen else shapes.box(*area, "grey", 0.1, corner=5),
            shapes.text(left + 5, top + 20, day, "soft"),
            figure if table.caught[day - 1] else None,
            shapes.text(left + 29, top + 46, show(sums[day - 1]), "green", anchor="middle"),
        ]
        buttons.append(day_button(study.day, day, chosen, area))
    bottom = 24 + 58 * ((len(days) - 1) // _DAYS_PER_ROW + 1)
    heading = f"Each {study.day}, and ", shapes.words("the sum of its marks' ages", "green")
    total = f"All {study.day}s together: ", shapes.words(f"TDS = {show(study.observed)}", "green")
    return shapes.picture(
        430,
        bottom + 24,
        f"The {study.units} survived by the marks seen on each {study.day}",
        shapes.text(2, 15, heading),
        shapes.group(cells),
        roving(buttons),
        shapes.text(2, bottom + 17, total),
        touchable=True,
    )


def _catch(study: FisherFordData, day: int) -> Markup:
    n = study.table.caught[day - 1]
    m = study.table.marks_seen[day - 1]
    unit = animals.per_figure(n, 3 * _ANIMALS_PER_ROW)
    looks = [Look("soft")] * animals.figures(n, unit)
    title = f"{study.name(day).capitalize()}: n = {study.animals(n)} caught"
    carried = "They carried ", shapes.words(f"m = {marks(m)}", "green")
    return shapes.picture(
        430,
        _HEIGHT,
        f"{title}, with {marks(m)}",
        shapes.text(2, 15, title, bold=True),
        shapes.box(2, 24, 426, 62, "soft", 0, corner=12, outline=True),
        shapes.group(animals.crowd(study.species, looks, (8, 29), _ANIMALS_PER_ROW, 0.74)),
        shapes.text(2, 106, carried, bold=True) if n else None,
        shapes.group(_rows(study, day)),
    )


def _rows(study: FisherFordData, day: int) -> Iterator[Markup]:
    """Write a row for the marks of each age, youngest first. The oldest may share the last."""
    counts = study.table.marks[:, day - 1]
    ages = study.ages[:, day - 1]
    given = np.flatnonzero(counts)[::-1]
    rows = [
        (counts[i], f"{counts[i]} × {show(ages[i])} = ", counts[i] * ages[i], i + 1) for i in given
    ]
    if len(rows) > _MOST_ROWS:
        rest = given[_MOST_ROWS - 1 :]
        count = counts[rest].sum()
        rows[_MOST_ROWS - 1 :] = [(count, f"{count} older: ", counts[rest] @ ages[rest], 0)]
    if rows:
        yield shapes.text(426, 106, "count × age", "soft", anchor="end")
    unit = animals.per_figure(max((row[0] for row in rows), default=0), _MOST_FLAGS)
    spacing = min(28, 160 // max(len(rows), 1))
    for place, (count, product, days, origin) in enumerate(rows):
        y = 109 + spacing * (place + 1)
        short = study.day[:3] + ("." if len(study.day) > 3 else "")
        yield shapes.text(2, y, f"{short} {origin}" if origin else "earlier", "soft")
        yield flags(animals.figures(count, unit), (84, y - 13), _MOST_FLAGS, "green")
        yield shapes.text(426, y, (product, shapes.words(show(days), "green")), anchor="end")
    each = animals.per_figure(study.table.caught[day - 1], 3 * _ANIMALS_PER_ROW)
    scales = [f"1 figure = {each:,} caught" * (each > 1), f"1 flag = {unit:,} marks" * (unit > 1)]
    yield shapes.text(2, _HEIGHT - 4, "; ".join(filter(None, scales)), "soft", size="small")


def _all_marks(study: FisherFordData, day: int) -> Markup:
    table = study.table
    ages = study.age_middles
    width = 0.8 * study.age_width
    every = study.by_age(table.marks)
    today = study.by_age(table.marks * (np.arange(table.occasions) == day - 1))
    title = f"All {marks(every.sum())} seen, by age"
    frame = age_frame(study, title, span(1.1 * every, least=4), (450, _HEIGHT))
    chart = Chart(frame).bars(ages, today, every, width, "green", 0.35)
    chart.bars(ages, 0, today, width, "green")
    if 0.9 * LETTER * len(show(every.max())) * len(ages) <= frame.right - frame.left:
        for age, count in zip(ages, every, strict=True):
            chart.label(age, count, show(count), side="middle")
    key = shapes.text(frame.right, 15, f"dark: {study.name(day)}", "green", anchor="end")
    return chart.over(key).svg()


def _story(study: FisherFordData, day: int) -> Child:
    table = study.table
    name = study.name(day)
    n = table.caught[day - 1]
    m = table.marks_seen[day - 1]
    days = days_survived(table)[day - 1]
    today: Child = f"Nothing was caught on {name}. "
    if m:
        today = (
            f"The marks seen on {name} had survived ",
            inked("green", study.time(days)),
            " in all. ",
        )
    elif n:
        today = f"No mark was seen on {name}. "
    return (
        today,
        f"Over the whole study, count × age adds up to {_products(study)}",
        inked("green", show(study.observed)),
        f". This is the observed TDS. One {study.species.one} can carry several marks.",
    )


def _products(study: FisherFordData) -> str:
    """Begin the sum over the bars, if each is of one age."""
    bars = zip(study.by_age(study.table.marks), study.age_middles, strict=True)
    terms = [f"{show(count)} × {show(age)}" for count, age in bars if count]
    if not (terms and study.exact_ages):
        return ""
    if len(terms) > 4:
        terms[3:-1] = ["…"]
    return f"{' + '.join(terms)} = "
