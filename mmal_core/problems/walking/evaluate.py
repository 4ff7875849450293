"""Judges and describes a plan with crews and equipment."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx

from mmal_core.blocks import tables
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan
from mmal_core.problems.walking.case import Case

Needs = dict[tuple[int, ...], int]  # pieces needed, by the kinds of equipment that would do


@dataclass(frozen=True)
class Plan:
    kind: str  # of assignment
    stations: list[int]  # by item
    pieces: list[list[int]]  # by station and kind of equipment


def crews_of(case: Case, kind: str, stations: Sequence[int]) -> list[list[int]]:
    """The smallest crew for each station and model. A larger one would only need more workers and equipment."""
    items, models = case.items[kind], range(len(case.instance.models))
    items.check(stations, case.stations)
    tasks: list[list[list[int]]] = [[[] for _ in models] for _ in range(case.stations)]
    for row, task, station in zip(items.row, items.task, stations):
        for model in items.rows[row]:
            tasks[station][model].append(task)

    def crew(own: list[int], model: int) -> int:
        for size in case.crews:
            if sum(case.instance.times[task][model] * case.slowness[size][task] for task in own) <= case.capacity[size]:
                return size
        raise InvalidPlan("Even the largest crew cannot finish within the cycle.")

    crews = [[crew(own, model) for model, own in enumerate(by_model)] for by_model in tasks]
    return [[max(own)] * len(own) for own in crews] if case.stationary else crews


def needs_of(case: Case, kind: str, stations: Sequence[int], crews: list[list[int]]) -> list[Needs]:
    items = case.items[kind]
    needs: list[Needs] = [{} for _ in range(case.stations)]
    for row, task, station in zip(items.row, items.task, stations):
        if tools := case.tools[task]:
            crew = max(crews[station][model] for model in items.rows[row] if case.instance.times[task][model])
            needs[station][tools] = max(crew, needs[station].get(tools, 0))
    return needs


def worst_picture(case: Case, crews: list[list[int]]) -> list[int]:
    """The model at each station when the most workers are needed: a transportation problem, (32) to (35)."""
    alike = defaultdict(list)
    for station, own in enumerate(crews):
        alike[tuple(own)].append(station)
    picture = [own.index(max(own)) for own in crews]
    if all(picture.count(model) <= limit for model, limit in enumerate(case.limits)):
        return picture
    network = nx.DiGraph()
    network.add_node("line", demand=case.stations)
    for model, limit in enumerate(case.limits):
        network.add_edge(model, "line", capacity=limit)
    for sizes, stations in alike.items():
        network.add_node(sizes, demand=-len(stations))
        network.add_weighted_edges_from((sizes, model, -size) for model, size in enumerate(sizes))
    flow = nx.min_cost_flow(network)
    for sizes, stations in alike.items():
        for station, model in zip(stations, (model for model, units in flow[sizes].items() for _ in range(units))):
            picture[station] = model
    return picture


def evaluate(case: Case, plan: Plan) -> Figures:
    if plan.kind not in case.items:
        raise InvalidPlan("The assignment must be fixed.")
    crews = crews_of(case, plan.kind, plan.stations)
    for needs, pieces in zip(needs_of(case, plan.kind, plan.stations, crews), plan.pieces, strict=True):
        if any(sum(pieces[tool] for tool in tools) < crew for tools, crew in needs.items()):
            raise InvalidPlan("A crew lacks equipment.")
    workers = sum(own[model] for own, model in zip(crews, worst_picture(case, crews)))
    equipment = sum(price * amount for own in zip(case.prices, plan.pieces) for price, amount in zip(*own))
    duplicates = len(set(zip(case.items[plan.kind].task, plan.stations))) - len(case.instance.tasks)
    score, pieces_in_all = workers * case.worker_cost + equipment, sum(map(sum, plan.pieces))
    metrics = {
        "workers": workers,
        "worker_cost": case.objective(workers * case.worker_cost),
        "equipment_cost": case.objective(equipment),
        "total_cost": case.objective(score),
        "equipment_pieces": pieces_in_all,
        "equipment_duplicates": pieces_in_all - sum(map(any, zip(*plan.pieces))),
        "task_duplicates": duplicates,
        "stations": case.stations,
        "cycle_time": case.instance.time(case.instance.cycle),
    }
    return Figures(score, metrics, (score, workers, duplicates))


def describe(case: Case, plan: Plan) -> Description:
    instance, items, tools = case.instance, case.own, case.instance.line.equipment
    stations = items.widened(case.items[plan.kind], plan.stations)
    crews = crews_of(case, plan.kind, plan.stations)
    loads = tables.model_loads(instance, items.loads(stations, case.stations))
    sizes = [size for own in crews for size in own]
    rows = {
        "assignments": items.assignment_rows(stations),
        "equipment": [
            {"station": station + 1, "name": tool.name, "count": amount, "cost": case.objective(amount * price)}
            for station in range(case.stations)
            for tool, amount, price in zip(tools, plan.pieces[station], case.prices[station])
            if amount
        ],
        "crews": [load | {"crew": size} for load, size in zip(loads, sizes)],
        "worst_picture": [
            {"station": station + 1, "model": instance.models[model].name, "crew": crews[station][model]}
            for station, model in enumerate(worst_picture(case, crews))
        ],
        "duplicates": tables.duplicates(items, stations),
        "demand": [row | {"max_in_line": limit} for row, limit in zip(tables.demand(instance), case.limits)],
    }
    return Description(rows)
