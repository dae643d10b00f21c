import re

import numpy as np
import pytest

import markrecap_edu as mr
from markrecap_edu.widgets.method_b.rounding import in_cell, written
from markrecap_edu.widgets.method_b.state import STEPS
from tests.widgets.helpers import elements, move, press, text

BASS = mr.datasets.par_pond()


def cells(panel):
    return {x["data-cell"]: x.words for x in elements(panel, "data-cell")}


def lit_animals(panel):
    return [x["data-lit"] for x in elements(panel, "data-lit")]


def lit_cells(panel):
    """The cells whose numbers lie inside a tinted block."""
    html, lit = panel.still(), set()
    blocks = [map(int, re.findall(r"\d+", x["style"])) for x in elements(panel, "data-block")]
    rows = re.findall(r'<div class="mr-cells" data-key=(.*?)(?=<div class="mr-cells"|<p)', html)
    for top, left, bottom, right in blocks:
        for row in rows[top - 2 : bottom - 2]:
            start = re.search(r"grid-column:(\d+)", row)
            placed = enumerate(
                re.findall(r'data-cell="([^"]+)"', row), int(start[1]) if start else 2
            )
            lit |= {cell for column, cell in placed if left <= column < right}
    return lit


def type_in(panel, cell, count):
    move(panel, {"cell": cell})
    (box,) = [x for x in elements(panel, "data-field") if x["data-field"].startswith("typed")]
    move(panel, {box["data-field"]: str(count)})


@pytest.mark.parametrize(
    ("stage", "lit", "working"),
    [
        ("m", "1,3 2,3", "m3 = 4 + 2 = 6"),
        ("r", "3,4 3,5 3,6", "r3 = 7 + 23 + 7 = 37"),
        ("z", "1,4 1,5 1,6 2,4 2,5 2,6", "z3 = 3 + 13 + 5 + 4 + 4 + 7 = 36"),
        (
            "M",
            "m,3 z,3 R,3 r,3 3,4 3,5 3,6 1,4 1,5 1,6 2,4 2,5 2,6",
            "M̂3 = 6 + 36 × (603 + 1) / (37 + 1) = 578.2",
        ),
        ("N", "n,3 M,3 m,3 1,3 2,3", "= 50139 "),
        ("phi", "M,4 M,3 m,3 R,3", "= 0.821 "),
        ("B", "N,4 phi,3 N,3 n,3 R,3", "= 9657 "),
    ],
)
def test_each_step_lights_exactly_what_it_uses(stage, lit, working):
    panel = mr.widgets.method_b(BASS, step=stage)
    assert lit_cells(panel) == {*lit.split(), f"{stage},3"}
    assert working in text(panel)


@pytest.mark.parametrize(
    ("stage", "animals"),
    [
        ("n", "Bo Cleo Fern Hana Ivo Juno"),
        ("m", "Bo Cleo Fern Hana"),
        ("u", "Ivo Juno"),
        ("R", "Bo Cleo Fern Ivo Juno"),
        ("r", "Bo Fern Ivo"),
        ("z", "Ada Eli"),
    ],
)
def test_the_animals_behind_a_count_are_lit(stage, animals):
    assert lit_animals(mr.widgets.method_b(step=stage)) == animals.split()


def test_nothing_appears_before_its_step():
    panel, seen = mr.widgets.method_b(), []
    panel.back.click()
    assert not cells(panel)
    for _ in range(15):
        seen.append(panel.stage.value)
        assert {cell.split(",")[0] for cell in cells(panel)} <= {*seen, *"1234"}
        panel.next.click()
    assert list(dict.fromkeys(seen)) == "histories table n m u R r z M N phi B".split()


def test_a_lesson_can_stop_the_walk_early():
    panel = mr.widgets.method_b(step="z", through="z")
    panel.next.click()
    assert panel.stage.value == "z" and "gains" not in text(panel)
    with pytest.raises(ValueError, match="step='N' is not a choice"):
        mr.widgets.method_b(step="N", through="z")


