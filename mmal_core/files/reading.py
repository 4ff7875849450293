"""Opens a line file or an example."""

from pathlib import Path

from mmal_core.errors import InputError
from mmal_core.files.examples import example_files
from mmal_core.files.json_file import from_json
from mmal_core.line import Line


def read(path: str | Path) -> Line:
    file = Path(path) if Path(path).is_file() else example_files().get(str(path))
    if file is None:
        raise InputError(f"There is no file or example “{path}”; the examples are {', '.join(example_files())}.")
    return from_json(file.read_text("utf-8-sig"))
