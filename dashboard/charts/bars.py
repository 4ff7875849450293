"""Bar charts of a few figures."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.curves import series_colour
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import listing, show
from mmal_core.result import Row


def stacked_bars(rows: list[Row], title: str, value_title: str) -> Chart:
    """Rows have a `group`, a `series` within it and a `value`. Each bar ends in its total."""
    groups = style.distinct(rows, "group")
    series = style.distinct([row for row in rows if row["value"]] or rows[:1], "series")
    rows = [row for row in rows if row["series"] in series]
    sums = {group: sum(row["value"] for row in rows if row["group"] == group) for group in groups}
    totals = [{"group": group, "value": total, "label": show(total, 2)} for group, total in sums.items()]
    scale = alt.Scale(domain=[0, 1.12 * max(sums.values()) or 1], nice=False)
    x = alt.X("value:Q", title=value_title, scale=scale, axis=style.value_axis([0, *sums.values()]))
    y = alt.Y("group:N", title=None, scale=alt.Scale(domain=groups, paddingInner=0.3))
    rows = [row | {"_order": series.index(row["series"])} for row in rows]
    chart = style.layered(
        base()
        .mark_bar()
        .encode(
            x=x, y=y, color=series_colour(series), order="_order:Q", tooltip=tips("group:N", "series:N", "value:Q")
        ),
        base("totals").mark_text(align="left", dx=5, fontSize=12).encode(x=x, y=y, text="label:N"),
    )
    style.finish(chart, title, 38 * len(groups), rows, totals=totals)
    style.editable(chart, "stacked", _points(rows), series_colour(series), "", value_title)
    return style.described(chart, _totals_sentence(title, sums, rows))


def _points(rows: list[Row]) -> list[tuple[str, str, float]]:
    return [(str(row["group"]), row["series"], row["value"]) for row in rows]


def _totals_sentence(title: str, sums: dict[str, float], rows: list[Row]) -> str:
    if len(sums) > 1:
        return f"{title}: {listing((f'{show(total, 2)} in “{group}”' for group, total in sums.items()), 4)}."
    parts = [f"{show(row['value'], 2)} for {row['series'].lower()}" for row in rows if row["value"]]
    return f"{title}: {listing(parts)}." if len(rows) > 1 and parts else ""


def grouped_bars(
    rows: list[Row], title: str, group_title: str | None, value_title: str, colour: alt.Color | None = None
) -> Chart:
    """A series without a bar takes no room and is not in the legend. Ticks stand between the groups."""
    groups = style.distinct(rows, "group")
    series = style.distinct([row for row in rows if row["value"]] or rows[:1], "series")
    rows = [row for row in rows if row["series"] in series]
    colour = _only(series, colour) if colour else series_colour(series)
    axis = alt.Axis(labelOverlap=True, labelSeparation=6, tickBand="extent")
    y = alt.Y("value:Q", title=value_title, axis=style.value_axis([0, *(row["value"] for row in rows)]))
    bars = (
        base()
        .mark_bar()
        .encode(
            x=alt.X(
                "group:O",
                title=group_title,
                scale=alt.Scale(domain=groups, paddingInner=0.25, paddingOuter=0.125),
                axis=axis,
            )
        )
        .encode(y=y, xOffset=alt.XOffset("series:N", scale=alt.Scale(domain=series)))
        .encode(color=colour, tooltip=tips("group:N", "series:N", "value:Q"))
    )
    style.finish(bars, title, 280, rows)
    return style.editable(bars, "grouped", _points(rows), colour, group_title or "", value_title)


def _only(series: list[str], colour: alt.Color) -> alt.Color:
    colours = dict(zip(colour["scale"]["domain"], colour["scale"]["range"]))
    scale = alt.Scale(domain=series, range=[colours[name] for name in series])
    return alt.Color("series:N", title=colour["title"], scale=scale)


def cost_split(results: dict[str, Result], parts: dict[str, str]) -> Chart:
    """`parts` names the metrics that add up to the cost."""
    rows = [
        {"group": group, "series": series, "value": result.metrics[metric]}
        for group, result in results.items()
        for metric, series in parts.items()
        if result.has_plan
    ]
    return stacked_bars(rows, "Cost", "Cost (money units)")
