"""The hidden Markov term: the probability of each encounter history, by the forward algorithm.

For a history y, first observed at time f, L = δ Π Γ_t P(y_{t+1}) 1′ over t = f, …, T − 1. Here δ is
the initial vector, Γ the transition matrix, and P(y) is diagonal and holds the probability of
observing y in each state (Zucchini, MacDonald & Langrock 2016, Hidden Markov Models for Time Series,
sections 2.3 and 3.2).
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from ....data import Array
from ..autodiff import TINY, Traced, log, vecmat
from .term import Rates, Term


class Chain(NamedTuple):
    """The matrices of a hidden Markov model with S states and E kinds of observation.

    With `mixing`, each of the three has a latent axis after the rows, of length `latent` or 1.

    Attributes
    ----------
    initial : Traced of shape (sets, rows or 1, S)
        The joint probability of each state and of what was observed, at the first observation.
    transition : Traced of shape (sets, rows or 1, T − 1 or 1, S, S)
        From the state in the row to the state in the column, in each interval.
    observation : Traced of shape (sets, rows or 1, T − 1 or 1, S, E)
        The probability of each observation in each state, at the end of each interval.
    mixing : Traced of shape (sets, rows or 1, latent), optional
        The weight of each latent class, quadrature node or mask point.
    """

    initial: Traced
    transition: Traced
    observation: Traced
    mixing: Traced | None = None


@dataclass(frozen=True, eq=False)
class HiddenMarkov(Term[Chain]):
    """Encounter histories, with the number of animals that have each as `weights`, of shape (rows,).

    The function gives a `Chain`.

    Attributes
    ----------
    histories : ndarray of int of shape (rows, T)
        The observations, from 0 to E − 1.
    first, last : ndarray of int of shape (rows,)
        The first and last times at which each history is followed, from 0.
    states : int
        S, from which its cost is worked out.
    """

    histories: Array = field(kw_only=True)
    first: Array = field(kw_only=True)
    last: Array = field(kw_only=True)
    states: int = field(kw_only=True)

    def log_likelihood(self, rates: Rates) -> Traced:
        """Give ln L of each history, with shape (sets, rows)."""
        initial, transition, observation, mixing = self._with_latent_axis(self.evaluate(rates))
        rows, times = self.histories.shape
        is_observed = np.eye(observation.shape[-1])[self.histories]  # (rows, T, E)
        first = self.first[:, None, None]
        last = self.last[:, None, None]
        initial = initial * mixing[..., None]
        forward = initial * (first == 0)  # (sets, rows, latent, S)
        log_scale = np.zeros((1, rows))
        for t in range(1, times):
            emission = _at(observation, t - 1) * is_observed[:, t, None, None, :]
            advanced = vecmat(forward, _at(transition, t - 1)) * emission.sum()[..., 0]
            forward = advanced * (t <= last) + forward * (t > last) + initial * (first == t)
            # Scaling avoids underflow. The scale is a constant, so the derivatives stay exact.
            total = forward.value.sum(axis=(2, 3))
            scale = np.where(total.real > TINY, total, 1)
            forward = forward / scale[..., None, None]
            log_scale = log_scale + np.log(scale)
        return log(forward.reshape(rows, -1).sum()[..., 0]) + log_scale

    def _with_latent_axis(self, chain: Chain) -> tuple[Traced, Traced, Traced, Traced]:
        initial, transition, observation, mixing = chain
        if transition.shape[-1] != self.states:
            raise ValueError(f"Give the term states={transition.shape[-1]}.")
        if mixing is None:
            one = Traced(np.ones((1, 1, 1)))
            return initial[:, :, None], transition[:, :, None], observation[:, :, None], one
        if mixing.shape[-1] > self.latent:
            raise ValueError(f"Give the term latent={mixing.shape[-1]}.")
        return initial, transition, observation, mixing

    def _entries_a_row(self) -> int:
        return max(super()._entries_a_row(), self.histories.shape[1] * self.states**2)

    def select_rows(self, rows: slice) -> Self:
        """Keep some histories."""
        return replace(
            super().select_rows(rows),
            histories=self.histories[rows],
            first=self.first[rows],
            last=self.last[rows],
        )


def _at(matrices: Traced, interval: int) -> Traced:
    """Give the matrices of one interval. Those that do not vary with time have only one."""
    return matrices[:, :, :, min(interval, matrices.shape[3] - 1)]
