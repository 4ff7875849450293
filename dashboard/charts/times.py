"""The time that a task takes in a plan: for one model, and for the person at its station."""

from mmal_core import Result, Task
from mmal_core.demand import take_rates


class Times:
    def __init__(self, result: Result) -> None:
        line = result.line
        settings = result.settings
        workers = {worker.name: worker for worker in line.workers}
        self.tasks = {task.id: task for task in line.tasks}
        self.shares: dict[str, float] = {row["model"]: row["share"] for row in result.tables["demand"]}
        self._rates = take_rates(line, mix_is_set=settings.mix is not None or settings.phev_share is not None)
        self._workers = {
            row["station"]: workers[row["worker"]] for row in result.tables.get("stations", []) if "worker" in row
        }

    def full(self, station: int, task: Task, model: str) -> float:
        """On a unit that needs the task."""
        if station in self._workers:
            return float(self._workers[station].time_for(task, model))
        return task.times.get(model, 0)

    def rate(self, task: Task, model: str) -> float:
        """The share of the model's units that have the task's option."""
        return float(self._rates[task.option][model]) if task.option else 1

    def expected(self, station: int, task: Task, model: str) -> float:
        return self.full(station, task, model) * self.rate(task, model)


def station_name(result: Result, station: int) -> str:
    names = result.line.station_names
    return names[station - 1] if station <= len(names) else ""


def operators(result: Result) -> dict[int, int]:
    """Of the stations that have more than one."""
    rows = result.tables.get("stations", [])
    return {row["station"]: row["operators"] for row in rows if row.get("operators", 1) > 1}


def station_notes(result: Result) -> dict[int, str]:
    """By station, its name, its person and its number of operators, as far as it has them."""
    crews = operators(result)
    people = {row["station"]: row.get("worker", "") for row in result.tables.get("stations", [])}
    notes = {}
    for station in range(1, int(result.metrics["stations"]) + 1):
        crew = f"{crews[station]} operators" if station in crews else ""
        notes[station] = ", ".join(filter(None, [crew, station_name(result, station), people.get(station)]))
    return notes
