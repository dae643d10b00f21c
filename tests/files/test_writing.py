import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import markrecap_edu as mr
from markrecap_edu.data import CaptureCounts

STORED = Path(__file__).parent / "stored"
RISKY = ["<b>x", "$a_b$", "=1+1", "+1", "-1", "@x"]
AWKWARD = [*RISKY, "", " a ", "'", '"', "007", "NA", "Total", "caught", "id", "# layout", "a,b"]
AWKWARD += ["a;b;c", "a\tb", "a\nb", "\r", "*/", "/*", "10 1;", "```", "e\u0301", "\ufeff", "1.5"]
TEXT = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=5)


def several(strategy, size, **options):
    return st.lists(strategy, min_size=size, max_size=size, **options)


@st.composite
def descriptions(draw, occasions):
    gaps = draw(st.none() | several(st.floats(0.01, 1000), occasions))
    return {
        "labels": draw(st.none() | several(TEXT, occasions)),
        "times": gaps and np.cumsum(gaps),
        "title": draw(TEXT),
    }


@st.composite
def histories(draw):
    k, rows = draw(st.integers(2, 5)), draw(st.integers(1, 4))
    counts = st.sampled_from([1, 2, 0, -1, -3, 10**9])
    strings = st.text(draw(st.sampled_from(["01", "01."])), min_size=k, max_size=k)
    return mr.CaptureHistories(
        draw(several(strings.filter(lambda text: "1" in text), rows)),
        draw(several(counts, rows).filter(any)),
        ids=draw(st.none() | several(TEXT, rows, unique=True)),
        groups=draw(st.none() | several(TEXT, rows)),
        covariates=draw(st.dictionaries(TEXT, several(TEXT, rows), max_size=2)),
        sessions=draw(st.sampled_from([None, [k], [1, k - 1]])),
        **draw(descriptions(k)),
    )


@st.composite
def live_dead(draw):
    width, rows = draw(st.sampled_from([5, 6])), draw(st.integers(1, 4))
    strings = st.sampled_from(["100000", "110000", "101010", "001100", "100011"])
    return mr.LiveDeadHistories(
        [text[:width] for text in draw(several(strings, rows))],
        draw(several(st.integers(0, 9), rows).filter(any)),
        groups=draw(st.none() | several(TEXT, rows)),
        **draw(descriptions(3)),
    )


@st.composite
def removals(draw):
    k = draw(st.integers(2, 4))
    catches, effort = (draw(several(st.floats(low, 1e9), k)) for low in (0, 1e-9))
    return mr.Removals(catches, effort, **draw(descriptions(k)))


@st.composite
def recoveries(draw):
    k = draw(st.integers(2, 4))
    rows = draw(st.integers(1, k))
    cells = np.triu(draw(several(several(st.integers(0, 9), k), rows)))
    return mr.RecoveryTable(
        cells, draw(several(st.integers(36, 99), rows)), **draw(descriptions(k))
    )


