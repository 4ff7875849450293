"""The line being edited: its tables as typed, mistakes and all, and the last version of them that was a valid line."""

from __future__ import annotations

from functools import cache
from typing import Any

from dashboard.workspace.storage import LINE, Entry, StorageError, Workspace, unused_name
from mmal_core import InputError, Line, read
from mmal_core.errors import Fault
from mmal_core.files.columns import PLANT_TABLES, TITLES, Tables, plant_features, shown_tables
from mmal_core.files.examples import example_files
from mmal_core.files.json_file import FORMAT, check_format, format_of, from_dict, to_dict
from mmal_core.files.tables import from_tables, to_tables

_UNDO_STEPS = 100


@cache
def examples() -> dict[str, Line]:
    return {name: read(file) for name, file in example_files().items()}


def blank_tables() -> Tables:
    tables: Tables = {table: [] for table in TITLES}
    return tables | {
        "line": [{"name": "New line"}],
        "models": [{"key": "0", "name": "A", "demand": "1"}],
        "tasks": [{}] * 5,
    }


class Document:
    """Tables are never changed in place, so an undo step is just the tables before."""

    def __init__(self, tables: Tables, line: Line | None = None, example: str = "", entry: Entry | None = None) -> None:
        self.example = example
        self.entry = entry
        self.line = line
        self.undone: list[Tables] = []
        self.done: list[Tables] = []
        self.unsaved = ""  # why the last change could not be stored
        self._take(tables)

    @classmethod
    def of(cls, line: Line, example: str = "") -> Document:
        return cls(to_tables(line), line, example)

    @classmethod
    def from_body(cls, body: Any, entry: Entry | None = None) -> Document:
        check_format(body, "a stored line", FORMAT)
        try:
            stored = {table: [] for table in PLANT_TABLES} | body["tables"]
            tables = {table: [dict(row) for row in stored[table]] for table in TITLES}
            tables["line"] = [tables["line"][0]]
            return cls(tables, from_dict(body["line"]) if body["line"] else None, entry=entry)
        except InputError:
            raise
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f"A stored line is incomplete or damaged ({error}).") from None

    def body(self) -> dict[str, Any]:
        """Format 1 unless the tables or the last valid line use a key of a plant, which an older mmal would drop."""
        features = plant_features(self.tables)
        version = max(2 if features else 1, format_of(self.line) if self.line else 1)
        tables = {table: self.tables[table] for table in shown_tables(features)}
        return {"format": version, "tables": tables, "line": to_dict(self.line) if self.line else None}

    @property
    def id(self) -> str:
        return self.entry.id if self.entry else self.example

    @property
    def name(self) -> str:
        return str(self.tables["line"][0].get("name") or "Unnamed line")

    def _take(self, tables: Tables) -> None:
        self.tables: Tables = {table: [] for table in TITLES} | tables
        self.faults: list[Fault] = []
        try:
            self.line = from_tables(tables)
        except InputError as error:
            self.faults = error.faults

    def change(self, tables: Tables) -> None:
        if tables != self.tables:
            self.done = [*self.done[-_UNDO_STEPS:], self.tables]
            self.undone = []
            self._take(tables)

    def undo(self) -> None:
        self._step(self.done, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.done)

    def _step(self, source: list[Tables], target: list[Tables]) -> None:
        if source:
            target.append(self.tables)
            self._take(source.pop())

    def save(self, workspace: Workspace) -> str:
        """An example is saved as the visitor's own copy, and so is a line that another tab has changed.

        Returns a sentence if the user should know that.
        """
        self.unsaved = ""
        former = self.entry
        try:
            if former and (entry := workspace.update(LINE, former, self.name, self.body())):
                self.entry = entry
                return ""
            name = unused_name(self.name, workspace.entries(LINE))
            if name != self.name:
                self._take(self.tables | {"line": [self.tables["line"][0] | {"name": name}]})
            self.entry = workspace.put(LINE, name, self.body())
        except StorageError as error:
            self.unsaved = str(error)
            return ""
        if former:
            return f"Another tab changed this line. Both versions are kept: yours is now “{name}”."
        return ""
