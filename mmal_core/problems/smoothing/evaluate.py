"""Judges and describes a plan by its evenness: equations (1) to (4)."""

import math
from dataclasses import dataclass

from mmal_core.blocks import tables
from mmal_core.blocks.sequences import check_sequence, unit_at
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import refuse
from mmal_core.problems.smoothing.case import Case


@dataclass(frozen=True)
class Plan:
    stations: list[int]
    sequence: list[int]


def _by_takt(loads: list[list[int]], sequence: list[int]) -> list[list[int]]:
    return [
        [by_model[unit_at(sequence, takt, station)] for station, by_model in enumerate(loads)]
        for takt in range(len(sequence))
    ]


def evaluate(case: Case, plan: Plan) -> Figures:
    """The sums of squares are whole numbers, so an even plan scores exactly 0."""
    instance, stations = case.instance, case.stations
    refuse(case.items.faults(plan.stations, stations))
    check_sequence(plan.sequence, instance)
    loads, size, scale = case.items.loads(plan.stations, stations), instance.size, instance.scale
    totals = [sum(units * load for units, load in zip(instance.counts, by_model)) for by_model in loads]
    work = sum(totals)
    j1 = math.sqrt(sum((stations * total - work) ** 2 for total in totals) / stations) / (stations * size * scale)
    spreads = (
        sum((size * load - mean) ** 2 for load in by_model) / len(by_model) for by_model, mean in zip(loads, totals)
    )
    j2 = math.fsum(map(math.sqrt, spreads)) / (stations * size * scale)
    waits = sum(
        (longest - load) ** 2 for takt in _by_takt(loads, plan.sequence) for longest in [max(takt)] for load in takt
    )
    j3 = math.sqrt(waits / (stations * size)) / scale
    score = sum(weight * j for weight, j in zip(case.settings.weights, (j1, j2, j3)))
    metrics = {"j1": j1, "j2": j2, "j3": j3, "stations": stations, "longest_load": instance.time(max(map(max, loads)))}
    return Figures(score, metrics)


def describe(case: Case, plan: Plan) -> Description:
    instance, loads = case.instance, case.items.loads(plan.stations, case.stations)
    sequence = instance.names(plan.sequence)
    takts = [
        {
            "takt": takt + 1,
            "station": station + 1,
            "model": sequence[(takt - station) % len(sequence)],
            "time": instance.time(load),
        }
        for takt, held in enumerate(_by_takt(loads, plan.sequence))
        for station, load in enumerate(held)
    ]
    rows = {
        "assignments": case.items.assignment_rows(plan.stations),
        "loads": tables.model_loads(instance, loads),
        "task_loads": tables.task_loads(instance, plan.stations),
        "takts": takts,
        "demand": tables.demand(instance),
    }
    return Description(rows, sequence)