@pytest.mark.parametrize(("data", "pairs"), [(mr.datasets.garden_newts(), 13), (BASS, 11)])
def test_the_table_starts_empty_and_fills_pair_by_pair(data, pairs):
    panel, totals = mr.widgets.method_b(data, step="table"), []
    for _ in range(pairs + 1):
        totals.append(sum(int(x) for x in cells(panel).values() if x != "·"))
        if len(totals) <= pairs:
            press(panel, "Drop in the next pair")
    assert totals[0] == 0 and (np.diff(totals) > 0).all()
    if data is BASS:  # It has more cells than there is room for lines.
        press(panel, "Drop in all the pairs")
    assert "Every recapture is now in the table" in text(panel)
    counts = panel.table.recaptures
    assert cells(panel) == {
        f"{j + 1},{i + 1}": str(counts[j, i])
        for j, i in zip(*np.triu_indices(len(counts), 1), strict=True)
    }


def test_a_pair_lands_by_its_latest_capture():
    panel = mr.widgets.method_b(step="table")
    for _ in range(2):
        press(panel, "Drop in the next pair")
    assert (
        "Ada was caught on occasion 2 and next on occasion 4. That adds 1 to row 2, column 4."
        in text(panel)
    )
    assert {cell for cell, count in cells(panel).items() if count == "1"} == {"1,2", "2,4"}


def test_a_cell_shows_its_animals():
    panel = mr.widgets.method_b(step="z")
    press(panel, "last caught 2, caught on 3: 3")
    assert lit_animals(panel) == ["Cleo", "Fern", "Hana"]
    press(panel, "marked, m, on 4: 3")
    assert lit_animals(panel) == ["Ada", "Eli", "Fern"]
    panel.occasion.value = 2
    assert lit_animals(panel) == ["Bo", "Eli"]


def test_a_clicked_capture_changes_the_table_and_a_second_click_undoes_it():
    panel = mr.widgets.method_b(step="z")
    before = panel.still()
    press(panel, "Dev caught on 5")
    assert [cells(panel)[f"z,{i}"] for i in range(1, 6)] == ["0", "2 3", "2 3", "2 3", "0"]
    assert "Your change moves z₃: 2 → 3" in text(panel)
    press(panel, "Dev caught on 5")
    assert panel.still() == before


def test_an_animal_can_lose_its_only_capture():
    panel = mr.widgets.method_b(step="n", occasion=1)
    press(panel, "Dev caught on 1")
    assert panel.table.caught[0] == 4 and "Dev" not in lit_animals(panel)


def test_a_click_on_a_crowd_changes_one_animal():
    data = mr.CaptureHistories.from_strings(["110", "101", "011", "100"], [40, 30, -20, 900])
    panel = mr.widgets.method_b(data, step="m")
    for _ in range(2):
        press(
            panel,
            next(
                x.name
                for x in elements(panel, "data-set")
                if re.match(r"One of \d{3} .* on 2", x.name)
            ),
        )
    moved = mr.CaptureHistories.from_strings(["110", "101", "011", "100"], [42, 30, -20, 898])
    assert panel.table == moved.method_b()


def test_a_typed_count_runs_through_and_resets():
    panel = mr.widgets.method_b(BASS, step="N")
    type_in(panel, "2,3", 3)
    assert panel.result.value("N", 3) == pytest.approx(607 * (7 + 36 * 604 / 38) / 8)
    assert "50139 → 43948 (−12%)" in text(panel)
    assert {x.words for x in elements(panel, cls="mr-old")} >= {"2", "6", "59240", "50139"}
    assert cells(panel)["N,4"] == "50835"
    press(panel, "Restore the data")
    assert not elements(panel, cls="mr-old") and panel.table == BASS


def test_a_larger_catch_keeps_the_number_not_released():
    panel = mr.widgets.method_b(BASS, step="R")
    type_in(panel, "n,3", 700)
    assert panel.table.released[2] == 697
    type_in(panel, "R,3", 603)
    assert (panel.table.caught[2], panel.table.released[2]) == (700, 603)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (5000, "released 1015"),
        (-1, "negative"),
        (10**30, "limit"),
        (2.5, "whole"),
        ("x", "not a number. Type a whole number"),
    ],
)
def test_an_impossible_count_is_refused_and_undone(typed, cause):
    panel = mr.widgets.method_b(BASS, step="m")
    type_in(panel, "1,2", typed)
    assert cause in panel.problem and "MarkTable" not in panel.problem
    assert panel.table == BASS


