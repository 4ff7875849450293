"""One line, written in the many ways that people write theirs."""

import csv
import datetime as dt
import io
import warnings
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlwt

from mmal_core import InputError, read

SAMPLES = Path(__file__).parents[3] / "files" / "samples"
TIMES = [45, 11, 9, 50, 15, 12, 38, 27, 8, 33, 21, 60]
BEFORE = [[], [1], [2], [], [4], [3], [3, 5], [5], [6, 7], [8], [9, 10], [1, 11]]
AFTER = [[b for b, own in enumerate(BEFORE, 1) if a in own] for a in range(1, 13)]
ARCS = {(a, b) for b, own in enumerate(BEFORE, 1) for a in own}
NAMES = [f"{verb} {part}" for verb in ("Fit", "Check", "Bolt") for part in ("door", "seat", "pump", "lamp")]
NUMBERS, LETTERS, CODES = list(range(1, 13)), list("ABCDEFGHIJKL"), [f"OP{n}0" for n in range(1, 13)]
SECOND = [40, 14, "", 44, 19, 12, 30, 35, 6, "", 25, 52]
LEVELS = [1, 3, 2, 2, 1, 3, 1, 2, 3, 1, 2, 1]


def lists(ids=NUMBERS, joint=",", none="", of=BEFORE, around="{}"):
    return [around.format(joint.join(str(ids[n - 1]) for n in own)) if own else none for own in of]


def grid(header, *columns):
    return [*([header.split("|")] if header else []), *map(list, zip(*columns))]


def text(rows, separator=",", encoding="utf-8", end="\n"):
    csv.writer(out := io.StringIO(), delimiter=separator, lineterminator=end).writerows(rows)
    return "line.csv", out.getvalue().encode(encoding)


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(out := io.BytesIO())
    return "line.xlsx", out.getvalue()


def xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Blatt")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(out := io.BytesIO())
    return "line.xls", out.getvalue()


def ods(rows):
    pd.DataFrame(rows).to_excel(out := io.BytesIO(), engine="odf", header=False, index=False)
    return "line.ods", out.getvalue()


