"""The products that are estimable where their factors are confounded, such as the last φ × p."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....data import Array
from ..autodiff import Traced, exp, log
from .estimand import Estimand
from .identifiability import estimable_products
from .labels import Label
from .solution import Solution


def _product(coordinates: Array, x: Traced) -> Traced:
    return exp(log(x.take(coordinates)).sum())


def products(solution: Solution, reported: Sequence[Estimand]) -> Iterator[Estimand]:
    """Give one estimand for each such product of the reported probabilities."""
    if not solution.confounded.any():
        return
    label_of: dict[int, Label] = {}
    for estimand in (x for x in reported if x.coordinates is not None):
        assert estimand.coordinates is not None
        for coordinate, label in zip(estimand.coordinates.tolist(), estimand.labels, strict=True):
            label_of.setdefault(coordinate, label)
    known = np.array(sorted(label_of.keys() - {-1}), dtype=int)
    known = known[solution.confounded[known]]
    for members in estimable_products(solution.ridges[:, known]):
        coordinates = known[list(members)]
        factors = [label_of[coordinate] for coordinate in coordinates]
        label = Label(
            "*".join(x.name for x in factors),
            next((x.occasion for x in factors if x.occasion), None),
            next((x.group for x in factors if x.group), None),
            next((x.detail for x in factors if x.detail), ()),
        )
        words = " × ".join(Label(x.name, x.occasion).symbol for x in factors)
        yield Estimand([label], partial(_product, coordinates), words=words)
