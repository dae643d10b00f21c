"""A population and a study of it, with everything known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from ..data import Array, check_between, check_whole

Varying = float | Sequence[float]
MOST_ANIMALS = 10**9
MOST_OCCASIONS = 200
"""Limits far beyond any real study, which catch a slip of typing before it uses up the memory."""
_CHANCES = (
    "mark_loss",
    "marking_mortality",
    "temporary_emigration",
    "permanent_emigration",
    "recovery",
)


@dataclass(frozen=True, repr=False)
class Scenario:
    """What to simulate. Every violation is off by default, and they combine.

    Parameters
    ----------
    size : int
        Animals alive at occasion 1.
    occasions : int
        The number of catches; with `secondary`, the number of sessions.
    survival : float or one for each interval
        The chance of surviving from one occasion to the next.
    capture : float or one for each occasion
        The chance of being caught.
    recruits : float or one for each interval, optional
        The mean of a Poisson count. By default they make up the losses, on average.
    mark_loss : float
        The chance, each interval, that a mark is lost. The animal is then taken for a new one.
    trap_response : float
        Multiplies the odds of capture, for life, once an animal has been caught.
    heterogeneity : float
        The coefficient of variation of lifelong capture probability, which is Beta-distributed.
        If `capture` varies, the Beta is around its mean, and each occasion shifts all the odds.
    marking_mortality : float
        The chance of dying unseen just after being given a mark.
    transients : float
        The mean number of passers-by caught, marked and never seen again, each occasion.
    temporary_emigration : float
        The chance, each occasion independently, that an animal is out of reach.
    permanent_emigration : float
        The chance, each interval, that a survivor leaves for good: 1 − fidelity.
    recovery : float
        The chance that a marked animal is reported when it dies, at home or away.
    secondary : int or one for each session
        For the robust design, the catches in each session. `capture` is then for one catch,
        and the transients are spread over the session.
    steady : bool
        Replace each loss exactly, and catch exactly `transients` passers-by.
    staying_away : float, optional
        The chance that an animal out of reach is so again next time. `temporary_emigration` is then
        the chance for the others.
    measured : bool
        Give each animal caught a covariate, `length`, that explains all the `heterogeneity`: the
        logit of its capture probability rises by 1 for every 10.

    Examples
    --------
    >>> Scenario(mark_loss=0.1).but(capture=0.6)
    Scenario(size=500, occasions=8, survival=0.8, capture=0.6, mark_loss=0.1)
    """

    size: int = 500
    occasions: int = 8
    survival: Varying = 0.8
    capture: Varying = 0.4
    recruits: Varying | None = None
    mark_loss: float = 0
    trap_response: float = 1
    heterogeneity: float = 0
    marking_mortality: float = 0
    transients: float = 0
    temporary_emigration: float = 0
    permanent_emigration: float = 0
    recovery: float = 0
    secondary: int | Sequence[int] = 1
    steady: bool = False
    staying_away: float | None = None
    measured: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", check_whole("size", self.size, 1, MOST_ANIMALS))
        k = check_whole("occasions", self.occasions, 2, MOST_OCCASIONS)
        object.__setattr__(self, "occasions", k)
        self._check_varying("survival", k - 1, "interval", check_between, 0, 1)
        self._check_varying("capture", k, "occasion", check_between, 0, 1)
        self._check_varying("secondary", k, "session", check_whole, 1, 1000 // k)
        if self.recruits is not None:
            self._check_varying("recruits", k - 1, "interval", check_between, 0, MOST_ANIMALS)
            if self.steady:
                raise ValueError("steady=True replaces each loss exactly, so leave recruits out.")
        for name in _CHANCES:
            check_between(name, getattr(self, name), 0, 1)
        if self.staying_away is not None:
            check_between("staying_away", self.staying_away, 0, 1)
        check_between("trap_response", self.trap_response, 0, 10**6)
        check_between("transients", self.transients, 0, MOST_ANIMALS)
        check_between("heterogeneity", self.heterogeneity, 0, 100)
        mean = self.mean_capture
        if self.heterogeneity and not 0 < mean < 1 / (1 + self.heterogeneity**2):
            most = np.sqrt((1 - mean) / mean) if mean else 0
            raise ValueError(
                f"heterogeneity is {self.heterogeneity}, but probabilities that average {mean:g} "
                f"cannot vary that much. It must be below {most:.3g}."
            )

    def _check_varying(
        self, name: str, length: int, each: str, check: Callable[..., float], *limits: int
    ) -> None:
        given = getattr(self, name)
        if np.ndim(given) == 0:
            object.__setattr__(self, name, check(name, given, *limits))
        elif len(given) != length:
            raise ValueError(
                f"{name} has {len(given)} values. Give one number, or {length}: one for each {each}."
            )
        else:
            values = (check(f"{name} for {each} {i}", x, *limits) for i, x in enumerate(given, 1))
            object.__setattr__(self, name, tuple(values))

    def but(self, **changes: Varying | None) -> "Scenario":
        """Give the same scenario with some fields changed."""
        return replace(self, **changes)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        shown = [
            f"{field.name}={getattr(self, field.name)!r}"
            for i, field in enumerate(fields(self))
            if i < 4 or getattr(self, field.name) != field.default
        ]
        return f"Scenario({', '.join(shown)})"

    @property
    def survivals(self) -> Array:
        """Survival in each interval."""
        return np.broadcast_to(np.asarray(self.survival, dtype=float), self.occasions - 1)

    @property
    def staying(self) -> Array:
        """Apparent survival in each interval: alive, and still here."""
        return self.survivals * (1 - self.permanent_emigration)

    @cached_property
    def captures(self) -> Array:
        """Capture probability on each occasion."""
        return np.broadcast_to(np.asarray(self.capture, dtype=float), self.occasions)

    @cached_property
    def mean_capture(self) -> float:
        """Capture probability, averaged over occasions."""
        return float(np.mean(self.capture))

    @property
    def mean_recruits(self) -> Array:
        """The mean number of recruits in each interval."""
        given = self.size * (1 - self.staying) if self.recruits is None else self.recruits
        return np.broadcast_to(np.asarray(given, dtype=float), self.occasions - 1)

    @property
    def sessions(self) -> Array:
        """The number of catches in each session."""
        return np.broadcast_to(self.secondary, self.occasions)

    @property
    def beta(self) -> tuple[float, float] | None:
        """The two shapes of the Beta distribution of capture probability, if it varies."""
        if self.heterogeneity < 1e-6:
            return None
        mean = self.mean_capture
        spread = (1 - mean) / (mean * self.heterogeneity**2) - 1
        return mean * spread, (1 - mean) * spread

    def chance_of_capture(self, occasion: int, lifelong: Array, handled: Array | bool) -> Array:
        """Give the chance that an animal within reach is caught. Occasions count from 0 here."""
        today, mean = self.captures[occasion], self.mean_capture
        if today in (0, 1):
            chance = np.full(np.shape(lifelong), today)
        else:
            chance = _times_odds(lifelong, today / (1 - today) * (1 - mean) / mean)
        return np.where(handled, _times_odds(chance, self.trap_response), chance)

    def truth(self, size: Array, gains: Array) -> dict[str, Array]:
        """Name the true values as the estimators name theirs."""
        survival = np.append(self.survivals, self.survivals[-1])
        going, again = self.temporary_emigration, self.staying_away
        everyone = size[..., :1] + gains.sum(axis=-1, keepdims=True)
        # Growth is the rate that the survival and the recruits make likely, not its outcome.
        expected = [float(self.size)]
        for staying, recruits in zip(self.staying, self.mean_recruits, strict=True):
            expected.append(expected[-1] * staying + recruits)
        with np.errstate(all="ignore"):
            growth = np.divide(expected[1:], expected[:-1])
            seniority = np.append(np.nan, self.staying / growth)
        return {
            "N": size,
            "B": gains,
            "phi": self.staying,
            "p": 1 - (1 - self.captures) ** self.sessions,
            "S": survival,
            "F": np.full(self.occasions - 1, 1.0 - self.permanent_emigration),
            "f": (1 - survival) * self.recovery,
            "r": np.full(self.occasions, self.recovery),
            "N_super": everyone,
            "lambda": growth,
            "recruitment": growth - self.staying,
            "seniority": seniority,
            "p_catch": self.captures,
            "gamma_double_prime": np.full(self.occasions - 1, going),
            "gamma_prime": np.full(self.occasions - 1, going if again is None else again),
        }


def _times_odds(chance: Array, factor: float) -> Array:
    if factor == 0:
        return np.zeros_like(chance)
    return factor * chance / (factor * chance + (1 - chance))
