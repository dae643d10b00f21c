"""The stage that every view is shown on. Python draws the frames, and the browser only shows them."""

from .controls import Button, Choice, Entry, Field, Slider, Toggle, Upload
from .view import View
from .widget import Stage

__all__ = ["Button", "Choice", "Entry", "Field", "Slider", "Stage", "Toggle", "Upload", "View"]
