"""A workspace as a JSON file, format 1. A very large one is exported in parts, each a workspace file of its own."""

import contextlib
import json
from pathlib import Path, PurePath
from typing import Any

from dashboard.workspace.document import Document
from dashboard.workspace.storage import LINE, SCENARIO, Workspace, unused_name
from mmal_core import InputError, Result
from mmal_core.exact import count
from mmal_core.files.json_file import check_format, parse_json
from mmal_core.files.reading import source_of
from mmal_core.files.result_file import result_from_dict

FORMAT = 1
_SECTIONS = {"lines": LINE, "scenarios": SCENARIO}
PART_BYTES = 200 * 2**20  # importing takes about ten times a file's size in memory


def _stored(workspace: Workspace, kind: str) -> list[tuple[str, Any]]:
    loaded = (workspace.load(kind, entry.id) for entry in workspace.entries(kind))
    return [(entry.name, body) for entry, body in filter(None, loaded)]


def stored_scenarios(workspace: Workspace) -> dict[str, Result]:
    return {name: result_from_dict(body) for name, body in _stored(workspace, SCENARIO)}


def parts_of(workspace: Workspace) -> list[list[tuple[str, str]]]:
    """The kind and id of the entries in each file of an export."""
    parts: list[list[tuple[str, str]]] = [[]]
    filled = 0
    for kind in _SECTIONS.values():
        for id, size in workspace.sizes(kind).items():
            if filled and filled + size > PART_BYTES:
                parts.append([])
                filled = 0
            parts[-1].append((kind, id))
            filled += size
    return parts


def export_workspace(workspace: Workspace, part: int | None = None) -> bytes:
    """All of it, or one of its parts, counting from 0."""
    parts = parts_of(workspace)
    chosen = [entry for number, entries in enumerate(parts) if part in (None, number) for entry in entries]
    sections = {}
    for section, wanted in _SECTIONS.items():
        loaded = (workspace.load(kind, id) for kind, id in chosen if kind == wanted)
        sections[section] = [{"name": entry.name, "body": body} for entry, body in filter(None, loaded)]
    return json.dumps({"format": FORMAT, "kind": "workspace", **sections}, separators=(",", ":")).encode()


def _parsed(content: bytes) -> Any:
    try:
        return parse_json(content.decode(json.detect_encoding(content)))
    except UnicodeDecodeError as error:
        raise InputError(f"The file is not Unicode text (at byte {error.start:,}). Save it as UTF-8.") from None


def _entries(content: Any) -> dict[str, list[tuple[str, Any]]]:
    if not isinstance(content, dict) or content.get("kind") != "workspace":
        raise InputError("This is not an exported workspace. Lines and spreadsheets are opened on the Line page.")
    check_format(content, "an exported workspace", FORMAT)
    try:
        return {
            kind: [(str(entry["name"]).encode(errors="replace").decode(), entry["body"]) for entry in content[section]]
            for section, kind in _SECTIONS.items()
        }
    except (KeyError, TypeError):
        raise InputError("The workspace file is incomplete or damaged.") from None


def import_workspace(workspace: Workspace, content: bytes) -> str:
    """Adds what is not there yet, and replaces nothing. If any entry is damaged, none is added."""
    entries = _entries(_parsed(content))
    added = dict.fromkeys(_SECTIONS.values(), 0)
    for kind, check in ((LINE, Document.from_body), (SCENARIO, result_from_dict)):
        for _, body in entries[kind]:
            check(body)
    for kind, arriving in entries.items():
        present = _stored(workspace, kind)
        for name, body in arriving:
            if not any(stored == body and other.startswith(name) for other, stored in present):
                workspace.put(kind, unused_name(name, workspace.entries(kind)), body)
                added[kind] += 1
    return f"Added {count(added[LINE], 'line')} and {count(added[SCENARIO], 'scenario')}."


def scenarios_at(path: str | Path) -> dict[str, Result] | None:
    """As `scenarios_in`. Exports and saved results may be larger than any line file."""
    file = Path(path)
    if file.suffix.lower() != ".json" or not file.is_file():
        return scenarios_in(*source_of(path))
    try:
        return scenarios_in(file.name, file.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def scenarios_in(name: str, content: bytes) -> dict[str, Result] | None:
    """Those of an exported workspace or a saved result; None for any other file."""
    parsed = None
    with contextlib.suppress(InputError):
        parsed = _parsed(content)
    if isinstance(parsed, dict) and parsed.get("kind") == "workspace":
        return {title: result_from_dict(body) for title, body in _entries(parsed)[SCENARIO]}
    if isinstance(parsed, dict) and "problem" in parsed and "status" in parsed:
        if "line" not in parsed:
            raise InputError(f"{name} is a result without its line. Save one with mmal solve --save.")
        return {PurePath(name).stem: result_from_dict(parsed)}
    return None
