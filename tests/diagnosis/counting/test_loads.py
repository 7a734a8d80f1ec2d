from support.books import load

from tt_core.diagnosis.counting.loads import loads
from tt_core.model import Meeting, Placement, Timetable


def test_loads_worked_by_hand(tmp_path):
    problem = load(
        tmp_path,
        Courses="""id|course|term|classes|teachers|rooms|length|block
            a|A|spring|Y|Ito|21|2+1|
            b|B|autumn|1A|Ito|21, 22|2|
            c|C|year|1A|Abe|22|1|
            d|D|spring|1B|Ito|21|2|x
            e|E|spring|1B|Abe|22|2|x""",
        Classes="class|part of|not at\nY||Fri\n1A|Y|\n1B|Y|Thu",
        Teachers="teacher|only at|max per day|max days\nIto|Mon 1-4||\nAbe||2|3",
    )
    found = {who.name: tuple(each) for who, each in loads(problem).items()}
    assert found == {
        "Ito": (5, 4), "Abe": (3, 6), "1A": (4, 20), "1B": (5, 15), "Y": (5, 15), "21": (5, 25), "22": (3, 25)
    }  # fmt: skip
    assert loads(problem, Timetable({Meeting("a", 1): Placement(0, ("22",))}))["room", "22"] == (5, 25)
    for who, load_of_one in loads(problem).items():
        assert loads(problem, wanted=who.__eq__) == {who: load_of_one}


def test_in_clock_time_a_load_is_ticks_within_the_hours_of_teaching(tmp_path):
    problem = load(
        tmp_path,
        Courses="""course|teachers|rooms|pattern
            A|Ito|21|MWF 9:00-10:00
            B|Ito|22|Mon 13:00-15:00
            C|Abe|22|Tue 9:00-9:30""",
        Teachers="teacher|not at|max per day\nIto|Mon 14:00-|\nAbe||2 hours",
    )
    hours = {who.name: (found.needed / 12, found.free / 12) for who, found in loads(problem).items()}
    assert hours == {"Ito": (5, 7.5), "Abe": (0.5, 4.5), "21": (3, 8.5), "22": (2.5, 8.5)}
