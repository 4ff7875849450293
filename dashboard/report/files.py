"""A report in each of its formats."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path

from dashboard.charts.export import PPI, file_name
from dashboard.report.content import Picture, Section, sections_of
from dashboard.report.page import to_html
from dashboard.report.pdf import to_pdf
from dashboard.report.workbook import to_workbook
from dashboard.wording.comparing import Scenarios
from mmal_core import InputError
from mmal_core.files.writing import write_bytes

TITLE = "Assembly line report"


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _charts(title: str, sections: list[Section]) -> bytes:
    files: dict[str, bytes] = {}
    for section in sections:
        for number, block in enumerate((block for block in section.blocks if isinstance(block, Picture)), 1):
            name = f"{file_name(section.short_title)}/{number}-{file_name(block.title.split(' (')[0])}"
            files |= {f"{name}.svg": block.svg, f"{name}.png": block.png(PPI)}
    return _zipped(files)


FORMATS: dict[str, Callable[[str, list[Section]], bytes]] = {
    ".html": to_html,
    ".pdf": to_pdf,
    ".xlsx": to_workbook,
    ".zip": _charts,
}


def report_files(scenarios: Scenarios, *suffixes: str) -> dict[str, bytes]:
    if not scenarios:
        raise InputError("There is no scenario to report on. Save one in the dashboard, or name a line and a problem.")
    sections = sections_of(scenarios)
    return {suffix: FORMATS[suffix](TITLE, sections) for suffix in suffixes or FORMATS}


def report_name(suffix: str) -> str:
    return "charts.zip" if suffix == ".zip" else f"report{suffix}"


def everything(scenarios: Scenarios) -> bytes:
    return _zipped({report_name(suffix): content for suffix, content in report_files(scenarios).items()})


def write_report(scenarios: Scenarios, path: str | Path) -> list[Path]:
    """Write the named results as .html, .pdf, .xlsx or .zip (the charts); without an ending, as all four."""
    target = Path(path) / "report" if Path(path).is_dir() else Path(path)
    suffix = target.suffix.lower()
    if suffix and suffix not in FORMATS:
        raise InputError(f"A report is saved as {', '.join(FORMATS)}, not as “{target.name}”.")
    if suffix:
        files = {target: report_files(scenarios, suffix)[suffix]}
    else:
        files = {target.with_suffix(ending): content for ending, content in report_files(scenarios).items()}
    return [write_bytes(file, content) for file, content in files.items()]
