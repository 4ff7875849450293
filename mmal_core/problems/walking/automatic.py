"""The default method: how the beam, the annealing, the bounds and the model share the time and two cores."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mmal_core.engine.optimize import optimize
from mmal_core.engine.run import Run, side_by_side
from mmal_core.errors import Impossible
from mmal_core.problems.walking import search
from mmal_core.problems.walking.case import Case
from mmal_core.problems.walking.evaluate import evaluate, untidiness
from mmal_core.problems.walking.model import bounded_model
from mmal_core.problems.walking.stagewise import Passes, Stagewise
from mmal_core.problems.walking.tidying import is_tidy, tidy

_SOON_PROVED = 200  # tasks times stations; on a smaller line, the steps before the proof shrink to a moment
_TINY = 0.05  # of that size, squared: such a line is proved before the beam has been loaded
_ENTRIES_PER_SECOND = 350  # items times stations, by the time limit: a larger model gives nothing in that time
_LARGE_MODEL = 500  # entries; a smaller model is proved sooner with a light LP, a larger one bounded better
_MOSTLY_TOOLED = 0.7  # of the work
_HEAD_START = 0.2  # seconds of search before the model is built
_FIRST_TURN, _TURN_GROWTH = 0.8, 1.7  # seconds for the beam and then the annealing
_LEAST_SHARE = 0.15  # of a turn, for the one that has gained less
_FIRST_CREDIT = 0.02, 0.007  # of the cost, as if the beam and the annealing had gained so much already
_BOUND_SHARE = 0.5  # of the time left, at most
# Of the time left. Stationary workers need little, since most of the beam's plans suit them anyway.
_STRICTER_SHARES = {"assignment": 0.25, "workers": 0.05}
_COUNTED_SHARE = 0.4  # likewise under an iteration budget, where the clock should end nothing
_TIDYING_SHARE, _TIDYING_PER_ITEM = 0.12, 0.003  # of the time, and in seconds; the lesser counts
_FIXED_TIDYING_SHARE = 0.5  # of that


def stricter(
    case: Case, run: Run, method: Callable[[Case, Run], None], share: float, seconds: float, **change: str
) -> None:
    """Solve a stricter variant, whose plans are valid here too, until it is clear that they all cost more."""
    try:
        strict = Case(case.instance.line, replace(case.settings, stations=case.stations, **change))  # type: ignore[arg-type]
    except Impossible:
        return

    def pointless() -> bool:
        return run.proved or step.bound > run.score

    step: Run = run.part(share, seconds, evaluate=partial(evaluate, strict), until=pointless)
    step.prove(max(strict.bound, 0 if run.settings.iterations else run.bound))
    method(strict, step)


def _restrictions(case: Case) -> list[dict[str, str]]:
    """Each way to make the question stricter by one step. With one model they change nothing."""
    ways = {"assignment": "fixed", "workers": "stationary"} if len(case.limits) > 1 else {}
    return [{name: value} for name, value in ways.items() if getattr(case.settings, name) != value]


def auto(case: Case, run: Run) -> None:
    if run.figures:
        case.home = case.freest.widened(case.items[run.plan.kind], run.plan.stations)
    search.construct(case, run)
    seconds = _TIDYING_PER_ITEM * len(case.freest)
    needs_tidying = case.freest.kind != "fixed" or bool(case.home)
    reserved = min(_TIDYING_SHARE * run.left, seconds) if needs_tidying else 0
    main = run.part(seconds=run.left - reserved, exact=True)
    if run.settings.iterations:
        _count_steps(case, main)
    else:
        _race(case, main)
    if not is_tidy(case, run.plan):
        _tidy_up(case, run, seconds)


def _tidy_up(case: Case, run: Run, seconds: float) -> None:
    """An early proof leaves no time for the fixed assignment, which may cost the same with other crews or tools."""
    tidying = run.part(seconds=seconds, evaluate=run.evaluate, until=lambda: is_tidy(case, run.plan))
    tidying.offer(run.plan)

    def try_fixed_first() -> None:
        changing, _, _ = untidiness(case, run.plan)
        if changing and run.proved:
            stricter(case, tidying, _search_alone, _FIXED_TIDYING_SHARE, math.inf, assignment="fixed")
        tidy(case, tidying, seed=1)

    if run.settings.iterations:
        tidy(case, tidying)
    else:
        side_by_side(partial(tidy, case, tidying), try_fixed_first)


def _count_steps(case: Case, run: Run) -> None:
    """Each stricter variant is solved just as if it had been asked for, so its plan cannot be better than this one."""
    for change in _restrictions(case):
        stricter(case, run, _construct_and_count, _COUNTED_SHARE, math.inf, **change)
    search.search(case, run)


def _construct_and_count(case: Case, run: Run) -> None:
    search.construct(case, run)
    _count_steps(case, run)


def _race(case: Case, run: Run) -> None:
    size = min(1, (len(case.tools) * case.stations / _SOON_PROVED) ** 2)
    stagewise = Stagewise(case)

    def search_stricter() -> None:
        for change in _restrictions(case):
            (name,) = change
            stricter(case, run, _search_alone, _STRICTER_SHARES[name], math.inf, **change)

    def prove() -> None:
        if size > _TINY and stagewise.usable:
            stagewise.bound(run.part(_BOUND_SHARE, exact=True))
        if not _prove_by_model(stagewise, run):
            _take_turns(stagewise, run, seed=1)

    def improve() -> None:
        if size <= _TINY:
            search.search(case, run.part(seconds=_FIRST_TURN))
        _take_turns(stagewise, run, interlude=search_stricter)

    if size < 1:
        search.search(case, run.part(seconds=_HEAD_START * size))
    if not run.over:
        side_by_side(improve, prove)


def _prove_by_model(stagewise: Stagewise, run: Run) -> bool:
    """Returns False if the model is of no use.

    Its LP knows little more than that a piece serves one worker. Unless most work needs equipment, the solver is
    several times as quick without it.
    """
    case = stagewise.case
    entries = len(case.freest) * case.stations
    times = case.instance.times
    tooled = sum(sum(by_model) for by_model, tools in zip(times, case.tools) if tools)
    lp_helps = tooled > _MOSTLY_TOOLED * sum(map(sum, times))
    too_large = entries > max(_LARGE_MODEL, _ENTRIES_PER_SECOND * run.settings.time_limit)
    if too_large and not lp_helps and run.figures and any(stagewise.reaches):
        return False
    if lp_helps:
        build = partial(bounded_model, case, stagewise.least_equipment)
        return optimize(run, build, num_workers=1, linearization_level=2 if entries > _LARGE_MODEL else 1)
    return _prove_by_workers(stagewise, run)


def _prove_by_workers(stagewise: Stagewise, run: Run) -> bool:
    """One number of workers at a time, from the fewest: each leaves little for equipment, and so little to try."""
    case = stagewise.case
    workers = case.least_workers

    def overtaken() -> bool:
        """The solver cannot learn of a better plan, under whose cost it has much less to refute."""
        return run.score < step.score

    while not run.over:
        one_by_one = bool(case.worker_cost and run.figures)
        with_more = case.worker_cost * (workers + 1) + stagewise.least_equipment if one_by_one else math.inf
        build = partial(bounded_model, case, stagewise.least_equipment, workers if one_by_one else None)
        step: Run = run.part(until=overtaken)
        if not optimize(step, build, num_workers=1, linearization_level=0, cp_model_probing_level=0):
            return False
        run.prove(min(step.bound, with_more))
        if step.proved:
            workers += 1
        elif not overtaken():
            break
    return True


def _search_alone(case: Case, run: Run) -> None:
    search.construct(case, run)
    stagewise = Stagewise(case)
    if not run.over and stagewise.usable:
        stagewise.bound(run.part(_BOUND_SHARE / 2, exact=True), quick=True)
    _take_turns(stagewise, run)


def _take_turns(stagewise: Stagewise, run: Run, seed: int = 0, interlude: Callable[[], None] | None = None) -> None:
    """The beam is better at long lines with few kinds of equipment, the annealing at mixing kinds and at uneven
    crews. Each gets time by what it has gained since the beam's first turn. The interlude follows that turn."""
    case = stagewise.case
    passes = None
    credit = list(_FIRST_CREDIT)
    seconds = min(_FIRST_TURN, run.left / 2)
    turn = 0
    while not run.over:
        seconds = run.left if run.left < seconds * (1 + _TURN_GROWTH / 2) else seconds
        share = min(max(credit[0] / sum(credit), _LEAST_SHARE), 1 - _LEAST_SHARE)
        before = run.score
        if stagewise.usable:
            passes = passes or Passes(stagewise, seed)
            passes.search(run, share * seconds)
        elif not run.figures:
            return
        between = run.score
        search.search(case, run.part(seconds=(1 - share) * seconds if passes else seconds), seed + 2 * turn)
        if turn and 0 < before < math.inf:
            credit[0] += 1 - between / before
        if 0 < between < math.inf:
            credit[1] += 1 - run.score / between
        if interlude and not turn and not run.over:
            interlude()
        seconds *= _TURN_GROWTH
        turn += 1
