"""Which cells share a rate, and the design matrix that says so."""

from typing import NamedTuple

import numpy as np

from ...display import animals, page, shapes
from ...display.animals import Look
from ...display.markup import Child, Markup, classes, tag
from ...estimators.survival.grid import ParameterGrid
from ...working import listing
from ...working.numbers import NO_VALUE
from ..stage.layout import beside, says, steady, window
from ..stage.touch import roving, spot
from .study import ModelBuilderData

SYMBOL = {"phi": "φ", "p": "p"}
COLOURS: tuple[shapes.Colour, ...] = ("blue", "orange", "green", "purple", "red", "grey")
MOST_GROUPS = 2
"""Two triangles of cells fit side by side."""
MOST_INTERVALS = 8
"""With more, a cell would be too small for its number and its rate."""
_MOST_ROWS = 60
"""The design matrix is cut to this size, which keeps a frame small."""
_MOST_COLUMNS = 24


class Cell(NamedTuple):
    """A group, a cohort and an interval, each from 0."""

    group: int
    cohort: int
    interval: int


def coefficient(value: float, digits: int = 2) -> str:
    """Write a coefficient. That of a covariate in large units is small, and keeps its digits."""
    is_small = 1e-12 < abs(value) < 10.0**-digits
    return f"{value:.{digits}g}".replace("-", "−") if is_small else written(value, digits)


def written(value: float, digits: int = 2) -> str:
    """Write a number with a true minus sign."""
    return (
        NO_VALUE if np.isnan(value) else f"{round(value, digits) + 0:.{digits}f}".replace("-", "−")
    )


def in_words(study: ModelBuilderData, grid: ParameterGrid, cell: Cell) -> str:
    """Say whose rate a cell is."""
    who = study.groups[cell.group] if study.groups else study.species.many
    words = study.words
    end = cell.interval + 2
    when = (
        f"from {words.noun} {end - 1} to {end}" if grid.parameter.name == "phi" else words.at(end)
    )
    return f"{who} marked {words.at(cell.cohort + 1)}, {when}"


def shared_cells(study: ModelBuilderData, grid: ParameterGrid, chosen: Cell) -> Child:
    """Draw a triangle for each group, with the cells that share the chosen one's rate outlined."""
    groups = range(min(len(study.groups), MOST_GROUPS) or 1)
    rates = grid.numbers.max()
    columns = len(grid.parameter.design.terms)
    row = grid.row(*chosen)
    tied = f", which are calculated from {columns} coefficients" if columns < rates else ""
    count = (
        "Every cell has the same number, so there is one rate"
        if rates == 1
        else f"There are {rates} different rates{tied}"
    )
    rate = NO_VALUE if row is None else written(grid.rates[0, row])
    cut = len(study.groups) > MOST_GROUPS or study.table.occasions > MOST_INTERVALS + 1
    return beside(_triangle(study, grid, group, chosen) for group in groups), steady(
        says(
            tag("b", f"{count}. "),
            f"For {in_words(study, grid, chosen)}, {SYMBOL[grid.parameter.name]} is {rate}. ",
            "Click a cell to outline all the cells that share its rate.",
            _left_out(grid),
            f" Only the first groups and {study.words.noun}s are shown." if cut else None,
        )
    )


