"""Automatic differentiation of array expressions, in forward and reverse mode.

The first axis of every traced array runs over *parameter sets*, so that one evaluation serves many
searches. Each operation gives its Jacobian-vector product (JVP) and its vector-Jacobian product
(VJP); see Griewank & Walther (2008), Evaluating Derivatives, chapter 3.

- In reverse mode, one pass gives the gradient of a log-likelihood for every parameter set.
- In forward mode there is one parameter set, and the first axis of each `tangent` runs over
  directions. One pass then gives a whole Jacobian.

Two traced operands must have the same number of axes. ``docs/architecture.md`` says why the kit
does not use the autograd package.
"""

from collections.abc import Callable, Sequence
from itertools import count
from types import EllipsisType
from typing import NoReturn, TypeAlias

import numpy as np
from scipy import sparse

from ...data import Array

LinearMap: TypeAlias = Callable[[Array], Array]
Edge: TypeAlias = tuple["Traced", LinearMap, LinearMap]
"""An input of an operation, with the JVP and the VJP for that input."""
Operand: TypeAlias = "Traced | Array | float"
Matrix: TypeAlias = "Array | sparse.csr_array"
_AxisIndex: TypeAlias = int | slice | EllipsisType | Sequence[int] | Array | None

TINY = 1e-300
"""Added before a logarithm or a division, so that a probability of exactly 0 gives no NaN."""
_BELOW_ONE = 1 - 1e-13
"""The largest inverse logit. In double precision, 1 − p would otherwise become exactly 0."""

_LISTS = (list, tuple, np.ndarray)
_serial_numbers = count()


