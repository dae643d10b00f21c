"""Each step at the pond: what it asks, what it shows, and what to press next."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...data import Array
from ...display import shapes
from ...display.animals import Look
from ...display.markup import Child, Markup
from ...display.steps import equation_html
from ...estimators.closed.petersen import FORMS, lincoln
from ...simulation.pond import MOST_REPEATS, NETTINGS
from ...working import Sheet, listing, show
from ..stage import Choice, Slider
from ..stage.controls import button
from ..stage.layout import beside, block, inked
from ..stage.state import Change
from ..two_samples import COLOURS
from . import charts
from .state import MIDDLE, Catches, PondState, casting
from .water import MOST_GUESS, Water, draw, guessed

NET = Slider("net", "Fish in a net", 10, 60, 5)
REPEAT_NET = replace(NET, path="repeat_net")
GUESS = Slider("guess", "My guess at N", 10, MOST_GUESS)
FORM = Choice("form", "Formula", {"lincoln": "Lincoln", "chapman": "Chapman"})
_MURKY = "The pond (real fish would be hidden)"
_ENOUGH_FOR_A_RANGE = 20
"""With fewer estimates than this, their middle 95% is just their whole range."""
_MARKED = Look("blue", marked=True)
_AGAIN = Look("green", marked=True)


@dataclass(frozen=True)
class Page:
    """One frame's parts. `onward` is the label and the change of the button to press next.

    `readout` holds the lines that a phone keeps in sight while the controls are used.
    """

    question: str
    picture: Child
    words: Child
    onward: tuple[str, Change | None]
    controls: Child = None
    readout: tuple[Child, ...] = ()


def _cast(state: PondState) -> tuple[str, Change]:
    return "Cast the net", casting(state.casts, MIDDLE)


def _discarding(state: PondState, kept: int, purpose: str, also: Change | None = None) -> Markup:
    """Write the only kind of button that loses later nettings. Its label says so."""
    count = len(state.casts) - kept
    lost = "my last netting" if count == 1 else f"my last {count} nettings"
    change = {"casts": state.casts[:kept], "waited": False, **(also or {})}
    return button(f"Discard {lost}, and {purpose}", change)


def _netted(catches: Catches, netting: int, heading: str, *, murky: bool = True) -> Water:
    """Show a netting's catch in the tray, marked fish first."""
    marked = catches.marked(netting)
    caught = catches.fish[netting].tolist()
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


def net(state: PondState, catches: Catches) -> Page:
    """Catch the first sample."""
    question = "How many fish live in this pond?"
    if not state.casts:
        water = Water(catches.moment(0), _MURKY, "The net is empty", murky=True, earlier=())
        words = (
            "You cannot catch all the fish, but you can catch some. Click a place in the pond to "
            "cast (throw) the net there."
        )
        return Page(question, draw(water), words, _cast(state), NET.html(state))
    words = (
        f"You caught {state.net} fish. You cannot yet tell whether that is most of the fish in the "
        "pond, or only a few of them."
    )
    water = _netted(catches, 0, _MURKY)
    onward = "Mark the fish", {"step": "mark"}
    if len(state.casts) > 1:
        return Page(
            question, draw(water), words, onward, _discarding(state, 0, "start a new study")
        )
    return Page(question, draw(replace(water, earlier=())), words, onward, NET.html(state))


def mark(state: PondState, catches: Catches) -> Page:
    """Mark it."""
    water = _netted(catches, 0, _MURKY)
    heading = shapes.words(f"Marked: M = {state.net}", "blue")
    water = replace(water, tray=dict.fromkeys(water.tray, _MARKED), tray_heading=heading)
    words = (
        "Now you know one number for certain: ",
        inked("blue", f"M = {state.net}"),
        " fish are marked.",
    )
    back: Change = {"step": "mix", "mixed": state.mixed and len(state.casts) > 1}
    question = "Mark each fish with a numbered tag."
    return Page(question, draw(water), words, ("Put the fish back", back))


def _swimming(state: PondState, catches: Catches) -> Water:
    heading = "The pond, with ", shapes.words(f"{state.net} marked", "blue"), " fish in it"
    looks = dict.fromkeys(catches.marked(1), _MARKED)
    return Water(catches.moment(1), heading, "The net is empty", looks=looks, murky=True)


