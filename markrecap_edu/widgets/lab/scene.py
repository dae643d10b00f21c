"""The pond and the net at one catch, with the violation happening to the fish."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import islice

from ...display import animals, shapes
from ...display.animals import FISH, Look
from ...display.markup import Markup, join
from ...display.shapes import Colour, Point
from ...simulation.census import Census, Group
from ...simulation.why import typical_catch
from .setting import Setting

HEIGHT = 260
# The grid of places for fish. Those that are away take the first columns of the pond's.
_COLUMNS = 10
_ROWS = 7
_AWAY_COLUMNS = 4
_NET_COLUMNS = 5
# The pond and the net, in the units of the picture.
_POND_TOP = 24
_POND_HEIGHT = 190
_NET_LEFT = 282
_KEY = {
    "shed": "lost its tag",
    "lured": "back for the bait",
    "shy": "avoids the net",
    "wary": "wary",
    "killed": "killed",
    "passing": "passer-by",
    "away": "away",
    "newborn": "newborn",
    "died": "died",
}
_WEED = "M-11 9q-4-7 0-12t-1-9M-3 10q3-3 1-6M5 10q-2-3 0-6M12 9q4-6 0-11t1-9"
_SHED_TAG = "M-9 9l7-2.2l1.6 5.2l-3.3 1l-1.3-4z"


def scene(setting: Setting) -> Markup:
    """Draw the fish. Each kind fills its own list of places, so a small move changes a few."""
    split = "temporary_emigration" in setting.active_sliders
    turnover = setting.violation == "survival" or "survival" in setting.broken
    seen = _visible(typical_catch(setting.estimator, setting.scenario), turnover)
    unit, figures = next(
        (unit, figures)
        for unit in (10, 20, 50, 100)
        if _fits(figures := in_figures(seen, unit), split)
    )
    fish = (
        shapes.group(
            (_placed(group, x, y) for x, y in places),
            data_fish=f"{group.place} {'marked' if group.marked else 'unmarked'} {group.story}",
            data_count=len(places),
        )
        for group, places in _arranged(figures, split)
    )
    return shapes.picture(
        430,
        HEIGHT,
        _description(figures, unit),
        shapes.text(2, 15, "A typical study's catch", bold=True),
        shapes.text(428, 15, animals.stands_for(FISH, unit), "soft", anchor="end", size="small"),
        _water(split, bait=setting.values["trap_response"] > 1),
        fish,
        _key(figures),
    )


def _visible(census: Census, turnover: bool) -> Census:
    """Leave out births and natural deaths, unless they are the point."""
    seen: dict[Group, float] = {}
    for group, number in census.items():
        if turnover or group.story != "died":
            kind = group._replace(story="") if group.story == "newborn" and not turnover else group
            seen[kind] = seen.get(kind, 0) + number
    return seen


def in_figures(census: Census, unit: int) -> dict[Group, int]:
    """Round each group to whole figures, in such a way that each place's total is right too."""
    figures: dict[Group, int] = {}
    for place in ("net", "pond", "away", "gone"):
        exact = {group: n / unit + 1e-9 for group, n in census.items() if group.place == place}
        whole = {group: int(n) for group, n in exact.items()}
        spare = round(sum(exact.values())) - sum(whole.values())
        for group in sorted(exact, key=lambda x: round(whole[x] - exact[x], 6))[:spare]:
            whole[group] += 1
        figures |= {group: n for group, n in whole.items() if n}
    return figures


def _zone(group: Group) -> str:
    return "pond" if group.place == "gone" else group.place


@cache
def _places(zone: str, split: bool) -> tuple[Point, ...]:
    """Give a zone's places: in rows in the net, and scattered elsewhere."""
    rng, edge = random.Random(1), _AWAY_COLUMNS if split else 0
    if zone == "net":
        return tuple(
            (_NET_LEFT + 18 + 26 * column, _POND_TOP + 36 + 20 * row)
            for row in range(_ROWS + 1)
            for column in range(_NET_COLUMNS)
        )
    columns = range(edge) if zone == "away" else range(edge, _COLUMNS)
    shift = -3 if zone == "away" else 3
    places = [
        (
            18 + shift + 27 * column + rng.uniform(-2, 2),
            _POND_TOP + 35 + 23 * row + rng.uniform(-3, 3),
        )
        for row in range(_ROWS)
        for column in columns
    ]
    if zone == "away":  # It has to hold more than half of the fish.
        places = [(16 + 26 * x, _POND_TOP + 36 + 20 * y) for y in range(_ROWS + 1) for x in columns]
    rng.shuffle(places)
    return tuple(places)


def _fits(figures: Mapping[Group, int], split: bool) -> bool:
    needed = Counter[str]()
    for group, number in figures.items():
        needed[_zone(group)] += number
    return all(number <= len(_places(zone, split)) for zone, number in needed.items())


