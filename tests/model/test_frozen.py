"""A dataclass that is quick to make behaves as any other."""

import pickle
from dataclasses import FrozenInstanceError, dataclass, replace

import pytest

from tt_core.model import Origin


def test_it_is_frozen_and_of_its_own_class():
    origin = Origin(file="a", row=2)
    assert type(origin) is Origin and (origin.sheet, origin.row) == ("", 2)
    assert pickle.loads(pickle.dumps(origin)) == replace(origin, columns={"id": "A"}) == origin
    with pytest.raises(FrozenInstanceError):
        origin.row = 3
    with pytest.raises(TypeError, match="file"):
        Origin()


def test_each_gets_a_default_of_its_own():
    a, b = Origin(file="a"), Origin(file="b")
    assert a.columns == {} and a.columns is not b.columns


def test_it_can_be_subclassed():
    class Plain(Origin):
        pass

    @dataclass(frozen=True, kw_only=True)
    class Wider(Origin):
        note: str = ""

    assert (type(Plain(file="a")), Plain(file="a").columns) == (Plain, {})
    assert Wider(file="a", note="b").note == "b"
