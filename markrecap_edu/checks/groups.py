"""Test each group apart and add the results, as programs RELEASE and U-CARE do.

Groups that each meet the assumptions can break them when they are pooled. If one sex survives
better, it makes up more of the old animals than of the new, and that looks like transience.
Independent χ² statistics add up, and so do their degrees of freedom (Burnham et al. 1987).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from ..data import CaptureHistories, Data, LiveDeadHistories, require
from ..data.combine import combine
from ..data.offers import WARNING
from ..working import Step
from ..working.check import MANY_GROUPS, Check

D = TypeVar("D", bound=Data)
T = TypeVar("T", bound=Data)
OneOrMore: TypeAlias = D | Mapping[str, D]
"""One data set, or one for each group, by name."""


@dataclass(frozen=True)
class Split(Generic[D]):
    """All the animals, and each group that is tested apart. With one group, `groups` is empty."""

    whole: D
    groups: Mapping[str, D]

    def converted(self, kind: type[T], method: str) -> "Split[T]":
        """Give the same groups as another kind of data."""
        groups = {name: require(part, kind, method) for name, part in self.groups.items()}
        return Split(require(self.whole, kind, method), groups)


def pooled(data: OneOrMore[Data], kind: type[D], method: str, least: int = 2) -> D:
    """Give all the animals as one data set of this `kind`."""
    return split(data, kind, method, least, by_group=False).whole


def split(
    data: OneOrMore[Data], kind: type[D], method: str, least: int = 2, *, by_group: bool
) -> Split[D]:
    """Convert the data to `kind`, and find their groups: a mapping's names, or the histories' own."""
    if not isinstance(by_group, bool | np.bool_):
        raise ValueError(
            f"by_group={by_group!r} is not a choice. Use True to test each group and add the "
            "results, or False to pool the groups."
        )
    groups: Mapping[str, D] = {}
    if isinstance(data, Mapping):
        groups = {str(name): require(part, kind, method, least) for name, part in data.items()}
        whole = combine(groups)
    else:
        whole = require(data, kind, method, least)
        if by_group and isinstance(data, CaptureHistories | LiveDeadHistories) and data.groups:
            histories = require(data, CaptureHistories, method).by_group()
            groups = {name: require(part, kind, method) for name, part in histories.items()}
    return Split(whole, groups if by_group and len(groups) > 1 else {})


def pooled_if_many(data: Split[D]) -> Split[D]:
    """Pool many groups, with a warning, for a test whose small errors would add up to an alarm."""
    if len(data.groups) <= MANY_GROUPS:
        return data
    warning = (
        f"{WARNING}This test cannot add up more than {MANY_GROUPS} groups, so all "
        f"{len(data.groups):,} were pooled. If it finds a problem, the cause may only be that the "
        "groups differ. The four-part test of goodness of fit can test every group separately."
    )
    return Split(data.whole.described(notes=(*data.whole.notes, warning)), {})


def each_group(test: Callable[[D], Check], data: Split[D]) -> Check:
    """Run a χ² test on each group and add the results. The worst group gives the diagnosis."""
    if not data.groups:
        return test(data.whole)
    checks = {name: test(part) for name, part in data.groups.items()}
    worst = least_likely(*checks.values())
    return replace(
        worst,
        title=data.whole.title,
        warnings=data.whole.warnings,
        statistic=sum(check.statistic for check in checks.values()),
        df=sum(check.df for check in checks.values()),
        thin=all(check.thin or not check.df for check in checks.values()),
        groups=checks,
        make_steps=partial(steps_of_groups, checks),
    )


def least_likely(*checks: Check) -> Check:
    """Give the test with the smallest P. One that had nothing to test comes last."""
    return min(checks, key=lambda check: np.nan_to_num(check.p_value, nan=np.inf))


def steps_of_groups(checks: Mapping[str, Check]) -> list[Step]:
    """Give each group's tables under its name; or, of many groups, only their totals."""
    if len(checks) <= MANY_GROUPS:
        return [
            replace(step, title=f"{step.title}, {name}")
            for name, check in checks.items()
            for step in check.steps
        ]
    rows = [(name, check.statistic, check.df) for name, check in checks.items() if check.df]
    title = next(iter(checks.values())).name
    why = (
        f"Each of the {len(checks):,} groups was tested separately. Of those, {len(rows):,} had "
        "enough recaptures to give a result."
    )
    table = pd.DataFrame(rows, columns=["group", "χ²", "df"]) if rows else None
    return [Step(title, why, table=table)]
