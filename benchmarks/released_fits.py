"""Time each likelihood model against the latest release, in one process.

Run as ``python -m benchmarks.released_fits [WORD ...]``, in a clone of the project. The words choose
among the cases. It exits non-zero if a target is missed. Each time is the CPU time of a fit and its
table of estimates, with all their limits and notes.
"""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import markrecap_edu as mr
from benchmarks.release import imported
from benchmarks.simulation import best_times

MOST_SLOWDOWN, LEAST_SPEEDUP = 1.1, 5
FLOOD = {"covariates": {"flood": [0, 1, 1, 0, 0, 0]}}
STEADY = dict.fromkeys(("survival", "fidelity", "capture", "recovery"), "constant")


def ordinary(kit) -> Iterator[tuple[str, partial, int]]:
    """Give each case's name, its call, and how many times to repeat it."""

    def simulated(*arguments, **options):
        return kit.simulate(kit.Scenario(*arguments, **options), 1)

    dippers, sexes = kit.datasets.dippers(), kit.datasets.dippers_by_sex()
    yield "cjs: dippers, constant", partial(kit.cjs, dippers, "constant", "constant"), 30
    yield "cjs: dippers by time", partial(kit.cjs, dippers), 30
    yield "cjs: dippers by sex and time", partial(kit.cjs, sexes, by_group="both"), 10
    yield "cjs: dippers, formula", partial(kit.cjs, sexes, "~ sex + flood", "~ 1", **FLOOD), 10
    yield "cjs: dippers, additive", partial(kit.cjs, sexes, "~ sex + time", "~ sex + time"), 5
    yield "cjs: bass by time", partial(kit.cjs, kit.datasets.par_pond()), 10
    yield "cjs: newts by time", partial(kit.cjs, kit.datasets.garden_newts()), 10
    yield "cjs: 100 occasions", partial(kit.cjs, simulated(500, 100).histories.method_b()), 2
    thirty = simulated(500, 30).histories.method_b()
    yield "cjs: 30 occasions, profile", partial(kit.cjs, thirty, interval="profile"), 2
    matrix = simulated(10_000, 7).histories.matrix
    mass = {"mass": np.random.default_rng(1).normal(20, 3, len(matrix))}
    measured = kit.CaptureHistories(matrix, covariates=mass)
    yield "cjs: a covariate", partial(kit.cjs, measured, "~ mass", "~ 1"), 3
    yield "cjs_abundance: dippers", partial(kit.cjs_abundance, dippers), 20
    yield "brownie: mallards", partial(kit.brownie, kit.datasets.mallards()), 10
    both = simulated(500, 6, recovery=0.5, permanent_emigration=0.2).live_dead
    yield "burnham: by time", partial(kit.burnham, both), 3
    yield "burnham: constant", partial(kit.burnham, both, **STEADY), 10
    yield "multistate: geese", partial(kit.multistate, kit.datasets.goose_movements()), 10
    yield "popan: dippers", partial(kit.popan, dippers), 5
    yield "popan: dippers by time", partial(kit.popan, dippers, "time", "time"), 2
    yield "pradel: dippers", partial(kit.pradel, dippers), 10
    yield "pradel: dippers by time", partial(kit.pradel, dippers, growth="time"), 5
    closed = simulated(400, 6, 1, 0.3, heterogeneity=0.5, measured=True).histories
    yield "huggins: by time", partial(kit.huggins, closed, "time"), 20
    yield "huggins: a covariate", partial(kit.huggins, closed, "~ behaviour + length"), 10
    yield "Mh2: cottontails", partial(kit.closed_population, kit.datasets.cottontails(), "Mh2"), 5
    voles = simulated(500, 6, secondary=3, temporary_emigration=0.2, staying_away=0.6).histories
    yield "kendall: full", partial(kit.kendall, voles), 5
    yield "kendall: conditional", partial(kit.kendall, voles, likelihood="conditional"), 5
    formulas = [
        "~ 1",
        "~ sex",
        "~ time",
        "~ sex + time",
        "~ sex * time",
        "~ trend",
        "~ sex + trend",
    ]
    yield "compare: 49 fits, with tests", partial(compared, kit, sexes, formulas), 1


def compared(kit, data, formulas):
    table = kit.compare(*(kit.cjs(data, x, y) for x in formulas for y in formulas))
    assert len(table.tests)
    return table


def slow(kit) -> Iterator[tuple[str, partial, int]]:
    for occasions in (20, 30, 50):
        sparse = kit.simulate(kit.Scenario(2000, occasions, 0.95, 0.1), 1).histories
        yield f"sparse popan: {occasions} occasions", partial(kit.popan, sparse), 1
    moves = 0.6 * np.eye(15) + 0.4 / 15
    flock = kit.simulate_movement(moves, marked=15, occasions=10, seed=1)
    yield "multistate: 15 states", partial(kit.multistate, flock), 1


def main() -> int:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        released = imported(Path(folder))
        for cases, most in ((ordinary, MOST_SLOWDOWN), (slow, 1 / LEAST_SPEEDUP)):
            for (name, ours, rounds), (_, theirs, _) in zip(
                cases(mr), cases(released), strict=True
            ):
                if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
                    continue
                jobs = (lambda fit=fit: fit().to_frame() for fit in (ours, theirs))
                now, before = best_times(*jobs, rounds=rounds * (4 if cases is ordinary else 1))
                met &= now <= most * before
                miss = "" if now <= most * before else "  MISSED"
                print(
                    f"{name:32} {now:8.1f} ms, released {before:8.1f}: {now / before:.2f}{miss}",
                    flush=True,
                )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
