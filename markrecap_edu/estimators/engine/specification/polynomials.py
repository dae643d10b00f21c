"""Rewrite a formula's numeric factors as polynomials in centred variables.

For years from 2019 to 2024, the columns ``year``, ``year ** 2`` and ``year ** 3`` differ from one
another only in their last digits, and for Julian days they do not differ at all in floating
point. So each variable that lies far from 0 is written as ``centre + scale * z``, with z between
-1 and 1, and the arithmetic is multiplied out on the coefficients. The powers of z are then easy
to tell apart. This changes only the way that the model is computed, and never the model.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ....data import Array
from .expressions import FormulaError, function_of, literal_number, names_in, numbers_of

Monomial: TypeAlias = tuple[int, ...]
"""A product of atoms, given by their places in order, with a place repeated for each power."""
Polynomial: TypeAlias = dict[Monomial, float]

_FAR = 3.0
"""A variable is centred if its midrange is more than this many half-ranges from 0."""
_CONSTANT = 1e10
"""Past this many half-ranges, its values differ by little more than their rounding errors."""
_MOST_MONOMIALS = 512


class Atom(NamedTuple):
    """A part of an expression that is not multiplied out. Its value is ``centre + scale * z``."""

    tree: ast.expr
    centre: float
    scale: float


class Expansion:
    """Multiplies expressions out, about centres that are chosen from the rows of one frame."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        self._places: dict[str, int] = {}
        self.atoms: list[Atom] = []

    @property
    def rounding_error(self) -> float:
        """The largest error in any z that comes from storing its variable as a float."""
        ratios = (abs(atom.centre) / atom.scale for atom in self.atoms)
        return float(np.finfo(float).eps * max(ratios, default=0.0))

    def product(self, trees: Iterable[ast.expr]) -> Polynomial:
        """Give the polynomial that equals the product of some expressions."""
        return reduce(_multiply, map(self._polynomial, trees), {(): 1.0})

    def standardised(self, frame: pd.DataFrame) -> Array:
        """Give z for each atom and each row of any frame, with shape (atoms, rows)."""
        values = [(numbers_of(x.tree, frame) - x.centre) / x.scale for x in self.atoms]
        return np.reshape(values, (len(values), len(frame)))

    def _polynomial(self, node: ast.expr) -> Polynomial:
        if not names_in(node):
            return {(): self._constant(node)}
        parts = self._multiplied_out(node)
        if parts is not None and any(self.atoms[i].centre for monomial in parts for i in monomial):
            return parts
        return self._atom(node)

    def _multiplied_out(self, node: ast.expr) -> Polynomial | None:
        """Apply an expression's last operation to polynomials, if that gives a polynomial."""
        match node:
            case ast.Call(args=[argument]) if function_of(node) == "I":
                return self._polynomial(argument)
            case ast.UnaryOp(op=operator, operand=operand):
                sign = -1.0 if isinstance(operator, ast.USub) else 1.0
                return _multiply({(): sign}, self._polynomial(operand))
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as operator, right=right):
                sign = -1.0 if isinstance(operator, ast.Sub) else 1.0
                return _add(self._polynomial(left), _multiply({(): sign}, self._polynomial(right)))
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return self.product([left, right])
            case ast.BinOp(left=left, op=ast.Div(), right=right) if not names_in(right):
                with np.errstate(all="ignore"):
                    reciprocal = float(np.reciprocal(self._constant(right)))
                return _multiply(self._polynomial(left), {(): reciprocal})
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                if (power := literal_number(right)) >= 1 and power.is_integer():
                    return reduce(_multiply, [self._polynomial(left)] * int(power))
        return None

    def _constant(self, node: ast.expr) -> float:
        return float(numbers_of(node, self._frame.head(1))[0])

    def _atom(self, node: ast.expr) -> Polynomial:
        if (key := ast.dump(node)) not in self._places:
            values = numbers_of(node, self._frame)
            low, high = float(values.min()) / 2, float(values.max()) / 2
            centre, scale = low + high, high - low
            if not _FAR * scale < abs(centre) < _CONSTANT * scale:
                centre, scale = 0.0, abs(centre) + scale or 1.0
            self._places[key] = len(self.atoms)
            self.atoms.append(Atom(node, centre, scale))
        place = self._places[key]
        _, centre, scale = self.atoms[place]
        return {(): centre, (place,): scale} if centre else {(place,): scale}


def _add(left: Polynomial, right: Polynomial) -> Polynomial:
    return {x: left.get(x, 0.0) + right.get(x, 0.0) for x in left | right}


def _multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Polynomial = defaultdict(float)
    for first, a in left.items():
        for second, b in right.items():
            product[tuple(sorted(first + second))] += a * b
        if len(product) > _MOST_MONOMIALS:
            raise FormulaError(
                f"is too large. One of its terms multiplies out to more than {_MOST_MONOMIALS} "
                "products. Subtract a usual value from each covariate first."
            )
    return dict(product)
