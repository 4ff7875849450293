"""What all charts share: colours, fonts, and the way data is attached.

Users' names stand in values, never in field names, where Altair would read dots and brackets as syntax.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any

import altair as alt

from dashboard.charts import lettering
from dashboard.charts.forms import Kind, forms_of, plot_of
from mmal_core import Line, Result
from mmal_core.result import Row

Chart = Any  # any of Altair's top-level chart classes

# Okabe and Ito's palette for colour-blind readers, then Paul Tol's muted one.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#999933", "#882255", "#44AA99", "#7766BB"]
SHAPES = ["circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "triangle-right"]
WORK = "#B4C7D9"
SPECIAL = "#E8D9A8"
WAITING = "#9AA0A6"
ALARM = "#D5462F"
GREY = "#808891"
STATION_TINTS = ["#A9CCE8", "#F7D596", "#A2DAC5", "#EBC0D8", "#E9E59C", "#F0B594", "#C9C1E8", "#D3D7DB"]
DARK_INK = "#1F2933"
DARK_COLOURS = {"#0072B2", "#009E73", "#D55E00", "#882255", "#7766BB"}  # need light text
WIDTH = 760


def config(ink: str = DARK_INK, background: str = "white") -> dict[str, Any]:
    """Streamlit's theme is not exported, so a chart carries its own."""
    text = {"labelColor": ink, "titleColor": ink, "labelFontSize": 12, "titleFontSize": 12, "titleFontWeight": 600}
    lines = {"gridColor": GREY, "gridOpacity": 0.2, "domainColor": GREY, "tickColor": GREY}
    return {
        "background": background,
        "font": "Helvetica, Arial, Liberation Sans, sans-serif",
        "view": {"stroke": None},
        "axis": text | lines | {"labelLimit": 240, "labelOverlap": True, "labelSeparation": 3},
        "axisX": {"labelAngle": 0},
        "legend": text | {"orient": "bottom", "labelLimit": 260, "columns": 6, "symbolStrokeColor": None},
        "header": text,
        "title": {"color": ink, "subtitleColor": ink, "anchor": "start", "fontSize": 15, "offset": 10},
        "text": {"color": ink, "fontSize": 11},
        "rule": {"color": ink},
    }


class _Layer(alt.Chart):
    """Altair takes longer to turn "field:Q" or a value into a channel than to do all else, so that is done here."""

    def encode(self, *unnamed: Any, **channels: Any) -> Chart:
        for name, given in channels.items():
            kind = name[0].upper() + name[1:]
            if isinstance(given, str):
                channels[name] = getattr(alt, kind)(given)
            elif isinstance(given, dict) and "value" in given:
                channels[name] = getattr(alt, f"{kind}Value")(**given)
        return super().encode(*unnamed, **channels)


def base(name: str = "data") -> Chart:
    return _Layer(alt.NamedData(name))


def layered(*layers: Chart, **options: Any) -> Chart:
    """As `alt.layer`, without its deep copies."""
    chart = alt.LayerChart(**options)
    chart.layer = list(layers)
    return chart


def finish(chart: Chart, title: str, height: float, data: Sequence[Row], **more: Sequence[Row]) -> Chart:
    """Attach the named data. `data` is what the CSV download holds, less the keys that start with an underscore."""
    chart.title = title
    chart.width = WIDTH
    chart.height = round(height)
    chart.datasets = {"data": list(data), **more}
    chart.config = config()
    return chart


def retitled(chart: Chart, title: str) -> Chart:
    chart["title"] = title
    return chart


def described(chart: Chart, sentence: str) -> Chart:
    """The sentence says what the chart shows. It stands above it in reports and on slides."""
    forms_of(chart).sentence = sentence
    return chart


def editable(chart: Chart, kind: Kind, points: Sequence[tuple[Any, str, float]], colour: Any, *titles: str) -> Chart:
    """Let slides and workbooks hold the chart as one of their own. `titles` are those of the categories and values."""
    colours = dict(zip(colour["scale"]["domain"], colour["scale"]["range"]))
    if points:
        forms_of(chart).plot = partial(plot_of, kind, points, colours, *titles)
    return chart


def editable_series(chart: Chart, kind: Kind, values: Mapping[Any, float], colour: str, *titles: str) -> Chart:
    """As `editable`, for one series: its `values` by category."""
    points = [(category, titles[-1], value) for category, value in values.items()]
    return editable(chart, kind, points, {"scale": {"domain": [titles[-1]], "range": [colour]}}, *titles)


