from dataclasses import dataclass

import numpy as np

from santafe.exhibits import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.dense.feedforward import FeedforwardNet
from santafe.methods.linear import AR
from santafe.methods.parameters import Count, Positive
from santafe.methods.recipe import Fit, Recipe
from santafe.series import Array, lag_windows
from santafe.studies.base import WEIGEND, Data, Models, Study, one_step

_REHEARSAL, _TRAIN = 177, 221
_PERIODS = {"1921-55": (221, 256), "1956-79": (256, 280)}
_ALIVE = 0.01  # A unit survives if it moves the output by this share of the series' sd.


@dataclass(kw_only=True)
class Sunspots(Study):
    """Sunspots: threshold autoregression and weight elimination.

    Both learn 1700-1920 and forecast one year ahead. ARV divides by the variance of 1700-1979.
    The 12-8-1 net's penalty is the one that does best on 1877-1920 after learning the years
    before.
    """

    section = WEIGEND
    datasets = ("sunspots",)

    seeds: Count = 16
    epochs: Count = 3000
    penalties: tuple[Positive, ...] = (0.03, 0.1, 0.3, 1.0, 3.0)

    def fits(self) -> dict[str, Fit]:
        fits = {
            "tar": Fit("sunspots", _TRAIN, "tar"),
            "ar": Fit("sunspots", _TRAIN, Recipe.of(AR(order=12))),
        }
        for penalty in self.penalties:
            net = FeedforwardNet(
                hidden=(8,),
                activation="logistic",
                direct_connections=False,
                epochs=self.epochs,
                learning_rate=0.01,
                holdout=0,
                weight_elimination=penalty,
            )
            for stop in (_REHEARSAL, _TRAIN):
                fits[f"{penalty} {stop}"] = Fit("sunspots", stop, Recipe.of(net), range(self.seeds))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series

        def arv(label: str, start: int, stop: int) -> Measured:
            errors = (
                np.array([one_step(model, x, start, stop) for model in models[label]])
                - x[start:stop]
            )
            return Measured.median((errors**2).mean(axis=1) / x.var())

        rehearsed = {p: arv(f"{p} {_REHEARSAL}", _REHEARSAL, _TRAIN).value for p in self.penalties}
        chosen = min(rehearsed, key=rehearsed.__getitem__)
        units = {
            p: Measured.median([_survivors(net) for net in models[f"{p} {_TRAIN}"]])
            for p in self.penalties
        }
        labels = {"AR(12)": "ar", "TAR": "tar", "weight elimination": f"{chosen} {_TRAIN}"}
        measured = {
            f"{name} {period}": arv(label, *span)
            for name, label in labels.items()
            for period, span in _PERIODS.items()
        }
        scores = [
            {"method": name} | {p: measured[f"{name} {p}"].value for p in _PERIODS}
            for name in labels
        ]
        penalties = [
            {
                "penalty": p,
                "ARV 1877-1920": rehearsed[p],
                "chosen": p == chosen,
                "surviving units": units[p].value,
            }
            for p in self.penalties
        ]
        years = 1700 + np.arange(_TRAIN, len(x))
        marks = [Mark("joined", years, x[_TRAIN:], TRUTH)] + [
            Mark("line", years, one_step(models[label][0], x, _TRAIN, len(x)), name, like=like)
            for (name, label), like in zip(
                labels.items(), ("ar", "tar", "feedforward"), strict=True
            )
        ]
        caption = "One-step forecasts. The peak of 1957 is higher than any that was learned."
        return Findings(
            [
                Table(
                    "arv",
                    "ARV on the two test periods; the net's is the median over seeds.",
                    scores,
                ),
                Table("penalties", "Choosing the penalty; medians over seeds.", penalties),
            ],
            [Figure("forecasts", caption, [Panel("", "year", "sunspot number", marks)])],
            measured | {"surviving units": units[chosen]},
        )


def _survivors(net: FeedforwardNet) -> int:
    windows: Array = lag_windows(net._preprocessing().fit(net.series_), net.lags)[0]
    hidden = net.network_.activations(net.weights_[0], windows)[1]
    influence = hidden.std(axis=0) * np.abs(net.network_.matrix(net.weights_[0], 2, 1)[0])
    return int((influence > _ALIVE).sum())
