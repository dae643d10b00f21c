"""Every method, declared once. The advice, the comparison, simulations and reports read this.

`Method` describes the fields. The comparison lists methods in the order of their declarations.
"""

from ..data import (
    CaptureCounts,
    CaptureHistories,
    LiveDeadHistories,
    MarkTable,
    MovementTable,
    RecoveryTable,
    Removals,
    Studies,
    WithRecaptures,
    WithTotals,
)
from .closed.frequencies import capture_frequency
from .closed.gazey_staley import gazey_staley
from .closed.huggins import huggins
from .closed.minta_mangel import minta_mangel
from .closed.models import closed_population
from .closed.petersen import petersen
from .closed.schnabel import schnabel, weighted_mean
from .closed.schumacher import schumacher
from .cost import Cost, DataSize, closed_form, growing
from .method import Method
from .open.fisher_ford import fisher_ford
from .open.jackson import jackson
from .open.jolly_seber import jolly_seber
from .open.manly_parr import manly_parr
from .open.minimum_alive import minimum_alive
from .open.partly_open import deaths_only, recruits_only
from .open.triple_catch import triple_catch
from .removal.change_in_ratio import change_in_ratio, two_stage_change_in_ratio
from .removal.depletion import depletion
from .removal.passes import removal
from .robust.design import robust_design
from .robust.kendall import kendall
from .robust.residents import resident_abundance
from .stacks import Estimator
from .survival.abundance import cjs_abundance
from .survival.brownie import brownie
from .survival.burnham import burnham
from .survival.cjs import cjs
from .survival.multistate import multistate
from .survival.popan import popan
from .survival.pradel import pradel

METHODS: list[Method] = []
BY_NAME: dict[str, Method] = {}


def declare(method: Method) -> None:
    """Add a method to the advice, the comparison, the simulations and the references of reports.

    Raises
    ------
    ValueError
        If its name is taken, or it gives another place of publication for a known citation.
    """
    if method.name in BY_NAME:
        raise ValueError(f"There is already a method called {method.name!r}. Choose another name.")
    for other in METHODS:
        for citation in method.sources.keys() & other.sources.keys():
            if method.sources[citation] != other.sources[citation]:
                raise ValueError(
                    f"{other.name} gives {citation} as {other.sources[citation]!r}. Use the same "
                    "words, or add a letter to the year if this is another work."
                )
    METHODS.append(method)
    BY_NAME[method.name] = method


def withdraw(name: str) -> None:
    """Undo `declare`, as a test must when it ends."""
    METHODS.remove(BY_NAME.pop(name))


def declared_for(function: Estimator) -> Method | None:
    """Give the first method that is declared with this function, if there is one."""
    return next((method for method in METHODS if method.function is function), None)


# The numbers in the costs were fitted to the timings of ``python -m benchmarks.compare --methods``.
def _mark_table_cost(size: DataSize) -> Cost:
    """Each capture is counted against every later occasion."""
    return Cost(closed_form(size).seconds + 3e-9 * size.releases * size.occasions * bool(size.rows))


def _fisher_ford_cost(size: DataSize) -> Cost:
    """Each step of the search for survival follows the marks through every day."""
    return Cost(_mark_table_cost(size).seconds + 4e-4 * size.occasions)


def _fisher_ford_bootstrap_cost(size: DataSize) -> Cost:
    """Each repeat follows at most 3,000 releases, and keeps a cell for each pair of days."""
    pairs = size.occasions**2
    resampling = 0.05 + 1.3e-7 * min(size.releases, 3000) * pairs
    return Cost(_fisher_ford_cost(size).seconds + resampling, megabytes=0.01 * pairs)


def _exact_interval_cost(size: DataSize) -> Cost:
    """The first exact interval imports `scipy.stats`."""
    return Cost(closed_form(size).seconds + 0.45)


def _manly_parr_cost(size: DataSize) -> Cost:
    """It makes several arrays as large as the capture histories."""
    seconds = _exact_interval_cost(size).seconds + 4e-8 * size.cells
    return Cost(seconds, megabytes=1e-5 * size.cells)


