from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.methods.networks.fir import FIRNet
from santafe.methods.networks.fir_shape import FIRShape
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WAN, Data, Models, Study

_SHAPE = FIRShape(nodes=(1, 5, 1), taps=(4, 4))
_RATE = 0.05
_SMOOTHING = 20  # Steps that one point of a learning curve averages.


@dataclass(kw_only=True)
class TwoGradients(Study):
    """Fig. 9 of 1993: temporal backpropagation against the instantaneous gradient.

    Both rules train the same nets to imitate a small nonlinear system, the "plant". The paper does
    not give the range of its inputs. It divides by x + 1, so we draw them from -0.5 to 0.5. The
    curves use the printed learning rate. Wan's later toolbox leaves a factor of 2 out of the
    gradient, so a table adds half that rate.
    """

    section = WAN

    runs: Count = 64
    steps: Count = 2000

    def run(self, data: Data, models: Models) -> Findings:
        rng = np.random.default_rng(0)
        inputs = rng.uniform(-0.5, 0.5, (self.runs, self.steps + _SHAPE.window - 1))
        desired = _plant(inputs)
        starts = np.array([_SHAPE.random_weights(rng) for _ in range(self.runs)])
        descents = temporal_descent, instantaneous_descent
        squares = {
            rate: [descent(starts, inputs, desired, rate) for descent in descents]
            for rate in (_RATE, _RATE / 2)
        }
        temporal, instantaneous = squares[_RATE]

        late = np.s_[:, self.steps // 2 :]
        by_rate = [
            {"rate": rate, "temporal": first[late].mean(), "instantaneous": second[late].mean()}
            for rate, (first, second) in squares.items()
        ]
        constant = np.nanvar(desired[late], axis=1).mean()
        error = Measured(temporal[late].mean()).with_null(constant)
        counts = {"1x5x1, taps 4:4": _SHAPE, "1x12x12x1, taps 25:5:5": FIRNet().shape}
        rows: list[Row] = [
            {"net": name} | _multiplications(shape) for name, shape in counts.items()
        ]

        marks = [
            _learning_curve("temporal backpropagation", temporal),
            _learning_curve("instantaneous gradient", instantaneous),
        ]
        caption = f"Learning curves, averaged over {self.runs} runs. The paper found them alike."
        figure = Figure("fig-9", caption, [Panel("", "training step", "squared error", marks, "y")])
        tables = [
            Table("operations", "Multiplications for one training step.", rows),
            Table("rates", "Mean squared errors over the second half of training.", by_rate),
        ]
        ratio = error.over(instantaneous[late].mean())
        measured = {"error ratio": ratio, "saving": Measured(rows[0]["saving"])}
        return Findings(tables, [figure], measured)


def _learning_curve(name: str, squares: Array) -> Mark:
    width = min(_SMOOTHING, squares.shape[1])
    smoothed = sliding_window_view(squares.mean(axis=0), width)[::width].mean(axis=1)
    return Mark("line", width * (np.arange(len(smoothed)) + 0.5), smoothed, name)


def _plant(x: Array) -> Array:
    """The system of Fig. 9's caption, for each row of inputs. NaN until the net's taps are full."""
    past = sum(np.roll(x, j, axis=1) for j in range(1, 6))
    y = x + 2 * np.sin(np.roll(x, 1, axis=1)) + past / (x + 1)
    y[:, : _SHAPE.window - 1] = np.nan
    return y


def temporal_descent(weights: Array, x: Array, desired: Array, rate: float) -> Array:
    """The squared errors of temporal backpropagation, shape (runs, steps)."""
    from santafe.kernels import fir, lanes

    errors: list[Array] = []
    for batch in lanes.batches(range(len(weights))):
        squares = fir.train(
            lanes.pack([weights[run] for run in batch]),
            _SHAPE.nodes,
            _SHAPE.taps,
            lanes.pack([x[run] for run in batch]),
            lanes.pack([desired[run] for run in batch]),
            np.array([rate]),
        )
        errors.extend(squares.T[: len(batch), _SHAPE.window - 1 :])
    return np.array(errors, np.float64)


def instantaneous_descent(weights: Array, x: Array, desired: Array, rate: float) -> Array:
    """The squared errors when each step follows the exact gradient of that step's error.

    In the sums, r is the run, j the hidden unit, n an input's tap and t a hidden unit's tap.
    """
    hidden_layers, output_layers = zip(*map(_SHAPE.layers, weights), strict=True)
    w1 = np.array([filters for filters, _ in hidden_layers])[..., 0]  # Shape (r, j, n).
    b1 = np.array([biases for _, biases in hidden_layers])
    w2 = np.array([filters for filters, _ in output_layers])[:, 0]  # Shape (r, t, j).
    b2 = np.array([biases for _, biases in output_layers])

    input_taps, hidden_taps = _SHAPE.taps
    lines = sliding_window_view(x, input_taps, axis=1)
    hidden = np.zeros((*lines.shape[:2], _SHAPE.nodes[1]))
    squares = []
    for k in range(lines.shape[1]):
        hidden[:, k] = np.tanh(np.einsum("rjn,rn->rj", w1, lines[:, k]) + b1)
        if k < hidden_taps - 1:  # The output's delay lines are not yet full.
            continue
        recent = slice(k - hidden_taps + 1, k + 1)
        filtered = (w2 * hidden[:, recent]).sum(axis=(1, 2))
        error = desired[:, k + input_taps - 1] - filtered - b2[:, 0]
        step = 2 * rate * error[:, None, None]
        back = step * w2 * (1 - hidden[:, recent] ** 2)
        w1 += np.einsum("rtj,rtn->rjn", back, lines[:, recent])
        b1 += back.sum(axis=1)
        w2 += step * hidden[:, recent]
        b2 += step[:, 0]
        squares.append(error**2)
    return np.transpose(squares)


def _multiplications(shape: FIRShape) -> dict[str, float]:
    """What one training step costs under each rule, and the share that the temporal one saves.

    Both make the same forward pass. For the deltas and the updates, the temporal rule takes each
    coefficient once, and the instantaneous one each of its copies in the unfolded net. No deltas
    pass through the first layer.
    """
    first = FIRShape(shape.nodes[:2], shape.taps[:1]).coefficients
    above = FIRShape(shape.nodes[1:], shape.taps[1:])
    temporal = 3 * shape.coefficients - first
    unfolded = shape.coefficients + above.unfolded_synapses + shape.unfolded_synapses
    return {"temporal": temporal, "instantaneous": unfolded, "saving": 1 - temporal / unfolded}
