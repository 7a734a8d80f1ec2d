"""Fill in what is blank on dates: make-ups, sessions, and rooms for displaced meetings. The weekly timetable stays.

Each blank takes its cheapest opening that is left. Where one does not get its best, it goes to an engine together with
those that stand in its way.
"""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..advice.openings import Opening, Openings, placed
from ..model import DatedPlacement, Meeting, Note, Occurrence, Problem, Text, Timetable
from ..model.occurrences import NOT_WEEKLY, Blank
from ..scoring.agenda import Agenda
from ..scoring.date_words import date_text
from ..scoring.on_dates import barring, time_is_open
from ..scoring.phrases import course_name
from ..system.collector import collector_paused
from .dated_part import Pick, Plan, improved

MOST_TOGETHER = 40  # blanks in one small problem
MOST_ROUNDS = 12  # of such problems, and as many again for blanks that have no place
MOST_AT_LAST, LAST_ROUNDS = 200, 2  # the same, for make-ups and sessions that then still have none
MOST_TIMES = 150  # of a blank that has a place, the cheapest
NEGLIGIBLE = 0.005  # above its best, for which a blank is not worth an engine
MOVED = 100.0  # the price of another time for what was announced, and can no longer have its room


@collector_paused()
def fill_dates(problem: Problem, timetable: Timetable, seed: int = 1) -> Timetable:
    """The timetable with a choice for every blank that has a place. Its own choices stay wherever they still can."""
    if not problem.has_dated_rows:
        return replace(timetable, on_dates=frozenset()) if timetable.on_dates else timetable
    agenda, lost = _with_sound_choices(problem, timetable)
    kept = [blank.choice for blank in agenda.diary.blanks if blank.choice]
    search = _Search(agenda, [blank for blank in agenda.diary.blanks if not blank.choice], lost)
    search.first_fit()
    search.improve(seed)
    return replace(
        timetable, on_dates=frozenset([*kept, *(pick.occurrence.placement for pick in search.picks.values())])
    )


def withdrawn(problem: Problem, earlier: Timetable, now: Timetable) -> Iterator[Note]:
    """What had been chosen, and so may have been announced, and no longer holds."""
    for choice in sorted(earlier.on_dates - now.on_dates):
        if choice.course in problem.course:
            text = Text(
                "What was chosen for {name} on {date} no longer holds. If it was announced, announce the change.",
                name=course_name(problem, choice.course),
                date=date_text(choice.date),
            )
            yield Note(text, kind="withdrawn")


def _with_sound_choices(problem: Problem, timetable: Timetable) -> tuple[Agenda, set[DatedPlacement]]:
    """Without the choices that now clash, which are returned too. Of two that clash with each other, one stays."""
    n_periods = problem.week.n_periods
    known = frozenset(
        choice
        for choice in timetable.on_dates
        if choice.start + choice.length <= n_periods and all(room in problem.room for room in choice.rooms)
    )
    agenda = Agenda(problem, replace(timetable, on_dates=known))
    lost = set(timetable.on_dates - known)
    for blank in agenda.diary.blanks:
        if blank.choice and (occurrence := _chosen(agenda, blank.choice)) and not _is_sound(agenda, blank, occurrence):
            agenda.day(occurrence.date).remove(occurrence)
            lost.add(blank.choice)
    if lost:
        sound = frozenset(blank.choice for blank in agenda.diary.blanks if blank.choice) - lost
        agenda = Agenda(problem, replace(timetable, on_dates=sound))
    return agenda, lost


def _chosen(agenda: Agenda, choice: DatedPlacement) -> Occurrence | None:
    """None if it was cancelled."""
    own = agenda.day(choice.date).by_course.get(choice.course, ())
    return next((one for one in own if (one.time.start, one.is_weekly) == (choice.start, choice.weekly)), None)


