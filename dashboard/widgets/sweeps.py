"""Setting up a sweep on its page, and showing it as it fills."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.charts.gallery import main_chart
from dashboard.charts.sweep import heat_map, lines
from dashboard.presenter import Presenter
from dashboard.registry import presenter_of
from dashboard.report.blocks import Points, Table
from dashboard.report.study import Study
from dashboard.sitemap import PAGES
from dashboard.solving import defaults
from dashboard.solving.neighbours import ABOUT_THE_SEARCH
from dashboard.widgets import answer, chart, controls, scenarios, summary
from dashboard.widgets.text import plain, problems
from dashboard.wording.break_points import break_points, span_of
from dashboard.wording.results import STATUSES, headline, label, objective_of
from dashboard.wording.settings import settings_text, value_text
from mmal_core import InputError, Line, Result
from mmal_core.files.csv_text import as_grid, to_csv
from mmal_core.files.excel import one_sheet
from mmal_core.result import Row
from mmal_core.settings import Option, Settings, options_of
from mmal_core.sweeping import Cell, cells_of, row_of

MOST_CELLS = 400
_NOT_VARIED = {"time_limit", "iterations", "solver", "mps_size"}
_MOST_SERIES = 12  # in a chart of lines
_MOST_SENTENCES = 25


def axes(presenter: Presenter, line: Line) -> dict[str, str]:
    """The settings to vary, and their values as typed. The second is the PHEV share at first, if the line has one."""
    options = options_of(presenter.settings)
    left_out = {*_NOT_VARIED, *presenter.not_swept}
    if not defaults.has_phev_choice(line):
        left_out.add("phev_share")
    mix_last = sorted(options, key=lambda name: options[name].kind == "amounts")
    titles = {name: options[name].title for name in mix_last if name not in left_out}
    suggestions = _suggestions(presenter, line)

    def axis(menu: str, label: str, choices: dict[str, str]) -> dict[str, str]:
        with st.container(horizontal=True, wrap=False):
            name = controls.menu(menu, label, choices)
            if not name:
                return {}
            suggestion = suggestions.get(name) or ", ".join(options[name].choices) or "1:4:1"
            help = "A range first:last:step, or a list. Put semicolons between mixes or weights."
            return {name: controls.text(f"{name}_values", "Over", suggestion, help=help)}

    left, right = st.columns(2)
    with left:
        first = axis("vary1", "Vary", titles)
    rest = {name: title for name, title in titles.items() if name not in first}
    nothing = {"": "Nothing else"}
    choices = {"phev_share": rest["phev_share"]} | rest | nothing if "phev_share" in rest else nothing | rest
    with right:
        return first | axis("vary2", "And", choices)


def _suggestions(presenter: Presenter, line: Line) -> dict[str, str]:
    cycle = defaults.cycle_time(line)
    stations = presenter.stations(line)
    shared = {
        "cycle_time": ", ".join(map(str, defaults.grid(0.75 * cycle, 1.25 * cycle, 6))),
        "phev_share": "0.1:0.6:0.1",
        "stations": f"{max(1, stations - 1)}:{min(stations + 3, defaults.task_count(line))}:1",
        "weights": "1,0,0; 0,1,0; 0,0,1",
        "mix": "; ".join(f"{model.name}=1" for model in line.models[:5]),
    }
    return shared | presenter.sweep_values(line)


def base_settings(presenter: Presenter, line: Line, common: dict[str, Any], vary: dict[str, str]) -> Settings:
    """All that is not varied is as on the problem's own page."""
    return presenter.settings(**presenter.sweep_settings(line, common | controls.set_on_page(presenter), vary))


