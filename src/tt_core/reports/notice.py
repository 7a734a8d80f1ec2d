"""notice.html: the changes on dates, to print or post. It is the same for the office and the public."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from ..model import Language, Occurrence, Text
from ..model.diary import Diary
from ..scoring.date_words import date_text
from ..spelling.notation import notation
from .announcing import Announcer, day_heading
from .captions import Captions
from .static_page import static_page, table_row
from .words import WORDS

_TITLE = Text("Cancellations, make-ups and other changes")
_NONE = Text("There are no changes.")
_COLUMNS = (
    WORDS["time"],
    Text("Change"),
    *(WORDS[key] for key in ("course", "class", "teacher", "room")),
)
_MOST_CLASSES = 8


class Notice:
    """The changes from `first` to `last`, where those are given. Bookings are nobody's lessons, and are left out."""

    def __init__(
        self, diary: Diary, language: Language, first: datetime.date | None = None, last: datetime.date | None = None
    ) -> None:
        self._problem, self._language, self._first, self._last = diary.problem, language, first, last
        self._announcer = Announcer(diary, language)
        self._captions = Captions(diary.problem, language, {key: text(language) for key, text in WORDS.items()})
        found = (
            occurrence
            for course in diary.touched
            for occurrence in diary.of_course(course)
            if self._announcer.is_news(occurrence)
        )
        self.changes = sorted(
            (occurrence for occurrence in found if self.covers(occurrence.date)),
            key=lambda occurrence: (occurrence.date, occurrence.time.start),
        )

    def covers(self, date: datetime.date) -> bool:
        return (self._first or date) <= date <= (self._last or date)

    def as_html(self, warning: str = "") -> bytes:
        language, problem = self._language, self._problem
        body = [
            f"<h1>{escape(_TITLE(language))}</h1>",
            f'<p class="about"><b>{escape(problem.title or problem.name)}</b> {escape(self._span())}</p>',
            f'<p class="alert">{escape(warning)}</p>' * bool(warning),
            *(self._table() if self.changes else [f"<p>{escape(_NONE(language))}</p>"]),
        ]
        return static_page(_TITLE(language), language, Path(__file__).with_suffix(".css"), body)

    def _span(self) -> str:
        if self._first is None:
            return Text("Until {last}", last=date_text(self._last))(self._language) if self._last else ""
        first = date_text(self._first)
        if self._last is None:
            return Text("From {first}", first=first)(self._language)
        return Text("{first} to {last}", first=first, last=date_text(self._last))(self._language)

    def _table(self) -> Iterator[str]:
        yield f"<table>\n<thead>{table_row((escape(title(self._language)) for title in _COLUMNS), 'th')}</thead>"
        for date, changes in groupby(self.changes, key=lambda occurrence: occurrence.date):
            heading = escape(day_heading(self._problem, date, self._language))
            yield f'<tbody>\n<tr class="date"><th scope="rowgroup" colspan="{len(_COLUMNS)}">{heading}</th></tr>'
            yield from map(self._row, changes)
            yield "</tbody>"
        yield "</table>"

    def _row(self, occurrence: Occurrence) -> str:
        shown, course = self._announcer.shown(occurrence), self._problem.course[occurrence.meeting.course]
        name, code, _ = self._captions.of(course)
        cells = (
            escape(shown.hours) + _small(notation(self._problem.week).bell_text(occurrence.start, occurrence.end)),
            " ".join(f'<span class="kind">{escape(tag)}</span>' for tag in shown.tags),
            f"<b>{escape(name)}</b>{_small(code)}",
            escape(_first_few(course.classes)),
            escape(shown.teachers),
            escape(shown.rooms) * (occurrence.status != "cancelled"),
        )
        return f'<tr class="{occurrence.status}">{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'


def _small(words: str) -> str:
    return f"<small>{escape(words)}</small>" if words else ""


def _first_few(classes: Sequence[str]) -> str:
    return ", ".join(classes[:_MOST_CLASSES]) + f" … ({len(classes)})" * (len(classes) > _MOST_CLASSES)
