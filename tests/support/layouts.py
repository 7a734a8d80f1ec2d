"""One small timetable, drawn in the many ways that offices draw theirs."""

import csv
import random
from itertools import groupby
from typing import NamedTuple

import openpyxl

WORDS = {
    "en": {
        "days": ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"],
        "courses": ["Algebra", "Biology", "Chemistry", "Modern History", "French", "Statistics", "Ethics", "Drawing"],
        "teachers": [f"Teacher {letter}" for letter in "ABCDEFGH"],
        "classes": ["1A", "1B", "2A"],
        "rooms": ["R101", "R102", "R203"],
        "heads": ["Day", "Period", "Class", "Subject", "Teacher", "Room"],
        "period": "Period {}",
        "title": "Timetable",
    },
    "ja": {
        "days": ["月", "火", "水", "木", "金"],
        "courses": ["線形代数", "生物学", "化学実験", "日本史", "英語Ⅰ", "統計学", "倫理学", "製図"],
        "teachers": [f"教員{letter}" for letter in "ABCDEFGH"],
        "classes": ["1年1組", "1年2組", "2年1組"],
        "rooms": ["101", "102", "203"],
        "heads": ["曜日", "時限", "クラス", "科目名", "担当", "教室"],
        "period": "{}限",
        "title": "時間割",
    },
}
N_PERIODS = 4


class Lesson(NamedTuple):
    day: int
    period: int
    group: str
    course: str
    teacher: str
    room: str


