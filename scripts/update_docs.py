"""Write the figures of the reference run into the marked blocks of the docs.

Every judgement in a sentence, such as "holds" or "better", is computed from the figures, so that a
new reference run cannot leave a stale one behind.
"""

import math
import re
import statistics
from textwrap import fill

from santafe.data.catalogue import CATALOGUE
from santafe.evaluation import claims
from santafe.evaluation.overall import overall_ranking
from santafe.paths import REFERENCE, ROOT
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
_PLAIN_NAMES = {
    "auto": "our own method `auto`",
    "fir-ensemble": "an average of many of Wan's nets",
    "fir-published": "Wan's neural net",
    "local-svd-published": "Sauer's local model",
    "chronos-2": "Amazon's Chronos-2",
    "timesfm-2.5": "Google's TimesFM 2.5",
}
_PRETRAINED = "chronos-2", "timesfm-2.5"
_FATES = {
    "fixed point": "settles on a constant",
    "cycle": "falls into a cycle",
    "diverges": "diverges",
    "replay": "copies the training data",
    "irregular": "stays irregular",
}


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


def _by_method(name: str) -> dict[str, Row]:
    return {row["method"]: row for row in _table(name)}


def _ledger() -> dict[str, Row]:
    return {row["id"]: row for row in _table("tables/claims")}


def _named(method: str) -> str:
    return _PLAIN_NAMES.get(method, f"`{method}`")


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _on_the_picture() -> str:
    nets, seeds = _table("studies/wan-laser/nets"), _table("studies/wan-laser/seeds")
    shown = min(nets, key=lambda net: net["selection error"])
    errors = {row["seed"]: row["submitted"] for row in seeds}
    return (
        "*The contest's task: continue the laser for 100 steps. Above is the best of our "
        f"{len(nets)} retrained copies of Wan's net, picked on training data. As in his entry, the "
        "last 25 steps are copied from the training data. Its error is "
        f"{errors[shown['seed']]:.3f}, and that of a typical retraining "
        f"{statistics.median(errors.values()):.3f}. Below is a linear model.*"
    )


def _how_wan_holds(ledger: dict[str, Row]) -> str:
    """By the claims on his net's forecast, on retraining it, and on his entry."""
    held = [
        ledger[name]["verdict"] in ("reproduced", "better")
        for name in ("wan-iterated-1001-1100", "wan-retraining", "wan-submitted")
    ]
    return "holds" if all(held) else "holds in part" if any(held) else "does not hold"


def _on_the_tally() -> str:
    counts = claims.tally(_table("tables/claims"))
    return (
        f"We reran {sum(counts[verdict] for verdict in claims.VERDICTS)} published results, and "
        f"{counts['reproduced']} match their paper. In {counts['better']} our error is lower than "
        f"the paper's, in {counts['not reproduced']} it is higher or the finding fails, and "
        f"{counts['not comparable']} cannot be compared."
    )


def _on_the_papers() -> list[str]:
    ledger = _ledger()
    ours = {name: readable(row["ours"]) for name, row in ledger.items()}
    published = {name: readable(row["published"]) for name, row in ledger.items()}
    changed = sum(
        claims.is_counted(row) and row["verdict"] == "reproduced" and bool(row["post_hoc"])
        for row in ledger.values()
    )
    at_30 = {
        (row["series"], row["scaled"]): readable(row["step 30"])
        for row in _table("studies/drossu-mackey-glass/sensitivity")
        if row["method"] == "seeded"
    }

    def both(claim: str) -> str:
        return f"{ours[claim]} in our rerun (published: {published[claim]})"

    def change(ratio: float) -> str:
        return f"{abs(1 - ratio):.0%} {'lower' if ratio < 1 else 'higher'}"

    return [
        f"{_on_the_tally()} For {changed} of the matches, we changed the experiment or its test "
        "after seeing an outcome ([Disclosures](disclosures.md)).",
        f"Wan won the contest with a neural net, and his result {_how_wan_holds(ledger)}. Of our "
        f"retrained nets, {ledger['wan-retraining']['ours']:.0%} come within twice his net's error "
        "over the contest's 100 steps. He reports that three of four retrainings did as well as "
        f"the first. The net's nSSE is {both('wan-iterated-1001-1100')}. For his entry he "
        "replaced the last 25 steps by a stretch of the training data. With that step, it is "
        f"{both('wan-submitted')}.",
        "Wakuya and Zurada couple a forward-looking net to a backward-looking one. They report a "
        f"training error {change(ledger['wakuya-iiq']['published'])} than that of one net alone, "
        f"and we find it {change(ledger['wakuya-iiq']['ours'])}. On years that neither net has "
        f"learned from, we find the error {change(ledger['wakuya-unseen-years']['ours'])}.",
        "Drossu and Obradovic report that their net breaks down when it feeds on its own "
        "forecasts. They measure r², which is 1 for a perfect forecast and 0 for a flat line. "
        f"After 10 steps it is {both('drossu-seeded-10')}, after 20 it is "
        f"{ours['drossu-seeded-20']} (published: {published['drossu-seeded-20']}), and after 30 it "
        f"is {ours['drossu-seeded-30']} (published: below 0). That last figure depends "
        f"on details that their paper leaves open. We get {at_30['Euler', False]} if the series is "
        f"simulated by Euler's method, and {at_30['Runge-Kutta', True]} if the inputs are scaled.",
    ]


