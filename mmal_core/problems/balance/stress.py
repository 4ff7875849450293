"""How often each station overruns the cycle when task times scatter: a seeded simulation."""

import math
from collections import defaultdict

import numpy as np

from mmal_core.result import Result, Row

_Z = 1.96  # for 95% confidence
_MOST_DRAWS = 20_000_000  # of task times: a long line gets fewer units, and wider intervals
_ROUNDING = 1e-12  # a station that is exactly full does not overrun


def stress_test(result: Result, spread: float | None, seed: int = 0, units: int = 20_000) -> list[Row]:
    """Each unit is a model drawn by demand, and each time is normal about its own, independent and never negative.

    The standard deviation is `spread` times the task's time or, if that is None, the task's own deviation.
    """
    tasks = {task.id: task for task in result.line.tasks}
    demand = result.tables["demand"]
    by_station = defaultdict(list)
    for row in result.tables["task_loads"]:
        by_station[row["station"]].append(tasks[row["task"]])
    rng = np.random.default_rng(seed)
    units = min(units, _MOST_DRAWS // len(tasks))
    rows = []
    for station in range(1, int(result.metrics["stations"]) + 1):
        station_tasks = by_station[station]
        times = [[task.times.get(row["model"], 0) for task in station_tasks] for row in demand]
        means = np.array(times).reshape(len(demand), len(station_tasks))
        if spread is None:
            deviations = np.where(means > 0, [task.deviation or 0 for task in station_tasks], 0)
        else:
            deviations = means * spread
        models = rng.choice(len(demand), units, p=[row["share"] for row in demand])
        loads = rng.normal(means[models], deviations[models]).clip(0).sum(axis=1)
        chance = float((loads > result.metrics["cycle_time"] * (1 + _ROUNDING)).mean())
        low, high = _wilson(chance, units)
        rows.append({"station": station, "chance": chance, "low": low, "high": high, "units": units})
    return rows


def _wilson(chance: float, trials: int) -> tuple[float, float]:
    """Wilson's confidence interval, which unlike the normal one holds for chances near 0 and 1."""
    centre = chance + _Z**2 / (2 * trials)
    scale = 1 + _Z**2 / trials
    margin = _Z * math.sqrt(chance * (1 - chance) / trials + (_Z / (2 * trials)) ** 2)
    low = max(0, min(chance, (centre - margin) / scale))
    high = min(1, max(chance, (centre + margin) / scale))
    return low, high
