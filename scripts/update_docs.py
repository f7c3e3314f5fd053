"""Write the figures of the reference run into the marked blocks of the docs."""

import math
import re
import statistics
from textwrap import fill

from santafe.data.catalogue import CATALOGUE
from santafe.evaluation import claims
from santafe.evaluation.overall import overall_ranking
from santafe.paths import REFERENCE, ROOT
from santafe.report import headlines
from santafe.report.long_runs import lifelike
from santafe.report.summary_tables import records_for_readers
from santafe.specs import Row
from santafe.storage import read_json, write_text
from santafe.tables import as_markdown, read_csv, readable

DOCUMENTS = [
    ROOT / "README.md",
    *(
        ROOT / f"docs/{page}.md"
        for page in ("results", "verdicts", "chaos", "rivals", "long-runs", "analyse")
    ),
]
_BLOCK = re.compile(
    r"(?P<start><!-- from the reference run: (?P<name>[^:]+?)(: (?P<columns>.+?))? -->\n)"
    r".*?(?P<end><!-- end -->)",
    re.DOTALL,
)


def with_figures(text: str) -> str:
    def rewritten(block: re.Match[str]) -> str:
        name = block["name"]
        if name in _SENTENCES:
            return block["start"] + _bullets(_SENTENCES[name]()) + block["end"]
        if name == "picture":
            return f"{block['start']}{fill(_on_the_picture(), 100)}\n{block['end']}"
        rows = _rows(name)
        if block["columns"]:
            rows = [{key: row[key] for key in block["columns"].split(", ")} for row in rows]
        return block["start"] + as_markdown(rows) + block["end"]

    return _BLOCK.sub(rewritten, text)


def _rows(name: str) -> list[Row]:
    if name == "records":
        return records_for_readers(_table("tables/targets"))
    if name in _GATHERED:
        return _GATHERED[name]()
    return _DERIVED[name](_table("tables/claims")) if name in _DERIVED else _table(name)


def _bullets(sentences: list[str]) -> str:
    wrapped = (
        fill(f"- {text}", 100, subsequent_indent="  ", break_on_hyphens=False) for text in sentences
    )
    return "".join(f"{bullet}\n" for bullet in wrapped)


def _table(name: str) -> list[Row]:
    def typed(cell: str) -> float | bool | str:
        if cell in ("yes", "no"):
            return cell == "yes"
        return float(cell) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) else cell

    rows = read_csv(REFERENCE / f"{name}.csv")
    return [{key: typed(cell) for key, cell in row.items()} for row in rows]


def _grouped(ledger: list[Row], column: str) -> list[Row]:
    """One row for each text in a column, with the claims that carry it."""
    texts = dict.fromkeys(row[column] for row in ledger if row[column])
    return [
        {"claims": ", ".join(row["id"] for row in ledger if row[column] == text), column: text}
        for text in texts
    ]


def _mismatches(ledger: list[Row]) -> list[Row]:
    return [row for row in ledger if row["verdict"] in ("better", "not reproduced")]


def _without_a_verdict(ledger: list[Row]) -> list[Row]:
    return [row for row in ledger if row["verdict"] == "not comparable"]


def _second_hand(ledger: list[Row]) -> list[Row]:
    return _grouped([row for row in ledger if row["second_hand"]], "source")


def _both_budgets() -> list[Row]:
    """Each method on the tasks of the run with a large budget, beside the default run on those."""
    tasks = sorted(path.stem for path in (REFERENCE / "large-budget/tables/tasks").iterdir())
    default = {task: _table(f"tables/tasks/{task}") for task in tasks}
    large = {task: _table(f"large-budget/tables/tasks/{task}") for task in tasks}
    ranks = {row["method"]: row["mean rank"] for row in overall_ranking(list(default.values()))}

    def error(boards: dict[str, list[Row]], task: str, method: str) -> float:
        return next(row["nSSE"] for row in boards[task] if row["method"] == method)

    return [
        {
            "method": (method := row["method"]),
            "mean rank, default": ranks[method],
            "mean rank, large": row["mean rank"],
            "CPU seconds, large": row["CPU seconds"],
            "error, large over default": statistics.geometric_mean(
                error(large, task, method) / error(default, task, method) for task in tasks
            ),
            "laser-rolling, default": error(default, "laser-rolling", method),
            "laser-rolling, large": error(large, "laser-rolling", method),
        }
        for row in _table("large-budget/tables/overall")
        if row["mean rank"]
    ]


