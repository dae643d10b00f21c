"""A reader who has buttons or a printed page is never told to change Python code."""

import csv
import inspect
import re
from html import unescape

import pytest

import markrecap_edu as mr
from markrecap_edu.cli.report import as_flag
from markrecap_edu.data.offers import without_advice
from markrecap_edu.report.document import report_html
from markrecap_edu.report.spreadsheet import estimates_csv
from markrecap_edu.widgets.findings import estimates_html
from markrecap_edu.widgets.own_data.pages import analysis_pages

histories = mr.CaptureHistories.from_strings

FUNCTIONS = {
    name
    for module in (mr, mr.checks)
    for name in module.__all__
    if inspect.isfunction(getattr(module, name))
}
ALSO_ENGLISH = {
    *("analyse", "average", "closure", "compare", "depletion", "experiment", "multistate", "plan"),
    *("read", "removal", "simulate", "subgroups", "transience", "write"),
}
CODE = re.compile(
    r"\b[a-z_]+=|\b[a-z]+_[a-z_]{2,}|\bmr\.|\s\.[a-z]|\w\(\)|\bPython\b"
    rf"|\b(?:{'|'.join(FUNCTIONS - ALSO_ENGLISH)})\b|\b[Uu]se (?:{'|'.join(FUNCTIONS)})[.,]"
)


def code_in(html):
    text = unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", html))
    return {text[max(x.start() - 40, 0) : x.end() + 20] for x in CODE.finditer(text)}


def simulated(*design, seed=1, **violations):
    return mr.simulate(mr.Scenario(*design, **violations), seed).histories


FEW = histories(["1100", "0100", "0010", "0001"], [2, 5, 5, 5])
STUDIES = {
    "one animal": lambda: histories(["111"]),
    "no recaptures": lambda: histories(["100", "010", "001", "001"]),
    "always caught": lambda: histories(["1111"], [30]),
    "an empty occasion": lambda: histories(["1011", "1001", "0011", "1000", "0010"], [9] * 5),
    "thin and closed": lambda: simulated(30, 4, 1, 0.15),
    "thin and open": lambda: simulated(50, 5, 0.7, 0.2),
    "two thin samples": lambda: simulated(30, 2, 1, 0.2),
    "thin totals": FEW.summary,
    "marks all young": FEW.mark_table,
    "marks too old": histories(["1001", "0100", "0010"], [3, 5, 5]).mark_table,
    "marks of two days": histories(["11", "10"]).mark_table,
    "closed": lambda: simulated(150, 5, 1, 0.35),
    "open": lambda: simulated(150, 7, 0.6, 0.35),
    "transients": lambda: simulated(200, 6, transients=150),
    "trap-happy": lambda: simulated(200, 7, 1, 0.4, heterogeneity=0.6, trap_response=3),
    "measured": lambda: simulated(300, 6, 1, 0.3, heterogeneity=0.5, measured=True),
    "sessions": lambda: simulated(150, 5, 0.7, 0.35, secondary=4, transients=60),
    "thin sessions": lambda: histories(["101010", "000001"]).in_sessions([2, 2, 2]),
    "rising removals": lambda: mr.Removals([1, 5, 9]),
    "two unequal passes": lambda: mr.Removals([50, 20], [1, 2]),
    "no recoveries": lambda: mr.RecoveryTable([[0, 0], [0, 0]], [9, 9]),
    "removed when recaptured": lambda: mr.LiveDeadHistories.from_strings(
        ["101010", "101000", "110000", "100100", "100000", "001001", "001000"],
        [9, -3, 12, 7, 60, 8, 50],
    ),
    "dippers": mr.datasets.dippers,
    "capsids": mr.datasets.jolly_1965,
    "moths": mr.datasets.dowdeswell,
    "sunfish": mr.datasets.sunfish,
    "mallards": mr.datasets.mallards,
    "bass": mr.datasets.smallmouth_bass,
    "geese": mr.datasets.goose_movements,
}


@pytest.mark.parametrize(
    "code",
    ['use interval="exact"', "Use jolly_seber.", "Fit cjs now", "Use depletion.", "its .steps"],
)
def test_the_search_finds_code(code):
    assert code_in(f"<p>{code}</p>")


@pytest.mark.slow
@pytest.mark.parametrize("population", ["open", "closed"])
@pytest.mark.parametrize("study", STUDIES)
def test_no_report_or_tab_of_the_uploader_names_code(study, population):
    analysis, tabs = analysis_pages(STUDIES[study](), population)
    pages = list(tabs.values())
    if analysis is not None:
        pages.append(report_html([analysis], "", spell=as_flag))
        rows = csv.DictReader(estimates_csv(analysis).splitlines())
        pages += [f"{row['data']} {row['note']}" for row in rows]
    assert not code_in(" ".join(pages))


CLASSIC = {
    "petersen": lambda: mr.petersen(FEW),
    "lincoln": lambda: mr.petersen(20, 20, 3, method="lincoln"),
    "schnabel": lambda: mr.schnabel(histories(["111", "110", "011"], [9, 2, 2])),
    "gazey_staley": lambda: mr.gazey_staley(FEW),
    "fisher_ford": lambda: mr.fisher_ford(mr.datasets.dowdeswell()),
    "no survival fits": lambda: mr.fisher_ford(STUDIES["marks too old"]()),
    "jackson": lambda: mr.jackson(mr.datasets.dowdeswell()),
    "jolly_seber": lambda: mr.jolly_seber(mr.datasets.garden_newts()),
    "manly_parr": lambda: mr.manly_parr(mr.datasets.garden_newts()),
    "minimum_alive": lambda: mr.minimum_alive(FEW),
    "deaths_only": lambda: mr.deaths_only(FEW),
    "recruits_only": lambda: mr.recruits_only(FEW),
    "triple_catch": lambda: mr.triple_catch(FEW),
    "delury": lambda: mr.depletion([9, 4, 0], method="delury"),
}


@pytest.mark.parametrize("method", CLASSIC)
def test_a_classic_estimators_remedy_is_code_only_in_python(method):
    result = CLASSIC[method]()
    assert code_in(" ".join(result.notes))
    assert not code_in(" ".join(map(without_advice, result.notes)))
    assert not code_in(estimates_html(result))
    for remedy in filter(None, (note.remedy for note in result.make_notes())):
        if remedy.function:
            assert (
                remedy.function in FUNCTIONS and remedy.method in estimates_html(result).unescape()
            )
