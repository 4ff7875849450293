"""A report in each of its formats."""

import io
import zipfile
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from dashboard.charts.export import PPI, file_name, picture
from dashboard.charts.forms import PAGE
from dashboard.charts.style import Chart
from dashboard.report.blocks import Picture, Section
from dashboard.report.content import sections_of
from dashboard.report.page import to_html
from dashboard.report.pdf import to_pdf
from dashboard.report.study import Study, study_sections
from dashboard.wording.comparing import Scenarios
from dashboard.wording.report_parts import PARTS
from mmal_core import InputError
from mmal_core.exact import listing
from mmal_core.files.writing import write_bytes

TITLE = "Assembly line report"
_WITHOUT_ENDING = ".html", ".pdf", ".xlsx", ".zip"


@dataclass(frozen=True)
class Request:
    """`answer` and `charts` are the sentence and the charts of the page that a single scenario comes from."""

    title: str = ""
    parts: Collection[str] = tuple(PARTS)
    answer: str = ""
    charts: Sequence[Chart] = ()

    def __post_init__(self) -> None:
        unknown = [part for part in self.parts if part not in PARTS]
        if unknown:
            raise InputError(f"A report has no part “{unknown[0]}”; it has {listing(PARTS)}.")
        if not self.parts:
            raise InputError(f"A report needs at least one of its parts: {listing(PARTS)}.")


_WHOLE = Request()


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _charts(title: str, sections: list[Section]) -> bytes:
    files: dict[str, bytes] = {}
    for section in sections:
        pictures = [block for block in section.blocks if isinstance(block, Picture)]
        pages = [(block.title, svg) for block in pictures for svg in block.svgs()]
        for number, (heading, svg) in enumerate(pages, 1):
            name = f"{file_name(section.short_title)}/{number}-{file_name(heading.split(' (')[0])}"
            files |= {f"{name}.svg": svg.encode(), f"{name}.png": picture(svg, PPI, PAGE.points)}
    return _zipped(files)


def to_slides(title: str, sections: list[Section]) -> bytes:
    from dashboard.report import slides  # every page loads this module, and should not wait for Office's libraries

    return slides.to_slides(title, sections)


def to_workbook(title: str, sections: list[Section]) -> bytes:
    from dashboard.report import workbook

    return workbook.to_workbook(title, sections)


FORMATS: dict[str, Callable[[str, list[Section]], bytes]] = {
    ".html": to_html,
    ".pdf": to_pdf,
    ".xlsx": to_workbook,
    ".zip": _charts,
    ".pptx": to_slides,
}


def report_files(subject: Scenarios | Study, *suffixes: str, request: Request = _WHOLE) -> dict[str, bytes]:
    if not subject:
        raise InputError("There is no scenario to report on. Save one in the dashboard, or name a line and a problem.")
    if isinstance(subject, Study):
        sections = study_sections(subject, request.parts)
    else:
        sections = sections_of(subject, request.parts, request.answer, request.charts)
    if not sections:
        sections = [Section("No work sheets", "No work sheets", ["There is no plan to make work sheets of."])]
    return {suffix: FORMATS[suffix](request.title.strip() or TITLE, sections) for suffix in suffixes or FORMATS}


def report_name(suffix: str) -> str:
    return "charts.zip" if suffix == ".zip" else f"report{suffix}"


def everything(scenarios: Scenarios, request: Request = _WHOLE) -> bytes:
    files = report_files(scenarios, request=request)
    return _zipped({report_name(suffix): content for suffix, content in files.items()})


def targets(path: str | Path) -> dict[str, Path]:
    """The files that a path asks for, by format."""
    target = Path(path) / "report" if Path(path).is_dir() else Path(path)
    suffix = target.suffix.lower()
    if suffix and suffix not in FORMATS:
        raise InputError(f"A report is saved as {', '.join(FORMATS)}, not as “{target.name}”.")
    return {suffix: target} if suffix else {ending: target.with_suffix(ending) for ending in _WITHOUT_ENDING}


def write_report(
    scenarios: Scenarios, path: str | Path, title: str = "", parts: Collection[str] | None = None
) -> list[Path]:
    """Write the named results as .html, .pdf, .xlsx, .zip (the charts) or .pptx; without an ending, as the first four.

    `parts` picks among summary, details, diagram, work-sheets and inputs.
    """
    files = targets(path)
    chosen = [parts] if isinstance(parts, str) else parts
    contents = report_files(scenarios, *files, request=Request(title, PARTS if chosen is None else chosen))
    return [write_bytes(file, contents[suffix]) for suffix, file in files.items()]
