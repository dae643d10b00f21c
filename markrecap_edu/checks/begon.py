"""Two questions that Begon (1979) puts to a Fisher-Ford study: is survival constant, and do the
subgroups differ?

Donnelly & Guyer (1994) name these tests without their arithmetic, so the statistics are the kit's own.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..data import (
    Array,
    CaptureHistories,
    Data,
    MarkTable,
    MethodBTable,
    WithRecaptures,
    check_whole,
    require,
)
from ..estimators.open.fisher_ford import fisher_ford_sheet
from ..estimators.open.mark_ages import ages, days_survived, nearest_survival
from ..estimators.open.resampled_marks import repeats
from ..working import Step
from ..working.check import Check
from .contingency import compare_rows
from .groups import OneOrMore, pooled, split

_LEAST_MARKS = 20


def _departures(table: MarkTable, survival: Array) -> tuple[Array, Array]:
    """Give each day's expected days survived, and its χ². Leading axes run over studies."""
    age = ages(table)
    with np.errstate(all="ignore"):
        at_risk = np.triu(table.released[:, None] * np.asarray(survival)[..., None, None] ** age, 1)
        shares = at_risk / at_risk.sum(axis=-2, keepdims=True)
        mean = (shares * age).sum(axis=-2)
        variance = table.marks_seen * (shares * (age - mean[..., None, :]) ** 2).sum(axis=-2)
        expected = table.marks_seen * mean
        return expected, np.where(
            variance > 1e-9, (days_survived(table) - expected) ** 2 / variance, np.nan
        )


def constant_survival(
    data: OneOrMore[MarkTable | CaptureHistories], *, seed: int | None = 0, resamples: int = 400
) -> Check:
    """Test Fisher-Ford's assumption that survival is the same throughout.

    The method matches the days survived over the whole study. If survival is constant, they match
    day by day too. One animal can carry several marks, so the P-value comes from simulating the
    study again, and not from the χ² table.

    Parameters
    ----------
    data : MarkTable or CaptureHistories
        At least four days.
        A mapping of groups' names to such data is pooled.
    seed, resamples : int
        For the simulation.

    References
    ----------
    Begon (1979), *Investigating Animal Abundance*, as Donnelly & Guyer (1994) describe it.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> crash = mr.Scenario(survival=[0.9, 0.9, 0.9, 0.2, 0.9, 0.9, 0.9])
    >>> constant_survival(mr.simulate(crash, seed=1).histories).rejected
    True
    """
    table = pooled(data, MarkTable, "constant_survival", least=4)
    resamples, survival = check_whole("resamples", resamples, 20, 100_000), nearest_survival(table)
    expected, parts = _departures(table, survival)
    statistic, df, p_value = float(np.nansum(parts)), int(np.isfinite(parts).sum()) - 1, np.nan
    if df > 0:
        sizes = fisher_ford_sheet(table, survival)["N"]
        again = repeats(table, float(survival), sizes, resamples, seed, progress=False)
        others = np.nansum(_departures(again.tables, again.survival)[1], axis=-1)
        p_value = (np.count_nonzero(others >= statistic - 1e-9) + 1) / (resamples + 1)
    days = {
        "day": table.labels,
        "marks seen": table.marks_seen,
        "days survived": days_survived(table),
    }
    frame = pd.DataFrame(days | {"expected": expected, "χ²": parts})[1:]
    why = "After a period of low survival, the marks seen are younger than they would be with constant survival."
    return Check(
        name="Constant survival",
        source="After Begon (1979)",
        title=table.title,
        warnings=table.warnings,
        statistic=statistic,
        df=max(df, 0),
        own_p_value=float(p_value),
        thin=table.marks_seen.sum() < _LEAST_MARKS,
        problem="The ages of the marks do not fit one survival rate.",
        remedy="Analyse each period separately. If the animals have individual marks, you can instead "
        "use a method that lets survival vary.",
        make_steps=lambda: [Step("Days survived, day by day", why, table=frame)],
    )


def subgroups(histories: CaptureHistories | Mapping[str, WithRecaptures]) -> Check:
    """Test whether groups, such as the sexes, are equally often seen again after a release.

    A difference in survival or in capture shows here; the test does not say which. It adds up a
    table for each occasion, so a group that is marked later in the study is not at a disadvantage.

    Parameters
    ----------
    histories : CaptureHistories with groups, or a mapping of groups' names to tables

    Raises
    ------
    DataError
        If the histories have no groups.

    References
    ----------
    Begon (1979), as Donnelly & Guyer (1994) describe it; Burnham et al. (1987), test 1.

    Examples
    --------
    >>> strings, sex = ["110", "100", "110", "100"], ["F", "F", "M", "M"]
    >>> subgroups(CaptureHistories.from_strings(strings, [30, 20, 10, 40], groups=sex)).rejected
    True
    """
    if isinstance(histories, Mapping):
        groups = split(histories, MethodBTable, "subgroups", by_group=True)
        whole: Data = groups.whole
        tables = groups.groups or {"": groups.whole}
    else:
        whole = histories = require(histories, CaptureHistories, "subgroups")
        tables = {name: part.method_b() for name, part in histories.by_group().items()}
    fates = np.array([[x.seen_again, x.released - x.seen_again] for x in tables.values()]).T
    parts = [
        compare_rows(i, counts, ("seen again", "never"), list(tables))
        for i, counts in enumerate(fates[:-1], 1)
    ]
    return Check(
        name="Differences between groups",
        source="After Begon (1979)",
        title=whole.title,
        warnings=whole.warnings,
        statistic=sum(part.statistic for part in parts),
        df=sum(part.df for part in parts),
        thin=all(part.exact or not part.df for part in parts),
        problem="The groups differ in how often they are seen again.",
        remedy="The groups differ in survival or in capture probability. Combining them can make the "
        "estimate of N too low, so analyse each group separately.",
        make_steps=lambda: (part.step("Released, by group") for part in parts),
    )
