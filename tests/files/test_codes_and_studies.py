"""States, occasions not sampled, other programs' formats, and one row a site."""

import numpy as np
import pytest

import markrecap_edu as mr


def warned(data):
    return " ".join(data.warnings)


def states(data):
    return ["".join(row) for row in data.states]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("id,y1,y2,y3 / a,A,0,B / b,0,B,B / c,N,A,0", "a.csv"),
        ("ch / A0B / 0BB / NA0", "a.csv"),
        ("A0B 1; / 0BB 1; / NA0 1;", "a.inp"),
        ("H:1 H:2 H:3 S: / A 0 B 1 / 0 B B 1 / N A 0 1", "a.txt"),
    ],
)
def test_states_are_kept(load, text, name):
    data = load(text, name)
    assert (states(data), data.strings) == (["A0B", "0BB", "NA0"], ["101", "011", "110"])


def test_one_odd_cell_is_a_slip_unless_the_user_says_so(load):
    text = "id,t1,t2 / a,1,2 / b,0,1"
    with pytest.raises(mr.DataError, match='layout="states"'):
        load(text)
    assert states(load(text, layout="states")) == ["12", "01"]


def test_states_go_with_groups_and_must_match_the_captures():
    data = mr.CaptureHistories(["10", "11"], groups="FM", states=[["A", "0"], ["A", "B"]])
    assert states(data.by_group()["M"]) == ["AB"]
    assert data != mr.CaptureHistories(["10", "11"], groups="FM", states=[["B", "0"], ["A", "B"]])
    with pytest.raises(mr.DataError, match="Row 1, occasion 2 has the state 'B'"):
        mr.CaptureHistories(["10"], states=[["A", "B"]])


@pytest.mark.parametrize("gap", ["NA", ".", "n/a"])
def test_an_occasion_not_sampled(load, gap):
    data = load(f"id,2019,2020,2021,2022 / a,1,{gap},1,0 / b,0,{gap},1,1")
    assert (data.labels, data.intervals.tolist()) == (("2019", "2021", "2022"), [2, 1])
    assert data.unavailable is None


@pytest.mark.parametrize("gap", ["NA", "n/a"])
def test_no_record_for_one_animal_is_a_miss_with_a_warning(load, gap):
    some = load(f"id,2019,2020,2021 / a,1,{gap},1 / b,0,1,1")
    assert some.strings == ["101", "011"] and "row 2" in warned(some)


def test_e_surge_s_censored_animals(load):
    data = load("H: S: RC: $COV:Sex / 110 4 0 F / 011 2 -1 M", "a.txt")
    assert (data.counts.tolist(), data.groups) == ([4, -2], ("F", "M"))


def test_mark_s_own_statements(load):
    text = "proc chmatrix occasions=3 groups=1; / glabel(1)=All birds; / time interval 1 3; / 101 2 30; / 011 1 41;"
    data = load(text, "a.inp")
    assert (data.animals, data.intervals.tolist()) == (3, [1, 3])


@pytest.mark.parametrize(
    "text",
    [
        "pond,M,n,m / a,30,40,10 / b,20,25,4",
        "Site,No. marked,Total caught,No. recaptured / a,30,40,10 / b,20,25,4",
        "year,n1,n2,m2 / a,30,40,10 / b,20,25,4",
    ],
)
def test_two_sample_studies(load_each, text):
    result = mr.petersen(load_each(text), method="lincoln")
    assert result.to_frame()[["group", "estimate"]].to_numpy().tolist() == [["a", 120], ["b", 125]]
    assert result.interval("N", group="b") == mr.petersen(20, 25, 4, "lincoln").interval("N")


def test_a_study_that_cannot_be_right_gives_no_estimate(load):
    studies = load("lake,marked,caught,recaptured / a,30,40,10 / b,20,5,9")
    frame = mr.petersen(studies).to_frame()
    assert "row 3" in warned(studies)
    assert np.isnan(frame.estimate[1]) and "only 5 animals were caught" in frame.note[1]
    with pytest.raises(mr.DataError, match="by_group"):
        mr.schnabel(studies)


@pytest.mark.parametrize(
    "text",
    [
        "reach,run 1,run 2,run 3 / a,8,4,1 / b,6,2,",
        "reach,pass,catch / a,1,8 / a,2,4 / a,3,1 / b,1,6 / b,2,2",
    ],
)
def test_removals_by_site(load_each, text):
    studies = load_each(text)
    assert [x.catches.tolist() for x in studies.by_group().values()] == [[8, 4, 1], [6, 2]]
    assert mr.removal(studies).value("N", group="a") == mr.removal([8, 4, 1]).value("N")
    leslie = mr.depletion(studies)
    assert leslie.value("N", group="a") == mr.depletion([8, 4, 1]).value("N")
    assert np.isnan(leslie.value("N", group="b")) and "b: This method needs" in " ".join(
        leslie.notes
    )
    assert leslie.steps[0].title.startswith("a: ")


def test_effort_of_any_name(load):
    assert load("pass,catch,trap nights / 1,40,10 / 2,30,20").effort.tolist() == [10, 20]
    text = "pass,catch,x / 1,40,10 / 2,30,20"
    with pytest.raises(mr.DataError) as caught:
        load(text)
    assert [load(text, effort=x).effort.tolist() for x in caught.value.choices] == [
        [10, 20],
        [1, 1],
    ]
