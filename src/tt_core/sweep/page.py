"""sweep.html: one file with no script, which needs no network."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

from ..model import Language, Note, Text
from ..model.goals import goal_title
from ..model.messages import worded
from ..reports.static_page import static_page, table_row
from ..scoring.phrases import number
from ..system.files import back_up, digest, write_atomic
from .charts import N_STYLES, Axis, Point, Series, plot, ranges, swatch
from .statistics import Sample, best_of, quantile, wilson
from .tables import SETTING, Cell, Study, Table, percent, seconds

MOST_STEPS = 200  # of a distribution's curve


def write_page(
    folder: Path, studies: Sequence[Study], options: str, caveat: Text | None, language: Language, list_name: str
) -> list[Note]:
    """Write sweep.html. It ends in a digest of itself, by which a later run knows whether it was edited.

    `options` are the search options that every run had, and `list_name` is the file of a best timetable.
    """
    path, notes = folder / "sweep.html", []
    if path.is_file() and (old := path.read_bytes()) != _sealed(old.rpartition(b"<!--")[0]):
        backup = back_up(path).name
        text = Text("{path} was edited, so it is kept as {backup}", path=path, backup=backup)
        notes.append(Note(text))
    title, n_runs = Text("Sweep")(language), sum(sample.n_runs for study in studies for sample in study.samples)
    lead = Text.plural("{n} run, each with", "{n} runs, each with", n_runs)(language)
    links = "".join(f'<a href="#input-{i}">{escape(study.input)}</a>' for i, study in enumerate(studies))
    body = [
        f"<header><h1>{title}</h1>",
        f'<p>{lead} <code>{escape(options)}</code> &middot; <a href="runs.csv">runs.csv</a></p>',
        f'<p class="note">{escape(caveat(language))}</p>' if caveat else "",
        f"<nav>{links}</nav>" if len(studies) > 1 else "",
        "</header>",
        *(_InputReport(study, language, list_name).html(i) for i, study in enumerate(studies)),
    ]
    write_atomic(path, _sealed(static_page(title, language, Path(__file__).with_name("sweep.css"), body)))
    return notes


def _sealed(page: bytes) -> bytes:
    return page + f"<!-- {digest(page)} -->\n".encode()


class _InputReport:
    def __init__(self, study: Study, language: Language, list_name: str) -> None:
        self.study, self.language, self.list_name = study, language, list_name

    def words(self, cell: Cell) -> str:
        return escape(worded(cell, self.language))

    def html(self, index: int) -> str:
        study = self.study
        fixed = f" <code>{escape(study.fixed)}</code>" if study.fixed else ""
        sections = [*map(self.section, study.tables()), self.best()]
        return f'<h2 id="input-{index}">{escape(study.input)}{fixed}</h2>\n' + "\n".join(sections)

    def section(self, table: Table) -> str:
        charts: dict[str, Callable[[], str]] = {
            "stalls": self.stalls,
            "restarts": self.restarts,
            "costs": self.costs,
            "best_of": self.best_of,
            "times": self.times,
            "trade_off": self.trade_off,
        }
        rows = [[self.words(cell) for cell in row] for row in table.rows]
        for index in range(len(self.study.samples)):
            row, column = (0, index + 1) if table.key == "trade_off" else (index + 1, 0)
            rows[row][column] = swatch(index) + rows[row][column]
        head = f'<h3>{self.words(table.title)}</h3><p class="note">{self.words(table.note)}</p>'
        return f'<section class="{table.key}">{head}{_table(rows)}<figure>{charts[table.key]()}</figure></section>'

    def ranges(self, figures: Callable[[Sample], Sequence[float]], axis: Axis) -> str:
        rows = [(i, name, figures(sample)) for i, (sample, name) in enumerate(self.study.labels.items())]
        return ranges([row for row in rows if row[2]], axis)

    def lines(self, points: Callable[[Sample], Sequence[Point]], across: Axis, up: Axis, *, dots: bool = True) -> str:
        """A chart for every few settings, so that no two lines of one chart look alike."""
        series = [Series(i, name, points(sample)) for i, (sample, name) in enumerate(self.study.labels.items())]
        return "".join(plot(series[i : i + N_STYLES], across, up, dots=dots) for i in range(0, len(series), N_STYLES))

    def stalls(self) -> str:
        def figures(sample: Sample) -> list[float]:
            low, high = wilson(sample.n_stalls, sample.n_runs)
            return [low, sample.stall_rate, high]

        return self.ranges(figures, Axis(Text("stall rate")(self.language), percent))

    def restarts(self) -> str:
        if not any(sample.n_stalls for sample in self.study.samples):
            return ""
        counts = range(1, 11)
        return self.lines(
            lambda sample: [(k, sample.stall_rate**k) for k in counts],
            Axis(Text("restarts")(self.language), ticks=counts),
            Axis(Text("stall rate")(self.language), percent),
        )

    def costs(self) -> str:
        costs = self.study.costs
        return self.ranges(
            lambda sample: [quantile(costs[sample], quarter / 4) for quarter in range(5) if costs[sample]],
            Axis(Text("cost")(self.language)),
        )

    def best_of(self) -> str:
        costs = self.study.costs
        counts = [2**power for power in range(9) if 2**power <= max(map(len, costs.values()))]
        return self.lines(
            lambda sample: [(k, best_of(costs[sample], k)) for k in counts if k <= len(costs[sample])],
            Axis(Text("runs, k")(self.language), log=True, ticks=counts),
            Axis(Text("expected best cost")(self.language)),
        )

    def times(self) -> str:
        def steps(sample: Sample) -> list[Point]:
            times = sorted(sample.feasible_seconds)
            points: list[Point] = []
            for i in sorted({*range(0, len(times), len(times) // MOST_STEPS + 1), len(times) - 1} - {-1}):
                time = max(times[i], 1e-6)
                points += [(time, points[-1][1] if points else 0), (time, (i + 1) / sample.n_runs)]
            return points

        across = Axis(Text("search time")(self.language), seconds, log=True)
        up = Axis(Text("runs with a complete timetable")(self.language), percent, ticks=(0, 0.25, 0.5, 0.75, 1))
        return self.lines(steps, across, up, dots=False)

    def trade_off(self) -> str:
        """Each goal against each one before it whose weight varies."""
        goals = self.study.traded_goals
        charts = []
        for index, a in enumerate(self.study.varied_weights):
            for b in goals[index + 1 :]:
                series = [
                    Series(i, name, [(x, y)])
                    for i, (sample, name) in enumerate(self.study.labels.items())
                    if (x := sample.mean_units(a)) is not None and (y := sample.mean_units(b)) is not None
                ]
                across, up = (Axis(goal_title(goal)(self.language), from_zero=True) for goal in (a, b))
                charts.append(plot(series, across, up, width=280, height=190))
        return "".join(charts)

    def best(self) -> str:
        header = [SETTING, Text("unmet rules"), Text("cost"), Text("timetable"), Text("to make it again")]
        rows = [list(map(self.words, header))]
        for index, (sample, name) in enumerate(self.study.labels.items()):
            assert sample.best is not None
            hard, soft, _, replay = sample.best
            link = f'<a href="{quote(sample.folder)}/{self.list_name}">{self.list_name}</a>'
            rows.append([swatch(index) + escape(name), str(hard), number(soft), link, f"<code>{escape(replay)}</code>"])
        title = self.words(Text("Best timetables"))
        return f'<section class="best"><h3>{title}</h3>{_table(rows)}</section>'


def _table(rows: Sequence[Sequence[str]]) -> str:
    body = "".join(
        f'<tr><th scope="row">{name}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        for name, *cells in rows[1:]
    )
    head = f"<thead>{table_row(rows[0], 'th')}</thead>"
    return f'<div class="scroll" tabindex="0"><table>{head}<tbody>{body}</tbody></table></div>'
