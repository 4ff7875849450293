"""The problems by name. A new problem needs one entry here."""

from mmal_core.errors import InputError
from mmal_core.problems.balance.settings import Balance
from mmal_core.problems.conveyor.settings import Conveyor
from mmal_core.problems.floating.settings import Floating
from mmal_core.problems.people.settings import People
from mmal_core.problems.sequence.settings import Sequence
from mmal_core.problems.smoothing.settings import Smoothing
from mmal_core.problems.two_sided.settings import TwoSided
from mmal_core.problems.walking.settings import Walking
from mmal_core.settings import Settings

PROBLEMS: dict[str, type[Settings]] = {
    kind.problem: kind for kind in (Balance, Floating, Walking, Conveyor, TwoSided, Smoothing, People, Sequence)
}


def settings_class(problem: str) -> type[Settings]:
    if problem not in PROBLEMS:
        raise InputError(f"There is no problem “{problem}”; choose from {', '.join(PROBLEMS)}.")
    return PROBLEMS[problem]
