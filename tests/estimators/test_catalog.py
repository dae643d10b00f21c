"""One declaration puts a method everywhere, and each declaration is true of its function."""

from dataclasses import replace
from functools import cache, wraps

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.data import CatchSummary, WithTotals, require
from markrecap_edu.estimators import catalog
from markrecap_edu.estimators.catalog import BY_NAME, METHODS, Method
from markrecap_edu.estimators.cost import Cost, closed_form, size_of
from markrecap_edu.estimators.stacks import stack_needed, takes_dead, takes_stacks
from markrecap_edu.report.advice import recommend
from markrecap_edu.report.document import report_html
from markrecap_edu.working import Estimate, Result
from tests.widgets.helpers import elements, press, text

CLOSED = mr.Scenario(400, 4, survival=1, capture=0.4)


def last_catch(data):
    """A stand-in: the Lincoln index, from all earlier marks and the last catch alone."""
    summary = require(data, CatchSummary, "last_catch")
    size = (summary.marked_before * summary.caught)[..., -1:] / summary.recaptured[..., -1:]
    return Result(
        method="Last catch",
        source="Stand-in (2001)",
        estimates=(Estimate.of("N", size),),
        level=0.95,
        data=summary,
    )


LAST_CATCH = Method(
    "Last catch",
    last_catch,
    description="It uses only the last catch.",
    takes=WithTotals,
    records="batch",
    samples=(3, None),
    population="closed",
    estimates={"size"},
    tolerates={"time"},
    sources={"Stand-in (2001)": "A made-up journal 1:2–3."},
    cost=closed_form,
)


@pytest.fixture
def declare():
    """Declare methods for one test only."""
    before = set(BY_NAME)
    yield catalog.declare
    for name in BY_NAME.keys() - before:
        catalog.withdraw(name)


def rows(panel):
    return {x["data-key"]: x.name for x in elements(panel, "data-key", cls="mr-method")}


def test_a_declared_method_is_advised(declare):
    declare(LAST_CATCH)
    assert LAST_CATCH in recommend("individual", 4, "closed", "time", "size")
    assert LAST_CATCH not in recommend("individual", 4, "closed", "behaviour", "size")
    assert LAST_CATCH not in recommend("individual", 4, "open", "", "size")
    panel = mr.widgets.which_method()
    panel.answers["population"].value = "closed"
    assert "Last catch. It uses only the last catch." in text(panel)


def test_a_declared_method_is_compared(declare):
    declare(LAST_CATCH)
    panel = mr.widgets.compare(mr.CatchSummary([40, 50, 60], [0, 10, 20]))
    assert rows(panel)["Last catch"] == "Last catch 240"  # 80 marks × 60 caught / 20 marked.


def test_a_declared_method_is_cited_in_a_report(declare):
    declare(LAST_CATCH)
    analysis = mr.analyse(mr.datasets.sunfish())
    assert "A made-up journal" not in report_html([analysis], "Sunfish")
    analysis.answer.main_results.append(last_catch(analysis.data))
    assert "A made-up journal 1:2–3." in report_html([analysis], "Sunfish")


def test_a_declared_method_is_simulated(declare):
    declare(LAST_CATCH)
    assert abs(mr.experiment(CLOSED, last_catch, 40, seed=1).overall("N")["bias"]) < 0.03


def test_a_declaration_gives_a_simulation_the_dead_and_the_true_names(declare):
    def reported(data):
        assert isinstance(data, mr.LiveDeadHistories)
        return {"alive": 0.5}

    declare(
        replace(LAST_CATCH, function=reported, records="live and dead", true_names={"alive": "S"})
    )
    found = mr.experiment(mr.Scenario(50, 3, survival=0.7, recovery=0.2), reported, 2, seed=1)
    assert found.overall("alive")["truth"] == pytest.approx(0.7)
    with pytest.raises(ValueError, match="needs a scenario with recovery"):
        mr.experiment(mr.Scenario(), reported, 2)


def test_a_function_that_is_not_declared_can_ask_for_the_dead():
    @takes_dead
    def deaths(data):
        return {"dead": int(data.dead.sum())}

    found = mr.experiment(mr.Scenario(200, 3, recovery=0.5), deaths, 2, seed=1)
    assert found.overall("dead")["mean"] > 0


