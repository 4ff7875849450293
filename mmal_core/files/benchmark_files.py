"""The formats of the research literature: .alb (also with sides) and .IN2."""

import re
from collections import defaultdict

from mmal_core.errors import Fault, InputError
from mmal_core.exact import plain
from mmal_core.files.cells import as_text, join_names
from mmal_core.files.columns import TITLES, Tables
from mmal_core.files.tables import from_tables
from mmal_core.line import Line, check_rows, check_size
from mmal_core.mix import shares
from mmal_core.precedence import precedence_graph

Numbered = tuple[int, str]  # a line of the file
_RULES = {"linked tasks": "together", "incompatible tasks": "apart"}


def is_alb(text: str) -> bool:
    return bool(re.search(r"(?im)^\s*<\s*(number of tasks|task times)\s*>", text[:10_000]))


def is_in2(text: str) -> bool:
    """With its end mark, or else with just as many times as it announces."""
    match = re.match(r"\s*(\d{1,9})\s+((?:[\d.]++[ \t\r]*+\n\s*+)++)-?\d+\s*,\s*-?\d+", text[:200_000])
    return bool(match and ("-1" in text or len(match[2].split()) == int(match[1])))


def numbered_lines(text: str) -> list[Numbered]:
    return [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]


def from_alb(text: str, name: str) -> Line:
    sections: dict[str, list[Numbered]] = defaultdict(list)
    section = ""
    for number, line in numbered_lines(text):
        if line.startswith("<"):
            section = " ".join(line.strip("<>").lower().split())
        elif section != "end":
            sections[section].append((number, line))
    return line_of_sections(sections, name)


def from_in2(text: str, name: str) -> Line:
    """The number of tasks, their times, then arcs up to "-1,-1"; anything may follow."""
    lines = numbered_lines(text)
    size = int(lines[0][1]) if lines and re.fullmatch(r"[0-9]{1,9}", lines[0][1]) else 0
    if not size:
        raise InputError("An .IN2 file starts with its number of tasks.")
    check_size(size, 1)
    end = next((index for index, (_, line) in enumerate(lines) if re.match(r"-1\s*,\s*-1", line)), len(lines))
    times = [
        (number, f"{task} {line}")
        for task, (number, line) in enumerate(lines[1 : min(size + 1, end)], 1)
        if "," not in line
    ]
    return line_of_sections(
        {"number of tasks": lines[:1], "task times": times, "precedence relations": lines[size + 1 : end]}, name
    )


def line_of_sections(sections: dict[str, list[Numbered]], name: str) -> Line:
    check_size(len(sections.get("task times", [])), 1, len(sections.get("precedence relations", [])))
    check_rows({"restrictions": sum(len(sections.get(section, [])) for section in _RULES)})
    faults: list[Fault] = []
    places: dict[str, list[int]] = defaultdict(list)  # the line of the file for each row of a table

    def pairs(section: str, table: str, apart_by: str = r"[\s,;:]+") -> list[list[str]]:
        found: list[list[str]] = []
        for number, line in sections.get(section, []):
            if len(pair := re.split(apart_by, line)) == 2:
                places[table].append(number)
                found.append(pair)
            else:
                faults.append(Fault(f"{name}, line {number}: “{line[:40]}” should be two values, under <{section}>."))
        return found

    sides, cycle = dict(pairs("task directions", "")), sections.get("cycle time", [(0, "")])[0]
    tables: Tables = {table: [] for table in TITLES}
    tables["line"] = [{"name": name, "cycle_time": cycle[1]}]
    places["line"] = [cycle[0]]
    tables["models"] = [{"key": "0", "name": "Product"}]
    tables["tasks"] = [
        {"id": id, "times.0": time, "side": sides.get(id)} for id, time in pairs("task times", "tasks", r"[\s;:]+")
    ]
    tables["precedence"] = [
        {"before": before, "after": after} for before, after in pairs("precedence relations", "precedence")
    ]
    tables["restrictions"] = [
        {"kind": kind, "tasks": join_names(pair)} for own, kind in _RULES.items() for pair in pairs(own, "restrictions")
    ]
    for number, stated in sections.get("number of tasks", [])[:1]:
        if stated != str(len(tables["tasks"])) and not faults:
            faults.append(
                Fault(f"{name}, line {number}: The file announces {stated[:20]} tasks but has {len(tables['tasks'])}.")
            )

    def locate(table: str, row: int, column: str) -> str:
        return f"{name}, line {places[table][row] if row < len(places[table]) else 1}"

    return from_tables(tables, locate, faults)


def to_alb(line: Line) -> str:
    """One model, with the demand-weighted times and the combined diagram. Tasks are numbered from 1."""
    graph, weights = precedence_graph(line), shares(line)
    tasks = [task for task in line.tasks if task.id in graph]
    number = {task.id: place for place, task in enumerate(tasks, 1)}
    whole = len(tasks) == len(line.tasks) and not any(arc.models for arc in line.precedence)
    arcs = [(arc.before, arc.after) for arc in line.precedence] if whole else graph.edges
    times = [
        plain(round(sum(float(share) * task.times.get(model, 0) for model, share in weights.items()), 9))
        for task in tasks
    ]
    has_sides = any(task.side != "either" for task in tasks)
    sections = {
        "number of tasks": [str(len(tasks))],
        "cycle time": [as_text(line.cycle_time)] if line.cycle_time else [],
        "task times": [f"{place} {time}" for place, time in enumerate(times, 1)],
        "task directions": [f"{number[task.id]} {task.side[0].upper()}" for task in tasks] if has_sides else [],
        "precedence relations": [f"{number[before]},{number[after]}" for before, after in arcs],
    }
    kept = {title: rows for title, rows in sections.items() if rows or title == "precedence relations"}
    return (
        "".join(f"<{title}>\n" + "".join(f"{row}\n" for row in rows) + "\n" for title, rows in kept.items()) + "<end>\n"
    )
