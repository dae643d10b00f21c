"""Import time, and each lesson's run time and memory over 1,000 moves of its widgets.

Run as ``python -m benchmarks.kernels [NUMBER ...]``, such as ``05 14``; by default every lesson.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from markrecap_edu.cli.lessons import lesson_files

MOST_MEGABYTES, MOST_GROWTH = 250, 1.05

# Runs in the lesson's kernel. Growth is judged from move 200, when the bounded caches are full.
MOVES = """
import json, psutil, random
from ipywidgets.widgets.widget import _instances
from markrecap_edu.widgets.stage import Stage
from tests.widgets.helpers import elements, move
panels, sizes, dice = [x for x in _instances.values() if isinstance(x, Stage)], [], random.Random(1)
panels = [x for x in panels if "Check yourself" not in repr(x)] or panels
for number in range(1000):
    panel = panels[number % len(panels)]
    sliders = [x for x in elements(panel, "data-scale") if "disabled" not in x]
    if sliders and number % 10:
        slider = dice.choice(sliders)
        low, high, step, _ = json.loads(slider["data-scale"]).values()
        value = round(low + step * dice.randint(0, round((high - low) / step)), 9)
        move(panel, {slider.scope + slider["data-field"]: value})
    elif buttons := elements(panel, "data-set"):
        move(panel, dice.choice(buttons).change)
    if number == 199:
        sizes.append(psutil.Process().memory_info().rss / 1e6)
print(json.dumps([*sizes, psutil.Process().memory_info().rss / 1e6]))
"""


def import_seconds(modules):
    code = f"import time; start = time.perf_counter(); import {modules}; print(time.perf_counter() - start)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


def measure(path):
    """Give the seconds that a lesson takes, and its kernel's megabytes at moves 200 and 1,000."""
    notebook = nbformat.read(path, as_version=4)
    found = f"import sys; sys.path.append({str(Path(__file__).parents[1])!r})"
    notebook.cells.append(moves := nbformat.v4.new_code_cell(found + MOVES))
    started = {}
    NotebookClient(
        notebook,
        timeout=1200,
        store_widget_state=False,
        resources={"metadata": {"path": path.parent}},
        on_cell_execute=lambda cell, cell_index: started.update({cell_index: time.perf_counter()}),
    ).execute()
    return max(started.values()) - min(started.values()), json.loads(moves.outputs[-1].text)


def main():
    ours, base = import_seconds("markrecap_edu"), import_seconds("pandas, scipy.special")
    print(f"import: {ours:.2f} s, {ours / base:.2f} times that of pandas and scipy.special")
    met = True
    for path in lesson_files():
        if not sys.argv[1:] or path.name[:2] in sys.argv[1:]:
            seconds, sizes = measure(path)
            growth = f", {sizes[-1] / sizes[0]:.3f} times that at move 200"
            print(f"{path.stem}: {seconds:.1f} s, {sizes[-1]:.0f} MB{growth}", flush=True)
            met &= sizes[-1] < MOST_MEGABYTES and sizes[-1] / sizes[0] < MOST_GROWTH
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
