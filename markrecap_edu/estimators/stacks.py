"""How an estimator takes simulated studies: a whole stack in one call, or with the dead.

Each decorator sets an attribute on the function. The attribute also holds the function itself,
because `functools.wraps` copies attributes to a wrapper, which may treat its data quite differently.
"""

from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar

from ..data import Data

Estimator: TypeAlias = Callable[..., object]
F = TypeVar("F", bound=Estimator)


def takes_stacks(kind: type[Data] | Callable[..., type[Data] | None]) -> Callable[[F], F]:
    """Declare that an estimator's arithmetic holds for counts with a leading axis of studies.

    `kind` is the least data that it needs, or a function of its options that gives that.
    """

    def mark(estimator: F) -> F:
        vars(estimator)["_takes_stacks"] = (estimator, kind)
        return estimator

    return mark


def stack_needed(estimator: Estimator, options: Mapping[str, object]) -> type[Data] | None:
    """Give the kind of stack that an estimator takes, or None if it takes one study at a time."""
    marked, kind = getattr(estimator, "_takes_stacks", (None, None))
    if marked is not estimator or kind is None:
        return None
    return kind if isinstance(kind, type) else kind(**options)


def takes_dead(estimator: F) -> F:
    """Ask for the dead recoveries too, for a function that is not a declared `Method`."""
    vars(estimator)["_takes_dead"] = estimator
    return estimator


def asks_for_dead(estimator: Estimator) -> bool:
    """Tell whether a function has been given `takes_dead`."""
    return getattr(estimator, "_takes_dead", None) is estimator
