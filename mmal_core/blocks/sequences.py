"""Launch sequences: one MPS, repeated. A sequence is a list of model numbers."""

from collections import Counter
from collections.abc import Sequence

from mmal_core.blocks.instance import Instance
from mmal_core.errors import InvalidPlan


def level_sequence(counts: Sequence[int]) -> list[int]:
    """Each model spread as evenly as its count allows."""
    due = [((unit + 0.5) / count, model) for model, count in enumerate(counts) for unit in range(count)]
    return [model for _, model in sorted(due)]


def check_sequence(sequence: Sequence[int], instance: Instance) -> None:
    if Counter(sequence) != Counter(dict(enumerate(instance.counts))):
        mix = ", ".join(f"{units} {model.name}" for model, units in zip(instance.models, instance.counts))
        raise InvalidPlan(f"The sequence must hold one minimum part set: {mix}.")


def unit_at(sequence: Sequence[int], takt: int, station: int) -> int:
    return sequence[(takt - station) % len(sequence)]
