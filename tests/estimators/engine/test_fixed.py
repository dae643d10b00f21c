"""Fixed values, dots in histories, and covariates that come with an index."""

import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from pytest import approx
from scipy.optimize import minimize
from scipy.special import expit

import markrecap_edu as mr
from markrecap_edu.estimators.survival.fates import chance, live_fates
from tests.estimators.engine.studies import both, closed, live, moving, sessions

NUMBERS = ["estimate", "se", "lower", "upper"]
DIPPERS = mr.datasets.dippers_by_sex()
STEADY = dict.fromkeys(("survival", "fidelity", "capture", "recovery"), "constant")
MODELS = {
    "cjs": (lambda **x: mr.cjs(DIPPERS, "~ trend", "constant", **x), "p"),
    "cjs_abundance": (lambda **x: mr.cjs_abundance(mr.datasets.dippers(), **x), "p"),
    "multistate": (lambda **x: mr.multistate(moving(300, 1), "~ 1", "~ 1", **x), "p"),
    "popan": (lambda **x: mr.popan(DIPPERS, entry="constant", **x), "phi"),
    "pradel": (lambda **x: mr.pradel(DIPPERS, **x), "lambda"),
    "brownie": (lambda **x: mr.brownie(mr.datasets.mallards(), "constant", "constant", **x), "S"),
    "burnham": (lambda **x: mr.burnham(both(300, 1).described(times=None), **STEADY, **x), "F"),
    "huggins": (lambda **x: mr.huggins(closed(200, 1), "~ behaviour", **x), "c"),
    "kendall": (
        lambda **x: mr.kendall(sessions(300, 1), emigration="random", **x),
        "gamma_double_prime",
    ),
    "M0": (lambda **x: mr.closed_population(closed(200, 1), "M0", **x), "p"),
    "Mb": (lambda **x: mr.closed_population(closed(200, 1), "Mb", **x), "p"),
    "Mh2": (lambda **x: mr.closed_population(closed(400, 1), "Mh2", **x), "pi"),
}


@pytest.mark.parametrize("name", MODELS)
def test_fixing_a_parameter_at_its_estimate_changes_only_the_count(name):
    fit, parameter = MODELS[name]
    free = fit()
    held = fit(fixed={parameter: free.value(parameter)})
    assert held.log_likelihood == approx(free.log_likelihood, abs=1e-6)
    assert held.n_parameters == free.n_parameters - 1
    assert_allclose(held.to_frame().estimate, free.to_frame().estimate, rtol=1e-4)
    row = held.to_frame().query("parameter == @parameter").iloc[0]
    assert row.se == 0 and row.lower == row.upper == row.estimate and "You fixed" in row.note
    assert "fixed" in held.method and "no width" not in row.note
    assert mr.compare(free, held).best is held


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_a_fit_with_fixed_values_has_working_a_picture_and_an_average(name):
    fit, parameter = MODELS[name]
    free = fit()
    held = pickle.loads(pickle.dumps(fit(fixed={parameter: 0.98 * free.value(parameter)})))
    assert held.steps.html() and held.plot(Figure().subplots()).has_data()
    assert held.predict(parameter.replace("c", "p") if parameter == "c" else parameter).size
    mixed = mr.average(free, held).value(parameter)
    assert 0.98 * free.value(parameter) < mixed < free.value(parameter)


def test_fixing_at_a_profile_limit_costs_the_chi_square():
    free = mr.cjs(DIPPERS, "time", "~ 1", interval="profile")
    held = mr.cjs(DIPPERS, "time", "~ 1", fixed={"phi": {3: free.interval("phi", 3)[1]}})
    test = mr.compare(free, held).tests.iloc[0]
    assert (test.statistic, test.df) == (approx(3.8415, abs=2e-3), 1)


def with_a_gap(data, column):
    return mr.CaptureHistories(np.insert(data.matrix, column, 0, axis=1), data.counts)


def test_an_occasion_with_no_captures_gets_a_note_whose_remedy_works():
    data = mr.simulate(mr.Scenario(400, 6, 0.8, 0.9), 1).histories
    gap = with_a_gap(data, 3)
    naive = mr.cjs(gap, "time", "constant")
    assert naive.value("p") < 0.8 and "No animal was caught on occasion 4" in naive.notes[-1]
    assert 'fixed={"p": {4: 0}}' in naive.to_frame().query("parameter == 'p'").note.iloc[0]
    mended = mr.cjs(gap, "time", "constant", fixed={"p": {4: 0}})
    whole = mr.cjs(data, "time", "constant")
    assert mended.value("p") == mended.value("p", 2) == approx(whole.value("p"))
    assert mended.value("p", 4) == 0 and "No animal" not in " ".join(mended.notes)
    assert mended.log_likelihood == approx(whole.log_likelihood)
    assert mended.value("phi*phi") == approx(whole.value("phi", 3))


