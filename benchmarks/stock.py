"""The three core views as they are usually made: ``interact`` and pyplot.

Each draws no more than the view that it is set against, from the same data and as many studies.
"""

import numpy as np
from ipywidgets import FloatSlider, IntSlider, interact
from matplotlib import pyplot

import markrecap_edu as mr
from markrecap_edu.simulation.summaries import STUDIES


def fisher_ford():
    data = mr.datasets.dowdeswell()
    observed, ages = mr.observed_tds(data), np.arange(1, data.occasions)
    seen = [np.trace(data.marks, age) for age in ages]
    age = np.arange(data.occasions) - np.arange(data.occasions)[:, None]

    @interact(survival=FloatSlider(0.7, min=0.01, max=1, step=0.001))
    def draw(survival):
        at_risk = np.triu(data.released[:, None] * survival**age, 1)
        cells = at_risk / np.maximum(at_risk.sum(axis=0), 1e-9) * data.marks_seen
        expected = mr.expected_tds(data, survival)
        _, (bars, gauge) = pyplot.subplots(2, figsize=(8.8, 3.6), height_ratios=[5, 1])
        bars.bar(ages - 0.2, seen, 0.4, label="observed")
        bars.bar(ages + 0.2, [np.trace(cells, x) for x in ages], 0.4, label="expected")
        bars.set(title="Marks seen, by age", xlabel="Age of the mark, in days", ylim=(0, 80))
        bars.legend(loc="upper right")
        gauge.barh(0, expected - observed, left=observed)
        gauge.set(xlim=(200, 1400), xticks=[], yticks=[])
        gauge.set_xlabel(f"Expected TDS {expected:.1f}, observed {observed:.0f}")
        pyplot.show()


def assumptions():
    places = np.random.default_rng(1).random((2, 50))

    @interact(mark_loss=FloatSlider(0, min=0, max=0.4, step=0.01))
    def draw(mark_loss):
        found = mr.experiment(mr.Scenario(mark_loss=mark_loss), mr.jolly_seber, STUDIES, 1)
        sizes = np.mean([outcome.value for outcome in found.of("N").values()], axis=0)
        _, (fish, pile) = pyplot.subplots(1, 2, figsize=(8.8, 2.6))
        fish.scatter(*places, c=np.arange(50) < 26 * (1 - mark_loss), marker=">")
        fish.set(title="A typical study's catch", xticks=[], yticks=[])
        pile.hist(sizes, 40, (400, 600))
        pile.axvline(500, linestyle="--")
        pile.axvline(sizes.mean())
        pile.set(title=f"Bias {found.overall('N')['bias']:+.0%}", xlabel="Fish", yticks=[])
        pyplot.show()


def method_b():
    newts = mr.datasets.garden_newts()
    table, result = newts.method_b(), mr.jolly_seber(newts)
    counts = table.caught, table.recaptured, table.unmarked, table.released, table.seen_again
    rows = [*table.recaptures[:-1], *counts, table.missed]
    working = [step.equations[0].working for step in result.steps.select(occasion=3)]

    @interact(step=IntSlider(0, min=0, max=11))
    def draw(step):
        _, (lines, grid) = pyplot.subplots(1, 2, figsize=(8.8, 2.9))
        animal, occasion = np.nonzero(newts.matrix)
        lines.hlines(range(12), newts.first_caught + 1, newts.last_caught + 1)
        lines.plot(occasion + 1, animal, "o")
        lines.set_yticks(range(12), newts.ids)
        grid.table([[str(x) for x in row] for row in rows[: 3 + step]], loc="upper center")
        grid.set_title(working[step % len(working)], size=9)
        grid.axis("off")
        pyplot.show()
