"""A freer variant never looks worse than a stricter one."""

from dataclasses import replace

from dashboard.solving.variants import never_worse
from mmal_core import Conveyor, read, solve


def test_a_saving_is_never_an_accident_of_the_searches():
    line, order = read("conveyor-7"), {"model": ["fixed"]}
    fixed, free = (solve(line, Conveyor(assignment=kind)) for kind in ("fixed", "model"))

    def costs(fixed, free):
        return [own.objective for own in never_worse({"fixed": fixed, "model": free}, order).values()]

    assert costs(fixed, free) == [1033.61, 856.22]
    assert costs(fixed, replace(free, objective=2000)) == [1033.61, 1033.61]
    assert costs(replace(fixed, objective=2000), free) == [2000, 856.22]
    assert costs(replace(fixed, objective=2000), replace(fixed, settings=free.settings)) == [1033.61, 1033.61]
