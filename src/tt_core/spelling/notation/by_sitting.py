"""Times named by the date and start of an exam sitting."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Sequence

from tt_core.model import Language, Problem, Text, Time
from tt_core.model.calendar import WEEKDAYS

from .by_period import Notation, Record


def dated_day(date: datetime.date, language: Language) -> str:
    weekday = WEEKDAYS.get(language, WEEKDAYS["en"])[date.weekday()]
    return Text("{weekday} {date}", weekday=weekday, date=date.isoformat())(language)


class SessionNotation(Notation):
    """The sittings of an exam session, by date and start."""

    overrun = Text("there is no sitting then that is long enough")
    list_name, roll_name = "exams", "seats"
    roll_kept = Text("The office's copy, with the students' seats, is {path}")
    no_terms = Text('The terms of an exam session are named in the column "term" of Sittings.')
    legend = Text("  A number is the change in cost; below 0 is better. x: blocked. -: no sitting, or too short.")

    def day_names(self, language: Language) -> Sequence[str]:
        return [dated_day(datetime.date.fromisoformat(day), language) for day in self.week.days]

    def slots_text(self, slots: Iterable[int], most: int) -> Text:
        labels = [self.week.label(slot) for slot in sorted(set(slots))]
        return Text.joined(labels[:most] + ["…"] * (len(labels) > most))

    def time_cells(self, record: Record) -> list[Record]:
        return [{"date": record["day"], "start": record["start"]}]

    def slot_texts(self, slots: Iterable[int], *, joiner: str = "/", whole_days: bool = True) -> list[str]:
        return [self.week.label(slot) for slot in sorted(slots) if self.week.sittings[slot]]

    def time_record(self, time: Time) -> Record:
        return self.slot_records([time.first_slot(self.week)])[0]

    def slot_records(self, slots: Iterable[int]) -> list[Record]:
        """A sitting's record has its start too, since its number changes when an earlier sitting is added."""
        listed = list(slots)
        starts = (self.week.clock(slot)[0] for slot in listed)
        return [
            record | {"start": f"{start:%H:%M}" if start else ""}
            for record, start in zip(super().slot_records(listed), starts, strict=True)
        ]

    def size_text(self, problem: Problem) -> Text:
        sittings = Text.plural("{n} sitting", "{n} sittings", len(self.week.sitting_slots))
        days = Text.plural("{n} day", "{n} days", self.week.n_days)
        return Text(
            "Exams: {exams:,}; students: {students:,}; rooms: {rooms:,}; teachers: {teachers:,}; {week}.",
            exams=len(problem.courses),
            students=sum(cohort.size for cohort in problem.cohorts),
            rooms=len(problem.rooms),
            teachers=len(problem.teachers),
            week=Text("{sittings} on {days}", sittings=sittings, days=days),
        )

    def all_placed_text(self, total: int) -> Text:
        return Text.plural("{n} exam placed, every rule kept", "{n} exams placed, every rule kept", total)

    def placed_text(self, placed: int, total: int, rules: Text) -> Text:
        return Text.plural(
            "{placed:,} of {n} exam placed, {rules}",
            "{placed:,} of {n} exams placed, {rules}",
            total,
            placed=placed,
            rules=rules,
        )