def _boundary_seconds(size: DataSize) -> float:
    """A rate on a boundary needs profile limits, whose search is longer in a large study."""
    if not size.near_boundary:
        return 0
    return 0.8 + 0.005 * size.occasions**2 + 2e-5 * size.releases


def _pradel_cost(size: DataSize) -> Cost:
    return Cost(growing(0.15, occasions=2)(size).seconds + _boundary_seconds(size))


def _popan_cost(size: DataSize) -> Cost:
    """Most of the time goes on profile limits for entries on a boundary, as sparse data have."""
    fitting = 7e-4 * size.occasions**2 * (1 + size.occasions / 40) / size.marked_share
    return Cost(closed_form(size).seconds + fitting + _boundary_seconds(size))


_Histories = CaptureHistories | LiveDeadHistories
_BETTER_INTERVAL = "The interval shown is more reliable than the method's default interval."

# The sources that several methods share.
_BEGON = {"Begon (1979)": "Investigating Animal Abundance."}
_CORMACK = {"Cormack (1964)": "Biometrika 51:429–438."}
_DARROCH = {"Darroch (1959)": "Biometrika 46:336–351."}
_EBERHARDT = {"Eberhardt (1969)": "Journal of Wildlife Management 33:28–39."}
_JACKSON = {"Jackson (1939)": "Journal of Animal Ecology 8:238–246."}
_JOLLY = {"Jolly (1965)": "Biometrika 52:225–247."}
_LEBRETON = {"Lebreton et al. (1992)": "Ecological Monographs 62:67–118."}
_OTIS = {"Otis et al. (1978)": "Wildlife Monographs 62:1–135."}
_SEBER = {"Seber (1965)": "Biometrika 52:249–259."}

declare(
    Method(
        "Jolly-Seber",
        jolly_seber,
        description="Survival and capture probability may change from one occasion to the next. "
        "It needs many recaptures.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources=_JOLLY | _SEBER | {"Manly (1984)": "Biometrics 40:749–758."},
        cost=closed_form,
        recommended_options={"interval": "manly"},
        recommended_note=_BETTER_INTERVAL,
        evidence="returns",
        lesson="jolly-seber",
        rank=4,
    )
)

declare(
    Method(
        "Petersen",
        petersen,
        description="If animals only die or leave, it estimates the size at the first sample. If "
        "they only arrive, it estimates the size at the second.",
        takes=WithTotals | Studies,
        records="batch",
        samples=(2, 2),
        population="closed",
        also_suits={"losses", "gains"},
        estimates={"size"},
        tolerates={"time"},
        sources={
            "Chapman (1951)": "University of California Publications in Statistics 1:131–160.",
            "Seber (1982)": "The Estimation of Animal Abundance, 2nd edition.",
        },
        cost=_exact_interval_cost,
        recommended_options={"interval": "exact"},
        recommended_note=_BETTER_INTERVAL,
        lesson="two-samples",
        rank=6,
    )
)

declare(
    Method(
        "Triple Catch",
        triple_catch,
        description="It estimates size, survival and gains from only three samples.",
        takes=WithRecaptures,
        records="date",
        samples=(3, 3),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources={
            "Bailey (1951)": "Biometrika 38:293–306.",
            "Donnelly & Guyer (1994)": "In Measuring and Monitoring "
            "Biological Diversity: Standard Methods for Amphibians.",
        },
        cost=closed_form,
        evidence="returns",
        lesson="older-open-methods",
        historical=True,
    )
)

