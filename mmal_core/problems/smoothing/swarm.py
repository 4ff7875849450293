"""The paper's three particle swarms. A particle holds a random key for each task and each unit of the MPS."""

import math
from functools import partial

import numpy as np

from mmal_core.blocks.annealing import in_slices
from mmal_core.blocks.sequences import level_sequence
from mmal_core.engine.kernels import ints, zeros
from mmal_core.engine.run import Run
from mmal_core.problems.smoothing import kernel
from mmal_core.problems.smoothing.case import Case
from mmal_core.problems.smoothing.evaluate import Plan
from mmal_core.problems.smoothing.search import make_goal, make_jobs

ITERATIONS, INERTIA, FALLING_INERTIA = 200, 0.8, (0.9, 0.4)
HOT, COLD, COOLING, CONVERGED = 200, 0.01, 0.8, 1
PULL, TOP_SPEED = 2, 0.2  # not stated in the paper; Kennedy and Eberhart's usual values
_UNSCORED = 1e100  # for a particle that the clock kept from being decoded; finite, so that a spread can be taken


class Swarm:
    def __init__(self, case: Case, run: Run) -> None:
        self.case = case
        self.run = run
        self.goal = make_goal(case)
        self.jobs = make_jobs(case)
        self.units = ints(level_sequence(case.instance.counts))

    def scores(self, keys: np.ndarray) -> np.ndarray:
        """J of each particle, in the line's unit of time. The best is offered."""
        case = self.case
        size = len(case.packing)
        sequences = ints(self.units[np.argsort(keys[:, size:], axis=1, kind="stable")])
        placed = zeros(len(keys), size)
        scores = np.full(len(keys), _UNSCORED)
        scratch = zeros(case.stations, len(self.goal.shares)), zeros(size), zeros(size + 1)
        decode = partial(kernel.decode, self.goal, self.jobs, keys, sequences, placed, scores, *scratch)
        in_slices(self.run, len(keys), decode)
        best = scores.argmin()
        decoded = scores[best] < _UNSCORED
        scores = scores / case.instance.scale
        if decoded and scores[best] < self.run.score:
            self.run.offer(Plan(case.packing.by_item(placed[best].tolist()), sequences[best].tolist()))
        return scores


def swarm(case: Case, run: Run) -> None:
    method = case.settings.method
    iterations = case.settings.iterations or ITERATIONS
    rng = np.random.default_rng(case.settings.seed)
    particles = Swarm(case, run)
    keys = rng.random((case.settings.particles, len(case.packing) + case.instance.size))
    speeds = rng.uniform(-TOP_SPEED, TOP_SPEED, keys.shape)
    scores = particles.scores(keys)
    personal_best = keys.copy()
    personal_scores = scores.copy()
    for iteration in range(iterations):
        if run.over:
            return
        inertia = np.interp(iteration, (0, iterations), FALLING_INERTIA) if method == "pso-falling" else INERTIA
        best = personal_best[personal_scores.argmin()]
        pull = rng.random(keys.shape) * (personal_best - keys) + rng.random(keys.shape) * (best - keys)
        speeds = (inertia * speeds + PULL * pull).clip(-TOP_SPEED, TOP_SPEED)
        moved = keys + speeds
        new = particles.scores(moved)
        accepted = np.ones(len(keys), bool)
        if method == "pso-annealing" and (spread := float(new.std())) >= CONVERGED:
            temperature = max(COLD, HOT * COOLING**iteration)
            accepted = (new <= scores) | (rng.random(len(keys)) < math.exp(-spread / temperature))
        keys[accepted] = moved[accepted]
        scores[accepted] = new[accepted]
        better = scores < personal_scores
        personal_best[better] = keys[better]
        personal_scores[better] = scores[better]
