"""Commands for people to paste."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w@%+=:,./-]+")  # unlike shlex, this leaves Japanese names bare


def command_line(words: Iterable[str]) -> str:
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if os.name == "nt":
        return word if _PLAIN.fullmatch(word.replace("\\", "/")) else f'"{word}"'
    return word if _PLAIN.fullmatch(word) else shlex.quote(word)
