"""The model builder's state, controls and tabs."""

from dataclasses import dataclass, replace

from ... import datasets
from ...data import check_choice
from ...display.markup import Child, Markup, tag
from ...estimators.engine import Covariates, ModelFit, read_rule
from ...estimators.survival.sources import Recaptures
from ..occasions import occasion_words
from ..stage import Choice, Field, Slider, Stage, View
from ..stage.controls import button
from ..stage.layout import far_end, row, was_now
from . import cells, code, judging, link
from .study import CONSTANT, ModelBuilderData, shown, terms_of

_TABS = {
    "cells": "Shared cells",
    "matrix": "Design matrix",
    "link": "The logit",
    "fit": "Fit to the data",
    "models": "Models",
    "code": "Code",
}
_FLOOD = {"flood": [0, 1, 1, 0, 0, 0]}


@dataclass(frozen=True)
class ModelBuilderState:
    """The two formulas, those `tried` with the latest last, and what is on show."""

    survival: str = CONSTANT
    capture: str = CONSTANT
    tried: tuple[tuple[str, ...], ...] = ()
    tab: str = "cells"
    parameter: str = "phi"
    cell: tuple[int, ...] = (0, 0, 1)
    c_hat: float = 1.0


class ModelBuilder(View[ModelBuilderState]):
    """The builder. See `model_builder`."""

    offers = ("fit",)

    def __init__(self, study: ModelBuilderData, start: ModelBuilderState) -> None:
        super().__init__("Build a model", study.table, start)
        self.study = study
        self.survival = Field("survival", "Survival, φ")
        self.capture = Field("capture", "Capture, p")
        self.tab = Choice("tab", "Show", _TABS)
        self.parameter = Choice("parameter", "Parameter", cells.SYMBOL)
        self.c_hat = Slider("c_hat", "Overdispersion, ĉ", 1.0, 10.0, 0.1)

    def fit(self, state: ModelBuilderState) -> ModelFit:
        """Give the model on show."""
        return self.study.built(state.survival, state.capture).fit

    def is_quick(self, state: ModelBuilderState) -> bool:
        """A large study's models are fitted only when asked for."""
        return self.study.is_small or (state.survival, state.capture) in state.tried

    def settle(self, state: ModelBuilderState) -> ModelBuilderState:
        """Fit the model, which refuses a bad formula, and put it last among those tried.

        The same terms in another order are the same model, which must not be weighted twice.
        """
        now = state.survival, state.capture
        self.fit(state)
        others = (pair for pair in state.tried if _term_sets(pair) != _term_sets(now))
        return replace(state, tried=(*others, now)[-judging.MOST_TRIED :])

    def draw(self, state: ModelBuilderState) -> Child:
        """Show the terms, the score, and one tab."""
        extra = (
            self.parameter.chips(state, labelled=True)
            if state.tab in ("cells", "matrix", "link")
            else None
        )
        return (
            tag(
                "div",
                self._terms(state, "phi", self.survival),
                self._terms(state, "p", self.capture),
                cls="mr-block mr-terms",
            ),
            self._score(state),
            row(self.tab.chips(state), far_end(extra)),
            tag("div", self._body(state), cls="mr-block mr-built"),
        )

    def _terms(self, state: ModelBuilderState, parameter: str, field: Field) -> Markup:
        formula = getattr(state, field.path)
        chips = (
            button(
                f"{'☑' if term in terms_of(formula) else '☐'} {shown(term)[:24]}",
                {field.path: self.study.toggled(parameter, formula, term), "parameter": parameter},
                cls="mr-chip",
                aria_label=f"{field.path} by {shown(term)}",
                aria_pressed=term in terms_of(formula),
                data_key=term,
            )
            for term in self.study.offered[parameter]
        )
        return tag(
            "div",
            tag("b", field.label),
            chips,
            cls="mr-chips",
            role="group",
            aria_label=field.label,
            data_key=field.path,
        )

    def _score(self, state: ModelBuilderState) -> Markup:
        before, now = (self.study.built(*x).fit for x in (state.tried[-2:][0], state.tried[-1]))
        scores = (
            (" · ", words, " ", was_now(*(cells.written(read(x), digits) for x in (before, now))))
            for words, read, digits in (
                ("parameters, K", lambda x: x.n_parameters, 0),
                ("−2 ln L", lambda x: -2 * x.log_likelihood, 1),
                ("AICc", lambda x: x.aicc, 1),
            )
        )
        doubt = None if now.converged else " · The fit did not converge."
        return tag(
            "p",
            tag("b", judging.short_name((state.survival, state.capture))),
            scores,
            doubt,
            cls="mr-score",
        )

    def _body(self, state: ModelBuilderState) -> Child:
        study = self.study
        built = self.study.built(state.survival, state.capture)
        grid = built.grids[state.parameter]
        cell = cells.Cell(*state.cell)
        tried = [(x[0], x[1]) for x in state.tried]
        match state.tab:
            case "cells":
                return cells.shared_cells(study, grid, cell)
            case "matrix":
                return cells.design_matrix(grid, cell)
            case "link":
                return link.bent_line(study, grid, cell)
            case "fit":
                return judging.against_the_data(
                    study, built.fit, study.built(*tried[-2]).fit if tried[1:] else None
                )
            case "models":
                return self.c_hat.html(state), judging.ranking(study, tried, tried[-1], state.c_hat)
        return code.as_code(study, built, state.c_hat)


def _term_sets(formulas: tuple[str, ...]) -> list[set[str]]:
    return [set(terms_of(formula)) for formula in formulas]


def model_builder(
    data: Recaptures | None = None,
    covariates: Covariates | None = None,
    *,
    survival: str = CONSTANT,
    capture: str = CONSTANT,
    tab: str = "cells",
    years: bool = False,
) -> Stage[ModelBuilderState]:
    """Tick the terms of a `mr.cjs` model, and see what each does to its cells, its matrix and its fit.

    Parameters
    ----------
    data : CaptureHistories, MethodBTable, or a mapping of groups' names to tables
        Up to 30 occasions. By default the dippers, with their flood.
    covariates : mapping of str to sequence, optional
        One value an interval is offered for survival, and one an occasion for capture.
    survival, capture : str
        The formulas to start from.
    tab : {"cells", "matrix", "link", "fit", "models", "code"}
    years : bool
        Call each occasion a year. This is always done for the default data.

    Examples
    --------
    >>> panel = model_builder()
    >>> panel.survival.value = "~ flood"
    >>> round(panel.fit.aicc, 1)
    666.2
    """
    check_choice("tab", tab, _TABS)
    words = occasion_words(years=years or data is None)
    if data is None:
        data = datasets.dippers_by_sex()
        covariates = _FLOOD if covariates is None else covariates
    start = ModelBuilderState(
        read_rule("survival", survival).formula, read_rule("capture", capture).formula, tab=tab
    )
    return Stage(ModelBuilder(ModelBuilderData(data, covariates, words), start))
