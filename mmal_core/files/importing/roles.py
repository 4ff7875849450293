"""What each column of a task table is, told from its header and from its values."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from statistics import median
from typing import Any

from mmal_core.errors import InputError
from mmal_core.exact import listing
from mmal_core.files.cells import as_side
from mmal_core.files.importing.corrections import ARCS, TIME_SOURCES
from mmal_core.files.importing.durations import share_value
from mmal_core.files.importing.identity import Identity, filled_down
from mmal_core.files.importing.questions import Answer, Question
from mmal_core.files.importing.regions import Column, Region
from mmal_core.files.importing.surroundings import Surroundings
from mmal_core.files.importing.time_columns import TimeFinder
from mmal_core.files.importing.vocabulary import meaning, work_type_of
from mmal_core.parts import SIDES

MARKS = {"1", "x", "y", "yes", "true", "✓", "✔", "●", "•", "○", "ja", "oui", "si", "sí", "sim", "evet", "是", "да"}
NO_MARKS = {"0", "n", "no", "false", "nein", "non", "não", "hayır", "否", "нет"}


class Roles:
    """The roles given by the user, and those found for the other columns."""

    def __init__(self, region: Region, given: Mapping[str, str], around: Surroundings) -> None:
        self.region, self.around = region, around
        self.given = {self._index(name): role for name, role in given.items()}
        self.role: dict[int, str] = dict(self.given)
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.is_time_study = False
        Identity(self).find()
        self._details()
        self._times()
        self._marks()
        self._name()
        self._other_models()
        self.role |= {column.index: "ignore" for column in self.free()}

    def _index(self, name: str) -> int:
        for matches in (
            lambda column: name in (column.header, f"#{column.index + 1}"),
            lambda column: column.label == name.upper(),
            lambda column: column.header.casefold() == name.strip().casefold(),
        ):
            for column in filter(matches, self.region.columns):
                return column.index
        grid = self.region.grid
        raise InputError(f"{grid.name} has no {grid.column_word} “{name}”; it has {listing(self.region.columns, 20)}.")

    def columns(self, *roles: str) -> list[Column]:
        return [column for column in self.region.columns if self.role.get(column.index) in roles]

    def first(self, role: str) -> Column | None:
        return next(iter(self.columns(role)), None)

    def free(self) -> list[Column]:
        return [column for column in self.region.columns if column.index not in self.role]

    def id_texts(self, column: Column | None) -> list[str]:
        if column is None:
            return [str(number) for number in range(1, len(self.region.entries) + 1)]
        return filled_down(column.texts) if self.has_several_rows_a_task else column.texts

    @property
    def has_several_rows_a_task(self) -> bool:
        return not {"model", "repeat"}.isdisjoint(self.role.values())

    def _claim(self, role: str, columns: Sequence[Column]) -> Column | None:
        """Gives the role to the first of the columns, unless another has it."""
        if self.columns(role) or not columns:
            return None
        self.role[columns[0].index] = role
        return columns[0]

    def _named(self, role: str) -> list[Column]:
        return [column for column in self.free() if column.named == role]

    def _details(self) -> None:
        for role in ("deviation", "duplication_cost"):
            self._claim(role, [column for column in self._named(role) if column.numeric or not column.filled])
        if not self.columns("deviation"):
            variances = [column for column in self._named("variance") if column.numeric and min(column.numbers) >= 0]
            self._claim("variance", variances)
        self._claim("side", sorted(filter(_holds_sides, self.free()), key=lambda column: column.named != "side"))
        self._claim("work_type", [column for column in self.free() if _holds_work_types(column)])
        self._stations()
        zones = [column for column in self._named("zone") if len(set(column.filled)) > 1]
        if zone := self._claim("zone", [column for column in zones if len(set(column.filled)) < len(column.cells)]):
            self.notes.append(f"Column {zone} gives zones: tasks of different zones never share a station.")
        for column in self._named("uses"):
            if column.numeric and min(column.numbers) >= 0 and len(column.numbers) == len(column.filled):
                self.role[column.index] = "uses"
        self._claim("take_rate", [c for c in self._named("take_rate") if any(map(share_value, c.cells))])
        self._claim("option", [c for c in self._named("option") if c.filled and not c.numeric and not _holds_marks(c)])

    def _stations(self) -> None:
        """Several columns of numbers that are each named for a station hold times. An operator may stand for one."""
        named = [column for column in self._named("station") if not column.says("count") or column.says("number")]
        if sum(column.numeric and bool(re.search(r"\d|\b[A-Z]$", column.header)) for column in named) > 1:
            return
        whole = [column for column in named if all(number == int(number) for number in column.numbers)]
        single = [column for column in whole if not any(re.fullmatch(r"\d+\s*[,;].*", text) for text in column.filled)]
        self._claim("station", single or [c for c in self.free() if c.named in ("", "id") and _names_stations(c)])
        operators = [column for column in self._named("operator") if _comes_in_runs(column)]
        if len(self._named("operator")) == 1 and (operator := self._claim("station", operators)):
            self.notes.append(f"Each operator in column {operator} is taken as a station.")

    def _times(self) -> None:
        given = self.columns(*TIME_SOURCES)
        for role in ("rating", "allowance") if self.columns("observation") else ():
            self._claim(role, [column for column in self._named(role) if any(map(share_value, column.cells))])
        if given and any(self.given.get(column.index) != "time" for column in given):
            return
        verdict = TimeFinder(
            self.region, sorted([*self.free(), *given], key=lambda c: c.index), self._are_models
        ).find()
        if given:  # naming one model's column does not drop the others', but anything else does
            is_among_models = not verdict.question and all(
                verdict.roles.get(column.index) == "time" for column in given
            )
            self.role |= {index: role for index, role in verdict.roles.items() if is_among_models and role == "time"}
            return
        self.role |= verdict.roles
        self.notes += verdict.notes
        self.is_time_study = verdict.is_time_study
        self.questions += [verdict.question] if verdict.question else []

    def _are_models(self, columns: list[Column]) -> bool:
        return self.around.has_models(self.region, columns)

    def _marks(self) -> None:
        """One time, and a column for each model with a mark at the tasks that it needs."""
        marked = [column for column in self.free() if column.header and _holds_marks(column)]
        said = [column for column in marked if column.says("model")]
        if len(self.columns("time")) == 1 and not self.columns("model", "needed_by") and len(marked) > 1:
            models = said if len(said) > 1 else marked if self._are_models(marked) else []
            self.role |= {column.index: "needed_by" for column in models}

    def _name(self) -> None:
        tasks = len(set(self.id_texts(self.first("id"))))

        def fit(column: Column) -> tuple[bool, bool, float]:
            variety = len(set(column.filled)) / tasks
            is_of_tasks = column.says("task") or not column.says("model", "operator", "station", "ignore")
            return variety > 0.5, is_of_tasks and column.named in ("name", "id"), round(variety, 1)

        words = [
            column
            for column in self.free()
            if column.filled
            and not column.numeric
            and (column.named in ("", "id", "name", "cycle") or column.says("name"))
        ]
        likely = [
            column
            for column in words
            if (column.named == "name" and (len(set(column.filled)) > 1 or len(column.filled) == 1))
            or (fit(column)[0] and median(map(len, column.filled)) > 2)
        ]
        self._claim("name", sorted(likely, key=fit, reverse=True))

    def _other_models(self) -> None:
        """A column that names a model for each task, though no task comes twice."""
        for column in [] if self.columns("model", "needed_by") else self._named("model"):
            if 1 < len(set(column.filled)) <= 0.6 * len(column.cells) and len(self.columns("time")) == 1:
                assign = self.region.assign
                answers = [
                    Answer("Each task is needed only by the models named there", assign([column], "model")),
                    Answer("All tasks belong to one product", assign([column], "ignore")),
                ]
                self.questions.append(Question(f"Column {column} names several models.", answers))
                return


def _holds_sides(column: Column) -> bool:
    if column.named not in ("side", "", "number", "zone", "ignore") or column.numeric:
        return False
    sides = [as_side(text) for text in column.filled[:400]]
    share = sum(side in SIDES for side in sides) / max(1, len(sides))
    is_said = column.named == "side" or column.header.casefold() == "position"
    return share >= 0.6 if is_said else share == 1 and {"left", "right"} <= set(sides)


def _holds_work_types(column: Column) -> bool:
    different = set(column.filled)
    if not different or len(different) > 8 or column.named in (*ARCS, "time", "name"):
        return False
    kinds = [work_type_of(text) for text in different]
    if column.named == "work_type" and not column.says("time"):
        return sum(map(bool, kinds)) >= 0.6 * len(kinds) or (
            _holds_marks(column) and work_type_of(column.header) == "value-adding"
        )
    return "value-adding" in kinds and sum(map(bool, kinds)) >= 0.6 * len(kinds) and len(different) < len(column.filled)


def _holds_marks(column: Column) -> bool:
    texts = {text.casefold() for text in column.filled}
    return bool(texts & MARKS) and texts <= MARKS | NO_MARKS


def _names_stations(column: Column) -> bool:
    different = set(column.filled)
    return 1 < len(different) < len(column.filled) and all(len(t) < 25 and meaning(t) == "station" for t in different)


def _comes_in_runs(column: Column) -> bool:
    runs: list[Any] = [text for text, _ in groupby(filled_down(column.texts))]
    is_in_order = not column.numeric or column.numbers == sorted(column.numbers)
    return 1 < len(runs) == len(set(runs)) < len(column.cells) and is_in_order
