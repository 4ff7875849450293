"""The charts of a two-sided line."""

from dashboard.charts import style
from dashboard.charts.bars import grouped_bars, stacked_bars
from dashboard.charts.gantt import TASK, gantt
from dashboard.charts.movement import all_movement
from dashboard.charts.style import Chart
from dashboard.presenter import Gallery
from dashboard.problems.two_sided.from_above import from_above
from mmal_core import Result

_LOST_TIME = {"idle_time": "Idle time", "utility_work": "Utility work", "left_behind": "Left behind"}


def unit_schedule(result: Result, unit: int = 1) -> Chart:
    steps = [
        row | {"lane": f"{row['station']} {row['side']}", "kind": TASK}
        for row in result.tables["schedule"]
        if row["unit"] == unit
    ]
    title = f"Both sides' work on unit {unit}, model {result.sequence[unit - 1]}"
    return gantt(result, steps, title, "Mated station and side", result.metrics["time_in_station"], "End of station")


def lost_time(result: Result) -> Chart:
    sums: dict[tuple[str, str], float] = {}
    for row in result.tables["movement"]:
        for series, field in (("Idle time", "idle_time"), ("Utility work", "utility_work")):
            key = f"{row['station']}{row['side'][0].upper()}", series
            sums[key] = sums.get(key, 0) + row[field]
    rows = [{"group": group, "series": series, "value": round(value, 9)} for (group, series), value in sums.items()]
    value_title = style.in_unit("Time in one sequence", result.line)
    has_utility_work = any(row["utility_work"] for row in result.tables["movement"])
    has_idle_time = any(row["idle_time"] for row in result.tables["movement"])
    what = "Idle time"
    if has_utility_work:
        what = "Utility work and idle time" if has_idle_time else "Utility work"
    return grouped_bars(rows, f"{what} by station", "Mated station, left (L) and right (R)", value_title)


def _first_unit_with_work(result: Result) -> Chart:
    return unit_schedule(result, min(row["unit"] for row in result.tables["schedule"]))


def _compared(results: dict[str, Result]) -> list[Chart]:
    rows = [
        {"group": name, "series": title, "value": result.metrics[part]}
        for name, result in results.items()
        for part, title in _LOST_TIME.items()
    ]
    line = next(iter(results.values())).line
    return [stacked_bars(rows, "Lost time in one sequence", style.in_unit("Time", line))]


GALLERY = Gallery(
    {"line": from_above, "schedule": _first_unit_with_work, "movement": all_movement, "lost_time": lost_time}, _compared
)