def run(line: Line, settings: Settings, vary: dict[str, str]) -> None:
    cells = cells_of(settings, vary)
    if len(cells) > MOST_CELLS:
        raise InputError(
            f"That is {len(cells):,} scenarios, and this page takes {MOST_CELLS}. The command mmal sweep takes more."
        )
    searches = [name for name in vary if name in ABOUT_THE_SEARCH]  # to compare these, each must stand alone
    answer.begin_grid((line, settings, vary), apart=searches)
    jobs = [answer.ask(f"cell {number}", line, cell.settings, side=True) for number, cell in enumerate(cells)]
    if errors := list(dict.fromkeys(job.error for job in jobs if job.error)):
        problems(errors)
    results = [answer.best(job) for job in jobs]
    varied = {name: options_of(type(settings))[name] for name in cells[0].varied}
    rows = [row_of(cell, result) for cell, result in zip(cells, results)]
    labels = {name: label(result, name) for result in results for name in result.metrics if name not in varied}
    figures = {"objective": objective_of(results[0]).label}
    figures |= {name: title for name, title in labels.items() if title != figures["objective"]}
    figure = controls.chosen("figure", figures)
    metric = objective_of(results[0]) if figure == "objective" else presenter_of(settings.problem).metric(figure)
    counts = not metric.unit and all(isinstance(row.get(figure) or 0, int) for row in rows)
    heat = heat_map(line, rows, varied, figure, figures[figure])
    curves = [
        lines(line, rows, varied, figure, figures[figure], along, counts)
        for along in reversed(varied)
        if not isinstance(rows[0][along], str) and len(cells) <= _MOST_SERIES * len({row[along] for row in rows})
    ]
    breaks = Points("Break points", break_points(line, settings.problem, list(varied), rows)[:_MOST_SENTENCES])
    sentence = span_of(metric, line, varied, rows, figure, done=all(job.done for job in jobs))
    shared = {"Problem": presenter_of(settings.problem).title} | settings_text(settings)
    for option in varied.values():
        shared.pop(option.title, None)
    table = _table(
        line, varied, rows, {"objective": figures["objective"], "bound": "At least", figure: figures[figure]}
    )
    summary.verdict(Study(line, PAGES["sweep"].question, sentence, breaks, [heat, *curves], results, table, shared), ())

    def choices() -> None:
        controls.menu("figure", "Show", figures, width=240, label_visibility="collapsed")

    _picked(chart.pick(heat, f"{settings.problem} {vary}", choices), cells, results)
    if breaks.sentences:
        st.markdown("\n".join([f"**{breaks.title}**", "", *(f"- {plain(text)}" for text in breaks.sentences)]))
    for curve in curves:
        chart.show(curve)
    with st.container(horizontal=True):
        st.download_button(
            "All results (.csv)", lambda: to_csv(rows), "sweep.csv", on_click="ignore", icon=":material/download:"
        )
        excel = partial(one_sheet, "Sweep", as_grid(rows))
        st.download_button("All results (.xlsx)", excel, "sweep.xlsx", on_click="ignore", icon=":material/download:")


def _table(line: Line, varied: dict[str, Option], rows: list[Row], figures: dict[str, str]) -> Table:
    header = [*(option.title for option in varied.values()), *figures.values(), "Status"]
    body = [
        [
            *(value_text(option, row[name], line) for name, option in varied.items()),
            *map(row.get, figures),
            STATUSES[row["status"]],
        ]
        for row in rows
    ]
    return Table("All scenarios", [header, *body])


def _picked(number: int | None, cells: list[Cell], results: list[Result]) -> None:
    if number is None or number >= len(cells):
        st.caption("Click a cell to see its plan.")
        return
    result = results[number]
    options = options_of(type(result.settings))
    with st.container(border=True):
        place = ", ".join(
            f"{options[name].label} {value_text(options[name], value, result.line)}"
            for name, value in cells[number].varied.items()
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**At {plain(place)}:** {plain(headline(result))}", width="stretch")
            summary.badge(result)
            if result.has_plan and st.button("Open on its page", icon=":material/open_in_new:"):
                scenarios.open_result(result)
        if result.has_plan:
            chart.show(main_chart(result))
