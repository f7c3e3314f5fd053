"""A perceptron of rectified linear units, trained by Adam in float32.

It learns what scikit-learn's `MLPRegressor` does from the same random state, in half the time.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from santafe.series import Array

_MEAN_KEPT, _SQUARE_KEPT, _EPSILON = 0.9, 0.999, 1e-8  # Adam's usual constants.


class Layer(NamedTuple):
    weights: Array  # Shape (inputs, units).
    biases: Array


def signals(layers: Sequence[Layer], inputs: Array) -> list[Array]:
    """The inputs, and then each layer's outputs. The last layer is linear."""
    values = [inputs]
    for layer in layers:
        total = values[-1] @ layer.weights
        total += layer.biases
        values.append(total if layer is layers[-1] else np.maximum(total, 0, out=total))
    return values


class Perceptron:
    def __init__(self, sizes: Sequence[int], penalty: float, rng: np.random.RandomState) -> None:
        self._penalty, self._rng = penalty, rng
        # All layers are views of one array, so that a step of Adam is a few operations.
        count = sum((inputs + 1) * units for inputs, units in pairwise(sizes))
        self._parameters, self._gradient = np.empty((2, count), np.float32)
        self.layers = _layers_in(self._parameters, sizes)
        self._by_layer = _layers_in(self._gradient, sizes)
        for layer in self.layers:
            bound = math.sqrt(6 / sum(layer.weights.shape))  # Glorot's.
            for part in layer:
                part[...] = rng.uniform(-bound, bound, part.shape)

    def train(self, inputs: Array, targets: Array, rate: float, epochs: int, batch: int) -> None:
        """Go on from the present weights. Adam starts anew."""
        mean, square = np.zeros((2, len(self._gradient)), np.float32)
        order, steps = np.arange(len(inputs)), 0
        for _ in range(epochs):
            self._rng.shuffle(order)
            for start in range(0, len(order), batch):
                rows = order[start : start + batch]
                gradient = self._gradient_on(inputs[rows], targets[rows])
                mean += (1 - _MEAN_KEPT) * (gradient - mean)
                square += (1 - _SQUARE_KEPT) * (gradient * gradient - square)
                steps += 1
                unbiased = rate * math.sqrt(1 - _SQUARE_KEPT**steps) / (1 - _MEAN_KEPT**steps)
                self._parameters -= unbiased * mean / (np.sqrt(square) + _EPSILON)

    def _gradient_on(self, inputs: Array, targets: Array) -> Array:
        """Of half the squared errors and the penalty on the weights, over the number of rows."""
        *below, outputs = signals(self.layers, inputs)
        deltas, ones = outputs - targets, np.ones(len(inputs), np.float32)
        for depth in reversed(range(len(self.layers))):
            weights, gradient = self.layers[depth].weights, self._by_layer[depth]
            gradient.weights[...] = below[depth].T @ deltas + self._penalty * weights
            gradient.biases[...] = ones @ deltas
            if depth:
                deltas = deltas @ weights.T
                deltas *= below[depth] > 0
        return self._gradient / len(inputs)


def _layers_in(flat: Array, sizes: Sequence[int]) -> list[Layer]:
    layers, start = [], 0
    for inputs, units in pairwise(sizes):
        both = flat[start : start + (inputs + 1) * units].reshape(inputs + 1, units)
        layers.append(Layer(both[:-1], both[-1]))
        start += both.size
    return layers
