"""Members that enter the blend as one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, mixed, moments
from santafe.series import Array


class Cloud(NamedTuple):
    """A family's forecast, as weighted values."""

    points: Array  # Shape (origins, steps, points).
    weights: Array  # Shape (origins, 1, points). Each origin's add up to one.
    moments: Array


@dataclass
class Family:
    name: str
    members: list[Member]
    shares: Array
    follows_state: bool = False  # Whether its variance tells easy moments from hard ones.

    @classmethod
    def of(cls, *members: Member) -> "Family":
        """In equal shares, under the first one's name."""
        return cls(members[0].name, list(members), np.full(len(members), 1 / len(members)))

    @property
    def lags(self) -> Array:
        return np.array([member.model.lags for member in self.members])

    def usable_shares(self, known: Array) -> Array:
        """Shape (members, origins): 0 for a member that needs more than the `known` values."""
        return self.shares[:, None] * (self.lags[:, None] <= known)

    def backtest(self, folds: Folds) -> Array:
        parts = np.array([member.backtest(folds) for member in self.members])
        return mixed(parts, self.shares[:, None, None])

    def forecast(self, histories: Sequence[Array], horizon: int, known: Array) -> Cloud:
        shares = self.usable_shares(known) + 1e-300
        shares /= shares.sum(axis=0)
        points = [member.points(histories, horizon) for member in self.members]
        counts = np.array([cloud.shape[-1] for cloud in points])
        return Cloud(
            points=np.concatenate(points, axis=-1),
            weights=np.repeat(shares.T / counts, counts, axis=1)[:, None],
            moments=mixed(np.array([moments(cloud) for cloud in points]), shares[..., None]),
        )


class Entrant(NamedTuple):
    """A family, with the moments of its backtest: shape (2, origins, steps)."""

    family: Family
    backtest: Array
