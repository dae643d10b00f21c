"""How often the tests would notice what a scenario breaks."""

import numpy as np
import pandas as pd

from ..simulation import Scenario, simulate
from .catchability import equal_catchability
from .closed import closure
from .components import goodness_of_fit


def detection(
    scenario: Scenario, studies: int = 100, seed: int = 0, *, closed: bool = False
) -> dict[str, float]:
    """Give the share of simulated studies in which each test finds a problem.

    Two samples leave nothing over to test with, so they have no tests.
    """
    if scenario.occasions < 3:
        return {}
    rng, alarms = np.random.default_rng(seed), []
    for _ in range(studies):
        histories = simulate(scenario, rng).histories
        fit = goodness_of_fit(histories)
        checks = [*fit.components, fit, equal_catchability(histories)]
        alarms.append({c.name: c.rejected for c in (*checks, *([closure(histories)] * closed))})
    return {str(test): float(share) for test, share in pd.DataFrame(alarms).mean().items()}
