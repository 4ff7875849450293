"""A report as PowerPoint slides: the answer, and then each main chart under its sentence."""

import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from dashboard.charts import lettering, style
from dashboard.charts.export import Look, drawings, picture, size_of
from dashboard.charts.forms import SLIDE, forms_of
from dashboard.report.blocks import Figures, Lead, Picture, Points, Section, Table
from dashboard.report.slide_charts import add_chart, clean, rgb, slide_sized

# In points.
_WIDTH = 960
_HEIGHT = 540
_MARGIN = 30
_INNER = _WIDTH - 2 * _MARGIN
_TITLE = 18, 56  # top and height
_TOP = 100  # of what stands under the title and its caption
_BOTTOM = 522
_ROW = 24

_TITLE_SLIDE = 0  # layouts of the default template
_TITLE_ONLY = 5
_BLUE = "#0B4F85"
_PPI = 150
_MOST_DIAGRAM_SLIDES = 3  # a longer diagram is for paper
_TABLE_ROWS = 15
_TABLE_COLUMNS = 7


def to_slides(title: str, sections: list[Section]) -> bytes:
    """Work sheets and inputs are for paper, and stay out."""
    deck = _Deck(title)
    if any(section.part for section in sections):
        deck.opening(title)
    for section in sections:
        if section.part == "summary":
            deck.summary(section)
        if section.part not in ("work-sheets", "inputs"):
            deck.chapter(section)
    deck.file.save(content := io.BytesIO())
    return content.getvalue()


def _frame(*points: float) -> Any:
    return tuple(int(Pt(each)) for each in points)


class _Deck:
    def __init__(self, title: str) -> None:
        self.file = Presentation()
        stretch = Pt(_WIDTH) / self.file.slide_width
        self.file.slide_width, self.file.slide_height = _frame(_WIDTH, _HEIGHT)
        for layout in (self.file.slide_master, *self.file.slide_layouts):  # the template is 4:3
            for shape in layout.placeholders:
                if shape.element.spPr.xfrm is not None:
                    shape.left = int(shape.left * stretch)
                    shape.width = int(shape.width * stretch)
        properties = self.file.core_properties
        properties.title = clean(title)[:255]
        properties.author = properties.last_modified_by = properties.comments = ""
        self.shown: set[tuple[str, str]] = set()

    def opening(self, title: str) -> None:
        slide = self.file.slides.add_slide(self.file.slide_layouts[_TITLE_SLIDE])
        _write(slide.shapes.title.text_frame, [title], 36 if len(title) < 90 else 24, _BLUE, bold=True)
        _write(slide.placeholders[1].text_frame, [date.today().isoformat()], 18)

    def slide(self, sentence: str, caption: str) -> Any:
        slide = self.file.slides.add_slide(self.file.slide_layouts[_TITLE_ONLY])
        title = slide.shapes.title
        title.left, title.top, title.width, title.height = _frame(_MARGIN, _TITLE[0], _INNER, _TITLE[1])
        size = next((size for size in (22, 18) if _lines(sentence, size, bold=True) <= 2), 14)
        _write(title.text_frame, [sentence], size, _BLUE, bold=True)
        title.text_frame.paragraphs[0].alignment = PP_ALIGN.LEFT
        title.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
        if caption:
            _text(slide, lettering.wrapped(caption, _INNER - 20, 1, 12), sum(_TITLE), 12)
        return slide

    def summary(self, section: Section) -> None:
        answer = next((block.text for block in section.blocks if isinstance(block, Lead)), section.title)
        caption = " ".join([section.title, *(block for block in section.blocks[:1] if isinstance(block, str))])
        slide = self.slide(answer, caption)
        top = _TOP + 10.0
        for block in section.blocks[1:]:
            if isinstance(block, Figures):
                top = _tiles(slide, block, top)
            elif isinstance(block, Table):
                paragraphs = [f"{name}: {text}" for name, text, *_ in block.grid[1:]]
                slide, top = self._points(slide, top, answer, Points("Scenarios", paragraphs))
            elif isinstance(block, Points):
                slide, top = self._points(slide, top, answer, block)
            elif isinstance(block, str):
                slide, top = self._points(slide, top, answer, Points("", [block]))

    def _points(self, slide: Any, top: float, answer: str, points: Points) -> tuple[Any, float]:
        """They run on to another slide when this one is full."""
        size = 14
        waiting = list(points.sentences)
        while waiting:
            used = 1.5 if points.title else 0.0
            taken: list[str] = []
            while waiting and top + 1.25 * size * (used + _lines(waiting[0], size)) <= _BOTTOM:
                used += _lines(waiting[0], size) + 0.2
                taken.append(waiting.pop(0))
            if not taken and top == _TOP:
                taken.append(waiting.pop(0))
            if taken:
                frame = _text(slide, [points.title, *taken] if points.title else taken, top, size, 1.25 * size * used)
                frame.paragraphs[0].runs[0].font.bold = bool(points.title)
                top += 1.25 * size * used + 12
            if waiting:
                slide = self.slide(answer, "Continued")
                top = _TOP
        return slide, top

    def chapter(self, section: Section) -> None:
        lead = next((block.text for block in section.blocks if isinstance(block, Lead)), section.title)
        for block in section.blocks:
            if isinstance(block, Picture):
                self.chart(block, section, lead if section.part == "summary" else "")
            elif isinstance(block, Table) and block.title == "Figures":
                self.table(block, lead, "Figures" if lead == section.title else f"Figures: {section.title}")

    def chart(self, block: Picture, section: Section, answer: str) -> None:
        """A chart without a sentence stands under the `answer`, if there is one, and else under its title."""
        identity = block.title, repr(block.chart["datasets"])
        split = forms_of(block.chart).pages
        too_long = section.part == "diagram" and split and len(split(SLIDE)) > _MOST_DIAGRAM_SLIDES
        if identity in self.shown or too_long:
            return
        self.shown.add(identity)
        plot = block.plot()
        title = block.office_title if plot else block.title
        sentence = block.sentence or answer or title
        where = section.title if section.part == "details" else ""
        caption = " · ".join(filter(None, [title if sentence != title else "", where]))
        if not plot:
            for svg in drawings(block.chart, Look("", SLIDE)):
                _picture(self.slide(sentence, caption), svg, block.title)
            return
        for part in slide_sized(plot):
            slide = self.slide(sentence, caption)
            bottom = _BOTTOM - (_ROW if part.key else 0)
            add_chart(slide, part, _frame(_MARGIN, _TOP, _INNER, bottom - _TOP))
            if part.key:
                _key(slide, part.key, bottom)

    def table(self, block: Table, sentence: str, caption: str) -> None:
        header, *rows = block.texts()
        for first in range(0, len(rows), _TABLE_ROWS):
            for left in range(1, len(header), _TABLE_COLUMNS - 1):
                part = [header, *rows[first : first + _TABLE_ROWS]]
                cells = [[row[0], *row[left : left + _TABLE_COLUMNS - 1]] for row in part]
                frame = _frame(_MARGIN, _TOP + 6, min(_INNER, 260 * len(cells[0])), _ROW * len(cells))
                table = self.slide(sentence, caption).shapes.add_table(len(cells), len(cells[0]), *frame).table
                for down, texts in enumerate(cells):
                    for across, text in enumerate(texts):
                        ink = style.DARK_INK if down else "#FFFFFF"
                        _write(table.cell(down, across).text_frame, [text or " "], 12, ink, bold=not down)