declare(
    Method(
        "Fisher-Ford",
        fisher_ford,
        description="It works with few recaptures, but it assumes that survival is constant.",
        takes=MarkTable | _Histories,
        records="date",
        samples=(4, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources={"Fisher & Ford (1947)": "Heredity 1:143–174."},
        cost=_fisher_ford_bootstrap_cost,
        recommended_options={"interval": "bootstrap"},
        recommended_note=_BETTER_INTERVAL,
        textbook_cost=_fisher_ford_cost,
        evidence="ages",
        lesson="fisher-ford",
        historical=True,
    )
)

declare(
    Method(
        "Manly-Parr",
        manly_parr,
        description="It allows survival to depend on age. It needs a high capture probability.",
        takes=_Histories,
        records="individual",
        samples=(3, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources={
            "Manly & Parr (1968)": "Transactions of the Society for British Entomology 18:81–89."
        },
        cost=_manly_parr_cost,
        recommended_options={"interval": "exact"},
        recommended_note=_BETTER_INTERVAL,
        evidence="known alive",
        lesson="older-open-methods",
        historical=True,
    )
)

declare(
    Method(
        "Jackson's positive",
        jackson,
        description="It is for a study that marks once and recaptures many times. It assumes that "
        "animals arrive at a constant rate.",
        takes=MarkTable | _Histories,
        records="date",
        samples=(4, None),
        population="open",
        estimates={"size"},
        tolerates={"time"},
        sources=_JACKSON | _BEGON,
        cost=_mark_table_cost,
        evidence="ages",
        lesson="older-open-methods",
        historical=True,
    )
)

declare(
    Method(
        "Jackson's negative",
        jackson,
        description="It is for a study that marks many times and recaptures once. It assumes that "
        "survival is constant.",
        takes=MarkTable | _Histories,
        records="date",
        samples=(4, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources=_JACKSON | _BEGON,
        cost=_mark_table_cost,
        options={"method": "negative"},
        evidence="ages",
        lesson="older-open-methods",
        historical=True,
    )
)

declare(
    Method(
        "Minimum number alive",
        minimum_alive,
        description="It counts only the animals that are known to be alive, so it is almost "
        "always too low.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates=set(),
        tolerates={"time"},
        sources={"Krebs (1966)": "Ecological Monographs 36:239–273."},
        cost=closed_form,
        evidence="count",
        lesson="older-open-methods",
        historical=True,
    )
)

declare(
    Method(
        "Jolly-Seber, deaths only",
        deaths_only,
        description="It is more precise than Jolly-Seber if no animal is born or arrives.",
        takes=WithRecaptures,
        records="date",
        samples=(2, None),
        population="losses",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources=_DARROCH | _JOLLY,
        cost=closed_form,
        evidence="no arrivals",
        lesson="older-open-methods",
    )
)

declare(
    Method(
        "Jolly-Seber, recruits only",
        recruits_only,
        description="It is more precise than Jolly-Seber if no animal dies or leaves.",
        takes=WithTotals,
        records="batch",
        samples=(2, None),
        population="gains",
        estimates={"size"},
        tolerates={"time"},
        sources=_DARROCH | _JOLLY,
        cost=closed_form,
        lesson="older-open-methods",
    )
)

declare(
    Method(
        "Jolly-Seber, constant rates",
        cjs_abundance,
        description="It is more precise than Jolly-Seber if survival and capture probability do "
        "not change.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates={"size", "survival"},
        tolerates=set(),
        sources=_CORMACK | _JOLLY | _SEBER | _LEBRETON,
        cost=growing(0.08, occasions=1.5),
        recommended_options={"interval": "profile"},
        recommended_note=_BETTER_INTERVAL,
        lesson="likelihood",
        rank=3,
    )
)

declare(
    Method(
        "Cormack-Jolly-Seber",
        cjs,
        description="It estimates survival from the marked animals alone, and lets you compare "
        "models.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates={"survival"},
        tolerates={"time", "behaviour", "transients"},
        sources=_CORMACK | _JOLLY | _SEBER | _LEBRETON,
        cost=growing(0.8, occasions=2, megabytes=120),
        lesson="likelihood",
        rank=1,
    )
)

declare(
    Method(
        "POPAN",
        popan,
        description="It fits the Jolly-Seber model by maximum likelihood. It also estimates how "
        "many animals were ever present.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time"},
        sources={"Schwarz & Arnason (1996)": "Biometrics 52:860–873."},
        cost=_popan_cost,
        lesson="recruitment-and-growth",
        rank=2,
    )
)

declare(
    Method(
        "Pradel",
        pradel,
        description="It estimates how fast the population grows, and how much of the growth is "
        "due to new animals.",
        takes=WithRecaptures,
        records="date",
        samples=(3, None),
        population="open",
        estimates={"survival", "growth"},
        tolerates={"time"},
        sources={"Pradel (1996)": "Biometrics 52:703–709."},
        cost=_pradel_cost,
        lesson="recruitment-and-growth",
        rank=5,
    )
)

declare(
    Method(
        "Multistate",
        multistate,
        description="It separates movement from death, and allows capture probability to differ "
        "between places.",
        takes=CaptureHistories | MovementTable,
        records="states",
        samples=(3, None),
        population="open",
        estimates={"survival", "movement"},
        tolerates={"time"},
        sources={
            "Arnason (1973)": "Researches on Population Ecology 15:1–8.",
            "Schwarz et al. (1993)": "Biometrics 49:177–193.",
        },
        cost=growing(0.4, occasions=2, states=2.7),
        lesson="movement",
    )
)

declare(
    Method(
        "Schnabel",
        schnabel,
        description="It combines all the samples into one estimate.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources={
            "Schnabel (1938)": "American Mathematical Monthly 45:348–352.",
            "Chapman (1952)": "Biometrics 8:286–306.",
        },
        cost=closed_form,
        lesson="closed-populations",
    )
)

declare(
    Method(
        "Schumacher-Eschmeyer",
        schumacher,
        description="It fits a straight line, and its plot helps you to check the assumptions.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources={
            "Schumacher & Eschmeyer (1943)": "Journal of the Tennessee Academy of Science 18:228–249."
        },
        cost=closed_form,
        lesson="closed-populations",
    )
)

