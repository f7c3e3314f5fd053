"""`santafe verify`: compare a results folder with the reference run."""

import sys
from argparse import Namespace

from santafe.config.settings import Settings
from santafe.evaluation.verification import Sensitivity, Verification
from santafe.paths import REFERENCE


def built_in_sensitivity() -> Sensitivity:
    """What the built-in methods' traits say about rounding errors."""
    settings = Settings()
    traits = {name: settings.method(name).traits for name in settings.method_entries}
    tasks = [settings.task_entry(name) for name in settings.config.tasks]
    return Sensitivity(
        methods={name for name in traits if traits[name].sensitive},
        networks={
            (name, str(task.dataset))
            for name in traits
            for task in tasks
            if (fewest := traits[name].networks_from) and (task.train or 0) >= fewest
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
