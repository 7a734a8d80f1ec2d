"""Which restart of which part runs next, and for how long."""

from __future__ import annotations

import heapq
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .budget import DEFAULT_RESTARTS, Budget

STALL = 0.1  # of the time; with `first`, a run that takes longer has stalled, and others may join it
LATEST_EXTRA = 0.75  # of the time; a restart that begins later has little chance against those before it


class Turn(NamedTuple):
    part: int
    restart: int
    seconds: float | None = None


class Schedule(ABC):
    """Knows parts only by size, and time only as the seconds that have `elapsed` since the search began."""

    def __init__(self, sizes: Sequence[int], budget: Budget, shared: Mapping[int, int] | None) -> None:
        # By part, the threads of a first restart that takes the place of all the others, unless it stalls.
        self.shared = dict(shared or {}) if budget.restarts is None else {}
        self.sizes = [max(1, size) for size in sizes]
        self.begun = [0] * len(sizes)  # restarts, by part
        self.settled: dict[int, int] = {}  # by part, the restart that settled it
        self.running: set[Turn] = set()

    @abstractmethod
    def ready(self, elapsed: float) -> int:
        """How many turns could begin now."""

    @abstractmethod
    def take(self, elapsed: float) -> Turn:
        """Begin a turn. One must be ready."""

    @abstractmethod
    def counts(self, turn: Turn) -> bool:
        """Whether the turn has a say in the result."""

    @abstractmethod
    def is_overdue(self, turn: Turn, elapsed: float) -> bool:
        """Whether a running turn should be stopped."""

    def suffices(self, turn: Turn) -> bool:
        """Whether a complete timetable from this turn settles its part."""
        return turn.part in self.shared and not turn.restart

    def finish(self, turn: Turn, *, settled: bool, lost: bool = False) -> None:
        self.running.remove(turn)
        self.shared.pop(turn.part, None)
        if settled:
            self.settled[turn.part] = min(turn.restart, self.settled.get(turn.part, turn.restart))

    def _begin(self, part: int, seconds: float | None = None) -> Turn:
        turn = Turn(part, self.begun[part], seconds)
        self.begun[part] += 1
        self.running.add(turn)
        return turn


class MoveSchedule(Schedule):
    """A part's restarts count up to the first, by number, that settles it: the same ones for any number of jobs."""

    def __init__(self, sizes: Sequence[int], budget: Budget, shared: Mapping[int, int] | None = None) -> None:
        super().__init__(sizes, budget, shared)
        self.restarts = budget.restarts or DEFAULT_RESTARTS
        self._first = budget.first

    def _left(self, part: int) -> int:
        if part in self.settled:
            return 0
        if (self._first or part in self.shared) and (not self.begun[part] or Turn(part, 0) in self.running):
            return 1 - self.begun[part]  # the others wait until this one has stalled
        return self.restarts - self.begun[part]

    def ready(self, elapsed: float) -> int:
        return sum(map(self._left, range(len(self.sizes))))

    def take(self, elapsed: float) -> Turn:
        parts = filter(self._left, range(len(self.sizes)))
        return self._begin(min(parts, key=lambda part: (self.begun[part], -self.sizes[part])))

    def counts(self, turn: Turn) -> bool:
        return turn.restart <= self.settled.get(turn.part, turn.restart)

    def is_overdue(self, turn: Turn, elapsed: float) -> bool:
        return not self.counts(turn)


class _Lane:
    """The parts that one job will take in turn, smallest first: those are the likeliest to leave time over."""

    def __init__(self, parts: Sequence[int], sizes: Sequence[int]) -> None:
        self.parts = deque(parts)
        self.load = sum(sizes[part] for part in parts)
        self.turn: Turn | None = None


