"""Write a list of names so that the reader splits it into the same ones."""

from __future__ import annotations

import re
from collections.abc import Collection

_SPLITS_NAMES = re.compile(r'[,，、､;；\r\n"]')
_SPLITS_ROOMS = re.compile(r'[,，、､;；\r\n"+＋]')


def name_list(names: Collection[str]) -> str:
    return _joined(names, ", ", _SPLITS_NAMES)


def room_set(rooms: Collection[str]) -> str:
    """Rooms that are used at once."""
    return _joined(rooms, "+", _SPLITS_ROOMS)


def _joined(names: Collection[str], separator: str, splits: re.Pattern[str]) -> str:
    if not splits.search("".join(names)):
        return separator.join(names)
    return separator.join('"' + name.replace('"', '""') + '"' if splits.search(name) else name for name in names)
