"""A file on its way in: its corrections, its reading, and the corrections that the workspace remembers."""

import contextlib
from dataclasses import replace

from dashboard.workspace.storage import PREFERENCE, StorageError, Workspace
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.importing.remembering import Memo, memo_of, recalled
from mmal_core.files.reading import Source, read_sources

_MEMOS, _MOST_MEMOS = "corrections", 50
_OF_SEVERAL_COLUMNS = ("time", "observation", "part", "station_time", "needed_by", "uses", "predecessors", "successors")


class Import:
    def __init__(self, sources: list[Source], workspace: Workspace) -> None:
        self.sources, self.workspace = sources, workspace
        self.correct(Corrections())
        remembered = recalled(self._memos(), self.reading.understood.grids)
        if remembered and remembered != self.corrections:
            self.correct(remembered)
            self.is_recalled = True

    def correct(self, corrections: Corrections) -> None:
        self.corrections = corrections
        self.reading = read_sources(self.sources, corrections)
        self.is_recalled = False

    def _on_shown_table(self) -> Corrections:
        """A correction is meant for the sheet that is shown, in the direction shown."""
        roles, given = self.reading.understood.roles, self.corrections
        if not roles:
            return given
        sheet = roles.region.grid.name if len(self.reading.understood.grids) > 1 else None
        return replace(given, sheet=sheet, transpose=roles.region.grid.is_turned or given.transpose)

    def show_sheet(self, name: str) -> None:
        self.correct(Corrections(name, decimal=self.corrections.decimal, encoding=self.corrections.encoding))

    def turn(self, is_turned: bool) -> None:
        self.correct(replace(self._on_shown_table(), transpose=is_turned, header_row=None, columns={}))

    def select(self, cells: str | None) -> None:
        """Roles stay with the columns that are still in the range."""
        given = replace(self._on_shown_table(), range=cells, header_row=None)
        self.correct(replace(given, columns={}))
        roles = self.reading.understood.roles
        names = {roles.region.key(column) for column in roles.region.columns} if roles else set()
        if kept := {name: role for name, role in given.columns.items() if name in names}:
            self.correct(replace(given, columns=kept))

    def set_header_row(self, row: int) -> None:
        self.correct(replace(self._on_shown_table(), header_row=row))

    def set_role(self, index: int, role: str) -> None:
        """The other columns that show this role keep it if several may, and otherwise lose it."""
        roles = self.reading.understood.roles
        column = next((own for own in roles.region.columns if own.index == index), None) if roles else None
        if not roles or not column:
            return
        given, region = self._on_shown_table(), roles.region
        others = [own for own in roles.columns(role) if own is not column]
        columns = dict(given.columns)
        if role in _OF_SEVERAL_COLUMNS:
            columns |= region.assign(others, role)
        elif role != "ignore":
            columns = {name: own for name, own in columns.items() if own != role}
        self.correct(replace(given, columns=columns | region.assign([column], role)))

    def _memos(self) -> list[Memo]:
        try:
            stored = self.workspace.load(PREFERENCE, _MEMOS)
        except StorageError:
            return []
        return [memo for memo in stored[1] if isinstance(memo, dict)] if stored and isinstance(stored[1], list) else []

    def remember(self) -> None:
        """Reading a layout without corrections forgets those that it had."""
        if not (roles := self.reading.understood.roles):
            return
        memos, grids = self._memos(), self.reading.understood.grids
        kept = [memo for memo in memos if not recalled([memo], grids)]
        if self.corrections != Corrections():
            kept.insert(0, memo_of(roles.region, self.corrections))
        if kept != memos:
            with contextlib.suppress(StorageError):  # saving the line itself reports this
                self.workspace.put(PREFERENCE, "", kept[:_MOST_MEMOS], id=_MEMOS)
