"""What a report holds, whatever its format."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dashboard.charts import style
from dashboard.charts.comparison import comparison_charts
from dashboard.charts.export import export, picture
from dashboard.charts.gallery import chart_makers
from dashboard.registry import presenter_of
from dashboard.report.vetting import vetted
from dashboard.solving.faulty import Faulty
from dashboard.wording import comparing
from dashboard.wording.comparing import Scenarios
from dashboard.wording.results import figures, headline, warning
from dashboard.wording.settings import settings_text
from mmal_core import Line, Result, Task
from mmal_core.exact import plain
from mmal_core.files.cells import as_number
from mmal_core.files.columns import TITLES, headers, is_number
from mmal_core.files.tables import to_tables
from mmal_core.result import Row


@dataclass(frozen=True)
class Table:
    title: str
    grid: list[list[Any]]  # the header first


@dataclass(frozen=True)
class Picture:
    chart: style.Chart

    @property
    def title(self) -> str:
        return style.title_of(self.chart)

    @cached_property
    def svg(self) -> bytes:
        return export(self.chart, "svg")

    def png(self, ppi: int) -> bytes:
        return picture(self.svg.decode(), ppi)


Block = str | Table | Picture


@dataclass(frozen=True)
class Section:
    """A chapter, or a station's work sheet. Blocks are paragraphs, tables and pictures."""

    title: str
    short_title: str
    blocks: list[Block]
    work_sheet: bool = False


def sections_of(scenarios: Scenarios) -> list[Section]:
    scenarios = {name: vetted(result) for name, result in scenarios.items()}
    sections = [_comparison(scenarios)] if len(scenarios) > 1 else []
    for number, (name, result) in enumerate(scenarios.items(), 1):
        sections.append(Section(name, f"{number} {name}", result_blocks(result)))
    lines = dict(zip(comparing.line_titles(scenarios), (result.line for result in scenarios.values())))
    sections += [Section(f"Inputs: {title}", f"Inputs {title}", line_blocks(line)) for title, line in lines.items()]
    for number, (name, result) in enumerate(scenarios.items(), 1):
        sections += _work_sheets(number, name, result)
    return sections


def _comparison(scenarios: Scenarios) -> Section:
    tables = [
        Table("Figures", comparing.figures(scenarios)),
        Table("Settings that differ", comparing.differing_settings(scenarios)),
        Table("Stations of the tasks that moved", comparing.moved_tasks(scenarios)),
    ]
    pictures = map(Picture, comparison_charts(scenarios))
    return Section(
        "Comparison",
        "Comparison",
        [*comparing.verdicts(scenarios), *(table for table in tables if table.grid[1:]), *pictures],
    )


def _warnings(result: Result) -> list[Block]:
    return [f"Warning: {warning(result)}"] if isinstance(result, Faulty) else []


def result_blocks(result: Result, pictures: bool = True) -> list[Block]:
    blocks = _warnings(result)
    if result.has_plan:
        blocks.append(headline(result))
    blocks.append(f"{result.verdict()}. {result.message}".strip())
    if result.sequence:
        blocks.append(f"Sequence: {' → '.join(result.sequence)}")
    if result.metrics:
        blocks.append(Table("Figures", [["Figure", "Value"], *map(list, figures(result).items())]))
    settings = {"Line": result.line.name, "Problem": presenter_of(result.problem).title} | settings_text(
        result.settings
    )
    blocks.append(Table("Settings", [["Setting", "Value"], *map(list, settings.items())]))
    if pictures:
        blocks += [Picture(make()) for make in chart_makers(result).values()]
    return blocks


def line_blocks(line: Line) -> list[Block]:
    tables = to_tables(line)
    blocks: list[Block] = []
    for table, rows in tables.items():
        columns = {key: title for key, title in headers(tables, table).items() if any(row.get(key) for row in rows)}
        columns.pop("source", None)
        if columns:
            grid = [[_shown(key, row.get(key, "")) for key in columns] for row in rows]
            blocks.append(Table(TITLES[table], [list(columns.values()), *grid]))
    return [f"{line.summary()}. {line.source}".strip(), *blocks]


def _shown(key: str, cell: Any) -> Any:
    if key == "phev":
        return "yes" if cell else ""
    return plain(as_number(cell)) if cell and is_number(key) else cell


def _work_sheets(number: int, name: str, result: Result) -> list[Section]:
    """A station has a table for each worker, or for each model where the assignment depends on it."""
    by_station: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in result.assignments:
        worker = row.get("side") or row.get("workplace") or row.get("model", "")
        by_station[row["station"]][worker].append(row)
    presenter = presenter_of(result.problem)
    tasks = {task.id: task for task in result.line.tasks}
    sheets = []
    for station in range(1, int(result.metrics.get("stations", 0)) + 1):
        blocks: list[Block] = [*_warnings(result), f"{name}. {headline(result)}", *presenter.staffing(result, station)]
        blocks += [_work_table(result, tasks, worker, rows) for worker, rows in by_station[station].items()]
        if not by_station[station]:
            blocks.append("This station has no tasks.")
        sheets.append(Section(f"Work sheet: station {station}", f"{number} Station {station}", blocks, work_sheet=True))
    return sheets


def _work_table(result: Result, tasks: dict[str, Task], worker: str, rows: list[Row]) -> Table:
    """The tasks in working order, with a time for each model that has the task there."""
    by_model = "model" in rows[0]
    by_unit = "unit" in rows[0]
    models = [worker] if by_model else [row["model"] for row in result.tables["demand"]]
    steps = [tasks[task] for task in dict.fromkeys(row["task"] for row in rows)]
    unit = f" ({result.line.time_unit})" if result.line.time_unit else ""
    header = ["Step", "Task", "Name", *(f"Time {model}{unit}" for model in models)]
    body: list[list[Any]] = [
        [step, task.id, task.name, *(task.times.get(model, "") for model in models)]
        for step, task in enumerate(steps, 1)
    ]
    if by_unit:
        header.append("Units of the sequence")
        for cells, task in zip(body, steps):
            units = sorted(row["unit"] for row in rows if row["task"] == task.id)
            cells.append(", ".join(map(str, units)))
    else:
        totals = [round(sum(task.times.get(model, 0) for task in steps), 6) for model in models]
        body.append(["", "Total", "", *totals])
    whose = f"{worker[0].upper()}{worker[1:]} worker" if worker else "Tasks"
    return Table(f"Model {worker}" if by_model else whose, [header, *body])
