"""One rule for every estimator, over small simulated studies.

Nothing impossible, and no interval of no width, appears without a note on its own row. Every remedy
that a note names works on the same data.
"""

import ast
import re
from functools import partial

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.working.parameters import PARAMETERS, parameter_type
from tests.working.soundness import CLOSED, DEGENERATE, OPEN, REMOVAL

SHARES = {
    *("phi", "phi_unit", "phi_first", "S", "F", "tau", "psi", "entry", "seniority", "pi"),
    *("p", "c", "p_session", "f", "r", "g", "g_all_marks", "mark_loss", "reporting"),
    *("gamma_prime", "gamma_double_prime"),
}
NO_SHARES = {
    *("N", "N_chao", "N_naive", "N_by_capture", "N_super", "N_group", "M", "B", "L", "A", "X", "Y"),
    *("q", "difference", "ratio", "lambda", "recruitment"),
}
DESIGNS = [(10, 4, 0.5), (25, 3, 0.3), (25, 5, 0.4), (15, 6, 0.8), (60, 4, 0.15)]
DUST = 1e-6


def test_each_parameter_is_listed_as_a_share_or_not():
    assert SHARES ^ NO_SHARES == {*PARAMETERS, "phi_unit"} == SHARES | NO_SHARES
    assert {x for x in SHARES | NO_SHARES if parameter_type(x).is_probability} == SHARES


def studies(survival, repeats=4, **more):
    return [
        mr.simulate(mr.Scenario(size, k, survival, p, **more), [size, k, seed])
        for size, k, p in DESIGNS
        for seed in range(repeats)
    ]


def known_alive(histories):
    """Count from the animals themselves, and not by the kit's tables."""
    column = np.arange(histories.occasions)
    first, last = histories.first_caught[:, None], histories.last_caught[:, None]
    return np.abs(histories.counts) @ ((first <= column) & (column <= last))


def assert_honest(estimator, *data, fewest=lambda row: 0):
    result = estimator(*data)
    frame = result.to_frame()
    for row in frame.itertuples():
        least = fewest(row) if row.parameter in ("N", "N_chao") else 0
        most = 1 if row.parameter in SHARES else np.inf
        numbers = np.array([row.estimate, row.lower, row.upper])
        if (numbers < least - DUST).any() or (numbers > most + DUST).any():
            assert re.search("below|above|pass|negative", row.note), (row, result)
        if row.upper - row.lower < 1e-9:
            assert "no width" in row.note, (row, result)
    for note in {*frame.note, *result.notes}:
        assert_remedies_work(note, estimator, data)


def assert_remedies_work(note, estimator, data):
    named = [
        name for name in re.findall(r"\b[a-z]+_[a-z_]+\b|\bschnabel\b", note) if hasattr(mr, name)
    ]
    options = {
        name: ast.literal_eval(value) for name, value in re.findall(r'\b(\w+)=("[\w-]+"|\d+)', note)
    }
    if "closed_population with" in note:
        mr.closed_population(*data, model=options.pop("model"))
    elif "With full histories" not in note:
        for name in named:
            getattr(mr, name)(*data)
    for name, value in options.items():
        if (estimator, name, value) not in _tried or name != "interval":
            _tried.add((estimator, name, value))
            estimator(*data, **{name: value})


_tried = set()


@pytest.mark.slow
@pytest.mark.parametrize("name", [*CLOSED, *REMOVAL])
def test_closed(name):
    for histories in [*(x.histories for x in studies(1)), *DEGENERATE]:
        occasions = 2 if "petersen" in name else histories.occasions
        seen = np.abs(histories.counts) @ histories.matrix[:, :occasions].any(axis=1)
        assert_honest((CLOSED | REMOVAL)[name], histories, fewest=lambda _, seen=seen: seen)


