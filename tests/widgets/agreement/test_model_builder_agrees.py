"""Every tab shows the fit that `mr.cjs` gives for the terms that are ticked."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import markrecap_edu as mr
from markrecap_edu.widgets.stage.screen import Screen
from tests.lessons.words import run_shown_code
from tests.widgets.wandering import wander

DIPPERS = mr.datasets.dippers_by_sex()


@cache
def fitted(survival, capture):
    return mr.cjs(DIPPERS, survival, capture, covariates={"flood": [0, 1, 1, 0, 0, 0]})


def ticked(screen, rate):
    chips = [x for x in screen.having("aria-pressed") if x.attributes["aria-pressed"] == "true"]
    terms = [x.name.partition(" by ")[2] for x in chips if x.name.startswith(f"{rate} by ")]
    return f"~ {' + '.join(terms).replace(' × ', ':') or 1}"


def number(pattern, words):
    return float(re.search(pattern, words)[1].replace("−", "-"))


def chosen_rate(state, fit):
    group, _, interval = state.cell
    rows = fit.to_frame().query("parameter == @state.parameter")
    occasion = interval + (1 if state.parameter == "phi" else 2)
    rows = rows[rows.occasion.isna() | (rows.occasion == occasion)]
    if "group" in rows:
        rows = rows[rows.group.isna() | (rows.group == list(DIPPERS)[group])]
    return rows.estimate.item()


def check_cells(state, screen, fit):
    if not np.isnan(rate := chosen_rate(state, fit)):
        assert number(r", [φp] is ([\d.]+)\.", screen.words) == approx(rate, abs=0.0051)


def check_matrix(state, screen, fit):
    if not np.isnan(rate := chosen_rate(state, fit)):
        (row,) = (x.words for x in screen.elements if "mr-lit" in x.classes)
        assert float(row.split()[-1]) == approx(rate, abs=0.0051)


def check_link(state, screen, fit):
    if "no coefficients of its own" not in screen.words:
        shown = number(r"\) = ([\d.]+)$", screen.words)
        assert shown == approx(chosen_rate(state, fit), abs=0.00051)


def check_fit(state, screen, fit):
    test = fit.goodness_of_fit
    assert test.verdict in screen.words
    assert not test.df or f"χ² is {test.statistic:.1f} on {test.df} degrees" in screen.words


def check_models(state, screen, fit):
    table = mr.compare(*(fitted(*pair) for pair in state.tried), c_hat=state.c_hat).to_frame()
    rows = [x.words.split() for x in screen.elements if x.tag == "tr"][1:]
    scores = table["aicc" if state.c_hat == 1 else "qaicc"].tolist()
    assert [float(row[-3]) for row in rows] == approx(scores, abs=0.051)
    assert [float(row[-4]) for row in rows] == approx(table.deviance.tolist(), abs=0.051)
    assert [float(row[-1]) for row in rows] == approx(table.weight.tolist(), abs=0.0051)


def check_code(state, screen, fit):
    python = next(x for x in screen.elements if "mr-code" in x.classes)
    exec("".join(python.pieces), names := {})
    assert names["fit"].to_frame().equals(fit.to_frame())


CHECKS = {
    "cells": check_cells,
    "matrix": check_matrix,
    "link": check_link,
    "fit": check_fit,
    "models": check_models,
    "code": check_code,
}


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(x, marks=pytest.mark.slow) for x in range(2, 6))]
)
def test_every_tab(seed, tmp_path):
    panel, models, programs = mr.widgets.model_builder(), set(), set()
    for move, (state, screen) in enumerate(wander(panel, seed, 14)):
        fit = fitted(ticked(screen, "survival"), ticked(screen, "capture"))
        models.add(fit.method)
        assert number(r"K (?:\d+ → )?(\d+)", screen.words) == fit.n_parameters
        assert number(r"AICc (?:\S+ → )?([\d.]+)", screen.words) == approx(fit.aicc, abs=0.051)
        CHECKS[state.tab](state, screen, fit)
        # Each tab also gets a turn, so that a short walk reaches all of them.
        tab = list(CHECKS)[move % len(CHECKS)]
        other = Screen(str(panel._view.frame(replace(state, tab=tab))))
        CHECKS[tab](state, other, fit)
        run_shown_code(other, tmp_path, programs)
    assert len(models) >= 3 and programs
