"""A day's orders from a spreadsheet: a row for each, with its options as a list or as a column of ticks each."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import count, listing
from mmal_core.files.cells import as_flag, as_number, as_text, is_nothing, split_names
from mmal_core.files.importing.grids import Grid, grids_of
from mmal_core.line import Line
from mmal_core.plant import Order

_HEADER_ROWS = 30  # at the top of a sheet, in which the header is looked for
_TICKS = {"✓", "✔", "☑", "●", "•", "×", "✗", "+", "j"}
# By role, the headers that mean it, the surest first. They are compared without case, spaces or punctuation.
_HEADERS = {
    "id": "orderid orderno ordernumber ordernr order auftragsnummer auftragsnr auftrag commande pedido ordine sipariş "
    "siparişno vin serial serialno serialnumber id job unit no nr number",
    "model": "model modell modèle modelo modello variant variante product produkt type typ ürün",
    "options": "options option optionen opciones opzioni extras features equipment ausstattung sonderausstattung",
    "quantity": "quantity qty units count amount menge anzahl stück quantité cantidad quantità adet",
}
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")  # as a spreadsheet shows a formula that fails
_TOTALS = {"total", "totals", "sum", "summe", "gesamt", "toplam"}


@dataclass
class _Columns:
    grid: Grid
    header: int
    roles: dict[str, int] = field(default_factory=dict)
    ticks: dict[int, str] = field(default_factory=dict)  # the option of each column

    def title(self, column: int) -> str:
        return as_text(_cell(self.grid.rows[self.header], column))

    def place(self, row: int, column: int) -> str:
        return self.grid.place(row, column, self.title(column))

    def merit(self) -> tuple[bool, int]:
        return not self.grid.hidden, len(self.roles) + len(self.ticks)


def with_orders(line: Line, name: str, content: bytes) -> tuple[Line, list[str]]:
    """The line with this file's orders in place of its own, and sentences on what was understood."""
    notes: list[str] = []
    grids = grids_of(name, content, notes=notes)
    candidates = [columns for grid in grids for columns in _headers(line, grid)]
    if not candidates:
        raise InputError(
            f"No orders were found in {name}. It needs a header row, and a column “Model” with one of "
            f"{listing(model.name for model in line.models)} in each row."
        )
    columns = max(candidates, key=_Columns.merit)
    orders = _Reader(line, columns).orders()
    if not orders:
        raise InputError(f"{columns.grid.place(columns.header)} is a header, but no order follows it.")
    used = [columns.title(column) for column in sorted([*columns.roles.values(), *columns.ticks])]
    read = f"Read {count(len(orders), 'order')} from {columns.grid.name}, with the columns {listing(used)}."
    return replace(line, orders=orders), [read, *notes, *_left_out(columns)]


def _key(cell: Any) -> str:
    return "".join(letter for letter in as_text(cell).casefold() if letter.isalnum())


def _cell(cells: list[Any], column: int | None) -> Any:
    return cells[column] if column is not None and column < len(cells) else None


def _loosely(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("-", " ").replace("_", " ").split())


def _spellings(names: Collection[str]) -> dict[str, str]:
    """Each name as it is, and whatever its case, spaces and hyphens where that is clear."""
    alike = Counter(_loosely(name) for name in names)
    return {_loosely(name): name for name in names if alike[_loosely(name)] == 1} | {name: name for name in names}


def _named(spellings: dict[str, str], text: str) -> str | None:
    return spellings.get(text) or spellings.get(_loosely(text))


def _headers(line: Line, grid: Grid) -> Iterator[_Columns]:
    """Each row that could be the header. A column of the line's models is known by its cells, whatever its title."""
    options = _spellings([option.name for option in line.options])
    models = _spellings([model.name for model in line.models])
    for row, cells in enumerate(grid.rows[:_HEADER_ROWS]):
        if any(_named(models, as_text(cell)) for cell in cells) and not any(_key(cell) == "model" for cell in cells):
            return  # the orders have begun
        columns = _Columns(grid, row)
        columns.ticks = {column: name for column, cell in enumerate(cells) if (name := _named(options, as_text(cell)))}
        titled = {
            _key(cell): column for column, cell in reversed(list(enumerate(cells))) if column not in columns.ticks
        }
        for role, words in _HEADERS.items():
            if found := [titled[word] for word in words.split() if word in titled]:
                columns.roles[role] = found[0]
        below = grid.rows[row + 1 : row + 1 + _HEADER_ROWS]
        known = {
            column: sum(bool(_named(models, as_text(_cell(later, column)))) for later in below)
            for title, column in titled.items()
            if title
        }
        if not known.get(columns.roles.get("model", -1)):
            free = [column for column in known if known[column] and column not in columns.roles.values()]
            if free:
                columns.roles["model"] = max(free, key=known.__getitem__)
        if "model" in columns.roles or (len(line.models) == 1 and (columns.roles or columns.ticks)):
            yield columns


