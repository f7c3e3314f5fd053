"""Each kernel against its fastest peer, on one thread, at the same precision: `make bench`."""

import os
import tempfile

# An empty cache, so that compile times are real.
_CACHE = tempfile.TemporaryDirectory()
os.environ["NUMBA_CACHE_DIR"] = _CACHE.name

from timing import alternate, publish, seconds  # isort: skip

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numba
import numpy as np
import pandas as pd
import pyEDM
import scalar_bidirectional
import torch
from sklearn.neural_network import MLPRegressor

import santafe
from santafe.kernels import bidirectional, fir, lanes
from santafe.methods import KNN, ARSeededNet, BidirectionalNet, FIRNet, LocalLinear
from santafe.methods.core.forecaster import fit_means
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.records import Training
from santafe.series import Array, histories_before, lag_windows

torch.set_num_threads(1)
SHAPE, NETS, FIR_RATE = FIRNet().shape, 16, 0.001
LASER = santafe.load("laser").series[:901]
LASER = (LASER - LASER.mean()) / LASER.std()
STARTS = np.array([SHAPE.random_weights(np.random.default_rng(seed)) for seed in range(NETS)])


class Pair(NamedTuple):
    """Each side does the work and returns its error. A peer may come in several forms."""

    work: str
    peer: str
    ours: Callable[[], float]
    theirs: list[Callable[[], float]]
    agreement: float  # How far apart the two errors may be, as a share.
    ours_to_check: Callable[[], float] | None = None  # If the timed algorithms differ.


def our_fir(epochs: int, rate: float, batch: bool = False) -> Array:
    weights, desired = (
        lanes.pack(STARTS),
        np.where(np.arange(900) >= SHAPE.window - 1, LASER[1:], np.nan),
    )
    for _ in range(epochs if batch else 1):
        updated = lanes.pack(weights.T) if batch else weights
        rates = np.full(1 if batch else epochs, rate)
        fir.train(
            weights, SHAPE.nodes, SHAPE.taps, LASER[:-1, None], desired[:, None], rates, updated
        )
        weights = updated
    return weights.T


def fir_error(weights: Array) -> float:
    windows, targets = lag_windows(LASER, SHAPE.window)
    return float(np.mean([(SHAPE.extend(w, windows, 1) - targets) ** 2 for w in weights]))


