"""Why the population was taken to be open or closed."""

from ..decisions.population import DAYS_IN, Assumption, Reason
from .phrases import p_value

_MEANINGS = {
    "open": "animals may have been born, died, arrived or left during the study",
    "closed": "no animal was born, died, arrived or left during the study",
}
_NO_OTHER_WAY = "data of this kind cannot be analysed in any other way"
_REASONS = {
    Reason.KIND_OF_DATA: _NO_OTHER_WAY,
    Reason.USER_SAID: "you said so",
    Reason.SESSIONS: "the catches are grouped into sessions, with time between them",
    Reason.SURVIVAL_BELOW_ONE: "survival between occasions is clearly below 1",
    Reason.SURVIVAL_NEAR_ONE: (
        "the tests found no sign that animals arrived or left, and survival is near 1"
    ),
    Reason.UNDECIDED: (
        "neither the dates nor the tests show that it was closed, and an open analysis is valid "
        "in both cases"
    ),
}


def reason_in_words(assumption: Assumption) -> str:
    """Write the clause that follows "because"."""
    match assumption.reason:
        case Reason.KIND_OF_DATA_OVERRULES_USER:
            return f"{_NO_OTHER_WAY}, although you said {assumption.opposite}"
        case Reason.LONG_STUDY:
            return f"the study ran for {assumption.days / DAYS_IN['month']:.0f} months"
        case Reason.CLOSURE_REJECTED:
            p = p_value(assumption.p_value)
            return f"a test of closure found signs that animals arrived or left ({p})"
        case Reason.SHORT_STUDY:
            return _duration(assumption)
        case Reason.SHORT_STUDY_PASSED_TEST:
            return (
                f"{_duration(assumption)}, and a test of closure found no sign that animals "
                "arrived or left"
            )
    return _REASONS[assumption.reason]


def _duration(assumption: Assumption) -> str:
    return f"the study took only {int(assumption.days) + 1} days"


def assumption_in_words(assumption: Assumption) -> str:
    """Say whether the population was taken to be open or closed, and why."""
    because = reason_in_words(assumption)
    return f"The population was taken to be {assumption.population}, because {because}."


def definition(population: str) -> str:
    """Say what "open" or "closed" means."""
    return f"{population.capitalize()} means that {_MEANINGS[population]}."