def _lines(text: str, size: float, bold: bool = False) -> int:
    return max(1, len(lettering.wrapped(text, _INNER - 20, 99, size * (1.1 if bold else 1))))


def _write(frame: Any, paragraphs: Sequence[str], size: float, ink: str = style.DARK_INK, bold: bool = False) -> None:
    frame.word_wrap = True
    for number, text in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        if number:
            paragraph.space_before = Pt(3)
        _run(paragraph, text, size, ink).font.bold = bold


def _run(paragraph: Any, text: str, size: float, ink: str) -> Any:
    run = paragraph.add_run()
    run.text = clean(text)
    run.font.name = "Arial"
    run.font.size = Pt(size)
    run.font.color.rgb = rgb(ink)
    return run


def _text(slide: Any, paragraphs: Sequence[str], top: float, size: float, height: float = _ROW) -> Any:
    frame = slide.shapes.add_textbox(*_frame(_MARGIN, top, _INNER, height)).text_frame
    _write(frame, paragraphs, size)
    return frame


def _tiles(slide: Any, figures: Figures, top: float) -> float:
    height = 64
    for place, (label, value) in enumerate(figures.values.items()):
        width = _INNER / len(figures.values)
        tile = slide.shapes.add_textbox(*_frame(_MARGIN + 7 + place * width, top, width - 10, height))
        tile.fill.solid()
        tile.fill.fore_color.rgb = rgb("#EEF3F8")
        _write(tile.text_frame, [label], 12)
        _run(tile.text_frame.add_paragraph(), value, 24, style.DARK_INK).font.bold = True
    return top + height + 18


def _key(slide: Any, colours: dict[str, str], top: float) -> None:
    paragraph = _text(slide, [], top, 11).paragraphs[0]
    paragraph.alignment = PP_ALIGN.CENTER
    for meaning, colour in colours.items():
        _run(paragraph, "■\u00a0", 13, colour)
        _run(paragraph, f"{meaning}    ", 11, style.DARK_INK)


def _picture(slide: Any, svg: str, description: str) -> None:
    width, height = size_of(svg)
    scale = min(_INNER / width, (_BOTTOM - _TOP) / height)
    frame = _frame((_WIDTH - scale * width) / 2, _TOP, scale * width, scale * height)
    shape = slide.shapes.add_picture(io.BytesIO(picture(svg, _PPI, scale)), *frame)
    shape.element.nvPicPr.cNvPr.set("descr", clean(description))
