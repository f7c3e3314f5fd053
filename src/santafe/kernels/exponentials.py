"""Functions built on exp, in float64. Without AVX-512, numpy's own take several times as long."""

import math

import numpy as np
from scipy.special import expit

from santafe.kernels.compiling import fused, kernel
from santafe.series import Array

_LN2_HIGH = 0.693145751953125  # So few bits that its multiples are exact.
_LN2_LOW = 1.4286068203094173e-06
_ROUNDER = 1.5 * 2**52 + 1023  # Added, it leaves an integer in the lowest bits, as an exponent.
# The coefficients of the Taylor series, four at a time, the highest first.
_TAYLOR = tuple(tuple(1 / math.factorial(low + k) for k in range(4)) for low in (8, 4, 0))
_LAST_TERM = 1 / math.factorial(12)
_WORTH_A_CALL = 400  # numpy is done with fewer values before a kernel has started.


def tanh(x: Array) -> Array:
    """Right to 1e-15. Near zero that is fewer digits than numpy's has."""
    if x.size < _WORTH_A_CALL:
        return np.tanh(x)
    values = np.array(x, float, order="C")
    _tanh_in_place(values.reshape(-1))
    return values


def logistic(x: Array) -> Array:
    if x.size < _WORTH_A_CALL:
        return expit(x)
    values = np.array(x, float, order="C")
    _logistic_in_place(values.reshape(-1))
    return values


@fused
def _exp(x: float) -> float:
    """exp(x) = 2**n exp(r) with |r| <= ln(2)/2, in steps that the compiler can vectorise."""
    if abs(x) > 700:
        x = math.copysign(700, x)
    rounded = x * (1 / math.log(2)) + _ROUNDER
    n = rounded - _ROUNDER
    r = x - n * _LN2_HIGH - n * _LN2_LOW
    square, series = r * r, _LAST_TERM
    for a, b, c, d in _TAYLOR:  # Estrin's scheme: few of these products wait for each other.
        series = series * (square * square) + (a + b * r + (c + d * r) * square)
    return series * np.int64(np.float64(rounded).view(np.int64) << 52).view(np.float64)


@fused
def tanh_of(x: float) -> float:
    return 1 - 2 / (1 + _exp(2 * x))


@kernel
def _tanh_in_place(values: Array) -> None:
    for i in range(len(values)):
        values[i] = tanh_of(values[i])


@kernel
def _logistic_in_place(values: Array) -> None:
    for i in range(len(values)):
        values[i] = 1 / (1 + _exp(-values[i]))
