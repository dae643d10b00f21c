"""Simulate many studies at once by moving counts of animals, so that size costs nothing."""

import numpy as np

from ..data import Array, CaptureHistories, CatchSummary, Data, MethodBTable
from .draws import ExpectedDraws, RandomDraws
from .ledgers import ByHistory, ByLastCapture
from .scenario import Scenario

_CELLS_AT_ONCE = 4_000_000
"""The counts that one stack of studies may hold: 32 MB in each array."""
_FEWEST_CLASSES = 5
_MOST_CLASSES = 16
"""The bounds on the nodes of the quadrature. With n nodes it is exact for up to 2n − 1 occasions."""


def catchability_classes(scenario: Scenario) -> tuple[Array, Array]:
    """Stand a few classes in for the Beta: their capture probabilities, and their weights.

    The chance of any history is a polynomial in capture probability, which these Gauss-Jacobi
    nodes integrate exactly. They come from the eigenvalues of the Jacobi matrix (Golub and Welsch),
    since `scipy.special.roots_jacobi` overflows when the Beta is narrow.
    """
    if scenario.beta is None:
        return np.array([scenario.mean_capture]), np.ones(1)
    a, b = scenario.beta
    n = np.arange(1, int(np.clip(scenario.occasions // 2 + 1, _FEWEST_CLASSES, _MOST_CLASSES)))
    even = n * (n + b - 1) / ((2 * n + a + b - 2) * (2 * n + a + b - 1))
    odd = np.append(
        a / (a + b), (n + a) * (n + a + b - 1) / ((2 * n + a + b - 1) * (2 * n + a + b))
    )
    matrix = np.diag(np.append(0, even) + odd) + np.diag(np.sqrt(odd[:-1] * even), -1)
    nodes, vectors = np.linalg.eigh(matrix)
    return np.clip(nodes, 0, 1), vectors[0] ** 2 / (vectors[0] ** 2).sum()


def table_suffices(kind: type[Data] | None) -> bool:
    """Tell whether a kind of data follows from a Method B table, which is quick to simulate."""
    return kind in (MethodBTable, CatchSummary)


def studies_at_once(scenario: Scenario, kind: type[Data] | None) -> int:
    """Say how many studies one call should draw to bound its memory; 0 if counts will not do."""
    k = scenario.occasions
    if (
        kind is None
        or scenario.steady
        or scenario.sessions.max() > 1
        or scenario.staying_away is not None
    ):
        return 0
    if table_suffices(kind):
        return max(1, _CELLS_AT_ONCE // (k * (k + _MOST_CLASSES)))
    if k > ByHistory.MOST_OCCASIONS:
        return 0
    animals = (scenario.size + scenario.mean_recruits.max() + scenario.transients) * k
    if min(animals, 2.0**k) > _CELLS_AT_ONCE:
        return 0
    # The studies share one list of histories, no longer than those possible or the animals in all.
    return max(1, int(max(_CELLS_AT_ONCE / 8 / 2.0**k, np.sqrt(_CELLS_AT_ONCE / animals))))


def simulate_counts(
    scenario: Scenario,
    kind: type[Data],
    studies: int,
    draws: RandomDraws,
    part: int | slice = slice(None),
) -> tuple[MethodBTable | CaptureHistories, dict[str, Array]]:
    """Give a stack of studies that converts to `kind`, and their true values."""
    lifelong, weights = catchability_classes(scenario)
    never_caught = draws.share(scenario.size, weights, studies)
    mark_lost = np.zeros_like(never_caught)
    ledger = ByLastCapture if table_suffices(kind) else ByHistory
    marked = ledger(draws, scenario.occasions, never_caught)
    sizes, gains, in_reach = [], [], 1 - scenario.temporary_emigration
    for i in range(scenario.occasions):
        sizes.append((never_caught + mark_lost).sum(axis=-1) + marked.alive())
        if_new, if_caught_before = (
            in_reach * scenario.chance_of_capture(i, lifelong, x) for x in (False, True)
        )
        first, again = (
            draws.binomial(never_caught, if_new),
            draws.binomial(mark_lost, if_caught_before),
        )
        killed = draws.binomial(first + again, scenario.marking_mortality)
        passing = draws.poisson(np.array([scenario.transients], dtype=float), studies)[:, 0]
        marked.catch(if_caught_before, first + again - killed, killed.sum(axis=-1) + passing)
        if i < scenario.occasions - 1:
            staying = scenario.staying[i]
            recruits = draws.poisson(scenario.mean_recruits[i] * weights, studies)
            never_caught = draws.binomial(never_caught - first, staying) + recruits
            mark_lost = draws.binomial(mark_lost - again, staying)
            mark_lost += marked.wait(staying, scenario.mark_loss)
            gains.append(recruits.sum(axis=-1))
    return marked.data(part), scenario.truth(np.stack(sizes, -1)[part], np.stack(gains, -1)[part])


def expected_counts(scenario: Scenario) -> tuple[MethodBTable, Array]:
    """Give the Method B table of the average study, and its true sizes."""
    table, truth = simulate_counts(scenario, MethodBTable, 1, ExpectedDraws(), 0)
    assert isinstance(table, MethodBTable)
    return table, truth["N"]


def expected_histories(scenario: Scenario) -> CaptureHistories:
    """Give each history that is possible, with its count in the average study."""
    histories, _ = simulate_counts(scenario, CaptureHistories, 1, ExpectedDraws(), 0)
    assert isinstance(histories, CaptureHistories)
    return histories
