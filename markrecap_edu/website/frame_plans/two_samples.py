"""Which frames of the two samples are drawn."""

from collections.abc import Iterable

from ...widgets.two_samples import TwoSamplesState
from .base import FinitePlan, SliderRange


class TwoSamplesPlan(FinitePlan[TwoSamplesState]):
    """Three efforts for each sample, and any number of recaptures."""

    shares_frames = True

    def stops(self, state: TwoSamplesState, path: str, scale: SliderRange) -> Iterable[float]:
        return {"marked": (20, 40, 80), "caught": (25, 50, 100), "recaptured": range(81)}[path]
