"""Turns a task table whose columns are known, and what stands around it, into a line."""

import re
from collections import defaultdict
from statistics import fmean
from typing import Any

from mmal_core import limits
from mmal_core.errors import Fault
from mmal_core.exact import listing, show
from mmal_core.files.cells import is_nothing, join_names, split_names
from mmal_core.files.columns import TITLES, Row, Tables
from mmal_core.files.importing import takt
from mmal_core.files.importing.arc_columns import ArcColumn
from mmal_core.files.importing.arc_sheets import Link, arcs_in, matrix_in, speaks_of_arcs
from mmal_core.files.importing.corrections import ARCS
from mmal_core.files.importing.demand import Amount, Demand, without_percent
from mmal_core.files.importing.details import Details
from mmal_core.files.importing.grids import Broken
from mmal_core.files.importing.identity import filled_down
from mmal_core.files.importing.references import Ids, count_names
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.roles import MARKS, Roles
from mmal_core.files.importing.task_times import TaskTimes
from mmal_core.files.importing.vocabulary import folded, model_name, model_names, says
from mmal_core.files.tables import from_tables
from mmal_core.files.units import converted
from mmal_core.line import Line, check_size

_ONE_MODEL = "Product"
_FEWEST_UNANNOUNCED_ROWS = 3  # of arcs beside the tasks; the initials in a signature can equal two ids
_EVERY_MODEL = {"", "all", "both", "common", "alle", "tous", "todos", "tutti", "hepsi"}


