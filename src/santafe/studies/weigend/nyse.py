from dataclasses import dataclass, field

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.methods.networks.dense.trials import Patterns, Trial
from santafe.model.parameters import Count
from santafe.model.variants import seeded
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Table
from santafe.studies import channels
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.channels import Split

_LAGS = 5
_PER_SIZE = 16  # Nets that share one hidden size.
_RATE = 0.001


@dataclass(kw_only=True)
class TradingVolume(Study):
    """Figs. 12.13 and 12.14: NYSE volume, and what a random split does to a score.

    The inputs are five days each of volume, return, absolute return and volatility. Days are
    split at random: half to train, a quarter to stop early and a quarter to test. Every 16 nets
    draw a new hidden size from 4 to 16.
    """

    section = WEIGEND
    datasets = ("nyse",)
    effort = 15

    splits: Count = 208
    epochs: Count = 100

    def run(self, data: Data, models: Models) -> Findings:
        values = data["nyse"].values
        absolute_returns = np.abs(values[:, 1])
        patterns = channels.channel_patterns(np.column_stack([values, absolute_returns]), _LAGS)
        first_split = _split(patterns, seed=0)
        nets: list[float] = []
        linear: list[float] = []
        one_split: list[float] = []
        for first in range(0, self.splits, _PER_SIZE):
            seeds = range(first, min(first + _PER_SIZE, self.splits))
            splits = [_split(patterns, seed) for seed in seeds]
            nets += self._net_scores(seeds, splits)
            linear += [_unexplained(s.test.targets, channels.linear_forecast(s)) for s in splits]
            one_split += self._net_scores(seeds, [first_split] * len(seeds))

        scores = {
            "nets, many splits": nets,
            "linear, many splits": linear,
            "nets, one split": one_split,
        }
        rows = [{"models": name, "mean": np.mean(s), "sd": np.std(s)} for name, s in scores.items()]
        caption = f"1 - R² on the test part, over {self.splits} models each."
        table = Table("bootstrap", caption, rows)
        marks = [Mark("histogram", each, [], name) for name, each in scores.items()]
        caption = "Fig. 12.14. Compare the widths: what moves a score more, the split or the seed?"
        histograms = Figure("fig-12-14", caption, [Panel("", "1 - R²", "models", marks)])
        measured = _measured(np.array(nets), np.array(linear), np.array(one_split))
        return Findings([table], [self._learning_curves(first_split), histograms], measured)

    def _net_scores(self, seeds: range, splits: list[Split]) -> list[float]:
        hidden = (int(np.random.default_rng(seeds[0]).integers(4, 17)),)
        nets = seeded(FeedforwardNet(hidden=hidden, epochs=self.epochs, learning_rate=_RATE), seeds)
        forecasts = channels.net_forecasts(nets, splits)
        return list(map(_unexplained, [split.test.targets for split in splits], forecasts))

    def _learning_curves(self, split: Split) -> Figure:
        net = _WatchedNet(hidden=(16,), epochs=3 * self.epochs, learning_rate=_RATE)
        _WatchedNet.train_on([net], [(split.training, split.held_out)])
        epochs = np.arange(len(net.history)) + 1
        parts = {"training": split.training, "cross-validation": split.held_out, "test": split.test}
        squared, unexplained = [], []
        for name, part in parts.items():
            outputs = [net.network_(weights, part.inputs) for weights in net.history]
            errors = [nsse(part.targets, output) for output in outputs]
            shares = [_unexplained(part.targets, output) for output in outputs]
            squared.append(Mark("line", epochs, errors, name))
            unexplained.append(Mark("line", epochs, shares, name))
        panels = [
            Panel("", "epoch", "normalised mean squared error", squared),
            Panel("", "epoch", "1 - R²", unexplained),
        ]
        caption = "Fig. 12.13. The training error keeps falling after the others have turned."
        return Figure("fig-12-13", caption, panels, 2)


@dataclass(kw_only=True, eq=False)
class _WatchedNet(FeedforwardNet):
    """Keeps its weights after each epoch."""

    history: list[Array] = field(default_factory=list)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        trial = super().trial(training, held_out, rng)
        trial.watch = self.history.append
        return trial


def _split(patterns: Patterns, seed: int) -> Split:
    order = np.random.default_rng(seed).permutation(len(patterns.inputs))
    parts = np.split(order, [len(order) // 2, len(order) * 3 // 4])
    return channels.standardised(*map(patterns.take, parts))


def _measured(nets: Array, linear: Array, one_split: Array) -> dict[str, Measured]:
    """What the claims need, from each model's 1 - R². That of a constant forecast is 1."""
    # A single net has no spread to compare with.
    split_over_seed = nets.std() / one_split.std() if one_split.std() != 0 else 0.0
    return {
        "explained": Measured.mean(1 - nets).with_null(0),
        "net over linear": Measured.mean(nets / linear).with_null(np.mean(1 / linear)),
        "split over seed": Measured(float(split_over_seed)),
    }


def _unexplained(truth: Array, forecast: Array) -> float:
    """1 - R², where R is the correlation of the forecast with the truth."""
    return float(1 - np.corrcoef(truth[:, 0], forecast[:, 0])[0, 1] ** 2)
