"""What the People page says about output, absences and trainings."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from dashboard.presenter import CYCLE_TIME
from mmal_core import Line, Result
from mmal_core.exact import count, listing, show

_EQUAL = 1e-9  # cycles that differ by a smaller share are the same
_MOST_NAMED = 4


def task_title(line: Line, id: str) -> str:
    name = next((task.name for task in line.tasks if task.id == id), "")
    return f"{name} (task {id})" if name else f"task {id}"


def takt_of(result: Result) -> float | None:
    return result.settings.cycle_time or result.line.cycle_time


def is_longer(cycle: float, other: float) -> bool:
    return cycle > other * (1 + _EQUAL)


def percent(share: float) -> str:
    return f"{show(100 * share, 1)}%"


def output(shift: float, cycle: float) -> int:
    """Whole units in a shift of this working time."""
    return math.floor(shift / cycle * (1 + _EQUAL))


def against_takt(result: Result) -> str:
    """Ends a sentence that names the cycle."""
    takt = takt_of(result)
    if not takt or result.objective is None:
        return ""
    how = "slower than" if is_longer(result.objective, takt) else "within"
    return f", {how} the takt of {CYCLE_TIME.text(takt, result.line)}"


def beyond_reach(result: Result) -> str:
    """Why no team could keep the takt with one person a station, if a single task is to blame."""
    takt, line = takt_of(result), result.line
    if not takt or not is_longer(result.objective or 0, takt):
        return ""
    shares = {row["model"]: row["share"] for row in result.tables["demand"]}
    fastest = {}
    for task in (task for task in line.tasks if not task.option):
        able = [worker for worker in line.workers if not worker.absent and task.id not in worker.cannot]
        if max(task.times.values(), default=0) > takt and able:
            fastest[task.id] = min(
                sum(share * float(worker.time_for(task, model)) for model, share in shares.items()) for worker in able
            )
    too_long = [id for id, time in fastest.items() if is_longer(time, takt)]
    if not too_long:
        return ""
    worst = max(too_long, key=fastest.__getitem__)
    return (
        f"Even the quickest person present needs {CYCLE_TIME.text(fastest[worst], line)} for "
        f"{task_title(line, worst)}. Keeping the takt takes parallel operators, which the Balance page can plan."
    )


def sole_skills(line: Line, result: Result) -> dict[str, str]:
    """The plan's tasks that only one person present can do, and who that is."""
    gaps = {worker.name: set(worker.cannot) for worker in line.workers if not worker.absent}
    needed = {row["task"] for row in result.assignments}
    able = {task.id: [name for name in gaps if task.id not in gaps[name]] for task in line.tasks if task.id in needed}
    return {task: names[0] for task, names in able.items() if len(names) == 1}


class Loss(NamedTuple):
    """The share of the output that an absence costs, as between the best plans found. `sure` if both are proved."""

    share: float
    sure: bool
    stops: bool = False


def loss_of(now: Result, without: Result) -> Loss | None:
    """None while there is neither a plan nor the proof that there is none."""
    if without.status == "infeasible":
        return Loss(1, sure=True, stops=True)
    if without.objective is None or now.objective is None:
        return None
    share = 1 - now.objective / without.objective if is_longer(without.objective, now.objective) else 0
    return Loss(share, now.status == without.status == "optimal")


def about_absences(losses: Mapping[str, Loss | None]) -> str:
    known = {name: loss for name, loss in losses.items() if loss}
    stopping = [name for name, loss in known.items() if loss.stops]
    others = {name: loss for name, loss in known.items() if not loss.stops}
    sentences = []
    if stopping:
        who = stopping[0] if len(stopping) == 1 else f"any one of {listing(stopping, _MOST_NAMED)}"
        sentences.append(f"Without {who} there is no plan.")
    if others:
        worst = max(loss.share for loss in others.values())
        names = [name for name, loss in others.items() if percent(loss.share) == percent(worst)]
        about = "" if all(others[name].sure for name in names) else "about "
        among = "Of the others, the absence of" if stopping else "The absence of"
        if not worst:
            sentences.append(f"{among} any one costs no output.")
        elif len(names) > _MOST_NAMED:
            sentences.append(f"{among} any one costs up to {about}{percent(worst)} of the output.")
        else:
            sentences.append(f"{among} {' or '.join(names)} costs most: {about}{percent(worst)} of the output.")
    if waiting := len(losses) - len(known):
        sentences.append(f"No plan is known yet for {count(waiting, 'absence')}.")
    return " ".join(sentences)


def lessons_of(result: Result) -> str:
    """ "Operator 4 on Set collar (task 20)"."""
    rows = result.tables.get("trainings", [])
    return listing(f"{row['worker']} on {task_title(result.line, row['task'])}" for row in rows)


def gains(before: Result, after: Result) -> bool:
    if after.objective is None or not after.tables.get("trainings"):
        return False
    return before.objective is None or is_longer(before.objective, after.objective)


def about_training(now: Result, trained: Result, before: Result) -> str:
    """`before` is the answer with one training less."""
    amount = getattr(trained.settings, "trainings", 0)
    if gains(before, trained) and trained.objective is not None:
        cycle = CYCLE_TIME.text(trained.objective, now.line)
        if now.objective is None or not trained.objective:
            return f"Train {lessons_of(trained)}: the line can then run, at a cycle of {cycle}."
        more = percent(now.objective / trained.objective - 1)
        return f"Train {lessons_of(trained)}: the cycle falls to {cycle}, for {more} more output."
    aim = "shortens the cycle" if before.has_plan else "makes a plan possible"
    is_proved = trained.status in ("optimal", "infeasible")
    what = "single training" if amount == 1 else "pair of trainings"
    further = " further" if gains(now, before) else ""
    return f"No {what} {aim}{further}." if is_proved else f"No {what} has been found that {aim}{further}."
