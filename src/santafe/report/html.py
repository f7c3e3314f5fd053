"""The report: one page that holds all its pictures, data and code."""

import base64
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from santafe.evaluation import records
from santafe.evaluation.claims import VERDICTS, paper_of, tallies, tally
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.overall import CAPTION
from santafe.evaluation.stored import (
    Board,
    Outlook,
    StoredStudy,
    Summary,
    of_collections,
    of_one_series,
    windows_of,
)
from santafe.report.claim_plot import claim_plots
from santafe.report.forecast_output import decimals_for
from santafe.report.heat_map import STEPS, heat_map
from santafe.report.live import live_data
from santafe.report.style import Lines
from santafe.report.summary_figures import CONTEST
from santafe.specs import Heading, Row
from santafe.tables import columns_of, readable

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = "common.js", "tables.js", "boards.js", "explorer.js", "page.js"
_ROWS_SHOWN = 100  # Of a sweep's leaderboard. The CSV files hold them all.
# Which steps read from which, for the picture of the workflow.
_FLOW = {
    "fetch": ["prepare"],
    "prepare": ["fit", "study"],
    "fit": ["forecast", "study"],
    "forecast": ["score"],
    "study": ["summarise"],
    "score": ["summarise"],
    "summarise": ["draw"],
    "draw": ["report"],
}


class Picture(NamedTuple):
    file: Path
    caption: str


class ShownStudy(NamedTuple):
    heading: Heading
    findings: StoredStudy
    folder: Path  # Of its files.


def render(
    summary: Summary,
    tasks: Mapping[str, Board],
    studies: Mapping[str, ShownStudy],
    outlooks: Mapping[str, Outlook],
    figures: Mapping[str, list[Picture]],
    costs: list[Row],
    lines: Lines,
) -> str:
    boards = of_one_series(tasks)
    environment = Environment(
        loader=FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "readable": readable,
        "embedded": _embedded,
        "yaml": _as_yaml,
        "score": _score,
        "decimals_for": decimals_for,
        "columns": _filled_columns,
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    sections: dict[str, dict[str, ShownStudy]] = defaultdict(dict)
    for name, study in studies.items():
        sections[study.heading.section][name] = study
    claims_of = defaultdict(list)  # Each study and task.
    claims_by_paper = defaultdict(list)
    for claim in summary["claims"]:
        claims_by_paper[paper_of(claim)].append(claim)
        claims_of[claim["measured"].partition("/")[0]].append(claim)
    overall = figures["overall/summary"]
    return environment.get_template("report.html").render(
        summary=summary,
        tasks=tasks,
        boards=boards,
        outlooks={name: own for name, own in outlooks.items() if own["method"]},
        contest=[own for own in overall if own.file.stem == CONTEST],
        cost_figures=[own for own in overall if own.file.stem != CONTEST],
        heat_map=heat_map(summary["overall"][:_ROWS_SHOWN], boards),
        heat_steps=STEPS,
        records=records.for_readers(summary["targets"]),
        records_caption=records.CAPTION,
        records_reached=records.tally(summary["targets"]),
        claim_plots=claim_plots(summary["claims"]),
        explorable=[name for name, board in boards.items() if board["summaries"]],
        collections=of_collections(tasks),
        overall_caption=CAPTION,
        notices={name: windows_of(board).notice() for name, board in boards.items()},
        portraits=sections.pop("Data", {}),
        sections=sections,
        claims_of=claims_of,
        claims_by_paper=claims_by_paper,
        task_claims=[
            row for row in summary["claims"] if row["measured"].partition("/")[0] in tasks
        ],
        tallies=_tallies(summary["claims"]),
        figures=figures,
        costs=costs,
        graph=_laid_out(_FLOW),
        metrics=METRICS,
        rows_shown=_ROWS_SHOWN,
        live=live_data(tasks, lines, _ROWS_SHOWN),
        # Our own files, so they need no escaping.
        style=Markup((_PAGE / "report.css").read_text(encoding="utf-8")),
        script=Markup("\n".join((_PAGE / name).read_text(encoding="utf-8") for name in _SCRIPTS)),
    )


def _embedded(path: Path) -> str:
    return base64.b64encode(path.read_bytes()).decode()


def _as_yaml(content: Any) -> str:
    return yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True)


def _filled_columns(rows: list[Row]) -> list[str]:
    return [column for column in columns_of(rows) if any(readable(row.get(column)) for row in rows)]


def _tallies(claims: list[Row]) -> list[Row]:
    return [{"paper": "all", **tally(claims)}, *tallies(claims)] if claims else []


def _score(claims: list[Row]) -> str:
    """A study's verdicts in a few words."""
    counts = tally(claims)
    parts = [f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]]
    return ", ".join(parts) or ("checks only" if claims else "")


class _Graph(NamedTuple):
    places: dict[str, tuple[int, int]]  # In the picture's pixels.
    edges: list[tuple[str, str]]
    height: int


def _laid_out(flow: Mapping[str, list[str]]) -> _Graph:
    """Each step in the row below the last that it reads from, and the studies to one side."""
    edges = [(source, target) for source, targets in flow.items() for target in targets]
    rows: dict[str, int] = defaultdict(int)
    for source, target in edges:
        rows[target] = max(rows[source] + 1, rows[target])
    places = {step: (200 if step == "study" else 70, 20 + 44 * row) for step, row in rows.items()}
    return _Graph(places, edges, 44 * max(rows.values()) + 40)
