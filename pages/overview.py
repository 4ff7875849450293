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
workers = {title: result.objective for title, result in results.items()}
proved = all(result.status in ("optimal", "infeasible") for result in results.values())

top = st.container()  # filled last, since the sentence may draw on the chart's points
points = overview.workers_chart(line, common, ways, results, over)
sentence = best_way(workers, proved)
if len(planned) > 1 and len(set(workers.values()) - {None}) == 1:
    sentence = f"{sentence} {overview.where_they_differ(points, over, line)}".strip()
with top:
    summary.verdict(sentence, [first, *results.values()])
overview.assumptions(line, ways, results)
