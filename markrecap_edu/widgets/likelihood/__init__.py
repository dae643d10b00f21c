"""Climb the likelihood by hand."""

from .view import likelihood

__all__ = ["likelihood"]
