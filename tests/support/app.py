"""`tt serve` in a process of its own, and a browser to drive it."""

import os
import re
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]

# The server's messages keep their order, and each waits for between half of `most` and all of it.
_DELAY = """(most) => {
  const { set } = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
  let earlier = Promise.resolve();
  Object.defineProperty(WebSocket.prototype, "onmessage", {
    set(hear) {
      set.call(this, (event) => {
        const waited = new Promise((resolve) => setTimeout(resolve, most * (1 + Math.random()) / 2));
        earlier = Promise.all([earlier, waited]).then(() => hear(event));
      });
    },
  });
}"""


def slow_down(page, milliseconds):
    """From its next address on, the page hears late from the server, as on a busy machine."""
    page.add_init_script(f"({_DELAY})({milliseconds})")


def chromium():
    """For a fixture to yield from."""
    sync_api = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the browser tests need chromium on PATH")
    with sync_api.sync_playwright() as playwright:
        sync_api.expect.set_options(timeout=30_000)
        browser = playwright.chromium.launch(executable_path=path, args=OFFLINE)
        yield browser
        browser.close()


class Server:
    def __init__(self, folder, *arguments):
        self.folder, self.arguments = folder, [str(each) for each in arguments]
        self.log = folder / f".server-{os.urandom(4).hex()}.log"
        self.start()

    def start(self):
        command = [sys.executable, "-m", "tt_cli", "serve", "--no-browser", *self.arguments]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=log, text=True)
        self.url = self.process.stdout.readline().strip()
        assert self.url, self.log.read_text()
        parts = urlsplit(self.url)
        self.origin, self.port, self.token = f"http://{parts.netloc}", parts.port, parts.query.removeprefix("token=")

    def address(self, path):
        return f"{self.origin}{path}{'&' if '?' in path else '?'}token={self.token}"

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def restart(self):
        """After SIGKILL. Close its pages first, or they will log their lost socket."""
        self.kill()
        self.start()


def connected(page):
    """Clicks before this would reach nobody."""
    page.wait_for_function("window.socket?.connected && window.did_handshake")
    return page


def assert_accessible(page):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="the browser tests need axe")
    page.wait_for_function("document.getAnimations().every(a => a.effect.getTiming().iterations === Infinity)")
    serious = [
        (each["id"], [(node["html"][:200], node["failureSummary"]) for node in each["nodes"][:3]])
        for each in axe.Axe().run(page).response["violations"]
        if each["impact"] in ("serious", "critical")
    ]
    assert not serious, serious


def go(page, name):
    """To another step."""
    with page.expect_navigation():
        page.get_by_role("navigation", name="Steps").get_by_role("link", name=name).click()
    connected(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def cell(page, text):
    return page.get_by_role("gridcell", name=text, exact=True).first


def field(page, name):
    return page.get_by_role("dialog").get_by_label(re.compile(f"^{name}$"))


def save_form(page):
    page.get_by_role("dialog").get_by_role("button", name="Save").click()
    page.get_by_role("dialog").wait_for(state="detached")
