"""`--help` in the user's language. The commands declare it as `Text(...).en`, which puts it in the catalogues."""

from __future__ import annotations

import re
import shutil
from collections.abc import Sequence
from typing import Any

from typer.core import TyperCommand, TyperGroup

from tt_core.locale import LANGUAGES, catalogue
from tt_core.model import Language, Text

from . import console

_ASKED = "tt.language"
_LANG_OPTION = re.compile(rf"(?:^|\0)--lang[=\0]({'|'.join(LANGUAGES)})(?=\0|$)", re.IGNORECASE)
HELP_OF_HELP = Text("Show this message and exit.")  # Typer's own words
_PIECES = re.compile(r"[!-~]+[、。）」]*|[（「]*.[、。）」]*")  # between these, a line may break


class Group(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """`--help` acts before `--lang` is read, and `tt` itself has no such option."""
        if asked := _LANG_OPTION.findall("\0".join(args)):
            ctx.meta[_ASKED] = asked[-1].lower()
            if self.commands.keys().isdisjoint(args) and {"-h", "--help"}.intersection(args):
                args = ["--help"]
        return super().parse_args(ctx, args)

    def get_help(self, ctx: Any) -> str:
        commands = [(name, command.help or "") for name, command in self.commands.items()]
        return super().get_help(ctx) if _language(ctx) == "en" else _translated(self, ctx, commands)


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return super().get_help(ctx) if _language(ctx) == "en" else _translated(self, ctx, [])


def _language(ctx: Any) -> Language:
    return str(ctx.meta.get(_ASKED) or console.system_language())


def _translated(command: Any, ctx: Any, commands: Sequence[tuple[str, str]]) -> str:
    language = _language(ctx)
    translate = catalogue(language).gettext
    arguments: list[tuple[str, str]] = []
    options: list[tuple[str, str]] = []
    for param in command.get_params(ctx):
        if record := param.get_help_record(ctx):
            words = translate(param.help)
            if param.required:
                words += Text(" [required]")(language)
            if default := re.search(r"\[default: ([^;\]]+)", record[1]):
                words += Text(" [default: {value}]", value=default[1])(language)
            (arguments if param.param_type_name == "argument" else options).append((record[0], words))
    sections = {
        Text("Arguments"): arguments,
        Text("Options"): options,
        Text("Commands"): [(name, translate(words)) for name, words in commands],
    }
    usage = " ".join((ctx.command_path, *command.collect_usage_pieces(ctx)))
    lines = [Text("Usage: {usage}", usage=usage)(language), "", f"  {translate(command.help)}"]
    for title, rows in sections.items():
        lines += ["", f"{title(language)}:"] if rows else []
        indent = 4 + max((len(name) for name, _ in rows), default=0)
        room = max(30, min(shutil.get_terminal_size().columns, 110) - indent - 1)
        for name, words in rows:
            lines.append(f"  {name}".ljust(indent) + ("\n" + " " * indent).join(_wrapped(words, room)))
    return "\n".join(lines)


def _wrapped(words: str, columns: int) -> list[str]:
    lines = [""]
    for piece in _PIECES.findall(words):
        if console.width(lines[-1] + piece) > columns:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]
