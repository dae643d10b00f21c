"""Work in any widget is kept, and whatever is stored is checked before it is used."""

import json
import random
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

import markrecap_edu as mr
from markrecap_edu.cli import main
from markrecap_edu.cli.stills import WIDGET_VIEW, keep_stills
from markrecap_edu.files.saved_work import SAVES_STILLS, UPDATE, WORK
from markrecap_edu.files.saving import fingerprint
from markrecap_edu.widgets.own_data import view as uploader
from markrecap_edu.widgets.stage import state_store, widget
from markrecap_edu.widgets.stage.kernel import WidgetLocation
from markrecap_edu.widgets.stage.state import checked
from markrecap_edu.widgets.two_samples import TwoSamplesState
from tests.widgets.helpers import elements, move, press, text

LOG = (Path(__file__).parents[2] / "notebooks/templates/field-log.csv").read_bytes()


class Notebook:
    """Stands in for JupyterLab, with a notebook of one cell. The browser tests use the real one."""

    def __init__(self, folder, monkeypatch):
        self.path, self.journal = folder / "a.ipynb", folder / ".markrecap-work/a.json"
        monkeypatch.setenv(SAVES_STILLS, "1")
        monkeypatch.setattr(
            widget, "next_location", lambda: WidgetLocation(self.path, "c", self.code, 0)
        )
        monkeypatch.setattr(widget, "when_idle", lambda work, seconds=0: work())
        monkeypatch.setattr(uploader, "working_folder", lambda: folder)
        for module in (widget, state_store):
            monkeypatch.setattr(module, "display", self._display)
        monkeypatch.setattr(state_store, "update_display", self._update)

    def _display(self, data, metadata=None, **_):
        self.outputs.append(
            {"output_type": "display_data", "data": data, "metadata": metadata or {}}
        )

    def _update(self, data, **_):
        self.outputs[-1]["data"] = data

    def run(self, code, **names):
        self.code, self.outputs = code, []
        panel = eval(code, {"mr": mr, **names})
        panel._ipython_display_()
        return panel

    def save(self):
        """Save, and keep nothing else, as when the notebook is taken to another computer."""
        cell = {"id": "c", "cell_type": "code", "source": self.code, "outputs": self.outputs}
        content = json.loads(json.dumps({"cells": [cell]}))
        keep_stills({"type": "notebook", "content": content})
        self.path.write_text(json.dumps(content))
        self.journal.unlink(missing_ok=True)
        return content["cells"][0]["outputs"]


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    return Notebook(tmp_path, monkeypatch)


def notice(panel):
    return panel._kept["notice"]


@pytest.mark.slow
@pytest.mark.parametrize("name", mr.widgets.__all__)
def test_every_widget_is_saved_as_it_was_left_and_carries_on(notebook, name):
    code, dice = f"mr.widgets.{name}()", random.Random(2)
    panel = notebook.run(code)
    for _ in range(3):
        for slider in (x for x in panel._handles if hasattr(x, "min") and dice.random() < 0.2):
            slider.value = dice.choice([slider.min, slider.max])
        for _ in range(3):
            if buttons := [x for x in elements(panel, "data-set") if "data-downloads" not in x]:
                move(panel, dice.choice(buttons).change)
        move(panel, {})  # This clears any refusal, which is not kept.
        left, (saved,) = panel.still(), notebook.save()
        assert left == saved["data"]["text/html"] and not {WIDGET_VIEW, UPDATE} & set(saved["data"])
        panel = notebook.run(code)
        assert panel.still() == left and not notice(panel)


def test_unsaved_work_is_newer_than_saved_work(notebook):
    notebook.run("mr.widgets.two_samples()").marked.value = 60
    notebook.save()
    notebook.run("mr.widgets.two_samples()").marked.value = 70
    assert notebook.run("mr.widgets.two_samples( )  # Again.").marked.value == 70


def test_other_arguments_or_data_start_afresh_and_say_so(notebook):
    code = "mr.widgets.method_b(data)"
    first, second = (mr.CaptureHistories.from_strings(["111", "101"], [x, 2]) for x in (3, 4))
    press(panel := notebook.run(code, data=first), "Next ▶")
    for other in (
        notebook.run(code, data=second),
        notebook.run("mr.widgets.method_b(data, 'jolly')", data=first),
    ):
        assert other._state == other._view.settle(other._view.start) and "have changed" in notice(
            other
        )
    assert notebook.run(code, data=first)._state == panel._state


@pytest.mark.parametrize(
    "damage",
    [
        lambda x: x.replace('"format": 1', '"format": 2'),
        lambda x: x.replace('"marked": 60', '"marked": "sixty"'),
        lambda x: x.replace('"marked": 60', '"marked": 1e9'),
        lambda x: x.replace('"marked": 60', '"marked": NaN'),
        lambda x: x.replace('"marked": 60', '"painted": 60'),
        lambda x: x[:50],
    ],
    ids=["format", "type", "range", "nan", "field", "cut short"],
)
def test_a_damaged_state_starts_afresh_and_says_so(notebook, damage):
    code = "mr.widgets.two_samples()"
    notebook.run(code).marked.value = 60
    notebook.journal.write_text(damage(notebook.journal.read_text()))
    panel = notebook.run(code)
    assert panel.marked.value == 40 and "damaged" in notice(panel)
    panel.marked.value = 50
    assert notebook.run(code).marked.value == 50


