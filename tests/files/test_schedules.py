"""Sessions, bouts and dates that disagree, or that can be read in two ways."""

import pytest

import markrecap_edu as mr


def warned(data):
    return " ".join(data.warnings)


def dated(*dates):
    return " / ".join(["id,date", *(f"A,{date}" for date in dates)])


@pytest.mark.parametrize("name", ["session", "event", "visit"])
def test_a_column_that_never_changes_is_passed_over(load, name):
    data = load(f"id,{name},date / A,x,2024-05-06 / B,x,2024-05-07 / A,x,2024-05-08")
    assert (data.strings, data.sessions, data.warnings) == (["101", "010"], None, ())


def test_codes_out_of_order_follow_the_dates(load):
    data = load("id,visit,date / A,9,1998-06-01 / B,2,2002-06-01 / A,5,2000-06-01")
    assert (data.labels, data.strings) == (("9", "5", "2"), ["110", "001"])
    assert "do not rise" in warned(data)
    years = load("id,visit,year / A,9,1998 / B,2,2002 / A,5,2000")
    assert years.strings == ["110", "001"]


def test_names_with_no_order_take_that_of_their_dates(load):
    data = load("id,sample,date / A,wet,2024-09-01 / B,dry,2024-03-01 / B,wet,2024-09-02")
    assert (data.labels, data.warnings) == (("dry", "wet"), ())


def test_visits_numbered_afresh_with_no_year_are_asked_about(load):
    text = "id,visit,date / A,1,2023-05-01 / A,2,2023-05-02 / A,1,2024-05-01 / B,2,2024-05-02"
    with pytest.raises(mr.DataError, match="rows 3 and 4") as caught:
        load(text)
    assert caught.value.choices == ("date", "visit")
    assert load(text, occasion="date").strings == ["1110", "0001"]


def test_sessions_that_come_back_are_not_used(load):
    data = load("id,session,date / A,1,2024-05-01 / B,2,2024-05-02 / A,1,2024-05-03")
    assert data.sessions is None and "was not used" in warned(data)


def test_a_year_beside_dates_or_weeks_that_lack_one(load):
    assert load("id,year,date / A,2023,6 May / A,2024,6 May").labels == ("2023-05-06", "2024-05-06")
    assert load("id,year,week / A,2023,1 / A,2023,2 / B,2024,1 / A,2024,2").strings == [
        "1101",
        "0010",
    ]


@pytest.mark.parametrize("code", ["-5", "999"])
def test_a_code_among_the_occasions(load, code):
    with pytest.raises(mr.DataError, match=r"Row 5.*a code"):
        load(f"id,occasion / A,4 / A,5 / B,6 / B,{code}")


def test_days_before_an_event_may_be_negative(load):
    assert load("id,day / A,-7 / A,0 / B,7").warnings == ()


def test_a_mistyped_year_is_pointed_out(load):
    assert "row 5" in warned(load(dated("2024-05-06", "2024-05-13", "2024-05-20", "2042-05-13")))


@pytest.mark.parametrize(
    ("dates", "form", "first"),
    [
        (["21/06/03", "21/06/10"], "%y/%m/%d", "2021-06-03"),
        (["19-Jun-03", "19-Jul-28"], "%y-%b-%d", "2019-06-03"),
        (["Jun-19", "Sep-21"], "%b-%y", "2019-06"),
    ],
)
def test_a_year_that_may_come_first_is_asked_about(load, dates, form, first):
    with pytest.raises(mr.DataError) as caught:
        load(dated(*dates))
    assert caught.value.option == "date_format" and form in caught.value.choices
    assert load(dated(*dates), date_format=form).labels[0] == first
    assert all(load(dated(*dates), date_format=x).occasions == 2 for x in caught.value.choices)


def test_a_year_that_is_plainly_last_is_not_asked_about(load):
    assert load(dated("13/05/24", "20/05/24")).labels == ("2024-05-13", "2024-05-20")


@pytest.mark.parametrize(
    "text",
    [
        dated("2023-11", "2023-12", "2024-03"),
        dated("11/2023", "12/2023", "03/2024"),
        dated("Nov 2023", "December 2023", "Mar 2024"),
        "id,year,month / A,2023,11 / A,2023,12 / A,2024,3",
        "id,2023-11,2023-12,2024-03 / A,1,1,1",
    ],
)
def test_months_with_no_day(load, text):
    data = load(text)
    assert (data.intervals.tolist(), data.time_unit) == ([1, 3], "month")


def test_winters_are_not_months(load):
    assert load(dated("2010-11", "2011-12")).times is None


def test_dates_that_a_spreadsheet_half_converted(load):
    assert "swapped" in warned(load(dated("2024-06-05", "13/05/2024", "20/05/2024")))


def test_secr_s_files(load):
    rows = "wood 1 1 A1 F / wood 2 1 A2 M / wood 1 -2 B1 F / wood NONE 3 0 F / wood 2 3 B2 M"
    named = load(f"# Voles, 2024 / # Session ID Occasion Detector / {rows}", "capt.txt")
    assert (named.strings, named.counts.tolist()) == (["110", "101"], [-1, 1])
    bare = load(rows, "capt.txt")
    assert bare == named and "no header" in warned(bare)
