from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.specs import Findings, Row, Table
from santafe.studies.base import LASER_TRAIN, WAN, Data, Models, Study
from santafe.studies.wan import entry

# The paper names the first layer's taps. It does not say which units went with them.
_UNITS_BY_TAPS = {10: 12, 25: 12, 50: 16, 100: 8}
_HIS_TAPS = 25
_COLLAPSE = slice(550, 650)
_TESTS = {"both runs": (_COLLAPSE, entry.HOLD_OUT), "the run from 900": (entry.HOLD_OUT,)}
_POOL_SIZES = 1, 4, 8, 16
_POOLS = 1000  # Of each size.
_SHOWN = (
    "single 100-1000",
    "single 900-1000",
    "single 1001-1100",
    "iterated 900-1000",
    "iterated 1001-1050",
    "iterated 1001-1100",
    "submitted",
    "nalL base 10",
)


@dataclass(kw_only=True)
class Candidates(Study):
    """Section 4.1: Wan's way of choosing a net, beside ours.

    Our candidates differ in their starting weights, and his differed in architecture. He judged
    nets by iterating from sample 900, which they had not learned, and from sample 550. Both arms
    are chosen from exactly there; fir-published starts its second run at 560. The paper does not
    say how many nets he tried, so a last table varies that number.
    """

    section = WAN
    datasets = ("laser",)
    effort = 5

    seeds: Count = 16
    epochs: Count = 3000

    def fits(self) -> dict[str, Fit]:
        fits = entry.our_fits(self.seeds)
        for taps, units in _UNITS_BY_TAPS.items():
            net = FIRNet(hidden=(units, units), taps=(taps, 5, 5), epochs=self.epochs, candidates=1)
            fits[f"taps {taps}"] = Fit("laser", LASER_TRAIN, Recipe.of(net), range(self.seeds))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        training = x[:LASER_TRAIN]

        # Both are cached, because a net takes part in both tests and stands in several rows.
        @cache
        def run_error(net: FIRNet, start: int, stop: int) -> float:
            return entry.iterated_nsse(net, training, slice(start, stop))

        @cache
        def scores(net: FIRNet) -> dict[str, float]:
            return entry.scores(net, x)

        def best(pool: Sequence[FIRNet], runs: Sequence[slice]) -> FIRNet:
            """The net with the least squared error when iterated over these stretches."""
            errors = [
                sum(run_error(net, run.start, run.stop) * training[run].var() for run in runs)
                for net in pool
            ]
            return pool[np.nan_to_num(errors, nan=np.inf).argmin()]

        by_taps = {taps: models[f"taps {taps}"] for taps in _UNITS_BY_TAPS}
        pools: dict[str, Sequence[Sequence[FIRNet]]] = {
            "ours": [entry.candidates_of(net) for net in entry.our_nets(models)],
            "Wan's": list(zip(*by_taps.values(), strict=True)),
        }
        chosen = {
            (arm, test): [best(pool, runs) for pool in by_seed]
            for arm, by_seed in pools.items()
            for test, runs in _TESTS.items()
        }
        arms = [
            {"candidates": arm, "chosen by": test} | _medians([scores(net) for net in nets])
            for (arm, test), nets in chosen.items()
        ]
        architectures = []
        for taps, nets in by_taps.items():
            row: Row = {"taps": f"{taps}:5:5", "units": _UNITS_BY_TAPS[taps]}
            for test in _TESTS:
                row[f"chosen by {test}"] = sum(net in nets for net in chosen["Wan's", test])
            collapse = [run_error(net, _COLLAPSE.start, _COLLAPSE.stop) for net in nets]
            row["iterated 550-650"] = float(np.median(collapse))
            architectures.append(row | _medians([scores(net) for net in nets]))
        ours = [net for pool in pools["ours"] for net in pool]
        pool_sizes = [
            {"nets to choose from": size, "chosen by": test}
            | _medians([scores(best(pool, runs)) for pool in _random_pools(ours, size)])
            for test, runs in _TESTS.items()
            for size in _POOL_SIZES
            if size <= len(ours)
        ]
        return Findings(
            [
                Table("arms", "Each seed keeps one candidate; medians over the seeds.", arms),
                Table(
                    "architectures",
                    f"Wan's candidates before any choice. His entry had {_HIS_TAPS}:5:5 taps.",
                    architectures,
                ),
                Table(
                    "pool-sizes",
                    f"The net that is kept from a random pool of our {len(ours)}; medians over "
                    f"{_POOLS:,} pools.",
                    pool_sizes,
                ),
            ]
        )


def _random_pools(nets: Sequence[FIRNet], size: int) -> list[list[FIRNet]]:
    rng = np.random.default_rng(0)
    return [[nets[i] for i in rng.choice(len(nets), size, replace=False)] for _ in range(_POOLS)]


def _medians(scores: list[dict[str, float]]) -> Row:
    matching = [own["iterated 1001-1100"] <= entry.MATCHING_NSSE for own in scores]
    medians = {key: float(np.median([own[key] for own in scores])) for key in _SHOWN}
    return medians | {"share matching the entry": float(np.mean(matching))}