def torch_fir(epochs: int, rate: float, together: int, online: bool = False) -> Array:
    x, trained = torch.tensor(LASER, dtype=torch.float32)[None, None], []
    spans = [(t, t + SHAPE.window) for t in range(901 - SHAPE.window)] if online else [(0, 900)]
    for group in np.split(STARTS, NETS // together):
        parameters = [
            torch.tensor(np.concatenate(part), dtype=torch.float32, requires_grad=True)
            for layer in zip(*map(SHAPE.layers, group), strict=True)
            for part in ([w.transpose(0, 2, 1) for w, _ in layer], [b for _, b in layer])
        ]
        parameters = [p.detach().contiguous().requires_grad_() for p in parameters]
        for start, stop in spans * epochs:
            signal = x[..., start:stop]
            for index in range(3):
                signal = torch.conv1d(
                    signal, *parameters[2 * index :][:2], groups=together if index else 1
                )
                signal = signal.tanh() if index < 2 else signal
            loss = (signal - x[..., start + SHAPE.window : stop + 1]).square().sum()
            with torch.no_grad():
                torch._foreach_add_(parameters, torch.autograd.grad(loss, parameters), alpha=-rate)
        arrays = [
            p.detach().numpy().swapaxes(1, -1) if p.ndim > 1 else p.detach().numpy()
            for p in parameters
        ]
        trained.append(np.hstack([array.reshape(together, -1) for array in arrays]))
    return np.vstack(trained)


def fir_pairs() -> Iterator[tuple[Pair, Callable[[Any], float]]]:
    work, small = "FIR 1x12x12x1, 16 seeds, online", FIR_RATE / 20
    forms = [lambda n=n: torch_fir(50, small, n) for n in (1, 4, 16)]
    yield (
        Pair(
            work,
            "PyTorch Conv1d, full batch",
            lambda: our_fir(50, FIR_RATE),
            forms,
            0.001,
            lambda: our_fir(50, small, batch=True),
        ),
        fir_error,
    )
    forms = [lambda: torch_fir(3, FIR_RATE, NETS, online=True)]
    yield (
        Pair(
            work,
            "PyTorch, a step per sample, grouped",
            lambda: our_fir(3, FIR_RATE),
            forms,
            0.1,
        ),
        fir_error,
    )


def bidirectional_pair() -> Pair:
    x = santafe.load("sunspots").series[:101] / 191.2
    pairs, starts = (
        np.float32([x[:-1], x[1:]]),
        [BidirectionalNet(seed=s)._starting_weights() for s in range(10)],
    )
    design = bidirectional.Design(9, True, 10.0, 5, 500)

    def ours() -> float:
        return bidirectional.train(design, lanes.pack(starts), pairs, 300, 0.005, 0)[
            -1, :, :10
        ].mean()

    def theirs() -> float:
        split = [
            (np.float32(w[:, :180].reshape(2, 9, 20)), np.float32(w[:, 180:].reshape(2, 10, 10)))
            for w in starts
        ]
        return np.mean([scalar_bidirectional.train(*weights, pairs, 300) for weights in split])

    return Pair("bidirectional net, 10 trials", "plain scalar numba loop", ours, [theirs], 0.01)


def dense_pair() -> Pair:
    x = santafe.load("mackey-glass").series[:6120:6]
    patterns = Patterns(*(np.float32(part) for part in lag_windows(2 * (x - x.mean()), 20)))
    network = ARSeededNet().build_network(20)

    def ours() -> float:
        trials = [
            Trial(network.random_weights(np.random.default_rng(s)), patterns) for s in range(10)
        ]
        train(network, trials, Schedule(5, 0.01, 0.7))
        return np.mean([trial.curve[-1] for trial in trials])

    def theirs() -> float:
        options = {
            "activation": "logistic",
            "solver": "sgd",
            "alpha": 0,
            "batch_size": 1,
            "max_iter": 5,
        }
        options |= {"learning_rate_init": 0.01, "momentum": 0.7, "nesterovs_momentum": False}
        nets = [
            MLPRegressor(hidden_layer_sizes=(20,), random_state=s, **options) for s in range(10)
        ]
        return np.mean([2 * net.fit(patterns.inputs, patterns.targets[:, 0]).loss_ for net in nets])

    return Pair(
        "20-20-1 net, 10 seeds, online",
        "scikit-learn MLPRegressor, batch 1",
        ours,
        [theirs],
        0.1,
    )


def local_pairs() -> Iterator[Pair]:
    x = santafe.load("particle").series[:100_000]
    histories, frame = (
        histories_before(x, np.arange(95_000, 100_000)),
        pd.DataFrame({"t": range(len(x)), "x": x}),
    )
    for method, name, function in [
        (LocalLinear(lags=8, neighbours=64, ridge=0), "pyEDM S-map", partial(pyEDM.SMap, theta=0)),
        (KNN(lags=8, neighbours=9), "pyEDM simplex", pyEDM.Simplex),
    ]:

        def ours(method: KNN = method) -> float:
            fit_means([method], Training(values=x[:95_000], horizon=1))  # With no intervals.
            means = method.protocol_.transformed.means(histories, 1)
            return np.sqrt(np.mean((means[:, 0] - x[95_000:]) ** 2))

        def theirs(method: KNN = method, function: Any = function) -> float:
            options = {
                "lib": [1, 95_000],
                "pred": [95_000, 99_999],
                "E": 8,
                "knn": method.neighbours,
            }
            result = function(dataFrame=frame, columns="x", target="x", kdWorkers=1, **options)
            table = result["predictions"] if isinstance(result, dict) else result
            return np.sqrt(np.nanmean((table["Observations"] - table["Predictions"]) ** 2))

        yield Pair(f"{type(method).__name__} on set D", name, ours, [theirs], 0.02)


def compare(pair: Pair, error: Callable[[Any], float] = float) -> dict[str, Any]:
    first = seconds(pair.ours)
    errors = [error(side()) for side in (pair.ours_to_check or pair.ours, *pair.theirs)]
    if not np.allclose(errors, errors[0], rtol=pair.agreement, atol=0):
        raise SystemExit(f"{pair.work} and {pair.peer} reach different errors: {errors}")
    ours, *theirs = alternate(pair.ours, *pair.theirs, rounds=3)
    return {
        "work": pair.work,
        "peer": pair.peer,
        "ratio": min(theirs) / ours,
        "compile seconds": round(max(first - ours, 0), 1),
        "our error": errors[0],
        "peer's error": errors[1],
    }


@numba.njit
def _multiply_add(memory: Array, rounds: int) -> None:
    v = lanes.as_lanes(memory)
    a, b, c, d, e, f, g, h, m = v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]
    for _ in range(rounds):
        a, b, c, d = a * m + m, b * m + m, c * m + m, d * m + m
        e, f, g, h = e * m + m, f * m + m, g * m + m, h * m + m
    v[0] = a + b + c + d + e + f + g + h


def share_of_peak() -> float:
    """The FIR kernel's multiply-adds a second, over those of eight chains held in registers."""
    memory, rounds = lanes.typed(lanes.zeros(9, NETS))[0], 20_000_000
    peak, ours = alternate(lambda: _multiply_add(memory, rounds), lambda: our_fir(100, FIR_RATE))
    per_step = 3 * SHAPE.coefficients - np.prod(SHAPE.filter_shapes[0])
    return (100 * 900 * per_step / ours) / (8 * rounds / peak)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    rows = [compare(*both) for both in fir_pairs()] + [
        compare(bidirectional_pair()),
        compare(dense_pair()),
    ]
    try:
        rows += map(compare, local_pairs())
    except santafe.InputError as error:
        print(f"Skipped the local models. {error}")
    rows.append(
        {"work": "FIR kernel", "peer": "the core's multiply-add peak", "ratio": share_of_peak()}
    )
    publish("benchmarks", rows)
