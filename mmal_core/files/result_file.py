"""A result with its line and settings, as stored in workspaces and report inputs: format 1."""

import json
from pathlib import Path
from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.json_file import check_format, from_dict, parse_json, to_dict
from mmal_core.line import Line
from mmal_core.registry import settings_class
from mmal_core.result import Result
from mmal_core.settings import make

FORMAT = 1


def result_to_dict(result: Result) -> dict[str, Any]:
    return result.to_dict() | {"line": to_dict(result.line)}


def read_result(path: str | Path, line: Line | None = None) -> Result:
    """A result's file. `line` takes the place of the line in it, if that has one."""
    try:
        raw = Path(path).read_bytes()
        content = parse_json(raw.decode(json.detect_encoding(raw), "replace"))  # PowerShell's > writes UTF-16
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path} is not a saved result. {error}") from None
    if not isinstance(content, dict) or not {"problem", "status"} <= content.keys():
        raise InputError(f"{path} is not a saved result. Save one with mmal solve --save.")
    if line:
        content["line"] = to_dict(line)
    if "line" not in content:
        raise InputError(f"{path} is a result without its line. Name that with --line, or save it with --save.")
    return result_from_dict(content)


def result_from_dict(content: Any) -> Result:
    check_format(content, "a saved result", FORMAT)
    try:
        tables = {name: content[name] for name in ("assignments", "equipment")} | content["tables"]
        result = Result(
            line=from_dict(content["line"]),
            settings=make(settings_class(content["problem"]), content["settings"]),
            status=content["status"],
            objective=None if content["objective"] is None else content["objective"] + 0,
            bound=None if content["bound"] is None else content["bound"] + 0,
            seconds=float(content["seconds"]),
            message=str(content["message"]),
            metrics={name: value + 0 for name, value in content["metrics"].items()},
            sequence=[str(model) for model in content["sequence"]],
            tables={name: [dict(row) for row in rows] for name, rows in tables.items()},
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"The saved result is incomplete or damaged ({error}).") from None
    return result
