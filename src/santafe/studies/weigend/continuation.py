from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from santafe.analysis.embedding import delay_embedding
from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit
from santafe.model.parameters import Count
from santafe.series import Array, join, upsampled_phases
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.studies.base import LASER_AXES, LASER_TRAIN, WEIGEND, Data, Models, Study, iterated

_STEPS = 500
_CONTEST = 100  # Steps that the contest asked for.
_DIMENSION = 8


@dataclass(kw_only=True)
class Continuation(Study):
    """Figs. 12.7 and 12.8: the two best laser entries, continued for 500 steps.

    To tell whether a forecast stays on the attractor, we take its windows of eight values after
    step 100 and measure how far each is from the nearest window of the upsampled training set.
    """

    section = WEIGEND
    datasets = ("laser",)

    seeds: Count = 4

    def fits(self) -> dict[str, Fit]:
        return {
            name: Fit("laser", LASER_TRAIN, f"{name}-published", range(self.seeds))
            for name in ("local-svd", "fir")
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        times = LASER_TRAIN + np.arange(_STEPS)
        training, truth = x[:LASER_TRAIN], x[times]
        attractor = KDTree(delay_embedding(join(upsampled_phases(training, 16)), _DIMENSION))

        def distance(path: Array) -> float:
            to_nearest, _ = attractor.query(delay_embedding(path[_CONTEST:], _DIMENSION))
            return float(to_nearest.mean())

        paths = {
            name: [iterated(m, training, _STEPS) for m in group] for name, group in models.items()
        }
        paths[TRUTH] = [truth]
        distances = {name: [distance(path) for path in own] for name, own in paths.items()}
        rows = [
            {
                "forecast": name,
                "seed": seed,
                "nSSE at 100": nsse(truth[:_CONTEST], path[:_CONTEST]),
                "distance": distances[name][seed],
            }
            for name, own in paths.items()
            for seed, path in enumerate(own)
        ]
        (true,) = distances[TRUTH]
        constant = distance(np.full(_STEPS, training.mean()))
        local = Measured(distances["local-svd"][0])
        nets = Measured.median(distances["fir"])
        measured = {
            "local over truth": local.with_null(constant).over(true),
            "net over truth": nets.with_null(constant).over(true),
        }

        def panel(name: str, steps: int, sd: Array | None) -> Panel:
            samples = times[:steps] + 1
            marks = [
                Mark("line", samples, paths[name][0][:steps], name, sd),
                Mark("line" if sd is None else "joined", samples, truth[:steps], TRUTH),
            ]
            return Panel(f"{name} (iterated)", *LASER_AXES, marks)

        short = [
            panel(name, _CONTEST, group[0].forecast(_CONTEST).sd) for name, group in models.items()
        ]
        long = [panel(name, _STEPS, None) for name in models]
        return Findings(
            [
                Table(
                    "attractor", "Mean distance from the training set's attractor, in counts.", rows
                )
            ],
            [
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
            ],
            measured,
        )
