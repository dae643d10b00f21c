"""The log-likelihood of the saturated model, from which deviance is measured."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pandas as pd
from scipy.special import xlogy

from ....data import Array


def of_parts(parts: Iterable[Callable[[], float]], constant: float = 0) -> float:
    """Give it for a likelihood that is a product of independent parts."""
    return constant + sum(part() for part in parts)


def of_rows(counts: Array) -> float:
    """Give it for a table whose rows are multinomials: Σ n ln(n / the row's total)."""
    return float(xlogy(counts, counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1)).sum())


def of_histories(
    codes: Array,
    counts: Array,
    groups: Sequence[str] | None,
    *,
    given_first: bool = True,
    unavailable: Array | None = None,
) -> float:
    """Give it for histories, as MARK does: each has its own probability, within its group and cohort.

    It conditions on the past, one occasion at a time, so that an animal which was not released
    just drops out. Animals that were `unavailable` on different occasions are in different groups.
    """
    animals = np.abs(counts)
    seen = codes != 0
    width = codes.shape[1]
    first = seen.argmax(axis=1) if given_first else np.full(len(codes), -1)
    last = np.where(counts < 0, width - 1 - seen[:, ::-1].argmax(axis=1), width)
    past = pd.factorize(np.array(groups or [""] * len(codes), dtype=object))[0]
    if unavailable is not None:
        relevant = unavailable & (np.arange(width) > first[:, None])
        past = np.unique(np.column_stack([past, relevant]), axis=0, return_inverse=True)[1].ravel()
    total = 0.0
    for column in range(width):
        now = pd.factorize(past * (int(codes.max()) + 1) + codes[:, column])[0]
        followed = animals * ((first < column) & (column <= last))
        after = np.bincount(now, followed)
        before = np.bincount(past, followed)
        total += xlogy(after, after).sum() - xlogy(before, before).sum()
        past = now
    return float(total)
