"""Each reason that the lab gives, against studies so large that chance plays no part."""

import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import BY_NAME
from markrecap_edu.simulation.mechanisms import size_effect, survival_effect
from markrecap_edu.simulation.violations import allows_deaths, fast_methods, unbroken_study
from markrecap_edu.simulation.why import chain, figures, reason

SCALE = 2000
BROKEN = [
    ("mark_loss", 0.2),
    ("trap_response", 3),
    ("trap_response", 0.5),
    ("heterogeneity", 0.5),
    ("marking_mortality", 0.3),
    ("transients", 50),
    ("temporary_emigration", 0.3),
    ("survival", 0.8),
]


def biases(method, scenario):
    large = scenario.but(
        size=SCALE * scenario.size,
        transients=SCALE * scenario.transients,
        recruits=scenario.recruits and SCALE * scenario.recruits,
    )
    found = mr.experiment(large, method.function, 20, seed=1, **method.options)
    return {name: found.overall(name)["bias"] for name in ("N", "phi") if found.of(name)}


@pytest.mark.slow
@pytest.mark.parametrize("method", fast_methods(), ids=lambda method: method.name)
def test_each_effect_has_the_direction_that_it_claims(method):
    study, wrong = unbroken_study(method), []
    for field, value in BROKEN[: -1 if allows_deaths(method) else None]:
        scenario = study.but(**{field: value})
        for name, bias in biases(method, scenario).items():
            sign = (size_effect if name == "N" else survival_effect)(method, field, scenario).sign
            is_thinning = field == "temporary_emigration" and sign == 0
            baseline = study.but(capture=study.capture * (1 - value)) if is_thinning else study
            change = bias - biases(method, baseline)[name]
            found = 0 if abs(change) < 0.005 else 1 if change > 0 else -1
            if sign not in (None, found):
                wrong.append((field, value, name, sign, round(change, 4)))
    assert wrong == []


def test_fisher_ford_s_survival_is_explained_by_the_ages_of_marks():
    passing, shedding = mr.Scenario(transients=100), mr.Scenario(mark_loss=0.2)
    assert "ages of the rest do not change" in reason("Fisher-Ford", passing, "phi")
    for scenario in (passing, shedding, mr.Scenario(marking_mortality=0.2)):
        _, seen, due = chain("Fisher-Ford", scenario, "all", "phi")
        assert (seen.quantity, seen.before) == ("age", due.before)
        assert seen.now == due.now if scenario == passing else float(seen.now) < float(due.now)


def test_a_small_sample_bias_is_not_blamed_on_the_violation():
    said = reason("Manly-Parr", mr.Scenario(temporary_emigration=0.5), "phi")
    assert "the estimator's own" in said


def test_it_says_when_the_estimates_fall_and_the_truth_falls_further():
    for name, falling in (("Jolly-Seber", True), ("Petersen", False)):
        study = unbroken_study(BY_NAME[name]).but(marking_mortality=0.2)
        found = mr.experiment(study, BY_NAME[name].function, seed=2).overall("N")
        assert found["truth"] < found["mean"] and (found["mean"] < 490) == falling
        said = reason(name, study)
        assert "Deaths lower the true N from 500" in said and ("fall too" in said) == falling


@pytest.mark.slow
@pytest.mark.parametrize("method", fast_methods(), ids=lambda method: method.name)
def test_where_two_counts_are_the_reason_they_point_the_way_of_the_bias(method):
    for field, value in BROKEN:
        scenario = unbroken_study(method).but(**{field: value})
        if "The catch is" in reason(method.name, scenario):
            now = figures(method.name, scenario)
            marked = now["M" if method.name == "Jolly-Seber" else "given"]
            implied = marked / now["share"] / now["alive"] - 1
            bias = biases(method, scenario)["N"]
            assert max(abs(implied), abs(bias)) < 0.005 or implied * bias > 0, field


def test_the_exceptions_are_as_described():
    usual, happy = (mr.Scenario(10**6, 3, trap_response=x) for x in (1, 3))
    before, now = (mr.experiment(x, mr.triple_catch, 5, seed=1).of("N") for x in (usual, happy))
    assert now[2].value.mean() < before[2].value.mean()
    assert now[3].value.mean() > before[3].value.mean()
    study = mr.simulate(mr.Scenario(500, 6, 1, trap_response=3), seed=1).histories
    seen = study.method_b().unmarked.sum()
    assert seen < mr.closed_population(study, "Mh").value("N") < 1.1 * seen
