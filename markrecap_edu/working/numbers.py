"""How numbers and lists are written for a reader. Stored values are never rounded."""

import math
from collections.abc import Iterable
from typing import NamedTuple

NO_VALUE = "—"
_DUST, _HUGE = 1e-9, 1e15
# A smaller whole number may be a rate that came out as 1 or 2, and not a count.
_SURELY_A_COUNT = 5


def show(value: float) -> str:
    """Write a number with about four significant digits, and a whole number as such.

    Examples
    --------
    >>> [show(x) for x in (603, 578.2105, 0.596763, -8511.73, float("nan"))]
    ['603', '578.2', '0.5968', '−8511.7', '—']
    """
    value = float(value)
    if not math.isfinite(value):
        return NO_VALUE
    size = abs(value)
    if size >= _HUGE or _DUST <= size < 1e-5:
        text = f"{size:.3g}"
    elif _is_whole(size):
        text = str(round(size))
    else:
        text = f"{size:.{max(1, 3 - math.floor(math.log10(size)))}f}"
        if abs(float(text) - size) < 1e-12:
            text = text.rstrip("0")
    return f"−{text}" if value < 0 and text != "0" else text


def percent(share: float, *, signed: bool = False) -> str:
    """Write a share as a whole percentage."""
    if not math.isfinite(share):
        return NO_VALUE
    whole = round(100 * share)
    return (f"{whole:+d}%" if signed and whole else f"{whole}%").replace("-", "−")


def to_precision(value: float, error: float, *, least: float = math.nan) -> str:
    """Write a number to the place of its error's second significant digit.

    It keeps more digits where that place would mislead: it is not rounded to tens or more unless
    two digits are left, nor onto 0 or 1, nor below `least`, such as the number of animals seen.
    A whole number gains no decimals. Without a usable error, it is written by `show`.

    Examples
    --------
    >>> [to_precision(*x) for x in ((59239.87, 38549), (0.596763, 0.0312), (233, 3.1))]
    ['59000', '0.597', '233']
    >>> [to_precision(*x) for x in ((12.3, 1200), (1.003, 0.27), (578.2105, float("nan")))]
    ['12', '1.003', '578.2']
    """
    value, error = float(value), float(error)
    if not _is_usable(error, value):
        return show(value)
    decimals = _decimals(error, 2)
    if value == error:  # The error itself is no probability, and may well round to 1.
        return _written(value, decimals)
    return _rounded(value, min(decimals, 0) if _is_whole(value) else decimals, least)


def limits(lower: float, upper: float, error: float = math.nan, *, least: float = math.nan) -> str:
    """Write an interval, which may have no upper end; or nothing, if there is none.

    The ends are rounded by `to_precision`. Without an `error`, a quarter of the width serves.

    Examples
    --------
    >>> limits(-16315.9, 134795.7), limits(12.3, 5012.8), limits(41.27, float("nan"))
    ('−16000 to 135000', '12 to 5000', '41.3 or more')
    """
    if math.isnan(lower):
        return ""
    error = _error_of(lower, error, lower, upper)
    whole = _is_whole(lower) and (not math.isfinite(upper) or _is_whole(upper))

    def write(end: float) -> str:
        if whole or not _is_usable(error, end):
            return _estimated(end, error, least)
        return _rounded(end, _decimals(error, 2), least)

    return (
        f"{write(lower)} to {write(upper)}" if math.isfinite(upper) else f"{write(lower)} or more"
    )


class Rounded(NamedTuple):
    """An estimate, its standard error and its interval, as a reader sees them."""

    value: str
    se: str
    limits: str


def rounded(
    value: float,
    se: float = math.nan,
    lower: float = math.nan,
    upper: float = math.nan,
    *,
    least: float = math.nan,
) -> Rounded:
    """Write an estimate, its standard error and its limits, all to the same decimal place.

    An estimate in whole animals has whole limits. One with neither an error nor an interval has
    three significant digits, unless it is a whole number.

    Examples
    --------
    >>> rounded(0.596763, 0.0312, 0.535612, 0.657914)
    Rounded(value='0.597', se='0.031', limits='0.536 to 0.658')
    >>> rounded(8511.73)
    Rounded(value='8510', se='—', limits='')
    """
    error = _error_of(value, se, lower, upper)
    counted = _is_whole(value) and value >= _SURELY_A_COUNT and _is_usable(error, value)
    # An error of 10 rounds to whole animals.
    interval = limits(lower, upper, max(error, 10) if counted else error, least=least)
    spread = "0" if 0 <= se < _HUGE and not _is_usable(se, 0) else to_precision(se, se)
    return Rounded(_estimated(value, error, least), spread, interval)


def _is_usable(error: float, value: float) -> bool:
    """Tell a real error from none, from an endless one, and from the dust of arithmetic."""
    return abs(value) < _HUGE and max(_DUST, 1e-7 * abs(value)) < error < _HUGE


def _error_of(value: float, se: float, lower: float, upper: float) -> float:
    return se if _is_usable(se, value) else (upper - lower) / 4


def _estimated(value: float, error: float, least: float) -> str:
    if _is_usable(error, value) or not 1e-5 <= abs(value) < _HUGE or _is_whole(value):
        return to_precision(value, error, least=least)
    return _rounded(value, _decimals(value, 3), least)


def _is_whole(value: float) -> bool:
    return math.isfinite(value) and abs(value - round(value)) < _DUST


def _decimals(value: float, digits: int) -> int:
    """Count the decimals that leave so many significant digits; −2 stands for hundreds."""
    return digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2])


def _rounded(value: float, decimals: int, least: float) -> str:
    def misleads(places: int) -> bool:
        near = _nearest(value, places)
        return (near in (0, 1) and abs(value - near) > _DUST) or near < least <= value + _DUST

    decimals = max(decimals, min(0, _decimals(value, 2)))
    finer = range(decimals, max(decimals + 1, 4) + 1)
    return _written(value, next((x for x in finer if not misleads(x)), decimals))


def _nearest(value: float, decimals: int) -> float:
    """Round as by hand: a half goes up, where Python would make it even."""
    return round(float(value) * (1 + 1e-14), decimals)


def _written(value: float, decimals: int) -> str:
    near = _nearest(value, decimals)
    text = f"{abs(near):.{max(decimals, 0)}f}"
    return f"−{text}" if near < 0 else text


def listing(items: Iterable[object], most: int = 8) -> str:
    """Join items as "2, 3 and 5", cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def on_occasions(numbers: Iterable[int], word: str = "occasion") -> str:
    """Write "occasion 2" or "occasions 2 and 3"."""
    numbers = list(numbers)
    return f"{word}{'s' if len(numbers) > 1 else ''} {listing(numbers)}"
