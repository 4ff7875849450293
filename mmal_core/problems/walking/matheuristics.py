"""The paper's heuristics: the constructive one (section 4.2) and fix-and-optimize (section 4.3)."""

import random
from functools import partial

from mmal_core.blocks.items import Items
from mmal_core.blocks.packing import Packing
from mmal_core.engine.optimize import optimize
from mmal_core.engine.run import Run
from mmal_core.problems.walking import search
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.equipping import equipped
from mmal_core.problems.walking.model import WalkingModel
from mmal_core.problems.walking.settings import RULES

_PATIENCE = {2: 20, 3: 10}  # tries without a gain, by the number of stations freed
_STEP_SHARE = 0.2  # of the time limit, for one set of freed stations


def constructive(case: Case, run: Run) -> None:
    parts = case.freest.independent_parts()
    for rule in RULES if case.settings.rule == "best" else [case.settings.rule]:
        run.offer(equipped(case, case.freest.kind, [station for part in parts for station in _fill(case, part, rule)]))
    if not run.figures:
        search.construct(case, run)
        run.note("No priority rule gave a valid plan, so the classic solver made the first one.")


def _fill(case: Case, items: Items, rule: str) -> list[int]:
    """A rule with two criteria adds them, each as a share of its largest value."""
    packing = Packing.of(items, items.times, case.instance.cycle)
    times = (packing.table.sum(axis=1) / len(items.rows[0])).tolist()
    criteria = {"PT": times, "NS": [later.bit_count() for later in packing.later]}
    keys = [0.0] * len(packing)
    for sign, name in ((-1 if rule[at] == "L" else 1, rule[at + 1 : at + 3]) for at in range(0, len(rule), 3)):
        largest = max(criteria[name]) or 1
        keys = [key + sign * value / largest for key, value in zip(keys, criteria[name])]
    stretched, load, station = max(case.instance.cycle, sum(times) / case.stations), 0.0, 0
    placed = [0] * len(packing)
    for job in packing.by_priority(keys):
        placed[job], load = station, load + times[job]
        if load >= stretched and station + 1 < case.stations:
            station, load = station + 1, 0
    return packing.by_item(placed)


def fix_and_optimize(case: Case, run: Run) -> None:
    constructive(case, run)
    rng = random.Random(run.settings.seed)
    for width in [int(digit) for digit in case.settings.neighbourhood if digit.isdigit()]:
        futile: set[int] = set()
        failures = 0
        while run.figures and not run.over and failures < _PATIENCE[width]:
            first, before = rng.randrange(max(1, case.stations - width + 1)), run.score
            if first not in futile:
                freed = range(first, first + width)
                stations = case.freest.widened(case.items[run.plan.kind], run.plan.stations)
                windows = [freed if station in freed else range(station, station + 1) for station in stations]
                step = run.part(seconds=run.settings.time_limit * _STEP_SHARE, exact=width >= case.stations)
                if not optimize(step, partial(WalkingModel, case, windows=windows), improve=True):
                    return
            failures, futile = (0, set()) if run.score < before else (failures + 1, futile | {first})
