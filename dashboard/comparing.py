"""Scenarios side by side. Objectives are ranked only where they measure the same thing."""

from collections import defaultdict
from collections.abc import Mapping

from dashboard import wording
from dashboard.sitemap import PAGES, page_of
from mmal_core import Result
from mmal_core.exact import listing, show
from mmal_core.result import Row
from mmal_core.settings import as_text, options_of, values_of

Scenarios = Mapping[str, Result]
Grid = list[list[str]]


def _kind(result: Result) -> str:
    unit = (
        f", {result.line.time_unit}"
        if wording.objective_label(result) in ("Cycle time", "Lost time", "J") and result.line.time_unit
        else ""
    )
    return f"{wording.objective_label(result)} ({PAGES[page_of(result.problem)].title}{unit})"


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
    return sentences + ["Objectives of different problems measure different things, so they are not ranked."] * (
        len(groups) > 1
    )


def figures(scenarios: Scenarios) -> Grid:
    results = list(scenarios.values())
    rows = [
        ["", *scenarios],
        ["Problem", *(PAGES[page_of(result.problem)].title for result in results)],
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


def settings_of(result: Result) -> dict[str, str]:
    options = options_of(type(result.settings))
    return {
        options[name].label[0].upper() + options[name].label[1:]: as_text(value)
        for name, value in values_of(result.settings).items()
    }


def differing_settings(scenarios: Scenarios) -> Grid:
    lines, settings = [result.line for result in scenarios.values()], []
    for result in scenarios.values():
        namesakes = [
            line for index, line in enumerate(lines) if line.name == result.line.name and line not in lines[:index]
        ]
        version = f" (version {namesakes.index(result.line) + 1})" * (len(namesakes) > 1)
        settings.append({"Line": result.line.name + version} | settings_of(result))
    rows = [
        [name, *(own.get(name, "–") for own in settings)]
        for name in dict.fromkeys(name for own in settings for name in own)
    ]
    return [["", *scenarios], *(row for row in rows if len(set(row[1:])) > 1)]


def _places(rows: list[Row]) -> dict[str, str]:
    places: dict[str, set[tuple[int, str]]] = defaultdict(set)
    for row in rows:
        places[row["task"]].add((row["station"], row.get("side", "")))
    return {
        task: ", ".join(f"{station} {side}".strip() for station, side in sorted(own)) for task, own in places.items()
    }


def moved_tasks(scenarios: Scenarios) -> Grid:
    """The tasks whose stations differ between the scenarios that have them."""
    places = [_places(result.assignments) for result in scenarios.values()]
    names = {task.id: task.name for result in scenarios.values() for task in result.line.tasks}
    moved = [task for task in names if len({own[task] for own in places if task in own}) > 1]
    return [
        ["Task", *scenarios],
        *([f"{task} {names[task]}".strip(), *(own.get(task, "") for own in places)] for task in moved),
    ]
