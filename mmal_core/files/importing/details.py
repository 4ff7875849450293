"""What a task table says besides times and arcs: names, stations, types of work, zones, uses and options."""

import math
import re
from collections.abc import Sequence
from typing import Any

from mmal_core.exact import listing
from mmal_core.files.cells import as_text, is_nothing
from mmal_core.files.columns import Row, Tables
from mmal_core.files.importing.durations import share_value
from mmal_core.files.importing.identity import filled_down
from mmal_core.files.importing.references import natural
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.roles import MARKS, NO_MARKS
from mmal_core.files.importing.task_times import TaskTimes
from mmal_core.files.importing.vocabulary import folded, meaning, says, work_type_of

_NO_ZONE = {"manual", "hand", "by_hand", "helper", "any", "all", "manuell", "manuel"}
_NO_OPTION = {"standard", "base", "all", "basic", "serie", "no"}
_LIMIT_IN_HEADER = re.compile(r"(?i)\s*[(\[]\s*(?:max\.?|limit|≤|<=)\s*:?\s*(\d+(?:\.\d+)?)[^)\]]*[)\]]")
_SPARE_STATIONS = 10  # stations may be numbered this far beyond the number of tasks before the numbers count as names


class Details:
    """`cells` has, for each key of the line's table of tasks, the column that it came from and a cell for each row."""

    def __init__(self, times: TaskTimes, tables: Tables) -> None:
        self.times, self.tables = times, tables
        self.roles, self.region, self.notes = times.roles, times.region, times.notes
        self.cells: dict[str, tuple[Column | None, Sequence[Any]]] = {}
        for role in ("name", "side"):
            if column := self.roles.first(role):
                self.cells[role] = column, column.texts
        if column := self.roles.first("duplication_cost"):
            self.cells["duplication_cost"] = column, times.values(column, is_time=False)
        self._deviations()
        self._stations()
        self._work_types()
        self._zones()
        self._uses()
        self._options()

    def _deviations(self) -> None:
        if column := self.roles.first("deviation"):
            self.cells["deviation"] = column, self.times.values(column)
        elif column := self.roles.first("variance"):
            variances = self.times.numbers(column, is_time=False)
            self.cells["deviation"] = column, [round(math.sqrt(v), 6) if v and v > 0 else v for v in variances]
            self.notes.append(f"A task's deviation is the square root of column {column}.")

    def _stations(self) -> None:
        column = self.roles.first("station")
        headings = [entry.heading for entry in self.region.entries]
        if column:
            texts = ["" if is_nothing(text) else text for text in column.texts]
            written = [text for text in texts if text]
            is_written_once = bool(texts[0]) and len(set(written)) == len(written) > 1
            self.cells["station"] = column, filled_down(texts) if is_written_once else texts
        elif len(set(headings)) > 1 and all(says(heading, "station", "operator") for heading in set(headings)):
            self.cells["station"] = None, headings
            self.notes.append("The headings within the table are taken as today's stations.")

    def number_stations(self, rows: Sequence[Row], order: Sequence[str] = ()) -> None:
        """Stations with names keep the order of the file, unless the names are numbered, as WS10 and WS20 are."""
        names = list(order) or list(dict.fromkeys(row["station"] for row in rows if row.get("station")))
        if all(re.fullmatch("[0-9]{1,9}", name) and 0 < int(name) <= len(rows) + _SPARE_STATIONS for name in names):
            return
        stems = {re.sub(r"(?s)\d.*", "", name) for name in names}
        are_numbered = len(stems) == 1 and all(re.search(r"\d", name) for name in names)
        if not order and (are_numbered or all(len(name) == 1 for name in names)):
            names.sort(key=natural)
        number = {name: place for place, name in enumerate(names, 1)}
        self.tables["station_names"] = [{"station": place, "name": name} for name, place in number.items()]
        self.notes.append(f"The stations {listing(names, 4)} are numbered from 1 in that order.")
        for row in rows:
            row["station"] = number.get(row.get("station", ""))

    def _work_types(self) -> None:
        parts = self.roles.columns("part")
        if column := self.roles.first("work_type"):
            answers = dict.fromkeys(MARKS, "value-adding") | dict.fromkeys(NO_MARKS, "waste")
            is_yes_or_no = all(text.casefold() in answers for text in column.filled)
            types = {
                text: answers[text.casefold()] if is_yes_or_no else work_type_of(text) for text in set(column.filled)
            }
            self.cells["work_type"] = column, [types.get(text, "") for text in column.texts]
            if unknown := sorted(f"“{text}”" for text, kind in types.items() if not kind):
                self.notes.append(f"{listing(unknown, 4)} in column {column} is no type of work that mmal knows.")
        elif any(work_type_of(part.header) for part in parts):
            filled = ([part for part, value in zip(parts, row) if value] for row in zip(*(p.values for p in parts)))
            self.cells["work_type"] = None, [work_type_of(own[0].header) if len(own) == 1 else "" for own in filled]

    def _zones(self) -> None:
        if column := self.roles.first("zone"):
            anywhere = {text for text in set(column.texts) if is_nothing(text) or folded(text) in _NO_ZONE}
            self.cells["zone"] = column, ["" if text in anywhere else text for text in column.texts]
            if named := sorted(anywhere & set(column.filled)):
                self.notes.append(f"Tasks marked {listing(named)} get no zone, and so fit at any station.")

    def _uses(self) -> None:
        for key, column in enumerate(self.roles.columns("uses")):
            name = _LIMIT_IN_HEADER.sub("", column.header) or f"Column {column.label}"
            self.cells[f"uses.{key}"] = column, self.times.values(column, is_time=False)
            limit = self._limit(column, name)
            self.tables["station_limits"].append({"key": str(key), "name": name, "limit": as_text(limit)})
            bound = f"is at most {as_text(limit)}" if limit else "has no limit yet"
            self.notes.append(f"{name} is added up at each station, and {bound}.")

    def _limit(self, column: Column, name: str) -> Any:
        if stated := _LIMIT_IN_HEADER.search(column.header):
            return stated[1]
        words = {word[:4] for word in folded(name).split("_") if says(word, "uses")} or {folded(name)[:4]}
        for fact in self.roles.around.facts(self.region):
            names_it = any(word[:4] in words for word in folded(fact.label).split("_"))
            stands_in_it = (
                fact.grid.name == self.region.grid.name and self.region.grid.cell(fact.row, column.index) == fact.cell
            )
            is_plain_limit = stands_in_it and not says(fact.label, "extreme")
            if fact.says("limit") and (names_it or is_plain_limit):
                return fact.value
        return None

    def _options(self) -> None:
        named, rated = self.roles.first("option"), self.roles.first("take_rate")
        rates = _as_shares(self.times.shares(rated)) if rated else [0.0] * len(self.region.entries)
        if named:
            options = ["" if is_nothing(text) or folded(text) in _NO_OPTION else text for text in named.texts]
        elif rated:  # without names, each task that only some units need is an option of its own
            labels = self.roles.id_texts(self.roles.first("name") or self.roles.first("id"))
            options = [label if text and rate < 1 else "" for label, text, rate in zip(labels, rated.texts, rates)]
        else:
            return
        self.cells["option"] = named, options
        stated = self._stated_rates(set(options) - {""})
        for number, (option, rate) in enumerate(zip(options, rates)):
            if option and rated and not is_nothing(rated.cells[number]) and stated.setdefault(option, rate) != rate:
                self.times.faults.append(
                    f"{self.region.place(number, rated)}: Option {option} has another take rate further up."
                )
        listed = [option for option in dict.fromkeys(options) if option]
        self.tables["options"] = [{"name": option, "take_rate": stated.get(option, 1)} for option in listed]
        if missing := [option for option in listed if option not in stated]:
            self.notes.append(f"No take rate was found for {listing(missing)}, so every unit has it.")

    def _stated_rates(self, options: set[str]) -> dict[str, float]:
        """In a table of options."""
        for layout in self.roles.around.other_tables(self.region):
            said = [meaning(header) for header in layout.headers]
            rate = next((said.index(role) for role in ("take_rate", "demand") if role in said), None)
            if rate is None or "option" not in said:
                continue
            left, cell = layout.span.left, layout.grid.cell
            found = {
                as_text(cell(row, left + said.index("option"))): share_value(cell(row, left + rate))
                for row in layout.body
            }
            known = {name: value for name, value in found.items() if name in options and value is not None}
            if known:
                self.roles.around.used.add(layout.grid.name)
                return dict(zip(known, _as_shares(list(known.values()))))
        return {}


def _as_shares(values: Sequence[float]) -> list[float]:
    """Numbers above 1 show that all are percentages."""
    scale = 100 if max(values, default=0) > 1 else 1
    return [round(value / scale, 9) for value in values]
