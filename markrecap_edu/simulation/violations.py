"""The violations that the lab offers, and each method's own unbroken study."""

from functools import cache, partial
from typing import NamedTuple

import pandas as pd

from ..data import check_choice
from ..estimators.catalog import BY_NAME, METHODS
from ..estimators.method import Method, Population
from ..estimators.stacks import stack_needed
from ..working import Table, percent
from .counts import table_suffices
from .draws import SmoothDraws
from .experiments import experiment, run
from .outcomes import Experiment
from .scenario import Scenario


class ScenarioField(NamedTuple):
    """A field of a scenario: its label, resting value and range."""

    label: str
    rest: float
    low: float
    high: float
    step: float


VIOLATIONS = {
    "mark_loss": ScenarioField("Mark loss", 0, 0, 0.4, 0.01),
    "trap_response": ScenarioField("Trap response", 1, 0.25, 4, 0.05),
    "heterogeneity": ScenarioField("Heterogeneity", 0, 0, 0.6, 0.01),
    "marking_mortality": ScenarioField("Marking mortality", 0, 0, 0.5, 0.01),
    "transients": ScenarioField("Transients", 0, 0, 100, 2),
    "temporary_emigration": ScenarioField("Temporary emigration", 0, 0, 0.6, 0.02),
}
ADJUSTABLE = VIOLATIONS | {
    "capture": ScenarioField("Capture probability", 0.4, 0.1, 0.7, 0.02),
    "survival": ScenarioField("Survival", 0.8, 0.5, 1, 0.02),
}
TYPICAL: dict[str, dict[str, float]] = {
    "none": {},
    "mark loss 0.1": {"mark_loss": 0.1},
    "trap-happy, odds × 2": {"trap_response": 2},
    "trap-shy, odds × 0.5": {"trap_response": 0.5},
    "heterogeneity 0.5": {"heterogeneity": 0.5},
    "marking mortality 0.2": {"marking_mortality": 0.2},
    "transients 50": {"transients": 50},
    "temporary emigration 0.3": {"temporary_emigration": 0.3},
}


def fast_methods() -> list[Method]:
    """List the methods that can estimate a thousand studies in one call."""
    return [method for method in METHODS if stack_needed(method.function, method.options)]


def unbroken_study(method: Method) -> Scenario:
    """Give a study of 500 animals in the kind of population that a method was made for."""
    return _unbroken_study(method.population, method.samples[1])


@cache
def _unbroken_study(population: Population, occasions: int | None) -> Scenario:
    populations: dict[Population, dict[str, float]] = {
        "open": {},
        "closed": {"survival": 1, "occasions": 6},
        "losses": {"recruits": 0},
        "gains": {"survival": 1, "recruits": 50},
    }
    scenario = Scenario().but(**populations[population])
    return scenario.but(occasions=occasions or scenario.occasions)


def reads_table(method: Method) -> bool:
    """Tell whether a method needs no more than a Method B table, so that its trials are quick."""
    return table_suffices(stack_needed(method.function, method.options))


def allows_deaths(method: Method) -> bool:
    """Tell whether a method is made for a population in which animals die."""
    return method.population in ("open", "losses")


def mended(method: Method, scenario: Scenario) -> Scenario:
    """Give the same study with none of the method's assumptions broken."""
    study = unbroken_study(method).but(capture=scenario.capture)
    return study.but(survival=scenario.survival) if allows_deaths(method) else study


def broken_fields(method: Method, scenario: Scenario) -> list[str]:
    """Name the fields of a scenario that break a method's assumptions."""
    broken = [name for name, field in VIOLATIONS.items() if getattr(scenario, name) != field.rest]
    if scenario.survival != 1 and not allows_deaths(method):
        broken.append("survival")
    return broken


def trial(method: Method, scenario: Scenario, studies: int, seed: int = 1) -> Experiment:
    """Run an experiment whose studies change little when the scenario does."""
    return run(scenario, method.function, method.options, studies, SmoothDraws(seed))


def bias_table(*methods: str, replicates: int = 1000, seed: int | None = None) -> Table:
    """Measure the bias that each violation causes in each method, in a population that suits it.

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
    rows: list[dict[str, str | float]] = [{"violation": label} for label in TYPICAL]
    for name in methods or ("Jolly-Seber", "Petersen", "Fisher-Ford", "Schnabel"):
        check_choice("method", name, [method.name for method in fast_methods()])
        method = BY_NAME[name]
        for row, broken in zip(rows, TYPICAL.values(), strict=True):
            scenario = unbroken_study(method).but(**broken)
            found = experiment(
                scenario, partial(method.function, **method.options), replicates, seed
            )
            row |= {
                f"{name} {word}": found.overall(x)["bias"]
                for x, word in (("N", "N"), ("phi", "survival"))
                if found.of(x)
            }
    return _BiasTable(pd.DataFrame(rows), f"Bias in {replicates} simulated studies of 500 animals")


class _BiasTable(Table):
    def shown(self) -> pd.DataFrame:
        return self._frame.map(lambda x: x if isinstance(x, str) else percent(x, signed=True))