json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 99) | st.floats() | st.text(max_size=2),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["marked", "x"]), inner)
    ),
    max_leaves=3,
)


@given(json_values)
def test_only_values_of_the_declared_types_are_read(value):
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        assert checked(TwoSamplesState, {"marked": value}).marked == value
    else:
        with pytest.raises(ValueError, match="not a TwoSamplesState"):
            checked(TwoSamplesState, {"marked": value})


def test_a_stored_entry_of_format_1_opens(notebook):
    entry = {"format": 1, "cell": "c", "place": 0, "source": "a93d551abaeee17e6088", "time": 1}
    entry |= {"start": {"marked": 40}, "state": {"marked": 60}}
    notebook.journal.parent.mkdir()
    notebook.journal.write_text(json.dumps({"entries": [entry]}))
    assert notebook.run("mr.widgets.two_samples()").marked.value == 60


def test_outside_a_notebook_a_widget_starts_fresh_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    panel = mr.widgets.own_data()
    with pytest.raises(NotImplementedError):
        panel._ipython_display_()
    panel.upload.value = ({"name": "voles.csv", "content": LOG},)
    assert "not kept here" in notice(panel) and not list(tmp_path.iterdir())


def test_without_the_server_s_extension_the_widget_says_what_is_missing(notebook, monkeypatch):
    monkeypatch.delenv(SAVES_STILLS)
    (panel := notebook.run("mr.widgets.two_samples()")).marked.value = 60
    assert "saved notebook will not show it" in notice(panel) and len(notebook.outputs) == 1
    assert notebook.run("mr.widgets.two_samples()").marked.value == 60


def test_uploaded_and_pasted_data_are_saved_over_nothing_and_their_line_runs(notebook, monkeypatch):
    monkeypatch.chdir(folder := notebook.path.parent)
    (folder / "voles.csv").write_text("mine")
    panel = notebook.run("mr.widgets.own_data()")

    def upload(name):
        panel.upload.value = ({"name": name, "content": LOG},)

    def paste():
        panel.paste.value = LOG.decode()
        panel.read.click()

    for act in (
        lambda: upload("../voles.csv"),
        paste,
        panel.example.click,
        lambda: upload("voles.csv"),
    ):
        act()
        exec(elements(panel, cls="mr-code")[0].words, names := {"mr": mr})
        assert names["data"].strings == panel.data.strings
    assert (folder / "voles.csv").read_text() == "mine" and not (
        folder.parent / "voles.csv"
    ).exists()
    assert notebook.run("mr.widgets.own_data()").data.animals == 75
    (folder / "voles (copy).csv").write_text("changed")
    assert "voles (copy).csv is no longer beside" in notice(notebook.run("mr.widgets.own_data()"))


def test_the_choice_of_population_does_not_carry_over_to_the_next_file():
    panel = mr.widgets.own_data()
    panel.example.click()
    panel.population.value = "closed"
    panel.upload.value = ({"name": "voles.csv", "content": LOG},)
    assert panel.population.value == ""


def test_a_saved_quiz_lists_every_answer(notebook):
    panel = notebook.run("mr.widgets.quiz('start-here')")
    panel.replies[0].value = "12345"
    panel.question.value = 1
    assert "12345 (not right) No answer." in text(notebook.save()[0]["data"]["text/html"])


def test_work_counts_as_an_edit_so_an_upgrade_keeps_the_lesson(notebook):
    def saved():
        assert WORK in notebook.save()[0]["metadata"]
        return fingerprint("a.ipynb", notebook.path.read_bytes())

    panel = notebook.run("mr.widgets.two_samples()")
    only_run = saved()
    panel.marked.value = 60
    assert saved() != only_run
    notebook.outputs[0]["metadata"][WORK]["state"] = notebook.outputs[0]["metadata"][WORK]["start"]
    del notebook.outputs[1:]
    assert saved() == only_run


def test_a_fresh_copy_of_a_lesson_has_none_of_the_old_one_s_work(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    journal = tmp_path / ".markrecap-work/00-start-here.json"
    journal.parent.mkdir()
    for is_kept in (False, True):
        journal.write_text("{}")
        assert main(["lessons", str(tmp_path)]) == 0
        assert journal.exists() == is_kept and nbformat.read(tmp_path / "00-start-here.ipynb", 4)


def test_the_text_by_which_a_stored_state_knows_its_data_does_not_change():
    """It holds the names of classes, so a rename would discard a student's work on Method B."""
    pond = widget.view_of(mr.widgets.pond())
    assert (
        pond.settle(replace(pond.start, step="walk")).walked
        == "Catches(pond=Pond(seed=1), net=40, casts=(7, 7, 7, 7, 7, 7), mixed=True)"
    )
    assert (
        repr(uploader.OwnDataState().subject)
        == "(0, Corrections(layout='', typed=(), drop_empty=False), '')"
    )
