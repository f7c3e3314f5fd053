"""Series that are often taken for chaos, and are none. Each draws its own parameters."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter, sawtooth

from santafe.series import Array

_TRANSIENT = 500


class Kind(NamedTuple):
    draw: Callable[[Generator, int], Array]
    is_linear: bool = False  # Linear Gaussian noise, perhaps seen through a fixed curve.


def _resonance(rng: Generator, n: int) -> Array:
    """An autoregression of order 2, from nearly white to sharply tuned."""
    radius, angle = 1 - 10 ** rng.uniform(-2, -0.2), 2 * np.pi / 10 ** rng.uniform(0.5, 1.7)
    shocks = rng.standard_normal(_TRANSIENT + n)
    values = lfilter([1], [1, -2 * radius * np.cos(angle), radius**2], shocks)[-n:]
    return values / values.std()


def _power_law(rng: Generator, n: int) -> Array:
    """From white noise, through 1/f noise, to smoother than a random walk."""
    spectrum = np.fft.rfft(rng.standard_normal(4 * n))
    amplitudes = np.arange(1, len(spectrum) + 1) ** -rng.uniform(0, 1.25)
    return np.fft.irfft(spectrum * amplitudes)[:n]


def _transformed(rng: Generator, n: int) -> Array:
    x = _resonance(rng, n)
    return [np.exp(x), x**3, np.tanh(2 * x)][rng.integers(3)]


def _rounded(rng: Generator, n: int) -> Array:
    return np.round(rng.uniform(0.7, 4) * _resonance(rng, n))


def _heteroscedastic(rng: Generator, n: int) -> Array:
    """An autoregression whose shocks come in calm and wild spells (GARCH)."""
    variance, shocks, reaction = 1.0, [0.0], rng.uniform(0.05, 0.25)
    for shock in rng.standard_normal(n):
        variance = 0.02 + reaction * shocks[-1] ** 2 + (0.98 - reaction) * variance
        shocks.append(variance**0.5 * shock)
    return lfilter([1], [1, -rng.uniform(0, 0.9)], shocks[1:])


def _drifting(rng: Generator, n: int) -> Array:
    """A trend, a growing amplitude, a change of regime, or a tone that rises."""
    time, x = np.linspace(0, 1, n), _resonance(rng, n)
    regimes = np.where(time < rng.uniform(0.3, 0.7), x, 2 * _resonance(rng, n))
    chirp = np.sin(n * rng.uniform(0.1, 0.5) * (time + time**2))
    return [x + 5 * time, x * (1 + 3 * time), regimes, chirp][rng.integers(4)]


def _wave(phase: Array, rng: Generator) -> Array:
    shapes = [
        np.sin(phase),
        np.exp(3 * np.sin(phase)),
        sawtooth(phase, rng.uniform(0.7, 1)),
        sawtooth(phase),
    ]
    return shapes[rng.integers(4)]


def _periodic(rng: Generator, n: int) -> Array:
    if rng.random() < 0.25:
        return np.resize(rng.standard_normal(rng.integers(2, 25)), n)
    return _wave(2 * np.pi * np.arange(n) / rng.uniform(5, 60), rng)


def _quasi_periodic(rng: Generator, n: int) -> Array:
    phases = 2 * np.pi * np.arange(n) / rng.uniform(5, 60, (rng.integers(2, 4), 1))
    return np.sin(phases).sum(axis=0) + rng.integers(2) * np.sin(phases[0]) * np.sin(phases[1])


def _wandering_phase(rng: Generator, n: int) -> Array:
    """A limit cycle that noise pushes along its orbit, as in a heartbeat. Its exponent is 0."""
    pace = 2 * np.pi / rng.uniform(6, 40)
    return _wave(np.cumsum(pace * rng.normal(1, rng.uniform(0.02, 0.3), n)), rng)


def _shaken_cycle(rng: Generator, n: int) -> Array:
    """Van der Pol's oscillator, or a cycle of the logistic map, with noise in each step."""
    if rng.random() < 0.3:
        x, growth = [0.5], rng.uniform(3.2, 3.5)
        for shock in rng.normal(0, 0.003, n):
            x.append(growth * x[-1] * (1 - x[-1]) + shock)
        return np.array(x[1:])
    x, speed, damping, steps = [2.0], 0.0, rng.uniform(0.5, 4), rng.integers(5, 30)
    for shock in rng.normal(0, rng.uniform(0.005, 0.06), n * steps).tolist():
        speed += 0.03 * (damping * (1 - x[-1] ** 2) * speed - x[-1]) + shock
        x.append(x[-1] + 0.03 * speed)
    return np.array(x[1::steps])


def _noise_driven(rng: Generator, n: int) -> Array:
    """Noise shakes a particle in a double well, or a map that would come to rest."""
    x, size, in_wells = [0.5], rng.uniform(0.2, 0.4), rng.random() < 0.5
    for shock in size * rng.standard_normal(n):
        x.append(shock + (np.tanh(1.5 * x[-1]) if in_wells else 0.5 - 0.9 * abs(x[-1])))
    return np.array(x[1:])


KINDS = {
    "resonant noise": Kind(_resonance, is_linear=True),
    "power-law noise": Kind(_power_law, is_linear=True),
    "transformed noise": Kind(_transformed, is_linear=True),
    "rounded noise": Kind(_rounded, is_linear=True),
    "heteroscedastic": Kind(_heteroscedastic),
    "drifting": Kind(_drifting),
    "periodic": Kind(_periodic),
    "quasi-periodic": Kind(_quasi_periodic),
    "wandering phase": Kind(_wandering_phase),
    "shaken cycle": Kind(_shaken_cycle),
    "noise-driven": Kind(_noise_driven),
}
