"""The report's decisions are plain data, and each of them has its words."""

from dataclasses import replace

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.report.decisions.choices import ClosedModel, JollySeber, Rates, Selection
from markrecap_edu.report.decisions.evidence import Shortfall, assess_evidence
from markrecap_edu.report.decisions.extracts import in_whole_animals
from markrecap_edu.report.decisions.findings import (
    CaptureCovariate,
    Caveat,
    Dimension,
    Extra,
    Omission,
)
from markrecap_edu.report.decisions.population import Assumption, Reason
from markrecap_edu.report.document import report_html
from markrecap_edu.report.summary import summarise
from markrecap_edu.report.wording.assumption import reason_in_words
from markrecap_edu.report.wording.findings import findings_in_words
from markrecap_edu.report.wording.method import omission_in_words
from markrecap_edu.working import Estimate
from markrecap_edu.working.overdispersion import widen

UNBOUNDED = replace(Estimate.of("N", np.nan), lower=np.array([157.3]))


def test_the_choice_and_its_reason_are_data():
    dippers = mr.analyse(mr.datasets.dippers(), "open").answer
    assert dippers.choice == JollySeber(Rates("constant", "constant", Selection.AICC, 4))
    rabbits = mr.analyse(mr.datasets.cottontails()).answer
    assert isinstance(rabbits.choice, ClosedModel) and rabbits.choice.model == "Mh"
    assert Caveat.HETEROGENEITY_MODELS_ARE_INEXACT in rabbits.findings


def test_every_code_has_its_own_words():
    reasons = {reason_in_words(Assumption("open", "tests", x, 200, 0.01)) for x in Reason}
    assert len(reasons) == len(Reason)
    assert len({str(findings_in_words([x])) for x in Caveat}) == len(Caveat)
    omissions = {omission_in_words(Omission(x, y, 20)) for x in Extra for y in Dimension}
    assert len(omissions) == len(Extra) * len(Dimension)


def test_an_unbounded_size_keeps_its_lower_limit():
    size = in_whole_animals(UNBOUNDED, 76)
    assert np.isnan([size.value, size.upper]).all() and size.lower[0] == 157
    assert "157 or more" in findings_in_words([CaptureCovariate("mass", size)]).results[0]
    assert widen(size, 2).lower[0] == 76
    bounded = Estimate.of("N", 200, 20, (170, 260))
    assert in_whole_animals(bounded, 76, UNBOUNDED).rounded(0).limits == "157 or more"


def test_an_unbounded_headline_is_no_answer():
    analysis = mr.analyse(mr.datasets.sunfish())
    answer = replace(analysis.answer, estimate=in_whole_animals(UNBOUNDED, 76), findings=[])
    answer.add_evidence(assess_evidence(answer.estimate, 30))
    unbounded = replace(analysis, answer=answer)
    assert answer.shortfall is Shortfall.NO_UPPER_BOUND and unbounded.too_thin
    assert "The lower 95% confidence limit is 157." in summarise(unbounded).answer[1]
    assert unbounded.to_frame().lower[0] == 157
    assert "nan" not in report_html([unbounded], "").partition("</style>")[2].split()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("occasions", "left_out"),
    [(20, []), (21, ["the POPAN model"]), (41, ["the POPAN model", "Pradel's model"])],
)
def test_what_is_left_out_to_save_time_is_stated(occasions, left_out):
    study = mr.simulate(mr.Scenario(100, occasions), 1).histories
    page = report_html([mr.analyse(study, "open")], "").unescape()
    assert page.count("the report leaves out") == len(left_out)
    assert all(f"the report leaves out {name}" in page for name in left_out)
    assert ("Working: POPAN" in page) == (not left_out)
    assert ("The Method B table is left out" in page) == (occasions > 40)


def test_an_animal_removed_at_a_live_recapture_does_not_stop_burnhams_model():
    strings = ["101010", "101000", "110000", "100100", "100000", "001001", "001000"]
    data = mr.LiveDeadHistories.from_strings(strings, [9, -3, 12, 7, 60, 8, 50])
    assert mr.analyse(data).answer.evidence.count == 12 + 7 + 8
