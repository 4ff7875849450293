"""The problems, in the order of their pages. A new problem needs one entry here."""

from dashboard.presenter import Presenter
from dashboard.problems.balance.presenter import BALANCE
from dashboard.problems.conveyor.presenter import CONVEYOR
from dashboard.problems.floating.presenter import FLOATING
from dashboard.problems.people.presenter import PEOPLE
from dashboard.problems.sequence.presenter import SEQUENCE
from dashboard.problems.smoothing.presenter import SMOOTHING
from dashboard.problems.two_sided.presenter import TWO_SIDED
from dashboard.problems.walking.presenter import WALKING

PRESENTERS: dict[str, Presenter] = {
    presenter.name: presenter
    for presenter in (
        BALANCE,
        PEOPLE,
        FLOATING,
        WALKING,
        CONVEYOR,
        TWO_SIDED,
        SMOOTHING,
        SEQUENCE,
    )
}


def presenter_of(problem: str) -> Presenter:
    return PRESENTERS[problem]
