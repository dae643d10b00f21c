"""Step 3: the ages that a trial survival leads us to expect, beside those observed."""

from ...display import page, shapes
from ...display.chart import Chart, span
from ...display.markup import Child, Markup
from ...estimators.open.mark_ages import expected_marks
from ...working import Sheet, show
from ..stage.layout import beside, block, row
from .parts import age_frame, symbols, tells, totals
from .study import FisherFordData

_GAUGE_LEFT = 12
"""The ends of the gauge, in pixels."""
_GAUGE_RIGHT = 418


def draw(study: FisherFordData, sheet: Sheet, survival: float, pin: Markup) -> Child:
    """Show the marks by age, the two totals, and the button that will `pin` this trial."""
    expected = float(sheet["expected"][0])
    offer = (
        "You need not search for an exact match. This button takes the present φ to the next step, "
        "which finds the answer from two trials: one too low, and one too high."
    )
    return (
        beside(
            _by_age(study, survival),
            block(
                _gauge(study, survival, expected),
                tells(totals(study, survival, expected)),
                row(pin),
                page.caption(offer),
            ),
        ),
        symbols(study, ["φ", "TDS"]),
    )


def _by_age(study: FisherFordData, survival: float) -> Markup:
    seen = study.by_age(study.table.marks)
    expected = study.by_age(expected_marks(study.table, survival))
    frame = age_frame(study, "Marks, by age", span(1.3 * seen, expected, least=4), (450, 290))
    ages = study.age_middles
    width = 0.38 * study.age_width
    chart = Chart(frame, "Marks of each age, observed and expected")
    chart.bars(ages - width / 2, 0, seen, width, "green")
    chart.bars(ages + width / 2, 0, expected, width, "blue", 0.3)
    chart.segments(ages, expected, ages + width, expected, "blue", 3)
    return chart.over(
        shapes.box(190, 3, 14, 14, "green"),
        shapes.text(210, 15, "observed", "green", bold=True),
        shapes.box(320, 3, 14, 14, "blue", 0.3),
        shapes.line((320, 3), (334, 3), "blue", 3),
        shapes.text(340, 15, "expected", "blue", bold=True),
    ).svg()


def _gauge(study: FisherFordData, survival: float, expected: float) -> Markup:
    """Place the expected total on a scale whose middle is the observed one."""
    reach = max(abs(study.observed - study.least), abs(study.most - study.observed), 1e-6)
    middle = (_GAUGE_LEFT + _GAUGE_RIGHT) / 2
    half = (_GAUGE_RIGHT - _GAUGE_LEFT) / 2
    x = middle + half * (expected - study.observed) / reach
    tick = "✓ " if study.matches(survival) else ""
    label = f"{tick}expected {show(expected)}"
    return shapes.picture(
        430,
        92,
        f"Expected TDS {show(expected)} against the observed {show(study.observed)}",
        shapes.box(_GAUGE_LEFT, 38, 2 * half, 14, "grey", 0.25, corner=7),
        shapes.box(min(x, middle), 38, abs(x - middle), 14, "orange", 0.7),
        shapes.text(_GAUGE_LEFT, 31, "too young", "soft", size="small"),
        shapes.text(_GAUGE_RIGHT, 31, "too old", "soft", anchor="end", size="small"),
        shapes.line((middle, 24), (middle, 56), "green", 3),
        shapes.text(
            middle, 15, f"observed TDS {show(study.observed)}", "green", anchor="middle", bold=True
        ),
        shapes.fill(f"M{x:.1f} 52l9 15h-18z", "blue"),
        shapes.text(min(max(x, 100), 330), 85, label, "blue", anchor="middle", bold=True),
    )
