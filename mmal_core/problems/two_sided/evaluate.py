"""Judges and describes a plan for a two-sided line, by playing one MPS through it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from mmal_core.blocks import tables
from mmal_core.blocks.schedule import Step, schedule, tasks_by_station
from mmal_core.blocks.sequences import check_sequence
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan
from mmal_core.exact import exact, plain
from mmal_core.problems.two_sided.case import SIDES, Case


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
                own, stop = [step for step in steps if step.side == side], min(end, case.window)
                waiting, next_ready = sum(step.start - step.free for step in own), max(0, stop - instance.cycle)
                idle = waiting + max(0, instance.cycle - stop)
                yield Turn(station, side, unit, own, ready[side], end, end - stop, waiting, idle, next_ready)
                ready[side] = next_ready


def evaluate(case: Case, plan: Plan) -> Figures:
    instance = case.instance
    case.items.check(plan.stations, case.stations)
    check_sequence(plan.sequence, instance.counts)
    if any(
        side not in own or side != plan.sides[group[0]]
        for side, own, group in zip(plan.sides, case.sides, case.companions)
    ):
        raise InvalidPlan("A task is on the wrong side.")
    played = list(turns(case, plan))
    utility, idle, waiting = (sum(getattr(turn, name) for turn in played) for name in ("utility", "idle", "waiting"))
    behind = sum(turn.next_ready for turn in played if turn.unit == instance.size - 1)
    if not case.stations and (utility or behind):
        raise InvalidPlan("The plan needs utility work, or leaves an operator behind.")
    stations, operators = played[-1].station + 1, len(set(zip(plan.stations, plan.sides)))
    times = {"utility_work": utility, "idle_time": idle, "waiting_time": waiting, "left_behind": behind}
    metrics = {"stations": stations, "operators": operators}
    metrics |= {name: instance.time(ticks) for name, ticks in (times | {"cycle_time": instance.cycle}).items()}  # type: ignore[misc]
    score = utility + idle + behind if case.stations else stations
    return Figures(score, metrics | {"time_in_station": instance.time(case.window)}, (score, waiting))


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
        if instance.size * len(instance.tasks) <= 50_000 or turn.unit == sequence.index(sequence[turn.unit]):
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
