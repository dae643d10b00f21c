"""A walk from the animals' lifelines, through the Method B table, to the Jolly-Seber estimates."""

from .view import method_b

__all__ = ["method_b"]
