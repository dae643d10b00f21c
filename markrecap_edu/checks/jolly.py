"""Jolly's test of the Method B table against the table that his model expects."""

import numpy as np
import pandas as pd

from ..data import Array, MethodBTable, WithRecaptures
from ..data.offers import Remark
from ..estimators.pooling import pooled_pearson, pooled_slopes
from ..working import Step
from ..working.check import Check
from .groups import OneOrMore, each_group, pooled_if_many, split


def expected_recaptures(table: MethodBTable) -> tuple[Array, Array]:
    """Give the expected table, and each occasion's share caught of those known to be alive."""
    k, waiting = table.occasions, table.seen_again.astype(float)
    caught = table.recaptured / np.maximum(table.recaptured + table.missed, 1)
    expected = np.zeros((k, k))
    for i in range(1, k):
        expected[:i, i] = waiting[:i] * caught[i]
        waiting[:i] -= expected[:i, i]
    return expected, caught


def _shares_fitted(table: MethodBTable, expected: Array, caught: Array) -> int:
    """Count the degrees of freedom that the fitted shares use up."""
    k, free = table.occasions, np.flatnonzero((caught > 0) & (caught < 1))
    share, left = caught[free], np.zeros(len(free))
    for j in np.flatnonzero(table.seen_again):
        column, row = np.arange(j + 1, k)[:, None], expected[j, j + 1 :]
        slopes = (
            row[:, None] * (free > j) * ((column == free) / share - (column > free) / (1 - share))
        )
        left += (pooled_slopes(slopes, row) ** 2).sum(axis=0)
    return round((left * share * (1 - share) / (table.recaptured + table.missed)[free]).sum())


def jolly_fit(data: OneOrMore[WithRecaptures], *, by_group: bool = True) -> Check:
    """Test whether each release was next caught when the Jolly-Seber model expects.

    Each row is pooled from the right until its cells expect at least 2 animals.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to either
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups. More than
        ten groups are always pooled, with a warning.

    References
    ----------
    Jolly's test as Nichols et al. (1981) describe it.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> jolly_fit(mr.datasets.canada_geese()).df
    6
    """
    groups = split(data, MethodBTable, "jolly_fit", least=3, by_group=by_group)
    return each_group(_test, pooled_if_many(groups))


def _test(table: MethodBTable) -> Check:
    expected, caught = expected_recaptures(table)
    rows = [
        pooled_pearson(table.recaptures[j, j + 1 :], expected[j, j + 1 :])
        for j in range(table.occasions - 1)
    ]
    df = sum(max(cells - 1, 0) for _, cells in rows) - _shares_fitted(table, expected, caught)

    def steps() -> list[Step]:
        cells = {
            str(i + 1): [
                f"{table.recaptures[j, i]} ({expected[j, i]:.1f})" if j < i else ""
                for j in range(table.occasions - 1)
            ]
            for i in range(1, table.occasions)
        }
        frame = pd.DataFrame({"last caught": range(1, table.occasions)} | cells)
        frame["χ²"] = [statistic for statistic, _ in rows]
        return [
            Step(
                "Recaptures",
                "Each column is an occasion of recapture. Expected counts are in brackets.",
                table=frame,
            )
        ]

    return Check(
        name="Jolly's goodness of fit",
        source="Nichols et al. (1981)",
        title=table.title,
        warnings=table.warnings,
        statistic=sum(statistic for statistic, _ in rows),
        df=max(df, 0),
        problem="Animals were not recaptured at the times that the model expects.",
        remedy=Remark.worded(
            "The test of trap response can show how.", "Try trap_response to see how."
        ).after("Marked animals differ in their chance of capture."),
        make_steps=steps,
    )
