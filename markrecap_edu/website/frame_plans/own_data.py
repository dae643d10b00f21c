"""Which frames of the uploader are drawn."""

from ...widgets.own_data.view import OwnDataState
from ...widgets.stage.state import Change
from .base import FramePlan


class OwnDataPlan(FramePlan[OwnDataState]):
    """The two examples. Pasted data need Python."""

    def ignores(self, state: OwnDataState, change: Change) -> bool:
        return change.get("asks") == "paste"
