"""What keeps large problems small, and that it changes no result."""

import random
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import pytest
from support import tiny_clock
from support.tiny import course, problem, week

import tt_core
from tt_core.engines.grid.compiler import columns, compile_problem, seating
from tt_core.model import InputError, Room, StudentClass
from tt_core.model.classes import ClassTree
from tt_core.search.job import prepare

CASES = Path(__file__).parents[1] / "cases" / "growth"


def test_a_large_block_is_seated_without_a_search(monkeypatch):
    monkeypatch.setattr(seating.Seating, "_search", None)
    case = tt_core.read(CASES / "block-rooms-cubic" / "in")
    (part,) = compile_problem(case, goals=False)
    assert max(part.arrays.units["lesson_end"] - part.arrays.units["lesson_at"]) == 200
    assert tt_core.solve(case, first=True).status == "complete"


def test_from_an_earlier_timetable_in_clock_time_lessons_share_one_list_of_rooms():
    rooms = tuple(Room(name=f"R{n}") for n in range(70))
    options, monday = tuple((room.name,) for room in rooms), tiny_clock.at([0], 9)
    case = replace(tiny_clock.problem(*(tiny_clock.course(f"C{n}", monday) for n in range(70))), rooms=rooms)
    case = replace(case, courses=tuple(replace(own, rooms=options) for own in case.courses))
    earlier = tt_core.solve(case, first=True).timetable
    (part,) = prepare(case, "tuned", first=False, earlier=earlier).compiled.parts
    assert len(part.arrays.choices) == len(rooms)
    assert tt_core.solve(case, earlier=earlier, moves=1000).timetable.placements == earlier.placements


def test_a_block_whose_rooms_must_all_shift_is_seated_without_a_search(monkeypatch):
    monkeypatch.setattr(seating.Seating, "_search", None)
    lists = [(n, n + 1) for n in range(300)] + [(0, 1)]
    seminars = [course(f"S{i}", block="B", rooms=tuple((f"R{n}",) for n in each)) for i, each in enumerate(lists)]
    (part,) = compile_problem(problem(*seminars, rooms=tuple(Room(name=f"R{n}") for n in range(301))))
    assert (len(part.arrays.units), len(part.arrays.lessons)) == (1, 301)


@pytest.mark.parametrize("seed", range(4))
def test_a_block_is_whole_exactly_if_it_can_be_seated(seed):
    rng, rooms = random.Random(seed), tuple(Room(name=name) for name in "abcd")
    options = [(), *3 * list(combinations("abcd", 1)), *combinations("abcd", 2)]
    outcomes = set()
    for _ in range(60):
        courses = [
            course(f"S{n}", block="B", rooms=tuple(rng.sample(options, 2)), weeks=rng.choice(["", "", "odd", "even"]))
            for n in range(5)
        ]
        case = problem(*courses, rooms=rooms)
        uses = (
            [use for each, option in zip(courses, way, strict=True) for use in product(option, case.layers[each.id])]
            for way in product(*(each.rooms for each in courses))
        )
        outcomes.add(fits := any(len(each) == len(set(each)) for each in uses))
        assert (len(compile_problem(case)[0].arrays.lessons) == 5) == fits
    assert outcomes == {True, False}


def test_marks_say_which_classes_overlap():
    rng = random.Random(1)
    classes = [StudentClass(name="0"), StudentClass(name="1")]
    classes += (
        StudentClass(name=str(n), part_of=str(rng.randrange(n)), division=rng.choice("xy")) for n in range(2, 40)
    )
    tree = ClassTree(classes)
    for a, b in product(map(str, range(40)), repeat=2):
        assert bool({*tree.marks(a)} & {*tree.rival_marks(b)}) == tree.overlap(a, b)


def test_a_class_finds_its_groups_without_its_siblings():
    classes = [StudentClass(name="Y"), *(StudentClass(name=f"K{n}", part_of="Y", division="a") for n in range(50))]
    tree = ClassTree([*classes, *(StudentClass(name=name, part_of="Y", division="b") for name in "EF")])
    every = tree.groups("Y", {"E"})
    assert len(every) == 100
    assert set(tree.groups("Y", {"E"}, path=["K7"])) == {each for each in every if "K7" in each.classes}
    assert tree.groups("Y", {"E"}, path=["E"]) == every


def test_a_course_has_counters_only_for_its_own_rooms():
    rooms = tuple(Room(name=f"R{n}") for n in range(200))
    courses = (course(f"C{n}", lengths=(1, 1), rooms=((f"R{n}",), (f"R{n + 1}",))) for n in range(0, 200, 2))
    case = problem(*courses, rooms=rooms, weights={"one_room": 1})
    assert compile_problem(case)[0].arrays.n_room_set_counts == 200
    assert tt_core.solve(case, moves=50_000).status == "complete"


def electives(n):
    """Most are of one crowd. The rest are longer, of a block, of other weeks, or of a part of the class."""
    odd_ones = [{"lengths": (2,)}, {"block": "B"}, {"block": "B"}, {"weeks": "odd"}, {"classes": ("K1",)}]
    fields = [*odd_ones, {"lengths": (1, 1)}, *[{}] * n]
    courses = (course(f"E{i}", **{"classes": ("K",), "required": False, **each}) for i, each in enumerate(fields))
    classes = (StudentClass(name="K"), StudentClass(name="K1", part_of="K"))
    return problem(*courses, classes=classes, grid=week(5), electives_may_overlap=True, weights={"elective_overlap": 8})


def test_a_crowd_of_electives_is_not_listed_in_pairs():
    small, large = (len(compile_problem(electives(n))[0].arrays.pairs) for n in (100, 1000))
    assert large <= 10 * small


def test_a_crowd_of_electives_costs_what_its_pairs_do():
    score = tt_core.solve(electives(100), moves=20_000).score
    assert score.soft == 8 * sum(violation.count for violation in score.violations)
    assert len(score.violations) < score.soft / 8 / 2


def test_a_number_too_large_for_the_kernel_is_refused(monkeypatch):
    with pytest.raises(OverflowError):
        columns.records("room_limits", at=[1, 2**31])
    monkeypatch.setattr("tt_core.engines.grid.compiler.draft.Draft.cost_row", lambda *_: 2**31)
    with pytest.raises(InputError, match="too large to be searched"):
        compile_problem(problem(course("A")))
