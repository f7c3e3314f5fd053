"""The config, and the functions that the rules use."""

import math
import re

from santafe.errors import InputError, nearest
from santafe.workflow import hooks
from snakemake_logger_plugin_santafe.progress import job_name
from santafe.workflow.runner import warm
from santafe.processes.isolation import LONGEST_WAIT

FRESHNESS = hooks.load(config, workflow.config_settings)
PLAN = FRESHNESS.plan
RESULTS = PLAN.results
TABLE_FORMATS = ".csv", ".md", ".tex"
SERIES_TASKS = [name for name, task in PLAN.tasks.items() if task.single]
COLLECTION_TASKS = [name for name, task in PLAN.tasks.items() if not task.single]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    dataset=one_of(PLAN.datasets),
    task=one_of(PLAN.tasks),
    study=one_of(PLAN.studies),
    method="[^/]+",


def state_of(rule, wildcards):
    name = job_name(dict(wildcards.items()))
    known = PLAN.jobs.get(rule, {})
    if name not in known:
        with hooks.plain_errors():
            raise InputError(f"The config has no {rule} {name}. {nearest(name, known)}")
    return FRESHNESS.state(rule, name, forced=workflow.dag_settings.forcerun)


def inputs(rule, **results):
    """A job's `settings` file, and the results that it reads: paths, or functions of the wildcards.

    While the job is up to date they are all ancient, so that no file's time decides anything. It is
    out of date if its record shows other settings, code, libraries or inputs, or if its files have
    changed. Then its settings file is newer than its result.
    """

    def files(wildcards):
        state = state_of(rule, wildcards)
        named = {"settings": state.settings} | {
            name: paths(wildcards) if callable(paths) else paths for name, paths in results.items()
        }
        return named if state.outdated else {name: ancient(paths) for name, paths in named.items()}

    return unpack(files)


def launcher(wildcards, input):
    """What runs `python -m santafe.steps`. As a function of `input`, a new path reruns nothing."""
    return warm.LAUNCHER


def needs(rule, wildcards):
    state_of(rule, wildcards)  # It says so if the config has no such job.
    return PLAN.jobs[rule][job_name(dict(wildcards.items()))].needs


def longest_first(rule):
    """But pretrained models before all, since `make rivals` lets only one run at a time."""
    return lambda wildcards: (
        round(state_of(rule, wildcards).seconds) + 1000 * needs(rule, wildcards).pretrained
    )


def threads_of(rule):
    return lambda wildcards: needs(rule, wildcards).threads


def memory_of(rule):
    return lambda wildcards: 4000 if needs(rule, wildcards).pretrained else 2000


def minutes_of(rule):
    return lambda wildcards: minutes(needs(rule, wildcards).time_limit)


def pretrained_in(rule):
    return lambda wildcards: int(needs(rule, wildcards).pretrained)


def data_of_task(wildcards):
    return RESULTS / f"data/{PLAN.tasks[wildcards.task].dataset}.npz"


def data_of_study(wildcards):
    return [RESULTS / f"data/{name}.npz" for name in PLAN.studies[wildcards.study].datasets]


def fit_of_forecast(wildcards):
    """Tasks and studies share a fit if they ask for the same class, settings, data and seeds."""
    return RESULTS / f"fits/{PLAN.tasks[wildcards.task].fits[wildcards.method]}.npz"


def fits_of_study(wildcards):
    return [RESULTS / f"fits/{name}.npz" for name in PLAN.studies[wildcards.study].fits]


def forecasts_of_task(wildcards):
    return [RESULTS / file for file in PLAN.tasks[wildcards.task].files]


def runs_of_task(wildcards):
    return [RESULTS / file for file in PLAN.free_runs[wildcards.task]]


def all_forecasts(wildcards):
    names = [*PLAN.jobs.get("forecast", {}), *PLAN.jobs.get("batch", {})]
    return [RESULTS / f"forecasts/{name}.npz" for name in names]


# A user's file is a parameter and no input, where braces in its path would be taken for wildcards.
# Its content is part of the job's digest.


def file_of_dataset(wildcards, input):
    return str(PLAN.user_data[wildcards.dataset])


def file_of_task(wildcards, input):
    return str(PLAN.user_data[PLAN.tasks[wildcards.task].dataset])


def file_of_forecast(wildcards, input):
    file = PLAN.tasks[wildcards.task].external[wildcards.method]
    return str(file) if file else []


def minutes(time_limit=None):
    """The time limit must strike before a cluster's does, or a slow method would stop the run."""
    return math.ceil(min(time_limit or PLAN.time_limit, LONGEST_WAIT) / 60) + 5


def minutes_of_forecast(wildcards, attempt):
    """Most forecasts take seconds, so ten in a row share one limit. A second attempt gets it all."""
    job = needs("forecast", wildcards)
    is_short = attempt == 1 and not (job.pretrained or job.time_limit)
    return math.ceil(minutes() / 10) if is_short else minutes(job.time_limit)