declare(
    Method(
        "Begon's weighted mean",
        weighted_mean,
        description="It gives Schnabel's estimate, with an interval that is equally wide on both "
        "sides.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources=_BEGON,
        cost=closed_form,
        lesson="closed-populations",
        historical=True,
    )
)

declare(
    Method(
        "Gazey-Staley",
        gazey_staley,
        description="It shows how probable each population size is, which is useful when there "
        "are few recaptures.",
        takes=WithTotals,
        records="batch",
        samples=(2, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources={"Gazey & Staley (1986)": "Ecology 67:941–951."},
        cost=closed_form,
        lesson="closed-populations",
    )
)

declare(
    Method(
        "Model M0",
        closed_population,
        description="It is the most precise model, but only if capture probability never varies.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates=set(),
        sources=_OTIS,
        cost=closed_form,
        options={"model": "M0"},
        lesson="closed-populations",
        rank=8,
    )
)

declare(
    Method(
        "Model Mt",
        closed_population,
        description="Capture probability may differ from one occasion to another.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources=_OTIS,
        cost=closed_form,
        options={"model": "Mt"},
        lesson="closed-populations",
        rank=7,
    )
)

declare(
    Method(
        "Model Mb",
        closed_population,
        description="Animals may become trap-happy or trap-shy after their first capture.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour"},
        sources=_OTIS,
        cost=closed_form,
        options={"model": "Mb"},
        lesson="unequal-catchability",
        rank=9,
    )
)

declare(
    Method(
        "Model Mh",
        closed_population,
        description="Some animals may be easier to catch than others.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"individuals"},
        sources={
            "Burnham & Overton (1979)": "Ecology 60:927–936.",
            "Chao (1987)": "Biometrics 43:783–791.",
            "Rexstad & Burnham (1991)": "User's Guide for Interactive Program CAPTURE.",
        },
        cost=closed_form,
        options={"model": "Mh"},
        recommended_options={"rule": "capture"},
        recommended_note="This is the jackknife as program CAPTURE computes it. The version of Burnham "
        "and Overton can give a slightly different answer.",
        lesson="unequal-catchability",
        rank=10,
    )
)

declare(
    Method(
        "Model Mbh",
        closed_population,
        description="Some animals may be easier to catch than others, and may also become "
        "trap-happy or trap-shy.",
        takes=WithTotals,
        records="batch",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour", "individuals"},
        sources=_OTIS,
        cost=closed_form,
        options={"model": "Mbh"},
        lesson="unequal-catchability",
    )
)

declare(
    Method(
        "Model Mh2",
        closed_population,
        description="It assumes that some animals are hard to catch and the rest are easy. You "
        "can compare it with other models by AICc.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates={"individuals"},
        sources={
            "Norris & Pollock (1996)": "Biometrics 52:639–649.",
            "Pledger (2000)": "Biometrics 56:434–442.",
        },
        cost=growing(0.65, occasions=0.25),
        options={"model": "Mh2"},
        lesson="unequal-catchability",
        rank=12,
    )
)

