"""The charts of a launch order."""

import math

import altair as alt
import numpy as np

from dashboard.charts import style
from dashboard.charts.cells import cell_grid, heat_colour
from dashboard.charts.style import Chart, base, tips
from dashboard.presenter import Gallery
from dashboard.problems.sequence.presenter import launch_list
from dashboard.solving.clock import hourly, seconds_in_unit
from mmal_core import Result
from mmal_core.exact import show
from mmal_core.problems.sequence.case import Case
from mmal_core.problems.sequence.evaluate import Launch
from mmal_core.problems.sequence.reading import read

STRIP_UNITS = 1000  # in one strip
DRIFT_UNITS = 60
_ROW_UNITS = 50
_MOST_LANES = 20
_HOURS = range(3, 31)  # a day of more or fewer is cut into equal parts
_PARTS = 10
_STRETCHES = 60  # of the day, for each of which the most helpers are shown
_latest: list[tuple[Result, Launch]] = []


def launch_of(result: Result) -> Launch:
    """The last one is kept: a page or a report draws several charts of one result."""
    for known, launch in list(_latest):
        if known is result:
            return launch
    case = Case(result.line, result.settings)  # type: ignore[arg-type]
    launch = Launch(case, read(case, result))
    _latest[:] = [(result, launch)]
    return launch


def _range_note(result: Result, first: int, size: int) -> list[str]:
    units = int(result.metrics["units"])
    return [f"units {first + 1} to {min(units, first + size)}"] if units > size else []


def strip(result: Result, first: int = 0) -> Chart:
    """The day in rows, read like text."""
    orders = result.tables["orders"][first : first + STRIP_UNITS]
    width = min(len(orders), _ROW_UNITS)
    rows = [
        {key: order[key] for key in ("position", "id", "model")}
        | {"options": ", ".join(order["options"]), "help": order["overload"], "breaks": "; ".join(order["breaks"])}
        | {"_column": index % width + 1, "_row": f"{first + index - index % width + 1}"}
        for index, order in enumerate(orders)
    ]
    lanes = style.distinct(rows, "_row")
    axis = alt.Axis(domain=False, ticks=False, labelPadding=5)
    place = {
        "x": alt.X("_column:O", axis=None),
        "y": alt.Y("_row:O", title="Position", scale=alt.Scale(domain=lanes, paddingInner=0.2), axis=axis),
    }
    filled = [
        f"{key}:{kind}" for key, kind in (("options", "N"), ("help", "Q"), ("breaks", "N")) if any(r[key] for r in rows)
    ]
    tooltip = tips("position:Q", "id:N", "model:N", *filled)
    broken = [row for row in rows if row["breaks"]]
    helped = [row for row in rows if row["help"] and not row["breaks"]]
    mark = {"fill": "white", "stroke": style.DARK_INK, "strokeWidth": 0.8, "opacity": 1}
    chart = style.layered(
        base()
        .mark_rect(stroke="white", strokeWidth=1)
        .encode(**place, color=style.model_colour(result), tooltip=tooltip),
        base("helped").mark_point(size=22, **mark).encode(**place, tooltip=tooltip),
        base("broken").mark_point(size=110, shape="cross", angle=45, **mark).encode(**place, tooltip=tooltip),
    )
    notes = _range_note(result, first, STRIP_UNITS)
    notes += [note for note, marked in (("dot: needs help", helped), ("cross: breaks a rule", broken)) if marked]
    title = style.with_notes("Launch order", notes)
    return style.finish(
        chart, title, style.band_height(len(lanes), 26, 420) * len(lanes), rows, helped=helped, broken=broken
    )


def spacing(result: Result, first: int = 0) -> Chart:
    """A lane for each rule, with a tick for each unit that it counts."""
    launch = launch_of(result)
    lanes = sorted(zip(launch.case.rules, launch.crowded()), key=lambda lane: not lane[1].any())[:_MOST_LANES]
    end = min(launch.case.size, first + STRIP_UNITS)
    rows = [
        {"rule": str(rule.spacing), "position": position + 1, "kind": "Too close" if crowded[position] else "Spaced"}
        | {"_left": position + 0.6, "_right": position + 1.4}
        for rule, crowded in lanes
        for position in (first + np.flatnonzero(rule.marks[launch.kinds[first:end]])).tolist()
    ]
    names = list(dict.fromkeys(str(rule.spacing) for rule, _ in lanes))
    scale = alt.Scale(domain=[first + 0.5, end + 0.5], nice=False, zero=False)
    ticks = (
        base()
        .mark_rect()
        .encode(
            x=alt.X("_left:Q", title="Position", scale=scale, axis=alt.Axis(grid=False, format="d", tickMinStep=1)),
            x2="_right:Q",
            y=alt.Y("rule:N", title=None, scale=alt.Scale(domain=names, paddingInner=0.3), axis=alt.Axis(ticks=False)),
            color=style.kinds({"Spaced": style.GREY, "Too close": style.ALARM}, rows),
            tooltip=tips("rule:N", "position:Q"),
        )
    )
    notes = _range_note(result, first, STRIP_UNITS)
    if len(launch.case.rules) > _MOST_LANES:
        notes.append(f"{_MOST_LANES} of {len(launch.case.rules)} rules")
    return style.finish(style.layered(ticks), style.with_notes("Units under each rule", notes), 26 * len(names), rows)


