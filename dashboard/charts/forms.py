"""What a chart carries beside its picture: a sentence, its numbers for Office, and a way to spread over pages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeVar

from mmal_core.exact import ceil_div

Chart = Any  # any of Altair's top-level chart classes
Item = TypeVar("Item")
Kind = Literal["stacked", "grouped", "lines"]
_FEW = 20  # steps of one that a scale has room for
_PLACES = 6  # Excel cannot hold every digit of a computed number
_HEADROOM = 1.04
_THICKNESS = 0.85  # of a bar, as a share of the distance to the next
FRAME = 150  # pixels of height for a chart's title, axis and legend


@dataclass(frozen=True)
class Size:
    """The room for a picture, in pixels, and the points that a pixel takes on paper."""

    label: str
    width: int
    height: int
    points: float


SLIDE = Size("Slide (32 cm)", 1000, 520, 0.9)
PAGE = Size("Page (18 cm)", 728, 1020, 0.7)
COLUMN = Size("Column (8.5 cm)", 344, 1020, 0.7)
SIZES = {"slide": SLIDE, "page": PAGE, "column": COLUMN}


@dataclass(frozen=True)
class Series:
    """A value for each category, or None. A bar's `labels` stand inside it."""

    name: str
    values: Sequence[float | None]
    colour: str
    labels: Sequence[str] = ()
    colours: Sequence[str] = ()  # by category, where they differ


@dataclass(frozen=True)
class Plot:
    """A chart as PowerPoint and Excel hold it. The categories of lines are numbers."""

    kind: Kind
    categories: Sequence[Any]
    series: Sequence[Series]
    category_title: str
    value_title: str
    sideways: bool = False
    limit: float | None = None  # a dashed line stands at each multiple
    top: float | None = None  # of the scale, where several plots share one
    key: dict[str, str] | None = None  # colours by meaning, where the series' names are no legend

    @cached_property
    def highest(self) -> float:
        """Where the scale of a stacked plot ends."""
        sums = [sum(filter(None, values)) for values in zip(*(series.values for series in self.series))]
        return self.top or _HEADROOM * max([*sums, self.limit or 0]) or 1

    @property
    def counts_few(self) -> bool:
        """Whether Office would put halves on a scale of whole things, such as workers."""
        values = [value for series in self.series for value in series.values if value]
        if not values or any(value % 1 for value in values):
            return False
        return (self.highest if self.kind == "stacked" else max(values)) <= _FEW

    def room_for(self, value: float, width: float, height: float) -> tuple[float, float]:
        """How wide and high a piece of a stacked bar is, in a plot of this size."""
        length = value / self.highest
        thickness = _THICKNESS / len(self.categories)
        return (length * width, thickness * height) if self.sideways else (thickness * width, length * height)

    def grid(self) -> list[list[Any]]:
        """A row for each category and a column for each series, under a header."""
        columns = [[value and round(value, _PLACES) for value in series.values] for series in self.series]
        rows = zip(self.categories, *columns)
        return [[self.category_title, *(series.name for series in self.series)], *map(list, rows)]


def plot_of(
    kind: Kind, points: Sequence[tuple[Any, str, float]], colours: dict[str, str], category_title: str, value_title: str
) -> Plot:
    """From points of a category, a series and a value. Stacked bars lie sideways."""
    categories = list(dict.fromkeys(category for category, _, _ in points))
    if kind == "lines":
        categories.sort()
    values = {(category, name): value for category, name, value in points}
    series = [
        Series(name, [values.get((category, name)) for category in categories], colour)
        for name, colour in colours.items()
    ]
    return Plot(kind, categories, series, category_title, value_title, sideways=kind == "stacked")


@dataclass
class Forms:
    sentence: str = ""
    plot: Callable[[], Plot] | None = None
    pages: Callable[[Size], list[Chart]] | None = None
    compact: Callable[[], Chart] | None = None  # for where there is no room for several pages
    to_scale: bool = False  # it cannot be stretched to another width


def forms_of(chart: Chart) -> Forms:
    """They stand beside Altair's properties, and so stay out of the chart's specification."""
    return chart.__dict__.setdefault("_forms", Forms())


def in_pages(items: Sequence[Item], item_height: float, size: Size) -> list[Sequence[Item]]:
    """The fewest runs of nearly equal length that each fit the height."""
    most = max(1, int((size.height - FRAME) / item_height))
    length = ceil_div(len(items), ceil_div(len(items), most)) if items else 1
    return [items[first : first + length] for first in range(0, len(items), length)] or [items]
