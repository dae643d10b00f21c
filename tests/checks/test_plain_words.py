"""Advice that names code also has a wording for a reader who has none."""

import pickle
import re

import pytest

import markrecap_edu as mr
from markrecap_edu import checks
from markrecap_edu.data import CaptureCounts, require
from markrecap_edu.data.offers import without_advice

CODE = re.compile(r"\w_\w|\w=|\w\(|\bmr\.|\b(cjs|schnabel|brownie|burnham|petersen)\b")
SCENARIO = mr.Scenario(1500, 6, 0.7, transients=500, trap_response=2, heterogeneity=0.6)
BROKEN = mr.simulate(SCENARIO, seed=1).histories
TESTS = sorted(set(checks.__all__) - {"Check", "c_hat", "choose_closed_model"})


@pytest.mark.parametrize("name", TESTS)
def test_a_remedy_has_a_wording_without_code(name):
    data = mr.CaptureHistories(BROKEN.matrix, groups=BROKEN.matrix[:, 0])
    check = getattr(checks, name)(data if name == "subgroups" else BROKEN)
    check = pickle.loads(pickle.dumps(check))
    for words in (check.remedy, check.next_step, check.verdict):
        plain = without_advice(words)
        assert not CODE.search(plain)
        assert plain.count(". ") == words.count(". ")


def test_python_is_still_told_the_call():
    step = checks.goodness_of_fit(
        mr.simulate(mr.Scenario(transients=100), seed=1).histories
    ).next_step
    assert "first_interval=True" in step
    assert "newly marked animals their own survival" in without_advice(step)


def test_the_choice_of_a_closed_model_passes_on_both_wordings():
    note = checks.choose_closed_model(BROKEN).notes[0]
    assert "jolly_seber" in note
    assert "Take the population to be open" in without_advice(note)


HISTORIES = mr.CaptureHistories(["11", "10"], states=[["A", "B"], ["A", "0"]])
KINDS = [
    HISTORIES,
    HISTORIES.method_b(),
    HISTORIES.mark_table(),
    HISTORIES.summary(),
    HISTORIES.capture_counts(),
    HISTORIES.movement_table(),
    mr.LiveDeadHistories(["1010"], [-1]),
    mr.RecoveryTable([[1, 1]], [9]),
    mr.Removals([9, 4]),
    mr.Studies({"a": mr.Removals([9, 4])}),
    [1, 2],
]


@pytest.mark.parametrize("data", KINDS, ids=lambda data: type(data).__name__)
@pytest.mark.parametrize("kind", [mr.Removals, mr.RecoveryTable, mr.MovementTable, CaptureCounts])
def test_a_refusal_has_a_wording_without_code(data, kind):
    with pytest.raises(mr.DataError) as caught:
        require(data, kind, "some_method", least=3)
    error = pickle.loads(pickle.dumps(caught.value))
    assert not CODE.search(error.plain)
    assert error.plain.endswith(".")
    assert error.plain.startswith("This method") == str(error).startswith("some_method")
