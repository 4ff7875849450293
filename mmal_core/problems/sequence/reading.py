"""From a result back to a launch order, and what one result proves about another question."""

from collections import Counter
from collections.abc import Iterator

from mmal_core.errors import refuse
from mmal_core.exact import listing
from mmal_core.problems.sequence.case import Case
from mmal_core.result import Result


def read(case: Case, result: Result) -> list[int]:
    numbers = {unit.id: number for number, unit in enumerate(case.units)}
    ids = [str(row.get("id")) for row in result.tables.get("orders", [])]
    refuse(_faults(numbers, ids))
    order = [numbers[id] for id in ids]
    if result.sequence != [case.units[unit].model for unit in order]:
        refuse(["The sequence of models is not that of the orders."])
    return order


def _faults(numbers: dict[str, int], ids: list[str]) -> Iterator[str]:
    listed = Counter(ids)
    if unknown := [id for id in listed if id not in numbers]:
        yield f"The launch order holds order {listing(unknown)}, which the day does not have."
    if repeated := [id for id, times in listed.items() if times > 1]:
        yield f"The launch order holds order {listing(repeated)} more than once."
    if missing := [id for id in numbers if id not in listed]:
        yield f"The launch order lacks order {listing(missing)}."


def adapt(case: Case, earlier: Result) -> Iterator[list[int]]:
    """The frozen orders, then those of the earlier result that the day still has, and then the new ones."""
    numbers = {unit.id: number for number, unit in enumerate(case.units)}
    known = [numbers[id] for row in earlier.tables.get("orders", []) if (id := str(row.get("id"))) in numbers]
    yield list(dict.fromkeys([*range(case.frozen), *known, *range(case.size)]))


def carry_bound(proved: Case, bound: float, case: Case) -> float:
    """Violations do not depend on the plan. Overload does not fall as the cycle and the windows shrink."""
    if proved.units != case.units or proved.frozen > case.frozen:
        return 0
    if case.rules:
        return bound
    one, other = proved.floor, case.floor
    if one.plan != other.plan or proved.is_rounded or case.is_rounded:
        return 0
    is_looser = one.cycle >= other.cycle and all(wide >= narrow for wide, narrow in zip(one.windows, other.windows))
    return bound if is_looser else 0
