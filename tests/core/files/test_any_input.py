"""Any bytes give a line or a clear error, what is written reads back equal, and limits hold."""

import contextlib
import io
import json
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle.lines import AWKWARD, awkward_line
from oracle.plant import plant_line

from mmal_core import Arc, Balance, Equipment, InputError, Line, Model, Restriction, Task, read, write
from mmal_core.files.converting import WRITERS
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.json_file import to_dict
from mmal_core.files.reading import read_sources
from mmal_core.files.tables import from_tables, to_tables
from mmal_core.files.workbook import template
from mmal_core.plant import Option, Order, Spacing, StationLimit, Worker

SAMPLES = sorted(file for file in Path(__file__).parents[2].glob("**/samples/*") if file.is_file())
CELLS = [
    "",
    "1",
    "2",
    "3",
    "0",
    "-",
    "1,2",
    "1.2",
    "A",
    "b",
    "Task",
    "Time",
    "Pred",
    "Model",
    "Total",
    "Demand",
    "1e999",
]
CELLS += ["0:30", "5 s", "nan", "Cycle time", "L", "R", "²", "-4", '"', "Station", "Side", "9" * 400, "٣", "Time (min)"]


def outcome(name, content):
    reading = read_sources([(name, content)], Corrections())
    assert reading.line or str(reading.error).strip()
    return reading


@settings(max_examples=150)
@given(st.binary(max_size=200), st.sampled_from(["a.csv", "a.json", "a.alb", "a.in2", "a.xlsx"]))
def test_any_bytes(content, name):
    outcome(name, content)


@pytest.mark.parametrize("seed", range(6))
def test_any_table(seed):
    rng = random.Random(seed)
    for _ in range(200):
        cells, separator, width = rng.sample(CELLS, rng.randint(3, 14)), rng.choice(";\t, |"), rng.randint(1, 6)
        rows = [rng.choices(cells, k=width + (rng.random() < 0.1)) for _ in range(rng.randint(1, 9))]
        texts = ["\n".join(map(separator.join, own)).encode() for own in (rows, rows[::-1][:4])]
        reading = read_sources([("a.csv", text) for text in texts[: rng.choice([1, 1, 2])]], Corrections())
        assert reading.line or str(reading.error).strip()


@pytest.mark.parametrize("suffix", [*WRITERS, "samples"])
def test_damaged_files(suffix):
    rng = random.Random(suffix)
    texts = [file.read_bytes() for file in SAMPLES if file.suffix != ".xlsx"]
    for _ in range(8 if suffix == ".xlsx" else 250):
        content = bytearray(rng.choice(texts) if suffix == "samples" else WRITERS[suffix](template()))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(content))
            content[at : at + rng.randint(0, 6)] = bytes(rng.choices(b'01-,."\n<[{e\xff ', k=rng.randint(0, 3)))
        outcome(f"a{suffix}", bytes(content))


@pytest.mark.parametrize("line", [template(), plant_line()], ids=repr)
def test_json_with_values_of_any_type(line):
    rng, odd = random.Random(1), [None, True, -1, 1e308, "x", [], {}, [[]], [None], {"a": []}, float("nan"), 10**400]
    for _ in range(600):
        place = content = to_dict(line)
        while True:
            key = rng.choice(list(place) if isinstance(place, dict) else range(len(place)))
            if not isinstance(place[key], dict | list) or rng.random() < 0.3:
                break
            place = place[key]
        place[key] = rng.choice(odd)
        outcome("a.json", json.dumps(content).encode())


names = st.sampled_from(
    [*AWKWARD, "1", "01", "1.0", "a b", "a", "b", "-", "x,y", 'q"', "a: 1", "a;b", "TRUE"]
) | st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), min_size=1, max_size=6).map(str.strip).filter(bool)
amounts = st.integers(1, 999) | st.integers(1, 10**7).map(lambda n: n / 1000)


@st.composite
def lines(draw):
    models, ids = (draw(st.lists(names, min_size=2, max_size=size, unique=True)) for size in (3, 5))

    def some(pool, least):
        return draw(st.lists(st.sampled_from(pool), min_size=least, unique=True))

    details = st.fixed_dictionaries(
        {},
        optional={"name": names, "side": st.just("left"), "deviation": amounts, "station": st.integers(1, 9)}
        | {"duplication_cost": amounts, "speedups": st.just([1, 1.75])},
    )
    return Line(
        [Model(name, draw(amounts), draw(st.booleans()), draw(st.none() | st.integers(1, 5))) for name in models],
        [Task(id, {model: draw(amounts) for model in some(models, 1)}, **draw(details)) for id in ids],
        [Arc(a, b, some(models, 0)) for a, b in zip(ids, ids[1:]) if draw(st.booleans())],  # noqa: RUF007
        [Equipment(draw(names), some(ids, 0), draw(st.lists(amounts, min_size=1, max_size=3)))],
        [Restriction("apart", some(ids, 2)), Restriction("stations", some(ids, 1), [1, 3])],
        name=draw(names),
        time_unit=draw(st.sampled_from(["", "s", "beats"])),
        cycle_time=draw(st.none() | amounts),
    )


