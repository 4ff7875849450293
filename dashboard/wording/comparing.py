"""Scenarios side by side. Objectives are ranked only where they measure the same thing."""

from collections import defaultdict
from collections.abc import Mapping

from dashboard.registry import presenter_of
from dashboard.solving.faulty import Faulty
from dashboard.wording import results as words
from dashboard.wording.settings import settings_text
from mmal_core import Result
from mmal_core.exact import listing, show

Scenarios = Mapping[str, Result]
Grid = list[list[str]]
_MOST_NAMED = 3  # scenarios in a sentence


def measure(result: Result) -> str:
    """What the objective measures. Each problem prices different things, so its cost is its own."""
    objective = words.objective_of(result)
    if objective.unit == "money":
        return f"{objective.label} ({presenter_of(result.problem).title})"
    if objective.unit == "time" and result.line.time_unit:
        return f"{objective.label} ({result.line.time_unit})"
    return objective.label


def objective_groups(scenarios: Scenarios) -> dict[str, dict[str, float]]:
    """By measure, the objective of each scenario that has it and is true."""
    groups: dict[str, dict[str, float]] = defaultdict(dict)
    for name, result in scenarios.items():
        if result.objective is not None and not isinstance(result, Faulty):
            groups[measure(result)][name] = result.objective
    return groups


def verdicts(scenarios: Scenarios) -> list[str]:
    groups = objective_groups(scenarios)
    sentences = []
    for kind, objectives in groups.items():
        if len(objectives) < 2:
            continue
        lowest = min(objectives.values())
        best = [f"“{name}”" for name, value in objectives.items() if value == lowest]
        where = "the same in all" if len(best) == len(objectives) else f"lowest in {listing(best)}"
        proved = all(scenarios[name].status == "optimal" for name in objectives)
        doubt = "" if proved else " Not all of these are proved optimal."
        higher = [f"{show(value)} in “{name}”" for name, value in objectives.items() if value != lowest]
        against = f", against {listing(higher, _MOST_NAMED)}" if higher else ""
        sentences.append(f"{kind}: {where}, at {show(lowest)}{against}.{doubt}")
    if len(groups) > 1:
        sentences.append("Objectives of different problems measure different things, so they are not ranked.")
    for name, result in scenarios.items():
        if isinstance(result, Faulty):
            sentences.append(f"“{name}” fails its check, so it is not ranked.")
    return sentences


def figures(scenarios: Scenarios) -> Grid:
    results = list(scenarios.values())
    rows = [
        ["", *scenarios],
        ["Problem", *(presenter_of(result.problem).title for result in results)],
        ["Status", *(result.verdict() for result in results)],
    ]
    all_figures = _rows([words.figures(result) for result in results], missing="")
    for kind, objectives in objective_groups(scenarios).items():
        values = [show(objectives[name]) if name in objectives else "" for name in scenarios]
        if [kind, *values] not in all_figures:
            rows.append([f"Objective: {kind}", *values])
    return rows + all_figures


def _rows(columns: list[dict[str, str]], missing: str) -> Grid:
    """A row for each key of any column."""
    keys = dict.fromkeys(key for column in columns for key in column)
    return [[key, *(column.get(key, missing) for column in columns)] for key in keys]


def line_titles(scenarios: Scenarios) -> list[str]:
    """Of each scenario's line. Different lines of one name are numbered."""
    lines = [result.line for result in scenarios.values()]
    distinct = [line for index, line in enumerate(lines) if line not in lines[:index]]
    titles = []
    for line in lines:
        namesakes = [other for other in distinct if other.name == line.name]
        titles.append(f"{line.name} (version {namesakes.index(line) + 1})" if len(namesakes) > 1 else line.name)
    return titles


def differing_settings(scenarios: Scenarios) -> Grid:
    columns = [
        {"Line": title} | settings_text(result.settings)
        for title, result in zip(line_titles(scenarios), scenarios.values())
    ]
    return [["", *scenarios], *(row for row in _rows(columns, missing="–") if len(set(row[1:])) > 1)]


def _places(result: Result) -> dict[str, str]:
    """By id and name, since another line's task may have the same id."""
    places = defaultdict(set)
    for row in result.assignments:
        places[row["task"]].add((row["station"], row.get("side", "")))
    return {
        f"{task.id} {task.name}".strip(): ", ".join(
            f"{station} {side}".strip() for station, side in sorted(places[task.id])
        )
        for task in result.line.tasks
        if task.id in places
    }


def moved_tasks(scenarios: Scenarios) -> Grid:
    """The tasks whose stations differ between the scenarios that have them."""
    rows = _rows([_places(result) for result in scenarios.values()], missing="")
    return [["Task", *scenarios], *(row for row in rows if len(set(row[1:]) - {""}) > 1)]
