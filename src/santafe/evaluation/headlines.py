"""The sentences that open the report and close a run, computed from the results."""

from collections.abc import Sequence

from santafe.evaluation.claims import VERDICTS, is_counted, tallies, tally
from santafe.exhibits import Row


def on_claims(claims: Sequence[Row]) -> str:
    """The verdicts on results and conclusions. Checks are only mentioned."""
    if not claims:
        return "This run gives no verdicts on published results."
    counts = tally(claims)
    checks = counts["checks"]
    counted = len(claims) - checks
    if not counted:
        return f"This run holds {_count(checks, 'check')}, and no published result or conclusion."
    verdicts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)
    noun = "result or conclusion" if counted == 1 else "results and conclusions"
    sentence = f"Of {counted} published {noun}: {verdicts}."
    return f"{sentence} That leaves out {_count(checks, 'check')}." if checks else sentence


def on_papers(claims: Sequence[Row]) -> str:
    """How many of each paper's comparable results and conclusions are reproduced."""
    parts = []
    for row in tallies(claims):
        comparable = row["reproduced"] + row["better"] + row["not reproduced"]
        if comparable:
            parts.append(f"{row['paper']}, {row['reproduced']} of {comparable}")
    if not parts:
        return ""
    sentence = f"Those that hold, of the comparable ones: {'; '.join(parts)}."
    held = [claim for claim in claims if is_counted(claim) and claim["verdict"] == "reproduced"]
    if changed := sum(bool(claim["post_hoc"]) for claim in held):
        sentence += f" For {changed} of them, the protocol changed after an outcome had been seen."
    return sentence


def on_methods(overall: Sequence[Row], tasks: int, testable: int) -> str:
    if not overall or not tasks:
        return "No method was scored in this run."
    best, *others = overall
    sentence = (
        f"{best['method']} leads {_count(len(overall), 'method')} on {_count(tasks, 'task')}, "
        f"with a mean rank of {best['mean rank']:.1f}"
    )
    if others:
        sentence += ", ahead of " + " and ".join(
            f"{row['method']} ({row['mean rank']:.1f})" for row in others[:2]
        )
    if not testable:
        return f"{sentence}. No task has enough origins for a test."
    rival = max(others, key=lambda row: row["tied with best"], default=None)
    return (
        f"{sentence}. Of {_count(testable, 'task')} with enough origins for a test, it is best or "
        f"cannot be told apart from the best on {best['tied with best']}"
        + (f"; {rival['method']} on {rival['tied with best']}." if rival else ".")
    )


def on_problems(problems: Sequence[Row]) -> str:
    skipped = [problem["what"] for problem in problems if problem["status"] == "skipped"]
    failed = len(problems) - len(skipped)
    first = (
        f"Skipped for lack of data: {', '.join(skipped)}." if skipped else "Nothing was skipped."
    )
    second = f"{_count(failed, 'run')} failed; to try again, use santafe run --retry-failed."
    return f"{first} {second if failed else 'Nothing failed.'}"


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
