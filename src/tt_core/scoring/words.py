"""A violation as a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from ..locale import LANGUAGES
from ..model import (
    Course,
    DayPattern,
    Fit,
    Language,
    Limit,
    Link,
    Measure,
    OptionPrice,
    OptionRule,
    Problem,
    Relation,
    Resource,
    RoomCount,
    RoomFit,
    RoomRule,
    Text,
    TimeRule,
    Violation,
    Week,
)
from ..model.attendance import Attendance
from ..model.constraints import TERM_DAYS
from ..model.fairness import Fairness
from ..model.messages import COMMA
from ..model.staff_rules import StaffRule
from .clashes import students_choose
from .date_words import about_dates
from .enrolment_words import about_students
from .exam_words import about_exams
from .like_violations import as_one, by_class
from .phrases import KINDS, course_name, courses_of, day_sets, either, listed, number, of_kind, resource_name, times
from .staff_words import about_staff, unfair_loss, wrong_teachers
from .units import counts_periods, excess_text
from .weeks import IN_STREAMS, Layers, before_time, streams_of, weeks_name, weeks_of

Reported = tuple[Violation, str]  # with its sentence
MOST_IN_FULL = 5000  # violations. Nobody reads more one by one, so a class's like ones are then reported together

_COUNTED_FROM_NOTHING = (Measure.GAPS, Measure.LATE_START, Measure.ISOLATED, Measure.BUILDING_CHANGES)

_LINKS = {
    Link.SAME_START: Text("{a} and {b} do not start together"),
    Link.SAME_DAY: Text("{a} and {b} are not on the same day"),
    Link.SAME_PERIOD: Text("{a} and {b} do not start in the same period"),
    Link.DAYS_APART: Text("{a} and {b} are less than {n_days} apart"),
    Link.DAYS_WITHIN: Text("{a} and {b} are more than {n_days} apart"),
    Link.NOT_TOGETHER: Text("{a} and {b} overlap"),
    Link.IN_ORDER: Text("{a} does not come before {b}"),
    Link.IN_ORDER_IF_SAME_DAY: Text("{a} does not come before {b} that day"),
    Link.BACK_TO_BACK: Text("{b} does not directly follow {a}"),
    Link.ADJACENT: Text("{a} and {b} are not back to back"),
    Link.ADJACENT_IF_SAME_DAY: Text("{a} and {b} are on one day, but not back to back"),
    Link.GAP: Text("{a} and {b} are less than {length} apart"),
    Link.GAP_AFTER: Text("{b} starts less than {length} after {a}"),
    Link.REST: Text("{a} and {b} leave less than {length} of rest overnight"),
    Link.WALK: Text("a walk between buildings from {a} to {b}"),
    Link.ROOM_CHANGE: Text("a change of room from {a} to {b}"),
    Link.TRAVEL: Text("{a} and {b} are on different campuses, with less than {length} to travel"),
    Link.SAME_TIME: Text("{a} and {b} are not at the same time of day"),
    Link.DIFFERENT_TIME: Text("{a} and {b} are at the same time of day"),
    Link.SAME_WEEKS: Text("{a} and {b} are not in the same weeks"),
    Link.DIFFERENT_WEEKS: Text("{a} and {b} share a week"),
    Link.TOGETHER: Text("{a} and {b} do not overlap"),
    Link.WITHIN: Text("{a} and {b} span more than {length}"),
    Link.SAME_ATTENDEES: Text("nobody can attend both {a} and {b}"),
    Link.SAME_ROOM: Text("{a} and {b} are in different rooms"),
    Link.DIFFERENT_ROOM: Text("{a} and {b} are in the same room"),
}
_LINKS[Link.REST_CIRCULAR] = _LINKS[Link.REST]
_SAME_DAY = Text("{a} and {b} are on the same day")


def describe(problem: Problem, violation: Violation) -> Text:
    """One line that names the courses, the resource and the slots."""
    return Text.stored({language: problem.once(_Wording, language).sentence(violation) for language in LANGUAGES})


def sentences(problem: Problem, violations: Iterable[Violation], language: Language) -> Iterator[str]:
    """`describe` for many, in one language."""
    return map(problem.once(_Wording, language).sentence, violations)


def reported(problem: Problem, violations: Sequence[Violation], language: Language) -> list[Reported]:
    if len(violations) <= MOST_IN_FULL:
        return list(zip(violations, sentences(problem, violations, language), strict=True))
    sentence = problem.once(_Wording, language).sentence
    and_more = Text("{example}, and {n:,} more like it in that class").blanks(language)
    return [
        (group[0], sentence(group[0]))
        if len(group) == 1
        else (as_one(group), and_more(example=sentence(group[0]), n=len(group) - 1))
        for group in by_class(problem, violations)
    ]


class _Wording:
    """Words a problem's violations in one language. There may be tens of thousands, so what recurs is worded once."""

    def __init__(self, problem: Problem, language: Language) -> None:
        self._problem, self._language = problem, language
        self._shows_labels = problem.format in ("fet", "itc2019")
        self._in_brackets = Text(" ({weeks_and_time})").blanks(language)
        self._in_streams, self._comma = IN_STREAMS.blanks(language), COMMA(language)
        self._of_kind = {kind: of_kind(kind).blanks(language) for kind in KINDS}
        self._before_time = cache(lambda weeks: before_time(weeks_name(problem, weeks)).blanks(language))
        self._link = cache(lambda link, size: _link_text(problem.week, link, size).blanks(language))
        self._course = cache(partial(course_name, problem))
        self._whens: dict[tuple[Layers, tuple[int, ...]], str] = {}
        self._amounts: dict[tuple[object, ...], str] = {}

    def sentence(self, violation: Violation) -> str:
        if violation.dates:
            return about_dates(self._problem, violation)(self._language)
        if violation.count > 1:
            return self._like_pairs(violation)
        words, rule = self._what(violation) + self._when(violation), violation.constraint
        if rule and violation.resource:
            words = f"{self._who(violation, violation.resource)}: {words}"
        return f"{words} [{rule.label}]" if self._shows_labels and rule and rule.goal is None and rule.label else words

    def _like_pairs(self, violation: Violation) -> str:
        return Text(
            "{n_pairs:,} pairs among {n_meetings:,} meetings, such as: {example}",
            n_pairs=violation.count,
            n_meetings=len(violation.meetings),
            example=self.sentence(replace(violation, meetings=violation.meetings[:2], count=1)),
        )(self._language)

    def _who(self, violation: Violation, who: Resource) -> str:
        name = self._of_kind[who.kind](resource=who.name)
        if who.kind != "class" or violation.kind != "limit":
            return name
        streams = streams_of(self._problem, violation, who.name)
        return self._in_streams(class_name=name, streams=self._comma.join(streams)) if streams else name

    def _what(self, violation: Violation) -> str:
        rule = violation.constraint
        key: tuple[object, ...]  # all that the words depend on, where they name no course
        if isinstance(rule, Limit) and not _names_courses(rule):
            shape = (rule.goal, rule.measure, rule.per_day, rule.per_week, rule.size, rule.flat, rule.scale)
            key = (violation.amount, shape)
            return self._amounts.get(key) or self._keep(key, _excess(self._problem.week, violation, rule))
        if isinstance(rule, Relation):
            first, second = violation.meetings
            if (a := self._course(first.course)) == (b := self._course(second.course)):
                a, b = f"{a} #{first.number}", f"{b} #{second.number}"
            return self._link(rule.link, rule.size)(a=a, b=b)
        if isinstance(rule, Fairness):
            key = (violation.amount, rule.step)
            return self._amounts.get(key) or self._keep(key, unfair_loss(violation, rule))
        return _about_courses(self._problem, violation)(self._language)

    def _keep(self, key: tuple[object, ...], text: Text) -> str:
        return self._amounts.setdefault(key, text(self._language))

    def _when(self, violation: Violation) -> str:
        problem, weeks, slots = self._problem, weeks_of(self._problem, violation), violation.slots
        if (when := self._whens.get((weeks, slots))) is None:
            if at_time := times(problem.week, slots)(self._language):
                when = self._before_time(weeks)(at_time=at_time)
            else:
                when = weeks_name(problem, weeks)(self._language)
            when = self._whens[weeks, slots] = when and self._in_brackets(weeks_and_time=when)
        return when


