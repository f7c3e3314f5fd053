import sys
from argparse import Namespace

from santafe.config.settings import Settings
from santafe.evaluation.verification import verify
from santafe.paths import REFERENCE


def sensitive_methods() -> set[str]:
    settings = Settings()
    return {name for name in settings.method_entries if settings.method(name).traits.sensitive}


def main(arguments: Namespace) -> None:
    report = verify(arguments.results, arguments.reference or REFERENCE, sensitive_methods())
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
