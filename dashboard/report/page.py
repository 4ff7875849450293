"""A report, or part of one, as HTML that needs nothing else."""

import base64
from collections.abc import Iterable
from html import escape

from dashboard.report.blocks import Block, Figures, Lead, Picture, Points, Section, Table

_STYLE = """
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1f2933; }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 2px solid #0b6aa8; }
h3 { margin: 1.2rem 0 0.2rem; font-size: 1rem; } ul { margin: 0; }
.lead { font-size: 1.35rem; font-weight: bold; color: #0b4f85; }
dl { display: flex; flex-wrap: wrap; gap: 0.6rem; } dl div { flex: 1; background: #eef3f8; padding: 0.5rem 0.8rem; }
dt { font-size: 0.85rem; } dd { margin: 0; font-size: 1.3rem; font-weight: bold; white-space: nowrap; }
table { border-collapse: collapse; margin: 1rem 2rem 1rem 0; display: inline-table; vertical-align: top; }
caption { text-align: left; font-weight: bold; white-space: nowrap; }
th, td { border-bottom: 1px solid #d3d7db; padding: 0.15rem 0.9rem 0.15rem 0; text-align: left; }
thead th { position: sticky; top: 0; background: white; }
.number { text-align: right; } .total { font-weight: bold; }
.used { width: 7rem; border-right: 2px solid; } .used div { height: 0.7rem; background: #6b9cc7; }
.used .over { background: #d5462f; }
.work-sheets table { width: 100%; }
figure { margin: 1.2rem 0; overflow-x: auto; }
@page { size: A4; margin: 15mm; } @page sheet { size: A4 landscape; }
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 12px; print-color-adjust: exact; }
  section + section, nav { break-before: page; } h2 { margin-top: 0.5rem; }
  figure, tr { break-inside: avoid; } img { max-width: 100%; } .work-sheets { page: sheet; }
}
"""


def _table(table: Table) -> str:
    kinds = [' class="number"' if is_number else "" for is_number in table.numeric()]
    header, *body = table.texts()

    def cells(tag: str, texts: list[str]) -> str:
        return "".join(f'<{tag}{kind} dir="auto">{escape(text)}</{tag}>' for kind, text in zip(kinds, texts))

    bars = "<th>Used</th>" if table.shares else ""
    rows = []
    for index, texts in enumerate(body):
        start = '<tr class="total">' if index >= len(body) - table.totals else "<tr>"
        bar = _bar(table.shares[index]) if index < len(table.shares) else ""
        rows.append(f"{start}{cells('td', texts)}{bar}</tr>")
    head = f"<caption>{escape(table.title)}</caption><thead><tr>{cells('th', header)}{bars}</tr></thead>"
    return f"<table>{head}{''.join(rows)}</table>"


def _bar(share: float) -> str:
    kind = "over" if round(share, 6) > 1 else "within"
    return f'<td><div class="used"><div class="{kind}" style="width: {min(share, 1):.1%}"></div></div></td>'


def _picture(picture: Picture) -> str:
    sources = [f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}" for svg in picture.svgs()]
    figures = [f'<img src="{source}" alt="{escape(picture.title)}">' for source in sources]
    if picture.sentence:
        figures[-1] += f"<figcaption>{escape(picture.sentence)}</figcaption>"
    return "".join(f"<figure>{figure}</figure>" for figure in figures)


def _block(block: Block) -> str:
    match block:
        case str():
            return f"<p>{escape(block)}</p>"
        case Lead():
            return f'<p class="lead">{escape(block.text)}</p>'
        case Points():
            items = "".join(f"<li>{escape(sentence)}</li>" for sentence in block.sentences)
            return f"<h3>{escape(block.title)}</h3><ul>{items}</ul>"
        case Figures():
            tiles = (
                f"<div><dt>{escape(name)}</dt><dd>{escape(text)}</dd></div>" for name, text in block.values.items()
            )
            return f"<dl>{''.join(tiles)}</dl>"
        case Table():
            return _table(block)
        case Picture():
            return _picture(block)
    return ""


def fragment(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block, blocks))


def to_html(title: str, sections: list[Section]) -> bytes:
    parts = [
        f'<section id="part{n}" class="{section.part or ""}"><h2>{escape(section.title)}</h2>\n'
        f"{fragment(section.blocks)}</section>"
        for n, section in enumerate(sections)
    ]
    links = [
        f'<li><a href="#part{n}">{escape(section.listed_as)}</a></li>'
        for n, section in enumerate(sections)
        if section.listed_as
    ]
    if len(links) > 1:
        after_summary = 1 if sections[0].part == "summary" else 0
        parts.insert(after_summary, f"<nav><h2>Contents</h2><ul>{''.join(links)}</ul></nav>")
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    body = "\n".join([f"<h1>{escape(title)}</h1>", *parts])
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{body}</body></html>\n'.encode()
