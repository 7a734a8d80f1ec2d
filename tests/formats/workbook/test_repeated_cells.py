"""What is read once and then remembered gives what it would if it were read every time."""

import random
from dataclasses import replace

import pytest
from support.books import ONE_COURSE, kinds, load, refused

from tt_core.model import InputError, Period, Week
from tt_core.model.validation import validate
from tt_core.spelling.clock import has_hours
from tt_core.spelling.doubts import CellError
from tt_core.spelling.names import fold
from tt_core.spelling.time_items import ItemReader
from tt_core.spelling.time_tokens import tokens_of
from tt_core.spelling.times import Times

WEEK = Week(days=("Mon", "Tue", "Wed", "Thu", "Fri"), periods=tuple(Period(name=name) for name in "12345"))
WORDS = ["Mon", "Tue", "木", "MW", "daily", "1", "3", "4限", "-", "/", "pm", "9:00-10:00", "(0.5)", "(0,5)", "onward"]


def said(read, text):
    try:
        return [(item.days, item.periods, item.hours, item.strength) for item in read(text)]
    except CellError as error:
        return error.text.en


def test_a_cell_of_times_says_the_same_clause_by_clause_as_whole():
    times, rng = Times(WEEK), random.Random(1)

    def whole(text):
        return ItemReader(times, text).read(tokens_of(text, WEEK.days, has_hours(fold(text))))

    n_read = 0
    for _ in range(3000):
        clauses = [[rng.choice(WORDS[:6]), *rng.choices(WORDS, k=rng.randrange(3))] for _ in range(rng.randint(1, 3))]
        text = rng.choice((", ", ",", "、")).join(map(" ".join, clauses))
        assert said(times.items, text) == said(whole, text), text
        n_read += isinstance(said(whole, text), list)
    assert n_read > 500


def test_every_row_with_a_doubtful_cell_is_told(tmp_path):
    courses = "course|classes|teachers\nMaths|1A|Vale, Reed"
    problem = load(tmp_path, Courses=courses, Teachers="teacher|avoid\nVale|Mon (1)\nReed|Mon (1)")
    assert kinds(problem) == {("Teachers!B2", "strength-or-period"), ("Teachers!B3", "strength-or-period")}
    mistakes = refused(load, tmp_path, Courses=courses, Teachers="teacher|not at\nVale|Mon 99\nReed|Mon 99")
    assert list(mistakes) == ["Teachers!B2", "Teachers!B3"]


def test_a_date_closes_a_teacher_but_is_no_time_for_a_course(tmp_path):
    courses = "course|classes|teachers|not at\nMaths|1A|Vale|Mon 1, 2027-05-11"
    assert "Courses!D2" in refused(load, tmp_path, Courses=courses, Teachers="teacher|not at\nVale|Mon 1, 2027-05-11")


def test_a_problem_that_was_read_has_its_types_tested_once_it_is_changed(tmp_path):
    problem = load(tmp_path, Courses=ONE_COURSE)
    validate(problem)
    with pytest.raises(InputError, match=r"\.courses must be a tuple"):
        validate(replace(problem, courses=list(problem.courses)))
    problem.weights["avoid"] = "heavy"
    with pytest.raises(InputError, match=r"Problem\.weights.* must be a float"):
        validate(problem)
