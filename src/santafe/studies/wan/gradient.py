from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.methods.core.parameters import Count
from santafe.methods.networks.fir import FIRNet, FIRShape
from santafe.series import Array
from santafe.studies.base import WAN, Data, Models, Study

_SHAPE, _RATE, _SMOOTHING = FIRShape((1, 5, 1), (4, 4)), 0.05, 20


@dataclass(kw_only=True)
class TwoGradients(Study):
    """Fig. 9 of 1993: temporal backpropagation against the instantaneous gradient.

    Both teach the same nets a small nonlinear plant. The plant divides by x + 1, so its inputs
    are drawn from -0.5 to 0.5, away from the pole; the paper does not give their range.
    """

    section = WAN

    runs: Count = 64
    steps: Count = 2000

    def run(self, data: Data, models: Models) -> Findings:
        from santafe.kernels import fir, lanes

        rng = np.random.default_rng(0)
        inputs = rng.uniform(-0.5, 0.5, (self.runs, self.steps + _SHAPE.window - 1))
        desired, starts = _plant(inputs), [_SHAPE.random_weights(rng) for _ in inputs]
        temporal: list[Array] = []
        for batch in lanes.batches(range(self.runs)):
            weights, x, d = (
                lanes.pack([a[run] for run in batch]) for a in (starts, inputs, desired)
            )
            squares = fir.train(weights, _SHAPE.nodes, _SHAPE.taps, x, d, np.array([_RATE]))
            temporal.extend(squares.T[: len(batch), _SHAPE.window - 1 :])
        errors = {
            "temporal backpropagation": np.array(temporal, np.float64),
            "instantaneous gradient": instantaneous_descent(
                np.array(starts), inputs, desired, _RATE
            ),
        }
        late = [own[:, self.steps // 2 :].mean() for own in errors.values()]
        constant = np.nanvar(desired[:, self.steps // 2 :], axis=1).mean()
        counts = {"1x5x1, taps 4:4": _SHAPE, "1x12x12x1, taps 25:5:5": FIRNet()._shape}
        rows: list[Row] = [
            {"net": name} | _multiplications(shape) for name, shape in counts.items()
        ]

        width = min(_SMOOTHING, self.steps)
        steps = np.arange(0, self.steps - width + 1, width)
        marks = [
            Mark(
                "line",
                steps + width / 2,
                sliding_window_view(own.mean(axis=0), width)[steps].mean(axis=1),
                name,
            )
            for name, own in errors.items()
        ]
        caption = f"Learning curves, averaged over {self.runs} runs. The paper found them alike."
        return Findings(
            [Table("operations", "Multiplications for one training step.", rows)],
            [Figure("fig-9", caption, [Panel("", "training step", "squared error", marks, "y")])],
            {
                "error ratio": Measured(late[0] / late[1]).with_null(constant / late[1]),
                "saving": Measured(rows[0]["saving"]),
            },
        )


def _plant(x: Array) -> Array:
    past = sum(np.roll(x, j, axis=1) for j in range(1, 6))
    y = x + 2 * np.sin(np.roll(x, 1, axis=1)) + past / (x + 1)
    y[:, : _SHAPE.window - 1] = np.nan
    return y


def instantaneous_descent(weights: Array, x: Array, desired: Array, rate: float) -> Array:
    """Descend each step's own error through the unfolded net. Returns the squared errors."""
    w1, b1, w2, b2 = (
        np.array(parts)
        for parts in zip(
            *([*_SHAPE.layers(w)[0], *_SHAPE.layers(w)[1]] for w in weights), strict=True
        )
    )
    w1, w2, (first, second) = w1[..., 0], w2[:, 0], _SHAPE.taps
    lines = sliding_window_view(x, first, axis=1)
    hidden, squares = np.zeros((*lines.shape[:2], _SHAPE.nodes[1])), []
    for t in range(lines.shape[1]):
        hidden[:, t] = np.tanh(np.einsum("rjn,rn->rj", w1, lines[:, t]) + b1)
        if t >= second - 1:
            recent = slice(t - second + 1, t + 1)
            error = desired[:, t + first - 1] - (w2 * hidden[:, recent]).sum(axis=(1, 2)) - b2[:, 0]
            step = 2 * rate * error[:, None, None]
            back = step * w2 * (1 - hidden[:, recent] ** 2)
            w1 += np.einsum("rtj,rtn->rjn", back, lines[:, recent])
            b1 += back.sum(axis=1)
            w2 += step * hidden[:, recent]
            b2 += step[:, 0]
            squares.append(error**2)
    return np.transpose(squares)


def _multiplications(shape: FIRShape) -> dict[str, float]:
    """Both share the forward pass. Deltas and updates take each coefficient once, or each copy."""
    first = FIRShape(shape.nodes[:2], shape.taps[:1]).coefficients
    above = FIRShape(shape.nodes[1:], shape.taps[1:])
    temporal = 3 * shape.coefficients - first
    unfolded = shape.coefficients + above.unfolded_synapses + shape.unfolded_synapses
    return {"temporal": temporal, "instantaneous": unfolded, "saving": 1 - temporal / unfolded}
