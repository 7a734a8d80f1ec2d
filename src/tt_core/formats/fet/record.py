"""The fields of one element, whichever version of FET spelled them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from xml.etree.ElementTree import Element

from ...model import InputError, Note, Text
from ..xml import Document

MOST_MISTAKES = 100
_RESPELLED = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    "Number_Of_Students": "Number_of_Students",
    "Preferred_Room": "Room",
    **{f"{kind}_{unit}": unit for kind in ("Preferred", "Preferred_Starting", "Selected") for unit in ("Day", "Hour")},
}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_KINDS = {
    "Day": Text("day", "曜日"),
    "Hour": Text("hour", "時限"),
    "Teacher": Text("teacher", "教員"),
    "Students": Text("students set", "学生グループ"),
    "Subject": Text("subject", "科目"),
    "Tag": Text("activity tag", "タグ"),
    "Room": Text("room", "教室"),
    "Building": Text("building", "建物"),
    "Id": Text("activity with the id", "活動 ID"),
}


class UnsupportedError(Exception):
    """A constraint that is right in FET, in a form that the model has no counterpart of."""

    def __init__(self, en: str, ja: str) -> None:
        super().__init__(en)
        self.form = Text(en, ja)


@contextmanager
def gathering(mistakes: list[Note]) -> Iterator[None]:
    """Note the mistake in one record and go on, so that one pass reports them all."""
    try:
        yield
    except InputError as error:
        mistakes += error.notes
        if len(mistakes) >= MOST_MISTAKES:
            raise InputError(mistakes) from None


@cache
def _says_nothing(tag: str) -> bool:
    return tag.startswith("Number_of_") or tag in ("Comments", "Permanently_Locked")


class Record:
    def __init__(self, document: Document, element: Element) -> None:
        self.document = document
        self.element = element
        self._fields: dict[str, list[Element]] = {}
        self._read: set[str] = set()
        for child in element:
            self._fields.setdefault(_RESPELLED.get(child.tag, child.tag), []).append(child)

    def wrong(self, en: str, ja: str, element: Element | None = None) -> InputError:
        return InputError([Note(Text(en, ja), self.document.origin(self.element if element is None else element))])

    def all(self, tag: str) -> list[Element]:
        self._read.add(tag)
        return self._fields.get(tag, [])

    def records(self, tag: str) -> list[Record]:
        return [Record(self.document, element) for element in self.all(tag)]

    def one(self, tag: str) -> Element:
        found = self.all(tag)
        if not found:
            raise self.wrong(f"<{self.element.tag}> has no <{tag}>", f"<{self.element.tag}> に <{tag}> がありません")
        if len(found) > 1:
            raise self.wrong(f"<{found[1].tag}> is given twice", f"<{found[1].tag}> が2つあります", found[1])
        return found[0]

    def text(self, tag: str) -> str:
        """A field as it stands, since FET's names may begin or end with spaces. Empty if there is none."""
        return self.one(tag).text or "" if self.all(tag) else ""

    def integer(self, tag: str, *, default: int | None = None, least: int = 0) -> int:
        if default is not None and not self.text(tag).strip():
            return default
        return self.as_integer(self.one(tag), least)

    def as_integer(self, element: Element, least: int = 0) -> int:
        word = (element.text or "").strip()
        if word.isdecimal() and len(word) <= 10 and int(word) >= least:
            return int(word)
        raise self.wrong(
            f"<{element.tag}> must be a whole number, {least} or more, not '{word}'",
            f"<{element.tag}> は {least} 以上の整数にしてください（「{word}」になっています）",
            element,
        )

    def flag(self, tag: str, *, default: bool = False) -> bool:
        word = self.text(tag).strip()
        if word and word.lower() not in _FLAGS:
            en, ja = f"<{tag}> must be true or false, not '{word}'", f"<{tag}> は true か false にしてください"
            raise self.wrong(en, ja, self.one(tag))
        return _FLAGS.get(word.lower(), default)

    def weight(self) -> float:
        """From 0 to 100."""
        element = self.one("Weight_Percentage")
        word = (element.text or "").strip()
        try:
            if 0 <= float(word) <= 100:
                return float(word)
        except ValueError:
            pass
        raise self.wrong(
            f"the weight must be a number from 0 to 100, not '{word}'",
            f"重みは 0 から 100 までの数にしてください（「{word}」になっています）",
            element,
        )

    def name(self, tag: str, known: Collection[str]) -> str:
        return self._known(tag, self.one(tag), known)

    def optional_name(self, tag: str, known: Collection[str]) -> str | None:
        return self.name(tag, known) if self.text(tag) else None

    def names(self, tag: str, known: Collection[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._known(tag, element, known) for element in self.all(tag)))

    def _known(self, tag: str, element: Element, known: Collection[str]) -> str:
        name = element.text or ""
        if name not in known:
            raise self.unknown(tag, element, known)
        return name

    def unknown(self, tag: str, element: Element, known: Iterable[str] = ()) -> InputError:
        from difflib import get_close_matches

        name, kind = element.text or "", _KINDS[tag.rpartition("_")[2]]
        en, ja = f"there is no {kind.en} '{name}'", f"{kind.ja}「{name}」はありません"
        for near in get_close_matches(name[:200], known, n=1):
            en, ja = f"{en}; is it '{near}'?", f"{ja}。「{near}」ではありませんか"
        return self.wrong(en, ja, element)

    def signature(self) -> frozenset[tuple[str, str | None]]:
        """Equal for two flat records that say the same."""
        return frozenset(
            (tag, element.text)
            for tag, elements in self._fields.items()
            if tag != "Active" and not _says_nothing(tag)
            for element in elements
        )

    def refuse_unread(self) -> None:
        """A field from a later FET may change what a constraint means, unless it is switched off."""
        for tag in sorted(self._fields.keys() - self._read):
            element = self._fields[tag][0]
            if not _says_nothing(tag) and (len(element) or (element.text or "").strip() not in ("", "false")):
                raise UnsupportedError(f"with <{element.tag}>", f"<{element.tag}> 付き")
