"""Old and untidy files: each is read as a tidy one, with a warning. Where FET is installed, it saves that tidy one."""

import re
import shutil
import subprocess

import pytest
from support.fet_files import activity, among, fet_text, rooms, rule, slots, tag

from tt_core import read

ACTIVITIES = [activity(1, tags="lab"), activity(2), activity(3, "T2", "G3", subject="Art")]
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
LAB_IN_R1 = {"Subject": "Maths", "Activity_Tag": "lab", "Room": "R1"}


def text(*time, space=()):
    return fet_text(ACTIVITIES, time, space)


def min_days(weight=95, days=1, ids=(1, 2), consecutive=True):
    return rule("MinDaysBetweenActivities", weight, Consecutive_If_Same_Day=consecutive, **among(*ids), MinDays=days)


def min_n_days(**fields):
    return tag("ConstraintMinNDaysBetweenActivities", **fields, **among(1, 2), MinDays=1)


def stretch(kind, day, start, end, **whose):
    return rule(kind, **whose, Day=day, Start_Hour=start, End_Hour=end)


def old_hours(original):
    hours = "<Number>6</Number>" + "".join(f"<Name>h{n}</Name>" for n in range(1, 8))
    return re.sub(r"(?s)(?<=<Hours_List>).*(?=</Hours_List>)", hours, original)


def twice(original, pattern, again):
    return re.sub(pattern, lambda match: match[0] + again, original, count=1, flags=re.DOTALL)


PLAIN = text()
ROOMED = text(space=[rule("SubjectActivityTagPreferredRoom", **LAB_IN_R1)])
GAPS = text(rule("StudentsMaxGapsPerWeek", Max_Gaps=0))
# name: (the file, its tidy form, words of the warning)
CASES = {
    "min n days": (
        text(min_n_days(Weight_Percentage=95, Adjacent_If_Broken="no")), text(min_days(consecutive=False)), "old name",
    ),
    "compulsory": (text(min_n_days(Weight=1, Compulsory="yes")), text(min_days()), "read as 95%"),
    "not compulsory": (
        text(min_n_days(Weight=1, Compulsory="no")), text(min_days(0, consecutive=False)), "read as 0%",
    ),
    "three grouped": (
        text(rule("3ActivitiesGrouped", **PAIR, Third_Activity_Id=3)),
        text(rule("ThreeActivitiesGrouped", **PAIR, Third_Activity_Id=3)), "old name",
    ),
    "preferred times": (
        text(rule("ActivityPreferredTimes", Activity_Id=1, **slots("Preferred_Time", "Mon1 Tue2"))),
        text(rule("ActivityPreferredStartingTimes", Activity_Id=1, **slots("Preferred_Starting_Time", "Mon1 Tue2"))),
        "old name",
    ),
    "no gaps": (text(tag("ConstraintStudentsNoGaps", Weight=1, Compulsory="yes")), GAPS, "read as 100%"),
    "early": (
        text(rule("StudentsSetEarly", Students="G1")),
        text(rule("StudentsSetEarlyMaxBeginningsAtSecondHour", Students="G1", Max_Beginnings_At_Second_Hour=0)),
        "old name",
    ),
    "stretches of a teacher": (
        old_hours(text(stretch("TeacherNotAvailable", "Mon", "h2", "h4", Teacher_Name="T1"),
                       stretch("TeacherNotAvailable", "Tue", "h6", "h7", Teacher_Name="T1"))),
        text(rule("TeacherNotAvailableTimes", Teacher="T1", **slots("Not_Available_Time", "Mon2 Mon3 Tue6"))),
        "old name",
    ),
    "a stretch after a list": (
        text(rule("BreakTimes", **slots("Break_Time", "Mon3")), stretch("Break", "Tue", "h3", "h4")),
        text(rule("BreakTimes", **slots("Break_Time", "Mon3 Tue3"))), "old name",
    ),
    "a stretch of a room": (
        text(space=[stretch("RoomNotAvailable", "Mon", "h4", "h6", Room_Name="R1")]),
        text(space=[rule("RoomNotAvailableTimes", Room="R1", **slots("Not_Available_Time", "Mon4 Mon5"))]), "old name",
    ),
    "subject tags": (
        ROOMED.replace("Activity_Tag", "Subject_Tag").replace("SubjectActivityTag", "SubjectSubjectTag"),
        ROOMED, "old name",
    ),
    "a type that is gone": (text(rule("ActivityEndsDay", Activity_Id=1)), PLAIN, "no longer in FET"),
    "the end of the day among the hours": (old_hours(PLAIN), PLAIN, "'h7' is the end of the day"),
    "a variant of FET": (fet_text(ACTIVITIES, version="5.44.0-mapr", mode=""), PLAIN, "variant of FET ('mapr')"),
    "a flag": (text(min_days(consecutive="True")), text(min_days(consecutive=False)), "'True' as false"),
    "a teacher twice": (twice(PLAIN, "</Teacher>", tag("Teacher", Name="T1")), PLAIN, "'T1' is listed twice"),
    "a room twice": (twice(ROOMED, "</Room>", tag("Room", Name="R1", Capacity=1)), ROOMED, "'R1' is listed twice"),
    "a group given again with other subgroups": (
        twice(PLAIN, "</Year>", tag("Year", Name="Z", Group=[{"Name": "G3", "Subgroup": [{"Name": "S1"}]}])),
        twice(PLAIN, "</Year>", tag("Year", Name="Z", Group=[{"Name": "G3"}])), "'G3' is listed twice",
    ),
    "a field twice": (ROOMED.replace("<Room>R1", "<Room>R2</Room><Room>R1"), ROOMED, "the last is used"),
    "a constraint twice": (text(min_days(), min_days()), text(min_days()), "a copy of an earlier one"),
    "a blank number": (GAPS.replace("<Max_Gaps>0", "<Max_Gaps>"), GAPS, "reads as 0"),
    "a blank weight": (text(min_days("")), text(min_days(0)), "reads as 0"),
    "a minimum below 1": (text(min_days(days=-1)), PLAIN, "sets no minimum"),
    "a deleted activity": (text(min_days(ids=(1, 2, 9))), text(min_days()), "no activity with the id '9'"),
    "a deleted tag": (text(space=[rule("ActivityTagPreferredRoom", Activity_Tag="x", Room="R1")]), PLAIN, "tag 'x'"),
    "a blank subject": (text(space=[rule("SubjectPreferredRoom", Subject="", Room="R1")]), PLAIN, "about no activity"),
    "a deleted teacher's home": (
        text(space=[rule("TeacherHomeRooms", Teacher="gone", **rooms("R1", "R2"))]), PLAIN, "no teacher 'gone'",
    ),
}  # fmt: skip
EACH = pytest.mark.parametrize(("untidy", "tidy", "words"), CASES.values(), ids=CASES)


