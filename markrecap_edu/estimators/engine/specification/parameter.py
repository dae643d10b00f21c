"""One parameter of one model: the map from the optimiser's coordinates to a rate in each cell.

There are two parameterisations.

- **Direct.** If the design gives each distinct rate its own coefficient, as "time" and "~ group"
  do, then the coordinates are the rates themselves. The optimiser can then reach 0 and 1 exactly.
- **Linear predictor.** Otherwise rate = link⁻¹(B W x), where B is a basis of the design matrix and
  W makes its columns orthonormal.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from ....data import Array, DataError
from ....working.parameters import PARAMETERS, ParameterType
from .. import autodiff
from ..autodiff import Traced
from .cells import Cells, RateIndex, distinct_cells
from .design import Design
from .fixed import fixed_values
from .formulas import Rule
from .variables import Keys, Variable, distinct, factor, frame_of, keys_of

EDGE = 1e-9
"""A probability that is a coordinate stays this far inside 0 and 1, so that its logarithm is finite."""

_MOST_TIMES_START = 1e5
"""A count of unseen animals may grow to this many times its starting value, or times 10."""
_ROUNDING_ERROR = 1e-11
_MOST_DENSE_ENTRIES = 20_000
"""Below this size, a dense product is faster than a sparse one."""
_KEY_ORDER = ("new", "behaviour", "group", "animal", "state", "to", "age", "catch", "time")
"""The order in which cells are listed. A model's own keys come before all of these."""


