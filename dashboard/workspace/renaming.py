"""Carries a new name of a task, model or option into every cell that mentions it. A new name of "" deletes."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from mmal_core import InputError
from mmal_core.files import cells
from mmal_core.files.columns import Row, Tables

NAME_COLUMN = {"tasks": "id", "models": "name", "options": "name"}


@dataclass(frozen=True)
class _Renaming:
    """A method for each way in which a cell mentions names. It returns the row, or None if that has lost its sense."""

    new_names: Mapping[str, str]
    known: Collection[str]

    def subject(self, row: Row, column: str) -> Row | None:
        name = cells.as_text(row.get(column))
        if name not in self.new_names:
            return row
        return row | {column: self.new_names[name]} if self.new_names[name] else None

    def detail(self, row: Row, column: str) -> Row:
        return self.subject(row, column) or row | {column: ""}

    def listed(self, row: Row, column: str, fewest: int = 0) -> Row | None:
        before = cells.split_names(row.get(column), self.known)
        after = [new for name in before if (new := self.new_names.get(name, name))]
        if after == before:
            return row
        return row | {column: cells.join_names(after)} if len(after) >= min(fewest, len(before)) else None

    def models_of_arc(self, row: Row, column: str) -> Row | None:
        """An arc without models would hold for all."""
        return self.listed(row, column, fewest=1)

    def tasks_of_restriction(self, row: Row, column: str) -> Row | None:
        return self.listed(row, column, fewest=1 if row.get("kind") == "stations" else 2)

    def paired(self, row: Row, column: str) -> Row:
        try:
            before = cells.split_pairs(row.get(column))
        except InputError:  # one number for all, or a mistake that the page already names
            return row
        after = {new: number for name, number in before.items() if (new := self.new_names.get(name, name))}
        return row if after == before else row | {column: cells.join_pairs(after)}


_MENTIONS: dict[str, list[tuple[str, str, Callable[[_Renaming, Row, str], Row | None]]]] = {
    "tasks": [
        ("precedence", "before", _Renaming.subject),
        ("precedence", "after", _Renaming.subject),
        ("equipment", "tasks", _Renaming.listed),
        ("restrictions", "tasks", _Renaming.tasks_of_restriction),
        ("workers", "efficiency", _Renaming.paired),
        ("workers", "times", _Renaming.paired),
        ("workers", "cannot", _Renaming.listed),
    ],
    "models": [
        ("precedence", "models", _Renaming.models_of_arc),
        ("options", "take_rate", _Renaming.paired),
        ("orders", "model", _Renaming.subject),
        ("spacing", "of", _Renaming.subject),
    ],
    "options": [
        ("tasks", "option", _Renaming.detail),
        ("orders", "options", _Renaming.listed),
        ("spacing", "of", _Renaming.subject),
    ],
}


def names_in(rows: list[Row], table: str) -> list[str]:
    return [cells.as_text(row.get(NAME_COLUMN[table])) for row in rows]


def renamed(tables: Tables, kind: str, new_names: Mapping[str, str], known: Collection[str]) -> Tables:
    """`tables[kind]` already has the new names; `known` are the names that it had."""
    if not new_names:
        return tables
    tables = dict(tables)
    for table, column, follow in _MENTIONS[kind]:
        changes = new_names
        if table == "spacing":  # of a model and an option with one name, the rule stays with the one that keeps it
            kept = {*names_in(tables["models"], "models"), *names_in(tables.get("options", []), "options")}
            changes = {old: new for old, new in new_names.items() if old not in kept}
        renaming = _Renaming(changes, known)
        rows = (follow(renaming, row, column) for row in tables.get(table, []))
        tables[table] = [row for row in rows if row is not None]
    return tables
