"""What a report holds, whatever its format."""

from collections.abc import Collection, Sequence
from typing import Any

from dashboard.charts import style
from dashboard.charts.comparison import comparison_charts, has_yamazumi
from dashboard.charts.gallery import diagram_chart, diagram_makers, plan_makers
from dashboard.charts.stacks import colourings
from dashboard.charts.times import station_notes
from dashboard.charts.yamazumi import yamazumi
from dashboard.registry import presenter_of
from dashboard.report.blocks import Block, Lead, Loads, Picture, Section, Table
from dashboard.report.first_page import first_page
from dashboard.report.steps import decimals_for
from dashboard.report.vetting import vetted
from dashboard.report.work_sheets import work_sheets
from dashboard.solving.faulty import Faulty
from dashboard.wording import comparing, findings
from dashboard.wording.comparing import Scenarios
from dashboard.wording.report_parts import PARTS
from dashboard.wording.results import figures, headline, warning
from dashboard.wording.settings import settings_text
from mmal_core import Line, Result
from mmal_core.exact import plain
from mmal_core.files.cells import as_number
from mmal_core.files.columns import TITLES, headers, is_number
from mmal_core.files.tables import to_tables

_SHORT_LINE = 45  # tasks; the diagram of a longer line takes pages, so it is printed once and not for each plan
_LONGEST_SEQUENCE = 60  # units that are written out in a sentence


def sections_of(
    scenarios: Scenarios, parts: Collection[str] = PARTS, answer: str = "", more_charts: Sequence[style.Chart] = ()
) -> list[Section]:
    """`answer` and `more_charts` are the sentence and the charts of the page that a single scenario comes from."""
    scenarios = {name: vetted(result) for name, result in scenarios.items()}
    numbered = [(number, name, result) for number, (name, result) in enumerate(scenarios.items(), 1)]
    lines = dict(zip(comparing.line_titles(scenarios), (result.line for result in scenarios.values())))
    sections = [first_page(scenarios, answer)] if "summary" in parts else []
    if "details" in parts:
        compared = len(scenarios) > 1
        if compared:
            sections.append(_comparison(scenarios))
        sections += [_chapter(*scenario, compared, more_charts) for scenario in numbered]
    if "diagram" in parts:
        sections += _diagrams(scenarios, lines)
    if "work-sheets" in parts:
        sections += [sheet for scenario in numbered for sheet in work_sheets(*scenario)]
    if "inputs" in parts:
        sections += [inputs_section(title, line) for title, line in lines.items()]
    return sections


def inputs_section(title: str, line: Line) -> Section:
    heading = f"Appendix. Inputs: {title}".removesuffix(": ")
    return Section(heading, f"Inputs {title}", line_blocks(line), "inputs", heading)


def _comparison(scenarios: Scenarios) -> Section:
    tables = [
        Table("Figures", comparing.figures(scenarios)),
        Table("Settings that differ", comparing.differing_settings(scenarios)),
    ]
    blocks: list[Block] = [*comparing.verdicts(scenarios), *(table for table in tables if table.grid[1:])]
    blocks += map(Picture, comparison_charts(scenarios))
    if (moved := comparing.moved_tasks(scenarios))[1:]:
        blocks.append(Table("Stations of the tasks that moved", moved))
    return Section("Comparison", "Comparison", blocks, "details", "Comparison")


def _is_one_bar(chart: style.Chart) -> bool:
    """Such a chart only repeats a figure."""
    plot = Picture(chart).plot()
    return plot is not None and len(plot.categories) == len(plot.series) == 1


def _chapter(number: int, name: str, result: Result, compared: bool, more_charts: Sequence[style.Chart]) -> Section:
    blocks = result_blocks(result)
    if result.has_plan:
        main, *others = (make() for make in plan_makers(result).values())
        charts = [main, *(chart for chart in others if not _is_one_bar(chart))]
        if has_yamazumi(result):
            charts += [_coloured_loads(result, by, title) for by, title in colourings(result).items()]
        titles = {style.title_of(chart) for chart in charts}
        if compared and has_yamazumi(result):  # the comparison shows it, on one scale with the others
            plain_loads = style.title_of(yamazumi(result))
            charts = [chart for chart in charts if style.title_of(chart) != plain_loads]
        blocks += map(Picture, [*charts, *(chart for chart in more_charts if style.title_of(chart) not in titles)])
        grids = {
            style.in_unit("Load by station and model", result.line): _loads(result),
            "Tasks that move from today's station": findings.moves_from_today(result),
            **presenter_of(result.problem).gallery().tables(result),
        }
        blocks += [Table(title, grid) for title, grid in grids.items() if grid[1:]]
        blocks.append(Loads(result, number, name))
    return Section(name, f"{number} {name}", blocks, "details", name)


def _coloured_loads(result: Result, by: str, title: str) -> style.Chart:
    return style.retitled(yamazumi(result, colour_by=by), f"Station loads by {title.lower()}")


def _loads(result: Result) -> list[list[Any]]:
    rows = result.tables.get("loads")
    if not rows:
        return []
    places = decimals_for(max(row["time"] for row in rows), result.line.tasks)
    loads = {(row["station"], row["model"]): round(row["time"], places) for row in rows}
    models = [row["model"] for row in result.tables["demand"]]
    body = [
        [f"{station}: {note}" if note else str(station), *(loads.get((station, model), "") for model in models)]
        for station, note in station_notes(result).items()
    ]
    return [["Station", *models], *body]


def _diagrams(scenarios: Scenarios, lines: dict[str, Line]) -> list[Section]:
    charts: dict[str, list[style.Chart]] = {}
    for title, line in lines.items():
        makers = {name: diagram_makers(result) for name, result in scenarios.items() if result.line == line}
        if len(line.tasks) > _SHORT_LINE and sum(map(len, makers.values())) > 1:
            charts.setdefault(title, []).append(diagram_chart(line))
        else:
            for name, its_makers in makers.items():
                charts.setdefault(name, []).extend(make() for make in its_makers.values())
    sections = []
    for number, (name, its_charts) in enumerate(charts.items(), 1):
        title = f"Precedence diagram: {name}" if len(charts) > 1 else "Precedence diagram"
        short_title = f"Diagram {number} {name}" if len(charts) > 1 else "Diagram"
        sections.append(Section(title, short_title, list(map(Picture, its_charts)), "diagram", title))
    return sections


def result_blocks(result: Result) -> list[Block]:
    """In words and tables, with the settings last."""
    blocks: list[Block] = [f"Warning: {warning(result)}"] if isinstance(result, Faulty) else []
    if result.has_plan:
        blocks.append(Lead(headline(result)))
    blocks.append(f"{result.verdict()}. {result.message}".strip())
    if 0 < len(result.sequence) <= _LONGEST_SEQUENCE:
        blocks.append(f"Sequence: {' → '.join(result.sequence)}")
    elif result.sequence and not presenter_of(result.problem).listing(result):
        blocks.append(Table("Sequence", [["Unit", "Model"], *map(list, enumerate(result.sequence, 1))]))
    if result.metrics:
        blocks.append(Table("Figures", [["Figure", "Value"], *map(list, figures(result).items())]))
    settings = {"Line": result.line.name, "Problem": presenter_of(result.problem).title}
    settings |= settings_text(result.settings)
    return [*blocks, Table("Settings", [["Setting", "Value"], *map(list, settings.items())])]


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
