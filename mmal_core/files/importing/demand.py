"""The models' demand: in a row of the task table, or in a small table of its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from mmal_core.files.cells import as_flag, as_text, is_nothing
from mmal_core.files.importing.durations import rough_value
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.regions import Column, Region
from mmal_core.files.importing.vocabulary import folded, meaning, says

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 200, 60


@dataclass(frozen=True)
class Amount:
    cell: Any
    place: str
    sheet: str
    phev: Any = None


Demand = dict[str, Amount]  # by model


def without_percent(cell: Any) -> Any:
    return cell.strip().removesuffix("%").strip() if isinstance(cell, str) else cell


def demand_of(region: Region, columns: Sequence[Column], models: Sequence[str], around: Sequence[Grid]) -> Demand:
    """`columns` are the models' own, if each has one. A table that names the models goes before a row that lines up."""
    tables = (_in_a_table(grid, models) for grid in around) if len(models) > 1 else ()
    named = next(filter(None, tables), {})
    if len(named) == len(models) or len(columns) != len(models):
        return named
    return _in_a_row(region, columns, models) or named


def _in_a_row(region: Region, columns: Sequence[Column], models: Sequence[str]) -> Demand:
    grid = region.grid
    for row in [*(entry.row for entry in region.aside[:_ROWS_SEARCHED]), *range(min(region.span.top, _ROWS_SEARCHED))]:
        label = next((text for cell in grid.rows[row][:_COLUMNS_SEARCHED] if (text := as_text(cell))), "")
        cells = [without_percent(grid.cell(row, column.index)) for column in columns]
        numbers = sum(rough_value(cell) is not None for cell in cells)
        is_full = numbers + sum(map(is_nothing, cells)) == len(cells) and numbers >= min(2, len(cells))
        if meaning(label) == "demand" and is_full and any(map(rough_value, cells)):
            return {model: Amount(cell, grid.place(row), grid.name) for model, cell in zip(models, cells)}
    return {}


def _key(name: str) -> str:
    """ "Model A", "Demand of A" and "A" are one model."""
    tokens = folded(name).split("_")
    return "_".join([token for token in tokens if not says(token, "model", "demand") and token != "of"] or tokens)


def _in_a_table(grid: Grid, models: Sequence[str]) -> Demand:
    """Models may run down a column or along a row."""
    names = {_key(model): model for model in models}
    numbers = [row for row, cells in enumerate(grid.rows) if cells][:_ROWS_SEARCHED]
    across = list(zip_longest(*(grid.rows[row][:_COLUMNS_SEARCHED] for row in numbers), fillvalue=""))
    for is_turned, table in enumerate((list(zip(*across)), across)):
        for at in range(len(table[0]) if table else 0):
            found = {names[key]: index for index, row in enumerate(table) if (key := _key(as_text(row[at]))) in names}
            if len(found) >= max(2, len(models) / 2) and (columns := _amount_column(grid, table, at, found)):
                amount, phev = columns
                return {
                    model: Amount(
                        without_percent(table[index][amount]),
                        grid.place(numbers[amount], index) if is_turned else grid.place(numbers[index], amount),
                        grid.name,
                        None if phev is None else as_flag(table[index][phev]),
                    )
                    for model, index in found.items()
                }
    return {}


def _amount_column(
    grid: Grid, table: Sequence[Sequence[Any]], at: int, found: dict[str, int]
) -> tuple[int, int | None] | None:
    """The column with the demand of the models that stand in column `at`, and the one that marks PHEVs."""
    top = min(found.values())
    titles = [as_text(cell) for cell in table[top - 1]] if top else [""] * len(table[0])
    amounts = [
        column
        for column in range(at + 1, len(titles))
        if any(rough_value(without_percent(table[index][column])) is not None for index in found.values())
    ]
    said = [column for column in amounts if meaning(titles[column]) == "demand"]
    rows = sum(bool(as_text(row[at])) for row in table[top : top + len(found) + 4])
    are_names = all(rough_value(table[index][at]) is None for index in found.values()) and rows < len(found) + 4
    is_only_figure = len(amounts) == 1 and not meaning(titles[amounts[0]]) and are_names
    is_announced = says(grid.name, "demand") or says(as_text(table[top][at]), "demand")
    if not said and not is_only_figure and not (amounts and is_announced):
        return None
    return (said or amounts)[0], next(
        (column for column, title in enumerate(titles) if "phev" in title.casefold()), None
    )
