"""Turns a task table whose columns are known, and the sheets around it, into a line."""

import re
from collections import defaultdict
from typing import Any

from mmal_core.errors import Fault, InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_text, is_nothing, join_names, split_names
from mmal_core.files.importing import durations, facts
from mmal_core.files.importing.arc_sheets import Link, arcs_in
from mmal_core.files.importing.grids import Grid
from mmal_core.files.importing.references import Ids, backward_shares, natural
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.roles import ARCS, Roles, filled_down
from mmal_core.files.importing.vocabulary import meaning, model_name
from mmal_core.files.tables import TITLES, Row, Tables, from_tables
from mmal_core.files.units import split_unit
from mmal_core.line import Line, check_size

_ONE_MODEL = "Product"


class Assembly:
    def __init__(self, roles: Roles, others: list[Grid], decimal: str | None, notes: list[str]) -> None:
        self.roles, self.region, self.others, self.notes = roles, roles.region, others, notes
        self.tables: Tables = {table: [] for table in TITLES}
        self.places: dict[tuple[str, int, str], str] = {}
        self.faults = [Fault(question) for question in roles.questions]
        self.used: set[str] = set()  # names of the other sheets that gave something
        self.own = roles.id_texts(next(iter(roles.columns("id")), None))
        self.ids, self.times = Ids(self.own), roles.columns("time")
        if not self.times:
            raise InputError(
                f"No column of {self.region.grid.name} holds task times. Say which does, as in --column C=time."
            )
        cells = (cell for column in roles.columns("time", "deviation", "duplication_cost") for cell in column.cells)
        self.mark = decimal or durations.decimal_mark(cells, self.region.grid.separator)
        self.unit = next(filter(None, map(self._unit, self.times)), "")
        by_row = next(iter(roles.columns("model")), None)
        self.row_models = filled_down(by_row.texts) if by_row else None
        self.models = list(dict.fromkeys(self.row_models)) if self.row_models else self._model_names()
        check_size(len(self.ids.place), len(self.models))

    def line(self, name: str) -> Line:
        self.tables["line"] = [{"name": name, "time_unit": self.unit, "cycle_time": self._cycle_time()}]
        self._tasks()
        self._models()
        self._arcs()
        if unused := [f"“{grid.name}”" for grid in self.others if grid.name not in self.used]:
            self.notes.append(f"Nothing was taken from {listing(unused)}.")
        return from_tables(self.tables, self._locate, self.faults)

    def _locate(self, table: str, row: int, column: str) -> str:
        return self.places.get((table, row, column)) or self.places.get((table, row, "")) or self.region.grid.name

    def _place(self, index: int, column: Column) -> str:
        return self.region.grid.place(self.region.rows[index], column.index, column.header)

    def _unit(self, column: Column) -> str:
        clock = any(durations.clock_seconds(cell) is not None for cell in column.cells)
        return "s" if clock else split_unit(column.header)[1] or durations.unit_of(column.cells)

    def _number(self, cell: Any, place: str, unit: str = "") -> Any:
        try:
            return durations.value_of(cell, self.mark, unit, self.unit)
        except InputError as error:
            self.faults.append(Fault(f"{place}: {error}"))
            return 1

    def _model_names(self) -> list[str]:
        if len(self.times) == 1:
            header = self.times[0].header
            return [
                model_name(header) or _ONE_MODEL
                if header.startswith("Time ") or meaning(header) == "model"
                else _ONE_MODEL
            ]
        names = [model_name(column.header) for column in self.times]
        if all(names) and len(set(names)) == len(names):
            return names
        headers = [column.header for column in self.times]
        return (
            headers
            if all(headers) and len(set(headers)) == len(headers)
            else [f"Model {n + 1}" for n in range(len(names))]
        )

    def _tasks(self) -> None:
        rows, row_of = self.tables["tasks"], dict[str, int]()
        details = self.roles.columns("id", "name", "side", "deviation", "station", "duplication_cost")
        units = {column.index: self._unit(column) for column in self.roles.columns("time", "deviation")}
        for index, id in enumerate(self.own):
            if not self.row_models or id not in row_of:
                row_of[id] = len(rows)
                self.places["tasks", len(rows), ""] = self.region.grid.place(self.region.rows[index])
                rows.append({"id": id})
            number = row_of[id]
            keys = [self.models.index(self.row_models[index])] if self.row_models else range(len(self.models))
            for key, column in zip(keys, self.times):
                place = self.places["tasks", number, f"times.{key}"] = self._place(index, column)
                if f"times.{key}" in rows[number]:
                    self.faults.append(Fault(f"{place}: Task {id} has a second row for model {self.models[key]}."))
                rows[number][f"times.{key}"] = self._number(column.cells[index], place, units[column.index])
            for column in details:
                role, cell = self.roles.role[column.index], column.cells[index]
                if is_nothing(rows[number].get(role)) or role == "id":
                    place = self.places["tasks", number, role] = self._place(index, column)
                    numeric = role in ("deviation", "duplication_cost")
                    rows[number][role] = (
                        id
                        if role == "id"
                        else self._number(cell, place, units.get(column.index, ""))
                        if numeric
                        else cell
                    )
        self._number_stations(rows)
        if idle := [
            row["id"] for row in rows if row["id"] and not any(row[key] for key in row if key.startswith("times."))
        ]:
            self.notes.append(f"Task {listing(idle)} has no time, so no model needs it.")
        clocks = [
            durations.clock_seconds(cell) for column in self.times for cell in column.cells if not is_nothing(cell)
        ]
        if len(clocks) > 2 and all(seconds is not None and seconds % 60 == 0 for seconds in clocks):
            self.notes.append(
                "The clock cells are all whole minutes. If 0:42 meant 42 seconds, the sheet took it for hours and "
                "minutes."
            )

    def _number_stations(self, rows: list[Row]) -> None:
        """Stations may have names, such as WS10 and WS20."""
        names = {as_text(row.get("station")) for row in rows if not is_nothing(row.get("station"))}
        if not all(name.isascii() and name.isdigit() and 0 < int(name[:9]) <= len(rows) + 10 for name in names):
            number = {name: place for place, name in enumerate(sorted(names, key=natural), 1)}
            self.notes.append(f"The stations {listing(number, 4)} are numbered from 1 in that order.")
            for row in rows:
                row["station"] = number.get(as_text(row.get("station")))

    def _cycle_time(self) -> Any:
        grid, first = self.region.grid, min(self.region.rows)
        sources = [(grid, [*range(min(first, self.region.header_row or first, 200)), *self.region.aside[:200]])]
        for source, rows in [*sources, *((other, range(min(len(other.rows), 200))) for other in self.others)]:
            if found := facts.cycle_time_in(source, rows):
                self.used.add(source.name)
                self.places["line", 0, ""] = found[2]
                return self._number(found[0], found[2], found[1])
        constant = (own for own in self.roles.columns("ignore") if own.named == "cycle" and len(set(own.numbers)) == 1)
        return next((self._number(own.filled[0], str(own), self._unit(own)) for own in constant), None)

    def _demand(self) -> dict[str, Row]:
        for column in self.roles.columns("demand") if self.row_models else ():
            given = [(model, index) for index, model in enumerate(self.row_models or ()) if column.texts[index]]
            return {
                model: {"demand": facts.without_percent(column.cells[i]), "place": self._place(i, column)}
                for model, i in reversed(given)
            }
        for row in [*self.region.aside, *range(self.region.header_row or 0)] if not self.row_models else ():
            label = next((as_text(cell) for cell in self.region.grid.rows[row] if as_text(cell)), "")
            cells = [facts.without_percent(self.region.cell(row, column.index)) for column in self.times]
            if (
                meaning(label) == "demand"
                and all(is_nothing(cell) or durations.rough_value(cell) is not None for cell in cells)
                and any(cells)
            ):
                return {
                    model: {"demand": cell, "place": self.region.grid.place(row)}
                    for model, cell in zip(self.models, cells)
                }
        outside = [
            cells if row not in set(self.region.rows[:200]) and row != self.region.header_row else []
            for row, cells in enumerate(self.region.grid.rows[:200])
        ]
        for grid in (
            [*self.others, Grid(self.region.grid.name, outside, self.region.grid.separator)]
            if len(self.models) > 1
            else ()
        ):
            if found := facts.demand_in(grid, self.models):
                self.used.add(grid.name)
                return found
        return {}

    def _models(self) -> None:
        demand = self._demand()
        for key, name in enumerate(self.models):
            own = demand.get(name, {})
            place = self.places["models", key, ""] = own.get("place", self.region.grid.name)
            amount = self._number(own.get("demand"), place) if demand else 1
            phev = own.get("phev", bool(re.search(r"(?i)phev|plug.?in", name)))
            self.tables["models"].append({"key": str(key), "name": name, "demand": amount or 0, "phev": phev})
        if len(self.models) > 1 and not demand:
            self.notes.append("No demand was found, so all models get the same.")
        elif missing := [name for name in self.models if demand and name not in demand]:
            self.notes.append(f"No demand was found for {listing(missing)}, which gets none.")

    def _arcs(self) -> None:
        links = [link for column in self.roles.columns(*ARCS) for link in self._links(column)]
        for grid in self.others:
            if grid.name not in self.used and (found := arcs_in(grid, self.ids)) is not None:
                self.used.add(grid.name)
                links += found
        by_pair: dict[tuple[str, str], list[Link]] = defaultdict(list)
        for link in links:
            by_pair[link.before, link.after].append(link)
        for (before, after), own in by_pair.items():
            models = {name for link in own for name in split_names(link.model, self.models) or self.models}
            self.places["precedence", len(self.tables["precedence"]), ""] = own[0].place
            named = "" if models == set(self.models) else join_names(sorted(models))
            self.tables["precedence"].append({"before": before, "after": after, "models": named})
        if not links and len(self.own) > 1:
            self.notes.append("No arcs were found, so the tasks may be done in any order.")

    def _links(self, column: Column) -> list[Link]:
        readings = [self.ids.readings(cell) for cell in column.cells]
        certain = [(task, own[0]) for task, own in zip(self.own, readings) if len(own) == 1]
        backward = backward_shares(self.ids, [(task, other) for task, names in certain for other in names])[0]
        rising = [names == sorted(names, key=natural) for _, names in certain if len(names) > 1]
        stated = [task for task, own in zip(self.own, readings) if own[0]]
        per_model = self.row_models and len(set(stated)) < len(stated)  # and not just once, on a task's first row
        links = []
        for index, (task, options) in enumerate(zip(self.own, readings)):
            if len(options) > 1:
                options = self._likely(task, options, backward, bool(rising) and all(rising))
            place = self._place(index, column)
            if len(options) > 1:
                either = " or ".join(",".join(names) for names in options)
                self.faults.append(
                    Fault(
                        f"{place}: The number {column.texts[index]} could be the list {either}. Write it with a "
                        "semicolon."
                    )
                )
            model = join_names([self.row_models[index]]) if self.row_models and per_model else ""
            for other in options[0] if task and options[0] != [task] * (task == "0") else ():
                ends = (other, task) if self.roles.role[column.index] == "predecessors" else (task, other)
                links.append(Link(*ends, place, model))
        return links

    def _likely(self, task: str, options: list[list[str]], backward: float, rising: bool) -> list[list[str]]:
        """Keeps the readings that are like all the column's other lists: pointing the same way, and in order."""
        place = self.ids.place
        options = [names for names in options if task not in names] or options
        if backward in (0, 1) and task in place:
            options = [names for names in options if (place[names[1]] < place[task]) == backward] or options
        return [names for names in options if not rising or names == sorted(names, key=natural)] or options
