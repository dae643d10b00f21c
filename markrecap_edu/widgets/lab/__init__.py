"""The assumption lab: break an assumption, and watch what many studies make of it."""

from .view import assumptions

__all__ = ["assumptions"]
