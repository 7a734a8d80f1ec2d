"""`tt import` on a generated list, against the time that openpyxl takes just to read it."""

from __future__ import annotations

import random
import sys
import tempfile
from functools import partial
from pathlib import Path

from measuring import TT, Row, Setup, Tasks, duration, table, timed
from xlsxwriter import Workbook

READ = "import sys, openpyxl; sum(1 for _ in openpyxl.load_workbook(sys.argv[1], read_only=True).active.values)"
HEADERS = (
    "科目番号",
    "授業科目",
    "単位数",
    "学科",
    "標準履修年次",
    "必修・選択",
    "実施学期",
    "曜時限",
    "教室",
    "担当教員",
)


def tasks(setup: Setup) -> Tasks:
    yield {"rows": 20_000}, partial(measure, 20_000)


def write_list(path: Path, n_rows: int) -> None:
    rng = random.Random(1)
    with Workbook(path) as book:
        page = book.add_worksheet()
        page.write_row(0, 0, HEADERS)
        for row in range(n_rows):
            period = rng.randint(1, 4)
            slot = f"{rng.choice('月火水木金')}{period}" + f"・{period + 1}" * (rng.random() < 0.2)
            teachers = "、".join(f"教員{rng.randrange(n_rows // 4)}" for _ in range(rng.choice((1, 1, 2))))
            what = (
                f"X{row:06}",
                f"科学演習{row}",
                2,
                f"第{row // 100}学科",
                rng.randint(1, 4),
                rng.choice(("必修", "選択")),
            )
            page.write_row(
                row + 1, 0, (*what, rng.choice(("前期", "後期")), slot, f"R{rng.randrange(100, 999)}", teachers)
            )


def measure(n_rows: int) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        write_list(path := Path(folder) / "list.xlsx", n_rows)
        ours = timed(*TT, "import", path, "--out", Path(folder) / "out").cpu
        return {"cpu": ours, "peer": timed(sys.executable, "-c", READ, path).cpu}


def tables(rows: list[Row], setup: Setup) -> str:
    lines = ([f"{r['rows']:,}", duration(r["cpu"]), duration(r["peer"]), f"{r['cpu'] / r['peer']:.1f}"] for r in rows)
    return table("Rows|The whole command|openpyxl, read-only|Ratio", ">>>>", lines)
