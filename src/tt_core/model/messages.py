"""Messages: written in English, and worded in a language only when they are shown."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from math import floor, log10
from typing import Literal, NamedTuple

from ..locale import LANGUAGES, catalogue

Language = str  # "en", or the name of a catalogue in `locale/`
Words = str | Callable[[Language], str]  # a user's own text, or something that can be worded


def number(value: float) -> str:
    """At most two decimals, and none that are zero. What is more than nothing never shows as 0."""
    if isinstance(value, int):
        return f"{value:,}"
    if 0 < value < 0.01:
        return f"{value:.{-floor(log10(value))}f}".rstrip("0")
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def worded(words: Words, language: Language) -> str:
    return words if isinstance(words, str) else words(language)


class Remedy(NamedTuple):
    """What would get the user past a message. The command words it as an option, and the app as a button.

    `value` is the option's, where it is known: `teachers=G` for "map", or the name of a sheet.
    """

    action: Literal[
        "new", "import", "check", "solve", "map", "sheet", "encoding", "out", "time", "no-sections", "skip-unsupported"
    ]
    value: str = ""


class Text:
    """One message, such as `Text("No room {name}", name=name)`. Call it with a language to get the string.

    The English must be a literal, since it is the message's key in the catalogues. A value that can be called with a
    language, as a Text can, is worded in the message's. A message with no values keeps its braces.
    """

    __slots__ = ("_context", "_english", "_n", "_plural", "_values")

    def __init__(self, english: str, /, **values: object) -> None:
        self._english, self._values = english, values
        self._context = self._plural = ""
        self._n = 1.0

    @staticmethod
    def in_context(context: str, english: str, /, **values: object) -> Text:
        """A message whose English words translate differently in different contexts."""
        text = Text(english, **values)
        text._context = context
        return text

    @staticmethod
    def plural(one: str, many: str, n: float, /, **values: object) -> Text:
        """The form that goes with the number `n`, which the words show as `{n}`."""
        text = Text(one, n=number(n), **values)
        text._plural, text._n = many, n
        return text

    @staticmethod
    def plural_in(context: str, one: str, many: str, n: float, /, **values: object) -> Text:
        text = Text.plural(one, many, n, **values)
        text._context = context
        return text

    @staticmethod
    def verbatim(words: Words) -> Text:
        """Words that are not looked up: a name, or what is already worded."""
        return _Joined((words,), "")

    @staticmethod
    def joined(parts: Iterable[Words], separator: Words | None = None) -> Text:
        """A list, by default with the language's comma."""
        return _Joined(tuple(parts), COMMA if separator is None else separator)

    @staticmethod
    def stored(by_language: Mapping[str, str]) -> Text:
        """A message from its words in each language, as `in_each_language` gave them."""
        return _Stored(by_language)

    def filled(self, **values: object) -> Text:
        """A message from a table, with its values."""
        text = Text(self._english, **self._values | values)
        text._context, text._plural, text._n = self._context, self._plural, self._n
        return text

    def blanks(self, language: Language) -> Callable[..., str]:
        """A function from the values that the message lacks, as strings, to its words. It is quicker than `filled`."""
        return partial(self._form(language).format, **self._worded_values(language))

    def with_remedy(self, remedy: Remedy) -> Text:
        return _Remedied(self, remedy)

    @property
    def remedy(self) -> Remedy | None:
        """The message's own remedy, or that of a message inside it."""
        return next(filter(None, (part.remedy for part in self._inside() if isinstance(part, Text))), None)

    def _inside(self) -> Iterable[object]:
        return self._values.values()

    def __call__(self, language: Language) -> str:
        form = self._form(language)
        return form.format_map(self._worded_values(language)) if self._values else form

    def _worded_values(self, language: Language) -> dict[str, object]:
        values = self._values.copy()
        for name, value in values.items():
            if callable(value):
                values[name] = value(language)
        return values

    def _form(self, language: Language) -> str:
        translations, context = catalogue(language), self._context
        if not self._plural:
            if context:
                return translations.pgettext(context, self._english)
            return self._english and translations.gettext(self._english)
        shown = round(self._n, 2)
        n = int(shown) if shown == int(shown) else 2  # gettext counts in whole numbers, and a fraction is plural
        if context:
            return translations.npgettext(context, self._english, self._plural, n)
        return translations.ngettext(self._english, self._plural, n)

    @property
    def en(self) -> str:
        return self("en")

    @property
    def ja(self) -> str:
        return self("ja")

    def in_each_language(self) -> dict[str, str]:
        return {language: self(language) for language in LANGUAGES}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.en == other.en

    def __hash__(self) -> int:
        return hash(self.en)

    def __repr__(self) -> str:
        return f"Text({self.en!r})"


class _Joined(Text):
    __slots__ = ("_parts", "_separator")

    def __init__(self, parts: tuple[Words, ...], separator: Words) -> None:
        self._parts, self._separator = parts, separator

    def __call__(self, language: Language) -> str:
        if len(self._parts) == 1:
            return worded(self._parts[0], language)
        return worded(self._separator, language).join([worded(part, language) for part in self._parts])

    def _inside(self) -> Iterable[object]:
        return self._parts


class _Stored(Text):
    __slots__ = ("_by_language",)

    def __init__(self, by_language: Mapping[str, str]) -> None:
        self._by_language = by_language

    def __call__(self, language: Language) -> str:
        return self._by_language.get(language) or self._by_language["en"]

    def _inside(self) -> Iterable[object]:
        return ()


class _Remedied(Text):
    __slots__ = ("_remedy", "_text")

    def __init__(self, text: Text, remedy: Remedy) -> None:
        self._text, self._remedy = text, remedy

    def __call__(self, language: Language) -> str:
        return self._text(language)

    @property
    def remedy(self) -> Remedy:
        return self._remedy


COMMA = Text(", ")
