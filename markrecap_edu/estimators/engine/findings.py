"""Collect a fit's estimates, with the notes on those that are confounded or on a boundary."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ...data import Array, check_choice, check_level
from ...working import Estimate, Note, listing, normal_quantile, show
from ...working.parameters import parameter_type
from ...working.progress import Ticker
from . import identify
from .measure import Measured, measure, symmetric_limits
from .model import Model
from .peak import ON_EDGE
from .quantity import Label, Listing, Quantity, Renaming
from .solution import Solution

INTERVALS = ("logit", "profile")


class Findings:
    """Maximises a model, and then measures whatever it is asked for."""

    def __init__(
        self,
        model: Model,
        interval: str,
        level: float,
        progress: bool = True,
        *,
        offers_profile: bool = True,
    ) -> None:
        check_choice("interval", interval, INTERVALS)
        self.level, self.profile = check_level(level), interval == "profile"
        self.offers_profile = offers_profile
        model.ticker = Ticker("Fitting", show=progress)
        self.solution = Solution(model)
        self.estimates: list[Estimate] = []
        self.asked: list[tuple[Quantity, Measured]] = []
        self._means: dict[str, Mapping[str, float]] = {}

    def measure(self, quantity: Quantity, *, profile: bool | None = None) -> Measured:
        """Measure a quantity, and remember it for the notes."""
        profile = self.profile if profile is None else profile
        self.asked.append((quantity, measure(self.solution, quantity, self.level, profile)))
        return self.asked[-1][1]

    def add(self, quantity: Quantity, *, profile: bool | None = None) -> None:
        """Report a quantity. One whose least value is a count of animals keeps it."""
        found = self.measure(quantity, profile=profile)
        least = np.broadcast_to(quantity.least, len(quantity.labels))
        floors = dict(zip(quantity.labels, least, strict=True))
        for x in found.estimates():
            seen = np.array([floors[Label(x.parameter, i, x.group, x.detail)] for i in x.occasions])
            self.estimates.append(replace(x, seen=seen) if seen.any() else x)

    def listing(self, name: str, renaming: Renaming | None = None) -> Listing:
        """List a parameter's cells, and remember any that are at a mean."""
        cells = Listing(self.solution.model.parameters[name], renaming)
        if cells.means:
            self._means |= {label.name: cells.means for label in cells.labels()}
        return cells

    def add_rates(
        self, name: str, renaming: Renaming | None = None, unit: str = "", words: str = ""
    ) -> None:
        """Report a parameter. One that has lengths is given for each interval, and per `unit`."""
        cells = self.listing(name, renaming)
        found, lengths = self.measure(cells.quantity()), cells.parameter.lengths
        if lengths is None:
            self.estimates += found.estimates(words)
            return
        pairs = [
            (i, x._replace(occasion=occasion))
            for i, x in enumerate(found.labels)
            for occasion in ([x.occasion] if x.occasion else cells.parameter.occasions)
            if "age" not in cells.keys or occasion > cells.keys["age"][i]
        ]
        rows, labels = [i for i, _ in pairs], [x for _, x in pairs]
        power = lengths[[(x.occasion or 1) - 1 for x in labels]] / cells.usual[rows]
        by_interval = found.picked(rows, labels).raised(power).estimates(words)
        for each, x in zip(
            by_interval, found.raised(1 / cells.usual).estimates(words), strict=True
        ):
            per_unit = replace(x, parameter=f"{x.parameter}_unit", words=f"{x.words} per {unit}")
            self.estimates += [each, per_unit]

    def products(self) -> Iterator[Estimate]:
        """Give the products that stand in for confounded probabilities."""
        solution, named = self.solution, dict[int, Label]()
        if not solution.confounded.any():
            return
        for quantity, _ in self.asked:
            if quantity.places is not None:
                named |= dict(
                    zip(quantity.places.tolist()[::-1], quantity.labels[::-1], strict=True)
                )
        known = np.array(sorted(named), dtype=int)
        for members in identify.products(solution.blind[:, known]):
            places = known[list(members)]
            factors = [named[place] for place in places]
            occasion = next((x.occasion for x in factors if x.occasion), None)
            value, se, lower, upper = self._product(places)
            yield Estimate.of(
                "*".join(x.name for x in factors),
                value,
                se,
                (lower, upper),
                occasions=[occasion] if occasion else None,
                group=next((x.group for x in factors if x.group), None),
                detail=next((x.detail for x in factors if x.detail), ()),
                words=" × ".join(Label(x.name, x.occasion).symbol for x in factors),
            )

    def _product(self, places: Array) -> tuple[Array | float, ...]:
        factors = self.solution.x[places]
        value = factors.prod()
        if min(value, 1 - value) < len(places) * ON_EDGE:
            return round(value), np.nan, np.nan, np.nan
        gradient = value / factors
        variance = gradient @ self.solution.covariance[np.ix_(places, places)] @ gradient
        se = np.sqrt(variance if variance > 0 else np.nan)
        return value, se, *symmetric_limits("logit", value, se, normal_quantile(self.level))

    def notes(self, products: list[Estimate]) -> Iterator[Note]:
        """Say what is confounded, what is on an edge, and whether the peak was reached."""
        parameters = self.solution.model.parameters.values()
        simplest = not any(x.variables for x in parameters)
        advice = "The study needs more recaptures." if simplest else "Try a simpler model."
        if not self.solution.converged:
            names = tuple({x.parameter for x in self.estimates})
            yield Note(
                "The fit did not converge: the search did not reach the highest likelihood. Do "
                f"not use these estimates. {advice}",
                names,
            )
        known = list(dict.fromkeys(x.words for x in products))
        only = f"Only {listing(known)} can be estimated." if known else advice
        labels = [x for _, found in self.asked for x in found.labels]
        confounded, edge = (
            np.concatenate([getattr(found, x) for _, found in self.asked])
            for x in ("confounded", "on_edge")
        )
        sizes = np.concatenate([[x.scale == "log"] * len(x.labels) for x, _ in self.asked])
        rough = np.concatenate([[x.places is not None] * len(x.labels) for x, _ in self.asked])
        better = self.offers_profile and not self.profile and (edge & rough).any()
        no_error = "An estimate on a boundary has no standard error" + (
            '. Use interval="profile" to get better confidence limits.' if better else "."
        )
        for which, opening, ending in (
            (confounded, "These data cannot tell", f"apart from other parameters. {only}"),
            (
                edge & ~sizes,
                "The fit puts",
                f"on a boundary, at 0 or 1. This often happens when there are few data. {no_error}",
            ),
            (
                edge & sizes,
                "The fit puts",
                (
                    "on a boundary: the estimate is as low as it can be. An estimate on a boundary "
                    "has no standard error."
                ),
            ),
        ):
            members = [labels[i] for i in np.flatnonzero(which)]
            text = f"{opening} {listing(x.symbol for x in members)} {ending}" if members else ""
            for x in members:
                when = (x.occasion,) if x.occasion else None
                yield Note(text, (x.name, f"{x.name}_unit"), when, group=x.group, detail=x.detail)
        yield from self._about_variables()

    def _about_variables(self) -> Iterator[Note]:
        for name, means in self._means.items():
            at = listing(
                f"{x} {show(float(f'{mean:.4g}') if abs(mean) > 1e-9 else 0)}"
                for x, mean in means.items()
            )
            text = (
                f"{parameter_type(name).words.capitalize()} is given at the mean of the animals caught: {at}. "
                "For other values, use predict."
            )
            yield Note(text, (name, f"{name}_unit"))
        for parameter in self.solution.model.parameters.values():
            yield from (Note(text) for x in parameter.variables.values() for text in x.notes)
            yield from map(Note, parameter.design.notes if parameter.rule.is_formula else ())
