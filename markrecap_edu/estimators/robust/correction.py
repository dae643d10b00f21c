"""From the share of transients to the number of residents: equations 1 to 9 of Clavel et al. (2008)."""

import numpy as np

from ...data import Array, CaptureHistories
from ...working import Notation, Q, Sheet, sqrt, total
from ..engine.inference.solution import Solution
from ..survival.arrays import release_fates
from .base import BY_CATCH, base_sheet
from .transients import by_session

formula = Notation(
    "τ̂_i p̂_i f_j a_j", tau="τ̂_i", known="f_{1R}", unknown="f_{1U}", once="f̃_1", residents="n_R",
    N_by_capture="N̂′_i", N="N̂_i", a1="a_1", first="φ̂_U", phi="φ̂_R",
)  # fmt: skip


@formula("tau", "Share of transients")
def transient_share(first: Q, phi: Q) -> Q:
    """The unknown group (U) seems to survive less well than the known residents (R). We assume
    that the only reason is that the transients in the unknown group never come back.
    """
    return 1 - first / phi


@formula("once", "Residents caught once")
def corrected_once(known: Q, unknown: Q, tau: Q) -> Q:
    """Of the animals caught once, keep all the known residents. From the unknown group, keep only
    the share that are residents, which is 1 − τ.
    """
    return known + unknown * (1 - tau)


@formula("N_by_capture", "Residents caught ÷ capture probability")
def by_capture(residents: Q, unknown: Q, tau: Q, p: Q) -> Q:
    """This is the paper's second estimator. It divides the number of residents caught by the capture
    probability, which it estimates from the recaptures between sessions.
    """
    return (residents + unknown * (1 - tau)) / p


@formula("se_paper", "The paper's standard error")
def paper_error(a: Q, f: Q, N: Q, a1: Q, unknown: Q, se_tau: Q) -> Q:
    """The paper adds a term for τ to the variance of the jackknife. That term is too small, because
    the size of the unknown group is not squared in it.
    """
    return sqrt(total(a**2 * f) - N + a1**2 * unknown * se_tau**2)


def _distinct(rows: Array) -> tuple[Array, Array]:
    """Give the distinct rows in order, and which each row is. `np.unique` takes far longer."""
    order = np.lexsort(rows.T[::-1])
    ordered, new = rows[order], np.ones(len(rows), bool)
    new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    which = np.empty(len(rows), int)
    which[order] = np.cumsum(new) - 1
    return ordered[new], which


class ResidentHistories:
    """The distinct histories of a robust design, ready to be counted with any weights."""

    def __init__(self, histories: CaptureHistories, lengths: list[int], model: str = "Mh") -> None:
        starts, by_catch = np.cumsum([0, *lengths[:-1]]), model in BY_CATCH
        times = np.add.reduceat(histories.matrix, starts, axis=1, dtype=int)
        detail = histories.matrix if by_catch else times[:, :0]
        kinds, row = _distinct(np.c_[times, detail, histories.counts < 0])
        self.model, self.lengths, self.times = model, lengths, kinds[:, : len(lengths)]
        self.catches = np.split(kinds[:, len(lengths) : -1], starts[1:], axis=1)
        if model == "Mb":
            self.catches = [each * (np.cumsum(each, axis=1) == 1) for each in self.catches]
        self.kind = row
        self.animals = np.bincount(self.kind, np.abs(histories.counts))
        matrix, signs = (self.times > 0).astype(np.int8), 1 - 2 * kinds[:, -1]
        self.pooled = CaptureHistories._unchecked(len(lengths), {}, matrix=matrix, counts=signs)
        self.unknown = (self.times == 1) & (
            np.arange(len(lengths)) == self.pooled.first_caught[:, None]
        )

    def known_residents(self) -> Array:
        """Count, for each session, the animals known to be there that were ever caught twice."""
        session = np.arange(len(self.lengths))
        first, last = self.pooled.first_caught[:, None], self.pooled.last_caught[:, None]
        twice = self.times.sum(axis=1, keepdims=True) > 1
        return self.animals @ (twice & (first <= session) & (session <= last))

    def _base(self, animals: Array, i: int, tau: Array | float) -> Sheet:
        """Estimate the size in session i, without the share `tau` of its unknown group."""
        kept = animals * (1 - tau * self.unknown[:, i])
        f = kept @ (self.times[:, i, None] == np.arange(1, self.lengths[i] + 1))
        return base_sheet(self.model, f, kept @ self.catches[i] if self.model in BY_CATCH else None)

    def fates(self, animals: Array) -> Array:
        """Count what became of the unknown group, and of known residents."""
        return release_fates(self.pooled, self.unknown.any(axis=1), animals)

    def correct(
        self, animals: Array, solution: Solution, theta: Array
    ) -> tuple[Sheet, list[Sheet]]:
        """Carry the share of transients through to each session's estimates."""
        gap = np.full((*theta.shape[:-1], 1), np.nan)
        phi, resident = (
            np.concatenate([by_session(solution, x, theta), gap], -1) for x in ("phi", "resident")
        )
        unknown = animals @ self.unknown
        sheet = Sheet(
            unknown=unknown,
            known=animals @ (self.times == 1) - unknown, residents=animals @ (self.times > 0) - unknown,
            p=np.concatenate([gap, by_session(solution, "p", theta)], -1), phi=phi, first=phi * resident,
        ).compute(transient_share)  # fmt: skip
        # Where φ is confounded the ratio is still known; where no one is unknown it is not needed.
        sheet.set(
            tau=np.where(
                (unknown == 0) & (np.arange(len(self.lengths)) < len(self.lengths) - 1),
                0,
                1 - resident,
            )
        )
        sheet.compute(corrected_once, by_capture)
        sessions = range(len(self.lengths))
        naive = [self._base(animals, i, 0)["N"] for i in sessions]
        corrected = [self._base(animals, i, sheet["tau"][..., i, None]) for i in sessions]
        sizes = np.concatenate([each["N"] for each in corrected], -1)
        return sheet.set(N=sizes, N_naive=np.concatenate(naive, -1)), corrected
