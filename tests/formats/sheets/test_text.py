"""Text files with no header that we know: their delimiter and their code page."""

import pytest
from support.books import refused, save_csv
from support.sheets import first_grid, table

from tt_core.formats import read
from tt_core.formats.log import Log

TABLES = {
    "lists in cells": [["x", "y"], ["a", "1, 2, 3, 4"], ["b", "5; 6; 7; 8"]],
    "no header": [["Smith, J.", "1,5"], ["Doe, A.", "2,5"], ["Roe, B.", "3"]],
    "a title, and short rows": [["Autumn, 2027"], ["p", "q", "r"], ["a", "b"], ["c", "d", "e"]],
    "line breaks": [["a\nb;c;d|e\tf", "g"], ["h", "i\nj,k"]],
}


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("name", TABLES)
def test_the_delimiter_is_found_from_the_shape(tmp_path, name, delimiter):
    assert table(first_grid(save_csv(tmp_path / "list.xls", TABLES[name], delimiter=delimiter))) == TABLES[name]


def test_known_headers_settle_the_delimiter(tmp_path):
    (path := tmp_path / "a.csv").write_text("Plan;2027;draft\ncourse,classes\na,1A;1B;1C\n")
    assert read(path).courses[0].classes == ("1A", "1B", "1C")


def test_quotes_in_a_database_export(tmp_path):
    (path := tmp_path / "list.txt").write_text('x\ty\n"Hamlet" today\t1\n"Lear\t2\n')
    assert table(first_grid(path)) == [["x", "y"], ['"Hamlet" today', "1"], ['"Lear', "2"]]
    path.write_text('x\ty\n"Hamlet\n"Lear\t2\n')
    assert "not closed" in "".join(refused(first_grid, path).values())


@pytest.mark.parametrize(
    ("encoding", "said", "names"),
    [
        ("cp932", None, "微分積分|英語コミュニケーション|山田 太郎|髙橋"),
        ("cp932", "CP932", "ﾔﾏﾀﾞ ﾀﾛｳ|ｽｽﾞｷ ﾊﾅｺ|ﾀｶﾊｼ|ｾﾞﾐﾅｰﾙ"),
        ("euc_jp", "EUC-JP", "微分積分|英語コミュニケーション|物理学の基礎|山田"),
        ("cp1252", "1252", "Università|Società e città|Niccolò|Più lingue"),
        ("cp1252", "1252", "Jürgen Müller|Peña|Søren|Hélène|João"),
        ("cp1254", "1254", "Çağdaş Türk Edebiyatı|Ayşe Yılmaz|Öğretim Üyesi|Işık Şahin"),
        ("cp1250", "1250", "Język polski|Łukasz Wójcik|Ćwiczenia z rachunkowości|Zarządzanie"),
        ("cp1251", "1251", "Математика|Иванов|Физика|Петрова"),
        ("cp1253", "1253", "Μαθηματικά|Παπαδόπουλος|Φυσική"),
        ("cp1256", "1256", "الرياضيات|محمد|الفيزياء"),
        ("gbk", "GBK", "高等数学|王老师|大学英语|李明"),
        ("cp950", "Big5", "微積分|王老師|普通物理學|陳大文"),
        ("cp949", "CP949", "미적분학|김철수|일반물리|이영희"),
    ],
)
def test_code_pages_are_read_and_named(tmp_path, encoding, said, names):
    rows = [[name, "1"] for name in names.split("|")]
    assert table(first_grid(save_csv(tmp_path / "a.csv", rows, encoding), log := Log())) == rows
    assert [said in note.text.en for note in log.warnings] == ([True] if said else [])
