"""Station loads stacked by task, with the cycle and each model's load.

Beyond a few stations an upright bar is too narrow for a name, so a line with named tasks is drawn sideways.
"""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from itertools import groupby
from typing import Any

import altair as alt

from dashboard.charts import stacks, style
from dashboard.charts.forms import FRAME, Plot, Series, Size, forms_of, in_pages
from dashboard.charts.lettering import SMALLEST, fitting, lines_within
from dashboard.charts.stacks import shared_extent
from dashboard.charts.style import Chart, base, tips
from dashboard.charts.times import operators, station_notes
from dashboard.wording.results import with_unit
from mmal_core import Result
from mmal_core.result import Row

__all__ = ["office_plot", "shared_extent", "yamazumi"]
MOST_SERIES = 250  # Office allows 255 in a chart
_HEIGHT = 340
_SIDEWAYS = range(9, 121)  # stations
_BANDS = 26, 38  # pixels for a station that is drawn sideways, at least and at most
_PAIRED_BAND = 40
_SCREEN = 540  # pixels that the bands share, if they can
_NOTE_WIDTH = 150  # pixels for a station's name beside its band
_HEADROOM = 1.04
# A bar's edges and the place of the models' marks, in stations from the station's middle.
_WHOLE_BAR = -0.42, 0.42
_MARKED_BAR = -0.34, 0.34
_MARKS = 0.37
_MARKED_BAND = -0.42, 0.26  # sideways
_BAND_MARKS = 0.39
_NORMAL_BAR = -0.47, -0.08
_PAIRED_MARKS = 0.03
_PHEV_BAR = 0.14, 0.46


def yamazumi(result: Result, shared: tuple[int, float] | None = None, model: str = "", colour_by: str = "") -> Chart:
    """Of the mean times, or of one `model`. `colour_by` is one of `stacks.colourings`.

    Charts that are given a `shared` extent are on one scale.
    """
    drawing = _Yamazumi(result, shared or stacks.extent(result, model), model, colour_by)
    chart = drawing.chart(drawing.stations, _SCREEN)
    forms = forms_of(chart)
    forms.sentence = stacks.sentence(result, drawing.blocks, model)
    if colour_by:
        forms.sentence = stacks.largest_shares(drawing.blocks)
    forms.plot = drawing.plot
    if drawing.sideways:
        forms.pages = drawing.pages
        forms.compact = drawing.upright
    return chart


def office_plot(result: Result) -> Plot:
    """For a chart that draws the same loads in its own way."""
    return _Yamazumi(result, stacks.extent(result), "", "").plot()


