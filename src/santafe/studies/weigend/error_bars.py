import warnings
from dataclasses import dataclass, replace

import numpy as np

from santafe.analysis import networks
from santafe.analysis.exponents import lyapunov_exponents, own_exponents
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Z95
from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.dense.error_bars import ErrorBarNet
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count
from santafe.series import Array, histories_before
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.contest import AXES, TRAIN
from santafe.studies.forecasts import against_truth, cross_validated, one_step, with_weights
from santafe.studies.rows import medians

_TESTED = slice(TRAIN, None)
_LARGE = 0.01, 0.05, 0.1, 0.2, 0.3, 0.5  # Shares of the Hessian that could be called "large".


@dataclass(kw_only=True)
class LocalErrorBars(Study):
    """Figs. 12.3 and 12.10: the laser's local error bars, and a look inside a net.

    The net learns the contest's 1,000 values, upsampled, and forecasts the other 9,093 one step
    ahead, each with an sd: its local error bar. Phase I trains the mean, phase II the sd, and
    phase III both. The rival is one constant bar, the RMS error in a five-fold cross-validation
    on the training set. The same errors say how far the local bars must be widened. Phases II and
    III are cut short; a second table gives them as many epochs as phase I.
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
            label: Fit("laser", TRAIN, Recipe.of(method), range(self.seeds))
            for label, method in methods.items()
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        lags = self._net.lags
        mean, sd = cross_validated(self._net, x[:TRAIN], lags, self.seeds)
        errors = mean - x[lags:TRAIN]  # Shape (seeds, values).
        rows, full = (
            [_scores(net, x, errors[net.seed], sd[net.seed]) for net in models[label]]
            for label in ("net", "full phases")
        )
        inside = [_inside(net) for net in models["plain"]]
        shares = np.array([row["interaction share"] for row in inside])

        measured = medians(rows)
        constant = nsse(x[_TESTED], x[:TRAIN].mean())
        for key in ("NMSE phase 1", "NMSE phase 3"):
            measured[key] = measured[key].with_null(constant)
        gains = [row["nalL held-out constant"] - row["nalL local"] for row in rows]
        measured |= {
            "phase 3 over 1": _phase_3_over_1(rows),
            "phase 3 over 1, full phases": _phase_3_over_1(full),
            "nalL gain": Measured.median(gains),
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
                "inside",
                "Section 5.5's measures of feedforward. Exponents are in nats a step. A net that "
                "fits loosely has the wrong slopes, so the first comes from a closer fit.",
                inside,
            ),
            Table(
                "interactions",
                "How many of those nets have a large interaction share, by what counts as large.",
                [{"share above": large, "nets": int(np.sum(shares > large))} for large in _LARGE],
            ),
        ]
        return Findings(tables, _figures(models["net"][0], x), measured)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _phase_3_over_1(rows: list[Row]) -> Measured:
    return Measured.median([row["NMSE phase 3"] / row["NMSE phase 1"] for row in rows])


def _forecast(net: ErrorBarNet, x: Array) -> Forecast:
    """Of each value after the training set, one step ahead."""
    mean, sd = net.predict(histories_before(x, np.arange(TRAIN, len(x))), 1)
    return Forecast(mean[:, 0], sd[:, 0])


def _scores(net: ErrorBarNet, x: Array, held_out_errors: Array, held_out_bars: Array) -> Row:
    truth, (mean, sd) = x[_TESTED], _forecast(net, x)
    after_phase_1 = with_weights(net, net.before_phase_3_)
    learned = slice(net.lags, TRAIN)
    in_sample = _rms(one_step(net, x, learned) - x[learned])
    widening = _rms(held_out_errors / held_out_bars)

    def losses(bars: Array | float) -> Array:
        return Forecast(mean, np.asarray(bars)).log_score(truth, 1)

    local, constant = losses(sd), losses(_rms(held_out_errors))
    return {
        "seed": net.seed,
        "NMSE phase 1": nsse(truth, one_step(after_phase_1, x, _TESTED)),
        "NMSE phase 3": nsse(truth, mean),
        "nalL local": local.mean(),
        "nalL constant": losses(in_sample).mean(),
        # No constant does better than the RMS of the test errors themselves.
        "nalL best constant": losses(_rms(truth - mean)).mean(),
        "coverage": np.mean(np.abs(truth - mean) <= Z95 * sd),
        "nalL held-out constant": constant.mean(),
        "share of values where local wins": np.mean(local < constant),
        "widening": widening,
        "nalL widened": losses(widening * sd).mean(),
    }


def _inside(net: FeedforwardNet) -> Row:
    """What section 5.5 measures in a trained net."""
    with warnings.catch_warnings(action="ignore"):  # The table shows both, and its caption why.
        largest = lyapunov_exponents(net)[0]
    return {
        "seed": net.seed,
        "hidden units": net.hidden[0],
        "effective rank": networks.effective_rank(net),
        "largest Lyapunov exponent": float(largest),
        "unit nonlinearity": networks.unit_nonlinearity(net),
        "interaction share": networks.interaction_nonlinearity(net),
        "the net's own exponent": float(own_exponents(net)[0]),
    }


def _figures(net: ErrorBarNet, x: Array) -> list[Figure]:
    times = TRAIN + np.arange(3000)
    mean, sd = _forecast(net, x[: TRAIN + len(times)])
    views = []
    for lag, earlier in [(1, "1 sample"), (2, "2 samples")]:
        points = Mark("points", x[times - lag], x[times], "predicted sd", sd)
        views.append(Panel("", f"intensity {earlier} before", "intensity", [points]))

    times, mean, sd = times[:100], mean[:100], sd[:100]
    line, truth = against_truth(x, TRAIN, mean, "error-bar-net", sd)
    sizes = [
        Mark("line", times + 1, sd, "predicted sd", like="error-bar-net"),
        Mark("points", times + 1, np.abs(mean - x[times]), "absolute error", like=TRUTH),
    ]
    forecasts = Panel("", *AXES, [line, replace(truth, kind="points")])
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
            [forecasts, Panel("", "sample", "counts", sizes)],
        ),
    ]
