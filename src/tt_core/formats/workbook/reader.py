"""A workbook's sheets, put together as a Problem."""

from __future__ import annotations

import re
from pathlib import Path

from tt_core.model import Constraint, Problem, Resource, Text
from tt_core.model.classes import ClassTree
from tt_core.system.collector import collector_paused

from ..log import Log, brief, refusal
from ..sheets.files import open_sources, origin_of
from ..sheets.grid import Source
from .availability import Availability, read_availability
from .constraints import limits, pins, read_rules, time_rules
from .courses import read_courses
from .names import fold
from .resources import Classes, Rooms, Teachers, warn_of_lookalikes
from .settings import read_settings, read_week, read_weights
from .table import Row, Table, find_header
from .terms import Terms
from .times import Times
from .vocabulary import COURSES, SHEET_NAMES, SHEETS, Word, is_own_sheet, listing

_MOST_GUESSES = 20  # sheets to look into when none is called Courses


def read_workbook(path: Path) -> Problem:
    log = Log()
    with collector_paused(), open_sources(path, log) as sources:
        return _problem(_Book(path, sources, log), log)


class _Book:
    """The sheets by their English names, and a record of what was passed over."""

    def __init__(self, path: Path, sources: list[Source], log: Log) -> None:
        self.path = path
        self.log = log
        self.sheets: dict[str, Source] = {}
        self.passed_over: dict[str, list[str]] = {}  # columns, by sheet
        self._hidden = [source for source in sources if source.hidden and not is_own_sheet(source.name)]
        self._others = [source for source in sources if not source.hidden and not is_own_sheet(source.name)]
        if len(sources) == 1 and not sources[0].origin.sheet:
            self.sheets["Courses"], self._others = sources[0], []
        self._name_sheets()
        if any(not fold(source.name).isascii() for source in self.sheets.values() or sources):
            log.language = "ja"
        self._refuse_near_misses()
        self.courses = Table((self.sheets.get("Courses") or self._find_courses()).load(), COURSES, log)
        if self.courses.header:
            log.language = "ja" if self.courses.japanese else "en"

    def _name_sheets(self) -> None:
        matches = [(found[1], found[0].en, source) for source in self._others if (found := self._match(source))]
        ranks: dict[str, float] = {}
        for rank, name, source in sorted(matches, key=lambda each: each[0]):
            if ranks.setdefault(name, rank) < rank:
                continue  # such as "Courses (old)" beside "Courses"
            self._others.remove(source)
            if (first := self.sheets.setdefault(name, source)) is not source:
                self.log.error(
                    source.origin,
                    f'"{first.name}" and "{source.name}" are both the {name} sheet. Merge them, or rename or hide one.',
                    f"「{first.name}」と「{source.name}」はどちらも「{SHEETS[name].name.ja}」のシートです。"
                    "1つにまとめるか、片方の名前を変えてください。",
                )

    @staticmethod
    def _match(source: Source) -> tuple[Word, float] | None:
        if found := SHEET_NAMES.match(source.name):
            return found
        # Spreadsheets export "Book - Courses.csv", and people number their sheets.
        prefix = r"^\d+[\s._)-]*" if not source.path else r"^.*[-_]\s*|^\d+[\s.)]*"
        found = SHEET_NAMES.match(re.sub(prefix, "", fold(source.name)))
        return (found[0], found[1] + 4) if found else None

    def _refuse_near_misses(self) -> None:
        for source in list(self._others):
            if slip := SHEET_NAMES.near_miss(source.name, self.sheets):
                self.log.error(
                    source.origin,
                    f'The sheet "{source.name}" is not known. Did you mean "{slip.en}"? '
                    "If not, give it a name less like it.",
                    f"「{source.name}」というシートはありません。「{slip.ja}」の誤りではありませんか。"
                    "別の内容であれば、紛らわしくない名前に変えてください。",
                )
                if slip.en == "Courses":
                    self.sheets["Courses"] = source

    def _find_courses(self) -> Source:
        """With no sheet of that name, the only one that has its columns."""
        headers = [(source, find_header(source.load(), COURSES)[1]) for source in self._others[:_MOST_GUESSES]]
        likely = [source for source, found in headers if found >= {"course", "classes"}]
        likely = likely or [source for source, found in headers if found > {"course"}]
        if len(likely) == 1:
            self._others.remove(likely[0])
            self.sheets["Courses"] = likely[0]
            return likely[0]
        origin = origin_of(self.path)
        if hidden := next((source for source in self._hidden if SHEET_NAMES.get(source.name) == "Courses"), None):
            raise refusal(
                hidden.origin,
                "This sheet is hidden, and hidden sheets are passed over. Unhide it.",
                "このシートは非表示のため読みません。再表示してください。",
            )
        names = brief(", ".join(source.name for source in (*self.sheets.values(), *self._others))) or "-"
        en, ja = ("file Courses.csv", "「授業.csv」") if self.path.is_dir() else ('sheet "Courses"', "「授業」シート")
        raise refusal(
            origin,
            f"There is no {en} (found: {names}). Give that name to the list of courses, or start from `tt new`.",
            f"{ja}がありません（あるもの: {names}）。"
            "授業の一覧をこの名前にするか、`tt new` で作ったブックに記入してください。",
        )

    def rows(self, name: str) -> list[Row]:
        if name not in self.sheets:
            return []
        table = self.courses if name == "Courses" else Table(self.sheets[name].load(), SHEETS[name], self.log)
        rows = table.rows()
        self.passed_over[name] = table.passed_over
        if name == "Courses" and table.usable and not rows and not self.log.errors:
            self.log.error(
                table.grid.origin,
                "There are no courses yet. Fill in a row for each, with at least its name.",
                "授業がまだありません。1行に1科目ずつ、少なくとも科目名を記入してください。",
            )
        return rows

    def say_what_was_passed_over(self) -> None:
        sheets_by_column: dict[str, list[str]] = {}
        for sheet, columns in self.passed_over.items():
            for column in columns:
                sheets_by_column.setdefault(column, []).append(self.sheets[sheet].name)
        kinds = (
            ("sheets", "シート", [source.name for source in self._others]),
            ("hidden sheets", "非表示のシート", [source.name for source in self._hidden]),
            ("columns", "列", [f"{column} ({', '.join(sheets)})" for column, sheets in sheets_by_column.items()]),
        )
        if any(names for _, _, names in kinds):
            en = "; ".join(f"{kind} {listing(names, 'en')}" for kind, _, names in kinds if names)
            ja = "／".join(f"{kind} {listing(names, 'ja')}" for _, kind, names in kinds if names)
            self.log.warn(origin_of(self.path), f"Passed over: {en}.", f"読み飛ばしたもの: {ja}")


