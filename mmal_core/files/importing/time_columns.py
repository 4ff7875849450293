"""Which columns of numbers give the task times. Several are several models only on evidence; otherwise it asks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from mmal_core.exact import listing
from mmal_core.files.importing.arithmetic import Series, columns_of, scatter, share_tasks
from mmal_core.files.importing.durations import share_value
from mmal_core.files.importing.questions import Answer, Question
from mmal_core.files.importing.regions import Column, Region
from mmal_core.files.importing.time_candidates import MOST_COMPARED, NEVER_TIMES, candidates_among, is_timed
from mmal_core.files.importing.time_study import STOPWATCH_SCATTER, Study, factor_role, stem
from mmal_core.files.importing.vocabulary import model_names, work_type_of

_MODEL_SCATTER = 0.6  # the models' times for a task usually differ by less than this share of their mean
_NO_MODELS = ("observed", "mean", "part_of_time", "version", "station", "operator", "sum", "extreme", "likely")
_MOST_REPETITIONS = 50
_LARGEST_DEVIATION = 1 / 3  # as a fixed share of the time


@dataclass
class Verdict:
    """With a `question`, the roles are only the likeliest answer to it."""

    roles: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    question: Question | None = None
    is_time_study: bool = False  # its arithmetic shows it, whatever its words


class TimeFinder:
    """Tries each way in which a table can give its times, from the best attested to the least.

    `are_models` says whether the rest of the file speaks of the columns as models.
    """

    def __init__(self, region: Region, free: Sequence[Column], are_models: Callable[[list[Column]], bool]) -> None:
        self.region, self.free, self.are_models = region, free, are_models
        self.verdict = Verdict()
        self.numeric = [Series(column) for column in free if column.numeric or _holds_shares(column)]
        self.study = Study(self.numeric, self._has_model_evidence)

    def find(self) -> Verdict:
        if models := self._declared_models():
            self._take(models)
            return self.verdict
        candidates = candidates_among(self.numeric)
        if not any(is_timed(own.column) for own in candidates) and self._from_start_to_finish(candidates):
            return self.verdict
        if not candidates:
            self._without_candidates()
        elif not (self._by_station(candidates) or self._standard(candidates)):
            self._choose(self.study.results(candidates))
            self.verdict.notes[:0] = self.study.notes
            self.verdict.is_time_study = bool(self.study.means and self.study.refined)
        return self.verdict

    def _take(self, series: Sequence[Series], role: str = "time", note: str = "") -> bool:
        self.verdict.roles |= {own.column.index: role for own in series}
        self.verdict.notes += [note] if note else []
        return True

    def _taken(self) -> dict[str, str]:
        """The roles so far, as corrections."""
        roles = self.verdict.roles
        return {self.region.key(column): roles[column.index] for column in self.free if column.index in roles}

    def _declared_models(self) -> list[Series]:
        """Columns that each have a demand are models, however their numbers happen to be related."""
        possible = [own for own in self.numeric if own.column.named in ("time", "model", "")]
        possible = [own for own in possible if not own.column.says("sum", "mean")]
        for pool in ([own for own in possible if is_timed(own.column)], possible):
            if self.are_models(columns_of(pool)) and not all(own.is_flag for own in pool[1:]):
                return pool
        return []

    def _from_start_to_finish(self, candidates: list[Series]) -> bool:
        start = next((own for own in self.numeric if own.column.says("start")), None)
        finish = next((own for own in self.numeric if own.column.says("finish")), None)
        if not start or not finish or start is finish:
            return False
        lengths = [last - first for first, last in zip(start.values, finish.values)]
        if stated := [own for own in candidates if own.equals(lengths)]:
            return self._take(stated[:1])
        return min(lengths) >= 0 and self._take([start], "start") and self._take([finish], "finish")

    def _without_candidates(self) -> None:
        """A column of times that holds no numbers is still the time: its cells are then refused one by one."""
        for column in self.free:
            if column.named in ("time", "cycle") and column.filled and not column.says(*NEVER_TIMES):
                self.verdict.roles[column.index] = "time"
                return

    def _by_station(self, candidates: list[Series]) -> bool:
        """A yamazumi sheet: each task has its time in the column of its station, or of its type of work."""
        sparse = [own for own in candidates if sum(map(bool, own.column.numbers)) < len(own.column.cells)]
        if len(sparse) < 2 or any(own.column.says("model") for own in sparse) or self.are_models(columns_of(sparse)):
            return False
        rows = [sum(map(bool, row)) for row in zip(*(own.column.values for own in sparse))]
        if rows.count(1) < 0.85 * (len(rows) - rows.count(0)):
            return False
        if any(is_timed(own.column) and not own.summarises(sparse, sum) for own in candidates if own not in sparse):
            return False
        sparse += [other for other in self.numeric if other not in sparse and _fills_only_gaps(other, rows)]
        are_parts = all(work_type_of(own.column.header) or own.column.says("part_of_time") for own in sparse)
        return self._take(sparse, "part" if are_parts else "station_time")

    def _standard(self, candidates: list[Series]) -> bool:
        standard = [own for own in candidates if own.column.says("standard") and not own.column.says("sum")]
        if len(standard) != 1 or self._has_trim_levels(standard[0], candidates):
            return False
        others = [own for own in candidates if own is not standard[0]]
        rather = f"is the standard time, and so is taken rather than {listing(columns_of(others), 5)}"
        self._take(standard, note=f"Column {standard[0].column} {rather}." if others else "")
        self._frequency(standard[0], others)
        return True

    def _has_trim_levels(self, chosen: Series, candidates: Sequence[Series]) -> bool:
        """Beside "Comfort", the words "Standard" and "Basic" name models."""

        def is_sibling(own: Series) -> bool:
            if own is chosen or own.column.says(*_NO_MODELS, "normal", "cycle") or own.factor_over(chosen):
                return False
            is_named_alike = is_timed(own.column) == is_timed(chosen.column)
            have_names = all(model_names([own.column.header, chosen.column.header]))
            return (
                is_named_alike and have_names and share_tasks([own, chosen]) and scatter([own, chosen]) < _MODEL_SCATTER
            )

        return any(map(is_sibling, candidates))

    def _choose(self, candidates: list[Series]) -> None:
        observed = self.study.observations(candidates)
        rest = [own for own in candidates if own not in observed]
        timed = [own for own in rest if is_timed(own.column) or own.column.says("mean", "normal", "likely")]
        timed = timed or [own for own in rest if own in (*self.study.means, *self.study.refined)]
        if observed:
            timed = [own for own in timed if not factor_role(own) or self.study.follows_from(own, observed)]
            timed = timed or [own for own in rest if self.study.follows_from(own, observed)][-1:]
        if observed and not timed:
            self._take(observed, "observation")
            self._factors(observed[-1], is_raw=True)
            return
        pool = self._plainest(timed, rest) if timed else self._of_one_kind(rest)
        if len(pool) == 1:
            self._take(pool)
            if not pool[0].column.says("standard") and pool[0] not in self.study.refined:
                self._factors(pool[0], is_raw=pool[0] in self.study.means or pool[0].column.says("observed", "mean"))
            self._frequency(pool[0], [own for own in candidates if own is not pool[0]])
        elif self._has_model_evidence(pool):
            self._take(pool)
        elif all(work_type_of(own.column.header) for own in pool):
            self._take(pool, "part")
        elif not self._times_a_count(pool):
            self._ask(pool)
            return
        if unused := [own.column for own in candidates if own.column.index not in self.verdict.roles]:
            self.verdict.notes.append(f"The numbers in column {listing(unused)} are not taken for a task's time.")

    def _plainest(self, timed: list[Series], candidates: list[Series]) -> list[Series]:
        """A plain time goes before a set-up time or a station's; a normal time before an observed one."""
        marked = [own for own in candidates if own not in timed and own.column.says("model") and not own.is_flag]
        if len(timed) == 1 and len(marked) > 1 and timed[0].column.says("mean", "sum"):
            return marked
        for topic in ("standard", "normal", "mean", "likely"):
            if said := [own for own in timed if own.column.says(topic)]:
                if not self._has_trim_levels(said[0], candidates):
                    return said
                return timed if is_timed(said[0].column) else self._of_one_kind(candidates)
        timed = [own for own in timed if not own.column.says("setup")] or timed
        plain = [own for own in timed if not own.column.says("part_of_time", "station", "version")]
        if len(plain) == 1:
            header = plain[0].column.header
            is_bare = not model_names([header])[0] or plain[0].column.says("task", "cycle", "sum")
            return plain if is_bare else timed
        return timed

    @staticmethod
    def _of_one_kind(series: list[Series]) -> list[Series]:
        """Without a skill level, and without what is a small fixed share of another column, as a deviation may be."""
        if len(named := [own for own in series if own.column.says("model")]) > 1:
            return named
        kept = [own for own in series if not own.is_level] or series
        larger = kept[:MOST_COMPARED]
        return [
            own for own in kept if all((own.factor_over(other) or 1) >= _LARGEST_DEVIATION for other in larger)
        ] or kept

    def _has_model_evidence(self, series: Sequence[Series]) -> bool:
        columns = columns_of(series)
        if len(columns) < 2 or not all(column.header for column in columns):
            return False
        if self.are_models(columns):
            return True
        if any(column.says(*_NO_MODELS) for column in columns) and not all(column.says("model") for column in columns):
            return False
        if all(column.says("model") for column in columns):
            return not all(column.says("observed") for column in columns)
        if scatter(series) > _MODEL_SCATTER:
            return False
        if share_tasks(series) or all(column.says("kind_of_product") for column in columns):
            return True
        names = model_names([column.header for column in columns])
        around_names = {column.header.replace(name, "") for column, name in zip(columns, names)}
        are_alike = len(around_names) == 1 and all(names) and all(column.says("time") for column in columns)
        are_numbered = len(set(map(stem, columns))) == 1 and all(len(name) < 3 for name in names)
        return are_alike and not are_numbered and not _is_always_raised(*series[:2])

    def _factors(self, time: Series, is_raw: bool) -> None:
        """A rating and an allowance that no column of the file has applied yet."""
        is_normal = time.column.says("normal")
        for role in ("allowance",) if is_normal else ("rating", "allowance"):
            for own in [own for own in self.numeric if own.column.named == role and own.given][:1]:
                is_pending = own.column.index > time.column.index or is_raw or is_normal
                if is_pending and self.study.is_plausible(own, role):
                    self._take([own], role)
        unknown = {
            own.column: role
            for own in self.numeric
            if is_raw and own.column.named in ("", "time") and own.column.index > time.column.index
            if (role := factor_role(own)) and role not in self.verdict.roles.values()
        }
        if unknown:
            applied = {self.region.key(column): role for column, role in unknown.items()}
            what = listing(f"{column} is the {role}" for column, role in unknown.items())
            self.verdict.question = Question(
                f"Is the observed time still to be raised by column {listing(unknown)}?",
                [
                    Answer(f"Yes: {what}", self._taken() | applied),
                    Answer("No: take it as it is", self._taken() | dict.fromkeys(applied, "ignore")),
                ],
            )

    def _frequency(self, time: Series, others: Sequence[Series]) -> None:
        """A task that is done several times a unit, or only on some."""
        counts = next(filter(_counts_repetitions, self.numeric), None)
        if not counts:
            return
        products = [own for own in self.numeric if own is not time and own.is_product_of(time, counts)]
        is_applied = counts.column.index < time.column.index and any(o.column.index < time.column.index for o in others)
        if products:
            del self.verdict.roles[time.column.index]
            self._take(products[:1], note=f"Column {products[0].column} is the time multiplied by the frequency.")
        elif not is_applied:
            assign = self.region.assign
            self.verdict.question = Question(
                f"Is column {time.column} the time for one unit, or for each of the times in {counts.column}?",
                [
                    Answer("Multiply it by the frequency", self._taken() | assign([counts.column], "frequency")),
                    Answer("Take it as it is", self._taken() | assign([counts.column], "ignore")),
                ],
            )

    def _times_a_count(self, series: list[Series]) -> bool:
        counts = [own for own in self.numeric if _counts_repetitions(own)]
        for result, base in permutations(series, 2) if len(series) == 2 else ():
            if any(result.is_multiple_of([a * b for a, b in zip(base.values, own.values)]) for own in counts):
                return self._take([result], note=f"Column {result.column} is {base.column} times how often it is done.")
        return False

    @staticmethod
    def _alike(series: list[Series]) -> list[Series]:
        """Those that go with the first as one model's times go with another's."""
        first = series[0]
        return [own for own in series if share_tasks([first, own]) and scatter([first, own]) < _MODEL_SCATTER / 2]

    def _ask(self, series: list[Series]) -> None:
        assign, columns = self.region.assign, columns_of(series)
        answers = [
            Answer(f"Only {column} is the time", assign(columns, "ignore") | assign([column], "time"))
            for column in columns[:6]
        ]
        if len(series) == 2 and series[1].usual < series[0].usual and not is_timed(columns[1]):
            for role in ("variance", "deviation"):
                roles = assign(columns[:1], "time") | assign(columns[1:], role)
                answers.insert(1, Answer(f"{columns[0]} is the time, and {columns[1]} its {role}", roles))
        answers.append(Answer(f"They are {len(columns)} models", assign(columns, "time")))
        if 1 < len(alike := self._alike(series)) < len(series):
            roles = assign(columns, "ignore") | assign(columns_of(alike), "time")
            answers.append(Answer(f"Only {listing(columns_of(alike), 4)} are models", roles))
        if scatter(series) < STOPWATCH_SCATTER:
            answers.append(Answer("They are observations: take their mean", assign(columns, "observation")))
        answers.append(Answer("They are parts of the time: add them", assign(columns, "part")))
        if all(column.named in ("station", "operator") or column.says("station", "operator") for column in columns):
            answers.insert(0, Answer("They are stations, and each cell is a task", assign(columns, "station_time")))
        self._take(series[:1])
        self.verdict.question = Question(f"Columns {listing(columns, 6)} could each hold the task times.", answers)


def _fills_only_gaps(series: Series, times_in_row: list[int]) -> bool:
    """A column with numbers only where no station has one is a station too, whatever its header says."""
    filled = [times for value, times in zip(series.column.values, times_in_row) if value]
    return bool(filled) and not any(filled)


def _counts_repetitions(own: Series) -> bool:
    """A quantity does so if it is small and varies from task to task; otherwise it is that of the product."""
    is_quantity = own.column.named == "demand" and 1 in own.given and max(own.given) <= _MOST_REPETITIONS
    return (own.column.named == "frequency" or is_quantity) and bool(set(own.given) - {1})


def _is_always_raised(base: Series, other: Series) -> bool:
    """As a time with an allowance is, or an improved one; a second model is faster at some tasks or as fast."""
    signs = {(a > b) - (a < b) for a, b in zip(base.values, other.values)}
    return bool(other.factor_over(base)) or (len(base.values) > 7 and signs in ({1}, {-1}))


def _holds_shares(column: Column) -> bool:
    """Such as "15%" or "1/4"."""
    cells = [cell for cell in column.cells[:20] if cell != ""]
    return bool(cells) and all(share_value(cell) is not None for cell in cells)
