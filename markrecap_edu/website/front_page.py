"""Write the front page: the subject, a live pond, and the map of the course."""

from collections.abc import Mapping

from ..course.outline import LESSONS, PARTS, Lesson
from ..display.markup import Markup, tag
from ..widgets import pond
from .frame_packs import PackedFrames, WidgetCell
from .lesson_pages import live, running_link, without_style

POND = WidgetCell("import markrecap_edu as mr\n\nmr.widgets.pond()")

_TEXT = """\
---
html_theme.sidebar_secondary.remove: true
---

# How many animals are there?

You can seldom count every animal in a population. But you can catch some, mark them and let them
go. When you catch again, the share that carry a mark tells you how many you have not seen. With
more samples, the marks also tell you how many survive. This is **mark-recapture**, which is also
called capture-recapture.

This course teaches it with real studies, and shows all the working. You need one course in
statistics, no programming, and nothing to install.

{begin}

## Try it now

How many fish are in this simulated pond? Follow the blue button to find out.

{pond}

## The course

Each lesson takes about half an hour. Your answers and your progress are kept in this browser, and
are not sent anywhere.

{parts}

If you teach, or have data of your own, see the [guides](guides.md).
"""


def front_page(packs_by_source: Mapping[str, PackedFrames], binder: str | None) -> str:
    """Give the page's Markdown."""
    first = next(iter(LESSONS.values()))
    begin = tag("a", "Start the course", href=_address(first), cls="mr-begin")
    widget = pond()
    still = without_style(widget.still())
    widget.close()
    run = running_link(binder, f"notebooks/{LESSONS['two-samples'].path.name}", root="")
    panel = Markup(live(still, packs_by_source[POND.source], "front", run, root=""))
    parts = (
        tag("div", tag("h3", name), tag("ul", map(_entry, lessons)))
        for name, lessons in PARTS.items()
    )
    return _TEXT.format(
        begin=tag("p", begin),
        pond=f"```{{raw}} html\n:class: no-search\n\n{panel}\n```",
        parts=tag("nav", parts, cls="mr-map", aria_label="The lessons"),
    )


def _address(lesson: Lesson) -> str:
    return f"notebooks/{lesson.stem}.html"


def _entry(lesson: Lesson) -> Markup:
    link = tag("a", f"{lesson.number}. {lesson.title}", href=_address(lesson))
    return tag("li", link, tag("span", lesson.question), tag("span", cls="mr-progress"))