class Assembly:
    def __init__(self, roles: Roles, decimal: str | None, notes: list[str]) -> None:
        self.roles, self.region, self.around, self.notes = roles, roles.region, roles.around, notes
        for column in roles.columns(*ARCS):
            limits.check(count_names(column.cells) - len(column.cells), limits.ARCS, "arcs or more")
        self.tables: Tables = {table: [] for table in TITLES}
        self.faults = [*self.region.faults, *self._broken_cells()]
        self.times = TaskTimes(roles, decimal, self.faults, notes)
        self.task_of_row = roles.id_texts(roles.first("id"))
        self.ids = Ids(self.task_of_row)
        self.row_models = self._row_models()
        self.models = self._model_names()
        check_size(len(self.ids.place), len(self.models))
        self.origins: list[dict[str, tuple[int, Column | None]]] = []  # of each task's cells: the entry and the column
        self.links: list[Link] = []  # one for each arc
        self.places: dict[tuple[str, int], str] = {}  # of the rows of the other tables

    def line(self, name: str) -> Line:
        self._tasks()
        self._models()
        self._arcs()
        cycle_time = self._cycle_time()
        self.tables["line"] = [{"name": name, "time_unit": self.times.unit, "cycle_time": cycle_time}]
        return from_tables(self.tables, self._locate, [Fault(text) for text in self.faults])

    def _locate(self, table: str, row: int, key: str) -> str:
        if table == "tasks":
            return self.region.place(*self.origins[row].get(key, self.origins[row][""]))
        return self.links[row].place if table == "precedence" else self.places.get((table, row), self.region.grid.title)

    def _broken_cells(self) -> list[str]:
        used = [column for column in self.region.columns if self.roles.role[column.index] != "ignore"]
        broken = [
            (n, column.index, column) for column in used for n, cell in enumerate(column.cells) if type(cell) is Broken
        ]
        sentences = []
        for number, index, column in sorted(broken):
            entry = self.region.entries[number]
            address = self.region.grid.address(entry.row, index + entry.shift)
            sentences.append(f"{self.region.place(number, column)}: {column.cells[number].sentence(address)}")
        return sentences

    def _row_models(self) -> list[list[str]] | None:
        """Where each task has one row, its cell may list several models, or stand for all."""
        column = self.roles.first("model")
        if not column:
            return None
        if len(self.ids.place) < len(self.task_of_row):
            return [[model or _ONE_MODEL] for model in filled_down(column.texts)]
        lists = [[] if folded(text) in _EVERY_MODEL else re.split(r"\s*[,;]\s*", text) for text in column.texts]
        every = list(dict.fromkeys(model for own in lists for model in own)) or [_ONE_MODEL]
        return [own or every for own in lists]

    def _model_names(self) -> list[str]:
        if self.row_models:
            return list(dict.fromkeys(model for own in self.row_models for model in own))
        columns = self._model_columns()
        headers = [column.header for column in columns]
        if len(columns) == 1 and not self.roles.columns("needed_by"):
            is_named = (headers[0].startswith("Time ") and not says(headers[0], "filler")) or says(headers[0], "model")
            return [(model_name(headers[0]) if is_named and self.roles.columns("time") else "") or _ONE_MODEL]
        for names in (model_names(headers), headers):
            if all(names) and len(set(names)) == len(names):
                return names
        return [f"Model {number}" for number in range(1, len(columns) + 1)]

    def _model_columns(self) -> list[Column]:
        return self.roles.columns("needed_by") or self.roles.columns("time") or self.times.sources[:1]

    def _tasks(self) -> None:
        times = self.times.by_column()
        details = Details(self.times, self.tables)
        rows = self.tables["tasks"]
        row_of: dict[str, int] = {}
        timings: dict[tuple[str, str], list[Any]] = defaultdict(list)
        id_column = self.roles.first("id")
        by_station = [] if self.roles.columns("time") else self.roles.columns("station_time")
        marks = self.roles.columns("needed_by")
        for number, task in enumerate(self.task_of_row):
            for id, station, own in self._tasks_in_row(number, task, times, by_station, marks):
                if id not in row_of or not self.roles.has_several_rows_a_task:
                    row_of[id] = len(rows)
                    rows.append({"id": id, "station": station})
                    self.origins.append({"": (number, None), "id": (number, id_column)})
                row, origins = rows[row_of[id]], self.origins[row_of[id]]
                for model, column in own:
                    key = f"times.{model}"
                    if self.roles.columns("repeat"):
                        timings[id, key].append(times[column][number])
                    elif key in row:
                        sentence = f"Task {id} has a second row for model {self.models[model]}."
                        self.faults.append(f"{self.region.place(number, column)}: {sentence}")
                    row[key] = times[column][number]
                    origins[key] = number, column
                for key, (source, cells) in details.cells.items():
                    if not row.get(key):
                        row[key] = cells[number]
                        origins[key] = number, source
        for (id, key), repeated in timings.items():
            rows[row_of[id]][key] = _mean(repeated)
        details.number_stations(rows, [_station_name(column) for column in by_station])
        keys = [f"times.{model}" for model in range(len(self.models))]
        if idle := [row["id"] for row in rows if row["id"] and not any(map(row.get, keys))]:
            self.notes.append(f"Task {listing(idle)} has no time, so no model needs it.")

    def _tasks_in_row(
        self, number: int, id: str, times: dict[Column, list[Any]], by_station: list[Column], marks: list[Column]
    ) -> list[tuple[str, str, list[tuple[int, Column]]]]:
        """Each with its id, its station if its time's column says so, and the column of each model's time."""
        first = next(iter(times))
        if by_station:
            filled = [column for column in by_station if times[column][number]]
            if len(filled) > 1:
                return [(f"{id} {_station_name(column)}", _station_name(column), [(0, column)]) for column in filled]
            return [(id, _station_name(filled[0]) if filled else "", [(0, column) for column in filled])]
        if self.row_models:
            return [(id, "", [(self.models.index(model), first) for model in self.row_models[number]])]
        if marks:
            return [
                (id, "", [(model, first) for model, mark in enumerate(marks) if mark.texts[number].casefold() in MARKS])
            ]
        return [(id, "", list(enumerate(times)))]

    def _demand(self) -> Demand:
        column = self.roles.first("demand")
        if column and self.row_models:
            demand: Demand = {}
            for number, (models, cell) in enumerate(zip(self.row_models, column.cells)):
                if len(models) == 1 and models[0] not in demand and not is_nothing(cell):
                    demand[models[0]] = Amount(without_percent(cell), self.region.place(number, column), "")
            return demand
        return self.around.demand(self.region, [] if self.row_models else self._model_columns(), self.models)

    def _models(self) -> None:
        demand = self._demand()
        for key, name in enumerate(self.models):
            row: Row = {"key": str(key), "name": name, "demand": 0 if demand else 1}
            row["phev"] = bool(re.search(r"(?i)phev|plug.?in", name))
            if amount := demand.get(name):
                self.around.used.add(amount.sheet)
                self.places["models", key] = amount.place
                row["demand"] = (
                    amount.cell
                    if isinstance(amount.cell, Broken)
                    else self.times.number(amount.cell, amount.place) or 0
                )
                row["phev"] = row["phev"] if amount.phev is None else amount.phev
            self.tables["models"].append(row)
        if len(self.models) > 1 and not demand:
            self.notes.append(
                f"{listing(self.models, 4)} are taken as models. No demand was found, so all get the same."
            )
        elif missing := [name for name in self.models if demand and name not in demand]:
            self.notes.append(f"No demand was found for {listing(missing)}, which gets none.")

    def _arcs(self) -> None:
        links = []
        for column in self.roles.columns(*ARCS):
            links += ArcColumn(self.roles, column, self.task_of_row, self.ids).links(self.row_models, self.faults)
            limits.check(len(links), limits.ARCS_OF_ALL_MODELS, "arcs when each model's are counted")
        links += self._links_elsewhere(has_arcs=bool(links))
        by_pair: dict[tuple[str, str], list[Link]] = defaultdict(list)
        for link in links:
            by_pair[link.before, link.after].append(link)
        limits.check(len(by_pair), limits.ARCS, "arcs")
        for (before, after), own in by_pair.items():
            row = {"before": before, "after": after}
            if all(link.model for link in own):
                models = {name for link in own for name in split_names(link.model, self.models)}
                row["models"] = "" if models == set(self.models) else join_names(sorted(models))
            self.links.append(own[0])
            self.tables["precedence"].append(row)
        if not links and len(self.task_of_row) > 1:
            self.notes.append("No arcs were found, so the tasks may be done in any order.")

    def _links_elsewhere(self, has_arcs: bool) -> list[Link]:
        """Another table of tasks keeps its arcs to itself, and so does a table that only might hold some."""
        links: list[Link] = []
        with_matrix = set()
        for grid in self.around.grids:
            if grid.name not in self.around.task_sheets - {self.region.grid.name} and (
                found := matrix_in(grid, self.ids)
            ):
                with_matrix.add(grid.name)
                links += found
        self.around.used |= with_matrix
        for layout in self.around.other_tables(self.region):
            is_said = speaks_of_arcs(layout)
            is_second_file = bool(layout.grid.separator) and layout.grid.name != self.region.grid.name
            is_own_sheet = layout.grid.name == self.region.grid.name
            if is_own_sheet and not is_said and len(layout.body) < _FEWEST_UNANNOUNCED_ROWS:
                continue
            is_of_other_tasks = (layout.grid.name, layout.span) in self.around.task_tables
            if (
                layout.grid.name in with_matrix
                or is_of_other_tasks
                or (has_arcs and not is_said and not is_second_file)
            ):
                continue
            if (found := arcs_in(layout, self.ids, self.faults)) is not None:
                self.around.used.add(layout.grid.name)
                self.around.arc_tables.append(layout)
                links += found
            elif is_said and not has_arcs and len(layout.body) > 1:
                self.around.lost_arcs.append(layout)
        return links

    def _cycle_time(self) -> Any:
        facts = self.around.facts(self.region)
        if fact := takt.stated_cycle(facts):
            self.around.used.add(fact.grid.name)
            self.places["line", 0] = fact.place
            return self._in_own_unit(fact.cell, fact.unit, fact.place)
        for column in self.roles.columns("ignore"):
            if column.named == "cycle" and len(set(column.numbers)) == 1 and column.numbers[0] > 0:
                cell = next(cell for cell, value in zip(column.cells, column.values) if value)
                return self._in_own_unit(cell, self.times.unit_of(column), f"Column {column}")
        if worked_out := takt.worked_out_takt(facts):
            self.around.used |= {fact.grid.name for fact in worked_out.facts}
            if cycle := self._in_own_unit(float(worked_out.seconds), "s", worked_out.facts[0].place):
                self.notes.append(f"The cycle time is {worked_out.working} = {show(cycle)} {self.times.unit}.")
                return round(cycle, 6)
        return None

    def _in_own_unit(self, cell: Any, unit: str, place: str) -> Any:
        """Where the tasks' times name no unit, it is the one in which the cycle makes sense."""
        if unit and not self.times.unit:
            keys = [f"times.{model}" for model in range(len(self.models))]
            times = [
                max((row[k] for k in keys if isinstance(row.get(k), int | float)), default=0)
                for row in self.tables["tasks"]
            ]
            value = self.times.number(cell, place)
            likely = takt.likely_unit(converted(value, unit, "s"), times) if isinstance(value, int | float) else unit
            if not likely:
                self.notes.append(f"{place}: The cycle time is not used, since the task times name no unit.")
                return None
            self.times.unit = likely
            self.notes.append(f"The task times name no unit; going by the cycle time, it is {likely}.")
        return self.times.number(cell, place, unit)


def _mean(timings: list[Any]) -> Any:
    """Or the first text among them, to be refused."""
    numbers = [timing for timing in timings if timing]
    texts = [timing for timing in numbers if isinstance(timing, str)]
    return texts[0] if texts else round(fmean(numbers), 6) if numbers else None


def _station_name(column: Column) -> str:
    return model_name(column.header) or f"Column {column.label}"
