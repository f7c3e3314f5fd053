"""The jobs of a task on one series: a fit and a forecast for each method, and a score."""

from functools import partial

from santafe.config.settings import External
from santafe.evaluation.method import Method
from santafe.evaluation.task import Task
from santafe.workflow import identities
from santafe.workflow.draft import Draft, as_forecast
from santafe.workflow.names import file_names
from santafe.workflow.plan import PlannedTask
from santafe.workflow.steps import external, forecast, score


def add_series_task(draft: Draft, name: str, file: str, task: Task) -> None:
    planned = draft.plan.tasks[file] = PlannedTask(draft.add_dataset(task.dataset), {}, {})
    draft.plan.series_tasks.append(file)
    asked = score.Settings(name, task, forecasts={}, external={})
    data = draft.data_job(planned.dataset)
    reads = [data]
    methods = draft.settings.methods_of(name)
    for label, stem in file_names(methods).items():
        method, job = methods[label], f"{file}/{stem}"
        if isinstance(method, External):
            planned.external[stem] = method.path
            asked.external[label] = stem
            content = draft.content_of(method.path)
            draft.add_job("external", job, external.Settings(as_forecast(task)), [data], content)
            reads.append(("external", job))
        elif isinstance(method, Method):
            forecasting = _forecast_settings(draft, task, method)
            planned.fits[stem] = forecasting.fit
            asked.forecasts[label] = stem
            identity = partial(identities.of_forecast, task, forecasting)
            draft.identify(f"{name}/{label}", method, identity)
            draft.add_job("forecast", job, forecasting, [data, ("fit", forecasting.fit)])
            reads.append(("forecast", job))
    draft.add_job("score", file, asked, reads)


def _forecast_settings(draft: Draft, task: Task, method: Method) -> forecast.Settings:
    task = method.view_of(task)
    wanted = method.fit_for(task)
    return forecast.Settings(
        task=as_forecast(task),
        fit=draft.add_fit(wanted),
        folder=method.recipe.folder,
        seeds=list(method.seeds),
        learned_from=wanted.stop - wanted.start,
        strategy=method.traits.strategy,
        time_limit=draft.config.time_limit,
    )
