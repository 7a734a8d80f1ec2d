"""`--help` in the user's language. The commands declare it in English."""

from __future__ import annotations

import re
import shutil
from collections.abc import Sequence
from typing import Any

from typer.core import TyperCommand, TyperGroup

from . import console

_ASKED = "tt.language"
_PIECES = re.compile(r"[!-~]+[、。）」]*|[（「]*.[、。）」]*")  # between these, a line may break


class Group(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """`--help` acts before `--lang` is read, and `tt` itself has no such option."""
        if asked := re.findall(r"(?:^|\0)--lang[=\0](en|ja)(?=\0|$)", "\0".join(args), re.IGNORECASE):
            ctx.meta[_ASKED] = asked[-1].lower()
            if self.commands.keys().isdisjoint(args) and {"-h", "--help"}.intersection(args):
                args = ["--help"]
        return super().parse_args(ctx, args)

    def get_help(self, ctx: Any) -> str:
        commands = [(name, each.help or "") for name, each in self.commands.items()]
        return _in_japanese(self, ctx, commands) if _is_japanese(ctx) else super().get_help(ctx)


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _in_japanese(self, ctx, []) if _is_japanese(ctx) else super().get_help(ctx)


def _is_japanese(ctx: Any) -> bool:
    return bool(ctx.meta[_ASKED] == "ja" if _ASKED in ctx.meta else console.system_is_japanese())


def _in_japanese(command: Any, ctx: Any, commands: Sequence[tuple[str, str]]) -> str:
    from .help_ja import JAPANESE

    sections: dict[str, list[tuple[str, str]]] = {"引数": [], "オプション": []}
    for param in command.get_params(ctx):
        if record := param.get_help_record(ctx):
            default = re.search(r"\[default: ([^;\]]+)", record[1])
            words = JAPANESE.get(param.help, param.help) + "［必須］" * param.required
            words += f"［既定: {default[1]}］" if default else ""
            sections["引数" if param.param_type_name == "argument" else "オプション"].append((record[0], words))
    sections["コマンド"] = [(name, JAPANESE.get(words, words)) for name, words in commands]
    usage = " ".join((ctx.command_path, *command.collect_usage_pieces(ctx)))
    lines = [f"使い方: {usage}", "", f"  {JAPANESE.get(command.help, command.help)}"]
    for title, rows in sections.items():
        lines += ["", f"{title}:"] if rows else []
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
