"""A parameter's estimates, with their standard errors and limits."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..data import Array, CatchSummary, Data, MarkTable, MethodBTable, Removals, check_level
from ..data.counts import refrozen
from .formula import Sheet, finite
from .numbers import Rounded, rounded
from .parameters import parameter_type

Detail: TypeAlias = tuple[tuple[str, str], ...]
"""What else tells estimates apart, in pairs such as ``("state", "A")``."""
DETAILS = ("state", "to", "age", "catch")


class Status(IntEnum):
    """What a likelihood says about one quantity."""

    ESTIMABLE = 0
    BOUNDARY = 1
    """The estimate is at the end of its range. It has limits, and no standard error."""
    UNBOUNDED = 2
    """The likelihood is highest at infinity. There is a lower limit, and no estimate."""
    CONFOUNDED = 3
    """The likelihood is the same over a range of its values."""
    FIXED = 4
    """The user fixed it, or it follows from what they fixed."""


def describe(group: str | None, detail: Detail) -> str:
    """Put a group and any detail into a few words, such as "males, A to B"."""
    words = group or ""
    for key, value in detail:
        named = f"{key} {value}" if key != "state" and value.isdigit() else value
        words += f" to {value}" if key == "to" else f", {named}" if words else named
    return words


def normal_quantile(level: float) -> float:
    """Give the number of standard errors on each side of an interval: 1.96 for 0.95."""
    return float(ndtri((1 + check_level(level)) / 2))


@dataclass(frozen=True, eq=False)
class Estimate:
    """One parameter. The last axis of each array runs over `occasions`.

    A parameter without an occasion has ``occasions == (None,)``. `blind` lists the occasions for
    which the method never has an estimate, whatever the data. For a population's size, `seen` may
    give the animals that were counted. A likelihood model also gives each entry's `status`, and the
    keys and levels of the `cell` that it describes.
    """

    parameter: str
    occasions: tuple[int | None, ...]
    value: Array
    se: Array
    lower: Array
    upper: Array
    group: str | None = None
    words: str = ""
    blind: tuple[int, ...] = ()
    seen: Array | None = None
    detail: Detail = ()
    status: tuple[Status, ...] = ()
    cell: Detail = ()

    @property
    def which(self) -> str:
        """The group, state or age that it is for, if any."""
        return describe(self.group, self.detail)

    @classmethod
    def of(
        cls,
        parameter: str,
        value: Any,
        se: Any = np.nan,
        limits: tuple[Any, Any] = (np.nan, np.nan),
        *,
        occasions: range | list[int] | None = None,
        group: str | None = None,
        words: str = "",
        blind: tuple[int, ...] = (),
        detail: Detail = (),
        status: tuple[Status, ...] = (),
        cell: Detail = (),
    ) -> "Estimate":
        """Collect arrays with one entry for each of `occasions`. `words` rename it for readers."""
        value = np.atleast_1d(finite(np.asarray(value, dtype=float)))
        is_blank = np.isnan(value)
        if Status.UNBOUNDED in status:
            is_blank &= np.array(status) != Status.UNBOUNDED
        rest = (np.where(is_blank, np.nan, finite(x)) for x in (se, *limits))
        arrays = [value, *rest]
        for array in arrays:
            array.setflags(write=False)
        words = words or parameter_type(parameter).words
        where = (None,) if occasions is None else tuple(occasions)
        return cls(
            parameter,
            where,
            arrays[0],
            arrays[1],
            arrays[2],
            arrays[3],
            group,
            words,
            blind,
            None,
            detail,
            status,
            cell,
        )

    @classmethod
    def read(
        cls,
        sheet: Sheet,
        name: str,
        level: float,
        occasions: range | None = None,
        **options: Any,
    ) -> "Estimate":
        """Take `name` from a sheet, with ``se_name``, ``lower_name`` and ``upper_name``.

        Where the sheet has no limits, they are the estimate ± z standard errors.
        """
        part = slice(None) if occasions is None else slice(occasions[0] - 1, occasions[-1])

        def column(key: str, default: Any) -> Any:
            return sheet[key][..., part] if key in sheet else default

        value, se = sheet[name][..., part], column(f"se_{name}", np.nan)
        margin = normal_quantile(level) * se
        limits = column(f"lower_{name}", value - margin), column(f"upper_{name}", value + margin)
        estimate = cls.of(name, value, se, limits, occasions=occasions, **options)
        return replace(estimate, seen=column("seen", None)) if name == "N" else estimate

    @property
    def is_fixed(self) -> Array:
        """Which entries the user fixed."""
        return np.array(self.status or [Status.ESTIMABLE]) == Status.FIXED

    def rounded(self, index: int, data: Data | None = None) -> Rounded:
        """Write one entry to the precision that its error justifies."""
        numbers = (float(x[index]) for x in (self.value, self.se, self.lower, self.upper))
        return rounded(*numbers, least=float(self.bounds(data)[0][index]))

    def bounds(self, data: Data | None) -> tuple[Array, Array]:
        """Give the least and the most that each entry could truly be, in the light of the data."""
        declared = parameter_type(self.parameter)
        least: ArrayLike = declared.range[0] if self.seen is None else self.seen
        most: ArrayLike = declared.range[1]
        at = [occasion - 1 for occasion in self.occasions if occasion is not None]
        if self.parameter == "M" and isinstance(data, MethodBTable):
            added = data.released - data.recaptured
            least, most = (data.recaptured + data.missed)[at], (np.cumsum(added) - added)[at]
        elif (
            declared.role == "abundance"
            and isinstance(data, MethodBTable)
            and at
            and not self.group
        ):
            least = np.maximum(least, (data.caught + data.missed)[at])
        elif declared.role == "abundance" and self.seen is None and not self.group:
            least = _counted(data, at)
        return np.broadcast_to(least, self.value.shape), np.broadcast_to(most, self.value.shape)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(refrozen(state))


def _counted(data: Data | None, at: list[int]) -> ArrayLike:
    """Count the animals that were certainly there: on the occasions `at`, or else in all."""
    if isinstance(data, Removals):
        return data.catches.sum()
    if isinstance(data, CatchSummary | MarkTable) and at:
        return data.caught[at]
    return data.unmarked.sum() if isinstance(data, CatchSummary) else 0
