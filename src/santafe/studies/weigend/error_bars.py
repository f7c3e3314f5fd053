from copy import copy
from dataclasses import dataclass

import numpy as np

from santafe.analysis import networks
from santafe.evaluation.metrics import Z95, negative_log_likelihood, nsse
from santafe.exhibits import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.dense.error_bars import ErrorBarNet
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit, Recipe
from santafe.series import Array, histories_before
from santafe.studies.base import LASER_AXES, LASER_TRAIN, WEIGEND, Data, Models, Study, one_step


@dataclass(kw_only=True)
class LocalErrorBars(Study):
    """Figs. 12.3 and 12.10: the laser's local error bars, and a look inside a net.

    The net learns the contest's 1,000 values, upsampled, and forecasts the other 9,093 one step
    ahead. The constant error bar is the same net's RMS error on its training set.
    """

    section = WEIGEND
    datasets = ("laser",)

    seeds: Count = 4
    epochs: Count = 150
    upsample: Count = 32

    def fits(self) -> dict[str, Fit]:
        net = ErrorBarNet(upsample=self.upsample, variance_floor=0.25, epochs=self.epochs)
        return {
            "net": Fit("laser", LASER_TRAIN, Recipe.of(net), range(self.seeds)),
            "plain": Fit("laser", LASER_TRAIN, "feedforward", range(self.seeds)),
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        rows = [_scores(net, x) for net in models["net"]]
        column = {key: np.array([row[key] for row in rows]) for key in rows[0]}
        measured = {key: Measured.median(values) for key, values in column.items()}
        measured["phase 3 over 1"] = Measured.median(
            column["NMSE phase 3"] / column["NMSE phase 1"]
        )
        measured["nalL gain"] = Measured.median(column["nalL constant"] - column["nalL local"])
        inside = [
            {
                "seed": net.seed,
                "hidden units": net.hidden[0],
                "effective rank": networks.effective_rank(net),
            }
            | {"largest Lyapunov exponent": float(networks.lyapunov_exponents(net)[0])}
            | {"unit nonlinearity": networks.unit_nonlinearity(net)}
            | {"interaction share": networks.interaction_nonlinearity(net)}
            for net in models["plain"]
        ]
        measured["interaction share"] = Measured.median(
            [row["interaction share"] for row in inside]
        )

        times = LASER_TRAIN + np.arange(3000)
        mean, sd = (part[:, 0] for part in models["net"][0].predict(histories_before(x, times), 1))
        views = [
            Panel("", f"intensity {lag} sample{'s' * (lag > 1)} before", "intensity", [mark])
            for lag in (1, 2)
            for mark in [Mark("points", x[times - lag], x[times], "predicted sd", sd)]
        ]
        shown = slice(100)
        marks = [
            Mark("line", times[shown] + 1, mean[shown], "error-bar-net", sd[shown]),
            Mark("points", times[shown] + 1, x[times[shown]], TRUTH),
        ]
        sizes = [
            Mark("line", times[shown] + 1, sd[shown], "predicted sd", like="error-bar-net"),
            Mark(
                "points",
                times[shown] + 1,
                np.abs(mean - x[times])[shown],
                "absolute error",
                like=TRUTH,
            ),
        ]
        return Findings(
            [
                Table("scores", "One-step scores on samples 1,001-10,093, for each seed.", rows),
                Table(
                    "inside",
                    "Section 5.5's measures of feedforward; exponents in nats a step.",
                    inside,
                ),
            ],
            [
                Figure(
                    "fig-12-3",
                    "Fig. 12.3. Two views of the embedding. Uncertainty depends on the place.",
                    views,
                    2,
                ),
                Figure(
                    "fig-12-10",
                    "Fig. 12.10. One-step forecasts with bands of one sd. Watch the collapse.",
                    [Panel("", *LASER_AXES, marks), Panel("", "sample", "counts", sizes)],
                ),
            ],
            measured,
        )


def _scores(net: ErrorBarNet, x: Array) -> dict[str, float]:
    truth, first = x[LASER_TRAIN:], copy(net)
    first.weights_ = net.before_phase_3_
    mean, sd = (
        p[:, 0] for p in net.predict(histories_before(x, np.arange(LASER_TRAIN, len(x))), 1)
    )
    constant = np.sqrt(
        np.mean((one_step(net, x, net.lags, LASER_TRAIN) - x[net.lags : LASER_TRAIN]) ** 2)
    )
    return {
        "seed": net.seed,
        "NMSE phase 1": nsse(truth, one_step(first, x, LASER_TRAIN, len(x))),
        "NMSE phase 3": nsse(truth, mean),
        "nalL local": float(negative_log_likelihood(truth, mean, sd, 1).mean()),
        "nalL constant": float(negative_log_likelihood(truth, mean, constant, 1).mean()),
        # No constant does better than the RMS of the test errors themselves.
        "nalL best constant": float(
            negative_log_likelihood(truth, mean, np.std(truth - mean), 1).mean()
        ),
        "coverage": float(np.mean(np.abs(truth - mean) <= Z95 * sd)),
    }
