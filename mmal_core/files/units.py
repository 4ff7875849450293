"""Units of time, as headers name them."""

import re

SECONDS = {"ms": 0.001, "TMU": 0.036, "cmin": 0.6, "s": 1, "min": 60, "h": 3600}
_WORDS = {
    "s": "s sec secs second seconds sek sekunde sekunden seg segundo segundos secondes secondi sn saniye с сек "
    "секунд 秒 초 detik",
    "min": "min mins minute minutes minuten minuto minutos minuti minut dk dak dakika мин минут 分 分钟 분 menit",
    "h": "h hr hrs hour hours std stunden heures horas ore saat ч час 小时",
    "ms": "ms",
    "cmin": "cmin",
    "TMU": "tmu",
}
_UNIT_OF = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_IN_BRACKETS = r"[\s_]*[(\[（]\s*(?:in )?(\w+)\.?\s*[)\]）]"
_AT_THE_END = r"(?:\s+in\s+|\s+en\s+|[\s_/,]+|(?<=[a-z])(?=Sec|Min))(\w+)\.?"
_SPLIT = re.compile(rf"(.*?)(?:{_IN_BRACKETS}|{_AT_THE_END})\s*")


def unit_named(word: str) -> str:
    """The short name of a unit, or nothing."""
    return _UNIT_OF.get(word.strip().casefold().rstrip("."), "")


def split_unit(header: str) -> tuple[str, str]:
    """ "Time (sec)" is "Time" and "s". A lone capital counts only in brackets: "Model S" has no unit."""
    if (match := _SPLIT.fullmatch(header[:200])) and (unit := unit_named(match[2] or match[3])):
        bare = match[3] and len(match[3]) == 1 and match[3].isupper()
        if not bare:
            return match[1].strip(), unit
    for inner in re.finditer(r"[(\[](\w+)\.?[)\]]\s*", header[:200]):
        if inner.start() and (unit := unit_named(inner[1])):
            return header[: inner.start()] + header[inner.end() :], unit
    return ("", unit) if len(header) > 1 and (unit := unit_named(header.strip("()[]"))) else (header, "")
