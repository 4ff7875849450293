"""How many workers does this line need, under each way of running it?"""

import streamlit as st

from dashboard.solving import defaults
from dashboard.widgets import answer, controls, overview, sidebar, summary
from dashboard.wording.overview import best_way

line, common = sidebar.line_and_settings()
over = "cycle_time"
if defaults.has_phev_choice(line):
    with sidebar.page_controls():
        over = controls.switch("over", "Chart over", {"phev_share": "PHEV share", "cycle_time": "Cycle time"})
with st.sidebar.expander("Solver"):
    common["time_limit"] = controls.time_limit(controls.USUAL_SECONDS)

ways = overview.ways_of(line, common)
results = overview.answers(line, ways)
planned = [result for result in results.values() if result.has_plan]
first = answer.require_plan(planned[0] if planned else results[ways[0].title])

points = overview.points_over(over, line, common, ways, results)
drawn = overview.workers_chart(line, points, over)
sentence = best_way(results)
if len(planned) > 1 and len({result.objective for result in planned}) == 1:
    sentence = f"{sentence} {overview.where_they_differ(points, over, line)}".strip()
summary.verdict(overview.study(line, sentence, points, over, drawn), [first, *results.values()])
overview.show_chart(line, points, over, drawn)
overview.assumptions(line, ways, results)
