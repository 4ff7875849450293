"""What a Yamazumi chart shows: each station's tasks in a stack, and what their colours mean."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from dashboard.charts import style
from dashboard.charts.times import Times, operators
from dashboard.wording.results import with_unit
from mmal_core import Result, Task
from mmal_core.exact import show
from mmal_core.result import Row

_COMMON = "Task"
_SPECIAL = "PHEV-only task"
_OVER = "Task in an overloaded station"
_BACK = "Task on the way back"
_NEUTRAL = "#DDE1E5"
_PLAIN = {_COMMON: style.WORK, _BACK: "#A2DAC5", _SPECIAL: style.SPECIAL, _OVER: "#F2B8AE"}
_WORK_TYPES = {"value-adding": "#9FD8B4", "necessary": "#F7DF96", "waste": "#F2A99E"}
_TINTS = [*style.STATION_TINTS[:-1], "#C5E3A0", "#9FDDE6", "#D9BFA3", "#F5A9C0"]
_REST = "Others"
_MOST_SHARES = 4  # in a sentence


@dataclass(frozen=True)
class _Colouring:
    title: str
    of: Callable[[Task], str]
    without: str


_COLOURINGS = {
    "work_type": _Colouring("Type of work", lambda task: task.work_type, "Not classed"),
    "zone": _Colouring("Zone", lambda task: task.zone, "Any zone"),
    "option": _Colouring("Option", lambda task: task.option, "Every unit"),
}


def colourings(result: Result) -> dict[str, str]:
    """The titles of those that the line has data for, by name."""
    tasks = result.line.tasks
    return {name: colouring.title for name, colouring in _COLOURINGS.items() if any(map(colouring.of, tasks))}


def task_rows(result: Result) -> list[Row]:
    return result.tables.get("task_loads") or result.tables["schedule"]


def stacked(result: Result, model: str = "") -> list[Row]:
    """A block for each task, with its mean time or one model's. A station's PHEV workplace has a stack of its own."""
    times = Times(result)
    overloaded = {row["station"] for row in result.tables.get("overloads", [])}
    heights: dict[tuple[int, bool], float] = defaultdict(float)
    blocks = []
    for row in task_rows(result):
        station = row["station"]
        task = times.tasks[row["task"]]
        time = times.expected(station, task, model) if model else row["time"]
        if not time:
            continue
        special = row.get("workplace") == "PHEV"
        kind = _BACK if row.get("leg") == "back" else _COMMON
        if special:
            kind = _SPECIAL
        elif station in overloaded:
            kind = _OVER
        bottom = heights[station, special]
        heights[station, special] += time
        blocks.append(
            {"station": station, "task": task.id, "name": task.name, "time": time}
            | {key: row[key] for key in ("workplace", "leg") if key in row}
            | {"_kind": kind, "_special": special, "_bottom": bottom, "_top": bottom + time}
        )
    return blocks


def coloured(result: Result, blocks: list[Row], by: str = "") -> dict[str, str]:
    """Give each block its `_kind`, and return the colours of the kinds in use. A kind says its share of the work."""
    if not by:
        return {kind: colour for kind, colour in _PLAIN.items() if any(row["_kind"] == kind for row in blocks)}
    colouring = _COLOURINGS[by]
    values = {task.id: colouring.of(task) for task in result.line.tasks}
    names = [name for name in dict.fromkeys(values.values()) if name]
    tints = _WORK_TYPES if by == "work_type" else dict(zip(names, _TINTS))
    work: dict[str, float] = defaultdict(float)
    for row in blocks:
        row[by] = values[row["task"]]
        work[row[by]] += row["time"]
    total = sum(work.values())
    groups = [(name.capitalize() if by == "work_type" else name, [name], tint) for name, tint in tints.items()]
    groups.append((_REST, [name for name in names if name not in tints], style.WAITING))
    groups.append((colouring.without, [""], _NEUTRAL))
    kinds: dict[str, str] = {}
    colours = {}
    for title, members, tint in groups:
        if time := sum(work.get(name, 0) for name in members):
            kind = f"{title}: {show(100 * time / total, 1)}%"
            kinds |= dict.fromkeys(members, kind)
            colours[kind] = tint
    for row in blocks:
        row["_kind"] = kinds[row[by]]
    return colours


def largest_shares(blocks: list[Row]) -> str:
    """Of blocks that are `coloured` by something."""
    work: dict[str, float] = defaultdict(float)
    for row in blocks:
        work[row["_kind"]] += row["time"]
    largest = sorted(work, key=work.__getitem__, reverse=True)[:_MOST_SHARES]
    which = "Shares" if len(largest) == len(work) else "The largest shares"
    return f"{which} of the work. {'; '.join(largest)}."


def ceilings(result: Result) -> dict[int, float]:
    """The time that each station has for a unit; empty for a plan without a cycle."""
    cycle = result.metrics.get("cycle_time")
    crews = operators(result)
    stations = range(1, int(result.metrics["stations"]) + 1)
    return {station: cycle * crews.get(station, 1) for station in stations} if cycle else {}


def extent(result: Result, model: str = "") -> tuple[int, float]:
    """The stations and the largest load that the chart must show. That of the mean times marks each model's load."""
    heights = [row["_top"] for row in stacked(result, model)]
    if not model:
        heights += [row["time"] for row in result.tables["loads"]]
    return int(result.metrics["stations"]), max([*ceilings(result).values(), *heights], default=1)


def shared_extent(results: Iterable[Result]) -> tuple[int, float]:
    stations, heights = zip(*map(extent, results))
    return max(stations), max(heights)


def loads_per_operator(result: Result, blocks: list[Row]) -> dict[int, float]:
    """By station, without the PHEV workplaces."""
    crews = operators(result)
    return {row["station"]: row["_top"] / crews.get(row["station"], 1) for row in blocks if not row["_special"]}


def sentence(result: Result, blocks: list[Row], model: str = "") -> str:
    """The heaviest and the lightest station, for each of its operators."""
    loads = loads_per_operator(result, blocks)
    if not loads:
        return ""
    heaviest = max(loads, key=loads.__getitem__)
    lightest = min(loads, key=loads.__getitem__)
    most = with_unit(result, round(loads[heaviest], 2))
    least = with_unit(result, round(loads[lightest], 2))
    whose = f"On {model}, the load" if model else "The load"
    if not model and len(result.tables["demand"]) > 1:
        whose = "The mean load"
    each = " per operator" if operators(result) else ""
    if most == least:
        return f"{whose}{each} is {most} at every station."
    return f"{whose}{each} runs from {least} at station {lightest} to {most} at station {heaviest}."
