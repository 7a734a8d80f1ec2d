from dataclasses import asdict, fields

from support.tiny import course, problem

from tt_core.model import Origin, Resource, Term, TimeRule
from tt_core.model.attendance import Attendance
from tt_core.model.pieces import resolve_one


def test_a_time_rules_piece_keeps_every_other_field():
    given = {
        "subject": Resource("teacher", "T1"),
        "courses": ("A", "B"),
        "goal": "avoid",
        "strength": 2.0,
        "during": Term(name=""),
        "label": "avoid",
        "origin": Origin(file="book.xlsx"),
        "slots": frozenset({1}),
        "meeting": 1,
        "start_only": True,
        "flat": True,
        "weeks": frozenset({2}),
    }
    assert given.keys() == {field.name for field in fields(TimeRule)}
    rule = TimeRule(**given)
    (piece,) = resolve_one(Attendance(problem(course("A", teachers=("T1",)), course("B"), rules=[rule])), rule)
    assert asdict(piece) == asdict(rule) | {"courses": ("A",)}
