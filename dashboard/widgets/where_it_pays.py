"""Where a freer assignment saves something: the map over cycle time and PHEV share, and the way there."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts.saving_map import Place, saving_map
from dashboard.solving import defaults
from dashboard.state import visit
from dashboard.widgets import answer, controls, summary, what_if
from dashboard.wording.savings import Saving
from mmal_core import Line, Result
from mmal_core.exact import show
from mmal_core.mix import phev_share_of

VIEW = "Where it pays"
_SHARES = 0.1, 0.5
_CYCLES = 0.75, 1.15  # multiples of the line's own; savings come mostly with short cycles
_COLUMNS = 8  # at most; twice as many where the map has one row


class Map:
    """Making one asks for its solves. `present` is the page's own comparison."""

    def __init__(self, line: Line, present: Saving) -> None:
        self.line = line
        settings = present.fixed.settings
        share = settings.phev_share
        if share is None and defaults.has_phev_choice(line):
            share = phev_share_of(line, settings.mix)
        self.now: Place = settings.cycle_time or defaults.cycle_time(line), share
        places = _places(line, self.now)
        jobs = {}
        for place in sorted(places, key=self._distance):
            if place != self.now:
                change: dict[str, Any] = {"cycle_time": place[0], "phev_share": place[1], "time_limit": what_if.SECONDS}
                jobs[place] = [
                    answer.ask(f"map {place} {way}", line, replace(result.settings, **change), side=True)
                    for way, result in (("fixed", present.fixed), ("free", present.free))
                ]
        self.done = all(job.done for pair in jobs.values() for job in pair)
        found = {
            place: Saving(answer.best(fixed), answer.best(free), present.counted)
            for place, (fixed, free) in jobs.items()
        }
        self.savings: Mapping[Place, Saving] = {place: found.get(place, present) for place in places}
        self._settled = [place for place, pair in jobs.items() if all(job.done for job in pair)]

    def _distance(self, place: Place) -> float:
        return abs(place[0] / self.now[0] - 1) + abs((place[1] or 0) - (self.now[1] or 0))

    def best_place(self) -> Place | None:
        """Where the most is saved, among the places whose solves have ended. A proved saving comes first."""
        paying = [place for place in self._settled if self.savings[place].known and self.savings[place].percent]
        return max(
            paying, key=lambda place: (self.savings[place].percent_range[0], self.savings[place].percent), default=None
        )

    def sentence(self) -> str:
        """For a page on which nothing is saved."""
        place = self.best_place()
        if not place:
            return "Nor was a saving found at nearby settings." if self.done else ""
        where = f"a cycle of {show(place[0])} {self.line.time_unit}".rstrip()
        if place[1] is not None:
            where += f" and {show(100 * place[1], 0)}% PHEVs"
        doubt = "" if self.savings[place].proved else " so far"
        return f"At {where} it saves {self.savings[place]}{doubt}."

    def button(self) -> None:
        if place := self.best_place():
            st.button("Go there", icon=":material/arrow_forward:", on_click=self._go, args=(place,))

    def show(self, title: str) -> None:
        clicked = what_if.click_on(saving_map(self.savings, self.now, title), f"map {visit().page}")
        st.caption(
            f"Click a cell to go there. Each gets {what_if.SECONDS} second of solving, and more once you are there."
        )
        if clicked is not None and clicked < len(self.savings):
            self._go(list(self.savings)[clicked])
            st.rerun()

    def _go(self, place: Place) -> None:
        cycle, share = place
        visit().set("cycle_time", controls.rounded(cycle))
        if share is not None:
            visit().set("phev_share", controls.rounded(share))
        answer.bring([self.savings[place].fixed, self.savings[place].free])


def headline(line: Line, shown: Result, present: Saving, sentence: str, on_a_day: Result | None = None) -> Map | None:
    """The page's sentence; where nothing is saved, it says where something is. Returns the map, if it is asked for."""
    saves_nothing = present.known and not present.percent
    in_view = visit().value("view") == controls.view_name(VIEW)
    one_model = defaults.always_one_model(line)
    savings = Map(line, present) if in_view or (saves_nothing and not one_model) else None
    if saves_nothing and one_model:
        sentence = f"{sentence} It pays only with several models, and this line has one."
    elif savings and saves_nothing:
        sentence = f"{sentence} {savings.sentence()}".strip()
    summary.headline(
        shown if shown.has_plan else present.free, sentence, about=(present.free, present.fixed), on_a_day=on_a_day
    )
    if savings and saves_nothing:
        savings.button()
    return savings


def _places(line: Line, now: Place) -> list[Place]:
    """Row by row, the highest share first. The present setting has a row and a column."""
    usual = defaults.cycle_time(line)
    columns = 2 * _COLUMNS if now[1] is None else _COLUMNS
    cycles = sorted({*defaults.grid(_CYCLES[0] * usual, _CYCLES[1] * usual, columns), now[0]})
    if now[1] is None:
        return [(cycle, None) for cycle in cycles]
    shares = sorted([now[1], *(share for share in _SHARES if abs(share - now[1]) >= 0.01)], reverse=True)
    return [(cycle, share) for share in shares for cycle in cycles]
