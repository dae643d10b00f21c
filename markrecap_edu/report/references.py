"""The full reference for each source that a report can name."""

from collections.abc import Iterator, Mapping

from ..estimators.catalog import METHODS

_OF_CHECKS = {
    "Burnham et al. (1987)": "American Fisheries Society Monograph 5.",
    "Carothers (1971)": "Biometrics 27:615–630.",
    "Leslie (1958)": "Journal of Animal Ecology 27:84–86.",
    "Pradel (1993)": "In Lebreton & North (editors), Marked Individuals in the Study of Bird Population, 29–37.",
    "Pradel et al. (1997)": "Biometrics 53:60–72.",
}
"""The sources of the tests of assumptions. Each method declares its own."""


def _published() -> dict[str, str]:
    return _OF_CHECKS | {name: where for x in METHODS for name, where in x.sources.items()}


class _References(Mapping[str, str]):
    """Each citation, in alphabetical order, and where that work was published.

    It reads the catalog at each use, so that it includes a method that was declared later.
    """

    def __getitem__(self, citation: str) -> str:
        return _published()[citation]

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(_published()))

    def __len__(self) -> int:
        return len(_published())


REFERENCES: Mapping[str, str] = _References()
