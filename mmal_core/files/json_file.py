"""The line file: JSON. It is format 2 if the line uses a key of a plant, so that an older mmal ignores no rule."""

import difflib
import json
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, replace
from functools import cache, lru_cache
from typing import Any

from mmal_core.errors import Fault, InputError
from mmal_core.line import PARTS, PLANT_KEYS_OF_LINE, PLANT_KEYS_OF_TASK, PLANT_PARTS, Line, check_rows, plant_keys
from mmal_core.parts import Task

FORMAT = 2  # the newest
_PLANT_KEYS: dict[type, tuple[str, ...]] = {Line: PLANT_KEYS_OF_LINE, Task: PLANT_KEYS_OF_TASK}
_BY_STATION = {"equipment": "cost", "station_limits": "limit"}  # written as a number where all stations are alike
_MISSPELLING_LIKENESS = 0.8  # "precedences" is a misspelling of ours, "comment" is not
_LONGEST_KEY = 40


def format_of(line: Line) -> int:
    """The oldest format that holds the whole line."""
    return 2 if plant_keys(line) else 1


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
        shown = str(version).removesuffix(".0")  # a workbook's numbers are all floats
        raise InputError(f"The file has format {shown}, newer than this mmal reads ({known}): upgrade mmal.")


def from_dict(content: Any) -> Line:
    check_format(content, "a line file", FORMAT)
    is_format_1 = content["format"] < 2
    values = _without_foreign_values(Line, content) if is_format_1 else dict(content)
    del values["format"]
    tables = {table: values.get(table) or [] for table in PARTS}
    if wrong := [table for table, rows in tables.items() if not isinstance(rows, list)]:
        raise InputError(f"“{wrong[0]}” must be a list.")
    check_rows({table: len(rows) for table, rows in tables.items()})
    faults: list[Fault] = []
    for table, rows in tables.items():
        values[table] = []
        for index, row in enumerate(rows):
            try:
                values[table].append(_build(PARTS[table], row, _entry(table, index), is_format_1))
            except InputError as error:
                faults += (_placed(replace(fault, table=table, row=index)) for fault in error.faults)
    if faults:
        raise InputError(faults)
    try:
        return _build(Line, values, "The line", is_format_1)
    except InputError as error:
        raise InputError(map(_placed, error.faults)) from None


def _entry(table: str, index: int) -> str:
    return f"Entry {index + 1} of “{table}”"


def _placed(fault: Fault) -> Fault:
    """A task or an arc is found by the ids in the sentence. Among 20,000 orders, some with one id, it takes the row."""
    if fault.table not in PLANT_PARTS or fault.row is None:
        return fault
    entry = _entry(fault.table, fault.row)
    return fault if fault.text.startswith(entry) else replace(fault, text=f"{entry}: {fault.text}")


def _without_foreign_values(kind: type, values: dict[str, Any]) -> dict[str, Any]:
    """Format 1 left the keys of a plant free for other uses, as in "workers": 12. Those are still passed over."""

    def is_ours(key: str, value: Any) -> bool:
        if key in PLANT_PARTS:
            return isinstance(value, list) and all(isinstance(row, dict) for row in value)
        return isinstance(value, {"station_names": list, "uses": dict}.get(key, (str, int)))

    return {key: value for key, value in values.items() if key not in _PLANT_KEYS[kind] or is_ours(key, value)}


def _build(kind: type, values: Any, place: str, is_format_1: bool) -> Any:
    """Keys that are not ours are passed over, unless they look like a misspelling, which would lose data silently."""
    if not isinstance(values, dict):
        raise InputError(f"{place} must be an object in braces.")
    if is_format_1 and kind is Task:
        values = _without_foreign_values(Task, values)
    defaults = _defaults(kind)
    given = {}
    for key, value in values.items():
        if key not in defaults:
            if meant := _misspelled(kind, key[:_LONGEST_KEY].lower(), is_format_1):
                raise InputError(f"{place} has the key “{key}”; did you mean “{meant}”?")
        elif value is not None:
            given[key] = value
    for key, default in defaults.items():
        if default is MISSING and key not in given:
            raise InputError(f"{place} has no “{key}”.")
    return kind(**given)


@lru_cache(maxsize=1024)
def _misspelled(kind: type, key: str, is_format_1: bool) -> str:
    """The key that was probably meant, if any."""
    later_keys = _PLANT_KEYS.get(kind, ()) if is_format_1 else ()
    known = [name for name in _defaults(kind) if name not in later_keys]
    return next(iter(difflib.get_close_matches(key, known, 1, _MISSPELLING_LIKENESS)), "")


@cache
def _defaults(kind: type) -> dict[str, Any]:
    def default_of(field: Field) -> Any:
        return field.default if field.default_factory is MISSING else field.default_factory()

    return {field.name: default_of(field) for field in fields(kind)}


def to_dict(line: Line) -> dict[str, Any]:
    values = _values(line)
    tables = {table: [_values(part) for part in values.pop(table)] for table in PARTS if table in values}
    for table, key in _BY_STATION.items():
        for row in tables.get(table, []):
            if len(row.get(key, [])) == 1:
                row[key] = row[key][0]
    return {"format": format_of(line), **values, **tables}


def _values(part: object) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    values: dict[str, Any] = {}
    kind: type = type(part)
    for name, default in _defaults(kind).items():
        value = getattr(part, name)
        if value == default:
            continue
        if isinstance(value, tuple):
            value = list(value)
        elif isinstance(value, Mapping):
            value = dict(value)
        values[name] = value
    return values


def to_json(line: Line) -> str:
    """One task, arc or model to a line of text, so that files compare well."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    entries = []
    for name, value in to_dict(line).items():
        if name in PARTS:
            rows = ",\n".join(f"    {encode(row)}" for row in value)
            entries.append(f'  "{name}": [\n{rows}\n  ]')
        else:
            entries.append(f'  "{name}": {encode(value)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"
