"""Balancing under a plant's rules, all at once, and at scale."""

import random
import statistics
from dataclasses import replace
from pathlib import Path

import networkx as nx

from benchmarks.tools import peak_memory, reached_at, table, warm_up
from mmal_core import Balance, Line, Result, check, generate, read, solve
from mmal_core.plant import Option, Order, StationLimit
from mmal_core.precedence import precedence_graph

ALL_RULES = Balance(max_parallel=2, peak_limit=1.2, time_limit=10)
ZONES = 4
ZONED_SHARE = 0.7  # of the tasks
LIMIT_SLACK = 1.15  # a limit, over the mean at a station of a line with no idle time


def with_rules(line: Line, scattered: bool) -> Line:
    """Zones follow the depth in the diagram, with an overlap, or are scattered at random."""
    rng = random.Random(0)
    layers = list(nx.topological_generations(precedence_graph(line)))
    depth = {task: index / len(layers) for index, layer in enumerate(layers) for task in layer}
    tasks = []
    for task in line.tasks:
        band = min(max(int(ZONES * depth.get(task.id, 0) + rng.gauss(0, 0.3)), 0), ZONES - 1)
        zone = f"Zone {rng.randrange(ZONES) if scattered else band}" if rng.random() < ZONED_SHARE else ""
        tasks.append(replace(task, zone=zone, uses={"Strain": rng.randint(0, 6), "Shelf": rng.randint(0, 20) / 10}))
    stations = sum(statistics.fmean(task.times.get(model.name, 0) for model in line.models) for task in tasks)
    stations /= line.cycle_time or 1
    limits = [
        StationLimit(name, [max(6, round(LIMIT_SLACK * sum(task.uses.get(name, 0) for task in tasks) / stations))])
        for name in ("Strain", "Shelf")
    ]
    return replace(line, tasks=tasks, station_limits=limits)


def with_options(line: Line, options: int, orders: int) -> Line:
    """Three tasks in ten belong to an option."""
    rng = random.Random(0)
    rates = {f"Option {number}": rng.randint(5, 60) / 100 for number in range(options)}
    tasks = [replace(task, option=rng.choice(list(rates))) if rng.random() < 0.3 else task for task in line.tasks]
    day = [
        Order(str(number), rng.choice(line.models).name, [name for name, rate in rates.items() if rng.random() < rate])
        for number in range(orders)
    ]
    return replace(line, tasks=tasks, options=[Option(name, rate) for name, rate in rates.items()], orders=day)


def _checked(line: Line, settings: Balance) -> Result:
    result = solve(line, settings)
    assert not check(result)
    return result


def plant(data: Path) -> None:
    warm_up()
    rows = []
    for scattered in (False, True):
        gaps = []
        for file in sorted((data / "plant").glob("*.json")):
            line = with_rules(read(file), scattered)
            auto = _checked(line, ALL_RULES)
            alone = None if scattered else _checked(line, replace(ALL_RULES, method="mip"))
            gaps.append((auto.objective or 0) - (auto.bound or 0))
            model = [alone.objective, alone.bound] if alone else ["", ""]
            zones = "scattered" if scattered else "in bands"
            rows.append([file.stem, zones, reached_at(auto), auto.objective, auto.bound, *model])
        rows.append(["Mean gap", zones, "", statistics.fmean(gaps), "", "", ""])
    table(["Line", "Zones", "First plan (s)", "Operators", "Bound", "CP-SAT alone", "Its bound"], rows)


def options(data: Path) -> None:
    warm_up()
    rows = []
    for orders in (0, 5000):
        line = with_rules(with_options(generate(1000, 5, 60), 100, orders), scattered=False)
        with peak_memory() as memory:
            result = _checked(line, replace(ALL_RULES, peak_limit=1.5, time_limit=5))
        rows.append([orders, reached_at(result), result.objective, result.bound, memory[0]])
    table(["Orders", "First plan (s)", "Operators", "Bound", "Memory (MB)"], rows)


PARTS = {"plant": plant, "options": options}
