"""Judges and describes a plan with crews and equipment."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul, ne

from mmal_core.blocks import tables
from mmal_core.engine.problem import Description, Figures
from mmal_core.errors import InvalidPlan, refuse
from mmal_core.exact import count
from mmal_core.problems.walking.case import Case

Needs = dict[tuple[int, ...], int]  # pieces needed, by the kinds of equipment that would do


@dataclass(frozen=True)
class Plan:
    kind: str  # of assignment
    stations: list[int]  # by item
    pieces: list[list[int]]  # by station and kind of equipment


def crews_of(case: Case, kind: str, stations: Sequence[int]) -> list[list[int]]:
    """The smallest crew for each station and model. A larger one would only need more workers and equipment."""
    items, instance = case.items[kind], case.instance
    faults = items.faults(stations, case.stations)
    tasks: list[list[list[int]]] = [[[] for _ in instance.models] for _ in range(case.stations)]
    for row, task, station in zip(items.row, items.task, stations):
        for model in items.rows[row]:
            tasks[station][model].append(task)

    def crew(station: int, model: int) -> int:
        for size in case.crews:
            work = sum(instance.times[task][model] * case.slowness[size][task] for task in tasks[station][model])
            if work <= case.capacity[size]:
                return size
        faults.append(
            f"At station {station + 1}, a crew of {case.crews[-1]} cannot finish model "
            f"{instance.models[model].name} within the cycle."
        )
        return 0

    crews = [[crew(station, model) for model in range(len(instance.models))] for station in range(case.stations)]
    refuse(faults)
    return [[max(sizes)] * len(sizes) for sizes in crews] if case.stationary else crews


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
    for station, by_model in enumerate(crews):
        alike[tuple(by_model)].append(station)
    picture = [by_model.index(max(by_model)) for by_model in crews]
    if all(picture.count(model) <= limit for model, limit in enumerate(case.limits)):
        return picture
    import networkx as nx  # slow to load, and only needed under limits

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


def _lacking_equipment(case: Case, plan: Plan, crews: list[list[int]]) -> Iterator[str]:
    needs = needs_of(case, plan.kind, plan.stations, crews)
    for station, (needed, pieces) in enumerate(zip(needs, plan.pieces, strict=True), 1):
        for tools, crew in needed.items():
            if (present := sum(pieces[tool] for tool in tools)) < crew:
                names = " or ".join(case.instance.line.equipment[tool].name for tool in tools)
                yield f"Station {station} needs {count(crew, 'piece')} of {names}, and has {present}."


def untidiness(case: Case, plan: Plan) -> tuple[int, int, int]:
    """The tasks that change station with the model, their further stations, and the items that left the start's."""
    items = case.items[plan.kind]
    places = Counter(task for task, _ in set(zip(items.task, plan.stations)))
    changing = sum(stations > 1 for stations in places.values())
    moved = sum(map(ne, case.home, case.freest.widened(items, plan.stations))) if case.home else 0
    return changing, places.total() - len(places), moved


def evaluate(case: Case, plan: Plan) -> Figures:
    if plan.kind not in case.items:
        raise InvalidPlan("The assignment must be fixed.")
    crews = crews_of(case, plan.kind, plan.stations)
    refuse(_lacking_equipment(case, plan, crews))
    workers = sum(sizes[model] for sizes, model in zip(crews, worst_picture(case, crews)))
    equipment = sum(sum(map(mul, prices, pieces)) for prices, pieces in zip(case.prices, plan.pieces))
    changing, duplicates, moved = untidiness(case, plan)
    score = workers * case.worker_cost + equipment
    pieces_in_all = sum(map(sum, plan.pieces))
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
    return Figures(score, metrics, (score, workers, changing, duplicates, moved))


def describe(case: Case, plan: Plan) -> Description:
    instance, items, tools = case.instance, case.freest, case.instance.line.equipment
    stations = items.widened(case.items[plan.kind], plan.stations)
    crews = crews_of(case, plan.kind, plan.stations)
    loads = tables.model_loads(instance, items.loads(stations, case.stations))
    sizes = [size for by_model in crews for size in by_model]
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
