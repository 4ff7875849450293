"""What all problems let the user choose. Each field's `Option` drives its checks, its flag and its place in a URL."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Literal

from mmal_core import limits
from mmal_core.errors import InputError
from mmal_core.exact import listing, number, show, whole
from mmal_core.line import Line
from mmal_core.parts import settle

SOLVERS = ("cpsat", "highs", "cbc")


@dataclass(frozen=True)
class Option:
    """`label` is as within a sentence. `methods` names those that read the setting, if not all do."""

    label: str
    kind: Literal["number", "positive", "whole", "choice", "weights", "amounts", "places", "plan"]
    help: str
    low: int = 0
    high: int = limits.NUMBER
    choices: tuple[str, ...] = ()
    unit: Literal["", "time", "share", "seconds"] = ""  # "time" is in the line's own unit
    methods: tuple[str, ...] = ()
    implied: bool = False  # its default is not written down, so that results and sweeps from before it keep their keys

    @property
    def title(self) -> str:
        return self.label[0].upper() + self.label[1:]

    def check(self, value: Any) -> Any:
        """The value in its proper type. Text, as it comes from a command line or a URL, is parsed."""
        what = f"The {self.label}"
        if self.kind == "choice":
            if value not in self.choices:
                raise InputError(f"{what} must be one of {', '.join(self.choices)}, not “{value}”.")
            return value
        if self.kind == "weights":
            return self._weights(value.split(",") if isinstance(value, str) else value)
        if self.kind in ("amounts", "places"):
            return self._mapping(value)
        if self.kind == "whole":
            return whole(_parsed(value), what, self.low, self.high)
        amount = number(_parsed(value), what, positive=self.kind == "positive")
        if amount > self.high:
            raise InputError(f"{what} must be between 0 and {self.high}, not {show(amount)}.")
        return amount

    def _weights(self, values: Any) -> tuple[float, ...]:
        if not isinstance(values, list | tuple) or len(values) != 3:
            raise InputError("The weights must be three numbers, as in 1,1,1.")
        weights = tuple(number(_parsed(value), "A weight") for value in values)
        if not any(weights):
            raise InputError("The weights are all zero, so every plan would be equally good: raise at least one.")
        return weights

    def _mapping(self, value: Any) -> dict[str, float]:
        if isinstance(value, str) and re.fullmatch(f"({_PAIR})+", value, re.S):
            value = {name.strip(): amount for name, amount in re.findall(_PAIR, value, re.S)}
        if not isinstance(value, Mapping):
            raise InputError(f"The {self.label} must be names with numbers, as in “A=2,B=1”.")
        if self.kind == "places":
            return {str(k): whole(_parsed(v), f"The station of task {k}", 1, limits.STATIONS) for k, v in value.items()}
        return {str(k): number(_parsed(v), f"The demand of {k} in the {self.label}") for k, v in value.items()}


_PAIR = r"(?>(.+?)=([^=,]*)(?:,|$))"


def _parsed(value: Any) -> Any:
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def as_text(value: Any) -> str:
    """A setting as it is typed on the command line."""
    if type(value) is dict:  # a plan is a mapping too, but goes by its name
        return ",".join(f"{name}={amount}" for name, amount in value.items())
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def option(default: Any, label: str, kind: Any, help: str, **more: Any) -> Any:
    return field(default=default, metadata={"option": Option(label, kind, help, **more)})


def choice(label: str, help: str, *choices: str, **more: Any) -> Any:
    """The first choice is the default."""
    return option(choices[0], label, "choice", help, choices=choices, **more)


def methods(*names: str) -> Any:
    return choice("method", "how to solve; auto combines bounds, search and proof", "auto", *names)


def assignments(*choices: str) -> Any:
    return choice("assignment", "whether a task may change station", "fixed", *choices)


def speed() -> Any:
    return option(1, "speed", "positive", "distance that the conveyor moves in one unit of time")


def stations(help: str) -> Any:
    return option(None, "number of stations", "whole", help, low=1, high=limits.STATIONS)


@dataclass(frozen=True, kw_only=True)
class Settings:
    problem: ClassVar[str]

    cycle_time: float | None = option(
        None, "cycle time", "positive", "time between two units (default: the line's)", unit="time"
    )
    mix: Mapping[str, float] | None = option(None, "mix", "amounts", 'demand, as "A=9,D=1"; models not named get 0')
    phev_share: float | None = option(
        None, "PHEV share", "number", "PHEVs' share of the demand, 0 to 1", high=1, unit="share"
    )
    mps_size: int | None = option(
        None, "MPS size", "whole", "round the demand to this many units", low=1, high=limits.MPS_SIZE
    )
    method: str = methods("mip")
    solver: str = choice("solver", "what runs the model", *SOLVERS)
    time_limit: float = option(10, "time limit", "positive", "seconds at most", high=10**6, unit="seconds")
    seed: int = option(0, "seed", "whole", "seed of the random search")
    iterations: int | None = option(
        None, "iteration budget", "whole", "end a search after this many rounds, so that a seed fixes its plan", low=1
    )

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                settle(self, **{each.name: each.metadata["option"].check(value)})

    def completed(self, line: Line, solve: Callable[..., Any]) -> "Settings":
        """These settings, with whatever another solve has to find first. Raises `Impossible` if that has no plan."""
        return self


def options_of(kind: type[Settings]) -> dict[str, Option]:
    return {each.name: each.metadata["option"] for each in fields(kind)}


def values_of(settings: Settings) -> dict[str, Any]:
    """The settings that are set, fit for JSON."""
    values = {}
    for each in fields(settings):
        value = getattr(settings, each.name)
        is_implied = each.metadata["option"].implied and value == each.default
        if value is not None and not is_implied:
            values[each.name] = list(value) if isinstance(value, tuple) else value
    return values


def make(kind: type[Settings], values: Mapping[str, Any]) -> Settings:
    """Settings from names that may be wrong."""
    if unknown := [name.replace("_", "-") for name in values if name not in options_of(kind)]:
        raise InputError(f"The {kind.problem} problem has no setting {listing(unknown)}.")
    return kind(**values)
