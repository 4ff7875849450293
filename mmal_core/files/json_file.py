"""The line file: JSON, format 1."""

import difflib
import json
from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from mmal_core.errors import Fault, InputError
from mmal_core.line import PARTS, Line, check_size

FORMAT = 1


def from_json(text: str) -> Line:
    return from_dict(parse_json(text))


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or holds a number that is too long.") from None


def check_format(content: Any, what: str, known: int) -> None:
    version = content.get("format") if isinstance(content, dict) else None
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f'This is not {what}: it needs "format": {known} at its top.')
    if version > known:
        raise InputError(f"The file has format {version}, newer than this mmal reads ({known}): upgrade mmal.")


def from_dict(content: Any) -> Line:
    check_format(content, "a line file", FORMAT)
    values = {name: value for name, value in content.items() if name != "format"}
    tables = {table: values.get(table) or [] for table in PARTS}
    if wrong := [table for table, rows in tables.items() if not isinstance(rows, list)]:
        raise InputError(f"“{wrong[0]}” must be a list.")
    check_size(len(tables["tasks"]), len(tables["models"]))
    faults: list[Fault] = []
    for table, rows in tables.items():
        values[table] = []
        for number, row in enumerate(rows, 1):
            try:
                values[table].append(_build(PARTS[table], row, f"Entry {number} of “{table}”"))
            except InputError as error:
                faults += error.faults
    if faults:
        raise InputError(faults)
    return _build(Line, values, "The line")


def _build(kind: type, values: Any, place: str) -> Any:
    """Keys that are not ours are passed over, unless they look like a misspelling, which would lose data silently."""
    if not isinstance(values, dict):
        raise InputError(f"{place} must be an object in braces.")
    known = {each.name: each for each in fields(kind)}
    given = {name: value for name, value in values.items() if name in known and value is not None}
    for name in values:
        if name not in known and (near := difflib.get_close_matches(name[:40].lower(), known, 1, 0.8)):
            raise InputError(f"{place} has the key “{name}”; did you mean “{near[0]}”?")
    if missing := [name for name, each in known.items() if each.default is MISSING and name not in given]:
        raise InputError(f"{place} has no “{missing[0]}”.")
    return kind(**given)


def to_dict(line: Line) -> dict[str, Any]:
    values = _values(line)
    tables = {table: [_values(part) for part in values.pop(table)] for table in PARTS if table in values}
    for tool in tables.get("equipment", []):
        if len(tool.get("cost", [])) == 1:
            tool["cost"] = tool["cost"][0]
    return {"format": FORMAT, **values, **tables}


def _values(part: Any) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    values = {each.name: v for each in fields(part) if (v := getattr(part, each.name)) != each.default}
    return {
        name: dict(value) if isinstance(value, Mapping) else list(value) if isinstance(value, tuple) else value
        for name, value in values.items()
    }


def to_json(line: Line) -> str:
    """One task, arc or model to a line of text, so that files compare well."""
    entries = []
    for name, value in to_dict(line).items():
        if name in PARTS:
            rows = ",\n".join(f"    {json.dumps(row, ensure_ascii=False)}" for row in value)
            entries.append(f'  "{name}": [\n{rows}\n  ]')
        else:
            entries.append(f'  "{name}": {json.dumps(value, ensure_ascii=False)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"
