"""Frozen dataclasses that are quick to make: a large campus needs hundreds of thousands."""

from __future__ import annotations

from dataclasses import MISSING, fields
from functools import update_wrapper
from typing import Any, TypeVar

T = TypeVar("T")

_INIT = """
def __init__(self, *, {names}):
    if type(self) is not _frozen:
        return _usual(self, {handed_on})
    _set(self, "__class__", _thawed)
    {assignments}
    self.__class__ = _frozen
"""


def quick(cls: type[T]) -> type[T]:
    """For `dataclass(frozen=True, slots=True, kw_only=True)`, whose `__init__` calls a function for each field.

    This one assigns them plainly, while the object is of a subclass that allows it. A subclass keeps the usual way.
    """
    made: Any = cls
    usual = made.__init__
    thawing = {"__slots__": (), "__setattr__": object.__setattr__, "__delattr__": object.__delattr__}
    scope: dict[str, Any] = {
        "_frozen": cls,
        "_thawed": type(cls.__name__, (cls,), thawing),
        "_set": object.__setattr__,
        "_usual": usual,
        "_defaults": usual.__kwdefaults__,
        "_factories": {each.name: each.default_factory for each in fields(made) if each.default_factory is not MISSING},
    }
    names = [each.name for each in fields(made)]
    assignments = (
        f"self.{name} = _factories[{name!r}]() if {name} is _defaults[{name!r}] else {name}"
        if name in scope["_factories"]
        else f"self.{name} = {name}"
        for name in names
    )
    handed_on = ", ".join(f"{name}={name}" for name in names)
    exec(_INIT.format(names=", ".join(names), handed_on=handed_on, assignments="; ".join(assignments)), scope)
    made.__init__ = update_wrapper(scope["__init__"], usual)
    made.__init__.__kwdefaults__ = usual.__kwdefaults__
    return cls
