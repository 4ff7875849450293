"""Updates a line from a newer file, and keeps what was added or changed in mmal.

A line remembers what its file gave it, under "imported" in its own row. Comparing three versions of each cell (the
old file's, mmal's and the new file's) tells who changed it. Where both did, the file wins.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from dashboard.workspace.renaming import names_in, renamed
from mmal_core import Line
from mmal_core.files.cells import as_text
from mmal_core.files.columns import KEYED, TITLES, Row, Tables, headers, is_blank
from mmal_core.files.tables import to_tables

Record = dict[str, dict[str, dict[str, str]]]  # a file's filled cells, by table, row and column
_ROW_NAMES = {
    "line": (),
    "models": ("key",),
    "station_limits": ("key",),
    "tasks": ("id",),
    "precedence": ("before", "after", "models"),
    "equipment": ("name",),
    "restrictions": ("kind", "tasks"),
    "station_names": ("station",),
    "options": ("name",),
    "orders": ("id",),
    "spacing": ("of", "within"),
    "workers": ("name",),
}


@dataclass(frozen=True)
class Change:
    what: str  # added, removed, changed or kept
    table: str
    row: str
    column: str = ""
    before: str = ""
    after: str = ""


@dataclass
class Update:
    tables: Tables
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def with_record(tables: Tables, file: Tables | None = None) -> Tables:
    """The tables, knowing what came from the file."""
    return tables | {"line": [tables["line"][0] | {"imported": _record(file or tables)}]}


def _record(tables: Tables) -> Record:
    return {table: {_name(table, row): _cells(table, row) for row in tables.get(table, ())} for table in _ROW_NAMES}


def _name(table: str, row: Row) -> str:
    return "\t".join(as_text(row.get(column)) for column in _ROW_NAMES[table])


def _cells(table: str, row: Row) -> dict[str, str]:
    left_out = ("imported", "name") if table == "line" else ()
    return {
        key: text for key, cell in row.items() if key not in left_out and cell is not False and (text := as_text(cell))
    }


def _stored_record(tables: Tables) -> Record:
    stored = tables["line"][0].get("imported")
    is_sound = isinstance(stored, dict) and all(
        isinstance(rows, dict) and all(isinstance(row, dict) for row in rows.values()) for rows in stored.values()
    )
    return stored if is_sound else {}  # type: ignore[return-value]


def update_of(tables: Tables, newer: Line) -> Update:
    old = _stored_record(tables)
    update = Update(dict(tables))
    file = to_tables(replace(newer, name=""))
    file = _with_own_ids(_with_own_keys(file, tables, old), tables, old, update.notes)
    titles = {table: headers(file, table) | headers(tables, table) for table in TITLES}
    for table in _ROW_NAMES:
        merger = _Merger(table, old.get(table), titles[table], update.changes)
        update.tables[table] = merger.merged(tables.get(table, []), file[table])
    for table in ("tasks", "models", "options"):
        former = names_in(tables.get(table, []), table)
        gone = set(former) - set(names_in(update.tables[table], table)) - {""}
        update.tables = renamed(update.tables, table, dict.fromkeys(gone, ""), former)
    for table in ("precedence", "restrictions"):
        update.changes[:] = _without_lost(update, table)
    update.tables = with_record(update.tables, file)
    if not old:
        update.notes.append("This line does not remember an earlier file, so nothing is removed from it.")
    return update


def _without_lost(update: Update, table: str) -> Iterator[Change]:
    """What was added in mmal goes too, if it cannot stand without a task that has gone."""
    left = {_label(table, row) for row in update.tables[table]}
    for change in update.changes:
        is_lost = (
            change.table == TITLES[table] and change.what == "kept" and not change.column and change.row not in left
        )
        yield replace(change, what="removed") if is_lost else change


def _with_own_keys(file: Tables, tables: Tables, old: Record) -> Tables:
    """The file's models and uses get the keys that they have in mmal, where they may have been renamed."""
    file = dict(file)
    for table, (prefix, _) in KEYED.items():
        own = [row for row in tables.get(table, ()) if not is_blank(row)]
        known = {as_text(row.get("name")): row["key"] for row in own}
        known |= {row.get("name", ""): key for key, row in old.get(table, {}).items()}
        if table == "models" and len(own) == len(file[table]) == 1:
            known = {file[table][0]["name"]: own[0]["key"]}
        taken = {*known.values(), *(row.get("key") for row in tables.get(table, ()))}
        unused = (key for key in map(str, count()) if key not in taken)
        keys = {row["key"]: known.get(row["name"]) or next(unused) for row in file[table]}
        columns = {f"{prefix}.{before}": f"{prefix}.{after}" for before, after in keys.items()}
        file[table] = [row | {"key": keys[row["key"]]} for row in file[table]]
        file["tasks"] = [{columns.get(key, key): cell for key, cell in row.items()} for row in file["tasks"]]
    return file


