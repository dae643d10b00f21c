"""What the lab's controls describe, and how one control's change carries to the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...estimators.catalog import BY_NAME, Method
from ...simulation import Scenario
from ...simulation.violations import (
    ADJUSTABLE,
    VIOLATIONS,
    allows_deaths,
    broken_fields,
    unbroken_study,
)

NONE = "choose…"
CHIPS = {
    "mark_loss": "tags fall off",
    "trap_response": "trap-happy or shy",
    "heterogeneity": "some hide",
    "marking_mortality": "marking kills",
    "transients": "passers-by",
    "temporary_emigration": "some are away",
    "survival": "births and deaths",
    "all": "all at once",
}
_MIXTURE = dict(zip(VIOLATIONS, (0.05, 1.5, 0.3, 0.05, 20, 0.1), strict=True))
PRESETS: dict[str, tuple[str, str, dict[str, float]]] = {
    "Fish shed their tags": ("Jolly-Seber", "mark_loss", {"mark_loss": 0.15}),
    "Mice learn that traps are baited": ("Jolly-Seber", "trap_response", {"trap_response": 3}),
    "Birds learn where the nets are": ("Jolly-Seber", "trap_response", {"trap_response": 0.5}),
    "Migrants pass through": ("Jolly-Seber", "transients", {"transients": 50}),
    "A closed method on an open population": ("Schnabel", "survival", {"survival": 0.8}),
    "Everything at once": ("Jolly-Seber", "all", _MIXTURE),
}
_TO_ASK = {
    "mark_loss": (0.1, 0.2, 0.3),
    "trap_response": (2, 0.5, 3),
    "heterogeneity": (0.5, 0.6, 0.4),
    "marking_mortality": (0.2, 0.3, 0.4),
    "transients": (50, 20, 80),
    "temporary_emigration": (0.3, 0.5, 0.2),
    "survival": (0.8, 0.6, 0.7),
}
_MIXTURES_TO_ASK = ((1.5, 20), (0.5, 20), (3, 0))


@dataclass(frozen=True)
class Setting:
    """An estimator, the chosen violation, and the value of every slider."""

    estimator: str
    violation: str
    values: dict[str, float]

    @classmethod
    def at_rest(cls, estimator: str, violation: str) -> "Setting":
        """Give the estimator's own study, with nothing broken."""
        study = unbroken_study(BY_NAME[estimator])
        return cls(estimator, violation, {name: getattr(study, name) for name in ADJUSTABLE})

    @property
    def method(self) -> Method:
        """The estimator."""
        return BY_NAME[self.estimator]

    @cached_property
    def scenario(self) -> Scenario:
        """The study."""
        values = {name: round(value, 6) for name, value in self.values.items()}
        plain = {name: int(x) if x == int(x) else x for name, x in values.items()}
        return unbroken_study(self.method).but(**plain)

    @property
    def broken(self) -> list[str]:
        """The sliders that are breaking an assumption."""
        return broken_fields(self.method, self.scenario)

    @property
    def active_sliders(self) -> list[str]:
        """The sliders of the chosen violation."""
        if self.violation != "all":
            return [self.violation]
        return list(VIOLATIONS) if allows_deaths(self.method) else [*VIOLATIONS, "survival"]

    @property
    def design_sliders(self) -> list[str]:
        """The sliders that describe the study, and are not those of the chosen violation."""
        design = ["capture", "survival"] if allows_deaths(self.method) else ["capture"]
        return [name for name in design if name not in self.active_sliders]

    @property
    def moved_design_sliders(self) -> list[str]:
        """The sliders of the set-up that have been moved."""
        rest = Setting.at_rest(self.estimator, self.violation).values
        return [name for name in self.design_sliders if self.values[name] != rest[name]]

    def but(self, values: Mapping[str, float]) -> "Setting":
        """Move some sliders."""
        return replace(self, values=self.values | dict(values))

    def with_estimator(self, estimator: str) -> "Setting":
        """Change the estimator. One that differs about deaths gets its own survival."""
        changed = replace(self, estimator=estimator)
        alike = allows_deaths(self.method) == allows_deaths(changed.method)
        if self.violation == "survival" or alike:
            return changed
        return changed.but({"survival": Setting.at_rest(estimator, "all").values["survival"]})

    def with_violation(self, violation: str) -> "Setting":
        """Take up another violation. Each slider that goes out of sight goes back to rest."""
        changed = replace(self, violation=violation)
        rest = Setting.at_rest(self.estimator, violation).values
        leaving = {*self.broken, *self.active_sliders} - set(
            changed.active_sliders if violation == "all" else ()
        )
        return changed.but({name: rest[name] for name in leaving})

    def named_after_broken(self) -> "Setting":
        """Take up whatever is broken, as a slider that is out of sight can be moved from Python."""
        broken = self.broken
        if set(broken) <= set(self.active_sliders):
            return self
        return replace(self, violation=broken[0] if len(broken) == 1 else "all")

    def to_ask_about(self) -> list["Setting"]:
        """Give some settings of the chosen violation that make good questions."""
        if self.violation == "all":
            changes = ({"trap_response": x, "transients": y} for x, y in _MIXTURES_TO_ASK)
            return [self.but(_MIXTURE | change) for change in changes]
        return [self.but({self.violation: value}) for value in _TO_ASK[self.violation]]


def field_problems(methods: Sequence[str]) -> dict[str, Setting]:
    """Give the presets that can be shown with these estimators."""
    closed = [name for name in methods if BY_NAME[name].population == "closed"]
    problems = {}
    for title, (usual, violation, values) in PRESETS.items():
        stand_ins = closed if violation == "survival" else []
        estimator = next((name for name in (usual, *stand_ins) if name in methods), None)
        if estimator is not None:
            problems[title] = Setting.at_rest(estimator, violation).but(values)
    return problems
