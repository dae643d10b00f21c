"""A parameter's rates as an estimand, with a label for each cell."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from ....data import Array
from ....working.parameters import PER_UNIT
from ..autodiff import Traced, concatenate
from ..specification.parameter import Parameter
from ..specification.variables import distinct, frame_of
from .estimand import Estimand, Rescaling, Scale
from .labels import AT_THE_MEAN, Label, label_of


class ReportedCells:
    """The cells of a parameter that are reported: all of them, but with measurements at their mean.

    Attributes
    ----------
    keys : dict of ndarray of shape (rows,)
    fixed : ndarray of shape (rows,)
        Each cell's fixed value, or NaN.
    means : dict
        The mean of each measurement that the formula uses.
    """

    def __init__(
        self, parameter: Parameter, apart: Collection[str] = (), at: Mapping[str, str] | None = None
    ) -> None:
        """`at` may give, by its key, a level of a measurement to take in place of the mean."""
        self.parameter = parameter
        self.apart = apart
        self.means = {name: x.mean for name, x in parameter.variables.items() if x.mean is not None}
        self._measured = {}
        for name in self.means:
            key = parameter.variables[name].keys[0]
            self._measured[key] = (at or {}).get(key, AT_THE_MEAN)
            if self._measured[key] != AT_THE_MEAN:
                self.means[name] = float(self._measured[key])
        keys = {key: x for key, x in parameter.keys.items() if key not in self._measured}
        kept = distinct(list(keys.values()), parameter.cells)[0] if self.means else np.s_[:]
        self.keys = {key: x[kept] for key, x in keys.items()}
        self.fixed = parameter.fixed[kept]
        self.rows = len(self.fixed)

    def frame(self) -> pd.DataFrame:
        """Give the values of the variables, one row a cell."""
        others = {x: y for x, y in self.parameter.listed_by.items() if x not in self.means}
        return frame_of(others, self.keys, self.rows).assign(**self.means)

    def levels(self) -> dict[str, list[str]]:
        """Give each key's levels as text. An age also says whether the animal is new."""
        levels = {key: x.tolist() for key, x in self.parameter.levels(self.keys).items()}
        if "age" in levels:
            levels["new"] = ["1" if age == 0 else "0" for age in self.keys["age"]]
        return levels

    def labels(self) -> list[Label]:
        """Name each cell."""
        levels = self.levels()
        times = levels.pop("time", None)
        return [
            label_of(
                self.parameter.name,
                None if times is None else int(times[row]),
                {key: x[row] for key, x in levels.items()} | self._measured,
                self.apart,
            )
            for row in range(self.rows)
        ]

    @property
    def lengths(self) -> Array:
        """The time over which `estimand` gives each rate. Its limits are best on that scale."""
        parameter = self.parameter
        if parameter.lengths is None:
            return np.ones(self.rows)
        if parameter.is_direct and not self.means:
            return parameter.rate_lengths[parameter.rate_of_cell]
        own = parameter.lengths[self.keys["time"]] if "time" in self.keys else np.nan
        return np.where(np.isnan(self.fixed), parameter.lengths.mean(), own)

    def estimand(self) -> Estimand:
        """Give the rates; under the multinomial logit, the odds."""
        parameter = self.parameter
        scale = scale_of(parameter)
        if self.means:
            function = rates_at(parameter, self.frame(), self.fixed, self.lengths)
            return Estimand(self.labels(), function, scale)
        exponent = None
        if parameter.lengths is not None and not parameter.is_direct:
            exponent = self.lengths / parameter.rate_lengths[parameter.rate_of_cell]
        function = partial(_own_rates, parameter, exponent)
        is_coordinate = parameter.is_direct and parameter.link == "logit"
        return Estimand(
            self.labels(), function, scale, coordinates_of=parameter if is_coordinate else None
        )


def scale_of(parameter: Parameter) -> Scale:
    """Give the scale on which a parameter's `rates` have symmetric limits."""
    scales: dict[str, Scale] = {"logit": "logit", "identity": "identity"}
    return scales.get(parameter.link, "log")


def _own_rates(parameter: Parameter, exponent: Array | None, x: Traced) -> Traced:
    rates = parameter.rates(x).take(parameter.rate_of_cell)
    return rates if exponent is None else rates**exponent


def rates_at(
    parameter: Parameter, frame: pd.DataFrame, fixed: Array, lengths: Array | float = 1
) -> Callable[[Traced], Traced]:
    """Make the function that gives the rate of each row of a frame, over a time of `lengths`.

    A row whose `fixed` value is not NaN has that value; under the multinomial logit, odds of 0.
    """
    is_free = np.isnan(fixed)
    if is_free.all() and parameter.lengths is None:
        return partial(parameter.rates_for, parameter.contrasts(frame))
    contrasts = np.zeros((len(frame), parameter.size))
    if is_free.any():
        contrasts[is_free] = parameter.contrasts(frame[is_free].reset_index(drop=True))
    constants = np.nan_to_num(fixed) * (parameter.link != "multinomial logit")
    return partial(_rates_at, parameter, contrasts, lengths, is_free, constants)


def _rates_at(
    parameter: Parameter,
    contrasts: Array,
    lengths: Array | float,
    is_free: Array,
    constants: Array,
    x: Traced,
) -> Traced:
    return parameter.rates_for(contrasts, x) ** lengths * is_free + constants


def rates_of(
    parameter: Parameter,
    *,
    apart: Collection[str] = (),
    unit: str = "",
    words: str = "",
    at: Mapping[str, str] | None = None,
) -> Estimand:
    """Report a parameter. One that has lengths is given for each interval, and also per `unit` of time.

    The special cases in `apart`, such as "c", are reported under their own names. For `at`, see
    `ReportedCells`.
    """
    cells = ReportedCells(parameter, apart, at)
    estimand = replace(cells.estimand(), words=words)
    if parameter.lengths is None:
        return estimand
    pairs = [
        (row, label._replace(occasion=occasion))
        for row, label in enumerate(estimand.labels)
        for occasion in ([label.occasion] if label.occasion else parameter.occasions)
        if "age" not in cells.keys or occasion > cells.keys["age"][row]
    ]
    rows = np.array([row for row, _ in pairs])
    labels = [label for _, label in pairs]
    intervals = parameter.lengths[[(label.occasion or 1) - 1 for label in labels]]
    by_interval = Rescaling(rows, labels, intervals / cells.lengths[rows])
    unit_labels = [label._replace(name=label.name + PER_UNIT) for label in estimand.labels]
    per_unit = Rescaling(
        np.arange(cells.rows), unit_labels, 1 / cells.lengths, unit or "unit of time"
    )
    return replace(estimand, rescalings=(by_interval, per_unit))


def multinomial_logit(
    odds: Callable[[Traced], Traced], simplex: Array, fixed: Array
) -> Callable[[Traced], Traced]:
    """Make the function that turns m odds into shares, followed by the share of each simplex's base.

    `simplex` of shape (m,) says which simplex each belongs to. A `fixed` share is taken out first,
    and the others divide what is left.
    """
    members = sparse.csr_array((np.ones(len(simplex)), (simplex, np.arange(len(simplex)))))
    return partial(_multinomial_logit, odds, members, simplex, np.nan_to_num(fixed))


def _multinomial_logit(
    odds: Callable[[Traced], Traced],
    members: sparse.csr_array,
    simplex: Array,
    fixed: Array,
    x: Traced,
) -> Traced:
    each = odds(x)
    base = (1 - members @ fixed) / (1 + each.premultiplied(members))
    return concatenate(each * base.take(simplex) + fixed, base)
