"""A leaderboard's readable tables. Each shows the longest horizon, with the best method first."""

from collections.abc import Mapping

import numpy as np

from santafe.evaluation.forecasts import EXTERNAL
from santafe.evaluation.leaderboard import SCALE_FREE, Leaderboard
from santafe.evaluation.metrics.base import penalty
from santafe.evaluation.over_origins import OverOrigins
from santafe.evaluation.stored import ForecastFacts
from santafe.specs import Row

# A metric cannot have the name of another column.
RESERVED = "method", "forecast", "status", "note", "inputs", "series", "rank", "horizon"
LARGE_FIT_MB = 100


def facts_of(board: Leaderboard) -> dict[str, ForecastFacts]:
    facts = {method: made.facts() for method, made in board.forecasts.items()}
    if board.collection.single and board.task.horizon == 1:
        for about in facts.values():
            about["strategy"] = EXTERNAL if about["strategy"] == EXTERNAL else "one-step"
    return facts


def leaderboard_rows(board: Leaderboard, facts: Mapping[str, ForecastFacts]) -> list[Row]:
    rows = (of_one_series if board.collection.single else of_collection)(board, facts)
    entrants = [board.entrant(row["method"]) for row in rows]
    if any(entrant.pretrained for entrant in entrants):
        for row, entrant in zip(rows, entrants, strict=True):
            row |= {"pretrained": entrant.pretrained, "may have seen": entrant.may_have_seen}
    return rows


def of_one_series(board: Leaderboard, facts: Mapping[str, ForecastFacts]) -> list[Row]:
    assert isinstance(board.unit, OverOrigins)
    rows = []
    for method in board.methods:
        about, last = facts[method], _last(board, method)
        scores = {name: last.get(name, {}).get("value") for name in [*board.metrics, "sMASE"]}
        ranked = last.get(board.ranked_by, {})
        best_seed, worst_seed = _best_and_worst_seed(board, method)
        capped = about["learned_from"] is not None and about["learned_from"] < board.task.train
        row = {
            "method": method,
            "forecast": about["strategy"],
            "status": about["status"],
            board.ranked_by: ranked.get("value"),
            "95% from": ranked.get("ci_low"),
            "95% to": ranked.get("ci_high"),
            "best seed": best_seed,
            "worst seed": worst_seed,
            "tied with best": _is_tied(board, method),
            **{m: scores[m] for m in ("nSSE", "RMSE", "nalL", "CRPS", "MASE", "coverage", "VPT")},
            "single-origin wins": board.ranking.shares_won.get(method),
            "training capped at": about["learned_from"] if capped else None,
            "note": _note(board, method, about),
            "no test because": board.unit.shortage(),
            "logS": scores["logS"],
            "inputs": about["used_inputs"] if board.task.inputs else None,
            "ran away": about["ran_away"],
            "sMASE": scores["sMASE"],
            "sMAPE": scores["sMAPE"],
            "absolute errors of": _point(board, method),
        }
        row |= {name: score for name, score in scores.items() if name != "ARV"}
        if exponent := board.collection.about.lyapunov:
            row["VPT in Lyapunov times"] = scores["VPT"] and scores["VPT"] * exponent
        rows.append(row)
    return rows


