from dataclasses import dataclass

import numpy as np

from santafe.evaluation.significance import diebold_mariano
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import Data, Models
from santafe.studies.forecasts import one_step
from santafe.studies.wakuya import protocol
from santafe.studies.wakuya.protocol import FIRST_YEAR, MODES, YEARS, SunspotStudy, System

_PERIODS = range(0, 176, 25)  # Where each test period of Table 3 starts, in years after 1700.
_UNSEEN = slice(YEARS + 1, None)


class FutureAlone(BidirectionalNet):
    """A lone net that saves time by training only the subnetwork that predicts the future."""

    _phases = 1


@dataclass(kw_only=True)
class OneYear(SunspotStudy):
    """Tables 1 and 2, Figs. 5 to 9: one year ahead, with and without coupling.

    The nets learn 1700-1799. A "lone" net has no coupling, and the "wide" one is a lone net with
    twice the units. The last table adds what the paper lacks: forecasts of years that no net has
    seen, beside a linear model that learned from the same century.
    """

    effort = 8

    long_epochs: tuple[Count, ...] = ()

    def fits(self) -> dict[str, Fit]:
        fits = self._both_kinds("net") | {"wide": self._fit(FutureAlone, coupled=False, units=18)}
        if self.long_epochs:  # The shorter runs are the beginning of the longest.
            fits |= self._both_kinds("long", epochs=max(self.long_epochs))
        return fits | {"ar": Fit("sunspots", YEARS + 1, Recipe.of(AR()))}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        coupled, lone = models["coupled net"], models["lone net"]
        systems = protocol.systems_of(models, "net")
        wide = System(models["wide"], FUTURE).errors
        measured = protocol.training_results(systems, x)
        lone_error = measured["lone future"].value
        measured |= {
            "wide future": Measured.mean(wide).with_null(lone_error, "the net of half the size"),
            "wide future rate": protocol.share_under_goal(wide),
            "wide over lone": Measured.mean(wide).over(lone_error),
            "coupled over wide": measured["coupled future"].over(float(wide.mean())),
        }

        table_1 = [_size("coupled", coupled), _size("lone", lone), _size("wide", models["wide"])]
        for row in table_1:
            measured[f"{row['subnetwork']} neurons"] = Measured(row["neurons"])
            measured[f"{row['subnetwork']} weights"] = Measured(row["weights"])
        measured["both neurons"] = Measured(2 * measured["coupled neurons"].value)
        measured["both weights"] = Measured(2 * measured["coupled weights"].value)

        errors = {name: system.errors for name, system in systems.items()} | {"wide future": wide}
        table_2: list[Row] = [
            {"trial": str(i + 1)} | {name: errors[name][i] for name in errors}
            for i in range(self.trials)
        ]
        table_2.append({"trial": "mean"} | {name: errors[name].mean() for name in errors})

        arvs = {name: system.arvs(x, _PERIODS) for name, system in systems.items()}
        columns = arvs | {"IIQ": arvs["coupled future"] / arvs["lone future"]}
        table_3 = [
            {"period": f"{FIRST_YEAR + start}-{FIRST_YEAR + start + YEARS - 1}"}
            | {name: column[i] for name, column in columns.items()}
            for i, start in enumerate(_PERIODS)
        ]
        measured["test IIQ"] = _mean_ratio(arvs["coupled future"], arvs["lone future"])
        measured["past over future"] = _mean_ratio(arvs["coupled past"], arvs["coupled future"])

        unseen = _unseen_years({"coupled": coupled, "lone": lone, "ar": models["ar"]}, x)
        coupled_arv = Measured(unseen[0]["ARV"]).with_null(1)
        for rival in unseen[1:]:
            measured[f"unseen over {rival['method']}"] = coupled_arv.over(rival["ARV"])

        caption = "One-step forecasts of 1801-1979; p tests each against the coupled net."
        tables = [
            Table("table-1", "Neurons and weights of one subnetwork, biases included.", table_1),
            Table("table-2", f"Total squared errors after {self.epochs:,} epochs.", table_2),
            Table("table-3", "ARV over each test period, mean of the trials.", table_3),
            Table("unseen", caption, unseen),
        ]
        longest = protocol.systems_of(models, "long") if self.long_epochs else systems
        return Findings(tables, _figures(coupled[0], longest, arvs, x), measured)


def _size(name: str, nets: list[BidirectionalNet]) -> Row:
    units, weights = nets[0].units, nets[0].weights_.shape[1]
    # Input, two hidden layers, state and output, and a bias unit under each of three layers.
    neurons = 1 + 3 * units + 1 + 3
    return {"subnetwork": name, "units": units, "neurons": neurons, "weights": weights}


def _mean_ratio(arvs: Array, rival: Array) -> Measured:
    """Its null puts each period's mean in the place of the first system. That has an ARV of 1."""
    return Measured.mean(arvs / rival).with_null(np.mean(1 / rival))


def _unseen_years(groups: Models, x: Array) -> list[Row]:
    truth = x[_UNSEEN]
    losses = {  # Shape (trials, years).
        name: np.array([one_step(model, x, _UNSEEN) - truth for model in group]) ** 2 / truth.var()
        for name, group in groups.items()
    }
    rows: list[Row] = []
    for name, loss in losses.items():
        excess = loss.mean(axis=0) - losses["coupled"].mean(axis=0)
        rows.append(
            {
                "method": name,
                "ARV": loss.mean(),
                "best trial": loss.mean(axis=1).min(),
                "worst trial": loss.mean(axis=1).max(),
                "p": None if name == "coupled" else float(diebold_mariano(excess, 1)),
            }
        )
    return rows


def _figures(
    shown: BidirectionalNet, systems: dict[str, System], arvs: dict[str, Array], x: Array
) -> list[Figure]:
    epochs = np.unique(
        np.geomspace(1, len(systems["lone future"].nets[0].errors_), 150).astype(int)
    )
    learning = [
        Mark("line", epochs, np.mean([net.errors_[epochs - 1, mode] for net in nets], axis=0), name)
        for name, (nets, mode) in systems.items()
    ]
    starts = FIRST_YEAR + np.array(_PERIODS)
    quality = [Mark("joined", starts, by_period, name) for name, by_period in arvs.items()]
    return [
        Figure(
            "fig-5",
            "Fig. 5. Training errors, mean of the trials. A lone net stops at 0.2.",
            [Panel("", "epoch", "total squared error", learning, "xy")],
        ),
        Figure(
            "fig-6",
            "Fig. 6. Trial 1. Only every fifth inner step is taught.",
            protocol.response_panels(shown, x),
        ),
        Figure(
            "fig-7",
            "Fig. 7. The nine states of each subnetwork in the future prediction mode.",
            _state_panels(shown, FUTURE, x),
        ),
        Figure(
            "fig-8",
            "Fig. 8. The same in the past prediction mode. Compare with Fig. 7.",
            _state_panels(shown, PAST, x),
        ),
        Figure(
            "fig-9",
            "Fig. 9. ARV over hundred-year periods. From 1800 on, none of a period was learned.",
            [Panel("", "first year of the period", "ARV", quality)],
        ),
    ]


def _state_panels(net: BidirectionalNet, mode: int, x: Array) -> list[Panel]:
    inputs, _ = System([net], mode).patterns(x)
    states = net.respond(mode, inputs).states
    panels = []
    for name, subnetwork in MODES.items():
        by_unit = states[subnetwork].reshape(-1, net.units).T
        marks = [Mark("line", protocol.inner_times(net), state) for state in by_unit]
        panels.append(Panel(f"{name} subnetwork", "year", "state", marks))
    return panels
