"""An integer program as plain numbers: what a `Formulation` writes down, and what every solver is given."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Variable(NamedTuple):
    name: str
    low: int
    high: int
    is_duration: bool = False  # it counts ticks, and so may be counted in coarser ones


class Row(NamedTuple):
    """The sum of `factors` times `variables` is at most ("<"), at least (">") or exactly ("=") `limit`."""

    variables: Sequence[int]
    factors: Sequence[int]
    sense: str
    limit: int


class Job(NamedTuple):
    """It begins at the value of the duration `start`. With a `switch`, it takes place only if that equals `when`."""

    start: int
    length: int
    switch: int | None = None
    when: int = 1


@dataclass
class Program:
    """Minimises `objective`, a factor for each variable in it, plus `offset`."""

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: dict[int, int] = field(default_factory=dict)
    offset: int = 0
    workplaces: list[list[Job]] = field(default_factory=list)  # the jobs of each do not overlap; only CP-SAT heeds them

    def add_variable(self, variable: Variable) -> int:
        self.variables.append(variable)
        return len(self.variables) - 1

    def objective_row(self, sense: str, value: int) -> Row:
        return Row(list(self.objective), list(self.objective.values()), sense, value - self.offset)

    def largest_number(self) -> int:
        """Of the factors and the variables' bounds."""
        factors = (max(map(abs, row.factors), default=0) for row in self.rows)
        bounds = (max(-variable.low, variable.high) for variable in self.variables)
        return max(0, *factors, *bounds, *map(abs, self.objective.values()))

    def span(self, variables: Sequence[int], factors: Sequence[int]) -> tuple[int, int]:
        """The least and the most that a sum can be."""
        least = most = 0
        for index, factor in zip(variables, factors):
            ends = factor * self.variables[index].low, factor * self.variables[index].high
            least += min(ends)
            most += max(ends)
        return least, most
