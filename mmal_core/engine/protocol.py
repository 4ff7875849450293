"""What passes between a caller and its worker process: pickles over the worker's standard input and output."""

import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from mmal_core.line import Line
from mmal_core.result import Result
from mmal_core.settings import Settings

STOP = "stop"  # to the worker: end the present solve
WARM = "warm"  # to the worker: load the solver and the kernels now
UPDATE = "update"  # from the worker, with the fields of a Result that changed
REFUSED = "refused"  # from the worker, with an InputError
DONE = "done"  # from the worker, with a sentence if something went wrong


@dataclass(frozen=True)
class Request:
    line: Line
    settings: Settings
    started: float
    deadline: float
    model_path: Path | None = None
    start: Result | None = None


def send(pipe: IO[bytes], message: Any) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """The next message, or None once the other side has gone."""
    try:
        return pickle.load(pipe)
    except (EOFError, OSError, ValueError, pickle.UnpicklingError):
        return None
