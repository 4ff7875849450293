"""A time study: observations, their mean, a rating and an allowance lead to one time, each column from the last."""

import re
from collections.abc import Callable, Sequence
from itertools import permutations
from statistics import fmean, median

from mmal_core.exact import listing
from mmal_core.files.importing.arithmetic import Series, as_allowances, as_rating, columns_of, scatter, share_tasks
from mmal_core.files.importing.regions import Column
from mmal_core.files.importing.time_candidates import MOST_COMPARED
from mmal_core.files.importing.vocabulary import folded, unit_in

STOPWATCH_SCATTER = 0.45  # observations of one task lie this close together, as a share of their mean
_LEAST_FACTOR, _GREATEST_FACTOR = 0.5, 2  # of a rating and an allowance together


def stem(column: Column) -> str:
    """The header without its number."""
    return re.sub(r"_?\d+(_(st|nd|rd|th))?_?", "", folded(column.header))


def factor_role(own: Series) -> str:
    """What a column's numbers look like: a few round values near 1 or 100 are a rating, and small ones an allowance."""
    different = set(own.given)
    if not different or len(own.given) < len(own.values) or len(different) > max(2, min(9, 0.8 * len(own.given))):
        return ""
    if all(0.6 <= as_rating(value) <= 1.5 for value in different) and different != {1}:
        return "rating"
    is_percent = all(5 <= value <= 35 for value in different) and len(different) < 4
    return "allowance" if is_percent or all(0.02 <= value <= 0.35 for value in different) else ""


