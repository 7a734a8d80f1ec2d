"""The server: its pages, its files, and the guard before them all."""

from __future__ import annotations

import secrets
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from nicegui import app, ui
from starlette.staticfiles import StaticFiles

import tt_core.reports.page
from tt_core.locale import closest_language
from tt_core.model import Language, Text

from . import board, frame
from .frame import Page
from .guard import Guard
from .pages import daily, data, handouts, review, solve, start, teachers
from .solving import Solving
from .tab import Tab
from .workspace import Workspace

PAGES = (
    Page("/start", Text("Files"), "folder_open", start.page, "nothing"),
    Page("/data", Text("Data"), "table_rows", data.page, "file"),
    Page("/solve", Text.in_context("name of a page", "Solve"), "play_circle", solve.page),
    Page("/board", Text("Board"), "calendar_view_week", board.page),
    Page("/teachers", teachers.TITLE, "person", teachers.page),
    Page("/handouts", Text.in_context("name of a page", "Hand-outs"), "print", handouts.page),
    Page("/daily", daily.TITLE, "event", daily.page, for_exams=False),
)
_IMPORT = Page(
    "/import", Text.in_context("name of a page", "Import"), "upload_file", review.page, "nothing", has_own_undo=True
)

_STATIC = Path(__file__).parent / "static"
_HEAD = (
    '<link rel="stylesheet" href="/page/week.css"><link rel="stylesheet" href="/static/app.css">'
    '<link rel="stylesheet" href="/static/pages.css"><link rel="stylesheet" href="/static/review.css">'
    '<link rel="stylesheet" href="/static/daily.css"><script src="/static/daily.js"></script>'
    '<script src="/static/app.js"></script><script src="/static/undo.js"></script>'
)


def serve(workspace: Workspace, listener: socket.socket, on_ready: Callable[[str], None]) -> None:
    """Until Ctrl-C. `on_ready` gets the address, with its token."""
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    solving = Solving(workspace)
    site = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    site.mount("/static", StaticFiles(directory=_STATIC))
    site.mount("/page", StaticFiles(directory=Path(tt_core.reports.page.__file__).parent))
    site.get("/download/{key}")(workspace.downloads.respond)
    for path in ("/", *(page.path for page in (*PAGES, _IMPORT))):
        _add(workspace, solving, path)
    ui.add_head_html(_HEAD, shared=True)
    app.config.socket_io_js_query_params["token"] = token
    app.on_startup(lambda: on_ready(f"http://127.0.0.1:{port}/?token={token}"))
    app.on_startup(solving.worker.start)
    app.on_startup(workspace.watch)
    app.on_shutdown(solving.worker.close)
    ui.run_with(
        site,
        title="Komawari",
        favicon=_STATIC / "icon.svg",
        tailwind=False,
        reconnect_timeout=30,
        binding_refresh_interval=None,
        cache_control_directives="private, max-age=86400",
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(site, token, port), log_level="error", access_log=False, proxy_headers=False, timeout_graceful_shutdown=2
    )
    try:
        uvicorn.Server(config).run([listener])
    finally:
        solving.worker.close()


def _add(workspace: Workspace, solving: Solving, path: str) -> None:
    @ui.page(path, response_timeout=60)
    def show(request: Request) -> None:
        tab = Tab(workspace, solving, _language(workspace, request), dict(request.query_params))
        ui.add_head_html(f'<script>document.documentElement.lang = "{tab.language}"</script>')
        wanted = _landing(workspace) if path == "/" else path
        if wanted != path:
            ui.add_head_html(f'<script>history.replaceState(null, "", "{wanted}")</script>')
        frame.draw(tab, next((page for page in (*PAGES, _IMPORT) if page.path == wanted), PAGES[0]), PAGES)


def _landing(workspace: Workspace) -> str:
    """Where the work has got to."""
    if workspace.document is None:
        return "/import" if workspace.imports.current else "/start"
    return "/data" if workspace.timetable is None or workspace.mistakes else "/board"


def _language(workspace: Workspace, request: Request) -> Language:
    """The user's choice, or else the workbook's, or else the browser's."""
    if chosen := workspace.language or (workspace.document and workspace.document.contents.language):
        return chosen
    return closest_language(request.headers.get("accept-language", ""))
