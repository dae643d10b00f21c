import pytest

import markrecap_edu as mr


@pytest.fixture
def inp(load):
    return lambda text, **options: load(text, "data.inp", **options)


def test_comments_groups_covariates_and_line_ends(inp):
    data = inp(b"/* two; \r\n lines */\r\n/* 7 */ 1010 3 0 1.5;\r\n0110 1\r\n -2 0.25 ; /* x */")
    assert (data.strings, data.counts.tolist()) == (["1010", "0110", "0110"], [3, 1, -2])
    assert data.groups == ("group 1", "group 1", "group 2")
    assert data.covariates["covariate 1"] == ("1.5", "0.25", "0.25")


def test_a_negative_count_is_animals_not_released(inp):
    table = inp("1100 -2;").method_b()
    assert (table.caught.tolist(), table.released.tolist()) == ([2, 2, 0, 0], [2, 0, 0, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1010 1; / 101 1; / 0110 1;", "line 2 has 3 occasions.*line 1 has 4"),
        ("/* a / b */ / 1010 1; / 0000 1;", "Line 4 has no capture"),
        ("1010 1; / 0110", "Line 2 does not end with a semicolon"),
        ("1010 1 / 0110 1; / 0011 1;", "whole count for each group"),
        ("1010 1; / /* open", "line 2 is never closed"),
        ("1010 1.5;", "whole count"),
        ("/* nothing */", "no histories"),
    ],
)
def test_mistakes_are_placed(inp, text, message):
    with pytest.raises(mr.DataError, match=message):
        inp(text)


def test_empty_histories_can_be_dropped(inp):
    assert inp("1010 1; / 0000 4;", drop_empty=True).animals == 1


def test_whole_covariates_are_asked_about(inp):
    text = "1010 1 23; / 0110 1 31;"
    with pytest.raises(mr.DataError, match="group_count=2 or group_count=1"):
        inp(text)
    assert inp(text, group_count=1).animals == 2
    assert inp(text, group_count=2).animals == 56


def test_pasted_text_is_recognised(load):
    assert load("1010 3; / 0110 2;", "pasted").counts.tolist() == [3, 2]


def test_options_apply_or_are_refused(inp):
    assert inp("1010 3 2; / 0110 0 2;", group=False) == mr.CaptureHistories(
        ["1010", "1010", "0110"], [3, 2, 2]
    )
    assert inp("1010 3;", sessions=[2, 2]).sessions == (2, 2)
    assert inp("1001 3;", layout="live-dead").dead.tolist() == [[0, 1]]
    for option, value in (("pool", "week"), ("layout", "summary"), ("group", "sex")):
        with pytest.raises(mr.DataError, match=f"{option}="):
            inp("1010 3;", **{option: value})


def test_a_recovery_matrix(inp):
    data = inp("recovery matrix group=1; / 12 07 3; / 15 8; / 200 250;")
    assert data == mr.RecoveryTable([[12, 7, 3], [0, 15, 8]], [200, 250])
