"""`@frozen` is `@dataclass(frozen=True, slots=True, kw_only=True)`, made quick in two ways.

A frozen dataclass sets each field through a call of `object.__setattr__`, so a Course takes six times as long to build
as one that could be changed. Here a new object has its fields assigned plainly, as one of a subclass that allows it,
and then takes its own class.

A dataclass also compiles its methods as it is defined, which every command would wait for. Here each is compiled when
it is first used.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, ParamSpec, TypeVar, dataclass_transform

P = ParamSpec("P")
T = TypeVar("T")
Method = Callable[..., Any]

_FROM_FACTORY = object()  # the default of a field that has a `default_factory`


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """For a class with no `__post_init__`, whose every field is an argument."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` would describe it as taking no arguments
    made: Any = dataclass(frozen=True, slots=True, kw_only=True, init=False, eq=False, repr=False)(cls)
    if hasattr(made, "__post_init__") or not all(own.init for own in fields(made)):
        raise TypeError(f"{cls.__name__} needs a plain dataclass")
    for name, write in (("__init__", _init), ("__eq__", _eq), ("__hash__", _hash), ("__repr__", _repr)):
        if name not in vars(made):
            setattr(made, name, _CompiledOnUse(made, name, write))
    return made  # type: ignore[no-any-return]


def maker(cls: Callable[P, T]) -> Callable[P, T]:
    """A function to call in place of a `@frozen` class, where tens of thousands are built.

    It takes under half the time, since Python packs a class's arguments into a dict, only to unpack them again.
    """
    scope = {"_cls": cls, "_new": object.__new__, "_thawed": _thawed(cls)}
    return _assigning(cls, "*", ["self = _new(_thawed)"], ["return self"], **scope)


class _CompiledOnUse:
    """Stands in for a method until it is first looked up."""

    def __init__(self, cls: type, name: str, write: Callable[[type], Method]) -> None:
        self._cls, self._name, self._write = cls, name, write

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        method = self._write(self._cls)
        method.__name__, method.__qualname__ = self._name, f"{self._cls.__qualname__}.{self._name}"
        setattr(self._cls, self._name, method)
        return method.__get__(instance, owner)


def _init(cls: type) -> Method:
    before = ["_cls = self.__class__", "_set_class(self, _thawed(_cls))"]
    return _assigning(cls, "self, *", before, _set_class=vars(object)["__class__"].__set__, _thawed=_thawed)


def _assigning(cls: Any, first: str, before: list[str], after: Sequence[str] = (), **scope: Any) -> Method:
    """A function that takes every field. The lines `before` leave `self` thawed, and its own class in `_cls`."""
    declared = fields(cls)
    factories = {own.name: own.default_factory for own in declared if own.default_factory is not MISSING}
    body = [
        *(f"if {name} is _FROM_FACTORY: {name} = _factories[{name!r}]()" for name in factories),
        *before,
        *(f"self.{own.name} = {own.name}" for own in declared),
        "self.__class__ = _cls",
        *after,
    ]
    parameters = ", ".join([first, *(own.name for own in declared)])
    method = _compiled(parameters, body, _FROM_FACTORY=_FROM_FACTORY, _factories=factories, **scope)
    defaults = {own.name: own.default for own in declared if own.default is not MISSING}
    method.__kwdefaults__ = defaults | dict.fromkeys(factories, _FROM_FACTORY)
    method.__annotations__ = {own.name: own.type for own in declared}
    return method


@cache
def _thawed(cls: Any) -> type:
    """A subclass whose fields can be assigned. Python is quick at that only if both methods are `object`'s own."""
    plain = {"__slots__": (), "__setattr__": object.__setattr__, "__delattr__": object.__delattr__}
    return type(f"_Thawed{cls.__name__}", (cls,), plain)


def _eq(cls: type) -> Method:
    names = [own.name for own in fields(cls) if own.compare]
    same = f"{_values('self', names)} == {_values('other', names)}"
    return _compiled("self, other", [f"return {same} if other.__class__ is self.__class__ else NotImplemented"])


def _hash(cls: type) -> Method:
    names = [own.name for own in fields(cls) if (own.compare if own.hash is None else own.hash)]
    return _compiled("self", [f"return hash({_values('self', names)})"])


def _repr(cls: type) -> Method:
    names = [own.name for own in fields(cls) if own.repr]

    def method(self: object) -> str:
        shown = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__qualname__}({shown})"

    return method


def _values(owner: str, names: list[str]) -> str:
    """The source of a tuple of fields."""
    return "(" + "".join(f"{owner}.{name}, " for name in names) + ")"


def _compiled(parameters: str, body: list[str], **scope: Any) -> Method:
    exec("\n    ".join([f"def method({parameters}):", *body]), scope)
    method: Method = scope["method"]
    return method
