from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from santafe.analysis import networks
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Z95
from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.dense.error_bars import ErrorBarNet
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count
from santafe.series import Array, histories_before
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import LASER_AXES, LASER_TRAIN, WEIGEND, Data, Models, Study, one_step
from santafe.studies.held_out import held_out_forecasts

_LARGE = 0.01, 0.05, 0.1, 0.2, 0.3, 0.5  # Shares of the Hessian that could be called "large".


class HeldOut(NamedTuple):
    """What the errors on left-out parts of the training set say about one seed's error bars."""

    constant: float  # Their RMS.
    widening: float  # The RMS of each over its local bar.


@dataclass(kw_only=True)
class LocalErrorBars(Study):
    """Figs. 12.3 and 12.10: the laser's local error bars, and a look inside a net.

    The net learns the contest's 1,000 values, upsampled, and forecasts the other 9,093 one step
    ahead. Its local bars are judged against a held-out constant: the RMS error on each fifth of
    the training set, of a net that learned the rest. The same errors say how far the local bars
    must be widened. Phases II and III are cut short; a second table gives them phase I's epochs.
    """

    section = WEIGEND
    datasets = ("laser",)
    effort = 15

    seeds: Count = 4
    epochs: Count = 150
    upsample: Count = 32

    @property
    def _net(self) -> ErrorBarNet:
        return ErrorBarNet(upsample=self.upsample, variance_floor=0.25, epochs=self.epochs)

    def fits(self) -> dict[str, Fit]:
        methods = {
            "net": self._net,
            "full phases": replace(self._net, variance_epochs=self.epochs),
            "plain": FeedforwardNet(),
        }
        return {
            label: Fit("laser", LASER_TRAIN, Recipe.of(method), range(self.seeds))
            for label, method in methods.items()
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        held_out = self._held_out(x[:LASER_TRAIN])

        def scores(nets: list[ErrorBarNet]) -> list[Row]:
            return [_scores(net, own, x) for net, own in zip(nets, held_out, strict=True)]

        rows = scores(models["net"])
        full = scores(models["full phases"])
        column = {key: np.array([row[key] for row in rows]) for key in rows[0]}
        measured = {key: Measured.median(values) for key, values in column.items()}
        constant = nsse(x[LASER_TRAIN:], x[:LASER_TRAIN].mean())
        for key in ("NMSE phase 1", "NMSE phase 3"):
            measured[key] = measured[key].with_null(constant)
        inside = [_inside(net) for net in models["plain"]]
        shares = np.array([row["interaction share"] for row in inside])
        measured |= {
            "phase 3 over 1": Measured.median(column["NMSE phase 3"] / column["NMSE phase 1"]),
            "phase 3 over 1, full phases": Measured.median(
                [row["NMSE phase 3"] / row["NMSE phase 1"] for row in full]
            ),
            "nalL gain": Measured.median(column["nalL held-out constant"] - column["nalL local"]),
            "interaction share": Measured.median(shares),
        }

        shown = ["seed", "NMSE phase 1", "NMSE phase 3", "nalL local", "nalL held-out constant"]
        tables = [
            Table(
                "scores",
                "One-step scores on samples 1,001-10,093, for each seed. The plain constant is "
                "the net's error on what it learned; the best one is chosen knowing the truth.",
                rows,
            ),
            Table(
                "full-phases",
                "The same with phases II and III as long as phase I, which is nearer the paper.",
                [{key: row[key] for key in shown} for row in full],
            ),
            Table(
                "inside", "Section 5.5's measures of feedforward; exponents in nats a step.", inside
            ),
            Table(
                "interactions",
                "How many of those nets have a large interaction share, by what counts as large.",
                [{"share above": large, "nets": int(np.sum(shares > large))} for large in _LARGE],
            ),
        ]
        return Findings(tables, _figures(models["net"][0], x), measured)

    def _held_out(self, training: Array) -> list[HeldOut]:
        net = self._net
        mean, sd = held_out_forecasts(net, training, net.lags, range(self.seeds))
        return [
            HeldOut(constant=_rms(errors), widening=_rms(errors / bars))
            for errors, bars in zip(mean - training[net.lags :], sd, strict=True)
        ]


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _scores(net: ErrorBarNet, held_out: HeldOut, x: Array) -> Row:
    truth = x[LASER_TRAIN:]
    after_phase_1 = copy(net)
    after_phase_1.weights_ = net.before_phase_3_
    forecast = net.predict(histories_before(x, np.arange(LASER_TRAIN, len(x))), 1)
    mean, sd = forecast.mean[:, 0], forecast.sd[:, 0]
    in_sample = _rms(one_step(net, x, net.lags, LASER_TRAIN) - x[net.lags : LASER_TRAIN])

    def losses(bars: Array | float) -> Array:
        return Forecast(mean, np.asarray(bars)).log_score(truth, 1)

    local = losses(sd)
    constant = losses(held_out.constant)
    return {
        "seed": net.seed,
        "NMSE phase 1": nsse(truth, one_step(after_phase_1, x, LASER_TRAIN, len(x))),
        "NMSE phase 3": nsse(truth, mean),
        "nalL local": local.mean(),
        "nalL constant": losses(in_sample).mean(),
        # No constant does better than the RMS of the test errors themselves.
        "nalL best constant": losses(_rms(truth - mean)).mean(),
        "coverage": np.mean(np.abs(truth - mean) <= Z95 * sd),
        "nalL held-out constant": constant.mean(),
        "share of values where local wins": np.mean(local < constant),
        "widening": held_out.widening,
        "nalL widened": losses(held_out.widening * sd).mean(),
    }


def _inside(net: FeedforwardNet) -> Row:
    return {
        "seed": net.seed,
        "hidden units": net.hidden[0],
        "effective rank": networks.effective_rank(net),
        "largest Lyapunov exponent": float(networks.lyapunov_exponents(net)[0]),
        "unit nonlinearity": networks.unit_nonlinearity(net),
        "interaction share": networks.interaction_nonlinearity(net),
    }


def _figures(net: ErrorBarNet, x: Array) -> list[Figure]:
    times = LASER_TRAIN + np.arange(3000)
    forecast = net.predict(histories_before(x, times), 1)
    mean, sd = forecast.mean[:, 0], forecast.sd[:, 0]
    truth = x[times]
    views = []
    for lag, earlier in [(1, "1 sample"), (2, "2 samples")]:
        points = Mark("points", x[times - lag], truth, "predicted sd", sd)
        views.append(Panel("", f"intensity {earlier} before", "intensity", [points]))

    shown = slice(100)
    samples = times[shown] + 1
    marks = [
        Mark("line", samples, mean[shown], "error-bar-net", sd[shown]),
        Mark("points", samples, truth[shown], TRUTH),
    ]
    sizes = [
        Mark("line", samples, sd[shown], "predicted sd", like="error-bar-net"),
        Mark("points", samples, np.abs(mean - truth)[shown], "absolute error", like=TRUTH),
    ]
    return [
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
    ]
