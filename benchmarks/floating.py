"""The paper's 175 scenarios, a sample of them beside its formulation as printed, and longer lines."""

import json
import math
import multiprocessing
import random
import statistics
import subprocess
import sys
import time
from itertools import combinations
from pathlib import Path

import mip

from benchmarks.tools import compiled_versions, rows_of, table, warm_up
from mmal_core import Arc, Floating, Line, Model, Result, Task, read, solve
from mmal_core.precedence import followers
from mmal_core.problems.floating.case import Case

CAP = 30


def _settings(row: dict[str, str], approach: str) -> Floating:
    return Floating(mix=row["mix"], cycle_time=float(row["cycle_time"]), approach=approach, time_limit=CAP)  # type: ignore[arg-type]


def _solve(row: dict[str, str], approach: str) -> Result:
    return solve(read(row["example"]), _settings(row, approach))


def scenarios(data: Path) -> None:
    warm_up()
    rows, lines = rows_of(data / "floating.csv"), []
    for approach, column in (("joint", "fewest_workers"), ("hierarchical", "fewest_workplaces")):
        results = [_solve(row, approach) for row in rows]
        found = [result.objective if approach == "joint" else result.metrics["workplaces"] for result in results]
        right = sum(r.status == "optimal" and f == int(row[column]) for r, f, row in zip(results, found, rows))
        seconds = [result.seconds for result in results]
        lines.append([approach, f"{right} of {len(rows)}", f"{statistics.median(seconds):.3f}", max(seconds)])
    table(["Approach", "Proved at the listed optimum", "Median (s)", "Slowest (s)"], lines)


def _cold_solve(row: dict[str, str], environment: dict[str, str]) -> tuple[bool, float]:
    """Whether the listed optimum was proved, and the seconds of the whole command."""
    flags = ["--problem", "floating", "--mix", row["mix"], "--cycle-time", row["cycle_time"], "--json"]
    command = [sys.executable, "-m", "dashboard", "solve", row["example"], *flags]
    started = time.perf_counter()
    result = json.loads(subprocess.check_output(command, env=environment))
    proved = (result["status"], result["objective"]) == ("optimal", int(row["fewest_workers"]))
    return proved, time.perf_counter() - started


def cold(data: Path) -> None:
    """Each scenario from a new command line, with the kernels compiled. The versions take turns."""
    environments = compiled_versions()
    solves = [[_cold_solve(row, each) for each in environments.values()] for row in rows_of(data / "floating.csv")]
    lines = []
    for name, of_version in zip(environments, zip(*solves)):
        proved, seconds = zip(*of_version)
        lines.append([name, f"{sum(proved)} of {len(proved)}", statistics.median(seconds), max(seconds)])
    table(["Version", "Proved at the listed optimum", "Median (s)", "Slowest (s)"], lines)


def _as_printed(row: dict[str, str], stations: int) -> None:
    """H1, equations (1) to (14), on CBC. It is spared H2, and is told how many stations suffice."""
    case = Case(read(row["example"]), _settings(row, "hierarchical"))
    times, tasks, places = [time / case.capacity for time in case.durations], range(len(case.sides)), range(stations)
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, big = 0, 10
    x = [[model.add_var(var_type=mip.BINARY) for _ in places] for _ in tasks]
    finish = [model.add_var(lb=times[i], ub=1) for i in tasks]
    used = [[model.add_var(var_type=mip.BINARY) for _ in places] for _ in range(2)]
    for i in tasks:
        model += mip.xsum(x[i]) == 1
    for h, i in case.instance.combined_arcs:
        model += mip.xsum(j * x[h][j] for j in places) <= mip.xsum(j * x[i][j] for j in places)
        for j in places:
            model += finish[i] - finish[h] + big * (2 - x[i][j] - x[h][j]) >= times[i]
    later = followers(len(times), case.instance.combined_arcs)
    for i, p in combinations(tasks, 2):
        if case.sides[i] == case.sides[p] and not later[i] >> p & 1:
            z = model.add_var(var_type=mip.BINARY)
            for j in places:
                model += finish[i] - finish[p] + big * (2 - x[i][j] - x[p][j] + z) >= times[i]
                model += finish[p] - finish[i] + big * (3 - x[i][j] - x[p][j] - z) >= times[p]
    for side, own in enumerate(used):
        for j in places:
            model += mip.xsum(x[i][j] for i in tasks if case.sides[i] == side) <= len(times) * own[j]
    model.objective = mip.xsum(used[0] + used[1])
    model.optimize()


def against_the_paper(data: Path) -> None:
    warm_up()
    lines, ratios = [], []
    for row in rows_of(data / "floating.csv")[11::22]:
        ours = _solve(row, "hierarchical")
        paper = multiprocessing.get_context("fork").Process(
            target=_as_printed, args=(row, ours.metrics["stations"] + 1)
        )
        started = time.monotonic()
        paper.start()
        paper.join(CAP)
        seconds = min(CAP, time.monotonic() - started)
        paper.kill()
        ratios.append((seconds, ours.seconds))
        lines.append([row["example"], row["mix"], row["cycle_time"], f"{ours.seconds:.3f}", float(seconds)])
    table(["Line", "Mix", "Cycle", "mmal (s)", f"As printed (s, capped at {CAP})"], lines)
    in_all = math.fsum(paper for paper, _ in ratios) / math.fsum(ours for _, ours in ratios)
    print(f"Faster by {in_all:.0f} times in all, and by {min(paper / ours for paper, ours in ratios):.0f} at least.")


def _generated(size: int, seed: int) -> Line:
    """A fifth of the tasks are special, and three units in ten are PHEVs."""
    rng, tasks, arcs = random.Random(seed), [], []
    for number in range(size):
        usual, special = rng.randint(5, 40), rng.random() < 0.2
        tasks.append(Task(str(number), {name: round(usual * rng.uniform(0.8, 1.2)) for name in "ABP"[2 * special :]}))
        earlier = range(max(0, number - 12), number)
        arcs += [Arc(str(own), str(number)) for own in rng.sample(earlier, min(number, rng.choice((0, 1, 1, 2))))]
    models = [Model("A", demand=4), Model("B", demand=3), Model("P", demand=3, phev=True)]
    return Line(models, tasks, arcs, cycle_time=(80, 120, 200)[seed % 3])


def long_lines(data: Path) -> None:
    warm_up()
    rows = []
    for size in (50, 100, 200, 600):
        results = [solve(_generated(size, seed), Floating()) for seed in range(6)]
        gaps = [100 * (own.objective - own.bound) / own.objective for own in results if own.objective and own.bound]
        proved = f"{sum(own.status == 'optimal' for own in results)} of {len(results)}"
        rows.append([size, proved, statistics.mean(gaps), max(gaps), max(own.seconds for own in results)])
    table(["Tasks", "Proved", "Mean gap to the bound (%)", "Worst gap (%)", "Slowest (s)"], rows)


PARTS = {"scenarios": scenarios, "cold": cold, "paper": against_the_paper, "long_lines": long_lines}
