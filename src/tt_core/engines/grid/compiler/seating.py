"""Whether lessons that start together can each have rooms of their own."""

from __future__ import annotations

from collections.abc import Iterator

from .draft import ChoiceList, Lesson, Place, mask_of

MAX_TRIES = 2000  # in seating one block; after that it is taken to fit
Cells = tuple[int, ...]


class Seating:
    """Rooms for the lessons admitted so far, so that one more seldom needs a search."""

    def __init__(self) -> None:
        self._lessons: list[Lesson] = []
        self._holders: dict[Cells, Lesson] = {}
        self._taken: set[int] = set()
        # By list, the places not yet tried. Those already tried are taken, and stay taken.
        self._unseen: dict[ChoiceList, Iterator[Place]] = {}
        self._gave_up = False

    def admit(self, lesson: Lesson) -> bool:
        fits = self._gave_up or self._take_free(lesson) or self._make_way(lesson) or self._search(lesson)
        if fits:
            self._lessons.append(lesson)
        return fits

    def _take_free(self, lesson: Lesson) -> bool:
        for place in self._unseen.setdefault(lesson.rooms, iter(lesson.rooms.places)):
            if not place.cells:
                del self._unseen[lesson.rooms]
                return True
            if self._taken.isdisjoint(place.cells):
                self._taken.update(place.cells)
                self._holders[place.cells] = lesson
                return True
        return False

    def _make_way(self, lesson: Lesson) -> bool:
        """Shift others along, each into just the rooms that the next one leaves."""
        pushed: dict[Lesson, tuple[Lesson, Cells]] = {}  # by lesson: who wants its cells, and which
        queue, seen = [lesson], set()
        for current in queue:
            if current.rooms in seen:
                continue
            seen.add(current.rooms)
            for place in current.rooms.places:
                holder = self._holders.get(place.cells)
                if holder is None or holder in pushed:
                    continue
                pushed[holder] = (current, place.cells)
                if self._take_free(holder):
                    while holder is not lesson:
                        holder, cells = pushed[holder]
                        self._holders[cells] = holder
                    return True
                queue.append(holder)
        return False

    def _search(self, lesson: Lesson) -> bool:
        """Seat them all afresh: options of several rooms, or for odd weeks, can get in the way of more than one."""
        lessons = [*self._lessons, lesson]
        stack: list[tuple[int, int, Place | None]] = [(0, 0, None)]  # lessons seated, cells taken, the last one's place
        seen: set[tuple[int, int]] = set()
        path: list[Cells] = []
        for _ in range(MAX_TRIES):
            if not stack:
                return False
            done, taken, last = stack.pop()
            if last:
                path[done - 1 :] = [last.cells]
            if done == len(lessons):
                self._holders = {cells: lesson for cells, lesson in zip(path, lessons, strict=True) if cells}
                self._taken, self._unseen = {cell for cells in path for cell in cells}, {}
                return True
            for place in lessons[done].rooms.places[: 4 * len(lessons) + taken.bit_count()]:
                cells = mask_of(place.cells)
                if not taken & cells and (done, taken | cells) not in seen:
                    seen.add((done, taken | cells))
                    stack.append((done + 1, taken | cells, place))
        self._gave_up = bool(stack)
        return self._gave_up