class Parameter:
    """A parameter's distinct cells, and how its coordinates give their rates.

    Parameters
    ----------
    declared : ParameterType or its name
        Its label, link and range. Under the multinomial logit, `rates` gives odds against a base
        category, and the model turns them into probabilities.
    rule : Rule
        Its formula, and any fixed values.
    variables : mapping
        Those that the rule needs. Its cells are also listed by any others that are given.
    blocks : sequence of Cells
        Wherever the model uses it.
    occasions : range
        The occasions' numbers, for which the key "time" stands.
    start : float
        A typical value, from which the optimiser starts.
    lengths : ndarray of shape (occasions,), optional
        The length of each interval, if the formula is about a rate per unit of time.

    Attributes
    ----------
    indices : list of RateIndex
        One for each block. A likelihood term uses it to gather the rates.
    keys : dict of ndarray of shape (cells,)
        The keys of the distinct cells.
    fixed : ndarray of shape (cells,)
        Each cell's fixed value, or NaN if it is free.
    rate_of_cell : ndarray of shape (cells,)
        Each cell's place in what `rates` gives.
    size : int
        The number of its coordinates. `where` is their place among all the model's.
    """

    def __init__(
        self,
        declared: ParameterType | str,
        rule: Rule,
        variables: Mapping[str, Variable],
        blocks: Sequence[Cells],
        occasions: range,
        start: float,
        lengths: Array | None = None,
    ) -> None:
        if isinstance(declared, str) and declared not in PARAMETERS:
            raise ValueError(
                f"No parameter is called {declared!r}. Use declare_parameter, or choose from: "
                f"{', '.join(PARAMETERS)}."
            )
        self.type = PARAMETERS[declared] if isinstance(declared, str) else declared
        if self.type.link == "logit" and not 0 < start < 1:
            raise ValueError(f"The start of {self.type.name} must lie between 0 and 1.")
        self.name = self.type.name
        self.link = self.type.link
        self.rule = rule
        self.occasions = occasions
        self.start = start
        self.lengths = lengths
        self.variables = {name: variables[name] for name in rule.names}
        self.listed_by = self._listing_variables(variables)

        key_names = sorted(keys_of(self.listed_by), key=_key_order)
        self.keys, self.cells, cell_indices = distinct_cells(key_names, blocks)
        self.fixed = self._fixed_values()
        self.is_free = np.isnan(self.fixed)
        self.free_cells = int(self.is_free.sum())
        self.free_keys = {key: x[self.is_free] for key, x in self.keys.items()}

        shared = self._shared_rates()
        self.is_direct = shared is not None
        every = np.arange(self.free_cells)
        self._example: Array = every if shared is None else shared[0]
        own_rate: Array = every if shared is None else shared[1]
        self.size = len(self._example) if self.is_direct else len(self.design.terms)
        self.rate_of_cell = np.cumsum(~self.is_free) - 1 + len(self._example)
        self.rate_of_cell[self.is_free] = own_rate
        self.where = slice(0, self.size)  # The model moves this to its place among all coordinates.

        self.rate_lengths = self._rate_lengths(own_rate)
        self._simplices = self._free_simplices(own_rate)
        self._cell_indices = cell_indices
        self.indices = [self._index(*pair) for pair in zip(blocks, cell_indices, strict=True)]

    @property
    def index(self) -> RateIndex:
        """The index of its first block."""
        return self.indices[0]

    def _listing_variables(self, variables: Mapping[str, Variable]) -> dict[str, Variable]:
        """Add time, if a fixed value differs by occasion or by the length of its interval."""
        listed = {name: x for name, x in variables.items() if name not in self.variables}
        listed |= self.variables
        fixes = self.rule.fixes
        by_time = any(self.lengths is not None or "time" in dict(fix.where) for fix in fixes)
        if by_time and "time" not in keys_of(listed):
            listed["time"] = factor("time", self.occasions)
        return listed

    def levels(self, keys: Keys) -> dict[str, Array]:
        """Write some cells' keys as their labels do. The key "time" gives the occasion's number."""
        tables = {x.keys[0]: x for x in self.listed_by.values() if len(x.keys) == 1}
        texts = {key: x.as_text() for key, x in tables.items() if key in keys and key != "time"}
        texts["time"] = np.array(self.occasions).astype(str)
        if "catch" in keys:
            texts["catch"] = np.arange(1, keys["catch"].max(initial=0) + 2).astype(str)
        return {key: texts[key][values] for key, values in keys.items() if key in texts}

    def _fixed_values(self) -> Array:
        if not self.rule.fixes:
            return np.full(self.cells, np.nan)
        lengths = np.ones(self.cells) if self.lengths is None else self.lengths[self.keys["time"]]
        if self.lengths is None and any(fix.per_unit for fix in self.rule.fixes):
            raise DataError(
                f"In this model {self.name} is per interval, so fix {self.name} itself."
            )
        needed = {key for fix in self.rule.fixes for key, _ in fix.where}
        levels = self.levels({key: self.keys[key] for key in needed})
        return fixed_values(self.name, self.rule.fixes, levels, lengths)

    def _shared_rates(self) -> tuple[Array, Array] | None:
        """If the parameterisation is direct, give a free cell of each rate, and each free cell's rate."""
        if self.rule.is_formula and self.free_cells and not self.rule.is_intercept_only:
            return self.design.distinct_rows()
        own = keys_of(self.variables)
        return distinct([x for key, x in self.free_keys.items() if key in own], self.free_cells)

    @cached_property
    def design(self) -> Design:
        """The design matrix of the free cells. After a keyword, it is made only if it is asked for."""
        frame = frame_of(self.variables, self.free_keys, self.free_cells)
        return Design(self.rule, frame, self.variables)

    def _rate_lengths(self, own_rate: Array) -> Array:
        """Give the time over which each entry of `rates` applies.

        A direct coordinate is the rate over the mean of its intervals. That keeps it well scaled,
        whether time is counted in days or in years.
        """
        free = np.ones(len(self._example))
        if self.lengths is None:
            return np.ones(len(free) + self.cells - self.free_cells)
        if "time" not in self.keys:
            return free * (self.lengths.mean() if self.is_direct else 1)
        lengths = self.lengths[self.keys["time"]]
        if self.is_direct:
            free = np.bincount(own_rate, lengths[self.is_free]) / np.bincount(own_rate)
        return np.concatenate([free, lengths[~self.is_free]])

    def _free_simplices(self, own_rate: Array) -> Array | None:
        """Give the coordinates of the moves from each state, with shape (origins, destinations).

        If every move is free, they are parameterised by stick-breaking: each is a share of what
        those before it leave. The optimiser can then also reach a state in which no animal stays.
        """
        if not (self.is_direct and self.size and "to" in self.keys):
            return None
        origin_keys = [x for key, x in self.free_keys.items() if key != "to"]
        origin = distinct(origin_keys, self.free_cells)[1]
        if np.ptp(np.bincount(origin)):
            return None
        by_origin = own_rate[np.argsort(origin, kind="stable")].reshape(origin.max() + 1, -1)
        simplices = np.unique(by_origin, axis=0)
        return simplices if simplices.size == self.size else None

    def _index(self, block: Cells, cell_index: Array) -> RateIndex:
        indices = self.rate_of_cell[cell_index]
        if self.lengths is None:
            return RateIndex(self.name, indices)
        exponent = self.lengths[block.keys["time"]] / self.rate_lengths[indices]
        return RateIndex(self.name, indices, None if np.allclose(exponent, 1, 1e-12) else exponent)

    def fixed_in_block(self, block: int = 0) -> Array:
        """Give the fixed value of each cell of a block, or 0 if it is free."""
        return np.nan_to_num(self.fixed)[self._cell_indices[block]]

    @property
    def coordinates_are_probabilities(self) -> bool:
        """Whether its coordinates lie between 0 and 1."""
        return self.is_direct and self.type.is_probability

    def bounds(self) -> tuple[float, float]:
        """Give the range of its coordinates."""
        if self.link == "log1p":
            return 0, np.log1p(_MOST_TIMES_START * max(self.start, 10))
        return (EDGE, 1 - EDGE) if self.coordinates_are_probabilities else (-np.inf, np.inf)

    def coordinates(self, rate: float, shifts: Array) -> Array:
        """Give the coordinates at which it has about this rate, over an interval of the mean length.

        `shifts` has shape (..., size), and moves each coordinate on the scale of the link.
        """
        if self.link == "log1p":
            return np.log1p(rate * np.exp(shifts))
        length = 1 if self.lengths is None or self.is_direct else self.lengths.mean()
        if self.link == "identity":
            linked = rate
        elif self.link == "log":
            linked = np.log(rate) / length
            shifts = shifts / (4 * length)  # Growth compounds, so a large shift would overflow.
        else:
            linked = special.logit(rate ** (1 / length))
        if self.coordinates_are_probabilities:
            return special.expit(linked + shifts)
        if self.is_direct:
            return linked + shifts
        constant = self.design.basis.matrix.sum(axis=0) @ self.to_basis / self.free_cells
        return linked * constant + shifts / np.sqrt(self.size)

    def rates(self, x: Traced) -> Traced:
        """Map all the model's coordinates (sets, n) to the distinct rates: the free ones, then the fixed."""
        free = self._free_rates(x)
        if self.free_cells == self.cells:
            return free
        # Under the multinomial logit a fixed cell has odds of 0, and the model adds its share.
        fixed = self.fixed[None, ~self.is_free] * (self.link != "multinomial logit")
        return autodiff.concatenate(free, Traced(fixed))

    def _free_rates(self, x: Traced) -> Traced:
        own = x[:, self.where]
        if not self.is_direct:
            return self.inverse_link(own.premultiplied(self.to_basis).premultiplied(self._basis))
        if self.link == "multinomial logit":
            return autodiff.exp(self.on_link_scale(x))
        if self.link == "log1p":
            return autodiff.exp(own) - 1
        return autodiff.exp(own) if self.link == "log" else own

    @cached_property
    def _basis(self) -> autodiff.Matrix:
        matrix = self.design.basis.matrix
        return matrix if self.free_cells * self.size > _MOST_DENSE_ENTRIES else matrix.toarray()

    def inverse_link(self, linear_predictor: Traced) -> Traced:
        """Turn linear predictors into rates."""
        if self.link == "identity":
            return linear_predictor
        return (autodiff.expit if self.link == "logit" else autodiff.exp)(linear_predictor)

    def on_link_scale(self, x: Traced) -> Traced:
        """Give its coordinates on the scale of the link. Every linear predictor is linear in these."""
        own = x[:, self.where]
        if not self.is_direct or self.link == "identity":
            return own
        if self._simplices is not None:
            share = own.take(self._simplices)
            log_left = autodiff.log(1 - share)
            log_odds = autodiff.log(share) + autodiff.exclusive_cumsum(log_left) - log_left.sum()
            return log_odds.reshape(-1).take(np.argsort(self._simplices.ravel()))
        lengths = self.rate_lengths[: self.size]
        if self.link == "log":
            return own / lengths
        return autodiff.logit(own if self.lengths is None else own ** (1 / lengths))

    @cached_property
    def to_basis(self) -> Array:
        """The matrix (size, size) that maps `on_link_scale` to weights on the design's basis."""
        if not self.is_direct:
            return self.design.basis.whitening
        return _without_rounding_error(
            np.linalg.inv(self.design.basis.matrix[self._example].toarray())
        )

    def coefficients(self, x: Traced) -> Traced:
        """Give one coefficient for each column of the design matrix."""
        return self.on_link_scale(x).premultiplied(self._to_coefficients)

    @cached_property
    def _to_coefficients(self) -> Array:
        product = self.design.basis.to_coefficients @ self.to_basis
        magnitudes = np.abs(self.design.basis.to_coefficients) @ np.abs(self.to_basis)
        return np.where(np.abs(product) < _ROUNDING_ERROR * magnitudes, 0, product)

    def contrasts(self, frame: pd.DataFrame) -> Array:
        """Give the matrix (rows, size) that maps `on_link_scale` to each row's linear predictor."""
        return _without_rounding_error(self.design.basis_for(frame) @ self.to_basis)

    def rates_for(self, contrasts: Array, x: Traced) -> Traced:
        """Give the rates of such rows, per unit of time if it has lengths."""
        return self.inverse_link(self.on_link_scale(x).premultiplied(contrasts))


def _key_order(key: str) -> tuple[int, str]:
    family = key.split()[0]
    return (_KEY_ORDER.index(family) if family in _KEY_ORDER else -1), key


def _without_rounding_error(matrix: Array) -> Array:
    """Clear tiny entries, which would tie a rate to a coordinate that it does not use."""
    return np.where(np.abs(matrix) < _ROUNDING_ERROR, 0, matrix)
