"""Bar charts of a few figures."""

import altair as alt

from dashboard.charts import style
from dashboard.charts.curves import series_colour
from dashboard.charts.style import Chart, base, tips
from mmal_core import Result
from mmal_core.exact import show
from mmal_core.result import Row


def stacked_bars(rows: list[Row], title: str, value_title: str) -> Chart:
    """Rows have a `group`, a `series` within it and a `value`. Each bar ends in its total."""
    groups = style.distinct(rows, "group")
    series = style.distinct(rows, "series")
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
    return style.finish(chart, title, 38 * len(groups), rows, totals=totals)


def grouped_bars(
    rows: list[Row], title: str, group_title: str | None, value_title: str, colour: alt.Color | None = None
) -> Chart:
    groups = style.distinct(rows, "group")
    series = style.distinct(rows, "series")
    axis = alt.Axis(labelOverlap=True, labelSeparation=6)
    y = alt.Y("value:Q", title=value_title, axis=style.value_axis([0, *(row["value"] for row in rows)]))
    bars = (
        base()
        .mark_bar()
        .encode(x=alt.X("group:O", title=group_title, scale=alt.Scale(domain=groups), axis=axis))
        .encode(y=y, xOffset=alt.XOffset("series:N", scale=alt.Scale(domain=series)))
        .encode(color=colour or series_colour(series), tooltip=tips("group:N", "series:N", "value:Q"))
    )
    return style.finish(bars, title, 280, rows)


def cost_split(results: dict[str, Result], parts: dict[str, str]) -> Chart:
    """`parts` names the metrics that add up to the cost."""
    rows = [
        {"group": group, "series": series, "value": result.metrics[metric]}
        for group, result in results.items()
        for metric, series in parts.items()
        if result.has_plan
    ]
    return stacked_bars(rows, "Cost", "Cost (money units)")
