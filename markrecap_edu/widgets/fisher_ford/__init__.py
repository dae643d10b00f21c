"""The Fisher-Ford search for survival, a step at a time. Each step has a module."""

from .view import fisher_ford

__all__ = ["fisher_ford"]
