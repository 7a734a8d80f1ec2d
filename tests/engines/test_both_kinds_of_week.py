"""A workbook means the same on periods and in clock time: random ones are written both ways."""

import random
from dataclasses import replace

import pytest
from support.books import save_csv

from tt_core import Placement, Timetable, check, read, solve
from tt_core.model import Link, Meeting, Relation, Time, TimeRule, Travel

DAYS = ("Mon", "Tue", "Wed")
N_PERIODS = 4
RULES = ("same day", "same period", "different days", "not together", "in order", "same room", "back to back")
N_SEEDS = 60
IN_CLOCK_TIME = {Meeting("u", number): Meeting(f"u/{number}", 1) for number in (1, 2)}
ON_PERIODS = {part: meeting for meeting, part in IN_CLOCK_TIME.items()}
ALIKE = ("rules", "student_clash", "one_room", "different_days")  # goals that do not count periods


class Office:
    """One random workbook, and the two problems that it is read as."""

    def __init__(self, seed, folder):
        self.rng = rng = random.Random(seed)
        self.has_lunch = rng.random() < 0.5
        self.hours = [9, 10, 12, 13] if self.has_lunch else [9, 10, 11, 12]
        self.courses = [self.course(f"c{n}") for n in range(rng.randint(3, 6))]
        for course in self.courses[:2] if rng.random() < 0.3 else ():
            course |= {"block": "B", "term": "Spring", "teachers": "", "rooms": "R1, R2, R3"}
        self.uneven = self.course("u") | {"length": "2+1"}  # no rule names it, since some take one id for each meeting
        if rng.random() < 0.7:  # or too few would have a timetable
            self.uneven |= {"classes": "none", "teachers": "", "rooms": "R1, R2, R3"}
        self.teachers = [self.person("teacher", name) for name in ("Ash", "Birch", "Cedar")]
        self.classes = [self.person("class", "Y"), *(self.person("class", name) | {"part of": "Y"} for name in "AB")]
        self.rooms = [
            {
                "room": name,
                "campus": rng.choice(("North", "North", "South")),
                "building": rng.choice(("E", "W", "")),
                "not at": self.slot(0.3),
            }
            for name in ("R1", "R2", "R3")
        ]
        # Over a lunch hour, neighbouring periods are back to back and times an hour apart are not.
        self.rules = [
            {"rule": rule, "courses": ", ".join(course["id"] for course in rng.sample(self.courses, 2)), "weight": ""}
            for rule in rng.sample(RULES[:-1] if self.has_lunch else RULES, rng.randint(0, 2))
        ]
        self.rules.append(
            {"rule": "same room", "courses": ", ".join(course["id"] for course in self.courses), "weight": 3}
        )
        ids = [course["id"] for course in (*self.courses, self.uneven)]
        self.enrolments = [
            {"student": f"s{n}", "course": ", ".join(rng.sample(ids, 3))} for n in range(rng.choice((0, 4)))
        ]
        self.walk = rng.choice((0, 15, 15))
        self.may_overlap = rng.choice(("yes", "no"))
        self.grid, self.clock = (read(self.write(folder, clock)) for clock in (False, True))

    def slot(self, chance):
        return f"{self.rng.choice(DAYS)} {self.rng.randint(1, N_PERIODS)}" if self.rng.random() < chance else ""

    def course(self, name):
        choice = self.rng.choice
        weeks = choice(("", "", "", "odd", "even", "W1-7", "W8-15", "W3, W9"))
        in_own_weeks = () if weeks else ("Ash (W1-7), Birch (W8-15)", "Ash (W9), Cedar")
        return {
            "id": name,
            "course": name,
            "term": choice(("Spring", "Spring", "1Q", "2Q")),
            "weeks": weeks,
            "classes": choice(("Y", "A", "B", "none")),
            "teachers": choice(("Ash", "Birch", "Cedar", "Ash, Birch", *in_own_weeks)),
            "rooms": choice(("R1", "R1, R2", "R2, R3", "R1+R2", "none")),
            "required": choice(("yes", "no")),
            "length": choice((1, 1, 2)),
            "not at": self.slot(0.3),
            "block": "",
        }

    def person(self, kind, name):
        choice = self.rng.choice
        limits = {"max per day": choice((0, 0, 2, 3)), "max in a row": choice((0, 0, 2)), "max days": choice((0, 0, 1))}
        return {kind: name, "not at": self.slot(0.4), **limits, **({"part of": ""} if kind == "class" else {})}

    def starts(self, length):
        return [
            start for start in range(N_PERIODS - length + 1) if not (self.has_lunch and start <= 1 < start + length - 1)
        ]

    def write(self, folder, clock):
        def limited(person):
            hours = {key: f"{person[key]} hours" for key in ("max per day", "max in a row") if clock and person[key]}
            return {key: value or "" for key, value in (person | hours).items()}

        periods = [
            {
                "period": n,
                "start": f"{hour}:00",
                "end": f"{hour + 1}:00",
                "break after": "yes" * (self.has_lunch and n == 2),
            }
            for n, hour in enumerate(self.hours, 1)
        ]
        settings = {"format": 3, "days": ", ".join(DAYS), "electives may overlap": self.may_overlap}
        settings["building travel"] = self.walk
        sheets = {
            "Courses": [
                course | {"length": "", "pattern": f"p{course['length']}"} if clock else course
                for course in self.courses
            ]
            + [self.uneven | {"pattern": ""} if clock else self.uneven],
            "Enrolments": self.enrolments,
            "Teachers": list(map(limited, self.teachers)),
            "Classes": list(map(limited, self.classes)),
            "Rooms": self.rooms,
            "Rules": self.rules,
            "Periods": periods,
            "Terms": [{"term": "Spring", "parts": "1Q, 2Q"}],
            "Settings": [{"setting": name, "value": value} for name, value in settings.items()],
            "Patterns": [
                {"pattern": f"p{length}", "days": day, "start": f"{self.hours[start]}:00", "minutes": 60 * length}
                for length in ((1, 2) if clock else ())
                for day in DAYS
                for start in self.starts(length)
            ],
        }
        folder = folder / ("clock" if clock else "grid")
        for name, rows in sheets.items():
            if rows:
                save_csv(folder / f"{name}.csv", [list(rows[0]), *(list(row.values()) for row in rows)])
        return folder

    def random_timetable(self):
        """On the grid, with few days so that much goes wrong."""
        placements = {}
        for course in self.grid.courses:
            for meeting, length in zip(course.meetings, course.lengths, strict=True):
                day = 2 if meeting.number > 1 else self.rng.choice((0, 0, 1))
                start = self.grid.week.slot(day, self.rng.choice(self.starts(length)))
                placements[meeting] = Placement(start, self.rng.choice(course.rooms))
        return Timetable(placements, enrolments=self.sections(self.grid))

    def sections(self, problem):
        """Every course has only one."""
        courses = {offering.id: offering.sections for offering in problem.offerings}
        return {one.name: tuple(own for asked in one.requests for own in courses[asked]) for one in problem.students}

    def in_clock_time(self, timetable):
        per_hour, placements = 60 // self.clock.week.minutes, {}
        for meeting, place in timetable.placements.items():
            time = self.grid.time_of(meeting, place)
            time = Time(days=time.days, start=self.hours[time.start] * per_hour, length=time.length * per_hour)
            placements[IN_CLOCK_TIME.get(meeting, meeting)] = self.clock.placement(time, place.rooms)
        return Timetable(placements, enrolments=self.sections(self.clock))

    def on_periods(self, timetable):
        per_hour, placements = 60 // self.clock.week.minutes, {}
        for meeting, place in timetable.placements.items():
            period = self.hours.index(place.time.start // per_hour)
            start = self.grid.week.slot(place.time.days[0], period)
            placements[ON_PERIODS.get(meeting, meeting)] = Placement(start, place.rooms)
        return Timetable(placements, enrolments=self.sections(self.grid))


def broken_rules(problem, timetable):
    """Each by its kind, its cell and its meetings. Travel is stated in another form for each engine."""
    found = []
    for violation in check(problem, timetable).broken:
        kind, rule, origin = violation.kind, violation.constraint, violation.origin
        cell = (origin.sheet, origin.row) if origin else ()
        if kind == "travel" or (isinstance(rule, Relation) and rule.link in (Link.TRAVEL, Link.WALK)):
            kind, cell = "travel", ()
        found.append((kind, cell, sorted(ON_PERIODS.get(meeting, meeting) for meeting in violation.meetings)))
    travel = {tuple(meetings): (kind, cell, meetings) for kind, cell, meetings in found if kind == "travel"}
    return sorted([*travel.values(), *(fault for fault in found if fault[0] != "travel")])  # a way may be both


@pytest.fixture(scope="module")
def offices(tmp_path_factory):
    return [Office(seed, tmp_path_factory.mktemp("office")) for seed in range(N_SEEDS)]


def test_a_timetable_breaks_the_same_rules(offices):
    kinds = set()
    for office in offices:
        for _ in range(10):
            timetable = office.random_timetable()
            on_periods = broken_rules(office.grid, timetable)
            assert on_periods == broken_rules(office.clock, office.in_clock_time(timetable)), office.grid.sources[0]
            kinds.update(kind for kind, _, _ in on_periods)
    assert kinds == {"clash", "travel", "time", "limit", "relation", "room count", "split block"}


def test_a_timetable_has_the_same_costs(offices):
    paid = set()
    for office in offices:
        for _ in range(5):
            timetable = office.random_timetable()
            grid, clock = (
                check(office.grid, timetable).costs,
                check(office.clock, office.in_clock_time(timetable)).costs,
            )
            assert [grid[goal] for goal in ALIKE] == [clock[goal] for goal in ALIKE], office.grid.sources[0]
            paid.update(filter(grid.get, ALIKE))
    assert paid >= {"rules", "student_clash", "one_room"}


def test_each_engine_gives_the_same_verdict_and_a_timetable_that_the_other_accepts(offices):
    verdicts = []
    for office in offices:
        grid, clock = (solve(problem, moves=5000, restarts=1, seed=1) for problem in (office.grid, office.clock))
        verdicts.append(grid.status == "complete")
        assert (clock.status == "complete") == verdicts[-1], office.grid.sources[0]
        if verdicts[-1]:
            assert not check(office.clock, office.in_clock_time(grid.timetable)).hard
            assert not check(office.grid, office.on_periods(clock.timetable)).hard
    assert N_SEEDS / 3 < sum(verdicts) < N_SEEDS


@pytest.mark.parametrize(("buildings", "campuses"), [(2, 2), (2, 0), (1, 2), (3, 1), (0, 2)])
def test_the_grid_engine_prices_students_ways_as_the_scorer_does(offices, buildings, campuses):
    """`solve` raises if the two differ."""
    travel, dearer = Travel(buildings=buildings, campuses=campuses), 0
    one_day = TimeRule(slots=frozenset(range(N_PERIODS, len(DAYS) * N_PERIODS)))  # so that ways cannot be avoided
    for office in [office for office in offices if office.enrolments][:20]:
        problem = replace(office.grid, constraints=(one_day,), travel=travel)
        result = solve(problem, moves=20, restarts=1, anyway=True)
        dearer += result.score.soft > check(replace(problem, travel=Travel()), result.timetable).soft
    assert dearer
