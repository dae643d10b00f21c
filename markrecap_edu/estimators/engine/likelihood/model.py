"""A model: its parameters, and the terms whose sum is its log-likelihood."""

import copy
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....data import Array
from ....working.progress import Ticker
from .. import size_limits
from ..autodiff import Traced, forward_from, tangent_of
from ..specification.parameter import Parameter
from ..specification.rank import update_r
from .term import Rates, Term


class Model:
    """The log-likelihood as a function of the coordinates of all the parameters.

    Parameters
    ----------
    parameters : sequence of Parameter
    terms : sequence of Term
        The first gives the sample size, and the table of observed and expected counts.
    restart_below : float
        With fewer observations than this for each coordinate, the likelihood may have several
        local maxima, so the optimiser also starts from other points.
    constant : float
        Added to the log-likelihood.
    canonical : function, optional
        Maps a point to the equivalent one that is reported, as when latent classes can swap labels.

    Attributes
    ----------
    size : int
        The number of coordinates.
    lower, upper, is_probability : ndarray of shape (size,)
        Their bounds, and which of them are probabilities.
    cost : int
        The sum of the terms' costs.
    """

    def __init__(
        self,
        parameters: Sequence[Parameter],
        terms: Sequence[Term],
        *,
        restart_below: float = 15,
        constant: float = 0,
        canonical: Callable[[Array], Array] | None = None,
    ) -> None:
        self.parameters = {parameter.name: parameter for parameter in parameters}
        self.terms = list(terms)
        for term in terms:
            term.check(self.parameters)
        self.restart_below = restart_below
        self.constant = constant
        self.canonical = canonical
        self.size = 0
        for parameter in parameters:
            parameter.where = slice(self.size, self.size + parameter.size)
            self.size += parameter.size
        self.cost = sum(term.cost for term in terms)
        size_limits.check_size(self.cost, self.size)
        self.blocks = [x for term in terms for x in term.blocks(size_limits.CELLS_AT_ONCE)]
        self.lower, self.upper = self.by_coordinate(Parameter.bounds).T
        self.is_probability = self.by_coordinate(lambda x: x.coordinates_are_probabilities)
        self.is_constrained = any(term.is_constrained for term in terms)
        self.has_fixed_values = any(parameter.rule.fixes for parameter in parameters)
        self.observations = float(terms[0].weights.sum())
        self.ticker = Ticker("Fitting", show=False)

    def by_coordinate(self, function: Callable[[Parameter], object]) -> Array:
        """Repeat some property of each parameter for each of its coordinates."""
        parameters = self.parameters.values()
        values = np.array([function(x) for x in parameters])
        return np.repeat(values, [x.size for x in parameters], axis=0)

    def start(self, shifts: Array | None = None) -> Array:
        """Give the starting point; or with `shifts` of shape (..., size), other points around it."""
        shifts = np.zeros(self.size) if shifts is None else shifts
        each = [x.coordinates(x.start, shifts[..., x.where]) for x in self.parameters.values()]
        return np.clip(np.concatenate(each, axis=-1), self.lower, self.upper)

    def rates(self, x: Traced) -> dict[str, Traced]:
        """Give each parameter's distinct rates."""
        return {name: parameter.rates(x) for name, parameter in self.parameters.items()}

    def with_floor(self, floor: float) -> "Model":
        """Give a copy that stays finite where its constraints do not hold. See `Term.floor`."""
        return self.with_blocks([replace(block, floor=floor) for block in self.blocks])

    def with_blocks(self, blocks: Sequence[Term]) -> "Model":
        """Give a copy whose log-likelihood is the sum of other blocks."""
        other = copy.copy(self)
        other.blocks = list(blocks)
        return other

    def log_likelihood(self, x: Array, weights: Array | None = None) -> tuple[Array, Array]:
        """Give the log-likelihood (sets,) and its gradient (sets, size), at x of shape (sets, size).

        It is −inf where a constraint does not hold. In a model of one term, `weights` of shape
        (sets, *term.weights.shape) may give each set its own data, as for a bootstrap.
        """
        step = max(1, size_limits.CELLS_AT_ONCE // max(self.cost, 1))
        if len(x) <= step:
            return self._evaluate(x, weights)
        pieces = [slice(i, i + step) for i in range(0, len(x), step)]
        found = [self._evaluate(x[i], None if weights is None else weights[i]) for i in pieces]
        values, gradients = zip(*found, strict=True)
        return np.concatenate(values), np.concatenate(gradients)

    def _evaluate(self, x: Array, weights: Array | None) -> tuple[Array, Array]:
        coordinates = Traced(x)
        value = np.full(len(x), float(self.constant))
        with np.errstate(all="ignore"):
            linked = self.rates(coordinates)
            # With several blocks, add up their gradients by rate, and go through the links once.
            is_split = len(self.blocks) > 1
            rates = {name: Traced(y.value) for name, y in linked.items()} if is_split else linked
            inputs = list(rates.values()) if is_split else [coordinates]
            gradients = [np.zeros(y.shape) for y in inputs]
            row = 0
            for block in self.blocks:
                entries = block.log_likelihood(rates)
                if weights is None:
                    value += entries.value.reshape(len(x), -1) @ block.weights.ravel()
                    cotangent = np.broadcast_to(block.weights, entries.shape)
                else:
                    cotangent = weights[:, row : row + len(block.weights)]
                    value += (entries.value * cotangent).reshape(len(x), -1).sum(axis=1)
                    row += len(block.weights)
                for total, share in zip(gradients, entries.vjp(cotangent, *inputs), strict=True):
                    total += share
                self.ticker.tick()
            if is_split:
                pairs = zip(linked.values(), gradients, strict=True)
                gradients = [np.sum([y.vjp(total, coordinates)[0] for y, total in pairs], axis=0)]
        value[np.isnan(value)] = -np.inf
        return value, gradients[0]

    def jacobians(
        self, x: Array, function: Callable[[Term, Rates], Array], blocks: Sequence[Term]
    ) -> Iterator[Array]:
        """Run a forward pass at x for each block, a few directions at a time to bound the memory.

        The `function` gives an array whose last axis runs over the directions.
        """
        with np.errstate(all="ignore"):
            rates = self.rates(forward_from(x))
        for block in blocks:
            step = max(1, size_limits.FORWARD_CELLS_AT_ONCE // block.cost)
            columns = []
            for start in range(0, max(self.size, 1), step):
                some = {
                    name: Traced(rate.value, tangent_of(rate)[start : start + step])
                    for name, rate in rates.items()
                }
                with np.errstate(all="ignore"):
                    columns.append(function(block, some))
                self.ticker.tick()
            yield columns[0] if len(columns) == 1 else np.concatenate(columns, axis=-1)

    def information_factor(self, x: Array) -> Array:
        """Give the triangular R of shape (size, size) for which R′R is the Fisher information at x.

        R keeps twice as many digits of the information's null space as R′R itself would.
        """
        r_factor = np.zeros((self.size, self.size))
        for rows in self.jacobians(
            x, lambda term, rates: term.information_rows(rates), self.blocks
        ):
            r_factor = update_r(r_factor, np.nan_to_num(rows, posinf=0, neginf=0))
        return r_factor

    def constraints(self, x: Array) -> tuple[Array, Array]:
        """Give the k quantities that must not be negative, and their Jacobian of shape (k, size)."""
        blocks = [block for block in self.blocks if block.is_constrained]
        with np.errstate(all="ignore"):
            rates = self.rates(Traced(x[None]))
            values = [block.constraints(rates).value[0] for block in blocks]
        jacobians = self.jacobians(x, lambda term, y: tangent_of(term.constraints(y)).T, blocks)
        return np.concatenate(values), np.concatenate(list(jacobians))

    def expected_counts(self, x: Array, term: int = 0) -> Array | None:
        """Give a term's expected counts at x of shape (sets, size), if it has any."""
        found = []
        with np.errstate(all="ignore"):
            rates = self.rates(Traced(x))
            for block in self.terms[term].blocks(size_limits.CELLS_AT_ONCE):
                if (expected := block.expected_counts(rates)) is None:
                    return None
                found.append(np.maximum(expected.value, 0))
        return np.concatenate(found, axis=1)
