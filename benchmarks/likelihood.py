"""Time the likelihood models, against a plain likelihood, and as the data grow.

Run as ``python -m benchmarks.likelihood``. It exits non-zero if a target
is missed. Every time is CPU time, for a fit with its standard errors.
"""

import sys
import time
import tracemalloc
from collections import Counter
from functools import partial

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, softmax

import markrecap_edu as mr
from benchmarks.simulation import best_times

MOST_GROWTH = 11
"""The target is "about ten times" for ten times the animals."""


def report(what: str, met: bool) -> bool:
    print(what + ("" if met else "  MISSED"), flush=True)
    return met


def histories_behind(table: mr.MovementTable) -> tuple[np.ndarray, np.ndarray]:
    """Make up distinct histories that have this table, and so the same likelihood."""
    rng, animals = np.random.default_rng(1), []
    for now, state in np.ndindex(table.caught.shape):
        for before, was in np.ndindex(now, len(table.states)):
            waiting = [x for x in animals if x[-1] == (before, was)]
            for i in rng.permutation(len(waiting))[: table.recaptures[before, was, now, state]]:
                waiting[i].append((now, state))
        new = table.caught[now, state] - table.recaptures[..., now, state].sum()
        animals += [[(now, state)] for _ in range(new)]
    kinds = Counter(tuple(dict(x).get(t, -1) + 1 for t in range(table.occasions)) for x in animals)
    return np.array(list(kinds)), np.array(list(kinds.values()))


def plain_multistate(codes: np.ndarray, counts: np.ndarray) -> float:
    """Maximise the forward algorithm, with all the distinct histories in one array."""
    first, moves = (codes > 0).argmax(axis=1), ~np.eye(3, dtype=bool)

    def misfit(x: np.ndarray) -> float:
        (S, p), pull = expit(x[:6]).reshape(2, 3), np.zeros((3, 3))
        pull[moves] = x[6:]
        step = np.block([[S[:, None] * softmax(pull, axis=1), (1 - S)[:, None]], [np.zeros(3), 1]])
        shown = np.vstack([np.append(1 - p, 1), np.eye(3, 4) * p[:, None]])
        chance = np.zeros((len(codes), 4))
        for t in range(codes.shape[1]):
            chance = chance @ step * shown[codes[:, t]]
            chance[first == t] = np.eye(4)[codes[first == t, t] - 1]
        return -counts @ np.log(chance.sum(axis=1))

    with np.errstate(all="ignore"):
        return -minimize(misfit, np.zeros(12)).fun


def the_geese() -> list[bool]:
    table = mr.datasets.goose_movements()
    codes, counts = histories_behind(table)
    data = mr.CaptureHistories(codes > 0, counts, states=codes)
    gap = abs(plain_multistate(codes, counts) - mr.multistate(data).log_likelihood)
    ours, plain = best_times(
        partial(mr.multistate, data), partial(plain_multistate, codes, counts), rounds=5
    )
    line = (
        f"The geese in three regions: {ours:.0f} ms; a plain likelihood over {len(codes)} distinct histories "
        f"{plain:.0f} ms: {plain / ours:.1f} times as fast (target 10). They differ in ln L by {gap:.0e}."
    )
    return [report(line, plain / ours >= 10 and gap < 1e-3)]


def clicks() -> list[bool]:
    """Tick every term in turn, and untick each. A click is a new fit and its frame."""
    times = {}
    for tab in ("cells", "matrix", "link", "fit", "models", "code"):
        panel = mr.widgets.model_builder(tab=tab)
        study = panel._view.study
        terms = [
            (x, field, term)
            for x, field in (("phi", panel.survival), ("p", panel.capture))
            for term in study.offered[x]
        ]
        for number, (name, field, term) in enumerate(terms * 2):
            formula, start = study.toggled(name, field.value, term), time.process_time()
            field.value = formula
            times[tab, number] = 1000 * (time.process_time() - start)
    middle, most = np.quantile(list(times.values()), [0.5, 1])
    over = sum(x > 50 for x in times.values())
    line = (
        f"A click in the model builder: median {middle:.0f} ms, most {most:.0f} ms; "
        f"{over} of {len(times)} over the target of 50"
    )
    return [report(line, not over)]


def covariates() -> list[bool]:
    found = []
    matrix = mr.simulate(mr.Scenario(70_000, 7), 1).histories.matrix
    for animals in (10_000, 100_000):
        rng = np.random.default_rng(1)
        data = mr.CaptureHistories(
            rng.permutation(matrix)[:animals], covariates={"mass": rng.normal(20, 3, animals)}
        )
        fit = partial(mr.cjs, data, "~ mass", "~ 1", progress=False)
        (ms,) = best_times(fit, rounds=3)
        tracemalloc.start()
        fit()
        found.append((ms, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
    (ms, mb), (more_ms, more_mb) = found
    line = (
        f"A covariate for each of 100,000 animals: {more_ms:.0f} ms and {more_mb:.0f} MB, which are "
        f"{more_ms / ms:.1f} and {more_mb / mb:.1f} times those for 10,000 (target about 10, and 1,000 MB)"
    )
    return [report(line, max(more_ms / ms, more_mb / mb) <= MOST_GROWTH and more_mb < 1000)]


def main() -> int:
    return int(not all([*the_geese(), *clicks(), *covariates()]))


if __name__ == "__main__":
    sys.exit(main())
