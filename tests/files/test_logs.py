import datetime

import pandas as pd
import pytest

import markrecap_edu as mr


def said(data):
    return " ".join(data.notes)


def one_animal(dates):
    return " / ".join(["id,date", *(f"A,{date}" for date in dates)])


def test_a_log_becomes_histories(load_each):
    data = load_each(
        "Tag No.,Date,Sex,Fate,mass / B,2024-05-13,m,released,9 / A,2024-05-06,F,released,8 / "
        "A,2024-05-20,,Dead.,8 / B,2024-05-20,M,,7"
    )
    assert (data.ids, data.strings, data.groups) == (("B", "A"), ["011", "101"], ("m", "F"))
    assert data.counts.tolist() == [1, -1]
    assert "Read as a field log" in data.notes[0]
    assert "not used: 'mass'" in said(data)


def test_an_animal_twice_on_one_occasion_counts_once(load):
    data = load("id,occasion / A7,1 / A7,2 / A7,2 / B,2")
    assert data.method_b().caught.tolist() == [1, 2]
    assert "Row 4 was set aside: animal A7 had already been counted on that occasion" in said(data)


@pytest.mark.parametrize(
    "names",
    [
        [str(i) for i in range(1, 12)],
        [f"day{i}" for i in range(1, 13)],
        ["first", "second", "third", "fourth"],
        ["1st", "2nd", "3rd"],
        ["April", "May", "June"],
    ],
)
def test_occasions_take_their_natural_order(load, names):
    data = load(" / ".join(["id,sample", *(f"{name}x,{name}" for name in sorted(names))]))
    assert data.labels == tuple(names)
    assert data.first_caught.tolist() == [names.index(name) for name in sorted(names)]
    assert ", ".join(names[:-1]) in data.notes[0]


def test_names_with_no_order_need_one(load):
    text = "id,sample / A,wet / B,dry / B,wet"
    with pytest.raises(mr.DataError, match="order="):
        load(text)
    assert load(text, order=["dry", "wet"]).strings == ["01", "11"]
    with pytest.raises(mr.DataError, match=r"Row 3.*not in the order"):
        load(text, order=["wet", "cold"])


@pytest.mark.parametrize("cell", ["n/a", "#DIV/0!", "about 1", "NaN", ""])
def test_a_bad_cell_is_no_occasion(load, cell):
    with pytest.raises(mr.DataError, match="Row 2, column 'occasion'"):
        load(f"id,occasion / A,{cell} / B,1 / A,2")


def test_two_spellings_of_an_occasion_are_pointed_out(load):
    assert "'1.1' and '1.10'" in said(load("id,occasion / A,1.1 / A,1.2 / B,1.10"))


def test_ids_stay_as_typed(load_each):
    ids = ["007", "7", "7.0", "1E5", "100000", "NA", "null", "TRUE", "1-2", "n", "#12", "Catch"]
    data = load_each(" / ".join(["id,occasion", *(f"{x},1" for x in ids), "007,2"]))
    assert data.ids == tuple(ids)
    assert data.strings == ["11"] + ["10"] * (len(ids) - 1)


def test_long_tag_numbers_stay_apart(load):
    data = load("pit,occasion / 985120012345678901,1 / 985120012345678902,2")
    assert data.ids == ("985120012345678901", "985120012345678902")


def test_damaged_ids_are_pointed_out(load):
    assert "rounded" in said(load("id,day / 9.85E+14,1 / 9.85E+14,2"))
    assert "letter case" in said(load("id,day / a1,1 / A1,2"))


def test_day_first_is_asked_only_when_it_matters(load):
    text = one_animal(["03/04/2021", "05/04/2021"])
    with pytest.raises(mr.DataError, match=r"3 April or 4 March.*day_first"):
        load(text)
    assert load(text, day_first=True).labels == ("2021-04-03", "2021-04-05")
    assert load(text, day_first=False).labels == ("2021-03-04", "2021-05-04")
    assert load(text + " / A,13/04/2021").labels[0] == "2021-04-03"
    assert load(one_animal(["04/04/2021", "05/05/2021"])).labels == ("2021-04-04", "2021-05-05")


