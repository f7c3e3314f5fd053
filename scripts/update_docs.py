"""Write the figures of the reference run and of the ledger into the marked blocks of the docs."""

import re
from pathlib import Path
from textwrap import fill

from santafe.evaluation import claims, headlines, records
from santafe.exhibits import Row
from santafe.paths import REFERENCE, ROOT
from santafe.storage import write_text
from santafe.tables import as_markdown, read_csv, readable

DOCUMENTS = [
    ROOT / "README.md",
    *(ROOT / f"docs/{page}.md" for page in ("results", "verdicts", "chaos")),
]
_FOLDERS = {"reference run": REFERENCE, "ledger": ROOT / "docs" / "ledger"}
_BLOCK = re.compile(
    r"(?P<start><!-- from the (?P<source>reference run|ledger): (?P<name>[^:]+?)"
    r"(: (?P<columns>.+?))? -->\n).*?(?P<end><!-- end -->)",
    re.DOTALL,
)


def with_figures(text: str) -> str:
    def rewritten(block: re.Match[str]) -> str:
        folder, name = _FOLDERS[block["source"]], block["name"]
        if name in _SENTENCES:
            return block["start"] + _bullets(_SENTENCES[name](folder)) + block["end"]
        rows = _rows(folder, name)
        if block["columns"]:
            rows = [{key: row[key] for key in block["columns"].split(", ")} for row in rows]
        return block["start"] + as_markdown(rows) + block["end"]

    return _BLOCK.sub(rewritten, text)


def _rows(folder: Path, name: str) -> list[Row]:
    if name == "records":
        return records.for_readers(_table(folder, "tables/targets"))
    return _DERIVED[name](_table(folder, "claims")) if name in _DERIVED else _table(folder, name)


def _bullets(sentences: list[str]) -> str:
    wrapped = (
        fill(f"- {own}", 100, subsequent_indent="  ", break_on_hyphens=False) for own in sentences
    )
    return "".join(f"{bullet}\n" for bullet in wrapped)


def _table(folder: Path, name: str) -> list[Row]:
    def typed(cell: str) -> float | str:
        return float(cell) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) else cell

    rows = read_csv(folder / f"{name}.csv")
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


def _on_the_papers(folder: Path) -> list[str]:
    ledger = _table(folder, "claims")
    values = {row["id"]: row["ours"] for row in ledger}
    ours = {name: readable(value) for name, value in values.items()}
    at_30 = {
        (row["series"], row["scaled"]): readable(row["step 30"])
        for row in _table(folder, "drossu-mackey-glass/sensitivity")
        if row["method"] == "seeded"
    }
    at_his_rate = next(
        row["share matching the entry"]
        for row in _table(folder, "wan-candidates/architectures")
        if row["taps"] == "25:5:5"
    )
    return [
        f"{headlines.on_claims(ledger)} {headlines.on_papers(ledger)}",
        f"Wan's winning net reproduces one step ahead (nSSE {ours['wan-single-1001-1100']}; "
        f"published 0.023). Iterated, it is a lottery: {values['wan-retraining']:.0%} of retrained "
        f"nets come within twice his error ({at_his_rate:.0%} at his own learning rate), and the "
        "median selected net scores "
        f"{ours['wan-iterated-1001-1100']} (published 0.0551).",
        f"Wakuya and Zurada's coupling holds: it leaves {ours['wakuya-iiq']} of the lone net's "
        "error (published 0.800).",
        "Drossu and Obradovic's iterated net collapses, if later than they report: r² is "
        f"{ours['drossu-seeded-10']}, {ours['drossu-seeded-20']} and {ours['drossu-seeded-30']} at "
        "10, 20 and 30 steps (published: 0.969, 0.493 and below 0). How far it falls depends on "
        "what their paper leaves open: to "
        f"{at_30['Euler', 'no']} on an Euler-integrated series, and only to "
        f"{at_30['Runge-Kutta', 'yes']} if the inputs are scaled.",
    ]


def _on_the_papers_in_short(folder: Path) -> list[str]:
    ledger = _table(folder, "claims")
    ours = {row["id"]: row["ours"] for row in ledger}
    counted = [row for row in ledger if claims.is_counted(row)]
    held = [row for row in counted if row["verdict"] == "reproduced"]
    changed = sum(bool(row["post_hoc"]) for row in held)
    return [
        f"Of {len(counted)} published results, [{len(held)} reproduce](docs/verdicts.md); for "
        f"{changed} of those, the protocol changed after an outcome had been seen.",
        "Wan's winning net reproduces one step ahead. Over 100 steps it is a lottery: "
        f"{ours['wan-retraining']:.0%} of retrained nets come within twice his error.",
        f"Wakuya and Zurada's coupling holds: it leaves {ours['wakuya-iiq']:.0%} of the lone net's "
        "error.",
        "Drossu and Obradovic's iterated net collapses, if later than they report.",
    ]


def _on_the_methods(folder: Path) -> list[str]:
    overall = [row for row in _table(folder, "tables/overall") if row["mean rank"]]
    tasks = int(overall[0]["tasks compared"])
    leaders = ", ".join(f"`{row['method']}` {row['mean rank']:.1f}" for row in overall[:3])
    return [
        f"The [best mean ranks](docs/results.md) of {len(overall)} methods on {tasks} tasks: "
        f"{leaders}."
    ]


def _on_chaos(folder: Path) -> list[str]:
    boards = [
        {row["method"]: row for row in _table(folder, f"chaos/tables/tasks/gilpin-{points}")}
        for points in (15, 100)
    ]

    leaders = " and ".join(dict.fromkeys(f"`{next(iter(board))}`" for board in boards))
    lost = " and ".join(
        f"{board['gilpin-n-beats']['share lost to leader']:.0%}" for board in boards
    )
    return [
        f"On [131 chaotic systems](docs/chaos.md), {leaders} beats N-BEATS, the best of Gilpin's "
        f"16 models, on {lost} of them, at 15 and 100 values a period."
    ]


_SENTENCES = {
    "papers": _on_the_papers,
    "papers in short": _on_the_papers_in_short,
    "methods": _on_the_methods,
    "chaos": _on_chaos,
}
_DERIVED = {
    "tallies": claims.tallies,
    "mismatches": _mismatches,
    "not comparable": _without_a_verdict,
    "post hoc": lambda ledger: _grouped(ledger, "post_hoc"),
}

if __name__ == "__main__":
    for document in DOCUMENTS:
        write_text(document, with_figures(document.read_text(encoding="utf-8")))
