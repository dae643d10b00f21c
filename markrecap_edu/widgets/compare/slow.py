"""What the comparison says about methods that are too slow to run unasked."""

from collections.abc import Mapping, Sequence

from ...display import page
from ...display.markup import Child, Markup, tag
from ...estimators.cost import Cost
from ...report.every_method import HEAVY
from ...working import listing
from ..stage.controls import button
from ..stage.layout import row

_WAITS = (
    (1, "about a second"),
    (5, "a few seconds"),
    (HEAVY.seconds, "up to a minute"),
    (10 * HEAVY.seconds, "several minutes"),
)
"""The words for a wait of less than so many seconds. They are vague, as a declared cost is rough."""
_MOST_NAMED = 12
"""The most names in one sentence. The rest are counted."""


def not_run(deferred: Mapping[str, Cost]) -> Markup | None:
    """Say which methods have not been run."""
    if not deferred:
        return None
    verb = (
        "has not been run, because it is"
        if len(deferred) == 1
        else "have not been run, because they are"
    )
    return page.paragraph(f"{_named(list(deferred))} {verb} slow with these data.")


def run_buttons(deferred: Mapping[str, Cost], requested: Sequence[str]) -> Child:
    """Offer a button for each slow method, which says what pressing it will cost."""
    if not deferred:
        return None
    buttons = (
        button(
            f"Run {name} ({cost_in_words(cost)})",
            {"requested": sorted({*requested, name}), "method": name},
            data_key=f"Run {name}",
        )
        for name, cost in deferred.items()
    )
    return row(tag("span", "These methods are slow, and have not been run:"), buttons)


def cost_in_words(cost: Cost) -> str:
    """Say how long a reader will wait, and how much memory is needed if that is a lot."""
    wait = next((words for most, words in _WAITS if cost.seconds < most), "more than ten minutes")
    if cost.megabytes < HEAVY.megabytes:
        return wait
    return f"{wait}, and about {cost.megabytes / 1000:.0f} GB of memory"


def gave_nothing(names: Sequence[str]) -> Markup | None:
    """Say which of the methods that were asked for turned out not to suit the data."""
    if not names:
        return None
    return page.caption(
        f'{_named(names)} gave no estimate. To see why, open "Why not the others?".'
    )


def simplified(names: Sequence[str]) -> Markup | None:
    """Say which methods are shown without their recommended interval."""
    if not names:
        return None
    return page.caption(
        f"For {_named(names)}, the recommended interval would take minutes or gigabytes with these "
        "data. So the textbook's version is shown, which may have no interval."
    )


def _named(names: Sequence[str]) -> str:
    """List methods. A name that has a comma is quoted, so that it does not read as two."""
    return listing((f'"{name}"' if "," in name else name for name in names), _MOST_NAMED)
