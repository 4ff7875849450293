"""What a chart carries beside its picture: a sentence, its numbers for Office, and a way to spread over pages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from mmal_core.exact import ceil_div

Chart = Any  # any of Altair's top-level chart classes
Item = TypeVar("Item")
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

    kind: Literal["stacked", "grouped", "lines"]
    categories: Sequence[Any]
    series: Sequence[Series]
    category_title: str
    value_title: str
    sideways: bool = False
    limit: float | None = None  # a dashed line stands at each multiple
    top: float | None = None
    key: dict[str, str] | None = None  # colours by meaning, where the series' names are no legend


@dataclass
class Forms:
    sentence: str = ""
    plot: Callable[[], Plot] | None = None
    pages: Callable[[Size], list[Chart]] | None = None
    compact: Callable[[], Chart] | None = None  # for where there is no room for several pages
    to_scale: bool = False  # it cannot be stretched to another width


def forms_of(chart: Chart) -> Forms:
    """They stand beside Altair's properties, and so stay out of the chart's specification."""
    return vars(chart).setdefault("_forms", Forms())


def in_pages(items: Sequence[Item], item_height: float, size: Size) -> list[Sequence[Item]]:
    """The fewest runs of nearly equal length that each fit the height."""
    most = max(1, int((size.height - FRAME) / item_height))
    length = ceil_div(len(items), ceil_div(len(items), most)) if items else 1
    return [items[first : first + length] for first in range(0, len(items), length)] or [items]