def _triangle(study: ModelBuilderData, grid: ParameterGrid, group: int, chosen: Cell) -> Markup:
    count = min(study.table.occasions - 1, MOST_INTERVALS)
    survival = grid.parameter.name == "phi"
    left = 92
    top = 58
    wide = min(336 / count, 70)
    high = min(252 / count, 50)
    picked = grid.row(*chosen)
    name = study.groups[group] if study.groups else f"All the {study.species.many}"
    noun, preposition = study.words
    marks: list[Child] = [
        shapes.text(2, 15, name[:24], bold=True),
        shapes.text(2, top - 8, f"marked {preposition}", "soft", size="small"),
        shapes.text(
            428,
            top - 26,
            f"survival between {noun}s" if survival else f"capture {preposition} {noun}",
            "soft",
            anchor="end",
            size="small",
        ),
    ]
    spots = []
    for i in range(count):
        heading = f"{i + 1}–{i + 2}" if survival else str(i + 2)
        y = top + i * high
        marks += [
            shapes.text(left + (i + 0.5) * wide, top - 8, heading, anchor="middle", size="small"),
            shapes.text(2, y + high / 2 + 4, i + 1, bold=True),
            animals.animal(study.species, 32, y + high / 2, Look("grey", marked=True), 0.85),
            shapes.text(48, y + high / 2 + 4, f"×{study.marked[group][i]}", "soft", size="small"),
        ]
        for j in (j for j in range(i, count) if grid.row(group, i, j) is not None):
            row = grid.row(group, i, j)
            x = left + j * wide
            cell = Cell(group, i, j)
            number = int(grid.numbers[row])
            colour = COLOURS[(number - 1) % len(COLOURS)]
            lit = picked is not None and number == grid.numbers[picked]
            marks += [
                shapes.box(
                    x + 1.5,
                    y + 1.5,
                    wide - 3,
                    high - 3,
                    colour,
                    0.26 if lit else 0.1,
                    corner=5,
                    outline=bool(lit),
                ),
                shapes.text(x + wide / 2, y + high * 0.44, number, anchor="middle", bold=True),
                shapes.text(
                    x + wide / 2,
                    y + high * 0.86,
                    written(float(grid.rates[0, row])),
                    anchor="middle",
                    size="small",
                ),
            ]
            label = f"{in_words(study, grid, cell)}: rate {number}"
            first = cell == chosen or (group != chosen.group and j == 0)
            spots.append(
                spot(
                    label,
                    {"cell": list(cell)},
                    (x, y, wide, high),
                    first=first,
                    aria_current=True if cell == chosen else None,
                )
            )
    return shapes.picture(
        430,
        314,
        f"The cells of {name}, numbered by their rate",
        marks,
        roving(spots),
        touchable=True,
    )


def design_matrix(grid: ParameterGrid, chosen: Cell) -> Child:
    """Write one row a rate, with the coefficients above and each row's sum beside it."""
    design = grid.parameter.design
    picked = grid.row(*chosen)
    first = np.unique(grid.numbers, return_index=True)[1][:_MOST_ROWS].tolist()
    terms = design.terms[:_MOST_COLUMNS]
    beta = grid.coefficients
    symbol = SYMBOL[grid.parameter.name]
    head = (
        tag(
            "tr",
            tag("th", "rate"),
            tag("th", "for", cls="mr-words"),
            (tag("th", _short(x)) for x in terms),
            tag("th", "logit"),
            tag("th", symbol),
        ),
        tag(
            "tr",
            tag("th", "coefficient, β", colspan=2),
            (tag("td", coefficient(x), cls="mr-green") for x in beta[:_MOST_COLUMNS]),
            tag("td", colspan=2),
        ),
    )
    body = (
        tag(
            "tr",
            tag("th", int(grid.numbers[row]), scope="row"),
            tag(
                "td",
                _variables(grid, row),
                cls="mr-words",
            ),
            (
                tag("td", page.cell(x), cls=classes(soft=not x, on=x))
                for x in grid.matrix[row, :_MOST_COLUMNS]
            ),
            tag("td", written(grid.linear_predictor(row))),
            tag("td", written(grid.rates[0, row])),
            cls=classes(lit=picked is not None and grid.numbers[row] == grid.numbers[picked]),
        )
        for row in first
    )
    table = tag("table", tag("thead", head), tag("tbody", body), cls="mr-table mr-design")
    return window("The design matrix", table, height=314), steady(
        says(
            tag("b", "Each row is a rate, and each column has a coefficient. "),
            "To get the logit of a rate, multiply each number in its row by the coefficient above "
            "it, and add the results.",
            _left_out(grid),
        )
    )


def _left_out(grid: ParameterGrid) -> str:
    """Explain why a term that was ticked has changed nothing."""
    if not (left_out := grid.parameter.design.left_out):
        return ""
    names = listing(map(_short, left_out), 3)
    return f" The model leaves out {names}, because the other terms already allow for that."


def _short(term: str) -> str:
    return (
        term.replace("[T.", " ")
        .replace("[", " ")
        .replace("]", "")
        .replace(":", " × ")
        .replace("Intercept", "intercept")
    )


def _variables(grid: ParameterGrid, row: int) -> str:
    """Say what a row is for. A group needs no more than its name."""
    words = []
    for name, column in grid.frame.items():
        named = grid.parameter.variables[name].keys == ("group",) and len(str(column[row])) > 1
        words.append(str(column[row]) if named else f"{name} {page.cell(column[row])}")
    return ", ".join(words) or "all"
