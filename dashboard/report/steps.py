"""A plan as the steps that each workplace goes through. Work sheets, the workbook and the Plan view show these."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from dashboard.charts.times import Times, operators, station_name
from dashboard.registry import presenter_of
from mmal_core import Result, Task
from mmal_core.exact import show_time
from mmal_core.result import Row


@dataclass(frozen=True)
class Step:
    """`times` are by model, on a unit that has the task done here; `rates` are the shares of such units."""

    task: Task
    times: dict[str, float]
    rates: dict[str, float]
    mean: float
    leg: str
    units: list[int]  # of the sequence, where the station depends on the unit


@dataclass(frozen=True)
class Workplace:
    """`place` tells a station's workplaces apart. `model` is set where the models' orders do not fit into one list."""

    station: int
    place: str
    model: str
    steps: list[Step]
    takt: float | None  # the time that one operator has for a unit


def cycle_of(result: Result) -> float | None:
    return result.metrics.get("cycle_time") or result.settings.cycle_time or result.line.cycle_time


def decimals_for(scale: float, tasks: Iterable[Task]) -> int:
    """Of computed times: at least those of the typed ones, and about four digits of a time as large as `scale`."""
    typed = max((len(show_time(time).partition(".")[2]) for task in tasks for time in task.times.values()), default=0)
    return max(typed, 4 - len(str(int(scale))), 1)


def workplaces(result: Result) -> list[Workplace]:
    """In the line's order. A station without tasks has one, with no steps."""
    if not result.assignments:
        return []
    by_station: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in result.assignments:
        by_station[row["station"]][row.get("side") or row.get("workplace", "")].append(row)
    reader = _Reader(result)
    cycle = cycle_of(result)
    crews = operators(result)
    found = []
    for station in range(1, int(result.metrics.get("stations", max(by_station))) + 1):
        takt = cycle and cycle * crews.get(station, 1)
        places = by_station[station] or {"": []}
        for place in sorted(places, key=str.lower):
            for model, (order, rows) in _in_order(places[place]).items():
                steps = [reader.step(station, [row for row in rows if row["task"] == task]) for task in order]
                found.append(Workplace(station, place, model, steps, takt))
    return found


def plan_rows(result: Result) -> list[Row]:
    """The assignments with names and times. Where all models share them, also with the station's running total."""
    if not result.assignments:
        return []
    unit = f" ({result.line.time_unit})" if result.line.time_unit else ""
    models = [row["model"] for row in result.tables["demand"]]
    has_names = any(task.name for task in result.line.tasks)
    steps = {
        (workplace.station, step.task.id, workplace.model): step
        for workplace in workplaces(result)
        for step in workplace.steps
    }
    totals: dict[tuple, float] = defaultdict(float)
    rows = []
    for given in result.assignments:
        station = given["station"]
        step = steps.get((station, given["task"], "")) or steps[station, given["task"], given.get("model", "")]
        row = {"station": station} | (
            {"station_name": station_name(result, station)} if result.line.station_names else {}
        )
        row |= {"task": step.task.id} | ({"name": step.task.name} if has_names else {}) | given
        times = {model: round(time, 4) for model, time in step.times.items()}
        if "model" in given:
            rows.append(row | {f"Time{unit}": times.get(given["model"])})
            continue
        workplace = station, given.get("side"), given.get("workplace")
        totals[workplace] += step.mean
        if len(models) > 1:
            row |= {f"Time {model}{unit}": times.get(model) for model in models}
        mean = "Mean time" if len(models) > 1 else "Time"
        rows.append(row | {f"{mean}{unit}": round(step.mean, 3), f"Running total{unit}": round(totals[workplace], 3)})
    return sorted(rows, key=lambda row: (row["station"], row.get("side", ""), row.get("workplace", "").lower()))


def _in_order(rows: list[Row]) -> dict[str, tuple[list[str], list[Row]]]:
    """One order of the tasks that keeps that of every model and unit; or, if there is none, an order for each model."""
    first_seen = {task: index for index, task in enumerate(dict.fromkeys(row["task"] for row in rows))}
    runs = defaultdict(list)
    for row in rows:
        runs[row.get("model"), row.get("unit")].append(row["task"])
    graph = nx.DiGraph()
    graph.add_nodes_from(first_seen)
    graph.add_edges_from(pair for tasks in runs.values() for pair in pairwise(tasks))
    if nx.is_directed_acyclic_graph(graph):
        return {"": (list(nx.lexicographical_topological_sort(graph, first_seen.get)), rows)}
    by_model = defaultdict(list)
    for row in rows:
        by_model[row.get("model", "")].append(row)
    if len(by_model) == 1:
        return {model: (list(first_seen), rows) for model in by_model}
    return {model: next(iter(_in_order(its_rows).values())) for model, its_rows in by_model.items()}


class _Reader:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.presenter = presenter_of(result.problem)
        self.times = Times(result)
        self.units = Counter(result.sequence)

    def step(self, station: int, rows: list[Row]) -> Step:
        """From the rows of one task at one workplace."""
        task = self.times.tasks[rows[0]["task"]]
        here = Counter(row.get("model") for row in rows)
        units = sorted(row["unit"] for row in rows if "unit" in row)
        times = {}
        rates = {}
        for model in self.times.shares:
            rate = self.times.rate(task, model)
            if rate and model in task.times and (model in here or None in here):
                speedup = self.presenter.speedup(self.result, station, task, model)
                times[model] = self.times.full(station, task, model) / speedup
                rates[model] = rate * here[model] / self.units[model] if units else rate
        expected = {model: times[model] * rates[model] for model in times}
        mean = sum(self.times.shares[model] * time for model, time in expected.items())
        if rows[0].get("workplace") == "PHEV":  # its worker comes only with a PHEV
            mean = max(expected.values(), default=0)
        return Step(task, times, rates, mean, rows[0].get("leg", ""), units)
