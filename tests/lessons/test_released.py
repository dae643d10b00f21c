"""The code cells of every released lesson still run."""

import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot

ROOT = Path(__file__).parents[2]
RELEASES = ["37caee6"]


def git(*arguments):
    if shutil.which("git") is None:
        return None
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, encoding="utf-8")
    return done.stdout if done.returncode == 0 else None


@pytest.mark.parametrize("release", RELEASES)
def test_its_lessons_run(release, tmp_path, monkeypatch):
    files = git("ls-tree", "--name-only", f"{release}:notebooks")
    if files is None:
        pytest.skip("the project's git history is absent")
    shutil.copytree(ROOT / "notebooks" / "templates", tmp_path / "templates")
    monkeypatch.chdir(tmp_path)
    lessons = [name for name in files.split() if name.endswith(".ipynb")]
    assert len(lessons) > 20
    for lesson in lessons:
        names = {}
        for cell in nbformat.reads(git("show", f"{release}:notebooks/{lesson}"), 4).cells:
            if cell.cell_type == "code":
                exec(compile(cell.source, lesson, "exec"), names)
        pyplot.close("all")
