"""Take a specified model through fitting, inference and wording, to a result."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....data import Array, Data, DataError, check_choice, check_level
from ....display.plots import plot_curves
from ....working import Note, Step, listing, normal_quantile
from ....working.progress import Ticker
from ..autodiff import Traced
from ..inference.classify import infer
from ..inference.estimand import Estimand
from ..inference.goodness import Layout
from ..inference.prediction import ASKED, predictions
from ..inference.products import products
from ..inference.rates import rates_of
from ..inference.solution import Solution
from ..likelihood.model import Model
from ..size_limits import slow_fit_warning
from .coefficients import NUMBERS
from .estimates import estimates_of
from .fit import ModelFit
from .notes import empty_occasion_notes, inference_notes, specification_notes
from .steps import design_steps, fixed_steps, peak_steps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INTERVALS = ("logit", "profile")
_CURVE_POINTS = 50


def fit_model(
    model: Model,
    estimands: Sequence[Estimand] | None = None,
    *,
    data: Data,
    method: str,
    source: str,
    interval: str | None = "logit",
    level: float = 0.95,
    progress: bool = True,
    layout: Layout | None = None,
    evidence: object = None,
    saturated: Callable[[], float] | None = None,
    sample_size: int | None = None,
    freedoms: Iterable[str] = (),
    empty_occasions: Array | None = None,
    notes: Iterable[Note | str] = (),
    more_notes: Callable[[ModelFit], Iterable[Note]] | None = None,
    more_steps: Callable[[ModelFit], Iterable[Step]] | None = None,
) -> ModelFit:
    """Maximise a model's likelihood, class every estimand, and put the findings in words.

    Parameters
    ----------
    model : Model
    estimands : sequence of Estimand, optional
        What to report. By default, the rates of each parameter.
    data : data object
        It gives the result its title, the occasions' labels and any warnings.
    method, source : str
        The model's name, and where it was published.
    interval, level, progress
        As in `cjs`. With ``interval=None``, the model's function offers its user no such choice.
    layout : Layout, optional
        How the first term's counts are shown. Without one, the fit has no test of goodness of fit.
    evidence : object, optional
        Two fits can be compared only if this is equal. By default it is the data.
    saturated : callable, optional
        Gives the log-likelihood of the saturated model. Without it, the deviance is NaN.
    sample_size : int, optional
        For AICc. By default, the sum of the first term's weights.
    freedoms : iterable of str
        Names for any ways in which the model is more general than its parameters' formulas show.
    empty_occasions : ndarray of bool, optional
        The occasions with no captures. They get a note, unless the fit gives them a "p" of 0.
    notes : iterable of Note or str
    more_notes, more_steps : callable, optional
        Each takes the fit, and gives the model's own notes or steps of working.

    Returns
    -------
    ModelFit
    """
    check_choice("interval", interval or INTERVALS[0], INTERVALS)
    z = normal_quantile(check_level(level))
    by_profile = interval == "profile"
    offers_profile = interval is not None
    parameters = list(model.parameters.values())
    if estimands is None:
        estimands = [rates_of(x, unit=data.time_unit) for x in parameters if x.link != "log1p"]

    model.ticker = Ticker("Fitting", show=progress)
    profile_limits = 2 * sum(map(len, estimands)) * by_profile
    model.ticker.announce(slow_fit_warning(model.cost, model.size, profile_limits))
    solution = Solution(model)
    _check_fixed_values(solution)
    reported = [*estimands, *products(solution, estimands)]
    inferences = infer(solution, reported, z, profile=by_profile)
    given_notes = [x if isinstance(x, Note) else Note(x) for x in notes]

    def make_notes() -> Iterator[Note]:
        yield from inference_notes(solution, inferences, offers_profile)
        yield from (note for x in parameters for note in specification_notes(x))
        yield from given_notes
        if empty_occasions is not None:
            apart = [x.parameter for x in fit.estimates if x.parameter == "c"][:1]
            yield from empty_occasion_notes(solution, empty_occasions, apart)
        yield from more_notes(fit) if more_notes else ()

    def make_steps() -> Iterator[Step]:
        if layout is not None:
            yield Step(layout.title, layout.explanation, table=fit.observed.reset_index())
        yield from fixed_steps(solution)
        yield from design_steps(solution)
        yield from more_steps(fit) if more_steps else ()
        yield from peak_steps(solution, inferences)
        if layout is not None:
            yield fit.expected_step()

    # With a covariate of the animals, each is a group of its own, and its history has probability 1.
    is_by_animal = any(key.startswith("animal ") for x in parameters for key in x.keys)
    fixed = [x.name for x in parameters if x.rule.fixes]
    fit: ModelFit = ModelFit(
        method=method + (f", with {listing(fixed)} fixed" if fixed else ""),
        source=source,
        estimates=tuple(x for each in inferences for x in estimates_of(each)),
        level=level,
        data=data,
        solution=solution,
        inferences=inferences,
        layout=layout,
        by_profile=by_profile,
        offers_profile=offers_profile,
        log_likelihood=solution.log_likelihood,
        n_parameters=solution.n_parameters,
        sample_size=int(model.observations) if sample_size is None else sample_size,
        evidence=data if evidence is None else evidence,
        freedoms=frozenset(freedoms),
        saturated=_zero if saturated and is_by_animal else saturated,
        make_notes=make_notes,
        make_steps=make_steps,
        draw=_curve_against_a_measurement(solution, z),
    )
    model.ticker.finish()
    return fit


def _zero() -> float:
    return 0.0


def _check_fixed_values(solution: Solution) -> None:
    model = solution.model
    if not model.has_fixed_values:
        return
    with np.errstate(all="ignore"):
        rates = model.rates(Traced(solution.x[None]))
        is_impossible = any(block.rules_out_the_data(rates) for block in model.blocks)
    if is_impossible or not np.isfinite(solution.log_likelihood):
        names = listing(x.name for x in model.parameters.values() if x.rule.fixes)
        raise DataError(
            f"With {names} fixed like that, these data could not have happened. For example, an "
            "animal cannot be caught when p is 0, or be missed when p is 1. Check the values and "
            "the occasions in fixed=. Occasions count from 1."
        )


def _curve_against_a_measurement(solution: Solution, z: float) -> Callable[["Axes"], None] | None:
    """Make the default picture: the first rate that depends on a measurement, against it."""
    for parameter in solution.model.parameters.values():
        for name, variable in parameter.variables.items():
            if variable.mean is not None:
                return partial(_draw_curves, solution, parameter.name, name, z)
    return None


def _draw_curves(solution: Solution, name: str, covariate: str, z: float, ax: "Axes") -> None:
    parameter = solution.model.parameters[name]
    values = parameter.variables[covariate].values
    grid = np.linspace(values.min(), values.max(), _CURVE_POINTS)
    frame, estimand = predictions(parameter, {covariate: grid})
    frame[NUMBERS] = infer(solution, [estimand], z)[0].numbers.T[frame.index]
    plot_curves(ax, frame.drop(columns=ASKED), covariate, parameter.type.words)