declare(
    Method(
        "Huggins",
        huggins,
        description="Capture probability may depend on the occasion, on earlier capture, and on "
        "measurements of each animal.",
        takes=_Histories,
        records="individual",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time", "behaviour", "individuals"},
        sources={"Huggins (1989, 1991)": "Biometrika 76:133–140; Biometrics 47:725–732."},
        cost=growing(0.1, occasions=2),
        options={"capture": "time"},
        lesson="unequal-catchability",
        rank=11,
    )
)

declare(
    Method(
        "Frequencies, binomial",
        capture_frequency,
        description="It assumes that the number of times that an animal is caught has a binomial "
        "distribution.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates=set(),
        sources=_EBERHARDT,
        cost=closed_form,
        options={"distribution": "binomial"},
        lesson="unequal-catchability",
        historical=True,
    )
)

declare(
    Method(
        "Frequencies, Poisson",
        capture_frequency,
        description="It assumes that the number of times that an animal is caught has a Poisson "
        "distribution.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources=_EBERHARDT,
        cost=closed_form,
        options={"distribution": "poisson"},
        lesson="unequal-catchability",
        historical=True,
    )
)

declare(
    Method(
        "Frequencies, geometric",
        capture_frequency,
        description="It assumes that the number of times that an animal is caught has a geometric "
        "distribution.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates={"individuals"},
        sources=_EBERHARDT,
        cost=closed_form,
        options={"distribution": "geometric"},
        lesson="unequal-catchability",
        historical=True,
    )
)

declare(
    Method(
        "Frequencies, negative binomial",
        capture_frequency,
        description="It assumes that the number of times that an animal is caught has a negative "
        "binomial distribution.",
        takes=CaptureCounts | _Histories,
        records="individual",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates={"individuals"},
        sources=_EBERHARDT,
        cost=growing(0.05, occasions=0.2),
        options={"distribution": "negative binomial"},
        lesson="unequal-catchability",
        historical=True,
    )
)

declare(
    Method(
        "Removal, Carle-Strub",
        removal,
        description="It needs the same effort in every pass, and works well with small catches.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(2, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour"},
        sources={"Carle & Strub (1978)": "Biometrics 34:621–630."},
        cost=closed_form,
        options={"method": "carle-strub"},
        lesson="removal",
    )
)

declare(
    Method(
        "Removal, Zippin",
        removal,
        description="It needs the same effort in every pass.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(2, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour"},
        sources={
            "Zippin (1956, 1958)": "Biometrics 12:163–189; Journal of Wildlife Management 22:82–90."
        },
        cost=closed_form,
        options={"method": "zippin"},
        lesson="removal",
    )
)

declare(
    Method(
        "Removal, two passes",
        removal,
        description="It is simple enough to calculate in the field. Each pass must catch most of "
        "the animals that are left.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(2, 2),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour"},
        sources={"Seber & Le Cren (1967)": "Journal of Animal Ecology 36:631–643."},
        cost=closed_form,
        options={"method": "two-pass"},
        lesson="removal",
    )
)

declare(
    Method(
        "Generalized removal",
        removal,
        description="It allows for the easiest animals being caught first.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(4, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour", "individuals"},
        sources=_OTIS,
        cost=closed_form,
        options={"method": "generalized"},
        lesson="removal",
    )
)

declare(
    Method(
        "Leslie",
        depletion,
        description="The effort may differ between passes, if you record it.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour", "time"},
        sources={"Leslie & Davis (1939)": "Journal of Animal Ecology 8:94–113."},
        cost=closed_form,
        options={"method": "leslie"},
        lesson="removal",
    )
)

declare(
    Method(
        "DeLury",
        depletion,
        description="The effort may differ between passes. Each pass should catch only a small "
        "share of the animals.",
        takes=WithTotals | Removals | Studies,
        records="removals",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"behaviour", "time"},
        sources={"DeLury (1947)": "Biometrics 3:145–167."},
        cost=closed_form,
        options={"method": "delury"},
        lesson="removal",
    )
)

