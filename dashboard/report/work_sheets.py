"""A page for each workplace, to hang at its station."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from dashboard.charts.times import operators, station_name
from dashboard.registry import presenter_of
from dashboard.report.blocks import Block, Figures, Section, Table
from dashboard.report.steps import Step, Workplace, cycle_of, decimals_for, workplaces
from dashboard.solving.faulty import Faulty
from dashboard.wording.results import warning, with_unit
from mmal_core import Result
from mmal_core.exact import count, listing, show

_MOST_MODELS = 10  # columns; those with the most demand are shown
_PLACES = {"left": "left side", "right": "right side", "normal": "", "PHEV": "PHEV workplace"}


def work_sheets(number: int, name: str, result: Result) -> list[Section]:
    people = {row["station"]: row.get("worker") for row in result.tables.get("stations", [])}
    sheets: list[Section] = []
    for workplace in workplaces(result):
        station = workplace.station
        whose = [_PLACES.get(workplace.place, workplace.place), workplace.model]
        names = [f"station {station}", station_name(result, station), people.get(station), *whose]
        title = f"Work sheet: {' · '.join(filter(None, names))}"
        short_title = " ".join(filter(None, [f"{number} Station {station}", *whose]))
        listed_as = "" if sheets else f"Work sheets: {name}"
        sheets.append(Section(title, short_title, _blocks(name, result, workplace), "work-sheets", listed_as))
    return sheets


def _blocks(name: str, result: Result, workplace: Workplace) -> list[Block]:
    blocks: list[Block] = [f"Warning: {warning(result)}"] if isinstance(result, Faulty) else []
    blocks.append(" · ".join(filter(None, dict.fromkeys([result.line.name, name]))))
    if not workplace.steps:
        return [*blocks, "This station has no tasks."]
    models = _models(result, workplace)
    blocks += [_figures(result, workplace), _table(result, workplace, models)]
    return [*blocks, *presenter_of(result.problem).staffing(result, workplace.station), *_notes(result, workplace)]


def _models(result: Result, workplace: Workplace) -> list[str]:
    if workplace.model:
        return [workplace.model]
    shares = {row["model"]: row["share"] for row in result.tables["demand"]}
    at_work = [model for model in shares if any(model in step.times for step in workplace.steps)]
    shown = sorted(at_work, key=lambda model: -shares[model])[:_MOST_MODELS]
    return [model for model in at_work if model in shown]


def _counted(workplace: Workplace) -> list[float]:
    """The time with which each step enters the running total."""
    if workplace.model:
        return [step.times.get(workplace.model, 0) * step.rates.get(workplace.model, 0) for step in workplace.steps]
    return [step.mean for step in workplace.steps]


def _is_averaged(result: Result, workplace: Workplace) -> bool:
    mixed = len(result.tables["demand"]) > 1 and not workplace.model
    return mixed or any(rate < 1 for step in workplace.steps for rate in step.rates.values())


def _figures(result: Result, workplace: Workplace) -> Figures:
    work = sum(_counted(workplace))
    label = "Mean work" if _is_averaged(result, workplace) and workplace.place != "PHEV" else "Work"
    values = {"Tasks": str(len(workplace.steps)), label: with_unit(result, round(work, _places(workplace)))}
    if workplace.takt:
        cycle = cycle_of(result) or 0
        is_takt = cycle == (result.settings.cycle_time or result.line.cycle_time)  # and not what the plan achieves
        values["Takt" if is_takt else "Cycle"] = with_unit(result, cycle)
        if crew := operators(result).get(workplace.station):
            values |= {"Operators": str(crew), "Time for a unit": with_unit(result, workplace.takt)}
        values["Used"] = f"{show(100 * work / workplace.takt, 1)}%"
    return Figures(values)


def _places(workplace: Workplace) -> int:
    return decimals_for(workplace.takt or sum(_counted(workplace)), [step.task for step in workplace.steps])


def _table(result: Result, workplace: Workplace, models: list[str]) -> Table:
    steps = workplace.steps
    places = _places(workplace)
    bought = {row["name"] for row in result.equipment if row["station"] == workplace.station}
    tools = [tool for tool in result.line.equipment if tool.name in bought or not result.equipment]
    described: dict[str, Callable[[Step], str]] = {
        "Task": lambda step: step.task.id,
        "Name": lambda step: step.task.name,
        "Leg": lambda step: step.leg,
        "Zone": lambda step: step.task.zone,
        "Only with": lambda step: step.task.option,
        "Tools": lambda step: (", " if bought else " or ").join(
            tool.name for tool in tools if step.task.id in tool.tasks
        ),
        "Units of the sequence": lambda step: ", ".join(map(str, step.units)),
    }
    columns: dict[str, list[Any]] = {"Step": list(range(1, len(steps) + 1))}
    columns |= {title: cells for title, cell in described.items() if any(cells := [cell(step) for step in steps])}
    labels = len(columns)
    numbers = [[round(step.times[model], places) if model in step.times else "" for step in steps] for model in models]
    totals = [sum(step.times.get(model, 0) for step in steps) for model in models]
    header = [*columns, *models]
    counted = _counted(workplace)
    if _is_averaged(result, workplace):
        header.append("Longest" if workplace.place == "PHEV" else "Mean")
        numbers.append([round(time, places) for time in counted])
        totals.append(sum(counted))
    running = list(accumulate(counted))
    numbers.append([round(time, places) for time in running])
    body = [list(cells) for cells in zip(*columns.values(), *numbers)]
    sums = {"Total": totals}
    if workplace.takt:
        sums["Spare (−: over)"] = [workplace.takt - total for total in totals]
    for title, values in sums.items():
        cells = [""] * labels
        cells[2 if "Name" in columns else 1] = title
        body.append([*cells, *(round(value, places) + 0.0 for value in values), ""])
    shares = [time / workplace.takt for time in running] if workplace.takt else []
    unit = result.line.time_unit or "time units"
    return Table(
        f"Tasks in order, with times by model ({unit})", [[*header, "Running total"], *body], len(sums), shares
    )


def _notes(result: Result, workplace: Workplace) -> list[str]:
    notes = []
    if any(time != step.task.times[model] for step in workplace.steps for model, time in step.times.items()):
        notes.append("Times are those of this station's crew or person, not the standard times.")
    if any(step.task.option for step in workplace.steps):
        notes.append("A model's total is with every option. The mean counts an option's task by its take rate.")
    if any(step.units for step in workplace.steps):
        notes.append(f"Only the listed units get a task here. The sequence is {listing(result.sequence, 40)}.")
    if left_out := len({model for step in workplace.steps for model in step.times}) - len(_models(result, workplace)):
        notes.append(f"Left out: {count(left_out, 'model')} of little demand. The mean includes them.")
    waits = [
        row
        for row in result.tables.get("schedule", [])
        if row["station"] == workplace.station and (row.get("side") or row.get("workplace")) == workplace.place
    ]
    if tasks := dict.fromkeys(row["task"] for row in waits if row.get("wait")):
        notes.append(f"You may have to wait for the other worker before task {listing(tasks, 20)}. Totals omit that.")
    return notes
