import textwrap
from argparse import Namespace
from typing import Any

from santafe.cli.common import config_path
from santafe.config.settings import ChosenStudy, Settings
from santafe.evaluation.method import Method
from santafe.evaluation.metrics.configured import all_metrics
from santafe.studies import STUDIES, study_class


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    print("Data sets")
    for name in settings.dataset_names:
        if entry := settings.user_files.get(name):
            _line(name, str(entry.path))
        else:
            data = settings.built_in_data(name)
            noise = f", with {data.noise:.0%} noise" if data.noise else ""
            _line(name, f"{data.about.title}; {data.length:,} values{noise}")
    print("\nTasks")
    for name in settings.task_names:
        task = settings.task(name)
        learned = f"{task.train:,}" if task.train > 0 else f"all but {-task.train:,}"
        text = f"{task.dataset}: learn {learned}, horizons {list(task.horizons)}"
        text += f", stride {task.stride}"
        if task.inputs:
            text += f", {len(task.inputs)} inputs"
        _line(name, text)
    print("\nMethods")
    for name, listed in settings.method_entries.items():
        if listed.tasks == [] and listed.class_:  # Its library need not be installed.
            _line(name, f"{listed.class_}({_pairs(listed.params)}), only where a task names it")
            continue
        for label, method in settings.methods(name).items():
            if isinstance(method, Method):
                recipe = method.recipe
                tuned = {key: f"best of {values}" for key, values in recipe.tune.items()}
                cap = {"max_train": method.max_train} if method.max_train else {}
                text = f"{recipe.path.rpartition('.')[2]}({_pairs(recipe.params | tuned | cap)})"
                if recipe.budget:
                    text += f", within {recipe.budget:g} CPU s"
                _line(label, text)
            else:
                _line(label, f"forecasts in {method.path}")
    print("\nStudies")
    built_in = {name: ChosenStudy(study_class(name), {}) for name in STUDIES}
    for name, (kind, options) in (built_in | settings.studies()).items():
        title = kind.heading().title
        _line(name, f"{title}{'' if title.endswith('?') else '.'} {_pairs(vars(kind(**options)))}")
    print("\nMetrics")
    for name, metric in all_metrics(settings.metric_recipes).items():
        _line(name, metric.meaning)


def _pairs(values: dict[str, Any]) -> str:
    return ", ".join(f"{key}={value}" for key, value in values.items())


def _line(name: str, text: str) -> None:
    print(textwrap.fill(text, 100, initial_indent=f"  {name:25} ", subsequent_indent=" " * 28))