def _on_the_papers_in_short() -> list[str]:
    cells = sum(
        claims.is_counted(row)
        and row["verdict"] == "reproduced"
        and row["claim"].startswith("Training error")
        for row in _table("tables/claims")
    )
    return [
        f"**[The classic papers.](docs/verdicts.md)** {_on_the_tally()} Of the matches, {cells} "
        "are training errors from a single paper."
    ]


def _on_forecasting() -> list[str]:
    ledger, board = _ledger(), _by_method("tables/tasks/laser-rolling")
    entry, wan, sauer = (
        ledger["wan-submitted"],
        board["fir-published"],
        board["local-svd-published"],
    )
    overlap = wan["95% from"] <= sauer["95% to"] and sauer["95% from"] <= wan["95% to"]
    best = next(iter(board))
    return [
        "**[Forecasting.](docs/verdicts.md)** Eric Wan won in 1991, with a neural net that "
        f"forecast a chaotic laser. His result {_how_wan_holds(ledger)}. On a scale of squared "
        "error where 0 is perfect and a flat line scores 1, his net scored "
        f"{ledger['wan-iterated-1001-1100']['published']:.3f}, and "
        f"{ledger['wan-retraining']['ours']:.0%} of our retrained nets come within twice that. His "
        f"entry, whose end he copied from the training data, scored {entry['published']:.3f}. Our "
        f"typical rerun of it scores {entry['ours']:.3f}.",
        "**[Forecasting, 90 times over.](docs/results.md)** The contest scored one forecast of the "
        "laser. Averaged over 90 starting points, our rerun of Wan's net has an error of "
        f"{wan['nSSE']:.2f}. That of Tim Sauer's local model, the other leading entry, has "
        f"{sauer['nSSE']:.2f}"
        f"{' (their 95% intervals overlap)' if overlap else ''}. The lowest, "
        f"{board[best]['nSSE']:.2f}, belongs to {_named(best)}.",
    ]


def _on_the_methods() -> list[str]:
    overall = [row for row in _table("tables/overall") if row["mean rank"]]
    first, second = overall[:2]
    close = sum(row["mean rank from"] <= second["mean rank to"] for row in overall[2:])
    auto = next(row for row in overall if row["method"] == "auto")
    rival = next(row for row in overall if row["budget"])
    large = _table("large-budget/tables/overall")[0]
    saving = 1 - first["median ratio"]
    unsure = f", whose interval overlaps those of {close} more methods" if close else ""

    def rank(row: Row) -> str:
        return (
            f"{row['mean rank']:.1f} (95% interval {row['mean rank from']:.1f} to "
            f"{row['mean rank to']:.1f})"
        )

    return [
        f"**[All tasks together.](docs/results.md)** Among {len(overall)} methods on "
        f"{first['tasks compared']:.0f} forecasting tasks, {_named(first['method'])} has the best "
        f"average place, {rank(first)}. Next is {_named(second['method'])} at {rank(second)}"
        f"{unsure}. On a typical task, the leader has {abs(saving):.0%} "
        f"{'less' if saving > 0 else 'more'} squared error than a linear autoregression.",
        "**[Computing time.](docs/results.md#a-larger-budget)** The methods that tune their "
        "settings share one CPU budget, but our `auto` is not held to it. It takes "
        f"{auto['CPU seconds'] / rival['CPU seconds']:.1f} times as long as the best of them, "
        f"`{rival['method']}`. When they get eight times the budget, on "
        f"{large['tasks compared']:.0f} of the tasks, `{large['method']}` comes first.",
    ]


