from dataclasses import dataclass, field

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.core.parameters import Count
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.methods.networks.dense.training import Patterns, Trial
from santafe.series import Array
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.channels import channel_patterns, linear_forecast, standardised

_LAGS, _PER_SIZE, _RATE = 5, 16, 0.001
_PARTS = "training", "cross-validation", "test"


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
        patterns = channel_patterns(np.column_stack([values, np.abs(values[:, 1])]), _LAGS)
        seeds = range(self.splits)
        groups = [seeds[first : first + _PER_SIZE] for first in seeds[::_PER_SIZE]]
        scores: dict[str, list[float]] = {
            "nets, many splits": [],
            "linear, many splits": [],
            "nets, one split": [],
        }
        for group in groups:
            splits = [_split(patterns, seed) for seed in group]
            scores["nets, many splits"] += self._net_scores(group, splits)
            scores["nets, one split"] += self._net_scores(group, [_split(patterns, 0)] * len(group))
            scores["linear, many splits"] += [
                _unexplained(test.targets, linear_forecast(a, b, test.inputs))
                for a, b, test in splits
            ]
        nets, linear, one_split = map(np.array, scores.values())
        rows = [
            {"models": name, "mean": float(np.mean(s)), "sd": float(np.std(s))}
            for name, s in scores.items()
        ]
        marks = [Mark("histogram", own, [], name) for name, own in scores.items()]
        caption = "Fig. 12.14. Compare the widths: what moves a score more, the split or the seed?"
        return Findings(
            [Table("bootstrap", f"1 - R² on the test part, over {self.splits} models each.", rows)],
            [
                self._learning_curves(patterns),
                Figure("fig-12-14", caption, [Panel("", "1 - R²", "models", marks)]),
            ],
            {
                "explained": Measured.mean(1 - nets).with_null(0),
                "net over linear": Measured.mean(nets / linear).with_null(np.mean(1 / linear)),
                "split over seed": Measured(float(nets.std() / (one_split.std() or np.inf))),
            },
        )

    def _net_scores(self, seeds: range, splits: list[list[Patterns]]) -> list[float]:
        hidden = (int(np.random.default_rng(seeds[0]).integers(4, 17)),)
        nets = [
            FeedforwardNet(hidden=hidden, epochs=self.epochs, learning_rate=_RATE, seed=s)
            for s in seeds
        ]
        FeedforwardNet.train_on(nets, [(training, held_out) for training, held_out, _ in splits])
        return [
            _unexplained(s[2].targets, net.predict_windows(s[2].inputs))
            for net, s in zip(nets, splits, strict=True)
        ]

    def _learning_curves(self, patterns: Patterns) -> Figure:
        parts = _split(patterns, 0)
        net = _WatchedNet(hidden=(16,), epochs=3 * self.epochs, learning_rate=_RATE)
        _WatchedNet.train_on([net], [(parts[0], parts[1])])
        epochs, panels = np.arange(len(net.history)) + 1, []
        for title, measure in [("normalised mean squared error", nsse), ("1 - R²", _unexplained)]:
            marks = [
                Mark(
                    "line",
                    epochs,
                    [measure(part.targets, net.network_(w, part.inputs)) for w in net.history],
                    name,
                )
                for name, part in zip(_PARTS, parts, strict=True)
            ]
            panels.append(Panel("", "epoch", title, marks))
        return Figure(
            "fig-12-13",
            "Fig. 12.13. The training error keeps falling after the others have turned.",
            panels,
            2,
        )


@dataclass(kw_only=True, eq=False)
class _WatchedNet(FeedforwardNet):
    history: list[Array] = field(default_factory=list)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        trial = super().trial(training, held_out, rng)
        trial.watch = self.history.append
        return trial


def _split(patterns: Patterns, seed: int) -> list[Patterns]:
    order = np.random.default_rng(seed).permutation(len(patterns.inputs))
    return standardised(
        *map(patterns.take, np.split(order, [len(order) // 2, len(order) * 3 // 4]))
    )


def _unexplained(truth: Array, forecast: Array) -> float:
    return float(1 - np.corrcoef(truth[:, 0], forecast[:, 0])[0, 1] ** 2)
