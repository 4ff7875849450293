"""A result with its line and settings, as stored in workspaces and report inputs: format 1."""

from typing import Any

from mmal_core.errors import InputError
from mmal_core.files.json_file import check_format, from_dict, to_dict
from mmal_core.registry import settings_class
from mmal_core.result import Result
from mmal_core.settings import make

FORMAT = 1


def result_to_dict(result: Result) -> dict[str, Any]:
    return result.to_dict() | {"line": to_dict(result.line)}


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
