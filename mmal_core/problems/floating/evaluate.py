"""Judges and describes a plan with floating PHEV workers."""

from dataclasses import dataclass

from mmal_core.blocks import tables
from mmal_core.blocks.schedule import Step, schedule, tasks_by_station
from mmal_core.blocks.sequences import check_sequence, unit_at
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import refuse
from mmal_core.exact import ceil_div
from mmal_core.problems.floating.case import NORMAL, PHEV, Case


@dataclass(frozen=True)
class Plan:
    stations: list[int]  # by task
    order: list[int]  # the tasks in working order
    sequence: list[int]


class Layout:
    """What a balance alone decides."""

    def __init__(self, case: Case, plan: Plan) -> None:
        instance = case.instance
        faults = case.items.faults(plan.stations)
        self.steps: list[list[Step]] = []
        split = tasks_by_station(plan.order, plan.stations, max(plan.stations) + 1, instance.combined_arcs)
        for station, tasks in enumerate(split, 1):
            steps, ends = schedule(tasks, case.sides, case.durations, case.predecessors)
            if not tasks:
                faults.append(f"Station {station} has no task.")
            elif max(ends) > case.capacity:
                end, cycle = instance.say(max(ends), instance.size), instance.say(instance.cycle)
                faults.append(f"Station {station} is done after {end}; the cycle is {cycle}.")
            self.steps.append(steps)
        refuse(faults)
        self.normal = [any(step.side == NORMAL for step in steps) for steps in self.steps]
        self.special = [any(step.side == PHEV for step in steps) for steps in self.steps]
        common_times = ([case.common_times[step.task] for step in steps] for steps in self.steps)
        self.loads = [[sum(by_task) for by_task in zip(*times)] for times in common_times]  # by station and model
        self.overloads = [[max(0, load - instance.cycle) for load in loads] for loads in self.loads]


def evaluate(case: Case, plan: Plan) -> Figures:
    instance, layout = case.instance, Layout(case, plan)
    check_sequence(plan.sequence, instance)
    overload = busy = 0
    for takt in range(instance.size):
        held = [unit_at(plan.sequence, takt, station) for station in range(len(layout.steps))]
        overload = max(overload, sum(by_model[model] for by_model, model in zip(layout.overloads, held)))
        busy = max(busy, sum(special and instance.models[model].phev for special, model in zip(layout.special, held)))
    normal = sum(layout.normal)
    jolly = ceil_div(overload, instance.cycle)
    workers = normal + jolly + busy
    workplaces = normal + sum(layout.special)
    metrics = {
        "normal_workers": normal,
        "jolly_workers": jolly,
        "phev_workers": busy,
        "workplaces": workplaces,
        "stations": len(layout.steps),
        "cycle_time": instance.time(instance.cycle),
        "phev_share": case.phev_units / instance.size,
    }
    joint = case.settings.approach == "joint"
    return Figures(workers, metrics, (workers, workplaces) if joint else (workplaces, workers))


def describe(case: Case, plan: Plan) -> Description:
    instance, layout = case.instance, Layout(case, plan)
    steps = [
        {
            "station": station,
            "workplace": "PHEV" if step.side else "normal",
            "task": instance.tasks[step.task].id,
            "time": instance.time(step.end - step.start, instance.size),
            "wait": instance.time(step.start - step.free, instance.size),
            "start": instance.time(step.start, instance.size),
            "end": instance.time(step.end, instance.size),
        }
        for station, at_station in enumerate(layout.steps, 1)
        for step in at_station
    ]
    takts = [
        {
            "takt": takt + 1,
            "station": station + 1,
            "model": instance.models[model].name,
            "phev_worker": special and instance.models[model].phev,
            "overload": instance.time(layout.overloads[station][model]),
        }
        for takt in range(instance.size)
        for station, special in enumerate(layout.special)
        for model in [unit_at(plan.sequence, takt, station)]
    ]
    rows = {
        "assignments": [{name: step[name] for name in ("task", "station", "workplace")} for step in steps],
        "schedule": steps,
        "loads": tables.model_loads(instance, layout.loads),
        "takts": takts,
        "demand": tables.demand(instance),
    }
    return Description(rows, instance.names(plan.sequence))