@st.composite
def plant_lines(draw):
    line = draw(lines())
    models = st.sampled_from([model.name for model in line.models])
    ids = st.sampled_from([task.id for task in line.tasks])
    shares = st.integers(0, 1000).map(lambda n: n / 1000)

    def distinct(least):
        return draw(st.lists(names, min_size=least, max_size=3, unique=True))

    options = [name for name in distinct(1) if name not in [model.name for model in line.models]] or ["Sunroof"]
    uses = distinct(1)
    details = st.fixed_dictionaries(
        {},
        optional={"zone": names, "uses": st.dictionaries(st.sampled_from(uses), amounts)}
        | {"work_type": st.just("waste"), "option": st.sampled_from(options)},
    )
    by_task = st.dictionaries(ids, amounts)
    return replace(
        line,
        tasks=[replace(task, **draw(details)) for task in line.tasks],
        station_names=draw(st.lists(names | st.just(""), max_size=3)),
        station_limits=[StationLimit(name, draw(st.lists(amounts, min_size=1, max_size=3))) for name in uses[1:]],
        options=[Option(name, draw(shares | st.dictionaries(models, shares))) for name in options],
        orders=[Order(id, draw(models), draw(st.lists(st.sampled_from(options)))) for id in distinct(0)],
        spacing=[Spacing(draw(models | st.sampled_from(options)), 1, 3, draw(amounts))],
        workers=[
            Worker(name, draw(amounts | by_task), draw(by_task), draw(st.lists(ids)), draw(st.booleans()))
            for name in distinct(0)
        ],
    )


@settings(max_examples=100)
@given(lines() | plant_lines())
def test_json_and_the_editor_keep_the_whole_line(line):
    assert outcome("a.json", WRITERS[".json"](line)).line == line == from_tables(to_tables(line))


@settings(max_examples=30)
@given(lines() | plant_lines())
def test_a_workbook_keeps_the_whole_line(line):
    assert outcome("a.xlsx", WRITERS[".xlsx"](line)).line == line


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("line", [read("bmw-p41"), read("p9"), read("truck-cabs"), awkward_line()], ids=repr)
def test_csv_keeps_tasks_arcs_and_demand(line, tmp_path):
    write(line, tmp_path / "a.csv")
    again = read(tmp_path / "a.csv")
    assert again.tasks == line.tasks and again.cycle_time == line.cycle_time
    assert [(m.name, m.demand) for m in again.models] == [(m.name, m.demand) for m in line.models]
    assert {(a.before, a.after) for a in again.precedence} == {(a.before, a.after) for a in line.precedence}


def test_alb_says_what_it_drops(tmp_path):
    with pytest.warns(match="separate models"):
        write(line := read("p9"), tmp_path / "a.alb")
    again = read(tmp_path / "a.alb")
    assert (len(again.tasks), len(again.precedence)) == (len(line.tasks), len(line.precedence))


def test_no_name_becomes_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(WRITERS[".xlsx"](awkward_line())))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=1+1" in [cell.value for cell in cells] and "f" not in {cell.data_type for cell in cells}
    text = WRITERS[".csv"](awkward_line()).decode()
    assert "'=1+1" in text and ",=" not in text and "\n=" not in text


def _bomb():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201 << 20))
    return out.getvalue()


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: bytes(21 << 20), "20 MB"),
        (_bomb, "200 MB"),
        (lambda: b"Task,Time\n" + "".join(f"{n},{n % 7 + 1}\n" for n in range(5001)).encode(), "5,000"),
        (lambda: b"Task,Time\n" + "".join(f"{n},{n % 7 + 1}\n" for n in range(99_000)).encode(), "5,000"),
        (lambda: ("Task" + "".join(f",Time M{n}" for n in range(51)) + "\n1" + ",5" * 51).encode(), "limit is 50"),
    ],
)
def test_limits_of_files(make, limit):
    assert limit in str(outcome("a", make()).error)


@pytest.mark.parametrize(("setting", "limit"), [({"stations": 1001}, "1,000"), ({"mps_size": 501}, "500")])
def test_limits_of_settings(setting, limit):
    with pytest.raises(InputError, match=limit):
        Balance(**setting)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "a.json").mkdir()
    with contextlib.suppress(InputError):
        write(template(), tmp_path / "a.json")
    assert [file.name for file in tmp_path.iterdir()] == ["a.json"]
