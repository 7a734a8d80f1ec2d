"""An exam session with too few sittings for some students, too few seats, or too few invigilators."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate

from ...model import Cohort, Course, Meeting, Problem, Reason, Resource, RoomOption, Text, TimeRule
from ...model.exams import Candidates
from ...model.halls import fewest_invigilators
from ...model.invigilation import Invigilation
from .. import wording
from ..choices import Choices
from .footprints import footprints, members
from .overloads import Demand, Overload, overload_reason, overloads
from .people import ONE_PERSON

MOST_SEEDS = 20  # exams from which a set is grown in which every two share a student
MOST_STRETCHES = 200  # sets of sittings whose seats are counted


def overloaded_session(problem: Problem) -> Iterator[Reason]:
    if not problem.has_halls:
        return
    session = _Session(problem)
    yield from session.overloaded_students()
    # An exam that is too much by itself would be named again in every total.
    alone = [*session.oversized(), *session.unwatched()]
    yield from alone or (reason for slots in session.stretches() for reason in session.overfull(slots))


def _meetings(exams: Iterable[Course]) -> list[Meeting]:
    return [Meeting(exam.id, 1) for exam in exams]


class _Session:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._choices, self._prints = problem, problem.once(Choices), problem.once(footprints)
        self._slots = {meeting.course: footprint.slots for meeting, footprint in self._prints.items()}  # as bits
        self._exams = [problem.course[exam] for exam in self._slots]
        self._closed: dict[str, set[int]] = {room.name: set() for room in problem.rooms}  # to every exam
        for rule in problem.constraints:
            if isinstance(rule, TimeRule) and rule.goal is None and rule.room and rule.courses is None:
                self._closed[rule.room] |= rule.slots
        self._pools = {id(options): options for options in map(self._choices.rooms, self._prints)}
        self._ladder = cache(self._largest_first)
        staff = problem.invigilation.staff if problem.invigilation else ()
        self._n_free = {slot: sum(slot not in person.closed for person in staff) for slot in problem.week.sitting_slots}

    def _pool(self, exam: Course) -> int:
        return id(self._choices.rooms(Meeting(exam.id, 1)))

    def overloaded_students(self) -> Iterator[Reason]:
        """One reason for a class, whose groups mostly differ in an exam or two."""
        seen, named = set(), set()
        for cohort in self._problem.cohorts:
            if (exams := frozenset(cohort.exams)) not in seen and cohort.name not in named:
                seen.add(exams)
                for overload in self._overloads(cohort.exams):
                    named.add(cohort.name)
                    yield self._too_many(overload, _who(cohort))
        for clique in () if named else self._cliques():
            for overload in self._overloads(clique):
                yield self._too_many(overload, None)
                return

    def _overloads(self, exams: Iterable[str]) -> Iterable[Overload]:
        """The overloads among exams of which no two can be at once."""
        possible = [exam for exam in dict.fromkeys(exams) if exam in self._slots]
        if all(self._slots[exam].bit_count() >= len(possible) for exam in possible):
            return ()
        meetings = (Meeting(exam, 1) for exam in possible)
        return overloads(self._problem, [Demand(self._prints[meeting], ONE_PERSON, [meeting]) for meeting in meetings])

    def _cliques(self) -> Iterator[list[str]]:
        shared = self._problem.once(Candidates).shared
        for seed in sorted(self._slots, key=lambda exam: -len(shared[exam]))[:MOST_SEEDS]:
            clique, rest = [seed], shared[seed].keys() & self._slots.keys()
            while rest:
                clique.append(max(sorted(rest), key=lambda exam: len(shared[exam].keys() & rest)))
                rest &= shared[clique[-1]].keys()
            yield clique

    def _too_many(self, overload: Overload, who: Text | None) -> Reason:
        names = wording.courses(self._problem, (meeting.course for meeting in overload.meetings))
        n, sittings = len(overload.meetings), self._sittings(overload.slots)
        if who:
            text = Text("{who} has {n} exams ({names}) for {sittings}", who=who, n=n, names=names, sittings=sittings)
        else:
            text = Text(
                "every two of {n} exams ({names}) share a student, and they have {sittings}",
                n=n,
                names=names,
                sittings=sittings,
            )
        return overload_reason(self._problem, text, overload)

    def _sittings(self, slots: int) -> Text:
        week = self._problem.week
        count = Text.plural("{n} sitting", "{n} sittings", slots.bit_count())
        if slots.bit_count() == len(week.sitting_slots):
            return count
        return Text("{count} ({when})", count=count, when=wording.times(week, members(slots)))

    def _largest_first(self, pool: int, slot: int | None) -> tuple[list[float], float]:
        """The seats of a pool's options that are open in a slot.

        First come the seats of the largest single room, of the two largest, and so on. Second are the most seats of an
        option that is not a single room.
        """
        singles, others = list[float](), [0.0]
        for option in self._pools[pool]:
            if not any(slot in self._closed[room] for room in option):
                (singles if len(option) == 1 else others).append(self._seats(option))
        return list(accumulate(sorted(singles, reverse=True))), max(others)

    def _seats(self, option: RoomOption) -> float:
        return float("inf") if (seats := self._problem.seats_in(option)) is None else seats

    def _most_seats(self, exam: Course, slot: int) -> float:
        totals, other = self._ladder(self._pool(exam), slot)
        return max([other, *totals[: exam.most_rooms][-1:]])

    def oversized(self) -> Iterator[Reason]:
        for exam in self._exams:
            slots = list(members(self._slots[exam.id]))
            if not any(self._most_seats(exam, slot) >= exam.students for slot in slots):
                most = int(max(self._most_seats(exam, slot) for slot in slots))
                text = Text(
                    "{name} has {n} students, and the rooms that it can have in one sitting seat {most} at most",
                    name=wording.course(self._problem, exam.id),
                    n=exam.students,
                    most=most,
                )
                yield self._reason(text, [exam], column="rooms")

    def unwatched(self) -> Iterator[Reason]:
        for exam in self._exams if self._problem.invigilation else ():
            needed = fewest_invigilators(self._problem, exam)
            if needed > (most := max(map(self._n_free.__getitem__, members(self._slots[exam.id])))):
                text = Text(
                    "the invigilators of {name} must number {needed}, and the teachers who are free in one of "
                    'its sittings number {most} at most. Add teachers, or raise "students per invigilator"',
                    name=wording.course(self._problem, exam.id),
                    needed=needed,
                    most=most,
                )
                yield self._reason(text, [exam], column="invigilators")

    def stretches(self) -> list[int]:
        """The sets of sittings to which some exams are confined, the smallest first, and then all of them."""
        every = sum(1 << slot for slot in self._problem.week.sitting_slots)
        return [*sorted(set(self._slots.values()) - {every}, key=int.bit_count)[:MOST_STRETCHES], every]

    def overfull(self, slots: int) -> Iterator[Reason]:
        exams = [exam for exam in self._exams if not self._slots[exam.id] & ~slots]
        housed = [exam for exam in exams if self._ladder(self._pool(exam), None)[1] != float("inf")]
        names = {room for pool in set(map(self._pool, housed)) for option in self._pools[pool] for room in option}
        rooms = [room for room in self._problem.rooms if room.name in names]
        sittings = set(members(slots))
        n_open = [len(sittings - self._closed[room.name]) for room in rooms]
        seats = sum(self._seats((room.name,)) * n for room, n in zip(rooms, n_open, strict=True) if n)
        if (n_students := sum(exam.students for exam in housed)) > seats:
            yield self._short(_TOO_FEW_SEATS, housed, slots, n_students, int(seats))
        elif any(room.shared for room in self._problem.rooms):
            return  # exams that share a room share its invigilators too
        elif (n_rooms := sum(map(self._fewest_rooms, housed))) > sum(n_open):
            yield self._short(_TOO_FEW_ROOMS, housed, slots, n_rooms, sum(n_open))
        elif invigilation := self._problem.invigilation:
            n_duties = _most_duties(invigilation, sittings)
            if (needed := sum(fewest_invigilators(self._problem, exam) for exam in exams)) > n_duties:
                yield self._short(_TOO_FEW_DUTIES, exams, slots, needed, n_duties)

    def _fewest_rooms(self, exam: Course) -> int:
        totals, other = self._ladder(self._pool(exam), None)
        return 1 if other else next((n for n, seats in enumerate(totals, 1) if seats >= exam.students), 1)

    def _short(self, text: Text, exams: list[Course], slots: int, needed: int, held: int) -> Reason:
        names = wording.courses(self._problem, (exam.id for exam in exams))
        return self._reason(text.filled(names=names, needed=needed, held=held, sittings=self._sittings(slots)), exams)

    def _reason(self, text: Text, exams: list[Course], column: str = "") -> Reason:
        meetings = _meetings(exams)
        rules = [rule for meeting in meetings[:MOST_SEEDS] for rule in self._choices.confining(meeting)]
        return wording.reason(self._problem, text, meetings, rules, column=column)


def _who(cohort: Cohort) -> Text:
    if cohort.classes:
        return wording.resource(Resource("class", cohort.name))
    return Text("the student {name}", name=cohort.name)


_TOO_FEW_SEATS = Text(
    "the seats are too few for {names}: {needed:,} are needed, and in {sittings} the rooms have {held:,}"
)
_TOO_FEW_ROOMS = Text("the rooms are too few for {names}: {needed:,} are needed, and {sittings} can offer {held:,}")
_TOO_FEW_DUTIES = Text(
    "the invigilators are too few for {names}: the duties number {needed:,}, and in {sittings} the teachers can "
    "take {held:,}"
)


def _most_duties(invigilation: Invigilation, sittings: set[int]) -> int:
    """The duties that all the invigilators together can take in these sittings."""
    free = ((len(sittings - person.closed), person.max_duties) for person in invigilation.staff)
    return sum(n if most is None else min(n, most) for n, most in free)
