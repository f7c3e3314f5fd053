"""A task's held-out values, and how a free run compares with them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from santafe.modelling.distances import (
    WINDOWS_IN_A_RUN,
    Cloud,
    Embedding,
    attractor_distance,
    hellinger_distance,
    kl_divergence,
    power_shares,
)
from santafe.modelling.fate import Fate, Fates
from santafe.series import Array, segments

RUN_LENGTHS_FOR_A_TEST = 5
_STRETCHES_IN_A_LENGTH = 4  # So neighbours share three quarters of their values.
_MOST_STRETCHES = 41
_APART = 0.98  # The distance from which two clouds have next to nothing in common.


class Verdict(NamedTuple):
    """On one run."""

    attractor: float
    kl: float
    spectrum: float
    fate: Fate


class RealData:
    """A run is held against all held-out values but those of its own time.

    So tracking the truth for a while earns it nothing, and the real stretch that it leaves out can
    be judged in just the same way. A `start` counts the held-out values before a stretch.
    """

    def __init__(self, training: Array, held_out: Array, steps: int) -> None:
        self.training, self.held_out, self.steps = training, held_out, steps
        self._present = np.flatnonzero(~np.isnan(held_out))
        self.count = len(self._present)
        lengths = [len(segment) for segment in segments(held_out)]
        unbroken = int(np.median(np.repeat(lengths, lengths)))  # Around the typical value.
        self.embedding = Embedding.of(training, min(steps, self.count), unbroken)
        self.window = max(min(steps, self.count) // WINDOWS_IN_A_RUN, 4)
        self._whole = self.embedding.cloud(held_out)
        self._rests: dict[int, tuple[Cloud, Array]] = {}

    def stretch(self, start: int) -> Array:
        """Real values to stand in for a run: the training part's last, if too few are held out."""
        if self.count < 2 * self.steps:
            return self.training[-self.steps :]
        return self.held_out[self._span(start)]

    def distance(self, run: Array, start: int) -> float:
        """The attractor distance. A run that has exploded gets the greatest."""
        rest, _ = self._rest(start)
        return attractor_distance(rest, self.embedding.cloud(run)) if np.isfinite(run[-1]) else 1.0

    def verdict(self, run: Array, start: int, is_real: bool = False) -> Verdict:
        """A real stretch may have gaps, and is no replay."""
        rest, shares = self._rest(start)
        if np.isnan(run[-1]) and not is_real:  # It has exploded, and visits no place at all.
            nowhere = self.embedding.cloud(run[:0])
            nowhere.counts[-1] = self.steps
            return Verdict(1.0, kl_divergence(rest, nowhere), 1.0, self.fates.of(run))
        cloud = self.embedding.cloud(run)
        return Verdict(
            attractor=attractor_distance(rest, cloud),
            kl=kl_divergence(rest, cloud),
            spectrum=hellinger_distance(shares, power_shares(run, self.window)),
            fate=self.fates.of(run[~np.isnan(run)], is_real),
        )

    @cached_property
    def limit(self) -> float | None:
        """The greatest distance of a real stretch. None if they are too few, or too unlike.

        One odd stretch must not let everything pass, so the limit stays well short of 1.
        """
        has_drifted = self._whole.share_outside > 0.5  # Of the training part's range.
        if self.count < RUN_LENGTHS_FOR_A_TEST * self.steps or has_drifted:
            return None
        room = self.count - self.steps
        count = min(_STRETCHES_IN_A_LENGTH * room // self.steps + 1, _MOST_STRETCHES)
        starts = np.linspace(0, room, count).astype(int)
        clouds = (self.embedding.cloud(self.stretch(start)) for start in starts)
        distances = [attractor_distance(self._whole - cloud, cloud) for cloud in clouds]
        usual = float(np.median(distances))
        return min(max(distances), 1 - (1 - usual) / 4) if usual < _APART else None

    def is_like(self, distances: Array) -> bool | None:
        """Whether a method's median run lies within the spread of the real stretches."""
        return None if self.limit is None else bool(np.median(distances) <= self.limit)

    @cached_property
    def fates(self) -> Fates:
        return Fates(self.training, self.held_out, self.steps)

    def _span(self, start: int) -> slice:
        start = min(start, self.count - self.steps)
        return slice(self._present[start], self._present[start + self.steps - 1] + 1)

    def _rest(self, start: int) -> tuple[Cloud, Array]:
        """The cloud and the spectrum that a run from here is held against."""
        if start not in self._rests:
            rest, cloud = self.held_out.copy(), self._whole
            if self.count >= 2 * self.steps:
                rest[self._span(start)] = np.nan
                cloud -= self.embedding.cloud(self.stretch(start))
            self._rests[start] = cloud, power_shares(rest, self.window)
        return self._rests[start]