def opened(folder, *files, **corrections):
    paths = [folder / f"{number}{name}" for number, (name, _) in enumerate(files)]
    for path, (_, content) in zip(paths, files):
        path.write_bytes(content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read(*paths, **corrections)


def assert_is_the_line(line, models=1, scale=1):
    """Tasks are told apart by their times, so ids and the order of rows are free."""
    first = line.models[0].name
    number = {task.id: TIMES.index(round(task.times[first] * scale)) + 1 for task in line.tasks}
    assert sorted(number.values()) == NUMBERS and len(line.models) == models
    assert {(number[arc.before], number[arc.after]) for arc in line.precedence} == ARCS


PLAIN = grid("Task|Time|Predecessors", NUMBERS, TIMES, lists())
AS_NUMBERS = [float(cell.replace(",", ".")) if cell else "" for cell in lists()]
PAIRS = sorted(ARCS)
GAPS = [5, 10, 12, 20, 25, 30, 31, 40, 55, 60, 70, 100]
ONE_MODEL = {
    **{f"separator {own!r}": text(PLAIN, own) for own in ",;\t|"},
    **{own: text(PLAIN, encoding=own) for own in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{f"line end {own!r}": text(PLAIN, end=own) for own in ("\r", "\r\n")},
    **{f"none as {own}": text(grid("Id|Time|Pred", NUMBERS, TIMES, lists(none=own))) for own in ("-", "—", "0", "NA")},
    **{f"lists by {own!r}": text(grid("Id|Time|Pred", NUMBERS, TIMES, lists(joint=own))) for own in (";", " ", ", ")},
    "brackets": text(grid("Id|Time|Pred", LETTERS, TIMES, lists(LETTERS, ", ", "[]", around="[{}]"))),
    "lower-case references": text(grid("Id|Time|Pred", CODES, TIMES, [own.lower() for own in lists(CODES)])),
    "gaps": text(grid("Id|Time|Pred", GAPS, TIMES, lists(GAPS))),
    "forward references": text([PLAIN[0], *PLAIN[:0:-1]]),
    "successors": text(grid("Id|Time|Immediate successors", NUMBERS, TIMES, lists(of=AFTER))),
    "both directions": text(grid("Id|Time|Pred|Succ", NUMBERS, TIMES, lists(), lists(of=AFTER))),
    "no header": text(PLAIN[1:]),
    "no header, letters and names": text(grid("", LETTERS, NAMES, TIMES, lists(LETTERS, none="-"))),
    "no header, no ids": text(grid("", TIMES, lists())),
    "ids by row order": text(grid("Description|Duration|Predecessors", NAMES, TIMES, lists())),
    "names as ids": text(grid("Task|Seconds|After", NAMES, TIMES, lists(NAMES, "; "))),
    "unknown language": text(grid("Kazi|Maelezo|Muda|Zilizotangulia", CODES, NAMES, TIMES, lists(CODES))),
    "unknown language, numbers": text(grid("Tehtävä|Kesto|Edeltäjät", NUMBERS, TIMES, lists()), ";", "cp1252"),
    "unknown language, columns turned": text(grid("Elozo|Ido|Feladat", lists(LETTERS), TIMES, LETTERS)),
    "unknown language, extras": text(grid("Rivi|Koodi|Taito|Kesto|Ed", NUMBERS, CODES, LEVELS, TIMES, lists(CODES))),
    "unknown language, deviation": text(grid("Työ|Kesto|Hajonta|Ed", NUMBERS, TIMES, [t / 10 for t in TIMES], lists())),
    "russian": text(grid("Операция|Время, с|Предшествующие", NUMBERS, TIMES, lists()), ";", "cp1251"),
    "chinese": text(grid("工序|作业时间(秒)|紧前工序", LETTERS, TIMES, lists(LETTERS, "、", "无")), ",", "gbk"),
    "japanese": text(grid("作業|時間|先行作業", NUMBERS, TIMES, lists()), ",", "cp932"),
    "row numbers beside ids": text(grid("#|Code|Time|Pred", NUMBERS, GAPS, TIMES, lists(GAPS))),
    "an unnamed index": text(grid("|task|time|pred", range(12), NUMBERS, TIMES, lists())),
    "titles, gaps and a total": text([["Plant 2"], [], *PLAIN[:5], ["", "", ""], *PLAIN[5:], ["Total", sum(TIMES)]]),
    "a total without a label": xlsx(Line=[*PLAIN, ["", sum(TIMES)]]),
    "a total in an unknown language": text([*PLAIN, ["Yhteensä", sum(TIMES), ""]]),
    "a total in an unknown language, letters": text(
        [*grid("Id|Time|Pred", LETTERS, TIMES, lists(LETTERS)), ["Yhteensä", sum(TIMES), ""]]
    ),
    "units in the cells": text(grid("Task|Dauer|Pred", NUMBERS, [f"{t} s" for t in TIMES], lists())),
    "clock text": text(grid("Task|Time|Pred", NUMBERS, [f"00:{t // 60:02}:{t % 60:02}" for t in TIMES], lists())),
    "clock cells": xlsx(A=grid("Task|Time|Pred", NUMBERS, [dt.time(0, *divmod(t, 60)) for t in TIMES], lists())),
    "lists turned into numbers": xlsx(A=grid("Task|Time|Pred", NUMBERS, TIMES, AS_NUMBERS)),
    "lists without quotes": ("a.csv", "\n".join(",".join(map(str, row)) for row in PLAIN).encode()),
    "a column for each predecessor": text(
        grid("Task|Time|Pred 1|Pred 2", NUMBERS, TIMES, *zip(*([*own, "", ""][:2] for own in BEFORE)))
    ),
    "aligned text": ("a.txt", "\n".join(f"{a:<7}{b:<8}{c}" for a, b, c in PLAIN).encode()),
    "single spaces": ("a.txt", "\n".join(f"{a} {b} {c or '-'}" for a, b, c in PLAIN).encode()),
    "markdown": (
        "a.txt",
        "\n".join(f"| {a} | {b} | {c} |" for a, b, c in [PLAIN[0], ["---"] * 3, *PLAIN[1:]]).encode(),
    ),
    "xls": xls(PLAIN),
    "ods": ods(PLAIN),
    "a workbook named csv": ("line.csv", xlsx(A=PLAIN)[1]),
    "a later sheet": xlsx(Cover=[["Study"], ["Year", 2024]], Empty=[], Data=[[], *([""] * 2 + row for row in PLAIN)]),
    "arcs on a sheet": xlsx(Arcs=[["From", "To"], *PAIRS], Tasks=grid("Task|Time", NUMBERS, TIMES)),
    "arcs on a sheet, no headers": xlsx(A=grid("", NUMBERS, TIMES), B=PAIRS),
    "arcs on a sheet, turned": xlsx(
        A=grid("Task|Time", NUMBERS, TIMES), B=[["Task", "Predecessor"], *([b, a] for a, b in PAIRS)]
    ),
    "arcs on a sheet, unknown language": xlsx(A=grid("Työ|Kesto", NUMBERS, TIMES), B=[["Ennen", "Jälkeen"], *PAIRS]),
    "arcs as a matrix": xlsx(
        A=grid("Task|Time", LETTERS, TIMES),
        B=[["", *LETTERS], *([LETTERS[a - 1], *(int((a, b) in ARCS) for b in NUMBERS)] for a in NUMBERS)],
    ),
    "in2": ("a.IN2", "\n".join(map(str, [12, *TIMES, *(f"{a},{b}" for a, b in PAIRS), "-1,-1"])).encode()),
}


@pytest.mark.parametrize("kind", ONE_MODEL)
def test_each_way_of_writing_gives_the_same_line(kind, tmp_path):
    assert_is_the_line(opened(tmp_path, ONE_MODEL[kind]))


LONG = [
    [NUMBERS[n], model, times[n], lists()[n]]
    for n in range(12)
    for model, times in (("Van", TIMES), ("Bus", SECOND))
    if times[n]
]
WIDE = grid("Task|Van|Bus|Pred", NUMBERS, TIMES, SECOND, lists())
TWO_MODELS = {
    "a column each": text(WIDE),
    "with a unit": text(grid("Task|Time Van (s)|Time Bus (s)|Pred", NUMBERS, TIMES, SECOND, lists())),
    "beside other numbers": text(
        grid("No|Op|Van|Bus|Skill|SD|Pred", NUMBERS, CODES, TIMES, SECOND, LEVELS, [2.5] * 12, lists(CODES))
    ),
    "under a spanning heading": xlsx(A=[["Task", "Time (s)", "", "Pred"], ["", "Van", "Bus", ""], *WIDE[1:]]),
    "a row each": text([["Task", "Model", "Time", "Pred"], *LONG]),
    "a row each, unknown language": text([["Työ", "Malli", "Kesto", "Ed"], *LONG]),
    "a row each, by model": text([["Task", "Model", "Time", "Pred"], *sorted(LONG, key=lambda r: r[1] == "Bus")]),
}


@pytest.mark.parametrize("kind", TWO_MODELS)
def test_models(kind, tmp_path):
    line = opened(tmp_path, TWO_MODELS[kind])
    assert_is_the_line(line, models=2)
    assert [task.times.get("Bus", "") for task in line.tasks] == SECOND


@pytest.mark.parametrize(
    "file",
    [
        text([*WIDE, ["Demand", 30, 10, ""]]),
        text([WIDE[0], ["Demand", "75%", "25%", ""], *WIDE[1:]]),
        xlsx(Tasks=WIDE, Mix=[["Model", "Units per day"], ["Van", 300], ["Bus", 100]]),
        text([["Task", "Model", "Time", "Pred", "Demand"], *([*row, 6 if "Van" in row else 2] for row in LONG)]),
    ],
)
def test_demand(file, tmp_path):
    van, bus = opened(tmp_path, file).models
    assert van.demand == 3 * bus.demand


def test_minutes_with_a_decimal_comma_and_a_takt_in_seconds(tmp_path):
    minutes = [f"{time / 60:.4f}".replace(".", ",") for time in TIMES]
    rows = [["Taktzeit", "90 s"], [], *grid("Nr|Zeit [min]|Vorgänger", NUMBERS, minutes, lists())]
    line = opened(tmp_path, text(rows, ";", "cp1252"))
    assert_is_the_line(line, scale=60)
    assert (line.time_unit, line.cycle_time) == ("min", 1.5)


def test_sides_deviations_and_stations(tmp_path):
    rows = grid("Task|Time|Side|Std dev|Station|Pred", NUMBERS, TIMES, "LRE" * 4, LEVELS, sorted(LEVELS), lists())
    task = opened(tmp_path, text(rows)).tasks[1]
    assert (task.side, task.deviation, task.station) == ("right", 3, 1)


@pytest.mark.parametrize("order", [1, -1])
def test_arcs_in_a_second_file(order, tmp_path):
    files = [text(grid("Task|Time", NUMBERS, TIMES)), text([["before", "after"], *PAIRS])]
    assert_is_the_line(opened(tmp_path, *files[::order]))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("file", [own.name for own in sorted(SAMPLES.iterdir()) if "refuse" not in own.name])
def test_sample_files(file):
    line = read(SAMPLES / file)
    total = 7 if file.startswith(("semicolons", "codes")) else 420
    assert (len(line.tasks), len(line.precedence), len(line.models)) == (10, 12, 1 + file.startswith("two"))
    for model in line.models:
        assert sum(task.times.get(model.name, 0) for task in line.tasks) == pytest.approx(total)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("loop", "row 2.*1 → 2 → 5 → 1"),
        ("unknown-task", "row 7.*unknown task 15"),
        ("duplicate-id", r"row \d+.*6 is used twice"),
        ("text-time", "row 5, column B.*tbd"),
    ],
)
def test_refused_samples(file, cause):
    with pytest.raises(InputError, match=cause):
        read(SAMPLES / f"refuse-{file}.csv")


