"""Columns of any name: missing ids, deaths, non-detections, species, tags and flags."""

import pickle

import pytest

import markrecap_edu as mr

LOG = "A,1 / B,1 / A,2 / C,2 / B,3 / C,3"


def warned(data):
    return " ".join(data.warnings)


def beside(name, *cells):
    """The same six captures, with one more column."""
    rows = (f"{row},{cell}" for row, cell in zip(LOG.split(" / "), cells, strict=True))
    return " / ".join([f"id,night,{name}", *rows])


def question(load, text, **options):
    with pytest.raises(mr.DataError) as caught:
        load(text, **options)
    return caught.value


def dead(data):
    return [name for name, count in zip(data.ids, data.counts, strict=True) if count < 0]


@pytest.mark.parametrize("word", ["", "?", "No Tag", "unmarked", "#N/A", "n/a", "--"])
def test_words_that_are_surely_no_id(load_each, word):
    data = load_each(f"id,night / {LOG} / {word},2")
    assert data.ids == ("A", "B", "C") and "no id" in warned(data)
    assert "Rows: 7 read = 6 used + 1 set aside." in data.notes


@pytest.mark.parametrize("word", ["NA", "null", "None", "-999"])
def test_a_word_that_could_be_a_name_goes_only_if_the_file_shows_it(load, word):
    once = load(f"id,night / {LOG} / {word},1 / {word},2")
    assert word in once.ids and "missing=" in warned(once)
    twice = f"id,night / {LOG} / {word},2 / {word},2"
    assert load(twice).animals == 3
    assert load(twice, missing=[]).animals == 4
    assert load(f"id,night,sex / A,1,F / A,2,F / {word},1,F / {word},2,M").ids == ("A",)


def test_the_user_s_own_word_for_no_id(load):
    data = load(f"id,night / {LOG} / sin marca,2", missing=["Sin Marca"])
    assert (data.animals, data.warnings) == (3, ())


def test_a_row_with_no_id_in_a_table_of_animals_is_still_an_animal(load):
    data = load("id,t1,t2 / A,1,1 / NA,1,0 / NA,0,1 / ,1,0")
    assert data.ids == ("A", "row 3", "row 4", "row 5") and "rows 3, 4 and 5" in warned(data)


def test_row_numbers_are_not_taken_for_ids(load):
    text = "id,ear tag,night / 1,A,1 / 2,B,1 / 3,A,2 / 4,C,2"
    assert question(load, text).choices == ("id", "ear tag")
    assert load(text.replace("ear tag", "tag")).ids == ("A", "B", "C")
    warning = warned(load(text, animal="id"))
    assert "No animal was caught twice" in warning and "spelt differently" in warning


def test_missing_words_and_spellings_in_groups(load):
    data = load(beside("sex", "NA", "male", "f", "?", "M", "n/a"))
    assert data.groups == ("f", "male", "?")


@pytest.mark.parametrize(
    ("name", "alive", "gone"),
    [
        ("outcome", "ok", "Found dead"),
        ("Zustand", "fit", "tot"),
        ("remarks", "", "died in trap"),
        ("trap_death", "0", "1"),
        ("Survived?", "Y", "N"),
        ("condition", "A", "D"),
        ("disposition", "released", "collected"),
    ],
)
def test_deaths(load, name, alive, gone):
    text = beside(name, alive, alive, gone, alive, alive, alive)
    assert dead(load(text)) == ["A"]
    assert dead(load(text, fate=False)) == []


def test_a_dead_tree_is_no_dead_animal_and_a_remark_is_only_a_warning(load):
    trees = load(beside("perch", "dead", "dead", "live", "dead", "dead", "live"))
    assert dead(trees) == []
    remark = load(beside("notes", "", "", "looked half dead", "", "", ""))
    assert dead(remark) == [] and "row 4" in warned(remark)


def test_a_fate_of_the_user_s_own(load):
    text = beside("x", "1", "1", "9", "1", "1", "1")
    assert dead(load(text, fate="x", dead=["9"])) == ["A"]


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [("Seen", "Y", "N"), ("detections", "3", "0"), ("visit result", "alive", "not located")],
)
def test_non_detections(load, name, yes, no):
    text = beside(name, yes, yes, yes, no, yes, yes)
    assert load(text).strings == ["110", "101", "001"]
    assert load(text, detected=False).strings == ["110", "101", "011"]


def test_what_was_not_detected_may_be_a_parasite(load):
    data = load(beside("chytrid", "positive", "not detected", *["positive"] * 4))
    assert data.matrix.sum() == 6 and "detected='chytrid'" in warned(data)
    assert load(beside("eggs_present", *"101010")).warnings == ()


def test_a_row_for_every_animal_on_every_occasion_is_asked_about(load):
    rows = (f"{'ABC'[i % 3]},{i // 3 + 1},{y}" for i, y in enumerate("110101011"))
    text = " / ".join(["id,night,y", *rows])
    assert question(load, text).choices == ("y", False)
    assert load(text, detected="y").strings == ["110", "101", "011"]


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("Sp.", "AS", "MG"),
        ("x", "field vole", "house mouse"),
        ("y", "Sorex araneus", "Myodes glareolus"),
    ],
)
def test_species(load, name, one, other):
    text = beside(name, one, one, other, other, "", other)
    data = load(text)
    assert (data.animals, set(data.groups)) == (4, {one, other})
    assert "2 species" in warned(data) and "more than one species" in warned(data)
    assert not any("2 species" in warned(part) for part in data.by_group().values())
    alone = load(text, where={name: other.upper()})
    assert (alone.ids, alone.warnings) == (("A", "C"), ())


