"""The days that go together: a course's paired days, the days of a section's rows, and a teacher's usual ones."""

from __future__ import annotations

from collections import Counter, defaultdict

from ...formats.workbook.schema.sheets import RULE_NAMES
from ...model import Text
from ...model.day_sets import MAX_DAY_SETS, DaySets, searchable
from ...spelling.days import WEEKDAYS
from ...spelling.names import key, name_list
from ..building.draft import Draft, Taught
from ..building.joining import Offering, grouped, keys
from ..building.shapes import days_text
from .listing import Habits

_FEWEST_PAIRED = 3  # courses. One in five or six keeps its period by chance
_PAIRED_SHARE = 0.6  # of the courses that meet so often
_USUAL_SET = 0.05  # of the courses of one shape. A rarer set of days is one course's own
_APART = 10  # the weight of the goal `different_days`, which does the same for the meetings of one row
_SPREAD = 0.6  # days for each meeting
_FEWEST_FOR_A_TEACHER = 2  # meetings. The day of a single one may be chance, unless they are a part-timer
_TEACHER_WISH = 0.5  # a period on another day then costs a little more than an idle one


def keep_paired_days(draft: Draft, habits: Habits) -> None:
    if draft.in_clock_time:  # a pattern has one start on all its days
        return
    several = (course for course in draft.timed if len(course.meetings) > 1)
    for courses in sorted(grouped(several, lambda course: len(course.meetings)), key=lambda own: len(own[0].meetings)):
        paired = [course for course in courses if len({meeting.periods[0] for meeting in course.meetings}) == 1]
        if len(paired) < max(_FEWEST_PAIRED, _PAIRED_SHARE * len(courses)):
            continue
        n_meetings = len(paired[0].meetings)
        commonest = [days for days, _ in Counter(map(_days, paired)).most_common(2)]
        evidence = Text(
            "{n} of {total} courses that meet {times} times a week keep one period, most often on {days}.",
            n=len(paired),
            total=len(courses),
            times=n_meetings,
            days=_worded(tuple(commonest)),
        )
        effect = Text('Their "days" are the sets of days that such courses had.')
        if habits.adopt("paired-days", evidence, effect, about=str(n_meetings)):
            for alike in grouped(paired, lambda course: tuple(len(meeting.periods) for meeting in course.meetings)):
                _offer_sets(draft, alike)


def _days(course: Taught) -> tuple[int, ...]:
    return tuple(meeting.day or 0 for meeting in course.meetings)


def _worded(sets: DaySets) -> Text:
    return Text.verbatim(lambda language: ", ".join(days_text(days, language) for days in sets))


def _offer_sets(draft: Draft, courses: list[Taught]) -> None:
    counts = Counter(map(_days, courses))
    usual = [days for days, n in counts.most_common(MAX_DAY_SETS - 1) if n >= _USUAL_SET * len(courses)]
    # Its own set comes first, since the search may have to do without later ones.
    cells = {own: _worded(searchable(tuple(dict.fromkeys([own, *usual]))))(draft.language) for own in counts}
    for course in courses:
        if "pinned" not in course.entry.more:
            course.cells["days"] = cells[_days(course)]


def keep_rows_apart(draft: Draft, habits: Habits) -> None:
    """A section whose hours or rooms differ from day to day has several rows, which would gather on one day."""
    split = []
    for rows in grouped((row for row in draft.offerings if row.entry.code), lambda row: key(row.entry.code)):
        sections = grouped(rows, lambda row: key(row.entry.section))
        # A rule names a section by its id alone: in every term and, if it has no number, with all the others.
        named = (own for own in sections if own[0].entry.section or len(sections) == 1)
        split += [own for own in named if _is_split(own)]
    apart = list(filter(_is_spread, split))
    evidence = Text(
        "{n} of {total} sections that have several rows hold them on different days.", n=len(apart), total=len(split)
    )
    effect = Text('Each has a weighted row "different days" on Rules.')
    if apart and habits.adopt("different-days", evidence, effect, is_rule=False):
        rule = RULE_NAMES.words["different days"](draft.language)
        for first, *_ in apart:
            section = "-".join(filter(None, (first.entry.code, first.entry.section)))
            draft.rules.append({"rule": rule, "courses": name_list([section]), "weight": str(_APART)})


def _is_spread(rows: list[Offering]) -> bool:
    """A grid's course meets so often that two of its meetings may share a day, and it is still spread over the week."""
    days = [meeting.day for row in rows for meeting in row.meetings]
    return len(set(days)) >= (_SPREAD if rows[0].entry.in_grid else 1) * len(days)


def _is_split(rows: list[Offering]) -> bool:
    return len(rows) > 1 and all(row.meetings and row.entry.term == rows[0].entry.term for row in rows)


def offer_teachers_days(draft: Draft, habits: Habits) -> None:
    taught: dict[str, list[int | None]] = defaultdict(list)
    for meeting in (meeting for row in draft.offerings for meeting in row.meetings):
        for name in keys(meeting.teachers):
            taught[name].append(meeting.day)
    in_use = {day for days in taught.values() for day in days}
    part_time = draft.facts.part_time
    away = {
        name: free
        for name, days in taught.items()
        if (len(days) >= _FEWEST_FOR_A_TEACHER or name in part_time)
        and (free := [day for day in draft.days if day in in_use and day not in days])
    }
    evidence = Text("{n} of {total} teachers come on only some days of the week.", n=len(away), total=len(taught))
    effect = Text('Their other days are under "avoid" on Teachers.')
    if away and habits.adopt("teacher-days", evidence, effect, is_rule=False):
        for name, days in away.items():
            strength = "" if name in part_time else f" ({_TEACHER_WISH})"
            draft.teachers[name]["avoid"] = ", ".join(WEEKDAYS[draft.language][day] + strength for day in days)