@pytest.mark.parametrize("name", ["huggins", "kendall", "popan"])
def test_each_model_s_remedy_for_an_empty_occasion_removes_its_note(name):
    voles = mr.simulate(mr.Scenario(200, 3, secondary=3), 1).histories
    fit = {
        "huggins": lambda **x: mr.huggins(with_a_gap(closed(200, 1), 2), "~ behaviour", **x),
        "kendall": lambda **x: mr.kendall(with_a_gap(voles, 4), [3, 4, 3], emigration="none", **x),
        "popan": lambda **x: mr.popan(with_a_gap(live(200, 1), 2), entry="constant", **x),
    }[name]
    naive = fit()
    (note,) = (x for x in naive.make_notes() if "No animal was caught" in x.text)
    mended = fit(fixed=note.remedy.value)
    assert "No animal was caught" not in " ".join(mended.notes)
    assert mended.log_likelihood > naive.log_likelihood + 10


def test_a_table_fixes_single_cells():
    table = pd.DataFrame({"parameter": "p", "occasion": [3], "group": ["males"], "estimate": [0.5]})
    fit = mr.cjs(DIPPERS, "~ 1", "~ 1", fixed=table)
    assert fit.value("p", 3, "males") == 0.5 and fit.n_parameters == 2
    assert fit.value("p", 3, "females") == fit.value("p", 4, "males") > 0.8
    apart = [mr.datasets.dippers(x) for x in ("males", "females")]
    same = {"phi": fit.value("phi"), "p": fit.value("p", 2, "males")}
    own = pd.DataFrame(
        {
            "parameter": ["phi", "p", "p"],
            "occasion": [None, None, 3],
            "estimate": [*same.values(), 0.5],
        }
    )
    parts = mr.cjs(apart[0], fixed=own), mr.cjs(apart[1], fixed=same)
    assert sum(x.log_likelihood for x in parts) == approx(fit.log_likelihood)
    assert parts[1].n_parameters == 0


def test_rows_of_a_fit_s_own_table_can_be_fixed():
    data = live(300, 1)
    free = mr.cjs(data, "~ new", "time")
    rows = free.to_frame().query("age == 'new' and parameter == 'phi'")
    held = mr.cjs(data, "~ new", "time", fixed=rows)
    assert held.log_likelihood == approx(free.log_likelihood)
    assert held.n_parameters == free.n_parameters - 1
    per_unit = mr.cjs(data, "~ 1", "~ 1", fixed={"phi_unit": 0.7})
    assert_allclose(per_unit.find("phi").value, 0.7**data.intervals)


def test_a_fixed_move_leaves_the_rest_to_the_others():
    geese = mr.datasets.goose_movements()
    free = mr.multistate(geese)
    move = {"state": "Carolinas", "to": "Chesapeake"}
    held = mr.multistate(
        geese, fixed=[{"parameter": "psi", "estimate": free.value("psi", **move)} | move]
    )
    assert held.log_likelihood == approx(free.log_likelihood)
    assert_allclose(held.to_frame().estimate, free.to_frame().estimate, rtol=1e-4)
    assert_allclose(held.predict("psi").estimate, free.predict("psi").estimate, rtol=1e-4)


def test_no_entries_and_no_deaths_make_popan_model_m0():
    rabbits = mr.datasets.cottontails()
    fit = mr.popan(closed(200, 1), fixed={"phi": 1, "entry": 0})
    assert fit.value("N", 3) == approx(
        mr.closed_population(closed(200, 1), "M0").value("N"), rel=1e-5
    )
    assert fit.value("B", 2) == 0 and fit.se("B", 2) == 0 and fit.n_parameters == 2
    assert mr.closed_population(rabbits, "Mt", fixed={"p": {16: 0}}).value("N") == approx(
        mr.closed_population(rabbits, "Mt").value("N"), rel=1e-5
    )


