"""The sentences that open the report and close a run, computed from the results."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from santafe.data.reader.wording import counted
from santafe.evaluation.board_tables import LARGE_FIT_MB
from santafe.evaluation.claims import VERDICTS, is_counted, tallies, tally
from santafe.evaluation.overall import common_field
from santafe.evaluation.stored import Board
from santafe.evaluation.windows import FEWEST_WINDOWS
from santafe.report.boards import ranked_rows, score_column
from santafe.specs import Row
from santafe.tables import readable

_MOST_NAMED = 5
_CLEARLY_SLOWER = 1.5  # A ratio of CPU times that is more than the noise in them.


def on_claims(claims: Sequence[Row]) -> str:
    """The verdicts on results and conclusions. Checks are only mentioned."""
    if not claims:
        return "This run gives no verdicts on published results."
    counts = tally(claims)
    checks = counts["checks"]
    results = len(claims) - checks
    if not results:
        return f"This run holds {counted(checks, 'check')}, and no published result or conclusion."
    verdicts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)
    noun = "result or conclusion" if results == 1 else "results and conclusions"
    sentence = f"Of {results} published {noun}: {verdicts}."
    return f"{sentence} That leaves out {counted(checks, 'check')}." if checks else sentence


def on_papers(claims: Sequence[Row]) -> str:
    """How many of each paper's results and conclusions are reproduced, and how many are open."""
    parts = []
    for row in tallies(claims):
        judged = row["reproduced"] + row["better"] + row["not reproduced"]
        rest = f" ({row['not comparable']} more without a verdict)" if row["not comparable"] else ""
        if judged or rest:
            parts.append(f"{row['paper']}, {row['reproduced']} of {judged}{rest}")
    if not parts:
        return ""
    sentence = f"Reproduced, by paper: {'; '.join(parts)}."
    held = [claim for claim in claims if is_counted(claim) and claim["verdict"] == "reproduced"]
    if changed := sum(bool(claim["post_hoc"]) for claim in held):
        sentence += (
            f" For {changed} of the passes, the protocol changed after an outcome had been seen."
        )
    return sentence


def on_methods(overall: Sequence[Row], boards: Sequence[Board]) -> str:
    """Who leads, how surely, and who has no rank. `boards` are those with a ranking."""
    if not boards:
        return "No method was scored in this run."
    ranked = [row for row in overall if row["mean rank"]]
    if not ranked:
        return "The methods share too few tasks for an overall ranking. See each task's own."
    places = common_field([board["leaderboard"] for board in boards]).tasks
    common = [boards[place] for place in places]
    tasks = counted(len(common), "task")
    if len(common) < len(boards):
        tasks = f"the {len(common)} of {len(boards)} tasks that they all entered"
    best, *others = ranked
    lead = (
        f"{best['method']} leads {counted(len(ranked), 'method')} on {tasks}, "
        f"with a mean rank of {best['mean rank']:.1f}"
    )
    if others:
        lead += ", ahead of " + " and ".join(
            f"{row['method']} ({row['mean rank']:.1f})" for row in others[:2]
        )
    sentences = [
        f"{lead}.",
        on_unequal_budget(ranked),
        _on_ties([row["method"] for row in ranked], common),
    ]
    if unranked := [row["method"] for row in overall if not row["mean rank"]]:
        sentences.append(f"Not ranked overall, for want of common tasks: {_names(unranked)}.")
    return " ".join(filter(None, sentences))


def on_unequal_budget(ranked: Sequence[Row]) -> str:
    """A warning if the leader has no CPU budget, and is slower than the best method with one."""
    best, *others = ranked
    rival = next((row for row in others if row["budget"] and row["CPU seconds"]), None)
    if best["budget"] or not rival or not best["CPU seconds"]:
        return ""
    ratio = best["CPU seconds"] / rival["CPU seconds"]
    if ratio < _CLEARLY_SLOWER:
        return ""
    return (
        f"{best['method']} is not held to the budget of the tuned methods, and takes {ratio:.1f} "
        f"times the CPU time of {rival['method']}."
    )


def _on_ties(ranked: Sequence[str], boards: Sequence[Board]) -> str:
    tested = [board for board in boards if board["task"]["testable"]]
    best, *others = ranked
    if not tested or not others:
        return ""
    rows = [row for board in tested for row in board["leaderboard"]]
    ties = Counter(row["method"] for row in rows if row.get("tied with best"))
    if len(boards) == 1:
        if tied := [method for method in others if ties[method]]:
            return f"It cannot be told apart from {_names(tied)}."
        return "No other method is tied with it."
    rival = max(others, key=ties.__getitem__)
    return (
        f"Of {counted(len(tested), 'task')} with a test, it is best or cannot be told apart from "
        f"the best on {ties[best]}; {rival} on {ties[rival]}."
    )


def on_collection(board: Board) -> str:
    """Who leads on a collection, how surely, and how that compares with forecasts from outside."""
    best, *others = ranked_rows(board)
    median = score_column(board)
    sentences = [
        f"On the {board['series']:,} series of {board['name']}, {best['method']} leads "
        f"{counted(len(others) + 1, 'method')}: its {median} is {readable(best[median])}, and it "
        f"wins {best['share won']:.0%} of the series."
    ]
    if best["tied with best"] is None:
        sentences.append("They are too few for a test.")
    elif tied := [row["method"] for row in others if row["tied with best"]]:
        sentences.append(f"It cannot be told apart from {_names(tied)}.")
    elif others:
        sentences.append("No other method is tied with it.")
    outside = [row for row in others if row["forecast"] == "external"]
    if outside and best["forecast"] != "external":
        rival = outside[0]
        sentences.append(
            f"It beats the best outside forecast, {rival['method']} ({readable(rival[median])}), "
            f"on {rival['share lost to leader']:.0%} of them."
        )
    return " ".join(sentences)


def on_untested(boards: Sequence[Board]) -> str:
    """Which of the scored tasks have no test, and what would help."""
    untested = [board["name"] for board in boards if not board["task"]["testable"]]
    if not untested:
        return ""
    if len(boards) == 1:
        return " ".join(boards[0]["notices"])
    return (
        f"No test and no interval on {_names(untested)}: the forecasts cover fewer than "
        f"{FEWEST_WINDOWS} independent windows. It would help to score more values, or to shorten "
        "the horizon."
    )


def on_large_fits(boards: Sequence[Board]) -> str:
    sizes = {
        f"{method} on {board['name']}": facts["fit_mb"]
        for board in boards
        for method, facts in board["facts"].items()
        if facts["fit_mb"] > LARGE_FIT_MB
    }
    if not sizes:
        return ""
    named = [f"{what} ({size:,.0f} MB)" for what, size in sizes.items()]
    return (
        f"Warning: a very large fit is stored for {_names(named)}. If the class holds pretrained "
        "weights, load them in a function under functools.cache, and keep them off self."
    )


def on_problems(problems: Sequence[Row]) -> str:
    skipped = defaultdict(list)
    for problem in problems:
        if problem["status"] == "skipped":
            skipped[problem.get("lacks", "data")].append(problem["what"])
    failed = sum(problem["status"] != "skipped" for problem in problems)
    lacks = [f"Skipped for lack of {what}: {', '.join(names)}." for what, names in skipped.items()]
    first = " ".join(lacks) or "Nothing was skipped."
    second = f"{counted(failed, 'run')} failed; to try again, use santafe run --retry-failed."
    return f"{first} {second if failed else 'Nothing failed.'}"


def _names(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    return f"{listed} and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else listed
