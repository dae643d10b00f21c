"""The result of a likelihood model: estimates, coefficients, predictions, and how well it fits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ....data import DataError
from ....working import Estimate, Note, Step, normal_quantile
from ....working.check import Check
from ....working.fit import Fit
from ..inference import goodness, nesting
from ..inference.classify import Inference, infer
from ..inference.estimand import Estimand
from ..inference.goodness import Layout
from ..inference.prediction import ASKED, predictable, predictions
from ..inference.rates import rates_of
from ..inference.solution import Solution
from .coefficients import NUMBERS, coefficient_table
from .estimates import estimates_of
from .notes import extrapolation_notes, inference_notes, row_notes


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
    inferences: Sequence[Inference]
    layout: Layout | None = None
    by_profile: bool = False
    offers_profile: bool = True
    dispersion: float = 1  # The ĉ for which its estimates have been widened.

    @property
    def converged(self) -> bool:
        """Whether the search reached the maximum."""
        return self.solution.converged

    @property
    def coefficients(self) -> pd.DataFrame:
        """One row for each column of each design matrix."""
        return coefficient_table(self.solution, self.level)

    def predict(self, parameter: str, /, **values: ArrayLike) -> pd.DataFrame:
        """Give a rate at chosen values of its variables, such as ``predict("phi", mass=[20, 25])``.

        A factor that is not given takes each of its levels, and an animal's measurement its mean.
        If the data have times, survival and growth are per unit of time.

        Returns
        -------
        DataFrame
            The variables, then estimate, se, lower and upper. If any row has a note, as in
            `to_frame`, the notes are in a last column.
        """
        frame, found = self.predicted(parameter, values, self.level, self.dispersion)
        notes = self.prediction_notes(parameter, frame, found)
        frame[NUMBERS] = found.numbers.T[frame.index]
        if any(notes):
            frame["note"] = notes
        return frame.drop(columns=ASKED).reset_index(drop=True)

    def prediction_notes(self, parameter: str, frame: pd.DataFrame, found: Inference) -> list[str]:
        """Give the notes of what `predicted` gave, as one text for each row of its frame."""
        doubts = row_notes(self.solution, found)
        beyond = extrapolation_notes(self.solution.model.parameters[parameter], frame)
        return [f"{doubts[i]} {x}".strip() for i, x in zip(frame.index, beyond, strict=True)]

    def predicted(
        self,
        parameter: str,
        values: Mapping[str, ArrayLike],
        level: float,
        c_hat: float = 1,
        *,
        by_cell: bool = False,
    ) -> tuple[pd.DataFrame, Inference]:
        """Give the rows of `predict`, and their inference, into which the frame's index points."""
        frame, estimand = predictions(
            predictable(self.solution.model, parameter), values, by_cell=by_cell
        )
        return frame, self._infer([estimand], level, c_hat)[0]

    def estimates_at(self, parameter: str, levels: Mapping[str, Sequence[str]]) -> list[Estimate]:
        """Report a parameter at some levels of its measurements, by key, in place of their means."""
        assert self.data is not None
        own = self.solution.model.parameters[parameter]
        apart = {x.parameter for x in self.estimates} & set(own.type.special_cases)
        estimands = [
            rates_of(
                own, apart=apart, unit=self.data.time_unit, at=dict(zip(levels, each, strict=True))
            )
            for each in product(*levels.values())
        ]
        inferences = self._infer(estimands, self.level, self.dispersion)
        return [x for each in inferences for x in estimates_of(each)]

    def _infer(self, estimands: Sequence[Estimand], level: float, c_hat: float) -> list[Inference]:
        z = normal_quantile(level)
        return infer(self.solution, estimands, z, profile=self.by_profile, c_hat=c_hat)

    def widened(self, level: float, c_hat: float) -> "ModelFit":
        """Give the same fit at another level, with its variances multiplied by ĉ."""
        rescaled = super().widened(level, c_hat)
        if rescaled is self:
            return self
        inferences = self._infer([x.estimand for x in self.inferences], level, c_hat)
        exact = {_series(x): x for each in inferences for x in estimates_of(each)}
        outdated = {x.text for x in inference_notes(self.solution, self.inferences, False)}

        def notes() -> Iterator[Note]:
            yield from inference_notes(self.solution, inferences, self.offers_profile)
            yield from (note for note in self.make_notes() if note.text not in outdated)

        estimates = tuple(exact.get(_series(x), x) for x in rescaled.estimates)
        return replace(
            rescaled, inferences=inferences, estimates=estimates, make_notes=notes, dispersion=c_hat
        )

    def _layout(self) -> Layout:
        if self.layout is None:
            raise DataError(
                f"{self.method} has no table of expected counts, so it has no such test."
            )
        return self.layout

    @property
    def observed(self) -> pd.DataFrame:
        """The counts."""
        return self._layout().frame(self.solution.model.terms[0].weights).round().astype(np.int64)

    @property
    def expected(self) -> pd.DataFrame:
        """The counts that the fitted model expects."""
        layout = self._layout()
        counts = self.solution.model.expected_counts(self.solution.x[None])
        assert counts is not None
        return layout.frame(counts[0])

    @cached_property
    def goodness_of_fit(self) -> Check:
        """Pearson's test of observed against expected."""
        tables = self.observed.to_numpy(), self.expected.to_numpy()
        statistic, df = goodness.pearson(self.solution, self._layout(), *tables)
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
        why = (
            "Each cell shows the observed count, with the expected count in brackets. If the "
            "model is good, the two are close."
        )
        table = goodness.side_by_side(self.observed, self.expected.to_numpy())
        return Step("Observed (expected)", why, table=table)

    def is_within(self, other: Fit) -> bool:
        """Tell whether this model is the `other` with some of its parameters tied together."""
        if not isinstance(other, ModelFit):
            return False
        return self.freedoms <= other.freedoms and nesting.is_within(
            self.solution.model, other.solution.model
        )


def _series(estimate: Estimate) -> object:
    return estimate.parameter, estimate.group, estimate.detail, estimate.occasions
