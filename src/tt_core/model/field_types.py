"""Hold a value of the model to the annotations of its class, so that a new field needs no check of its own.

Each field is tested for all its owners at once, and a tuple that many of them share is tested once. A library would
walk a shared list of rooms again for every course.
"""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import chain, tee
from numbers import Integral, Real
from operator import attrgetter, itemgetter
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

# NumPy's numbers will do, and anything can be true or false.
_ACCEPTED: dict[type, type] = {int: Integral, float: Real, bool: object}


class Mistyped(NamedTuple):
    path: str  # such as `Course('A1').teachers[0]`
    value: object
    annotation: Any  # without `| None`


def mistyped(path: str, value: object, annotation: Any) -> Iterator[Mistyped]:
    """The innermost parts of `value` that are not what their annotations say."""
    if _all_fit([value], annotation):
        return
    annotation = _alternative(value, annotation)
    if not _are_instances([value], annotation):
        yield Mistyped(path, value, annotation)
        return
    if (name := getattr(value, "id", None) or getattr(value, "name", None)) and dataclasses.is_dataclass(value):
        path = f"{type(value).__name__}({name!r})"
    for step, parts, part_annotation in _parts([value], annotation):
        for index, part in enumerate(parts):
            yield from mistyped(path + step.format(index), part, part_annotation)


def _all_fit(values: Iterable[Any], annotation: Any) -> bool:
    if get_origin(annotation) in (Union, UnionType):
        by_class = defaultdict(list)
        for value in values:
            by_class[type(value)].append(value)
        if NoneType in get_args(annotation):
            by_class.pop(NoneType, None)
        return all(_all_fit(alike, _alternative(alike[0], annotation)) for alike in by_class.values())
    if annotation in (str, int, float, bool):
        return _are_instances(values, annotation)
    keys, values = tee(values)
    distinct = list(dict(zip(map(id, keys), values, strict=True)).values())
    return _are_instances(distinct, annotation) and all(
        _all_fit(parts, part_annotation) for _, parts, part_annotation in _parts(distinct, annotation)
    )


def _alternative(value: object, annotation: Any) -> Any:
    """The member of a union that has the value's class, or else the first member."""
    if get_origin(annotation) not in (Union, UnionType):
        return annotation
    members = [member for member in get_args(annotation) if member is not NoneType]
    return next((member for member in members if get_origin(member) is type(value)), members[0])


def _are_instances(values: Iterable[Any], annotation: Any) -> bool:
    """Whether the values are of the annotation's own type. What they contain is not looked at."""
    kind, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if kind is Literal:
        return all(value in arguments for value in values)
    if kind is tuple and ... not in arguments:
        return all(isinstance(value, tuple) and len(value) == len(arguments) for value in values)
    return all(issubclass(found, _ACCEPTED.get(kind, kind)) for found in set(map(type, values)))


def _parts(values: list[Any], annotation: Any) -> Iterator[tuple[str, Iterable[Any], Any]]:
    """For each field or kind of item that the values have: its step in a path, what they hold there, and its type."""
    kind, arguments = get_origin(annotation), get_args(annotation)
    if kind is Mapping:
        yield ".keys()[{}]", chain.from_iterable(values), arguments[0]
        yield ".values()[{}]", chain.from_iterable(value.values() for value in values), arguments[1]
    elif kind is frozenset or ... in arguments:
        yield "[{}]", chain.from_iterable(values), arguments[0]
    elif kind is tuple:
        for index, argument in enumerate(arguments):
            yield f"[{index}]", map(itemgetter(index), values), argument
    elif kind is None:
        for subclass in dict.fromkeys(map(type, values)):
            owners = [value for value in values if type(value) is subclass]
            for name, field_annotation in _fields(subclass).items():
                yield f".{name}", map(attrgetter(name), owners), field_annotation


@cache
def _fields(kind: Any) -> dict[str, Any]:
    """A class's fields and their types, without origins and notes, which no engine reads and `repr` leaves out."""
    if dataclasses.is_dataclass(kind):
        annotations = get_type_hints(kind)
        return {field.name: annotations[field.name] for field in dataclasses.fields(kind) if field.repr}
    return get_type_hints(kind) if hasattr(kind, "_fields") else {}