def _problem(book: _Book, log: Log) -> Problem:
    settings = read_settings(book.rows("Settings"), log.language)
    course_rows = book.rows("Courses")
    week = read_week(book.rows("Periods"), settings.days)
    times = Times(week)
    terms = Terms(book.rows("Terms"))
    teachers = Teachers(book.rows("Teachers"))
    classes = Classes(book.rows("Classes"))
    rooms = Rooms(book.rows("Rooms"), settings.seat_share)
    grid = Availability()
    if "Availability" in book.sheets:
        grid = read_availability(book.sheets["Availability"].load(), times, teachers, log)
        book.passed_over["Availability"] = grid.passed_over
    courses = read_courses(course_rows, week, terms, teachers, classes, rooms)

    constraints: list[Constraint] = []
    for course, row in courses:
        constraints += pins(course, row, times)
        constraints += time_rules(row, times, courses=(course.id,))
    for name in teachers.all:
        who = Resource("teacher", name)
        constraints += time_rules(teachers.rows.get(name), times, subject=who, wishes=grid.wishes.get(name, ()))
        if name in teachers.rows:
            constraints += limits(teachers.rows[name], who)
    constraints += grid.rules
    tree = ClassTree(classes.all.values())
    for name, row in classes.rows.items():
        constraints += time_rules(row, times, subject=Resource("class", name))
        constraints += limits(row, Resource("class", name), tree)
    for name, row in rooms.rows.items():
        constraints += time_rules(row, times, subject=Resource("room", name))
    weights = read_weights(book.rows("Goals"))
    rule_rows = book.rows("Rules")
    if courses:
        constraints += read_rules(rule_rows, courses, weights["rules"])
    used_terms = terms.finish()
    log.check()

    warn_of_lookalikes(teachers.all.values(), teachers.rows, log, grid.teachers, sheet=Text("Teachers", "教員一覧"))
    warn_of_lookalikes(classes.all.values(), classes.rows, log, sheet=Text("Classes", "クラス一覧"))
    warn_of_lookalikes(rooms.all.values(), rooms.rows, log, sheet=Text("Rooms", "教室一覧"))
    warn_of_lookalikes(used_terms, (), log)
    if times.guessed_noon:
        noon = week.n_periods // 2
        log.warn(
            origin_of(book.path),
            f'"am" is taken to end with period {noon}. To change that, mark the lunch break on the Periods sheet.',
            f"「午前」は{noon}限までとして扱います。変えるには「時限」シートの「休憩」で昼休みを指定してください。",
        )
    book.say_what_was_passed_over()
    return Problem(
        week=week,
        courses=tuple({course.id: course for course, _ in courses}.values()),
        teachers=tuple(teachers.all.values()),
        classes=tuple(classes.all.values()),
        rooms=tuple(rooms.all.values()),
        terms=used_terms,
        constraints=tuple(constraints),
        weights=weights,
        electives_may_overlap=settings.electives_may_overlap,
        time_zone=settings.time_zone,
        name=book.path.resolve().name if book.path.is_dir() else book.path.stem,
        language=log.language,
        sources=tuple(dict.fromkeys(source.path or str(book.path) for source in book.sheets.values())),
        notes=tuple(log.warnings),
    )
