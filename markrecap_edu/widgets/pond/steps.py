"""Each step at the pond: what it asks, what it shows, and what to press next."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...display import shapes
from ...display.animals import Look
from ...display.markup import Child
from ...display.steps import equation_html
from ...estimators.closed.petersen import FORMS, lincoln
from ...simulation.pond import MOST_REPEATS, NETTINGS
from ...working import Sheet
from ..stage import Choice, Slider
from ..stage.controls import button
from ..stage.layout import beside, block, inked
from ..stage.state import Change
from ..two_samples import COLOURS
from . import charts
from .state import MIDDLE, Catches, Trip
from .water import MOST_GUESS, Water, draw, guessed

NET = Slider("net", "Fish in a net", 10, 60, 5)
REPEAT_NET = replace(NET, path="repeat_net")
GUESS = Slider("guess", "My guess at N", 10, MOST_GUESS)
FORM = Choice("form", "Formula", {"lincoln": "Lincoln", "chapman": "Chapman"})
_MURKY = "The pond: in the field, you could not see these fish"
_MARKED, _AGAIN = Look("blue", marked=True), Look("green", marked=True)


@dataclass(frozen=True)
class Page:
    """One frame's parts. `onward` is the label and the change of the button to press next."""

    question: str
    picture: Child
    words: Child
    onward: tuple[str, Change | None]
    controls: Child = None


def _cast(trip: Trip) -> tuple[str, Change]:
    return "Cast the net", {"casts": (*trip.casts, MIDDLE), "waited": False}


def _netted(catches: Catches, netting: int, heading: str, *, murky: bool = True) -> Water:
    """Show a netting's catch in the tray, marked fish first."""
    marked, caught = catches.marked(netting), catches.fish[netting].tolist()
    tray = {fish: _AGAIN for fish in caught if fish in marked}
    counted = (shapes.words(f"{len(tray)} marked", "green"), " of ") if netting else None
    return Water(
        catches.moment(netting),
        heading,
        ("In the net: ", counted, len(caught)),
        tray | {fish: Look() for fish in caught if fish not in marked},
        dict.fromkeys(marked, _MARKED),
        murky=murky,
        cast=catches.casts[netting],
    )


def net(trip: Trip, catches: Catches) -> Page:
    """Catch the first sample."""
    question, heading = "How many fish live in this pond?", _MURKY
    if not trip.casts:
        water = Water(catches.moment(0), heading, "The net is empty", murky=True, earlier=())
        words = "You cannot catch them all, but you can catch some. Click the pond to net there."
        return Page(question, draw(water), words, _cast(trip), NET.html(trip))
    words = f"You caught {trip.net}. From the bank, you could not tell if that is most of the fish, or very few."
    water = replace(_netted(catches, 0, heading), earlier=())
    return Page(question, draw(water), words, ("Mark them", {"step": "mark"}), NET.html(trip))


def mark(trip: Trip, catches: Catches) -> Page:
    """Mark it."""
    water = _netted(catches, 0, _MURKY)
    heading = shapes.words(f"Marked: M = {trip.net}", "blue")
    water = replace(water, tray=dict.fromkeys(water.tray, _MARKED), tray_heading=heading)
    words = (
        "Now you know one thing for sure: ",
        inked("blue", f"M = {trip.net}"),
        " fish wear a tag.",
    )
    back: Change = {"step": "mix", "mixed": False, "casts": trip.casts[:1]}
    return Page("Give each one a tag.", draw(water), words, ("Put them back", back))


def _swimming(trip: Trip, catches: Catches) -> Water:
    heading = "The pond: ", shapes.words(f"{trip.net} marked", "blue"), ", among how many?"
    looks = dict.fromkeys(catches.marked(1), _MARKED)
    return Water(catches.moment(1), heading, "The net is empty", looks=looks, murky=True)


