"""The report on an answer that rests on many solves and on no one plan, as the overview's and a sweep's do."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from dashboard.charts.gallery import diagram_chart
from dashboard.charts.style import Chart
from dashboard.report.blocks import Block, Lead, Picture, Points, Section, Table
from dashboard.report.content import inputs_section
from dashboard.report.first_page import AS_GIVEN, PROOF, ROOM
from mmal_core import Line, Result
from mmal_core.exact import count


@dataclass(frozen=True)
class Study:
    line: Line
    question: str
    answer: str
    findings: Points
    charts: Sequence[Chart]  # the main one first
    results: Sequence[Result]  # all that the charts show
    table: Table  # a row for each of them
    settings: dict[str, str]  # those that all share, by title


def study_sections(study: Study, parts: Collection[str]) -> list[Section]:
    main, *others = study.charts
    sections = []
    if "summary" in parts:
        blocks: list[Block] = [f"{study.line.name or 'The line'}: {study.line.summary()}.", Lead(study.answer)]
        blocks.append(Picture(main, ROOM))
        if study.findings.sentences:
            blocks.append(study.findings)
        blocks.append(Points(PROOF, [*_proof(study.results), AS_GIVEN]))
        sections.append(Section(study.question, "Summary", blocks, "summary"))
    if "details" in parts:
        pictures = map(Picture, others if "summary" in parts else study.charts)
        settings = Table("Settings", [["Setting", "Value"], *map(list, study.settings.items())])
        sections.append(Section("Details", "Details", [*pictures, study.table, settings], "details", "Details"))
    if "diagram" in parts:
        title = "Precedence diagram"
        sections.append(Section(title, "Diagram", [Picture(diagram_chart(study.line))], "diagram", title))
    if "inputs" in parts:
        sections.append(inputs_section("", study.line))
    return sections


def _proof(results: Sequence[Result]) -> list[str]:
    statuses = Counter(str(result.status) for result in results)
    if statuses["optimal"] == len(results):
        return ["Every figure is proved optimal. Under these settings, no plan does better."]
    meanings = {
        "optimal": "Proved optimal",
        "feasible": "A valid plan, though a better one may exist",
        "infeasible": "Proved to have no plan",
        "unknown": "No plan found in the time given, which does not prove that there is none",
    }
    among = count(len(results), "scenario")
    return [f"{meaning}: {statuses[status]} of {among}." for status, meaning in meanings.items() if statuses[status]]