def of_collection(board: Leaderboard, facts: Mapping[str, ForecastFacts]) -> list[Row]:
    metric, ranking = board.ranked_by, board.ranking
    others = [name for name in _scored_metrics(board) if name not in (metric, "ARV", "coverage")]
    rows = []
    for method in board.methods:
        about, last = facts[method], _last(board, method)
        row: Row = {"method": method, "forecast": about["strategy"], "status": about["status"]}
        medians = {name: last.get(f"median {name}", {}).get("value") for name in others}
        if last:
            median, mean = last.get(f"median {metric}", {}), last.get(metric, {})
            ranks, leader = ranking.ranks.get(method), ranking.ranks[ranking.order[0]]
            follows = ranks is not None and ranks is not leader
            row |= {
                "mean rank": None if ranks is None else float(ranks.mean()),
                "tied with best": _is_tied(board, method),
                f"median {metric}": median.get("value"),
                "median from": median.get("ci_low"),
                "median to": median.get("ci_high"),
                f"mean {metric}": mean.get("value"),
                "mean from": mean.get("ci_low"),
                "mean to": mean.get("ci_high"),
                "share won": ranking.shares_won.get(method),
                "share lost to leader": float(np.mean(leader < ranks)) if follows else None,
                **{f"median {name}": medians[name] for name in others if name in SCALE_FREE},
                "coverage": _coverage_where_finished(board, method),
                "absolute errors of": _point(board, method),
                "ran away": about["ran_away"],
            }
        row["failed series"] = len(board.forecasts[method].failed)
        row["note"] = _note(board, method, about)
        rows.append(row | {f"median {name}": median for name, median in medians.items()})
    return rows


def by_series(board: Leaderboard) -> tuple[list[Row], list[str]]:
    """Every method on every series, and the columns. A failure has no score here."""
    rows = []
    for place, label in enumerate(board.truths):
        for method, made in board.forecasts.items():
            row: Row = {"series": label, "method": method}
            if label in made.finished:
                ranks = board.ranking.ranks.get(method)
                row |= {"status": "ok", "rank": None if ranks is None else ranks[place]}
                row |= {m: each[-1, :, place].mean() for m, each in board.losses[method].items()}
                row["note"] = made.finished[label].chosen
            elif made.skipped:
                row |= {"status": "skipped", "note": made.skipped}
            else:
                row |= {"status": "failed", "note": made.failed[label].reason}
            rows.append(row)
    metrics = [name for name in _scored_metrics(board) if name != "ARV"]
    first = [name for name in metrics if name in SCALE_FREE]
    return rows, ["series", "method", "status", "rank", *first, "note", *metrics[len(first) :]]


def _last(board: Leaderboard, method: str) -> dict[str, Row]:
    """A method's summary rows at the longest horizon, by metric."""
    return {row["metric"]: row for row in board.summary_rows(method)}


def _scored_metrics(board: Leaderboard) -> list[str]:
    return [name for name in board.metrics if any(name in each for each in board.losses.values())]


def _best_and_worst_seed(board: Leaderboard, method: str) -> list[float] | list[None]:
    summary = board.summaries.get(method, {}).get(board.ranked_by)
    if not summary or len(scores := summary.by_seed[-1]) == 1:
        return [None, None]
    order = penalty(board.metrics[board.ranked_by].better, scores).argsort()
    return scores[order[[0, -1]]].tolist()


def _is_tied(board: Leaderboard, method: str) -> bool | None:
    is_tested = board.unit.testable and method in board.ranking.shares_won
    return method in board.ranking.tied if is_tested else None


def _note(board: Leaderboard, method: str, about: ForecastFacts) -> str:
    unranked = method in board.losses and board.ranked_by not in board.losses[method]
    entrant, size = board.entrant(method), about["fit_mb"]
    large = f"its stored fit is very large, {size:,.0f} MB" if size > LARGE_FIT_MB else ""
    parts = entrant.mark, about["reason"] or about["chosen"], large, entrant.note
    note = "; ".join(filter(None, parts))
    return f"It has no {board.ranked_by}, and so no rank. {note}".rstrip() if unranked else note


def _point(board: Leaderboard, method: str) -> str | None:
    if not (finished := board.forecasts[method].finished.values()):
        return None
    return "median" if any(forecast.has_median for forecast in finished) else "mean"


def _coverage_where_finished(board: Leaderboard, method: str) -> float | None:
    if "coverage" not in board.losses[method]:
        return None
    return float(board.losses[method]["coverage"][-1][:, board.finished(method)].mean())
