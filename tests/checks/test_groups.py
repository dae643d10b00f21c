"""The checks test each group apart, and add the results."""

import itertools
import pickle

import numpy as np
import pytest
from scipy import stats

import markrecap_edu as mr
from markrecap_edu import checks
from markrecap_edu.checks.contingency import compare_rows

ADDED = [
    checks.transience,
    checks.recapture_timing,
    checks.trap_response,
    checks.later_recapture,
    checks.goodness_of_fit,
    checks.jolly_fit,
    checks.first_capture,
]


def study(rng, survival, capture, marked, occasions=6, transients=0.0):
    """Mark so many animals of each group on every occasion but the last. Rates are by group."""
    group = np.repeat(np.arange(len(survival)), marked * (occasions - 1))
    first = np.tile(np.repeat(np.arange(occasions - 1), marked), len(survival))
    phi, p = np.asarray(survival)[group], np.asarray(capture)[group]
    matrix = np.zeros((len(group), occasions), dtype=int)
    present = rng.random(len(group)) >= transients
    for t in range(occasions):
        present &= (t <= first) | (rng.random(len(group)) < phi)
        matrix[:, t] = (t == first) | ((t > first) & present & (rng.random(len(group)) < p))
    return mr.CaptureHistories(matrix, groups=group)


def two_groups(rng, **options):
    return study(rng, survival=[0.8, 0.5], capture=[0.6, 0.4], marked=200, **options)


def many_groups(rng, count, marked, **options):
    rates = rng.uniform(0.6, 0.9, count), rng.uniform(0.4, 0.8, count)
    return study(rng, *rates, marked, **options)


DATA = two_groups(np.random.default_rng(1))


def test_female_dippers_agree_with_r2ucare(reference):
    """The values are printed in R2ucare's vignette, which adds tables rounded to 3 decimals."""
    females = checks.goodness_of_fit(mr.read(reference / "dipper.inp")).groups["group 2"]
    assert [part.df for part in females.components] == [5, 3, 4, 0]
    found = [part.statistic for part in (*females.components, females)]
    assert found == pytest.approx([4.985, 2.041, 3.250, 0, 10.276], abs=2e-3)
    assert females.p_value == pytest.approx(0.592, abs=5e-4)


def test_the_shipped_tables_of_dippers_agree_with_r2ucare():
    females = checks.trap_response(mr.datasets.dippers_by_sex()).groups["females"]
    assert (females.statistic, females.df) == (pytest.approx(3.250, abs=5e-4), 4)


@pytest.mark.parametrize("test", ADDED)
def test_the_whole_is_the_sum_of_the_groups(test):
    apart = {name: test(part) for name, part in DATA.by_group().items()}
    for whole in (test(DATA), test(DATA.by_group())):
        assert whole.statistic == pytest.approx(sum(x.statistic for x in apart.values()))
        assert whole.df == sum(x.df for x in apart.values())
        assert whole.p_value == pytest.approx(stats.chi2.sf(whole.statistic, whole.df))
        assert {name: x.statistic for name, x in whole.groups.items()} == {
            name: x.statistic for name, x in apart.items()
        }


@pytest.mark.parametrize("test", ADDED)
def test_pooling_ignores_the_groups(test):
    ungrouped = test(mr.CaptureHistories(DATA.matrix))
    for data in (DATA, DATA.by_group()):
        pooled = test(data, by_group=False)
        assert (pooled.statistic, pooled.df) == (ungrouped.statistic, ungrouped.df)
        assert not pooled.groups


def test_groups_that_differ_are_not_taken_for_transients():
    pooled, apart = checks.goodness_of_fit(DATA, by_group=False), checks.goodness_of_fit(DATA)
    assert "transients" in pooled.next_step
    assert not apart.rejected and not apart.components[0].rejected
    assert checks.c_hat(DATA) == apart.c_hat < checks.c_hat(DATA, by_group=False)


def test_each_group_is_shown():
    check = pickle.loads(pickle.dumps(checks.goodness_of_fit(DATA)))
    frame = check.to_frame()
    assert frame.test[4:].tolist() == ["Group: 0", "Group: 1", "Goodness of fit, sum of 2 groups"]
    assert frame.df[:4].sum() == frame.df[4:6].sum() == check.df
    assert {"Transience (3.SR), 0", "Trap response (2.CT), 1"} <= {x.title for x in check.steps}


