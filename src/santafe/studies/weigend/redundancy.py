import warnings
from dataclasses import dataclass

import numpy as np

from santafe.analysis import information
from santafe.analysis.spectral import linear_entropy_rate
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_POINTS = 10_000
_DIMENSIONS = range(2, 6)
_BINS = 8
_BIN_WIDTH = 256 // _BINS  # In counts.
# The shares of redundancy that the paper could mean by "most" of it, and by memory being "lost".
_MOST = 0.5, 0.6, 0.7, 0.8, 0.9, 0.95
_LOST = 0.02, 0.05, 0.1, 0.15, 0.2, 0.3
_MEMORY_DIMENSION = 4
_LONGEST_DELAY = 400


@dataclass(kw_only=True)
class LaserRedundancy(Study):
    """Fig. 12.4: the laser's redundancy.

    Redundancy is what past values tell about the next one. We count it on 10,000 values, cut to
    their top three bits. A finite sample makes it too high; that bias is the redundancy that
    remains when the next values are shuffled.
    """

    section = WEIGEND
    datasets = ("laser",)

    def run(self, data: Data, models: Models) -> Findings:
        # The table reports the bias that the warning is about.
        with warnings.catch_warnings(action="ignore", category=information.SmallSampleWarning):
            return self._findings(data["laser"].series[:_POINTS])

    def _findings(self, x: Array) -> Findings:
        delays = list(range(1, 201))
        curves = {d: [information.redundancy(x, d, delay) for delay in delays] for d in _DIMENSIONS}
        rows = [
            {
                "dimension": d,
                "redundancy at delay 1": curves[d][0],
                "bias": information.redundancy_bias(x, d),
                "at delay 100": curves[d][99],
                "bias at 100": information.redundancy_bias(x, d, 100),
                "source entropy": information.source_entropy(x, d),
            }
            for d in _DIMENSIONS
        ]
        lags = {share: information.embedding_dimension(x, share=share) for share in _MOST}
        horizons = _horizons(x)
        values = {
            "entropy": information.block_entropy(x, 1),
            "linear entropy rate": linear_entropy_rate(x / _BIN_WIDTH),
            "lags": lags[0.8] or 0,
            "horizon": horizons[0.1] or _LONGEST_DELAY,
        }
        caption = "Entropies in bits at this resolution; lags and horizon in samples."
        tables = [
            Table("redundancy", "In bits.", rows),
            Table("summary", caption, [values]),
            Table(
                "lags",
                "The past values that give each share of the greatest redundancy.",
                [{"share": share, "lags": lags[share]} for share in _MOST],
            ),
            Table(
                "memory",
                "The delay from which redundancy stays under each share of that at delay 1. "
                f"None is given if that takes about {_LONGEST_DELAY} steps or more.",
                [{"share": share, "horizon": horizons[share]} for share in _LOST],
            ),
        ]
        marks = [Mark("line", delays, curve, f"dimension {d}") for d, curve in curves.items()]
        panel = Panel("", "delay (samples)", "redundancy (bits)", marks)
        caption = "Fig. 12.4. Redundancy rises with the dimension, and fades with the delay."
        measured = {name: Measured(value) for name, value in values.items()}
        return Findings(tables, [Figure("fig-12-4", caption, [panel])], measured)


def _horizons(x: Array) -> dict[float, int | None]:
    """What `information.prediction_horizon` gives for each share, from one curve for all."""
    delays = range(1, _LONGEST_DELAY + 1)
    net = np.array([information.net_redundancy(x, _MEMORY_DIMENSION, d, _BINS) for d in delays])
    return {share: information.horizon_of_curve(net, share) for share in _LOST}
