"""Small lines to balance by hand, one for each seed.

An exercise is built around its answer: stations are filled almost to the cycle, and the arcs are drawn so that this
plan keeps them. It then meets the theoretical minimum, so a student can verify that it is optimal.
"""

import random
import string
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from mmal_core import Arc, Balance, Line, Model, Result, Task
from mmal_core.exact import ceil_div
from mmal_core.problems.balance.by_hand import assess
from mmal_core.problems.balance.textbook import steps_of
from mmal_core.result import Row

MOST_SEEDS = 99_999
RULE = "positional-weight"  # of the worked solution
_MODEL = "Product"
_CYCLES = (30, 40, 45, 50, 60)
_STATIONS = 4
_TASKS_AT_A_STATION = (2, 2, 3, 3)
_SHORTEST = 4  # seconds
_MOST_IDLE = 0.1  # of the cycle, at one station of the answer
_REACH = 4  # an arc spans at most so many places in the answer's order, which keeps the diagram readable


@dataclass(frozen=True)
class Exercise:
    seed: int
    line: Line
    times: dict[str, int]
    cycle: int
    answer: dict[str, int]  # an optimal station for each task

    @property
    def work(self) -> int:
        return sum(self.times.values())

    @property
    def fewest(self) -> int:
        return ceil_div(self.work, self.cycle)

    def predecessors(self, task: str) -> list[str]:
        return sorted(arc.before for arc in self.line.precedence if arc.after == task)

    def judged(self, stations: dict[str, int]) -> Result:
        return assess(self.line, Balance(), stations)

    def steps(self, rule: str = RULE) -> list[Row]:
        return steps_of(self.line, Balance(method=rule))

    def why_optimal(self) -> str:
        return (
            f"The work is {self.work} s, and {self.work} ÷ {self.cycle} = {self.work / self.cycle:.2f}, so no plan "
            f"has fewer than {self.fewest} stations."
        )

    def answer_text(self) -> str:
        stations = ([task for task in self.times if self.answer[task] == number + 1] for number in range(self.fewest))
        return " | ".join(f"{', '.join(tasks)} ({sum(self.times[task] for task in tasks)} s)" for tasks in stations)


@lru_cache(maxsize=256)
def exercise(seed: int) -> Exercise:
    """One on which always taking the longest task that fits costs a station, so that it takes some thought."""
    rng = random.Random(seed)
    while True:
        candidate = _draw(seed, rng)
        if candidate.steps("largest-candidate")[-1]["station"] > candidate.fewest:
            return candidate


def _draw(seed: int, rng: random.Random) -> Exercise:
    cycle = rng.choice(_CYCLES)
    planted: list[tuple[int, int]] = []  # station and time, in working order
    for station, tasks in enumerate(rng.sample(_TASKS_AT_A_STATION, _STATIONS), 1):
        load = cycle - rng.randint(0, int(_MOST_IDLE * cycle))
        planted += [(station, time) for time in _split(load, tasks, rng)]
    pairs = _arcs(len(planted), rng)
    ids = _letters(len(planted), pairs, rng)
    times = {id: time for id, (_, time) in sorted(zip(ids, planted))}
    line = Line(
        [Model(_MODEL)],
        [Task(id, {_MODEL: time}) for id, time in times.items()],
        [Arc(ids[before], ids[after]) for before, after in pairs],
        name=f"Exercise {seed}",
        time_unit="s",
        cycle_time=cycle,
    )
    return Exercise(seed, line, times, cycle, {id: station for id, (station, _) in zip(ids, planted)})


def _split(load: int, tasks: int, rng: random.Random) -> list[int]:
    spare = load - tasks * _SHORTEST
    cuts = [0, *sorted(rng.randint(0, spare) for _ in range(tasks - 1)), spare]
    return [_SHORTEST + end - begin for begin, end in pairwise(cuts)]


def _arcs(size: int, rng: random.Random) -> list[tuple[int, int]]:
    """Every task but the first follows another, and no arc is implied by others."""
    earlier: list[set[int]] = [set()]
    pairs = []
    for task in range(1, size):
        near = range(max(0, task - _REACH), task)
        chosen = set(rng.sample(near, min(len(near), rng.choice((1, 1, 2)))))
        implied = set().union(*(earlier[before] for before in chosen))
        pairs += [(before, task) for before in sorted(chosen - implied)]
        earlier.append(chosen | implied)
    return pairs


def _letters(size: int, pairs: list[tuple[int, int]], rng: random.Random) -> list[str]:
    """By column of the diagram, so that the alphabet does not give the answer away."""
    column = [0] * size
    for before, after in pairs:
        column[after] = max(column[after], column[before] + 1)
    order = sorted(range(size), key=lambda task: (column[task], rng.random()))
    return [string.ascii_uppercase[order.index(task)] for task in range(size)]
