"""Judges and describes a plan for a two-sided line, by playing one MPS through it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from mmal_core.blocks import tables
from mmal_core.blocks.schedule import Step, schedule, tasks_by_station
from mmal_core.blocks.sequences import check_sequence
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import refuse
from mmal_core.exact import exact, plain
from mmal_core.problems.two_sided.case import SIDES, Case

_MOST_STEPS = 50_000  # rows of the schedule; beyond, it lists only the first unit of each model


@dataclass(frozen=True)
class Plan:
    stations: list[int]
    order: list[int]
    sides: list[int]
    sequence: list[int]


@dataclass(frozen=True)
class Turn:
    """One operator's time with one unit."""

    station: int
    side: int
    unit: int
    steps: list[Step]
    ready: int
    end: int
    utility: int
    waiting: int
    idle: int  # waiting included
    next_ready: int


def turns(case: Case, plan: Plan) -> Iterator[Turn]:
    instance, count = case.instance, case.stations or max(plan.stations) + 1
    by_model = list(zip(*instance.times))
    for station, tasks in enumerate(tasks_by_station(plan.order, plan.stations, count, instance.combined_arcs)):
        ready, played = [0, 0], {}
        for unit, model in enumerate(plan.sequence):
            if (key := (model, *ready)) not in played:
                played[key] = schedule(tasks, plan.sides, by_model[model], case.predecessors[model], ready)
            steps, ends = played[key]
            for side, end in enumerate(ends):
                done = [step for step in steps if step.side == side]
                stop = min(end, case.window)
                waiting = sum(step.start - step.free for step in done)
                next_ready = max(0, stop - instance.cycle)
                idle = waiting + max(0, instance.cycle - stop)
                yield Turn(station, side, unit, done, ready[side], end, end - stop, waiting, idle, next_ready)
                ready[side] = next_ready


def _side_faults(case: Case, plan: Plan) -> Iterator[str]:
    name = case.items.name
    for task, (side, options, companions) in enumerate(zip(plan.sides, case.sides, case.companions)):
        if side not in options:
            yield f"Task {name(task)} must be done on the {SIDES[options[0]]}."
        elif side != plan.sides[companions[0]]:
            yield f"Tasks {name(companions[0])} and {name(task)} must be together, but are on opposite sides."


def _late_operators(case: Case, played: list[Turn]) -> Iterator[str]:
    for turn in played:
        operator = f"The {SIDES[turn.side]} operator of station {turn.station + 1}"
        if turn.utility:
            yield f"{operator} needs utility work."
        elif turn.next_ready and turn.unit == case.instance.size - 1:
            yield f"{operator} is left behind after the last unit."


def evaluate(case: Case, plan: Plan) -> Figures:
    """Ties go to fewer operators, and then to less waiting."""
    instance = case.instance
    faults = [*case.items.faults(plan.stations, case.stations), *_side_faults(case, plan)]
    check_sequence(plan.sequence, instance)
    played = list(turns(case, plan))
    if not case.stations:
        faults += _late_operators(case, played)
    refuse(faults)
    ticks = {
        "utility_work": sum(turn.utility for turn in played),
        "idle_time": sum(turn.idle for turn in played),
        "waiting_time": sum(turn.waiting for turn in played),
        "left_behind": sum(turn.next_ready for turn in played if turn.unit == instance.size - 1),
        "cycle_time": instance.cycle,
        "time_in_station": case.window,
    }
    stations = played[-1].station + 1
    metrics: dict[str, float] = {"stations": stations, "operators": len(set(zip(plan.stations, plan.sides)))}
    metrics |= {name: instance.time(amount) for name, amount in ticks.items()}
    lost = ticks["utility_work"] + ticks["idle_time"] + ticks["left_behind"]
    score = lost if case.stations else stations
    return Figures(score, metrics, (score, metrics["operators"], ticks["waiting_time"]))


def describe(case: Case, plan: Plan) -> Description:
    instance, speed = case.instance, exact(case.settings.speed)
    sequence, time = instance.names(plan.sequence), instance.time
    steps, movement = [], []
    for turn in turns(case, plan):
        who = {
            "station": turn.station + 1,
            "side": SIDES[turn.side],
            "unit": turn.unit + 1,
            "model": sequence[turn.unit],
        }
        places = (plain(Fraction(ticks, instance.scale) * speed) for ticks in (turn.ready, turn.end - turn.utility))
        movement.append(
            who
            | {
                "start": time(turn.unit * instance.cycle + turn.ready),
                "work": time(turn.end - turn.utility - turn.ready),
            }
            | dict(zip(("from", "to"), places))
            | {"utility_work": time(turn.utility), "idle_time": time(turn.idle)}
        )
        if instance.size * len(instance.tasks) <= _MOST_STEPS or turn.unit == sequence.index(sequence[turn.unit]):
            steps += [
                who
                | {"task": instance.tasks[step.task].id, "wait": time(step.start - step.free)}
                | {"start": time(step.start), "end": time(step.end)}
                for step in turn.steps
            ]
    order = sorted(plan.order, key=plan.stations.__getitem__)
    assignments = [
        {"task": instance.tasks[task].id, "station": plan.stations[task] + 1, "side": SIDES[plan.sides[task]]}
        for task in order
    ]
    rows = {"assignments": assignments, "schedule": steps, "movement": movement, "demand": tables.demand(instance)}
    return Description(rows, sequence)
