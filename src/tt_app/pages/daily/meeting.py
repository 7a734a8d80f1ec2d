"""One meeting on one date: cancel it, make it up, move it to another room, have it covered, or take a change back."""

from __future__ import annotations

import datetime
from functools import partial

from tt_core.advice.dates import MAKE_UP_DAYS, Offer
from tt_core.model import DateChange, Occurrence, Text
from tt_core.model.meeting_dates import between
from tt_core.scoring import describe
from tt_core.scoring.date_words import when_text

from ...widgets import banner, box, button, text
from .clerk import Clerk, key_of
from .panel import Date, Panel

_MOST_OFFERS = 6
_LEAST_SHOWN = 0.05  # of the parts of a price
_TAKE_BACK = {
    "cancel": Text("Hold it after all"),
    "add": Text("Delete this make-up"),
    "room": Text("Take back the room change"),
    "teacher": Text("Take back the cover"),
    "booking": Text("Delete this booking"),
}
NOBODY_FREE = Text("Nobody is free to cover it.")


def named(clerk: Clerk, occurrence: Occurrence) -> Text:
    when = when_text(clerk.now.problem.week, occurrence)
    return Text("{name}, {when}", name=clerk.now.title(occurrence), when=when)


def cancelled(what: Text) -> Text:
    return Text("Cancelled: {what}", what=what)


def covered(what: Text, teacher: str) -> Text:
    return Text("Covered by {teacher}: {what}", teacher=teacher, what=what)


