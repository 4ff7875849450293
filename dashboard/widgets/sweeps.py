"""Setting up a sweep on its page, and showing it as it fills."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard import defaults, wording
from dashboard.break_points import break_points, value_text
from dashboard.charts.gallery import chart_makers
from dashboard.charts.sweep import heat_map, lines
from dashboard.sitemap import page_of
from dashboard.state import EVERYWHERE, visit
from dashboard.widgets import answer, chart, controls, scenarios, summary
from dashboard.widgets.text import plain, problems
from mmal_core import InputError, Line, Result
from mmal_core.files.csv_text import as_grid, to_csv
from mmal_core.files.excel import one_sheet
from mmal_core.settings import Option, Settings, options_of
from mmal_core.sweeping import Cell, cells_of, row_of

MOST_CELLS = 400
_NOT_VARIED = {"pins", "time_limit", "iterations", "solver", "mps_size", "particles", "rule", "neighbourhood"}


def axes(kind: type[Settings], line: Line) -> dict[str, str]:
    """The settings to vary, and their values as typed."""
    options = {name: own for name, own in options_of(kind).items() if name not in _NOT_VARIED}
    unusable = ["phev_share"] * (not defaults.has_phev_choice(line)) + ["cycle_time"] * (kind.problem == "smoothing")
    titles = {
        name: wording.label(name)
        for name in sorted(options, key=lambda name: options[name].kind == "amounts")
        if name not in unusable
    }
    vary: dict[str, str] = {}
    for place, (number, label) in zip(st.columns(2), ((1, "Vary"), (2, "And"))):
        choices = {name: title for name, title in titles.items() if name not in vary}
        if number == 2:
            choices = choices | {"": "Nothing else"} if "phev_share" in choices else {"": "Nothing else"} | choices
            choices = dict(sorted(choices.items(), key=lambda choice: choice[0] != "phev_share"))
        with place, st.container(horizontal=True, wrap=False):
            if name := controls.menu(f"vary{number}", label, choices):
                help = "A range first:last:step, or a list. Put semicolons between mixes or weights."
                vary[name] = controls.text(
                    f"{name}_values", "Over", _suggestion(kind, name, options[name], line), help=help
                )
    return vary


def _suggestion(kind: type[Settings], name: str, option: Option, line: Line) -> str:
    cycle, stations = defaults.cycle_time(line), defaults.stations(line, kind.problem)
    cycles = defaults.grid(0.75 * cycle, 1.25 * cycle, 6)
    lengths = defaults.grid(cycle, 1.6 * cycle, 5)
    suggestions = {
        "cycle_time": ", ".join(map(str, cycles)),
        "station_length": ", ".join(map(str, lengths)),
        "phev_share": "0.1:0.6:0.1",
        "stations": f"{max(1, stations - 1)}:{min(stations + 3, defaults.task_count(line))}:1",
        "worker_cost": "50, 200, 500",
        "station_cost": "10, 50, 200, 500",
        "speed": "0.5, 1, 2",
        "weights": "1,0,0; 0,1,0; 0,0,1",
        "mix": "; ".join(f"{model.name}=1" for model in line.models[:5]),
    }
    return suggestions.get(name) or ", ".join(option.choices) or "1:4:1"


def base_settings(kind: type[Settings], line: Line, common: dict[str, Any], vary: dict[str, str]) -> Settings:
    """All that is not varied is as on the problem's own page."""
    page, options = page_of(kind.problem), options_of(kind)
    stored = {name: text for name in options if name not in EVERYWHERE and (text := visit().value(name, page))}
    values: dict[str, Any] = common | {
        name: text for name, text in stored.items() if name not in ("max_moves", "time_limit")
    }
    if kind.problem in ("walking", "smoothing"):
        values.setdefault("stations", defaults.stations(line, kind.problem))
    if kind.problem == "walking" and values.get("phev_share") is None:
        values["phev_share"] = defaults.limiting_share(line, values["mix"])
    if kind.problem == "balance":  # it takes a cycle time or stations, never both
        values.pop(
            "stations" if "cycle_time" in vary or not ("stations" in vary or "stations" in values) else "cycle_time",
            None,
        )
    if kind.problem == "smoothing":
        del values["cycle_time"]
    return kind(**values)


def run(line: Line, settings: Settings, vary: dict[str, str]) -> None:
    cells = cells_of(settings, vary)
    if len(cells) > MOST_CELLS:
        raise InputError(
            f"That is {len(cells):,} scenarios, and this page takes {MOST_CELLS}. The command mmal sweep takes more."
        )
    jobs = [answer.ask(f"cell {number}", line, cell.settings, side=True) for number, cell in enumerate(cells)]
    answer.progress_here()
    if errors := list(dict.fromkeys(job.error for job in jobs if job.error)):
        problems(errors)
    results, names = [job.result for job in jobs], list(cells[0].varied)
    rows = [row_of(cell, result) for cell, result in zip(cells, results)]
    figures = {"objective": wording.objective_label(results[0])}
    figures |= {name: wording.label(name) for result in results for name in result.metrics if name not in names}
    figure = controls.menu("figure", "Show", figures, width=240)
    _picked(chart.pick(heat_map(rows, names, figure, figures[figure]), f"{settings.problem} {vary}"), cells, results)
    if sentences := break_points(settings.problem, names, rows):
        st.markdown("\n".join(["**Break points**", "", *(f"- {plain(sentence)}" for sentence in sentences[:25])]))
    for along in reversed(names):
        if not isinstance(rows[0][along], str) and len(cells) <= 12 * len({row[along] for row in rows}):
            chart.show(lines(rows, names, figure, figures[figure], along))
    with st.container(horizontal=True):
        st.download_button(
            "All results (.csv)", lambda: to_csv(rows), "sweep.csv", on_click="ignore", icon=":material/download:"
        )
        excel = partial(one_sheet, "Sweep", as_grid(rows))
        st.download_button("All results (.xlsx)", excel, "sweep.xlsx", on_click="ignore", icon=":material/download:")


def _picked(number: int | None, cells: list[Cell], results: list[Result]) -> None:
    if number is None or number >= len(cells):
        st.caption("Click a cell to see its plan.")
        return
    result = results[number]
    with st.container(border=True):
        place = ", ".join(
            f"{wording.in_a_sentence(name)} {value_text(name, value)}" for name, value in cells[number].varied.items()
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**At {plain(place)}:** {plain(wording.headline(result))}", width="stretch")
            summary.badge(result)
            if result.has_plan and st.button("Open on its page", icon=":material/open_in_new:"):
                scenarios.open_result(result)
        if result.has_plan:
            chart.show(next(iter(chart_makers(result).values()))())
