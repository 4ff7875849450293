"""`auto` in 2 s against each swarm with its full 500 particles and 200 iterations, over 10 seeds."""

from dataclasses import replace
from pathlib import Path
from statistics import mean

from benchmarks.tools import table, warm_up
from mmal_core import Smoothing, generate, read, solve

SWARMS = "pso", "pso-falling", "pso-annealing"


def swarms(data: Path) -> None:
    warm_up()
    rows = []
    for tasks, stations in ((19, 4), (39, 7), (100, 12)):
        line = read("smoothing-39") if tasks == 39 else generate(tasks, 3, instance_class=8, equipment=0, seed=tasks)
        seeded = [
            Smoothing(stations=stations, mix={"A": 4, "B": 2, "C": 3}, seed=seed, time_limit=2) for seed in range(10)
        ]
        ours = [solve(line, settings).objective or 0 for settings in seeded]
        theirs = [
            [solve(line, replace(own, method=name, time_limit=600)).objective or 0 for own in seeded] for name in SWARMS
        ]
        wins = sum(our <= their + 1e-9 for own in theirs for our, their in zip(ours, own))
        rows.append([tasks, mean(ours), *map(mean, theirs), f"{wins} of 30"])
    table(["Tasks", "auto (mean J)", *SWARMS, "Runs where auto is as good or better"], rows)


PARTS = {"swarms": swarms}
