"""What a rule asks, as a clause, and how it could give way."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ...model import (
    Constraint,
    DayPattern,
    Fit,
    Limit,
    Link,
    Meeting,
    OptionPrice,
    OptionRule,
    Pairing,
    Problem,
    Relation,
    RoomCount,
    RoomFit,
    RoomRule,
    StudentClash,
    Text,
    TimeRule,
)
from ...model.constraints import TERM_DAYS
from ...model.staff_rules import AvoidTeacher, KeepTeachers, LoadLimit, SameTeacher, StaffRule
from ...scoring.phrases import all_of, day_sets, number, options
from . import names
from .limits import amount, days, limit_text


class _TimeWords(NamedTuple):
    only: Text
    never: Text
    too: Text


_TIME_WORDS = {  # by what the rule restricts
    "start": _TimeWords(
        Text("{who} can start only {when}"),
        Text("{who} cannot start {when}"),
        Text("Let {who} start at {when} too"),
    ),
    "teacher": _TimeWords(
        Text("{who} can teach only {when}"),
        Text("{who} cannot teach {when}"),
        Text("Let {who} teach at {when} too"),
    ),
    "class": _TimeWords(
        Text("{who} can meet only {when}"),
        Text("{who} cannot meet {when}"),
        Text("Let {who} meet at {when} too"),
    ),
    "course": _TimeWords(
        Text.in_context("of a course", "{who} can meet only {when}"),
        Text.in_context("of a course", "{who} cannot meet {when}"),
        Text.in_context("of a course", "Let {who} meet at {when} too"),
    ),
    "room": _TimeWords(
        Text("{who} can be used only {when}"),
        Text("{who} cannot be used {when}"),
        Text("Let {who} be used at {when} too"),
    ),
}

_REST = Text("{who} must have {length} of rest from day to day")
_LINKS = {
    Link.SAME_START: Text("{who} must start together"),
    Link.SAME_DAY: Text("{who} must be on the same day"),
    Link.SAME_PERIOD: Text("{who} must start at the same time of day"),
    Link.DAYS_APART: Text("{who} must be at least {days} apart"),
    Link.DAYS_WITHIN: Text("{who} must be at most {days} apart"),
    Link.NOT_TOGETHER: Text("{who} must not meet at once"),
    Link.IN_ORDER: Text("{who} must come in this order"),
    Link.IN_ORDER_IF_SAME_DAY: Text("{who} must come in this order if on one day"),
    Link.BACK_TO_BACK: Text("{who} must follow each other directly"),
    Link.ADJACENT: Text("{who} must be next to each other"),
    Link.ADJACENT_IF_SAME_DAY: Text("{who} must be next to each other if on one day"),
    Link.GAP: Text("{who} must have {length} between them if on one day"),
    Link.GAP_AFTER: Text("{who} must have {length} between them if in this order"),
    Link.REST: _REST,
    Link.REST_CIRCULAR: _REST,
    Link.WALK: Text("{who} must have {length} to change buildings"),
    Link.ROOM_CHANGE: Text("{who} must have {length} to change rooms"),
    Link.TRAVEL: Text("{who} must have {length} to change campuses"),
    Link.SAME_TIME: Text("{who} must be at the same hours"),
    Link.DIFFERENT_TIME: Text("{who} must be at different hours"),
    Link.SAME_WEEKS: Text("{who} must be in the same weeks"),
    Link.DIFFERENT_WEEKS: Text("{who} must be in different weeks"),
    Link.TOGETHER: Text("{who} must overlap"),
    Link.WITHIN: Text("{who} must lie within {length} if on one day"),
    Link.SAME_ATTENDEES: Text("{who} must leave one person the time to attend each"),
    Link.SAME_ROOM: Text("{who} must be in the same room"),
    Link.DIFFERENT_ROOM: Text("{who} must be in different rooms"),
}
_ANY_LINK = Text('{who} must keep the rule "{link}"')

_EASED_COLUMNS = {  # in Japanese, a workbook's limit goes by the name of its column
    "max per day": Text("Ease the limit, so that {who} may have at most {most} a day"),
    "max in a row": Text("Ease the limit, so that {who} may have at most {most} in a row"),
    "max days": Text("Ease the limit, so that {who} may have at most {most} with meetings a week"),
}


def about(problem: Problem, rule: Constraint) -> Text:
    """Whom or what a rule binds."""
    nth = rule.meeting if isinstance(rule, TimeRule | RoomRule) else None
    ids = [course for course in rule.courses or () if course in problem.course]
    named = names.meetings(problem, (Meeting(course, nth) for course in ids)) if nth else names.courses(problem, ids)
    if rule.subject is None:
        return Text("the courses") if rule.courses is None else named
    who = names.resource(rule.subject)
    return who if rule.courses is None else Text("{who} (for {named})", who=who, named=named)


def is_pin(problem: Problem, rule: Constraint) -> bool:
    if not isinstance(rule, TimeRule | OptionRule) or rule.subject or rule.courses is None:
        return False
    if isinstance(rule, OptionRule):
        return len(rule.times) == 1
    return rule.start_only and len(rule.slots) == problem.week.n_slots - 1


def rule_text(problem: Problem, rule: Constraint) -> Text:
    """What a rule asks, as a clause."""
    return _in_its_term(rule, _asked(problem, rule, about(problem, rule)))


def opening(problem: Problem, rule: TimeRule, slots: Collection[int]) -> Text:
    """The change that takes some slots out of a rule."""
    when = names.times(problem.week, slots, rule.weeks)
    return _in_its_term(rule, _time_words(rule).too.filled(who=about(problem, rule), when=when))


def easing(problem: Problem, eased: Limit | LoadLimit) -> Text:
    """The change that makes a limit this one."""
    if isinstance(eased, Limit) and (words := _EASED_COLUMNS.get(eased.label)):
        most = amount(problem.week, eased.measure, eased.per_day or eased.per_week or eased.size)
        return _in_its_term(eased, words.filled(who=about(problem, eased), most=most))
    return Text("Ease the limit, so that {asked}", asked=rule_text(problem, eased))


def _in_its_term(rule: Constraint, text: Text) -> Text:
    return Text("{text} in {name}", text=text, name=rule.during.name) if rule.during else text


def _asked(problem: Problem, rule: Constraint, who: Text) -> Text:
    match rule:
        case DayPattern():
            return Text("{who} must meet in one period on {days}", who=who, days=day_sets(problem.week, rule.days))
        case TimeRule():
            return _time_rule(problem, rule, who)
        case OptionRule():
            return _option_rule(problem, rule, who)
        case OptionPrice():
            return Text("{who} must take a time that costs nothing", who=who)
        case StudentClash():
            return Text("no student may have a clash")
        case Limit():
            return limit_text(problem.week, rule, who)
        case StaffRule():
            return _staff_rule(rule, who)
        case Relation():
            return _relation(problem, rule, who)
        case RoomRule():
            return Text("{who} must meet in {where}", who=who, where=names.rooms(rule.options))
        case RoomCount():
            return _room_count(rule, who)
        case RoomFit(fit=Fit.SNUG):
            return Text("{who} must have a room of the right size", who=who)
    return Text("{who} must have a seat for each student", who=who)


def _staff_rule(rule: StaffRule, who: Text) -> Text:
    match rule:
        case LoadLimit():
            return Text("{who} must have {load}", who=who, load=load_bounds(rule))
        case AvoidTeacher():
            return Text("{who} must not be chosen", who=who)
        case KeepTeachers():
            return Text("{who} must be taught by {teachers}", who=who, teachers=all_of(rule.teachers))
        case SameTeacher():
            return Text("{who} must have the same teacher", who=who)
    return Text("{who} must have different teachers", who=who)


def load_bounds(limit: LoadLimit) -> Text:
    least, most = number(limit.least), number(limit.most or 0)
    if limit.most is None:
        return Text("a load of at least {least}", least=least)
    if not limit.least:
        return Text("a load of at most {most}", most=most)
    if least == most:
        return Text("a load of {load}", load=most)
    return Text("a load of {least} to {most}", least=least, most=most)


def _time_words(rule: TimeRule) -> _TimeWords:
    return _TIME_WORDS["start" if rule.start_only else rule.subject.kind if rule.subject else "course"]


def _time_rule(problem: Problem, rule: TimeRule, who: Text) -> Text:
    week = problem.week
    if rule.label == TERM_DAYS:
        return Text("the term of {who} has no date on {when}", who=who, when=names.times(week, rule.slots))
    allowed = frozenset(range(week.n_slots)) - rule.slots
    if is_pin(problem, rule):
        return Text("{who} is pinned to {when}", who=who, when=names.times(week, allowed, rule.weeks))
    is_shorter = rule.label == "only at" or (rule.label != "not at" and len(allowed) < len(rule.slots))
    says_allowed = allowed and not rule.weeks and is_shorter
    slots = allowed if says_allowed else rule.slots
    first_day, _ = week.split(min(slots, default=0))
    is_whole_day = slots.issuperset(range(week.slot(first_day, 0), week.slot(first_day + 1, 0)))
    times = names.times(week, slots, rule.weeks)
    if is_whole_day and len(slots) < week.n_slots:
        when = Text("on {times}", times=times)
    else:
        when = Text("at {times}", times=times)
    return (_time_words(rule).only if says_allowed else _time_words(rule).never).filled(who=who, when=when)


def _option_rule(problem: Problem, rule: OptionRule, who: Text) -> Text:
    if not rule.times:
        return Text("{who} may take none of the times", who=who)
    when = options(problem.week, rule.times)
    if is_pin(problem, rule):
        return Text("{who} is pinned to {when}", who=who, when=when)
    return Text("{who} can meet only at one of {when}", who=who, when=when)


def _room_count(rule: RoomCount, who: Text) -> Text:
    if rule.sites is None:
        return Text.plural("{who} may use at most {n} room", "{who} may use at most {n} rooms", rule.most, who=who)
    where = names.rooms(option for site in rule.sites for option in site)
    if rule.per_site is None:
        return Text.plural(
            "{who} may use at most {n} room of {where}",
            "{who} may use at most {n} rooms of {where}",
            rule.most,
            who=who,
            where=where,
        )
    return Text.plural(
        "{who} may have at most {n} meeting in {where}",
        "{who} may have at most {n} meetings in {where}",
        rule.per_site,
        who=who,
        where=where,
    )


def _relation(problem: Problem, rule: Relation, who: Text) -> Text:
    if rule.others is not None and rule.pairing is Pairing.ALL:
        others = names.courses(problem, (course for course in rule.others if course in problem.course))
        who = Text("{who}, and {others},", who=who, others=others)
    elif rule.pairing is Pairing.SHARING and rule.subject is None and rule.courses is None:
        who = Text("every teacher and student")
    elif rule.subject or len(rule.courses or ()) < 2:
        who = Text("the meetings of {who}", who=who)
    if rule.link is Link.DAYS_APART and rule.size == 1:
        return Text("{who} must be on different days", who=who)
    words = _LINKS.get(rule.link, _ANY_LINK)
    return words.filled(who=who, days=days(rule.size), length=problem.week.length_text(rule.size), link=rule.link)
