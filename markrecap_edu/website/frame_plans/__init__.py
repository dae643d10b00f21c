"""Which of each widget's states are drawn in advance.

A view has far too many states to draw them all. So a frame plan gives each slider a few values and
each box a few entries, and resets whatever part of the state the step on show does not need.
"""

from .base import FinitePlan, FramePlan, OutsidePlan, SliderRange, TypedEntry
from .fisher_ford import FisherFordPlan
from .lab import LabPlan
from .method_b import MethodBPlan
from .mystery import MysteryPlan
from .own_data import OwnDataPlan
from .pond import PondPlan
from .practice import PracticePlan
from .quiz import QuizPlan
from .two_samples import TwoSamplesPlan

__all__ = ["FRAME_PLANS", "FramePlan", "OutsidePlan", "SliderRange", "TypedEntry"]

FRAME_PLANS: dict[str, type[FramePlan]] = {
    "two_samples": TwoSamplesPlan,
    "pond": PondPlan,
    "method_b": MethodBPlan,
    "fisher_ford": FisherFordPlan,
    "assumptions": LabPlan,
    "practice": PracticePlan,
    "mystery": MysteryPlan,
    "own_data": OwnDataPlan,
    "quiz": QuizPlan,
    "which_method": FinitePlan,
}
"""By the name of the widget. The others have the plain `FramePlan`."""
