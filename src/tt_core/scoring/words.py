"""A violation as a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..locale import LANGUAGES
from ..model import (
    Constraint,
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
from ..model.staff_rules import StaffRule
from .clashes import students_choose
from .date_words import about_dates
from .enrolment_words import about_students
from .exam_words import about_exams
from .like_violations import as_one, by_class
from .phrases import course_name, courses_of, day_sets, either, listed, number, resource_name, times
from .staff_words import about_staff, unfair_loss, wrong_teachers
from .units import counts_periods, excess_text
from .weeks import Layers, is_counted_apart, week_and_time, weeks_name, weeks_of, whom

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
    return Text.stored({language: next(sentences(problem, [violation], language)) for language in LANGUAGES})


def sentences(problem: Problem, violations: Iterable[Violation], language: Language) -> Iterator[str]:
    """`describe` for many, which have most of their words in common."""
    brackets = Text(" ({weeks_and_time})")(language)
    labelled = problem.format in ("fet", "itc2019")
    excesses: dict[tuple[object, ...], str] = {}
    whens: dict[tuple[Layers, tuple[int, ...]], str] = {}
    last: Constraint | None = None  # a limit whose violations all have the same person and weeks
    for violation in violations:
        if violation.dates:
            yield about_dates(problem, violation)(language)
            continue
        if violation.count > 1:
            yield _like_pairs(problem, violation, language)
            continue
        rule, who = violation.constraint, violation.resource
        if last is None or not (rule is last or _is_same_week(rule, last)):
            name = f"{whom(problem, violation, who)(language)}: " if who and rule else ""
            weeks = weeks_of(problem, violation)
            last = rule if is_counted_apart(violation) and violation.goal else None
        if isinstance(rule, Limit) and not _names_courses(rule):
            shape = (rule.goal, rule.measure, rule.per_day, rule.per_week, rule.size, rule.flat, rule.scale)
            if (what := excesses.get(key := (shape, violation.amount))) is None:
                what = excesses[key] = _excess(problem.week, violation, rule)(language)
        else:
            what = _what(problem, violation)(language)
        if (when := whens.get((weeks, violation.slots))) is None:
            when = week_and_time(weeks_name(problem, weeks), times(problem.week, violation.slots))(language)
            when = whens[weeks, violation.slots] = when and brackets.format(weeks_and_time=when)
        label = f" [{rule.label}]" if labelled and rule and rule.goal is None and rule.label else ""
        yield f"{name}{what}{when}{label}"


def reported(problem: Problem, violations: Sequence[Violation], language: Language) -> list[Reported]:
    if len(violations) <= MOST_IN_FULL:
        return list(zip(violations, sentences(problem, violations, language), strict=True))
    groups = list(by_class(problem, violations))
    examples = sentences(problem, [group[0] for group in groups], language)
    return [
        (group[0], example) if len(group) == 1 else (as_one(group), _and_more(example, len(group) - 1)(language))
        for group, example in zip(groups, examples, strict=True)
    ]


def _and_more(example: str, n: int) -> Text:
    return Text("{example}, and {n:,} more like it in that class", example=example, n=n)


def _like_pairs(problem: Problem, violation: Violation, language: Language) -> str:
    first = replace(violation, meetings=violation.meetings[:2], count=1)
    return Text(
        "{n_pairs:,} pairs among {n_meetings:,} meetings, such as: {example}",
        n_pairs=violation.count,
        n_meetings=len(violation.meetings),
        example=next(sentences(problem, [first], language)),
    )(language)


def _is_same_week(rule: Constraint | None, last: Constraint) -> bool:
    """Whether `rule` is a wish that limits the same courses of the same person as `last` does."""
    return (
        isinstance(rule, Limit)
        and rule.courses is last.courses
        and rule.subject is last.subject
        and rule.during is last.during
        and {rule.goal, last.goal}.isdisjoint((None, "required_load"))
    )


def _what(problem: Problem, violation: Violation) -> Text:
    rule = violation.constraint
    if violation.offering is not None or violation.kind in ("student clash", "left sections"):
        return about_students(problem, violation)
    if isinstance(rule, Fairness):
        return unfair_loss(violation, rule)
    if isinstance(rule, StaffRule):
        return about_staff(problem, violation, rule)
    if isinstance(rule, Limit):
        return _limit(problem, violation, rule)
    if isinstance(rule, Relation):
        return _relation(problem, violation, rule)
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


def _relation(problem: Problem, violation: Violation, relation: Relation) -> Text:
    a, b = (course_name(problem, meeting.course) for meeting in violation.meetings)
    if a == b:
        a, b = (f"{a} #{meeting.number}" for meeting in violation.meetings)
    n = relation.size
    words = _SAME_DAY if (relation.link, n) == (Link.DAYS_APART, 1) else _LINKS[relation.link]
    n_days = Text.plural("{n} day", "{n} days", n)
    return words.filled(a=a, b=b, n_days=n_days, length=problem.week.length_text(n))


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
