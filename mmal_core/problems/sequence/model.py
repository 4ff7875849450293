"""The launch order as a model: a kind of unit for each position."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mmal_core.engine.formulation import Formulation, Start, Value, total
from mmal_core.problems.sequence.case import Case


class SequenceModel(Formulation):
    """Minimises the score or, given `most_violations`, the overload of the orders that have no more than those."""

    def __init__(self, case: Case, most_violations: int | None = None) -> None:
        counts_overload = not case.rules or most_violations is not None
        per_position = len(case.kinds) * (2 + len(case.rules) + (len(case.tight) if counts_overload else 0))
        super().__init__(case.size * (per_position + sum(min(rule.spacing.within, case.size) for rule in case.rules)))
        self.case = case
        self._place_each_unit()
        violations = total(self._violations())
        if most_violations is not None:
            self.add(violations <= most_violations)
        self.minimise(total(self._overloads()) if counts_overload else violations)

    def _place_each_unit(self) -> None:
        case = self.case
        left = np.bincount(case.kind_of[case.frozen :], minlength=len(case.kinds)).tolist()
        free_kinds = [kind for kind, units in enumerate(left) if units]
        self.launched: list[dict[int, Any]] = [{kind: 1} for kind in case.kind_of[: case.frozen].tolist()]
        for position in range(case.frozen, case.size):
            self.launched.append({kind: self.binary(f"x_{position}_{kind}") for kind in free_kinds})
            self.add(total(self.launched[position].values()) == 1)
        for kind in free_kinds:
            self.add(total(choice[kind] for choice in self.launched[case.frozen :]) == left[kind])

    def _amount(self, position: int, by_kind: list[int]) -> Any:
        return total(by_kind[kind] * chosen for kind, chosen in self.launched[position].items() if by_kind[kind])

    def _violations(self) -> Iterator[Any]:
        size = self.case.size
        for number, rule in enumerate(self.case.rules):
            at_most, within = rule.spacing.at_most, rule.spacing.within
            if not rule.weight or at_most >= within or within > size:
                continue
            marks = rule.marks.tolist()
            marked = [self.binary(f"has_{number}_{position}") for position in range(size)]
            for position, has in enumerate(marked):
                self.add(has == self._amount(position, marks))
            for first in range(size - within + 1):
                too_many = self.integer(f"over_{number}_{first}", 0, within - at_most)
                self.add(total(marked[first : first + within]) - too_many <= at_most)
                yield rule.weight * too_many

    def _overloads(self) -> Iterator[Any]:
        """The model may call a helper earlier than the definition does, but that never saves any help."""
        case = self.case
        for station in case.tight.tolist():
            times = case.work[:, station].tolist()
            crew = int(case.operators[station])
            window = int(case.windows[station])
            interval = crew * case.cycle
            ends: list[Any] = []
            for position in range(case.size):
                helped = self.duration(f"help_{station}_{position}", 0, max(times))
                end = self.duration(f"end_{station}_{position}", 0, window)
                own_work = self._amount(position, times) - helped
                self.add(end >= own_work)
                if position >= crew:
                    self.add(end >= ends[position - crew] - interval + own_work)
                ends.append(end)
                yield helped

    def plan(self, value: Value) -> list[int]:
        kinds = [next(kind for kind, chosen in choice.items() if value(chosen)) for choice in self.launched]
        return self.case.launch_order(np.array(kinds))

    def start(self, plan: list[int]) -> Start:
        for choice, unit in zip(self.launched, plan):
            for kind, chosen in choice.items():
                yield chosen, int(kind == self.case.kind_of[unit])
