"""The classic problem on Scholl's and Otto's sets, straight and as a U, and didppy on Scholl's."""

import math
import random
import statistics
import threading
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.tools import peak_memory, reached_at, rows_of, table, warm_up
from mmal_core import Arc, Balance, Line, Result, read, solve

SECONDS = 5
HARD_SECONDS = 10


def _shuffled(line: Line, seed: int) -> Line:
    rng = random.Random(seed)
    name = dict(zip((task.id for task in line.tasks), map(str, rng.sample(range(1, 10**5), len(line.tasks)))))
    tasks = [replace(task, id=name[task.id]) for task in rng.sample(list(line.tasks), len(line.tasks))]
    arcs = [Arc(name[arc.before], name[arc.after]) for arc in rng.sample(list(line.precedence), len(line.precedence))]
    return replace(line, tasks=tasks, precedence=arcs)


def _false(result: Result, low: str, high: str) -> bool:
    """A bound above a known plan, or a plan below a known bound."""
    return (result.bound or 0) > int(high) or (result.objective or 0) < int(low)


def _didppy(line: Line, cycle: int) -> tuple[int, bool]:
    """The dynamic program of Kuroiwa and Beck for this problem, with their three bounds, on CABS in one thread."""
    import didppy

    place, times = (
        {task.id: index for index, task in enumerate(line.tasks)},
        [task.times["Product"] for task in line.tasks],
    )
    model = didppy.Model()
    kind = model.add_object_type(number=len(times))
    left = model.add_set_var(object_type=kind, target=list(range(len(times))))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    earlier = [[place[arc.before] for arc in line.precedence if arc.after == task.id] for task in line.tasks]
    before, time_of = model.add_set_table(earlier, object_type=kind), model.add_int_table(times)
    model.add_base_case([left.is_empty()])
    stuck = []
    for task, own in enumerate(times):
        can = left.contains(task) & (idle >= own) & left.isdisjoint(before[task])
        effects = [(left, left.remove(task)), (idle, idle - own)]
        model.add_transition(
            didppy.Transition(str(task), cost=didppy.IntExpr.state_cost(), effects=effects, preconditions=[can])
        )
        stuck.append(~can)
    opening = didppy.Transition(
        "open", cost=1 + didppy.IntExpr.state_cost(), effects=[(idle, cycle)], preconditions=stuck
    )
    model.add_transition(opening, forced=True)
    halves = model.add_float_table([1.0 if 2 * own > cycle else 0.5 * (2 * own == cycle) for own in times])
    thirds = model.add_float_table([_thirds(3 * own / cycle) for own in times])
    model.add_dual_bound(math.ceil((time_of[left] - idle) / cycle))
    model.add_dual_bound(math.ceil(halves[left]) - (idle >= cycle / 2).if_then_else(1, 0))
    model.add_dual_bound(math.ceil(thirds[left]) - (idle >= cycle / 3).if_then_else(1, 0))
    solution = didppy.CABS(model, time_limit=SECONDS, quiet=True).search()
    return solution.cost, solution.is_optimal


def _thirds(share: float) -> float:
    """Rounded down, so that sums of floats stay a bound."""
    return 1.0 if share > 2 else 0.6666 if share == 2 else 0.5 if share > 1 else 0.3333 if share == 1 else 0.0


def scholl(data: Path) -> None:
    warm_up()
    rows, lines = rows_of(data / "scholl" / "salbp1_optima.csv"), []
    instances = [(read(data / "scholl" / row["file"]), int(row["cycle_time"])) for row in rows]
    for name, shuffle in (("mmal", False), ("mmal, tasks renumbered and shuffled", True)):
        results = [
            solve(_shuffled(line, cycle) if shuffle else line, Balance(cycle_time=cycle, time_limit=SECONDS))
            for line, cycle in instances
        ]
        best = sum((result.objective or 0) <= int(row["stations_ub"]) for result, row in zip(results, rows))
        false = sum(_false(result, row["stations_lb"], row["stations_ub"]) for result, row in zip(results, rows))
        lines.append(
            [
                name,
                best,
                sum(r.status == "optimal" for r in results),
                false,
                statistics.mean(r.seconds for r in results),
            ]
        )
    table([f"Of {len(rows)}", "At the optimum", "Proved", "False claims", "Mean (s)"], lines)


def rival(data: Path) -> None:
    """didppy's CABS on Scholl's set, on one thread."""
    rows = rows_of(data / "scholl" / "salbp1_optima.csv")
    started = time.monotonic()
    answers = [_didppy(read(data / "scholl" / row["file"]), int(row["cycle_time"])) for row in rows]
    best = sum(cost is not None and cost <= int(row["stations_ub"]) for (cost, _), row in zip(answers, rows))
    figures = [best, sum(proved for _, proved in answers), (time.monotonic() - started) / len(rows)]
    table([f"At the optimum, of {len(rows)}", "Proved", "Mean (s)"], [figures])


