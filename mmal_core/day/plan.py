"""The plan that a day runs on, taken from any result's published rows or from today's stations."""

import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from mmal_core import limits
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import count, number, show, whole
from mmal_core.line import Line
from mmal_core.result import Result, Row

Solve = Callable[..., Result]  # `mmal_core.solving.solve_named`

WINDOW = 1.2  # cycles that an operator has for one unit, unless told otherwise
_NO_STATION_LOADS = {
    "floating": "its floating workers move between stations",
    "walking": "its crews change from takt to takt",
    "two-sided": "its workers wait for each other across the line",
}
BALANCE_ROUNDS = 20  # an iteration budget, so that the same line gets the same balance


class LinePlan(dict):
    """Which task is done where, as plain data, so that it is saved with the settings that hold it.

    `assignments` has a row for each task, or for each task and model. `stations` has a row for each station, with
    its `operators`, perhaps its `worker`, and on a conveyor the `time` that a unit takes to pass through it.
    """

    def __init__(self, content: Mapping[str, Any]) -> None:
        try:
            assignments = [_assignment(row) for row in content["assignments"]]
            stations = [_station(row, place) for place, row in enumerate(content.get("stations", []), 1)]
        except (KeyError, TypeError, AttributeError):
            raise InputError("The plan is incomplete: it needs assignments, each with a task and a station.") from None
        if not assignments:
            raise InputError("The plan assigns no task.")
        last = max(row["station"] for row in assignments)
        stations += [{"operators": 1} for _ in range(len(stations), last)]
        cycle = content.get("cycle_time")
        super().__init__(
            name=str(content.get("name") or "A plan"),
            cycle_time=None if cycle is None else number(cycle, "The plan's cycle time", positive=True),
            assignments=assignments,
            stations=stations,
        )

    def __str__(self) -> str:
        return f"{self['name']}, {count(len(self['stations']), 'station')}"

    @property
    def workers(self) -> int:
        return sum(station["operators"] for station in self["stations"])

    @property
    def has_lengths(self) -> bool:
        return any("time" in station for station in self["stations"])


def _assignment(row: Row) -> Row:
    task = str(row["task"])
    station = whole(row["station"], f"The plan's station of task {task}", 1, limits.TASKS + limits.STATIONS)
    return {"task": task, "station": station} | {key: str(row[key]) for key in ("model", "leg") if row.get(key)}


def _station(row: Row, place: int) -> Row:
    operators = whole(row.get("operators", 1), f"The number of operators at station {place}", 1, limits.OPERATORS)
    station: Row = {"operators": operators}
    if row.get("time") is not None:
        station["time"] = number(row["time"], f"The length of station {place}")
    if row.get("worker"):
        station["worker"] = str(row["worker"])
    return station


def check_window(window: float) -> None:
    if window < 1:
        raise InputError(f"The window must be at least 1 cycle, not {show(window)}.")


def as_plan(given: Any) -> LinePlan:
    """From a result, or from what a saved result holds. Text is never taken for a path: it may come from a visitor."""
    if isinstance(given, LinePlan):
        return given
    if isinstance(given, Result):
        return plan_of(given)
    if isinstance(given, Mapping):
        return LinePlan(given)
    raise InputError("The plan must be the result of an earlier solve.")


def plan_of(result: Result, name: str = "") -> LinePlan:
    if carried := getattr(result.settings, "plan", None):
        return carried
    if not result.assignments:
        raise InputError(f"The result given as the plan holds no plan. {result.message}".strip())
    if reason := _NO_STATION_LOADS.get(result.problem):
        raise InputError(f"A {result.problem} plan cannot be run on a day, since {reason}.")
    speed = getattr(result.settings, "speed", 1)
    stations = [
        row | ({"time": number(row["length"], "A station's length") / speed} if "length" in row else {})
        for row in result.tables.get("stations", [])
    ]
    stated = result.metrics.get("stations", 0)
    stations += [{}] * (whole(stated, "The plan's number of stations", 0, limits.TASKS) - len(stations))
    return LinePlan(
        {
            "name": name or f"{result.problem.capitalize()} plan",
            "cycle_time": result.metrics.get("cycle_time") or result.settings.cycle_time,
            "assignments": _by_model(result.assignments),
            "stations": stations,
        }
    )


def _by_model(rows: list[Row]) -> list[Row]:
    """Rows for the units of a repeating set say nothing of a day's units, unless all of a model's agree."""
    if not any("unit" in row for row in rows):
        return rows
    places = defaultdict(set)
    for row in rows:
        places[str(row.get("task")), str(row.get("model"))].add(str(row.get("station")))
    for (task, model), stations in places.items():
        if len(stations) > 1:
            raise InputError(
                f"This plan does task {task} at different stations for units of model {model}, so it holds only for "
                "its own repeating set. Take a plan that is fixed or by model."
            )
    return list({(row.get("task"), row.get("model")): row for row in rows}.values())


def todays_plan(line: Line) -> LinePlan | None:
    """None unless every task that takes any time has a station."""
    tasks = [task for task in line.tasks if task.times]
    if not tasks or not all(task.station for task in tasks):
        return None
    rows = [{"task": task.id, "station": task.station} for task in tasks]
    return LinePlan({"name": "Today's stations", "assignments": rows})


def first_balance(line: Line, solve: Solve, seconds: float, time_limit: float, **settings: Any) -> LinePlan:
    """For a line that has no plan yet. If `seconds` give none, the first within `time_limit` is taken."""
    settings["iterations"] = BALANCE_ROUNDS
    balance = solve(line, "balance", settings | {"time_limit": seconds})
    if balance.status == "unknown" and time_limit > balance.seconds:
        found = threading.Event()

        def stop_at_a_plan(result: Result) -> None:
            if result.has_plan:
                found.set()

        rest = settings | {"time_limit": time_limit - balance.seconds}
        balance = solve(line, "balance", rest, on_update=stop_at_a_plan, stop=found)
    if not balance.has_plan:
        failure = Impossible if balance.status == "infeasible" else InputError
        raise failure(f"There is no balance to run the day on. {balance.message}".strip())
    return plan_of(balance, "A balance found first")
