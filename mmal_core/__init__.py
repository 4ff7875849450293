"""Design mixed-model assembly lines. The names listed here are the public ones; all others may change."""

from mmal_core.checking import check
from mmal_core.errors import InputError
from mmal_core.files.converting import write
from mmal_core.files.reading import read
from mmal_core.generating import generate
from mmal_core.line import Line
from mmal_core.parts import Arc, Equipment, Model, Restriction, Task
from mmal_core.plant import Option, Order, Spacing, StationLimit, Worker
from mmal_core.problems.balance.settings import Balance
from mmal_core.problems.conveyor.settings import Conveyor
from mmal_core.problems.floating.settings import Floating
from mmal_core.problems.people.settings import People
from mmal_core.problems.sequence.settings import Sequence
from mmal_core.problems.smoothing.settings import Smoothing
from mmal_core.problems.two_sided.settings import TwoSided
from mmal_core.problems.walking.settings import Walking
from mmal_core.result import Result
from mmal_core.simulation import simulate
from mmal_core.solving import solve, write_model
from mmal_core.sweeping import sweep

__all__ = [
    "Arc",
    "Balance",
    "Conveyor",
    "Equipment",
    "Floating",
    "InputError",
    "Line",
    "Model",
    "Option",
    "Order",
    "People",
    "Restriction",
    "Result",
    "Sequence",
    "Smoothing",
    "Spacing",
    "StationLimit",
    "Task",
    "TwoSided",
    "Walking",
    "Worker",
    "check",
    "generate",
    "read",
    "simulate",
    "solve",
    "sweep",
    "write",
    "write_model",
]