class School:
    """Each layout is a method that returns sheets by name: rows of cells, and ranges to merge."""

    def __init__(self, language, words=None):
        self.__dict__.update(words or WORDS[language])
        rng = random.Random(5)
        self.lessons = []
        for day in range(5):
            for period in range(1, N_PERIODS + 1):
                for group, room, index in zip(self.classes, self.rooms, rng.sample(range(8), 3), strict=True):
                    if rng.random() < 0.8:
                        self.lessons.append(Lesson(day, period, group, self.courses[index], self.teachers[index], room))
        self.at = {(each.group, each.day, each.period): each for each in self.lessons}
        self.periods = range(1, N_PERIODS + 1)

    def cell(self, group, day, period, form="{course}\n{teacher}\n{room}"):
        lesson = self.at.get((group, day, period))
        return form.format(**lesson._asdict()) if lesson else ""

    def _row(self, each):
        return [self.days[each.day], each.period, *each[2:]]

    def list_of_meetings(self):
        return {"x": [self.heads, *map(self._row, self.lessons)]}

    def list_with_no_header(self):
        return {"x": list(map(self._row, self.lessons))}

    def list_with_unknown_headers(self):
        return {"x": [["Päivä", "Tunti", "Ryhmä", "Aine", "Opettaja", "Tila"], *map(self._row, self.lessons)]}

    def list_under_two_lines(self):
        day, period, *rest = self.heads
        top = ["When" if day.isascii() else "開講", "", *rest]
        return {"x": [[self.title], top, [day, period], *map(self._row, self.lessons)]}

    def list_with_slots_written_once(self):
        rows, last = [], [None, None]
        for row in map(self._row, self.lessons):
            rows.append(["" if row[0] == last[0] else row[0], "" if row[:2] == last else row[1], *row[2:]])
            last = row[:2]
        return {"x": [self.heads, *rows]}

    def _by_course(self):
        ordered = sorted(self.lessons, key=lambda each: each[2:])
        return [(rest, list(lessons)) for rest, lessons in groupby(ordered, lambda each: each[2:])]

    def _slot(self, each):
        return f"{self.days[each.day][:3]}{' ' * self.title.isascii()}{each.period}"

    def list_of_courses(self):
        rows = [[*rest, ", ".join(map(self._slot, lessons))] for rest, lessons in self._by_course()]
        return {"x": [[*self.heads[2:], "?"], *rows]}

    def list_with_rooms_in_the_time(self):
        rows = [
            [*rest[:3], "\n".join(f"{self._slot(each)} {each.room}" for each in lessons)]
            for rest, lessons in self._by_course()
        ]
        return {"x": [[*self.heads[2:5], f"{self.heads[0]}/{self.heads[1]}"], *rows]}

    def list_with_continuation_rows(self):
        rows = [
            [*(rest if each is lessons[0] else [""] * 3 + [each.room]), self.days[each.day], each.period]
            for rest, lessons in self._by_course()
            for each in lessons
        ]
        return {"x": [[*self.heads[2:], *self.heads[:2]], *rows]}

    def list_with_a_column_for_each_day(self):
        rows = [
            [*rest, *(",".join(str(each.period) for each in lessons if each.day == day) for day in range(5))]
            for rest, lessons in self._by_course()
        ]
        return {"x": [[*self.heads[2:], *self.days], *rows]}

    def list_under_headings_of_days(self):
        rows = [self.heads[1:]]
        for day, lessons in groupby(self.lessons, lambda each: each.day):
            rows += [[self.days[day]], *(self._row(each)[1:] for each in lessons)]
        return {"x": rows}

    def list_for_each_class(self):
        return {
            group: [[*self.heads[:2], *self.heads[3:]]]
            + [[self.days[each.day], each.period, *each[3:]] for each in self.lessons if each.group == group]
            for group in self.classes
        }

    def list_for_each_day(self):
        return {
            name: [self.heads[1:], *(self._row(each)[1:] for each in self.lessons if each.day == day)]
            for day, name in enumerate(self.days)
        }

    def _week(self, group, form="{course}\n{teacher}\n{room}"):
        body = [[self.period.format(p), *(self.cell(group, day, p, form) for day in range(5))] for p in self.periods]
        return [["", *self.days], *body]

    def grid_for_each_class(self):
        return {group: self._week(group) for group in self.classes}

    def grid_with_days_down(self):
        return {group: [list(row) for row in zip(*self._week(group), strict=True)] for group in self.classes}

    def grid_with_lessons_on_one_line(self):
        return {group: self._week(group, "{course} ({teacher}) {room}") for group in self.classes}

    def grid_with_slashes(self):
        return {group: self._week(group, "{course} / {teacher} / {room}") for group in self.classes}

    def grid_with_the_teacher_first(self):
        return {group: self._week(group, "{teacher}\n{course}\n{room}") for group in self.classes}

    def grid_with_codes(self):
        return {group: self._week(group, "XY1{period}0{day}\n{course}\n{teacher} [{room}]") for group in self.classes}

    def grids_stacked(self):
        return {"x": [row for group in self.classes for row in ([f"{group} {self.title}"], *self._week(group), [])]}

    def grids_side_by_side(self):
        blocks = [[[group] + [""] * 5, *self._week(group)] for group in self.classes]
        return {"x": [[cell for row in rows for cell in (*row, "")] for rows in zip(*blocks, strict=True)]}

    def _three_rows(self, group, stub):
        return [
            [*stub(p, line), *(self.cell(group, day, p, f"{{{part}}}") for day in range(5))]
            for p in self.periods
            for line, part in enumerate(("course", "teacher", "room"))
        ]

    def grid_with_three_rows_a_period(self):
        return {
            g: [["", *self.days], *self._three_rows(g, lambda p, line: [p if not line else ""])] for g in self.classes
        }

    def grid_with_centred_periods(self):
        return {
            g: [["", *self.days], *self._three_rows(g, lambda p, line: [p if line == 1 else ""])] for g in self.classes
        }

    def grid_with_named_rows(self):
        def stub(period, line):
            return [period if not line else "", self.heads[3 + line]]

        return {group: [["", "", *self.days], *self._three_rows(group, stub)] for group in self.classes}

    def _parts(self, group, day, period):
        return [self.cell(group, day, period, f"{{{part}}}") for part in ("course", "teacher", "room")]

    def grid_with_named_columns(self):
        top = [["", *(cell for day in self.days for cell in (day, "", ""))], ["", *self.heads[3:] * 5]]
        return {
            group: top + [[p, *(cell for day in range(5) for cell in self._parts(group, day, p))] for p in self.periods]
            for group in self.classes
        }

    def grid_with_three_columns_a_day(self):
        return {name: [rows[0], *rows[2:]] for name, rows in self.grid_with_named_columns().items()}

    def grid_with_classes_within_periods(self):
        rows = [
            [p if group == self.classes[0] else "", group, *(self.cell(group, day, p) for day in range(5))]
            for p in self.periods
            for group in self.classes
        ]
        return {"x": [[self.heads[1], self.heads[2], *self.days], *rows]}

    def grid_with_classes_within_days(self):
        top = [["", *(cell for day in self.days for cell in (day, "", ""))], ["", *self.classes * 5]]
        return {
            "x": top + [[p, *(self.cell(g, day, p) for day in range(5) for g in self.classes)] for p in self.periods]
        }

    def grid_with_all_lessons_in_a_cell(self):
        def cell(day, period):
            return "\n".join(
                filter(None, (self.cell(g, day, period, "{course}\n{teacher}\n{group}\n{room}") for g in self.classes))
            )

        return {"x": [["", *self.days], *([p, *(cell(day, p) for day in range(5))] for p in self.periods)]}

    def _slots_across(self):
        return [
            ["", *(day if p == 1 else "" for day in self.days for p in self.periods)],
            ["", *list(self.periods) * 5],
        ]

    def master_grid(self):
        rows = [
            [group, *(self.cell(group, day, p) for day in range(5) for p in self.periods)] for group in self.classes
        ]
        return {"x": self._slots_across() + rows}

    def master_grid_with_one_line_of_slots(self):
        slots = [self._slot(Lesson(day, p, *[""] * 4)) for day in range(5) for p in self.periods]
        return {"x": [["", *slots], *self.master_grid()["x"][2:]]}

    def master_grid_running_down(self):
        return {"x": [list(row) for row in zip(*self.master_grid()["x"], strict=True)]}

    def master_grid_running_down_with_named_columns(self):
        top = [
            ["", "", *(cell for group in self.classes for cell in (group, "", ""))],
            self.heads[:2] + self.heads[3:] * 3,
        ]
        rows = [
            [name if p == 1 else "", p, *(cell for group in self.classes for cell in self._parts(group, day, p))]
            for day, name in enumerate(self.days)
            for p in self.periods
        ]
        return {"x": top + rows}

    def master_grid_of_teachers(self):
        taught = {(each.teacher, each.day, each.period): f"{each.group}\n{each.course}" for each in self.lessons}
        rows = [
            [name, *(taught.get((name, day, p), "") for day in range(5) for p in self.periods)]
            for name in self.teachers
        ]
        return {"x": self._slots_across() + rows}

    def grid_for_each_teacher(self):
        taught = {(each.teacher, each.day, each.period): f"{each.course}\n{each.group}" for each in self.lessons}
        return {
            name: [
                ["", *self.days],
                *([p, *(taught.get((name, day, p), "") for day in range(5))] for p in self.periods),
            ]
            for name in self.teachers
        }

    def grid_for_each_day(self):
        return {
            name: [["", *self.periods], *([g, *(self.cell(g, day, p) for p in self.periods)] for g in self.classes)]
            for day, name in enumerate(self.days)
        }

    def grid_for_each_day_with_periods_down(self):
        return {name: [list(row) for row in zip(*rows, strict=True)] for name, rows in self.grid_for_each_day().items()}

    def grids_of_days_stacked(self):
        return {"x": [row for name, rows in self.grid_for_each_day().items() for row in ([name], *rows, [])]}

    def grids_of_days_stacked_with_periods_down(self):
        sheets = self.grid_for_each_day_with_periods_down()
        return {"x": [row for name, rows in sheets.items() for row in ([name], *rows, [])]}

    def grid_with_a_legend(self):
        legend = [[], self.heads[3:5], *map(list, zip(self.courses, self.teachers, strict=True))]
        return {group: self._week(group, "{course}") + legend for group in self.classes}

    def grid_with_a_legend_on_another_sheet(self):
        legend = [self.heads[3:5], *map(list, zip(self.courses, self.teachers, strict=True))]
        return {group: self._week(group, "{course}") for group in self.classes} | {"x": legend}


LAYOUTS = [name for name in vars(School) if name.startswith(("list", "grid", "master"))]


def save(path, sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet("Sheet1" if name == "x" else name)
        for row in rows:
            page.append([cell if cell != "" else None for cell in row])
        for cells in merged:
            page.merge_cells(cells)
    book.save(path)
    return path


def timetable_rows(imported):
    with imported.timetable.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def bookings(imported, column):
    """Who or what is busy in which period of which day, with the course."""
    days = {name: day for words in WORDS.values() for day, name in enumerate(words["days"])}
    days |= {name[:3]: day for name, day in days.items()}
    return {
        (name, days[row["day"]], period, row["course"])
        for row in timetable_rows(imported)
        if row["day"]
        for period in range(int(row["period"]), int(row["period"]) + int(row["length"]))
        for name in row[column].split(", ")
    }
