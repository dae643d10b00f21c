"""Step 3: the ages that a trial survival leads us to expect, beside those observed."""

import numpy as np

from ...display import shapes
from ...display.chart import Chart, span
from ...display.markup import Child, Markup
from ...estimators.open.mark_ages import expected_marks
from ...working import Sheet, show
from .parts import age_frame, symbols, tells, totals
from .study import Study

_LEFT, _RIGHT = 52, 860


def draw(study: Study, sheet: Sheet, survival: float) -> Child:
    """Show the marks by age, and the two totals."""
    expected = float(sheet["expected"][0])
    return (
        _by_age(study, survival),
        _gauge(study, survival, expected),
        tells(totals(study, survival, expected)),
        symbols(study, ["φ", "TDS"]),
    )


def _by_age(study: Study, survival: float) -> Markup:
    seen = study.by_age(study.table.marks)
    expected = study.by_age(expected_marks(study.table, survival))
    frame = age_frame(study, "Marks seen, by age", span(1.3 * seen, expected, least=4), (880, 250))
    ages, width = study.age_middles, 0.38 * study.age_width
    chart = Chart(frame, "Marks of each age, observed and expected")
    chart.bars(ages - width / 2, 0, seen, width, "green")
    chart.bars(ages + width / 2, 0, expected, width, "blue", 0.3)
    chart.segments(ages, expected, ages + width, expected, "blue", 3)
    return chart.over(
        shapes.box(470, 3, 14, 14, "green"),
        shapes.text(490, 15, "observed", "green", bold=True),
        shapes.box(610, 3, 14, 14, "blue", 0.3),
        shapes.line((610, 3), (624, 3), "blue", 3),
        shapes.text(630, 15, f"expected at φ = {survival:.3f}", "blue", bold=True),
    ).svg()


def _gauge(study: Study, survival: float, expected: float) -> Markup:
    """Place the expected total on a scale whose middle is the observed one."""
    reach = max(abs(study.observed - study.least), abs(study.most - study.observed), 1e-6)
    middle, half = (_LEFT + _RIGHT) / 2, (_RIGHT - _LEFT) / 2
    x = middle + half * (expected - study.observed) / reach
    label = float(np.clip(x, 110, 770))
    matched = study.matches(survival)
    return shapes.picture(
        880,
        92,
        f"Expected TDS {show(expected)} against the observed {show(study.observed)}",
        shapes.box(_LEFT, 38, 2 * half, 14, "grey", 0.25, corner=7),
        shapes.box(min(x, middle), 38, abs(x - middle), 14, "orange", 0.7),
        shapes.text(_LEFT, 27, "too young: raise φ", "soft"),
        shapes.text(_RIGHT, 27, "too old: lower φ", "soft", anchor="end"),
        shapes.line((middle, 27), (middle, 56), "green", 3),
        shapes.text(
            middle, 20, f"observed TDS {show(study.observed)}", "green", anchor="middle", bold=True
        ),
        shapes.fill(f"M{x:.1f} 52l9 15h-18z", "blue"),
        shapes.text(
            label,
            85,
            f"{'✓ ' if matched else ''}expected {show(expected)}",
            "blue",
            anchor="middle",
            bold=True,
        ),
    )