LIKELIHOODS = {
    "cjs": mr.cjs,
    "cjs_abundance": mr.cjs_abundance,
    "cjs_abundance-time": partial(mr.cjs_abundance, capture="time"),
    "cjs_abundance-profile": partial(mr.cjs_abundance, interval="profile"),
    "fisher_ford-bootstrap": partial(mr.fisher_ford, interval="bootstrap", resamples=30),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", OPEN | LIKELIHOODS)
def test_open(name):
    for histories in [*(x.histories for x in studies(0.8)), *DEGENERATE]:
        of_marks = name.startswith(("fisher_ford", "jackson", "recruits"))
        known = histories.summary().caught if of_marks else known_alive(histories)
        assert_honest(
            (OPEN | LIKELIHOODS)[name],
            histories,
            fewest=lambda row, known=known: known[row.occasion - 1],
        )


@pytest.mark.slow
@pytest.mark.parametrize("estimator", [mr.popan, mr.pradel])
def test_with_recruitment(estimator):
    for histories in [*(x.histories for x in studies(0.8, 1)), *DEGENERATE]:
        known = known_alive(histories)
        assert_honest(estimator, histories, fewest=lambda row, known=known: known[row.occasion - 1])


@pytest.mark.slow
@pytest.mark.parametrize("estimator", [mr.huggins, partial(mr.closed_population, model="Mh2")])
def test_given_capture(estimator):
    for histories in [*(x.histories for x in studies(1, 1)), *DEGENERATE]:
        assert_honest(estimator, histories, fewest=lambda _, seen=histories.animals: seen)


def test_with_states():
    for marked in (2, 5, 12):
        moves = [[0.8, 0.2], [0.3, 0.7]]
        assert_honest(mr.multistate, mr.simulate_movement(moves, marked=marked, seed=marked))


@pytest.mark.slow
@pytest.mark.parametrize("estimator", [mr.brownie, mr.burnham])
def test_with_the_dead(estimator):
    for simulated in studies(0.6, 1, recovery=0.6):
        assert_honest(estimator, simulated.live_dead)


@pytest.mark.slow
@pytest.mark.parametrize(
    "estimator",
    [
        mr.robust_design,
        mr.kendall,
        partial(mr.robust_design, model="Mh"),
        partial(mr.resident_abundance, seed=1, resamples=20),
        partial(mr.resident_abundance, interval="clavel"),
    ],
)
def test_in_sessions(estimator):
    for simulated in studies(0.7, 1, secondary=3, transients=3):
        histories = simulated.histories
        twice = histories.matrix.sum(axis=1) > 1
        known = histories.pooled().matrix[twice].sum(axis=0)
        assert_honest(estimator, histories, fewest=lambda row, known=known: known[row.occasion - 1])


@pytest.mark.slow
def test_those_that_take_bare_counts():
    rng = np.random.default_rng(1)
    for a, b, c, d, e, f, g, h in rng.integers(0, 12, (60, 8)).tolist():
        assert_honest(mr.double_tagging, a, b)
        assert_honest(mr.reporting_rate, a + b + 1, a, c + d + 1, c)
        assert_honest(mr.change_in_ratio, (a, b), (c, d), (e, f), fewest=lambda _, n=e + f: n)
        assert_honest(
            mr.two_stage_change_in_ratio,
            (a, b),
            (c, d),
            (e, f),
            (g, h),
            fewest=lambda _, n=g + h: n,
        )
        assert_honest(partial(mr.minta_mangel, trials=100), [a % 3, b % 3], c, fewest=lambda _: 2)
        assert_honest(partial(mr.removal, method="two-pass"), [a, b], fewest=lambda _, n=a + b: n)


def test_the_table_marks_what_cannot_be_right():
    newts = mr.jolly_seber(mr.datasets.garden_newts())
    row = newts.to_frame().query("parameter == 'N' and occasion == 4").iloc[0]
    assert row.lower < 5 and "below the number known to be there" in row.note
    assert "0.002 to 21.0 †" in repr(
        newts
    ) and "- † Some confidence intervals include impossible" in repr(newts)
    assert "†" not in repr(mr.cjs(mr.datasets.dippers(), "constant", "constant"))


def test_a_gain_wholly_below_0_is_a_sign_that_the_model_fails(reference):
    gains = (
        mr.robust_design(mr.read(reference / "robust.inp"))
        .to_frame()
        .query("parameter == 'B' and upper < 0")
    )
    assert len(gains) and gains.note.str.contains("the model does not suit the data").all()
    assert not gains.note.str.contains("too small to tell").any()