def _choices(group: Group, split: bool) -> list[Point]:
    """List the places that a kind of fish takes, the first choice first."""
    places = list(_places(_zone(group), split))
    if group.story in ("killed", "died"):  # They float.
        return sorted(places, key=lambda place: (place[1] - _POND_TOP - 23) // 23)
    if group.place == "gone":  # Passers-by leave in a stream.
        return sorted(
            places, key=lambda place: (abs((place[1] - _POND_TOP - 23) // 23 - 3), -place[0])
        )
    if group.place == "pond" and group.story == "wary":
        places.sort(key=lambda place: -((place[1] - _POND_TOP - 23) // 23))
        return places
    if group.story == "shy":
        return sorted(places, key=lambda place: (place[0] - 7) // 27)
    return places if group.marked or group.story == "shed" else places[::-1]


def _arranged(figures: Mapping[Group, int], split: bool) -> Iterator[tuple[Group, list[Point]]]:
    def turn(group: Group) -> tuple[bool, bool, bool, str]:
        has_own_corner = group.place == "pond" and group.story in ("wary", "shy")
        return group.place != "gone", not has_own_corner, not group.marked, group.story

    taken = set[Point]()
    for group in sorted(figures, key=turn):
        free = (place for place in _choices(group, split) if place not in taken)
        places = list(islice(free, figures[group]))
        taken.update(places)
        yield group, places


@lru_cache(maxsize=512)
def _placed(group: Group, x: float, y: float) -> Markup:
    if group.story in ("shy", "passing"):
        left = group.place != "net"
    else:
        left = group.place != "net" and int(7 * x + y) % 3 == 0
    return shapes.group(_figure(group, left), transform=f"translate({x:.0f} {y:.0f})")


@cache
def _figure(group: Group, left: bool = False) -> Markup:
    colour: Colour = "grey"
    if group.story or group.place == "away":
        colour = "orange"
    elif group.marked:
        colour = "green" if group.place == "net" else "blue"
    look = Look(colour, group.marked, ghost=group.story == "died")
    fish = animals.animal(FISH, 0, 0, look, 0.6 if group.story == "newborn" else 0.98, left=left)
    match group.story:
        case "killed" | "died":
            eye = shapes.stroke(f"M{-9 if left else 4} -1l5 5m0-5l-5 5", "ink", 1.2)
            return join(shapes.group(fish, transform="scale(1 -1)"), eye)
        case "shed":
            return join(fish, shapes.fill(_SHED_TAG, "ink"))
        case "wary" if group.place == "pond":
            return join(fish, shapes.stroke(_WEED, "green", 1.3))
        case "passing":
            wake = "M6-7h8M7 7h7" if left else "M-14-7h8M-14 7h7"
            return join(fish, shapes.stroke(wake, "orange", 1))
    return fish


@cache
def _water(split: bool, bait: bool) -> Markup:
    shore, width = 110 if split else 1, 422 - _NET_LEFT
    top, bottom = _POND_TOP + 21, _POND_TOP + _POND_HEIGHT - 4
    mesh = "".join(f"M{x} {top}V{bottom}" for x in range(_NET_LEFT + 14, 420, 14))
    mesh += "".join(f"M{_NET_LEFT} {y}h{width}" for y in range(top + 14, bottom - 4, 14))
    away = (
        shapes.box(
            1,
            _POND_TOP,
            shore - 5,
            _POND_HEIGHT,
            "grey",
            0.08,
            corner=14,
            outline=True,
            dashed=True,
        ),
        shapes.text(shore / 2 - 2, _POND_TOP + 16, "away", "soft", anchor="middle", size="small"),
    )
    net = "in the baited net" if bait else "in the net"
    return shapes.group(
        away if split else None,
        shapes.box(shore, _POND_TOP, 428 - shore, _POND_HEIGHT, "blue", 0.1, corner=14),
        shapes.text(
            (shore + _NET_LEFT) / 2,
            _POND_TOP + 16,
            "in the pond",
            "soft",
            anchor="middle",
            size="small",
        ),
        shapes.text(
            _NET_LEFT + width / 2, _POND_TOP + 16, net, "soft", anchor="middle", size="small"
        ),
        shapes.box(_NET_LEFT, top, width, bottom - top, "paper", 0.7, corner=9),
        shapes.group(shapes.stroke(mesh, "grey", 0.6), cls="mr-faint"),
        shapes.box(_NET_LEFT, top, width, bottom - top, "soft", 0, corner=9, outline=True),
    )


def _stories(figures: Mapping[Group, int]) -> dict[str, Group]:
    """Pick one figure to stand in the key for each thing that has happened."""
    ordered = sorted(figures, key=lambda group: (group.place == "pond", not group.marked))
    found = {group.story or group.place: group for group in ordered}
    return {words: found[story] for story, words in _KEY.items() if story in found}


def _key(figures: Mapping[Group, int]) -> Iterator[Markup]:
    usual = {
        "unmarked": Group("pond", False),
        "marked": Group("pond", True),
        "recaptured": Group("net", True),
    }
    stories = _stories(figures)
    if sum(38 + 8.6 * len(words) for words in stories) > 430:  # No room to name each.
        stories = {"affected by a violation": Group("away", False)}
    for y, entries in (
        (_POND_TOP + _POND_HEIGHT + 19, usual),
        (_POND_TOP + _POND_HEIGHT + 39, stories),
    ):
        x = 2.0
        for words, group in entries.items():
            yield shapes.group(_figure(group), transform=f"translate({x + 13:.0f} {y - 4})")
            yield shapes.text(x + 29, y, words, "soft", size="small")
            x += 38 + 8.6 * len(words)


def _description(figures: Mapping[Group, int], unit: int) -> str:
    net = {group: unit * number for group, number in figures.items() if group.place == "net"}
    marked = sum(number for group, number in net.items() if group.marked)
    said = f"A pond, and a net with about {sum(net.values())} fish, {marked} of them marked."
    stories = _stories(figures)
    return f"{said} Also shown: {', '.join(stories)}." if stories else said
