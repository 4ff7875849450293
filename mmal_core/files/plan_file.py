"""A saved result as the plan of a day."""

from pathlib import Path

from mmal_core.files.result_file import read_result
from mmal_core.line import Line
from mmal_core.parts import Model, Task
from mmal_core.result import Result


def read_plan(path: str | Path) -> Result:
    """Only the rows are used, on the line of the day, so the file need not hold a line of its own."""
    return read_result(path, Line([Model("any")], [Task("any", {"any": 1})]))
