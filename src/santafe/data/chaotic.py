"""Chaotic systems on which `characterise` is tried. Flows have 6 to 70 values in a cycle.

It was developed on the first half. The second half is only for stating its error rates.
"""

import numpy as np
from numpy import cos, exp, sin

from santafe.data.dynamics import System, delay_equation, driven, flow, mapping
from santafe.data.systems import mackey_glass_slope
from santafe.series import Array


def _ikeda(x: Array, y: Array) -> list[Array]:
    angle = 0.4 - 6 / (1 + x**2 + y**2)
    return [1 + 0.9 * (x * cos(angle) - y * sin(angle)), 0.9 * (x * sin(angle) + y * cos(angle))]


def _tinkerbell(x: Array, y: Array) -> list[Array]:
    return [x**2 - y**2 + 0.9 * x - 0.6013 * y, 2 * x * y + 2 * x + 0.5 * y]


def _lorenz(x: Array, y: Array, z: Array) -> list[Array]:
    return [10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]


def _lorenz_84(x: Array, y: Array, z: Array) -> list[Array]:
    return [2 - y**2 - z**2 - x / 4, x * y - 4 * x * z - y + 1, 4 * x * y + x * z - z]


def _chua(x: Array, y: Array, z: Array) -> list[Array]:
    diode = -5 / 7 * x - 3 / 14 * (abs(x + 1) - abs(x - 1))
    return [15.6 * (y - x - diode), x - y + z, -28 * y]


def _halvorsen(x: Array, y: Array, z: Array) -> list[Array]:
    return [-1.27 * a - 4 * b - 4 * c - b**2 for a, b, c in [(x, y, z), (y, z, x), (z, x, y)]]


def _thomas(x: Array, y: Array, z: Array) -> list[Array]:
    return [sin(y) - 0.18 * x, sin(z) - 0.18 * y, sin(x) - 0.18 * z]


def _duffing(x: Array, v: Array, t: Array) -> list[Array]:
    return [v, x - x**3 - 0.25 * v + 0.4 * sin(t), np.ones_like(t)]


def _ueda(x: Array, v: Array, t: Array) -> list[Array]:
    return [v, 7.5 * sin(t) - x**3 - 0.05 * v, np.ones_like(t)]


DEVELOPMENT = {
    "logistic map": System(mapping(lambda x: [3.99 * x * (1 - x)]), [0.3]),
    "Hénon map": System(mapping(lambda x, y: [1 - 1.4 * x**2 + y, 0.3 * x]), [0, 0]),
    "Ikeda map": System(mapping(_ikeda), [0, 0]),
    "Lozi map": System(mapping(lambda x, y: [1 - 1.7 * abs(x) + 0.5 * y, x]), [0, 0]),
    "Ricker map": System(mapping(lambda x: [20 * x * exp(-x)]), [0.5]),
    "delayed logistic map": System(mapping(lambda x, y: [2.27 * x * (1 - y), x]), [0.1, 0.1]),
    "Lorenz": System(flow(_lorenz, 0.02, 1), [1, 1, 20]),
    "Rössler": System(
        flow(lambda x, y, z: [-y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)], 0.4, 3), [1, 1, 0]
    ),
    "Chua's circuit": System(flow(_chua, 0.1, 3), [0.7, 0, 0]),
    "driven Duffing": System(driven(flow(_duffing, 0.7, 3)), [0, 0, 0]),
    "Lorenz 1984": System(flow(_lorenz_84, 0.2, 4), [1, 1, 1]),
    "Mackey-Glass, delay 17": System(delay_equation(mackey_glass_slope, 1, 2), [1.2] * 35),
    "Mackey-Glass, delay 30": System(delay_equation(mackey_glass_slope, 6, 6), [1.2] * 31),
}

HELD_OUT = {
    "sine map": System(mapping(lambda x: [0.99 * sin(np.pi * x)]), [0.3]),
    "skew tent map": System(mapping(lambda x: [np.minimum(x / 0.65, (1 - x) / 0.35)]), [0.3]),
    "Tinkerbell map": System(mapping(_tinkerbell), [-0.72, -0.64]),
    "Holmes's cubic map": System(mapping(lambda x, y: [2.77 * x - x**3 - 0.2 * y, x]), [0.5, 0.5]),
    "Hénon map in three dimensions": System(
        mapping(lambda x, y, z: [1.76 - y**2 - 0.1 * z, x, y]), [0.1, 0.1, 0.1]
    ),
    "Chen": System(
        flow(lambda x, y, z: [35 * (y - x), 28 * y - x * (7 + z), x * y - 3 * z], 0.04, 4),
        [-10, 0, 37],
    ),
    "Rucklidge": System(
        flow(lambda x, y, z: [6.7 * y - 2 * x - y * z, x, y**2 - z], 0.2, 3), [1, 0, 4.5]
    ),
    "Halvorsen": System(flow(_halvorsen, 0.05, 2), [-5, 0, 0]),
    "Thomas": System(flow(_thomas, 1.5, 4), [0.1, 0, 0]),
    "driven Ueda": System(driven(flow(_ueda, 0.3, 4)), [2.5, 0, 0]),
    "Sprott's jerk": System(
        flow(lambda x, v, a: [v, a, abs(x) - 1 - v - 0.6 * a], 0.15, 1), [0, 0, 0]
    ),
    "Mackey-Glass, delay 23": System(delay_equation(mackey_glass_slope, 3, 3), [1.2] * 24),
    "Ikeda's delay equation": System(
        delay_equation(lambda now, then: 4 * sin(then) - now, 0.3, 3), [0.5] * 21
    ),
}
