"""Page one, for a manager: the question, the answer, what changes, the main chart, and what is proved."""

from dataclasses import replace

from dashboard.charts.comparison import overview_charts
from dashboard.charts.forms import PAGE
from dashboard.charts.gallery import main_chart
from dashboard.registry import presenter_of
from dashboard.report.blocks import Block, Figures, Lead, Picture, Points, Section, Table
from dashboard.wording import comparing, findings
from dashboard.wording.comparing import Scenarios
from dashboard.wording.results import headline
from mmal_core import Result

ROOM = replace(PAGE, height=600)
PROOF = "What is and is not proved"
AS_GIVEN = "All of this takes the task times and the demand as given. It says nothing of breakdowns or missing parts."


def first_page(scenarios: Scenarios, answer: str = "") -> Section:
    """`answer` is a page's own sentence, where that says more than the result's."""
    first, *others = scenarios.values()
    blocks = _of_several(scenarios) if others else _of_one(first, answer)
    questions = dict.fromkeys(presenter_of(result.problem).question for result in scenarios.values())
    question = next(iter(questions)) if len(questions) == 1 else "How do the scenarios compare?"
    lines = dict(zip(comparing.line_titles(scenarios), (result.line for result in scenarios.values())))
    about = "; ".join(f"{title or 'The line'}: {line.summary()}" for title, line in lines.items())
    return Section(question, "Summary", [f"{about}.", *blocks], "summary")


def _of_one(result: Result, answer: str) -> list[Block]:
    blocks: list[Block] = [Lead(answer or headline(result))]
    if not result.has_plan:
        return [*blocks, Points(PROOF, [findings.proof(result)])]
    if answer and answer != headline(result):
        blocks.append(headline(result))
    blocks.append(Figures(findings.main_figures(result)))
    if changes := findings.against_today(result):
        blocks.append(Points("Against today", changes))
    proved = [findings.proof(result), *findings.caveats(result), result.message, AS_GIVEN]
    return [*blocks, Picture(main_chart(result), ROOM), Points(PROOF, list(filter(None, proved)))]


def _of_several(scenarios: Scenarios) -> list[Block]:
    verdicts = comparing.verdicts(scenarios)
    answers = [[name, headline(result), result.verdict()] for name, result in scenarios.items()]
    blocks: list[Block] = [*map(Lead, verdicts[:1]), *verdicts[1:]]
    blocks.append(Table("", [["Scenario", "Answer", "Status"], *answers]))
    changes = findings.between(scenarios)
    for name, result in scenarios.items():
        if today := findings.against_today(result):
            changes.append(f"“{name}”: {' '.join(today)}")
    if changes:
        blocks.append(Points("What changes", changes))
    plans = [result for result in scenarios.values() if result.has_plan]
    charts = overview_charts(scenarios)[:1] or [main_chart(result) for result in plans[:1]]
    blocks += [Picture(chart, ROOM) for chart in charts]
    proved = [
        f"“{name}”. {' '.join([findings.proof(result), *findings.caveats(result)])}"
        for name, result in scenarios.items()
    ]
    return [*blocks, Points(PROOF, [*proved, AS_GIVEN])]
