"""The examples in the README and the contributors' guide run, and their links lead somewhere."""

import re
from functools import partial
from pathlib import Path

import pytest

import markrecap_edu as mr
from markrecap_edu.cli.lessons import lesson_files
from markrecap_edu.estimators import catalog
from markrecap_edu.exercises.dice import Dice
from markrecap_edu.working.parameters import PARAMETERS
from tests.estimators.engine import studies

ROOT = Path(__file__).parents[1]


def run_examples(page):
    names = {}
    for code in re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL
    ):
        exec(code, names)
    return names


def test_the_readme_example_prints_what_it_says(capsys):
    run_examples("README.md")
    last = capsys.readouterr().out.splitlines()[-1].strip()
    assert f"`{last}`" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_guide_builds_a_working_estimator_exercise_model_and_view(monkeypatch, request):
    monkeypatch.setitem(
        PARAMETERS, "ret", None
    )  # So that the guide's parameter is removed afterwards.
    del PARAMETERS["ret"]
    names = run_examples("CONTRIBUTING.md")
    request.addfinalizer(partial(catalog.withdraw, "Return rate"))
    assert catalog.declared_for(names["return_rate"]).name == "Return rate"
    names["test_the_return_rate_is_a_binomial_proportion"]()
    names["test_inverse_sampling_finds_the_truth"]()
    problem = names["inverse_problem"](Dice("guide"))
    assert problem.check("N", problem.slips("N")["forgot_one"]).slip == "forgot_one"
    names["panel"].caught.value = 80
    assert "About 209 snails." in names["panel"].still()


def test_the_widgets_page_runs_and_names_each_widget_with_its_lessons():
    assert "Expected TDS" in run_examples("docs/widgets.md")["html"]
    page = (ROOT / "docs" / "widgets.md").read_text(encoding="utf-8")
    table = page.partition("## By keyboard")[0]
    listed = {
        name: ", ".join(re.findall(r"\d+|all", row.split("|")[-2]))
        for row in table.splitlines()
        if row.startswith("| `")
        for name in re.findall(r"`(\w+)`", row)
    }
    lessons = {int(path.name[:2]): path.read_text(encoding="utf-8") for path in lesson_files()}
    used = {
        name: ", ".join(str(i) for i, text in lessons.items() if f"mr.widgets.{name}(" in text)
        for name in mr.widgets.__all__
    }
    assert listed == used | {"quiz": "all"}


def test_the_page_on_models_runs_and_each_call_for_mark_s_users_fits():
    assert run_examples("docs/models.md")["fits"][1].converged
    page = (ROOT / "docs" / "from-mark.md").read_text(encoding="utf-8").partition("## The same")[2]
    calls = re.findall(r"\| `(mr\.(\w+)\(.*\))` \|", page)
    data = {
        "multistate": studies.moving,
        "brownie": partial(studies.both, losses=False),
        "burnham": studies.both,
        "kendall": studies.sessions,
    }
    assert len(calls) > 10
    for call, name in calls:
        assert eval(
            call, {"mr": mr, "data": data.get(name, studies.live)(200, 1), "sessions": None}
        ).converged


def test_ci_runs_the_readme_s_test_command_and_then_all_that_it_leaves_out():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    command = re.search(r"\.venv/bin/(pytest.*)", readme)[1]
    *_, quick, slow = (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()
    assert (quick, slow) == (command, f"MARKRECAP_REQUIRE_BROWSER=1 {command} --slow -m slow")


def test_the_version_is_the_same_everywhere():
    assert f"version: {mr.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    changes = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.search(r"(?m)^## (.*)", changes)[1] == mr.__version__


@pytest.mark.parametrize(
    "page", sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]), ids=lambda x: x.name
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_workflow_s_actions_run_on_node_24():
    """These are the first major versions whose action.yml says so, or calls only those that do."""
    least = {"checkout": 5, "setup-python": 6, "upload-pages-artifact": 5, "deploy-pages": 5}
    workflow = (ROOT / ".github/workflows/pages.yml").read_text(encoding="utf-8")
    used = dict(re.findall(r"uses: actions/([\w-]+)@v(\d+)", workflow))
    assert used.keys() == least.keys() and all(int(used[x]) >= least[x] for x in used)
