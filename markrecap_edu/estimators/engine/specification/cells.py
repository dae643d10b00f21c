"""The cells of a model, in each of which a parameter has one value.

A cell is described by whole-number *keys*, such as its interval ("time") or its "group".
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....data import Array
from ..autodiff import Traced
from .variables import Keys, distinct


@dataclass(frozen=True)
class Cells:
    """A block of cells, usually of shape (rows, occasions).

    Attributes
    ----------
    keys : mapping of str to ndarray of int
        Arrays that broadcast to the block's shape. "time" counts a parameter's occasions from 0.
    used : ndarray of bool, optional
        The cells that enter the likelihood; by default all.
    """

    keys: Keys
    used: Array | None = None


class RateIndex(NamedTuple):
    """Where each cell of a block finds its value among a parameter's rates: MARK's PIM.

    Attributes
    ----------
    indices : ndarray of int
        It has length 1 along any axis of the block on which the parameter does not depend.
    exponent : ndarray, optional
        Turns each rate into one for the length of its own interval.
    """

    parameter: str
    indices: Array
    exponent: Array | None = None

    def select_rows(self, rows: slice) -> "RateIndex":
        """Keep some rows of the block."""
        exponent = None if self.exponent is None else select_rows(self.exponent, rows)
        return RateIndex(self.parameter, select_rows(self.indices, rows), exponent)

    def gather(self, rates: Mapping[str, Traced]) -> Traced:
        """Give the rate in each cell, with shape (sets, *indices.shape)."""
        gathered = rates[self.parameter].take(self.indices)
        return gathered if self.exponent is None else gathered**self.exponent


def select_rows(array: Array, rows: slice) -> Array:
    """Slice the first axis, unless it has length 1 and so stands for every row."""
    return array if len(array) == 1 else array[rows]


def distinct_cells(
    names: Sequence[str], blocks: Sequence[Cells]
) -> tuple[dict[str, Array], int, list[Array]]:
    """Find the cells that differ in the named keys.

    Returns
    -------
    keys : dict of ndarray of shape (cells,)
    cells : int
    indices : list of ndarray
        For each block, the distinct cell that each of its own cells is.
    """
    masks = []
    columns = []
    for block in blocks:
        # An axis of length 1 stays so, and a rate by time alone is then gathered only once.
        axes = max(x.ndim for x in block.keys.values())
        shape = np.broadcast_shapes((1,) * axes, *(block.keys[name].shape for name in names))
        used = np.ones(shape, dtype=bool)
        if block.used is not None:
            collapsed = tuple(i for i, length in enumerate(shape) if length == 1)
            used &= block.used.any(collapsed, keepdims=True)
        masks.append(used)
        columns.append([np.broadcast_to(block.keys[name], shape)[used] for name in names])
    sizes = [int(used.sum()) for used in masks]
    joined = [np.concatenate(parts) for parts in zip(*columns, strict=True)]
    example, inverse = distinct(joined, sum(sizes))
    indices = []
    for used, own in zip(masks, np.split(inverse, np.cumsum(sizes)[:-1]), strict=True):
        indices.append(np.zeros(used.shape, dtype=np.intp))
        indices[-1][used] = own
    return {name: x[example] for name, x in zip(names, joined, strict=True)}, len(example), indices
