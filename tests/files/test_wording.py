"""Notes from the reading agree in number, and say what a doubt may mean."""

import pytest


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,1, / A,2, / A,2, / B,1, / B,1,", "set aside: each repeats an animal, such as A,"),
        ("A,1, / A,2,dead / B,2,", "1 row records an animal that was not released"),
        ("A,1, / A,2,dead / B,2,dead", "2 rows record animals that were not released"),
        ("A1,1, / a1,2,", "ids that differ only in letter case are one animal"),
        ("A,1, / B,1, / C,2, / D,2,", "Another possible cause is that 'id' holds row numbers"),
    ],
)
def test_notes(load, rows, words):
    assert words in " ".join(load(f"id,occasion,fate / {rows}").notes)
