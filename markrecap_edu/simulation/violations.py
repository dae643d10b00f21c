"""The violations that the lab offers, and each method's own unbroken study."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..data import check_choice
from ..estimators.catalog import BY_NAME, METHODS, Method
from ..estimators.stacks import stack_needed
from ..working import Table, percent
from .draws import RandomDraws, SmoothDraws
from .experiments import experiment, run
from .outcomes import Experiment
from .scenario import Scenario


class Dial(NamedTuple):
    """A field of a scenario: its label, resting value and range."""

    label: str
    rest: float
    low: float
    high: float
    step: float


VIOLATIONS = {
    "mark_loss": Dial("Mark loss", 0, 0, 0.4, 0.01),
    "trap_response": Dial("Trap response", 1, 0.25, 4, 0.05),
    "heterogeneity": Dial("Heterogeneity", 0, 0, 0.6, 0.01),
    "marking_mortality": Dial("Marking mortality", 0, 0, 0.5, 0.01),
    "transients": Dial("Transients", 0, 0, 100, 2),
    "temporary_emigration": Dial("Temporary emigration", 0, 0, 0.6, 0.02),
}
DIALS = VIOLATIONS | {
    "capture": Dial("Capture probability", 0.4, 0.1, 0.7, 0.02),
    "survival": Dial("Survival", 0.8, 0.5, 1, 0.02),
}
FAST_METHODS = [m for m in METHODS if stack_needed(m.function, dict(m.options))]
"""Those that can estimate a thousand studies in one call."""

TYPICAL: dict[str, dict[str, Any]] = {
    "none": {},
    "mark loss 0.1": {"mark_loss": 0.1},
    "trap-happy, odds × 2": {"trap_response": 2},
    "trap-shy, odds × 0.5": {"trap_response": 0.5},
    "heterogeneity 0.5": {"heterogeneity": 0.5},
    "marking mortality 0.2": {"marking_mortality": 0.2},
    "transients 50": {"transients": 50},
    "temporary emigration 0.3": {"temporary_emigration": 0.3},
}


def home_ground(method: Method) -> Scenario:
    """Give a study of 500 animals in the kind of population that a method was made for."""
    populations: dict[str, dict[str, Any]] = {
        "open": {},
        "closed": {"survival": 1, "occasions": 6},
        "losses": {"recruits": 0},
        "gains": {"survival": 1, "recruits": 50},
    }
    scenario = Scenario(**populations[method.population])
    return scenario.but(occasions=method.samples[1] or scenario.occasions)


def trial(method: Method, scenario: Scenario, studies: int, seed: int = 1) -> Experiment:
    """Run an experiment whose studies change little when the scenario does."""
    kind = stack_needed(method.function, dict(method.options))
    smooth = kind is not None and kind.kind in ("Method B table", "catch summary")
    return run(
        scenario,
        method.function,
        dict(method.options),
        studies,
        (SmoothDraws if smooth else RandomDraws)(seed),
    )


def bias_curves(
    method: Method, scenario: Scenario, field: str
) -> tuple[Any, dict[str, list[float]]]:
    """Give values of one field, and the bias of N and of any survival at each."""
    dial = DIALS[field]
    values = (np.geomspace if field == "trap_response" else np.linspace)(dial.low, dial.high, 7)
    trials = [trial(method, scenario.but(**{field: float(value)}), 400) for value in values]
    return values, {
        name: [t.overall(name)["bias"] for t in trials]
        for name in ("N", "phi")
        if trials[0].of(name)
    }


def bias_table(*methods: str, replicates: int = 1000, seed: int | None = None) -> Table:
    """Measure the bias that each violation causes in each method, on that method's own ground.

    Parameters
    ----------
    *methods : str
        Names as in the assumption lab. By default Jolly-Seber, Petersen, Fisher-Ford and Schnabel.
    replicates : int
    seed : int, optional

    Returns
    -------
    Table
        Relative biases of N and of survival, averaged over occasions.

    References
    ----------
    Compare Table 7 of Donnelly & Guyer (1994).

    Examples
    --------
    >>> table = bias_table("Petersen", seed=1).to_frame().set_index("violation")
    >>> round(float(table.loc["mark loss 0.1", "Petersen N"]), 1)
    0.1
    """
    rows: list[dict[str, Any]] = [{"violation": label} for label in TYPICAL]
    for name in methods or ("Jolly-Seber", "Petersen", "Fisher-Ford", "Schnabel"):
        check_choice("method", name, [method.name for method in FAST_METHODS])
        method = BY_NAME[name]
        for row, broken in zip(rows, TYPICAL.values(), strict=True):
            found = experiment(
                home_ground(method).but(**broken),
                method.function,
                replicates,
                seed,
                **method.options,
            )
            row |= {
                f"{name} {word}": found.overall(x)["bias"]
                for x, word in (("N", "N"), ("phi", "survival"))
                if found.of(x)
            }
    return _Biases(pd.DataFrame(rows), f"Bias in {replicates} simulated studies of 500 animals")


class _Biases(Table):
    def shown(self) -> pd.DataFrame:
        return self._frame.map(lambda x: x if isinstance(x, str) else percent(x, signed=True))
