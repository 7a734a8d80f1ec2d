"""A clerk at the review of an import."""

import re

from .app import connected, press


def settled(page):
    page.locator('.review[aria-busy="false"]').wait_for()
    return page


def drop(page, *files):
    """On the first page. A file is a path, or a name and its bytes."""
    given = [(file.name, file.read_bytes()) if hasattr(file, "name") else file for file in files]
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files([{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in given])
    page.wait_for_url("**/import")
    return settled(connected(page))


def cell(page, address):
    return page.locator(f"#cell-{address}")


def picked(page, first, last=None):
    """Waits for the questions about them."""
    page.locator(f'.review[data-picked="{first}:{last or first}"]').wait_for()


def pick(page, first, last=None):
    cell(page, first).hover()
    page.mouse.down()
    cell(page, last or first).hover()
    page.mouse.up()
    picked(page, first, last)


def corrected(page, action):
    """Does it, and waits for its result."""
    step = page.locator(".review").get_attribute("data-step")
    action()
    page.locator(f'.review[aria-busy="false"]:not([data-step="{step}"])').wait_for()


def correct_with(page, button):
    corrected(page, page.get_by_role("button", name=button).click)


def field_button(page, field, question=""):
    palette = page.locator(".questions").get_by_role("group", name=question).first
    return palette.get_by_role("button", name=field, exact=True)


def take_for(page, address, field, question=""):
    pick(page, address)
    corrected(page, field_button(page, field, question).click)


def choose(page, name, option):
    """From one of the lists that say how the picked cells are written."""
    corrected(page, lambda: page.locator(".questions").get_by_label(name, exact=True).select_option(label=option))


def mark(page, words, field):
    """Selects some words of the picked cell by the keys, and says what they are."""
    box = page.get_by_label("The text of the cell")
    box.press("Control+Home")
    for key in ["ArrowRight"] * box.input_value().index(words) + ["Shift+ArrowRight"] * len(words):
        page.keyboard.press(key)
    field_button(page, field).click()
    page.locator(".pieces .swatch > span", has_text=re.compile(f"^{field}: {re.escape(words[:20])}")).wait_for()
    page.locator('[data-name="only"]').wait_for()


def mean(page, address, meanings):
    pick(page, address)
    press(page, "Say what values mean…")
    for written, meant in meanings.items():
        page.get_by_role("dialog").get_by_label(written, exact=True).fill(meant)
    corrected(page, lambda: press(page, "Apply"))
    page.get_by_role("dialog").wait_for(state="detached")


def week(page):
    """Each lesson that is shown, in words."""
    return sorted(page.locator(".lesson").evaluate_all("all => all.map(lesson => lesson.title)"))


def accept(page, server):
    """Returns the new folder."""
    before = set(server.folder.glob("*-imported*"))
    press(page, "Import")
    page.wait_for_url("**/data")
    (folder,) = set(server.folder.glob("*-imported*")) - before
    return folder
