"""A stored result that fails its check."""

from dataclasses import dataclass

from mmal_core import Result


@dataclass(frozen=True, repr=False)
class Faulty(Result):
    """It is shown as it was saved, with a warning. Nothing about it counts as proved, and it is never ranked."""

    faults: tuple[str, ...] = ()

    def verdict(self) -> str:
        return "Fails its check"
