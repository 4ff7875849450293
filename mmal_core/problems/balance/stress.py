"""How often each station overruns the cycle when task times scatter: a seeded simulation."""

import math
from collections import defaultdict

import numpy as np

from mmal_core.result import Result, Row

_Z = 1.96  # for 95% confidence
_MOST_DRAWS = 20_000_000


def stress_test(result: Result, spread: float | None, seed: int = 0, units: int = 20_000) -> list[Row]:
    """Each unit is a model drawn by demand, and each time is normal about its own, independent and never negative.

    The standard deviation is `spread` times the task's time or, if that is None, the task's own deviation.
    """
    tasks, demand = {task.id: task for task in result.line.tasks}, result.tables["demand"]
    by_station = defaultdict(list)
    for row in result.tables["task_loads"]:
        by_station[row["station"]].append(tasks[row["task"]])
    rng, units = np.random.default_rng(seed), min(units, _MOST_DRAWS // len(tasks))
    rows = []
    for station in range(1, int(result.metrics["stations"]) + 1):
        own, shape = by_station[station], (len(demand), len(by_station[station]))
        means = np.array([[task.times.get(row["model"], 0) for task in own] for row in demand]).reshape(shape)
        deviations = (
            means * spread if spread is not None else (means > 0) * np.array([task.deviation or 0 for task in own])
        )
        models = rng.choice(len(demand), units, p=[row["share"] for row in demand])
        loads = rng.normal(means[models], deviations[models]).clip(0).sum(axis=1)
        chance = float((loads > result.metrics["cycle_time"] * (1 + 1e-12)).mean())
        low, high = _wilson(chance, units)
        rows.append({"station": station, "chance": chance, "low": low, "high": high, "units": units})
    return rows


def _wilson(chance: float, trials: int) -> tuple[float, float]:
    centre, scale = chance + _Z**2 / (2 * trials), 1 + _Z**2 / trials
    margin = _Z * math.sqrt(chance * (1 - chance) / trials + (_Z / (2 * trials)) ** 2)
    return max(0, min(chance, (centre - margin) / scale)), min(1, max(chance, (centre + margin) / scale))
