"""Hand-outs: a preview to print from, the files, and the pins for the workbook."""

from __future__ import annotations

import asyncio
import io
import tempfile
import zipfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

from nicegui import ui

from tt_core.api import judge
from tt_core.editing.contents import stands_in_cells
from tt_core.editing.fields import setting
from tt_core.importing.write_back import fill_in
from tt_core.model import InputError, Note, Result, Text
from tt_core.reports import Written, write_outputs
from tt_core.reports.dates import has_dates
from tt_core.reports.exams.tables import BY_CLASS, BY_DATE, BY_STUDENT, DOOR_LISTS, DUTIES
from tt_core.spelling.notation import notation

from ..components.chooser import file_button
from ..notes import faults, no_timetable_yet, note_list
from ..tab import Tab
from ..widgets import banner, box, button, card, choice, icon, link_button, once, retype, text, typed

Files = dict[str, tuple[str, Text, Text]]

_FILES = {
    "xlsx": (
        "table_view",
        Text("Excel workbook"),
        Text("Every week, set up for printing"),
    ),
    "html": (
        "language",
        Text("Web page"),
        Text("One file, searchable, for a site"),
    ),
    "ics": (
        "event",
        Text("Calendars"),
        Text("For Outlook, Google and phones"),
    ),
    "csv": ("list_alt", Text("List (CSV)"), Text("For other systems")),
}
_DATES_FILE = {
    "dates.csv": ("date_range", Text("Dates (CSV)"), Text("Each meeting on each date")),
}
_STUDENTS_FILES = {
    "students.html": (
        "person",
        Text("Students’ weeks"),
        Text("With what each has no place in"),
    ),
    "enrolments.csv": (
        "how_to_reg",
        Text("Enrolments (CSV)"),
        Text("Who is in which section"),
    ),
}
_TEACHERS_FILE = {
    "teachers.html": ("person", Text("Teachers’ pages"), Text("Loads and wishes, met and unmet")),
}
_EXAM_PAGES = {
    "exams.html": ("calendar_month", BY_DATE, Text("Every exam, by date")),
    "classes.html": ("groups", BY_CLASS, Text("One for each class")),
    "duties.html": ("badge", DUTIES, Text("One for each teacher")),
}
_EXAM_STUDENTS_PAGES = {
    "door-lists.html": ("meeting_room", DOOR_LISTS, Text("A sheet for each room and sitting")),
    "students.html": ("person", BY_STUDENT, Text("One for each student")),
}
_EXAM_FILES = {
    "exams.xlsx": ("table_view", Text("Excel workbook"), Text("The list, and the duties")),
    "ics": _FILES["ics"],
    "exams.csv": _FILES["csv"],
}
_SEATS_FILE = {"seats.csv": ("event_seat", Text("Seats (CSV)"), Text("Who sits in which room"))}


class _Offered(NamedTuple):
    """A set of reports, as the page offers it. Each file has an icon, a title and a description."""

    page: str  # the first to be previewed
    others: Files  # pages to turn to, where there are several
    files: Files
    of_students: Files  # these two are for the office
    of_teachers: Files


_OFFERED = {  # by the name of the list
    "timetable": _Offered("timetable.html", {}, _FILES, _STUDENTS_FILES, _TEACHERS_FILE),
    "exams": _Offered(
        "exams.html",
        _EXAM_PAGES | _EXAM_STUDENTS_PAGES,
        _EXAM_PAGES | _EXAM_FILES,
        _EXAM_STUDENTS_PAGES | _SEATS_FILE,
        {},
    ),
}
_READERS = {
    "public": Text("Everybody: no wishes or costs"),
    "changes": Text("Everybody, with the list of what moved"),
    "office": Text("The office: everything"),
}


def page(tab: Tab) -> None:
    if tab.workspace.timetable is None:
        no_timetable_yet(tab, "print")
    else:
        _Handouts(tab)


