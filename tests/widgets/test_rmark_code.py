"""The model builder's R program fits the kit's model.

The slow tests run each program in RMark itself, as far as the design matrix, which needs no copy of
MARK. They skip unless R and its package RMark are installed.
"""

import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import markrecap_edu as mr
from tests.widgets.helpers import elements, text

OCCASIONS = 5
UNEQUAL = (0, 0.7, 2, 2.4, 4.1)
ODD = 'a "b" \\ #;\n\u00e9\u2028'
COVARIATES = {
    "flood": [0, 1, 1, 0],
    "rain (mm)": [3.25, 1e-5, -4, 1.5],
    "weather": ["wet", ODD, "Wet", "wet"],
    "fixed": [2, 1, 5, 3, 9],
}


@cache
def study(group_name="sex", times=None):
    """Simulate histories with columns of numbers and of text, under awkward names."""
    matrix = mr.simulate(mr.Scenario(120, OCCASIONS, 0.8, 0.6), 1).histories.matrix
    rng = np.random.default_rng(1)
    rows = len(matrix)
    columns = {
        "mass": rng.integers(15, 19, rows),
        "wing length": rng.integers(1, 9, rows) / 4,
        "Time": rng.integers(1, 5, rows),
        "stage": rng.choice(["egg", "Adult"], rows),
        "village": rng.choice(["upper town", ODD], rows),
        "species": ["newt"] * rows,
    }
    counts = rng.choice([1, 2, -1], rows, p=[0.8, 0.15, 0.05])
    groups = rng.choice(["f", "m"], rows)
    return mr.CaptureHistories(
        matrix, counts, groups=groups, group_name=group_name, covariates=columns, times=times
    )


def builder(data, survival, capture="~ 1"):
    return mr.widgets.model_builder(
        data, COVARIATES, survival=survival, capture=capture, tab="code"
    )


def r_program(panel):
    (listing,) = (x for x in elements(panel, cls="mr-code") if x["data-language"] == "r")
    return listing.words


def test_a_function_of_an_individual_covariate_is_computed_in_the_data():
    program = r_program(builder(study(), "~ log(mass) + I(mass ** 2)"))
    assert "Phi = list(formula = ~ logmass + mass2)" in program
    assert "data$logmass <- log(data$mass)\ndata$mass2 <- data$mass ^ 2" in program


def test_a_factor_of_the_animals_is_a_group_with_a_name_that_rmark_can_take():
    program = r_program(builder(study("age"), "~ animal_age + stage"))
    assert 'data$class <- factor(data$age, levels = c("f", "m"))' in program
    assert 'groups = c("class", "class2")' in program


def test_trend_counts_intervals_when_they_are_unequal():
    program = r_program(builder(study(times=UNEQUAL), "~ trend"))
    assert "as.integer(time) - 1" in program and "Time" not in program
    assert "time.intervals = c(0.7, 1.3, 0.4, 1.7)" in program


def test_an_aliased_term_is_left_out_since_rmark_would_count_it():
    assert "Phi = list(formula = ~ time)," in r_program(builder(study(), "~ time + flood"))


@pytest.mark.parametrize(
    ("survival", "reason"),
    [
        ("~ I(mass > 15 + age)", "I(mass > 15 + age) is calculated from both mass"),
        ("~ -1 + flood", "The formula has no intercept"),
        ("~ C(trend * 0.1 + 0.2 - age * 0.1)", "Some values of C("),
    ],
)
def test_it_says_what_rmark_cannot_fit(survival, reason):
    panel = builder(study(), survival)
    assert [x["data-language"] for x in elements(panel, cls="mr-code")] == ["python"]
    assert f"cannot be written for RMark. {reason}" in text(panel)


def test_the_histories_written_for_tables_have_the_tables_likelihood():
    panel = mr.widgets.model_builder(survival="~ sex + time", tab="code")
    strings, counts, names, sizes = (
        re.findall(r"[-\w]+", x)
        for x in re.findall(r"c\(([^)]*)\)", r_program(panel).partition("data.frame")[2])[:4]
    )
    groups = np.repeat(names, np.array(sizes, dtype=int))
    data = mr.CaptureHistories.from_strings(strings, np.array(counts, dtype=int), groups=groups)
    fit = mr.cjs(data, "~ sex + time", "~ 1")
    assert fit.log_likelihood == approx(panel.fit.log_likelihood, abs=1e-6)