class MeetingPanel(Panel):
    def __init__(self, clerk: Clerk, occurrence: Occurrence) -> None:
        self._occurrence, self._what = occurrence, named(clerk, occurrence)
        super().__init__(clerk, self._what)
        self._make_up_date: Date = None
        self._replaced = next(iter(occurrence.teachers), "")
        self._until_cancelled = [] if occurrence.is_booking else [self.notes_field()]
        if len(occurrence.teachers) > 1 and not occurrence.is_booking:
            names = {name: name for name in occurrence.teachers}
            label = Text("Cover for")
            self._until_cancelled.append(
                self.choice_field(label, names, self._replaced, partial(setattr, self, "_replaced"))
            )
        label = Text("Make up on another date")
        self._date_field = self.date_field(label, None, partial(setattr, self, "_make_up_date"))

    def draw(self) -> None:
        now = self.clerk.now
        if (occurrence := now.find(self._occurrence)) is None:
            self.close()
            return
        self._occurrence, is_cancelled = occurrence, occurrence.status == "cancelled"
        self._date_field.set_visibility(is_cancelled and occurrence.meeting.course in now.owed)
        for field in self._until_cancelled:
            field.set_visibility(not is_cancelled)
        self._facts(occurrence)
        with box("line wraps"):
            if not is_cancelled and not occurrence.is_booking:
                button(self.t(Text("Cancel this meeting")), self._cancel, icon="event_busy", kind="primary")
            for change in () if occurrence.exam else occurrence.changes:  # an exam is moved under Exams
                button(self.t(_TAKE_BACK[change.kind]), partial(self._take_back, change))
        if is_cancelled:
            self._make_ups(occurrence)
        elif not occurrence.is_booking:
            self._other_rooms(occurrence)
            self._cover(occurrence)

    def _facts(self, occurrence: Occurrence) -> None:
        now = self.clerk.now
        shown, course = now.announcer.shown(occurrence), now.problem.course.get(occurrence.meeting.course)
        facts = (*shown.tags, ", ".join(course.classes) if course else "", shown.teachers, shown.rooms)
        text(" · ".join(filter(None, facts)), tag="p")
        for notes in dict.fromkeys(change.notes for change in occurrence.changes if change.notes):
            text(notes, "muted", "p")
        for fault in now.faults:
            if key_of(occurrence) in map(key_of, fault.occurrences):
                banner("bad", self.t(describe(now.problem, fault)))

    def _cancel(self) -> object:
        edits = self.clerk.now.edits(self.notes)
        return self.clerk.do(lambda: [edits.cancel(self._occurrence)], cancelled(self._what))

    def _take_back(self, change: DateChange) -> object:
        edits, label = self.clerk.now.edits(), Text("Taken back: {what}", what=self._what)
        return self.clerk.do(lambda: [edits.take_back(change, self._occurrence.date)], label, self.close)

    def _make_ups(self, missed: Occurrence) -> None:
        now, course = self.clerk.now, missed.meeting.course
        settled = [one for one in now.diary.of_course(course) if one.is_make_up and one.status != "cancelled"]
        if settled:
            when = Text.joined(when_text(now.problem.week, one) for one in settled)
            self.remark(Text("This course’s make-ups: {when}", when=when))
        if course not in now.owed:
            return
        self.heading(Text("The best make-ups"))
        offers = now.advice.make_ups(missed, self._dates_to_try(missed), _MOST_OFFERS)
        with box("offers"):
            for offer in offers:
                name = " · ".join(filter(None, (self.t(when_text(now.problem.week, offer.occurrence)), _rooms(offer))))
                parts = (f"{self.t(words)} +{price:.1f}" for words, price in offer.parts if price >= _LEAST_SHOWN)
                self.offer(name, " · ".join(parts), partial(self._make_up, offer.occurrence), offer.price)
        if not offers:
            self.remark(Text("Its teachers, students and a room are never all free then. Try another date."))

    def _dates_to_try(self, missed: Occurrence) -> list[datetime.date] | None:
        """None leaves them to the advice, which would offer days gone by for a meeting that is long past."""
        if self._make_up_date:
            return [self._make_up_date]
        problem, today = self.clerk.now.problem, datetime.date.today()
        spans = problem.calendar.spans[problem.course[missed.meeting.course].term]
        if spans and missed.date < today < spans[-1][1]:
            return list(between(today + datetime.timedelta(1), today + datetime.timedelta(MAKE_UP_DAYS)))
        return None

    def _make_up(self, offered: Occurrence) -> object:
        now = self.clerk.now
        # Left blank, they would be those of whichever cancelled meeting it comes to stand for.
        varies = bool(now.problem.course[offered.meeting.course].teacher_weeks)
        label = Text("Make-up: {what}", what=named(self.clerk, offered))
        return self.clerk.do(lambda: [now.edits().make_up(offered, name_teachers=varies)], label, self.close)

    def _other_rooms(self, occurrence: Occurrence) -> None:
        now = self.clerk.now
        if not now.problem.rooms:
            return
        self.heading(Text("Move to another room"))
        offers = now.advice.other_rooms(occurrence, 2 * _MOST_OFFERS)
        with box("offers short"):
            for offer in offers:
                seats = now.problem.seats_in(offer.occurrence.rooms)
                self.offer(_rooms(offer), self.t(seats_text(seats)), partial(self._move, offer))
        if not offers:
            self.remark(Text("No other room that would do is free."))

    def _move(self, offer: Offer) -> object:
        edits = self.clerk.now.edits(self.notes)
        label = Text("Moved to {rooms}: {what}", rooms=_rooms(offer), what=self._what)
        return self.clerk.do(lambda: [edits.move(self._occurrence, offer.occurrence.rooms)], label, self.close)

    def _cover(self, occurrence: Occurrence) -> None:
        self.heading(Text("Have it covered by"))
        names = self.clerk.now.advice.who_could_cover(occurrence, 2 * _MOST_OFFERS)
        with box("offers short"):
            for name in names:
                self.offer(name, "", partial(self._covered_by, name))
        if not names:
            self.remark(NOBODY_FREE)

    def _covered_by(self, teacher: str) -> object:
        edits, own = self.clerk.now.edits(self.notes), self._occurrence.teachers
        staying = [name for name in own if name != self._replaced] if own[1:] else []
        teachers = [*staying, teacher]
        return self.clerk.do(
            lambda: [edits.cover(self._occurrence, teachers)], covered(self._what, teacher), self.close
        )


def _rooms(offer: Offer) -> str:
    return "+".join(offer.occurrence.rooms)


def seats_text(seats: int | None) -> Text:
    return Text("{seats} seats", seats=seats) if seats else Text.verbatim("")
