"""Three ways to move counts of animals: at random, smoothly at random, and on average.

Each takes arrays whose last two axes run over studies and classes, or whose only axis runs over
studies. A chance is one number, or one for each entry of the last axis.
"""

from functools import lru_cache
from itertools import count

import numpy as np
from scipy.special import gammaln, pdtr, xlog1py, xlogy

from ..data import Array

_TABLE_ROWS = 32  # Binomial tables are made for so many numbers of trials at a time.
_GROUP_STREAMS = 65_521  # A prime, so that few groups share a number.


class RandomDraws:
    """Ordinary random draws."""

    def __init__(self, seed: int | None) -> None:
        self.rng = np.random.default_rng(seed)

    def binomial(self, animals: Array, chance: float | Array) -> Array:
        """Pick each animal with a chance."""
        if np.ndim(chance) == 0 and chance in (0, 1):
            return animals * int(chance)
        return self.rng.binomial(animals, chance)

    def binomial_by_group(self, animals: Array, chance: float | Array, groups: Array) -> Array:
        """Do the same in a flat list of groups, each of which has a number that names it."""
        return self.binomial(animals, chance)

    def poisson(self, means: Array, studies: int) -> Array:
        """Draw a count for each of the means."""
        return self.rng.poisson(means, (studies, len(means)))

    def share(self, animals: int, weights: Array, studies: int) -> Array:
        """Share animals among classes."""
        return self.rng.multinomial(animals, weights, studies)


class SmoothDraws(RandomDraws):
    """Draws by inversion, so that a small change of scenario makes a small change to each study.

    NumPy's samplers use up a varying amount of randomness, so any change would reshuffle every
    study. The uniform numbers are also stratified over the studies (a Latin hypercube): each is
    as random as ever, but their average settles sooner. These draws are for the few hundred
    animals of a widget, as the tables grow with the square of that number.
    """

    def __init__(self, seed: int) -> None:
        self._seed, self._calls = seed, count()

    def binomial(self, animals: Array, chance: float | Array) -> Array:
        """Pick each animal with a chance."""
        call = next(self._calls)
        if np.ndim(chance) == 0 and chance in (0, 1):
            return animals * int(chance)
        uniforms = _stratified_uniforms(self._seed, call, animals.shape)
        if np.size(chance) == 1:
            return _binomial_quantiles(uniforms, animals, float(np.ravel(chance)[0]))
        columns = (
            _binomial_quantiles(uniforms[..., i], animals[..., i], p)
            for i, p in enumerate(np.ravel(chance))
        )
        return np.stack(list(columns), axis=-1)

    def binomial_by_group(self, animals: Array, chance: float | Array, groups: Array) -> Array:
        """Pick each animal with a chance. A group keeps its uniform number as others come and go."""
        call = next(self._calls)
        if np.ndim(chance) == 0 and chance in (0, 1):
            return animals * int(chance)
        streams = np.random.default_rng([self._seed, call]).random(_GROUP_STREAMS)
        uniforms = streams[groups % _GROUP_STREAMS]
        picked = np.empty_like(animals)
        for p in np.unique(chance):
            alike = np.broadcast_to(chance == p, animals.shape)
            picked[alike] = _binomial_quantiles(uniforms[alike], animals[alike], float(p))
        return picked

    def poisson(self, means: Array, studies: int) -> Array:
        """Draw a count for each of the means."""
        uniforms = _stratified_uniforms(self._seed, next(self._calls), (studies, len(means)))
        cdfs = (_poisson_cdf(float(mean)) for mean in means)
        return np.column_stack(
            [cdf.searchsorted(x) for cdf, x in zip(cdfs, uniforms.T, strict=True)]
        )

    def share(self, animals: int, weights: Array, studies: int) -> Array:
        """Share animals among classes."""
        left, shares = np.full(studies, animals), []
        for i, weight in enumerate(weights):
            shares.append(self.binomial(left, min(1.0, weight / weights[i:].sum())))
            left = left - shares[-1]
        return np.column_stack(shares)


@lru_cache(maxsize=256)
def _stratified_uniforms(seed: int, call: int, shape: tuple[int, ...]) -> Array:
    """Give uniform numbers, of which each study has one from a different slice of 0 to 1."""
    rng, axis = np.random.default_rng([seed, call]), max(len(shape) - 2, 0)
    slices = rng.random(shape).argsort(axis)
    return (slices + rng.random(shape)) / shape[axis]


@lru_cache(maxsize=32)
def _poisson_cdf(mean: float) -> Array:
    return pdtr(np.arange(int(mean + 10 * np.sqrt(mean) + 20)), mean)


def _binomial_quantiles(uniforms: Array, trials: Array, chance: float) -> Array:
    if not trials.size:
        return trials.copy()
    fewest = _TABLE_ROWS * (int(trials.min()) // _TABLE_ROWS)
    most = _TABLE_ROWS * (int(trials.max()) // _TABLE_ROWS + 1)
    cdfs = _binomial_cdfs(chance, fewest, most)
    start = (trials * (trials + 1) - fewest * (fewest + 1)) // 2
    return np.minimum(np.maximum(cdfs.searchsorted(trials - fewest + uniforms) - start, 0), trials)


@lru_cache(maxsize=64)
def _binomial_cdfs(chance: float, fewest: int, most: int) -> Array:
    """Lay end to end the distribution functions for a range of trials, each rising by 1."""
    blocks = (_binomial_chances(chance, first) for first in range(fewest, most, _TABLE_ROWS))
    return np.cumsum(np.concatenate(list(blocks)))


@lru_cache(maxsize=128)
def _binomial_chances(chance: float, first: int) -> Array:
    successes, failures, ways = _binomial_outcomes(first)
    counts = np.arange(first + _TABLE_ROWS)
    return np.exp(ways + xlogy(counts, chance)[successes] + xlog1py(counts, -chance)[failures])


@lru_cache(maxsize=32)
def _binomial_outcomes(first: int) -> tuple[Array, Array, Array]:
    """List the successes and failures that a block of trials can have, and the log of the ways."""
    trials = np.arange(first, first + _TABLE_ROWS)
    row, successes = np.nonzero(np.arange(first + _TABLE_ROWS) <= trials[:, None])
    failures = trials[row] - successes
    log_factorial = gammaln(np.arange(1, first + _TABLE_ROWS + 1))
    ways = log_factorial[trials[row]] - log_factorial[successes] - log_factorial[failures]
    return successes, failures, ways


class ExpectedDraws(RandomDraws):
    """No chance at all: every count is its expected value."""

    def __init__(self) -> None:
        pass

    def binomial(self, animals: Array, chance: float | Array) -> Array:
        """Take a share of the animals."""
        return animals * chance

    def poisson(self, means: Array, studies: int) -> Array:
        """Give the means."""
        return np.tile(means, (studies, 1))

    def share(self, animals: int, weights: Array, studies: int) -> Array:
        """Share animals among classes."""
        return self.poisson(animals * weights, studies)
