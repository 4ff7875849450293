"""The thesis's examples, and generated lines on which `auto` meets the model and the genetic algorithm."""

from dataclasses import replace
from pathlib import Path

from benchmarks.tools import reached_at, table, warm_up
from mmal_core import Conveyor, generate, read, solve


def thesis(data: Path) -> None:
    warm_up()
    cases = [
        ("conveyor-7", Conveyor(stations=7), 1033.61),
        ("conveyor-7", Conveyor(stations=7, assignment="unit"), 856.22),
        ("conveyor-7", Conveyor(stations=7, assignment="unit", motion="intermittent"), 1032),
        *(("conveyor-16", Conveyor(station_cost=500, assignment=kind), 2542) for kind in ("fixed", "model", "unit")),
    ]
    results = ((name, solve(read(name), settings), settings, target) for name, settings, target in cases)
    rows = (
        [name, f"{own.assignment}, {own.motion}", target, r.objective, reached_at(r, target), r.status, r.seconds]
        for name, r, own, target in results
    )
    table(["Line", "Variant", "Target", "Cost", "Reached (s)", "Status", "Ended (s)"], rows)


def generated(data: Path) -> None:
    warm_up()
    rows = []
    for tasks, stations in ((33, 4), (100, 8)):
        line = generate(tasks, 3, stations, equipment=0, seed=tasks)
        settings = Conveyor(mix={"A": 2, "B": 3, "C": 5}, assignment="unit", station_cost=500)
        auto = solve(line, settings)
        others = [solve(line, replace(settings, method=method, time_limit=60)) for method in ("mip", "genetic")]
        rows.append([tasks, reached_at(auto), auto.objective, auto.bound, *(result.objective for result in others)])
    table(["Tasks", "First plan (s)", "auto, 10 s", "Its bound", "mip, 60 s", "genetic, 60 s"], rows)


PARTS = {"thesis": thesis, "generated": generated}
