"""The standard analysis of any kind of data."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from ..data import AnyData, CaptureHistories, with_dots_warning
from ..display import page
from ..display.console import portable
from ..files.saving import save_page
from ..working import Estimate, Result
from .decisions.answer import Answer
from .decisions.choose import add_group_differences, answer_for
from .decisions.population import Assumption, choose_assumption
from .document import details_html, report_html
from .summary import summary_html, summary_text
from .wording.headline import shortfall_in_words


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """The answer that `analyse` gives. In a notebook it shows as the first page of a report.

    Attributes
    ----------
    population : str
        "open" or "closed", as was assumed.
    estimate : Estimate
        The headline: a population's size, or from dead recoveries its survival.
    too_thin : bool
        Whether the data are too few for that to be an answer.
    results : tuple of Result
        The estimates behind it, the main one first. If the model fails its test of fit, their
        standard errors and intervals allow for overdispersion, as the headline's do.
    """

    data: AnyData
    assumption: Assumption
    answer: Answer

    @property
    def population(self) -> str:
        """What was assumed."""
        return self.assumption.population

    @property
    def estimate(self) -> Estimate:
        """The headline."""
        return self.answer.estimate

    @property
    def too_thin(self) -> bool:
        """Whether the data are too few for an answer."""
        return self.answer.too_thin

    @property
    def results(self) -> tuple[Result, ...]:
        """The estimates behind the answer."""
        return (*self.answer.main_results, *self.answer.supporting_results)

    @cached_property
    def otherwise(self) -> Answer | None:
        """What the other assumption would give, where the data allow it."""
        if self.assumption.basis == "data":
            return None
        return answer_for(self.data, self.assumption.opposite)

    def to_frame(self) -> pd.DataFrame:
        """Give the headline as one row, with the columns of `Result.to_frame`."""
        frame = Result(method="", source="", estimates=(self.estimate,)).to_frame()
        return (
            frame.assign(note=f"The data are too thin. {shortfall_in_words(self.answer)}")
            if self.too_thin
            else frame
        )

    def write(
        self, path: str | os.PathLike[str], *, working: bool = False, overwrite: bool = False
    ) -> None:
        """Save the whole report as one HTML file. With `working`, the working is printed too."""
        title = f"Mark-recapture report: {self.data.title}".removesuffix(": ")
        page = report_html([self], title, working=working)
        save_page(Path(path).expanduser(), page, overwrite=overwrite)

    def html(self) -> str:
        """Write the summary, with the tables folded beneath it."""
        folded = page.folded("The tables of estimates and checks", details_html(self))
        return str(page.stylesheet("summary.css") + summary_html(self) + folded)

    def _repr_html_(self) -> str:
        return page.output(self)

    def __repr__(self) -> str:
        return summary_text(self)

    def __str__(self) -> str:
        return portable(repr(self))


def analyse(data: AnyData, population: str | None = None) -> Analysis:
    """Choose a method that suits some data, and give its answer in words, with how far to trust it.

    Parameters
    ----------
    data : any kind of data
    population : {"open", "closed"}, optional
        Closed means that no animal was born, died, arrived or left during the study. You know that
        better than any test. If you do not say, the dates decide, and then the tests; in doubt it
        is taken to be open.

    Returns
    -------
    Analysis

    Raises
    ------
    DataError
        If no method suits the data.

    See Also
    --------
    widgets.own_data : The same, without code.

    Notes
    -----
    ``docs/methods.md`` gives the rules of choice, their sources, and the coverage of the interval.

    Examples
    --------
    >>> import markrecap_edu as mr
    >>> rabbits = analyse(mr.datasets.cottontails(), "closed")
    >>> rabbits.results[0].method, float(rabbits.estimate.value[0])
    ("Model Mh, jackknife by CAPTURE's rule", 144.0)
    """
    assumption = choose_assumption(data, population)
    answer = answer_for(data, assumption.population)
    if isinstance(data, CaptureHistories):
        add_group_differences(answer, data)
    return Analysis(with_dots_warning(data), assumption, answer)
