"""Rewrites a program in numbers that a solver can be trusted with. On larger ones, each has proved false optima.

Durations are counted in grains of many ticks: `ticks = grain × grains + rest`. A row with large numbers is divided by
a divisor, which splits it like a written addition into a *head* (the quotients) and a *tail* (the remainders):

    divisor × head + tail ≤ limit    if and only if, for some whole carry,
    head + carry ≤ limit // divisor  and  tail − divisor × carry ≤ limit % divisor.

The *rounded* program keeps only the heads, with the least carry that the tail could ever need. It admits every true
plan, so its bounds hold; it may also admit a plan that overruns by a few grains, which the evaluator then refuses.
The *exact* program keeps both rows. It is slower, and serves to close the last gap.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from mmal_core.engine.program import Program, Row, Variable
from mmal_core.exact import ceil_div


class Narrowed:
    """`program` has the original's variables first, and no number much beyond `largest`."""

    def __init__(self, original: Program, largest: int, *, exact: bool) -> None:
        self.original = original
        self.largest = largest
        self.exact = exact
        self.unchanged = original.largest_number() <= largest
        self.grain = 1
        self._rests: dict[int, int] = {}  # by duration, the variable for its ticks beyond whole grains
        self._objective_divisor = 1
        self._objective_rest = original.offset
        if self.unchanged:
            self.program = replace(original, rows=list(original.rows), offset=0)
            return
        self.grain = self._finest_grain()
        self.program = Program([self._in_grains(variable) for variable in original.variables])
        # In the rounded program the rests stand in no row, and only their ranges matter.
        self._with_rests = self.program if exact else Program(list(self.program.variables))
        self._add_rests()
        for row in original.rows:
            self.add(row)
        self._round_objective()
        self.program.workplaces = [
            [job._replace(length=job.length // self.grain) for job in jobs if job.length >= self.grain]
            for jobs in original.workplaces
        ]

    def add(self, row: Row) -> None:
        """Add a row of the original."""
        divisor = 1 if self.unchanged else self._divisor(row)
        if divisor == 1:
            self.program.rows.append(row)
            return
        if row.sense in "<=":
            self._add_split(row.variables, row.factors, row.limit, divisor)
        if row.sense in ">=":
            self._add_split(row.variables, [-factor for factor in row.factors], -row.limit, divisor)

    def true_bound(self, bound: int) -> int:
        """What a bound on this program's objective proves of the original's."""
        return bound * self._objective_divisor + self._objective_rest

    def true_value(self, index: int, solution: Sequence[int]) -> int:
        if self.grain == 1 or not self.original.variables[index].is_duration:
            return solution[index]
        rest = solution[self._rests[index]] if self.exact else 0
        return solution[index] * self.grain + rest

    def _finest_grain(self) -> int:
        """One grain for all durations, so that they still add up without loss."""
        variables = self.original.variables
        widest = max((variable.high for variable in variables if variable.is_duration), default=1)
        for row in [*self.original.rows, self.original.objective_row("<", 0)]:
            if shared := self._shared_factor(row):
                others = (abs(f) for index, f in zip(row.variables, row.factors) if not variables[index].is_duration)
                widest = max(widest, ceil_div(max(others, default=0), shared))
        return max(1, ceil_div(widest, self.largest))

    def _shared_factor(self, row: Row) -> int:
        """Of the row's durations; 0 if it has none."""
        variables = self.original.variables
        return math.gcd(*(factor for index, factor in zip(row.variables, row.factors) if variables[index].is_duration))

    def _divisor(self, row: Row) -> int:
        if shared := self._shared_factor(row):
            return shared * self.grain
        widest = max(map(abs, row.factors), default=0)
        if widest <= self.largest:
            return 1
        common = math.gcd(*row.factors)  # dividing by this loses nothing
        return common * ceil_div(widest, common * self.largest)

    def _in_grains(self, variable: Variable) -> Variable:
        if not variable.is_duration:
            return variable
        return variable._replace(low=variable.low // self.grain, high=variable.high // self.grain)

    def _add_rests(self) -> None:
        for index, variable in enumerate(self.original.variables):
            if variable.is_duration and self.grain > 1:
                rest = Variable(f"{variable.name}_rest", 0, min(self.grain - 1, variable.high))
                self._rests[index] = self._with_rests.add_variable(rest)
                if self.exact:
                    self.add(Row([index], [1], ">", variable.low))
                    self.add(Row([index], [1], "<", variable.high))

    def _split(
        self, variables: Sequence[int], factors: Sequence[int], divisor: int
    ) -> tuple[dict[int, int], dict[int, int]]:
        head, tail = {}, {}
        for index, factor in zip(variables, factors):
            if index in self._rests:
                tail[self._rests[index]] = factor
                factor *= self.grain
            head[index], tail[index] = divmod(factor, divisor)
        return _without_zeros(head), _without_zeros(tail)

    def _add_split(self, variables: Sequence[int], factors: Sequence[int], limit: int, divisor: int) -> None:
        head, tail = self._split(variables, factors, divisor)
        head_limit, tail_limit = divmod(limit, divisor)
        tail_span = self._with_rests.span(list(tail), list(tail.values()))
        least_carry, most_carry = (ceil_div(end - tail_limit, divisor) for end in tail_span)
        if not self.exact or least_carry == most_carry:
            self.program.rows.append(Row(list(head), list(head.values()), "<", head_limit - least_carry))
            return
        carry = self.program.add_variable(Variable(f"carry_{len(self.program.rows)}", least_carry, most_carry))
        self.program.rows.append(Row([*head, carry], [*head.values(), 1], "<", head_limit))
        self.program.rows.append(Row([*tail, carry], [*tail.values(), -divisor], "<", tail_limit))

    def _round_objective(self) -> None:
        row = self.original.objective_row("<", 0)
        self._objective_divisor = self._divisor(row)
        self.program.objective, tail = self._split(row.variables, row.factors, self._objective_divisor)
        self._objective_rest += self._with_rests.span(list(tail), list(tail.values()))[0]


def _without_zeros(factors: dict[int, int]) -> dict[int, int]:
    return {index: factor for index, factor in factors.items() if factor}
