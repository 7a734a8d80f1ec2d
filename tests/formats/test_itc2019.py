"""ITC-2019 files, with costs worked by hand from the competition's rules."""

import pytest

import tt_core
from tt_core import InputError

# Class 1 is on Mon and Wed from slot 100 to 110, class 2 on Mon from 112 to 130, and class 3 on Tue from 100 to 110 in
# the second week only. It takes 3 slots to get from class 1's room to that of class 2.
INSTANCE = """<?xml version="1.0" encoding="UTF-8"?>
<problem name="tiny" nrDays="3" slotsPerDay="288" nrWeeks="2">
<optimization time="2" room="3" distribution="10" student="100"/>
<rooms>
<room id="1" capacity="1"><travel room="2" value="3"/></room>
<room id="2" capacity="9"><unavailable days="010" start="0" length="288" weeks="01"/></room>
</rooms>
<courses>
<course id="1"><config id="1"><subpart id="1"><class id="1" limit="2"><room id="1" penalty="4"/>
<time days="101" start="100" length="10" weeks="11" penalty="1"/></class></subpart></config></course>
<course id="2"><config id="2"><subpart id="2"><class id="2" limit="1"><room id="2" penalty="0"/>
<time days="100" start="112" length="18" weeks="11" penalty="0"/></class>
<class id="3" limit="1"><room id="1" penalty="0"/><room id="2" penalty="0"/>
<time days="010" start="100" length="10" weeks="01" penalty="0"/></class></subpart></config></course>
</courses>
<distributions></distributions>
<students><student id="1"><course id="1"/><course id="2"/></student><student id="2"><course id="2"/></student>
</students>
</problem>
"""
SOLUTION = """<solution name="tiny">
<class id="1" days="101" start="100" weeks="11" room="1"><student id="1"/></class>
<class id="2" days="100" start="112" weeks="11" room="2"><student id="1"/></class>
<class id="3" days="010" start="100" weeks="01" room="1"><student id="2"/></class>
</solution>
"""


def scored(folder, instance=INSTANCE, solution=SOLUTION):
    (folder / "tiny.xml").write_text(instance)
    (folder / "solution.xml").write_text(solution)
    problem = tt_core.read(folder / "tiny.xml")
    return tt_core.check(problem, tt_core.read_timetable(folder / "solution.xml", problem))


def with_distribution(kind, how):
    classes = "".join(f'<class id="{n}"/>' for n in "123")
    return INSTANCE.replace(
        "<distributions>", f'<distributions><distribution type="{kind}" {how}>{classes}</distribution>'
    )


def test_penalties_are_weighted_and_no_time_to_travel_is_a_clash(tmp_path):
    score = scored(tmp_path)
    assert (score.hard, score.costs) == (0, {"time": 2, "room": 12, "distribution": 0, "student_clash": 100})
    assert scored(tmp_path, INSTANCE.replace('value="3"', 'value="2"')).costs["student_clash"] == 0


@pytest.mark.parametrize(
    ("kind", "penalties"),
    {
        "SameStart": 2, "SameTime": 2, "DifferentTime": 1, "SameDays": 2, "DifferentDays": 1, "SameWeeks": 0,
        "DifferentWeeks": 3, "SameRoom": 2, "DifferentRoom": 1, "Overlap": 3, "NotOverlap": 0, "SameAttendees": 1,
        "Precedence": 0, "WorkDay(29)": 1, "WorkDay(30)": 0, "MinGap(2)": 0, "MinGap(3)": 1, "MaxDays(1)": 2,
        "MaxDayLoad(9)": 20,  # (19 + 1 + 19 + 1 + 1) over two weeks, rounded down
        "MaxBreaks(0,1)": 1, "MaxBreaks(0,2)": 0, "MaxBlock(29,2)": 1, "MaxBlock(30,2)": 0, "MaxBlock(5,1)": 0,
    }.items(),
)  # fmt: skip
def test_each_distribution(tmp_path, kind, penalties):
    assert scored(tmp_path, with_distribution(kind, 'penalty="1"')).costs["distribution"] == 10 * penalties
    assert bool(scored(tmp_path, with_distribution(kind, 'required="true"')).hard) == bool(penalties)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('weeks="01" room="1"', 'weeks="01" room="2"'),  # which is closed then
        ('weeks="11" room="1"', 'weeks="11" room="2"'),
        ('weeks="11" room="1"', 'weeks="11"'),
        ('start="112"', 'start="113"'),
        ('weeks="01"', 'weeks="10"'),
        ('<student id="2"/>', ""),
        ('<student id="2"/>', '<student id="2"/><student id="1"/>'),
        ('room="1"><student id="1"/>', 'room="1"><student id="1"/><student id="2"/>'),
    ],
)
def test_a_solution_that_breaks_a_rule_is_not_valid(tmp_path, old, new):
    assert scored(tmp_path, solution=SOLUTION.replace(old, new)).hard


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('days="101"', 'days="1010"', 10, "3 zeros and ones"),
        ('length="18"', 'length="177"', 12, "from 1 to 176"),
        ('<travel room="2"', '<travel room="7"', 5, 'no room "7"'),
        ('<class id="3" limit', '<class id="2" limit', 13, "given twice"),
        ('<class id="3" limit', '<class id="3" parent="1" limit', 13, "no class of this config"),
        ("<distributions>", '<distributions><distribution type="MaxDays"/>', 16, "no distribution type"),
        ("<rooms>", "<rooms><hall/>", 4, "cannot hold <hall>"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, line, words):
    with pytest.raises(InputError) as caught:
        scored(tmp_path, INSTANCE.replace(old, new))
    (note,) = caught.value.notes
    assert note.origin.row == line
    assert words in note.text.en


def test_the_written_solution_reads_back_with_its_sections(tmp_path):
    (tmp_path / "tiny.xml").write_text(INSTANCE)
    problem = tt_core.read(tmp_path / "tiny.xml")
    result = tt_core.solve(problem, moves=2000)
    assert (result.status, result.score.soft) == ("complete", 14)
    tt_core.write(result, tmp_path / "out", formats=["csv"])
    for name in ("timetable.xml", "timetable.csv"):
        again = tt_core.read_timetable(tmp_path / "out" / name, problem)
        assert again.placements == result.timetable.placements
        assert {name: sorted(each) for name, each in again.enrolments.items()} == {"1": ["1", "3"], "2": ["2"]}
