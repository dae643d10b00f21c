import pandas as pd
import pytest

import markrecap_edu as mr


def said(data):
    return " ".join(data.notes)


@pytest.mark.parametrize(
    ("yes", "no"), [("1", "0"), ("1", ""), ("x", ""), ("Y", "N"), ("X", "-"), ("TRUE", "FALSE")]
)
@pytest.mark.parametrize("names", ["1,2,3", "visit 1,visit 2,visit 3", "May,Jun,Jul", "A,B,C"])
def test_ticks_and_headings(load, yes, no, names):
    data = load(f"id,{names} / P,{yes},{no},{yes} / Q,{no},{yes},{yes} / R,{yes},{yes},{no}")
    assert data.strings == ["101", "011", "110"]
    assert data.labels == tuple(names.split(","))


def test_columns_beside_the_captures(load_each):
    data = load_each("ring,sex,adult,t1,t2,t3,freq / a,F,1,1,0,1,4 / b,M,0,1,1,0,-2")
    assert (data.strings, data.ids, data.groups) == (["101", "110"], ("a", "b"), ("F", "M"))
    assert data.counts.tolist() == [4, -2]
    assert dict(data.covariates) == {"adult": ("1", "0")}


@pytest.mark.parametrize(
    "text",
    [
        "1,0,1 / 0,1,1",
        "A1,1,0,1 / A2,0,1,1",
        "A1,Y,N,Y / A2,N,Y,Y",
        "101 / 011",
        "0,1,2 / 1,0,1 / 0,1,1",
    ],
)
def test_no_animal_is_lost_to_a_missing_header(load, text):
    assert load(text).strings == ["101", "011"]


def test_a_header_may_start_with_a_number_sign(load):
    data = load("#,t1,t2 / 1,1,0 / 2,1,1 / 3,0,1")
    assert (data.labels, data.strings) == (("t1", "t2"), ["10", "11", "01"])


def test_an_occasion_with_no_catch_is_kept(load_each):
    assert load_each("id,t1,t2,t3 / A,x,,x / B,x,,").strings == ["101", "100"]


def test_columns_sorted_as_text_are_put_in_order(load):
    data = load("id,d10,d11,d9 / A,1,0,0 / B,0,0,1")
    assert (data.labels, data.strings) == (("d9", "d10", "d11"), ["010", "100"])


def test_a_bad_cell_is_named(load_each):
    with pytest.raises(mr.DataError, match="Row 3, column 't2' is '2'"):
        load_each("id,t1,t2,t3 / A,1,0,1 / B,1,2,0 / C,1,1,0")


def test_an_animal_on_two_rows(load_each):
    with pytest.raises(mr.DataError, match="A7 is on rows 2 and 4"):
        load_each("id,t1,t2,t3 / A7,1,0,1 / B,1,1,1 / A7,0,1,1")


@pytest.mark.parametrize("text", ["ch / 1010 / 0000", "a1,a2,a3,a4 / 1,0,1,0 / 0,0,0,0"])
def test_a_history_with_no_capture(load_each, text):
    with pytest.raises(mr.DataError, match=r"Row 3 has no capture.*drop_empty"):
        load_each(text)
    data = load_each(text, drop_empty=True)
    assert data.strings == ["1010"]
    assert "Row 3 was set aside: no capture" in said(data)


@pytest.mark.parametrize(
    "text",
    [
        "id,t1,t2,t3 / A,1,0,1 / B,1,1,0 / Total,2,1,1",
        "id,t1,t2,t3 / A,1,0,1 / B,1,1,0 / ,2,1,1",
        "id,t1,t2,t3,total / A,1,0,1,2 / B,1,1,0,2 / Sum:,2,1,1,4",
        "t1,t2,t3 / 1,0,1 / 1,1,0 / 2,1,1",
    ],
)
def test_totals_at_the_foot_are_left_out(load_each, text):
    data = load_each(text)
    assert data.strings == ["101", "110"]
    assert "Row 4" in said(data)


def test_totals_of_ones_and_zeros_are_told_from_an_animal(load_each):
    assert load_each("id,t1,t2,t3 / A,1,0,0 / B,0,1,0 / Total,1,1,0").ids == ("A", "B")
    assert load_each("id,t1,t2,t3 / A,1,0,0 / B,1,1,0 / Total,1,0,1").ids == ("A", "B", "Total")
    assert load_each("id,ch / A,100 / B,110 / Total,011").ids == ("A", "B", "Total")


@pytest.mark.parametrize("name", ["n", "captures", "count"])
def test_times_caught_is_no_count_of_animals(load, name):
    assert load(f"id,t1,t2,t3,{name} / A,1,1,1,3 / B,0,1,1,2").animals == 2


def test_a_column_called_number_is_asked_about(load):
    text = "Number,t1,t2 / 1,1,1 / 2,0,1 / 3,1,0"
    with pytest.raises(mr.DataError, match="animal='Number'"):
        load(text)
    assert load(text, animal="Number").animals == 3


def test_history_strings(load_each):
    data = load_each("ch,freq,sex / 1010,3,F / 0110,-2,M")
    assert (data.strings, data.counts.tolist()) == (["1010", "0110"], [3, -2])
    assert data.groups == ("F", "M")


def test_lost_leading_zeros_are_restored(load_each):
    data = load_each("ch / 1010 / 110 / 1")
    assert data.strings == ["1010", "0110", "0001"]
    assert "leading zeros" in said(data)


@pytest.mark.parametrize("cells", ["1.01E+17 / 110", "1.10101E+11 / 11", "10101010101010100 / 110"])
def test_digits_that_may_be_gone_are_refused(load, cells):
    with pytest.raises(mr.DataError, match="as text"):
        load(f"ch / {cells}")


def test_long_histories_stored_as_numbers_in_a_workbook(load, workbook):
    with pytest.raises(mr.DataError, match="as text"):
        load(workbook(a=[["ch"], [101010101010101011], [111010101010101011]]), "a.xlsx")


def test_a_short_history_among_text_is_an_error(load):
    with pytest.raises(mr.DataError, match=r"Row 3.*3 occasions.*has 4"):
        load("ch / 1010 / 101 / 0110")


def test_live_dead_strings(load):
    data = load("ch,count / 101000,3 / 100100,2", layout="live-dead")
    assert data == mr.LiveDeadHistories.from_strings(["101000", "100100"], [3, 2])


def test_frames_of_any_type():
    expected = ["101", "011"]
    cells = [[1, 0, 1], [0, 1, 1]]
    for kind in (int, float, bool, "Int64", "category"):
        assert mr.read(pd.DataFrame(cells).astype(kind)).strings == expected
    assert mr.read(pd.DataFrame(cells, index=["a", "b"], columns=[7, 8, 9])).ids == ("a", "b")
    gaps = pd.DataFrame({"t1": [1, None], "t2": [None, 1], "t3": [1, 1]})
    assert mr.read(gaps).strings == expected
