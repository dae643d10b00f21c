"""Make one data set of the tables, or the histories, of several groups."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

import numpy as np

from .base import Data
from .errors import DataError
from .histories import CaptureHistories
from .movements import MovementTable

D = TypeVar("D", bound=Data)


def combine(groups: Mapping[str, D]) -> D:
    """Add up count tables of one kind, or stack histories with each name as their group.

    Stacked histories keep their captures, counts and dots, and no ids, states or covariates.
    """
    if not groups:
        raise DataError('There are no groups. Give tables by name: {"males": …, "females": …}.')
    (first_name, first), *others = groups.items()
    for name, other in others:
        if not _have_same_layout(first, other):
            raise DataError(
                f"The tables of {first_name} and {name} differ in their occasions or states. Give "
                "every group the same ones, with 0 where it has no animals."
            )
    parts = list(groups.values())
    about = first._about() | {
        "title": _shared_title(part.title for part in parts),
        "notes": dict.fromkeys(note for part in parts for note in part.warnings),
    }
    histories = {name: x for name, x in groups.items() if isinstance(x, CaptureHistories)}
    if histories:
        return first._unchecked(first.occasions, about, **_stacked(histories))
    fields: dict[str, object] = {
        name: np.sum([getattr(part, name) for part in parts], axis=0) for name in _counts_of(first)
    }
    if isinstance(first, MovementTable):
        fields["states"] = first.states
    return first._unchecked(first.occasions, about, **fields)


def _counts_of(table: Data) -> list[str]:
    return [name for name in table._compared if name != "states"]


def _have_same_layout(one: Data, other: Data) -> bool:
    if one.labels != other.labels or not np.allclose(one.intervals, other.intervals):
        return False
    if isinstance(one, CaptureHistories):
        return True
    same_states = getattr(one, "states", None) == getattr(other, "states", None)
    return same_states and all(
        np.shape(getattr(one, name)) == np.shape(getattr(other, name)) for name in _counts_of(one)
    )


def _shared_title(titles: Iterable[str]) -> str:
    """Give "Dippers" for "Dippers, males" and "Dippers, females"; otherwise list the titles."""
    distinct = list(dict.fromkeys(filter(None, titles)))
    studies = {title.rpartition(", ")[0] for title in distinct}
    if len(distinct) > 1 and len(studies) == 1 and all(studies):
        return studies.pop()
    return "; ".join(distinct)


def _stacked(groups: Mapping[str, CaptureHistories]) -> dict[str, object]:
    parts = groups.values()
    dots = np.vstack(
        [np.zeros(x.matrix.shape, bool) if x.unavailable is None else x.unavailable for x in parts]
    )
    return {
        "matrix": np.vstack([part.matrix for part in parts]),
        "counts": np.concatenate([part.counts for part in parts]),
        "groups": tuple(name for name, part in groups.items() for _ in part.counts),
        "unavailable": dots if dots.any() else None,
    }
