"""Random academic years, typed into a workbook, against a loop that goes through them day by day."""

import io
import random
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import holidays
import icalendar
import pytest
from dateutil import tz
from support.books import save_csv
from support.calendars import events
from support.commands import result_of

import tt_core
from tt_core.reports import write_outputs
from tt_core.reports.time_zones import vtimezone

NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
ZONES = (
    "America/New_York", "Europe/London", "Europe/Dublin", "Australia/Sydney", "Australia/Lord_Howe", "Asia/Tokyo",
    "Asia/Jerusalem", "America/Santiago", "Africa/Cairo", "Africa/Casablanca", "America/Nuuk", "Asia/Gaza",
)  # fmt: skip


def days_from(first, n_days):
    return [first + timedelta(step) for step in range(n_days)]


def rules_of(component):
    """The zone as a client has it that knows none by name."""
    return tz.tzical(io.StringIO(component.decode())).get()


class Year:
    """A semester, and a quarter that lies within it."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.zone, self.country = rng.choice(ZONES), rng.choice(["", "JP", "US"])
        self.weekdays = rng.choice([(0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5), (6, 0, 1, 2, 3), (5, 6, 0, 1, 2)])
        days = days_from(date(2027, 1, 1) + timedelta(rng.randrange(730)), rng.randint(60, 200))
        self.terms = {"spring": days, "2Q": days[rng.randint(10, 40) :]}
        self.public = holidays.country_holidays(self.country) if self.country else {}
        self.vacation = days_from(rng.choice(days[:-12]), rng.randint(1, 12))
        self.holidays = {*rng.sample(days, 5), *self.vacation}
        self.teaching = rng.sample([day for day in days if day in self.holidays or day in self.public], 2)
        self.swaps = {
            day: rng.choice([each for each in self.weekdays if each != day.weekday()])
            for day in rng.sample(days, rng.randint(0, 4))
        }
        self.weeks_off = rng.sample([day for day in days if day.weekday() in self.weekdays], rng.randint(0, 2))
        self.early = rng.choice(self.weekdays)
        self.courses = [
            (f"C{n}", term, weeks, rng.choice(self.weekdays))
            for n, (term, weeks) in enumerate([(a, b) for a in self.terms for b in ("", "", "odd", "even")])
        ]

    def save(self, folder):
        written = [*map(str, self.holidays - set(self.vacation)), f"{self.vacation[0]} ~ {self.vacation[-1]}"]
        swaps = [f"{day} {NAMES[runs]}" for day, runs in self.swaps.items()]
        lists = [", ".join(map(str, each)) for each in ([self.country, *written], self.teaching, swaps, self.weeks_off)]
        spring, quarter = ([name, days[0], days[-1]] for name, days in self.terms.items())
        sheets = {
            "Courses": [
                ["course", "classes", "term", "weeks", "pinned"],
                *([name, name, term, weeks, f"{NAMES[day]} 1"] for name, term, weeks, day in self.courses),
            ],
            "Terms": [
                ["term", "first day", "last day", "holidays", "teaching days", "swap days", "weeks off"],
                spring + lists,
                quarter,
            ],
            "Periods": f"period|start|end|day\n1|9:00|10:30\n1|8:15|9:45|{NAMES[self.early]}",
            "Settings": f"setting|value\ntime zone|{self.zone}\ndays|{' '.join(NAMES[n] for n in self.weekdays)}",
        }
        for name, rows in sheets.items():
            save_csv(folder / f"{name}.csv", rows)
        return folder

    def starts(self):
        weeks = []
        for day in self.terms["spring"]:
            if not weeks or day.weekday() == self.weekdays[0]:
                weeks.append([])
            weeks[-1].append(day)
        found, number = defaultdict(list), 0
        for week in weeks:
            counted = not any(day in self.weeks_off for day in week)
            number += counted
            kinds = ["", "odd" if number % 2 else "even"] if counted else [""]
            for day in week:
                if (day in self.holidays or day in self.public) and day not in self.teaching and day not in self.swaps:
                    continue
                for name, term, kind, weekday in self.courses:
                    if day in self.terms[term] and kind in kinds and weekday == self.swaps.get(day, day.weekday()):
                        clock = time(8, 15) if weekday == self.early else time(9)
                        found[name].append(datetime.combine(day, clock, ZoneInfo(self.zone)).astimezone(UTC))
        return found


@pytest.mark.parametrize("seed", range(30))
def test_calendars_have_the_dates_of_a_plain_loop(tmp_path, seed):
    year = Year(seed)
    result = tt_core.solve(tt_core.read(year.save(tmp_path / "in")), moves=100, jobs=1)
    write_outputs(result, tmp_path / "out", formats="ics")
    expected, found = year.starts(), {}
    for path in (tmp_path / "out/calendars/classes").iterdir():
        expanded = events(path)
        found[path.stem] = [each.start.astimezone(UTC) for each in expanded]
        assert {each.end - each.start for each in expanded} == {timedelta(minutes=90)}
        rules = rules_of(icalendar.Calendar.from_ical(path.read_bytes()).timezones[0].to_ical())
        assert [each.start.replace(tzinfo=rules).astimezone(UTC) for each in expanded] == found[path.stem]
    assert found == expected
    counts = [each["times"] for each in result_of(tmp_path / "out")["course_counts"]]
    assert counts == [len(expected[name]) for name, *_ in year.courses]


@pytest.mark.parametrize("name", [*ZONES, "UTC", "America/Mexico_City", "Asia/Almaty"])
@pytest.mark.parametrize("first", [date(2022, 9, 1), date(2027, 4, 1)])
def test_a_zone_has_the_right_offset_on_every_day(name, first):
    zone, days = ZoneInfo(name), days_from(first, 600)
    written = vtimezone(zone, days[0], days[-1])
    rules, mornings = rules_of(written), [datetime.combine(day, time(9)) for day in days]
    assert b"RDATE" not in written
    assert [rules.utcoffset(each) for each in mornings] == [zone.utcoffset(each) for each in mornings]
