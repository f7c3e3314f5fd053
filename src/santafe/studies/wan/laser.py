from dataclasses import dataclass

import numpy as np

from santafe.analysis.spectral import autocorrelation
from santafe.methods.baselines.naive import Mean
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit
from santafe.methods.linear.ar import Orders
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.series import Array, lag_windows
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies import contest
from santafe.studies.base import WAN, Data, Models, Study
from santafe.studies.forecasts import against_truth
from santafe.studies.rows import medians
from santafe.studies.wan import entry
from santafe.studies.wan.entry import MATCHING_NSSE, PUBLISHED_NSSE, share_matching

_MATCHING_FACTORS = 1, 1.5, 2, 3, 5, 10  # Times the entry's nSSE.
_RANDOM_PICKS = 2000


@dataclass(kw_only=True)
class LaserEntry(Study):
    """Table 2 and Figs. 9 to 13: the winning laser entry, retrained.

    Each seed trains several nets. As Wan did, it keeps the one whose iterated forecasts of the
    training data are best. The figures show the best of all nets by that test.
    """

    section = WAN
    datasets = ("laser",)

    seeds: Count = 16

    def fits(self) -> dict[str, Fit]:
        return entry.our_fits(self.seeds) | {"ar25": Fit("laser", contest.TRAIN, "ar25")}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        training = x[: contest.TRAIN]
        nets, (linear,) = entry.our_nets(models), models["ar25"]
        by_seed = [entry.scores(net, x) for net in nets]
        constant = entry.scores(Mean().fit(training), x)
        measured = {key: score.with_null(constant[key]) for key, score in medians(by_seed).items()}
        summary = [{"measure": key} | score.as_cells() for key, score in measured.items()]

        def error(model: Forecaster) -> float:
            return entry.iterated_nsse(model, x, contest.WINDOW)

        errors = np.array([list(map(error, entry.candidates_of(net))) for net in nets])
        kept = np.array([net.selection_errors_.argmin() for net in nets])
        selected = errors[np.arange(len(nets)), kept]
        constant_matches = share_matching(constant["iterated 1001-1100"])
        variances = Orders.of(*lag_windows(training, 50)).residual_variances() / training.var()
        measured |= {
            "share matching": Measured(share_matching(errors)).with_null(constant_matches),
            "selected over all": gain_of_selection(errors, kept),
            "AR 50 over AR 15": Measured(variances[49] / variances[14]),
            "FIR over AR": measured["iterated 1001-1100"].over(error(linear)),
        }

        seeds = [{"seed": net.seed} | row for net, row in zip(nets, by_seed, strict=True)]
        tables = [
            Table("table-2", "nSSE over each stretch, and nalL, over the seeds.", summary),
            *_selection_tables(errors.ravel(), selected),
            Table("seeds", "Every seed. Ideal bars are chosen knowing the truth.", seeds),
            Table("nets", "Every net, selected or not.", _every_net(nets, errors, kept)),
        ]
        shown = min(nets, key=lambda net: net.selection_errors_.min())
        which = (
            f"It is the best of {errors.size} nets by Wan's test on training data, that of seed "
            f"{shown.seed}. Its nSSE is {by_seed[nets.index(shown)]['submitted']:.2g}, and the "
            f"median over the seeds {measured['submitted'].value:.2g}."
        )
        return Findings(tables, _figures(shown, which, linear, variances, x), measured)


def gain_of_selection(errors: Array, kept: Array) -> Measured:
    """The kept nets' median error over that of all nets. Its null keeps nets at random.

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
            "count": len(errors),
            "median nSSE": np.median(errors),
            "share matching the entry": share_matching(errors),
        }
        for name, errors in groups.items()
    ]
    matching = [
        {"times the entry's nSSE": factor}
        | {name: np.mean(errors <= factor * PUBLISHED_NSSE) for name, errors in groups.items()}
        for factor in _MATCHING_FACTORS
    ]
    caption = f"Matching the entry: an iterated nSSE of {MATCHING_NSSE:g} or less."
    return [
        Table("selection", caption, selection),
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


def _figures(net: FIRNet, which: str, ar: Forecaster, variances: Array, x: Array) -> list[Figure]:
    """`which` says how the net was picked, and `variances` are the AR models' errors by order."""

    def panel(title: str, origin: int, mean: Array, sd: Array | None = None) -> Panel:
        return Panel(title, *contest.AXES, against_truth(x, origin, mean, "fir-published", sd))

    submitted = entry.submission(net.simulate(100), x[:1000])
    linear_marks = against_truth(x, 1000, ar.forecast(100).mean, "ar25")
    title = "Wan's net: 75 iterated steps, then 25 copied from the training set"
    by_order = Mark("line", np.arange(1, 51), variances)
    by_lag = Mark("line", np.arange(101), autocorrelation(x[:1000], 100))
    return [
        Figure(
            "fig-9",
            f"Fig. 9. A retrained net and a linear forecast against the truth. {which}",
            [panel(title, 1000, submitted), Panel("AR(25), iterated", *contest.AXES, linear_marks)],
        ),
        Figure(
            "fig-10",
            "Fig. 10. What linear analysis says about the length of the first filters.",
            [
                Panel("", "AR order", "one-step nSSE", [by_order]),
                Panel("", "lag (samples)", "autocorrelation", [by_lag]),
            ],
            columns=2,
        ),
        Figure(
            "fig-11",
            "Fig. 11. A longer run. The paper's net turned to noise soon after the collapse.",
            [panel("", 1000, net.simulate(300))],
        ),
        Figure(
            "fig-12",
            "Fig. 12. The entry with bands of one sd, from iterated errors at origins 400 to 550.",
            [panel("", 1000, submitted, entry.error_bars(net))],
        ),
        Figure(
            "fig-13",
            "Fig. 13. The same net, started later in the series at evenly spaced origins.",
            [panel(f"from {o}", o, net.simulate(100, x[:o])) for o in (2000, 4000, 6000, 8000)],
            columns=2,
        ),
    ]
