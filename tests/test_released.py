"""Guards the promise to programs: every name, argument, flag and address of release 0.1 keeps working.

The lists here are written out on purpose. Never derive them from the code, and never take an entry away.
"""

import dataclasses
import json
import threading

import pytest

from dashboard.cli import main, parser
from dashboard.notebook import chart, charts, diagram, write_report
from dashboard.sitemap import PAGES
from mmal_core import (
    Arc,
    Balance,
    Conveyor,
    Equipment,
    Floating,
    InputError,
    Line,
    Model,
    Restriction,
    Result,
    Smoothing,
    Task,
    TwoSided,
    Walking,
    generate,
    read,
    solve,
    sweep,
    write,
    write_model,
)

LINE = Line(
    [Model("A", 2, False, None), Model("P", 1, True, 1)],
    [
        Task("1", {"A": 3, "P": 4}, "Fit", "left", 2, 0.5, 1, [1, 1.8]),
        Task("2", {"P": 2}, "Wire", "either", 1, None, 2, ()),
        Task("3", {"A": 2, "P": 2}, station=2),
    ],
    [Arc("1", "2", ["P"]), Arc("1", "3")],
    [Equipment("Drill", ["1"], [5, 6])],
    [Restriction("stations", ["1"], [1])],
    "Released",
    "A test",
    "s",
    6,
    [1, 2],
)
COMMON = {"mix": {"A": 2, "P": 1}, "phev_share": 0.5, "mps_size": 2, "time_limit": 60, "seed": 1, "iterations": 2}
SETTINGS = {
    "balance": (Balance, {"stations": 2, "load": "peak", "pins": {"1": 1}, "max_moves": 2}),
    "floating": (Floating, {"cycle_time": 6, "approach": "hierarchical"}),
    "walking": (
        Walking,
        {"stations": 2, "worker_cost": 9, "max_crew": 2, "assignment": "model", "workers": "stationary"}
        | {"rule": "LPT", "neighbourhood": "2S"},
    ),
    "conveyor": (
        Conveyor,
        {"stations": 3, "station_cost": 9, "speed": 2, "weights": (1, 2, 1), "motion": "intermittent"}
        | {"assignment": "unit"},
    ),
    "two-sided": (TwoSided, {"stations": 2, "station_length": 14, "speed": 2}),
    "smoothing": (Smoothing, {"stations": 2, "weights": (1, 1, 1), "particles": 5}),
}
CHOICES = {
    Balance: {
        "method": "auto mip positional-weight largest-candidate most-followers shortest-task kilbridge-wester comsoal",
        "load": "average peak",
        "solver": "cpsat highs cbc",
    },
    Floating: {"method": "auto mip", "approach": "joint hierarchical"},
    Walking: {
        "method": "auto mip scenarios constructive fix-optimize fixed-plan",
        "assignment": "fixed model",
        "workers": "walking stationary",
        "rule": "best LPT SPT LNS SNS LPTLNS SPTLNS LPTSNS SPTSNS",
        "neighbourhood": "2S3S 2S 3S",
    },
    Conveyor: {"method": "auto mip genetic", "motion": "continuous intermittent", "assignment": "fixed model unit"},
    TwoSided: {"method": "auto mip search balance-first"},
    Smoothing: {"method": "auto pso pso-falling pso-annealing balance-first"},
}
# By problem: its metrics, its tables and its charts.
PUBLISHED = {
    "balance": (
        "stations, cycle_time, efficiency, balance_delay, idle_time, smoothness_index, theoretical_minimum, "
        "bottleneck, longest_load, tasks_moved",
        "assignments, stations, loads, task_loads, demand, progress",
        "loads, diagram",
    ),
    "floating": (
        "normal_workers, jolly_workers, phev_workers, workplaces, stations, cycle_time, phev_share",
        "assignments, schedule, loads, takts, demand, progress",
        "loads, schedule, takts, diagram",
    ),
    "walking": (
        "workers, worker_cost, equipment_cost, total_cost, equipment_pieces, equipment_duplicates, "
        "task_duplicates, stations, cycle_time",
        "assignments, equipment, crews, worst_picture, duplicates, demand, progress",
        "crews, worst_picture, cost, equipment, diagram A, diagram P",
    ),
    "conveyor": (
        "stations, length, duplicates, length_cost, station_cost, duplication_cost, total_cost, cycle_time",
        "assignments, stations, movement, duplicates, demand, progress",
        "line, cost, movement, diagram A, diagram P",
    ),
    "two-sided": (
        "stations, operators, utility_work, idle_time, waiting_time, left_behind, cycle_time, time_in_station",
        "assignments, schedule, movement, demand, progress",
        "line, schedule, movement, lost_time, diagram",
    ),
    "smoothing": (
        "j1, j2, j3, stations, longest_load",
        "assignments, loads, task_loads, takts, demand, progress",
        "loads, takts, yamazumi, diagram",
    ),
}
KEYS = "format problem status objective bound seconds message metrics sequence assignments equipment settings tables"
EXAMPLES = "bmw-p41 conveyor-16 conveyor-7 gearboxes p16 p48 p9 smoothing-39 truck-cabs"
ADDRESSES = "line balance phev-workers task-assignment conveyor two-sided smoothing sweep compare learn"
ROLES = "id name time predecessors successors model demand side deviation station duplication_cost ignore"


