"""The four parts of the goodness-of-fit test for open populations, and their sum.

From Burnham et al. (1987), American Fisheries Society Monograph 5; split as by Pradel (1993) and
Pradel et al. (1997). `contingency` states the rule for thin cells, and `groups` that for groups.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, NamedTuple

import numpy as np

from ..data import (
    Array,
    CaptureHistories,
    Data,
    LiveDeadHistories,
    MethodBTable,
    WithRecaptures,
)
from ..data.dots import DOTS_AS_MISSES
from ..data.offers import WARNING, Remark, without_advice
from ..estimators.survival.arrays import release_fates
from ..working.check import MANY_GROUPS, Check
from .contingency import Comparison, compare_rows, summed_moments
from .groups import D, OneOrMore, Split, least_likely, split, steps_of_groups

SOURCE = "Burnham et al. (1987); Pradel (1993); Pradel et al. (1997)"
_AGES = ("newly marked", "marked before")
_FATES = ("missed now", "caught now")

_LEAST_NULL_MEAN = 10
"""A sum with a smaller mean takes too few values for a scaled χ² to describe its tail."""


class _Diagnosis(NamedTuple):
    problem: str
    remedy: str


@dataclass(frozen=True)
class _Component(Generic[D]):
    """One of the four tests.

    Attributes
    ----------
    compare : callable
        Gives one group's contingency tables, one for each occasion.
    negative, positive : _Diagnosis
        What a failure means, by the sign of the sum of the tables' `Comparison.lean`.
    """

    name: str
    compare: Callable[[D], list[Comparison]]
    negative: _Diagnosis
    positive: _Diagnosis

    def run(self, data: Split[D]) -> tuple[Check, list[Comparison]]:
        """Give the test, and all the tables that it adds up."""
        if not data.groups:
            tables = self.compare(data.whole)
            return self._check(data.whole, tables), tables
        of_group = {name: self.compare(part) for name, part in data.groups.items()}
        checks = {name: self._check(data.groups[name], x) for name, x in of_group.items()}
        tables = [table for group in of_group.values() for table in group]
        total = replace(
            self._check(data.whole, tables),
            groups=checks,
            make_steps=partial(steps_of_groups, checks),
        )
        return _calibrated(total, tables), tables

    def _check(self, data: Data, tables: list[Comparison]) -> Check:
        diagnosis = self.negative if sum(table.lean for table in tables) < 0 else self.positive
        return Check(
            name=self.name,
            source=SOURCE,
            title=data.title,
            warnings=data.warnings,
            statistic=sum(table.statistic for table in tables),
            df=sum(table.df for table in tables),
            thin=all(table.exact or not table.df for table in tables),
            problem=diagnosis.problem,
            remedy=diagnosis.remedy,
            make_steps=lambda: (table.step(self.name) for table in tables),
        )


def _calibrated(check: Check, tables: list[Comparison]) -> Check:
    """Compare a sum over many groups with its own mean and variance, and not with the χ².

    A small table's statistic does not average its degrees of freedom: Fisher's is far below, and
    Pearson's a little above. Over hundreds of tables the first would hide any problem, and the
    second would find one that is not there.
    """
    if len(check.groups) <= MANY_GROUPS:
        return check
    moments = summed_moments(tables)
    if moments.mean < _LEAST_NULL_MEAN:
        return check
    return replace(check, null_moments=moments)


def _next_captures(histories: CaptureHistories) -> Iterator[tuple[int, Array]]:
    """For each release, count the new and the old animals by next capture; the last is never."""
    fates = release_fates(histories, new=np.ones(len(histories.matrix), dtype=bool))
    return ((i + 1, fates[:, i, i:]) for i in range(1, histories.occasions - 1))


def _missed_and_caught(table: MethodBTable) -> Iterator[tuple[int, Array]]:
    """For each occasion, count those missed and those caught on it by their next capture."""
    earlier = np.cumsum(table.recaptures, axis=0)
    for i in range(1, table.occasions - 2):
        yield i + 1, np.stack([earlier[i - 1, i + 1 :], table.recaptures[i, i + 1 :]])


def _later(after: int, count: int) -> list[str]:
    return [f"next on {after + i}" for i in range(1, count + 1)]


def _tables_3sr(histories: CaptureHistories) -> list[Comparison]:
    return [
        compare_rows(i, np.c_[t[:, :-1].sum(axis=1), t[:, -1]], _AGES, ["seen again", "never"])
        for i, t in _next_captures(histories)
    ]


def _tables_3sm(histories: CaptureHistories) -> list[Comparison]:
    return [
        compare_rows(i, t[:, :-1], _AGES, _later(i, t.shape[1] - 1))
        for i, t in _next_captures(histories)
        if t.shape[1] > 2
    ]


def _tables_2ct(table: MethodBTable) -> list[Comparison]:
    return [
        compare_rows(i, np.c_[t[:, 0], t[:, 1:].sum(axis=1)], _FATES, ["next time", "later"])
        for i, t in _missed_and_caught(table)
    ]


def _tables_2cl(table: MethodBTable) -> list[Comparison]:
    return [
        compare_rows(i, t[:, 1:], _FATES, _later(i + 1, t.shape[1] - 1))
        for i, t in _missed_and_caught(table)
        if t.shape[1] > 2
    ]


_TRANSIENCE = _Component(
    "Transience (3.SR)",
    _tables_3sr,
    negative=_Diagnosis(
        "Newly marked animals are seen again less often than those marked before.",
        Remark.worded(
            "Use a Cormack-Jolly-Seber model that gives newly marked animals their own survival, "
            "and do not trust Jolly-Seber's N.",
            "Fit cjs with first_interval=True, and do not trust Jolly-Seber's N.",
        ).after(
            "The cause may be transients, deaths from marking, low survival of the young, or "
            "unequal catchability."
        ),
    ),
    positive=_Diagnosis(
        "Newly marked animals are seen again more often than those marked before.",
        "Survival may fall with age, or old marks may wear out. Check both before you use N.",
    ),
)

_UNEQUAL_TIMING = _Diagnosis(
    "Newly marked animals and those marked before differ in how soon they are recaptured.",
    "Animals may differ in catchability. Analyse each sex or age separately.",
)
_RECAPTURE_TIMING = _Component(
    "Recapture timing (3.SM)", _tables_3sm, _UNEQUAL_TIMING, _UNEQUAL_TIMING
)

_TRAP_DEPENDENCE = (
    "This pattern is called trap dependence. It usually affects survival less than N. Move the "
    "traps, or recapture the animals by a different method."
)
_TRAP_RESPONSE = _Component(
    "Trap response (2.CT)",
    _tables_2ct,
    negative=_Diagnosis(
        "Animals just caught are more likely to be caught next time.",
        "The animals are trap-happy, or some are always easier to catch. In both cases the "
        f"estimate of N is too low. {_TRAP_DEPENDENCE}",
    ),
    positive=_Diagnosis(
        "Animals just caught are less likely to be caught next time.",
        f"The animals are trap-shy. {_TRAP_DEPENDENCE}",
    ),
)

_LASTING_EFFECT = _Diagnosis(
    "Being caught affects capture two or more occasions later.",
    "Animals may leave the area for a while, or avoid the traps for a long time. Treat N with caution.",
)
_LATER_RECAPTURE = _Component(
    "Later recapture (2.CL)", _tables_2cl, _LASTING_EFFECT, _LASTING_EFFECT
)


def transience(histories: OneOrMore[CaptureHistories], *, by_group: bool = True) -> Check:
    """Test 3.SR: are newly marked animals seen again as often as those marked before?

    Parameters
    ----------
    histories : CaptureHistories, or a mapping of groups' names to them
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    References
    ----------
    Pradel et al. (1997), Biometrics 53:60–72.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> transience(mr.simulate(mr.Scenario(transients=100), seed=1).histories).rejected
    True
    """
    groups = split(histories, CaptureHistories, "transience", least=3, by_group=by_group)
    return _TRANSIENCE.run(groups)[0]


def recapture_timing(histories: OneOrMore[CaptureHistories], *, by_group: bool = True) -> Check:
    """Test 3.SM: of those seen again, do newly marked and old animals come back equally soon?

    Parameters
    ----------
    histories : CaptureHistories, or a mapping of groups' names to them
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    References
    ----------
    Burnham et al. (1987).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> recapture_timing(mr.datasets.garden_newts()).verdict
    'The data are too thin to tell.'
    """
    groups = split(histories, CaptureHistories, "recapture_timing", least=3, by_group=by_group)
    return _RECAPTURE_TIMING.run(groups)[0]


def trap_response(data: OneOrMore[WithRecaptures], *, by_group: bool = True) -> Check:
    """Test 2.CT: does being caught now change the chance of being caught next time?

    It sees a response that fades. One that lasts for life from the first capture is the same for
    all marked animals, so no test on them can see it.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to either
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    References
    ----------
    Pradel (1993), in *Marked Individuals in the Study of Bird Population*, 29–37.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> trap_response(mr.datasets.jolly_1965()).df
    10
    """
    groups = split(data, MethodBTable, "trap_response", least=3, by_group=by_group)
    return _TRAP_RESPONSE.run(groups)[0]


def later_recapture(data: OneOrMore[WithRecaptures], *, by_group: bool = True) -> Check:
    """Test 2.CL: does being caught now affect capture beyond the next occasion?

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to either
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    References
    ----------
    Pradel (1993).

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> later_recapture(mr.datasets.canada_geese()).rejected
    False
    """
    groups = split(data, MethodBTable, "later_recapture", least=3, by_group=by_group)
    return _LATER_RECAPTURE.run(groups)[0]


def goodness_of_fit(data: OneOrMore[WithRecaptures], *, by_group: bool = True) -> Check:
    """Add up tests 3.SR, 3.SM, 2.CT and 2.CL: do the data fit the Jolly-Seber assumptions?

    Each group is tested apart and the results are added, as in programs RELEASE and U-CARE. So
    the model under test lets the groups differ in survival and in capture.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to either
        A table allows only 2.CT and 2.CL, and the result is named so.
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    Returns
    -------
    Check
        With its `components`, its `groups`, and `c_hat`. Each component is a sum over the groups,
        and each group has its own components.

    Notes
    -----
    With more than ten groups, the tables are many and often small, and their sum does not follow
    the χ² distribution. The P-value and ĉ then come from the sum's own mean and variance, given
    the margins of each table.

    References
    ----------
    Burnham et al. (1987); Lebreton et al. (1992), Ecological Monographs 62:67–118.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> goodness_of_fit(mr.simulate(mr.Scenario(transients=100), seed=1).histories).c_hat > 2
    True
    >>> by_sex = goodness_of_fit(mr.datasets.dippers_by_sex())
    >>> by_sex.df, by_sex.groups["females"].df
    (6, 4)
    """
    method = "goodness_of_fit"
    given = data.values() if isinstance(data, Mapping) else [data]
    runs = []
    if all(isinstance(part, CaptureHistories | LiveDeadHistories) for part in given):
        histories = split(data, CaptureHistories, method, least=3, by_group=by_group)
        runs += [_TRANSIENCE.run(histories), _RECAPTURE_TIMING.run(histories)]
        counts = histories.converted(MethodBTable, method)
    else:
        counts = split(data, MethodBTable, method, least=3, by_group=by_group)
    runs += [_TRAP_RESPONSE.run(counts), _LATER_RECAPTURE.run(counts)]
    components = [check for check, _ in runs]
    groups = {name: _sum([part.groups[name] for part in components]) for name in counts.groups}
    total = replace(_sum(components), groups=groups)
    return _calibrated(total, [table for _, tables in runs for table in tables])


def _sum(components: Sequence[Check]) -> Check:
    """Add up the components of one group, or of all the groups."""
    worst = least_likely(*components)
    advice = (
        f"Start with {worst.name}. {{}} If you find no clear cause, allow for the extra variation "
        "(overdispersion): multiply the standard errors by the square root of ĉ."
    )
    lacking = " (3.SR and 3.SM need histories)" if len(components) == 2 else ""
    return Check(
        name=f"Goodness of fit{lacking}",
        source=SOURCE,
        title=worst.title,
        warnings=worst.warnings,
        statistic=sum(part.statistic for part in components),
        df=sum(part.df for part in components),
        thin=all(part.thin for part in components),
        problem="The data do not fit the assumptions.",
        remedy=Remark.worded(
            advice.format(without_advice(worst.remedy)), advice.format(worst.remedy)
        ),
        components=tuple(components),
    )


def c_hat(data: OneOrMore[WithRecaptures], *, by_group: bool = True) -> float:
    """Give ĉ, the factor by which the data vary more than the model expects.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to either
    by_group : bool
        Whether to test each group and add the results, or else to pool the groups.

    Warns
    -----
    UserWarning
        If dots in the histories were counted as misses, or the data are too thin for the test,
        since a bare number cannot carry a note.

    References
    ----------
    Lebreton et al. (1992): the statistic of `goodness_of_fit` over its degrees of freedom.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> round(c_hat(mr.datasets.canada_geese()), 1)
    8.2
    """
    check = goodness_of_fit(data, by_group=by_group)
    if DOTS_AS_MISSES in check.warnings:
        warnings.warn(DOTS_AS_MISSES.removeprefix(WARNING), stacklevel=2)
    if not check.rejected and (check.thin or check.df <= 0):
        warnings.warn(
            "The data are too thin to estimate ĉ, because too few animals were recaptured to test "
            "the fit. A value near or below 1 does not show that the model fits.",
            stacklevel=2,
        )
    return check.c_hat
