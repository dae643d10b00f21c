"""Leslie's test of equal catchability."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..data import CaptureHistories
from ..working import Step
from ..working.check import Check
from .groups import OneOrMore, each_group, split

_LEAST_BETWEEN, _LEAST_ANIMALS = 3, 20
_COLUMNS = ["first", "last", "animals", "mean captures", "variance", "expected", "χ²", "df"]


class _Group(NamedTuple):
    """The animals with the same first and last capture: one row of the test's table."""

    first: int
    last: int
    animals: int
    mean: float
    variance: float
    expected: float
    statistic: float
    df: int


def equal_catchability(histories: OneOrMore[CaptureHistories], *, by_group: bool = False) -> Check:
    """Test whether animals known to be alive differ more in their captures than chance allows.

    Animals with the same first and last capture were all alive in between. Each such group with
    at least three occasions between adds its own χ², scaled by (G − 1) / G so that small groups of
    G animals can be added up. With few occasions the test errs towards passing.

    Parameters
    ----------
    histories : CaptureHistories, or a mapping of groups' names to them
    by_group : bool
        Whether to test each group and add the results. By default the groups are pooled, because a
        difference between them biases a pooled estimate of N as any other heterogeneity does.

    References
    ----------
    Leslie (1958), Journal of Animal Ecology 27:84–86; Carothers (1971), Biometrics 27:615–630.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> varied = mr.Scenario(size=1000, occasions=10, survival=0.9, heterogeneity=0.6)
    >>> equal_catchability(mr.simulate(varied, seed=1).histories).rejected
    True
    """
    groups = split(histories, CaptureHistories, "equal_catchability", least=3, by_group=by_group)
    return each_group(_test, groups)


def _test(histories: CaptureHistories) -> Check:
    first, last, k = histories.first_caught, histories.last_caught, histories.occasions
    spanning = np.flatnonzero(last - first > _LEAST_BETWEEN)
    groups = []
    spans = (first * k + last)[spanning]
    for span in np.unique(spans).tolist():
        start, end = divmod(span, k)
        rows = spanning[spans == span]
        between, animals = histories.matrix[rows, start + 1 : end], np.abs(histories.counts[rows])
        if (G := int(animals.sum())) < 2:
            continue
        shares = animals @ between / G
        variance = animals @ (between.sum(axis=1) - shares.sum()) ** 2 / G
        if (expected := shares @ (1 - shares)) > 0:
            statistic = (G - 1) * variance / expected
            groups.append(
                _Group(start + 1, end + 1, G, shares.sum(), variance, expected, statistic, G - 1)
            )
    heading = "Captures between each animal's first and last"
    why = (
        "If some animals are easier to catch than others, the number of captures varies from animal "
        "to animal by more than is expected."
    )
    return Check(
        name="Equal catchability (Leslie)",
        source="Leslie (1958); Carothers (1971)",
        title=histories.title,
        warnings=histories.warnings,
        statistic=float(sum(group.statistic for group in groups)),
        df=sum(group.df for group in groups),
        thin=sum(group.animals for group in groups) < _LEAST_ANIMALS,
        problem="Some animals are easier to catch than others (heterogeneity).",
        remedy="The estimate of N is probably too low. Analyse each sex or age separately, and try "
        "to catch a larger share of the animals.",
        make_steps=lambda: [Step(heading, why, table=pd.DataFrame(groups, columns=_COLUMNS))],
    )
