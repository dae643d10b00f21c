"""Plan a study: the precision that an effort gives, and the effort that reaches a target."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data import Array, MethodBTable, check_between, check_choice, check_whole
from ..display.plots import COLOURS, themed_axes
from ..estimators.open.jolly_seber import jolly_seber
from ..working import Table, percent
from ..working.parameters import parameter_type
from .experiments import experiment
from .outcomes import mean
from .scenario import MOST_ANIMALS, Scenario

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CAPTURES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


def middle(occasions: int, parameter: str = "N") -> int:
    """Give the occasion that a plan is judged on."""
    return min((occasions + 1) // 2, occasions - (2 if parameter == "phi" else 1))


def precision(
    size: int, survival: float, capture: ArrayLike, occasions: int, parameter: str
) -> Array:
    """Give the coefficient of variation at the expected counts, for each capture probability."""
    p = np.asarray(capture, dtype=float)[..., None, None]
    gap = np.arange(occasions) - np.arange(occasions)[:, None]
    # Released, then alive and missed on each occasion between, then alive and caught.
    next_caught = survival ** np.abs(gap) * (1 - p) ** np.maximum(gap - 1, 0) * p * (gap > 0)
    caught = np.broadcast_to(size * p[..., 0], next_caught.shape[:-1])
    table = MethodBTable._unchecked(
        occasions, {}, recaptures=size * p * next_caught, caught=caught, released=caught
    )
    estimate, i = jolly_seber(table, "jolly").find(parameter), middle(occasions, parameter) - 1
    return estimate.se[..., i] / estimate.value[..., i]


def times_caught(survival: float, capture: float, occasions: int, on: int) -> Array:
    """Give the shares of the animals alive `on` one occasion that a study catches 0, 1 or 2+ times.

    In a level population, the share that was there one occasion earlier is also `survival`.

    Examples
    --------
    >>> times_caught(1.0, 0.5, occasions=3, on=2).tolist()
    [0.125, 0.375, 0.5]
    """

    def stays(most: int) -> Array:
        at_least = survival ** np.arange(most + 1)
        return at_least - np.append(at_least[1:], 0)

    share = np.convolve(stays(on - 1), stays(occasions - on))
    present = np.arange(1, occasions + 1)
    never = share @ (1 - capture) ** present
    once = share @ (present * capture * (1 - capture) ** (present - 1))
    return np.array([never, once, 1 - never - once])


def capture_needed(
    size: int, survival: float, occasions: int, target: float, parameter: str
) -> float:
    """Give the capture probability that reaches a target, or NaN if even a census would not."""
    low, high = 1e-6, 1 - 1e-9
    for _ in range(4):  # Each round narrows the range 63-fold in one array call.
        grid = np.linspace(low, high, 64)
        enough = precision(size, survival, grid, occasions, parameter) <= target
        if not enough.any():
            return np.nan
        first = int(enough.argmax())
        low, high = grid[max(first - 1, 0)], grid[first]
    return float(high)


def effort_in_words(size: int, target: float, needed: float) -> str:
    """Say what it takes to reach a target, given the result of `capture_needed`."""
    aim = f"A CV of {100 * target:g}%"
    if np.isnan(needed):
        return (
            f"{aim} is out of reach. Even if every animal were caught, the number that survive "
            "would vary by more than that."
        )
    return (
        f"{aim} needs a capture probability of {needed:.2f}, which is about "
        f"{size * needed:.0f} animals on each occasion."
    )


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """The results of `plan`.

    Attributes
    ----------
    needed : dict of int to float
        For each number of occasions, the capture probability that reaches the target.
    """

    size: int
    survival: float
    parameter: str
    target: float
    needed: dict[int, float]
    _frame: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """Give one row a design: occasions, capture, catch, cv, and any cv_simulated and failed."""
        return self._frame.copy()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw precision against capture probability: lines by formula, points by simulation."""
        ax = themed_axes(ax)
        for occasions, rows in self._frame.groupby("occasions"):
            drawn = len(ax.get_legend_handles_labels()[0]) % len(COLOURS)
            dashes, colour = ["-", "--", "-.", ":"][drawn], list(COLOURS.values())[drawn]
            label = f"N = {self.size}, {occasions} occasions"
            ax.plot(rows.capture, rows.cv, dashes, color=colour, label=label)
            if "cv_simulated" in rows:
                ax.plot(rows.capture, rows.cv_simulated, "o", color=colour, markersize=4)
        ax.set(
            xlabel="Capture probability",
            ylim=(0, 1),
            ylabel=f"CV of {parameter_type(self.parameter).words}",
        )
        ax.set_title(f"Survival {self.survival:g}", loc="left", size=10)
        ax.legend(frameon=False)
        return ax

    def _table(self) -> Table:
        grid = self._frame.pivot(index="capture", columns="occasions", values="cv").map(percent)
        grid = grid.rename(columns="{} occasions".format).reset_index()
        notes = [
            f"{occasions} occasions: {effort_in_words(self.size, self.target, needed)}"
            for occasions, needed in self.needed.items()
        ]
        title = f"Expected CV of {parameter_type(self.parameter).words} (N {self.size}, survival {self.survival:g})"
        return Table(grid, title, notes)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def plan(
    size: int = 500,
    survival: float = 0.75,
    capture: float | Sequence[float] = CAPTURES,
    occasions: int | Sequence[int] = (4, 6, 10),
    *,
    target: float = 0.1,
    parameter: str = "N",
    replicates: int = 0,
    seed: int | None = None,
) -> Plan:
    """Say what precision a Jolly-Seber study would have, on its middle occasion.

    Parameters
    ----------
    size, survival : int, float
        Your guesses for the population, which is taken to stay level.
    capture, occasions : number or sequence
        The designs to compare.
    target : float
        The coefficient of variation wanted: standard error ÷ estimate.
    parameter : {"N", "phi"}
        The estimate whose precision matters.
    replicates : int
        If above 0, also average the estimated CV over this many simulated studies.
    seed : int, optional
        For those simulations.

    Returns
    -------
    Plan

    References
    ----------
    Nichols et al. (1981), Figures 1 and 2: Jolly's variance at the expected counts.

    Examples
    --------
    >>> round(plan(500, 0.75, occasions=6, target=0.1).needed[6], 2)
    0.38
    """
    size = check_whole("size", size, 1, MOST_ANIMALS)
    check_between("survival", survival, 0, 1, ends="(]")
    check_between("target", target, 0, 10, ends="(]")
    check_choice("parameter", parameter, ("N", "phi"))
    captures = sorted(
        {check_between("capture", p, 0, 1, ends="(]") for p in np.ravel(capture).tolist()}
    )
    lengths = sorted({check_whole("occasions", k, 3, 200) for k in np.ravel(occasions).tolist()})
    rows = []
    for k in lengths:
        for p, cv in zip(captures, precision(size, survival, captures, k, parameter), strict=True):
            rows.append({"occasions": k, "capture": p, "catch": size * p, "cv": cv})
            if replicates:
                scenario = Scenario(size, k, survival, p)
                trial = experiment(scenario, jolly_seber, replicates, seed, convention="jolly")
                outcome = trial.of(parameter)[middle(k, parameter)]
                with np.errstate(invalid="ignore"):
                    cvs = outcome.se / outcome.value
                rows[-1] |= {"cv_simulated": mean(cvs), "failed": np.isnan(cvs).mean()}
    needed = {k: capture_needed(size, survival, k, target, parameter) for k in lengths}
    return Plan(size, survival, parameter, target, needed, pd.DataFrame(rows))
