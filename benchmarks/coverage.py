"""The coverage of every likelihood model's intervals, on small and sparse simulated studies.

Run as ``python -m benchmarks.coverage [STUDIES] [MODEL ...]``. It exits non-zero if a target is
missed. Each row of each fit, average and prediction is compared with its known true value.

The targets are that intervals with no note cover at least 90%, also among the studies in which
some estimate is on a boundary; and that no N over 100 times the animals seen lacks a note.
"""

import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import markrecap_edu as mr
from markrecap_edu.working.estimate import Status

LEAST_COVERAGE, MOST_TIMES_SEEN = 0.9, 100
QUIET = {"progress": False}


class Study(NamedTuple):
    """Some `fits` of true models to one data set, the `truth` by parameter, and what to predict."""

    fits: list
    truth: Mapping[str, object]
    seen: int
    predicted: str = ""
    at: Mapping[str, object] = {}


def open_study(seed, size, survival, capture, **more):
    scenario = mr.Scenario(size, 5, survival, capture, **more)
    study = mr.simulate(scenario, seed)
    return study, study.true_values | {"phi": scenario.staying[0], "p": capture, "S": survival}


def cjs(seed, size, survival, capture):
    study, truth = open_study(seed, size, survival, capture)
    formulas = ("constant", "constant"), ("time", "constant"), ("~ trend", "~ 1"), ("time", "time")
    fits = [mr.cjs(study.histories, *x, **QUIET) for x in formulas]
    return Study(fits, truth, study.histories.animals, "phi", {"trend": [0, 3]})


def cjs_abundance(seed, size, survival, capture):
    study, truth = open_study(seed, size, survival, capture)
    fits = [mr.cjs_abundance(study.histories, x) for x in ("constant", "time")]
    return Study(fits, truth, study.histories.animals, "phi")


def popan(seed, size, survival, capture):
    study, truth = open_study(seed, size, survival, capture)
    # The model's B is the expected number of entries, given the superpopulation.
    recruits = size * (1 - survival)
    shares = np.append(size, [recruits] * 4) / (size + 4 * recruits)
    truth |= {"entry": shares, "B": truth["N_super"] * shares[1:]}
    fits = [mr.popan(study.histories, entry=x, **QUIET) for x in ("constant", "time")]
    return Study(fits, truth, study.histories.animals, "phi")


def pradel(seed, size, survival, capture):
    study, truth = open_study(seed, size, survival, capture)
    truth |= {"lambda": 1, "recruitment": 1 - survival, "seniority": survival}
    fits = [mr.pradel(study.histories, growth=x, **QUIET) for x in ("constant", "~ trend")]
    return Study(fits, truth, study.histories.animals, "lambda", {"trend": [1]})


def brownie(seed, size, survival, capture):
    study, truth = open_study(seed, 2 * size, survival, capture, recovery=0.5)
    truth["f"] = (1 - survival) * 0.5
    fits = [
        mr.brownie(study.live_dead, x, "constant", **QUIET) for x in ("constant", "~ trend", "time")
    ]
    return Study(fits, truth, study.histories.animals, "S", {"trend": [1]})


def burnham(seed, size, survival, capture):
    study, truth = open_study(seed, size, survival, capture, recovery=0.5, permanent_emigration=0.1)
    truth |= {"F": 0.9, "r": 0.5}
    steady = dict.fromkeys(("fidelity", "capture", "reporting"), "constant")
    fits = [mr.burnham(study.live_dead, survival=x, **steady, **QUIET) for x in ("~ 1", "~ trend")]
    return Study(fits, truth, study.histories.animals, "S", {"trend": [1]})