def mix(state: PondState, catches: Catches) -> Page:
    """Let the marked fish spread."""
    question = "Let the marked fish mix with the others."
    picture = draw(_swimming(state, catches))
    onward: Change = {"step": "again"}
    has_netted = len(state.casts) > 1
    if state.mixed:
        words = "Now every part of the pond holds about the same share of marked fish."
        label = "See my second catch" if has_netted else "Net again"
        return Page(question, picture, words, (label, onward))
    words = (
        "The marked fish are still together, where you caught them. A catch made now would not be "
        "a fair sample of the pond."
    )
    if has_netted:
        mixing = _discarding(state, 1, "let the fish mix", {"mixed": True})
        return Page(question, picture, words, ("See my second catch", onward), mixing)
    hasty = button("Net again at once", onward)
    return Page(question, picture, words, ("Let the fish mix", {"mixed": True}), hasty)


def again(state: PondState, catches: Catches) -> Page:
    """Catch the second sample."""
    question = "What share of a second catch is marked?"
    earlier = state.casts[:1]
    if len(state.casts) < 2:
        water = replace(_swimming(state, catches), earlier=earlier)
        return Page(
            question, draw(water), "Click any place in the pond to net there.", _cast(state)
        )
    m = catches.recaptured
    water = _netted(catches, 1, _MURKY)
    words = (
        f"You caught n = {state.net} fish. The marked ones are drawn in green: ",
        inked("green", f"m = {m}"),
        f", or {m / state.net:.1%} of the catch.",
    )
    onward = "Estimate the number of fish", {"step": "estimate"}
    if len(state.casts) > 2:
        return Page(question, draw(water), words, onward, _discarding(state, 1, "net again"))
    other = " To make this catch in another place instead, click there."
    return Page(question, draw(replace(water, earlier=earlier)), (words, other), onward)


def _sheet(state: PondState, catches: Catches) -> Sheet:
    return Sheet(M=state.net, n=state.net, m=catches.recaptured).compute(lincoln)


def _working(sheet: Sheet) -> Child:
    return block(equation_html(sheet.equation("N"), colours=COLOURS))


def estimate(state: PondState, catches: Catches) -> Page:
    """Find the N at which the two shares agree."""
    M = state.net
    m = catches.recaptured
    sheet = _sheet(state, catches)
    N = float(sheet["N"][0])
    guess = state.guess
    best = GUESS.accept(np.nan_to_num(N, nan=np.inf))
    matched = abs(guess - N) < 1
    if m == 0:
        words = (
            "There is no marked fish in your net, so no guess is large enough. Go back to “net "
            "again” and try another place, or to “net” and use a larger net."
        )
    elif matched:
        words = "The shares match, to the nearest fish. The formula gives the N at which they are exactly equal."
    elif N > GUESS.high and state.worked:
        words = "You caught so few marked fish that the estimate is beyond the end of the slider."
    else:
        way, advice = ("larger", "more") if M / guess > m / M else ("smaller", "fewer")
        words = (
            f"With {guess} fish, the share that is marked would be {way} in the pond than in your "
            f"net. Guess {advice} fish."
        )
    heading = "The pond, if it held ", shapes.words(f"{guess} fish", "purple")
    water = replace(_netted(catches, 1, ""), heading=heading, murky=False)
    bars = charts.shares(("In the net", m, M, "green"), ("In your guess", M, guess, "blue"))
    found = matched or state.worked or m == 0
    if not found:
        words += (
            " You can see the truth once the shares match, or you have calculated the estimate."
        )
    stops = sorted({*range(M, int(GUESS.high), 5), best})
    return Page(
        "How many fish must the pond hold, if the same share is marked in the pond as in your net?",
        (guessed(water, M, guess), beside(bars, _working(sheet) if found else block())),
        words,
        ("Show me the truth", {"step": "truth"} if found else None),
        (
            replace(GUESS, low=M, stops=tuple(stops)).html(state, wide=True),
            button("Calculate the estimate", {"worked": True, "guess": best}),
        ),
        (
            ("In the net, ", inked("green", f"{m / M:.1%}"), " are marked."),
            ("In your guess, ", inked("blue", f"{M / guess:.1%}"), " are marked."),
        ),
    )


def truth(state: PondState, catches: Catches) -> Page:
    """Clear the water."""
    M = state.net
    m = catches.recaptured
    size = catches.pond.size
    sheet = _sheet(state, catches)
    N = float(sheet["N"][0])
    water = _netted(catches, 1, f"The truth: {size} fish in all", murky=False)
    bars = charts.shares(("In the net", m, M, "green"), ("In the pond", M, size, "blue"))
    if not state.mixed:
        cause = "The fish had not mixed, so your second catch was not a fair sample."
    elif m == round(M * M / size):
        cause = "You were lucky: the share marked in your net was as close to the pond's as it could be."
    else:
        way = "larger" if m / M > M / size else "smaller"
        cause = f"By chance, the share marked was {way} in your net than in the pond."
    mine = ("Your estimate was ", inked("purple", show(N))) if m else "You had no estimate"
    return Page(
        "How close was your estimate?",
        (draw(water), beside(bars, _working(sheet))),
        (mine, f", and there are {size} fish. {cause}"),
        ("Repeat the study", {"step": "repeat", "repeats": max(state.repeats, 2)}),
    )


