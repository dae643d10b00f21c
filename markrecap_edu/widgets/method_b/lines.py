"""Which lifelines to show: those of named animals, or, from a table alone, of whole cells."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...data import Array
from ...display.shapes import Colour
from ...estimators.open.counts import animals_behind, animals_in_cells
from .scene import Scene
from .study import MOST_LINES, EditedHistories, row_of

KEPT = "kept"
"""The remark on an animal that was not released after its last capture."""
MOST_LISTED = 24
"""The most histories that are written in digits, beyond those that are drawn."""


class Pair(NamedTuple):
    """Two successive captures: the position of their `line`, and of the column of each."""

    line: int
    last: int
    caught: int


class Line(NamedTuple):
    """The captures of one animal, or of `animals` that share them.

    Attributes
    ----------
    caught : tuple of int
        The occasions.
    colour : str or None
        The colour in which it is picked out, if it is.
    key : str
        Where a change to it goes in `MethodBState.redrawn`; empty if it cannot be changed.
    before : tuple of int or None
        The occasions as they were, if it has been changed.
    """

    name: str
    animals: int
    caught: tuple[int, ...]
    colour: Colour | None = None
    remark: str = ""
    key: str = ""
    before: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Lines:
    """The lines on show; how many `more` animals there are; and those of them `listed` in digits."""

    shown: list[Line]
    more: int
    listed: list[Line] = field(default_factory=list)

    def pairs(self, scene: Scene) -> list[Pair]:
        """List the successive captures on show."""
        return [
            Pair(i, last, caught)
            for i, line in enumerate(self.shown)
            for last, caught in pairwise(map(scene.column_of, line.caught))
            if last != caught
        ]


def lines_for(scene: Scene) -> Lines:
    """Choose the lines of a frame. Where all will not fit, those picked out come first."""
    animals = scene.now.animals
    return _of_cells(scene) if animals is None else _of_animals(scene, animals)


def _occasions(history: Array) -> tuple[int, ...]:
    return tuple((np.flatnonzero(history) + 1).tolist())


def _of_animals(scene: Scene, animals: EditedHistories) -> Lines:
    histories = animals.histories()
    many = np.abs(animals.counts)
    colours = np.full(len(many), None)
    for (count, occasion), colour in scene.lit.items():
        colours[animals_behind(count, occasion, histories) & (histories.counts != 0)] = colour
    if scene.picked:
        colours[animals_in_cells(*scene.picked, histories)] = "blue"
    if np.count_nonzero(many) > MOST_LINES:
        many = _merged(scene, animals, colours)
    rows = np.flatnonzero(many)
    room = len(rows)
    if room > MOST_LINES:
        rows = _ranked(scene, animals, rows, many, colours)
        room = MOST_LINES - 1

    def line(row: int) -> Line:
        source = int(animals.source[row])
        key = animals.keys.get(row)
        taken = [int(x.partition(".")[2]) for x in animals.keys.values() if row_of(x) == source]
        return Line(
            scene.study.names[source] if many[row] == 1 else f"× {many[row]}",
            int(many[row]),
            _occasions(animals.matrix[row]),
            colours[row],
            KEPT if animals.counts[row] < 0 else "",
            key or f"{source}.{max(taken, default=-1) + 1}",
            _occasions(animals.matrix[source]) if key else None,
        )

    shown = sorted(rows[:room].tolist(), key=lambda row: (animals.source[row], row))
    listed = rows[room : room + MOST_LISTED].tolist() if scene.state.stage == "histories" else []
    return Lines(list(map(line, shown)), int(many[rows[room:]].sum()), list(map(line, listed)))


def _merged(scene: Scene, animals: EditedHistories, colours: Array) -> Array:
    """Count all the unchanged animals that would be drawn alike under the first of them."""
    starts = [column[0] - 1 for column in scene.columns]
    looks = np.maximum.reduceat(animals.matrix, starts, axis=1) @ (2 ** np.arange(len(starts)))
    looks = 4 * looks + 2 * (animals.counts < 0) + colours.astype(bool)
    alone = np.array([*animals.keys, *np.flatnonzero(animals.counts == 0)], int)
    looks[alone] = -1 - alone
    _, first, which = np.unique(looks, return_index=True, return_inverse=True)
    return np.bincount(first[which], np.abs(animals.counts), len(looks)).astype(int)


def _ranked(
    scene: Scene, animals: EditedHistories, rows: Array, many: Array, colours: Array
) -> Array:
    """Put changed rows first, then some of each colour in turn, and otherwise the commonest."""
    i = scene.state.occasion - 1
    pairless = animals.matrix[rows, max(i - 2, 0) : i + 3].sum(axis=1) < 2
    rows = rows[np.lexsort((-many[rows], pairless & (scene.state.stage != "histories")))]
    turn = np.full(len(rows), np.inf)
    for colour in set(colours[rows].tolist()) - {None}:
        same = colours[rows] == colour
        turn[same] = np.arange(same.sum())
    turn[np.isin(rows, list(animals.keys))] = -1
    return rows[np.argsort(turn, kind="stable")]


def _of_cells(scene: Scene) -> Lines:
    every = [line._replace(name=f"× {line.animals}") for line in _cell_lines(scene) if line.animals]
    shown = [line for line in every if line.colour] if scene.lit else every
    if len(shown) > MOST_LINES:
        first = sorted(shown, key=lambda line: not line.colour)[: MOST_LINES - 1]
        left = sum(line.animals for line in shown if line not in first)
        return Lines([line for line in shown if line in first], left)
    return Lines(shown, 0)


def _cell_lines(scene: Scene) -> Iterator[Line]:
    """Give a line from each last capture to the next, and those of the catch that the table lacks."""
    table = scene.now.table
    for number, last in enumerate(scene.columns):
        for caught in scene.columns[number + 1 :]:
            block = table.recaptures[last[0] - 1 : last[-1], caught[0] - 1 : caught[-1]]
            colour: Colour | None = "blue" if scene.picked == (last, caught) else None
            for (count, i), lit in scene.lit.items():
                if count in "nm":
                    behind = i in caught
                elif count in "Rr":
                    behind = i in last
                else:
                    behind = count == "z" and last[-1] < i < caught[0]
                colour = lit if behind else colour
            yield Line("", int(block.sum()), (last[-1], caught[0]), colour)
    for (count, i), lit in scene.lit.items():
        if count in "nu":
            yield Line("", int(table.unmarked[i - 1]), (i,), lit, "new")
        elif count == "R":
            yield Line(
                "", int((table.released - table.seen_again)[i - 1]), (i,), lit, "not seen again"
            )
