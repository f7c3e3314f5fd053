"""How results format 1 spells the built-in methods.

Stored configs may name a class by these paths, and stored manifests hold digests of them. So they
stay as they are, wherever a class moves and whatever parameters it gains.
"""

from dataclasses import replace

import santafe.methods
from santafe.methods.core.recipe import Recipe

_MODULES = {
    "AR": "linear",
    "ARMA": "arma",
    "ARSeededNet": "dense.seeded",
    "Auto": "auto.method",
    "BidirectionalNet": "bidirectional",
    "DensityNet": "dense.density",
    "EchoStateNet": "reservoir",
    "ErrorBarNet": "dense.error_bars",
    "ExponentialSmoothing": "smoothing",
    "FIRNet": "fir",
    "FeedforwardNet": "dense.feedforward",
    "GaussianProcess": "regressors",
    "KNN": "local",
    "LocalLinear": "local",
    "LocalSVD": "local_svd",
    "Mean": "baselines",
    "NARMANet": "dense.narma",
    "NVAR": "regressors",
    "Persistence": "baselines",
    "Regressor": "regressors",
    "TAR": "threshold",
}
_PATHS = {name: f"santafe.methods.{module}.{name}" for name, module in _MODULES.items()}
# Parameters that the digests do not know, and that count only away from their defaults.
_PREPROCESSING = ["transform", "difference", "rate"]
_ADDED = {
    "ARMA": ["transform", "difference"],
    "ARSeededNet": ["scale", "validation"],
    "BidirectionalNet": [*_PREPROCESSING, "batch", "validation"],
    "DensityNet": ["difference", "validation"],
    "EchoStateNet": _PREPROCESSING,
    "ErrorBarNet": ["variance_epochs", "difference", "bias_range"],
    "ExponentialSmoothing": ["alpha"],
    "FIRNet": [*_PREPROCESSING, "validation", "constant_rate_share", "zero_biases", "input_noise"],
    "FeedforwardNet": ["desired_error", "penalty_step", "validation", "bias_range"],
    "LocalSVD": [*_PREPROCESSING, "strategy"],
    "NARMANet": [*_PREPROCESSING, "validation"],
}


def current_path(path: str) -> str:
    """The path under which a class can be imported now."""
    name = path.rpartition(".")[2]
    return f"santafe.methods.{name}" if _PATHS.get(name) == path else path


def as_released(recipe: Recipe) -> Recipe:
    """The recipe in the spelling that digests are taken of."""
    name = recipe.path.rpartition(".")[2]
    if not (recipe.path.startswith("santafe.methods.") and name in _PATHS):
        return recipe
    params = dict(recipe.params)
    for key in _ADDED.get(name, []):
        if params.get(key) == getattr(getattr(santafe.methods, name), key):
            params.pop(key, None)
    return replace(recipe, path=_PATHS[name], params=params)
