"""The hidden Markov term gives the likelihoods that the multinomial one does."""

import pickle
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import markrecap_edu as mr
from markrecap_edu.estimators import engine
from markrecap_edu.estimators.engine import Chain, HiddenMarkov, Model, Traced, size_limits
from markrecap_edu.estimators.engine.autodiff import concatenate
from markrecap_edu.estimators.engine.specification.variables import factor
from markrecap_edu.estimators.survival.multistate import transition_matrices
from tests.estimators.engine.studies import live, moving

NUMBERS = ["estimate", "se", "lower", "upper"]


def chain(S, p, start, psi=None):
    """The states are the sites and then death. The observations are a miss and then each site."""
    sites = start.shape[-1] - 1
    moves = np.ones((1, 1)) if psi is None else transition_matrices(psi, np.zeros((sites, sites)))
    S, p = (x[..., None] + np.zeros((sites, 1)) for x in (S, p))
    living = np.eye(sites + 1, sites)  # Adds a row for the dead.
    last = np.eye(sites + 1)[-1]

    def with_the_dead(rows, dead):
        return (rows[..., None, :, :] * living[..., None]).sum(-2)[..., 0, :] + np.outer(last, dead)

    transition = with_the_dead(concatenate(S * moves, 1 - S), last)
    observation = with_the_dead(concatenate(1 - p, p * np.eye(sites)), last[::-1])
    return Chain(Traced(start[None]), transition, observation)


def hidden_markov_model(data, survival, capture, movement=None):
    k, rows = data.occasions, np.arange(len(data.matrix))
    sites = ["here"] if movement is None else data.movement_table().states
    codes = data.matrix * (1 if movement is None else np.searchsorted(sites, data.states) + 1)
    rules = [engine.read_rule("survival", survival), engine.read_rule("capture", capture)]
    animals = engine.Animals(data, rules, None)
    keys = {key: x[..., None] for key, x in animals.keys_at(animals.class_of_row).items()}
    keys |= {"time": np.arange(k - 1)[None, :, None], "state": np.arange(len(sites))[None, None]}
    own = {name: factor(name, sites) for name in ("state", "to")}
    parameters = [
        engine.Parameter(
            name,
            rule,
            animals.variables_for(rule, when, own),
            [engine.Cells(keys)],
            when,
            0.6,
            lengths,
        )
        for name, rule, when, lengths in (
            ("S", rules[0], range(1, k), data.intervals),
            ("p", rules[1], range(2, k + 1), None),
        )
    ]
    if movement is not None:
        ends = {"state": keys["state"][..., None], "to": keys["state"][None]}
        moves = engine.Cells(ends, ~np.eye(len(sites), dtype=bool)[None, None])
        rule = engine.read_rule("movement", movement)
        parameters.append(engine.Parameter("psi", rule, own, [moves], range(1, k), 0.2))
    term = HiddenMarkov(
        np.abs(data.counts),
        chain,
        {x.name: x.index for x in parameters},
        {"start": np.eye(len(sites) + 1)[codes[rows, data.first_caught] - 1]},
        histories=codes,
        first=data.first_caught,
        last=np.where(data.counts < 0, data.last_caught, k - 1),
        states=len(sites) + 1,
    )
    return Model(parameters, [term])


def fitted(data, *formulas):
    model = hidden_markov_model(data, *formulas)
    rates = [engine.rates_of(model.parameters[x]) for x in ("S", "p")]
    return engine.fit_model(model, rates, data=data, method="HMM", source="")


def assert_the_same(ours, theirs):
    assert ours.log_likelihood == pytest.approx(theirs.log_likelihood, abs=1e-7)
    assert ours.n_parameters == theirs.n_parameters
    frame = ours.to_frame()
    others = theirs.to_frame().query("parameter != 'psi'")
    assert_allclose(frame[NUMBERS], others[NUMBERS], atol=2e-5)
    assert frame.note.astype(bool).tolist() == others.note.astype(bool).tolist()


@pytest.mark.parametrize("formulas", [("~ sex + mass", "constant"), ("time", "time")])
def test_it_gives_cjs(formulas):
    data = live(150, 1)
    assert_the_same(fitted(data, *formulas), mr.cjs(data, *formulas))


def test_it_gives_multistate():
    data = moving(150, 1)
    ours, theirs = (
        fitted(data, "~ state", "~ 1", "~ 0 + state:to"),
        mr.multistate(data, capture="~ 1"),
    )
    assert_the_same(ours, theirs)
    assert_allclose(ours.predict("psi")[NUMBERS], theirs.predict("psi")[NUMBERS], atol=2e-5)


def test_a_fit_with_no_expected_counts_has_working_and_says_that_it_has_no_test():
    fit = pickle.loads(pickle.dumps(fitted(live(60, 1), "~ 1", "~ 1")))
    assert any(step.curve for step in fit.steps) and np.isnan(fit.deviance)
    with pytest.raises(mr.DataError, match="no table of expected counts"):
        fit.goodness_of_fit  # noqa: B018


def test_blocks_of_rows_change_nothing(monkeypatch):
    data = live(100, 1)
    whole = hidden_markov_model(data, "~ mass", "time")
    monkeypatch.setattr(size_limits, "CELLS_AT_ONCE", whole.cost // 3)
    cut = hidden_markov_model(data, "~ mass", "time")
    assert len(cut.blocks) > 2
    x = whole.start()[None]
    for ours, theirs in zip(cut.log_likelihood(x), whole.log_likelihood(x), strict=True):
        assert_allclose(ours, theirs)


def classes(S, p, mixing):
    """CJS in which each animal keeps one of several capture probabilities."""
    each = [chain(S[..., None], p[..., i : i + 1, None], np.eye(2)[:1]) for i in range(p.shape[-1])]
    shown = concatenate(*(x.observation.reshape(-1) for x in each)).reshape(1, len(each), 1, 2, 2)
    return Chain(
        each[0].initial[:, :, None], each[0].transition[:, :, None], shown, Traced(mixing[None])
    )


def mixture_term(histories, mixing):
    index = engine.specification.cells.RateIndex
    return HiddenMarkov(
        np.ones(len(histories)),
        classes,
        {"S": index("S", np.zeros((1, 1), int)), "p": index("p", np.arange(len(mixing))[None])},
        {"mixing": np.array([mixing])},
        histories=histories,
        first=np.zeros(len(histories), int),
        last=np.full(len(histories), histories.shape[1] - 1),
        states=2,
        latent=len(mixing),
    )


def probabilities(term, S, p):
    return np.exp(
        term.log_likelihood({"S": Traced(np.array([[S]])), "p": Traced(np.array([p]))}).value[0]
    )


def test_a_latent_axis_averages_the_histories_and_counts_in_the_cost():
    histories = np.array([(1, *x) for x in product((0, 1), repeat=4)])
    mixed, plain = mixture_term(histories, [0.2, 0.5, 0.3]), mixture_term(histories, [1.0])
    each = [probabilities(plain, 0.7, [p]) for p in (0.1, 0.4, 0.8)]
    assert_allclose(probabilities(mixed, 0.7, [0.1, 0.4, 0.8]), np.dot([0.2, 0.5, 0.3], each))
    assert sum(each[0]) == pytest.approx(1) and mixed.cost == 3 * plain.cost


def test_a_long_history_does_not_underflow():
    term = mixture_term(np.ones((1, 400), int), [1.0])
    found = term.log_likelihood({"S": Traced(np.array([[0.5]])), "p": Traced(np.array([[0.1]]))})
    assert found.value[0, 0] == pytest.approx(399 * np.log(0.05))
