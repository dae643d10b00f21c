"""The uploader's controls and tabs."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...data import AnyData, DataError
from ...display import page
from ...display.markup import Child, Markup, join, tag
from ...files.limits import MOST_BYTES
from ...files.options import AS_TYPED, LAYOUTS
from ..findings import sheet
from ..method_b.state import MethodBState
from ..method_b.view import MethodB
from ..stage import Button, Choice, Entry, Field, Stage, Toggle, Upload, View
from ..stage.controls import button
from ..stage.kernel import working_folder
from ..stage.layout import far_end, inside, lead, row, window
from ..stage.state import Change
from ..stage.view import CannotResume
from .files import EXAMPLE, MESSY_EXAMPLE, File, Files, Source
from .options import WORDINGS
from .pages import Pages, analysis_pages, reading_html, report_link
from .questions import choices_html
from .reading import Corrections, Read, for_method_b, read
from .roles import with_role

_LONGEST_PASTE_IN_STATE = 2000
"""In characters. Longer text is held as a file, since the state travels with every move."""
_TABS = {
    "data": "Your data",
    "reading": "How they were read",
    "answer": "The answer",
    "checks": "Checks",
    "estimates": "Estimates",
    "walk": "Method B",
}
_POPULATIONS = {"": "decide from the data", "open": "open", "closed": "closed"}
_EXAMPLES = {"example": EXAMPLE, "messy example": MESSY_EXAMPLE}


@dataclass(frozen=True)
class OwnDataState:
    """Which file is open, and how it is read and shown.

    The state travels with every move, so it holds only the numbers of the `file` and of a
    `long_paste`. A button `asks` for new data, and a list for a new `role`. `walked` tells which
    data the `walk` is through. The `source` finds the file again in a later run, and `report` tells
    which analysis has had its report made. `answered` holds the question behind each option that
    was set with a button.
    """

    file: int = 0
    last_file: int = 0
    paste: str = ""
    long_paste: int = 0
    asks: str = ""
    role: str = ""
    tab: str = "data"
    correct: bool = False
    kind: str = ""
    options: dict[str, str] = field(default_factory=lambda: dict.fromkeys(AS_TYPED, ""))
    drop_empty: bool = False
    population: str = ""
    group: str = ""
    walk: MethodBState | None = None
    walked: str = ""
    source: Source | None = None
    report: str = ""
    answered: dict[str, str] = field(default_factory=dict)

    @property
    def corrections(self) -> Corrections:
        """What the user said of the file."""
        typed = sorted((name, text.strip()) for name, text in self.options.items() if text.strip())
        return Corrections(self.kind, tuple(typed), self.drop_empty)

    @property
    def subject(self) -> tuple[int, Corrections, str]:
        """All that decides which data are analysed."""
        return self.file, self.corrections, self.group


def _report_of(state: OwnDataState) -> str:
    return repr((state.subject, state.population, state.tab))


class OwnData(View[OwnDataState]):
    """The uploader. See `own_data`."""

    offers = ("data",)

    def __init__(self) -> None:
        most = f"{MOST_BYTES // 10**6} MB"
        super().__init__(
            "Your own data", f"A CSV file, a workbook or an .inp file, up to {most}", OwnDataState()
        )
        self._files = Files(working_folder())
        self._pastes = Files()
        self._read = lru_cache(maxsize=2)(lambda file, how: read(self._files[file], how))
        self._pages = lru_cache(maxsize=3)(self._analysed)
        self._link = lru_cache(maxsize=1)(self._made_link)
        self._walker = lru_cache(maxsize=1)(self._make_walker)
        too_large = f"That is over {most}, so it was not sent. Delete the columns that you do not need, and try again."
        self.upload = Upload("Upload a file", self._uploaded, MOST_BYTES, too_large)
        self.paste = Entry("paste", "Or paste cells from a spreadsheet, with their headings")
        self.read = Button[OwnDataState]("Read what I pasted", lambda _: {"asks": "paste"})
        self.example = Button[OwnDataState]("Try an example", lambda _: {"asks": "example"})
        self.messy_example = Button[OwnDataState](
            "Try a messy example", lambda _: {"asks": "messy example"}
        )
        self.tab = Choice("tab", "Show", _TABS)
        self.correct = Toggle("correct", "Show all the options for reading the file")
        layouts = {"": "decide from the file"} | LAYOUTS
        self.kind = Choice("kind", WORDINGS["layout"].label, layouts)
        self.options = {
            x: Entry(f"options/{x}", WORDINGS[x].label) for x in WORDINGS if x in AS_TYPED
        }
        self.drop_empty = Toggle("drop_empty", WORDINGS["drop_empty"].choice)
        self.population = Choice("population", "Population", _POPULATIONS)
        self.group = Field("group", "Group")

    def _uploaded(self, content: bytes, name: str) -> Change:
        return {"file": self._files.keep(File(content, name, name))}

    def _chosen(self, file: int, how: Corrections, group: str) -> AnyData | None:
        found = self._read(file, how) if file else Read()
        return found.groups[group] if group else found.data

    def data(self, state: OwnDataState) -> AnyData | None:
        """Give the data as they were read, or those of the chosen group."""
        return self._chosen(*state.subject)

    def _make_walker(self, file: int, how: Corrections, group: str) -> MethodB | None:
        data = self._chosen(file, how, group)
        suited = None if data is None else for_method_b(data)
        return None if suited is None else MethodB(suited, "seber", interval="manly")

    def is_quick(self, state: OwnDataState) -> bool:
        """Only Method B's steps are drawn ahead: the rest may mean reading or fitting."""
        walking = state.tab == "walk" and state.walk is not None and not state.asks
        walker = self._walker(*state.subject) if walking else None
        return walker is not None and state.walk is not None and walker.is_quick(state.walk)

    def settle(self, state: OwnDataState) -> OwnDataState:
        """Take in new data, and keep to the tabs that they allow."""
        state = self._taken_in(state)
        if not state.file:
            return replace(state, tab="data", group="")
        if state.role:
            account = self._read(state.file, state.corrections).account
            state = replace(state, role="", options=with_role(state.options, state.role, account))
        found = self._read(state.file, state.corrections)
        made = state.corrections.made()
        answered = {option: x for option, x in state.answered.items() if option in made}
        state = replace(
            state, answered=answered, group=state.group if state.group in found.groups else ""
        )
        if found.needs_options:
            state = replace(state, correct=True)
        if state.tab in self._closed(state):
            state = replace(state, tab="reading")
        if state.report != _report_of(state):
            state = replace(state, report="")
        walk = state.walk if state.walked == repr(state.subject) else None
        if state.tab == "walk" and (walker := self._walker(*state.subject)):
            walk = walker.settle(walk or walker.start)
        return replace(state, walk=walk, walked=repr(state.subject) if walk else "")

    def _taken_in(self, state: OwnDataState) -> OwnDataState:
        """Put new data aside under a number. Corrections meant for the last file are dropped."""
        pasted = File(state.paste.encode(errors="replace"), "Pasted data", "my-data.csv")
        if len(state.paste) > _LONGEST_PASTE_IN_STATE:
            state = replace(state, paste="", long_paste=self._pastes.keep(pasted))
        elif state.asks == "paste" and not state.paste.strip():
            if not state.long_paste:
                raise DataError("The box is empty. Copy your cells, and paste them into it first.")
            pasted = self._pastes[state.long_paste]
        file = state.file
        if state.asks in _EXAMPLES:
            file = self._files.example(_EXAMPLES[state.asks])
        elif state.asks:
            file = self._files.keep(pasted)
        elif file == state.last_file:
            return state
        source = self._files.sources.get(file)
        return OwnDataState(file, file, state.paste, state.long_paste, tab="reading", source=source)

    def resume(self, state: OwnDataState) -> OwnDataState:
        """Open the file again from its copy beside the notebook. It gets a new number."""
        if state.source is None:
            return OwnDataState(paste=state.paste)
        file = self._files.remember(state.source)
        try:
            self._files[file]
        except DataError as error:
            raise CannotResume(str(error)) from None
        state = replace(state, file=file, last_file=file, long_paste=0, report="")
        return replace(state, walked=repr(state.subject) if state.walk else "")

    def _closed(self, state: OwnDataState) -> list[str]:
        if (data := self.data(state)) is None:
            return ["answer", "checks", "estimates", "walk", *([] if state.file else ["reading"])]
        return ["walk"] if for_method_b(data) is None else []

    def frame(self, state: OwnDataState) -> Markup:
        """Give the Method B view all the room, but for a way back."""
        if state.tab != "walk" or not state.walk or not (walker := self._walker(*state.subject)):
            return super().frame(state)
        caption = tag("span", walker.caption, cls="mr-caption")
        title = tag("p", tag("b", self.title), " ", caption, cls="mr-title")
        back = button("◀ Back to the estimates", {"tab": "estimates"})
        return join(
            tag("div", title, back, cls="mr-way-back"),
            walker.warned(),
            inside("walk", walker.draw(state.walk)),
        )

    def draw(self, state: OwnDataState) -> Child:
        """Show one tab."""
        tabs = self.tab.chips(state, closed=self._closed(state), ahead=False)
        if state.tab == "data":
            return tabs, self._asking(state)
        return tabs, self._reading(state) if state.tab == "reading" else self._results(state)

    def _reading(self, state: OwnDataState) -> Child:
        found = self._read(state.file, state.corrections)
        choices = choices_html(state.corrections, state.answered)
        shown = reading_html(found, self._files[state.file].name, choices)
        needed = page.caption("Correct the file, or use the options below to say how to read it.")
        return (
            row(needed if found.needs_options else self.correct.html(state)),
            sheet("How the data were read", shown, 230 if state.correct else 440),
            window("Options", self._correcting(state), height=205) if state.correct else None,
        )

    def _results(self, state: OwnDataState) -> Child:
        groups = self._read(state.file, state.corrections).groups
        group = Choice("group", "Group", {"": "all together"} | {x: x for x in groups})
        pages = self._pages(state.subject, state.population)
        return (
            row(
                group.html(state) if groups else None,
                self.population.html(state),
                far_end(self._report(state)) if pages.analysis else None,
            ),
            sheet(_TABS[state.tab], pages.tabs[state.tab], 440),
        )

    def _report(self, state: OwnDataState) -> Markup:
        """Offer the report. It can take seconds, so it is made only when it is asked for."""
        if not state.report:
            return button("Download the report", {"report": _report_of(state)}, data_downloads=True)
        return self._link(state.subject, state.population)

    def _made_link(self, subject: tuple[int, Corrections, str], population: str) -> Markup:
        analysis = self._pages(subject, population).analysis
        return Markup() if analysis is None else report_link(analysis)

    def still(self, state: OwnDataState) -> Markup | None:
        """Leave out the report, which would make the notebook much larger."""
        return self.frame(replace(state, report="")) if state.report else None

    def _analysed(self, subject: tuple[int, Corrections, str], population: str) -> Pages:
        data = self._chosen(*subject)
        assert data is not None
        return analysis_pages(data, population or None)

    def _asking(self, state: OwnDataState) -> Child:
        paste = self.paste
        if state.long_paste:
            lines = len(self._pastes[state.long_paste].content.splitlines())
            hint = (
                f"Your {lines:,} pasted lines are held, but not shown. Paste again to replace them."
            )
            paste = replace(paste, hint=hint)
        now = (
            f"The data now in use: {self._files[state.file].name}."
            if state.file
            else "Nothing has been read yet."
        )
        return (
            lead("Choose one of the made-up examples, or give your own records."),
            row(self.example.html(state), self.messy_example.html(state), self.upload.html()),
            tag("div", paste.html(state, size=60, rows=7), cls="mr-paste"),
            row(self.read.html(state)),
            page.caption(
                f"{now} Your file itself is never changed. A copy is saved beside the notebook."
            ),
        )

    def _correcting(self, state: OwnDataState) -> Child:
        boxes = (
            tag("div", box.html(state), page.caption(f"Give {AS_TYPED[option].hint}."))
            for option, box in self.options.items()
        )
        return (
            self.kind.html(state),
            tag("div", boxes, cls="mr-corrections"),
            self.drop_empty.html(state),
        )


def own_data() -> Stage[OwnDataState]:
    """Analyse an uploaded or pasted table. It needs no local path, so it works on Binder.

    The widget's `data` are those on show, for use in code.

    Examples
    --------
    >>> panel = own_data()
    >>> panel.example.click()
    >>> panel.data.occasions
    5
    """
    return Stage(OwnData())
