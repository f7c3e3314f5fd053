"""From fitted methods to their forecasts at a task's origins."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from santafe.data.dataset import Dataset
from santafe.distributions.quantiles import Quantiles
from santafe.distributions.stored import as_arrays
from santafe.evaluation.forecasts import Forecasts, SeriesForecast
from santafe.evaluation.method import Method
from santafe.evaluation.series_tasks import SeriesTask
from santafe.evaluation.task import Task
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.tuned import cap_of, shortfall_of, unwrapped
from santafe.methods.pretrained.base import Pretrained
from santafe.model.variants import traits_of
from santafe.processes.isolation import Outcome
from santafe.protocol.fitted import Prediction
from santafe.protocol.imputation import since_last_break
from santafe.series import Array, histories_before, inputs_before, is_break, split_channels

# It calls a function that forecasts the series with these ids, and says how that ended.
Attempt = Callable[[Callable[[], Any], list[str]], tuple[Outcome, Any]]


class Known(NamedTuple):
    """What a method is given at each origin."""

    origins: Array
    histories: list[Array]
    inputs: list[Array] | None
    imputed: int  # How many of the histories have gaps that the protocol will fill.


def forecasts_by(models: Sequence[Forecaster], task: Task, dataset: Dataset) -> SeriesForecast:
    """`models` are one method's fits, a seed each."""
    known = known_to(models[0], dataset, task.origins(dataset.series), task.inputs)
    predictions = [
        model.protocol_.predict(known.histories, task.horizon, known.inputs) for model in models
    ]
    return _gathered(models, known, predictions)


def add_each_series(
    forecasts: Forecasts, method: Method, tasks: Mapping[str, SeriesTask], attempt: Attempt
) -> None:
    """Fit and forecast. If the series cannot share batches, each is tried by itself."""
    together = None
    if method.forecasts_together and len(tasks) > 1:
        _, together = attempt(partial(_all_together, method, tasks), list(tasks))
    for label, series_task in tasks.items():
        if together:
            forecasts.add(label, Outcome("ok"), together[label])
        elif not forecasts.skipped:
            forecasts.add(label, *attempt(partial(_alone, method, series_task), [label]))


def _alone(method: Method, series_task: SeriesTask) -> SeriesForecast:
    dataset, task = series_task.dataset, method.view_of(series_task.task)
    return forecasts_by(method.fit_for(task).run(dataset.values, dataset.seasons), task, dataset)


def _all_together(method: Method, tasks: Mapping[str, SeriesTask]) -> dict[str, SeriesForecast]:
    prepared = []
    contexts: list[Array] = []
    for dataset, task, _ in tasks.values():
        task = method.view_of(task)
        model = cast(Pretrained, method.fit_for(task).run(dataset.values)[0])
        known = known_to(model, dataset, task.origins(dataset.series), task.inputs)
        rows = slice(len(contexts), len(contexts) + len(known.origins))
        contexts += model.contexts(known.histories, known.inputs, task.horizon)
        prepared.append((model, known, rows))
    whole = model.continued(contexts, task.horizon)
    forecasts = {}
    for label, (model, known, rows) in zip(tasks, prepared, strict=True):
        predicted = Quantiles(whole.levels, whole.values[rows])
        prediction = model.protocol_.completed(predicted, known.histories)
        forecasts[label] = _gathered([model], known, [prediction])
    return forecasts


def known_to(
    model: Forecaster, dataset: Dataset, origins: Array, inputs: Sequence[int] = ()
) -> Known:
    series, further = split_channels(dataset.values[: origins[-1]], inputs)
    histories, imputed = histories_before(series, origins), 0
    if traits_of(model).reads_gaps:
        histories = [series[:end] for end in origins]
    elif (np.isnan(series) & ~is_break(series)).any():
        histories = [since_last_break(series[:end], model.min_history) for end in origins]
        imputed = sum(bool(np.isnan(history).any()) for history in histories)
    return Known(origins, histories, inputs_before(further, origins, histories), imputed)


def _gathered(
    models: Sequence[Forecaster], known: Known, predictions: Sequence[Prediction]
) -> SeriesForecast:
    first, traits = models[0], traits_of(models[0])
    mean, sd = np.stack([prediction.forecast for prediction in predictions], axis=1)
    arrays = {"origins": known.origins, "mean": mean, "sd": sd}
    arrays |= as_arrays([prediction.distribution for prediction in predictions], mean, sd)
    choices = " | ".join(dict.fromkeys(model.describe() for model in models))
    notes = [choices, shortfall_of(first)]
    if known.imputed:
        notes.append(f"gaps imputed before {known.imputed} of the origins")
    return SeriesForecast(
        arrays=arrays,
        chosen="; ".join(filter(None, notes)),
        strategy=traits.strategy,
        ran_away=float(np.mean([prediction.replaced[:, -1] for prediction in predictions])),
        cap=cap_of(first),
        used_inputs=known.inputs is not None and traits.takes_inputs,
        weights=inner.weights_ if isinstance(inner := unwrapped(first), Pretrained) else "",
    )
