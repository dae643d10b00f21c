"""From a file's bytes and the user's corrections, to data or a question."""

from dataclasses import dataclass, field
from functools import cached_property

from ...data import AnyData, CaptureHistories, Data, DataError, Grouped, MethodBTable, MovementTable
from ...data.offers import Value, in_python
from ...files.options import from_typed
from ...files.reader import read_bytes
from ...files.reading import Reading
from .files import File
from .options import WORDINGS

_MOST_GROUPS = 50
"""A longer list would be too long to choose from."""


@dataclass(frozen=True)
class Corrections:
    """What the user said of the file. `typed` pairs options of `mr.read` with their text.

    Its ``repr`` is stored in `OwnDataState`, so renaming it would discard saved work.
    """

    layout: str
    typed: tuple[tuple[str, str], ...]
    drop_empty: bool

    def made(self) -> dict[str, str]:
        """Give each one as text, by its option."""
        every = {"layout": self.layout, **dict(self.typed), "drop_empty": "true" * self.drop_empty}
        return {option: text for option, text in every.items() if text}

    def options(self) -> dict[str, Value]:
        """Give them as `mr.read` takes them."""
        options: dict[str, Value] = {"layout": self.layout} if self.layout else {}
        for name, text in self.typed:
            options[name] = from_typed(name, text, f"“{WORDINGS[name].label}”")
        return options | ({"drop_empty": True} if self.drop_empty else {})


@dataclass(frozen=True)
class Read:
    """The data, or else the `error` that stopped the reading; and the account as far as it got.

    The `code` repeats the reading. There is none if the file could not be saved.
    """

    data: AnyData | None = None
    error: DataError | None = None
    account: Reading = field(default_factory=Reading)
    code: str = ""

    @property
    def needs_options(self) -> bool:
        """Whether the reading stopped at a problem that no button answers."""
        return self.error is not None and not self.error.choices

    @cached_property
    def groups(self) -> dict[str, AnyData]:
        """The data of each group, if there are few enough to choose from."""
        data = self.data
        if not isinstance(data, Grouped) or not data.groups:
            return {}
        if len(set(data.groups)) > _MOST_GROUPS:
            return {}
        return {name: part for name, part in data.by_group().items() if name}


def read(file: File, corrections: Corrections) -> Read:
    """Read a file as corrected."""
    account = Reading()
    try:
        options = corrections.options()
        account = Reading(**options)  # type: ignore[arg-type]
        data = read_bytes(file.content, file.name, account)
    except DataError as error:
        return Read(error=error, account=account)
    arguments = [repr(file.path), *(in_python(name, value) for name, value in options.items())]
    code = f"import markrecap_edu as mr\ndata = mr.read({', '.join(arguments)})"
    return Read(data, account=account, code=code if file.path else "")


def for_method_b(data: Data) -> CaptureHistories | MethodBTable | None:
    """Give the data as Method B takes them, with each session as one occasion, if it can."""
    if isinstance(data, CaptureHistories) and data.sessions and len(data.sessions) > 2:
        data = data.pooled()
    if isinstance(data, MovementTable):
        data = data.method_b()
    if isinstance(data, CaptureHistories | MethodBTable) and data.occasions > 2:
        return data
    return None
