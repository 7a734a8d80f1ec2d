"""The text that a number format shows."""

import pytest

from tt_core.formats.sheets.grid import Dated
from tt_core.formats.sheets.styles import Style

ACCOUNTS = '_ * #,##0_ ;_ * \\-#,##0_ ;_ * "-"_ ;_ @_ '


@pytest.mark.parametrize(
    ("code", "number", "text"),
    [
        ('"A"000', 7, "A007"),
        ('"A;d"0', 7, "A;d7"),
        ("\\B0", 101, "B101"),
        ('0"名"', 30, "30名"),
        ('"R"General', 2.5, "R2.5"),
        ('G/標準"号室"', 3, "3号室"),
        ("0\\-000", 1234, "1-234"),
        ("00-00", 123456, "1234-56"),
        ("#,##0", 101102103, "101,102,103"),
        (ACCOUNTS, 1200, "1,200"),
        (ACCOUNTS, 0, "0"),
        ("0_);[Red]\\(0\\)", -5, "-5"),
        ("0%", 0.07, "7%"),
        ("0.00", 2.1, "2.10"),
        ("0.00", 30, "30"),
        ("0", 1.5, "1.5"),
        ("#,##0,", 1234, "1234"),
        ("0.00E+00", 101, "101"),
        ("# ?/?", 1.5, "1 1/2"),
        ("[$€-407]0", 5, "€5"),
        ('[=1]"○";[=0]"×";General', 1, "○"),
        ("[<=999]000;000\\-0000", 1234567, "123-4567"),
        (";;;", 4, "4"),
        ("yyyy-mm-dd", -3, "-3"),
    ],
)
def test_numbers(code, number, text):
    shown = Style(code).show(number)
    assert (shown, isinstance(shown, Dated)) == (text, False)
    assert float(getattr(shown, "number", shown)) == number
    assert not Style(code).plain or shown == f"{number:g}"


@pytest.mark.parametrize(
    ("style", "number", "since_1904", "text"),
    [
        (Style("m/d"), 46482, False, "2027-04-05"),
        (Style("m/d"), 45020, True, "2027-04-05"),
        (Style("m/d"), 1, False, "1900-01-01"),
        (Style("aaa"), 46482, False, "2027-04-05"),
        (Style.of(57, {}, False), 46482, False, "2027-04-05"),
        (Style("h:mm"), 0.458333333, True, "11:00:00"),
        (Style("[h]:mm"), 1.0625, False, "25:30:00"),
    ],
)
def test_dates_and_times(style, number, since_1904, text):
    shown = style.show(number, since_1904)
    assert (shown, type(shown)) == (text, Dated)