class _Yamazumi:
    def __init__(self, result: Result, extent: tuple[int, float], model: str, colour_by: str) -> None:
        self.result = result
        self.stations = range(1, extent[0] + 1)
        self.top = _HEADROOM * extent[1]
        self.blocks = stacks.stacked(result, model)
        self.plot_top = _HEADROOM * max(
            [*stacks.ceilings(result).values(), *(row["_top"] for row in self.blocks)], default=1
        )
        self.colours = stacks.coloured(result, self.blocks, colour_by)
        self.key_title = stacks.colourings(result).get(colour_by)
        self.has_key = bool(colour_by) or len(self.colours) > 1
        self.notes = station_notes(result)
        self.paired = any(row["_special"] for row in self.blocks)
        mixed = len(result.tables["demand"]) > 1
        self.marked = mixed and not model
        has_names = any(task.name for task in result.line.tasks) or bool(result.line.station_names)
        self.sideways = has_names and len(self.stations) in _SIDEWAYS
        self.load_title = style.in_unit("Mean load" if self.marked else "Load", result.line)
        self.title = f"Station loads of {model} (Yamazumi chart)" if model else "Station loads (Yamazumi chart)"

    def pages(self, size: Size) -> list[Chart]:
        runs = in_pages(self.stations, self._band(len(self.stations), 0), size)
        return [self.chart(stations, size.height - FRAME) for stations in runs]

    def upright(self) -> Chart:
        turned = copy(self)
        turned.sideways = False
        return turned.chart(self.stations, _HEIGHT)

    def _band(self, stations: int, room: float) -> float:
        return _PAIRED_BAND if self.paired else max(_BANDS[0], min(_BANDS[1], room / stations))

    def chart(self, stations: Sequence[int], room: float) -> Chart:
        pitch = self._band(len(stations), room) if self.sideways else style.WIDTH / len(stations)
        blocks = [self._placed(row, pitch) for row in self.blocks if row["station"] in stations]
        edge = _BAND_MARKS if self.sideways else _MARKS
        if self.paired:
            edge = _PAIRED_MARKS
        marks = [
            row | {"_across": row["station"] + edge}
            for row in self.result.tables["loads"]
            if self.marked and row["time"] and row["station"] in stations
        ]
        layers = [*self._bars(stations), *self._cycle()]
        if marks:
            layers.append(self._marks(pitch))
        notes = self._notes(stations, pitch)
        if notes:
            layers.append(self._note_layer())
        chart = style.layered(*layers, resolve={"scale": {"fill": "independent"}})
        height = pitch * len(stations) if self.sideways else _HEIGHT
        more = {"models": marks, "notes": notes, "ceilings": self._ceilings(stations), "cycle": self._cycle_label()}
        return style.finish(chart, self.title, height, blocks, **more)

    def _placed(self, block: Row, pitch: float) -> Row:
        low, high = _WHOLE_BAR
        if self.paired:
            low, high = _PHEV_BAR if block["_special"] else _NORMAL_BAR
        elif self.marked:
            low, high = _MARKED_BAND if self.sideways else _MARKED_BAR
        thickness = (high - low) * pitch
        share = block["time"] / self.top
        across, down = (share * style.WIDTH, thickness) if self.sideways else (thickness, share * _HEIGHT)
        station = block["station"]
        return block | {
            "_low": station + low,
            "_high": station + high,
            "_across": station + (low + high) / 2,
            "_middle": (block["_bottom"] + block["_top"]) / 2,
            "_label": _label(block, across - 3, lines_within(down, SMALLEST)),
        }

    def _at(self, across: str = "", load: str = "", across2: str = "", load2: str = "") -> dict[str, str]:
        """Channels for fields that count stations and fields that measure load."""
        names = ("y", "x", "y2", "x2") if self.sideways else ("x", "y", "x2", "y2")
        return {name: f"{field}:Q" for name, field in zip(names, (across, load, across2, load2)) if field}

    def _axes(self, stations: Sequence[int]) -> dict[str, Any]:
        has_notes = any(self.notes.values())
        loads = alt.Scale(domain=[0, self.top], nice=False)
        ends = [stations[0] - 0.5, stations[-1] + 0.5]
        if self.sideways:
            axis = alt.Axis(
                values=list(stations),
                format="d",
                grid=False,
                ticks=False,
                labels=not has_notes,
                labelPadding=6,
                labelOverlap=False,
            )
            scale = alt.Scale(domain=ends[::-1], nice=False, zero=False)
            return {
                "y": alt.Y("_low:Q", title=None if has_notes else "Station", axis=axis, scale=scale),
                "x": alt.X("_bottom:Q", title=self.load_title, scale=loads, axis=alt.Axis(tickCount=8)),
            }
        x = style.station_x("_low", len(stations))
        if has_notes:
            x["axis"]["titlePadding"] = 30
        return {"x": x, "y": alt.Y("_bottom:Q", title=self.load_title, scale=loads)}

    def _bars(self, stations: Sequence[int]) -> list[Chart]:
        scale = alt.Scale(domain=list(self.colours), range=list(self.colours.values()))
        legend = alt.Undefined if self.has_key else None
        fill = alt.Fill("_kind:N", title=self.key_title, scale=scale, legend=legend)
        tooltip = tips("task:N", "name:N", "station:Q", "time:Q")
        has_gaps = self.sideways or len(stations) < 80
        return [
            base()
            .mark_rect(stroke="white", strokeWidth=1 if has_gaps else 0)
            .encode(**self._axes(stations), **self._at(across2="_high", load2="_top"), fill=fill, tooltip=tooltip),
            style.labels(base(), SMALLEST, color=style.DARK_INK).encode(
                **self._at("_across", "_middle"), tooltip=tooltip
            ),
        ]

    def _marks(self, pitch: float) -> Chart:
        title = "Load of model"
        colour = alt.Color("model:N", title=title, scale=style.model_scale(self.result))
        shape = alt.Shape("model:N", title=title, scale=style.model_scale(self.result, style.SHAPES))
        return (
            base("models")
            .mark_point(filled=True, opacity=0.95, size=max(25, min(110, 1.4 * pitch)))
            .encode(**self._at("_across", "time"), color=colour, shape=shape)
            .encode(tooltip=tips("model:N", "station:Q", "time:Q"))
        )

    def _ceilings(self, stations: Sequence[int]) -> list[Row]:
        """One piece of the dashed line for each run of stations with the same number of operators."""
        ceilings = stacks.ceilings(self.result)
        cycle = self.result.metrics.get("cycle_time")
        runs = [(time, list(run)) for time, run in groupby(stations, lambda station: ceilings.get(station, cycle))]
        return [{"time": time, "first": run[0] - 0.5, "last": run[-1] + 0.5} for time, run in runs if time]

    def _cycle_label(self) -> list[Row]:
        cycle = self.result.metrics.get("cycle_time")
        return [{"time": cycle, "label": f"Cycle {with_unit(self.result, cycle)}"}] if cycle else []

    def _cycle(self) -> list[Chart]:
        place = {"y": -8} if self.sideways else {"align": "left", "x": "width", "dx": 5}
        return [
            base("ceilings").mark_rule(strokeDash=[6, 4], strokeWidth=1.5).encode(**self._at("first", "time", "last")),
            base("cycle").mark_text(**place).encode(**self._at(load="time"), text="label:N"),
        ]

    def _notes(self, stations: Sequence[int], pitch: float) -> list[Row]:
        if not any(self.notes.values()):
            return []
        crews = operators(self.result)
        rows = []
        for station in stations:
            note = self.notes.get(station, "")
            if self.sideways:
                label = str(fitting(f"{station}: {note}" if note else f"Station {station}", _NOTE_WIDTH, 2))
            else:
                label = fitting(note, pitch - 4, 2, short=f"{crews[station]}×" if station in crews else "")
            rows.append({"station": station, "_label": label})
        return rows

    def _note_layer(self) -> Chart:
        place: dict[str, Any] = {"x": -9, "align": "right"} if self.sideways else {"y": alt.expr("height + 34")}
        return style.labels(base("notes"), **place).encode(**self._at("station"))

    def plot(self) -> Plot:
        """A series for each task, or on a long line for each place in the stack. PHEV workplaces have their own bar."""
        bars = sorted({(station, False) for station in self.notes} | {_bar(row) for row in self.blocks})
        places: Counter[tuple[int, bool]] = Counter()
        members: dict[str, dict[tuple[int, bool], Row]] = {}
        for row in self.blocks:
            places[_bar(row)] += 1
            name = f"{row['task']} {row['name']}".strip()
            if len(self.blocks) > MOST_SERIES:
                name = f"Step {min(places[_bar(row)], MOST_SERIES)}"
            stack = members.setdefault(name, {})
            earlier = stack.get(_bar(row), {"time": 0})
            stack[_bar(row)] = row | {"time": earlier["time"] + row["time"]}
        series = [
            Series(
                name,
                [stack[bar]["time"] if bar in stack else None for bar in bars],
                self.colours[next(iter(stack.values()))["_kind"]],
                [f"{stack[bar]['task']} {stack[bar]['name']}".strip() if bar in stack else "" for bar in bars],
                [self.colours[stack[bar]["_kind"]] if bar in stack else "" for bar in bars],
            )
            for name, stack in members.items()
        ]
        cycle = self.result.metrics.get("cycle_time")
        value_title = self.load_title
        if cycle:
            value_title += f"; dashed: the cycle of {with_unit(self.result, cycle)}"
        categories = [self._bar_title(*bar) for bar in bars]
        key = self.colours if self.has_key else {}
        return Plot("stacked", categories, series, "Station", value_title, self.sideways, cycle, self.plot_top, key)

    def _bar_title(self, station: int, special: bool) -> str:
        note = "PHEV" if special else self.notes[station]
        return f"{station}: {note}" if note else str(station)


def _bar(block: Row) -> tuple[int, bool]:
    return block["station"], block["_special"]


def _label(block: Row, pixels: float, lines: int) -> str:
    return fitting(f"{block['task']} {block['name']}", pixels, min(lines, 4), SMALLEST, short=block["task"])