def _tick(cell: Any) -> Any:
    return True if as_text(cell).casefold() in _TICKS else as_flag(cell)


def _left_out(columns: _Columns) -> Iterator[str]:
    """A column of ticks may well be an option that the line spells differently."""
    body = list(enumerate(columns.grid.rows))[columns.header + 1 :]
    others = []
    for column in range(len(columns.grid.rows[columns.header])):
        if column in columns.ticks or column in columns.roles.values() or not columns.title(column):
            continue
        ticks = {row: _tick(_cell(cells, column)) for row, cells in body}
        if any(ticks.values()) and all(isinstance(tick, bool) for tick in ticks.values()):
            first = next(row for row, tick in ticks.items() if tick)
            yield f"{columns.place(first, column)} is ticked, but the line has no such option: the column is not used."
        else:
            others.append(columns.title(column))
    if others:
        yield f"Not used: {listing(others)}. The orders keep the order of the rows."


class _Reader:
    def __init__(self, line: Line, columns: _Columns) -> None:
        self.line = line
        self.columns = columns
        self.models = _spellings([model.name for model in line.models])
        self.options = _spellings([option.name for option in line.options])
        self.faults: list[str] = []
        self.rows_of_ids: dict[str, int] = {}

    def orders(self) -> list[Order]:
        columns = self.columns
        used = [*columns.roles.values(), *columns.ticks]
        orders: list[Order] = []
        for row in range(columns.header + 1, len(columns.grid.rows)):
            cells = columns.grid.rows[row]
            texts = [as_text(_cell(cells, column)) for column in used]
            is_total = not _TOTALS.isdisjoint(map(_key, cells[:2])) and self.models.keys().isdisjoint(texts)
            if not any(texts) or is_total or cells == columns.grid.rows[columns.header]:
                continue
            model, options, quantity = self._model(row), self._options(row), self._quantity(row)
            limits.check(len(orders) + quantity, limits.ORDERS, "orders or more", columns.grid.name)
            ids = self._ids(row, len(orders), quantity)
            try:
                orders += [Order(id, model, options) for id in ids]
            except InputError as error:
                self.faults.append(f"{columns.grid.place(row)}: {error}")
        if self.faults:
            raise InputError(self.faults)
        return orders

    def _text(self, row: int, role: str) -> str:
        return as_text(_cell(self.columns.grid.rows[row], self.columns.roles.get(role)))

    def _fault(self, row: int, role: str, sentence: str) -> None:
        self.faults.append(f"{self.columns.place(row, self.columns.roles[role])}: {sentence}.")

    def _ids(self, row: int, before: int, quantity: int) -> list[str]:
        if "id" not in self.columns.roles:
            return [str(before + number) for number in range(1, quantity + 1)]
        id = self._text(row, "id")
        if not id or _ERROR.fullmatch(id):
            self._fault(row, "id", f"the id is the error {id}" if id else "the order has no id")
            return []
        ids = [id] if quantity == 1 else [f"{id}/{number}" for number in range(1, quantity + 1)]
        for name in {id, *ids}:
            if self.rows_of_ids.setdefault(name, row) != row:
                self._fault(row, "id", f"order {name} is already in row {self.rows_of_ids[name] + 1}")
                break
        return ids

    def _model(self, row: int) -> str:
        first = self.line.models[0].name
        if "model" not in self.columns.roles:
            return first
        text = self._text(row, "model")
        if not (model := _named(self.models, text)):
            problem = f"the model “{text}” is unknown" if text else "the order has no model"
            self._fault(row, "model", f"{problem}; the line has {listing(model.name for model in self.line.models)}")
        return model or first

    def _options(self, row: int) -> list[str]:
        chosen = []
        listed = self._text(row, "options")
        if not _named(self.options, listed):
            listed = "" if is_nothing(listed) else listed.replace("|", ",")
        for text in split_names(listed, self.options):
            if option := _named(self.options, text):
                chosen.append(option)
            else:
                known = listing(option.name for option in self.line.options) or "no options"
                self._fault(row, "options", f"the option “{text}” is unknown; the line has {known}")
        for column, option in self.columns.ticks.items():
            cell = _cell(self.columns.grid.rows[row], column)
            tick = _tick(cell)
            if tick is True or _named(self.options, as_text(cell)) == option:
                chosen.append(option)
            elif tick:
                place = self.columns.place(row, column)
                self.faults.append(f"{place}: “{as_text(cell)}” is no tick; use x, 1 or yes, or leave it empty.")
        return list(dict.fromkeys(chosen))

    def _quantity(self, row: int) -> int:
        text = self._text(row, "quantity")
        quantity = as_number(text) if text else 1
        if isinstance(quantity, int | float) and quantity >= 0 and quantity % 1 == 0:
            return int(quantity)
        self._fault(row, "quantity", f"“{text}” is no whole number of units")
        return 1