declare(
    Method(
        "Robust design",
        robust_design,
        description="It fits a closed-population model within each session, and estimates "
        "survival between sessions.",
        takes=CaptureHistories,
        records="sessions",
        samples=(4, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time", "behaviour", "individuals"},
        sources=_OTIS | {"Pollock (1982)": "Journal of Wildlife Management 46:752–757."},
        cost=growing(0.05, occasions=1),
        lesson="robust-design",
    )
)

declare(
    Method(
        "Kendall's robust design",
        kendall,
        description="It allows for animals that are away from the study area for whole sessions.",
        takes=CaptureHistories,
        records="sessions",
        samples=(4, None),
        population="open",
        estimates={"size", "survival"},
        tolerates={"time", "behaviour", "absences"},
        sources={"Kendall, Nichols & Hines (1997)": "Ecology 78:563–578."},
        cost=growing(0.5, occasions=1.5),
        true_names={"N": "N_within_reach", "p": "p_catch", "p_session": "p"},
        lesson="robust-design",
    )
)

declare(
    Method(
        "Residents among transients",
        resident_abundance,
        description="It counts only the residents, and not the animals that pass through. This "
        "makes it less precise.",
        takes=CaptureHistories,
        records="sessions",
        samples=(4, None),
        population="open",
        estimates={"size"},
        tolerates={"individuals", "transients"},
        sources={"Clavel et al. (2008)": "Journal of Wildlife Management 72:1203–1210."},
        cost=growing(1.3, occasions=1.7),
        recommended_options={"seed": 0},
        lesson="residents",
    )
)

declare(
    Method(
        "Brownie",
        brownie,
        description="It estimates true survival, because a dead animal can be reported from "
        "anywhere.",
        takes=RecoveryTable | LiveDeadHistories,
        records="dead",
        samples=(2, None),
        population="open",
        estimates={"survival"},
        tolerates={"time", "behaviour", "individuals", "transients"},
        sources={
            "Brownie et al. (1985)": "Statistical Inference from Band Recovery Data: A Handbook, 2nd edition."
        },
        cost=growing(0.7, occasions=2, megabytes=30),
        lesson="band-recoveries",
    )
)

declare(
    Method(
        "Burnham",
        burnham,
        description="It separates death from leaving the study area.",
        takes=LiveDeadHistories,
        records="live and dead",
        samples=(3, None),
        population="open",
        estimates={"survival"},
        tolerates={"time", "behaviour"},
        sources={
            "Burnham (1993)": "In Lebreton & North (editors), Marked Individuals in the "
            "Study of Bird Population, 199–213."
        },
        cost=growing(4, occasions=2, megabytes=120),
        lesson="live-and-dead",
    )
)

declare(
    Method(
        "Minta-Mangel",
        minta_mangel,
        description="It needs sightings but no recaptures. You must know how many animals are "
        "marked, and they must be typical of the population.",
        takes=None,
        records="sightings",
        samples=(2, None),
        population="closed",
        estimates={"size"},
        tolerates={"time", "individuals"},
        sources={"Minta & Mangel (1989)": "Ecology 70:1738–1751."},
        cost=closed_form,
        lesson="unequal-catchability",
    )
)

declare(
    Method(
        "Change in ratio",
        change_in_ratio,
        description="The two types of animal, such as males and females, must be equally easy to "
        "see.",
        takes=None,
        records="ratios",
        samples=(2, None),
        population="closed",
        estimates={"size"},
        tolerates={"time"},
        sources={"Paulik & Robson (1969)": "Journal of Wildlife Management 33:1–27."},
        cost=closed_form,
        lesson="removal",
    )
)

declare(
    Method(
        "Two-stage change in ratio",
        two_stage_change_in_ratio,
        description="One type of animal may be easier to see than the other.",
        takes=None,
        records="ratios",
        samples=(3, None),
        population="closed",
        estimates={"size"},
        tolerates={"time", "individuals"},
        sources={"Pollock et al. (1985)": "Biometrics 41:653–662."},
        cost=closed_form,
        lesson="removal",
    )
)
