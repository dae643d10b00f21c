"""How large a model may be. Its cost is the size of the arrays that one evaluation makes."""

from ...data import DataError

MOST_PARAMETERS = 1800
MOST_COLUMNS = 4 * MOST_PARAMETERS  # Of a design matrix, before its aliased ones are left out.
MOST_CELLS = 20_000_000
MOST_WORK = 200_000_000
"""The limit on parameters × cost, which is the work of one finite-difference Hessian."""
SLOW_WORK = 20_000_000
"""Above this work, a fit can take a minute or more on a laptop, and says so when it starts."""
CELLS_AT_ONCE = 200_000
"""Arrays of this size stay in the processor's cache, and bound the memory of a reverse pass."""
FORWARD_CELLS_AT_ONCE = 2_000_000
"""A forward pass keeps no graph, so it can afford larger arrays."""

_ADVICE = "Make parameters constant, pool occasions or groups, or round a covariate."


def check_size(cells: int, parameters: int = 1) -> None:
    """Refuse a model that would take more than a few minutes, or a laptop's memory."""
    if cells > MOST_CELLS:
        raise DataError(
            f"This model has {cells:,} cells, and the limit is {MOST_CELLS:,}. {_ADVICE}"
        )
    if parameters > MOST_PARAMETERS or parameters * cells > MOST_WORK:
        raise DataError(
            f"This model has {parameters:,} parameters and {cells:,} cells. The limit is "
            f"{MOST_PARAMETERS:,} parameters, and {MOST_WORK:,} for the product. {_ADVICE}"
        )


def slow_fit_warning(cells: int, parameters: int, profile_limits: int = 0) -> str:
    """Say that a fit will be slow, if it will be. Each profile limit costs about one more fit."""
    if parameters * cells * (1 + profile_limits) <= SLOW_WORK:
        return ""
    return (
        f"This model has {parameters:,} parameters and {cells:,} cells, so the fit may take "
        f"several minutes. {_ADVICE}"
    )
