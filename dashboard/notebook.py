"""The dashboard's charts, diagram and reports, for notebooks and scripts. These four names are public."""

from typing import Any

from dashboard.charts.gallery import chart_makers, diagram_chart
from dashboard.charts.style import Chart
from dashboard.report.blocks import Block, Picture, Table
from dashboard.report.content import line_blocks, result_blocks
from dashboard.report.files import write_report
from dashboard.report.page import fragment
from mmal_core import InputError, Line, Result
from mmal_core.exact import listing

__all__ = ["chart", "charts", "diagram", "write_report"]
_ROWS_SHOWN = 30


def charts(subject: Line | Result) -> dict[str, Chart]:
    """All the Altair charts of a line or a result, by name."""
    return {name: make() for name, make in chart_makers(subject).items()}


def chart(subject: Line | Result, name: str | None = None) -> Chart:
    """One of `charts`; by default the main one."""
    makers = chart_makers(subject)
    if name is not None and name not in makers:
        raise InputError(f"There is no chart “{name}”; there is {listing(makers, 20)}.")
    return makers[name or next(iter(makers))]()


def diagram(subject: Line | Result, model: str = "") -> Chart:
    """The precedence diagram, of one model or combined. A result's is coloured by station."""
    line = subject if isinstance(subject, Line) else subject.line
    if model and not any(model in task.times for task in line.tasks):
        raise InputError(f"No task is for a model “{model}”.")
    return diagram_chart(subject if isinstance(subject, Result) and subject.has_plan else line, model)


def as_html(subject: Any) -> str:
    """How a line or a result shows as a cell's value. Pictures are plain SVG, so they need no network."""
    if isinstance(subject, Line):
        blocks = [
            subject.name,
            *(block for block in line_blocks(subject) if not isinstance(block, Table) or block.title != "Arcs"),
        ]
    else:
        blocks = result_blocks(subject)[:-1]
    html = fragment([*map(_shortened, blocks), Picture(chart(subject))])
    return f'<div class="mathjax_ignore tex2jax_ignore">{html}</div>'


def _shortened(block: Block) -> Block:
    if isinstance(block, Table) and len(block.grid) > _ROWS_SHOWN + 1:
        return Table(block.title, [*block.grid[:_ROWS_SHOWN], ["…"]])
    return block
