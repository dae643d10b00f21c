"""Every method that suits the data, side by side."""

from .view import compare

__all__ = ["compare"]
