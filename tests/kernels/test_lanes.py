import re

import numba
import numpy as np
import pytest

from santafe.kernels import lanes
from santafe.methods import FIRNet
from santafe.methods.core.forecaster import fit_seeds


@numba.njit
def _apply(values, results):
    x, out = lanes.as_lanes(values), lanes.as_lanes(results)
    for i in range(len(x)):
        out[0, i], out[1, i], out[2, i] = lanes.exp(x[i]), lanes.tanh(x[i]), lanes.logistic(x[i])


@pytest.fixture(scope="module")
def applied():
    x, results = lanes.zeros(500, 16), lanes.zeros(3, 500, 16)
    x[:] = np.linspace(-30, 30, x.size).reshape(x.shape)
    _apply(*lanes.typed(x, results))
    return x.astype(float), results


def test_activations_match_numpy_to_float32_precision(applied):
    x, (exp, tanh, logistic) = applied
    np.testing.assert_allclose(exp, np.exp(x), rtol=3e-6)
    np.testing.assert_allclose(tanh, np.tanh(x), atol=3e-7)
    np.testing.assert_allclose(logistic, 1 / (1 + np.exp(-x)), atol=2e-7)


def test_the_compiler_emits_vector_instructions(applied):
    assembly = _apply.inspect_asm(_apply.signatures[0])
    assert re.search(r"divps|fdiv\S*\s+v\d+\.4s|fdiv\.4s", assembly)
    assert not re.search(r"divss|fdiv\s+s\d", assembly)


def test_packed_arrays_are_aligned_and_spare_lanes_repeat_the_last():
    packed = lanes.pack([[1, 2], [3, 4]])
    assert packed.ctypes.data % 64 == 0
    assert packed[1].tolist() == [2] + [4] * 3


@pytest.mark.slow
@pytest.mark.parametrize("of_the_processor", [8, 16])
def test_nets_learn_the_same_bits_on_any_processors_lanes(of_the_processor, monkeypatch):
    monkeypatch.setattr(lanes, "_lanes_of_the_processor", lambda: of_the_processor)
    net, series = FIRNet(hidden=(3,), taps=(4, 2), epochs=5, candidates=1), np.sin(np.arange(150))
    crowd = fit_seeds(net, series, 1, range(18))
    for seed in (0, 9, 17):
        (alone,) = fit_seeds(net, series, 1, [seed])
        np.testing.assert_array_equal(alone.weights_, crowd[seed].weights_)
