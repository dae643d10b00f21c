"""Translate a CJS model into a program for RMark (Laake 2013).

A formula cannot simply be copied, for three reasons.

- RMark builds its design matrix with every individual covariate set to 1, and then writes in the
  covariate's name. So each expression is first computed as a column of its own (`variables`).
- RMark's `Time` and `Age` are in units of time, and it gives many names a meaning (`syntax`).
- R keeps the aliased columns of a design matrix, and sometimes chooses contrasts that span less
  than the kit's do. So a term is copied only if R gives it the kit's columns (`formula`).
"""

from .histories import LiveData
from .program import in_rmark
from .syntax import Untranslatable

__all__ = ["LiveData", "Untranslatable", "in_rmark"]
