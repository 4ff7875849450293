"""What stands around the task table or on other sheets: the cycle time, and the demand."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from mmal_core.files.cells import as_flag, as_text
from mmal_core.files.importing.durations import rough_value, unit_of
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.vocabulary import folded, meaning
from mmal_core.files.units import split_unit, unit_named

_ROWS_SEARCHED = 200


def cycle_time_in(grid: Grid, rows: Iterable[int]) -> tuple[Any, str, str] | None:
    """The cell beside a label such as "Takt time", its unit, and its place."""
    for row in rows:
        cells = [cell for cell in grid.rows[row][:50] if as_text(cell)]
        for index, cell in enumerate(cells):
            label, *within = re.split(r"\s*[:=]\s*", as_text(cell)[:100], maxsplit=1)
            if isinstance(cell, str) and meaning(label) == "cycle":
                value, after = [*filter(None, within), *cells[index + 1 :], "", ""][:2]
                if rough_value(value):
                    unit = unit_of([value]) or split_unit(label)[1] or unit_named(as_text(after))
                    return value, unit, grid.place(row)
    return None


def demand_in(grid: Grid, models: Sequence[str]) -> dict[str, dict[str, Any]]:
    """For each model named on the sheet, its cells and their place. Models may run down a column or along a row."""
    names = {folded(model).removeprefix("model_"): model for model in models}
    rows = [row[:60] for row in grid.rows[:_ROWS_SEARCHED]]
    width = max(map(len, rows), default=0)
    rows = [[*row, *[""] * (width - len(row))] for row in rows]
    for turned, table in enumerate((rows, [list(column) for column in zip(*rows)])):
        for at in range(len(table[0]) if table else 0):
            found = {
                names[key]: index
                for index, row in enumerate(table)
                if (key := folded(as_text(row[at])).removeprefix("model_")) in names
            }
            if len(found) >= max(min(2, len(models)), len(models) / 2):
                titles = (
                    [as_text(cell) for cell in table[min(found.values()) - 1]]
                    if min(found.values())
                    else [""] * len(table[0])
                )
                amounts = [
                    k
                    for k in range(at + 1, len(titles))
                    if any(rough_value(without_percent(table[index][k])) is not None for index in found.values())
                ]
                said = [k for k in amounts if meaning(titles[k]) == "demand"]
                if not (
                    said
                    or (
                        amounts
                        and (meaning(grid.name) == "demand" or (len(amounts) == 1 and not meaning(titles[amounts[0]])))
                    )
                ):
                    continue
                column, flags = (
                    (said or amounts)[0],
                    [k for k, title in enumerate(titles) if "phev" in title.casefold()],
                )
                return {
                    model: {
                        "demand": without_percent(table[index][column]),
                        "place": grid.place(*((column, index) if turned else (index, column))),
                    }
                    | ({"phev": as_flag(table[index][flags[0]])} if flags else {})
                    for model, index in found.items()
                }
    return {}


def without_percent(cell: Any) -> Any:
    return cell.strip().removesuffix("%").strip() if isinstance(cell, str) else cell