def test_asking_lights_nothing_and_hides_the_number_until_it_is_found():
    panel = mr.widgets.method_b(BASS, step="M")
    panel.ask.value = True
    assert not re.search(r"\b(578|572|965)\b", " ".join(x.name for x in elements(panel)))
    assert lit_cells(panel) == {"M,3"} and not lit_animals(panel)
    panel.reply.value = "600"
    assert "Not yet" in text(panel) and "578" not in text(panel)
    panel.reply.value = "578"
    assert "Right" in text(panel) and "578.2" in text(panel)
    assert cells(panel)["M,4"] == "?"
    panel.occasion.value = 4
    assert panel.reply.value == ""
    press(panel, "Show the answer")
    assert "965.2" in text(panel) and "Right" not in text(panel)


def test_a_count_that_is_asked_for_is_not_lit_in_the_table_or_on_the_animals():
    panel = mr.widgets.method_b(step="z")
    panel.ask.value = True
    assert lit_cells(panel) == {"z,3"} and not lit_animals(panel)
    assert not elements(panel, cls="mr-orange", having="d")


@pytest.mark.slow
@pytest.mark.parametrize("occasions", [3, 8, 14, 40])
def test_the_lit_cells_add_up_for_any_size(occasions):
    histories = mr.simulate(mr.Scenario(200, occasions), seed=1).histories
    table, panel = histories.method_b(), mr.widgets.method_b(histories)
    for stage, counts in {"m": table.recaptured, "r": table.seen_again, "z": table.missed}.items():
        for i in (1, 2, occasions // 2, occasions):
            panel.stage.value, panel.occasion.value = stage, i
            shown = cells(panel)
            assert sum(int(shown[x]) for x in lit_cells(panel) - {f"{stage},{i}"}) == counts[i - 1]
            assert shown[f"{stage},{i}"] == str(counts[i - 1])


def test_every_animal_is_on_a_line_or_counted_among_the_rest():
    histories = mr.simulate(mr.Scenario(3000, 20), seed=1).histories
    said = text(mr.widgets.method_b(histories, step="n", occasion=9))
    lines = said[: said.index("alive, but missed")]
    rest = int(re.search(r"and ([\d,]+) more", lines)[1].replace(",", ""))
    assert sum(map(int, re.findall(r"× (\d+)", lines))) + rest == histories.animals
    assert "animal that is drawn stands for 100" in said


def test_the_two_pens_show_the_same_share():
    said = text(mr.widgets.method_b(convention="jolly", step="M"))
    assert "Released: 5" in said and "Missed: about 3.3" in said and said.count("60%") == 2


SPARSE = mr.MethodBTable([[0, 2, 0, 1], [0, 0, 4, 2], [0] * 4, [0] * 4], [4, 6, 7, 5])


def test_a_sparse_table_explains_each_gap():
    panel = mr.widgets.method_b(SPARSE, "jolly")
    for panel.stage.value, panel.occasion.value in (("M", 3), ("N", 3), ("phi", 2), ("B", 2)):
        assert "No estimate. Nothing released on occasion 3 was seen again" in text(panel)
    panel.occasion.value = 3
    assert "No estimate. The last occasion has no later catch" in text(panel)


@pytest.mark.slow
@pytest.mark.parametrize("convention", ["seber", "begon", "jolly"])
@pytest.mark.parametrize(
    "data",
    [
        SPARSE,
        BASS,
        mr.MethodBTable(np.zeros((3, 3)), [0, 0, 0]),
        mr.CaptureHistories.from_strings(["1000", "0101", "0011", "0010"], [1, 1, 2, -1]),
    ],
)
def test_every_step_of_every_occasion_is_drawn_and_advises_no_option(data, convention):
    panel = mr.widgets.method_b(data, convention)
    for panel.occasion.value in range(1, data.occasions + 1):
        for panel.stage.value in list(STEPS)[1:]:
            assert not re.search(
                r'\b(nan|inf)\b|interval="', panel.still().partition("</style>")[2]
            )
            assert not panel.problem


def test_a_mark_table_is_refused():
    with pytest.raises(mr.DataError, match="fisher_ford"):
        mr.widgets.method_b(mr.datasets.dowdeswell())


def test_a_figure_that_stands_for_fewer_than_the_rest_is_smaller():
    still = mr.widgets.method_b(BASS, step="m").still()
    scales = re.findall(r'scale\(([\d.]+) [\d.]+\)"><path d="[^"]*" class="mr-(\w+)', still)
    marked, unmarked = (
        float(next(s for s, c in scales[::-1] if c == x)) for x in ("green", "grey")
    )
    assert marked == pytest.approx(0.4 * unmarked, abs=0.01)
    assert "Each large fish that is drawn stands for 50" in text(still)


def test_gains_pick_out_the_animals_first_caught_next_time():
    assert lit_animals(mr.widgets.method_b(step="B", occasion=3)) == ["Kit", "Lark"]


@pytest.mark.parametrize("edited_at", ["table", "z"])
def test_a_full_table_stays_full_when_a_capture_is_added(edited_at):
    panel = mr.widgets.method_b(step="table")
    for _ in range(13):
        press(panel, "Drop in the next pair")
    press(panel, edited_at)
    press(panel, "Eli caught on 3")
    press(panel, "table")
    changed = {cell: count for cell, count in cells(panel).items() if " " in count}
    assert changed == {"1,3": "1 2", "1,4": "1 0", "3,4": "1 2"}
    assert cells(panel)["4,5"] == "2" and "The table includes your changes" in text(panel)


def is_accepted(panel, reply):
    move(panel, {"ask": True, "solved": {}, "reply": reply})
    return "✓ Right" in text(panel)


def test_an_answer_may_have_a_comma_between_its_thousands():
    panel = mr.widgets.method_b(BASS, step="N")
    assert is_accepted(panel, "50,139") and not is_accepted(panel, "40,139")


def test_a_typed_count_may_have_one_too():
    panel = mr.widgets.method_b(BASS, step="n")
    type_in(panel, "n,3", "1,200")
    assert panel.table.caught[2] == 1200 and "R has changed with n" in text(panel)


@pytest.mark.parametrize("convention", ["seber", "jolly"])
@pytest.mark.parametrize("occasion", [2, 3])
def test_gains_worked_from_the_rounded_numbers_on_screen_are_right(convention, occasion):
    panel = mr.widgets.method_b(convention=convention, step="B", occasion=occasion)
    table = cells(panel)
    N, n, R, phi = (float(table[f"{name},{occasion}"]) for name in ("N", "n", "R", "phi"))
    gains = float(table[f"N,{occasion + 1}"]) - phi * (N - n + R)
    assert all(is_accepted(panel, f"{gains:.{places}f}") for places in (1, 2, 3))
    assert not is_accepted(panel, f"{gains + 0.3:.2f}")


def test_a_right_answer_is_asked_for_again_once_the_data_change():
    panel = mr.widgets.method_b(step="z")
    assert is_accepted(panel, "2")
    press(panel, "Dev caught on 5")
    assert cells(panel)["z,3"] == "?" and not re.search("Right|Not yet", text(panel))
    panel.reply.value = "3"
    assert "✓ Right" in text(panel)


@pytest.mark.parametrize(
    ("data", "convention", "about"), [(None, "jolly", "11"), (BASS, "seber", "50139")]
)
def test_an_estimate_has_one_rounding_in_table_picture_and_formula(data, convention, about):
    panel = mr.widgets.method_b(data, convention, step="N")
    size, said = panel.result.value("N", 3), text(panel)
    near = [x for x in re.findall(r"\d+\.?\d*(?![\d,k])", said) if abs(float(x) / size - 1) < 0.005]
    assert near == [about] * 4  # The fourth is in the foot of a phone's screen.


def test_a_half_is_rounded_up():
    assert [written(x) for x in (11.25, -11.25, 0.04, -0.04)] == ["11.3", "−11.3", "0", "0"]
    assert (written(1234567), in_cell(1234567, "N")) == ("1230000", "1.23M")
    assert in_cell(1234567, "n") == "1234567"


def test_the_formula_says_when_its_rounded_numbers_do_not_give_its_answer():
    assert "unrounded" in text(mr.widgets.method_b(BASS, step="B"))
    assert "unrounded" not in text(mr.widgets.method_b(BASS, step="M"))


def test_an_animal_kept_on_the_last_occasion_has_no_word_across_its_line():
    def times_said(history):
        data = mr.CaptureHistories.from_strings([history, "11011", "01110"], [-1, 1, 1])
        return [x.name for x in elements(mr.widgets.method_b(data)) if x.tag == "text"].count(
            "kept"
        )

    assert times_said("10100") == 2  # After the line, and in the key.
    assert times_said("10101") == 1
