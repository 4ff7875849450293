"""Units of time, as headers name them."""

import re
from functools import lru_cache

SECONDS = {"ms": 0.001, "TMU": 0.036, "cmin": 0.6, "s": 1, "min": 60, "h": 3600}
_WORDS = {
    "s": (
        "s sec secs second seconds sek sekunde sekunden seg segs segundo segundos seconde secondes seconden secondi "
        "sekund sekundy sn saniye с сек секунд секунды 秒 초 detik dtk giây วินาที"
    ),
    "min": (
        "min mins minute minutes minuten minuto minutos minuti minut minuty mn dk dak dakika мин минут минуты 分 分钟 "
        "分鐘 분 menit phút นาที"
    ),
    "h": "h hr hrs hour hours std stunden heure heures hora horas ore saat jam godz uur ч час часы 小时",
    "ms": "ms millisecond milliseconds",
    "cmin": "cmin centiminutes",
    "TMU": "tmu tmus",
}
_UNIT_OF = {word: unit for unit, words in _WORDS.items() for word in words.split()}
_PER_PIECE = r"(?:\s*(?:/|[\s_]per[\s_]|\spro\s|\spor\s|\spar\s)\s*[^\W\d]+\.?)?"
_IN_BRACKETS = re.compile(rf"[\s_]*[(\[（]\s*(?:(?:in|en|em) )?([^\W\d_]+)\.?{_PER_PIECE}\s*[)\]）]", re.I)
_AT_THE_END = re.compile(
    rf"(?:[\s_]+(?:in|en|em|In)[\s_]+|[\s_/,.-]+|(?<=[a-z])(?=Sec|Min|Hour)|(?=[秒분초]|分钟))([^\W\d_]+)\.?{_PER_PIECE}[\s:]*$"
)
_SPELT_OUT = re.compile(r"(?i)(?<![^\W\d_])(sec(?:s|onds)?|sekunden|segundos|minut(?:es|en|os))(?![^\W\d_])[\s_]*")


def unit_named(word: str) -> str:
    """The short name of a unit, or nothing."""
    return _UNIT_OF.get(word.strip().casefold().rstrip("."), "")


@lru_cache(maxsize=8192)
def split_unit(header: str) -> tuple[str, str]:
    """ "Time (sec)" is "Time" and "s". A lone capital counts only in brackets: "Model S" has no unit."""
    if len(header) > 200:
        return header, ""
    if len(header) > 1 and (unit := _unit(header.strip("()[]"), header)):
        return "", unit
    for match in _IN_BRACKETS.finditer(header):
        if unit := _unit(match[1], header):
            return (header[: match.start()] + header[match.end() :]).strip(), unit
    for start in range(1, len(header)):
        if (last := _AT_THE_END.match(header, start)) and (unit := _unit(last[1], header)):
            is_lone_capital = len(last[1]) == 1 and last[1].isupper()
            if not is_lone_capital:
                return header[:start].strip(), unit
    if inner := _SPELT_OUT.search(header):
        return (header[: inner.start()] + header[inner.end() :]).strip(), unit_named(inner[1])
    return header, ""


def _unit(word: str, header: str) -> str:
    """ "Std" is hours in German, and "standard" elsewhere."""
    is_standard = word.casefold() == "std" and not re.search(r"(?i)zeit|dauer|schicht", header)
    return "" if is_standard else unit_named(word)


def converted(value: float, unit: str, wanted: str) -> float:
    """Unchanged if either unit is unknown."""
    return round(value * SECONDS[unit] / SECONDS[wanted], 9) if unit and wanted and unit != wanted else value
