"""Time large files: a field log from the file to Jolly-Seber estimates, and the kit's own CSV.

Run ``python benchmarks/reading.py``. Each figure is a ratio of CPU times, or of peak memory, taken
in the same run. The exit status is 1 if a target is missed. pandas is given the ids as text, as the
kit always keeps them.
"""

import csv
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import markrecap_edu as mr

CAPTURES = 1_000_000
OCCASIONS = 20
REPEATS = 5
MOST_AGAINST_PANDAS, MOST_FOR_OWN = 3, 1.5
MOST_GROWTH = 12
"""About ten: a larger table also misses the processor's cache more often."""


def write_log(path: Path, captures: int) -> Path:
    """Write weekly catches in order of date, of animals that stay a while and then go."""
    random = np.random.default_rng(1)
    arrival = random.integers(-4, OCCASIONS, captures)[:, None]
    stay = random.geometric(0.2, captures)[:, None]
    weeks = np.arange(OCCASIONS)
    present = (weeks >= arrival) & (weeks < arrival + stay)
    animal, week = np.nonzero(present & (random.random(present.shape, dtype=np.float32) < 0.5))
    order = np.lexsort((random.random(captures), week[:captures]))
    animal, week = animal[order], week[order]
    log = {
        "animal": [f"A{number:07}" for number in animal],
        "date": (np.datetime64("2024-03-04") + 7 * week).astype(str),
        "sex": np.where(animal % 2, "F", "M"),
    }
    pd.DataFrame(log).to_csv(path, index=False)
    return path


def other_forms(path: Path) -> Iterator[tuple[str, Path]]:
    """Write the log again in each way that changes the reader's work."""
    log, other, random = pd.read_csv(path), path.with_stem("other"), np.random.default_rng(2)
    log.to_csv(other, index=False, quoting=csv.QUOTE_ALL)
    yield "every cell quoted", other
    numbers = {
        "animal": log["animal"].str[1:].astype(int),
        "occasion": log["date"].factorize()[0] + 1,
    }
    pd.DataFrame(numbers).to_csv(other, index=False)
    yield "whole numbers only", other
    other.write_text("Voles, 2024\n\n" + log.to_csv(index=False, sep=";"), encoding="utf-8")
    yield "a title and semicolons", other
    seconds = pd.to_timedelta(random.integers(0, 86_400, len(log)), unit="s")
    log.assign(date=pd.to_datetime(log["date"]) + seconds).to_csv(other, index=False)
    yield "times of day", other
    last = ~log["animal"].duplicated(keep="last")
    log.assign(
        animal=log["animal"].where(random.random(len(log)) > 0.01, "NA"),
        species=np.where(numbers["animal"] % 3, "bank vole", "wood mouse"),
        recapture=np.where(log["animal"].duplicated(), "Y", "N"),
        state=np.where(last & (random.random(len(log)) < 0.02), "dead", "healthy"),
        mass=random.normal(25, 4, len(log)).round(1),
    ).to_csv(other, index=False)
    yield "species, flags, deaths, masses and missing ids", other


def estimate(path: Path) -> pd.DataFrame:
    return mr.jolly_seber(mr.read(path)).to_frame()


def best_times(*tasks: Callable[[], object]) -> list[float]:
    """Take turns, so that a busy moment slows every task alike."""
    best = [np.inf] * len(tasks)
    for _ in range(REPEATS):
        for i, task in enumerate(tasks):
            start = time.process_time()
            task()
            best[i] = min(best[i], time.process_time() - start)
    return best


def against_pandas(path: Path) -> float:
    with path.open(encoding="utf-8") as file:
        titled = {"sep": ";", "skiprows": 2} if file.readline().startswith("Voles") else {}
    plain = partial(pd.read_csv, path, dtype={"animal": str}, **titled)
    theirs, ours = best_times(plain, partial(estimate, path))
    return ours / theirs


def peak_memory(task: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def own_against_bare(log: Path) -> tuple[float, float]:
    """Give the time and memory for the kit's CSV, over those for it without its # rows."""
    own, bare = log.with_stem("own"), log.with_stem("bare")
    mr.write(data := mr.read(log), own)
    lines = own.read_text(encoding="utf-8-sig").splitlines(keepends=True)
    bare.write_text("".join(line for line in lines if not line.startswith("#")), encoding="utf-8")
    assert mr.read(own) == data and np.array_equal(mr.read(bare).matrix, data.matrix)
    tasks = partial(mr.read, own), partial(mr.read, bare)
    times, memories = best_times(*tasks), [peak_memory(task) for task in tasks]
    print(
        f"The kit's CSV of {own.stat().st_size / 1e6:.0f} MB: {times[0]:.2f} s, {memories[0] / 1e6:.0f} MB"
    )
    return times[0] / times[1], memories[0] / memories[1]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        large = write_log(Path(folder, "large.csv"), CAPTURES)
        small = write_log(Path(folder, "small.csv"), CAPTURES // 10)
        assert mr.read(large).method_b().caught.sum() == CAPTURES
        tasks = partial(estimate, large), partial(estimate, small)
        (whole, tenth), (memory, tenth_memory) = best_times(*tasks), map(peak_memory, tasks)
        print(f"{CAPTURES:,} captures: {whole:.2f} s, {memory / 1e6:.0f} MB")
        figures = [("against pandas.read_csv", against_pandas(large), MOST_AGAINST_PANDAS)]
        for name, path in other_forms(large):
            figures.append((f"the same with {name}", against_pandas(path), MOST_AGAINST_PANDAS))
        own_time, own_memory = own_against_bare(large)
    figures += [
        ("time for ten times the rows", whole / tenth, MOST_GROWTH),
        ("memory for ten times the rows", memory / tenth_memory, MOST_GROWTH),
        ("time for the kit's CSV, against its bare table", own_time, MOST_FOR_OWN),
        ("memory for the same", own_memory, MOST_FOR_OWN),
    ]
    for name, ratio, most in figures:
        print(f"{name}: {ratio:.1f}x (at most {most}x) {'met' if ratio <= most else 'MISSED'}")
    return int(any(ratio > most for _, ratio, most in figures))


if __name__ == "__main__":
    sys.exit(main())
