"""A pond to net, in which the idea of mark and recapture can be seen."""

from .view import pond

__all__ = ["pond"]
