"""The arcs in a task table's columns of predecessors or successors."""

import re
from collections.abc import Sequence
from functools import cached_property

from mmal_core.files.cells import join_names
from mmal_core.files.importing.arc_sheets import Link
from mmal_core.files.importing.grids import Broken
from mmal_core.files.importing.references import Ids, backward_shares, natural
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.roles import Roles


class ArcColumn:
    """`tasks` has the id of each row."""

    def __init__(self, roles: Roles, column: Column, tasks: Sequence[str], ids: Ids) -> None:
        self.roles, self.column, self.tasks, self.ids = roles, column, tasks, ids
        self.readings: list[list[list[str]]] = [
            [[]] if isinstance(cell, Broken) else ids.readings(cell) for cell in column.cells
        ]

    def links(self, row_models: Sequence[Sequence[str]] | None, faults: list[str]) -> list[Link]:
        region, column = self.roles.region, self.column
        names_earlier = self.roles.role[column.index] == "predecessors"
        stated = [task for task, options in zip(self.tasks, self.readings) if options[0]]
        is_by_model = len(set(stated)) < len(stated)  # and not just once, on a task's first row
        links = []
        for number, (task, options, entry) in enumerate(zip(self.tasks, self.readings, region.entries)):
            if len(options) > 1 and len(options := self._likely(task, options)) > 1:
                either = " or ".join(",".join(names) for names in options)
                faults.append(
                    f"{region.place(number, column)}: The number {column.texts[number]} could be the list {either}. "
                    "Write it with a semicolon."
                )
            if not task or (task == "0" and options[0] == ["0"]):
                continue
            ranges = [name for name in options[0] if name not in self.ids.place and self._is_range(name)]
            if ranges:
                faults.append(
                    f"{region.place(number, column)}: “{ranges[0]}” could be two tasks, or all from one to the other. "
                    "List them with commas."
                )
                continue
            model = join_names(row_models[number]) if row_models and is_by_model else ""
            place = region.grid, entry.row, column.index + entry.shift, column.header, model
            links += [Link(other, task, *place) if names_earlier else Link(task, other, *place) for other in options[0]]
        return links

    def _is_range(self, name: str) -> bool:
        ends = re.split("[-–]", name)
        return len(ends) == 2 and all(map(self.ids.find, ends))

    @cached_property
    def _habits(self) -> tuple[float, bool]:
        """Of the lists that are certain: the share of names that point back, and whether all are in order."""
        certain = [(task, options[0]) for task, options in zip(self.tasks, self.readings) if len(options) == 1]
        backward = backward_shares(self.ids, [(task, other) for task, names in certain for other in names])[0]
        rising = [names == sorted(names, key=natural) for _, names in certain if len(names) > 1]
        return backward, bool(rising) and all(rising)

    def _likely(self, task: str, options: list[list[str]]) -> list[list[str]]:
        """Keeps the readings that are like all the column's other lists: pointing the same way, and in order."""
        place = self.ids.place
        backward, are_in_order = self._habits
        options = [names for names in options if task not in names] or options
        if backward in (0, 1) and task in place:
            options = [names for names in options if (place[names[1]] < place[task]) == backward] or options
        return [names for names in options if not are_in_order or names == sorted(names, key=natural)] or options