def multistate(seed, size, survival, capture):
    moves = [[0.9, 0.1], [0.3, 0.7]]
    data = mr.simulate_movement(moves, survival, capture, marked=size // 10, occasions=5, seed=seed)
    psi = {(a, b): moves[i][j] for i, a in enumerate("AB") for j, b in enumerate("AB")}
    fits = [mr.multistate(data, x, x, **QUIET) for x in ("~ 1", "~ state")]
    return Study(fits, {"S": survival, "p": capture, "psi": psi}, data.animals, "psi")


def huggins(seed, size, survival, capture):
    data = mr.simulate(mr.Scenario(size, 4, 1, capture / 2), seed).histories
    fits = [mr.huggins(data, x, **QUIET) for x in ("constant", "time", "~ behaviour", "~ trend")]
    truth = {"N": size, "p": capture / 2, "c": capture / 2}
    return Study(fits, truth, data.animals, "p", {"trend": [1]})


def mixture(seed, size, survival, capture):
    rng = np.random.default_rng(seed)
    p = np.where(rng.random(size) < 0.6, capture / 2, capture * 1.5)
    caught = rng.random((size, 8)) < p[:, None]
    data = mr.CaptureHistories(caught[caught.any(axis=1)])
    truth = {
        "N": size,
        "pi": 0.6,
        "p": {"hard to catch": capture / 2, "easy to catch": capture * 1.5},
    }
    return Study([mr.closed_population(data, "Mh2")], truth, data.animals)


def kendall(seed, size, survival, capture, likelihood="full"):
    away = {"secondary": 3, "temporary_emigration": 0.2, "staying_away": 0.6}
    study, truth = open_study(seed, size, survival, capture / 1.5, **away)
    truth |= {
        "N": truth["N_within_reach"],
        "p_session": 1 - (1 - capture / 1.5) ** 3,
        "gamma_double_prime": 0.2,
        "gamma_prime": 0.6,
    }
    fit = partial(mr.kendall, study.histories, likelihood=likelihood, **QUIET)
    return Study(
        [fit(capture=x) for x in ("~ 1", "~ session")], truth, study.histories.animals, "S"
    )


MODELS: dict[str, Callable[..., Study]] = {
    x.__name__: x
    for x in (
        cjs,
        cjs_abundance,
        popan,
        pradel,
        brownie,
        burnham,
        multistate,
        huggins,
        mixture,
        kendall,
    )
} | {"kendall, conditional": partial(kendall, likelihood="conditional")}
DESIGNS = [(30, 0.7, 0.5), (60, 0.85, 0.2), (100, 0.9, 0.3), (150, 0.6, 0.15)]
"""The number of animals, their survival and their capture probability."""


def true_value(truth, row):
    value = truth.get(row["parameter"])
    if isinstance(value, dict):
        return value[(row["state"], row["to"]) if "to" in row else row["group"]]
    if np.size(value) > 1:
        return value[0 if pd.isna(row["occasion"]) else row["occasion"] - 1]
    return None if value is None else float(np.ravel(value)[0])


def is_on_boundary(fit):
    return any(Status.BOUNDARY in x.status for x in fit.estimates)


def tables(study: Study) -> Iterator[tuple[str, pd.DataFrame, bool]]:
    """Give each table of estimates, what kind it is, and whether it rests on a boundary."""
    for fit in study.fits:
        yield "fit", fit.to_frame(), is_on_boundary(fit)
        if study.predicted:
            at = {x: y for x, y in study.at.items() if x in fit.method}
            frame = fit.predict(study.predicted, **at).assign(parameter=study.predicted)
            yield "predict", frame, is_on_boundary(fit)
    if len(study.fits) > 1 and not np.isnan([x.aicc for x in study.fits]).all():
        average = mr.average(*study.fits)
        any_boundary = any(map(is_on_boundary, study.fits))
        yield "average", average.to_frame(), any_boundary
        frame = average.predict(study.predicted, **study.at).assign(parameter=study.predicted)
        yield "average", frame, any_boundary


def rows_of(model: str, number: int, seed: int = 0) -> list[dict]:
    design = DESIGNS[number % len(DESIGNS)]
    study = MODELS[model]([seed, number], *design)
    rows = []
    for kind, frame, on_boundary in tables(study):
        for row in frame.to_dict("records"):
            truth = true_value(study.truth, {"occasion": None} | row)
            has_note = bool(row.get("note"))
            if truth is None:
                continue
            is_huge = row["parameter"][0] == "N" and row["estimate"] > MOST_TIMES_SEEN * study.seen
            rows.append(
                {
                    "model": model,
                    "kind": kind,
                    "parameter": row["parameter"],
                    "number": number,
                    "has_note": has_note,
                    "has_interval": not np.isnan(row["lower"]),
                    "on_boundary": on_boundary,
                    "covers": row["lower"] - 1e-9 <= truth and not truth > row["upper"] + 1e-9,
                    "is_silently_huge": is_huge and not has_note,
                }
            )
    return rows


def sweep(models, studies: int, seed: int = 0, workers: int = 1) -> pd.DataFrame:
    jobs = [(model, number, seed) for model in models for number in range(studies)]
    with ProcessPoolExecutor(workers) as pool:
        found = pool.map(rows_of, *zip(*jobs, strict=True), chunksize=10)
        return pd.DataFrame([row for rows in found for row in rows])


def summary(rows: pd.DataFrame, by: str) -> pd.DataFrame:
    plain = rows[~rows.has_note]
    parts = {
        "no note": plain,
        "no note, boundary": plain[plain.on_boundary],
        "with a note": rows[rows.has_note & rows.has_interval],
    }
    return pd.concat(
        {name: x.groupby(by).covers.agg(coverage="mean", rows="size") for name, x in parts.items()},
        axis=1,
    )


def main() -> int:
    studies = int(sys.argv[1]) if sys.argv[1:] else 160
    rows = sweep(sys.argv[2:] or MODELS, studies, workers=2)
    met = not rows.is_silently_huge.any()
    print(
        f"N over {MOST_TIMES_SEEN} times the animals seen, with no note: {rows.is_silently_huge.sum()}"
    )
    for by in ("model", "kind"):
        table = summary(rows, by)
        print(table.round(3).to_string())
        met &= not (table.xs("coverage", axis=1, level=1).iloc[:, :2] < LEAST_COVERAGE).any(
            axis=None
        )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
