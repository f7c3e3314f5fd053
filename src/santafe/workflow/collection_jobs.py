"""The jobs of a task on a collection: batches of series for each method, and a score."""

import math
import statistics
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from santafe.config.settings import External, Published
from santafe.evaluation.collection.contests import Contest, contests_of
from santafe.evaluation.method import Method
from santafe.evaluation.task import Task
from santafe.workflow import identities
from santafe.workflow.draft import SHORT, Draft, as_forecast, cost_of
from santafe.workflow.names import file_names
from santafe.workflow.plan import PlannedTask
from santafe.workflow.steps import batch, external_collection, score_collection

_ONE_SERIES = 0.02  # CPU seconds within a batch, for a method that learns nothing.
_BATCH = 30  # CPU seconds: worth a job of its own, and short enough to keep all cores busy.


def add_collection_task(draft: Draft, name: str, file: str, task: Task) -> None:
    planned = draft.plan.tasks[file] = PlannedTask(draft.add_dataset(task.dataset), {}, {})
    draft.plan.collection_tasks.append(file)
    asked = score_collection.Settings(name, task, draft.settings.ranked_by(name), {}, {}, {})
    contests = contests_of(task, draft.settings.data.collection_outline(task.dataset)).held
    methods = draft.settings.methods_of(name)
    for label, stem in file_names(methods).items():
        method = methods[label]
        if isinstance(method, Method):
            asked.batches[label] = _add_batches(draft, file, stem, task, method, contests)
            asked.seeds[label] = method.seeds
            planned.batches.extend(asked.batches[label])
            draft.identify(f"{name}/{label}", method, partial(identities.on_collection, task))
        else:
            asked.external[label] = stem
            _add_outside_forecasts(draft, file, stem, task, method)
            draft.identities[f"{name}/{label}"] = identities.on_collection(task, method)
    reads = [
        draft.data_job(planned.dataset),
        *(("batch", f"{file}/{batch}") for batch in planned.batches),
        *(("external_collection", f"{file}/{stem}") for stem in planned.external),
    ]
    draft.add_job("score_collection", file, asked, reads)


def _add_batches(
    draft: Draft, file: str, stem: str, task: Task, method: Method, contests: Mapping[str, Contest]
) -> list[str]:
    """Share a method's series among jobs of a good length, and return their names."""
    usual = statistics.median_low(contest.task.train for contest in contests.values())
    each = _ONE_SERIES + cost_of(method.recipe.build(), method.fit_for(replace(task, train=usual)))
    count = min(math.ceil(each * len(contests) / _BATCH), len(contests))
    names = [f"{stem}/{number}" for number in range(count)]
    data = draft.data_job(draft.add_dataset(task.dataset))
    for number, name in enumerate(names):
        asked = batch.Settings(as_forecast(task), method, number, count, draft.config.time_limit)
        seconds = SHORT + each * len(contests) / count
        draft.add_job(
            "batch", f"{file}/{name}", asked, [data], draft.digest_of(method.recipe), seconds
        )
    return names


def _add_outside_forecasts(
    draft: Draft, file: str, stem: str, task: Task, source: External | Published
) -> None:
    if isinstance(source, External):
        path, content = source.path, draft.content_of(source.path)
        asked = external_collection.Settings(as_forecast(task), "", None)
    else:
        path, content = None, None
        cache = draft.plan.places.cache
        asked = external_collection.Settings(as_forecast(task), source.model, cache)
    draft.plan.tasks[file].external[stem] = path
    data = draft.data_job(draft.add_dataset(task.dataset))
    draft.add_job("external_collection", f"{file}/{stem}", asked, [data], content)