def _about_courses(problem: Problem, violation: Violation) -> Text:
    rule = violation.constraint
    if violation.offering is not None or violation.kind in ("student clash", "left sections"):
        return about_students(problem, violation)
    if isinstance(rule, StaffRule):
        return about_staff(problem, violation, rule)
    if isinstance(rule, Limit):
        return _limit(problem, violation, rule)
    return _placing(problem, violation)


def _placing(problem: Problem, violation: Violation) -> Text:
    names = courses_of(problem, violation.meetings)
    if words := about_exams(problem, violation, names):
        return words
    match violation.constraint:
        case TimeRule() as rule:
            return _time(names, rule)
        case OptionRule(goal="moved"):
            return Text("{names} has moved", names=names)
        case OptionRule(goal=None):
            return Text("{names} is not at a time that it must take", names=names)
        case OptionRule() | OptionPrice():
            return Text("{names} meets at a time to avoid", names=names)
        case RoomRule() as rule:
            if rule.goal == "room_changed":
                return Text("{names} has changed rooms", names=names)
            rooms = either(["+".join(option) for option in rule.options if option])
            if not rule.options:
                return Text("{names} has no room that is free of cost", names=names)
            if not any(rule.options):
                return Text("{names} should have no room", names=names)
            return Text("{names} is not in {rooms}", names=names, rooms=rooms)
        case RoomFit(fit=Fit.OVERFLOW):
            return Text.plural(
                "{names} has {n} student without a seat",
                "{names} has {n} students without a seat",
                violation.amount,
                names=names,
            )
        case RoomFit():
            n = problem.course[violation.meetings[0].course].students
            return Text.plural(
                "{names} is in a room of the wrong size for {n} student",
                "{names} is in a room of the wrong size for {n} students",
                n,
                names=names,
            )
        case DayPattern() as pattern:
            days = day_sets(problem.week, pattern.days)
            return Text("{names} does not meet in one period on {days}", names=names, days=days)
        case RoomCount(per_site=int()):
            return Text.plural(
                "{n} meeting too many in one room: {names}",
                "{n} meetings too many in one room: {names}",
                violation.amount,
                names=names,
            )
        case RoomCount(most=most):
            n = most + violation.amount
            return Text("{n} different rooms for {names}, not {most}", n=n, names=names, most=most)
    return _essential(problem, violation, names)