def u_line(data: Path) -> None:
    """The published station counts are upper bounds only."""
    warm_up()
    rows = rows_of(data / "scholl" / "u_line.csv")
    results = [
        solve(
            read(data / "scholl" / row["file"]),
            Balance(cycle_time=int(row["cycle_time"]), shape="u", time_limit=SECONDS),
        )
        for row in rows
    ]
    gaps = [(result.objective or math.inf) - int(row["published"]) for result, row in zip(results, rows)]
    false = sum(_false(result, "0", row["published"]) for result, row in zip(results, rows))
    figures = [
        len(rows),
        sum(gap > 0 for gap in gaps),
        sum(gap < 0 for gap in gaps),
        sum(result.status == "optimal" for result in results),
        false,
        statistics.mean(result.seconds for result in results),
    ]
    table(["Instances", "Above the published count", "Below it", "Proved", "False claims", "Mean (s)"], [figures])


def _best_known(data: Path, size: str) -> list[dict[str, str]]:
    """Otto's rows of one size, with the newer bounds where the table of hard instances has them."""
    newer = {
        row["file"]: {"stations_lb": row["lower_bound"], "stations_ub": row["best_known"]}
        for row in rows_of(data / "otto" / "hard_n100.csv")
    }
    return [row | newer.get(row["file"], {}) for row in rows_of(data / "otto" / "optima.csv") if row["n"] == size]


def otto(data: Path) -> None:
    """A plan below a listed count is no win: most of the counts are from 2013."""
    warm_up()
    lines = []
    for size in ("50", "100"):
        rows = _best_known(data, size)
        results = [solve(read(data / "otto" / row["file"]), Balance(time_limit=SECONDS)) for row in rows]
        reached = sum((result.objective or math.inf) <= int(row["stations_ub"]) for result, row in zip(results, rows))
        false = sum(_false(result, row["stations_lb"], row["stations_ub"]) for result, row in zip(results, rows))
        lines.append([size, f"{reached} of {len(rows)}", sum(r.status == "optimal" for r in results), false])
    table(["Tasks", "At the best listed", "Proved", "False claims"], lines)


def _until_reached(line: Line, stations: int) -> Result:
    reached = threading.Event()

    def watch(result: Result) -> None:
        if (result.objective or math.inf) <= stations:
            reached.set()

    return solve(line, Balance(time_limit=HARD_SECONDS), on_update=watch, stop=reached)


def hard(data: Path) -> None:
    """Each solve is stopped on reaching the best known count, so proofs are not counted."""
    warm_up()
    rows = rows_of(data / "otto" / "hard_n100.csv")
    results = [_until_reached(read(data / "otto" / row["file"]), int(row["best_known"])) for row in rows]
    seconds = [reached_at(result, int(row["best_known"])) for result, row in zip(results, rows)]
    false = sum(_false(result, row["lower_bound"], row["best_known"]) for result, row in zip(results, rows))
    figures = [len(rows), sum(map(math.isfinite, seconds)), statistics.median(seconds), false]
    table(["Instances", "At the best known", "Median to reach it (s)", "False claims"], [figures])


def cycle_time(data: Path) -> None:
    warm_up()
    rows = rows_of(data / "scholl" / "salbp2_optima.csv")
    results = [
        solve(read(data / "scholl" / row["file"]), Balance(stations=int(row["stations"]), time_limit=SECONDS))
        for row in rows
    ]
    gaps = [100 * ((result.objective or 0) / int(row["cycle_ub"]) - 1) for result, row in zip(results, rows)]
    false = sum(_false(result, row["cycle_lb"], row["cycle_ub"]) for result, row in zip(results, rows))
    figures = [
        f"{statistics.mean(gaps):.3f}",
        max(gaps),
        sum(gap <= 0 for gap in gaps),
        sum(r.status == "optimal" for r in results),
        false,
    ]
    table(
        ["Instances", "Mean gap (%)", "Worst gap (%)", "At the best known", "Proved", "False claims"],
        [[len(rows), *figures]],
    )


def thousand(data: Path) -> None:
    warm_up()
    rows = [row for row in rows_of(data / "otto" / "optima.csv") if row["n"] == "1000"]
    with peak_memory() as peak:
        results = [solve(read(data / "otto" / row["file"]), Balance(time_limit=10)) for row in rows]
    gaps = [100 * ((result.objective or 0) / int(row["stations_ub"]) - 1) for result, row in zip(results, rows)]
    figures = [len(rows), max(map(reached_at, results)), statistics.mean(gaps), max(gaps), peak[0]]
    table(["Instances", "Slowest first plan (s)", "Mean gap after 10 s (%)", "Worst gap (%)", "Peak MB"], [figures])


PARTS = {
    "scholl": scholl,
    "rival": rival,
    "u_line": u_line,
    "otto": otto,
    "hard": hard,
    "cycle_time": cycle_time,
    "thousand": thousand,
}
