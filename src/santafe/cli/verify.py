"""`santafe verify`: compare a results folder with the reference run."""

import sys
from argparse import Namespace

from santafe.config.settings import Settings
from santafe.evaluation.verification import Sensitivity, Verification
from santafe.paths import REFERENCE


def built_in_sensitivity() -> Sensitivity:
    """What the built-in methods say about rounding errors."""
    settings = Settings()
    methods = {name: settings.method(name).recipe.build() for name in settings.config.methods}
    tasks = [settings.task_entry(name) for name in settings.config.tasks]
    return Sensitivity(
        methods={name for name, method in methods.items() if method.traits.sensitive},
        networks={
            (name, str(task.dataset))
            for name, method in methods.items()
            for task in tasks
            if (fewest := method.networks_from_) and (task.train or 0) >= fewest
        },
    )


def main(arguments: Namespace) -> None:
    reference = arguments.reference or REFERENCE
    report = Verification(arguments.results, reference, built_in_sensitivity())
    for title, lines in [
        ("Not compared", report.not_compared),
        ("Different", report.differences),
        ("Likely cause", report.causes),
    ]:
        if lines:
            print(f"{title}:", *lines, sep="\n  ", end="\n\n")
    verdict = f"{len(report.differences)} differ" if report.differences else "all agree"
    print(f"{report.compared} results compared with the reference: {verdict}.")
    if report.differences:
        sys.exit(1)