def test_where_names_what_there_is(load):
    error = question(load, beside("site", *"xxxyyy"), where={"site": "z"})
    assert error.choices == ({"site": "x"}, {"site": "y"})


def test_tags_replaced_twice_are_one_animal(load):
    text = "id,night,old tag / A1,1, / B1,1, / A2,2,A1 / A3,3,A2 / B1,3,"
    assert load(text).strings == ["111", "101"]
    assert load(text, earlier_tag=False).animals == 4
    assert question(load, text.replace("old tag", "see also")).option == "earlier_tag"
    assert load(text.replace("old tag", "mother")).animals == 4
    assert "retagged" in warned(load(beside("notes", "", "", "retagged", "", "", "")))


@pytest.mark.parametrize(
    ("name", "new", "old"), [("recap", "0", "1"), ("type", "N", "R"), ("new", "y", "n")]
)
def test_flags_that_contradict_the_ids(load, name, new, old):
    assert load(beside(name, new, new, old, new, old, old)).warnings == ()
    said = warned(load(beside(name, new, new, new, old, old, old)))
    assert "not caught before: C (row 5)" in said and "but caught before: A (row 4)" in said


def test_conflicts(load):
    text = beside("sex", "F", "M", "M", "F", "M", "F")
    assert question(load, text).choices == ("drop", "reused")
    assert load(text, conflicts="drop").ids == ("B", "C")
    assert load(text, conflicts="reused").ids == ("A", "B", "C", "A (2)")
    thrice = "id,night,fate / A,1,dead / A,2,ok / A,3,dead / A,4,ok"
    assert load(thrice, conflicts="reused").strings == ["1000", "0110", "0001"]


@pytest.mark.parametrize("bad", ["A7,2024-13-45", "A7,", "A7,2024-05-06,oops", "A7,soon"])
def test_one_bad_row_in_14000_is_named_and_can_be_set_aside(load, bad):
    rows = [f"A{i % 5000},2024-05-{10 + i // 5000}" for i in range(14_000)]
    text = " / ".join(["id,date", *rows[:12_000], bad, *rows[12_000:]])
    error = question(load, text)
    assert "Row 12002" in str(error) and (error.option, error.choices) == ("skip_rows", ([12002],))
    assert load(text, skip_rows=[12002]).matrix.sum() == 14_000


def test_questions_and_warnings_keep_their_fields_through_pickle(load):
    error = pickle.loads(pickle.dumps(question(load, beside("sex", *"FMMFMF"))))
    assert error.option == "conflicts" and str(error).count("Use ") == 1
    data = load(f"id,night / {LOG} / NA,1")
    assert pickle.loads(pickle.dumps(data)).warnings == data.warnings


def test_repeated_ids_beside_ticks_may_name_places(load):
    text = "id,survey,interval1,interval2,interval3 / bog,1,1,1,0 / bog,2,0,1,1 / fen,1,1,0,0"
    with pytest.raises(mr.DataError, match="What is one row"):
        load(text)
    assert load(text, animal=False).strings == ["110", "011", "100"]
    assert load(text, layout="log").animals == 2


def test_the_likeliest_ids_are_offered_first(load):
    text = "date,weight,plot,key / 2020-05-01,1.5,a,k1 / 2020-05-01,1.5,a,k2"
    text += " / 2020-05-09,2.5,b,k1 / 2020-05-09,3.5,b,k3"
    with pytest.raises(mr.DataError) as asked:
        load(text)
    assert (asked.value.option, asked.value.choices[0]) == ("animal", "key")


@pytest.mark.parametrize(
    "text",
    [
        "band,date,Recapture 1,Recapture 2 / A,2003-06-01,6/20/2003 MC1,7/2/2003 / B,2003-06-01,,",
        "id,date 1,date 2,date 3 / A,2003-06-01,2003-06-20, / B,2003-06-20,2003-07-02,2003-07-09",
        "ring,date,retrap / A,2003-06-01,2003-06-20 / B,2003-06-20,",
    ],
)
def test_recapture_dates_across_the_row_are_named_as_the_cause(load, text):
    with pytest.raises(mr.DataError, match="one row for each capture"):
        load(text)


def test_other_columns_of_yes_and_no_are_no_occasions(load):
    head = "adult,wet,shaded,initial,recap1,recap2"
    data = load(f"id,{head} / A,1,0,1,1,0,0 / B,0,1,1,1,1,0 / C,1,1,0,0,1,1")
    assert (data.strings, list(data.covariates)) == (["100", "110", "011"], head.split(",")[:3])
    data = load("id,spring,summer,autumn,extra1,extra2 / A,1,0,1,1,0 / B,0,1,1,1,1")
    assert "more columns than those" in data.warnings[0]
    data = load("id,adult,mass,spring,autumn / A,1,20,1,0 / B,0,14,1,1")
    assert "not side by side" in data.warnings[0]


def test_warnings_are_needed_and_can_be_followed(load):
    rows = "A,1,bank vole,MYGL,alive / B,1,wood mouse,APSY,alive / A,2,bank vole,MYGL,dead"
    (warning,) = load(f"id,night,species,abbrev,alive / {rows}").warnings
    assert "2 species" in warning and ".by_group()" in warning
    rows = "1,bank vole,N / 1,wood mouse,N / 2,bank vole,Y / 2,wood mouse,N"
    (warning,) = load(f"night,species,recapture / {rows}").warnings
    assert "where=" in warning and ".by_group()" not in warning


def test_r_and_n_are_recapture_flags_only_under_a_name_that_allows_it(load):
    rows = "A,1,N / B,1,N / A,2,N / C,2,R"
    assert not load(f"id,night,reproductive condition / {rows}").warnings
    assert "contradicts the ids" in load(f"id,night,capture code / {rows}").warnings[0]
