"""Model averaging: estimates whose errors allow for not knowing which model is right."""

from .average import average

__all__ = ["average"]
