"""Design mixed-model assembly lines. The names listed here are the public ones; all others may change."""

from mmal_core.errors import InputError
from mmal_core.files.reading import read
from mmal_core.generating import generate
from mmal_core.line import Line
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task
from mmal_core.problems.floating.settings import Floating
from mmal_core.problems.walking.settings import Walking
from mmal_core.problems.conveyor.settings import Conveyor
from mmal_core.result import Result
from mmal_core.solving import solve, write_model

__all__ = [
    "Arc",
    "Conveyor",
    "Equipment",
    "Floating",
    "InputError",
    "Line",
    "Model",
    "Restriction",
    "Result",
    "Task",
    "Walking",
    "generate",
    "read",
    "solve",
    "write_model",
]
