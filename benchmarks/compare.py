"""Measure how soon `widgets.compare` opens on large data, against `analyse` on the same data.

Run as ``python -m benchmarks.compare [STUDY ...]``, in a clone of the project, on Linux or macOS.
It exits non-zero if a target is missed. Every time is CPU time. Each call has a new process, which
has imported the kit and loaded the data, so the time includes any library that the call imports and
the peak memory is that of the whole process.

With ``--methods`` it times each method by itself, beside the cost that the method declares.
"""

import argparse
import pickle
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import markrecap_edu as mr
from markrecap_edu.data import Data
from markrecap_edu.estimators.catalog import METHODS
from markrecap_edu.estimators.cost import Cost, size_of
from markrecap_edu.widgets import compare

MOST_RATIO = 2
SPARE_SECONDS = 1
MOST_MEGABYTES = 500
LONGEST_TIMED = 10
"""With --methods, one that declares more seconds than this is not run."""


def histories(animals: int, occasions: int, survival: float, capture: float) -> mr.CaptureHistories:
    """Simulate a study of any length, in which `animals` are ever present."""
    rng = np.random.default_rng(1)
    arrival = np.zeros(animals)
    departure = np.full(animals, occasions)
    if survival < 1:
        arrival = rng.integers(-10, occasions, animals)
        departure = arrival + rng.geometric(1 - survival, animals)
    matrix = np.zeros((animals, occasions), np.int8)
    for i in range(occasions):
        matrix[:, i] = (arrival <= i) & (i < departure) & (rng.random(animals) < capture)
    return mr.CaptureHistories(matrix[matrix.any(axis=1)])


def simulated(size: int, occasions: int, **options: float):
    return mr.simulate(mr.Scenario(size, occasions, 0.8, 0.3).but(**options), seed=1)


def moving(states: int, occasions: int) -> mr.CaptureHistories:
    movement = 0.6 * np.eye(states) + 0.4 / states
    marked = 2000 // (states * (occasions - 1))
    return mr.simulate_movement(movement, marked=marked, occasions=occasions, seed=1)


STUDIES: dict[str, Callable[[], Data]] = {
    "jolly-1965": mr.datasets.jolly_1965,
    "cottontails": mr.datasets.cottontails,
    "par-pond": mr.datasets.par_pond,
    "open-400x40": lambda: histories(650, 40, 0.9, 0.3),
    "open-2000x500": lambda: histories(2300, 500, 0.96, 0.3),
    "open-5000x1000": lambda: histories(5500, 1000, 0.96, 0.3),
    "open-100000x10": lambda: simulated(60_000, 10).histories,
    "open-100000x200": lambda: histories(125_000, 200, 0.9, 0.3),
    "sparse-1000x30": lambda: histories(2000, 30, 0.95, 0.1),
    "sparse-15x12": lambda: simulated(30, 12, capture=0.05).histories,
    "closed-500x25": lambda: simulated(500, 25, survival=1, capture=0.4).histories,
    "closed-400x40": lambda: histories(400, 40, 1, 0.1),
    "closed-2000x500": lambda: histories(2000, 500, 1, 0.01),
    "closed-100000x30": lambda: histories(100_000, 30, 1, 0.1),
    "marks-100": lambda: histories(600, 100, 0.95, 0.3).mark_table(),
    "sessions-6x4": lambda: simulated(200, 6, secondary=4).histories,
    "sessions-20x5": lambda: simulated(400, 20, secondary=5).histories,
    "states-8": lambda: moving(8, 10),
    "states-15": lambda: moving(15, 10),
    "live-and-dead-40": lambda: simulated(500, 40, recovery=0.3).live_dead,
    "recoveries-100": lambda: simulated(500, 100, recovery=0.3).live_dead.recovery_table(),
    "removals-500-sites": lambda: mr.Studies(
        {f"site {i}": mr.Removals([60 + i % 40, 30 + i % 11, 14 + i % 5, 6]) for i in range(500)}
    ),
}


def measure_here(call: str, path: str) -> None:
    """Print the CPU seconds of one call, and this process's peak memory in megabytes."""
    data = pickle.loads(Path(path).read_bytes())
    calls = {method.name: method.safely for method in METHODS}
    calls |= {"analyse": mr.analyse, "compare": lambda data: compare(data).still()}
    start = time.process_time()
    try:
        calls[call](data)
    except mr.DataError:
        if call == "compare":  # The others may refuse the data, but the widget must open.
            raise
    print(time.process_time() - start, peak_megabytes())


def peak_megabytes() -> float:
    """Read this process's peak. On Linux, `getrusage` would include that of its parent."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / 1e6


def measure(call: str, path: Path) -> Cost:
    code = f"from benchmarks.compare import measure_here; measure_here({call!r}, {str(path)!r})"
    done = subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, check=True)
    return Cost(*map(float, done.stdout.split()[-2:]))


def meets_the_targets(name: str, path: Path) -> bool:
    analysis = measure("analyse", path)
    widget = measure("compare", path)
    allowed = MOST_RATIO * analysis.seconds + SPARE_SECONDS
    met = widget.seconds <= allowed and widget.megabytes < MOST_MEGABYTES
    print(
        f"{name:20} analyse {analysis.seconds:5.2f} s   compare {widget.seconds:5.2f} s, "
        f"{widget.seconds / allowed:4.0%} of the limit, {widget.megabytes:3.0f} MB"
        + ("" if met else "  MISSED"),
        flush=True,
    )
    return met


def time_each_method(name: str, data: Data, path: Path) -> None:
    size = size_of(data)
    for method in METHODS:
        declared = method.cost(size).seconds
        if method.accepts(data) and declared <= LONGEST_TIMED:
            taken = measure(method.name, path)
            print(
                f"{name:20} {method.name:32} declared {declared:5.2f} s   "
                f"took {taken.seconds:5.2f} s, {taken.megabytes:3.0f} MB",
                flush=True,
            )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=", ".join(STUDIES))
    parser.add_argument("--methods", action="store_true", help="time each method by itself")
    options = parser.parse_args()
    if unknown := set(options.studies) - STUDIES.keys():
        parser.error(f"unknown study: {', '.join(sorted(unknown))}")
    met = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.pickle"
        for name in options.studies or STUDIES:
            data = STUDIES[name]()
            path.write_bytes(pickle.dumps(data))
            if options.methods:
                time_each_method(name, data, path)
            else:
                met.append(meets_the_targets(name, path))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