def _periods(result: Result) -> tuple[np.ndarray, list[str], str]:
    """The period in which each unit is launched, the periods' names, and what they are."""
    units, cycle = int(result.metrics["units"]), result.metrics["cycle_time"]
    if seconds_in_unit(result.line):
        hours = (np.arange(units) * cycle / hourly(result.line)[0] + 1e-9).astype(int)
        if int(hours[-1]) + 1 in _HOURS:
            return hours, [str(hour + 1) for hour in range(hours[-1] + 1)], "Hour of launch"
    size = math.ceil(units / _PARTS)
    names = [
        f"{first + 1}–{min(units, first + size)}" if size > 1 else str(first + 1) for first in range(0, units, size)
    ]
    return np.arange(units) // size, names, "Units"


def overload_by_period(result: Result) -> Chart:
    launch = launch_of(result)
    periods, names, what = _periods(result)
    helped = np.flatnonzero(launch.help.any(axis=0)).tolist() or range(launch.case.floor.stations)
    rows = []
    for station in helped:
        sums = np.bincount(periods, launch.help[:, station], len(names)) / launch.case.scale
        rows += [
            {"station": station + 1, "period": name, "help": amount, "_label": show(amount, 0 if amount > 9 else 1)}
            for name, amount in zip(names, sums.tolist())
        ]
    for row in rows:
        row["_label"] = row["_label"] if row["help"] else ""
    colour = heat_colour(rows, "help", style.in_unit("Help", result.line))
    notes = ["stations that need none are left out"] if len(helped) < launch.case.floor.stations else []
    title = style.with_notes("Help by station through the day", notes)
    return cell_grid(rows, title, ("period", what), ("station", "Station"), colour, tips("station:Q", "help:Q"))


def helpers(result: Result) -> Chart:
    launch = launch_of(result)
    moments, busy = launch.helpers()
    has_clock = bool(seconds_in_unit(result.line))
    ticks = launch.case.scale * (hourly(result.line)[0] if has_clock else 1)
    edges = np.linspace(0, int(launch.window_ends.max()), _STRETCHES + 1)
    peaks = np.concatenate([[0], busy])[np.searchsorted(moments, edges, side="right")]
    np.maximum.at(peaks, np.searchsorted(edges, moments, side="right") - 1, busy)
    rows = [{"time": edge / ticks, "helpers": most} for edge, most in zip(edges.tolist(), peaks.tolist())]
    since = "Hours since the first launch" if has_clock else style.in_unit("Time since the first launch", result.line)
    most = max(1, int(result.metrics["helpers"]))
    area = (
        base()
        .mark_area(interpolate="step-after", color=style.WORK)
        .encode(
            x=alt.X("time:Q", title=since, scale=alt.Scale(nice=False), axis=alt.Axis(grid=False)),
            y=alt.Y("helpers:Q", title="Helpers", scale=alt.Scale(domain=[0, most]), axis=style.value_axis([0, most])),
        )
    )
    chart = style.finish(style.layered(area), "Helpers needed at once (the most in each stretch of time)", 130, rows)
    colour = alt.Color(scale=alt.Scale(domain=["Helpers"], range=[style.WORK]))
    return style.editable(
        chart, "lines", [(row["time"], "Helpers", row["helpers"]) for row in rows], colour, since, "Helpers"
    )


def busiest_station(result: Result) -> int:
    return max(result.tables["stations"], key=lambda row: (row["overload"], row["peak"] / row["operators"]))["station"]


def drift(result: Result, station: int | None = None, first: int = 0) -> Chart:
    """Each bar runs from where the operator meets a unit to where the work on it ends."""
    launch = launch_of(result)
    case = launch.case
    column = (station or busiest_station(result)) - 1
    window = case.time(case.windows[column])
    rows = []
    for position in range(first, min(case.size, first + DRIFT_UNITS)):
        start, work, helped = (
            case.time(table[position, column]) for table in (launch.starts, launch.work, launch.help)
        )
        order = result.tables["orders"][position]
        rows.append(
            {
                "position": position + 1,
                "id": order["id"],
                "model": order["model"],
                "options": ", ".join(order["options"]),
            }
            | {"start": start, "work": work, "help": helped, "_end": start + work - helped, "_beyond": start + work}
        )
    interval = case.time(case.cycle * case.operators[column])
    limits = [{"at": window, "label": "End of the window"}]
    if abs(interval - window) > 0.06 * window:
        limits.append({"at": interval, "label": "Next unit arrives"})
    x = alt.X("position:O", title="Position", axis=alt.Axis(labelOverlap=True, labelSeparation=8, ticks=False))
    y = alt.Y("start:Q", title=style.in_unit("Time in the station", result.line))
    tooltip = tips("position:Q", "id:N", "model:N", "options:N", "start:Q", "work:Q", "help:Q")
    helped_rows = [row for row in rows if row["help"]]
    chart = style.layered(
        base().mark_bar().encode(x=x, y=y, y2="_end:Q", color=style.model_colour(result), tooltip=tooltip),
        base("helped").mark_bar(color=style.ALARM).encode(x=x, y="_end:Q", y2="_beyond:Q", tooltip=tooltip),
        base("limits").mark_rule(strokeDash=[4, 3]).encode(y="at:Q"),
        base("limits").mark_text(x="width", dx=5, align="left").encode(y="at:Q", text="label:N"),
    )
    notes = _range_note(result, first, DRIFT_UNITS) + (["red: a helper's work"] if helped_rows else [])
    title = style.with_notes(f"The operator's drift through station {column + 1}", notes)
    return style.finish(chart, title, 240, rows, helped=helped_rows, limits=limits)


GALLERY = Gallery(
    {"strip": strip, "spacing": spacing, "overload": overload_by_period, "helpers": helpers, "drift": drift},
    tables=lambda result: {"Launch list": launch_list(result)},
)
