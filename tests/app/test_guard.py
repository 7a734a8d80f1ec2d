"""Who gets in. Every request goes to the test's own server."""

import http.client
import re
import subprocess
import sys

import psutil
import pytest
from support.app import Server
from support.commands import is_gone, tt, until, write_courses

from tt_app.guard import MAX_UPLOAD
from tt_app.intake import Intake

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}  # fmt: skip
ROUTES = [
    *("/", "/data", "/static/app.css", "/page/week.css", "/favicon.ico", "/download/0", "/nothing", SOCKET),
    *("/_nicegui_ws/socket.io/?EIO=4&transport=polling", "/_nicegui/client/0/upload/0"),
]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guard")
    (folder / "secret.txt").write_text("not opened")
    server = Server(folder, write_courses(folder / "courses.csv"))
    yield server
    server.kill()


def ask(server, path, token=None, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    query = "" if token is None else f"{'&' if '?' in path else '?'}token={token}"
    connection.request(method, path + query, headers={**(UPGRADE if path == SOCKET else {}), **headers})
    response = connection.getresponse()
    response.text = "" if response.status == 101 else response.read().decode(errors="replace")
    connection.close()
    return response


def test_the_first_line_is_the_address_and_only_loopback_listens(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", server.url)
    listening = [each for each in psutil.Process(server.process.pid).net_connections() if each.status == "LISTEN"]
    assert [tuple(each.laddr) for each in listening] == [("127.0.0.1", server.port)]


def test_the_token_opens_pages_and_sockets_and_then_the_cookie_does(server):
    first = ask(server, "/", server.token)
    assert (first.status, "Course 23" in first.text) == (200, True)
    cookie, *flags = first.getheader("Set-Cookie").split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(flags)
    assert ask(server, SOCKET, Cookie=cookie, Origin=server.origin).status == 101
    assert ask(server, "/data", Cookie=cookie, **{"Sec-Fetch-Site": "same-origin"}).status == 200
    assert ask(server, "/data", Cookie=cookie, **{"Sec-Fetch-Site": "same-site"}).status == 403


@pytest.mark.parametrize("path", ROUTES)
def test_no_token_a_foreign_host_or_a_foreign_origin_gets_403(server, path):
    for response in (
        ask(server, path),
        ask(server, path, ""),
        ask(server, path, server.token[:-1] + "%C3%A9"),
        ask(server, path, server.token, Host=f"other.invalid:{server.port}"),
        ask(server, path, server.token, Origin="http://other.invalid"),
        ask(server, path, server.token, Origin=f"http://127.0.0.1:{server.port + 1}"),
        ask(server, path, server.token, Origin="null"),
    ):
        assert response.status == 403
        assert "Course" not in response.text and not response.getheader("Set-Cookie")


@pytest.mark.parametrize(
    "path",
    [
        "/secret.txt",
        "/download/secret.txt",
        "/download/..%2Fsecret.txt",
        "/static/../guard.py",
        "/page/%2E%2E/words.py",
    ],
)
def test_no_request_can_name_a_file(server, path):
    assert ask(server, path, server.token).status == 404


def test_an_upload_has_a_limit(server):
    for header in ({"Content-Length": str(MAX_UPLOAD + 1)}, {"Transfer-Encoding": "chunked"}):
        assert ask(server, "/_nicegui/client/0/upload/0", server.token, "POST", **header).status == 413


def test_an_upload_stays_in_its_folder_whatever_it_is_called():
    intake = Intake()
    paths = [intake.add_upload(name, b"x") for name in ("a.csv", "../a.csv", "..\\..\\a.csv", "/b/..", "", "c.x\0")]
    assert len(set(paths)) == 6 and len({path.resolve().parent for path in paths}) == 1
    intake.close()


def test_a_port_that_is_taken_and_a_missing_file_are_errors(server, tmp_path):
    taken, missing = tt("serve", "--port", server.port), tt("serve", tmp_path / "none.xlsx", "--no-browser")
    assert (taken.exit_code, missing.exit_code) == (2, 2)
    assert "is taken" in taken.stderr and "no such file" in missing.stderr


def test_no_search_process_outlives_the_server_and_each_start_has_its_own_token(server, serve):
    second = serve()
    assert second.token != server.token
    parent = psutil.Process(second.process.pid)
    until(lambda: parent.children())
    children = parent.children()
    second.kill()
    until(lambda: all(map(is_gone, children)))


def test_the_commands_start_without_the_app():
    code = "import sys, tt_cli.app; print(sorted({'nicegui', 'tt_app', 'tt_core.editing'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