def with_notes(title: str, notes: Sequence[str]) -> str:
    """Notes explain a chart's marks. A download's name leaves them out."""
    return f"{title} ({'; '.join(notes)})" if notes else title


def title_of(chart: Chart) -> str:
    title = chart["title"]
    return title if isinstance(title, str) else title["text"]


def in_unit(label: str, line: Line) -> str:
    return f"{label} ({line.time_unit or 'time units'})"


def model_scale(result: Result, values: Sequence[str] = PALETTE) -> alt.Scale:
    """A model's colour depends on its place in the line, so it is the same in every chart."""
    present = {row["model"] for row in result.tables["demand"]}
    places = [(index, model.name) for index, model in enumerate(result.line.models) if model.name in present]
    return alt.Scale(domain=[name for _, name in places], range=[values[index % len(values)] for index, _ in places])


def model_colour(result: Result, rows: Sequence[Row] = ()) -> alt.Color:
    """With `rows`, the legend has only their models."""
    scale = model_scale(result)
    drawn = {row["model"] for row in rows}
    colours = {name: shade for name, shade in zip(scale["domain"], scale["range"]) if name in drawn or not rows}
    return alt.Color("model:N", title="Model", scale=alt.Scale(domain=list(colours), range=list(colours.values())))


def station_tint(station: int) -> str:
    return STATION_TINTS[(station - 1) % len(STATION_TINTS)]


def distinct(rows: Sequence[Row], field: str) -> list[Any]:
    """The field's values, in the order in which they first occur."""
    return list(dict.fromkeys(row[field] for row in rows))


def kinds(colours: dict[str, str], rows: Sequence[Row], field: str = "kind", channel: Any = alt.Color) -> Any:
    """Fixed colours, with only those in use in the legend."""
    used = [kind for kind in colours if any(row[field] == kind for row in rows)]
    scale = alt.Scale(domain=used, range=[colours[kind] for kind in used])
    if not used:  # an empty legend would leave the picture without a size
        return channel(f"{field}:N", scale=scale, legend=None)
    return channel(f"{field}:N", title=None, scale=scale)


def numbered_axis(count: int, most: int = 30) -> list[int]:
    """1 to `count`, thinned to round numbers."""
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 10**9) if count / step <= most)
    return list(range(step, count + 1, step))


def value_axis(values: Collection[float]) -> alt.Axis:
    """With a few ticks, and none between whole values."""
    if values and all(value == int(value) for value in values):
        low, high = int(min(values)), int(max(values))
        ticks = {"values": list(range(low, high + 1))} if high - low <= 8 else {"tickCount": 8}
        return alt.Axis(format=",d", **ticks)
    return alt.Axis(format=",~r", tickCount=8)


def station_x(field: str, stations: int, title: str = "Station") -> alt.X:
    axis = alt.Axis(values=numbered_axis(stations), format="d", grid=False)
    return alt.X(
        f"{field}:Q", title=title, axis=axis, scale=alt.Scale(domain=[0.5, stations + 0.5], nice=False, zero=False)
    )


def fitting(text: str, pixels: float) -> str:
    """The text if it fits that width, shortened if most of it does, else nothing. A download fits it anew."""
    return lettering.fitting(text, pixels - 2)


def labels(layer: Chart, size: float = lettering.SIZE, **look: Any) -> Chart:
    """The rows' `_label`, which may have several lines, centred on their place."""
    step = size * lettering.LINE
    raised = alt.expr(f"{-step / 2} * (length(split(datum._label, '\\n')) - 1)")
    return layer.mark_text(fontSize=size, lineBreak="\n", lineHeight=step, dy=raised, **look).encode(text="_label:N")


def band_height(rows: int, most: float = 28, total: float = 620) -> float:
    """Rows share `total` pixels. Many rows make the chart taller, to keep their text, but only so far."""
    return max(min(most, total / max(rows, 1)), min(12, 2400 / max(rows, 1)))


def task_names(line: Line) -> dict[str, str]:
    return {task.id: task.name for task in line.tasks}


def tips(*fields: str) -> list[alt.Tooltip]:
    """Tooltips for fields given as "name:N" or "name:Q"."""
    return [
        alt.Tooltip(
            field, title=field[:-2].replace("_", " ").capitalize(), **{"format": ".5~r"} if ":Q" in field else {}
        )
        for field in fields
    ]
