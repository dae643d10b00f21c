"""Each row of ``../shared/field/README.md``: files that must read rightly, or ask and then do so."""

from pathlib import Path

import numpy as np
import pytest

import markrecap_edu as mr

FIELD = Path(__file__).parents[3] / "shared" / "field"
pytestmark = pytest.mark.skipif(not FIELD.is_dir(), reason="../shared/field is absent")


def read(case, **options):
    folder = FIELD / ("made-up" if case[0].isdigit() else "public")
    return mr.read(next(folder.glob(f"{case}-*" if case[0].isdigit() else case)), **options)


def asked(case, **options):
    with pytest.raises(mr.DataError) as caught:
        read(case, **options)
    return caught.value


def counts(data):
    return data.animals, data.summary().caught.tolist()


def warned(data):
    return " ".join(data.warnings)


COUNTS = {
    "02": (4, [2, 2, 2, 2]),
    **dict.fromkeys(["03", "03b", "03c", "03d", "03e", "04"], (3, [2, 2, 1])),
    "22": (2, [2, 1, 1]),
    **dict.fromkeys(["05", "06", "07", "13b", "27", "28"], (3, [2, 2, 2])),
    "09": (4, [2, 3, 2]),
    "11": (3, [2, 2, 1]),
    "12": (2, [2, 1, 1]),
    **dict.fromkeys(["15", "15b"], (31, [18, 13, 18, 10])),
    "24": (92, [47, 30, 16, 21]),
    "25": (12, [5, 5, 8, 6]),
    "25b": (61, [31, 30, 41, 20]),
    "26": (37, [21, 14, 20]),
    "32": (2, [2, 2, 1]),
    "33": (23, [16, 11, 7, 0]),
    **dict.fromkeys(["stoatcapt.txt", "stoat.xlsx"], (20, [3, 4, 8, 3, 3, 7, 2])),
    "ws_allgeese.csv": (21435, [3494, 7098, 7603, 6804, 5170, 3480]),
    "neon_BART.csv": (60, [11, 19, 37]),
}


@pytest.mark.parametrize("case", COUNTS)
def test_the_animals_and_each_catch(case):
    assert counts(read(case)) == COUNTS[case]


@pytest.mark.parametrize(
    ("case", "word"),
    {
        **{"03": "'NA'", "03a": "'0'", "03b": "'untagged'", "03c": "'?'", "03d": "'-'"},
        **{"03e": "'none'", "22": "blank", "02": "session_id", "09": "species", "13b": "Frequency"},
        **{"16": 'layout="live-dead"', "neon_BART.csv": "6 species", "equid.csv": "dead twice"},
    }.items(),
)
def test_the_doubt_is_a_warning(case, word):
    assert word in warned(read(case))


def test_sessions_follow_the_dates():
    data = read("01")
    assert (data.strings[data.ids.index("K1")], data.sessions) == ("111000", (2, 2, 2))
    assert counts(read("02", pool="year"))[1] == [3, 4]


def test_missing_words():
    assert counts(read("03a", missing=["0"])) == (3, [2, 2, 1])
    assert read("04").groups == ("f", "m", "f")


def test_deaths_species_and_effort():
    data = read("08")
    assert [x for x, count in zip(data.ids, data.counts, strict=True) if count < 0] == ["T1", "T3"]
    assert {name: x.animals for name, x in read("09").by_group().items()} == {
        "bank vole": 2,
        "wood mouse": 2,
    }
    assert read("10").effort.tolist() == [4, 8, 8, 8]
    assert mr.depletion(read("10")).value("N") == pytest.approx(999.5, abs=0.05)
    pike = read("PikeIL.csv")
    assert (pike.occasions, round(mr.depletion(pike).value("N"))) == (9, 6219)


@pytest.mark.parametrize(
    ("case", "gaps"), {"15": [2, 1, 1], "15b": [2, 1, 1], "15c": [2, 1], "15f": [1, 1, 2]}.items()
)
def test_an_occasion_not_sampled_leaves_a_gap(case, gaps):
    assert read(case).intervals.tolist() == gaps


def test_live_dead():
    few, many = read("16", layout="live-dead"), read("rmark_brownie.inp")
    assert [(int(x.counts.sum()), x.occasions) for x in (few, many)] == [(49, 4), (15576, 9)]
    assert isinstance(many, mr.LiveDeadHistories)


def test_a_negative_code():
    error = asked("18")
    assert "'-32'" in str(error)
    assert counts(read("18", skip_rows=[6])) == (3, [2, 2, 2])


def test_caught_after_death():
    error = asked("19")
    assert (error.option, error.choices) == ("conflicts", ("drop", "reused"))
    assert [read("19", conflicts=x).animals for x in error.choices] == [1, 3]


def test_recapture_flags():
    assert all(word in warned(read("21")) for word in ("M22", "M3 (row 7)", "misread"))
    summary = read("21b")
    assert (summary.caught.tolist(), summary.recaptured.tolist()) == ([3, 2, 3], [0, 1, 2])


def test_one_row_a_site():
    for case in ("23", "23b"):
        assert list(read(case).by_group()) == ["Alder", "Birch", "Cedar", "Dale"]
    assert round(mr.petersen(read("23")).value("N", group="Alder"), 1) == 234.3
    series = [x.catches.tolist() for x in read("29").by_group().values()]
    assert series == [[52, 21, 9], [37, 18, 6]]
    muskies, trout = read("MuskieWI06MR.csv"), read("BrookTroutNEWP1.csv")
    assert len(muskies.by_group()) == len(mr.petersen(muskies).to_frame()) == 40
    assert [x.occasions for x in trout.by_group().values()] == [4] * 16


def test_mark_resight_codes_are_named():
    assert "mark-resight" in str(asked("30"))


def test_dates_that_can_be_read_two_ways():
    assert "%y-%m-%d" in asked("34").choices
    assert read("34", date_format="%y-%m-%d").times.tolist() == [0, 1, 2]
    assert "%b-%y" in asked("35").choices
    assert read("35", date_format="%b-%y").labels == ("2022-04", "2023-05", "2024-06")
    months = read("36")
    assert (months.intervals.tolist(), months.time_unit) == ([1, 4], "month")


def test_marks_groups():
    assert asked("37").option == "group_count"
    assert read("37", group_count=1).animals == 5
    assert {name: x.animals for name, x in read("38").by_group().items()} == {
        "Males": 6,
        "Females": 7,
    }


def test_flamingos_and_frogs():
    flamingos, frogs = read("ws_flamingo.txt"), read("equid.csv")
    caught = counts(flamingos)[1]
    assert (flamingos.animals, len(caught), caught[0], caught[-1]) == (7822, 18, 559, 702)
    assert np.unique(flamingos.states).tolist() == ["0", "1", "2"]
    # Of the 59 deaths, two are of one frog.
    assert (frogs.animals, frogs.occasions, int((frogs.counts < 0).sum())) == (680, 26, 58)
    assert len(read("neon_BART.csv").by_group()) == 6
