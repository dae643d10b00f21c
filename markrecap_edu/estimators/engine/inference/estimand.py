"""What a fit reports: any vector of functions of the coordinates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ....data import Array
from ..autodiff import Traced, forward_from, tangent_of
from ..specification.parameter import Parameter
from .labels import Label

Scale: TypeAlias = Literal["logit", "log", "identity"]


class Rescaling(NamedTuple):
    """Reports some `rows` of an estimand under other `labels`, each raised to an `exponent`.

    If the result is a rate per unit of time, `unit` names that unit.
    """

    rows: Array
    labels: Sequence[Label]
    exponent: Array
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Estimand:
    """A vector of m quantities to be estimated.

    Attributes
    ----------
    labels : sequence of Label
    function : callable
        Maps coordinates of shape (sets, size) to values of shape (sets, m). A fit can be pickled
        only if this is a module's function, or a `partial` of one.
    scale : {"logit", "log", "identity"}
        Where the Wald limits are symmetric. "log" is the logarithm of what lies above `least`.
    least : float or ndarray of shape (m,)
        Such as the number of animals seen.
    coordinates_of : Parameter, optional
        The parameter whose cells these are, if each is simply one of its coordinates, or is fixed.
    extra_variance : callable, optional
        Gives, at a point, any variance that is no part of the likelihood.
    always_profile : bool
        Whether its limits come from the profile likelihood even when the user did not ask for that.
    words : str
        What to call it, if not by its declared label.
    rescalings : sequence of Rescaling
        If there are any, they are reported in its place.
    """

    labels: Sequence[Label]
    function: Callable[[Traced], Traced]
    scale: Scale = "logit"
    least: Array | float = 0
    coordinates_of: Parameter | None = None
    extra_variance: Callable[[Array], Array] | None = None
    always_profile: bool = False
    words: str = ""
    rescalings: Sequence[Rescaling] = ()

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def coordinates(self) -> Array | None:
        """Each quantity's place among the model's coordinates, or −1 if it is fixed."""
        if (parameter := self.coordinates_of) is None:
            return None
        return np.where(parameter.is_free, parameter.where.start + parameter.rate_of_cell, -1)

    def linearised(self, x: Array) -> tuple[Array, Array]:
        """Give its values (m,) at a point, and the transposed Jacobian (size, m)."""
        if (own := self.coordinates) is not None and (own >= 0).all():
            return x[own], np.eye(len(x))[:, own]
        with np.errstate(all="ignore"):
            found = self.function(forward_from(x))
        return found.value[0], tangent_of(found)
