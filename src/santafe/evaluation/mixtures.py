"""How a method's own distributions stand in a file of forecasts.

They are one array of shape (3, seeds, origins, steps, components): weights, means and sds. The last
two are in units of the forecast's own mean and sd, so single precision is enough at any scale.
"""

from collections.abc import Sequence

import numpy as np

from santafe.methods.core.distribution import Mixture
from santafe.series import Array


def packed(mixtures: Sequence[Mixture], mean: Array, sd: Array) -> Array:
    """Each seed's mixture, given the means and sds of shape (seeds, origins, steps)."""
    most = max(mixture.weights.shape[-1] for mixture in mixtures)
    array = np.zeros((3, *mean.shape, most), np.float32)
    array[2] = 1  # Where tuning has given a seed fewer components, the rest have no weight.
    for seed, (weights, means, sds) in enumerate(mixtures):
        centre, unit = mean[seed, ..., None], sd[seed, ..., None]
        array[:, seed, :, :, : weights.shape[-1]] = weights, (means - centre) / unit, sds / unit
    return array


def unpacked(array: Array, mean: Array, sd: Array) -> Mixture:
    weights, means, sds = array.astype(float)
    return Mixture(weights, mean[..., None] + sd[..., None] * means, sd[..., None] * sds)