def _with_own_ids(file: Tables, tables: Tables, old: Record, notes: list[str]) -> Tables:
    """A row put into a file renumbers the tasks below it. They are then known by their names, and keep their ids."""
    former = list(old.get("tasks", {}).values()) or [row for row in tables["tasks"] if not is_blank(row)]
    before, after = _by_task_name(former), _by_task_name(file["tasks"])
    if all(before[name] == id for name, id in after.items() if name in before):
        return file
    ids = names_in(file["tasks"], "tasks")
    taken = {*names_in(tables["tasks"], "tasks"), *before.values()}
    unused = (id for id in map(str, count(len(former) + 1)) if id not in taken and id not in ids)
    new_ids = {id: before[name] for name, id in after.items() if name in before}
    new_ids |= {id: next(unused) for id in ids if id not in new_ids and id in taken}
    notes.append("The file numbers its tasks anew. They were matched by name, and keep the ids that they have here.")
    file = file | {"tasks": [row | {"id": new_ids.get(row["id"], row["id"])} for row in file["tasks"]]}
    return renamed(file, "tasks", new_ids, ids)


def _by_task_name(rows: list[Row]) -> dict[str, str]:
    """The ids, by name and by which task of that name it is."""
    ids: dict[str, str] = {}
    seen: dict[str, int] = {}
    for row in rows:
        if name := as_text(row.get("name")):
            seen[name] = seen.get(name, 0) + 1
            ids[f"{name}\t{seen[name]}"] = as_text(row.get("id"))
    return ids


def _label(table: str, row: Row) -> str:
    if table == "precedence":
        return f"{as_text(row.get('before'))} → {as_text(row.get('after'))}"
    columns = ("id", "name") if table == "tasks" else ("name",) if table in KEYED else _ROW_NAMES[table]
    return " ".join(as_text(row.get(column)) for column in columns).strip()


class _Merger:
    """Of one table. `old` is None if no earlier file is known."""

    def __init__(
        self, table: str, old: Mapping[str, Row] | None, titles: Mapping[str, str], changes: list[Change]
    ) -> None:
        self.table, self.old, self.titles, self.changes = table, old, titles, changes

    def _note(self, what: str, row: Row, column: str = "", before: str = "", after: str = "") -> None:
        title = self.titles.get(column, column)
        self.changes.append(Change(what, TITLES[self.table], _label(self.table, row), title, before, after))

    def merged(self, own: list[Row], file: list[Row]) -> list[Row]:
        """In the file's order, and then what only mmal has."""
        old = self.old or {}
        by_name = {_name(self.table, row): row for row in reversed(own) if self.table == "line" or not is_blank(row)}
        rows, matched = [], set()
        for row in file:
            name = _name(self.table, row)
            if name in by_name:
                matched.add(id(by_name[name]))
                rows.append(self._merged_row(by_name[name], row, old.get(name)))
            elif name in old:
                self._note("kept", row, after="deleted in mmal")
            else:
                self._note("added", row)
                rows.append(row)
        for row in own:
            if id(row) in matched or is_blank(row):
                continue
            if _name(self.table, row) in old:
                self._note("removed", row)
            else:
                self._note("kept", row, after="not in the file")
                rows.append(row)
        return rows

    def _merged_row(self, own: Row, file: Row, old: Row | None) -> Row:
        merged = dict(own)
        here, new = _cells(self.table, own), _cells(self.table, file)
        for column in dict.fromkeys([*new, *(old or ()), *here]):
            mine, theirs, former = here.get(column, ""), new.get(column, ""), (old or {}).get(column, "")
            if mine == theirs:
                continue
            is_default = (
                old is None and self.table == "models" and (column, theirs) in (("demand", "1"), ("name", "Product"))
            )
            if theirs == former or is_default:
                self._note("kept", own, column, after=mine or "emptied in mmal")
            else:
                merged[column] = file.get(column, "")
                self._note("changed", own, column, mine, theirs)
        return merged
