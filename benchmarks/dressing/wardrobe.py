"""A random line, and a file that says it."""

import csv
import datetime as dt
import io
import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, zip_longest
from statistics import fmean
from typing import Any

import openpyxl

from benchmarks.dressing.phrases import CODE_PAGES, MODELS, PARTS, PHRASES, STATIONS, VERBS

Rows = list[list[Any]]
TIME_FORMS = ["plain"] * 8 + ["models"] * 3 + ["long", "study", "study", "raw study", "yamazumi", "yamazumi", "clock"]


@dataclass
class Dressed:
    """Tasks are counted from 0 in the file's order. Times are in `unit`."""

    name: str = ""
    content: bytes = b""
    times: list[list[float]] = field(default_factory=list)  # by model and task
    models: list[str] = field(default_factory=list)
    arcs: set[tuple[int, int]] = field(default_factory=set)
    stations: list[int] | None = None
    cycle: float | None = None
    demand: list[int] | None = None
    unit: str = "s"
    quirks: list[str] = field(default_factory=list)


def dress(seed: int) -> Dressed:
    return _Tailor(seed).dressed()


class _Tailor:
    def __init__(self, seed: int) -> None:
        self.rng = rng = random.Random(seed)
        self.language = rng.choice(["en"] * 4 + list(PHRASES))
        self.form = rng.choice(TIME_FORMS)
        self.line = Dressed(unit=rng.choice(["s", "s", "min"]), quirks=[self.language, self.form])
        self.size = rng.randint(6, 40)
        self.is_workbook = self.form == "clock" or self.wears("workbook", 0.25)
        self.names = rng.sample([f"{verb} {part}" for verb in VERBS for part in PARTS], self.size)
        self.ids = self._ids()
        self.columns: list[tuple[str, Sequence[Any]]] = []
        self.summed: list[str] = []  # the headers of the columns that a total adds up
        self.sheets: dict[str, Rows] = {}
        self.says_unit = self.wears("unit", 0.7)
        self.models: list[str] = []

    def wears(self, quirk: str, chance: float) -> bool:
        if is_worn := self.rng.random() < chance:
            self.line.quirks.append(quirk)
        return is_worn

    def say(self, key: str) -> str:
        return self.rng.choice(PHRASES[self.language][key])

    def in_unit(self, label: str, unit: str = "") -> str:
        word = self.say("seconds" if (unit or self.line.unit) == "s" else "minutes")
        pattern = self.rng.choice(["{} ({})", "{} ({})", "{} [{}]", "{}, {}", "{}_{}"])
        return pattern.format(label, word) if unit or self.says_unit else label

    def _ids(self) -> list[Any]:
        style = self.rng.choice(["numbers", "numbers", "tens", "codes", "letters" if self.size <= 26 else "numbers"])
        write = {"numbers": lambda n: n + 1, "tens": lambda n: 10 * n + 10, "codes": lambda n: f"OP{n + 1:02}"}
        return [write.get(style, lambda n: chr(65 + n))(task) for task in range(self.size)]

    def _draw(self) -> list[float]:
        if self.line.unit == "min":
            return [self.rng.randint(8, 190) / 100 for _ in range(self.size)]
        scale = self.rng.choice([1, 1, 10])
        return [self.rng.randint(4 * scale, 90 * scale) / scale for _ in range(self.size)]

    def dressed(self) -> Dressed:
        has_arcs = self.wears("arcs", 0.3 if "study" in self.form or self.form == "yamazumi" else 0.85)
        has_ids = has_arcs or self.form == "long" or self.wears("ids", 0.6)
        if has_ids:
            self.columns.append((self.say("id"), self.ids))
        if not has_ids or self.wears("names", 0.7):
            self.columns.append((self.say("name"), self.names))
        first_detail = len(self.columns)
        getattr(self, "_" + self.form.replace(" ", "_"))()
        if has_arcs:
            self._arcs(self.rng.choice([first_detail, len(self.columns)]))
        self._extras()
        rows = [list(row) for row in zip(*([header, *cells] for header, cells in self.columns))]
        self._save(self._surrounded(self._shaped(rows)))
        return self.line

    def _time_column(self, header: str, times: list[float]) -> None:
        self.columns.append((header, [time or "" for time in times]))
        self.summed.append(header)
        self.line.times.append(times)

    def _plain(self) -> None:
        self._time_column(self.in_unit(self.say("time")), self._draw())

    def _clock(self) -> None:
        self.line.unit = "s"
        self.line.times = [[self.rng.randint(5, 200) for _ in range(self.size)]]
        self.columns.append((self.say("time"), [dt.time(0, *divmod(int(time), 60)) for time in self.line.times[0]]))

    def _model_times(self) -> list[list[float]]:
        self.models = self.line.models = self.rng.choice(MODELS)[: self.rng.randint(2, 3)]
        base = self._draw()
        changes = [1, 1, 1, 1.2, 0.85, 1.4, 0]
        return [base, *([round(time * self.rng.choice(changes), 2) for time in base] for _ in self.models[1:])]

    def _models(self) -> None:
        pattern = self.rng.choice(["{}", self.say("model") + " {}", self.in_unit(self.say("time") + " {}")])
        for times, model in zip(self._model_times(), self.models):
            self._time_column(pattern.format(model), times)
        if self.wears("demand", 0.5):
            self.line.demand = [self.rng.randint(2, 40) * 10 for _ in self.models]

    def _long(self) -> None:
        self.line.times = self._model_times()
        self.columns += [(self.say("model"), [""] * self.size), (self.in_unit(self.say("time")), [""] * self.size)]
        self.model_column = self.columns[-2][0]

    def _observations(self) -> tuple[list[float], list[float]]:
        """Returns the means, and the standard times."""
        rng, usual, label = self.rng, self._draw(), self.say("observation")
        runs = [[round(time * rng.uniform(0.9, 1.1), 2) for time in usual] for _ in range(rng.choice([3, 5, 10]))]
        pattern = rng.choice([label + " {}", label + " {}", "T{}", "{}"])
        self.columns += [(pattern.format(number), run) for number, run in enumerate(runs, 1)]
        means = [fmean(row) for row in zip(*runs)]
        if self.form == "study":
            self.columns.append((self.in_unit(self.say("mean")), [round(mean, 2) for mean in means]))
        factors = [1.0] * self.size
        if self.wears("rating", 0.6):
            ratings = [rng.choice([90, 95, 100, 105, 110]) for _ in usual]
            scale = rng.choice([1, 100])
            self.columns.append((self.say("rating"), [rating / scale for rating in ratings]))
            factors = [rating / 100 for rating in ratings]
        if self.wears("allowance", 0.6) or factors == [1] * self.size:
            percent = rng.choice([10, 12, 15])
            self.columns.append(
                (self.say("allowance"), [rng.choice([percent, percent / 100, f"{percent}%"])] * self.size)
            )
            factors = [factor * (1 + percent / 100) for factor in factors]
        return means, [mean * factor for mean, factor in zip(means, factors)]

    def _study(self) -> None:
        standard = self._observations()[1]
        self._time_column(self.in_unit(self.say("standard")), [round(time, 2) for time in standard])

    def _raw_study(self) -> None:
        self.line.times = [self._observations()[1]]

    def _stations(self) -> list[str]:
        count = self.rng.randint(2, min(6, self.size // 2))
        self.line.stations = sorted([*range(1, count + 1), *self.rng.choices(range(1, count + 1), k=self.size - count)])
        pattern = self.rng.choice(["", self.say("station") + " {}", "WS{}0"])
        return [pattern.format(number) or name for number, name in enumerate(STATIONS[:count], 1)]

    def _yamazumi(self) -> None:
        times, names = self._draw(), self._stations()
        self.line.times = [times]
        self.columns.append(("VA/NVA", self.rng.choices(["VA", "VA", "NVA", "NNVA"], k=self.size)))
        for number, name in enumerate(names, 1):
            self.columns.append((name, [t if at == number else "" for t, at in zip(times, self.line.stations or ())]))
            self.summed.append(name)

    def _arcs(self, place: int) -> None:
        rng, ids = self.rng, self.ids
        arcs = self.line.arcs = {
            (before, after)
            for after in range(1, self.size)
            for before in rng.sample(range(max(0, after - 6), after), min(after, rng.choice([0, 1, 1, 1, 2, 3])))
        } | {(0, 1), (1, 3), (2, 3)}
        if self.is_workbook and self.wears("arc sheet", 0.3):
            header = rng.choice([["From", "To"], [self.say("predecessors"), self.say("id")]])
            self.sheets["Sheet2"] = [header, *([ids[before], ids[after]] for before, after in sorted(arcs))]
            return
        is_forward = self.wears("successors", 0.15)
        joint, none = rng.choice([", ", ",", ";", " "]), rng.choice(["", "", "-", "—", "0", "None"])
        pairs = sorted((a, b) if is_forward else (b, a) for a, b in arcs)
        lists = [
            joint.join(str(ids[other]) for own, other in pairs if own == task) or none for task in range(self.size)
        ]
        self.columns.insert(place, (self.say("successors" if is_forward else "predecessors"), lists))

    def _extras(self) -> None:
        rng, times = self.rng, self.line.times[0]
        is_single = self.form in ("plain", "study")
        hour = 3600 if self.line.unit == "s" else 60
        if is_single and self.wears("output", 0.2):
            self.columns.append((self.say("output"), [round(hour / time) for time in times]))
        if is_single and self.wears("running total", 0.15):
            self.columns.append((self.say("running"), [round(total, 2) for total in accumulate(times)]))
        if is_single and self.wears("deviation", 0.12):
            self.columns.append((self.say("deviation"), [round(time * rng.uniform(0.03, 0.2), 3) for time in times]))
        if self.wears("cost", 0.12):
            self.columns.append((self.say("cost"), [rng.randint(50, 9000) / 100 for _ in times]))
        if self.wears("skill", 0.15):
            self.columns.append((self.say("skill"), [rng.randint(1, 4) for _ in times]))
        if self.form != "yamazumi" and self.wears("stations", 0.2):
            names = self._stations()
            cells: list[Any] = [names[at - 1] for at in self.line.stations or ()]
            self.columns.insert(
                rng.choice([0, len(self.columns)]), (self.say("station"), rng.choice([cells, self.line.stations or []]))
            )
        if self.wears("remarks", 0.25):
            self.columns.append(
                (self.say("remark"), rng.choices(["", "", "jig", "2 hands", "see drawing"], k=self.size))
            )

    def _shaped(self, rows: Rows) -> Rows:
        header, body = rows[0], rows[1:]
        if self.form == "long":
            at = header.index(self.model_column)
            by_task = zip(body, zip(*self.line.times))
            return [
                header,
                *([*row[:at], m, t, *row[at + 2 :]] for row, own in by_task for m, t in zip(self.models, own) if t),
            ]
        if self.form == "plain" and len(header) < 5 and self.wears("halves", 0.15):
            half, gap = (self.size + 1) // 2, [""] * self.rng.randint(0, 1)
            pairs = zip_longest(body[:half], body[half:], fillvalue=[""] * len(header))
            return [header + gap + header, *(left + gap + right for left, right in pairs)]
        if self.form in ("plain", "models") and self.wears("turned", 0.1):
            return [list(column) for column in zip(*rows)]
        if self.wears("gaps", 0.1):
            body.insert(self.rng.randint(2, self.size - 3), [])
        if self.form == "plain" and header[0] != self.summed[0] and self.wears("spare rows", 0.1):
            body += [[0 if title in self.summed else "" for title in header]] * 3
        if self.summed and self.wears("total", 0.45):
            sums = {
                title: round(sum(cell or 0 for cell in cells), 2)
                for title, cells in self.columns
                if title in self.summed
            }
            label = self.say("total") if self.rng.random() < 0.8 else ""
            body += [[]] * self.rng.randint(0, 1) + [[label, *(sums.get(title, "") for title in header[1:])]]
            if self.wears("mean row", 0.25):
                body.append(
                    [self.say("mean"), *(round(sums[t] / self.size, 2) if t in sums else "" for t in header[1:])]
                )
        return [header, *body]

    def _settings(self) -> Rows:
        rng, line = self.rng, self.line
        is_unit_known = self.form == "clock" or (self.says_unit and self.form in ("plain", "study", "long"))
        if not is_unit_known or not self.wears("takt", 0.4):
            return []
        seconds = rng.choice([240, 270, 300, 360])
        line.cycle = seconds if line.unit == "s" else seconds / 60
        if self.wears("shift", 0.3):
            return [[self.in_unit(self.say("shift"), "min"), 450], [self.say("demand"), 27000 / seconds]]
        unit = rng.choice(["s", "min"])
        return [[self.in_unit(self.say("takt"), unit), seconds if unit == "s" else seconds / 60]]

    def _surrounded(self, rows: Rows) -> Rows:
        rng, settings = self.rng, self._settings()
        if self.line.demand:
            settings = [[self.say("model"), self.say("demand")], *map(list, zip(self.models, self.line.demand))]
        place = rng.choice(["above", "below", "beside", "sheet" if self.is_workbook else "above"])
        self.line.quirks += [f"settings {place}"] if settings else []
        if settings and place == "sheet":
            self.sheets["Sheet3"] = settings
        elif settings and place == "beside":
            width = len(rows[0]) + 1
            nothing: list[Any] = []
            pairs = zip_longest(rows, settings, fillvalue=nothing)
            rows = [[*row, *[""] * (width - len(row)), *own] for row, own in pairs]
        elif settings:
            rows = [*settings, [], *rows] if place == "above" else [*rows, [], *settings]
        if self.wears("second table", 0.12):
            rows += [[], [], [self.say("station"), self.say("cost")], *([n, rng.randint(100, 900)] for n in (1, 2, 3))]
        if self.wears("signature", 0.15):
            rows += [[], [self.say("signature"), "", "J. K."], ["2025-03-14"]]
        if self.wears("title", 0.35):
            rows = [[self.say("title")], *[[]] * rng.randint(0, 2), *rows]
        return [["", *row] for row in rows] if self.wears("margin", 0.15) else rows

    def _save(self, rows: Rows) -> None:
        if self.is_workbook:
            book = openpyxl.Workbook()
            book.remove(book.active)
            sheets = [("Sheet1", rows), *self.sheets.items()]
            for name, own in self.rng.sample(sheets, len(sheets)):
                sheet = book.create_sheet(name)
                for row in own:
                    sheet.append([None if cell == "" else cell for cell in row])
            book.save(content := io.BytesIO())
            self.line.name, self.line.content = "line.xlsx", content.getvalue()
            return
        separator = self.rng.choice(",,;\t")
        mark = "," if separator == ";" else "."
        width = max(map(len, rows)) if self.rng.random() < 0.7 else 0
        written = [[f"{c:g}".replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows]
        csv.writer(text := io.StringIO(), delimiter=separator).writerows(
            row + [""] * (width - len(row)) for row in written
        )
        encoding = self.rng.choice(["utf-8", "utf-8-sig", "utf-16", CODE_PAGES.get(self.language, "utf-8")])
        self.line.quirks.append(encoding)
        self.line.name, self.line.content = "line.csv", text.getvalue().replace("—", "-").encode(encoding, "replace")
