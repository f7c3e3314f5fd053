"""The figures of a collection's board."""

from collections.abc import Collection as Names

import numpy as np

from santafe.data.collection import Collection
from santafe.distributions.interface import Z95
from santafe.evaluation.collection.standings import Standings
from santafe.series import spread_evenly
from santafe.specs import TRUTH, Figure, Mark, Panel

_OWN_METHODS = 10
_OUTSIDE_METHODS = 6
_EXAMPLES = 6


def collection_figures(
    standings: Standings, collection: Collection, outside: Names[str]
) -> list[Figure]:
    if not standings.ranking:
        return []
    figures = [_examples(standings, collection)]
    if max(standings.horizons) > 1:
        figures.insert(0, _error_against_time(standings, collection, outside))
    return figures


def _error_against_time(
    standings: Standings, collection: Collection, outside: Names[str]
) -> Figure:
    metric = standings.ranked_by
    times = np.arange(1, max(standings.horizons) + 1) / collection.steps_in_unit
    curves = {
        method: np.median(standings.scores[method][metric].mean(axis=0), axis=0)
        for method in standings.ranking
    }
    own = [method for method in curves if method not in outside][:_OWN_METHODS]
    others = [method for method in curves if method in outside][:_OUTSIDE_METHODS]
    groups = {"Fitted here": [Mark("line", times, curves[m], m, like=m) for m in own]}
    if others:
        marks = [Mark("line", times, curves[method], method) for method in others]
        marks += [Mark("line", times, curves[method], method, like=TRUTH) for method in own[:1]]
        groups["The best forecasts made elsewhere"] = marks
    top = 1.05 * max(curves[method].max() for method in [*own, *others])
    axes = f"time ahead ({collection.about.time_unit}s)", f"median {metric}"
    panels = [
        Panel(f"{title}: {collection.about.title}", *axes, marks, ylim=(0, top) if top else None)
        for title, marks in groups.items()
        if marks
    ]
    caption = f"The leading methods' {metric} over all steps up to each time: the median series."
    return Figure("horizon", caption, panels)


def _examples(standings: Standings, collection: Collection) -> Figure:
    leader = standings.ranking[0]
    scores, labels = standings.by_series[leader], list(standings.contests)
    finished = np.argsort(scores)[: np.isfinite(scores).sum()]
    panels = []
    for place in spread_evenly(finished, _EXAMPLES):
        label = labels[place]
        dataset, task, origins = standings.contests[label]
        forecast = standings.forecasts[leader].finished[label]
        steps = np.arange(-min(2 * task.horizon + 20, origins[0]), task.horizon)
        times = (steps + 1) / collection.steps_in_unit
        band = None if forecast.sd is None else Z95 * forecast.sd[0, 0]
        marks = [
            Mark("line", times[steps >= 0], forecast.mean[0, 0], leader, band, leader),
            Mark("line", times, dataset.series[origins[0] + steps], TRUTH),
        ]
        title = f"{label[:30]}: {standings.ranked_by} {scores[place]:.3g}"
        panels.append(Panel(title, f"time ahead ({collection.about.time_unit}s)", "", marks))
    caption = (
        f"The first forecast of {leader}, with its 95% band, on series that are evenly spaced "
        "from its best to its worst."
    )
    return Figure("forecasts", caption, panels, columns=2)
