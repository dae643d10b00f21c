"""The standard analysis of each kind of data."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .. import checks
from ..data import (
    CaptureCounts,
    CaptureHistories,
    CatchSummary,
    Data,
    DataError,
    LiveDeadHistories,
    MarkTable,
    RecoveryTable,
    Removals,
    Studies,
)
from ..estimators.catalog import BY_NAME
from ..estimators.robust.residents import resident_abundance
from ..working import Result
from .side_by_side import likely_population


@dataclass
class Analysis:
    """Checks and estimates, with `remarks` on what was chosen and what could not be done."""

    data: Data
    checks: list[Any] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def check(self, *tests: Callable[[Any], Any], data: Data | None = None) -> None:
        """Add the tests that these data allow."""
        for test in tests:
            self._attempt(self.checks, test, data)

    def estimate(self, *names: str) -> None:
        """Add the methods that these data allow."""
        for name in names:
            self._attempt(self.results, BY_NAME[name])

    def _attempt(
        self, into: list[Any], function: Callable[[Any], Any], data: Data | None = None
    ) -> None:
        try:
            into.append(function(data or self.data))
        except DataError as error:
            self.remarks.append(f"Left out: {error}")


def analyse(data: Data, population: str | None = None) -> Analysis:
    """Test and estimate. `population` is "open" or "closed"; by default the data decide."""
    analysis = Analysis(data)
    if isinstance(data, Studies):
        analysis.estimate("Removal, Carle-Strub" if data.of_removals else "Petersen")
        if data.of_removals and not analysis.results:
            analysis.estimate("Leslie")
    elif isinstance(data, Removals):
        analysis.estimate("Removal, Carle-Strub", *["Leslie"] * (data.occasions > 2))
    elif isinstance(data, MarkTable):
        analysis.estimate("Fisher-Ford")
    elif isinstance(data, RecoveryTable | LiveDeadHistories):
        analysis.estimate("Brownie" if isinstance(data, RecoveryTable) else "Burnham")
        analysis.checks += [getattr(fit, "goodness_of_fit") for fit in analysis.results]  # noqa: B009
    elif isinstance(data, CaptureHistories) and data.sessions and population != "closed":
        _sessions(analysis, data)
    elif data.occasions == 2:
        analysis.estimate("Petersen")
    else:
        guess, grounds = likely_population(data)
        analysis.remarks += [grounds] * (population is None)
        # Passing a test of closure does not prove closure, so the open analysis stays, and comes first.
        if not isinstance(data, CatchSummary) and population != "closed":
            _open(analysis, data)
            analysis.estimate("Jolly-Seber")
        if isinstance(data, CatchSummary) or (population or guess) == "closed":
            _closed(analysis)
    if not analysis.results:
        raise DataError(" ".join(x.removeprefix("Left out: ") for x in analysis.remarks))
    return analysis


def _open(analysis: Analysis, data: Data) -> None:
    analysis.check(checks.goodness_of_fit, data=data)
    if isinstance(data, CaptureHistories):
        analysis.check(checks.equal_catchability, data=data)


def _closed(analysis: Analysis) -> None:
    if isinstance(analysis.data, CaptureHistories):
        analysis.check(checks.closure)
    if isinstance(analysis.data, CaptureHistories | CaptureCounts):
        analysis.checks.append(choice := checks.choose_closed_model(analysis.data))
        analysis.estimate(f"Model {choice.model}")
    else:
        analysis.estimate("Schnabel", "Schumacher-Eschmeyer")


def _sessions(analysis: Analysis, data: CaptureHistories) -> None:
    analysis.estimate("Robust design")
    if len(data.sessions or ()) > 2:
        _open(analysis, pooled := data.pooled())
        if analysis.results:
            analysis.results.append(resident_abundance(data, seed=0, progress=False))
        else:
            analysis.results.append(BY_NAME["Jolly-Seber"](pooled))
