"""Formulas, coefficients and predictions, and what is refused."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy.special import expit

import markrecap_edu as mr
from tests.estimators.engine.studies import fitted, live

DIPPERS, FLOOD = mr.datasets.dippers_by_sex(), {"flood": [0, 1, 1, 0, 0, 0]}
NUMBERS = ["estimate", "se", "lower", "upper"]


def measured(**covariates):
    study = live(200, 1)
    rows = len(study.matrix)
    columns = {x: np.resize(y, rows) for x, y in covariates.items()}
    return mr.CaptureHistories(study.matrix, ids=[f"V{i}" for i in range(rows)], covariates=columns)


def test_the_flood_as_lebreton_and_others_published_it():
    fit, constant = (mr.cjs(DIPPERS, x, "~ 1", covariates=FLOOD) for x in ("~ flood", "~ 1"))
    assert fit.find("phi").value == approx([0.607, 0.469, 0.469, 0.607, 0.607, 0.607], abs=5e-4)
    assert (fit.aicc, constant.aicc) == approx((666.2, 670.9), abs=0.05)
    assert list(fit.coefficients) == ["parameter", "term", *NUMBERS]
    assert fit.coefficients.estimate.tolist() == approx([0.44, -0.56, 2.19], abs=5e-3)


@pytest.mark.parametrize(
    ("formula", "keywords"),
    [
        ("~ time", {}),
        ("~ 0 + time + trend + flood", {}),
        ("~ C(trend)", {}),
        ("~ sex * time", {"by_group": "survival"}),
        ("~ (group + time) ** 2", {"by_group": "survival"}),
    ],
)
def test_a_formula_that_frees_every_rate_is_the_keyword(formula, keywords):
    ours, theirs = mr.cjs(DIPPERS, formula, covariates=FLOOD), mr.cjs(DIPPERS, **keywords)
    assert ours.n_parameters == theirs.n_parameters
    assert_allclose(ours.to_frame()[NUMBERS], theirs.to_frame()[NUMBERS], atol=1e-6)


def test_coefficients_that_a_ridge_or_an_edge_takes_away_are_nan():
    found = mr.cjs(mr.datasets.dippers()).coefficients
    assert found.term[found.estimate.isna()].tolist() == ["time[T.6]", "time[T.7]"]
    fit = mr.cjs(mr.datasets.par_pond(), "~ time", "~ 1")
    edge = fit.find("phi").value == 1
    assert (
        edge.any()
        and fit.coefficients.estimate[:5].isna().tolist()[1:] == (edge | edge[0])[1:].tolist()
    )


def test_an_additive_model_reaches_an_edge_and_gives_profile_limits_there():
    strings = ["1111", "1110", "1100", "1101", "0110", "0100", "0111", "0010", "0011"]
    data = mr.CaptureHistories.from_strings(
        strings * 2,
        [9, 7, 8, 3, 5, 6, 4, 5, 6, 4, 8, 9, 2, 6, 9, 3, 7, 4],
        groups="a" * 9 + "b" * 9,
    )
    fit = mr.cjs(data, "~ group + time", "constant")
    lower, upper = fit.interval("phi", 1, "a")
    assert fit.value("phi", 1, "a") == upper == 1 and 0.85 < lower < 0.99
    assert np.isnan(fit.se("phi", 1, "a")) and fit.se("phi", 2, "a") < 0.1
    assert "boundary" in fit.to_frame().note[0]


def test_a_measurement_is_reported_at_its_mean_and_predicted_elsewhere():
    data = live(300, 1)
    fit, mean = (
        mr.cjs(data.described(times=None), "~ sex + mass", "~ 1"),
        np.mean([*map(float, data.covariates["mass"])]),
    )
    base, male, slope = fit.coefficients.estimate[:3]
    assert fit.value("phi", group="m") == approx(expit(base + male + slope * mean))
    assert f"at the mean of the animals caught: mass {mean:.4g}" in fit.to_frame().note[0]
    found = fit.predict("phi", mass=[20, 25], sex="f")
    assert list(found)[:6] == ["sex", "mass", *NUMBERS]
    assert found.estimate.tolist() == approx(expit(base + slope * np.array([20, 25])))
    assert fit.predict("phi", mass=20, group=["f", "m"]).estimate[0] == approx(found.estimate[0])
    assert len(fit.predict("phi", mass=[20, 25])) == 4


def test_the_unit_and_origin_of_a_covariate_do_not_change_the_fit():
    mass = np.array([15, 18, 21, 16, 19.5])
    data = measured(g=mass, far=2e6 + 1e3 * mass, comma=[f"{x}".replace(".", ",") for x in mass])
    fits = [mr.cjs(data, f"~ {x} + I({x} ** 2)", "~ 1") for x in ("g", "far", "comma")]
    for fit in fits[1:]:
        assert_allclose(fit.to_frame()[NUMBERS], fits[0].to_frame()[NUMBERS], rtol=1e-4)


def test_movement_is_predicted_as_shares():
    fit = fitted("multistate by formula")
    found = fit.predict("psi", sex="m", state="B")
    assert found.to.tolist() == list("ABC") and found.estimate.sum() == approx(1)
    assert found.estimate[2] == approx(fit.value("psi", group="m", state="B", to="C"))
    assert fit.predict("psi", sex="m", state="B", to="B").estimate.item() == approx(
        found.estimate[1]
    )


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ({"weight": 1}, "does not depend on weight. It depends on: sex, new, mass"),
        ({"sex": "x"}, "no level 'x'. Its levels are f and m"),
        ({"mass": "heavy"}, "as numbers"),
        ({"mass": [1, 2], "new": [0, 1, 0]}, "same number"),
    ],
)
def test_a_prediction_is_refused_in_words(asked, said):
    with pytest.raises(mr.DataError, match=said):
        fitted("cjs").predict("phi", **asked)


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("~ floood", "Did you mean 'flood'.*names are: time, trend, age, new, group, sex, flood"),
        ("~ Time", "Did you mean 'trend'"),
        ("~ sex +", "cannot be read"),
        ("~ sex | time", "cannot be read"),
        ("~ 0", "no terms"),
        ("~ log(trend)", "no value where trend is 0"),
        ("~ I(sex == 'male')", "its values are 'females' and 'males'"),
        ("~ I(sex + 1)", "cannot be worked out"),
        ("~ I(sex == 1)", "its values are 'females' and 'males'"),
        ("~ log(trend", "never closed"),
        ("~ I(trend ** 9 ** 9 ** 9)", "too large"),
        ("~ new", "needs capture histories"),
    ],
)
def test_a_bad_formula_is_explained(formula, said):
    with pytest.raises(mr.DataError, match=said):
        mr.cjs(DIPPERS, formula, covariates=FLOOD)


@pytest.mark.parametrize(
    "term",
    [
        "open(PATH, 'w')",
        "{open(PATH, 'w')}",
        "I(trend + __import__('pathlib').Path(PATH).touch())",
        "I(trend.to_csv(PATH))",
        "C(time, contrasts=open(PATH, 'w'))",
        "I([open(PATH, 'w') for x in trend])",
        "I((lambda: open(PATH, 'w'))())",
    ],
)
def test_a_formula_runs_no_code(term, tmp_path):
    with pytest.raises(mr.DataError):
        mr.cjs(DIPPERS, "~ " + term.replace("PATH", repr((tmp_path / "made").as_posix())))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("blank", ["", "NA", "nan", "None", ".", "inf"])
def test_a_missing_covariate_names_the_animal_and_drops_nothing(blank):
    data = measured(mass=[*range(10, 17), blank, *range(500)], other=[1, 2])
    with pytest.raises(mr.DataError, match=r"Animal V7 \(history 8\) has no mass\."):
        mr.cjs(data, "~ mass")
    assert mr.cjs(data, "~ other").sample_size == mr.cjs(data).sample_size


def test_a_covariate_with_a_word_among_its_numbers_is_a_factor_and_says_why():
    fit = mr.cjs(measured(mass=[10, 11, "12 g"]), "~ mass", "~ 1")
    assert "Animal V2 (history 3) has mass '12 g', which is not a number" in " ".join(fit.notes)
    assert fit.to_frame().group[:3].tolist() == ["mass 10", "mass 11", "mass 12 g"]


def test_names_with_spaces_and_names_that_the_kit_has_too():
    data = measured(**{"wing length": [3, 4, 6], "age": ["young", "old"]})
    fit = mr.cjs(data, "~ log(`wing length`) + animal_age + age", "~ 1")
    assert fit.n_parameters == 5 and "write animal_age" in " ".join(fit.notes)


def test_covariates_of_occasions():
    effort = [np.nan, 1, 2, 2, 3, 1, 2]
    given = [{"effort": effort}, {"effort": effort[1:]}, pd.DataFrame({"effort": effort})]
    fits = [mr.cjs(DIPPERS, "~ 1", "~ effort", covariates=x) for x in given]
    assert [x.log_likelihood for x in fits] == approx([fits[0].log_likelihood] * 3)
    assert "taken to start at occasion 2" in fits[1].notes[0] and not fits[0].notes
    for covariates, said in (
        ({"flood": [0, 1]}, "needs 6 values of flood, one for each interval"),
        ({"flood": [0, None, 1, 0, 0, 0]}, "no value for interval 2"),
        ({"flood": [0] * 6, "sex": [0] * 6}, "that name is taken"),
        ([0, 1, 1, 0, 0, 0], "by name"),
    ):
        with pytest.raises(mr.DataError, match=said):
            mr.cjs(DIPPERS, "~ flood", covariates=covariates)


def test_options_that_a_formula_replaces_are_refused_beside_one():
    with pytest.raises(ValueError, match="Write group in survival"):
        mr.cjs(DIPPERS, "~ time", by_group="both")
    with pytest.raises(mr.DataError, match="differ in their occasions"):
        mr.cjs({"a": mr.datasets.dippers(), "b": mr.datasets.par_pond()})


def test_a_model_too_large_is_refused():
    rows = 5000
    data = mr.CaptureHistories(
        np.ones((rows, 4), int), covariates={"ring": [f"r{i}" for i in range(rows)]}
    )
    with pytest.raises(mr.DataError, match="about 5,000 parameters, and the limit is 1,800"):
        mr.cjs(data, "~ ring", "~ 1")
    with pytest.raises(mr.DataError, match="limit"):
        mr.cjs(mr.CaptureHistories(np.ones((1, 600), int)))


def test_keywords_do_not_load_the_formula_library():
    program = "import sys, markrecap_edu as mr; mr.cjs(mr.datasets.dippers()); print('formulaic' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
        == "False\n"
    )


def test_a_measurement_made_a_factor_is_reported_at_each_level():
    fit = mr.cjs(measured(mass=[1, 2.5, 4]), "~ C(mass)", "~ 1")
    words = mr.cjs(measured(mass=["a", "b", "c"]), "~ mass", "~ 1")
    assert fit.to_frame().group[:3].tolist() == ["mass 1", "mass 2.5", "mass 4"]
    assert_allclose(fit.to_frame()[NUMBERS], words.to_frame()[NUMBERS], atol=1e-6)
    assert fit.predict("phi", mass=[2.5, 3]).estimate.isna().tolist() == [False, True]
    line = mr.cjs(measured(mass=[1, 2.5, 4]), "~ mass", "~ 1")
    both = mr.average(fit, line)
    assert not both.notes and "at the mean" in mr.average(line).notes[0]
    each = [x.predict("phi", mass=[1, 2.5, 4]).estimate for x in both.fits]
    assert_allclose(both.to_frame().estimate[:3], both.weights @ each)
    assert_allclose(both.predict("phi", mass=[1, 2.5, 4]).estimate, both.weights @ each)


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("~ flood + flood^2", "flood ** 2 is only flood. For the power, write I(flood ** 2)"),
        ("~ sex * flood - sex:flod", "there is no term sex:flod to take away"),
        ("~ trend - 2000", "there is no term 2000 to take away"),
        ("~ I(time == 1983)", "I(time == 1983) is never true"),
        ("~ I(sex != trend)", "I(sex != trend) is always true"),
        ("~ 0 + (sex + flood) ** 2 - sex:flood - 1 + I(time == 3)", None),
    ],
)
def test_a_part_of_a_formula_that_has_no_effect_gets_a_note(formula, said):
    notes = mr.cjs(DIPPERS, formula, "~ 1", covariates=FLOOD).notes
    assert said in " ".join(notes) if said else not notes


def test_levels_made_by_arithmetic_ignore_rounding_error():
    data, tenths = measured(), {"w": np.arange(4) / 10}
    fits = [
        mr.cjs(data, f"~ C({x})", "~ 1", covariates=tenths) for x in ("w - age / 10", "trend - age")
    ]
    assert fits[0].n_parameters == fits[1].n_parameters
    assert mr.cjs(data, "~ I(C(trend) * 2)", "~ 1").n_parameters == 3