def test_the_fields_of_a_line_keep_their_names_and_places():
    released = {
        Line: "models tasks precedence equipment restrictions name source time_unit cycle_time speedups",
        Model: "name demand phev max_in_line",
        Task: "id times name side duplication_cost deviation station speedups",
        Arc: "before after models",
        Equipment: "name tasks cost",
        Restriction: "kind tasks stations",
        Result: "line settings status objective bound seconds message metrics sequence tables",
    }
    for kind, names in released.items():
        assert [field.name for field in dataclasses.fields(kind)][: len(names.split())] == names.split()
    assert dataclasses.replace(LINE, cycle_time=7).cycle_time == 7


@pytest.mark.parametrize("kind", CHOICES)
def test_every_choice_is_accepted_and_the_first_is_the_default(kind):
    for name, choices in CHOICES[kind].items():
        assert [getattr(kind(**{name: choice}), name) for choice in choices.split()] == choices.split()
        assert getattr(kind(), name) == choices.split()[0]


@pytest.mark.parametrize("problem", SETTINGS)
def test_a_solve_in_python_and_on_the_command_line(problem, tmp_path, capsys):
    kind, values = SETTINGS[problem]
    values = COMMON | values | {"method": "auto", "solver": "cpsat"}
    updates = []
    result = solve(line=LINE, settings=kind(**values), on_update=updates.append, stop=threading.Event())
    assert updates and result.has_plan and result.verdict() and result.line == LINE
    assert all(hasattr(result, key) for key in KEYS.split()[1:]) and set(KEYS.split()) <= set(result.to_dict())
    assert len(result.table(name="assignments")) == len(result.table()) >= 3
    metrics, tables, chart_names = (set(names.split(", ")) for names in PUBLISHED[problem])
    assert metrics <= set(result.metrics) and tables <= set(result.tables) and chart_names <= set(charts(result))

    write(line=LINE, path=tmp_path / "line.json")
    flags = [f"--{name.replace('_', '-')}={as_typed(value)}" for name, value in values.items()]
    saving = ["--save", str(tmp_path / "saved.json"), "--json"]
    assert main(["solve", str(tmp_path / "line.json"), "--problem", problem, *flags, *saving]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == result.objective


def as_typed(value):
    if isinstance(value, dict):
        return ",".join(f"{name}={amount}" for name, amount in value.items())
    return ",".join(map(str, value)) if isinstance(value, tuple) else value


def test_reading_and_writing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert all(read(name).tasks for name in EXAMPLES.split())
    for suffix in ("json", "xlsx", "csv", "alb"):
        assert main(["convert", "p9", f"p9.{suffix}"]) == 0
        assert len(read(f"p9.{suffix}").tasks) == 9
    (tmp_path / "own.csv").write_bytes("Büro\nNr;Dauer;Nach;X\na;1,5;;7\nb;2,5;a;8\n".encode("cp1252"))
    columns = {"Nr": "id", "Dauer": "time", "Nach": "predecessors", "D": "ignore"}
    line = read("own.csv", sheet=None, header_row=2, columns=columns, decimal=",", encoding="cp1252")
    assert [sum(task.times.values()) for task in line.tasks] == [1.5, 2.5] and line.precedence == (Arc("a", "b"),)
    flags = ["--header-row=2", "--decimal=,", "--encoding=cp1252", *(f"--column={c}={r}" for c, r in columns.items())]
    assert main(["convert", "own.csv", "own.json", *flags]) == 0 and read("own.json").tasks == line.tasks
    assert parser().parse_args(["convert", "a.xlsx", "b.json", "--sheet", "Tasks"]).sheet == "Tasks"
    with pytest.raises(InputError) as refusal:
        read("own.csv", columns={"A": "no such role"})
    assert isinstance(refusal.value, ValueError) and all(role in str(refusal.value) for role in ROLES.split())
    assert len(generate(tasks=6, models=2, stations=2, instance_class=8, equipment=1, seed=1).tasks) == 6


def test_models_and_sweeps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_model(line=LINE, settings=Balance(), path="model.lp")
    assert main(["solve", "p9", "--write-model", "model.mps"]) == 0
    assert (tmp_path / "model.lp").stat().st_size and (tmp_path / "model.mps").stat().st_size
    rows, vary = [], {"cycle_time": [4, 9]}
    table = sweep(LINE, Balance(), vary=vary, out="a.csv", workers=1, scheduler=None, on_row=rows.append, stop=None)
    assert list(table["objective"]) == [2, 1] == [row["objective"] for row in rows]
    assert main(["sweep", "p9", "--vary", "cycle-time=5:6:1", "--out", "b.xlsx", "--jobs", "1"]) == 0
    assert parser().parse_args(["sweep", "p9", "--vary=seed=1,2", "--out=c.csv", "--scheduler=address"]).scheduler


def test_charts_and_reports(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = solve(LINE, Balance())
    assert all(made.to_dict() for made in (chart(subject=result, name=None), chart(LINE), diagram(LINE, model="P")))
    write_report(scenarios={"One": result}, path="one.html")
    assert main(["solve", "p9", "--save", "saved.json"]) == 0
    assert main(["report", "saved.json", "--scenario", "saved", "--out", "all"]) == 0
    assert all((tmp_path / name).exists() for name in ("one.html", "all.html", "all.pdf", "all.xlsx", "all.zip"))


def test_exit_statuses_the_servers_flags_and_the_addresses():
    assert [main(["solve", "p9", "--cycle-time", cycle]) for cycle in ("5", "0.1", "x")] == [0, 1, 2]
    flags = "--port 8600 --host 127.0.0.1 --max-seconds 5 --data-dir data --no-browser"
    assert parser().parse_args(flags.split()).port == 8600
    assert set(ADDRESSES.split()) <= set(PAGES)
