import re
from html import unescape
from html.parser import HTMLParser

import pytest

import markrecap_edu as mr
from markrecap_edu.data.offers import without_advice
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


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_data_gives_a_whole_page_that_needs_nothing_else(kind):
    make, method = KINDS[kind]
    analysis = analyse(make())
    page = Page(report_html([analysis], "A study"))
    assert page.headings[:4] == ["Estimates and notes", "Checks", "The data, as read", "Methods"]
    assert any(heading.startswith("Working") and method in heading for heading in page.headings)
    assert not page.addresses and not page.tags & {"script", "link", "iframe"}
    assert not re.search(r"url\(|@import", page.html)
    assert not re.search(r"\b(nan|inf|None)\b", page.text)
    first = Page(page.html.partition("</section>")[0])
    assert "svg" in first.tags and not analysis.too_thin
    assert analysis.estimate.rounded(0).limits in first.text
    assert all(
        x in first.text for x in ("The method, and why", "How far to trust it", "What to do next")
    )
    printed = Page(page.html.partition("<details")[0]).text
    assert not re.search(r"\w=|jolly_seber|closed_population", printed.replace("population=", ""))
    for result in analysis.answer.main_results:
        assert all(without_advice(note) in printed for note in result.notes)
        assert all(f"{name}. {REFERENCES[name]}" in printed for name in result.source.split("; "))


@pytest.mark.slow
def test_every_source_that_a_report_can_cite_is_listed():
    studies = [make() for make, _ in KINDS.values()]
    studies += [
        simulated(5, transients=60, survival=0.7, secondary=4),
        mr.Removals([50, 20, 9]),
        mr.datasets.dippers(),
    ]
    studies += [
        mr.Removals([50, 20, 9], [1, 2, 1]),
        mr.datasets.goose_movements(),
        simulated(6, size=300, heterogeneity=0.5, measured=True),
        simulated(5, size=400, survival=0.8, secondary=3, temporary_emigration=0.4),
    ]
    answers = [mr.analyse(data).answer for data in studies]
    cited = [
        x.source
        for answer in answers
        for x in (*answer.main_results, *answer.checks)
        if hasattr(x, "source")
    ]
    assert {name.removeprefix("After ") for source in cited for name in source.split("; ")} <= set(
        REFERENCES
    )


def test_the_working_is_folded_unless_it_is_asked_for(tmp_path):
    analysis, path = analyse(mr.datasets.dippers()), tmp_path / "report.html"
    analysis.write(path)
    assert '<details class="mr-working">' in path.read_text(encoding="utf-8")
    with pytest.raises(mr.DataError, match="exists already"):
        analysis.write(path)
    analysis.write(path, working=True, overwrite=True)
    assert '<details class="mr-working" open>' in path.read_text(encoding="utf-8")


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
    assert ">$a_b$</text>" in page.html
    assert ">&lt;b&gt;x</text>" in page.html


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


@pytest.mark.slow
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_data_give_a_page_that_says_what_is_wrong(case):
    analysis = analyse(DEGENERATE[case]())
    page = Page(report_html([analysis], case))
    assert analysis.too_thin == (case not in ("always caught", "an empty occasion"))
    assert ("The data are too thin to estimate" in page.text) == analysis.too_thin
    assert not re.search(r"\b(nan|inf|None)\b", repr(analysis))
    assert not re.search(r"\b(nan|inf|None)\b", page.text)


def test_data_that_suit_no_method_say_why():
    with pytest.raises(mr.DataError, match="at least 3 occasions"):
        analyse(histories(["11", "10"]).mark_table())
