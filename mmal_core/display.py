"""Rich display in notebooks, without the core importing the charts."""

from typing import Any


class Displayed:
    """Shows through whichever installed package offers the `mmal.display` entry point: the dashboard does."""

    def _repr_html_(self) -> Any:
        from importlib.metadata import entry_points  # slow to load, and only notebooks need it

        for offer in entry_points(group="mmal.display"):
            return offer.load()(self)
        return None