def test_all_errors_come_at_once_with_their_places(tmp_path):
    rows = [list(row) for row in PLAIN]
    rows[2][1], rows[4][1], rows[6][2] = "soon", -3, "99"
    with pytest.raises(InputError) as error:
        opened(tmp_path, xlsx(Plan=rows))
    places = [line.split(":")[0] for line in str(error.value).splitlines()]
    assert places == [f"Sheet “Plan”, row {at}" for at in ("3, column B (Time)", "5, column B (Time)")] + [
        "Sheet “Plan”, row 7, column C (Predecessors)"
    ]


def test_real_ambiguities_are_asked_about_and_can_be_answered(tmp_path):
    twins = xlsx(Old=grid("Task|Time|Pred", NUMBERS, TIMES[::-1], lists()), New=PLAIN)
    with pytest.raises(InputError, match="Say which to read"):
        opened(tmp_path, twins)
    assert_is_the_line(opened(tmp_path, twins, sheet="new"))
    thousands = text([["Task", "Time"], [1, "1.250"], [2, "2.500"]], ";")
    with pytest.raises(InputError, match=r"could be 1\.25 or 1250"):
        opened(tmp_path, thousands)
    assert opened(tmp_path, thousands, decimal=",").tasks[0].times == {"Product": 1250}


def test_corrections_overrule_what_was_understood(tmp_path):
    file = text([["x"], *grid("a|b|c|d", NUMBERS, TIMES[::-1], TIMES, lists(of=AFTER))])
    assert_is_the_line(opened(tmp_path, file, header_row=2, columns={"b": "ignore", "C": "time", "d": "successors"}))
