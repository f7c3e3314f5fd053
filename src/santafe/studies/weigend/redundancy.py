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
_MOST = 0.5, 0.6, 0.7, 0.8, 0.9, 0.95  # Shares that could be meant by "most" of the structure.
_LOST = 0.02, 0.05, 0.1, 0.15, 0.2, 0.3  # And by memory that is "lost".
_MEMORY_DIMENSION = 4
_LONGEST_DELAY = 400


@dataclass(kw_only=True)
class LaserRedundancy(Study):
    """Fig. 12.4: the laser's redundancy.

    10,000 values, cut to their top three bits. The bias is what the same count gives when the
    next value is shuffled.
    """

    section = WEIGEND
    datasets = ("laser",)

    def run(self, data: Data, models: Models) -> Findings:
        # The table reports the bias that the warning is about.
        with warnings.catch_warnings(action="ignore", category=information.SmallSampleWarning):
            return self._findings(data)

    def _findings(self, data: Data) -> Findings:
        x = data["laser"].series[:_POINTS]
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
        needed, horizon = lags[0.8], horizons[0.1]
        values = {
            "entropy": information.block_entropy(x, 1),
            "linear entropy rate": linear_entropy_rate(x / _BIN_WIDTH),
            "lags": 0 if needed is None else needed,
            "horizon": _LONGEST_DELAY if horizon is None else horizon,
        }
        marks = [Mark("line", delays, curve, f"dimension {d}") for d, curve in curves.items()]
        caption = "Fig. 12.4. Redundancy rises with the dimension, and fades with the delay."
        return Findings(
            [
                Table("redundancy", "In bits.", rows),
                Table(
                    "summary",
                    "Entropies in bits at this resolution; lags and horizon in samples.",
                    [values],
                ),
                *_threshold_tables(lags, horizons),
            ],
            [
                Figure(
                    "fig-12-4", caption, [Panel("", "delay (samples)", "redundancy (bits)", marks)]
                )
            ],
            {name: Measured(value) for name, value in values.items()},
        )


def _horizons(x: Array) -> dict[float, int | None]:
    """What `information.prediction_horizon` gives for each share, from one curve for all."""
    delays = range(1, _LONGEST_DELAY + 1)
    net = np.array([information.net_redundancy(x, _MEMORY_DIMENSION, d, _BINS) for d in delays])
    return {share: information.horizon_of_curve(net, share) for share in _LOST}


def _threshold_tables(
    lags: dict[float, int | None], horizons: dict[float, int | None]
) -> list[Table]:
    return [
        Table(
            "lags",
            "The past values that give each share of the greatest redundancy.",
            [{"share": share, "lags": own} for share, own in lags.items()],
        ),
        Table(
            "memory",
            "The delay from which redundancy stays under each share of that at delay 1. "
            f"None is given if that takes about {_LONGEST_DELAY} steps or more.",
            [{"share": share, "horizon": own} for share, own in horizons.items()],
        ),
    ]
