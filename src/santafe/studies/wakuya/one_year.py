from dataclasses import dataclass

import numpy as np

from santafe.evaluation.significance import diebold_mariano
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import Data, Models, one_step
from santafe.studies.wakuya import protocol
from santafe.studies.wakuya.protocol import FIRST_YEAR, SYSTEMS, YEARS, Pair, SunspotStudy

_PERIODS = range(0, 176, 25)  # Table 3, as years after 1700.


class FutureAlone(BidirectionalNet):
    """For an uncoupled net whose other half nobody looks at."""

    _phases = 1


@dataclass(kw_only=True)
class OneYear(SunspotStudy):
    """Tables 1 and 2, Figs. 5 to 9: one year ahead, with and without coupling.

    The nets learn 1700-1799. The last table adds what the paper lacks: forecasts of years that
    no net has seen, beside a linear model that learned from the same century.
    """

    effort = 8

    long_epochs: tuple[Count, ...] = ()

    def fits(self) -> dict[str, Fit]:
        fits = self._pair("net") | {"wide": self._fit(FutureAlone, coupled=False, units=18)}
        if self.long_epochs:  # The shorter runs are the beginning of the longest.
            fits |= self._pair("long", epochs=max(self.long_epochs))
        return fits | {"ar": Fit("sunspots", YEARS + 1, Recipe.of(AR()))}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        nets = protocol.pair(models, "net")
        wide = protocol.final_errors(models["wide"], FUTURE)
        measured = protocol.training_results(nets)
        lone = measured["lone future"].value
        measured["wide future"] = Measured.mean(wide).with_null(lone, "the net of half the size")
        measured["wide future rate"] = protocol.share_under_goal(wide)
        measured["wide over lone"] = Measured.mean(wide).over(lone)
        measured["coupled over wide"] = measured["coupled future"].over(float(wide.mean()))

        sizes = {
            "coupled": _size(nets["coupled"][0]),
            "lone": _size(nets["lone"][0]),
            "wide": _size(models["wide"][0]),
        }
        table_1 = [{"subnetwork": name} | size for name, size in sizes.items()]
        for name, size in sizes.items():
            measured[f"{name} neurons"] = Measured(size["neurons"])
            measured[f"{name} weights"] = Measured(size["weights"])
        measured["both neurons"] = Measured(2 * sizes["coupled"]["neurons"])
        measured["both weights"] = Measured(2 * sizes["coupled"]["weights"])

        columns = protocol.errors_by_system(nets) | {"wide future": wide}
        table_2: list[Row] = [
            {"trial": str(i + 1)} | {name: own[i] for name, own in columns.items()}
            for i in range(self.trials)
        ]
        table_2.append({"trial": "mean"} | {name: own.mean() for name, own in columns.items()})

        periods = protocol.mean_arvs(nets, x, _PERIODS)
        iiq = [arv["coupled future"] / arv["lone future"] for arv in periods]
        table_3 = [
            {
                "period": f"{FIRST_YEAR + first}-{FIRST_YEAR + first + YEARS - 1}",
                **arv,
                "IIQ": ratio,
            }
            for first, arv, ratio in zip(_PERIODS, periods, iiq, strict=True)
        ]
        # The best constant for a period is its mean, whose ARV is 1.
        measured["test IIQ"] = Measured.mean(iiq).with_null(
            np.mean([1 / arv["lone future"] for arv in periods])
        )
        measured["past over future"] = Measured.mean(
            [p["coupled past"] / p["coupled future"] for p in periods]
        ).with_null(np.mean([1 / p["coupled future"] for p in periods]))
        unseen = _unseen_years({**nets, "ar": models["ar"]}, x)
        coupled, *rivals = unseen
        unseen_arv = Measured(coupled["ARV"]).with_null(1)
        measured |= {f"unseen over {row['method']}": unseen_arv.over(row["ARV"]) for row in rivals}

        tables = [
            Table("table-1", "Neurons and weights of one subnetwork, biases included.", table_1),
            Table("table-2", f"Total squared errors after {self.epochs:,} epochs.", table_2),
            Table("table-3", "ARV over each test period, mean of the trials.", table_3),
            Table(
                "unseen",
                "One-step forecasts of 1801-1979; p tests each against the coupled net.",
                unseen,
            ),
        ]
        curves = protocol.pair(models, "long") if self.long_epochs else nets
        return Findings(tables, _figures(nets["coupled"][0], curves, periods, x), measured)


def _size(net: BidirectionalNet) -> Row:
    # Input, two hidden layers, state and output, and a bias unit under each of three layers.
    return {
        "units": net.units,
        "neurons": 1 + 3 * net.units + 1 + 3,
        "weights": net.weights_.shape[1],
    }


def _unseen_years(groups: Models, x: Array) -> list[Row]:
    truth = x[YEARS + 1 :]
    losses = {
        name: np.array([(one_step(model, x, YEARS + 1, len(x)) - truth) ** 2 for model in group])
        / truth.var()
        for name, group in groups.items()
    }
    rows: list[Row] = []
    for name, own in losses.items():
        by_trial = own.mean(axis=1)
        excess = own.mean(axis=0) - losses["coupled"].mean(axis=0)
        rows.append(
            {
                "method": name,
                "ARV": own.mean(),
                "best trial": by_trial.min(),
                "worst trial": by_trial.max(),
                "p": None if name == "coupled" else float(diebold_mariano(excess, 1)),
            }
        )
    return rows


def _figures(
    net: BidirectionalNet, curves: Pair, periods: list[dict[str, float]], x: Array
) -> list[Figure]:
    epochs = np.unique(np.geomspace(1, len(curves["lone"][0].errors_), 150).astype(int))
    learning = []
    for name, system in SYSTEMS.items():
        by_trial = [own.errors_[epochs - 1, system.mode] for own in curves[system.kind]]
        learning.append(Mark("line", epochs, np.mean(by_trial, axis=0), name))
    starts = FIRST_YEAR + np.array(_PERIODS)
    quality = [Mark("joined", starts, [arv[name] for arv in periods], name) for name in SYSTEMS]

    def states(mode: int) -> list[Panel]:
        response = protocol.present(net, mode, x).response
        panels = []
        for name, subnetwork in [("future", FUTURE), ("past", PAST)]:
            by_unit = response.states[subnetwork].reshape(-1, net.units).T
            marks = [Mark("line", protocol.inner_times(net), state) for state in by_unit]
            panels.append(Panel(f"{name} subnetwork", "year", "state", marks))
        return panels

    return [
        Figure(
            "fig-5",
            "Fig. 5. Training errors, mean of the trials. A lone net stops at 0.2.",
            [Panel("", "epoch", "total squared error", learning, "xy")],
        ),
        Figure(
            "fig-6",
            "Fig. 6. Trial 1. Only every fifth inner step is taught.",
            protocol.response_panels(net, x),
        ),
        Figure(
            "fig-7",
            "Fig. 7. The nine states of each subnetwork in the future prediction mode.",
            states(FUTURE),
        ),
        Figure(
            "fig-8",
            "Fig. 8. The same in the past prediction mode. Compare with Fig. 7.",
            states(PAST),
        ),
        Figure(
            "fig-9",
            "Fig. 9. ARV over hundred-year periods. From 1800 on, none of a period was learned.",
            [Panel("", "first year of the period", "ARV", quality)],
        ),
    ]
