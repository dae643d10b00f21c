"""The simulation study of Clavel et al. (2008): four ways to count residents among transients."""

import numpy as np
import pandas as pd

from ..data import CaptureHistories, check_between, check_choice, check_whole
from ..estimators.engine.fitting.maximise import refit
from ..estimators.engine.inference.solution import Solution
from ..estimators.robust.correction import ResidentHistories
from ..estimators.robust.transients import transient_model
from .animals import Simulation, simulate
from .scenario import Scenario

ESTIMATORS = ("all-knowing", "naive", "corrected", "by capture")


def clavel_scenario(
    transients: float = 40, capture: float = 0.159, shyness: float = 0, heterogeneity: float = 0
) -> Scenario:
    """Give the paper's design. `shyness` is the share by which a first capture lowers p."""
    later = capture * (1 - shyness)
    odds = later / (1 - later) * (1 - capture) / capture
    return Scenario(
        100, 4, 0.6, capture,
        transients=transients, trap_response=odds, heterogeneity=heterogeneity, secondary=4, steady=True,
    )  # fmt: skip


def four_estimates(
    scenario: Scenario, studies: int, seed: int, model: str = "Mh"
) -> tuple[pd.DataFrame, Simulation]:
    """Estimate each session but the last in many studies, and give the first study too.

    As in the paper, survival and capture are constant, and the share of transients varies.
    """
    simulated = [simulate(scenario, [seed, i]) for i in range(studies)]
    matrix = np.concatenate([each.histories.matrix for each in simulated])
    everyone = CaptureHistories._unchecked(
        matrix.shape[1], {}, matrix=matrix, counts=np.ones(len(matrix), int)
    )
    study = ResidentHistories(everyone, scenario.sessions.tolist(), model)
    which = np.repeat(np.arange(studies), [len(each.resident) for each in simulated])
    cell, size = which * len(study.animals) + study.kind, studies * len(study.animals)
    animals = np.bincount(cell, minlength=size).reshape(studies, -1)
    residents = np.bincount(cell, np.concatenate([x.resident for x in simulated]), size).reshape(
        studies, -1
    )
    survival = transient_model(
        study.fates(study.animals), np.ones(1), "constant", "time", "constant"
    )
    together = Solution(survival)
    theta = refit(survival, together.x, study.fates(animals))[0]
    seen, knowing = (study.correct(counts, together, theta)[0] for counts in (animals, residents))
    found = (knowing["N_naive"], seen["N_naive"], seen["N"], seen["N_by_capture"])
    sessions = np.tile(np.arange(1, scenario.occasions), studies)
    columns = {name: values[:, :-1].ravel() for name, values in zip(ESTIMATORS, found, strict=True)}
    return pd.DataFrame({"session": sessions} | columns), simulated[0]


def clavel_study(
    studies: int = 500,
    seed: int = 1,
    *,
    transients: int = 40,
    capture: float = 0.159,
    shyness: float = 0,
    heterogeneity: float = 0,
    catches: int = 4,
    model: str = "Mh",
) -> pd.DataFrame:
    """Count 100 simulated residents among transients in four ways, over many studies.

    Parameters
    ----------
    studies, seed : int
    transients : int
        Passers-by caught in each of the four sessions.
    capture : float
        The chance of capture in each of a session's catches.
    shyness : float
        The share by which a first capture lowers that chance.
    heterogeneity : float
        As in `Scenario`.
    catches : int
        How many each session has.
    model : {"Mh", "M0"}
        The closed model, as in `resident_abundance`.

    Returns
    -------
    DataFrame
        One row for each study's sessions 1 to 3, with the estimates "all-knowing", "naive",
        "corrected" and "by capture".

    References
    ----------
    Clavel et al. (2008), "Simulation ResidentHistories".

    Examples
    --------
    >>> round(float(clavel_study(50)["naive"].mean()), -1)
    200.0
    """
    check_choice("model", model, ("Mh", "M0"))
    check_between("transients", transients, 0, 1000)
    check_between("capture", capture, 0, 1, ends="()")
    check_between("shyness", shyness, 0, 1, ends="[)")
    scenario = clavel_scenario(transients, capture, shyness, heterogeneity)
    scenario = scenario.but(secondary=check_whole("catches", catches, 2, 10))
    return four_estimates(scenario, check_whole("studies", studies, 1, 2000), seed, model)[0]
