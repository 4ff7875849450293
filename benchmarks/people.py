"""The 320 worker-assignment instances, with tasks renumbered and workers shuffled, and one large team."""

import math
import random
import statistics
import threading
from dataclasses import replace
from pathlib import Path

from benchmarks.tools import peak_memory, reached_at, rows_of, table, warm_up
from mmal_core import Arc, Line, Model, People, Result, Task, Worker, check, solve

_SMALL = 30  # tasks
_SAMPLE = 32  # CP-SAT gets every so-manieth instance


def disguised(file: Path) -> Line:
    """The file has the task count, a row of times for each task with `Inf` for "cannot", and then arcs."""
    rows = [text.split() for text in file.read_text().splitlines() if text.strip()]
    size = int(rows[0][0])
    chance = random.Random(file.name)
    ids = [str(number) for number in chance.sample(range(1, size + 1), size)]
    columns = list(zip(*rows[1 : size + 1]))
    chance.shuffle(columns)
    workers = [
        Worker(
            f"W{number}",
            times={id: int(time) for id, time in zip(ids, times) if time != "Inf"},
            cannot=[id for id, time in zip(ids, times) if time == "Inf"],
        )
        for number, times in enumerate(columns, 1)
    ]
    arcs = [Arc(ids[int(before) - 1], ids[int(after) - 1]) for before, after in rows[size + 1 :] if int(before) > 0]
    return Line([Model("A")], [Task(id, {"A": 1}) for id in sorted(ids, key=int)], arcs, workers=workers)


def _solved(data: Path, row: dict[str, str], method: str) -> Result:
    """A small instance runs until it is proved, and a large one until it has the best known cycle."""
    stop = threading.Event()

    def watch(result: Result) -> None:
        if int(row["tasks"]) > _SMALL and (result.objective or math.inf) <= int(row["best_known"]):
            stop.set()

    return solve(disguised(data / "alwabp" / row["file"]), People(method=method), on_update=watch, stop=stop)


def _summary(title: str, solved: list[tuple[dict[str, str], Result]]) -> list:
    gaps = [100 * (result.objective / int(row["best_known"]) - 1) for row, result in solved if result.objective]
    small = [result for row, result in solved if int(row["tasks"]) <= _SMALL]
    false_claims = sum(
        bool(check(result))
        or result.status == "infeasible"
        or (result.bound or 0) > int(row["best_known"])
        or (result.objective or math.inf) < int(row["lower_bound"])
        for row, result in solved
    )
    return [
        title,
        f"{sum(gap <= 0 for gap in gaps)} of {len(solved)}",
        statistics.fmean(gaps or [math.nan]),
        len(solved) - len(gaps),
        f"{sum(result.status == 'optimal' for result in small)} of {len(small)}",
        false_claims,
        max(reached_at(result) for _, result in solved),
    ]


def _published(title: str, rows: list[dict[str, str]], column: str) -> list:
    gaps = [100 * (float(row[column]) / int(row["best_known"]) - 1) for row in rows]
    return [title, f"{sum(gap <= 0 for gap in gaps)} of {len(rows)}", statistics.fmean(gaps), "", "", "", ""]


def best_known(data: Path) -> None:
    warm_up()
    rows = rows_of(data / "alwabp" / "best_known.csv")
    solve(disguised(data / "alwabp" / rows[-1]["file"]), People(time_limit=2))
    with peak_memory() as peak:
        solved = [(row, _solved(data, row, "auto")) for row in rows]
    by_model = [(row, _solved(data, row, "mip")) for row in rows[::_SAMPLE]]
    table(
        ["Method", "At best known", "Mean gap (%)", "No plan", "Small proved", "False claims", "Latest first plan (s)"],
        [
            _summary("auto", solved),
            _published("Published beam search, best run", rows, "ipbs_best"),
            _published("Published branch and bound", rows, "bb_value"),
            _summary("auto, on the sample", solved[::_SAMPLE]),
            _summary("CP-SAT on the model, on the sample", by_model),
        ],
    )
    missed = [row["file"] for row, result in solved if (result.objective or math.inf) > int(row["best_known"])]
    print(f"Peak memory of auto: {peak[0]} MB. Missed: {', '.join(missed) or 'none'}.\n")


def _large_line(people: int = 60, size: int = 300) -> Line:
    chance = random.Random(1)
    ids = [str(number) for number in range(size)]
    tasks = [Task(id, {"A": chance.randint(5, 40)}) for id in ids]
    arcs = [Arc(ids[max(0, after - chance.randint(1, 12))], ids[after]) for after in range(1, size) for _ in range(2)]
    workers = [
        Worker(f"W{number}", chance.randint(70, 125) / 100, cannot=[id for id in ids if chance.random() < 0.2])
        for number in range(people)
    ]
    return Line([Model("A")], tasks, arcs, workers=workers)


def large_team(data: Path) -> None:
    warm_up()
    line = _large_line()
    chance = random.Random(2)
    timed = [replace(worker, times={task.id: chance.randint(5, 40) for task in line.tasks}) for worker in line.workers]
    rows = []
    for title, team in (("An efficiency each", line.workers), ("A time for each task", timed)):
        with peak_memory() as peak:
            result = solve(replace(line, workers=team), People())
        rows.append([title, reached_at(result), result.objective, result.bound, peak[0]])
    table(["60 people, 300 tasks", "First plan (s)", "Cycle after 10 s", "Bound", "Peak memory (MB)"], rows)


PARTS = {"best_known": best_known, "large_team": large_team}