RUN_TO_THE_DESIGN_MATRIX = """
mark <- function(...) RMark::mark(..., run = FALSE)
if (file.exists("data.csv")) data <- read.csv(
  "data.csv", colClasses = c(ch = "character"), check.names = FALSE, encoding = "UTF-8")
source("program.R", encoding = "UTF-8")
product <- `*`
animals <- processed$data
group <- if (is.null(processed$group.covariates)) rep(1, nrow(animals)) else as.integer(animals$group)
for (name in c("Phi", "p")) {
  cells <- ddl[[name]]
  pairs <- merge(
    data.frame(animal = seq_along(group), g = group, cohort = regexpr("1", animals$ch)),
    data.frame(row = cells$model.index, g = as.integer(cells$group), cohort = cells$occ.cohort,
               interval = as.integer(cells$time)))
  entries <- fit$simplify$design.matrix[fit$simplify$pim.translation[pairs$row], , drop = FALSE]
  entries <- entries[, startsWith(colnames(entries), paste0(name, ":")), drop = FALSE]
  values <- matrix(0, nrow(entries), ncol(entries))
  for (entry in unique(c(entries))) {
    each <- rep_len(eval(str2lang(as.character(entry)), animals), nrow(animals))
    values[entries == entry] <- each[pairs$animal[row(entries)[entries == entry]]]
  }
  write.csv(cbind(pairs[c("animal", "cohort", "interval")], values), paste0(name, ".csv"),
            row.names = FALSE)
}
"""


@cache
def has_rmark():
    command = ["Rscript", "-e", "library(RMark)"]
    found = shutil.which("Rscript") is not None
    return found and subprocess.run(command, capture_output=True, check=False).returncode == 0


def animals_of(data):
    columns = {"ch": data.strings, "freq": data.counts, data.group_name: data.groups}
    return pd.DataFrame(columns | dict(data.covariates))


def kits_variables(parameter, cells, animals, group_name):
    """Give each of RMark's cells its variables, from their definitions in the docs."""
    is_capture = parameter.name == "p"
    interval = cells.interval.to_numpy()
    known = {
        "time": interval + is_capture,
        "trend": interval - 1,
        "age": interval - cells.cohort + is_capture,
        "new": interval == cells.cohort,
    }
    for name, values in COVARIATES.items():
        if name in parameter.variables:
            known[name] = np.array(values)[interval - 1 + is_capture]
    frame = {}
    for name, variable in parameter.variables.items():
        column = name if name in animals else group_name
        values = known[name] if name in known else animals[column].to_numpy()[cells.animal - 1]
        if variable.levels is None:
            frame[name] = np.asarray(values, dtype=float)
        else:
            frame[name] = pd.Categorical(values, variable.levels)
    return pd.DataFrame(frame, index=cells.index)


def rank(matrix):
    return np.linalg.matrix_rank(matrix / np.linalg.norm(matrix, axis=0), tol=1e-9)


def check_in_rmark(data, survival, capture, folder):
    """For every animal and interval, RMark's design matrix must span what the kit's does."""
    panel = builder(data, survival, capture)
    animals = animals_of(data)
    animals.to_csv(folder / "data.csv", index=False)
    (folder / "program.R").write_text(r_program(panel), encoding="utf-8")
    (folder / "check.R").write_text(RUN_TO_THE_DESIGN_MATRIX)
    run = subprocess.run(
        ["Rscript", "check.R"], cwd=folder, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    for name, r_name in (("phi", "Phi"), ("p", "p")):
        parameter = panel.fit.solution.model.parameters[name]
        cells = pd.read_csv(folder / f"{r_name}.csv")
        # An animal that was removed at its only capture tells the kit nothing.
        was_released = (data.counts > 0) | (data.matrix.sum(axis=1) > 1)
        cells = cells[was_released[cells.animal - 1]].reset_index(drop=True)
        theirs = cells.iloc[:, 3:].to_numpy()
        ours = parameter.design.rows_for(kits_variables(parameter, cells, animals, data.group_name))
        assert theirs.shape == ours.shape
        assert rank(theirs) == rank(np.hstack([theirs, ours])) == ours.shape[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("group_name", "times"), [("sex", None), ("age", UNEQUAL), ("body colour", (0, 2, 4, 6, 8))]
)
@pytest.mark.parametrize(
    ("survival", "capture"),
    [
        ("~ sex * time", "~ 1"),
        ("~ trend + age + new", "~ trend + age + new"),
        ("~ stage + village * mass", "~ group + fixed + species"),
        ("~ log(mass) + I(mass ** 2) + I(-`wing length` ^ 2 / 3)", "~ mass:`wing length`:trend"),
        ("~ C(age) + C(mass)", "~ C(age > 1) * Time + C(time)"),
        ("~ I(0 < age < 3):time + I(time == 2)", "~ -1 + I(time != 3) + I(age >= 1):mass"),
        ("~ weather * mass + `rain (mm)`", "~ I(village != 'upper town') + I(mass * (sex == 'm'))"),
        ("~ time * new + flood", "~ group:time"),
        ("~ (stage + sex + trend) ** 2", "~ mass:stage + stage:time"),
        ("~ -1 + sex:time + I(weather == 'wet'):mass", "~ 0 + mass + stage / time"),
    ],
)
def test_rmark_builds_the_kits_design_matrix(group_name, times, survival, capture, tmp_path):
    if not has_rmark():
        pytest.skip("R and RMark are not installed.")
    check_in_rmark(study(group_name, times), survival, capture, tmp_path)
