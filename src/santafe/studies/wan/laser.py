from dataclasses import dataclass

import numpy as np

from santafe.analysis.spectral import autocorrelation
from santafe.evaluation.metrics import negative_log_likelihood, nsse
from santafe.exhibits import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.fir import FIRNet
from santafe.methods.linear import residual_variances
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit
from santafe.series import Array, lag_windows
from santafe.studies.base import LASER_AXES, LASER_TRAIN, WAN, Data, Models, Study, one_step

_ITERATED, _SPLICED = 75, 25
_MATCH = 2 * 0.0551  # A net "matches the entry" within a factor of two of its iterated score.
_SEEDS_PER_FIT = 4  # The first four are those of the laser tasks, whose fit is reused.
_SINGLE = {
    "100-1000": (99, 1000),
    "900-1000": (900, 1000),
    "1001-1050": (1000, 1050),
    "1001-1100": (1000, 1100),
}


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
        seeds = range(self.seeds)
        blocks = [seeds[i : i + _SEEDS_PER_FIT] for i in seeds[::_SEEDS_PER_FIT]]
        fits = {f"fir {block[0]}": Fit("laser", LASER_TRAIN, "fir", block) for block in blocks}
        return fits | {"ar25": Fit("laser", LASER_TRAIN, "ar25")}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        nets = [net for label, block in models.items() if label != "ar25" for net in block]
        by_seed = [_scores(net, x) for net in nets]
        measured = {key: Measured.median([s[key] for s in by_seed]) for key in by_seed[0]}
        summary = [
            {"measure": key, "median": m.value, "lowest": m.low, "highest": m.high}
            for key, m in measured.items()
        ]

        every_net = [
            {
                "seed": net.seed,
                "candidate": index,
                "selected": index == int(net.selection_errors_.argmin()),
            }
            | {"selection error": float(net.selection_errors_[index])}
            | {"iterated 1001-1100": nsse(x[1000:1100], _iterate(net, x[:1000], 100, weights))}
            for net in nets
            for index, weights in enumerate(net.candidates_)
        ]
        scores = np.array([row["iterated 1001-1100"] for row in every_net])
        selected = np.array([row["selected"] for row in every_net])
        selection = [
            {"nets": name, "count": len(own), "median nSSE": float(np.median(own))}
            | {"share matching the entry": float(np.mean(own <= _MATCH))}
            for name, own in [("all", scores), ("selected", scores[selected])]
        ]
        variances = residual_variances(*lag_windows(x[:LASER_TRAIN], 50)) / x[:LASER_TRAIN].var()
        measured |= {
            "share matching": Measured(float(np.mean(scores <= _MATCH))),
            "selected over all": Measured(float(np.median(scores[selected]) / np.median(scores))),
            "AR 50 over AR 15": Measured(variances[49] / variances[14]),
        }
        linear = models["ar25"][0].forecast(100).mean
        measured["FIR over AR"] = Measured.median(scores[selected] / nsse(x[1000:1100], linear))

        tables = [
            Table("table-2", "nSSE over each stretch, and nalL, over the seeds.", summary),
            Table(
                "selection",
                f"Matching the entry: an iterated nSSE of {_MATCH:g} or less.",
                selection,
            ),
            Table(
                "seeds",
                "Every seed.",
                [{"seed": n.seed} | s for n, s in zip(nets, by_seed, strict=True)],
            ),
            Table("nets", "Every net, selected or not.", every_net),
        ]
        shown = min(nets, key=lambda net: net.selection_errors_.min())
        return Findings(tables, _figures(shown, linear, variances, x), measured)


def submission(net: FIRNet, training: Array) -> Array:
    """75 iterated steps, then the 25 that follow the training stretch most like their last 25."""
    iterated = _iterate(net, training, _ITERATED)
    windows, following = lag_windows(training, _SPLICED, _SPLICED)
    return np.append(
        iterated, following[((windows - iterated[-_SPLICED:]) ** 2).sum(axis=1).argmin()]
    )


def _error_bars(net: FIRNet, training: Array) -> Array:
    return net._rms(training, 400, 550, 100)


def _iterate(net: FIRNet, history: Array, steps: int, weights: Array | None = None) -> Array:
    recent = net.preprocessing_.recent([history], net._context)
    own = net.weights_ if weights is None else weights
    return net.preprocessing_.restore(net._shape.extend(own, recent, steps))[0]


def _scores(net: FIRNet, x: Array) -> dict[str, float]:
    scores = {
        f"single {name}": nsse(x[a:b], one_step(net, x, a, b)) for name, (a, b) in _SINGLE.items()
    }
    for name, (a, b) in list(_SINGLE.items())[1:]:
        scores[f"iterated {name}"] = nsse(x[a:b], _iterate(net, x[:a], b - a))
    training, truth = x[:LASER_TRAIN], x[1000:1100]
    entry = submission(net, training)
    nats = float(negative_log_likelihood(truth, entry, _error_bars(net, training), 1).mean())
    return scores | {
        "submitted": nsse(truth, entry),
        "nalL nats": nats,
        "nalL base 10": nats / np.log(10),
    }


def _figures(net: FIRNet, linear: Array, variances: Array, x: Array) -> list[Figure]:
    def panel(
        title: str, origin: int, mean: Array, label: str = "fir", sd: Array | None = None
    ) -> Panel:
        times = origin + np.arange(len(mean))
        marks = [
            Mark("line", times + 1, mean, label, sd),
            Mark("joined", times + 1, x[times], TRUTH),
        ]
        return Panel(title, *LASER_AXES, marks)

    training = x[:LASER_TRAIN]
    entry, lags = submission(net, training), np.arange(101)
    return [
        Figure(
            "fig-9",
            "Fig. 9. The entry and a linear forecast against the truth. Watch the collapse.",
            [
                panel("75 iterated steps, 25 spliced", 1000, entry),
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
            [panel("", 1000, _iterate(net, training, 300))],
        ),
        Figure(
            "fig-12",
            "Fig. 12. The entry with bands of one sd, from iterated errors at origins 400 to 550.",
            [panel("", 1000, entry, sd=_error_bars(net, training))],
        ),
        Figure(
            "fig-13",
            "Fig. 13. The same net, started later in the series at evenly spaced origins.",
            [panel(f"from {o}", o, _iterate(net, x[:o], 100)) for o in (2000, 4000, 6000, 8000)],
            columns=2,
        ),
    ]
