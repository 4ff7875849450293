"""Scenarios side by side. Objectives are ranked only where they measure the same thing."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from dashboard import wording
from dashboard.break_points import value_text
from dashboard.sitemap import problem_title
from mmal_core import Result
from mmal_core.exact import listing, show
from mmal_core.settings import as_text, options_of, values_of

Scenarios = Mapping[str, Result]
Grid = list[list[str]]
_ONLY_FOR: dict[str, Any] = {"rule": ("constructive", "fix-opt"), "neighbourhood": "fix-opt", "particles": "pso"}


def _kind(result: Result) -> str:
    """What the objective measures. Two problems have a cost, but not the same one."""
    label = wording.objective_label(result)
    if label == "Cost":
        return f"Cost ({problem_title(result.problem)})"
    timed = label in ("Cycle time", "Lost time", "J") and result.line.time_unit
    return f"{label} ({result.line.time_unit})" if timed else label


def objective_groups(scenarios: Scenarios) -> dict[str, dict[str, float]]:
    groups: dict[str, dict[str, float]] = defaultdict(dict)
    for name, result in scenarios.items():
        if result.objective is not None:
            groups[_kind(result)][name] = result.objective
    return groups


def verdicts(scenarios: Scenarios) -> list[str]:
    groups, sentences = objective_groups(scenarios), []
    for kind, own in groups.items():
        best = [name for name, value in own.items() if value == min(own.values())]
        if len(own) > 1:
            who = "the same in all" if len(best) == len(own) else f"lowest in {listing(f'“{name}”' for name in best)}"
            doubt = (
                ""
                if all(scenarios[name].status == "optimal" for name in own)
                else " Not all of these are proved optimal."
            )
            sentences.append(f"{kind}: {who}, at {show(min(own.values()))}.{doubt}")
    if len(groups) > 1:
        sentences.append("Objectives of different problems measure different things, so they are not ranked.")
    return sentences


def figures(scenarios: Scenarios) -> Grid:
    results = list(scenarios.values())
    rows = [
        ["", *scenarios],
        ["Problem", *(problem_title(result.problem) for result in results)],
        ["Status", *(result.verdict() for result in results)],
    ]
    for kind, own in objective_groups(scenarios).items():
        rows.append([f"Objective: {kind}", *(show(own[name]) if name in own else "" for name in scenarios)])
    for name in dict.fromkeys(name for result in results for name in result.metrics):
        rows.append(
            [
                wording.label(name),
                *(wording.figure(result, name) if name in result.metrics else "" for result in results),
            ]
        )
    return rows


def _setting_text(name: str, value: Any) -> str:
    return value_text(name, value) if name == "phev_share" else as_text(value) + " s" * (name == "time_limit")


def settings_of(result: Result) -> dict[str, str]:
    options, method = options_of(type(result.settings)), result.settings.method
    return {
        options[name].label[0].upper() + options[name].label[1:]: _setting_text(name, value)
        for name, value in values_of(result.settings).items()
        if method.startswith(_ONLY_FOR.get(name, ""))
    }


def line_titles(scenarios: Scenarios) -> list[str]:
    """Of each scenario's line. Different lines of one name are numbered."""
    lines, titles = [result.line for result in scenarios.values()], []
    for own in lines:
        namesakes = [line for index, line in enumerate(lines) if line.name == own.name and line not in lines[:index]]
        titles.append(own.name + f" (version {namesakes.index(own) + 1})" * (len(namesakes) > 1))
    return titles


def differing_settings(scenarios: Scenarios) -> Grid:
    settings = [{"Line": title} | settings_of(own) for title, own in zip(line_titles(scenarios), scenarios.values())]
    rows = [
        [name, *(own.get(name, "–") for own in settings)]
        for name in dict.fromkeys(name for own in settings for name in own)
    ]
    return [["", *scenarios], *(row for row in rows if len(set(row[1:])) > 1)]


def _places(result: Result) -> dict[str, str]:
    """By id and name, since another line's task may have the same id."""
    names, places = {task.id: task.name for task in result.line.tasks}, defaultdict(set)
    for row in result.assignments:
        places[row["task"]].add((row["station"], row.get("side", "")))
    return {
        f"{task} {name}".strip(): ", ".join(f"{station} {side}".strip() for station, side in sorted(places[task]))
        for task, name in names.items()
        if task in places
    }


def moved_tasks(scenarios: Scenarios) -> Grid:
    """The tasks whose stations differ between the scenarios that have them."""
    places = list(map(_places, scenarios.values()))
    tasks = dict.fromkeys(task for own in places for task in own)
    moved = [task for task in tasks if len({own[task] for own in places if task in own}) > 1]
    return [["Task", *scenarios], *([task, *(own.get(task, "") for own in places)] for task in moved)]