def mix(trip: Trip, catches: Catches) -> Page:
    """Let the marked fish spread."""
    question, picture = "Let the marked fish mix with the rest.", draw(_swimming(trip, catches))
    if trip.mixed:
        words = "Now any part of the pond holds about the same share of marked fish."
        return Page(question, picture, words, ("Net again", {"step": "again"}))
    words = "They are still bunched where you caught them. A net now would be no fair sample."
    mixing: Change = {"mixed": True, "casts": trip.casts[:1]}
    hasty = button("Net again at once", {"step": "again"})
    return Page(question, picture, words, ("Let them mix", mixing), hasty)


def again(trip: Trip, catches: Catches) -> Page:
    """Catch the second sample."""
    question, earlier = "What share of a second catch is marked?", trip.casts[:1]
    if len(trip.casts) < 2:
        water = replace(_swimming(trip, catches), earlier=earlier)
        return Page(question, draw(water), "Click the pond, anywhere you like.", _cast(trip))
    m, water = catches.recaptured, _netted(catches, 1, _MURKY)
    words = (
        f"Of n = {trip.net} fish, ",
        inked("green", f"m = {m}"),
        f" are marked, and drawn green: {m / trip.net:.1%}. Click elsewhere to try another spot.",
    )
    onward = "Estimate", {"step": "estimate"}
    return Page(question, draw(replace(water, earlier=earlier)), words, onward)


def _sheet(trip: Trip, catches: Catches) -> Sheet:
    return Sheet(M=trip.net, n=trip.net, m=catches.recaptured).compute(lincoln)


def _working(sheet: Sheet) -> Child:
    return block(equation_html(sheet.equation("N"), colours=COLOURS), share=296)


def estimate(trip: Trip, catches: Catches) -> Page:
    """Find the N at which the two shares agree."""
    M, m, sheet = trip.net, catches.recaptured, _sheet(trip, catches)
    N, guess = float(sheet["N"][0]), trip.guess
    best = GUESS.accept(np.nan_to_num(N, nan=np.inf))
    matched = abs(guess - N) < 1
    if m == 0:
        words = "With no marked fish in the net, no guess is large enough. Net again, or use a larger net."
    elif matched:
        words = "The shares match. The formula finds the N at which they match exactly."
    elif N > GUESS.high and trip.worked:
        words = "So few were marked that the estimate lies beyond the end of the slider."
    else:
        way = "commoner" if M / guess > m / M else "rarer"
        advice = "Guess more fish." if way == "commoner" else "Guess fewer."
        words = f"With {guess} fish, marks would be {way} in the pond than in your net. {advice}"
    heading = "The pond, if it held ", shapes.words(f"{guess} fish", "purple")
    water = replace(_netted(catches, 1, ""), heading=heading)
    bars = charts.shares(("In the net", m, M, "green"), ("In your guess", M, guess, "blue"))
    found = matched or trip.worked or m == 0
    stops = sorted({*range(M, int(GUESS.high), 5), best})
    return Page(
        "How many fish would make the two shares match?",
        (guessed(water, M, guess), beside(bars, _working(sheet) if found else block(share=296))),
        words,
        ("Show me the truth", {"step": "truth"} if found else None),
        (
            replace(GUESS, low=M, stops=tuple(stops)).html(trip, wide=True),
            button("Work it out", {"worked": True, "guess": best}),
        ),
    )


def truth(trip: Trip, catches: Catches) -> Page:
    """Clear the water."""
    M, m, size, sheet = trip.net, catches.recaptured, catches.pond.size, _sheet(trip, catches)
    N = float(sheet["N"][0])
    water = _netted(catches, 1, f"The truth: {size} fish in all", murky=False)
    bars = charts.shares(("In the net", m, M, "green"), ("In the whole pond", M, size, "blue"))
    if not trip.mixed:
        cause = "The fish had not mixed, so your net was no fair sample. Go back to “mix”."
    elif m == round(M * M / size):
        cause = "You were lucky: no other count of marked fish would have given a closer share."
    else:
        cause = f"By chance, your net held {'more' if N < size else 'fewer'} marks than its share."
    mine = ("Your estimate was ", inked("purple", f"{N:.0f}")) if m else "You had no estimate"
    return Page(
        "How close did you come?",
        (draw(water), beside(bars, _working(sheet))),
        (mine, f", and there are {size}. {cause}"),
        ("Repeat the study", {"step": "repeat", "repeats": max(trip.repeats, 2)}),
    )


