"""The meaning of one cell, as people type it."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from mmal_core.errors import InputError
from mmal_core.exact import exact, plain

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
_PAIR = re.compile(
    r"""
    (?: "(?P<quoted> (?:[^"]|"")*+ )" \s* | (?P<name> [^:=,;"]++ ) )
    [:=] \s*
    (?P<number> [^\s,;]+ (?: ,\d+ (?![^,;]*[:=]) )? (?:\s*%)? )  # a comma is decimal unless a name follows it
    [\s,;]*
    """,
    re.VERBOSE,
)


def as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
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


def as_share(cell: Any) -> Any:
    """As `as_number`, but 30% is 0.3."""
    text = as_text(cell)
    if not text.endswith("%"):
        return as_number(cell)
    percent = as_number(text.removesuffix("%"))
    return text if isinstance(percent, str) else plain(exact(percent) / 100)


def as_flag(cell: Any) -> Any:
    """True, false, or else the word that is neither."""
    word = as_text(cell).casefold()
    if word in _YES:
        return True
    if word in _NO or word in _NOTHING:
        return False
    number = as_number(word)  # programs write 1.0 in a column with gaps
    return bool(number) if number in (0, 1) else word


def as_side(cell: Any) -> str:
    word = as_text(cell).casefold()
    return "either" if word in _NOTHING else _SIDE_OF.get(word, as_text(cell))


def join_names(names: Iterable[str]) -> str:
    return ", ".join(_quoted(name) if re.search(r'[,"\r\n]', name) else name for name in names)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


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
        pieces = [part] if part in known else [piece.strip() for piece in part.split(";")]
        for piece in pieces:
            words = piece.split()
            is_several_names = piece not in known and any(word in known for word in words)
            names += words if is_several_names else [piece]
    return [name for name in names if name]


def split_numbers(cell: Any) -> list[Any]:
    """Numbers apart by semicolons (which leaves the comma free as a decimal mark), commas or spaces."""
    text = as_text(cell)
    return [as_number(part) for part in re.split(r"[;\s]+" if ";" in text else r"[,\s]+", text) if part]


def join_pairs(numbers: Mapping[str, Any]) -> str:
    """A number for each name, as in "A: 0.3, B: 1"."""
    names = (_quoted(name) if re.search(r'[:=,;"]', name) else name for name in numbers)
    return ", ".join(f"{name}: {as_text(number)}" for name, number in zip(names, numbers.values()))


def has_pairs(cell: Any) -> bool:
    return bool(re.search("[:=]", as_text(cell)))


def split_pairs(cell: Any) -> dict[str, str]:
    """Each name with its number as typed. Pairs are apart by commas, semicolons or spaces."""
    text = as_text(cell)
    pairs = {}
    position = 0
    while position < len(text):
        pair = _PAIR.match(text, position)
        if not pair:
            raise InputError(f"“{text[position:][:40]}” should be a name, a colon and a number, as in “A: 0.5, B: 1”.")
        name = pair["name"].strip() if pair["name"] else pair["quoted"].replace('""', '"')
        if name in pairs:
            raise InputError(f"{name} is given twice.")
        pairs[name] = pair["number"]
        position = pair.end()
    return pairs
