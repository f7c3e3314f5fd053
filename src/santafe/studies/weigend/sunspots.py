from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from santafe.analysis.networks import hidden_activations
from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.linear.threshold import TAR
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count, Positive
from santafe.series import Array
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study, one_step
from santafe.studies.weigend.sunspot_years import TRAIN, arv, held_out_arv

_REHEARSED = slice(177, TRAIN)  # 1877-1920.
_PERIODS = {"1921-55": slice(TRAIN, 256), "1956-79": slice(256, 280)}
_ALIVE = 0.01  # A unit survives if it moves the output by this share of the series' sd.
_OTHER_SHARES = 0.0001, 0.001, 0.01, 0.03, 0.1


@dataclass(kw_only=True)
class Sunspots(Study):
    """Sunspots: threshold autoregression and weight elimination.

    Both learn 1700-1920 and forecast one year ahead. ARV divides by the variance of 1700-1979.
    The 12-8-1 net's penalty starts at zero and adapts to hold a desired training error. That
    error and the weights' scale are chosen by leaving out each fifth of 1712-1920 in turn. For
    comparison, a constant penalty is chosen on 1877-1920 after learning the years before.
    """

    section = WEIGEND
    datasets = ("sunspots",)
    effort = 15

    seeds: Count = 16
    epochs: Count = 3000
    penalties: tuple[Positive, ...] = (0.03, 0.1, 0.3, 1.0, 3.0)
    desired_errors: tuple[Positive, ...] = (0.1, 0.12, 0.14, 0.16)
    weight_scales: tuple[Positive, ...] = (0.1, 0.3, 1.0)

    @property
    def _net(self) -> FeedforwardNet:
        return FeedforwardNet(
            hidden=(8,),
            activation="logistic",
            direct_connections=False,
            epochs=self.epochs,
            learning_rate=0.01,
            holdout=0,
        )

    def fits(self) -> dict[str, Fit]:
        fits = {
            "tar": Fit("sunspots", TRAIN, Recipe.of(TAR())),
            "ar": Fit("sunspots", TRAIN, Recipe.of(AR(order=12))),
        }
        for penalty, stop in product(self.penalties, (_REHEARSED.start, TRAIN)):
            net = replace(self._net, weight_elimination=penalty)
            fits[f"{penalty} {stop}"] = Fit("sunspots", stop, Recipe.of(net), range(self.seeds))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        adaptive, search = self._adaptive_nets(x)
        constant, penalties = self._constant_penalty_nets(models, x)
        groups = {
            "AR(12)": models["ar"],
            "TAR": models["tar"],
            "weight elimination": adaptive,
            "constant penalty": constant,
        }
        measured = {
            f"{name} {period}": arv(group, x, years)
            for name, group in groups.items()
            for period, years in _PERIODS.items()
        }
        scores = [
            {"method": name} | {period: measured[f"{name} {period}"].value for period in _PERIODS}
            for name in groups
        ]
        units = [
            {"least influence, in sds": share} | _survivors(adaptive, share).as_cells()
            for share in _OTHER_SHARES
        ]
        return Findings(
            [
                Table("arv", "ARV on the two test periods; medians over seeds.", scores),
                Table("adaptive", "Choosing the adaptive penalty; medians over seeds.", search),
                Table("units", "Its surviving units, by where the line is drawn.", units),
                Table("penalties", "Choosing the constant penalty; medians over seeds.", penalties),
            ],
            [_forecasts_figure(groups, x)],
            measured | {"surviving units": _survivors(adaptive)},
        )

    def _adaptive_nets(self, x: Array) -> tuple[list[FeedforwardNet], list[Row]]:
        """The nets whose settings do best on held-out training years, and the table of all."""
        nets = [
            replace(self._net, desired_error=error, weight_scale=scale)
            for scale, error in product(self.weight_scales, self.desired_errors)
        ]
        arvs = {net: held_out_arv(net, x, self.seeds) for net in nets}
        chosen = min(nets, key=arvs.__getitem__)
        rows = [
            {
                "weight scale": net.weight_scale,
                "desired error": net.desired_error,
                "held-out ARV": error,
                "chosen": net is chosen,
            }
            for net, error in arvs.items()
        ]
        return fit_seeds(chosen, x[:TRAIN], 1, range(self.seeds)), rows

    def _constant_penalty_nets(
        self, models: Models, x: Array
    ) -> tuple[list[FeedforwardNet], list[Row]]:
        arvs = {
            penalty: arv(models[f"{penalty} {_REHEARSED.start}"], x, _REHEARSED).value
            for penalty in self.penalties
        }
        chosen = min(arvs, key=arvs.__getitem__)
        rows = [
            {
                "penalty": penalty,
                "ARV 1877-1920": error,
                "chosen": penalty == chosen,
                "surviving units": _survivors(models[f"{penalty} {TRAIN}"]).value,
            }
            for penalty, error in arvs.items()
        ]
        return models[f"{chosen} {TRAIN}"], rows


def _survivors(nets: list[FeedforwardNet], share: float = _ALIVE) -> Measured:
    """How many hidden units move the output by more than this share of the series' sd."""
    counts = []
    for net in nets:
        hidden = hidden_activations(net)
        to_output = net.network_.matrix(net.weights_[0], layer=2, source=1)[0]
        influence = hidden.std(axis=0) * np.abs(to_output)
        counts.append((influence > share).sum())
    return Measured.median(counts)


def _forecasts_figure(groups: Models, x: Array) -> Figure:
    years = 1700 + np.arange(TRAIN, len(x))
    looks = {"AR(12)": "ar", "TAR": "tar", "weight elimination": "feedforward"}
    marks = [Mark("joined", years, x[TRAIN:], TRUTH)] + [
        Mark("line", years, one_step(groups[name][0], x, TRAIN, len(x)), name, like=like)
        for name, like in looks.items()
    ]
    caption = "One-step forecasts. The peak of 1957 is higher than any that was learned."
    return Figure("forecasts", caption, [Panel("", "year", "sunspot number", marks)])
