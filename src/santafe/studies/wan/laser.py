from dataclasses import dataclass

import numpy as np

from santafe.analysis.spectral import autocorrelation
from santafe.methods.baselines.naive import Mean
from santafe.methods.core.recipe import Fit
from santafe.methods.linear.ar import Orders
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.series import Array, lag_windows
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import LASER_AXES, LASER_TRAIN, WAN, Data, Models, Study, iterated
from santafe.studies.wan import entry
from santafe.studies.wan.entry import CONTEST, MATCHING_NSSE, PUBLISHED_NSSE

_OTHER_FACTORS = 1, 1.5, 2, 3, 5, 10
_RANDOM_PICKS = 2000


@dataclass(kw_only=True)
class LaserEntry(Study):
    """Table 2 and Figs. 9 to 13: the winning laser entry, retrained.

    Each seed trains several nets and keeps one by Wan's test on training data. The figures show
    the seed whose net did best in that test; the tables show every seed.
    """

    section = WAN
    datasets = ("laser",)

    seeds: Count = 16

    def fits(self) -> dict[str, Fit]:
        return entry.our_fits(self.seeds) | {"ar25": Fit("laser", LASER_TRAIN, "ar25")}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        nets = entry.our_nets(models)
        linear = models["ar25"][0]
        by_seed = [entry.scores(net, x) for net in nets]
        constant = entry.scores(Mean().fit(x[:LASER_TRAIN]), x)
        measured = {
            key: Measured.median([own[key] for own in by_seed]).with_null(null)
            for key, null in constant.items()
        }
        summary = [{"measure": key} | own.as_cells() for key, own in measured.items()]

        errors = np.array(
            [[entry.iterated_nsse(c, x, CONTEST) for c in entry.candidates_of(n)] for n in nets]
        )
        kept = np.array([net.selection_errors_.argmin() for net in nets])
        selected = errors[np.arange(len(nets)), kept]
        linear_error = entry.iterated_nsse(linear, x, CONTEST)
        constant_error = constant["iterated 1001-1100"]
        training = x[:LASER_TRAIN]
        variances = Orders.of(*lag_windows(training, 50)).residual_variances() / training.var()
        measured |= {
            "share matching": Measured(float(np.mean(errors <= MATCHING_NSSE))).with_null(
                float(constant_error <= MATCHING_NSSE)
            ),
            "selected over all": gain_of_selection(errors, kept),
            "AR 50 over AR 15": Measured(variances[49] / variances[14]),
            "FIR over AR": Measured.median(selected).with_null(constant_error).over(linear_error),
        }

        tables = [
            Table("table-2", "nSSE over each stretch, and nalL, over the seeds.", summary),
            *_selection_tables(errors.ravel(), selected),
            Table(
                "seeds",
                "Every seed. Ideal bars are chosen knowing the truth.",
                [{"seed": net.seed} | own for net, own in zip(nets, by_seed, strict=True)],
            ),
            Table("nets", "Every net, selected or not.", _every_net(nets, errors, kept)),
        ]
        shown = min(nets, key=lambda net: net.selection_errors_.min())
        which = (
            f"It is the best of {errors.size} nets by Wan's test on training data, that of seed "
            f"{shown.seed}. Its nSSE is {by_seed[nets.index(shown)]['submitted']:.2g}, and the "
            f"median over the seeds {measured['submitted'].value:.2g}."
        )
        figures = _figures(shown, which, linear.forecast(100).mean, variances, x)
        return Findings(tables, figures, measured)


def gain_of_selection(errors: Array, kept: Array) -> Measured:
    """The kept nets' median error over that of all, beside the same for nets kept at random.

    `errors` has shape (seeds, candidates), and `kept` names one candidate for each seed.
    """
    seeds, candidates = errors.shape

    def ratio(picks: Array) -> Array:
        return np.median(errors[np.arange(seeds), picks], axis=-1) / np.median(errors)

    at_random = np.random.default_rng(0).integers(candidates, size=(_RANDOM_PICKS, seeds))
    return Measured(float(ratio(kept))).with_null(ratio(at_random), "a random pick of candidate")


def _selection_tables(every: Array, selected: Array) -> list[Table]:
    groups = {"all": every, "selected": selected}
    selection = [
        {
            "nets": name,
            "count": len(own),
            "median nSSE": float(np.median(own)),
            "share matching the entry": float(np.mean(own <= MATCHING_NSSE)),
        }
        for name, own in groups.items()
    ]
    matching = [
        {"times the entry's nSSE": factor}
        | {name: float(np.mean(own <= factor * PUBLISHED_NSSE)) for name, own in groups.items()}
        for factor in _OTHER_FACTORS
    ]
    return [
        Table(
            "selection",
            f"Matching the entry: an iterated nSSE of {MATCHING_NSSE:g} or less.",
            selection,
        ),
        Table("matching", "The share of nets that match, if another limit is drawn.", matching),
    ]


def _every_net(nets: list[FIRNet], errors: Array, kept: Array) -> list[Row]:
    return [
        {
            "seed": nets[row].seed,
            "candidate": candidate,
            "selected": bool(candidate == kept[row]),
            "selection error": float(nets[row].selection_errors_[candidate]),
            "iterated 1001-1100": float(error),
        }
        for (row, candidate), error in np.ndenumerate(errors)
    ]


def _figures(net: FIRNet, which: str, linear: Array, variances: Array, x: Array) -> list[Figure]:
    """`which` says how the net was picked."""

    def panel(
        title: str, origin: int, mean: Array, label: str = "fir-published", sd: Array | None = None
    ) -> Panel:
        times = origin + np.arange(len(mean))
        marks = [
            Mark("line", times + 1, mean, label, sd),
            Mark("joined", times + 1, x[times], TRUTH),
        ]
        return Panel(title, *LASER_AXES, marks)

    training = x[:LASER_TRAIN]
    submitted = entry.submission(net, training)
    lags = np.arange(101)
    return [
        Figure(
            "fig-9",
            f"Fig. 9. A retrained net and a linear forecast against the truth. {which}",
            [
                panel(
                    "Wan's net: 75 iterated steps, then 25 copied from the training set",
                    1000,
                    submitted,
                ),
                panel("AR(25), iterated", 1000, linear, "ar25"),
            ],
        ),
        Figure(
            "fig-10",
            "Fig. 10. What linear analysis says about the length of the first filters.",
            [
                Panel("", "AR order", "one-step nSSE", [Mark("line", lags[1:51], variances)]),
                Panel(
                    "",
                    "lag (samples)",
                    "autocorrelation",
                    [Mark("line", lags, autocorrelation(training, 100))],
                ),
            ],
            columns=2,
        ),
        Figure(
            "fig-11",
            "Fig. 11. A longer run. The paper's net turned to noise soon after the collapse.",
            [panel("", 1000, iterated(net, training, 300))],
        ),
        Figure(
            "fig-12",
            "Fig. 12. The entry with bands of one sd, from iterated errors at origins 400 to 550.",
            [panel("", 1000, submitted, sd=entry.error_bars(net))],
        ),
        Figure(
            "fig-13",
            "Fig. 13. The same net, started later in the series at evenly spaced origins.",
            [panel(f"from {o}", o, iterated(net, x[:o], 100)) for o in (2000, 4000, 6000, 8000)],
            columns=2,
        ),
    ]