def _on_the_picture() -> str:
    nets, seeds = _table("studies/wan-laser/nets"), _table("studies/wan-laser/seeds")
    shown = min(nets, key=lambda net: net["selection error"])
    errors = {row["seed"]: row["submitted"] for row in seeds}
    return (
        f"*The upper panel shows the best of {len(nets)} retrained copies of the winning net, "
        "picked on training data. As in the winning entry, its last 25 steps are copied from the "
        f"training set. It leaves {errors[shown['seed']]:.1%} of the variance unexplained; a "
        f"typical retraining leaves {statistics.median(errors.values()):.1%}. The lower panel "
        "shows a linear model.*"
    )


def _on_the_papers() -> list[str]:
    ledger = _table("tables/claims")
    values = {row["id"]: row["ours"] for row in ledger}
    ours = {name: readable(value) for name, value in values.items()}
    at_30 = {
        (row["series"], row["scaled"]): readable(row["step 30"])
        for row in _table("studies/drossu-mackey-glass/sensitivity")
        if row["method"] == "seeded"
    }
    return [
        f"{headlines.on_claims(ledger)} {headlines.on_papers(ledger)}",
        f"Wan's winning net holds up. Of our retrained nets, {values['wan-retraining']:.0%} come "
        "within twice his error over 100 steps; he reports that three of four did as well as the "
        f"first. The median selected net has an nSSE of {ours['wan-iterated-1001-1100']} "
        "(published 0.0551). His entry, with its copied end, stays ahead of ours: 0.0273 against "
        f"our {ours['wan-submitted']}.",
        "Wakuya and Zurada couple a forward-looking net to a backward-looking one. That leaves "
        f"{ours['wakuya-iiq']} of the lone net's training error (published 0.800), and "
        f"{ours['wakuya-unseen-years']} of its error on years that neither has seen.",
        "Drossu and Obradovic's iterated net collapses, if later than they report: r² is "
        f"{ours['drossu-seeded-10']}, {ours['drossu-seeded-20']} and {ours['drossu-seeded-30']} at "
        "10, 20 and 30 steps (published: 0.969, 0.493 and below 0). How far it falls depends on "
        "what their paper leaves open: to "
        f"{at_30['Euler', False]} on an Euler-integrated series, and only to "
        f"{at_30['Runge-Kutta', True]} if the inputs are scaled.",
    ]


def _on_the_papers_in_short() -> list[str]:
    ledger = _table("tables/claims")
    ours = {row["id"]: row["ours"] for row in ledger}
    counts = claims.tally(ledger)
    held = [row for row in ledger if claims.is_counted(row) and row["verdict"] == "reproduced"]
    changed = sum(bool(row["post_hoc"]) for row in held)
    cells = sum(row["claim"].startswith("Training error") for row in held)
    return [
        f"Of {sum(counts[verdict] for verdict in claims.VERDICTS)} published results, "
        f"[{len(held)} reproduce](docs/verdicts.md). In {counts['better']} our error is lower "
        f"than the paper's, {counts['not reproduced']} fail, and {counts['not comparable']} get no "
        f"verdict. Of the passes, {cells} are one paper's training errors, and for {changed} we "
        "changed the protocol after seeing an outcome.",
        "Eric Wan's neural net won the laser contest, and it holds up: "
        f"{ours['wan-retraining']:.0%} of retrained nets come within twice his error. That takes "
        "the starting weights of his later software, and our reading of his learning rate. We "
        "adopted both knowing the test scores. His submitted entry is still better than most of "
        "ours.",
        "Wakuya and Zurada couple a forward-looking net to a backward-looking one. As they report, "
        f"that lowers the training error, by {1 - ours['wakuya-iiq']:.0%}.",
        "Drossu and Obradovic's net breaks down when it feeds on its own output, though later than "
        "they report.",
    ]


