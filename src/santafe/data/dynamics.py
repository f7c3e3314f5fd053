"""Maps, flows and delay equations in one form: a step that advances many states together."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from santafe.series import Array

Step = Callable[[Array], Array]  # On states of shape (coordinates, count).

_TRANSIENT = 500
_MIXING = 2500  # Steps, in which states that start together spread over the attractor.
_NUDGE = 1e-8


def orbit(step: Step, state: Array, length: int) -> Array:
    """The first coordinate after a transient, shape (count, length)."""
    values = np.empty((_TRANSIENT + length, state.shape[1]))
    for row in values:
        state = step(state)
        row[:] = state[0]
    return values[_TRANSIENT:].T


def mapping(image: Callable[..., list[Array]]) -> Step:
    return lambda state: np.array(image(*state))


def flow(slope: Callable[..., list[Array]], dt: float, parts: int) -> Step:
    """A step of `dt`, in so many of Runge and Kutta."""
    h = dt / parts

    def step(state: Array) -> Array:
        for _ in range(parts):
            k1 = np.array(slope(*state))
            k2 = np.array(slope(*state + h / 2 * k1))
            k3 = np.array(slope(*state + h / 2 * k2))
            k4 = np.array(slope(*state + h * k3))
            state = state + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        return state

    return step


def driven(step: Step) -> Step:
    """For a flow whose last coordinate is the phase of a periodic force."""

    def wrapped(state: Array) -> Array:
        state = step(state)
        state[-1] %= 2 * np.pi
        return state

    return wrapped


def delay_equation(slope: Callable[[Array, Array], Array], dt: float, parts: int) -> Step:
    """A step of `dt`, in so many of Heun. `slope` takes the present value and the delayed one.

    The state is the values over one delay, the newest first and `dt / parts` apart.
    """
    h = dt / parts

    def step(state: Array) -> Array:
        for _ in range(parts):
            first = slope(state[0], state[-1])
            second = slope(state[0] + h * first, state[-2])
            state = np.vstack([state[0] + h / 2 * (first + second), state[:-1]])
        return state

    return step


class Chaos(NamedTuple):
    exponent: float  # The largest, in nats a step.
    least: float  # An orbit with a smaller one is not chaotic.
    states: Array


class System(NamedTuple):
    """Equations, and what follows from them without any estimate from a series."""

    step: Step
    start: list[float]  # A state that leads to the attractor.

    def states(self, rng: np.random.Generator, count: int) -> Array:
        """Random ones on an attractor."""
        state = np.c_[self.start] + 0.01 * rng.random((len(self.start), count))
        for _ in range(_MIXING):
            state = self.step(state)
        return state

    def series(self, rng: np.random.Generator, count: int, length: int) -> Array:
        return orbit(self.step, self.states(rng, count), length)

    def exponents(self, state: Array, steps: int = 2000) -> Array:
        """Each orbit's largest, in nats a step, from a twin that is kept close (Benettin)."""
        apart, growth = np.random.default_rng(0).standard_normal(state.shape), []
        for _ in range(_TRANSIENT + steps):
            twin = state + _NUDGE * apart / np.linalg.norm(apart, axis=0)
            state, twin = np.hsplit(self.step(np.hstack([state, twin])), 2)
            apart = twin - state
            growth.append(np.log(np.linalg.norm(apart, axis=0) / _NUDGE))
        return np.mean(growth[_TRANSIENT:], axis=0)

    def chaos(self, count: int = 200, steps: int = 2000) -> Chaos:
        """Of the chaotic orbits. Some systems also have a cycle, on which others end."""
        state = self.states(np.random.default_rng(0), count)
        exponents = self.exponents(state, steps)
        least = float(exponents.max()) / 10
        is_chaotic = exponents > least
        return Chaos(float(exponents[is_chaotic].mean()), least, state[:, is_chaotic])

    def correlation_dimension(self, state: Array, steps: int = 400) -> float:
        """From whole states of separate orbits, at radii that hold 0.001% to 0.1% of the pairs."""
        from scipy.spatial import KDTree

        states = []
        for _ in range(steps):
            state = self.step(state)
            states.append(state[:: 1 + len(state) // 8])  # A delay equation has dozens.
        some, others = (
            KDTree(np.concatenate(half, axis=1).T)
            for half in np.array_split(np.array(states), 2, axis=2)
        )
        radii = np.std(some.data) * np.geomspace(1e-7, 0.5, 40)
        shares = np.cumsum(some.count_neighbors(others, radii, cumulative=False)) / (
            some.n * others.n
        )
        inside = (shares > 1e-5) & (shares < 1e-3)
        return float(np.polyfit(np.log(radii[inside]), np.log(shares[inside]), 1)[0])
