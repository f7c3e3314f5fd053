from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.specs import Findings, Row, Table
from santafe.studies import contest
from santafe.studies.base import WAN, Data, Models, Study
from santafe.studies.wan import entry

# The paper names the first layer's taps. It does not say which units went with them.
_UNITS_BY_TAPS = {10: 12, 25: 12, 50: 16, 100: 8}
_TESTS = {"both runs": (550, 900), "the run from 900": (900,)}  # Where the runs of 100 start.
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
    them by two iterated runs: from sample 900, which they had not learned, and from sample 550,
    across a collapse. Here both kinds of candidate are judged by exactly those runs, whereas
    fir-published starts the second at 560. The paper does not say how many nets he tried, so a
    last table varies that number.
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
            fits[f"taps {taps}"] = Fit("laser", contest.TRAIN, Recipe.of(net), range(self.seeds))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series

        # Both are cached, because a net takes part in both tests and stands in several rows.
        @cache
        def run_nsse(net: FIRNet, start: int) -> float:
            return entry.iterated_nsse(net, x, slice(start, start + 100))

        @cache
        def scores(net: FIRNet) -> dict[str, float]:
            return entry.scores(net, x)

        def best(pool: Sequence[FIRNet], test: str) -> FIRNet:
            """The net with the least squared error, summed over the runs of a test."""
            variances = {start: x[start : start + 100].var() for start in _TESTS[test]}
            errors = [sum(run_nsse(net, s) * variances[s] for s in variances) for net in pool]
            return pool[np.nan_to_num(errors, nan=np.inf).argmin()]

        def medians(nets: Sequence[FIRNet]) -> Row:
            columns = {key: [scores(net)[key] for net in nets] for key in _SHOWN}
            cells = {key: np.median(column) for key, column in columns.items()}
            matching = entry.share_matching(columns["iterated 1001-1100"])
            return cells | {"share matching the entry": matching}

        by_taps = {taps: models[f"taps {taps}"] for taps in _UNITS_BY_TAPS}
        pools: dict[str, Sequence[Sequence[FIRNet]]] = {  # One for each seed.
            "ours": [entry.candidates_of(net) for net in entry.our_nets(models)],
            "Wan's": list(zip(*by_taps.values(), strict=True)),
        }
        kept = {
            (whose, test): [best(pool, test) for pool in pools[whose]]
            for whose, test in product(pools, _TESTS)
        }
        arms = [
            {"candidates": whose, "chosen by": test} | medians(nets)
            for (whose, test), nets in kept.items()
        ]
        architectures = [
            {"taps": f"{taps}:5:5", "units": _UNITS_BY_TAPS[taps]}
            | {f"chosen by {test}": sum(n in nets for n in kept["Wan's", test]) for test in _TESTS}
            | {"iterated 550-650": np.median([run_nsse(net, 550) for net in nets])}
            | medians(nets)
            for taps, nets in by_taps.items()
        ]
        ours = [net for pool in pools["ours"] for net in pool]
        pool_sizes = [
            {"nets to choose from": size, "chosen by": test}
            | medians([best(pool, test) for pool in _random_pools(ours, size)])
            for test, size in product(_TESTS, _POOL_SIZES)
            if size <= len(ours)
        ]
        tables = [
            Table("arms", "Each seed keeps one candidate; medians over the seeds.", arms),
            Table(
                "architectures",
                "Wan's candidates before any choice. His entry had 25:5:5 taps.",
                architectures,
            ),
            Table(
                "pool-sizes",
                f"The net that is kept from a random pool of our {len(ours)}; medians over "
                f"{_POOLS:,} pools.",
                pool_sizes,
            ),
        ]
        return Findings(tables)


def _random_pools(nets: Sequence[FIRNet], size: int) -> list[list[FIRNet]]:
    rng = np.random.default_rng(0)
    return [[nets[i] for i in rng.choice(len(nets), size, replace=False)] for _ in range(_POOLS)]
