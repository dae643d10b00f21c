"""The curve along which a method searches for its answer."""

from dataclasses import dataclass

from ..data import Array


@dataclass(frozen=True, eq=False)
class Curve:
    """A function that a method searches, and where the `answer` (x, y) lies on it.

    A search for a root has a `target` level; a search for a peak has none.
    """

    title: str
    x_label: str
    x: Array
    y: Array
    answer: tuple[float, float]
    target: float | None = None
