"""Models M0, Mt and Mb with some capture probabilities fixed, on the engine.

The likelihood is that of `likelihood.py` (Otis et al. 1978), whose closed form needs every
probability to be free.
"""

from functools import partial

import numpy as np

from ...data import CatchSummary
from ..engine import (
    UNSEEN,
    Abundance,
    Cells,
    Estimand,
    Fixed,
    Label,
    Model,
    ModelFit,
    Multinomial,
    Parameter,
    Rule,
    Term,
    fit_model,
    rates_of,
    with_fixed,
)
from ..engine.specification.variables import factor, indicator, select_variables
from .catches import first_capture, recapture, sizes_from_unseen, unseen_and_detection

_VARIES_BY = {"M0": (), "Mt": ("time",), "Mb": ("behaviour",)}


def with_fixed_capture(summary: CatchSummary, model: str, fixed: Fixed, level: float) -> ModelFit:
    """Fit N, p, and under "Mb" the recapture probability c."""
    k = summary.occasions
    occasions = range(1, k + 1)
    apart = ["c"] if model == "Mb" else []
    rule = Rule("capture", "constant", _VARIES_BY[model])
    rule = with_fixed({"p": rule}, fixed, summary.labels, apart)["p"]
    known = {"time": factor("time", occasions), "behaviour": indicator("behaviour")}
    zero = np.zeros((1, 1), dtype=int)
    first = Cells({"time": np.arange(k)[None], "behaviour": zero})
    later = Cells({"time": np.arange(1, k)[:, None], "behaviour": zero + 1})
    p = Parameter("p", rule, select_variables(rule, known), [first, later], occasions, 0.3)
    seen = np.array([[summary.unmarked.sum()]], dtype=float)
    constant = Rule("size", "constant", ())
    unseen = Parameter(
        UNSEEN, constant, {}, [Cells({"time": zero})], range(1, 2), seen.item() / 3 + 1
    )

    held = {"held": np.ones((1, k), dtype=bool)}
    again = np.column_stack([summary.recaptured, summary.marked_before - summary.recaptured])[1:]
    rates = {"unseen": unseen.index, "p": p.index}
    terms: list[Term] = [
        Multinomial(summary.unmarked[None], first_capture, {"p": p.index}, held, conditional=True),
        Multinomial(again, recapture, {"p": p.indices[1]}),
        Abundance(np.ones((1, 1)), unseen_and_detection, rates, held, seen=seen),
    ]
    size = partial(sizes_from_unseen, unseen, seen[0])
    N = Estimand([Label("N")], size, "log", seen[0], always_profile=True)
    return fit_model(
        Model([p, unseen], terms),
        [N, rates_of(p, apart=apart)],
        data=summary,
        method=f"Model {model}",
        source="Otis et al. (1978)",
        interval=None,
        level=level,
        sample_size=int(k * seen.item()),
        empty_occasions=summary.caught == 0,
        freedoms=model[1:].strip("0"),
    )