def _about_the_pile(state: PondState, estimates: Array) -> Iterator[str]:
    given = estimates[~np.isnan(estimates)]
    if not state.mixed:
        yield (
            "Every study here copies yours: it nets the same two places, and the fish do not mix. "
            "Repeating a biased method does not remove the bias. To let the fish mix, go back to “mix”."
        )
    elif len(given) < _ENOUGH_FOR_A_RANGE:
        yield f"Each study starts with no marks, marks {state.repeat_net} fish, lets them mix, and nets again."
    if len(given) >= _ENOUGH_FOR_A_RANGE:
        low, high = np.quantile(given, [0.025, 0.975], method="nearest")
        spread = f"lie from {low:.0f} to {high:.0f}" if low < high else f"are all {low:.0f}"
        yield f"Of {len(given)} estimates, the middle 95% {spread}."
        if state.mixed:
            yield "The dots form columns because m can only be a whole number."
    if lacking := len(estimates) - len(given):
        yield f"In {lacking} of the {len(estimates)} studies there was no recapture, and so no estimate."
    if state.repeats >= MOST_REPEATS:
        yield "The pile cannot hold any more studies."


def repeat(state: PondState, catches: Catches) -> Page:
    """Do the whole study again and again."""
    M = state.repeat_net
    size = catches.pond.size
    own = state.repeat_net == state.net
    recaptures = catches.repeated(M)[: state.repeats]
    if own:
        recaptures[0] = catches.recaptured
    estimates = FORMS[state.form][0](M, M, recaptures)

    def more(count: int) -> Change | None:
        is_full = state.repeats >= MOST_REPEATS
        return None if is_full else {"repeats": min(state.repeats + count, MOST_REPEATS)}

    hundred = "Repeat 100 times", more(100)
    is_piled = state.repeats > 100
    return Page(
        "Would another study give the same answer?",
        beside(
            charts.pile(estimates, size, own=own),
            charts.latest(state.repeats, M, int(recaptures[-1])),
        ),
        " ".join(_about_the_pile(state, estimates)),
        ("Let time pass", {"step": "time"}) if is_piled else hundred,
        (
            button("Repeat once", more(1), ahead=True),
            button(*hundred, ahead=True) if is_piled else None,
            REPEAT_NET.html(state),
            FORM.chips(state, labelled=True),
        ),
    )


def time(state: PondState, catches: Catches) -> Page:
    """Let fish die and be born between further nettings."""
    done = len(state.casts)
    question = "What if some fish die, and others are born?"
    walk: Change = {"step": "walk"}
    if state.waited:
        moment = catches.moment(done)
        marked = catches.marked(done)
        died = sorted(moment.died.tolist(), key=lambda fish: fish not in marked)
        lost = len(marked.intersection(died))
        looks = dict.fromkeys(marked, _MARKED) | dict.fromkeys(moment.born.tolist(), Look("orange"))
        water = Water(
            moment,
            (
                f"A month later: {len(moment.fish)} fish, ",
                shapes.words(f"{len(moment.born)} newborn", "orange"),
            ),
            f"Died: {len(died)}, {lost} of them marked",
            {fish: Look("soft", marked=fish in marked, ghost=True) for fish in died},
            looks,
            frozenset(moment.born.tolist()),
            earlier=state.casts,
        )
        words = (
            "In a real study you would not see these deaths, so you would no longer know M, the "
            "number of marked fish. Click the pond to net again."
        )
        return Page(question, draw(water), words, _cast(state))
    water = _netted(catches, done - 1, f"Netting {done} of {NETTINGS}", murky=False)
    words = (
        "You write down the number on each tag, mark the unmarked fish, and put them all back. "
        f"You have now marked {len(catches.marked(done))} fish."
    )
    if not state.mixed:
        words += " Netting 2 was not a fair sample, because the fish had not mixed."
    if done < NETTINGS:
        early = button("Open in Method B", walk) if done > 2 else None
        return Page(question, draw(water), words, ("Let a month pass", {"waited": True}), early)
    sizes = listing(len(moment.fish) for moment in catches.pond.moments)
    words += (
        f" At your {NETTINGS} nettings, the pond really held {sizes} fish. The Method B table, in "
        "the next lesson, is the first step in estimating such numbers from your records alone."
    )
    return Page(question, draw(water), words, ("Open in Method B", walk))


PAGES: dict[str, Callable[[PondState, Catches], Page]] = {
    step.__name__: step for step in (net, mark, mix, again, estimate, truth, repeat, time)
}