def test_a_declared_method_that_takes_stacks_is_in_the_lab(declare):
    stacked = takes_stacks(CatchSummary)(lambda data: last_catch(data))
    declare(replace(LAST_CATCH, function=stacked))
    lab = mr.widgets.assumptions("Last catch", "mark_loss", predict=0.3)
    lab.prediction.value = "too high"
    assert "Right" in text(lab)


def test_a_wrapper_does_not_inherit_the_taking_of_stacks():
    @wraps(mr.schnabel)
    def wrapper(data):
        return mr.schnabel(data).value("N")

    assert stack_needed(mr.schnabel, {}) is CatchSummary
    assert stack_needed(wrapper, {}) is None


@pytest.mark.parametrize(
    ("cost", "label"),
    [
        (Cost(3), "Run Last catch (a few seconds)"),
        (Cost(0.1, megabytes=400), "Run Last catch (about a second)"),
        (Cost(200, 2400), "Run Last catch (several minutes, and about 2 GB of memory)"),
    ],
)
def test_a_costly_method_is_not_called_until_its_button_is_pressed(declare, cost, label):
    calls = []

    def counted(data):
        calls.append(data)
        return last_catch(data)

    declare(replace(LAST_CATCH, function=counted, cost=lambda size: cost))
    panel = mr.widgets.compare(mr.CatchSummary([40, 50, 60], [0, 10, 20]))
    first = panel.still()
    assert not calls and "Last catch" not in rows(panel)
    press(panel, label)
    assert len(calls) == 1 and rows(panel)["Last catch"] == "Last catch 240"
    assert mr.widgets.compare(mr.CatchSummary([40, 50, 60], [0, 10, 20])).still() == first


def test_a_method_that_fails_on_request_says_where_its_reason_is(declare):
    def refuses(data):
        raise mr.DataError("The catches are too even.")

    declare(replace(LAST_CATCH, function=refuses, cost=lambda size: Cost(3)))
    panel = mr.widgets.compare(mr.CatchSummary([40, 50, 60], [0, 10, 20]))
    press(panel, "Run Last catch (a few seconds)")
    assert "Last catch gave no estimate" in text(panel)
    press(panel, "Why not the others?")
    assert "The catches are too even." in text(panel)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": "Schnabel"}, "already a method"),
        ({"tolerates": {"behavior"}}, "behavior"),
        ({"estimates": "size"}, "Give a set"),
        ({"records": "tags"}, "tags"),
        ({"lesson": "no-such-lesson"}, "no-such-lesson"),
        ({"sources": {"Jolly (1965)": "Elsewhere."}}, "Biometrika"),
    ],
)
def test_a_faulty_declaration_is_refused(declare, change, message):
    with pytest.raises(ValueError, match=message):
        declare(replace(LAST_CATCH, **change))
    assert "Last catch" not in BY_NAME


def test_the_size_of_data():
    histories = mr.CaptureHistories.from_strings(["1100", "1011", "0010"], counts=[5, 2, -1])
    size = size_of(histories.in_sessions([2, 2]))
    assert (size.occasions, size.rows, size.sessions, size.releases) == (4, 3, 2, 16)
    assert size_of(mr.datasets.goose_movements()).states == 3
    assert not size_of(mr.datasets.jolly_1965()).near_boundary
    assert size_of(mr.simulate(CLOSED.but(size=20_000, occasions=6), 1).histories).near_boundary


@cache
def every_kind():
    live_dead = mr.simulate(mr.Scenario(300, 5, recovery=0.3), seed=1).live_dead
    histories = mr.simulate(mr.Scenario(200, 3, secondary=4, transients=20), seed=1).histories
    moving = mr.simulate_movement(np.full((2, 2), 0.5), occasions=4, seed=1)
    closed = mr.simulate(CLOSED, seed=1).histories
    return [
        histories,
        moving,
        closed,
        live_dead,
        live_dead.recovery_table(),
        moving.movement_table(),
        closed.method_b(),
        closed.mark_table(),
        closed.summary(),
        closed.capture_counts(),
        mr.Removals([50, 20, 9, 4]),
        mr.Removals([50, 20]),
        mr.Studies({"A": closed.summary()}),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("method", [x for x in METHODS if x.takes], ids=lambda x: x.name)
def test_a_method_takes_the_data_and_cites_the_sources_that_it_declares(method):
    cited = set()
    for data in every_kind():
        try:
            result = method.safely(data)
        except mr.DataError:
            continue
        assert method.accepts(data), data.kind
        cited |= set(result.source.split("; "))
    assert cited == set(method.sources)