def load(path, content):
    path.write_text(content, encoding="utf-8")
    return read(path)


@EACH
def test_it_is_read_as_its_tidy_form_with_a_warning(tmp_path, untidy, tidy, words):
    problem, plain = (load(tmp_path / "case.fet", each) for each in (untidy, tidy))
    assert problem == plain
    assert any(words in note.text.en and note.origin.row for note in problem.notes)
    assert not plain.notes


@pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")
@EACH
def test_fet_reads_it_so_too(tmp_path, untidy, tidy, words):
    problem = load(tmp_path / "case.fet", untidy)
    command = ["fet-cl", f"--inputfile={tmp_path / 'case.fet'}", f"--outputdir={tmp_path}", "--htmllevel=0"]
    subprocess.run(command, capture_output=True, check=True, timeout=60)
    saved = next(tmp_path.rglob("*_data_and_timetable.fet")).read_text(encoding="utf-8-sig")
    unlocked = re.sub(r"(?s)<(ConstraintActivityPreferred(?:StartingTime|Room))>.*?</\1>", "", saved)
    assert load(tmp_path / "case.fet", unlocked) == problem


def test_a_limit_on_a_deleted_tag_is_about_no_activity(tmp_path):
    limit = rule("TeachersActivityTagMaxHoursDaily", Activity_Tag="gone", Maximum_Hours_Daily=1)
    problem = load(tmp_path / "case.fet", text(limit))
    assert (problem.constraints, ["no activity tag 'gone'" in note.text.en for note in problem.notes]) == ((), [True])
