"""The report's section on methods, with its citations."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...display.results import could_tell
from ...version import __version__
from ...working import Result, listing
from ...working.check import Check
from .headline import shortfall_in_words
from .method import method_in_words

if TYPE_CHECKING:
    from ..analysis import Analysis


def _cited(sources: Iterable[Result | Check]) -> str:
    bare = str.maketrans("", "", "()")
    named = {
        (x.name.removesuffix(" (z)") if isinstance(x, Check) else x.method): x.source
        for x in sources
    }
    cited = (
        f"{name} ({source.translate(bare).replace('After', 'after')})"
        for name, source in named.items()
    )
    return listing(cited, 20)


def methods_paragraph(analysis: "Analysis") -> str:
    """Write a paragraph that could go into a paper."""
    data = analysis.data
    answer = analysis.answer
    sentences = [
        f"The data ({data.kind}) cover {data.occasions} occasions.",
        f"The population was taken to be {analysis.population}.",
        method_in_words(answer),
    ]
    if answer.too_thin:
        sentences += [
            f"The data were too thin to estimate {answer.estimate.words}.",
            shortfall_in_words(answer),
            f"The values in the tables come from {_cited(answer.main_results)}.",
        ]
    else:
        sentences.append(f"The estimates come from {_cited(answer.main_results)}.")
    sentences.append("All confidence intervals are at the 95% level.")
    tests = [x for x in answer.checks if isinstance(x, Check)]
    if conclusive := [x for x in tests if could_tell(x)]:
        sentences.append(
            f"The assumptions were checked with these tests, at the 5% level: {_cited(conclusive)}."
        )
    if inconclusive := [x for x in tests if not could_tell(x)]:
        sentences.append(
            "There were too few data for these tests to show whether the assumptions were true: "
            f"{_cited(inconclusive)}."
        )
    sentences.append(f"The calculations were made with markrecap-edu {__version__}.")
    return " ".join(sentences)
