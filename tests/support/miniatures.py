"""Run a benchmark in miniature: python miniatures.py benchmarks/NAME.py [FLAGS]

The benchmarks import private names. These runs show that they still work, and time nothing.
"""

import os
import sys
from importlib import import_module
from pathlib import Path
from unittest.mock import MagicMock

import numpy as np
from scipy.spatial.distance import cdist

import santafe
from santafe.cli import _parser
from santafe.cli.common import config_path
from santafe.config.settings import Settings


def growth(script):
    small = [(name, max(size // 20, 1), make) for name, size, make in script.CASES]
    for _, size, make in small:
        make(size)()
    script.main(small[-1:])


def commands(script):
    """Only the help is measured. Each other command's flags and config are checked."""
    measure = script.measure

    def check(folder, what, line, *more, **options):
        if line != "--help":
            arguments, others = _parser().parse_known_args(line.split())
            assert arguments.command == "run" or not others
            if config := getattr(arguments, "configfile", None):
                file = folder / config
                settings = Settings(file if file.exists() else config_path(config))
                assert all(map(settings.task, settings.config.tasks))
            return {"what": what}
        return measure(folder, what, line, *more, **options)

    script.measure = check
    script.main(full="--full" in sys.argv)


def kernels(script):
    """Our side of each pair. The peers are not installed, and set D cannot be downloaded."""
    load = santafe.load
    noise = MagicMock(series=np.random.default_rng(0).normal(size=100_000).cumsum())
    santafe.load = lambda name: noise if name == "particle" else load(name)
    errors = [error(pair.ours()) for pair, error in script.fir_pairs()]
    pairs = [script.bidirectional_pair(), script.dense_pair(), *script.local_pairs()]
    assert np.isfinite([*errors, *(pair.ours() for pair in pairs)]).all()


def characterisation(script):
    """Our side, against a stand-in for nolds that counts with scipy."""

    def corr_dim(values, dimension, rvals, **options):
        vectors = np.lib.stride_tricks.sliding_window_view(values, dimension)
        shares = np.mean(cdist(vectors, vectors, "chebyshev") <= rvals[:, None, None], axis=(1, 2))
        return None, (None, np.log(shares))

    nolds, script.LENGTH = MagicMock(corr_dim=corr_dim, lyap_r=lambda *_, **__: 1.0), 300
    assert script.correlation_sum(nolds, length=500)["ratio"] > 0
    assert script.exponents(nolds, [script.DEVELOPMENT["logistic map"]])["ours"] < 0.2


if __name__ == "__main__":
    path = Path(sys.argv[1]).absolute()
    sys.path.insert(0, str(path.parent))
    sys.modules |= {"torch": MagicMock(Tensor=MagicMock), "pyEDM": MagicMock()}
    environment = dict(os.environ)
    module = import_module(path.stem)
    # One script asks for an empty compiler cache, which would take a minute to fill.
    os.environ.clear()
    os.environ.update(environment)
    globals()[path.stem](module)
