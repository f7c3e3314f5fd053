import warnings
from dataclasses import dataclass

from santafe.analysis import information
from santafe.analysis.spectral import linear_entropy_rate
from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_POINTS, _DIMENSIONS, _BIN_WIDTH = 10_000, range(2, 6), 32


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
        x, delays = data["laser"].series[:_POINTS], list(range(1, 201))
        curves = {d: [information.redundancy(x, d, delay) for delay in delays] for d in _DIMENSIONS}
        rows = [
            {
                "dimension": d,
                "redundancy at delay 1": curves[d][0],
                "bias": information.redundancy_bias(x, d),
            }
            | {"at delay 100": curves[d][99], "bias at 100": information.redundancy_bias(x, d, 100)}
            | {"source entropy": information.source_entropy(x, d)}
            for d in _DIMENSIONS
        ]
        values = {
            "entropy": information.block_entropy(x, 1),
            "linear entropy rate": linear_entropy_rate(x / _BIN_WIDTH),
            "lags": information.embedding_dimension(x) or 0,
            "horizon": information.prediction_horizon(x, 4, most=400) or 400,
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
            ],
            [
                Figure(
                    "fig-12-4", caption, [Panel("", "delay (samples)", "redundancy (bits)", marks)]
                )
            ],
            {name: Measured(value) for name, value in values.items()},
        )
