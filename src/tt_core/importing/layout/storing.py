"""layout.toml: written for people to read and edit, and so checked key by key."""

from __future__ import annotations

import dataclasses
import json
import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from types import UnionType
from typing import Any, Literal, NoReturn, Union, get_args, get_origin, get_type_hints

from ...formats.log import refusal
from ...formats.sheets.grid import letters
from ...model import Origin, Text
from ...spelling.doubts import CellError, brief
from ...spelling.names import nearest
from ..fields import FIELDS, NOTES
from .areas import LETTERS, Area, Place, column_number
from .parts import Layout, Meaning, TableLayout
from .templates import fields_of, is_valid

VERSION = 1
_HEAD = "# How `tt import` reads these files. To use it again, as it is or edited: tt import FILE --layout layout.toml"
_CHOICES: dict[str, Collection[str]] = {"field": FIELDS, "look_up": ("course", "teachers")}


def layout_text(layout: Layout) -> str:
    """With a line for each block, column and value, which no library's writer gives."""
    lines = [_HEAD, f"version = {VERSION}", *_pairs(_stated(layout, "tables"))]
    for table in layout.tables:
        lines += ["", "[[tables]]", *_pairs(_stated(table, "blocks", "columns"))]
        lines += ["blocks = [", *(f"  {_written(_stated(block))}," for block in table.blocks), "]"]
        columns = {name: _stated(column, "values") for name, column in table.columns.items()}
        lines += ["", "[tables.columns]", *_pairs(columns)]
        for name, column in table.columns.items():
            lines += ["", f"[tables.values.{_key(name)}]", *_pairs(column.values)] if column.values else []
    return "\n".join(lines) + "\n"


def _stated(part: Any, *apart: str) -> dict[str, Any]:
    """Without what is as it would be anyway."""
    values = ((field, getattr(part, field.name)) for field in dataclasses.fields(part) if field.name not in apart)
    found = {field.name: value for field, value in values if value not in (field.default, {})}
    return found | ({"shared": tuple(map(letters, found["shared"]))} if "shared" in found else {})


def _pairs(values: Mapping[str, Any]) -> list[str]:
    return [f"{_key(name)} = {_written(value)}" for name, value in values.items()]


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z][\w-]*", name, re.ASCII) else _written(name)


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}" if value else "{}"
    if type(value) is tuple and len(value) == 1:
        return _written(value[0])
    if type(value) in (tuple, list):
        return f"[{', '.join(map(_written, value))}]"
    return json.dumps(value if isinstance(value, int) else str(value), ensure_ascii=False).replace("\x7f", "\\u007f")


def read_layout(path: Path) -> Layout:
    """Raises InputError, naming the key that is wrong."""
    origin = Origin(file=path.name)
    try:
        stored = tomllib.loads(path.read_bytes().decode("utf-8-sig"))
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else str(error)
        text = Text("This layout cannot be read: {reason}", reason=reason)
        raise refusal(origin, text) from None
    if stored.pop("version", None) != VERSION:
        text = Text(
            "A layout must begin with version = {version}. If this one is from a later release, upgrade Komawari.",
            version=VERSION,
        )
        raise refusal(origin, text)
    try:
        layout: Layout = _read(Layout, stored, "")
    except CellError as error:
        raise refusal(origin, error.text) from None
    return layout


def _refuse(where: str, why: Text) -> NoReturn:
    raise CellError(Text("At {where}: {why}", where=where.lstrip("."), why=why))


def _read(kind: Any, value: Any, where: str) -> Any:
    """A stored value as the type that `parts.py` gives it. Where a list is wanted, one item may stand alone."""
    origin, inner = get_origin(kind), get_args(kind)
    if dataclasses.is_dataclass(kind):
        return _part(kind, _of_type(value, dict, where), where)
    if kind in (Area, Place):
        text = _of_type(value, str, where)
        try:
            return kind.parse(text)
        except CellError as error:
            _refuse(where, error.text)
    if origin is Literal:
        return _one_of(value, inner, where)
    if kind == Meaning:
        return _meaning(value, where)
    if origin in (Union, UnionType):  # with None, which is never written
        return _read(inner[0], value, where)
    if origin is dict:
        items = _of_type(value, dict, where).items()
        return {name: _read(inner[1], item, f"{where}.{brief(name)}") for name, item in items}
    if origin in (list, tuple):
        listed = enumerate(value if isinstance(value, list) else [value], 1)
        return origin(_read(inner[0], item, f"{where}[{n}]" if origin is list else where) for n, item in listed)
    return _of_type(_checked(where.rpartition(".")[2], value, where), kind, where)


def _part(kind: Any, stored: dict[str, Any], where: str) -> Any:
    """A table's values are written after its columns, and belong to them."""
    types = {name: own for name, own in get_type_hints(kind).items() if name != "values"}
    values = (
        _read(dict[str, dict[str, Meaning]], stored.pop("values", {}), f"{where}.values") if kind is TableLayout else {}
    )
    for name in stored:
        _one_of(name, types, f"{where}.{name}")
    for field in dataclasses.fields(kind):
        if stored.get(field.name, []) == [] and field.default is dataclasses.MISSING is field.default_factory:
            _refuse(where, Text('"{name}" is missing.', name=field.name))
    part = kind(**{name: _read(types[name], value, f"{where}.{name}") for name, value in stored.items()})
    for name in values:
        _one_of(name, part.columns, f"{where}.values")
    for name, column in part.columns.items() if kind is TableLayout else ():
        column.values = values.get(name, {})
    return part


def _checked(name: str, value: Any, where: str) -> Any:
    """What the type of a key does not say."""
    if name == "pieces" and not is_valid(_of_type(value, str, where)):
        why = Text(
            '"{pattern}" is not a pattern. Write fields in braces, as in {example}. They are: {fields}',
            pattern=brief(value),
            example="{course} ({teachers})",
            fields=", ".join(FIELDS),
        )
        _refuse(where, why)
    if name == "shared":
        return column_number(value if LETTERS.fullmatch(str(value)) else _one_of(value, ("A", "B", "C", "…"), where))
    return _one_of(value, _CHOICES[name], where) if name in _CHOICES else value


def _meaning(value: Any, where: str) -> Any:
    """Text, a list of texts, or a list of lessons."""
    are_lessons = isinstance(value, list) and any(isinstance(item, dict) for item in value)
    for item in value if isinstance(value, list) else [value]:
        for slot, text in _of_type(item, dict, where).items() if are_lessons else [(NOTES, item)]:
            _of_type(text, str, where)
            for field in fields_of(slot):
                _one_of(field, FIELDS, where)
    return value


def _one_of(value: Any, choices: Collection[str], where: str) -> Any:
    if not isinstance(value, str) or value not in choices:
        near = nearest(str(value), choices) or ", ".join(choices)
        why = Text('"{value}" is not known here. Use: {choices}', value=brief(str(value)), choices=near)
        _refuse(where, why)
    return value


def _of_type(value: Any, kind: type, where: str) -> Any:
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        wanted = {
            str: Text("Write text in quotes."),
            int: Text("Write a whole number, without quotes."),
            bool: Text("Write true or false."),
            dict: Text("Write a table of keys and values."),
        }
        _refuse(where, wanted[kind])
    return value
