"""The protocol that every likelihood term follows.

A model's log-likelihood is Σ weights × log_likelihood, summed over its terms and their entries.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Generic, Self, TypeVar

import numpy as np

from ....data import Array
from ..autodiff import TINY, Traced, tangent_of
from ..specification.cells import RateIndex, select_rows

Rates = Mapping[str, Traced]
"""Each parameter's distinct rates, with shape (sets, rates)."""
Output = TypeVar("Output")

ROUNDING_ERROR = 1e-12
"""A probability that is computed as 1 minus a sum is taken for 0 if it is within this of 0."""


@dataclass(frozen=True, eq=False)
class Term(ABC, Generic[Output]):
    """One part of a log-likelihood. A subclass defines `log_likelihood`, and may refine the rest.

    Attributes
    ----------
    weights : ndarray of shape (rows, ...)
        How many times each entry of `log_likelihood` counts. Usually these are numbers of animals.
    function : callable
        The model's own part. It is passed each of the `rates` and of the `given` arrays, by name.
    rates : mapping of str to RateIndex
        The function receives each as a traced array of shape (sets, rows or 1, ...).
    given : mapping of str to ndarray
        Constants, each of shape (rows or 1, ...).
    latent : int
        The length of any latent axis over which the function's result is averaged.
    floor : float, optional
        Set only by the optimiser, to evaluate the term where its constraints do not hold.
    """

    weights: Array
    function: Callable[..., Output]
    rates: Mapping[str, RateIndex]
    given: Mapping[str, Array] = field(default_factory=dict)
    latent: int = field(default=1, kw_only=True)
    floor: float | None = field(default=None, kw_only=True)

    can_identify_by_gradient: ClassVar[bool] = True
    """False if its gradient can hold a parameter on a bound that its information knows nothing of."""

    @abstractmethod
    def log_likelihood(self, rates: Rates) -> Traced:
        """Give each entry's log-likelihood, with shape (sets, *weights.shape); NaN where infeasible."""

    def check(self, parameters: Collection[str]) -> None:
        """Refuse the mistakes in a model's code that would give a wrong fit or an obscure error."""
        if (self.weights < 0).any():
            raise ValueError("A term of the likelihood has a negative count.")
        for name, index in self.rates.items():
            if not isinstance(index, RateIndex):
                raise TypeError(f"For {name!r}, give the term the parameter's `index`.")
            if index.parameter not in parameters:
                raise ValueError(f"A term uses {index.parameter!r}, so give it to the Model too.")

    def evaluate(self, rates: Rates) -> Output:
        """Call the model's function."""
        gathered = {name: index.gather(rates) for name, index in self.rates.items()}
        return self.function(**gathered, **self.given)

    @cached_property
    def cost(self) -> int:
        """The number of entries in its largest array, for one parameter set."""
        return len(self.weights) * self._entries_a_row() * self.latent

    def _entries_a_row(self) -> int:
        gathered = (x.indices.size // len(x.indices) for x in self.rates.values() if len(x.indices))
        return max(int(np.prod(self.weights.shape[1:])), *gathered, 1)

    def information_rows(self, rates: Rates) -> Array:
        """Give a matrix A of shape (k, directions), where A′A is the Fisher information.

        The `rates` come from a forward pass. By default A holds the weighted scores, which gives
        the outer-product estimate of Berndt, Hall, Hall & Hausman (1974).
        """
        observed = self.weights > 0
        scores = tangent_of(self.log_likelihood(rates))[:, observed]
        return (scores * np.sqrt(self.weights[observed])).T

    @property
    def is_constrained(self) -> bool:
        """Whether some parameter values are infeasible, although each is within its own range."""
        return False

    def constraints(self, rates: Rates) -> Traced:
        """Give the quantities that must not be negative, with shape (sets, k), if it `is_constrained`."""
        raise NotImplementedError

    def expected_counts(self, rates: Rates) -> Traced | None:
        """Give the expected values of the weights, if the term has any."""
        return None

    def rules_out_the_data(self, rates: Rates) -> bool:
        """Tell whether something that was observed has a probability of 0."""
        observed = self.log_likelihood(rates).value[0][self.weights > 0]
        return bool((observed <= np.log(TINY) + 1).any())

    def select_rows(self, rows: slice) -> Self:
        """Keep some rows."""
        return replace(
            self,
            weights=self.weights[rows],
            rates={name: x.select_rows(rows) for name, x in self.rates.items()},
            given={name: select_rows(x, rows) for name, x in self.given.items()},
        )

    def blocks(self, most_cost: int) -> Iterator[Self]:
        """Split it by rows into terms of a bounded cost."""
        rows = len(self.weights)
        step = max(1, most_cost * rows // max(self.cost, 1))
        if 0 < rows <= step:
            yield self
        else:
            yield from (self.select_rows(slice(i, i + step)) for i in range(0, rows, step))
