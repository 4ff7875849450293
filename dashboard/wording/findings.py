"""What a manager asks of a result: what changes, and what is and is not proved."""

from collections import defaultdict

from dashboard.registry import presenter_of
from dashboard.solving.faulty import Faulty
from dashboard.wording import comparing
from dashboard.wording import results as words
from dashboard.wording.comparing import Grid, Scenarios
from mmal_core import Result
from mmal_core.exact import count, listing, show

_MAIN_FIGURES = 5
_TOLERANCE = 1e-9


def main_metrics(result: Result) -> list[str]:
    presenter = presenter_of(result.problem)
    return [name for name in presenter.main_figures or presenter.metrics if name in result.metrics][:_MAIN_FIGURES]


def main_figures(result: Result) -> dict[str, str]:
    return {words.label(result, name): words.figure(result, name) for name in main_metrics(result)}


def _today(result: Result) -> dict[str, int]:
    """Today's stations, if every task of the plan has one."""
    today = {task.id: task.station for task in result.line.tasks if task.station}
    planned = {row["task"] for row in result.assignments}
    return {task: today[task] for task in planned} if planned <= today.keys() else {}


def moves_from_today(result: Result) -> Grid:
    today = _today(result)
    names = {task.id: task.name for task in result.line.tasks}
    moves = dict.fromkeys((row["task"], row["station"]) for row in result.assignments if today)
    rows = [[task, names[task], str(today[task]), str(to)] for task, to in moves if to != today[task]]
    return [["Task", "Name", "Station today", "Station in the plan"], *rows]


def against_today(result: Result) -> list[str]:
    today = _today(result)
    if not today:
        return []
    moved = len({row[0] for row in moves_from_today(result)[1:]})
    if not moved:
        return ["Every task stays at today's station."]
    before = len(set(today.values()))
    after = len({row["station"] for row in result.assignments})
    stations = (
        f"as many stations as today, {after}"
        if before == after
        else f"{count(after, 'station')}, against {before} today"
    )
    sentences = [f"The plan has {stations}. It moves {moved} of {count(len(today), 'task')}."]
    one_pace = not any(row.get("worker") or row.get("operators", 1) > 1 for row in result.tables.get("stations", []))
    if one_pace and (rows := result.tables.get("task_loads")):
        loads_today: dict[int, float] = defaultdict(float)
        loads: dict[int, float] = defaultdict(float)
        for row in rows:
            loads_today[today[row["task"]]] += row["time"]
            loads[row["station"]] += row["time"]
        then, now = (words.with_unit(result, round(max(each.values()), 2)) for each in (loads_today, loads))
        sentences.append(f"The heaviest station has a mean load of {now}, against {then} today.")
    return sentences


def between(scenarios: Scenarios) -> list[str]:
    """Each plan against the first of its problem."""
    firsts: dict[str, str] = {}
    sentences = []
    for name, result in scenarios.items():
        if not result.has_plan or isinstance(result, Faulty):
            continue
        first = firsts.setdefault(result.problem, name)
        if first != name:
            sentences.append(f"From “{first}” to “{name}”: {_changes(scenarios[first], result)}.")
    return sentences


def _changes(before: Result, after: Result) -> str:
    changes = []
    for name in dict.fromkeys([*main_metrics(after), "cycle_time"]):
        if name in before.metrics and name in after.metrics:
            then, now = (words.figure(result, name) for result in (before, after))
            if then != now:
                changes.append(f"{in_a_sentence(words.label(after, name))} {then} → {now}")
    moved = len(comparing.moved_tasks({"before": before, "after": after})) - 1
    tasks = f"{count(moved, 'task')} at another station" if moved else "no task at another station"
    return f"{', '.join(changes) or 'the same main figures'}; {tasks}"


def in_a_sentence(label: str) -> str:
    """A label that starts with an abbreviation keeps its capitals."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def proof(result: Result) -> str:
    if isinstance(result, Faulty):
        return f"Warning: {words.warning(result)}"
    if result.objective is None:
        if result.status == "infeasible":
            return "Proved: no plan exists under these settings."
        return "No plan was found in the time given. That does not prove that there is none."
    objective = words.objective_of(result)
    what = in_a_sentence(objective.label)
    best = objective.text(result.objective, result.line)
    if result.status == "optimal":
        return f"Proved optimal ({what}: {best}). Under these settings, no plan does better."
    if result.bound and result.bound < result.objective:
        bound = objective.text(result.bound, result.line)
        gap = show(100 * (1 - result.bound / result.objective), 1)
        limit = f"No plan is below {bound}, so at most {gap}% is left to gain."
        return f"Not proved optimal ({what}: {best}). {limit}"
    return f"Not proved optimal ({what}: {best}). A better plan may exist."


def caveats(result: Result) -> list[str]:
    """The rules that a plan made by hand breaks, and the models that outlast the cycle."""
    broken = [row["text"] for name in ("overloads", "breaches") for row in result.tables.get(name, []) if "text" in row]
    sentences = [f"The plan breaks rules. {' '.join(broken[:3])}"] if broken else []
    cycle = result.metrics.get("cycle_time")
    crews = {row["station"]: row.get("operators", 1) for row in result.tables.get("stations", [])}
    beyond = [
        row
        for row in result.tables.get("loads", [])
        if cycle and row["time"] > cycle * crews.get(row["station"], 1) + _TOLERANCE
    ]
    if beyond:
        worst = max(beyond, key=lambda row: row["time"] / crews.get(row["station"], 1))
        stations = sorted({row["station"] for row in beyond})
        where = f"station {listing(stations)}" if len(stations) == 1 else f"{len(stations)} of the stations"
        sentences.append(
            f"At {where} some model takes longer than the cycle allows; {worst['model']} the most, with "
            f"{words.with_unit(result, round(worst['time'], 2))} at station {worst['station']}."
        )
    return sentences