class Traced:
    """An array that records how it was computed.

    Attributes
    ----------
    value : ndarray of shape (sets, ...)
    tangent : ndarray of shape (directions, ...), or None
        In forward mode, its derivative along each direction.
    edges : sequence
        In reverse mode, its inputs.
    """

    __slots__ = ("edges", "serial", "tangent", "value")
    __array_ufunc__ = None  # So that NumPy leaves `array * traced` to this class.

    def __init__(
        self, value: Array, tangent: Array | None = None, edges: Sequence[Edge] = ()
    ) -> None:
        self.value = value
        self.tangent = tangent
        self.edges = edges
        self.serial = next(_serial_numbers)

    def __array_function__(self, function: Callable[..., object], *_: object) -> NoReturn:
        raise TypeError(
            f"numpy.{function.__name__} cannot take derivatives. Use the functions of autodiff."
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the value."""
        return self.value.shape

    def __add__(self, other: Operand) -> "Traced":
        return elementwise(self.value + _value(other), (self, None), (other, None))

    def __sub__(self, other: Operand) -> "Traced":
        return elementwise(self.value - _value(other), (self, None), (other, -1.0))

    def __rsub__(self, other: Array | float) -> "Traced":
        return elementwise(other - self.value, (self, -1.0))

    def __neg__(self) -> "Traced":
        return elementwise(-self.value, (self, -1.0))

    def __mul__(self, other: Operand) -> "Traced":
        factor = _value(other)
        return elementwise(self.value * factor, (self, factor), (other, self.value))

    def __truediv__(self, other: Operand) -> "Traced":
        reciprocal = 1 / (_value(other) + TINY)
        quotient = self.value * reciprocal
        if not isinstance(other, Traced):
            return elementwise(quotient, (self, reciprocal))
        return elementwise(quotient, (self, reciprocal), (other, -quotient * reciprocal))

    def __rtruediv__(self, other: Array | float) -> "Traced":
        quotient = other / self.value
        return elementwise(quotient, (self, -quotient / self.value))

    def __pow__(self, exponent: Array | float) -> "Traced":
        power = self.value**exponent
        derivative = exponent * power / (self.value + TINY)
        if not self.value.all():
            derivative = np.where((self.value == 0) & (np.asarray(exponent) == 1), 1, derivative)
        return elementwise(power, (self, derivative))

    __radd__ = __add__
    __rmul__ = __mul__

    def __getitem__(self, index: tuple[_AxisIndex, ...]) -> "Traced":
        """Index it as NumPy does. The first axis must be left whole."""

        def vjp(cotangent: Array) -> Array:
            whole = np.zeros(self.shape, cotangent.dtype)
            if any(isinstance(x, _LISTS) for x in index):  # An entry may then be used twice.
                np.add.at(whole, index, cotangent)  # type: ignore[arg-type]
            else:
                whole[index] = cotangent
            return whole

        return _linear(self, lambda x: x[index], vjp)

    def take(self, indices: Array) -> "Traced":
        """Gather from an array of shape (sets, n), to give one of shape (sets, *indices.shape)."""
        sets, length = self.shape

        def vjp(cotangent: Array) -> Array:
            bins = indices.ravel() + length * np.arange(sets)[:, None]
            totals = np.bincount(bins.ravel(), cotangent.ravel(), sets * length)
            return totals.reshape(sets, length)

        return _linear(self, lambda x: x.take(indices, axis=1), vjp)

    def sum(self, axis: int = -1) -> "Traced":
        """Sum along an axis, counted from the end. The axis stays, with length 1."""
        return _linear(
            self, lambda x: x.sum(axis, keepdims=True), lambda x: np.broadcast_to(x, self.shape)
        )

    def reshape(self, *shape: int) -> "Traced":
        """Give all axes but the first a new shape."""
        return _linear(self, lambda x: x.reshape(len(x), *shape), lambda x: x.reshape(self.shape))

    def premultiplied(self, matrix: Matrix) -> "Traced":
        """Give ``matrix @ x`` for each parameter set x: (m, n) and (sets, n) give (sets, m)."""
        return _linear(self, lambda x: (matrix @ x.T).T, lambda x: (matrix.T @ x.T).T)

    def vjp(self, cotangent: Array, *inputs: "Traced") -> list[Array]:
        """Give the gradient of Σ cotangent × value with respect to each of the `inputs`."""
        pending = {self.serial: (self, cotangent)}
        leaves = {}
        while pending:
            node, cotangent = pending.pop(max(pending))  # Later nodes first: a topological order.
            if not node.edges:
                leaves[node.serial] = cotangent
            for parent, _, vjp in node.edges:
                share = vjp(cotangent)
                if parent.serial in pending:
                    share = share + pending[parent.serial][1]
                pending[parent.serial] = parent, share
        return [leaves[x.serial] if x.serial in leaves else np.zeros(x.shape) for x in inputs]


def forward_from(x: Array) -> Traced:
    """Start a forward pass at a point of shape (n,), along each of its n coordinates."""
    return Traced(x[None], np.eye(len(x)))


def tangent_of(result: Traced) -> Array:
    """Give the derivatives that a forward pass found, with shape (directions, ...)."""
    assert result.tangent is not None
    return result.tangent


def _value(operand: Operand) -> Array | float:
    return operand.value if isinstance(operand, Traced) else operand


def _node(value: Array, edges: Sequence[Edge]) -> Traced:
    """Make an operation's result: with its tangent in forward mode, and else with its edges."""
    tangent = None
    for x, jvp, _ in edges:
        if x.tangent is not None:
            tangent = jvp(x.tangent) if tangent is None else tangent + jvp(x.tangent)
    if tangent is None:
        return Traced(value, None, edges)
    if tangent.shape[1:] != value.shape[1:]:
        tangent = np.broadcast_to(tangent, (len(tangent), *value.shape[1:]))
    return Traced(value, tangent)


def _linear(x: Traced, function: LinearMap, transpose: LinearMap) -> Traced:
    return _node(function(x.value), [(x, function, transpose)])


def _unbroadcast(cotangent: Array, shape: tuple[int, ...]) -> Array:
    """Sum over the axes along which an operand was broadcast."""
    if cotangent.shape == shape:
        return cotangent
    if cotangent.ndim != len(shape):
        raise ValueError(
            f"A traced array of shape {shape} was combined with one of shape {cotangent.shape}. "
            "Give both the same number of axes, with the parameter sets first."
        )
    axes = tuple(i for i, length in enumerate(shape) if length != cotangent.shape[i])
    return cotangent.sum(axes, keepdims=True)


def _diagonal_edge(x: Traced, derivative: Array | float | None) -> Edge:
    if derivative is None:
        return x, lambda tangent: tangent, lambda cotangent: _unbroadcast(cotangent, x.shape)
    return (
        x,
        lambda tangent: tangent * derivative,
        lambda cotangent: _unbroadcast(cotangent * derivative, x.shape),
    )


def elementwise(value: Array, *partials: tuple[Operand, Array | float | None]) -> Traced:
    """Define an elementwise operation by its value and its partial derivatives. None stands for 1."""
    return _node(value, [_diagonal_edge(x, d) for x, d in partials if isinstance(x, Traced)])


def exp(x: Traced) -> Traced:
    """Give the exponential."""
    value = np.exp(x.value)
    return elementwise(value, (x, value))


def log(x: Traced) -> Traced:
    """Give the natural logarithm."""
    positive = x.value + TINY
    return elementwise(np.log(positive), (x, 1 / positive))


def expit(x: Traced) -> Traced:
    """Give the inverse logit. It has no floor, which would distort the ratios of tiny probabilities."""
    value = 1 / (1 + np.exp(-x.value))
    return elementwise(value * _BELOW_ONE, (x, value * (1 - value)))


def logit(x: Traced) -> Traced:
    """Give ln(x / (1 − x))."""
    return log(x) - log(1 - x)


def matmul(a: Traced, b: Traced) -> Traced:
    """Multiply matrices along the last two axes: (..., m, n) and (..., n, k) give (..., m, k)."""
    edges: list[Edge] = [
        (a, lambda x: x @ b.value, lambda x: _unbroadcast(x @ b.value.swapaxes(-1, -2), a.shape)),
        (b, lambda x: a.value @ x, lambda x: _unbroadcast(a.value.swapaxes(-1, -2) @ x, b.shape)),
    ]
    return _node(a.value @ b.value, edges)


def vecmat(vectors: Traced, matrices: Traced) -> Traced:
    """Multiply each row vector by its matrix: (..., rows, n) and (..., rows or 1, n, k) give (..., rows, k)."""
    if matrices.shape[-3] == 1:  # One large product is far faster than many small ones.
        return matmul(vectors, matrices[..., 0, :, :])
    return matmul(vectors[..., None, :], matrices)[..., 0, :]


def _exclusive_cumsum(x: Array) -> Array:
    totals = np.empty(x.shape, x.dtype)
    totals[..., :1] = 0
    np.cumsum(x[..., :-1], axis=-1, out=totals[..., 1:])
    return totals


def _reverse_exclusive_cumsum(x: Array) -> Array:
    totals = np.empty(x.shape, x.dtype)
    totals[..., -1:] = 0
    np.cumsum(x[..., :0:-1], axis=-1, out=totals[..., -2::-1])
    return totals


def exclusive_cumsum(x: Traced) -> Traced:
    """Give y[t] = Σ x[s] over s < t, along the last axis."""
    return _linear(x, _exclusive_cumsum, _reverse_exclusive_cumsum)


def _scan(multipliers: Array, inputs: Array) -> Array:
    leading = np.broadcast_shapes(multipliers.shape[:-1], inputs.shape[:-1])
    y = np.empty((inputs.shape[-1], *leading), np.result_type(multipliers, inputs))
    y[...] = np.moveaxis(np.broadcast_to(inputs, (*leading, inputs.shape[-1])), -1, 0)
    for t in range(1, len(y)):
        y[t] += multipliers[..., t - 1] * y[t - 1]
    return np.moveaxis(y, 0, -1)


def linear_recurrence(multipliers: Traced, inputs: Traced) -> Traced:
    """Solve y[0] = inputs[0] and y[t] = multipliers[t − 1] y[t − 1] + inputs[t].

    Along the last axis, `inputs` has T entries and `multipliers` has T − 1.
    """
    a = multipliers.value
    y = _scan(a, inputs.value)

    def adjoint(cotangent: Array) -> Array:
        return _scan(a[..., ::-1], cotangent[..., ::-1])[..., ::-1]

    def jvp_of_multipliers(tangent: Array) -> Array:
        forcing = tangent * y[..., :-1]
        return _scan(a, np.concatenate([np.zeros((*forcing.shape[:-1], 1)), forcing], axis=-1))

    def vjp_of_multipliers(cotangent: Array) -> Array:
        return _unbroadcast(adjoint(cotangent)[..., 1:] * y[..., :-1], multipliers.shape)

    edges: list[Edge] = [
        (multipliers, jvp_of_multipliers, vjp_of_multipliers),
        (inputs, lambda x: _scan(a, x), lambda x: _unbroadcast(adjoint(x), inputs.shape)),
    ]
    return _node(y, edges)


def masked_cumprod(x: Traced, mask: Array) -> Traced:
    """Give y[t] = Π x[s] over the s < t that are in `mask`, along the last axis; 0 outside the mask."""
    if not x.value.all():  # The quick rule below divides by each factor.
        factors = x * mask + ~mask
        first = np.zeros(factors.shape)
        first[..., 0] = 1
        return linear_recurrence(factors[..., :-1], Traced(first)) * mask
    masked = np.where(mask, x.value, 1)
    product = np.empty(masked.shape, masked.dtype)
    product[..., 0] = 1
    np.cumprod(masked[..., :-1], axis=-1, out=product[..., 1:])
    product *= mask

    def jvp(tangent: Array) -> Array:
        relative = _exclusive_cumsum(tangent / x.value * mask)
        relative *= product
        return relative

    def vjp(cotangent: Array) -> Array:
        later = _reverse_exclusive_cumsum(cotangent * product)
        later *= mask
        return _unbroadcast(later, x.shape) / x.value

    return _node(product, [(x, jvp, vjp)])


def concatenate(*parts: Traced) -> Traced:
    """Join arrays along the last axis, and broadcast their other axes."""
    sets, *middle = np.broadcast_shapes(*(part.shape[:-1] for part in parts))

    def joined(arrays: Sequence[Array], first: int) -> Array:
        shapes = [(first, *middle, x.shape[-1]) for x in arrays]
        pairs = zip(arrays, shapes, strict=True)
        return np.concatenate([x if x.shape == y else np.broadcast_to(x, y) for x, y in pairs], -1)

    value = joined([part.value for part in parts], sets)
    if directions := [len(part.tangent) for part in parts if part.tangent is not None]:
        tangents = [np.zeros(x.shape) if x.tangent is None else x.tangent for x in parts]
        return Traced(value, joined(tangents, directions[0]))

    def edge(part: Traced, end: int) -> Edge:
        piece = np.s_[..., end - part.shape[-1] : end]
        return part, lambda x: x, lambda cotangent: _unbroadcast(cotangent[piece], part.shape)

    ends = np.cumsum([part.shape[-1] for part in parts]).tolist()
    return Traced(value, None, list(map(edge, parts, ends)))


def append_complement(probabilities: Traced) -> Traced:
    """Append 1 minus the sum along the last axis, so that each row adds up to 1."""

    def appended(x: Array, total: int = 0) -> Array:
        return np.concatenate([x, total - x.sum(axis=-1, keepdims=True)], axis=-1)

    edge = probabilities, appended, lambda x: x[..., :-1] - x[..., -1:]
    return _node(appended(probabilities.value, 1), [edge])
