"""What was understood, in words: the same on the page and on the command line."""

from mmal_core.exact import listing, show
from mmal_core.files.importing.sheets import Understanding
from mmal_core.line import Line


def summary_of(line: Line) -> str:
    totals = {model.name: sum(task.times.get(model.name, 0) for task in line.tasks) for model in line.models}
    times = [
        f"{show(total)} {line.time_unit}".rstrip() + f" ({name})" * (len(totals) > 1) for name, total in totals.items()
    ]
    cycle = f"; cycle time {show(line.cycle_time)}" if line.cycle_time else ""
    return f"{line.summary()}; total time {listing(times)}{cycle}."


def layout_of(understood: Understanding) -> list[str]:
    if not (roles := understood.roles):
        return []
    region = roles.region
    header = "no header" if region.header_row is None else f"header in row {region.header_row + 1}"
    columns = "; ".join(f"{column}: {roles.role[column.index]}" for column in region.columns)
    return [f"Tasks from “{region.grid.name}”, {header}.", f"Columns {columns}."]
