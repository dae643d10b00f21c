"""Numbers as the report's sentences give them."""

from ...working import Estimate


def p_value(p: float) -> str:
    """Write "P = 0.016" or "P < 0.001"."""
    return "P < 0.001" if p < 0.001 else f"P = {p:.3f}"


def with_interval(estimate: Estimate, unit: str = "", index: int = 0) -> str:
    """Write "144 animals (95% confidence interval 113 to 201)"."""
    value, _, limits = estimate.rounded(index)
    interval = f"(95% confidence interval {limits})" if limits else ""
    return " ".join(filter(None, (value, unit, interval)))
