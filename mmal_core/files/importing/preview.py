"""What was understood, in words: the same on the page and on the command line."""

from mmal_core.exact import listing, show
from mmal_core.files.importing.sheets import Understanding
from mmal_core.line import Line


def summary_of(line: Line) -> str:
    def with_unit(time: float) -> str:
        return f"{show(time)} {line.time_unit}".rstrip()

    totals = {model.name: with_unit(sum(task.times.get(model.name, 0) for task in line.tasks)) for model in line.models}
    times = [f"{total} ({name})" if len(totals) > 1 else total for name, total in totals.items()]
    cycle = f"; cycle time {with_unit(line.cycle_time)}" if line.cycle_time else ""
    return f"{line.summary()}; total time {listing(times)}{cycle}."


def layout_of(understood: Understanding) -> list[str]:
    if not (roles := understood.roles):
        return []
    region, grid = roles.region, roles.region.grid
    row = region.layout.header_row
    header = "no header" if row is None else f"header in {grid.row_word} {grid.row_label(row)}"
    columns = "; ".join(f"{column}: {roles.role[column.index]}" for column in region.columns)
    return [
        f"Tasks from “{grid.name}”, {grid.range_of(region.span)}, {header}.",
        f"{grid.column_word.title()}s {columns}.",
    ]
