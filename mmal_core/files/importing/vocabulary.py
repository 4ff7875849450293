"""What a header or a label says. Values decide where the words do not."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from mmal_core.files.importing import words
from mmal_core.files.units import split_unit, unit_named

_LONGEST_LABEL = 120
_TIME_WORDS = re.compile(
    r"(?i)(?<![^\W\d_])(task|processing|operation|standard|std|times?|duration|zeit|dauer|temps|durée|tiempo|tempo|"
    r"süresi|süre|czas|время|waktu|tijd|for|of|für)(?![^\W\d_])|时间|時間|시간"
)
_OVERRULED_BY_TIME = ("ignore", "station", "operator", "side", "zone", "demand", "option", "work_type", "model", "name")
_UNSPACED = re.compile("[\u0900-\u0eff\u1100-\u11ff\u2e00-\ud7ff]")  # scripts whose words are not set apart


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Lower case without accents, camelCase and punctuation turned into underscores."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", text[:_LONGEST_LABEL])
    plain = spaced.replace("№", " no ").casefold().translate(str.maketrans("ıłđø", "ildo"))
    bare = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+|#", bare))


@cache
def _pattern(listed: str) -> re.Pattern:
    def one(word: str) -> str:
        core = re.escape(folded(word.strip("*")))
        if _UNSPACED.match(word):
            return core
        return ("" if word[0] == "*" else "(?<![^_])") + core + ("" if word[-1] == "*" else "(?![^_])")

    return re.compile("|".join(map(one, listed.split())))


@lru_cache(maxsize=1 << 15)
def says(label: str, *topics: str) -> bool:
    """Whether the label has a word of any of these meanings or topics."""
    tokens = folded(split_unit(label)[0])
    return any(_pattern(words.MEANINGS.get(topic) or words.TOPICS[topic]).search(tokens) for topic in topics)


def is_output(header: str) -> bool:
    """ "Pieces per hour" and "Stück/h" are no times."""
    per = re.search(r"(?:/|\bper[ _])\s*([^\W\d]+)", header)
    is_rate = bool(per and unit_named(per[1]) in ("h", "min")) or says(header, "output")
    return is_rate and not says(header, "time", "cycle")


def unit_in(header: str) -> str:
    """The unit that a header names or implies."""
    implied = "min" if {"sam", "smv"} & set(folded(header).split("_")) else ""
    stated = split_unit(header)[1]
    return "" if is_output(header) and stated != "s" else stated or implied


def speaks_of_time(header: str) -> bool:
    return bool(unit_in(header)) or says(header, "time")


@lru_cache(maxsize=8192)
def meaning(header: str) -> str:
    """The role that the words suggest, or nothing. A unit of time alone makes a column a time."""
    if re.fullmatch(r"(op|opr|st)_\d+", folded(header)):
        return "operator"
    found = [role for role in words.MEANINGS if says(header, role)]
    if says(header, "task"):
        found = [role for role in found if role not in ("before", "after", "number")] or found
        found = ["id"] if found in ([], ["number"]) else found
    first = found[0] if found else ""
    is_models_time = header.startswith("Time ") and first not in ("variance", "deviation", "cycle", "allowance")
    if is_models_time:  # as mmal writes them: "Time Crew cab"
        return "time"
    if speaks_of_time(header):
        has_allowance_in_it = first in ("allowance", "rating") and says(header, "standard", "normal")
        is_performance_time = first == "rating" and not re.search(r"(?i)rating|fa[ck]t[oö]r|%", header)
        if (
            has_allowance_in_it
            or is_performance_time
            or first in (*_OVERRULED_BY_TIME, "", "id", "number", "before", "after")
        ):
            return "time"
    return first


def _is_made_of(label: str, *topics: str) -> bool:
    tokens = [token for token in folded(split_unit(re.sub(r"[(\[].*", "", label))[0]).split("_") if len(token) > 1]
    return all(token in _totals() or says(token, "filler", *topics) or unit_in(token) for token in tokens)


@cache
def _totals() -> frozenset[str]:
    return frozenset(folded(word) for word in words.TOTALS.split())


@lru_cache(maxsize=8192)
def is_total(label: str) -> bool:
    """ "Total", "Sum:", "Total work content (s)" or "Station 2 total", but not "Total inspection"."""
    if _totals().isdisjoint(folded(label).split("_")):
        return False
    return _is_made_of(re.sub(r"\d+", "", label), "time", "task", "cycle", "station", "standard", "operator", "model")


def is_setting(label: str) -> bool:
    """ "Cycle time" and "Demand per day" are labels of settings, and "Cycle the valve" is a task."""
    topics = ("demand", "cycle", "time", "model", "shift", "per_day", "summary")
    return says(label, "demand", "cycle") and _is_made_of(label, *topics)


def is_summary(label: str) -> bool:
    """ "Mean", "Line efficiency" or "Number of stations"."""
    topics = (
        "summary",
        "mean",
        "shift",
        "count",
        "time",
        "number",
        "cycle",
        "station",
        "task",
        "per_day",
        "allowance",
        "observed",
    )
    return says(label, "summary", "mean", "shift", "allowance") and _is_made_of(label, *topics)


def work_type_of(text: str) -> str:
    tokens = folded(text)
    return next((kind for kind, listed in words.WORK_TYPES.items() if _pattern(listed).search(tokens)), "")


def model_name(header: str) -> str:
    """ "Time of Sport (s)" is the model Sport."""
    label = split_unit(header)[0]
    if label.startswith("Time ") and label[5:] and not _TIME_WORDS.match(label[5:]) and label[5] not in "([-–:":
        return header[5:].strip() if label == header else label[5:].strip()
    name = re.sub(r"\s+", " ", _TIME_WORDS.sub(" ", label)).strip(" _-–:")
    return name[1:-1] if re.fullmatch(r"[(\[].*[)\]]", name) else name


def model_names(headers: Sequence[str]) -> list[str]:
    """Also without the words that all the headers share, such as "time" in an unknown language."""
    names = [model_name(header) for header in headers]
    if not all(names) and any(names):  # a model called Standard
        names = [
            name or ("Standard" if "standard" in header.casefold() else "") for name, header in zip(names, headers)
        ]
    parts = [name.split() for name in names]
    shared = {word for word in parts[0] if all(word in own for own in parts) and not says(word, "model")}
    shorter = [" ".join(word for word in own if word not in shared) for own in parts]
    are_ours = all(header.startswith("Time ") for header in headers)
    return shorter if len(set(shorter) - {""}) == len(headers) and not are_ours else names


def is_plain_header(label: str) -> bool:
    """All its words are known: "Task name", but neither "Task 1" nor "Process board"."""
    tokens = folded(split_unit(label)[0]).split("_")
    return bool(meaning(label)) and all(meaning(token) or says(token, "filler", "standard") for token in tokens)
