"""What one browser tab is doing: its workspace, its line, and its settings, which the URL mirrors."""

import contextlib
from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.server import admission, cookies, deployment
from dashboard.sitemap import page_of
from dashboard.workspace.document import Document, examples
from dashboard.workspace.storage import LINE, PREFERENCE, Entry, StorageError, Workspace
from mmal_core import InputError, Line
from mmal_core.files.tables import Tables
from mmal_core.settings import Settings, as_text, values_of

FIRST_EXAMPLE = "car-trim"
EVERYWHERE = ("cycle_time", "phev_share", "mix", "mps_size")  # settings that hold across pages
_KEPT = ("view", "lesson", "rule", "problem")  # where the visitor is; all other settings belong to one line
_NO_COOKIE = (
    "This browser has not kept mmal's cookie, so it will not find your work again. "
    "Note down the recovery code, under Workspace on the Line page."
)


class Visit:
    def __init__(self, id: str, key: str) -> None:
        self.id, self.key = id, key
        self.workspace = Workspace(deployment.data_dir(), key)
        self.document = Document.of(examples()[FIRST_EXAMPLE], FIRST_EXAMPLE)
        self.page = ""
        self.values: dict[tuple[str, str], str] = {}  # by page and name, as text; only those the user has set
        self.memory: dict[str, Any] = {}  # what widgets keep for as long as this line is open
        self.notices: list[str] = []

    def value(self, name: str, page: str | None = None) -> str | None:
        return self.values.get(self._slot(name, page))

    def set(self, name: str, text: str | None, page: str | None = None) -> None:
        if text is None:
            self.values.pop(self._slot(name, page), None)
        else:
            self.values[self._slot(name, page)] = text

    def _slot(self, name: str, page: str | None) -> tuple[str, str]:
        return "" if name in EVERYWHERE else page or self.page, name

    def own_lines(self) -> list[Entry]:
        try:
            return self.workspace.entries(LINE)
        except StorageError as error:
            self.document.unsaved = str(error)
            return []

    def open(self, id: str) -> bool:
        """Open an example or one of the visitor's lines."""
        if id in examples():
            self.show(Document.of(examples()[id], id))
        elif stored := self.workspace.load(LINE, id):
            self.show(Document.from_body(stored[1], stored[0]))
        return self.document.id == id

    def show(self, document: Document) -> None:
        self.document, self.memory = document, {}
        self.values = {slot: text for slot, text in self.values.items() if slot[1] in _KEPT}
        self._remember_line()

    def add(self, document: Document) -> None:
        document.save(self.workspace)
        self.show(document)

    def open_equal(self, line: Line) -> None:
        """Open this line, without adding it again if it is an example or already stored."""
        if line == self.document.line:
            self.show(self.document)
            return
        named = [entry.id for entry in self.own_lines() if entry.name.startswith(line.name)]
        for id in [*(name for name, example in examples().items() if example == line), *named]:
            if self.open(id) and self.document.line == line:
                return
        self.add(Document.of(line))

    def adopt(self, settings: Settings) -> str:
        """Make these the settings of their problem's page. Returns that page."""
        page = page_of(settings.problem)
        self.values = {slot: text for slot, text in self.values.items() if slot[0] not in ("", page)}
        for name, value in values_of(settings).items():
            if value != getattr(type(settings), name) or name in ("assignment", "time_limit"):  # pages' own defaults
                self.set(name, as_text(value), page)
        return page

    def edit(self, tables: Tables) -> None:
        if tables != self.document.tables:
            self.document.change(tables)
            self.save()

    def save(self) -> None:
        id = self.document.id
        if notice := self.document.save(self.workspace):
            self.notices.append(notice)
        if self.document.id != id:
            self._remember_line()

    def _remember_line(self) -> None:
        with contextlib.suppress(StorageError):  # saving the line itself reports this
            self.workspace.put(PREFERENCE, "", self.document.id, id="line")

    def arrive(self, parameters: Mapping[str, str]) -> None:
        """Take the line and the settings from the address that the visitor opened."""
        try:
            last = self.workspace.load(PREFERENCE, "line")
        except StorageError:
            last = None
        wanted = parameters.get("line")
        try:
            if wanted and not self.open(wanted):
                self.notices.append("The link names a line that is not in your workspace. Ask its owner for the file.")
                parameters, wanted = {}, None
            if last and not wanted:
                self.open(last[1])
        except InputError as error:
            self.notices.append(str(error))
        for name, text in parameters.items():
            if name != "line":
                self.set(name.replace("-", "_"), text)

    def start_over(self) -> None:
        """The browser has moved to another workspace: open the line that was last open there."""
        self.document = Document.of(examples()[FIRST_EXAMPLE], FIRST_EXAMPLE)
        self.values = {}
        self.memory = {}
        self.arrive({})

    def address(self) -> dict[str, str]:
        own = {name.replace("_", "-"): text for (page, name), text in self.values.items() if page in ("", self.page)}
        return {"line": self.document.id} | own


def visit() -> Visit:
    return st.session_state["visit"]


def begin_run(page: str) -> None:
    if "visit" not in st.session_state:
        context = get_script_run_ctx()
        key = cookies.key_in(st.context.cookies) if has_private_workspace() else deployment.PERSONAL
        new = Visit(context.session_id if context else "", key or cookies.new_key())
        if not key:
            new.notices.append(_NO_COOKIE)
        new.page = page
        new.arrive(st.query_params.to_dict())
        st.session_state["visit"] = new
    visit().page = page


def has_private_workspace() -> bool:
    """A server that others can reach, directly or through a proxy, gives each browser a workspace of its own."""
    on_loopback = st.get_option("server.address") in admission.LOOPBACK
    return not (on_loopback and admission.is_owner(st.context.headers))
