"""Dots for animals that could not be caught, and groups made of several columns."""

import pytest

import markrecap_edu as mr
from markrecap_edu.files.options import as_typed, from_typed

STRINGS = ["1.01", ".110", "0110"]
WIDE = "id,t1,t2,t3,t4 / a,1,.,0,1 / b,.,1,1,0 / c,0,1,1,0"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1.01 1; / .110 1; / 0110 1;", "a.inp"),
        ("ch / 1.01 / .110 / 0110", "a.csv"),
        ("H: S: / 1.01 1 / .110 1 / 0110 1", "a.txt"),
        ("A.0B 1; / .AB0 1; / 0BB0 1;", "a.inp"),
        (WIDE, "a.csv"),
    ],
)
def test_dots_are_kept_with_a_note(load, text, name):
    data = load(text, name)
    assert (data.strings, data.warnings) == (STRINGS, ())
    assert "could not be caught" in " ".join(data.notes)


def test_dots_in_every_container(load_each):
    data = load_each(WIDE)
    assert data.strings == STRINGS
    assert mr.read(data.to_frame().reset_index(names="id")).strings == STRINGS


def test_an_occasion_of_dots_for_all_is_left_out_and_other_dots_stay(load):
    data = load("1..01 1; / ..110 1; / 0.110 1;", "a.inp")
    assert (data.strings, data.intervals.tolist()) == (STRINGS, [2, 1, 1])


def test_a_history_that_ends_in_dot_zero_is_not_a_number(load):
    assert load("ch / 11.0 / 1010 / 1100").strings == ["11.0", "1010", "1100"]
    assert load("ch / 101.0 / 110.0").strings == ["101", "110"]


def test_with_no_zeros_a_dot_is_a_miss(load):
    assert load("id,t1,t2,t3 / a,1,.,1 / b,.,1,1").strings == ["101", "011"]
    strings = load("ch / 1.1 / .11")
    assert strings.strings == ["101", "011"] and "read as not caught" in strings.warnings[0]
    assert load("1.1 1; / .11 1;", "a.inp").strings == ["1.1", ".11"]


def test_live_dead_histories_warn_that_they_lose_their_dots(load):
    data = load("10..10 1; / 101100 1;", "a.inp", layout="live-dead")
    assert data.strings == ["100010", "101100"]
    assert "In line 1, some occasions have a dot" in data.warnings[0]


LOG = (
    "id,night,sex,age / a,1,female,adult / b,1,male, / c,1,female,young / d,1,female, / "
    "a,2,, / b,2,,adult / c,2,female,young"
)
BY_ANIMAL = (
    "id,sex,age,t1,t2 / a,female,adult,1,1 / b,male,adult,1,1 / c,female,young,1,1 / d,female,,1,0"
)
BY_HISTORY = "ch,sex,age / 11,female,adult / 11,male,adult / 11,female,young / 10,female,"


@pytest.mark.parametrize("text", [LOG, BY_ANIMAL, BY_HISTORY])
@pytest.mark.parametrize("group", [["sex", "age"], ("Sex", "age", "sex"), "sex, age"])
def test_each_combination_of_columns_is_a_group(load, text, group):
    data = load(text, group=group)
    assert data.groups == (
        "female, adult",
        "male, adult",
        "female, young",
        "female, age not recorded",
    )
    assert data.strings == ["11", "11", "11", "10"]
    assert data.covariates["sex"] == ("female", "male", "female", "female")
    assert "The groups are 'female, adult', 'male, adult'," in " ".join(data.notes)


def test_a_list_of_one_column_is_that_column(load):
    assert load(LOG, group=["age"]) == load(LOG, group="age")
    assert load(LOG, group=[]).groups is None


def test_a_typed_list_reads_as_the_list(load):
    typed = from_typed("group", as_typed(["sex", "age"]))
    assert load(LOG, group=typed) == load(LOG, group=["sex", "age"])
    assert load(LOG.replace("sex", '"age,sex"'), group="age,sex").group_name == "age,sex"


def test_a_column_that_is_not_there_is_named(load):
    with pytest.raises(mr.DataError, match="no column 'site'"):
        load(LOG, group=["sex", "site"])


def test_an_animal_that_changes_in_any_column_is_a_question(load):
    text = f"{LOG} / c,3,female,adult / a,3,,"
    with pytest.raises(mr.DataError, match="Animal c has age 'young' in row 4, but 'adult'"):
        load(text, group=["sex", "age"])
    assert load(text, group=["sex", "age"], conflicts="drop").ids == ("a", "b", "d")


def test_a_column_of_zeros_and_ones_can_be_a_group(load):
    data = load("id,wet,old,may,june / a,1,0,1,0 / b,0,1,1,1", group=["wet", "old"])
    assert (data.strings, data.groups) == (["10", "11"], ("1, 0", "0, 1"))


@pytest.mark.parametrize(
    "text",
    [
        "river,reach,pass 1,pass 2 / Dee,upper,48,20 / Dee,lower,33,12",
        "river,reach,pass,catch / Dee,upper,1,48 / Dee,upper,2,20 / Dee,lower,1,33 / Dee,lower,2,12",
    ],
)
def test_studies_are_named_by_all_the_columns(load, text):
    assert load(text, group=["reach", "river"]).groups == ("upper, Dee", "lower, Dee")
