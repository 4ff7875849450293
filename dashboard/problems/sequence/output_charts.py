"""The charts of a simulated day."""

from collections.abc import Mapping

import altair as alt

from dashboard.charts import style
from dashboard.charts.style import Chart, base, tips
from mmal_core.simulation import Simulation

_STATES = {"Working": style.WORK, "Blocked": "#EE8F7E", "Starved": style.SPECIAL}


def output_curve(points: Mapping[float, Simulation], title: str, x_title: str, now: float) -> Chart:
    """Units in the planned time, with their confidence intervals."""
    rows = []
    for x, simulation in sorted(points.items()):
        metrics = simulation.metrics
        time = metrics["planned"] * metrics["cycle_time"]
        ends = {end: time * metrics[f"throughput_{end}"] for end in ("low", "high")}
        rows.append({"setting": x, "output": metrics["output"], **ends, "_now": x == now})
    scale = alt.Scale(nice=False, zero=False, padding=14)
    x_axis = alt.X(
        "setting:Q", title=x_title, scale=scale, axis=alt.Axis(values=sorted(points), format="~r", grid=False)
    )
    y_axis = alt.Y(
        "output:Q", title="Units off the line", scale=alt.Scale(zero=False, padding=14), axis=alt.Axis(tickCount=6)
    )
    tooltip = [alt.Tooltip("setting:Q", title=x_title), *tips("output:Q", "low:Q", "high:Q")]
    colour = style.PALETTE[0]
    chart = style.layered(
        base().mark_line(color=colour, opacity=0.5).encode(x=x_axis, y=y_axis),
        base().mark_rule(color=colour, strokeWidth=2).encode(x=x_axis, y="low:Q", y2="high:Q"),
        base()
        .mark_point(color=colour, filled=True, opacity=1)
        .encode(x=x_axis, y=y_axis, tooltip=tooltip, size=alt.condition("datum._now", alt.value(150), alt.value(45))),
        base("planned").mark_rule(strokeDash=[4, 3], opacity=0.6).encode(y="output:Q"),
        base("planned").mark_text(x="width", dy=9, align="right", text="planned").encode(y="output:Q"),
    )
    style.finish(chart, title, 220, rows, planned=[{"output": metrics["planned"]}])
    outputs = {row["setting"]: row["output"] for row in rows}
    return style.editable_series(chart, "lines", outputs, colour, x_title, "Units off the line")


def states(simulation: Simulation) -> Chart:
    """How each station spends its time. A paced line's stations also show their part in the stops."""
    stations = simulation.tables["stations"]
    is_paced = simulation.conditions.flow == "paced"
    names = {"Blocked": "Waiting: line stopped", "Starved": "Waiting for the next unit"} if is_paced else {}
    colours = {names.get(state, state): colour for state, colour in _STATES.items()}
    rows = []
    for row in stations:
        below = 0.0
        for state in _STATES:
            share = row[state.lower()]
            if share > 1e-9:
                rows.append(
                    {"station": row["station"], "kind": names.get(state, state), "share": share, "_low": below}
                    | {"_high": below + share, "_left": row["station"] - 0.4, "_right": row["station"] + 0.4}
                )
            below += share
    pixels = style.WIDTH / len(stations)
    stops = [
        {"station": row["station"], "label": style.fitting(f"{row['stops']:.0%}", pixels)}
        for row in stations
        if row["stops"] >= 0.005
    ]
    y = alt.Y(
        "_low:Q", title="Share of the time", axis=alt.Axis(format="%"), scale=alt.Scale(domain=[0, 1], nice=False)
    )
    tooltip = [*tips("station:Q", "kind:N"), alt.Tooltip("share:Q", title="Share", format=".1%")]
    x = style.station_x("_left", len(stations))
    chart = style.layered(
        base()
        .mark_rect()
        .encode(x=x, x2="_right:Q", y=y, y2="_high:Q", color=style.kinds(colours, rows), tooltip=tooltip),
        base("stops").mark_text(y=-8).encode(x="station:Q", text="label:N"),
    )
    notes = ["above: its share of the line's stops"] if any(row["label"] for row in stops) else []
    style.finish(chart, style.with_notes("How each station spends its time", notes), 220, rows, stops=stops)
    points = [(str(row["station"]), row["kind"], 100 * row["share"]) for row in rows]
    return style.editable(chart, "stacked", points, style.kinds(colours, rows), "Station", "Share of the time (%)")
