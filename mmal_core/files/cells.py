"""The meaning of one cell, as people type it."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from typing import Any

from mmal_core.exact import plain

_NO_VALUE = "- -- --- — – ― − ‐ / . ∅ ø na n/a n.a. #n/a none null nil nan"
_NONE_ABROAD = "keine kein aucun aucune ninguna ninguno nenhum yok нет 无 なし"
_NOTHING = {"", *_NO_VALUE.split(), *_NONE_ABROAD.split()}
_YES = {"yes", "y", "true", "1", "x", "phev", "ja", "oui", "si", "sí", "sim", "evet", "да", "是", "wahr", "vrai"}
_NO = {"no", "n", "false", "0", "nein", "non", "não", "hayır", "否", "falsch", "faux"}
_SIDES = {
    "left": "l left links li gauche g izquierda izq sinistra sx esquerda sol lewa л левая 左 lh",
    "right": "r right rechts re droite d derecha der destra dx direita sağ sag prawa п правая 右 rh",
    "either": "e b either both any beide beides egal ambos entrambi indifférent lr l/r r/l",
}
_SIDE_OF = {word: side for side, words in _SIDES.items() for word in words.split()}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{sep} ']\d{{3}})+([{mark}]\d*)?") for mark, sep in (".,", ",.")}


def as_text(cell: Any) -> str:
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, float) and abs(cell) < 1e15:
        return str(plain(cell))
    return str(cell).strip()


def is_nothing(cell: Any) -> bool:
    return as_text(cell).casefold() in _NOTHING


def read_number(cell: Any, decimal: str) -> float | None:
    """The cell's number, if it is one when written with this decimal mark."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    text = re.sub(r"[\u00a0\u202f\u2009]", " ", as_text(cell)).replace("−", "-").replace("’", "'")
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(r"[, ']" if decimal == "." else r"[. ']", "", text)
    elif ("," if decimal == "." else ".") in text:
        return None
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and abs(float(text)) < 1e100 else None


def as_number(cell: Any) -> Any:
    """The number in a cell that stands alone, or else its text. 1,234 could be two numbers, so it stays text."""
    point, comma = read_number(cell, "."), read_number(cell, ",")
    if point is not None and comma is not None and "," in as_text(cell):
        return as_text(cell)
    return next((number for number in (point, comma) if number is not None), as_text(cell))


def as_flag(cell: Any) -> Any:
    word = as_text(cell).casefold()
    return word in _YES if word in _YES or word in _NO or word in _NOTHING else word


def as_side(cell: Any) -> str:
    word = as_text(cell).casefold()
    return "either" if word in _NOTHING else _SIDE_OF.get(word, as_text(cell))


def join_names(names: Iterable[str]) -> str:
    return ", ".join('"' + name.replace('"', '""') + '"' if re.search(r'[,"\r\n]', name) else name for name in names)


def split_names(cell: Any, known: Collection[str]) -> list[str]:
    """Names apart by commas and, unless that would cut a known name, by semicolons or spaces."""
    text = as_text(cell)
    if text in known and not re.search('[,"]', text):
        return [text]
    try:
        parts = [part.strip() for row in csv.reader(io.StringIO(text), skipinitialspace=True) for part in row]
    except csv.Error:
        parts = text.split(",")
    names = []
    for part in parts:
        for piece in [part] if part in known else [piece.strip() for piece in part.split(";")]:
            words = piece.split()
            names += words if piece not in known and any(word in known for word in words) else [piece]
    return [name for name in names if name]


def split_numbers(cell: Any) -> list[Any]:
    """Numbers apart by semicolons (which leaves the comma free as a decimal mark), commas or spaces."""
    text = as_text(cell)
    return [as_number(part) for part in re.split(r"[;\s]+" if ";" in text else r"[,\s]+", text) if part]
