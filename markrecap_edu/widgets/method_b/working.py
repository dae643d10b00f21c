"""A step's formula with the numbers on the screen in it, and the marking of a learner's answer."""

import numpy as np

from ...data import DataError
from ...display import page
from ...display.markup import Child, Markup, classes, tag
from ...display.steps import equation_html
from ...estimators.open.counts import SUMS, cells_behind
from ...exercises.answers import Typed, is_right, read_typed
from ...working import Equation
from ...working.formula import NEXT
from .rounding import decimals, rounded
from .scene import Scene
from .state import COLOURS, COUNTS, ESTIMATES

_INKS = COLOURS | {name + NEXT: colour for name, colour in COLOURS.items()}


def _inputs_on_screen(scene: Scene) -> list[float]:
    return [rounded(scene.now.value(name, i), name) for name, i in scene.inputs]


def _from_screen(scene: Scene) -> float:
    """Give the estimate that a learner gets from the rounded numbers in the table."""
    return float(scene.now.sheet.formulas[scene.state.stage](*_inputs_on_screen(scene)))


def _equation(scene: Scene) -> Equation | None:
    stage = scene.state.stage
    i = scene.state.occasion
    if stage in SUMS:  # Add up the cells as they are shown, pooled or not.
        shown = scene.pooled(scene.now)
        cells = shown[cells_behind(stage, scene.column_of(i) + 1, len(shown))]
        return SUMS[stage].equation({SUMS[stage].inputs[0]: cells}, cells.sum(), occasion=i)
    if (formula := scene.now.sheet.formulas.get(stage)) is None:
        return None
    values = dict(zip(formula.inputs, np.array(_inputs_on_screen(scene))[:, None], strict=True))
    return formula.equation(values, scene.shown(stage), occasion=i)


def working(scene: Scene) -> Child:
    """Write the formula and its arithmetic, and say so if rounding has put the two out of step."""
    stage = scene.state.stage
    i = scene.state.occasion
    if (equation := _equation(scene)) is None:
        counted = tag("var", stage, tag("sub", i)), " = ", tag("b", int(scene.value(stage)))
        return tag("p", counted, cls=classes("math", COLOURS[stage]))
    differs = stage in ESTIMATES and rounded(_from_screen(scene), stage) != scene.shown(stage)
    return (
        equation_html(equation, colours=_INKS | {"=": COLOURS[stage]}),
        page.caption("The answer comes from unrounded numbers.") if differs else None,
    )


def formula_to_use(scene: Scene) -> Markup | None:
    """Write an estimate's formula without its answer."""
    if scene.state.stage not in ESTIMATES or (equation := _equation(scene)) is None:
        return None
    return equation_html(equation, answer=False, colours=_INKS)


def reply_to(scene: Scene) -> Typed:
    """Read the learner's answer, or raise a `DataError` that says why it is not a number."""
    return read_typed(scene.state.reply, near=scene.value(scene.state.stage))


def is_answered(scene: Scene) -> bool:
    """Tell whether the answer is right, worked from either the exact or the rounded numbers."""
    try:
        given = reply_to(scene)
    except DataError:
        return False
    stage = scene.state.stage
    if stage in COUNTS:
        return is_right(given, scene.value(stage), count=True)
    return any(
        is_right(given, value)
        or abs(given.value - value) <= 0.5 * 10.0 ** -decimals(value, stage) + 1e-9
        or (given.place <= 0.01 and given.could_be(value))
        for value in (scene.value(stage), _from_screen(scene))
        if np.isfinite(value)
    )
