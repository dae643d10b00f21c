"""A dot says that an animal could not be caught. It is kept, or its loss is a warning."""

import pickle

import numpy as np
import pandas as pd
import pytest

import markrecap_edu as mr
from markrecap_edu.data import require
from markrecap_edu.data.combine import combine
from markrecap_edu.data.dots import DOTS_AS_MISSES, DOTS_MERGED

STRINGS = ["1.01", "..11", "0110"]
PLAIN = ["1001", "0011", "0110"]
DOTS = [[character == "." for character in text] for text in STRINGS]
DATA = mr.CaptureHistories.from_strings(STRINGS)
STATES = [list("A00B"), list("00BB"), list("0AA0")]


@pytest.mark.parametrize(
    "build",
    [
        lambda: mr.CaptureHistories(STRINGS),
        lambda: mr.CaptureHistories.from_strings(iter(STRINGS)),
        lambda: mr.CaptureHistories.from_strings(pd.Series(STRINGS)),
        lambda: mr.CaptureHistories([[1, ".", 0, 1], [".", ".", 1, 1], [0, 1, 1, 0]]),
        lambda: mr.CaptureHistories(PLAIN, unavailable=DOTS),
        lambda: mr.CaptureHistories(PLAIN, unavailable=np.array(DOTS, dtype=int)),
        lambda: mr.CaptureHistories(PLAIN, states=[list("A.0B"), list("..BB"), list("0AA0")]),
        lambda: mr.CaptureHistories(DATA.to_frame()),
        lambda: pickle.loads(pickle.dumps(DATA)),
        lambda: DATA.in_sessions([2, 2]).in_sessions(None),
    ],
)
def test_every_way_to_give_dots(build):
    data = build()
    assert data == DATA
    assert data.strings == STRINGS
    assert data.unavailable.tolist() == DOTS
    assert data.matrix.tolist() == [list(map(int, text)) for text in PLAIN]
    assert not data.unavailable.flags.writeable


def test_the_table_is_copied():
    dots = np.array(DOTS)
    data = mr.CaptureHistories(PLAIN, unavailable=dots)
    dots[:] = False
    assert data.strings == STRINGS


@pytest.mark.parametrize(
    ("strings", "options", "message"),
    [
        (PLAIN, {"unavailable": DOTS[:2]}, "needs 3 rows"),
        (PLAIN, {"unavailable": [[0], [0, 1], [0]]}, "needs 3 rows"),
        (PLAIN, {"unavailable": np.ones((3, 4))}, "Row 1 was caught on occasion 1"),
        (PLAIN, {"unavailable": np.full((3, 4), np.nan)}, "is nan"),
        (PLAIN, {"unavailable": [["no"] * 4] * 3}, "is 'no'"),
        (["1.", ".."], {}, "Row 2 is all zeros"),
        (["1.", "1.0"], {}, r"History 2 \(1\.0\) has 3 occasions"),
        (["1."], {"states": [[".", "0"]]}, "cannot also name a state"),
    ],
)
def test_impossible_dots_are_refused(strings, options, message):
    with pytest.raises(mr.DataError, match=message):
        mr.CaptureHistories(strings, **options)


def test_histories_without_dots_are_as_they_were():
    plain = mr.CaptureHistories(PLAIN, unavailable=np.zeros((3, 4), bool))
    assert plain.unavailable is None
    assert plain == DATA.dots_as_misses() and plain != DATA
    assert DATA.__eq__(plain) is False
    # Saved widgets hold this fingerprint, and are discarded if it changes.
    assert plain._fingerprint() == "2c9035ba731795040ad1" != DATA._fingerprint()


def test_dots_are_shown():
    assert DATA.to_frame().iloc[0].tolist() == [1, ".", 0, 1]
    assert "with dots" in repr(DATA)
    assert "<td>.</td>" in DATA.html()


def test_dots_go_with_their_animals_and_sessions():
    groups = mr.CaptureHistories(STRINGS, groups="FFM").by_group()
    assert groups["F"].strings == STRINGS[:2]
    assert groups["M"].unavailable is None
    assert combine(groups).strings == STRINGS
    first, second = DATA.by_session([2, 2])
    assert first.strings == ["1.", "01"]
    assert second.unavailable is None


def test_a_merged_occasion_is_a_dot_only_if_all_its_parts_are():
    pooled = DATA.pooled([2, 2])
    assert (pooled.strings, pooled.warnings) == (["11", ".1", "11"], (DOTS_MERGED,))
    assert not mr.CaptureHistories(STRINGS[1:]).pooled([2, 2]).warnings


@pytest.mark.parametrize(
    "table", ["method_b", "summary", "mark_table", "movement_table", "capture_counts"]
)
def test_a_table_counts_dots_as_misses_and_says_so_once(table):
    data = mr.CaptureHistories(STRINGS, states=STATES)
    warned, silent = getattr(data, table)(), getattr(data.dots_as_misses(), table)()
    assert warned == silent
    assert (warned.warnings, silent.warnings) == ((DOTS_AS_MISSES,), ())


def test_a_method_gets_dots_only_if_it_allows_for_them():
    assert require(DATA, mr.CaptureHistories, "x", allows_dots=True) is DATA
    plain = require(DATA, mr.CaptureHistories, "x")
    assert plain.strings == PLAIN
    assert plain.warnings == plain.method_b().warnings == (DOTS_AS_MISSES,)
