"""Series from equations."""

import numpy as np

from santafe.series import Array

_STEPS_PER_UNIT = 10
_TRANSIENT = 1000


def mackey_glass(delay: int, length: int = 12_000, start: float = 1.2) -> Array:
    """dx/dt = 0.2 x(t - delay) / (1 + x(t - delay)^10) - 0.1 x(t), at whole times.

    The system is chaotic, so a last-bit difference would change the series. Runge-Kutta with a
    fixed step and only + - * / gives the same bits on every machine.
    """

    def slope(now: float, then: float) -> float:
        square = then * then
        fourth = square * square
        return 0.2 * then / (1 + fourth * fourth * square) - 0.1 * now

    lag, dt = delay * _STEPS_PER_UNIT, 1 / _STEPS_PER_UNIT
    x = [start] * (lag + 2)
    for _ in range((_TRANSIENT + length) * _STEPS_PER_UNIT):
        before, first, last, after = x[-lag - 2 : -lag + 2]
        middle = (9 * (first + last) - before - after) / 16
        k1 = slope(x[-1], first)
        k2 = slope(x[-1] + dt / 2 * k1, middle)
        k3 = slope(x[-1] + dt / 2 * k2, middle)
        k4 = slope(x[-1] + dt * k3, last)
        x.append(x[-1] + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return np.array(x[-length * _STEPS_PER_UNIT :: _STEPS_PER_UNIT])
