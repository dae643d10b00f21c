"""Every part of a report says the same about data that are too thin."""

import re
from dataclasses import replace

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.data.offers import WARNING
from markrecap_edu.display.answers import ARROW_KEY, side_by_side, through_time
from markrecap_edu.display.results import check_text
from markrecap_edu.report.document import details_html, report_html
from markrecap_edu.report.summary import summarise, summary_html
from markrecap_edu.widgets.own_data.pages import analysis_pages
from markrecap_edu.working import Estimate

THIN = mr.CaptureHistories.from_strings(
    ["1000", "1010", "0100", "0101", "0010", "0001"], [4, 1, 2, 1, 2, 2]
)
AMPLE = mr.simulate(mr.Scenario(300, 5, 1, 0.4), seed=1).histories
DO_NOT_USE = "Do not use the values below."
BESIDE_A_TABLE = re.compile(rf"{DO_NOT_USE}[^<]*</p>\s*(<div[^>]*>\s*)?<table")
UP, RIGHT = "l5 10h-10z", "l-12 6v-12z"


def section(analysis, heading):
    return report_html([analysis], "").partition(f"<h2>{heading}</h2>")[2].partition("<h2>")[0]


@pytest.mark.parametrize("population", ["open", "closed"])
def test_methods_say_what_could_not_be_done(population):
    methods = section(mr.analyse(THIN, population), "Methods")
    assert "The data were too thin to estimate population size" in methods
    assert "too few data for these tests" in methods
    assert "were checked" not in methods and "no reason" not in methods


@pytest.mark.slow
def test_ample_data_get_none_of_these_warnings():
    analysis = mr.analyse(AMPLE, "closed")
    methods = section(analysis, "Methods")
    assert "were checked" in methods and "too thin" not in methods and "too few" not in methods
    assert DO_NOT_USE not in report_html([analysis], "")


def test_c_hat_is_given_only_by_a_test_that_could_tell():
    check = mr.checks.goodness_of_fit(THIN)
    assert check.df > 0 and "ĉ" not in check_text(check)
    assert "ĉ" in check_text(replace(check, thin=False))
    assert "ĉ" in check_text(replace(check, statistic=50))


@pytest.mark.parametrize("population", ["open", "closed"])
def test_a_warning_stands_beside_the_tables(population):
    analysis, tabs = analysis_pages(THIN, population)
    assert BESIDE_A_TABLE.search(tabs["estimates"])
    assert BESIDE_A_TABLE.search(details_html(analysis))
    assert BESIDE_A_TABLE.search(section(analysis, "Estimates and notes"))


def test_the_other_assumption_is_not_suggested_when_it_cannot_help():
    summary = summarise(mr.analyse(THIN))
    assert summary.answer[-1].startswith("There is no usable estimate in either case")
    assert "population=" not in str(summary) and "If it was" not in str(summary)


def test_the_picture_calls_a_thin_estimate_unreliable():
    analysis = mr.analyse(THIN, "closed")
    assert f"Unreliable estimate: {analysis.estimate.value[0]:g}<" in summary_html(analysis)


@pytest.mark.parametrize(("upper", "cut"), [(45, False), (381, True), (np.inf, True), (np.nan, True)])  # fmt: skip
def test_an_interval_that_is_cut_ends_in_an_arrow(upper, cut):
    row = side_by_side([("A", Estimate.of("N", 30, 5, (8, upper)))])
    assert (RIGHT in row, ARROW_KEY in row) == (cut, cut)
    sizes = Estimate.of("N", [30, 30], [5, 5], ([8, 8], [40, upper]), occasions=[1, 2])
    series = through_time(sizes, np.array([5, 5]), ["1", "2"], None, "Occasion")
    assert (series.count(UP), ARROW_KEY in series) == (2 * cut, cut)


def test_the_estimates_tab_marks_the_intervals_that_it_cuts():
    tab = analysis_pages(THIN, "open").tabs["estimates"]
    assert tab.count(UP) == THIN.occasions and ARROW_KEY in tab


def test_the_first_page_does_not_speak_of_an_estimate_that_it_lacks():
    words = str(summarise(mr.analyse(THIN, "open")))
    assert "higher than the estimate" not in words and "was fitted" not in words
    assert "an estimate will be too low" in words
    assert "higher than the estimate" in str(summarise(mr.analyse(AMPLE, "open")))


def test_the_checks_tab_gives_each_warning_once_and_the_verdict_on_its_values():
    doubted = THIN.described(notes=[f"{WARNING}Some rows look odd."])
    analysis, tabs = analysis_pages(doubted, "closed")
    assert tabs["checks"].count("Some rows look odd.") == 1
    assert DO_NOT_USE in tabs["checks"]
    assert "check your records against each warning" in str(summarise(analysis))
    assert DO_NOT_USE not in analysis_pages(AMPLE, "closed").tabs["checks"]


def test_the_advice_on_an_unsampled_occasion_keeps_the_longer_interval(tmp_path):
    strings = mr.simulate(mr.Scenario(60, 6, 0.6, 0.4), 1).histories.strings
    kept = [x for x in strings if "1" in x[:3] + x[4:]]
    said = {}
    for code in "0.":
        path = tmp_path / f"{ord(code)}.csv"
        path.write_text("ch\n" + "\n".join(x[:3] + code + x[4:] for x in kept))
        data = mr.read(path)
        said[code] = " ".join(str(mr.analyse(data, "open")).split())
    assert "Nothing was caught on occasion 4" in said["0"] and "put a dot there" in said["0"]
    assert "Nothing was caught" not in said["."] and data.intervals.tolist() == [1, 1, 2, 1]
