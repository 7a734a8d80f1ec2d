"""`@frozen` gives what `@dataclass(frozen=True, slots=True, kw_only=True)` gives."""

import copy
import inspect
import pickle
from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from tt_core.model import Course
from tt_core.model.frozen import frozen, maker

standard = dataclass(frozen=True, slots=True, kw_only=True)


def classes(decorator):
    @decorator
    class Base:
        name: str
        note: str = field(default="", compare=False, repr=False)

    @decorator
    class Sized(Base):
        size: int = 1
        parts: dict = field(default_factory=dict, hash=False)

    return Base, Sized


@pytest.mark.parametrize("decorator", [frozen, standard])
def test_it_is_made_compared_and_shown_as_a_dataclass(decorator):
    base, sized = classes(decorator)
    assert list(inspect.signature(sized).parameters) == ["name", "note", "size", "parts"]
    one, other = sized(name="a"), sized(name="a", note="differs")
    assert type(one) is sized and not hasattr(one, "__dict__")
    assert one == other and one.parts is not other.parts
    assert one != replace(one, size=2) and one != replace(one, parts={1: 2}) and base(name="a") != one
    assert hash(one) == hash(("a", 1))
    assert repr(other) == "classes.<locals>.Sized(name='a', size=1, parts={})"
    with pytest.raises(TypeError, match=r"Sized.__init__\(\) missing 1 required keyword-only argument: 'name'"):
        sized()
    with pytest.raises(FrozenInstanceError):
        one.size = 2
    with pytest.raises(FrozenInstanceError):
        del one.name


def test_a_maker_builds_what_its_class_does():
    _, sized = classes(frozen)
    one, other = maker(sized)(name="a", size=2), maker(sized)(name="a")
    assert (one, other) == (sized(name="a", size=2), sized(name="a")) and one.parts is not other.parts
    with pytest.raises(FrozenInstanceError):
        one.size = 3


def test_it_is_copied_and_pickled():
    course = Course(id="A", name="Algebra", students=3)
    assert pickle.loads(pickle.dumps(course)) == copy.deepcopy(course) == course


def test_a_user_can_subclass_it():
    class Plain(Course):
        pass

    @dataclass(frozen=True, kw_only=True)
    class Credited(Course):
        credits: int

    assert type(Plain(id="A", name="Algebra")) is Plain
    assert Credited(id="A", name="Algebra", credits=2).credits == 2


def test_a_class_that_it_would_build_wrongly_is_refused():
    class Checked:
        size: int

        def __post_init__(self):
            raise ValueError

    with pytest.raises(TypeError, match="Checked needs a plain dataclass"):
        frozen(Checked)