@pytest.mark.parametrize(
    ("fixed", "said"),
    [
        ({"S": 1}, "Choose from: phi, p"),
        ({"p": 1.2}, "from 0 to 1"),
        ({"p": "none"}, "Give a number"),
        ({"p": {1: 0}}, "For occasion, choose from 2, 3"),
        ({"p": {4: 0}}, "could not have happened"),
        ({"p": 1}, "could not have happened"),
        (0.5, "by parameter"),
        ([{"parameter": "p", "sex": "males", "estimate": 0}], "needs the columns"),
        ([{"parameter": "p", "group": "young", "estimate": 0}], "choose from"),
        ([{"parameter": "p", "state": "A", "estimate": 0}], "selects by state"),
        ([{"parameter": "p", "estimate": x} for x in (0.2, 0.3)], "two different values"),
    ],
)
def test_a_bad_fixed_value_is_refused_with_its_cause(fixed, said):
    with pytest.raises(mr.DataError, match=said):
        mr.cjs(DIPPERS, "~ 1", "~ 1", fixed=fixed)


def dotted(data, seed):
    """Hide a third of the animals on each occasion, as when some sites are not visited."""
    rng = np.random.default_rng(seed)
    unavailable = (rng.random((4, data.occasions)) < 0.35)[rng.integers(0, 4, len(data.matrix))]
    matrix = data.matrix * ~unavailable
    kept = matrix.any(axis=1)
    states = None if data.states is None else np.where(matrix, data.states, "0")[kept]
    return mr.CaptureHistories(matrix[kept], unavailable=unavailable[kept], states=states)


def test_cjs_with_dots_is_the_sum_over_each_history_s_fates():
    data = dotted(mr.simulate(mr.Scenario(40, 5, 0.8, 0.6), 1).histories, 1)
    plain = data.dots_as_misses().strings

    def misfit(logits):
        phi, p = expit(logits)
        each = zip(plain, data.unavailable, strict=True)
        fates = (live_fates(history, phi, p * ~dots[1:]) for history, dots in each)
        return -sum(np.log(sum(map(chance, ways))) for ways in fates)

    fit = mr.cjs(data, "constant", "constant")
    best = minimize(misfit, [1, 0])
    assert fit.log_likelihood == approx(-best.fun) and not fit.warnings
    assert [fit.value("phi"), fit.value("p")] == approx(expit(best.x), abs=1e-5)
    with pytest.raises(mr.DataError, match="different data"):
        mr.compare(fit, mr.cjs(data.dots_as_misses(), "constant", "constant"))


@pytest.mark.parametrize("name", ["cjs", "multistate", "huggins"])
def test_dots_remove_the_bias_that_misses_would_cause(name):
    data, fit = {
        "cjs": (
            mr.simulate(mr.Scenario(2000, 6, 0.8, 0.5), 1).histories,
            lambda x: mr.cjs(x, "~ 1", "~ 1"),
        ),
        "multistate": (
            mr.simulate_movement([[0.8, 0.2], [0.3, 0.7]], marked=300, seed=1),
            lambda x: mr.multistate(x, "~ 1", "~ 1"),
        ),
        "huggins": (mr.simulate(mr.Scenario(2000, 6, 1, 0.5), 1).histories, mr.huggins),
    }[name]
    data = dotted(data, 2)
    right, wrong = fit(data), fit(data.dots_as_misses())
    assert abs(right.value("p") - 0.5) < 3 * right.se("p") < 0.5 - wrong.value("p")
    assert right.deviance > 0 and right.goodness_of_fit.p_value > 0.001 and not right.warnings


def test_a_series_is_matched_to_the_occasions_by_its_index():
    years = pd.Series([3.0, 1, 4, 1, 5, 9], range(1981, 1987))
    birds = mr.datasets.dippers().described(labels=range(1981, 1988))

    def slope(rain, data=birds):
        return mr.cjs(data, "~ rain", "~ 1", covariates={"rain": rain}).coefficients.estimate[1]

    assert slope(years[::-1]) == slope(years) == slope(years.tolist())
    with pytest.raises(mr.DataError, match="no value for 1981"):
        slope(years.set_axis(range(1982, 1988)))
    with pytest.raises(mr.DataError, match="not in rising order"):
        slope(years[::-1], birds.described(labels=None))
    unmatched = mr.cjs(birds.described(labels=None), "~ rain", covariates={"rain": years})
    assert "used in the order given" in " ".join(unmatched.notes)


def test_by_group_means_the_same_in_every_model():
    assert mr.popan(DIPPERS, by_group="none").find("N_super").group is None
    assert mr.cjs(DIPPERS, by_group=True).method == mr.cjs(DIPPERS, by_group="both").method
    assert mr.cjs(DIPPERS, by_group=False).method == mr.cjs(DIPPERS).method
    with pytest.raises(ValueError, match="by_group"):
        mr.popan(DIPPERS, by_group="no")
