"""Match the models' estimates by the cells that they describe.

A cell is a set of keys and their levels, such as time 3 and group "males". Each model divides a
parameter's cells in its own way. The average is reported on the common refinement of those partitions.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ...data import Array
from ...working import Estimate
from ...working.parameters import parameter_type

Cell: TypeAlias = Mapping[str, str]


def cell_of(estimate: Estimate, entry: int, siblings: Sequence[str]) -> tuple[str, Cell]:
    """Give the parameter that one entry is a rate of, and its cell.

    `siblings` are the names in its result. Beside "c", for example, "p" is for first captures only.
    """
    cell = dict(estimate.cell or estimate.detail)
    if estimate.group and not estimate.cell:
        cell["group"] = estimate.group
    if (occasion := estimate.occasions[entry]) is not None:
        cell["time"] = str(occasion)
    name = estimate.parameter
    for sibling in siblings:
        parent, key = parameter_type(sibling).special_case_of or ("", "")
        if estimate.parameter in (sibling, parent) and parent:
            cell.setdefault(key, str(int(estimate.parameter == sibling)))
            name = parent
    return name, cell


def common_refinement(partitions: Sequence[Sequence[Cell]]) -> tuple[list[Cell], Array]:
    """Intersect the models' partitions. Within each, all cells have the same keys.

    Returns
    -------
    cells : list
    rows : ndarray of int of shape (cells, models)
        Each model's own cell that contains it, or −1 if it has none.
    """
    cells: list[Cell] = [{}]
    for partition in filter(None, partitions):
        cells = _intersections(cells, partition)
    cells = list(filter(_can_occur, cells))
    rows = np.full((len(cells), len(partitions)), -1)
    for model, partition in enumerate(partitions):
        keys = list(partition[0]) if partition else []
        row_of = {_levels(cell, keys): row for row, cell in enumerate(partition)}
        rows[:, model] = [row_of.get(_levels(cell, keys), -1) for cell in cells]
    return cells, rows


def _levels(cell: Cell, keys: Sequence[str]) -> tuple[str | None, ...]:
    return tuple(map(cell.get, keys))


def _intersections(cells: Sequence[Cell], partition: Sequence[Cell]) -> list[Cell]:
    """Make an outer join, so that a cell which only one side has is kept."""
    indices: dict[tuple[str, ...], dict[tuple[str | None, ...], list[int]]] = {}
    joined: list[Cell] = []
    unmatched = dict.fromkeys(range(len(partition)))
    for cell in cells:
        shared = tuple(key for key in partition[0] if key in cell)
        if shared not in indices:
            indices[shared] = defaultdict(list)
            for row, other in enumerate(partition):
                indices[shared][_levels(other, shared)].append(row)
        matches = indices[shared].get(_levels(cell, shared), [])
        joined += [{**cell, **partition[row]} for row in matches] or [cell]
        for row in matches:
            unmatched.pop(row, None)
    return [*joined, *(partition[row] for row in unmatched)]


def _can_occur(cell: Cell) -> bool:
    """No animal can have been marked before the study began."""
    return not ("age" in cell and "time" in cell) or float(cell["age"]) < int(cell["time"])
