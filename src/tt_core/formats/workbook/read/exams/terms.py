"""Which terms' courses a session examines, in a workbook that has several."""

from __future__ import annotations

import datetime
from collections.abc import Callable

from tt_core.formats.log import brief
from tt_core.model import Course, Problem, Severity, Text, Week
from tt_core.model.term_overlaps import term_identity
from tt_core.spelling.names import Names

from ...tables.row import Row

ENDING_TOGETHER = datetime.timedelta(days=21)  # terms whose last days lie this close have one session
SPRING_EXAMS = range(4, 10)  # the months in which a spring term is examined; in the others, an autumn term is


def examined(courses: Problem, rows: list[Row], week: Week) -> Callable[[Course], bool]:
    """The terms that `rows`, of Sittings, name; or else those that end with the session; or else all."""
    present = list(dict.fromkeys(course.term for course in courses.courses))
    terms = (
        _named(rows, present)
        or _by_dates(courses, present, rows[0], week)
        or _by_season(courses, present, rows[0], week)
    )
    if not terms:
        terms = present
        parts = [set(courses.term_parts[term]) for term in present]
        if any(one.isdisjoint(other) for one in parts for other in parts):
            text = Text(
                'The courses of every term are examined ({terms}). For only some, add a column "term" here.',
                terms=brief(", ".join(present)),
            )
            rows[0].warn("date", text, kind="exam-terms")
    return lambda course: course.term in terms


def already_begun(
    courses: Problem, row: Row, week: Week, is_examined: Callable[[Course], bool]
) -> Callable[[Course], bool]:
    """`is_examined`, but false for the courses on dates that begin after the last sitting."""
    last = datetime.date.fromisoformat(week.days[-1])
    later = {
        intensive.course
        for intensive in courses.intensives
        if intensive.dates[0] > last and is_examined(courses.course[intensive.course])
    }
    if later:
        text = Text(
            "These courses begin after the last sitting, and so have no exam here: {names}",
            names=brief(", ".join(sorted(later))),
        )
        row.warn("date", text, kind="exam-later")
    return lambda course: course.id not in later and is_examined(course)


def holidays(courses: Problem) -> set[datetime.date]:
    """The holidays on which no term is taught."""
    calendar = courses.calendar
    days_off = {date for term in courses.terms for date in term.days_off}
    return days_off.difference(*map(calendar.days, calendar.spans))


def _named(rows: list[Row], present: list[str]) -> list[str]:
    known, names, found = {term_identity(term): term for term in present}, Names(filter(None, present)), []
    for row in rows:
        for text in row.get("term", names.split) or ():
            if term_identity(text) in known:
                found.append(known[term_identity(text)])
            else:
                hint = names.offer(text)
                message = Text('No course is in "{text}".{hint}', text=brief(text), hint=hint)
                row.error("term", message)
    return found


def _by_dates(courses: Problem, present: list[str], row: Row, week: Week) -> list[str]:
    spans, start = courses.calendar.spans, datetime.date.fromisoformat(week.days[0])
    ends = {term: max(last for _, last in spans[term]) for term in present if spans[term]}
    if not ends:
        return []
    # Three weeks into a term, a session is its midterm, and no longer that of a term which ended before it began.
    begun = [spans[term][0][0] for term in ends if spans[term][0][0] + ENDING_TOGETHER < start <= ends[term]]
    nearest = min((end for end in ends.values() if end >= max(begun, default=end)), key=lambda last: abs(last - start))
    terms = [term for term in present if abs(ends.get(term, nearest) - nearest) <= ENDING_TOGETHER]
    if len(terms) < len(present):
        text = Text(
            "Only the courses of {terms} are examined, since their teaching ends nearest to these dates. For "
            'others, add a column "term" here.',
            terms=brief(", ".join(terms)),
        )
        row.warn("date", text, kind="exam-terms", severity=Severity.REMARK)
    return terms


def _by_season(courses: Problem, present: list[str], row: Row, week: Week) -> list[str]:
    """For a year with no dates, that has a spring and an autumn: the terms that end in the session's half of it."""
    seasons, parts = {term_identity(term): term for term in present}, courses.term_parts
    if not seasons.keys() >= {"spring", "autumn"}:
        return []
    is_spring = datetime.date.fromisoformat(week.days[0]).month in SPRING_EXAMS
    other_half = parts[seasons["autumn" if is_spring else "spring"]]
    terms = [term for term in present if parts[term][-1] not in other_half]
    text = Text(
        "Only the courses of {terms} are examined, going by the month of these dates. For others, add a column "
        '"term" here.',
        terms=brief(", ".join(terms)),
    )
    row.warn("date", text, kind="exam-terms")
    return terms