class _Handouts:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._workspace, t = tab, tab.workspace, tab.t
        self._readers = "public"
        self._n_previews = 0
        self._entries: dict[str, ui.element] = {}
        problem = self._workspace.problem
        assert problem
        self._offered = _OFFERED[notation(problem.week).list_name]
        self._page = self._offered.page
        with box("toolbar"):
            text(t(Text("Hand-outs")), "grow", "h1")
            with box("line", "label"):
                text(t(Text("For")), "muted", "span")
                choice(
                    t(Text("For")), {name: t(words) for name, words in _READERS.items()}, self._readers, self._choose
                )
            self._pages = box("line", "label")
            self._print = button(t(Text("Print this view")), icon="print", kind="primary")
            self._print.on("click", js_handler="() => document.querySelector('.preview iframe').contentWindow.print()")
        self._verdict = box("live")
        with box("split handouts"):
            with box("stack-v"):
                self._title()
                with card(t(Text("Download"))):
                    self._files(self._offered.files)
                    if has_dates(problem):
                        self._files(_DATES_FILE)
                    self._of_students = self._files(self._offered.of_students)
                    self._of_students.set_visibility(False)
                    self._of_teachers = self._files(self._offered.of_teachers)
                    self._of_teachers.set_visibility(False)
                    self._written = box("live")
                if stands_in_cells(problem):
                    self._own_file()
                    tab.live(self._pins, "timetable", "problem")
            self._preview = box("card preview")
        tab.on_change(self._draw_preview, "timetable", "problem")
        tab.start(self._draw_preview())

    def _choose(self, readers: str) -> None:
        self._readers, problem = readers, self._workspace.problem
        self._of_students.set_visibility(
            readers == "office" and bool(problem and (problem.students or problem.has_halls))
        )
        self._of_teachers.set_visibility(readers == "office" and bool(problem and problem.teachers))
        self._tab.start(self._draw_preview())

    def _offer_pages(self, written: Written) -> None:
        """A session has several, and which depends on its data and on who they are for."""
        names = {path.name for path in written.paths}
        pages = {name: self._tab.t(title) for name, (_, title, _) in self._offered.others.items() if name in names}
        self._page = self._page if self._page in pages else self._offered.page
        for name, entry in self._entries.items():
            entry.set_visibility(name in pages or not name.endswith(".html"))
        self._pages.clear()
        with self._pages:
            text(label := self._tab.t(Text("Hand-out")), "muted", "span")
            choice(label, pages, self._page, self._turn_to)

    def _turn_to(self, page: str) -> None:
        self._page = page
        self._tab.start(self._draw_preview())

    def _title(self) -> None:
        workspace, label = self._workspace, self._tab.t(Text("Title on every page"))
        document, problem = workspace.document, workspace.problem
        if document is None or problem is None or not document.is_workbook or document.read_only:
            return

        async def save(title: str) -> None:
            if workspace.problem and title != workspace.problem.title:
                step = Text("Set the title to “{title}”", title=title)
                await workspace.edit([setting(document.contents, "title", title)], step)

        def follow() -> None:
            """An undo, or Excel, may change it too."""
            if workspace.problem and workspace.problem.title != field.props["defaultValue"]:
                retype(field, workspace.problem.title)

        with card(label):
            field = typed(
                label, "text", problem.title, lambda title: self._tab.keep("title", partial(save, title.strip()))
            )
        field.props["placeholder"] = problem.name
        self._tab.on_change(follow, "problem")

    def _files(self, files: Files) -> ui.element:
        with box("files") as listed:
            for kind, (name, title, words) in files.items():
                with box("way", "button") as entry:
                    icon(name)
                    with box("grow", "span"):
                        text(self._tab.t(title), tag="b")
                        text(self._tab.t(words), "muted small", "span")
                    icon("download", "muted")
                self._entries[kind] = entry
                once(entry, partial(self._start_download, kind, entry))
        return listed

    async def _write(self, folder: Path, formats: list[str] | None) -> tuple[Result, Written]:
        problem, timetable = self._workspace.problem, self._workspace.timetable
        if problem is None or timetable is None:
            raise InputError([Note(Text("There is no timetable yet."))])
        result = await asyncio.to_thread(judge, problem, timetable)
        if earlier := await asyncio.to_thread(lambda: self._workspace.earlier_timetable):
            result = await asyncio.to_thread(result.compared_with, earlier)
        write = partial(
            write_outputs,
            formats=formats,
            language=self._tab.language,
            public=self._readers != "office",
            public_changes=self._readers == "changes",
        )
        return result, await asyncio.to_thread(write, result, folder)

    async def _draw_preview(self) -> None:
        self._n_previews = mine = self._n_previews + 1
        t = self._tab.t
        self._print.disable()
        self._preview.clear()
        with self._preview:
            ui.spinner(size="40px")
        with tempfile.TemporaryDirectory(prefix="komawari-") as scratch, self._tab.attempt():
            result, written = await self._write(Path(scratch), ["html"])
            if mine != self._n_previews:
                return
            if self._offered.others:
                self._offer_pages(written)
            address = self._workspace.downloads.offer(
                self._page, (written.folder / self._page).read_bytes(), shown=True
            )
            self._preview.clear()
            with self._preview:
                box(tag="iframe").props.update(src=address, title=t(Text("Preview")))
            self._print.set_enabled(not self._workspace.mistakes)
            self._verdict.clear()
            if result.score.hard:
                wrong = faults(result.score)
                words = t(Text("This timetable is incomplete: {wrong}.", wrong=wrong))
                with self._verdict, banner("warn", words):
                    if not all(fault.dates for fault in result.score.broken):
                        link_button(t(Text("Open the board")), "/board")
                    else:
                        link_button(t(Text("Day to day")), "/daily")

    def _start_download(self, kind: str, entry: ui.element) -> object:
        return self._tab.start(self._download(kind, entry))

    async def _download(self, kind: str, entry: ui.element) -> None:
        """The folder gets every format, so that it never holds two editions."""
        workspace, t = self._workspace, self._tab.t
        entry.classes("busy")
        with self._tab.attempt():
            if workspace.mistakes:
                raise InputError(workspace.mistakes)
            async with workspace.writing_out():
                folder = workspace.out if self._readers == "office" else workspace.public_out
                _, written = await self._write(folder, list(_FILES) if kind == "ics" else None)
            paths = [path for path in written.paths if path.suffix == f".{kind}" or path.name == kind]
            self._written.clear()
            with self._written:
                if paths:
                    text(t(Text("Also saved in {folder}", folder=written.folder)), "muted small path")
                note_list(self._tab, written.notes)
            if kind == "ics" and paths:
                ui.download.from_url(workspace.downloads.offer("calendars.zip", _zipped(paths, written.folder)))
            elif paths:
                ui.download.from_url(workspace.downloads.offer(paths[0].name, paths[0].read_bytes()))
        entry.classes(remove="busy")

    def _own_file(self) -> None:
        document, t = self._workspace.document, self._tab.t
        if document is None or not document.is_workbook:
            return
        with card(t(Text("Your own file"))):
            words = Text(
                "Choose the list or grid that you imported, and get it back with the new days, times and rooms."
            )
            text(t(words), "muted small")
            file_button(self._tab, Text("Fill in your file"), "edit_document", self._fill_in)
            self._filled = box("live")

    async def _fill_in(self, files: list[Path]) -> None:
        workspace = self._workspace
        await workspace.settled()
        document, problem, timetable = workspace.document, workspace.problem, workspace.timetable
        if workspace.mistakes or document is None or problem is None or timetable is None:
            raise InputError(workspace.mistakes or [Note(Text("There is no timetable yet."))])
        self._filled.clear()
        try:
            filled = await asyncio.to_thread(fill_in, files[0], document.contents, (problem, timetable))
        except InputError as error:  # it may name many rows
            with self._filled:
                note_list(self._tab, error.notes, "bad", linked=False)
            return
        with self._filled:
            text(self._tab.t(filled.summary), "muted small")
            note_list(self._tab, filled.notes, linked=False)
        ui.download.from_url(workspace.downloads.offer(filled.name, filled.data))

    def _pins(self) -> None:
        state, document, t = self._workspace.state, self._workspace.document, self._tab.t
        if state is None or not state.pins or document is None or not document.is_workbook:
            return
        n = len(state.pins)
        words = t(
            Text.plural(
                "The board has {n} pin. In the workbook, their times and rooms hold for the commands too.",
                "The board has {n} pins. In the workbook, their times and rooms hold for the commands too.",
                n,
            ),
        )
        with card(t(Text("Pins"))):
            text(words, "muted small")
            button(t(Text("Write pins to the workbook")), self._write_pins, icon="push_pin")

    async def _write_pins(self) -> None:
        with self._tab.attempt():
            n = len(await self._workspace.write_pins())
            stayed = Text.plural(
                "Written to the workbook, but for {n} pin that its cells cannot say. That holds on the board.",
                "Written to the workbook, but for {n} pins that its cells cannot say. Those hold on the board.",
                n,
            )
            self._tab.say(stayed if n else Text("Written to the workbook."))


def _zipped(paths: list[Path], folder: Path) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            archive.write(path, path.relative_to(folder))
    return stream.getvalue()
