"""How soon each widget first appears in a fresh kernel and page, against a release.

Run as ``python -m benchmarks.opening [WIDGET ...]``, in a clone of the project. The clock runs from
Ctrl+Enter on a cell that imports the kit, to the last change in that cell's output.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

import markrecap_edu as mr
from benchmarks.release import ROOT, unpack
from benchmarks.stopwatch import lag, watch
from tests.browser.lab import running_lab

ROUNDS = 3


def opening(lab, source, name):
    path = f"import sys\nsys.path.insert(0, {str(source)!r})\n"
    check = f"assert mr.__file__.startswith({str(source)!r})\n"
    lab.open(
        lab.write("timed.ipynb", f"{path}import markrecap_edu as mr\n{check}mr.widgets.{name}()")
    )
    watch(lab.notebook.locator(".jp-OutputArea"))
    lab.run_cell(0).locator(".mr-live, .jupyter-widgets.mr-panel").first.wait_for()
    return lag(lab.page, 700)[0]


def main():
    met = True
    with tempfile.TemporaryDirectory() as home, running_lab(Path(home)) as lab:
        released = unpack(Path(home) / "released")
        for source in (released, ROOT):  # Compile both, and fill the browser's cache.
            opening(lab, source, "two_samples")
        for name in sys.argv[1:] or mr.widgets.__all__:
            pairs = [
                (opening(lab, released, name), opening(lab, ROOT, name)) for _ in range(ROUNDS)
            ]
            before, now = map(median, zip(*pairs, strict=True))
            met &= now <= before
            miss = " MISSES" if now > before else ""
            print(
                f"{name:14} {now:5.0f} ms, released {before:5.0f}: {now / before:.2f}{miss}",
                flush=True,
            )
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