def _is_sound(agenda: Agenda, blank: Blank, occurrence: Occurrence) -> bool:
    """Only what another choice could mend counts: another room does nothing for an absent teacher."""
    is_open = time_is_open(blank)
    closed = [closure.subject for closure in agenda.closures(occurrence)]
    if any(is_open or subject.kind == "room" for subject in closed) or barring(
        agenda, occurrence, time_is_chosen=is_open
    ):
        return False
    if is_open and any(not limit.goal for limit, _ in agenda.exceeded(occurrence)):
        return False
    return not any(
        is_open or is_travel or (shared.resource and shared.resource.kind == "room")
        for _, shared, is_travel in agenda.conflicts(occurrence)
    )


class _Search:
    def __init__(self, agenda: Agenda, blanks: list[Blank], lost: set[DatedPlacement]) -> None:
        self._agenda, self._blanks = agenda, blanks
        for blank in blanks:
            if blank.kind == "room" and blank.like:
                self._lift(blank.like)
        self._openings = Openings(agenda)
        announced = {(choice.course, choice.date, choice.start) for choice in lost}
        moved = {choice.course for choice in lost}
        self._options = [self._openings.of(blank) for blank in blanks]
        for index, blank in enumerate(blanks):
            if blank.course in moved:
                self._options[index] = _staying(self._options[index], announced)
        self.picks: dict[int, Pick] = {}  # by blank
        self._on_date: dict[datetime.date, dict[int, Occurrence]] = defaultdict(dict)
        self._least = [self._alone(index) for index in range(len(blanks))]

    def _lift(self, weekly: Occurrence) -> None:
        """Its people stay busy and its rooms stay taken, but nobody has to get there in time."""
        day = self._agenda.day(weekly.date)
        day.remove(weekly)
        day.add(weekly._replace(rooms=()))
        day.add(weekly._replace(meeting=Meeting("", NOT_WEEKLY), teachers=()))

    def _alone(self, index: int) -> float:
        blank = self._blanks[index]
        prices = (
            one.price + best.price for one in self._options[index] if (best := self._openings.best_rooms(blank, one))
        )
        return next(prices, 0.0)

    def first_fit(self) -> None:
        """Fill the blanks with the fewest times first, and of those the largest, which have the fewest rooms."""

        def ease(index: int) -> tuple[int, int]:
            return len(self._options[index]), -self._agenda.n_students(self._blanks[index].course)

        for index in sorted(range(len(self._blanks)), key=ease):
            self._take_cheapest(index)

    def _take_cheapest(self, index: int) -> None:
        best: Pick | None = None
        for opening in self._options[index]:
            if best and best.price <= self._least[index]:
                break
            if best is None or opening.price < best.price:
                pick = next(self._picks_at(index, opening, set()), None)
                best = pick if pick and (best is None or pick.price < best.price) else best
        if best:
            self._put(index, best)

    def _put(self, index: int, pick: Pick) -> None:
        self.picks[index] = pick
        self._on_date[pick.occurrence.date][index] = pick.occurrence

    def _take_out(self, index: int) -> None:
        if pick := self.picks.pop(index, None):
            del self._on_date[pick.occurrence.date][index]

    def _picks_at(self, index: int, opening: Opening, in_the_way: set[int]) -> Iterator[Pick]:
        """The rooms that the other picks leave it there, the cheapest first. Those that take one join `in_the_way`."""
        agenda, blank, bare = self._agenda, self._blanks[index], opening.occurrence
        holders: dict[str, int] = {}
        near: list[tuple[int, Occurrence]] = []
        for other, occurrence in self._on_date[bare.date].items():
            if other == index or (gap := bare.time.gap(occurrence.time)) >= agenda.rules.reach:
                continue
            if gap >= 0:
                near += [(other, occurrence)] if agenda.people(bare, occurrence) else []
            elif not bare.is_weekly and agenda.people(bare, occurrence):
                in_the_way.add(other)
                return
            else:
                holders.update(dict.fromkeys(occurrence.rooms, other))
        if agenda.rules.limits and time_is_open(blank):
            picked = {
                other: one for other, one in self._on_date[bare.date].items() if other != index and not one.is_weekly
            }
            if any(not limit.goal for limit, _ in agenda.exceeded(bare, beside=picked.values())):
                in_the_way.update(other for other, one in picked.items() if agenda.people(bare, one))
                return
        for price, rooms in self._openings.rooms(blank, opening):
            if taken := [holders[room] for room in rooms if room in holders]:
                in_the_way.update(taken)
                continue
            occurrence = placed(blank, opening, rooms)
            if far := [other for other, neighbour in near if agenda.between(occurrence, neighbour)]:
                in_the_way.update(far)
            else:
                yield Pick(opening, occurrence, opening.price + price)

    def improve(self, seed: int) -> None:
        homeless = [index for index, options in enumerate(self._options) if options and index not in self.picks]
        regret = {index: pick.price - self._least[index] for index, pick in self.picks.items()}
        dear = sorted((index for index in regret if regret[index] > NEGLIGIBLE), key=lambda index: -regret[index])
        self._rounds(homeless, MOST_ROUNDS, MOST_TOGETHER, seed)
        left = [index for index in homeless if index not in self.picks and self._blanks[index].kind != "room"]
        self._rounds(left, LAST_ROUNDS, MOST_AT_LAST, seed + 1)
        self._rounds(dear, MOST_ROUNDS, MOST_TOGETHER, seed)
        for index in homeless:
            if index not in self.picks:
                self._take_cheapest(index)

    def _rounds(self, wanting: list[int], n_rounds: int, most: int, seed: int) -> None:
        done: set[int] = set()
        for index in islice((index for index in wanting if index not in done), n_rounds):
            group = self._around(index, most)
            done.update(group)
            self._solve_together(group, seed)

    def _around(self, first: int, most: int) -> list[int]:
        """A blank, those that stand in its way, those that stand in theirs, and so on."""
        group = [first]
        for index in group:
            for opening in self._options[index][:MOST_TIMES] if index in self.picks else self._options[index]:
                in_the_way: set[int] = set()
                list(islice(self._picks_at(index, opening, in_the_way), len(group) + 1))
                group += sorted(in_the_way.difference(group))
                if len(group) >= most:
                    return group[:most]
        return group

    def _solve_together(self, group: list[int], seed: int) -> None:
        """What the engine finds is held against the agenda, and taken only if it is better."""
        before = {index: self.picks[index] for index in group if index in self.picks}
        for index in group:
            self._take_out(index)
        plans = [self._plan(index, before.get(index), min(len(group), MOST_TOGETHER)) for index in group]
        outside = [occurrence for picks in self._on_date.values() for occurrence in picks.values()]
        for index, found in zip(group, improved(self._openings, plans, outside, seed), strict=True):
            picks = self._picks_at(index, found.opening, set()) if found else ()
            if pick := next((pick for pick in picks if pick == found), None):
                self._put(index, pick)
        for index in (index for index in group if index not in self.picks):
            self._take_cheapest(index)
        if _merit([self.picks[index] for index in group if index in self.picks]) <= _merit(list(before.values())):
            for index in group:
                self._take_out(index)
            for index, pick in before.items():
                self._put(index, pick)

    def _plan(self, index: int, current: Pick | None, n_blanks: int) -> Plan:
        """Of the rooms at one time, the others cannot take more than one each."""
        at_times = (list(islice(self._picks_at(index, one, set()), n_blanks + 1)) for one in self._options[index])
        picks = [pick for some in islice(filter(None, at_times), MOST_TIMES) for pick in some]
        return Plan(self._blanks[index], [*picks, current] if current else picks, current)


def _merit(picks: list[Pick]) -> tuple[int, float]:
    return len(picks), -round(sum(pick.price for pick in picks), 6)


def _staying(openings: list[Opening], announced: set[tuple[str, datetime.date, int]]) -> list[Opening]:
    """Times that were announced come first."""
    stay, move = [], []
    for opening in openings:
        one = opening.occurrence
        if (one.meeting.course, one.date, one.time.start) in announced:
            stay.append(opening)
        else:
            move.append(replace(opening, price=opening.price + MOVED))
    return stay + move
