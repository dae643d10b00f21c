"""Many small studies of one kind, such as one for each lake."""

from collections.abc import Iterable, Mapping

import pandas as pd

from .base import Data
from .catch_summary import CatchSummary
from .errors import DataError
from .removals import Removals


class Studies(Data):
    """Separate studies, each with a name. They are never pooled.

    `petersen`, `removal` and `depletion` take them, and give a row a study.

    Parameters
    ----------
    studies : mapping of str to CatchSummary, or to Removals
    title : str
    notes : sequence of str

    Examples
    --------
    >>> sites = Studies({"Upper": Removals([52, 21, 9]), "Lower": Removals([37, 18, 6])})
    >>> sites.by_group()["Lower"].catches.tolist()
    [37.0, 18.0, 6.0]
    """

    kind = "set of studies"
    _compared = ("groups", "_studies")

    groups: tuple[str, ...]
    _studies: tuple[CatchSummary | Removals, ...]

    def __init__(
        self,
        studies: Mapping[str, CatchSummary | Removals],
        *,
        title: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        parts = tuple(studies.values())
        if not any(parts and all(isinstance(x, kind) for x in parts) for kind in _KINDS):
            raise DataError("Give one or more studies: all catch summaries, or all removals.")
        self._describe(max(part.occasions for part in parts), title=title, notes=notes)
        self._set(groups=tuple(map(str, studies)), _studies=parts)

    @property
    def of_removals(self) -> bool:
        """Whether they are series of removals, rather than catches with marks."""
        return isinstance(self._studies[0], Removals)

    def by_group(self) -> dict[str, CatchSummary | Removals]:
        """Give each study, by name."""
        return {
            name: study.described(title=self._title_of(name), notes=self.warnings)
            for name, study in zip(self.groups, self._studies, strict=True)
        }

    def to_frame(self) -> pd.DataFrame:
        """Give one row for each occasion of each study."""
        frames = [study.to_frame() for study in self._studies]
        return pd.concat(frames, keys=self.groups, names=["study"])

    def _headline(self) -> str:
        count = len(self.groups)
        return f"{count} {'study' if count == 1 else 'studies'}, each a {self._studies[0].kind}"


_KINDS = CatchSummary, Removals
