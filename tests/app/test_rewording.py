"""Nobody in a browser is told to type a command."""

import pytest

from tt_app.rewording import for_the_app
from tt_core.diagnosis.proof.explanation import _NO_FIX, _NOT_MINIMAL
from tt_core.importing.doubts import _DOUBTS


def test_no_doubt_or_caveat_names_a_command_or_a_flag():
    messages = [words.format(*"ABCDEFGH") for _, *both in _DOUBTS.values() for words in both]
    messages += [each(language) for each in (_NO_FIX, _NOT_MINIMAL) for language in ("en", "ja")]
    assert [each for each in map(for_the_app, messages) if "--" in each or "`tt " in each] == []


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ("To use it: --map time=C", "To use it: set “Taken for” when importing."),
        ("使うには --map time=C を指定してください。", "使うには取り込み時に「取り込み先」を選び直してください。"),
        ('"Maps --map making" has no time.', '"Maps --map making" has no time.'),
    ],
)
def test_the_rest_of_a_message_stays(words, shown):
    assert for_the_app(words) == shown
