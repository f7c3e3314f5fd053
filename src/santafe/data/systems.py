"""Series from equations."""

from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

import numpy as np

from santafe.series import Array

System = Callable[[np.random.Generator, int], Array]  # Takes a generator and a length.
Value = TypeVar("Value", float, Array)

_STEPS_PER_UNIT = 10
_TRANSIENT = 1000


def mackey_glass(delay: int, length: int = 12_000, start: float = 1.2) -> Array:
    """dx/dt = 0.2 x(t - delay) / (1 + x(t - delay)^10) - 0.1 x(t), at whole times.

    The system is chaotic, so a last-bit difference would change the series. Runge-Kutta with a
    fixed step and only + - * / gives the same bits on every machine.
    """
    dt = 1 / _STEPS_PER_UNIT
    lag = delay * _STEPS_PER_UNIT
    x = [start] * (lag + 2)
    for _ in range((_TRANSIENT + length) * _STEPS_PER_UNIT):
        # The delayed values at the ends of this step, and by a cubic the one half way.
        before, first, last, after = x[-lag - 2 : -lag + 2]
        middle = (9 * (first + last) - before - after) / 16
        k1 = mackey_glass_slope(x[-1], first)
        k2 = mackey_glass_slope(x[-1] + dt / 2 * k1, middle)
        k3 = mackey_glass_slope(x[-1] + dt / 2 * k2, middle)
        k4 = mackey_glass_slope(x[-1] + dt * k3, last)
        x.append(x[-1] + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return np.array(x[-length * _STEPS_PER_UNIT :: _STEPS_PER_UNIT])


def mackey_glass_by_euler(delay: int, length: int = 12_000, start: float = 1.2) -> Array:
    """The same equation in Euler steps of one time unit: a coarser series, and another one."""
    x = [start] * (delay + 1)
    for _ in range(_TRANSIENT + length):
        x.append(x[-1] + mackey_glass_slope(x[-1], x[-1 - delay]))
    return np.array(x[-length:])


def mackey_glass_slope(now: Value, then: Value) -> Value:
    square = then * then
    fourth = square * square
    return 0.2 * then / (1 + fourth * fourth * square) - 0.1 * now


def quadratic_map(length: int, start: float = 0.3) -> Array:
    """x(t) = 4 x(t - 1) (1 - x(t - 1)), which loses one bit at each step."""
    x = [start]
    for _ in range(length - 1):
        x.append(4 * x[-1] * (1 - x[-1]))
    return np.array(x)


def _flow(
    slope: Callable[..., tuple[float, ...]], dt: float, rng: np.random.Generator, n: int
) -> Array:
    """The first coordinate of a three-dimensional flow, sampled every `dt`."""
    from scipy.integrate import odeint

    times = dt * np.arange(_TRANSIENT + n)
    start = 1 + rng.random(3)
    states = odeint(lambda state, _: slope(*state), start, times)
    return states[_TRANSIENT:, 0]


def _lorenz(rng: np.random.Generator, n: int) -> Array:
    def slope(x: float, y: float, z: float) -> tuple[float, float, float]:
        return 10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z

    return _flow(slope, 0.08, rng, n)


def _rossler(rng: np.random.Generator, n: int) -> Array:
    def slope(x: float, y: float, z: float) -> tuple[float, float, float]:
        return -y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)

    return _flow(slope, 0.6, rng, n)


def _lorenz_haken(rng: np.random.Generator, n: int) -> Array:
    """The Lorenz equations as a model of a laser: the field's square, read in eight bits."""

    def slope(x: float, y: float, z: float) -> tuple[float, float, float]:
        return 1.7 * (y - x), x * (26 - z) - y, x * y - 0.4 * z

    intensity = _flow(slope, 0.3, rng, n) ** 2
    counts = 250 * intensity / intensity.max()
    return np.round(counts + 0.3 * rng.standard_normal(n)).clip(0)


def _ikeda(rng: np.random.Generator, n: int) -> Array:
    z = [complex(*0.1 * rng.random(2))]
    for _ in range(_TRANSIENT + n):
        angle = 0.4 - 6 / (1 + abs(z[-1]) ** 2)
        z.append(1 + 0.9 * z[-1] * np.exp(1j * angle))
    return np.real(z[-n:])


def _delay(rng: np.random.Generator, n: int) -> Array:
    """Mackey-Glass with a delay of 23, from a random start, sampled every 3."""
    return mackey_glass(23, length=3 * n, start=0.5 + rng.random())[::3]


def _arma(rng: np.random.Generator, n: int) -> Array:
    """An ARMA(2, 1) process."""
    x = [0.0, 0.0]
    for last_shock, shock in pairwise(rng.standard_normal(_TRANSIENT + n + 1)):
        x.append(1.2 * x[-1] - 0.6 * x[-2] + shock + 0.5 * last_shock)
    return np.array(x[-n:])


def _regimes(rng: np.random.Generator, n: int) -> Array:
    """A threshold autoregression, switched by the value two steps back."""
    x = [0.0, 0.0]
    for shock in rng.standard_normal(_TRANSIENT + n + 1)[1:]:  # The same shocks as in `_arma`.
        if x[-2] < 2:
            x.append(1.3 * x[-1] - 0.4 * x[-2] + 0.3 + 0.3 * shock)
        else:
            x.append(1.5 * x[-1] - 1.2 * x[-2] + 0.6 * shock)
    return np.array(x[-n:])


def _seasonal(rng: np.random.Generator, n: int) -> Array:
    """A drifting level, a season of 12 steps and noise, which multiply."""
    level = np.cumsum(0.002 + 0.01 * rng.standard_normal(n))
    season = np.resize(0.2 * rng.standard_normal(12), n)
    noise = 0.03 * rng.standard_normal(n)
    return np.exp(level + season + noise)


def _random_walk(rng: np.random.Generator, n: int) -> Array:
    return rng.standard_normal(n).cumsum()


def _noisy(system: System) -> System:
    """The system, observed with noise of a tenth of its standard deviation."""

    def observe(rng: np.random.Generator, n: int) -> Array:
        clean = system(rng, n)
        return clean + 0.1 * clean.std() * rng.standard_normal(n)

    return observe


# What `auto` was developed on.
SYSTEMS: dict[str, System] = {
    "lorenz": _lorenz,
    "noisy-lorenz": _noisy(_lorenz),
    "lorenz-haken": _lorenz_haken,
    "rossler": _rossler,
    "noisy-rossler": _noisy(_rossler),
    "ikeda": _ikeda,
    "noisy-ikeda": _noisy(_ikeda),
    "delay": _delay,
    "arma": _arma,
    "regimes": _regimes,
    "seasonal": _seasonal,
    "random-walk": _random_walk,
}