class Study:
    """`are_models` says whether there is evidence that some columns are models rather than observations."""

    def __init__(self, numeric: Sequence[Series], are_models: Callable[[Sequence[Series]], bool]) -> None:
        self.numeric, self.are_models = numeric, are_models
        self.notes: list[str] = []
        self.means: list[Series] = []  # of observations
        self.refined: list[Series] = []  # with a rating or an allowance in them

    def results(self, candidates: list[Series]) -> list[Series]:
        """Without the steps of a calculation that ends in another column, and what only sums the models up."""
        for own in candidates[-MOST_COMPARED:]:
            if own in candidates and (inputs := self._run_behind(own, candidates)):
                dropped = inputs if self._is_result(own, inputs) else [own]
                candidates = [other for other in candidates if other not in dropped]
        studied = [own for own in candidates if not self._is_extreme(own)] or candidates
        if any(own.column.says("model") for own in studied) or len(studied) > MOST_COMPARED:
            return studied
        steps = [(base, result) for base, result in permutations(studied, 2) if self._is_refined(base, result)]
        self.refined = [result for _, result in steps]
        if steps:
            self.notes.append(f"Column {steps[-1][1].column} is worked out from {steps[-1][0].column}.")
        return [own for own in studied if all(own is not base for base, _ in steps)] or studied

    def _is_extreme(self, own: Series) -> bool:
        """ "Min" is minutes, except beside "Max"."""
        has_opposite = any(
            other.column.header == own.column.header.replace("in", "ax") for other in self.numeric if other is not own
        )
        starts_with_min = folded(own.column.header).startswith("min_")
        return own.column.says("extreme") or ("min" in folded(own.column.header) and (has_opposite or starts_with_min))

    def _is_result(self, own: Series, inputs: list[Series]) -> bool:
        if own.summarises(inputs, fmean) and not self.are_models(inputs):
            self.notes.append(f"Column {own.column} is the mean of {listing(columns_of(inputs), 4)}.")
            self.means.append(own)
            return True
        if own.summarises(inputs, sum) and any(other.column.says("part_of_time") for other in inputs):
            self.notes.append(f"Column {own.column} is the sum of {listing(columns_of(inputs), 4)}.")
            return True
        return False

    def _run_behind(self, own: Series, candidates: list[Series]) -> list[Series]:
        """The neighbouring columns of which this one is the mean, the sum, the least or the greatest."""
        if own.column.says("model") and not own.column.says("sum", "mean"):
            return []
        place = candidates.index(own)
        runs = [candidates[start:end] for end in (place, place - 1) for start in range(min(end - 1, 4))]
        for run in [*runs, candidates[place + 1 :]]:
            if len(run) < 2:
                continue
            is_weighted = own.column.says("mean") and own.lies_between(run) and self.are_models(run)
            if is_weighted or any(
                own.summarises(run, how) for how in ((min, max) if self._is_extreme(own) else (sum,))
            ):
                return run
            stands_out = run[-1].column.index < own.column.index and stem(own.column) != stem(run[0].column)
            is_telling = stands_out and len(own.given) > 3 and scatter(run) > 0.02
            if (own.column.says("mean") or is_telling) and own.summarises(run, fmean):
                return run
        return []

    def _is_refined(self, base: Series, result: Series) -> bool:
        """Whether the result is the base with a rating or an allowance."""
        if stem(base.column) == stem(result.column):
            return False
        is_studied = base in self.means or base.column.says("normal", "observed", "mean")
        if result.column.index < base.column.index and (
            not is_studied or result.column.says("normal", "observed", "mean")
        ):
            return False
        ratios = [own / other for own, other in zip(result.values, base.values) if own and other]
        if not ratios or not _LEAST_FACTOR < median(ratios) < _GREATEST_FACTOR:
            return False
        if set(ratios) == {1} and result.values == base.values:
            return is_studied
        if base in self.means and all(_LEAST_FACTOR < ratio < _GREATEST_FACTOR for ratio in ratios):
            return True
        if result.factor_over(base):
            has_factor = any(own.column.named in ("rating", "allowance") for own in self.numeric)
            return is_studied or bool(self.means) or has_factor
        for own in self.numeric[-MOST_COMPARED:]:
            is_factor = own.column.named in ("rating", "allowance") or factor_role(own)
            for factors in (list(map(as_rating, own.values)), as_allowances(own.values)) if is_factor else ():
                if result.is_multiple_of([a * b for a, b in zip(base.values, factors)]):
                    return True
        return False

    def observations(self, candidates: list[Series]) -> list[Series]:
        """Columns that are numbered alike, and whose headers or closeness say that they are repeated timings."""
        numbered = [own for own in candidates if re.search(r"\d", own.column.header)]
        stems = [stem(own.column) for own in numbered]
        common = max(stems, key=stems.count, default="")
        run = [own for own, its in zip(numbered, stems) if its == common]
        if len(run) < 2 or run[0].column.says("model", "station", "operator", "version"):
            return []
        if run[0].column.says("observed", "cycle"):
            return run
        numbers = [int(re.findall(r"\d{1,9}", own.column.header)[0]) for own in run]
        is_close = scatter(run) < STOPWATCH_SCATTER and not share_tasks(run) and numbers[-1] - numbers[0] < len(run)
        is_studied = any(own.column.named in ("rating", "allowance") or own.column.says("mean") for own in self.numeric)
        is_many = len(run) > 4 or (len(run) > 2 and common != "m")  # M1, M2 and M3 are as often models
        return run if is_close and (is_many or is_studied) else []

    @staticmethod
    def follows_from(own: Series, observed: Sequence[Series]) -> bool:
        """Whether it stays near the observations in every row."""
        rows = ([value for value in row if value] for row in zip(*(other.values for other in observed)))
        ratios = [value / fmean(row) for value, row in zip(own.values, rows) if row and fmean(row)]
        return len(ratios) > 2 and all(_LEAST_FACTOR < ratio < _GREATEST_FACTOR for ratio in ratios)

    @staticmethod
    def is_plausible(own: Series, role: str) -> bool:
        """A "rating" from 1 to 5 is something else."""
        if role == "allowance":
            return bool(unit_in(own.column.header)) or all(1 <= factor <= 2 for factor in as_allowances(own.given))
        return all(0.4 <= as_rating(value) <= 2 for value in own.given)