def _time(names: Text, rule: TimeRule) -> Text:
    if rule.goal == "moved":
        return Text("{names} has moved", names=names)
    if rule.label == "pinned":
        return Text("{names} is not at its pinned time", names=names)
    if rule.label == TERM_DAYS:
        return Text("{names} is on a day for which its term has no date", names=names)
    if rule.goal is None and rule.start_only:
        return Text("{names} starts at a time that is not allowed", names=names)
    if rule.goal is None:
        return Text("{names} meets at a time that is not allowed", names=names)
    if rule.start_only:
        return Text("{names} starts at a time to avoid", names=names)
    return Text("{names} meets at a time to avoid", names=names)


def _excess(week: Week, violation: Violation, limit: Limit) -> Text:
    excess = excess_text(week, limit, violation.amount)
    if limit.measure in _COUNTED_FROM_NOTHING and not limit.flat and (limit.per_day or limit.per_week):
        excess = Text("{excess} too many", excess=excess)
    most = limit.size if limit.measure in (Measure.RUNS, Measure.LONG_RUNS) else limit.per_day or limit.per_week
    if not most or limit.measure is Measure.FREE_DAYS or (limit.per_day and limit.per_week):
        return excess
    shown = number(week.shown_length(most) if counts_periods(limit) else most)
    if limit.goal is None:
        return Text("{excess} (limit {most})", excess=excess, most=shown)
    return Text("{excess} (aim {most})", excess=excess, most=shown)


def _names_courses(limit: Limit) -> bool:
    return limit.subject is None or limit.goal is None or limit.measure is Measure.ISOLATED


def _limit(problem: Problem, violation: Violation, limit: Limit) -> Text:
    excess = _excess(problem.week, violation, limit)
    if limit.subject is None:
        ids = dict.fromkeys(meeting.course for meeting in violation.meetings)
        names = listed([course_name(problem, course_id) for course_id in ids or limit.courses or ()])
        return Text("{names}: {excess}", names=names, excess=excess)
    if violation.meetings:
        names = courses_of(problem, violation.meetings)
        return Text("{excess}: {names}", excess=excess, names=names)
    return excess