def repeat(trip: Trip, catches: Catches) -> Page:
    """Do the whole study again and again."""
    M, size, own = trip.repeat_net, catches.pond.size, trip.repeat_net == trip.net
    recaptures = catches.pond.recaptures(M)[: trip.repeats]
    if own:
        recaptures[0] = catches.recaptured
    estimates = FORMS[trip.form][0](M, M, recaptures)
    given = estimates[~np.isnan(estimates)]
    words = f"Study {trip.repeats} marked {M} fish afresh, and found {recaptures[-1]} in its second net."
    if len(given) >= 20:
        low, high = np.quantile(given, [0.025, 0.975], method="nearest")
        words = f"Of {len(given)} estimates, the middle 95% lie from {low:.0f} to {high:.0f}."
        words += " They stand in columns because m is a whole number."
    if lacking := len(estimates) - len(given):
        words += f" {lacking} had no recapture, and so no estimate."

    def more(count: int) -> Change | None:
        return (
            {"repeats": min(trip.repeats + count, MOST_REPEATS)}
            if trip.repeats < MOST_REPEATS
            else None
        )

    return Page(
        "Would another study give the same answer?",
        beside(
            charts.pile(estimates, size, own=own),
            charts.latest(trip.repeats, M, int(recaptures[-1])),
        ),
        words,
        ("Let time pass", {"step": "time"})
        if trip.repeats > 100
        else ("Repeat 100 times", more(100)),
        (
            button("Once more", more(1), ahead=True),
            button("100 more", more(100), ahead=True) if trip.repeats > 100 else None,
            REPEAT_NET.html(trip),
            FORM.chips(trip),
        ),
    )


def time(trip: Trip, catches: Catches) -> Page:
    """Let fish die and be born between further nettings."""
    done, question = len(trip.casts), "What if fish die, and others are born?"
    walk: Change = {"step": "walk"}
    if trip.waited:
        moment, marked = catches.moment(done), catches.marked(done)
        died = sorted(moment.died.tolist(), key=lambda fish: fish not in marked)
        lost = len(marked.intersection(died))
        looks = dict.fromkeys(marked, _MARKED) | dict.fromkeys(moment.born.tolist(), Look("orange"))
        water = Water(
            moment,
            (
                f"A month on: {len(moment.fish)} fish, ",
                shapes.words(f"{len(moment.born)} newborn", "orange"),
            ),
            f"Died: {len(died)}, {lost} of them marked",
            {fish: Look("soft", marked=fish in marked, ghost=True) for fish in died},
            looks,
            frozenset(moment.born.tolist()),
            earlier=trip.casts,
        )
        words = "In the field you would see none of this, so you no longer know M. Click the pond."
        return Page(question, draw(water), words, _cast(trip))
    water = _netted(catches, done - 1, f"Netting {done} of {NETTINGS}", murky=False)
    words = (
        f"You note each tag's number, tag the new fish, and put all back. That makes "
        f"{len(catches.marked(done))} tags so far."
    )
    if done < NETTINGS:
        early = button("Open in Method B", walk) if done > 2 else None
        return Page(question, draw(water), words, ("Let a month pass", {"waited": True}), early)
    sizes = ", ".join(str(len(moment.fish)) for moment in catches.pond.moments)
    words += f" The pond really held {sizes}. Can your notes alone tell you that?"
    return Page(question, draw(water), words, ("Open in Method B", walk))


PAGES: dict[str, Callable[[Trip, Catches], Page]] = {
    step.__name__: step for step in (net, mark, mix, again, estimate, truth, repeat, time)
}
