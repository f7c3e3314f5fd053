"""The jobs of a task: each method's forecasts and free runs, and their scores."""

import math
import statistics
from dataclasses import replace
from functools import cached_property, partial

from santafe.config.settings import External, Published
from santafe.evaluation.method import Method
from santafe.evaluation.series_tasks import SeriesTask, series_tasks
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import Recipe
from santafe.workflow import identities
from santafe.workflow.draft import SHORT, Draft, as_forecast, cost_of, needs_of
from santafe.workflow.names import file_names
from santafe.workflow.plan import JobKey, PlannedTask
from santafe.workflow.steps import batch, external, forecast, score, score_runs, simulate

_ONE_SERIES = 0.02  # CPU seconds within a batch, for a method that learns nothing.
_BATCH = 30  # CPU seconds: worth a job of its own, and short enough to keep all cores busy.
_PRETRAINED_BATCH = 300  # Each job takes seconds to load its model.


class TaskJobs:
    """On one series, a fit is a job, which other tasks share. A collection is fitted in batches."""

    def __init__(self, draft: Draft, name: str, file: str, task: Task) -> None:
        self.draft, self.name, self.file, self.task = draft, name, file, task
        self.single = not draft.settings.data.is_collection(task.dataset)
        self.planned = PlannedTask(draft.add_dataset(task.dataset), self.single)
        self.data = draft.data_job(self.planned.dataset)

    def add(self) -> JobKey:
        """Add them all to the plan, and return the one that scores."""
        settings = self.draft.settings
        self.draft.plan.tasks[self.file] = self.planned
        methods = settings.methods_of(self.name)
        fitted: dict[str, list[JobKey]] = {}
        outside: dict[str, list[JobKey]] = {}
        for label, stem in file_names(methods).items():
            method, result = methods[label], f"{self.name}/{label}"
            if not isinstance(method, Method):
                outside[label] = [self._add_outside(result, stem, method)]
            elif self.single:
                fitted[label] = [self._add_forecast(result, stem, method)]
            else:
                fitted[label] = self._add_batches(result, stem, method)
        files = {
            label: [f"{folder}/{job}.npz" for _, job in jobs]
            for folder, by_method in (("forecasts", fitted), ("external", outside))
            for label, jobs in by_method.items()
        }
        self.planned.files.extend(file for each in files.values() for file in each)
        metrics = settings.metric_recipes
        entrants = {
            label: entrant
            for name in settings.entries_of(self.name)
            for label, entrant in settings.entrants(name, self.task.dataset).items()
        }
        ranked_by = settings.ranked_by(self.name)
        asked = score.Settings(self.name, self.task, ranked_by, metrics, files, entrants)
        reads = [self.data, *(job for jobs in (fitted | outside).values() for job in jobs)]
        code = [self.draft.digest_of(Recipe(each.path, each.params)) for each in metrics.values()]
        return self.draft.add_job(self._rule("score"), self.file, asked, reads, code)

    def add_long_runs(self, steps: int, board: JobKey) -> JobKey:
        """After `add`: the free runs of the methods that are fitted here, and their score."""
        draft, task = self.draft, as_forecast(self.task)
        methods = draft.settings.methods_of(self.name)
        jobs = {}
        for label, stem in file_names(methods).items():
            if isinstance(method := methods[label], Method):
                recipe = method.recipe
                limit = draft.time_limit_of(recipe)
                jobs[label] = draft.add_job(
                    "simulate",
                    f"{self.file}/{stem}",
                    simulate.Settings(
                        task, steps, recipe.folder, method.seeds, limit, recipe.python
                    ),
                    [self.data, ("fit", self.planned.fits[stem])],
                    needs=needs_of(recipe, method.traits),
                )
        files = {label: f"free-runs/{job}.npz" for label, (_, job) in jobs.items()}
        draft.plan.free_runs[self.file] = list(files.values())
        asked = score_runs.Settings(self.name, task, steps, files)
        return draft.add_job("score_runs", self.file, asked, [self.data, board, *jobs.values()])

    def _rule(self, name: str) -> str:
        return name if self.single else f"{name}_collection"

    def _add_forecast(self, result: str, stem: str, method: Method) -> JobKey:
        task = method.view_of(self.task)
        wanted = method.fit_for(task)
        asked = forecast.Settings(
            task=as_forecast(task),
            fit=self.draft.add_fit(wanted, method.traits),
            folder=method.recipe.folder,
            seeds=list(method.seeds),
            learned_from=wanted.stop - wanted.start,
            strategy=method.traits.strategy,
            time_limit=self.draft.time_limit_of(method.recipe),
            python=method.recipe.python,
        )
        self.planned.fits[stem] = asked.fit
        self.draft.identify(result, method, partial(identities.of_forecast, self.task, asked))
        reads = [self.data, ("fit", asked.fit)]
        seconds = SHORT + (cost_of(wanted, self._origins) if method.traits.pretrained else 0)
        needs = needs_of(method.recipe, method.traits)
        job = f"{self.file}/{stem}"
        return self.draft.add_job("forecast", job, asked, reads, seconds=seconds, needs=needs)

    def _add_batches(self, result: str, stem: str, method: Method) -> list[JobKey]:
        """Share a method's series among jobs of a good length."""
        draft, task = self.draft, self.task
        draft.identify(result, method, partial(identities.on_collection, task))
        lengths = [each.task.train for each in self._series]
        usual, series = replace(task, train=statistics.median_low(lengths)), len(lengths)
        origins = self._origins // series if method.traits.pretrained else 0
        seconds = series * (_ONE_SERIES + cost_of(method.fit_for(usual), origins))
        length = _PRETRAINED_BATCH if method.traits.pretrained else _BATCH
        count = min(math.ceil(seconds / length), series)
        limit = draft.time_limit_of(method.recipe)
        return [
            draft.add_job(
                "batch",
                f"{self.file}/{stem}/{number}",
                batch.Settings(as_forecast(task), method, number, count, limit),
                [self.data],
                draft.digest_of(method.recipe),
                SHORT + seconds / count,
                needs_of(method.recipe, method.traits),
            )
            for number in range(count)
        ]

    @cached_property
    def _series(self) -> list[SeriesTask]:
        outline = self.draft.settings.data.outline(self.task.dataset)
        return list(series_tasks(self.task, outline).scored.values())

    @property
    def _origins(self) -> int:
        return sum(len(each.origins) for each in self._series)

    def _add_outside(self, result: str, stem: str, source: External | Published) -> JobKey:
        path, model = (source.path, "") if isinstance(source, External) else (None, source.model)
        self.planned.external[stem] = path
        if not self.single:
            self.draft.identities[result] = identities.on_collection(self.task, source)
        asked = external.Settings(as_forecast(self.task), model, self.draft.plan.places.cache)
        content = path and self.draft.content_of(path)
        job = f"{self.file}/{stem}"
        return self.draft.add_job(self._rule("external"), job, asked, [self.data], content)
