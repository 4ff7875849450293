"""The units that come down the line. A *variant* is a model with a set of options."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from mmal_core.blocks.instance import Instance
from mmal_core.engine.kernels import ints, zeros
from mmal_core.exact import common_scale

SAMPLE = 4096  # units drawn, where the take rates allow more variants than that
MOST_PEAKS = 64  # columns that a search checks at each step
_FINEST_RATE = 100_000  # take rates are exact, unless together they need finer steps than this
_VARIANTS_AT_ONCE = 2048  # which keeps the memory linear in the stations


class Variants(NamedTuple):
    """Those of one model."""

    has: np.ndarray  # by variant and option
    shares: np.ndarray  # of all units


class Overruns(NamedTuple):
    share: float  # of the units, that overrun somewhere
    shares: list[float]  # by station
    ticks: list[float]  # by station, the expected time beyond its ceiling


class Units:
    """`instance` has the full times of the options' tasks."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.options = list(dict.fromkeys(task.option for task in instance.tasks if task.option))
        number = {option: index for index, option in enumerate(self.options)}
        self.option_of = ints([number.get(task.option, -1) for task in instance.tasks])
        self.rates = [[instance.rates[option][model.name] for model in instance.models] for option in self.options]
        self.by_orders = instance.of_orders and bool(self.options)
        self.differ = bool(self.options) or any(len(set(times)) > 1 for times in instance.times)
        weights = [[count * rate for count, rate in zip(instance.counts, rates)] for rates in self.rates]
        self.fineness = min(common_scale(weight for row in weights for weight in row), _FINEST_RATE)
        whole = [[max(round(weight * self.fineness), int(weight > 0)) for weight in row] for row in weights]
        self._weights = [*whole, [count * self.fineness for count in instance.counts]]  # the last for no option

    @property
    def per(self) -> int:
        """A mean time is this many times its ticks."""
        return self.instance.size * self.fineness

    @cached_property
    def times(self) -> np.ndarray:
        return ints(self.instance.times)

    @cached_property
    def means(self) -> np.ndarray:
        return (self.times * ints(self._weights)[self.option_of]).sum(axis=1)

    def expected_by_model(self, stations: Sequence[int], count: int) -> list[list[float]]:
        """Ticks by station and model, with each option at its take rate."""
        rates = np.array([*self.rates, [1] * len(self.instance.models)], dtype=float)
        loads = np.zeros((count, rates.shape[1]))
        np.add.at(loads, stations, self.times * rates[self.option_of])
        return loads.tolist()

    @cached_property
    def is_sampled(self) -> bool:
        open_choices = (sum(0 < rate < 1 for rate in rates) for rates in zip(*self.rates))
        return not self.by_orders and sum(2**choices for choices in open_choices) > SAMPLE

    @cached_property
    def variants(self) -> list[Variants]:
        """By model. Without orders, a unit's options are independent of each other."""
        by_model = []
        for model, count in enumerate(self.instance.counts):
            share = count / self.instance.size
            rates = [rates[model] for rates in self.rates]
            if self.by_orders:
                has, weights = self._ordered(self.instance.models[model].name)
            elif self.is_sampled:
                has, weights = _drawn(rates, math.ceil(share * SAMPLE), model)
            else:
                has, weights = _enumerated(rates)
            by_model.append(Variants(has, weights * share / weights.sum()))
        return by_model

    def _ordered(self, model: str) -> tuple[np.ndarray, np.ndarray]:
        number = {option: index for index, option in enumerate(self.options)}
        orders = (order for order in self.instance.line.orders if order.model == model)
        counts = Counter(tuple(sorted(number[name] for name in order.options if name in number)) for order in orders)
        has = np.zeros((len(counts), len(number)), dtype=bool)
        for variant, options in enumerate(counts):
            has[variant, list(options)] = True
        return has, np.array(list(counts.values()), dtype=float)

    def _loads(self, stations: Sequence[int], count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """In batches: ticks by station and variant, and the variants' shares. Floats hold these sums exactly."""
        for model, (has, shares) in enumerate(self.variants):
            by_option = np.zeros((count, len(self.options) + 1))
            np.add.at(by_option, (ints(stations), self.option_of), self.times[:, model])
            for first in range(0, len(shares), _VARIANTS_AT_ONCE):
                batch = slice(first, first + _VARIANTS_AT_ONCE)
                yield by_option[:, -1:] + by_option[:, :-1] @ has[batch].T.astype(float), shares[batch]

    def peaks(self, stations: Sequence[int], count: int) -> list[int]:
        """The ticks of the heaviest unit at each station."""
        if self.by_orders:
            return ints([loads.max(axis=1) for loads, _ in self._loads(stations, count)]).max(axis=0).tolist()
        by_model = zeros(count, self.times.shape[1])
        np.add.at(by_model, stations, self.times)
        return by_model.max(axis=1).tolist()

    def overruns(self, stations: Sequence[int], ceilings: Sequence[Fraction]) -> Overruns:
        fitting = ints([math.floor(ceiling) for ceiling in ceilings])[:, None]
        ceiling = np.array(ceilings, dtype=float)[:, None]
        anywhere = 0.0
        by_station = np.zeros(len(ceilings))
        ticks = np.zeros(len(ceilings))
        for loads, shares in self._loads(stations, len(ceilings)):
            over = loads > fitting
            anywhere += shares[over.any(axis=0)].sum()
            by_station += over @ shares
            ticks += (over * (loads - ceiling)) @ shares
        return Overruns(min(1.0, float(anywhere)), by_station.clip(max=1).tolist(), ticks.tolist())

    def columns(self, variants: Sequence[tuple[int, np.ndarray]]) -> np.ndarray:
        """Ticks by task and variant. A variant is given as its model and which options it has."""
        return np.column_stack([self.times[:, model] * np.append(has, True)[self.option_of] for model, has in variants])

    @cached_property
    def heaviest(self) -> list[tuple[int, np.ndarray]]:
        """The variants that can make a peak, from the most work to the least."""
        if not self.by_orders:
            return [(model, np.ones(len(self.options), dtype=bool)) for model in range(len(self.instance.models))]
        found = []
        for model, (has, _) in enumerate(self.variants):
            work = zeros(len(self.options) + 1)
            np.add.at(work, self.option_of, self.times[:, model])
            kept = _unsurpassed(has) if len(has) <= _VARIANTS_AT_ONCE else has
            found += [(int(total), model, row) for total, row in zip(kept @ work[:-1] + work[-1], kept)]
        return [(model, row) for _, model, row in sorted(found, key=lambda entry: -entry[0])]

    def envelopes(self) -> list[tuple[int, np.ndarray]]:
        """At most `MOST_PEAKS` variants, such that each order has only options that one of them has too.

        The largest group of orders is halved again and again, by the option that parts it most evenly.
        """
        groups = [(model, has) for model, (has, _) in enumerate(self.variants)]
        while len(groups) < MOST_PEAKS:
            groups.sort(key=lambda group: len(group[1]))
            model, has = groups.pop()
            with_it = has[:, np.abs(has.mean(axis=0) - 0.5).argmin()]
            groups += [(model, has[with_it]), (model, has[~with_it])]
        return [(model, has.max(axis=0)) for model, has in groups]

    def typical(self, most: int) -> tuple[np.ndarray, np.ndarray]:
        """The columns and shares of all variants or, if there are more than `most`, of a systematic sample."""
        variants = [(model, row) for model, (has, _) in enumerate(self.variants) for row in has]
        shares = np.concatenate([shares for _, shares in self.variants])
        if len(variants) <= most:
            return self.columns(variants), shares
        drawn, counts = np.unique(np.searchsorted(shares.cumsum(), (np.arange(most) + 0.5) / most), return_counts=True)
        return self.columns([variants[index] for index in drawn]), counts / most


def _enumerated(rates: Sequence[Fraction]) -> tuple[np.ndarray, np.ndarray]:
    choices = [(False, True) if 0 < rate < 1 else (rate == 1,) for rate in rates]
    has = np.array(list(product(*choices)), dtype=bool)
    chances = np.array(rates, dtype=float)
    return has, np.where(has, chances, 1 - chances).prod(axis=1)


def _drawn(rates: Sequence[Fraction], units: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Each option is on its share of the units. The stream of `RandomState` is the same in every numpy."""
    places = np.random.RandomState(seed).rand(units, len(rates)).argsort(axis=0)
    return (places + 0.5) / units < np.array(rates, dtype=float), np.ones(units)


def _unsurpassed(has: np.ndarray) -> np.ndarray:
    """Of distinct sets of options, those that lie within no other."""
    sets = has.astype(np.float32)
    lies_within = sets @ sets.T == sets.sum(axis=1, keepdims=True)
    return has[lies_within.sum(axis=1) == 1]
