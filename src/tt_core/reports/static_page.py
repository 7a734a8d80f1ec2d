"""What the web pages with no script have in common. They need no network, and print as they are."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from pathlib import Path

from ..model import Language

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def static_page(title: str, language: Language, style: Path, body: Iterable[str], kind: str = "") -> bytes:
    """`style` is the page's own style sheet, and `kind` a class in it. `body` is HTML."""
    rules = "".join(path.read_text(encoding="utf-8") for path in (Path(__file__).with_suffix(".css"), style))
    lines = [
        f'<!DOCTYPE html>\n<html lang="{language}">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n<link rel="icon" href="data:,">',
        f'<title>{escape(title)}</title>\n<style>{rules}</style>\n<body class="{kind}"><main>',
        *filter(None, body),
        "</main></body>\n</html>\n",
    ]
    return "\n".join(lines).encode(errors="replace")


def table_row(cells: Iterable[str], tag: str = "td") -> str:
    """Each cell is HTML."""
    return "<tr>" + "".join([f"<{tag}>{cell}</{tag}>" for cell in cells]) + "</tr>"