def _on_the_methods() -> list[str]:
    overall = [row for row in _table("tables/overall") if row["mean rank"]]
    first, second = overall[:2]
    close = sum(row["mean rank from"] <= second["mean rank to"] for row in overall[2:])
    large = _table("large-budget/tables/overall")[0]

    def rank(row: Row) -> str:
        return f"{row['mean rank']:.1f} ({row['mean rank from']:.1f} to {row['mean rank to']:.1f})"

    return [
        f"Among {len(overall)} methods on {first['tasks compared']:.0f} tasks, `{first['method']}` "
        f"has the [best mean rank](docs/results.md), {rank(first)}, and `{second['method']}` the "
        f"next, {rank(second)}. The brackets are 95% intervals. The order below the leader is "
        f"unsure: the second interval overlaps those of {close} more methods. On the median task, "
        f"`{first['method']}` has {1 - first['median ratio']:.0%} less squared error than a linear "
        "autoregression.",
        f"`{first['method']}` is not held to the others' budget, and takes "
        f"{first['CPU seconds'] / second['CPU seconds']:.0f} times the CPU time of "
        f"`{second['method']}`. On {large['tasks compared']:.0f} of the tasks with "
        f"[eight times the budget](docs/results.md#a-larger-budget) for its rivals, the leader is "
        f"`{large['method']}`.",
    ]


def _by_method(name: str) -> dict[str, Row]:
    return {row["method"]: row for row in _table(name)}


def _on_chaos() -> list[str]:
    clean, noisy = (
        [_by_method(f"chaos/tables/tasks/gilpin-{points}{suffix}") for points in (15, 100)]
        for suffix in ("", "-noisy")
    )
    (leader,) = {next(iter(board)) for board in clean + noisy}

    def medians(boards: list[dict[str, Row]], place: int) -> str:
        return " and ".join(readable([*board.values()][place]["median sMAPE"]) for board in boards)

    lost = " and ".join(f"{board['gilpin-n-beats']['share lost to leader']:.0%}" for board in clean)
    return [
        f"On [131 chaotic systems](docs/chaos.md) without noise, `{leader}` beats N-BEATS, the "
        f"best of Gilpin's 16 models, on {lost} of them, at 15 and 100 values a period. With 5% "
        f"noise it still leads, but its median error (sMAPE) rises from {medians(clean, 0)} to "
        f"{medians(noisy, 0)}. The next in rank then has {medians(noisy, 1)}."
    ]


def _starred(row: Row, column: str) -> str:
    return readable(row[column]) + (" ★" if row["tied with best"] is True else "")


def _chaos_with_noise() -> list[Row]:
    tasks = [f"gilpin-{points}{suffix}" for points in (15, 100) for suffix in ("", "-noisy")]
    boards = {task: _by_method(f"chaos/tables/tasks/{task}") for task in tasks}
    return [
        {"method": method}
        | {task: _starred(board[method], "median sMAPE") for task, board in boards.items()}
        for method in boards[tasks[1]]
    ]


def _rivals_on(collections: bool) -> list[Row]:
    """The four rivals, and a few of ours, on each task."""
    shown = ["chronos-2", "timesfm-2.5", "n-hits", "auto-ets", "ar", "local-svd", "parrot", "auto"]
    tasks = read_json(REFERENCE / "rivals/manifest.json")["config"]["tasks"]
    column = "median sMAPE" if collections else "nSSE"
    return [
        {"task": task} | {m: _starred(board[m], column) if m in board else "" for m in shown}
        for task in tasks
        if task.startswith("gilpin") == collections
        for board in [_by_method(f"rivals/tables/tasks/{task}")]
    ]


def _on_the_rematch(link: str = "") -> list[str]:
    laser = {
        m: f"{r['nSSE']:.2f}" for m, r in _by_method("rivals/tables/tasks/laser-rolling").items()
    }
    order = [row["method"] for row in _table("rivals/tables/overall") if row["mean rank"]]
    places = " and ".join(str(order.index(m) + 1) for m in ("chronos-2", "timesfm-2.5"))
    others = [
        _by_method(f"rivals/tables/tasks/{name}-rolling")
        for name in ("apnea", "exchange", "particle", "star", "fugue")
    ]
    tied = sum(
        b["chronos-2"]["tied with best"] and b["timesfm-2.5"]["tied with best"] for b in others
    )
    models = f"[Today's pretrained models]({link})" if link else "Today's pretrained models"
    return [
        f"{models} would not have won. Over 90 windows of the laser, Chronos-2 has a squared error "
        f"(nSSE) of {laser['chronos-2']} and TimesFM 2.5 of {laser['timesfm-2.5']}, where 1 is a "
        f"flat line. Sauer's method of 1994 has {laser['local-svd-published']}, and Wan's net "
        f"{laser['fir-published']}. On {tied} of the 5 other sets, a test on few "
        f"origins cannot tell either model from the best method. Over all tasks on one series, "
        f"they take places {places} of {len(order)}."
    ]


