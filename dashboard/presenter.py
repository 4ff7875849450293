"""What shared code may ask about a problem. Each folder in `problems/` answers with one subclass of `Presenter`.

The command line loads every presenter, so they import neither Streamlit, Altair nor pandas. A problem's charts and
lesson are found by their modules' names when they are first asked for.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import Any, ClassVar, Literal

from dashboard.solving import defaults
from mmal_core import Line, Result, Task
from mmal_core.exact import show, show_time
from mmal_core.settings import Settings

Chart = Any  # any of Altair's top-level chart classes


@dataclass(frozen=True)
class Metric:
    """How a figure is named and written. A "time" is in the line's own unit; a "station" is a station's number."""

    label: str
    unit: Literal["", "time", "share", "money", "station"] = ""

    def text(self, value: float, line: Line) -> str:
        if self.unit == "share":
            return f"{show(100 * value, 1)}%"
        if self.unit == "station":
            return f"Station {value}"
        if self.unit == "time":
            return f"{show_time(value)} {line.time_unit}".rstrip()
        return show(value, 2)


STATIONS = Metric("Stations")
CYCLE_TIME = Metric("Cycle time", "time")
COST = Metric("Cost", "money")

# The menus of the navigation, each named after what the user has come to do.
DESIGN = "Design stations"
SHIFT = "Run a shift"
EXPLORE = "Compare and learn"


@dataclass(frozen=True)
class Gallery:
    """A problem's charts for reports, notebooks and the Compare page: `GALLERY` in its module `charts`.

    The first of `charts` is the main one. One that is named after an empty table of the result is left out.
    `compared` draws several named results side by side. `tables` go into reports, by title and with the header first.
    `optional` names the charts that only some results have.
    """

    charts: Mapping[str, Callable[[Result], Chart]]
    compared: Callable[[dict[str, Result]], list[Chart]] = lambda results: []
    tables: Callable[[Result], dict[str, list[list[Any]]]] = lambda result: {}
    optional: Callable[[Result], Mapping[str, Callable[[], Chart]]] = lambda result: {}


@dataclass(frozen=True)
class Way:
    """A way of running a line, as the overview compares them by their workers. It leaves the line's equipment out."""

    title: str
    assumes: str  # what it takes for granted, since the ways do not promise the same
    settings: Settings  # as on its page
    counting: Mapping[str, Any] = field(default_factory=dict)  # changes that make the objective the number of workers
    any_share: bool = False  # the answer is the same at every PHEV share between none and all


class Presenter(ABC):
    settings: ClassVar[type[Settings]]
    page: ClassVar[str]  # its address, and with underscores its script in pages/
    title: ClassVar[str]
    question: ClassVar[str]
    section: ClassVar[str] = ""  # its menu in the navigation; without one, it takes an entry of its own at the top
    example: ClassVar[str] = ""  # the example that its page offers
    metrics: ClassVar[Mapping[str, Metric]]  # all that a result may have
    methods: ClassVar[Mapping[str, str]] = {}  # titles of those beside auto and mip
    glossary: ClassVar[Mapping[str, str]] = {}  # terms that only this problem uses
    not_swept: ClassVar[Collection[str]] = ()  # settings that the Sweep page does not offer to vary
    main_figures: ClassVar[Collection[str]] = ()  # for a report's first page; by default the first of `metrics`
    has_model: ClassVar[bool] = True  # that can be written for another solver
    counts_phev_times: ClassVar[bool] = False  # a PHEV-only task counts with a PHEV's time, not with its mean time

    @abstractmethod
    def headline(self, result: Result) -> str:
        """The answer in a sentence, for a result that has a plan."""

    @abstractmethod
    def objective(self, settings: Any) -> Metric:
        """What is minimised under these settings."""

    def stations(self, line: Line) -> int:
        """Where a slider of stations starts. It stays there when the cycle time moves."""
        return defaults.usable_stations(line, defaults.stations_for(line, defaults.mean_work(line)))

    def sweep_values(self, line: Line) -> dict[str, str]:
        """Values to suggest, as typed, for sweeping this problem's own settings."""
        return {}

    def sweep_settings(self, line: Line, values: dict[str, Any], varied: Collection[str]) -> dict[str, Any]:
        """The settings that a sweep starts from, given the `values` that are set in the sidebar and on the page."""
        return values

    def counted(self, varied: Collection[str]) -> tuple[str, str] | None:
        """The column of a sweep whose steps are its break points, and the plural for what it counts."""
        return None if "stations" in varied else ("stations", "stations")

    def ways(self, line: Line, values: dict[str, Any]) -> list[Way]:
        """For the overview, given the `values` that are set in the sidebar and on the page."""
        return []

    def staffing(self, result: Result, station: int) -> list[str]:
        """Sentences for the top of a station's work sheet."""
        return []

    def speedup(self, result: Result, station: int, task: Task, model: str) -> float:
        """How many times faster than one worker the station's crew does the task."""
        return 1

    def listing(self, result: Result) -> list[list[Any]]:
        """A table, header first, that the command line prints in place of the sequence and the stations' tasks."""
        return []

    def opening_view(self, settings: Any) -> str | None:
        """The view that shows a result with these settings, if the page's first does not."""
        return None

    # The rest is the same for all problems.

    @property
    def name(self) -> str:
        return self.settings.problem

    def metric(self, name: str) -> Metric:
        """A result from a file may hold figures that are not known here."""
        return self.metrics.get(name) or Metric(name.replace("_", " ").capitalize())

    def figure(self, result: Result, name: str) -> str:
        return self.metric(name).text(result.metrics[name], result.line)

    def method_title(self, method: str) -> str:
        return {"auto": "Automatic", "mip": "Model alone (MIP)", **self.methods}.get(method, method)

    def most_stations(self, line: Line) -> int:
        """Where a slider of stations ends."""
        return min(max(2 * self.stations(line), 8), defaults.task_count(line))

    def gallery(self) -> Gallery:
        return self._module("charts").GALLERY

    def lesson(self) -> Any:
        """A `dashboard.learn.lesson.Lesson`."""
        return self._module("lesson").LESSON

    def lessons(self) -> dict[str, Any]:
        """By address: its lesson, and any `MORE_LESSONS` in the same module."""
        return {self.name: self.lesson(), **getattr(self._module("lesson"), "MORE_LESSONS", {})}

    def _module(self, name: str) -> ModuleType:
        folder = type(self).__module__.rpartition(".")[0]
        return import_module(f"{folder}.{name}")
