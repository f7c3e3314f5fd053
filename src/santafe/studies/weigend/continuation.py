from dataclasses import dataclass, replace

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit
from santafe.model.parameters import Count
from santafe.modelling.fate import TrainingWindows
from santafe.modelling.real_data import RealData
from santafe.series import Array, join, upsampled_phases
from santafe.specs import TRUTH, Figure, Findings, Measured, Panel, Table
from santafe.studies import contest
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.forecasts import against_truth

_STEPS = 500
_DIMENSION = 8


@dataclass(kw_only=True)
class Continuation(Study):
    """Figs. 12.7 and 12.8: the two best laser entries, continued for 500 steps.

    To tell whether a forecast stays on the attractor, we take its windows of eight values after
    step 100 and measure how far each is from the nearest window of the upsampled training set.
    The table also judges each run as the long-run boards do.
    """

    section = WEIGEND
    datasets = ("laser",)

    seeds: Count = 4

    def fits(self) -> dict[str, Fit]:
        return {
            name: Fit("laser", contest.TRAIN, f"{name}-published", range(self.seeds))
            for name in ("local-svd", "fir")
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        training, truth = x[: contest.TRAIN], x[contest.TRAIN :][:_STEPS]
        attractor = TrainingWindows(join(upsampled_phases(training, 16)), _DIMENSION)
        real = RealData(training, x[contest.TRAIN :], _STEPS)

        def distance(path: Array) -> float:
            return float(attractor.distances(path[contest.STEPS :]).mean())

        paths = {name: [model.simulate(_STEPS) for model in models[name]] for name in models}
        paths[TRUTH] = [truth]
        distances = {name: [distance(path) for path in paths[name]] for name in paths}
        rows = [
            {
                "forecast": name,
                "seed": seed,
                "nSSE at 100": nsse(x[contest.WINDOW], path[: contest.STEPS]),
                "distance": distances[name][seed],
                "attractor distance": verdict.attractor,
                "fate": verdict.fate.name,
            }
            for name in paths
            for seed, path in enumerate(paths[name])
            for verdict in [real.verdict(path, 0, is_real=name == TRUTH)]
        ]
        (true,) = distances[TRUTH]
        constant = distance(np.full(_STEPS, training.mean()))
        measured = {
            "local over truth": Measured(distances["local-svd"][0]).with_null(constant).over(true),
            "net over truth": Measured.median(distances["fir"]).with_null(constant).over(true),
        }

        short, long = [], []
        for name, (model, *_) in models.items():
            method, path = f"{name}-published", paths[name][0]
            title = f"{method} (iterated)"
            sd = model.forecast(contest.STEPS).sd
            marks = against_truth(x, contest.TRAIN, path[: contest.STEPS], method, sd)
            short.append(Panel(title, *contest.AXES, marks))
            line, dots = against_truth(x, contest.TRAIN, path, method)
            long.append(Panel(title, *contest.AXES, [line, replace(dots, kind="line")]))
        figures = [
            Figure(
                "fig-12-7",
                "Fig. 12.7. The contest window, with bands of one sd; first seed.",
                short,
            ),
            Figure(
                "fig-12-8",
                "Fig. 12.8. The phase is lost; does each still look like the laser?",
                long,
            ),
        ]
        caption = (
            "Distance is the mean distance from the training set's attractor, in counts. The "
            "attractor distance, from 0 to 1, is that from the laser's later values."
        )
        return Findings([Table("attractor", caption, rows)], figures, measured)