@pytest.mark.parametrize(
    "dates",
    [
        ["2024/05/06", "2024/05/13"],
        ["06.05.2024", "13.05.2024"],
        ["5/6/24", "5/13/24"],
        ["6 May 2024", "13-May-24"],
        ['"May 6th, 2024"', '"May 13, 2024"'],
        ["45418", "45425"],
        ["20240506", "20240513"],
        ["2024-05-06 21:30", "2024-05-13T06:00:00Z"],
    ],
)
def test_date_spellings(load, dates):
    assert load(one_animal(dates)).labels == ("2024-05-06", "2024-05-13")


def test_real_dates_in_frames_and_workbooks(load, workbook):
    days = [datetime.datetime(2024, 5, 6), datetime.datetime(2024, 5, 13, 7, 30)]
    frame = mr.read(pd.DataFrame({"id": [1.0, 1.0], "date": days}))
    book = load(workbook(log=[["id", "date"], *([1, day] for day in days)]), "a.xlsx")
    assert frame == book
    assert (frame.ids, frame.labels) == (("1",), ("2024-05-06", "2024-05-13"))


def test_an_impossible_date_is_named(load):
    with pytest.raises(mr.DataError, match=r"Row 3.*2021-02-30"):
        load(one_animal(["2021-02-03", "2021-02-30"]))


def test_a_date_in_three_columns(load):
    data = load("id,year,month,day / A,2023,12,30 / A,2024,1,2")
    assert data.labels == ("2023-12-30", "2024-01-02")


def test_caught_after_death(load):
    with pytest.raises(mr.DataError, match=r"A7.*row 4.*row 2"):
        load("id,occasion,fate / A7,3,alive / B,1,alive / A7,2,dead")


def test_an_unknown_fate_is_asked_about(load):
    text = "id,day,fate / A,1,ok / A,2,voucher"
    with pytest.raises(mr.DataError, match=r"Row 3.*dead="):
        load(text)
    assert load(text, dead=["voucher"]).counts.tolist() == [-1]
    with pytest.raises(mr.DataError, match="Use fate="):
        load("id,day,outcome / A,1,ok / A,2,voucher", dead=["voucher"])


@pytest.mark.parametrize(
    "text",
    [
        one_animal(["2024-05-06", "2024-05-13", "2024-05-20", "2024-06-17"]),
        "id,week / A,1 / A,2 / A,3 / A,7",
        "id,visit,date / A,1,2024-05-06 / A,2,2024-05-13 / A,3,2024-05-20 / A,4,2024-06-17",
        "id,week 1,week 2,week 3,week 7 / A,1,1,1,1",
        "id,2024-05-06,2024-05-13,2024-05-20,2024-06-17 / A,1,1,1,1",
        "week,n,m / 1,5,0 / 2,5,1 / 3,5,2 / 7,5,3",
        "date,n,m / 45418,5,0 / 45425,5,1 / 45432,5,2 / 45460,5,3",
    ],
)
def test_samples_one_one_and_four_weeks_apart(load, text):
    data = load(text)
    assert (data.intervals.tolist(), data.time_unit) == ([1, 1, 4], "week")


def test_dates_that_contradict_the_occasions_are_pointed_out(load):
    data = load("id,visit,date / A,1,2024-05-13 / A,2,2024-05-06")
    assert data.labels == ("2", "1")
    assert "do not rise" in data.warnings[0]


NIGHTS = ["2024-05-06", "2024-05-07", "2024-05-08", "2024-06-03", "2024-06-04"]