def _on_chaos() -> list[str]:
    def medians(method: str, suffix: str = "") -> str:
        boards = (_by_method(f"chaos/tables/tasks/gilpin-{n}{suffix}") for n in (15, 100))
        return " and ".join(f"{board[method]['median sMAPE']:.1f}" for board in boards)

    return [
        "**[131 chaotic systems.](docs/chaos.md)** William Gilpin's benchmark samples each "
        "simulated system coarsely and finely. The best of his 16 models, the deep net N-BEATS, "
        f"has median percentage errors (sMAPE) of {medians('gilpin-n-beats')} on the two. Our "
        f"`auto` has {medians('auto')}. With 5% noise added, `auto` has "
        f"{medians('auto', '-noisy')}."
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


def _pretrained_in_the_contest() -> str:
    board = _by_method("rivals/tables/tasks/laser-contest")
    errors = [board[method]["nSSE"] for method in _PRETRAINED]
    entry = _ledger()["wan-submitted"]["published"]
    outcome = ("Neither", "One", "Both")[sum(error < entry for error in errors)]
    return (
        f"{_listed([_named(method) for method in _PRETRAINED])} are large models, pretrained on "
        f"other series. {outcome} would have won in 1991: on the contest's laser forecast their "
        f"errors are {errors[0]:.2f} and {errors[1]:.2f}, where the winner had {entry:.3f} and a "
        "flat line has 1."
    )


def _on_the_rematch() -> list[str]:
    laser = {
        m: f"{r['nSSE']:.2f}" for m, r in _by_method("rivals/tables/tasks/laser-rolling").items()
    }
    order = [row["method"] for row in _table("rivals/tables/overall") if row["mean rank"]]
    chronos, timesfm = (order.index(method) + 1 for method in _PRETRAINED)
    others = [
        _by_method(f"rivals/tables/tasks/{name}-rolling")
        for name in ("apnea", "exchange", "particle", "star", "fugue")
    ]
    tied = sum(all(board[m]["tied with best"] is True for m in _PRETRAINED) for board in others)
    return [
        f"{_pretrained_in_the_contest()} The error is nSSE: squared error over variance.",
        f"Over 90 forecasts of the laser, Chronos-2 has {laser['chronos-2']} and TimesFM "
        f"{laser['timesfm-2.5']}. Our reruns of Sauer's model and of Wan's net have "
        f"{laser['local-svd-published']} and {laser['fir-published']}.",
        f"On {tied} of the contest's {len(others)} other data sets, neither pretrained model can "
        "be told apart from the best method. That test is weak, because it rests on few forecasts.",
        f"Over all tasks on a single series, Chronos-2 takes place {chronos} and TimesFM place "
        f"{timesfm}, among {len(order)} methods.",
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


def _passes(task: str) -> str:
    rows = _table(f"tables/long-run/{task}")[2:]  # The first two are real data and a surrogate.
    return f"{len(lifelike(rows))} of {len(rows)}"


def _does(method: str) -> str:
    """Whether its free runs behave like the laser."""
    return "does" if method in lifelike(_table("tables/long-run/laser-rolling")) else "does not"


def _on_long_runs() -> list[str]:
    laser, glass_17, glass_30, particle = map(_passes, _LONG_RUNS)
    best = _table("tables/tasks/laser-rolling")[0]["method"]
    rivals = _by_method("rivals/tables/long-run/laser-rolling")
    chronos, timesfm = (_FATES[rivals[method]["fate"]] for method in _PRETRAINED)
    return [
        f"Left to run on their own output, {laser} methods behave like the laser. Sauer's local "
        f"model {_does('local-svd-published')}, and Wan's net {_does('fir-published')}. The best "
        f"forecaster of the laser, {_named(best)}, {_does(best)}.",
        f"On the two simulated Mackey-Glass series, {glass_17} and {glass_30} methods behave like "
        f"the system. On set D, {particle} do.",
        f"Of the two pretrained models, Chronos-2 {chronos} on the laser, and "
        f"{'so does TimesFM' if timesfm == chronos else f'TimesFM {timesfm}'}.",
    ]


def _on_modelling() -> list[str]:
    return [
        "**[Modelling.](docs/long-runs.md)** Fed on its own forecasts, a good model goes on "
        f"behaving like the real system. On the laser, {_passes('laser-rolling')} methods do. Of "
        f"the contest's two leading entries, Sauer's local model {_does('local-svd-published')} "
        f"and Wan's net {_does('fir-published')}. Our own `auto` {_does('auto')}."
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
    names = f" ({_listed([f'`{name}`' for name in chaotic])})" if chaotic else ""
    sentence = (
        f"**[Characterisation.](docs/analyse.md)** Our tests find chaos in {len(chaotic)} of the "
        f"{len(rows)} built-in series{names}."
    )
    if "laser" in chaotic and laser["dimension"]:
        sentence += (
            f" The laser's motion has about {laser['dimension']:.1f} dimensions, and a small error "
            f"in its state doubles every {math.log(2) / laser['lyapunov']:.0f} steps."
        )
    return [sentence]


_SENTENCES = {
    "findings": lambda: [
        *_on_forecasting(),
        *_on_modelling(),
        *_on_the_data(),
        f"**[The rematch.](docs/rivals.md)** {_pretrained_in_the_contest()}",
    ],
    "more findings": lambda: [*_on_the_papers_in_short(), *_on_the_methods(), *_on_chaos()],
    "papers": _on_the_papers,
    "rivals": _on_the_rematch,
    "long runs": _on_long_runs,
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
