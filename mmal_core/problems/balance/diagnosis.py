"""What rules out every balance at first sight, and the least change that cures it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from mmal_core import limits
from mmal_core.blocks.diagnosis import check_restrictions, check_zones, subject_of
from mmal_core.errors import Impossible, InputError
from mmal_core.exact import ceil_div, count, plain, show

if TYPE_CHECKING:
    from mmal_core.problems.balance.case import Case


class Cure(NamedTuple):
    words: str  # what to allow
    changes: dict[str, Any]  # to the settings


def diagnose(case: Case) -> None:
    if case.settings.max_moves is not None and max(case.today) < 0:
        raise InputError("A limit on moves needs today's stations, and no task has one.")
    if not case.u_shaped or case.items.together:
        check_restrictions(case.bundled, case.stations)
    _check_zones(case)
    _check_limits(case)
    if not case.stations:
        _check_times(case)


def _check_zones(case: Case) -> None:
    if not case.zoned:
        return
    tasks = case.instance.tasks
    check_zones(tasks, case.stations)
    for group in case.bundled.groups:
        zones = list(dict.fromkeys(tasks[task].zone for task in group if tasks[task].zone))
        if len(zones) > 1:
            raise Impossible(f"{subject_of(case.bundled, group, 'span')} the zones {zones[0]} and {zones[1]}.")


def _check_limits(case: Case) -> None:
    rules = case.limits
    for column, uses in enumerate(case.uses_of(case.relaxed).T):
        name = rules.names[column]
        if uses.max() > rules.highest[column]:
            subject = subject_of(case.bundled, case.bundled.groups[uses.argmax()], "need")
            amount = rules.say(column, uses.max())
            limit = rules.say(column, rules.highest[column])
            raise Impossible(f"{subject} {amount} of {name}; a station's limit is {limit}. Raise it to {amount}.")
        if case.stations and uses.sum() > (room := sum(rules.of_first(case.stations)[:, column].tolist())):
            raise Impossible(
                f"The tasks need {rules.say(column, uses.sum())} of {name} in all, but the limit leaves "
                f"{count(case.stations, 'station')} only {rules.say(column, room)}. Raise it, or add stations."
            )


def _heaviest(case: Case) -> tuple[list[int], list[int]]:
    """For each group of tasks that must share a station, its mean load and its peak load, where those are limited."""
    packing = case.relaxed
    nothing = [0] * len(packing)
    means = packing.table[:, 0].tolist() if case.by_mean else nothing
    peaks = case.units.peaks(packing.job_of, len(packing)) if case.limits_peaks else nothing
    return means, [peak * case.peak_weight for peak in peaks]


def _check_times(case: Case) -> None:
    instance = case.instance
    means, peaks = _heaviest(case)
    room = case.holds(case.most_parallel, case.cycle)
    if max(*means, *peaks) <= room:
        return
    by_mean = max(means) > room
    loads = means if by_mean else peaks
    group = case.bundled.groups[loads.index(max(loads))]
    by_model = [sum(times) for times in zip(*(instance.times[task] for task in group))]
    limit = f"the cycle is {instance.say(instance.cycle)}"
    if case.most_parallel > 1:
        limit += f", so {case.most_parallel} operators have {instance.say(room, case.per)}"
    if by_mean:
        is_a_mean = len(set(by_model)) > 1 or any(instance.tasks[task].option for task in group)
        takes = instance.say(max(loads), case.per) + (" on average" if is_a_mean else "")
    else:
        takes = instance.say(max(loads), case.peak_weight)
        if len(set(by_model)) > 1:
            takes += f" on model {instance.models[by_model.index(max(by_model))].name}"
        if case.by_mean:
            limit += f", and the peak limit allows {instance.say(room, case.peak_weight)}"
    advice = ", or ".join(cure.words for cure in cures(case))
    raise Impossible(f"{subject_of(case.bundled, group, 'take')} {takes}; {limit}. Allow {advice}.")


def cures(case: Case) -> list[Cure]:
    """Each is the least change of one setting that lets the longest task fit. There are none if it fits already."""
    means, peaks = _heaviest(case)
    longest = max(*means, *peaks)
    room = case.holds(case.most_parallel, case.cycle)
    if case.stations or longest <= room:
        return []
    found = []
    if (operators := case.operators_for(longest, case.cycle)) <= limits.OPERATORS:
        found.append(Cure(f"{operators} operators at a station", {"max_parallel": operators}))
    if case.by_mean and max(means) <= room:
        limit = plain(Fraction(math.ceil(100 * case.peak_limit * longest / room), 100))
        if limit <= limits.PEAK_LIMIT:
            found.append(Cure(f"a peak limit of {show(limit)}", {"peak_limit": limit}))
    per = case.per * case.most_parallel * case.instance.scale
    steps = 10 ** max(0, 3 - math.floor(math.log10(longest / per)))  # in a unit of time, for four digits
    cycle = plain(Fraction(ceil_div(longest * steps, per), steps))
    unit = case.instance.line.time_unit
    return [*found, Cure(f"a cycle of {show(cycle, 4)} {unit}".rstrip(), {"cycle_time": cycle})]
