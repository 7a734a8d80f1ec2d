"""What stands before every route and socket: only this user's own pages get in."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterable
from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

MAX_UPLOAD = 64 << 20

_REFUSED = "403. Open the address that `tt serve` printed.\n`tt serve` が表示したアドレスを開いてください。\n"
_RELAY = f"""<!doctype html><meta charset="utf-8"><title>Komawari</title><link rel="icon" href="data:,"><body><script>
const address = new URL(location.href);
address.searchParams.set("token", localStorage.getItem("token"));
if (localStorage.getItem("token")) location.replace(address);
else document.body.innerText = {_REFUSED!r};
</script>"""
# The program's own files, which hold nobody's data; and downloads and uploads, whose addresses are secrets themselves.
_NEEDS_NO_TOKEN = re.compile(
    r"/(static/|page/|favicon\.ico$|_nicegui/\d[^/]*/|download/|_nicegui/client/[^/]+/upload/)"
)
_HEADERS = {
    # Vue compiles its templates in the page, and NiceGUI starts it from an inline script.
    "Content-Security-Policy": "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
    "frame-ancestors 'self'; base-uri 'none'; form-action 'self'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The token comes in the address. It is in no cookie, which a browser would send to every port of this machine.

    A page keeps it in the browser's storage, which belongs to one port. A link or a reload comes without it, and gets
    `_RELAY`, which asks again with it.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token
        self._hosts = {name + f":{port}" * (port != 80) for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await self._answerer(HTTPConnection(scope))(scope, receive, send_with_headers)

    def _answerer(self, request: HTTPConnection) -> ASGIApp:
        is_socket = request.scope["type"] == "websocket"
        refusal = WebSocketClose(1008) if is_socket else PlainTextResponse(_REFUSED, 403)
        if not self._is_local(request):
            return refusal
        if "transfer-encoding" in request.headers or int(request.headers.get("content-length", 0)) > MAX_UPLOAD:
            return PlainTextResponse(f"413. The limit is {MAX_UPLOAD >> 20} MB.\n", 413)
        tokens = request.query_params.getlist("token")
        if self._has_token(tokens):
            return self._app
        # Another port of this machine is "same-site". An address that was typed, or a bookmark, is "none".
        if tokens or request.headers.get("sec-fetch-site") not in ("same-origin", "none") or is_socket:
            return refusal
        if _NEEDS_NO_TOKEN.match(request.scope["path"]):
            return self._without_error_pages
        is_page = request.headers.get("sec-fetch-mode") == "navigate"
        return HTMLResponse(_RELAY, headers={"Cache-Control": "no-store"}) if is_page else refusal

    async def _without_error_pages(self, scope: Scope, receive: Receive, send: Send) -> None:
        """NiceGUI's error pages hold the token for their socket, as all its pages do."""
        failed = False

        async def send_unless_failed(message: Message) -> None:
            nonlocal failed
            if message["type"] == "http.response.start" and message["status"] >= HTTPStatus.BAD_REQUEST:
                failed = True
                await Response(status_code=message["status"])(scope, receive, send)
            elif not failed:
                await send(message)

        await self._app(scope, receive, send_unless_failed)

    def _is_local(self, request: HTTPConnection) -> bool:
        hosts, origins = request.headers.getlist("host"), request.headers.getlist("origin")
        return len(hosts) == 1 and hosts[0] in self._hosts and origins in ([], [f"http://{hosts[0]}"])

    def _has_token(self, given: Iterable[str]) -> bool:
        return any(secrets.compare_digest(token.encode(errors="replace"), self._token.encode()) for token in given)
