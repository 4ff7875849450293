"""Which rule costs a station: the line is solved again without each."""

from dataclasses import replace

import streamlit as st

from dashboard.state import visit
from dashboard.widgets import answer, summary
from dashboard.widgets.text import plain
from dashboard.wording.results import objective_of, with_unit
from mmal_core import Balance, Line, Result
from mmal_core.conflicts import ZoneRule, rules_of, under_rules
from mmal_core.exact import count

_MOST_SINGLY = 6  # restrictions; more are dropped all at once


def has_rules(line: Line, settings: Balance) -> bool:
    return bool(rules_of(line) or line.station_limits or settings.pins or settings.peak_limit)


def _lines_without(line: Line) -> dict[str, Line]:
    """By the rule that each lacks. They are remembered, since building a line checks all of it."""
    known, lines = visit().memory.get("lines without a rule", (None, {}))
    if known is line:
        return lines
    rules = rules_of(line)
    lines = {"the zones": under_rules(line, line.restrictions)} if ZoneRule() in rules else {}
    for limit in line.station_limits:
        others = [other for other in line.station_limits if other is not limit]
        lines[f"the limit on {limit.name}"] = replace(line, station_limits=others)
    if len(line.restrictions) > _MOST_SINGLY:
        lines["the restrictions"] = replace(line, restrictions=())
    else:
        for rule in line.restrictions:
            lines[f"“{rule}”"] = under_rules(line, [other for other in rules if other is not rule])
    visit().memory["lines without a rule"] = line, lines
    return lines


def rule_costs(line: Line, settings: Balance, shown: Result) -> None:
    settings = replace(settings, method="auto")
    questions = {rule: (other, settings) for rule, other in _lines_without(line).items()}
    if settings.peak_limit:
        questions["the peak limit"] = line, replace(settings, peak_limit=None)
    if settings.pins:
        questions["the pins"] = line, replace(settings, pins=None)
    with_all = answer.aside("all rules", line, settings) if shown.settings.method != "auto" else None
    jobs = {
        rule: answer.aside(f"without {place}", *question) for place, (rule, question) in enumerate(questions.items())
    }
    ruled = answer.best(with_all) if with_all else shown
    results = {rule: answer.best(job) for rule, job in jobs.items()}
    if not ruled.has_plan:
        return
    savings = {rule: _savings(ruled, result) for rule, result in results.items() if result.has_plan}
    if len(savings) == len(results):
        st.markdown(f"**{plain(_sentence(ruled, savings))}**")
    measure = objective_of(ruled)
    rows = [{"Plan": "With all rules", measure.label: measure.text(ruled.objective or 0, line), "Saves": ""}]
    for rule in results:
        row = {"Plan": f"Without {rule}", measure.label: "", "Saves": "No plan so far"}
        if rule in savings:
            least, found, most = savings[rule]
            row[measure.label] = measure.text((ruled.objective or 0) - found, line)
            row["Saves"] = _amount(ruled, found) if found else "Nothing"
            if least < most:
                row["Saves"] += f" so far; proved to be from {measure.text(least, line)} to {measure.text(most, line)}"
        rows.append(row)
    summary.table(rows, "Rule costs", download=False)
    st.caption("Each row drops one rule and keeps the others, so the savings do not add up.")


def _savings(ruled: Result, free: Result) -> tuple[float, float, float]:
    """At least, as found, and at most. The plan that keeps all rules is one for the freer question too."""
    with_rule = ruled.objective or 0
    without = min(free.objective or 0, with_rule)
    return max(0, (ruled.bound or 0) - without), with_rule - without, with_rule - min(free.bound or 0, without)


def _amount(result: Result, saved: float) -> str:
    assert isinstance(result.settings, Balance)
    if result.settings.stations:
        return f"{with_unit(result, saved)} of the cycle"
    return count(saved, "operator" if "operators" in result.metrics else "station")


def _sentence(ruled: Result, savings: dict[str, tuple[float, float, float]]) -> str:
    dearest_first = sorted(savings.items(), key=lambda entry: -entry[1][1])
    costs = [f"{_amount(ruled, found)} without {rule}" for rule, (_, found, _) in dearest_first if found]
    if costs:
        return f"The line saves {', or '.join(costs)}."
    is_proved = all(most == 0 for _, _, most in savings.values())
    return "No one rule costs anything." if is_proved else "No one rule has been found to cost anything."
