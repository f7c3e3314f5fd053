import textwrap
from argparse import Namespace
from typing import Any

from santafe.cli.common import config_path
from santafe.config.settings import Settings
from santafe.data.catalogue import BUILT_IN
from santafe.evaluation.method import Method
from santafe.studies import STUDIES, study_class


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    print("Data sets")
    for name in settings.dataset_names:
        own = settings.config.datasets.get(name)
        _line(
            name,
            own.path if own else f"{BUILT_IN[name].about.title}; {BUILT_IN[name].length:,} values",
        )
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
    for name in settings.method_entries:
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
    for name in STUDIES:
        study = study_class(name)()
        _line(name, f"{study.__doc__.splitlines()[0]} {_pairs(vars(study))}")


def _pairs(values: dict[str, Any]) -> str:
    return ", ".join(f"{key}={value}" for key, value in values.items())


def _line(name: str, text: str) -> None:
    print(textwrap.fill(text, 100, initial_indent=f"  {name:25} ", subsequent_indent=" " * 28))
