import os

import pytest
from support.app import Server, chromium, connected, slow_down

LAG = int(os.environ.get("BROWSER_LAG", 0))  # milliseconds


@pytest.fixture(scope="module")
def browser():
    yield from chromium()


@pytest.fixture
def serve(tmp_path):
    """Starts `tt serve` in the test's folder. A traceback in its log fails the test."""
    servers = []

    def serve(path=None, out=None, *more):
        servers.append(Server(tmp_path, *([path] if path else []), *(["--out", out] if out else []), *more))
        return servers[-1]

    yield serve
    for server in servers:
        server.kill()
        assert "Traceback" not in server.log.read_text(), server.log.read_text()


@pytest.fixture
def visit(browser, serve):
    """Opens a tab of a laptop's size. An error in its console, or a request to anywhere else, fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    faults, requests, origins = [], [], ["data:", "blob:"]
    context.on("weberror", lambda event: faults.append(event.error))
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("request", lambda request: requests.append(request.url))

    def visit(server, path="/", lag=LAG):
        origins.extend([f"{server.origin}/", f"ws://127.0.0.1:{server.port}/"])
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("websocket", lambda socket: requests.append(socket.url))
        if lag:
            slow_down(page, lag)
        page.goto(server.address(path))
        return connected(page)

    yield visit
    context.close()
    assert not faults
    assert not [url for url in requests if not url.startswith(tuple(origins))]
