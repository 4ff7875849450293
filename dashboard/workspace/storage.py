"""Workspaces: each visitor's lines and scenarios, in one SQLite file. docs/files.md describes the formats."""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mmal_core.errors import InputError

VERSION = 1
_SCHEMA = """
CREATE TABLE IF NOT EXISTS entries (
    workspace TEXT NOT NULL, kind TEXT NOT NULL, id TEXT NOT NULL, name TEXT NOT NULL,
    revision INTEGER NOT NULL, created REAL NOT NULL, body TEXT NOT NULL,
    PRIMARY KEY (workspace, kind, id)
)"""
_ONE = "workspace = ? AND kind = ? AND id = ?"
LINE, SCENARIO, PREFERENCE = "line", "scenario", "preference"


class StorageError(InputError):
    """The store cannot be used. Work goes on in memory."""


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    revision: int


class Workspace:
    """Only a hash of the key is stored, so the file does not open anyone's workspace on a running server."""

    def __init__(self, folder: Path, key: str) -> None:
        self.file = folder / "workspaces.sqlite"
        self.owner = hashlib.sha256(key.encode()).hexdigest()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with closing(sqlite3.connect(self.file, timeout=10)) as database, database:
                version = database.execute("PRAGMA user_version").fetchone()[0]
                if version > VERSION:
                    raise StorageError("The saved work was written by a newer mmal: upgrade to open it.")
                if version < VERSION:
                    database.executescript(f"{_SCHEMA}; PRAGMA user_version = {VERSION}")
                yield database
        except (OSError, sqlite3.Error) as error:
            raise StorageError(f"The file {self.file.name} in the data folder cannot be used: {error}.") from None

    def entries(self, kind: str) -> list[Entry]:
        with self._transaction() as database:
            query = "SELECT id, name, revision FROM entries WHERE workspace = ? AND kind = ? ORDER BY created, rowid"
            return [Entry(*row) for row in database.execute(query, (self.owner, kind))]

    def load(self, kind: str, id: str) -> tuple[Entry, Any] | None:
        with self._transaction() as database:
            query = f"SELECT name, revision, body FROM entries WHERE {_ONE}"
            row = database.execute(query, (self.owner, kind, id)).fetchone()
        return (Entry(id, row[0], row[1]), json.loads(row[2])) if row else None

    def put(self, kind: str, name: str, body: Any, id: str | None = None) -> Entry:
        """A new entry or, with `id`, one that replaces whatever is there."""
        entry = Entry(id or secrets.token_hex(5), name, 1)
        with self._transaction() as database:
            values = self.owner, kind, entry.id, name, entry.revision, time.time(), json.dumps(body)
            database.execute("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", values)
        return entry

    def update(self, kind: str, entry: Entry, name: str, body: Any) -> Entry | None:
        """Returns None, and changes nothing, if another tab has changed or deleted the entry since it was read."""
        with self._transaction() as database:
            query = f"UPDATE entries SET name = ?, body = ?, revision = revision + 1 WHERE {_ONE} AND revision = ?"
            changed = database.execute(query, (name, json.dumps(body), self.owner, kind, entry.id, entry.revision))
            return Entry(entry.id, name, entry.revision + 1) if changed.rowcount else None

    def rename(self, kind: str, id: str, name: str) -> None:
        with self._transaction() as database:
            database.execute(f"UPDATE entries SET name = ? WHERE {_ONE}", (name, self.owner, kind, id))

    def delete(self, kind: str, id: str) -> None:
        with self._transaction() as database:
            database.execute(f"DELETE FROM entries WHERE {_ONE}", (self.owner, kind, id))


def unused_name(name: str, entries: list[Entry]) -> str:
    taken = {entry.name for entry in entries}
    candidates = (f"{name} ({number})" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)
