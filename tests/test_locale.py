"""The catalogues against the messages in the source."""

import ast
import string
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from babel.messages import Catalog, mofile, pofile

import tt_core
from tt_core import Text, locale

SOURCE = Path(tt_core.__file__).parent.parent
CATALOGUES = sorted(locale.FOLDER.glob("*.po"))
# What the leading arguments of each way to make a message are.
MAKERS = {
    "Text": ("one",),
    "Text.in_context": ("context", "one"),
    "Text.plural": ("one", "many"),
    "Text.plural_in": ("context", "one", "many"),
}


@cache
def calls():
    """Each place where a message is made, with its leading arguments by their meaning."""
    found = []
    for file in sorted(SOURCE.glob("tt_*/**/*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and (roles := MAKERS.get(ast.unparse(node.func))):
                arguments = dict(zip(roles, node.args, strict=False))
                found.append((f"{file.relative_to(SOURCE)}:{node.lineno}", arguments, node))
    return found


def literal_messages():
    for place, arguments, node in calls():
        if all(isinstance(argument, ast.Constant) for argument in arguments.values()):
            words = {role: argument.value for role, argument in arguments.items()}
            if words["one"]:
                yield place, words, node


def placeholders(form):
    return {name for _, name, _, _ in string.Formatter().parse(form) if name is not None}


def translations(file):
    with file.open("rb") as text:
        messages = [message for message in pofile.read_po(text) if message.id]
    return {
        (message.context, message.id[0] if message.pluralizable else message.id): (
            list(message.string) if message.pluralizable else [message.string]
        )
        for message in messages
    }


def test_no_message_is_put_together_before_it_is_looked_up():
    made = [place for place, arguments, _ in calls() if not isinstance(arguments["one"], ast.Constant)]
    assert [place for place in made if Path(place.partition(":")[0]).name != "messages.py"] == []


@pytest.mark.parametrize("file", CATALOGUES, ids=lambda file: file.name)
def test_every_message_is_translated_and_none_is_left_over(file):
    translated = {key for key, forms in translations(file).items() if all(forms)}
    used = {(words.get("context"), words["one"]): place for place, words, _ in literal_messages()}
    assert {place: key for key, place in used.items() if key not in translated} == {}
    assert translated - used.keys() == set()


@pytest.mark.parametrize("file", CATALOGUES, ids=lambda file: file.name)
def test_a_translation_uses_only_the_values_of_its_message(file):
    forms = translations(file)
    for place, words, node in literal_messages():
        known = placeholders(words["one"]) | placeholders(words.get("many", "")) | ({"n"} if "many" in words else set())
        for form in forms.get((words.get("context"), words["one"]), []):
            assert placeholders(form) <= known, place
        given = {keyword.arg for keyword in node.keywords}
        if given and None not in given:
            given |= {"n"} if "many" in words else set()
            may_be_filled_later = ".filled(" in (SOURCE / place.partition(":")[0]).read_text(encoding="utf-8")
            assert given <= known if may_be_filled_later else given == known, place


def test_values_are_worded_in_the_language_of_their_message():
    names = Text.joined(["{A}", Text("teachers")])
    assert (names.en, names.ja) == ("{A}, teachers", "{A}、教員")
    assert Text("<{names}>", names=names).ja == "<{A}、教員>"


def test_blanks_give_the_words_of_the_filled_message_and_leave_braces_in_values_alone():
    text = Text("{kind} {resource}", kind=Text.joined([Text("teacher"), "{B}"]))
    assert text.blanks("en")(resource="{A}") == text.filled(resource="{A}").en == "teacher, {B} {A}"
    assert text.blanks("ja")(resource="{A}") == text.filled(resource="{A}").ja == "教員、{B}「{A}」"


@pytest.mark.parametrize(("n", "words"), [(1, "1 day"), (0, "0 days"), (1.5, "1.5 days"), (1200, "1,200 days")])
def test_plurals(n, words):
    assert Text.plural("{n} day", "{n} days", n).en == words


def test_a_third_language_is_one_file(courses, tmp_path):
    german = Catalog(locale="de")
    german.add("Wrote {names} in {folder}", "{names} steht in {folder}")
    with (tmp_path / "de.mo").open("wb") as file:
        mofile.write_mo(file, german)
    run = (
        "import pathlib, tt_core.locale as locale;"
        "locale.FOLDER, locale.LANGUAGES = pathlib.Path(), ('en', 'de');"
        "from tt_cli.main import main; main()"
    )
    for arguments, words in [
        (["solve", courses, "--first", "--jobs", "1"], "teachers.html steht in courses-timetable"),
        (["new", "neu.xlsx", "--example"], "neu.xlsx"),
        (["import", "courses-timetable/timetable.csv"], "courses.xlsx"),
        (["solve", "--help"], "Usage: "),
    ]:
        done = subprocess.run([sys.executable, "-c", run, *arguments, "--lang", "de"], capture_output=True, text=True)
        assert done.returncode == 0 and words in done.stdout, done.stderr
