from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.baselines.naive import Mean
from santafe.methods.core.forecaster import Forecaster, fit_seeds
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WAN, Data, Models, Study, iterated, one_step

_DELAYS = {"mackey-glass": 17, "mackey-glass-30": 30}
_EVERY = 6
_TRAIN = 500
_LEARNED = slice(20, _TRAIN)
_TESTED = slice(_TRAIN, 2000)
_LONGER = 10  # Times the epochs, to show what the figures owe to their number.


class Rates(NamedTuple):
    first: float
    last: float


_SCHEDULES = [
    Rates(first, first / fall) for first, fall in product((0.005, 0.01, 0.02, 0.04), (10, 50))
]


@dataclass(kw_only=True)
class MackeyGlass(Study):
    """Mackey-Glass, delays 17 and 30.

    A 1x15x1 net with taps 8:2 learns 500 values, sampled every 6, and is tested one step ahead
    on the next 1,500. We read Wan's "log normalised error" as log10 of the normalised RMS error.
    The nets start, and hold their rate, as on the laser. Each series gets the first and last rate
    with the lowest median training error.
    """

    section = WAN
    datasets = tuple(_DELAYS)
    effort = 20

    seeds: Count = 16
    epochs: Count = 3000

    def train_on(self, training: Array, rates: Rates, epochs: int) -> list[FIRNet]:
        net = FIRNet(
            hidden=(15,),
            taps=(8, 2),
            epochs=epochs,
            learning_rate=rates.first,
            final_learning_rate=rates.last,
            holdout=0,
            candidates=1,
        )
        return fit_seeds(net, training, 1, range(self.seeds))

    def run(self, data: Data, models: Models) -> Findings:
        measured: dict[str, Measured] = {}
        schedules: list[Row] = []
        panels = []
        for name, delay in _DELAYS.items():
            x = data[name].series[::_EVERY]
            training = x[:_TRAIN]
            trained = {rates: self.train_on(training, rates, self.epochs) for rates in _SCHEDULES}
            learned = {rates: _log_error(own, training, _LEARNED) for rates, own in trained.items()}
            # A schedule under which any seed diverges has no median, and is not chosen.
            chosen = _SCHEDULES[np.nanargmin([error.value for error in learned.values()])]
            schedules += [
                {
                    "delay": delay,
                    "first rate": rates.first,
                    "last rate": rates.last,
                    "training error": error.value,
                    "chosen": rates == chosen,
                }
                for rates, error in learned.items()
            ]

            nets = trained[chosen]
            constant = _log_error([Mean().fit(training)], x, _TESTED).value
            longer = self.train_on(training, chosen, _LONGER * self.epochs)
            measured |= {
                f"delay {delay}": _log_error(nets, x, _TESTED).with_null(constant),
                f"delay {delay}, training set": learned[chosen],
                f"delay {delay}, {_LONGER} times the epochs": _log_error(longer, x, _TESTED),
            }
            panels.append(_iterated_panel(f"delay {delay}", nets[0], x))

        errors = [{"series": name} | own.as_cells() for name, own in measured.items()]
        caption = "The first seed's net, iterated from the end of its training set."
        return Findings(
            [
                Table(
                    "errors", "log10 of the normalised one-step RMS error, over the seeds.", errors
                ),
                Table(
                    "schedules", "Median training errors; none where a seed diverged.", schedules
                ),
            ],
            [Figure("iterated", caption, panels)],
            measured,
        )


def _log_error(models: Sequence[Forecaster], x: Array, stretch: slice) -> Measured:
    errors = [nsse(x[stretch], one_step(m, x, stretch.start, stretch.stop)) for m in models]
    return Measured.median(0.5 * np.log10(errors))


def _iterated_panel(title: str, net: FIRNet, x: Array) -> Panel:
    shown = np.arange(_TRAIN, _TRAIN + 150)
    marks = [
        Mark("line", shown + 1, iterated(net, x[:_TRAIN], len(shown)), "Wan's net", like="fir"),
        Mark("joined", shown + 1, x[shown], TRUTH),
    ]
    return Panel(title, "sample (6 time units)", "x", marks)