def test_a_mapping_of_tables_allows_test_2():
    tables = {name: part.method_b() for name, part in DATA.by_group().items()}
    check = checks.goodness_of_fit(tables)
    assert "need histories" in check.name
    assert check.df == checks.trap_response(DATA).df + checks.later_recapture(DATA).df
    assert checks.subgroups(tables).statistic == checks.subgroups(DATA).statistic
    assert checks.c_hat(tables, by_group=False) == checks.c_hat(DATA.method_b())


@pytest.mark.parametrize(
    "test", [checks.closure, checks.posterior_drift, checks.equal_catchability]
)
def test_other_checks_pool_a_mapping_as_they_pool_groups(test):
    assert test(DATA.by_group()).statistic == test(DATA).statistic


def test_live_dead_histories_are_split_too():
    matrix = np.zeros((len(DATA.matrix), 11), dtype=int)
    matrix[:, ::2] = DATA.matrix
    data = mr.LiveDeadHistories(matrix, groups=DATA.groups)
    assert checks.c_hat(data) == checks.c_hat(DATA)


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="by_group='none' is not a choice"):
        checks.goodness_of_fit(DATA, by_group="none")
    with pytest.raises(mr.DataError, match="no groups"):
        checks.goodness_of_fit({})
    with pytest.raises(mr.DataError, match="a and b differ in their occasions"):
        checks.goodness_of_fit({"a": mr.datasets.dippers(), "b": mr.datasets.jolly_1965()})


def test_groups_too_small_to_test_say_so():
    check = checks.goodness_of_fit(mr.CaptureHistories(DATA.matrix[:20], groups=range(20)))
    assert check.verdict == "The data are too thin to tell."
    assert "combine them" in check.next_step
    assert len(check.to_frame()) == 5 and len(check.steps) == 4 and len(check.groups) == 20


@pytest.mark.parametrize("test", [checks.jolly_fit, checks.first_capture])
def test_tests_that_cannot_add_many_groups_pool_them_and_warn(test):
    data = many_groups(np.random.default_rng(1), 11, 10)
    check = test(data)
    assert check.statistic == test(data, by_group=False).statistic
    assert "all 11 were pooled" in check.warnings[0]


@pytest.mark.parametrize("counts", [[[2, 1], [1, 5]], [[3, 2], [2, 3]]])
def test_the_mean_of_a_table_is_that_over_every_way_to_deal_its_animals(counts):
    def compared(table):
        return compare_rows(1, np.array(table), ("a", "b"), ["x", "y"])

    (top, bottom), left = np.sum(counts, axis=1), np.sum(counts, axis=0)[0]
    deals = itertools.combinations(range(top + bottom), left)
    corners = [sum(animal < top for animal in deal) for deal in deals]
    found = [compared([[x, top - x], [left - x, bottom - left + x]]).statistic for x in corners]
    table = compared(counts)
    assert table.null_moments.mean == pytest.approx(np.mean(found))
    if table.exact:
        assert table.null_moments.variance == pytest.approx(np.var(found))


def margin(studies):
    return 3 * np.sqrt(0.05 * 0.95 / studies)


@pytest.mark.slow
def test_size_and_power_with_two_groups():
    rng, studies = np.random.default_rng(1), 400
    sound = [two_groups(rng) for _ in range(studies)]
    apart = [checks.goodness_of_fit(data) for data in sound]
    assert np.mean([x.rejected for x in apart]) == pytest.approx(0.05, abs=margin(studies))
    assert np.mean([x.c_hat for x in apart]) == pytest.approx(1, abs=0.1)
    assert np.mean([checks.goodness_of_fit(x, by_group=False).rejected for x in sound[:50]]) > 0.5
    broken = [checks.goodness_of_fit(two_groups(rng, transients=0.3)) for _ in range(50)]
    assert np.mean(["transients" in x.next_step for x in broken]) > 0.9


@pytest.mark.slow
def test_size_and_power_with_many_small_groups():
    rng, studies = np.random.default_rng(1), 150
    sound = [checks.goodness_of_fit(many_groups(rng, 40, 4)) for _ in range(studies)]
    assert np.mean([x.rejected for x in sound]) == pytest.approx(0.05, abs=margin(studies))
    assert np.mean([x.c_hat for x in sound]) == pytest.approx(1, abs=0.1)
    assert np.mean([x.statistic / x.df for x in sound]) < 0.6
    broken = [checks.transience(many_groups(rng, 40, 10, transients=0.5)) for _ in range(30)]
    assert np.mean([x.rejected for x in broken]) > 0.8