class TimeSchedule(Schedule):
    """Restarts are dealt out to a lane for each job, and each gets its share, by size, of what time its lane has left.

    A lane that runs out takes over from the fullest. If the number of restarts is open, it then adds one.
    """

    def __init__(
        self, sizes: Sequence[int], budget: Budget, jobs: int, shared: Mapping[int, int] | None = None
    ) -> None:
        super().__init__(sizes, budget, shared)
        assert budget.time is not None
        self.time = budget.time
        self._open = budget.restarts is None
        self._first = budget.first
        self._lost = [0] * len(sizes)
        loads = [(0, lane) for lane in range(jobs)]
        dealt: list[list[tuple[int, int, int]]] = [[] for _ in range(jobs)]
        for part in sorted(range(len(sizes)), key=lambda part: -self.sizes[part]):
            for restart in range(budget.restarts or 1):
                load, lane = loads[0]
                heapq.heapreplace(loads, (load + self.sizes[part], lane))
                dealt[lane].append((restart, self.sizes[part], part))
        self._lanes = [_Lane([part for *_, part in sorted(lane)], self.sizes) for lane in dealt]

    def note_incomplete(self, turn: Turn, elapsed: float) -> None:
        """A search is shared only once its timetable is complete. If that takes long, restarts get the cores."""
        if elapsed > STALL * self.time:
            self.shared.pop(turn.part, None)

    def _extras(self, elapsed: float) -> list[int]:
        """The parts that an idle job could help: those still being searched, or whose every restart was lost."""
        if not self._open or elapsed > LATEST_EXTRA * self.time:
            return []
        if len(self.running) + sum(threads - 1 for threads in self.shared.values()) >= len(self._lanes):
            return []
        running = {turn.part for turn in self.running}
        return [
            part
            for part, begun in enumerate(self.begun)
            if part not in self.settled and (part in running or 0 < begun == self._lost[part])
            if begun < len(self._lanes) + min(self._lost[part], 2)
        ]

    def _choices(self, elapsed: float) -> list[tuple[_Lane, int, _Lane | None]]:
        """For each idle lane that has something to do: the lane, a part, and the lane in which that was planned."""
        idle = sorted((lane for lane in self._lanes if lane.turn is None), key=lambda lane: -lane.load)
        if not idle or elapsed >= self.time:
            return []
        hopeful = self._first and elapsed < STALL * self.time
        held = {turn.part for turn in self.running if hopeful and not turn.restart}  # until their first run stalls
        spare = next(((part, planned) for part, planned in self._spare(elapsed) if part not in held), None)
        found: list[tuple[_Lane, int, _Lane | None]] = []
        for lane in idle:
            if lane.parts and lane.parts[0] not in held:
                found.append((lane, lane.parts[0], lane))
            elif not lane.parts and spare:
                found.append((lane, *spare))
        return found

    def _spare(self, elapsed: float) -> Iterator[tuple[int, _Lane | None]]:
        """Work for a lane that has run out: the fullest lane's last part, or else the parts with fewest restarts."""
        fullest = max(self._lanes, key=lambda lane: lane.load if lane.turn else -1)
        if fullest.turn and fullest.parts:
            yield fullest.parts[-1], fullest
        for part in sorted(self._extras(elapsed), key=lambda p: (self.begun[p] - self._lost[p]) / self.sizes[p]):
            yield part, None

    def ready(self, elapsed: float) -> int:
        return len(self._choices(elapsed))

    def take(self, elapsed: float) -> Turn:
        lane, part, planned = self._choices(elapsed)[0]
        seconds = self.time - elapsed
        if planned is lane:
            seconds *= self.sizes[part] / lane.load
            lane.parts.popleft()
        elif planned:
            planned.parts.pop()
        if planned:
            planned.load -= self.sizes[part]
        lane.turn = self._begin(part, seconds)
        return lane.turn

    def finish(self, turn: Turn, *, settled: bool, lost: bool = False) -> None:
        super().finish(turn, settled=settled)
        self._lost[turn.part] += lost
        for index, lane in enumerate(self._lanes):
            if lane.turn == turn:
                lane.turn = None
            if settled:
                self._lanes[index] = _Lane([part for part in lane.parts if part != turn.part], self.sizes)
                self._lanes[index].turn = lane.turn

    def counts(self, turn: Turn) -> bool:
        return True

    def is_overdue(self, turn: Turn, elapsed: float) -> bool:
        return turn.part in self.settled or elapsed > self.time
