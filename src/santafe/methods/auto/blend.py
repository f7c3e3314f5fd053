"""How the families' forecasts become one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from santafe.distributions.mixture import Mixture
from santafe.methods.auto.error_bars import ErrorBars
from santafe.methods.auto.family import Family
from santafe.methods.auto.lineup import Lineup
from santafe.methods.auto.members import MEAN, VARIANCE, mixed
from santafe.methods.auto.novelty import Novelty
from santafe.methods.auto.shape import as_mixture
from santafe.methods.auto.weights import blend_weights
from santafe.series import Array, known_lengths

_NEGLIGIBLE = 0.005  # A weight.
_MOST_SWAY = 1e4  # The factor by which a family's confidence may change its weight.


@dataclass
class Blend:
    """Each array has a row for each backtested step, and later steps use the last row."""

    families: list[Family]
    weights: Array  # Shape (steps, families).
    usual_variances: Array  # Likewise.
    error_bars: ErrorBars
    error_ratio: Array  # The blend's squared error over the first family's.
    novelty: Novelty | None
    floor: float  # Under which no value is forecast.

    @classmethod
    def fit(cls, lineup: Lineup) -> "Blend":
        survey, rows = lineup.survey, lineup.survey.fair_origins
        backtests = np.array([entrant.backtest[:, rows] for entrant in lineup.entrants])
        truth = survey.folds.truth[rows]
        misses = np.maximum(backtests[:, MEAN], survey.floor) - truth
        weights = blend_weights(misses, np.eye(len(misses))[lineup.anchor])
        if lineup.without == "blending":
            weights[:] = np.eye(len(misses))[np.nansum(misses**2, axis=(1, 2)).argmin()]

        # The first family, and the level, stay for the histories that the others cannot use.
        kept = weights.max(axis=0) > _NEGLIGIBLE
        kept[[0, lineup.level]] = True
        families = [lineup.entrants[i].family for i in np.flatnonzero(kept)]
        backtests, weights = backtests[kept], weights[:, kept]
        usual = backtests[:, VARIANCE].sum(axis=1).T / max(rows.sum(), 1)
        mean, variance = mixed(backtests, _swayed(families, weights, usual, backtests))
        squares = np.nansum([(mean - truth) ** 2, misses[0] ** 2], axis=1)
        return cls(
            families=families,
            weights=weights,
            usual_variances=usual,
            error_bars=ErrorBars.fit(mean - truth, variance, lineup.without != "local error bars"),
            error_ratio=squares[0] / (squares[1] + 1e-300),
            novelty=lineup.novelty,
            floor=survey.floor,
        )

    def __call__(self, histories: Sequence[Array], horizon: int) -> Mixture:
        rows = self._rows(horizon)
        known = known_lengths(histories, max(family.lags.max() for family in self.families))
        clouds = [family.forecast(histories, horizon, known) for family in self.families]
        parts = np.array([cloud.moments for cloud in clouds])
        weights = _swayed(self.families, self.weights[rows], self.usual_variances[rows], parts)
        if self.novelty:
            # Beyond what the backtests met, the blend's error is taken to grow as novelty^4.
            excess = np.maximum(self.novelty(histories) ** 4 - 1, 0)
            weights /= 1 + np.outer(excess, self.error_ratio[rows])
        weights, moved = self._with_stand_ins(weights, known)

        variance = mixed(parts, weights)[VARIANCE]
        of_points = [
            weight[..., None] * cloud.weights for weight, cloud in zip(weights, clouds, strict=True)
        ]
        return as_mixture(
            points=np.concatenate([cloud.points for cloud in clouds], axis=-1).clip(self.floor),
            weights=np.concatenate(of_points, axis=-1),
            # The backtests say nothing of a stand-in's errors.
            variance=(1 - moved) * self.error_bars(variance) + moved * variance,
        )

    def shares(self, known: int, horizon: int) -> Array:
        """Each family's mean weight in a forecast from so many values in a row."""
        weights = self.weights[self._rows(horizon)].T[:, None]
        return self._with_stand_ins(weights, np.array([known]))[0].mean(axis=(1, 2))

    def _rows(self, horizon: int) -> Array:
        return np.arange(horizon).clip(max=len(self.weights) - 1)

    def _with_stand_ins(self, weights: Array, known: Array) -> tuple[Array, Array]:
        """Weights of shape (families, origins, steps) that add up to one, and how much has moved.

        What is missing, and the weight of members whose window the history cannot fill, goes to
        the first family that has values enough.
        """
        usable = np.array([family.usable_shares(known).sum(axis=0) for family in self.families])
        weights = weights * usable[..., None]
        moved = (1 - weights.sum(axis=0)).clip(0)
        weights[(usable > 0).argmax(axis=0), np.arange(len(known))] += moved
        return weights, moved


def _swayed(families: list[Family], weights: Array, usual: Array, parts: Array) -> Array:
    """Weights of shape (families, origins, steps), for the families' moments in `parts`.

    A family that follows the state counts more where its variance is lower than usual. So a calm
    stretch gets a sharp forecast, and a hard one leans on the others.
    """
    usual = usual.T[:, None] + 1e-300
    sway = usual / parts[:, VARIANCE].clip(usual / _MOST_SWAY, usual * _MOST_SWAY)
    follows_state = np.array([family.follows_state for family in families])
    swayed = weights.T[:, None] * np.where(follows_state[:, None, None], sway, 1)
    return swayed / swayed.sum(axis=0)
