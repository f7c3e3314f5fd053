"""`characterise` beside nolds, on the held-out chaotic systems: `make bench`."""

from timing import alternate, publish  # isort: skip

import runpy
import warnings
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from santafe.analysis import characterise
from santafe.analysis.questions.dimension import correlation_sums
from santafe.analysis.questions.states import States
from santafe.data.chaotic import DEVELOPMENT, HELD_OUT
from santafe.data.dynamics import System, orbit
from santafe.specs import Row

LENGTH, NOISE = 3000, 0.02


def load_nolds() -> SimpleNamespace:
    """Its measures alone. Version 0.6.3 fails to import its data sets on Python 3.11."""
    package = Path(find_spec("nolds").origin).parent
    return SimpleNamespace(**runpy.run_path(str(package / "measures.py")))


def exponents(nolds: SimpleNamespace, systems: list[System]) -> Row:
    """nolds has its default settings, as ours has none. No exponent counts as 0."""
    rng, errors = np.random.default_rng(0), []
    for system in systems:
        chaos = system.chaos()
        (clean,) = orbit(system.step, chaos.states[:, :1], LENGTH)
        series = clean + NOISE * clean.std() * rng.standard_normal(LENGTH)
        ours = characterise(series).lyapunov
        found = np.array([ours.value if ours else 0, nolds.lyap_r(series, fit="poly")])
        errors.append(np.abs(found / chaos.exponent - 1))
    ours, theirs = np.median(errors, axis=0)
    return _row("median error of the largest exponent", ours, theirs)


def correlation_sum(nolds: SimpleNamespace, length: int = 10_000, dimension: int = 3) -> Row:
    """Both count all pairs, at the same radii. Ours also has the sums for shorter vectors."""
    states = States.of(DEVELOPMENT["Lorenz"].series(np.random.default_rng(0), 1, length)[0], 1)
    radii = np.geomspace(0.5, 0.05, 20)

    def ours() -> np.ndarray:
        return correlation_sums(states, radii, dimension, np.arange(1, length))[1][-1]

    def theirs() -> np.ndarray:
        options = {"dist": nolds.rowwise_chebyshev, "fit": "poly", "debug_data": True}
        return np.exp(nolds.corr_dim(states.values, dimension, rvals=radii, **options)[1][1])

    # nolds also pairs each vector with itself.
    if not np.allclose(ours() + 1 / length, theirs(), rtol=0.01):
        raise SystemExit(f"The correlation sums differ: {ours()} and {theirs()}")
    return _row("CPU seconds of a correlation sum", *alternate(ours, theirs, rounds=3))


def _row(work: str, ours: float, theirs: float) -> Row:
    return {"work": work, "ours": ours, "nolds": theirs, "ratio": theirs / ours}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    peer = load_nolds()
    rows = [correlation_sum(peer), exponents(peer, list(HELD_OUT.values()))]
    publish("benchmarks-characterisation", rows)
