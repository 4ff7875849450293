"""A task that is added in the diagram."""

from dashboard.workspace.edits import with_arc
from mmal_core.exact import number
from mmal_core.files.cells import as_text
from mmal_core.files.columns import Tables, time_columns


def with_task(tables: Tables, name: str, time: object, after: str = "", model: str = "") -> Tables:
    """It gets the next free number, and this time for every model or for the one named."""
    amount = number(time, "The time of the new task", positive=True)
    ids = [as_text(row.get("id")) for row in tables["tasks"]]
    task = str(max((int(id) for id in ids if id.isdecimal()), default=len(ids)) + 1)
    times = {key: as_text(amount) for key, owner in time_columns(tables).items() if model in ("", owner)}
    tables = tables | {"tasks": [*tables["tasks"], {"id": task, "name": name.strip(), **times}]}
    return with_arc(tables, after, task, model) if after and after in ids else tables
