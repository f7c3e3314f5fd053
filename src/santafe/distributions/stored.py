"""How each seed's distribution stands in a file, beside `mean` and `sd`.

Those two have the shape (seeds, origins, steps), and alone they mean a Gaussian. The others are:

- `mixture`, (3, seeds, origins, steps, components): weights, means and sds. The last two are in
  units of the forecast's mean and sd, so single precision is enough at any scale.
- `levels`, and `quantiles` of shape (seeds, origins, steps, levels).
- `samples`, (seeds, origins, paths, steps).
- `floor`, (seeds, 1, 1): no value lies below it.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from santafe.distributions.floored import Floored
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.quantiles import Quantiles
from santafe.distributions.samples import Samples
from santafe.series import Array


def as_arrays(by_seed: Sequence[Distribution], mean: Array, sd: Array) -> dict[str, Array]:
    """What the distributions say beyond their means and sds. Of mixed kinds, only those count."""
    count = len(by_seed)
    if len(floored := [each for each in by_seed if isinstance(each, Floored)]) == count:
        floors = np.reshape([each.floor for each in floored], (-1, 1, 1))
        return as_arrays([each.unfloored for each in floored], mean, sd) | {"floor": floors}
    if len(mixtures := [each for each in by_seed if isinstance(each, Mixture)]) == count:
        return {"mixture": _packed(mixtures, mean, sd)}
    if len(quantiles := [each for each in by_seed if isinstance(each, Quantiles)]) == count:
        levels = quantiles[0].levels
        return {"levels": levels, "quantiles": np.array([q.quantiles(levels) for q in quantiles])}
    if len(paths := [each.paths for each in by_seed if isinstance(each, Samples)]) == count:
        return {"samples": np.array(paths)}
    return {}


def from_arrays(arrays: Mapping[str, Array]) -> Distribution | None:
    """All seeds' distributions as one, with the seeds first. None if there are only means."""
    distribution: Distribution
    if "mixture" in arrays:
        weights, means, sds = arrays["mixture"].astype(float)
        centre, unit = arrays["mean"][..., None], arrays["sd"][..., None]
        distribution = Mixture(weights, centre + unit * means, unit * sds)
    elif "quantiles" in arrays:
        distribution = Quantiles(arrays["levels"], arrays["quantiles"])
    elif "samples" in arrays:
        distribution = Samples(arrays["samples"])
    elif "sd" in arrays:
        distribution = Forecast(arrays["mean"], arrays["sd"])
    else:
        return None
    return Floored(distribution, arrays["floor"]) if "floor" in arrays else distribution


def _packed(mixtures: Sequence[Mixture], mean: Array, sd: Array) -> Array:
    most = max(mixture.weights.shape[-1] for mixture in mixtures)
    array = np.zeros((3, *mean.shape, most), np.float32)
    array[2] = 1  # Where tuning has given a seed fewer components, the rest have no weight.
    for seed, (weights, means, sds) in enumerate(mixtures):
        centre, unit = mean[seed, ..., None], sd[seed, ..., None]
        array[:, seed, :, :, : weights.shape[-1]] = weights, (means - centre) / unit, sds / unit
    return array
