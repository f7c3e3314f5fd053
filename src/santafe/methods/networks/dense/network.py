"""The shape of a dense net, and its forward pass."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from santafe.kernels.dense_codes import LINEAR, LOGISTIC, SOFTMAX, TANH
from santafe.series import Array


class Layer(NamedTuple):
    units: int
    activation: int
    sources: tuple[int, ...]  # The layers that feed it. Layer 0 is the input.


class Network:
    """Layers of units. The weights are kept apart, as one flat array: biases, then matrices."""

    def __init__(
        self, inputs: int, layers: Sequence[Layer], outputs: int = 1, slope: float = 1.0
    ) -> None:
        self.inputs = inputs
        self.outputs = outputs
        self.slope = slope
        self.layers = [Layer(inputs, LINEAR, ()), *layers]
        self.starts = np.cumsum([0] + [layer.units for layer in self.layers])
        self.offsets: dict[tuple[int, int], int] = {}
        self.size = int(self.starts[-1])
        for index, layer in enumerate(self.layers):
            for source in layer.sources:
                self.offsets[index, source] = self.size
                self.size += layer.units * self.layers[source].units

    @classmethod
    def stacked(
        cls, inputs: int, hidden: Sequence[int], activation: int, direct: bool, slope: float = 1.0
    ) -> "Network":
        """Hidden layers in a row under one linear output, which the inputs may also feed."""
        layers = [Layer(units, activation, (index,)) for index, units in enumerate(hidden)]
        sources = sorted({len(hidden), 0} if direct else {len(hidden)})
        return cls(inputs, [*layers, Layer(1, LINEAR, tuple(sources))], slope=slope)

    def biases(self, weights: Array, layer: int) -> Array:
        return weights[self.starts[layer] : self.starts[layer + 1]]

    def matrix(self, weights: Array, layer: int, source: int) -> Array:
        """A view of the weights from `source` into `layer`, shape (units, source units)."""
        rows = self.layers[layer].units
        columns = self.layers[source].units
        start = self.offsets[layer, source]
        return weights[start : start + rows * columns].reshape(rows, columns)

    def random_weights(
        self, rng: np.random.Generator, power: float = 0.5, bias_range: float = 0.0
    ) -> Array:
        """Uniform within plus and minus 1 / fan-in ** power.

        The hidden units' biases are uniform within `bias_range`, and the outputs' are zero.
        """
        weights = np.zeros(self.size)
        for index, source in self.offsets:
            fan_in = sum(self.layers[s].units for s in self.layers[index].sources)
            matrix = self.matrix(weights, index, source)
            matrix[:] = rng.uniform(-1, 1, matrix.shape) / fan_in**power
        if bias_range:
            hidden = weights[self.inputs : self.starts[-1] - self.outputs]
            hidden[:] = rng.uniform(-bias_range, bias_range, len(hidden))
        return weights

    def activations(self, weights: Array, inputs: Array) -> list[Array]:
        """Every layer's values, shape (patterns, units), from the input on."""
        values = [inputs]
        for index, layer in enumerate(self.layers[1:], 1):
            total = self.biases(weights, index)
            for source in layer.sources:
                total = total + values[source] @ self.matrix(weights, index, source).T
            values.append(self._activate(layer.activation, total))
        return values

    def __call__(self, weights: Array, inputs: Array) -> Array:
        """The outputs, shape (patterns, outputs): the last units of the net."""
        first = int(np.searchsorted(self.starts, self.starts[-1] - self.outputs))
        return np.hstack(self.activations(weights, inputs)[first:])

    def _activate(self, activation: int, total: Array) -> Array:
        from santafe.kernels.exponentials import logistic, tanh

        if activation == TANH:
            return tanh(total)
        if activation == LOGISTIC:
            return logistic(self.slope * total)
        if activation == SOFTMAX:
            powers = np.exp(total - total.max(axis=1, keepdims=True))
            return powers / powers.sum(axis=1, keepdims=True)
        return total
