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
from dashboard.wording import comparing
from dashboard.wording.comparing import Scenarios
from dashboard.wording.results import figures, headline
from dashboard.wording.settings import settings_text
from mmal_core import Line, Result
from mmal_core.exact import plain
from mmal_core.files.cells import as_number
from mmal_core.files.tables import TITLES, headers, is_number, to_tables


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


@dataclass(frozen=True)
class Section:
    """A chapter, or a station's work sheet. Blocks are paragraphs, tables and pictures."""

    title: str
    short_title: str
    blocks: list[str | Table | Picture]
    work_sheet: bool = False


def sections_of(scenarios: Scenarios) -> list[Section]:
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
        "Comparison", "Comparison", [*comparing.verdicts(scenarios), *(t for t in tables if t.grid[1:]), *pictures]
    )


def result_blocks(result: Result, pictures: bool = True) -> list[str | Table | Picture]:
    settings = [
        ["Line", result.line.name],
        ["Problem", presenter_of(result.problem).title],
        *map(list, settings_text(result.settings).items()),
    ]
    return [
        *([headline(result)] if result.has_plan else []),
        f"{result.verdict()}. {result.message}".strip(),
        *([f"Sequence: {' → '.join(result.sequence)}"] if result.sequence else []),
        *([Table("Figures", [["Figure", "Value"], *map(list, figures(result).items())])] if result.metrics else []),
        Table("Settings", [["Setting", "Value"], *settings]),
        *(Picture(make()) for make in chart_makers(result).values() if pictures),
    ]


def line_blocks(line: Line) -> list[str | Table | Picture]:
    tables, blocks = to_tables(line), list[str | Table | Picture]()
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
    """Each station's tasks in working order, with a time for each model that has the task there."""
    tasks, models = (
        {task.id: task for task in result.line.tasks},
        [row["model"] for row in result.tables.get("demand", [])],
    )
    by_station: dict[int, dict[tuple, list]] = defaultdict(lambda: defaultdict(list))
    for row in result.assignments:
        worker = row.get("side") or row.get("workplace") or row.get("model", "")
        by_station[row["station"]][worker, row["task"]].append(row)
    unit, sheets = f" ({result.line.time_unit})" * bool(result.line.time_unit), []
    for station in range(1, int(result.metrics.get("stations", 0)) + 1):
        blocks: list[str | Table | Picture] = [
            f"{name}. {headline(result)}",
            *presenter_of(result.problem).staffing(result, station),
        ]
        for worker in dict.fromkeys(own for own, _ in by_station[station]):
            entries = [(tasks[task], rows) for (own, task), rows in by_station[station].items() if own == worker]
            by_model, by_unit = ("model" in entries[0][1][0]), ("unit" in entries[0][1][0])
            timed = [worker] if by_model else models
            grid = [
                [
                    "Step",
                    "Task",
                    "Name",
                    *(f"Time {model}{unit}" for model in timed),
                    *["Units of the sequence"] * by_unit,
                ]
            ]
            for step, (task, rows) in enumerate(entries, 1):
                units = [", ".join(str(own) for own in sorted(row["unit"] for row in rows))] if by_unit else []
                grid.append([step, task.id, task.name, *(task.times.get(model, "") for model in timed), *units])  # type: ignore[list-item]
            totals = [round(sum(task.times.get(model, 0) for task, _ in entries), 6) for model in timed]
            title = f"Model {worker}" if by_model else f"{worker[:1].upper()}{worker[1:]} worker" if worker else "Tasks"
            blocks.append(Table(title, grid + [["", "Total", "", *totals]] * (not by_unit)))
        blocks += ["This station has no tasks."] * (not by_station[station])
        sheets.append(Section(f"Work sheet: station {station}", f"{number} Station {station}", blocks, work_sheet=True))
    return sheets
