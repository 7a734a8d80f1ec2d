"""What stands before every route and socket: only this user's own pages get in."""

from __future__ import annotations

import secrets
from collections.abc import Iterable

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_UPLOAD = 64 << 20

_REFUSED = "403. Open the address that `tt serve` printed.\n`tt serve` が表示したアドレスを開いてください。\n"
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
    """The token comes in the first address, and from then on in a cookie."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token
        self._hosts = {name + f":{port}" * (port != 80) for name in ("127.0.0.1", "localhost")}
        self._cookie = f"komawari-{port}"  # a browser shares its cookies between ports

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        in_address = self._has_token(request.query_params.getlist("token"))
        if not self._is_local(request) or not (in_address or self._has_cookie(request)):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})  # 403, before it is accepted
            return await PlainTextResponse(_REFUSED, 403)(scope, receive, send)
        if "transfer-encoding" in request.headers or int(request.headers.get("content-length", 0)) > MAX_UPLOAD:
            return await PlainTextResponse(f"413. The limit is {MAX_UPLOAD >> 20} MB.\n", 413)(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if in_address:
                    headers.append("Set-Cookie", f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict")
            await send(message)

        await self._app(scope, receive, send_with_headers)

    def _is_local(self, request: HTTPConnection) -> bool:
        hosts, origins = request.headers.getlist("host"), request.headers.getlist("origin")
        return len(hosts) == 1 and hosts[0] in self._hosts and origins in ([], [f"http://{hosts[0]}"])

    def _has_cookie(self, request: HTTPConnection) -> bool:
        """A page from another port of this machine is of the same site, so its links would carry the cookie."""
        ours = request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
        return ours and self._has_token([request.cookies.get(self._cookie, "")])

    def _has_token(self, given: Iterable[str]) -> bool:
        return any(secrets.compare_digest(each.encode(errors="replace"), self._token.encode()) for each in given)
