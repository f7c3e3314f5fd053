"""Score one task on a collection."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import cast

import numpy as np

from santafe.data.collection import Collection
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.collection.forecasts import Forecasts
from santafe.evaluation.collection.standings import FEWEST_SERIES, Standings
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.stored import Board, BoardTask, ForecastFacts, MetricFacts, board_data
from santafe.evaluation.task import Task
from santafe.report.collection_figures import collection_figures
from santafe.specs import Row, Table
from santafe.storage import write_json, write_text
from santafe.tables import as_csv, write_table


@dataclass(frozen=True)
class Settings:
    name: str
    task: Task
    ranked_by: str
    batches: dict[str, list[str]]  # Each method's files, less their suffix, under `forecasts`.
    external: dict[str, str]
    seeds: dict[str, list[int]]


def run(
    settings: Settings,
    data: Path,
    forecasts: Path,
    external: Path,
    board: Path,
    table: Path,
    series: Path,
) -> None:
    task, collection = settings.task, Collection.open(data)
    files = {m: [forecasts / f"{s}.npz" for s in stems] for m, stems in settings.batches.items()}
    files |= {method: [external / f"{stem}.npz"] for method, stem in settings.external.items()}
    made = {method: Forecasts.open(paths) for method, paths in files.items()}
    contests, about = contests_of(task, collection), collection.about
    standings = Standings(contests.held, made, task.horizons, settings.ranked_by)
    facts = {
        method: _facts(own, settings.seeds.get(method, [0]), about.skipped)
        for method, own in made.items()
    }

    rows = _rows(standings, made, facts)
    notices = [contests.notice()] if contests.left_out else []
    if contests.held and not standings.testable:
        notices.append(
            f"No test and no interval: they take {FEWEST_SERIES} series, so the order may be luck."
        )
    caption = (
        f"{settings.name} on {len(contests.held):,} series of {about.label}: steps 1 to "
        f"{task.horizon}, ranked on each series by {settings.ranked_by}."
    )
    write_table(table.parent, Table(table.stem, " ".join([caption, *notices]), rows))
    write_text(series, as_csv(_series_rows(standings, made), _series_columns(standings)))

    figures = collection_figures(standings, collection, settings.external)
    origins = sum(len(contest.origins) for contest in contests.held.values())
    content = Board(
        name=settings.name,
        series=len(contests.held),
        ranked_by=settings.ranked_by,
        task=cast(BoardTask, asdict(task) | {"origins": origins, "testable": standings.testable}),
        metrics={
            name: MetricFacts(meaning=m.meaning, better=m.better) for name, m in METRICS.items()
        },
        error_by_step={},
        views=[],
        dataset=board_data(about, task.inputs),
        notices=notices,
        leaderboard=rows,
        facts=facts,
        scores=_scores(standings, facts),
        summaries=standings.summaries,
        comparisons=standings.comparisons,
        figures=[asdict(figure) for figure in figures],
    )
    write_json(board, content)


def _facts(forecasts: Forecasts, seeds: list[int], skipped: str) -> ForecastFacts:
    """It is ok if it finished any series. `reason` then tells of the others."""
    finished, failed = forecasts.finished.values(), forecasts.failed
    status = "ok" if finished else "failed"
    reason, log = "", ""
    if skipped:
        status, reason = "skipped", skipped
    elif failed:
        label, (why, log) = next(iter(failed.items()))
        reason = f"On {len(failed):,} of {len(failed) + len(finished):,} series. {label}: {why}"
    strategies = Counter(forecast.strategy for forecast in finished)
    runaways = [forecast.ran_away for forecast in finished if forecast.ran_away is not None]
    return ForecastFacts(
        status=status,
        reason=reason,
        log=log,
        seeds=seeds,
        strategy=" or ".join(strategy for strategy, _ in strategies.most_common()),
        learned_from=None,
        used_inputs=None,
        chosen=forecasts.note,
        ran_away=float(np.mean(runaways)) if runaways else None,
        cpu_seconds=forecasts.cpu_seconds or None,
    )


def _rows(
    standings: Standings, made: Mapping[str, Forecasts], facts: Mapping[str, ForecastFacts]
) -> list[Row]:
    """The readable table: every method at the longest horizon, the best mean rank first."""
    last = {
        (row["method"], row["metric"]): row
        for row in standings.summaries
        if row["horizon"] == max(standings.horizons)
    }
    metric, tied, won = standings.ranked_by, standings.tied_with_best(), standings.shares_won()
    others = [f"median {other}" for other in standings.metrics if other != metric]
    rows = []
    for method in dict.fromkeys([*standings.ranking, *facts]):
        about = facts[method]
        row: Row = {"method": method, "forecast": about["strategy"], "status": about["status"]}
        if method in standings.ranking:
            median, mean = last[method, f"median {metric}"], last[method, metric]
            leader = standings.ranking[0]
            has_median = any(own.median is not None for own in made[method].finished.values())
            row |= {
                "mean rank": float(standings.ranks[method].mean()),
                "tied with best": method in tied if standings.testable else None,
                f"median {metric}": median["value"],
                "median from": median["ci_low"],
                "median to": median["ci_high"],
                f"mean {metric}": mean["value"],
                "mean from": mean["ci_low"],
                "mean to": mean["ci_high"],
                "share won": won[method],
                "share lost to leader": (
                    None if method == leader else standings.share_beating(leader, method)
                ),
                **{name: last[method, name]["value"] for name in others},
                "coverage": standings.coverage(method),
                "absolute errors of": "median" if has_median else "mean",
                "ran away": about["ran_away"],
            }
        row["failed series"] = len(made[method].failed)
        rows.append(row | {"note": about["reason"] or about["chosen"]})
    return rows


def _scores(standings: Standings, facts: Mapping[str, ForecastFacts]) -> list[Row]:
    """A row for each method, seed, metric and horizon, with the mean over the series."""
    rows = []
    for method, about in facts.items():
        for metric in standings.metrics:
            scores = standings.scores.get(method, {}).get(metric)
            rows += [
                {"method": method, "seed": seed, "metric": metric, "horizon": horizon}
                | {"value": None if scores is None else scores[index, :, horizon - 1].mean()}
                | {"status": about["status"]}
                for horizon in standings.horizons
                for index, seed in enumerate(about["seeds"])
            ]
    return rows


def _series_columns(standings: Standings) -> list[str]:
    return ["series", "method", "status", "rank", *standings.metrics, "note"]


def _series_rows(standings: Standings, made: Mapping[str, Forecasts]) -> list[Row]:
    """Every method on every series, at the longest horizon. A failure has no score here."""
    rows = []
    for place, label in enumerate(standings.contests):
        for method, own in made.items():
            row: Row = {"series": label, "method": method}
            if label in own.finished:
                scores = standings.scores[method]
                row |= {metric: scores[metric][:, place, -1].mean() for metric in scores}
                row |= {"status": "ok", "rank": standings.ranks[method][place]}
                row["note"] = own.finished[label].chosen
            else:
                row |= {"status": "failed", "note": own.failed[label].reason}
            rows.append(row)
    return rows