def test_sessions_are_found_given_or_turned_off(load):
    text = one_animal(NIGHTS)
    assert load(text).sessions == (3, 2)
    assert "sessions of 3 and 2" in said(load(text))
    assert load(text, sessions=[2, 3]).sessions == (2, 3)
    assert load(text, sessions=False).sessions is None
    assert load(f"id,{','.join(NIGHTS)} / A,1,0,0,1,1").sessions == (3, 2)
    with pytest.raises(mr.DataError, match="adds up to 4"):
        load(text, sessions=[2, 2])


@pytest.mark.parametrize("outer", ["session", "year"])
def test_occasions_numbered_afresh_are_not_merged(load, outer):
    data = load(f"id,{outer},occasion / A,2020,1 / B,2020,2 / A,2021,1 / A,2021,2")
    assert (data.strings, data.sessions) == (["1011", "0100"], (2, 2))


@pytest.mark.parametrize("pool", ["week", "month", 1])
def test_pooling_dates(load, pool):
    data = load(one_animal(NIGHTS) + " / B,2024-06-04", pool=pool)
    assert data.strings == ["11", "01"]
    assert data.labels == ("2024-05-06 to 2024-05-08", "2024-06-03 to 2024-06-04")


def test_pooling_needs_a_log_with_dates(load):
    for text in ("id,occasion / A,1 / A,2", "id,a1,a2 / A,1,1"):
        with pytest.raises(mr.DataError, match="pool="):
            load(text, pool="week")


def test_groups_apart_pooled_or_chosen(load):
    text = "id,day,sex,site / A,1,F,x / A,2,F,x / B,2,M,x / C,1,,y"
    apart = {name: part.strings for name, part in load(text).by_group().items()}
    assert apart == {"F": ["11"], "M": ["01"], "not recorded": ["10"]}
    assert load(text).method_b().caught.tolist() == [2, 2]
    assert load(text, group="site").groups == ("x", "x", "y")
    assert load(text, group=False).groups is None
    with pytest.raises(mr.DataError, match=r"Animal A has sex 'F' in row 2, but 'M' in row 3"):
        load("id,day,sex / A,1,F / A,2,M")


def test_columns_named_in_another_language(load):
    text = "Tier;Fang / A;1 / A;2"
    with pytest.raises(mr.DataError, match="animal= and occasion="):
        load(text)
    assert load(text, animal="Tier", occasion="Fang").strings == ["11"]


@pytest.mark.parametrize(
    "text",
    [
        "id,date / A,2024-05-06 / Total,2024-05-13",
        "id,occasion / A,1 / B,2 / C,2 / Total,2",
        "id,occasion / A,1 / B,1 / C,1 / Total,2",
        "id,sample / A,first / B,second / Total,second",
    ],
)
def test_an_animal_called_total_is_kept(load_each, text):
    data = load_each(text)
    assert (data.ids[-1], data.strings[-1]) == ("Total", "01")
    assert "animal called Total" in said(data)


@pytest.mark.parametrize("total", ["", "3", "5", "3 captures"])
def test_totals_under_a_log_are_left_out(load, total):
    data = load(f"id,occasion / A,1 / A,2 / B,2 / Total,{total}")
    assert data.strings == ["11", "01"]
    assert "Row 5 was set aside: totals" in said(data)


def test_ids_in_either_case_can_be_one_animal(load):
    log = "id,day,old tag / a1,1, / A1,2, / b2,1, / c3,3,B2"
    apart = load(log, earlier_tag=False)
    assert len(apart.ids) == 4 and "ignore_case=True" in apart.warnings[0]
    assert "letter case" not in said(load(log, earlier_tag=False, ignore_case=False))
    merged = load(log, earlier_tag="old tag", ignore_case=True)
    assert dict(zip(merged.ids, merged.strings, strict=True)) == {"a1": "110", "b2": "101"}
    with pytest.raises(mr.DataError, match="Animal a1 is on rows 2 and 3"):
        load("id,history / a1,110 / A1,011", ignore_case=True)
