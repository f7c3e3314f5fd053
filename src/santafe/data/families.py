"""Simulated systems with a parameter to vary. Many realisations advance together."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from santafe.data.dynamics import flow, orbit
from santafe.series import Array

# From a parameter, a generator, a count and a length to series of shape (count, length).
Simulator = Callable[[float, np.random.Generator, int, int], Array]


class Family(NamedTuple):
    simulate: Simulator
    usual: float
    other: float  # A value with another attractor, of the same kind.


def _henon(a: float, rng: np.random.Generator, count: int, length: int) -> Array:
    def step(state: Array) -> Array:
        x, y = state
        return np.array([1 - a * x**2 + y, 0.3 * x])

    return orbit(step, 0.1 * rng.random((2, count)), length)


def _ikeda(loss: float, rng: np.random.Generator, count: int, length: int) -> Array:
    def step(state: Array) -> Array:
        z = state[0] + 1j * state[1]
        z = 1 + loss * z * np.exp(1j * (0.4 - 6 / (1 + abs(z) ** 2)))
        return np.array([z.real, z.imag])

    return orbit(step, 0.1 * rng.random((2, count)), length)


def _lorenz(r: float, rng: np.random.Generator, count: int, length: int) -> Array:
    step = flow(lambda x, y, z: [10 * (y - x), x * (r - z) - y, x * y - 8 / 3 * z], 0.08, 2)
    return orbit(step, 1 + rng.random((3, count)), length)


def _noisy_lorenz(r: float, rng: np.random.Generator, count: int, length: int) -> Array:
    clean = _lorenz(r, rng, count, length)
    return clean + 0.1 * clean.std() * rng.standard_normal(clean.shape)


def _laser(r: float, rng: np.random.Generator, count: int, length: int) -> Array:
    """The Lorenz equations as a model of a laser's intensity."""
    step = flow(lambda x, y, z: [1.7 * (y - x), x * (r - z) - y, x * y - 0.4 * z], 0.15, 2)
    return orbit(step, 1 + rng.random((3, count)), length) ** 2


def _rossler(c: float, rng: np.random.Generator, count: int, length: int) -> Array:
    step = flow(lambda x, y, z: [-y - z, x + 0.2 * y, 0.2 + z * (x - c)], 0.6, 4)
    return orbit(step, 1 + rng.random((3, count)), length)


def _mackey_glass(delay: float, rng: np.random.Generator, count: int, length: int) -> Array:
    """In Euler steps of one time unit. The state is the last values, the newest first."""

    def step(state: Array) -> Array:
        now, then = state[0], state[-1]
        return np.vstack([now + 0.2 * then / (1 + then**10) - 0.1 * now, state[:-1]])

    return orbit(step, 0.5 + rng.random((int(delay) + 1, count)), length)


def _regimes(threshold: float, rng: np.random.Generator, count: int, length: int) -> Array:
    """A threshold autoregression, which is nonlinear but driven by noise."""

    def step(state: Array) -> Array:
        (last, before), shock = state, rng.standard_normal(count)
        calm = 1.3 * last - 0.4 * before + 0.3 + 0.3 * shock
        return np.array(
            [np.where(before < threshold, calm, 1.5 * last - 1.2 * before + 0.6 * shock), last]
        )

    return orbit(step, np.zeros((2, count)), length)


FAMILIES = {
    "Hénon map": Family(_henon, 1.4, 1.35),
    "Ikeda map": Family(_ikeda, 0.9, 0.85),
    "Lorenz": Family(_lorenz, 28, 35),
    "Lorenz with 10% noise": Family(_noisy_lorenz, 28, 35),
    "Lorenz-Haken laser": Family(_laser, 26, 30),
    "Rössler": Family(_rossler, 5.7, 6.3),
    "Mackey-Glass": Family(_mackey_glass, 23, 25),
    "threshold autoregression": Family(_regimes, 2, 1.5),
}
