"""A student's way through an exercise, station by station, with each mistake explained."""

from dataclasses import dataclass, field

from dashboard.problems.balance.teaching.exercises import Exercise
from mmal_core.exact import count, listing


@dataclass
class Attempt:
    exercise: Exercise
    stations: list[list[str]] = field(default_factory=lambda: [[]])  # the last one is open
    mistakes: int = 0
    remark: str = ""  # on the last move, if it was a mistake

    @property
    def placed(self) -> dict[str, int]:
        return {task: number for number, tasks in enumerate(self.stations, 1) for task in tasks}

    @property
    def finished(self) -> bool:
        return len(self.placed) == len(self.exercise.times)

    def load(self, tasks: list[str]) -> int:
        return sum(self.exercise.times[task] for task in tasks)

    @property
    def time_left(self) -> int:
        return self.exercise.cycle - self.load(self.stations[-1])

    def place(self, task: str) -> None:
        if task not in self.placed:
            self._judge(self._objection(task))
            if not self.remark:
                self.stations[-1].append(task)

    def next_station(self) -> None:
        fitting = [task for task in self.exercise.times if task not in self.placed and not self._objection(task)]
        remark = (
            f"Station {len(self.stations)} still has {self.time_left} s, and task {fitting[0]} is ready and fits. "
            "Leaving it for later can never save a station."
            if fitting
            else ""
        )
        self._judge(remark)
        if not remark:
            self.stations.append([])

    def undo(self) -> None:
        self.remark = ""
        if self.stations[-1]:
            self.stations[-1].pop()
        elif len(self.stations) > 1:
            self.stations.pop()

    def verdict(self) -> str:
        """For a finished attempt: how it compares with the optimum and, if it is worse, where that was decided."""
        exercise, used = self.exercise, len(self.stations)
        if used == exercise.fewest:
            return f"Your {used} stations are optimal. {exercise.why_optimal()}"
        allowed, idle = exercise.fewest * exercise.cycle - exercise.work, 0
        for number, tasks in enumerate(self.stations, 1):
            idle += exercise.cycle - self.load(tasks)
            if idle > allowed:
                decided = f"By the end of station {number} yours had {idle} s, so the rest could no longer fit."
                break
        return (
            f"You used {used} stations; {exercise.fewest} suffice. Those leave only {allowed} s of idle time in all. "
            f"{decided}"
        )

    def _judge(self, remark: str) -> None:
        self.remark = remark
        self.mistakes += bool(remark)

    def _objection(self, task: str) -> str:
        if waiting := [before for before in self.exercise.predecessors(task) if before not in self.placed]:
            which = "task" if len(waiting) == 1 else "tasks"
            return f"Task {task} is not ready: {which} {listing(waiting)} must be placed first. Follow the arrows."
        if (time := self.exercise.times[task]) > self.time_left:
            return (
                f"Task {task} takes {time} s, but station {len(self.stations)} has only {self.time_left} s left. "
                "Take a shorter task, or open the next station."
            )
        return ""

    def tally(self) -> str:
        return f"{count(self.mistakes, 'mistake')} on the way." if self.mistakes else "No mistake on the way."
