"""The words, figures and defaults of walking workers and task assignment."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from dashboard.presenter import COST, CYCLE_TIME, STATIONS, Metric, Presenter, Way
from dashboard.solving import defaults
from mmal_core import Line, Result, Task, Walking
from mmal_core.exact import count, listing
from mmal_core.mix import phev_share_of

ASSIGNMENTS = {"model": "Model-dependent", "fixed": "Fixed"}
WORKERS = {"walking": "Walking", "stationary": "Stationary"}
_USUAL_CREW = 2
_METRICS = {
    "workers": Metric("Workers"),
    "worker_cost": Metric("Worker cost", "money"),
    "equipment_cost": Metric("Equipment cost", "money"),
    "total_cost": Metric("Total cost", "money"),
    "equipment_pieces": Metric("Equipment pieces"),
    "equipment_duplicates": Metric("Equipment duplicates"),
    "task_duplicates": Metric("Task duplicates"),
    "stations": STATIONS,
    "cycle_time": CYCLE_TIME,
}
_METHODS = {
    "scenarios": "Model over all pictures",
    "constructive": "Constructive matheuristic",
    "fix-optimize": "Fix and optimize",
    "fixed-plan": "Fixed plan as a heuristic",
}
_GLOSSARY = {
    "Crew": "The workers at one station while one unit is in it. Two workers halve a task's time, unless the "
    "line gives other speed-ups.",
    "Equipment cost": "The cost of all pieces of equipment. A task needs one piece for each worker of its crew.",
    "Picture": "Which model stands at which station in one takt. Enough workers are hired for the worst picture.",
    "Walking workers": "Workers who change station from takt to takt, to wherever the heavy models are.",
}


class WalkingPresenter(Presenter):
    settings = Walking
    page = "task-assignment"
    title = "Task assignment"
    question = "What do model-dependent assignment and walking workers save?"
    example = "gearboxes"
    metrics = _METRICS
    methods = _METHODS
    glossary = _GLOSSARY
    not_swept = ("rule", "neighbourhood")

    def headline(self, result: Result) -> str:
        workers = count(result.metrics["workers"], "worker")
        stations = count(result.metrics["stations"], "station")
        equipment = (
            f" and equipment for {self.figure(result, 'equipment_cost')}" if result.metrics["equipment_pieces"] else ""
        )
        return f"{workers}{equipment} at {stations}: a cost of {self.figure(result, 'total_cost')}."

    def objective(self, settings: Walking) -> Metric:
        return COST

    def stations(self, line: Line) -> int:
        """Enough for usual crews and for each station that has a price, but no more than the models' limits fill."""
        for_crews = defaults.stations_for(line, max(defaults.model_work(line)) / _USUAL_CREW)
        wanted = max(for_crews, *(len(tool.cost) for tool in line.equipment), 2)
        built = defaults.built_models(line)
        fillable = sum(model.max_in_line or wanted for model in line.models if model.name in built)
        return defaults.usable_stations(line, min(wanted, fillable))

    def sweep_values(self, line: Line) -> dict[str, str]:
        return {"worker_cost": "50, 200, 500"}

    def sweep_settings(self, line: Line, values: dict[str, Any], varied: Collection[str]) -> dict[str, Any]:
        return {"stations": self.stations(line)} | with_limiting_share(line, values)

    def counted(self, varied: Collection[str]) -> tuple[str, str]:
        return "workers", "workers"

    def ways(self, line: Line, values: dict[str, Any]) -> list[Way]:
        fixed = replace(Walking(**self.sweep_settings(line, values, ())), assignment="fixed", workers="walking")
        counting = {"worker_cost": 1}
        crews = f"Crews of up to {fixed.max_crew} share each task, at {count(fixed.stations or 0, 'station')}."
        if line.equipment:
            crews += " With equipment priced in, the cheapest plan may have more."
        if len(defaults.built_models(line)) == 1:
            return [Way("Crews that share their tasks", crews, fixed, counting)]
        order = "Any order, within the limits on units in the line."
        moving = "The same, but a task's station may depend on the model."
        return [
            Way("Walking crews, fixed tasks", f"{order} {crews}", fixed, counting),
            Way("Walking crews, tasks by model", moving, replace(fixed, assignment="model"), counting),
        ]

    def staffing(self, result: Result, station: int) -> list[str]:
        crews = [f"{row['crew']} for {row['model']}" for row in result.tables["crews"] if row["station"] == station]
        tools = [f"{row['count']} × {row['name']}" for row in result.equipment if row["station"] == station]
        lists = {"Crew": crews, "Equipment": tools}
        return [f"{title}: {listing(entries, 60)}." for title, entries in lists.items() if entries]

    def speedup(self, result: Result, station: int, task: Task, model: str) -> float:
        crews = (row["crew"] for row in result.tables["crews"] if (row["station"], row["model"]) == (station, model))
        crew = max(1, max(crews, default=1))
        steps = task.speedups or result.line.speedups
        return steps[min(crew, len(steps)) - 1] if steps else crew


def with_limiting_share(line: Line, values: dict[str, Any]) -> dict[str, Any]:
    """The PHEV share limits the PHEVs in the line, unless the line sets limits of its own."""
    has_limits = any(model.max_in_line for model in line.models)
    if values.get("phev_share") is not None or has_limits or not defaults.has_phev_choice(line):
        return values
    return values | {"phev_share": phev_share_of(line, values["mix"])}


WALKING = WalkingPresenter()
