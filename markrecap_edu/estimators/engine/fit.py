"""The result of a likelihood model: estimates, coefficients, working, and how well it fits."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...data import Data
from ...display.plots import plot_curves
from ...working import Estimate, Note, Step
from ...working.check import Check
from ...working.fit import Fit
from ...working.parameters import parameter_type
from . import nesting, prediction
from .findings import Findings
from .goodness import Layout, side_by_side
from .solution import Solution
from .steps import design_steps, peak_steps

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ModelFit(Fit):
    """A fitted model.

    Attributes
    ----------
    converged : bool
    coefficients : DataFrame
        parameter, term, estimate, se, lower and upper, on the scale of the link. Those that the
        data cannot tell apart, or that a rate of 0 or 1 sends to infinity, are NaN.
    observed, expected : DataFrame
        For most models, one row a release, and one column for each thing that could happen next.
    goodness_of_fit : Check
        Pearson's test of those two, with thin cells pooled from the right.
    c_hat : float
        Its statistic over its degrees of freedom.
    """

    solution: Solution
    layout: Layout
    by_profile: bool = False

    @property
    def converged(self) -> bool:
        """Whether the search reached the peak."""
        return self.solution.converged

    @property
    def coefficients(self) -> pd.DataFrame:
        """One row for each column of each design matrix."""
        return prediction.coefficients(self.solution, self.level)

    def predict(self, parameter: str, /, **values: ArrayLike) -> pd.DataFrame:
        """Give a rate at chosen values of its variables, such as ``predict("phi", mass=[20, 25])``.

        A factor that is not given takes each of its levels, and an animal's measurement its mean.
        If the data have times, survival and growth are per unit of time.

        Returns
        -------
        DataFrame
            The variables, then estimate, se, lower and upper.
        """
        return prediction.predict(self.solution, parameter, values, self.level, self.by_profile)

    @property
    def observed(self) -> pd.DataFrame:
        """The counts."""
        return self.layout.frame(self.solution.model.parts[0].counts).round().astype(np.int64)

    @property
    def expected(self) -> pd.DataFrame:
        """The counts that the fitted model expects."""
        model = self.solution.model
        chances = np.maximum(model.cells(self.solution.x[None])[0], 0)
        return self.layout.frame(model.parts[0].counts.sum(axis=1, keepdims=True) * chances)

    @cached_property
    def goodness_of_fit(self) -> Check:
        """Pearson's test of observed against expected."""
        observed, expected = self.observed.to_numpy(), self.expected.to_numpy()
        statistic, df = self.layout.pearson(self.solution, observed, expected)
        return Check(
            name="Observed against expected",
            source="Brownie et al. (1985); Burnham (1993)",
            title=self.method,
            statistic=statistic,
            df=df,
            problem="The model does not fit.",
            remedy=(
                "Try a model in which more of the rates vary, or split the animals into groups. "
                "If no model fits, allow for overdispersion: multiply the standard errors by the "
                "square root of ĉ."
            ),
            make_steps=lambda: [self.expected_step()],
        )

    @property
    def c_hat(self) -> float:
        """How much more the counts vary than the model expects."""
        return self.goodness_of_fit.c_hat

    def expected_step(self) -> Step:
        """Show each count with its expected value."""
        table = side_by_side(self.observed, self.expected.to_numpy())
        return Step(
            "Observed (expected)",
            (
                "Each cell shows the observed count, with the expected count in brackets. If the "
                "model is good, the two are close."
            ),
            table=table,
        )

    def is_within(self, other: Fit) -> bool:
        """Tell whether this model is the `other` with some of its parameters tied together."""
        if not isinstance(other, ModelFit):
            return False
        return self.freedoms <= other.freedoms and nesting.is_within(
            self.solution.model, other.solution.model
        )


def write_up(
    findings: Findings,
    data: Data,
    layout: Layout,
    *,
    method: str,
    source: str,
    evidence: Hashable,
    saturated: Callable[[], float],
    sample_size: int | None = None,
    freedoms: Iterable[str] = (),
    notes: Iterable[Note | str] = (),
    later_notes: Callable[[Sequence[Estimate]], Iterable[Note]] = lambda _: (),
    more_steps: Callable[[], Iterable[Step]] = tuple,
    draw: Callable[["Axes"], None] | None = None,
) -> ModelFit:
    """Make a result of what was found. By default, its picture is of a rate against a measurement."""
    solution, products = findings.solution, list(findings.products())
    said = [x if isinstance(x, Note) else Note(x) for x in notes]
    measured = [
        (parameter.name, name)
        for parameter in solution.model.parameters.values()
        for name, variable in parameter.variables.items()
        if variable.mean is not None
    ]
    if draw is None and measured:
        draw = partial(_draw_curves, solution, *measured[0], findings.level)
    by_animal = any(
        x.startswith("animal ") for p in solution.model.parameters.values() for x in p.keys
    )

    def steps() -> Iterator[Step]:
        yield Step(layout.title, layout.explanation, table=fit.observed.reset_index())
        yield from (*design_steps(solution), *more_steps(), *peak_steps(findings))
        yield fit.expected_step()

    fit: ModelFit = ModelFit(
        method=method,
        source=source,
        estimates=(*findings.estimates, *products),
        level=findings.level,
        data=data,
        solution=solution,
        layout=layout,
        by_profile=findings.profile,
        log_likelihood=solution.log_likelihood,
        n_parameters=solution.n_parameters,
        sample_size=int(solution.model.parts[0].counts.sum())
        if sample_size is None
        else sample_size,
        evidence=evidence,
        freedoms=frozenset(freedoms),
        saturated=float if by_animal else saturated,  # As in MARK, the first is ln 1.
        make_notes=lambda: [*findings.notes(products), *said, *later_notes(fit.estimates)],
        make_steps=steps,
        draw=draw,
    )
    solution.model.ticker.finish()
    return fit


def _draw_curves(solution: Solution, name: str, covariate: str, level: float, ax: "Axes") -> None:
    values = solution.model.parameters[name].variables[covariate].values
    grid = np.linspace(values.min(), values.max(), 50)
    frame = prediction.predict(solution, name, {covariate: grid}, level, False)
    plot_curves(ax, frame, covariate, parameter_type(name).words)
