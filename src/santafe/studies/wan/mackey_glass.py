from dataclasses import dataclass

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.exhibits import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.fir import FIRNet
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit, Recipe
from santafe.studies.base import WAN, Data, Models, Study, one_step

_DELAYS = {"mackey-glass": 17, "mackey-glass-30": 30}
_EVERY, _TRAIN, _END = 6, 500, 2000


@dataclass(kw_only=True)
class MackeyGlass(Study):
    """Mackey-Glass, delays 17 and 30.

    A 1x15x1 net with taps 8:2 learns 500 values, sampled every 6, and is tested one step ahead
    on the next 1,500. We read Wan's "log normalised error" as log10 of the normalised RMS error.
    """

    section = WAN
    datasets = tuple(_DELAYS)

    seeds: Count = 16
    epochs: Count = 3000

    def fits(self) -> dict[str, Fit]:
        net = FIRNet(hidden=(15,), taps=(8, 2), epochs=self.epochs, holdout=0, candidates=1)
        seeds = range(self.seeds)
        return {
            name: Fit(name, _TRAIN * _EVERY, Recipe.of(net), seeds, every=_EVERY)
            for name in _DELAYS
        }

    def run(self, data: Data, models: Models) -> Findings:
        measured, panels = {}, []
        for name, delay in _DELAYS.items():
            x, shown = data[name].series[::_EVERY], np.arange(_TRAIN, _TRAIN + 150)
            errors = [nsse(x[_TRAIN:_END], one_step(net, x, _TRAIN, _END)) for net in models[name]]
            measured[f"delay {delay}"] = Measured.median(0.5 * np.log10(errors))
            learned = [nsse(x[20:_TRAIN], one_step(net, x, 20, _TRAIN)) for net in models[name]]
            measured[f"delay {delay}, training set"] = Measured.median(0.5 * np.log10(learned))
            iterated = models[name][0]._means([x[:_TRAIN]], len(shown))[0]
            marks = [
                Mark("line", shown + 1, iterated, "fir"),
                Mark("joined", shown + 1, x[shown], TRUTH),
            ]
            panels.append(Panel(f"delay {delay}", "sample (6 time units)", "x", marks))
        rows = [
            {"series": k, "median": m.value, "lowest": m.low, "highest": m.high}
            for k, m in measured.items()
        ]
        return Findings(
            [Table("errors", "log10 of the normalised one-step RMS error, over the seeds.", rows)],
            [
                Figure(
                    "iterated",
                    "The first seed's net, iterated from the end of its training set.",
                    panels,
                )
            ],
            measured,
        )
