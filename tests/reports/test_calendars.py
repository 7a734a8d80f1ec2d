from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import icalendar
import pytest
import tzlocal
from dateutil import tz
from support.calendars import events, month_days
from support.results import AWKWARD, MON, TUE, WED, WEEK, awkward, course, faculty, judged

from tt_core.model import Period, Term
from tt_core.reports import write_outputs

# 7 April 2027 is a Wednesday.
SPRING = Term(
    name="spring",
    parts=("1Q", "2Q"),
    first_day=date(2027, 4, 7),
    last_day=date(2027, 5, 10),
    holidays=(date(2027, 4, 12), date(2027, 4, 21), date(2027, 5, 3)),
)
FALL = Term(name="fall", parts=("3Q", "4Q"), first_day=date(2027, 10, 25), last_day=date(2027, 11, 2))
SECOND = Term(name="2Q", parts=("2Q",), first_day=date(2027, 4, 26), last_day=date(2027, 5, 10))
TERMS = (SPRING, FALL, SECOND, Term(name="year", parts=("1Q", "2Q", "3Q", "4Q")))


def written(folder, placed, **more):
    result = judged(placed, **{"terms": TERMS, "time_zone": "Asia/Tokyo"} | more)
    return write_outputs(result, folder, formats="ics")


def days(folder, name="C"):
    return month_days(folder / "calendars/teachers/T.ics", name)


@pytest.mark.parametrize(
    ("term", "weeks", "start", "expected"),
    [
        ("spring", "", MON, "4/19 4/26 5/10"),
        ("spring", "", WED, "4/7 4/14 4/28 5/5"),
        ("spring", "odd", WED, "4/7 5/5"),
        ("spring", "even", WED, "4/14 4/28"),
        ("spring", "odd", TUE, "4/20 5/4"),
        ("2Q", "", MON, "4/26 5/10"),
        ("year", "", MON, "4/19 4/26 5/10 10/25 11/1"),
    ],
)
def test_dates(tmp_path, term, weeks, start, expected):
    assert not written(tmp_path, [(course("C", "A", "T", term=term, weeks=weeks), start)]).notes
    assert days(tmp_path) == expected


def test_odd_and_even_weeks_of_overlapping_terms_never_meet(tmp_path):
    odd, even = course("C", "A", "T", term="spring", weeks="odd"), course("D", "A", "T", term="2Q", weeks="even")
    written(tmp_path, [(odd, TUE), (even, TUE)])
    assert (days(tmp_path, "C"), days(tmp_path, "D")) == ("4/20 5/4", "4/27")


def test_the_clock_time_holds_when_summer_time_ends(tmp_path):
    lab = course("C", "A", "T", term="fall", lengths=(2,), rooms=(("R1", "R2"),))
    written(tmp_path, [(lab, MON)], time_zone="Europe/London")
    path = tmp_path / "calendars/classes/A.ics"
    found = events(path)
    expected = [datetime(2027, 10, 25, 8, tzinfo=UTC), datetime(2027, 11, 1, 9, tzinfo=UTC)]
    assert [each.start for each in found] == expected
    assert (found[0].end - found[0].start, found[0]["location"]) == (timedelta(hours=3.5), "R1+R2")
    # A client that knows no zones by name has only the file's own rules.
    rules = icalendar.Calendar.from_ical(path.read_bytes()).timezones[0]
    rules.pop("comment", None)
    (tmp_path / "zone.ics").write_bytes(rules.to_ical())
    zone = tz.tzical(str(tmp_path / "zone.ics")).get()
    assert [each.start.replace(tzinfo=zone) for each in found] == expected


@pytest.mark.parametrize(("language", "zone", "n_notes"), [("ja", "Asia/Tokyo", 0), ("en", "America/Lima", 1)])
def test_the_default_time_zone(tmp_path, monkeypatch, language, zone, n_notes):
    monkeypatch.setattr(tzlocal, "get_localzone_name", lambda: "America/Lima")
    notes = written(tmp_path, [(course("C", "A", "T", term="fall"), MON)], time_zone="", language=language).notes
    assert str(events(tmp_path / "calendars/classes/A.ics")[0].start.tzinfo) == zone
    assert len(notes) == n_notes


def test_uids_survive_a_new_solve_but_not_a_new_year(tmp_path):
    def uids(teacher, start, terms):
        written(
            tmp_path, [(course(id, "A", teacher, term="fall"), start + n) for n, id in enumerate("CD")], terms=terms
        )
        return {str(each["summary"]): str(each["uid"]) for each in events(tmp_path / "calendars/classes/A.ics")}

    first = uids("T", MON, TERMS)
    assert first["C"] != first["D"]
    assert uids("U", TUE, TERMS) == first
    assert [path.name for path in (tmp_path / "calendars/teachers").iterdir()] == ["U.ics"]
    assert uids("T", MON, (replace(FALL, first_day=date(2028, 10, 1), last_day=date(2028, 11, 1)),))["C"] != first["C"]


def test_a_class_gets_what_its_students_attend(tmp_path):
    write_outputs(faculty(terms=(replace(FALL, name=""),), time_zone="UTC"), tmp_path)
    names = {str(each["summary"]) for each in events(tmp_path / "calendars/classes/D.ics")}
    assert names == {"Lecture", "English", "French", "Physics"}


def test_awkward_names(tmp_path):
    write_outputs(awkward(), tmp_path, formats="ics")
    found = [events(path)[0] for path in (tmp_path / "calendars/teachers").iterdir()]
    assert sorted(str(each["summary"]) for each in found) == sorted(AWKWARD)
    assert all(each["location"] == each["summary"] for each in found)


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"terms": ()}, "first day"),
        ({"week": replace(WEEK, periods=(Period(name="1"),))}, "Periods"),
        ({"week": replace(WEEK, days=("Day 1",))}, "Day 1"),
    ],
)
def test_what_is_missing_is_named(tmp_path, change, word):
    (note,) = written(tmp_path, [(course("C", "A", "T", term="fall"), MON)], **change).notes
    assert word in note("en")
    assert not (tmp_path / "calendars").exists()
