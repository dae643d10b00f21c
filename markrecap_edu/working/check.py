"""What every test of an assumption returns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from .plain import settled
from .steps import Step, Steps

SIGNIFICANCE = 0.05

MANY_GROUPS = 10
"""Above this number, groups are not listed one by one, and their sum is compared with its `Moments`."""


class Moments(NamedTuple):
    """The mean and variance of a statistic when the assumption holds."""

    mean: float
    variance: float

    def p_value(self, statistic: float) -> float:
        """Give the upper tail of the scaled χ² with these moments (Satterthwaite's approximation)."""
        scale = self.variance / (2 * self.mean)
        return float(chdtrc(self.mean / scale, statistic / scale))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Check:
    """A test of one assumption.

    Attributes
    ----------
    statistic, df : float, int
        The statistic and its degrees of freedom. With 0 of those, there was nothing to test.
    thin : bool
        Whether the data are too few for a pass to mean anything.
    components : tuple of Check
        The tests that this one is the sum of.
    groups : mapping of str to Check
        The same test in each group. This one is their sum. It is empty if the animals were tested
        together.
    remedy : str
        What to do if the test finds a problem. If that names a function or an argument, it is a
        `Remark`, and `without_advice` gives it in words alone. So it is with `next_step`.
    null_moments : Moments or None
        For a sum of many small tables, which does not follow the χ² on `df`. They then give the
        P-value and ĉ.
    warnings : tuple of str
        Doubts about the data, from when they were read.
    """

    name: str
    source: str
    statistic: float
    df: int
    problem: str
    remedy: str
    thin: bool = False
    title: str = ""
    warnings: tuple[str, ...] = ()
    components: tuple["Check", ...] = ()
    groups: Mapping[str, "Check"] = field(default_factory=dict)
    null_moments: Moments | None = None
    own_p_value: float | None = None
    make_steps: Callable[[], Iterable[Step]] = tuple

    @property
    def p_value(self) -> float:
        """The chance of so large a departure if the assumption holds; NaN if nothing was tested."""
        if self.df <= 0:
            return np.nan
        if self.null_moments is not None:
            return self.null_moments.p_value(self.statistic)
        return (
            float(chdtrc(self.df, self.statistic)) if self.own_p_value is None else self.own_p_value
        )

    @property
    def c_hat(self) -> float:
        """The statistic over its degrees of freedom, ĉ: about 1 when the model fits.

        With `null_moments`, it is the statistic over its mean.
        """
        if self.null_moments is not None:
            return self.statistic / self.null_moments.mean
        return self.statistic / self.df if self.df > 0 else np.nan

    @property
    def rejected(self) -> bool:
        """Whether the test finds a problem, at the 5% level."""
        return self.p_value < SIGNIFICANCE

    @property
    def verdict(self) -> str:
        """What the test found, in words."""
        if self.rejected:
            return self.problem
        return "The data are too thin to tell." if self._unsure else "No sign of a problem."

    @property
    def next_step(self) -> str:
        """What to do about it."""
        if self.rejected:
            return self.remedy
        if self._unsure and self.groups:
            return (
                "Judge this assumption from the biology. Each group was tested separately, and each "
                "has too few recaptures. If some groups are alike, combine them and test again."
            )
        if self._unsure:
            return (
                "Judge this assumption from the biology. A test needs more recaptures or occasions."
            )
        return "Go on, remembering that a test can miss a real violation."

    @property
    def _unsure(self) -> bool:
        return self.thin or self.df <= 0

    @cached_property
    def steps(self) -> Steps:
        """The tables behind the test."""
        return Steps([*self.make_steps(), *(s for part in self.components for s in part.steps)])

    def to_frame(self) -> pd.DataFrame:
        """Give a row for each component, one for each of up to ten groups, and one for this test.

        The components add up to the last row, and so do the groups.
        """
        named = [(part.name, part) for part in self.components]
        if len(self.groups) <= MANY_GROUPS:
            named += [(f"Group: {name}", part) for name, part in self.groups.items()]
        total = f"{self.name}, sum of {len(self.groups):,} groups" if self.groups else self.name
        named.append((total, self))
        rows = [(name, c.statistic, c.df, c.p_value, c.verdict) for name, c in named]
        return pd.DataFrame(rows, columns=["test", "statistic", "df", "p_value", "verdict"])

    def html(self) -> str:
        """Write the verdict, with the tables folded beneath it."""
        from ..display.results import check_html

        return str(check_html(self))

    def _repr_html_(self) -> str:
        from ..display.page import output

        return output(self)

    def __repr__(self) -> str:
        from ..display.results import check_text

        return check_text(self)

    def __str__(self) -> str:
        from ..display.console import portable

        return portable(repr(self))

    def __getstate__(self) -> dict[str, object]:
        return settled(vars(self))
