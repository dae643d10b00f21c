"""From the share of transients to the number of residents: equations 1 to 9 of Clavel et al. (2008)."""

import numpy as np

from ...data import Array, CaptureHistories
from ...working import Notation, Q, Sheet, sqrt, total
from ..closed.jackknife import jackknife_sheet
from ..survival.arrays import release_fates
from ..survival.solution import Solution
from .transients import by_session

formula = Notation(
    "τ̂_i p̂_i f_j a_j", tau="τ̂_i", known="f_{1R}", unknown="f_{1U}", once="f̃_1", residents="n_R",
    N_by_capture="N̂′_i", N="N̂_i", a1="a_1", first="φ̂_U", phi="φ̂_R",
)  # fmt: skip


@formula("tau", "Share of transients")
def transient_share(first: Q, phi: Q) -> Q:
    """The unknown group seems to survive less well than known residents, only because its
    transients never come back.
    """
    return 1 - first / phi


@formula("once", "Residents caught once")
def corrected_once(known: Q, unknown: Q, tau: Q) -> Q:
    """Keep those known from an earlier session, and the resident share of the unknown group."""
    return known + unknown * (1 - tau)


@formula("N_by_capture", "Residents caught ÷ capture probability")
def by_capture(residents: Q, unknown: Q, tau: Q, p: Q) -> Q:
    """The paper's other estimator takes capture probability from between the sessions."""
    return (residents + unknown * (1 - tau)) / p


@formula("se_paper", "The paper's standard error")
def paper_error(a: Q, f: Q, N: Q, a1: Q, unknown: Q, se_tau: Q) -> Q:
    """The jackknife's own variance, plus a term for τ that lacks the square of the unknown group."""
    return sqrt(total(a**2 * f) - N + a1**2 * unknown * se_tau**2)


def _distinct(rows: Array) -> tuple[Array, Array]:
    """Give the distinct rows in order, and which each row is. `np.unique` takes far longer."""
    order = np.lexsort(rows.T[::-1])
    ordered, new = rows[order], np.ones(len(rows), bool)
    new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    which = np.empty(len(rows), int)
    which[order] = np.cumsum(new) - 1
    return ordered[new], which


class Study:
    """The distinct histories of a robust design, ready to be counted with any weights."""

    def __init__(self, histories: CaptureHistories, lengths: list[int]) -> None:
        times = np.add.reduceat(histories.matrix, np.cumsum([0, *lengths[:-1]]), axis=1, dtype=int)
        kinds, row = _distinct(np.c_[times, histories.counts < 0])
        self.lengths, self.times = lengths, kinds[:, :-1]
        self.kind = row
        self.animals = np.bincount(self.kind, np.abs(histories.counts))
        matrix, signs = (self.times > 0).astype(np.int8), 1 - 2 * kinds[:, -1]
        self.pooled = CaptureHistories._unchecked(len(lengths), {}, matrix=matrix, counts=signs)
        self.unknown = (self.times == 1) & (
            np.arange(len(lengths)) == self.pooled.first_caught[:, None]
        )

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
        naive, corrected = [], []
        for i, length in enumerate(self.lengths):
            f = animals @ (self.times[:, i, None] == np.arange(1, length + 1))
            naive.append(jackknife_sheet(f)["N"])
            corrected.append(
                jackknife_sheet(np.concatenate([sheet["once"][..., i, None], f[..., 1:]], -1))
            )
        sizes = np.concatenate([each["N"] for each in corrected], -1)
        return sheet.set(N=sizes, N_naive=np.concatenate(naive, -1)), corrected
