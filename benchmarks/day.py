"""Sequencing a day, on the CSPLib car instances, on the plant lines and at size; and the speed of the simulation."""

import math
import random
import threading
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

from benchmarks.tools import peak_memory, reached_at, rows_of, table, warm_up
from mmal_core import Balance, Line, Model, Option, Order, Result, Sequence, Spacing, Task, read, simulate, solve
from mmal_core.blocks.moves import make_rng
from mmal_core.problems.sequence.case import Case
from mmal_core.problems.sequence.kernel import OVERLOAD, VIOLATIONS
from mmal_core.problems.sequence.search import Walker, round_of

SECONDS = 10
MODEL_SAMPLE = 14  # CP-SAT runs on every so-manieth instance
PLANT_SECONDS = 2
PLANT_LINES = "tonge70", "mukherje", "arc111", "engine", "barthol2", "scholl"
TIMED_MOVES = 10  # for each order, so that days of all sizes are timed equally far into the search


def car_line(file: Path) -> Line:
    """A CSPLib instance, with its cars shuffled."""
    _, at_most, within, *classes = [list(map(int, row.split())) for row in file.read_text().splitlines() if row.strip()]
    names = [f"Option {number}" for number in range(1, len(at_most) + 1)]
    cars = [[name for name, has in zip(names, flags) if has] for _, units, *flags in classes for _ in range(units)]
    random.Random(0).shuffle(cars)
    return Line(
        [Model("Car")],
        [Task("1", {"Car": 1}, station=1)],
        cycle_time=1,
        options=[Option(name) for name in names],
        orders=[Order(str(number), "Car", options) for number, options in enumerate(cars, 1)],
        spacing=[Spacing(*rule) for rule in zip(names, at_most, within)],
    )


def _until(line: Line, settings: Sequence, known: int) -> Result:
    stop = threading.Event()

    def watch(result: Result) -> None:
        if result.objective is not None and result.objective <= known:
            stop.set()

    return solve(line, settings, on_update=watch, stop=stop)


def cars(data: Path) -> None:
    warm_up()
    runs = []
    for row in rows_of(data / "car-sequencing" / "best_known.csv"):
        line, known = car_line(data / "car-sequencing" / row["file"]), int(row["best_known"])
        runs.append((row["file"], known, _until(line, Sequence(time_limit=SECONDS), known)))
    rows = []
    for title, is_clean in (("No violation possible", True), ("The others", False)):
        group = [(name, known, result) for name, known, result in runs if (known == 0) == is_clean]
        seconds = sorted(reached_at(result, known) for _, known, result in group)
        missed = [f"{name} ({r.objective} for {known})" for name, known, r in group if reached_at(r, known) == math.inf]
        rows.append([title, len(group), len(group) - len(missed), seconds[len(group) // 2], ", ".join(missed)])
    table(["Instances", "Count", "Listed value reached", "Median seconds", "Missed"], rows)
    beside = [
        [
            name,
            known,
            result.objective,
            _until(result.line, Sequence(method="mip", time_limit=SECONDS), known).objective,
        ]
        for name, known, result in runs[::MODEL_SAMPLE]
    ]
    table(["Instance", "Listed", "auto", "CP-SAT on the model"], beside)


def plant(data: Path) -> None:
    warm_up()
    rows = []
    for name in PLANT_LINES:
        line = read(data / "plant" / f"{name}.json")
        day = Sequence(plan=solve(line, Balance(time_limit=2)), units=450, time_limit=PLANT_SECONDS)
        short, long = solve(line, day), solve(line, replace(day, time_limit=10 * PLANT_SECONDS, seed=1))
        chased = solve(line, replace(day, method="goal-chasing"))
        gap = short.metrics["overload"] / long.metrics["overload"] - 1 if long.objective else 0
        overloads = short.metrics["overload_before"], chased.objective, short.objective, long.objective, long.bound
        rows.append([name, *(round(overload or 0) for overload in overloads), f"{gap:+.2%}"])
    limits = f"{PLANT_SECONDS} s", f"{10 * PLANT_SECONDS} s"
    table(["Line", "Random order", "Goal chasing", *limits, "Bound", "Short against long"], rows)


def large_day(orders: int, stations: int = 60, options: int = 40, tasks_each: int = 4) -> Line:
    """Each station has some tasks for all units and one for an option. Each option's rule can be kept alone."""
    rng = random.Random(0)
    models = [f"M{number}" for number in range(5)]
    within = {f"O{number}": rng.randint(2, 8) for number in range(options)}
    tasks = []
    for station in range(1, stations + 1):
        for number in range(tasks_each):
            times = {model: round(rng.uniform(42, 62) / tasks_each, 1) for model in models}
            tasks.append(Task(f"{station}.{number}", times, station=station))
        tasks.append(Task(f"{station}.o", dict.fromkeys(models, 18), station=station, option=f"O{station % options}"))
    units = [
        Order(str(number), rng.choice(models), [name for name, run in within.items() if rng.random() < 0.6 / run])
        for number in range(orders)
    ]
    return Line(
        [Model(name) for name in models],
        tasks,
        cycle_time=60,
        options=[Option(name) for name in within],
        orders=units,
        spacing=[Spacing(name, 1, run) for name, run in within.items()],
    )


def _microseconds_per_move(line: Line, aim: int) -> float:
    case = Case(line, Sequence())
    walker = Walker(case, aim, list(range(case.size)), make_rng(0))
    moves = TIMED_MOVES * case.size
    round = round_of(case, aim, moves)
    walker.advance(round, 0, 1)
    started = time.process_time()
    walker.advance(round, 1, moves)
    return 1e6 * (time.process_time() - started) / moves


def size(data: Path) -> None:
    warm_up()
    rows = []
    for orders in (1_500, 15_000):
        line = large_day(orders)
        with peak_memory() as megabytes:
            result = solve(line, Sequence(time_limit=SECONDS))
        moves = _microseconds_per_move(line, VIOLATIONS), _microseconds_per_move(replace(line, spacing=()), OVERLOAD)
        violations = f"{result.metrics['violations_before']} → {result.objective}"
        rows.append([orders, reached_at(result), violations, *moves, megabytes[0]])
    table(["Orders", "First order (s)", "Violations", "µs a move: rules", "µs a move: overload", "Peak MB"], rows)


def simulation(data: Path) -> None:
    line = large_day(1_500)
    rows = []
    for flow in ("paced", "unpaced"):
        started = time.perf_counter()
        simulate(line, flow=flow, units=100_000)
        seconds = time.perf_counter() - started
        tracemalloc.start()
        simulate(line, flow=flow, units=20_000)
        rows.append([flow, seconds, tracemalloc.get_traced_memory()[1] >> 20])
        tracemalloc.stop()
    table(["Flow", "Seconds for 100,000 units, 60 stations and 300 tasks", "MB"], rows)


PARTS = {"cars": cars, "plant": plant, "size": size, "simulation": simulation}
