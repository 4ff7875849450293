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
_PUT = "INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)"
LINE, SCENARIO, PREFERENCE = "line", "scenario", "preference"
_LINK = "link"  # lets a key open another key's workspace, whose hash is the entry's name


class StorageError(InputError):
    """The store cannot be used. Work goes on in memory."""


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    revision: int


def _hashed(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def _entries(database: sqlite3.Connection, owner: str, kind: str) -> list[Entry]:
    query = "SELECT id, name, revision FROM entries WHERE workspace = ? AND kind = ? ORDER BY created, rowid"
    return [Entry(*row) for row in database.execute(query, (owner, kind))]


def _linked(database: sqlite3.Connection, key_hash: str) -> str | None:
    row = database.execute(f"SELECT name FROM entries WHERE {_ONE}", (key_hash, _LINK, "")).fetchone()
    return row[0] if row else None


def _link(database: sqlite3.Connection, key_hash: str, owner: str) -> None:
    database.execute(_PUT, (key_hash, _LINK, "", owner, 1, time.time(), "null"))


class Workspace:
    """Only a hash of the key is stored, so the file does not open anyone's workspace on a running server."""

    def __init__(self, folder: Path, key: str) -> None:
        self.file = folder / "workspaces.sqlite"
        self._key_hash = _hashed(key)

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

    def _owner(self, database: sqlite3.Connection) -> str:
        """Looked up each time, so that all of a browser's tabs follow it to another workspace."""
        return _linked(database, self._key_hash) or self._key_hash

    def owner(self) -> str:
        """The hash under which this workspace's entries are stored."""
        with self._transaction() as database:
            return self._owner(database)

    def open_to(self, key: str) -> None:
        """Let a second key open this workspace."""
        with self._transaction() as database:
            _link(database, _hashed(key), self._owner(database))

    def opened_by(self, key: str) -> str | None:
        """The owner of the workspace that has been opened to this second key."""
        with self._transaction() as database:
            return _linked(database, _hashed(key))

    def has_other_keys(self) -> bool:
        with self._transaction() as database:
            query = "SELECT 1 FROM entries WHERE kind = ? AND name = ? AND workspace != ?"
            return bool(database.execute(query, (_LINK, self._owner(database), self._key_hash)).fetchone())

    def switch_to(self, owner: str, bring_work: bool) -> int:
        """Make this key open another workspace. Returns how many lines and scenarios were moved there."""
        with self._transaction() as database:
            former = self._owner(database)
            _link(database, self._key_hash, owner)
            moved = 0
            for kind in (LINE, SCENARIO) if bring_work else ():
                present = _entries(database, owner, kind)
                for entry in _entries(database, former, kind):
                    name = unused_name(entry.name, present)
                    query = f"UPDATE entries SET workspace = ?, name = ? WHERE {_ONE}"
                    database.execute(query, (owner, name, former, kind, entry.id))
                    present.append(Entry(entry.id, name, entry.revision))
                    moved += 1
            return moved

    def sizes(self, kind: str) -> dict[str, int]:
        """The bytes of each entry's JSON, by id and in the order of `entries`."""
        with self._transaction() as database:
            size = "octet_length(body)" if sqlite3.sqlite_version_info >= (3, 43) else "length(CAST(body AS BLOB))"
            query = f"SELECT id, {size} FROM entries WHERE workspace = ? AND kind = ? ORDER BY created, rowid"
            return dict(database.execute(query, (self._owner(database), kind)))

    def entries(self, kind: str) -> list[Entry]:
        with self._transaction() as database:
            return _entries(database, self._owner(database), kind)

    def load(self, kind: str, id: str) -> tuple[Entry, Any] | None:
        with self._transaction() as database:
            query = f"SELECT name, revision, body FROM entries WHERE {_ONE}"
            row = database.execute(query, (self._owner(database), kind, id)).fetchone()
        return (Entry(id, row[0], row[1]), json.loads(row[2])) if row else None

    def put(self, kind: str, name: str, body: Any, id: str | None = None) -> Entry:
        """A new entry or, with `id`, one that replaces whatever is there."""
        entry = Entry(id or secrets.token_hex(5), name, 1)
        with self._transaction() as database:
            values = self._owner(database), kind, entry.id, name, entry.revision, time.time(), json.dumps(body)
            database.execute(_PUT, values)
        return entry

    def update(self, kind: str, entry: Entry, name: str, body: Any) -> Entry | None:
        """Returns None, and changes nothing, if another tab has changed or deleted the entry since it was read."""
        with self._transaction() as database:
            query = f"UPDATE entries SET name = ?, body = ?, revision = revision + 1 WHERE {_ONE} AND revision = ?"
            values = name, json.dumps(body), self._owner(database), kind, entry.id, entry.revision
            changed = database.execute(query, values)
            return Entry(entry.id, name, entry.revision + 1) if changed.rowcount else None

    def rename(self, kind: str, id: str, name: str) -> None:
        with self._transaction() as database:
            database.execute(f"UPDATE entries SET name = ? WHERE {_ONE}", (name, self._owner(database), kind, id))

    def delete(self, kind: str, id: str) -> None:
        with self._transaction() as database:
            database.execute(f"DELETE FROM entries WHERE {_ONE}", (self._owner(database), kind, id))


def unused_name(name: str, entries: list[Entry]) -> str:
    taken = {entry.name for entry in entries}
    candidates = (f"{name} ({number})" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)
