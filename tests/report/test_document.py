import base64
import re
from html import unescape
from html.parser import HTMLParser

import pytest

import markrecap_edu as mr
from markrecap_edu.estimators.catalog import BY_NAME
from markrecap_edu.report.analysis import analyse
from markrecap_edu.report.document import report_html
from markrecap_edu.report.references import REFERENCES

histories = mr.CaptureHistories.from_strings


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.addresses = html, set(), []
        self.feed(html)
        self.text = unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", html))
        self.headings = re.findall(r"<h2>(.*?)</h2>", html)
        self.drawings = [base64.b64decode(x.partition(",")[2]).decode() for x in self.addresses]

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]


def simulated(occasions, **scenario):
    scenario = {"size": 150, "survival": 1, "capture": 0.35} | scenario
    return mr.simulate(mr.Scenario(occasions=occasions, **scenario), seed=1).histories


def live_dead():
    return mr.LiveDeadHistories.from_strings(
        ["101010", "100010", "110000", "101100", "100001", "100000", "001010", "001000", "000011", "000010"],
        [20, 9, 12, 7, 4, 60, 25, 50, 8, 70],
    )  # fmt: skip


KINDS = {
    "Method B table": (mr.datasets.par_pond, "Jolly-Seber"),
    "mark table": (mr.datasets.dowdeswell, "Fisher-Ford"),
    "catch summary": (mr.datasets.sunfish, "Schnabel"),
    "capture counts": (mr.datasets.cottontails, "Model Mh"),
    "removals": (mr.datasets.smallmouth_bass, "Leslie"),
    "recoveries": (mr.datasets.mallards, "Brownie"),
    "live and dead": (live_dead, "Burnham"),
    "two samples": (lambda: simulated(2), "Petersen"),
    "closed": (lambda: simulated(5), "Model M"),
    "open": (lambda: simulated(7, survival=0.6), "Jolly-Seber"),
    "sessions": (lambda: simulated(9).in_sessions([3, 3, 3]), "Robust design"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_data_gives_a_whole_page_that_needs_nothing_else(kind):
    make, method = KINDS[kind]
    analysis = analyse(make())
    page = Page(report_html([analysis], "A study"))
    assert page.headings[:4] == ["The data, as read", "Checks", "Estimates and notes", "Methods"]
    assert any(heading.startswith("Working") and method in heading for heading in page.headings)
    assert page.addresses
    assert all(address.startswith("data:image/svg+xml;base64,") for address in page.addresses)
    assert not page.tags & {"script", "link", "iframe", "details"}
    assert not re.search(r"url\(|@import", page.html)
    assert not re.search(r"\b(nan|inf|None)\b", page.text)
    for result in analysis.results:
        assert result.html() in page.html
        assert all(note in page.text for note in result.notes)
        assert all(f"{name}. {REFERENCES[name]}" in page.text for name in result.source.split("; "))
    assert "Goodness of fit: " not in page.text
    assert ("Intervals are at the 95% level" in page.text) == (kind != "mark table")


def test_every_source_that_a_report_can_cite_is_listed_and_no_other():
    analyses = [analyse(make()) for make, _ in KINDS.values()]
    cited = [x for analysis in analyses for x in (*analysis.results, *analysis.checks)]
    cited += [BY_NAME[f"Model {x}"](simulated(5)) for x in ("M0", "Mt", "Mb", "Mh", "Mbh")]
    names = {name for x in cited if hasattr(x, "source") for name in x.source.split("; ")}
    assert names == set(REFERENCES)


def test_the_user_can_overrule_the_guess_at_closure():
    def methods(population):
        return [result.method[:5] for result in analyse(simulated(5), population).results]

    assert methods(None) == ["Jolly", "Model"]
    assert methods("open") == ["Jolly"]
    assert methods("closed") == ["Model"]


def test_labels_stay_text():
    labels = ["<b>x", "$a_b$", "=1+1", r"$\nope{$"]
    data = mr.CaptureHistories(
        [[1, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [0, 1, 1, 0]] * 2,
        [5] * 8,
        ids=[f"<b>x{i}" for i in range(8)],
        groups=["<script>"] * 4 + ["$a_b$"] * 4,
        labels=labels,
        title="<b>x",
    )
    page = Page(report_html([analyse(x, "open") for x in data.by_group().values()], "<b>x"))
    assert "<b>x" not in page.html
    assert "script" not in page.tags
    assert all(label in page.text for label in [*labels, "<script>", "<b>x7"])
    assert ">$a_b$</text>" in page.drawings[0]
    assert ">&lt;b&gt;x</text>" in page.drawings[0]


DEGENERATE = {
    "one animal": lambda: histories(["111"]),
    "no recaptures": lambda: histories(["1000", "0100", "0010", "0001"]),
    "always caught": lambda: histories(["1111"], [20]),
    "an empty occasion": lambda: histories(["1011", "1001", "0010"], [3, 4, 5]),
    "none released": lambda: histories(["100", "010", "001"], [-3, -4, -5]),
    "two samples, no recaptures": lambda: histories(["10", "01"]),
    "no marks seen": lambda: histories(["100", "010", "001"]).mark_table(),
    "rising removals": lambda: mr.Removals([1, 5, 9]),
    "no recoveries": lambda: mr.RecoveryTable([[0, 0], [0, 0]], [9, 9]),
    "thin sessions": lambda: histories(["101010", "000001"]).in_sessions([2, 2, 2]),
}


@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_data_give_a_page_that_says_what_is_wrong(case):
    analysis = analyse(DEGENERATE[case]())
    page = Page(report_html([analysis], case))
    notes = [note for result in analysis.results for note in result.notes]
    assert notes
    assert all(note in page.text for note in notes)
    assert not re.search(r"\b(nan|inf|None)\b", page.text)


def test_data_that_suit_no_method_say_why():
    with pytest.raises(mr.DataError, match="at least 3 occasions"):
        analyse(histories(["11", "10"]).mark_table())
