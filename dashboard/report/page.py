"""A report, or part of one, as HTML that needs nothing else."""

import base64
from collections.abc import Iterable
from html import escape

from dashboard.report.content import Block, Picture, Section

_STYLE = """
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1f2933; }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 2px solid #0b6aa8; }
table { border-collapse: collapse; margin: 1rem 2rem 1rem 0; display: inline-table; vertical-align: top; }
caption { text-align: left; font-weight: bold; white-space: nowrap; }
th, td { border-bottom: 1px solid #d3d7db; padding: 0.15rem 0.9rem 0.15rem 0; text-align: left; }
figure { margin: 1.2rem 0; overflow-x: auto; }
nav a { margin-right: 1rem; }
@media print {
  section { break-before: page; } figure { break-inside: avoid; } img { max-width: 100%; } nav { display: none; }
}
"""


def _block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{escape(block)}</p>"
    if isinstance(block, Picture):
        source = f"data:image/svg+xml;base64,{base64.b64encode(block.svg).decode()}"
        return f'<figure><img src="{source}" alt="{escape(block.title)}"></figure>'
    rows = (
        "".join(f'<{tag} dir="auto">{escape(str(cell))}</{tag}>' for cell in cells)
        for number, cells in enumerate(block.grid)
        for tag in ["td" if number else "th"]
    )
    return f"<table><caption>{escape(block.title)}</caption>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def fragment(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block, blocks))


def to_html(title: str, sections: list[Section]) -> bytes:
    links = "".join(
        f'<a href="#part{n}">{escape(section.title)}</a> '
        for n, section in enumerate(sections)
        if not section.work_sheet
    )
    body = "\n".join(
        f'<section id="part{n}"><h2>{escape(section.title)}</h2>\n{fragment(section.blocks)}</section>'
        for n, section in enumerate(sections)
    )
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    page = f"<head>{head}</head><body><h1>{escape(title)}</h1><nav>{links}</nav>\n{body}</body>"
    return f'<!doctype html>\n<html lang="en">{page}</html>\n'.encode()
