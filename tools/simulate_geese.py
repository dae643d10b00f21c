"""Write the simulated geese: ``python tools/simulate_geese.py FOLDER``."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import markrecap_edu as mr
from markrecap_edu.simulation.counts import expected_counts

FIRST_SIZE = 20
SEED = 1967
NEAR = 0.05


def matching_scenario(paper: pd.Series) -> mr.Scenario:
    """Find the growth at which the expected counts come nearest to the published ones."""

    def scenario(shape: np.ndarray) -> mr.Scenario:
        sizes = FIRST_SIZE + shape[0] * np.linspace(0, 1, paper.occasions) ** shape[1]
        recruits = sizes[1:] - paper.survival * sizes[:-1]
        return mr.Scenario(FIRST_SIZE, paper.occasions, paper.survival, paper.capture, recruits)

    def misfit(shape: np.ndarray) -> np.ndarray:
        table, sizes = expected_counts(scenario(shape))
        found = np.array([table.unmarked.sum(), table.recaptured.sum(), sizes[1:-1].mean()])
        return found / [paper.banded, paper.recaptures, paper["size"]] - 1

    return scenario(least_squares(misfit, [400, 2]).x)


def matching_flock(paper: pd.Series, rng: np.random.Generator) -> mr.MethodBTable:
    """Simulate flocks until one has all five summaries near the published ones."""
    scenario = matching_scenario(paper)
    published = paper[["banded", "recaptures", "size", "survival", "capture"]].to_numpy(float)
    while True:
        table = mr.simulate(scenario, rng).histories.method_b()
        result = mr.jolly_seber(table, "jolly")
        means = [np.nanmean(result.find(name).value) for name in ("N", "phi", "p")]
        if np.allclose([table.unmarked.sum(), table.recaptured.sum(), *means], published, NEAR):
            return table


if __name__ == "__main__":
    studies = mr.datasets.bird_studies()
    rng = np.random.default_rng(SEED)
    for _, paper in studies[studies.species == "Canada Goose"].iterrows():
        file = Path(sys.argv[1], "males.csv" if paper.sex == "M" else "females.csv")
        mr.write(matching_flock(paper, rng), file, overwrite=True)
