"""Upload or paste data, see how they were read, and get the analysis."""

from .view import own_data

__all__ = ["own_data"]