KINDS = {
    "histories.csv": histories(),
    "histories.inp": histories(),
    "live_dead.csv": live_dead(),
    "live_dead.inp": live_dead(),
    "method_b.csv": histories().map(lambda data: data.method_b()),
    "marks.csv": histories().map(lambda data: data.mark_table()),
    "summary.csv": histories().map(lambda data: data.summary()),
    "frequencies.csv": histories().map(lambda data: data.capture_counts()),
    "removals.csv": removals(),
    "recoveries.csv": recoveries(),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.slow
@pytest.mark.parametrize("name", KINDS)
@settings(max_examples=40)
@given(draw=st.data())
def test_what_is_written_reads_back_equal(folder, name, draw):
    data = draw.draw(KINDS[name])
    mr.write(data, folder / name, overwrite=True)
    back = mr.read(folder / name)
    assert back == data
    assert back.title == (data.title or name)


ABOUT = {
    "labels": ["May", "=June", "Août"],
    "times": [0, 1, 3],
    "time_unit": "month",
    "title": "Made up",
}
TRIANGLE = [[0, 4, 2], [0, 0, 5], [0, 0, 0]], [10, 12, 11], [10, 11, 0]
HISTORIES = mr.CaptureHistories(
    ["101", "011"], [1, -1], ids=["007", "<b>x"], groups=["F", "M"], sessions=[2, 1],
    covariates={"mass": ["1.5", "2"], "site": ["a, b", ""]}, **ABOUT,
)  # fmt: skip
LIVE_DEAD = mr.LiveDeadHistories(["10100", "10010"], [3, 2], groups=["F", "M"], **ABOUT)
FORMAT_1 = {
    "histories.csv": HISTORIES,
    "histories.inp": HISTORIES,
    "live_dead.csv": LIVE_DEAD,
    "live_dead.inp": LIVE_DEAD,
    "method_b.csv": mr.MethodBTable(*TRIANGLE, **ABOUT),
    "marks.csv": mr.MarkTable(*TRIANGLE, **ABOUT),
    "summary.csv": mr.CatchSummary([5, 4, 3], [0, 2, 2], [5, 3, 3], **ABOUT),
    "frequencies.csv": CaptureCounts([5, 4, 3], [0, 2, 2], frequencies=[5, 2, 1], **ABOUT),
    "removals.csv": mr.Removals([12.5, 7, 3], [1, 2, 1], **ABOUT),
    "recoveries.csv": mr.RecoveryTable([[12, 7, 3], [0, 15, 8]], [200, 250], **ABOUT),
}


@pytest.mark.parametrize("name", FORMAT_1)
def test_files_saved_in_format_1_still_open(name):
    """Users hold files like these. Never write them again to make this pass."""
    data = mr.read(STORED / name)
    assert data == FORMAT_1[name]
    assert (data.title, data.time_unit) == ("Made up", "month")


WITH_STATES = mr.CaptureHistories(
    ["101", "011"], ids=["a", "b"], states=[["A", "0", "B"], ["0", "B", "B"]], title="Made up"
)
FORMAT_2 = {
    "states.csv": WITH_STATES,
    "states.inp": WITH_STATES,
    "movements.csv": WITH_STATES.movement_table(),
    "studies.csv": mr.Studies(
        {"bog": mr.Removals([30, 12, 5]), "fen": mr.Removals([9, 4])}, title="Made up"
    ),
}


@pytest.mark.parametrize("name", FORMAT_2)
def test_what_format_1_cannot_hold_is_saved_in_format_2(tmp_path, name):
    """The stored files are as users hold them. Never write them again to make this pass."""
    mr.write(FORMAT_2[name], tmp_path / name)
    for path in (tmp_path / name, STORED / name):
        assert b"markrecap-edu 2" in path.read_bytes()
        data = mr.read(path)
        assert data == FORMAT_2[name] and data.title == "Made up"
        if "states" in name:
            assert data.states.tolist() == WITH_STATES.states.tolist()


WITH_DOTS = mr.CaptureHistories(["1.1", "..1"], [2, -1], groups=["F", "M"], **ABOUT)
STATES_AND_DOTS = mr.CaptureHistories(["1.1", "011"], states=WITH_STATES.states, title="Made up")
FORMAT_3 = {
    "dots.csv": WITH_DOTS,
    "dots.inp": WITH_DOTS,
    "states_and_dots.csv": STATES_AND_DOTS,
    "states_and_dots.inp": STATES_AND_DOTS,
}


@pytest.mark.parametrize("name", FORMAT_3)
def test_dots_are_saved_in_format_3(tmp_path, name):
    """The stored files are as users hold them. Never write them again to make this pass."""
    data = FORMAT_3[name]
    mr.write(data, tmp_path / name)
    for path in (tmp_path / name, STORED / name):
        assert b"markrecap-edu 3" in path.read_bytes()
        back = mr.read(path)
        assert back == data and back.strings == data.strings and not back.warnings
        assert np.array_equal(back.states, data.states)
    mr.write(data.dots_as_misses(), tmp_path / name, overwrite=True)
    assert b"markrecap-edu 3" not in (tmp_path / name).read_bytes()


@pytest.mark.parametrize(("above", "below"), [("sep=,", ""), ("```csv", "```"), ("My newts", "")])
def test_a_saved_file_opens_below_other_rows(load, above, below):
    text = (STORED / "dots.csv").read_text(encoding="utf-8-sig")
    assert load(f"{above}\n{text}{below}") == WITH_DOTS


def test_a_long_title_does_not_lower_the_format_of_dots(tmp_path):
    mr.write(WITH_DOTS.described(title="a" * 500), tmp_path / "a.inp")
    assert "markrecap-edu 3" in (tmp_path / "a.inp").read_text()


@pytest.mark.parametrize("name", ["a.csv", "a.inp"])
def test_a_state_that_is_named_by_a_dot_stays_a_state(tmp_path, name):
    data = mr.CaptureHistories(["11", "10"], states=[["A", "."], ["A", "0"]])
    mr.write(data, tmp_path / name)
    assert mr.read(tmp_path / name) == data


def test_no_record_is_longer_than_mark_takes(tmp_path):
    data = mr.CaptureHistories(["1" * 30] * 2, ids=["a" * 500, "b"], title="A long title. " * 50)
    mr.write(data, tmp_path / "a.inp")
    assert max(map(len, (tmp_path / "a.inp").read_text().splitlines())) <= 240
    assert mr.read(tmp_path / "a.inp") == data


@pytest.mark.parametrize("name", ["summary.csv", "histories.inp"])
def test_a_later_format_is_refused(load, name):
    with pytest.raises(mr.DataError, match="Update the kit"):
        load((STORED / name).read_bytes().replace(b"markrecap-edu 1", b"markrecap-edu 4"), name)


def test_a_saved_file_opens_after_a_spreadsheet_changed_its_separator(load):
    content = (STORED / "method_b.csv").read_bytes().replace(b",", b";")
    assert load(content) == FORMAT_1["method_b.csv"]


def test_options_on_a_saved_file_apply_or_are_refused():
    assert mr.read(STORED / "histories.csv", group=False).groups is None
    with pytest.raises(mr.DataError, match="no use for pool="):
        mr.read(STORED / "histories.csv", pool="year")


@pytest.mark.parametrize("make", [lambda data: data, lambda data: data.method_b(), mr.jolly_seber])
def test_names_stay_text_in_a_spreadsheet(tmp_path, make):
    strings = ["111111", "101010", "110101", "011011", "100111", "010110"]
    data = mr.CaptureHistories(strings, ids=RISKY, groups=RISKY, labels=RISKY, title="=2+2")
    mr.write(make(data), tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert {"<b>x", "$a_b$", "'=1+1", "'+1", "'-1", "'=2+2"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_results_keep_every_digit(tmp_path):
    result = mr.jolly_seber(mr.datasets.par_pond())
    mr.write(result, tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        estimates = [float(row["estimate"] or "nan") for row in csv.DictReader(file)]
    np.testing.assert_array_equal(estimates, result.to_frame()["estimate"])


def test_a_refused_write_leaves_everything_as_it_was(tmp_path):
    (tmp_path / "field.csv").write_text("precious")
    for data, name, message in (
        (HISTORIES, "field.csv", "overwrite=True"),
        (HISTORIES, "a.xlsx", "End the name"),
        (HISTORIES.method_b(), "a.inp", "End the name"),
        (HISTORIES, "none/a.csv", "no folder"),
        (HISTORIES.described(title="a\0"), "a.csv", "CSV cannot"),
    ):
        with pytest.raises(mr.DataError, match=message):
            mr.write(data, tmp_path / name)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["precious"]


def test_a_written_result_carries_the_warnings_of_its_data(load, tmp_path):
    data = load("id,day / a1,1 / A1,2 / b,1 / b,2")
    mr.write(mr.schnabel(data), tmp_path / "result.csv")
    assert pd.read_csv(tmp_path / "result.csv").note.str.contains("letter case").all()