def _link_text(week: Week, link: Link, size: int) -> Text:
    """With `{a}` and `{b}` still to be filled."""
    words = _SAME_DAY if (link, size) == (Link.DAYS_APART, 1) else _LINKS[link]
    return words.filled(n_days=Text.plural("{n} day", "{n} days", size), length=week.length_text(size))


def _essential(problem: Problem, violation: Violation, names: Text) -> Text:
    meeting = violation.meetings[0]
    course = problem.course[meeting.course]
    if violation.kind == "clash":
        return _clash(problem, violation, names)
    if violation.kind == "travel" and violation.resource:
        who = resource_name(violation.resource)
        return Text("{who} has no time to get between {names}", who=who, names=names)
    if violation.kind == "wrong time":
        return Text("{names} is at none of its possible times", names=names)
    if violation.kind == "wrong teachers":
        return wrong_teachers(course, names)
    if violation.kind == "split block":
        return Text("block {block} does not start together: {names}", block=course.block, names=names)
    if len(course.lengths) > 1:
        names = Text("meeting {number} of {names}", number=meeting.number, names=names)
    else:  # in Japanese a space sets off a name, but not a word of the sentence
        names = Text("{only_meeting}", only_meeting=names)
    if violation.kind == "unplaced":
        return Text("{names} is not placed", names=names)
    if violation.kind == "overrun":
        return Text("{names} runs across a break or past the end of the day", names=names)
    return _wrong_room(problem, course, names, violation.resource)


def _clash(problem: Problem, clash: Violation, names: Text) -> Text:
    if clash.resource is None and len(clash.meetings) == 2:
        return Text("{names} has two meetings at once", names=names)
    if clash.resource is None:
        return Text("{names} has {n} meetings at once", names=names, n=len(clash.meetings))
    shared = listed([resource_name(resource) for resource in _shared(problem, clash, clash.resource)])
    if len({meeting.course for meeting in clash.meetings}) == 1:
        return Text("two meetings of {names} clash for {shared}", names=names, shared=shared)
    return Text("{names} clash for {shared}", names=names, shared=shared)


def _wrong_room(problem: Problem, course: Course, names: Text, room: Resource | None) -> Text:
    if room is None:
        fault = Text("{names} is not in a room that it may use", names=names)
    elif (seats := problem.seats_in((room.name,))) is not None and seats < course.students:
        fault = Text(
            "{names} is in room {room}, with {n_seats} for {n_students}",
            names=names,
            room=room.name,
            n_seats=Text.plural("{n} seat", "{n} seats", seats),
            n_students=Text.plural_in("enrolled", "{n} student", "{n} students", course.students),
        )
    else:
        fault = Text("{names} may not use room {room}", names=names, room=room.name)
    if not course.rooms:
        return Text("{fault}; no room suits it", fault=fault)
    if not any(course.rooms):
        return Text("{fault}; it takes no room", fault=fault)
    rooms = either(["+".join(option) for option in course.rooms if option])
    return Text("{fault}; it may use {rooms}", fault=fault, rooms=rooms)


def _shared(problem: Problem, clash: Violation, first: Resource) -> list[Resource]:
    """Meetings clash once, however many people they share: name them all."""
    if first.kind == "room":
        return [first]
    a, *others = (problem.course[meeting.course] for meeting in clash.meetings)
    common_teachers = problem.once(Attendance).common_teachers
    teachers = [name for name in a.teachers if all(name in common_teachers(a, b) for b in others)]
    shared = [first, *(Resource("teacher", name) for name in teachers)]
    if not any(students_choose(problem, a, b) for b in others):
        shared += [Resource("class", name) for name in a.classes if all(name in b.classes for b in others)]
        if all(resource.kind == "teacher" for resource in shared):
            shared += [
                Resource("class", name)
                for name in a.classes
                if all(any(problem.tree.overlap(name, other_class) for other_class in b.classes) for b in others)
            ]
    return list(dict.fromkeys(shared))
