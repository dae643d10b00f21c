"""Turn an inference into the estimates of a result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....data import Array
from ....working import Estimate
from ....working.estimate import Status
from ....working.parameters import PER_UNIT, parameter_type
from ..inference.classify import Inference
from ..inference.labels import Label


def estimates_of(inference: Inference) -> Iterator[Estimate]:
    """Give one estimate for each series. A rate per unit of time follows its rates per interval."""
    estimand = inference.estimand
    least = np.broadcast_to(estimand.least, len(estimand))
    if not estimand.rescalings:
        yield from by_series(
            estimand.labels,
            inference.numbers,
            inference.status,
            least,
            inference.is_structural,
            estimand.words,
        )
        return
    versions = [
        by_series(
            labels,
            raised(inference.numbers[:, rows], exponent),
            inference.status[rows],
            least[rows],
            inference.is_structural[rows],
            estimand.words,
            unit,
        )
        for rows, labels, exponent, unit in estimand.rescalings
    ]
    for series in zip(*versions, strict=True):
        yield from series


def raised(numbers: Array, exponent: Array) -> Array:
    """Raise estimates and limits to a power, with the delta method's standard errors."""
    value, se = numbers[:2]
    with np.errstate(all="ignore"):
        powers = numbers**exponent
        powers[1] = np.where(se == 0, 0, se * exponent * value ** (exponent - 1))
    return powers


def by_series(
    labels: Sequence[Label],
    numbers: Array,
    status: Array,
    least: Array,
    is_structural: Array,
    words: str = "",
    unit: str = "",
) -> Iterator[Estimate]:
    """Gather the entries that differ only in their occasion. `numbers` has shape (4, entries)."""
    series: dict[Label, list[int]] = {}
    for row, label in enumerate(labels):
        series.setdefault(label._replace(occasion=None), []).append(row)
    for label, rows in series.items():
        occasions = [labels[row].occasion or 0 for row in rows]
        value, se, lower, upper = numbers[:, rows]
        called = words or parameter_type(label.name.removesuffix(PER_UNIT)).words
        estimate = Estimate.of(
            label.name,
            value,
            se,
            (lower, upper),
            occasions=occasions if occasions[0] else None,
            group=label.group,
            detail=label.detail,
            words=f"{called} per {unit}" if unit else called,
            blind=tuple(x for x, row in zip(occasions, rows, strict=True) if is_structural[row]),
            status=tuple(map(Status, status[rows].tolist())),
            cell=label.cell,
        )
        yield replace(estimate, seen=least[rows]) if least[rows].any() else estimate
