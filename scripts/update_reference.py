"""Make the run in results/ the reference run, and put its figures into the docs."""

import re
import shutil
from pathlib import Path
from textwrap import fill

from santafe.evaluation import headlines
from santafe.evaluation.verification import COMPARED_METRICS
from santafe.exhibits import Row
from santafe.paths import REFERENCE, ROOT
from santafe.storage import read_json, write_text
from santafe.tables import as_markdown, read_csv, readable

DOCUMENTS = ROOT / "README.md", ROOT / "docs" / "results.md"
_COPIED = [
    "manifest.json",
    *(f"tables/{name}.csv" for name in ("claims", "overall", "targets", "tasks/*")),
    "studies/*/*.csv",
    "figures/studies/wan-laser/fig-9.png",
    "figures/tasks/laser-rolling/*.png",
    "figures/overall/summary/cost.png",
]
_BLOCK = re.compile(r"(<!-- from the reference run: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)


def copy_run(results: Path) -> None:
    if problems := read_json(results / "summary.json")["problems"]:
        raise SystemExit(f"A reference run must be whole, but:{problems[0]['text']}")
    shutil.rmtree(REFERENCE)
    for path in (path for pattern in _COPIED for path in results.glob(pattern)):
        (target := REFERENCE / path.relative_to(results)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    head, *lines = (results / "tables" / "scores.csv").read_text().splitlines(keepends=True)
    kept = [line for line in lines if line.split(",")[4] in COMPARED_METRICS]
    write_text(REFERENCE / "tables" / "scores.csv", "".join([head, *kept]))


def with_figures(text: str) -> str:
    return _BLOCK.sub(lambda found: found[1] + _block(*found[2].split(": ")) + found[3], text)


def _block(name: str, columns: str = "") -> str:
    if name == "findings":
        return _findings()
    if name == "misses":
        rows = [row for row in _table("tables/claims") if row["verdict"] == "not reproduced"]
    else:
        rows = _table(name)
    return as_markdown(
        [{key: row[key] for key in columns.split(", ")} if columns else row for row in rows]
    )


def _table(name: str) -> list[Row]:
    def typed(cell: str) -> float | str:
        return float(cell) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) else cell

    return [
        {key: typed(cell) for key, cell in row.items()}
        for row in read_csv(REFERENCE / f"{name}.csv")
    ]


def _findings() -> str:
    claims, overall = _table("tables/claims"), _table("tables/overall")
    ours = {row["id"]: readable(row["ours"]) for row in claims}
    matching = next(row["ours"] for row in claims if row["id"] == "wan-retraining")
    laser = {row["method"]: readable(row["nSSE"]) for row in _table("tables/tasks/laser-rolling")}
    tasks = len(list((REFERENCE / "tables" / "tasks").iterdir()))
    leaders = ", ".join(f"`{row['method']}` {row['mean rank']:.1f}" for row in overall[:3])
    findings = [
        headlines.on_claims(claims),
        f"Wan's winning net reproduces one step ahead (nSSE {ours['wan-single-1001-1100']}; "
        f"published 0.023). Iterated, it is a lottery: {matching:.0%} of retrained nets match the "
        f"entry, and the median selected net scores {ours['wan-iterated-1001-1100']} "
        "(published 0.0551).",
        f"Wakuya and Zurada's coupling holds: it leaves {ours['wakuya-iiq']} of the lone net's "
        "error (published 0.800).",
        "Drossu and Obradovic's iterated net does not collapse: r² at 30 steps is "
        f"{ours['drossu-seeded-30']} with their preprocessing and "
        f"{ours['drossu-iteration-unstable']} without it (published: below 0).",
        f"The best mean ranks of {len(overall)} methods on {tasks} tasks: {leaders}.",
        f"Over 90 laser windows, nSSE is {laser['auto']} for `auto`, {laser['local-svd']} for "
        f"Sauer's local model and {laser['fir']} for Wan's net.",
    ]
    return "".join(fill(f"- {line}", 100, subsequent_indent="  ") + "\n" for line in findings)


if __name__ == "__main__":
    copy_run(Path("results"))
    for document in DOCUMENTS:
        write_text(document, with_figures(document.read_text(encoding="utf-8")))
