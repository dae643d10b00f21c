from itertools import product

import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import BY_NAME, METHODS
from markrecap_edu.report.advice import caution, recommend
from markrecap_edu.report.every_method import EveryMethod
from markrecap_edu.report.population import assume

# Table 8 of Donnelly & Guyer (1994): samples, closed or open, and whether it gives survival.
# The table denies Fisher-Ford a survival rate, but the chapter's own example estimates one.
TABLE_8 = [
    ("Petersen", 2, "closed", False),
    ("Triple Catch", 3, "open", True),
    ("Begon's weighted mean", 5, "closed", False),
    ("Schumacher-Eschmeyer", 5, "closed", False),
    ("Jackson's positive", 5, "open", False),
    ("Jackson's negative", 5, "open", True),
    ("Fisher-Ford", 5, "open", True),
    ("Jolly-Seber", 5, "open", True),
    ("Manly-Parr", 5, "open", True),
]


def names(records="individual", samples=5, population="open", varies="", wanted="size"):
    return [method.name for method in recommend(records, samples, population, varies, wanted)]


@pytest.mark.parametrize(("name", "samples", "population", "survival"), TABLE_8)
def test_table_8(name, samples, population, survival):
    assert name in names(samples=samples, population=population)
    assert (name in names(samples=samples)) == (population == "open")
    assert (name in names(samples=samples, population=population, wanted="survival")) == survival
    assert (name in names(samples=2, population=population)) == (samples == 2)
    # Date marks give the tables of Fisher-Ford and Jolly-Seber too, so the kit asks for no more.
    assert (name in names("date", samples, population)) == (name != "Manly-Parr")


def test_the_first_choice_is_todays_and_the_historical_come_last():
    assert names(samples=2, population="closed")[0] == "Petersen"
    assert names(samples=3)[0] == names()[0] == "POPAN"
    assert names(wanted="survival")[0] == "Cormack-Jolly-Seber"
    old = [BY_NAME[name].historical for name in names(wanted="survival")]
    assert old == sorted(old) and BY_NAME["Fisher-Ford"].historical


@pytest.mark.parametrize(
    ("wanted", "first", "said"),
    [
        ("size", "POPAN", "too low a size"),
        ("survival", "Cormack-Jolly-Seber", "a little too low"),
        ("growth", "Pradel", "bias cancels"),
    ],
)
def test_unequal_catchability_has_an_answer(wanted, first, said):
    assert names(varies="individuals", wanted=wanted)[0] == first
    assert said in caution("individual", 5, "open", "individuals", wanted)
    assert not caution("sessions", 5, "open", "individuals", "size")


def test_what_the_cautions_say_is_so():
    study = mr.simulate(mr.Scenario(20_000, 8, 0.8, 0.4, heterogeneity=0.5), 1).histories
    assert mr.popan(study, progress=False).find("N").value.max() < 0.85 * 20_000
    assert 0.76 < mr.cjs(study, "constant", "constant").value("phi") < 0.79
    assert mr.pradel(study, progress=False).value("lambda") == pytest.approx(1, abs=0.01)


def test_footnote_c_is_corrected():
    assert "Petersen" in names("batch", 2, "losses")
    assert "Petersen" in names("batch", 2, "gains")
    assert names("batch", 2, "open") == []
    assert (
        "only die or leave, it estimates the size at the first" in BY_NAME["Petersen"].description
    )


@pytest.mark.parametrize(
    ("study", "first"),
    [
        (("individual", 5, "closed", "individuals"), "Model Mh"),
        (("batch", 5, "closed", "behaviour"), "Model Mb"),
        (("removals", 2, "closed"), "Removal, Carle-Strub"),
        (("sessions", 4, "open"), "Robust design"),
        (("sessions", 4, "open", "transients"), "Residents among transients"),
        (("dead", 4, "open", "", "survival"), "Brownie"),
        (("live and dead", 4, "open", "", "survival"), "Burnham"),
    ],
)
def test_studies_beyond_the_table(study, first):
    assert names(*study)[0] == first


def test_every_estimator_is_recommended_for_some_study():
    studies = product(
        {m.records for m in METHODS},
        (2, 3, 4),
        {m.population for m in METHODS},
        [""],
        ("size", "survival", "growth", "movement"),
    )
    offered = {name for study in studies for name in names(*study)}
    assert set(BY_NAME) - offered == {"Minimum number alive"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dataset", "population", "suits", "does_not", "why"),
    [
        ("par_pond", "open", "Jolly-Seber", "Schnabel", "closed"),
        ("dowdeswell", "open", "Fisher-Ford", "Triple Catch", "only 3 of the"),
        ("garden_newts", "open", "Manly-Parr", "Robust design", "sessions"),
        ("sunfish", "closed", "Schnabel", "Petersen", "only 2 of the 14"),
        ("cottontails", "closed", "Model Mh", "Minta-Mangel", "sightings"),
        ("smallmouth_bass", "closed", "Leslie", "Change in ratio", "two types"),
        ("mallards", "open", "Brownie", "Jolly-Seber", "Brownie's model"),
    ],
)
def test_each_method_gives_a_result_or_a_reason(dataset, population, suits, does_not, why):
    data = getattr(mr.datasets, dataset)()
    assert assume(data).population == population
    results, reasons, _ = EveryMethod(data).outcomes(population, requested=BY_NAME)
    assert sorted([*results, *reasons]) == sorted(BY_NAME)
    assert results[suits].to_frame().equals(BY_NAME[suits].safely(data).to_frame())
    assert why in reasons[does_not]
    assert all(reasons.values())


def test_a_method_with_no_estimate_is_set_aside():
    results, reasons, _ = EveryMethod(mr.Removals([1, 5, 9])).outcomes("closed")
    assert "Removal, Zippin" not in results
    assert reasons["Removal, Zippin"] == BY_NAME["Removal, Zippin"](mr.Removals([1, 5, 9])).notes[0]


def test_only_data_can_be_compared():
    with pytest.raises(mr.DataError, match="given a str"):
        assume("bass.csv")
