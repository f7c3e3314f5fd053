from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from santafe.methods.core.forecaster import Forecaster, fit_seeds
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Measured, Panel, Row, Table
from santafe.studies.base import WAN, Data, Models, Study
from santafe.studies.forecasts import against_truth, median_score, one_step_nsse
from santafe.studies.rows import choose

_DELAYS = {"mackey-glass": 17, "mackey-glass-30": 30}
_EVERY = 6
_TRAIN = 500
_LEARNED = slice(20, _TRAIN)
_TESTED = slice(_TRAIN, 2000)
_LONGER = 10  # One more run takes so many times the epochs, to show how much they matter.
_SCHEDULES = [  # The first and the last learning rate.
    (first, first / fall) for first, fall in product((0.005, 0.01, 0.02, 0.04), (10, 50))
]


@dataclass(kw_only=True)
class MackeyGlass(Study):
    """Mackey-Glass, delays 17 and 30.

    A 1x15x1 net with taps 8:2 learns 500 values, sampled every 6, and is tested one step ahead
    on the next 1,500. We read Wan's "log normalised error" as log10 of the normalised RMS error.
    The starting weights and the shape of the learning rate's schedule are those of the laser nets.
    Each series gets the first and last rate with the lowest median training error.
    """

    section = WAN
    datasets = tuple(_DELAYS)
    effort = 20

    seeds: Count = 16
    epochs: Count = 3000

    def run(self, data: Data, models: Models) -> Findings:
        measured: dict[str, Measured] = {}
        schedules: list[Row] = []
        panels = []
        for name, delay in _DELAYS.items():
            x = data[name].series[::_EVERY]
            trained = {rates: self._nets(x, *rates, self.epochs) for rates in _SCHEDULES}
            learned = {rates: _median_error(nets, x, _LEARNED) for rates, nets in trained.items()}
            rows = [
                {"delay": delay, "first rate": first, "last rate": last, "training error": e.value}
                for (first, last), e in learned.items()
            ]
            # A schedule under which any seed diverges has no median, and is not chosen.
            chosen = _SCHEDULES[rows.index(choose(rows, "training error"))]
            schedules += rows

            nets, longer = trained[chosen], self._nets(x, *chosen, _LONGER * self.epochs)
            measured |= {
                f"delay {delay}": median_score(nets, partial(_log_error, x=x, stretch=_TESTED)),
                f"delay {delay}, training set": learned[chosen],
                f"delay {delay}, {_LONGER} times the epochs": _median_error(longer, x, _TESTED),
            }
            marks = against_truth(
                x, _TRAIN, nets[0].simulate(150), "Wan's net", like="fir-published"
            )
            panels.append(Panel(f"delay {delay}", "sample (6 time units)", "x", marks))

        errors = [{"series": name} | error.as_cells() for name, error in measured.items()]
        tables = [
            Table("errors", "log10 of the normalised one-step RMS error, over the seeds.", errors),
            Table("schedules", "Median training errors; none where a seed diverged.", schedules),
        ]
        caption = "The first seed's net, iterated from the end of its training set."
        return Findings(tables, [Figure("iterated", caption, panels)], measured)

    def _nets(self, x: Array, first_rate: float, last_rate: float, epochs: int) -> list[FIRNet]:
        net = FIRNet(
            hidden=(15,),
            taps=(8, 2),
            epochs=epochs,
            learning_rate=first_rate,
            final_learning_rate=last_rate,
            holdout=0,
            candidates=1,
        )
        return fit_seeds(net, x[:_TRAIN], 1, range(self.seeds))


def _log_error(model: Forecaster, x: Array, stretch: slice) -> float:
    return 0.5 * np.log10(one_step_nsse(model, x, stretch))


def _median_error(nets: list[FIRNet], x: Array, stretch: slice) -> Measured:
    return Measured.median([_log_error(net, x, stretch) for net in nets])
