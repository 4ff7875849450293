"""Tables of the kinds that people publish are read right, asked about, or refused in one sentence; never misread."""

import shlex

import pytest

from benchmarks.dressing.judging import judged
from benchmarks.dressing.wardrobe import dress
from dashboard.cli import main
from mmal_core import InputError, read
from mmal_core.files.importing.corrections import Corrections
from mmal_core.files.reading import read_sources

pytestmark = pytest.mark.filterwarnings("ignore")


def reading_of(rows, corrections=None):
    """A bar stands for the end of a row."""
    return read_sources([("a.csv", rows.replace("|", "\n").encode())], corrections or Corrections())


def line_of(rows):
    reading = reading_of(rows)
    assert reading.line, reading.error
    return reading.line


def times(line):
    return [time for task in line.tasks for time in task.times.values()]


def arcs(line):
    return " ".join(sorted(f"{arc.before}>{arc.after}" for arc in line.precedence))


READ = {
    "a positional weight and a count of followers": (
        'Element,Te,RPW,Preceded by,No. of followers|1,0.2,1.3,-,2|2,0.4,0.8,-,1|3,0.7,1.1,1,1|4,0.4,0.4,"2,3",0',
        [0.2, 0.4, 0.7, 0.4],
        "1>3 2>4 3>4",
    ),
    "a total of manual and walking time": (
        "No,Element,Manual time,Walk time,Total time|1,Pick part,3,2,5|2,Load lathe,8,2,10|3,Gauge it,9,3,12",
        [5, 10, 12],
        "",
    ),
    "models that are named for kinds of vehicle": ("Task,Sedan,SUV|1,5,6|2,7,8|3,4,5", [5, 6, 7, 8, 4, 5], ""),
    "a set-up time": ("Op,Setup time (min),Run time (min)|10,15,1.2|20,30,0.8|30,20,2.1", [1.2, 0.8, 2.1], ""),
    "subtotals and headings": (
        "No,Operation,SAM|,Collar,|1,Make it,0.5|2,Turn it,0.3|,Sub total,0.8|,Body,|3,Join it,0.6|,Total SAM,1.4",
        [0.5, 0.3, 0.6],
        "",
    ),
    "a row for each observation": ("Element,Trial,Time|Pick,1,4|Pick,2,6|Place,1,7|Place,2,8", [5, 7.5], ""),
    "a study without its result": (
        "Element,Observed (s),,,Rating,Allowance|,1,2,3,%,%|Pick part,4,5,6,100,10|Fit part,9,10,11,90,10",
        [5.5, 9.9],
        "",
    ),
    "a quantity and its total": (
        "Step,Qty,Time each (s),Total (s)|1,4,3,12|2,1,9,9|3,6,1.5,9|4,2,2,4",
        [12, 9, 9, 4],
        "",
    ),
    "a model called Basic": ("Task,Time Basic,Time Sport|1,5,5|2,7,9|3,4,4|4,8,", [5, 5, 7, 9, 4, 4, 8], ""),
    "equal times at a late station": (
        "Task,Prep,Pack|Cut it,4,|Sew it,6,|Trim it,3,|Iron it,9,|Fold it,2,|Bag it,,7|Box it,,7|Tape it,,5",
        [4, 6, 3, 9, 2, 7, 7, 5],
        "",
    ),
    "marks for models": ("Task,Time,Model A,Model B|1,30,X,X|2,45,X,|3,20,,X", [30, 30, 45, 20], ""),
    "a matrix beside small times": (
        "Task,Time,1,2,3,4|1,4,0,0,0,0|2,3,1,0,0,0|3,1,1,0,0,0|4,2,0,1,1,0",
        [4, 3, 1, 2],
        "1>2 1>3 2>4 3>4",
    ),
    "arcs that touch the tasks": ("Task,Time,From,To|1,5,1,2|2,3,1,3|3,4,2,3", [5, 3, 4], "1>2 1>3 2>3"),
    "a takt that could be an arc": ("Takt,1.2||Task,Time|1,0.5|2,0.9|3,0.4", [0.5, 0.9, 0.4], ""),
    "decimal commas without quotes": ("Task,Time,Pred|A,0,5,|B,1,25,A|C,2,1,A,B", [0.5, 1.25, 2.1], "A>B A>C B>C"),
    "semicolons in most lists": ("Task,Time,Pred|1,5,|2,3,|3,4,1;2|4,6,1;3|5,2,2;4", [5, 3, 4, 6, 2], None),
    "a list that would be an id without its space": (
        "Task,Time,Pred|1,5,|2,3,|3,4,1 2|12,6,3",
        [5, 3, 4, 6],
        "1>3 2>3 3>12",
    ),
    "names with spaces": ("1 Open the box 14 -|2 Insert tray 22 1|3 Tape box 12 1,2", [14, 22, 12], "1>2 1>3 2>3"),
    "a numbered block of times": ("4|1 4|2 6|3 2|4 7|1,2|2,4", [4, 6, 2, 7], "1>2 2>4"),
}


@pytest.mark.parametrize("kind", READ)
def test_is_read_unaided(kind):
    rows, true_times, true_arcs = READ[kind]
    line = line_of(rows)
    assert times(line) == pytest.approx(true_times)
    assert arcs(line) == (true_arcs if true_arcs is not None else "1>3 1>4 2>3 2>5 3>4 4>5")