_LONG_RUNS = "laser-rolling", "mackey-glass-rolling", "mackey-glass-30-rolling", "particle-rolling"


def _long_runs_by_task() -> list[Row]:
    boards = {task: _by_method(f"tables/long-run/{task}") for task in _LONG_RUNS}

    def cell(row: Row) -> str:
        return f"{row['fate']}, {row['attractor distance']:.2f}" + " ★" * row["like real data"]

    methods = dict.fromkeys(method for board in boards.values() for method in board)
    return [
        {"method": method}
        | {task: cell(board[method]) if method in board else "" for task, board in boards.items()}
        for method in methods
    ]


def _on_long_runs(link: str = "") -> list[str]:
    boards = [_table(f"tables/long-run/{task}")[2:] for task in _LONG_RUNS]
    counts = [f"{len(lifelike(rows))} of {len(rows)}" for rows in boards]

    def verdict(method: str) -> str:
        return "does" if method in lifelike(boards[0]) else "does not"

    left = f"[Left to run]({link})" if link else "Left to run"
    rivals = _by_method("rivals/tables/long-run/laser-rolling")
    (pretrained,) = {rivals[method]["fate"] for method in ("chronos-2", "timesfm-2.5")}
    return [
        f"{left} on their own output, few methods behave like the system: {counts[0]} on the "
        f"laser, {counts[1]} and {counts[2]} on the two Mackey-Glass series, and {counts[3]} on "
        f"set D. On the laser, Sauer's model {verdict('local-svd-published')} and Wan's net "
        f"{verdict('fir-published')}. The best forecaster there, `auto`, {verdict('auto')}. Both "
        f"pretrained models end in a {pretrained}."
    ]


def _estimates() -> dict[str, Row]:
    return {
        built_in.about.label: _table(f"studies/portrait-{name}/estimates")[0]
        for name, built_in in CATALOGUE.items()
        if (REFERENCE / "studies" / f"portrait-{name}").is_dir()
    }


def _with_range(row: Row, key: str) -> str:
    if row[key] == "":
        return ""
    return "{} ({} to {})".format(*(readable(row[key + end]) for end in ("", " from", " to")))


def _data_sets() -> list[Row]:
    return [
        {"data set": name, "verdict": row["verdict"], "stationary": row["stationary"]}
        | {"p": row["p_nonlinear"], "gain": f"{row['gain']:.0%}"}
        | {key: _with_range(row, key) for key in ("dimension", "lyapunov", "horizon")}
        for name, row in _estimates().items()
    ]


def _on_the_data() -> list[str]:
    rows = _estimates()
    laser, chaotic = rows["laser"], [name for name in rows if rows[name]["verdict"] == "chaotic"]
    return [
        f"[What made the series?](docs/analyse.md) Of {len(rows)} series, {len(chaotic)} can be "
        f"shown to be chaotic: {', '.join(chaotic)}. The laser's motion has "
        f"{laser['dimension']:.1f} dimensions, and a small error doubles in "
        f"{math.log(2) / laser['lyapunov']:.0f} steps. "
        "The contest set no forecast for sets B and E. Their verdicts are "
        f"*{rows['apnea']['verdict']}* and, on a stand-in, *{rows['star (stand-in)']['verdict']}*."
    ]


_SENTENCES = {
    "data in short": _on_the_data,
    "papers": _on_the_papers,
    "papers in short": _on_the_papers_in_short,
    "methods": _on_the_methods,
    "chaos": _on_chaos,
    "rivals": _on_the_rematch,
    "rivals in short": lambda: _on_the_rematch("docs/rivals.md"),
    "long runs": _on_long_runs,
    "long runs in short": lambda: _on_long_runs("docs/long-runs.md"),
}
_GATHERED = {
    "data sets": _data_sets,
    "budgets": _both_budgets,
    "chaos with noise": _chaos_with_noise,
    "rivals by task": lambda: _rivals_on(collections=False),
    "rivals on chaos": lambda: _rivals_on(collections=True),
    "long runs by task": _long_runs_by_task,
}
_DERIVED = {
    "tallies": claims.tallies,
    "mismatches": _mismatches,
    "not comparable": _without_a_verdict,
    "second hand": _second_hand,
    "post hoc": lambda ledger: _grouped(ledger, "post_hoc"),
}

if __name__ == "__main__":
    for document in DOCUMENTS:
        write_text(document, with_figures(document.read_text(encoding="utf-8")))