ASKED = {
    "Task,Time before (s),Time after (s)|A,40,32|B,55,55|C,30,21": ("could each hold", [32, 55, 21]),
    "Task,Human time,Robot time|A,5,10|B,3,6|C,4,9": ("could each hold", [5, 3, 4]),
    "Step,Qty,Time (s)|1,4,3|2,1,9|3,6,1.5": ("for each of the times", [12, 9, 9]),
    "Task,Time|A,5|B,3|C,4|Total,18": ("total of B .* is 18, but its tasks add up to 12", [5, 3, 4]),
    "Number of tasks,5||Task,Time|A,5|B,3|C,4": ("speaks of 5 tasks, but the table has 3", [5, 3, 4]),
    'Task,Time,Precedence|1,5,"2,3"|2,3,4|3,4,4|4,6,': ("names only later tasks", [5, 3, 4, 6]),
    "Task,Time|Cut it,5|Sew it,3|Fold it,4|Total,12|Pack it,7": ("could be a further task", [5, 3, 4, 7]),
    "Task,Time|A,5|B,3|C,4||Task,Time|A,6|B,2|C,9": ("2 tables", [6, 2, 9]),
}


@pytest.mark.parametrize("rows", ASKED)
def test_is_asked_about_and_the_printed_flags_answer(rows, tmp_path, capsys):
    question, one_answer = ASKED[rows]
    (file := tmp_path / "a.csv").write_text(rows.replace("|", "\n"))
    with pytest.raises(InputError, match=question):
        read(file)
    command = ["convert", str(file), str(tmp_path / "a.json")]
    assert main(command) == 2
    answers = []
    for offer in capsys.readouterr().err.splitlines()[1:]:
        assert main([*command, *shlex.split(offer[offer.index("--") :])]) == 0
        answers.append(times(read(tmp_path / "a.json")))
    assert one_answer in answers


@pytest.mark.parametrize(
    "rows",
    [
        "name,age,city|Ann,34,Oslo|Bob,51,Rome|Cy,28,Lima",
        "timestamp,machine,cycle_time|2024-01-01 08:00,M1,31.2|2024-01-01 08:01,M1,30.8|2024-01-01 08:02,M2,33",
        "Parameter,Value|Annual demand,1600|Number of nodes,9|Number of edges,9",
        "1,2|1,3|2,4|3,4|4,5",
        "set P[1] := ;|set P[2] := 1;||param m := 6;|param d :=|1 5|2 23;",
    ],
)
def test_what_is_no_task_table_gets_one_sentence(rows):
    (fault,) = reading_of(rows).error.faults
    assert fault.text.startswith("No table of tasks was found") and "\n" not in fault.text


def test_ten_errors_are_listed_and_the_rest_counted():
    faults = reading_of("Task,Time|" + "|".join(f"{n},{-n if n % 2 else n}" for n in range(1, 31))).error.faults
    assert len(faults) == 11 and faults[-1].text == "… and 5 more."


def test_an_error_in_a_text_file_is_no_empty_cell():
    assert "Cell B3 holds the error “#N/A”" in str(reading_of("Task,Time|1,5|2,#N/A|3,4").error)


def test_zones_uses_and_options():
    line = line_of(
        "Task,Time (s),Machine type,Ergo score (max 12),Shelf space,Option,Take rate|1,30,Press,3,1.5,,|"
        "2,45,Robot,5,2,Sunroof,30%|3,20,Robot,2,0.5,Sunroof,30%|4,15,manual,4,1,Hitch,12%"
    )
    assert [task.zone for task in line.tasks] == ["Press", "Robot", "Robot", ""]
    assert line.tasks[1].uses == {"Ergo score": 5, "Shelf space": 2}
    assert [(own.name, list(own.limit)) for own in line.station_limits] == [("Ergo score", [12])]
    assert [(own.name, own.take_rate) for own in line.options] == [("Sunroof", 0.3), ("Hitch", 0.12)]


def test_headings_name_the_stations():
    line = line_of(
        "Station 1,,|No,Task,Time|1,Pick base,4|2,Fit axle,9|Station 2,,|No,Task,Time|1,Fit nut,5|2,Pack it,6"
    )
    assert [task.station for task in line.tasks] == [1, 1, 2, 2]


def test_the_takt_follows_from_shifts_and_demand():
    settings = "Shift length (h),8|Breaks (min),30|Shifts per day,2|Demand per day,900||"
    assert line_of(settings + "Task,Time (s)|A,35|B,50|C,20").cycle_time == 60


def test_range_and_transpose(tmp_path):
    (file := tmp_path / "a.csv").write_text("x,,,,\n,Task,A,B,C\n,Time,5,3,4\n,Pred,,A,B\n")
    line = read(file, range="B2:D4", transpose=True)
    assert (times(line), arcs(line)) == ([5, 3], "A>B")
    with pytest.raises(InputError, match="as in B3:F40"):
        read(file, range="B2")


@pytest.mark.parametrize("joint", [";", ","])
def test_too_many_arcs_are_refused_before_they_are_read(joint):
    rows = (f"{n},5,{joint.join(map(str, range(1, n)))}" for n in range(1, 700))
    assert "arcs or more; the limit is 200,000" in str(reading_of("Task,Time,Predecessors|" + "|".join(rows)).error)


def test_no_dressed_file_is_misread_and_most_are_read_unaided():
    outcomes = [judged(dress(seed))[0] for seed in [*range(60), 10562, 10853, 11652]]
    assert "misread" not in outcomes and outcomes.count("right") >= 0.85 * len(outcomes)


def test_a_total_and_a_mean_below_models_without_ids_are_no_tasks():
    rows = "What is done,A,B|Fit wheel,14,14|Load panel,48,26|Press timer,9,9|Clip pump,21,21|Sum,92,70|Average,23,17.5"
    assert times(line_of(rows)) == [14, 14, 48, 26, 9, 9, 21, 21]


def test_a_station_whose_name_means_something_else_keeps_its_tasks():
    assert judged(dress(20367))[0] == "right"
