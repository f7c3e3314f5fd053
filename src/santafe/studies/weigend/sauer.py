from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from santafe.errors import InputError
from santafe.methods.core.recipe import Fit
from santafe.methods.core.tuned import unwrapped
from santafe.methods.local.svd import LocalSVD, surface_regression
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Findings, Row, Table
from santafe.studies import contest
from santafe.studies.base import WEIGEND, Data, Models, Study

_MILD = 0.125  # The share of all frequencies that a mild filter drops.


@dataclass(kw_only=True)
class FiveSteps(Study):
    """Section 4.1: Sauer's five steps, each switched off in turn.

    local-svd-published learns the contest's 1,000 values and forecasts windows of 100 from
    there on, under the benchmark's divergence guard. Each variant changes one thing. The
    later rows vary what we chose. Sauer smoothed the whole series, targets included; our filter
    drops half of all frequencies, and leaves the targets alone. A mild filter drops an eighth.
    """

    section = WEIGEND
    datasets = ("laser",)
    effort = 15

    windows: Count = 90

    def fits(self) -> dict[str, Fit]:
        return {"local-svd": Fit("laser", contest.TRAIN, "local-svd-published")}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        whole = unwrapped(models["local-svd"][0])
        if not isinstance(whole, LocalSVD):
            raise InputError("This study needs the method local-svd-published to be a LocalSVD.")

        by_variant = {
            name: contest.window_errors(contest.fitted(variant, x), x, self.windows)
            for name, variant in variants(whole).items()
        }
        all_five = by_variant["all five steps"]
        rows: list[Row] = [
            {
                "variant": name,
                "contest window": errors[0],
                "mean": errors.mean(),
                "median": np.median(errors),
                "share of windows made worse": np.mean(errors > all_five),
            }
            for name, errors in by_variant.items()
        ]
        caption = (
            f"nSSE over {len(all_five)} windows, with {whole.lags} lags, {whole.neighbours} "
            f"neighbours and {whole.directions} directions."
        )
        return Findings([Table("steps", caption, rows)])


def variants(whole: LocalSVD) -> dict[str, LocalSVD]:
    """Unfitted copies of the method, each with one thing changed."""
    settings = whole.get_params()
    return {
        "all five steps": replace(whole),
        "1 off: no low-pass filter": replace(whole, discard=0.0),
        "2 off: no interpolation": replace(whole, upsample=1),
        "3 off: all points, not neighbours": _AllPoints(**settings),
        "4 off: no projection": replace(whole, directions=whole.lags),
        "5 off: the neighbours' mean": replace(whole, directions=0),
        "low-passed targets": _LowPassedTargets(**settings),
        "a mild filter": replace(whole, discard=_MILD),
        "a mild filter, low-passed targets": replace(_LowPassedTargets(**settings), discard=_MILD),
        "several neighbours from one pass": _AnyNeighbours(**settings),
    }


class _AllPoints(LocalSVD):
    def regression(self) -> Callable[[Array], Array]:
        """All queries get the same neighbours, and so the same linear function.

        Its values at the origin and at the unit vectors give its intercept and its slopes.
        """
        dimension = self.library_.shape[1]
        probes = np.vstack([np.zeros(dimension), np.eye(dimension)])
        at = surface_regression(self.library_[None], self.targets_[None], probes, self.directions)
        intercept = at[0]
        slopes = at[1:] - intercept
        return lambda queries: intercept + queries @ slopes


class _LowPassedTargets(LocalSVD):
    def regression_targets(self, windows: Array, following: Array) -> Array:
        """The last value of the next window, after that window has passed the filter."""
        next_windows = np.concatenate([windows[..., 1:], following], axis=-1)
        return next_windows @ self.basis_ @ self.basis_[-1]


class _AnyNeighbours(LocalSVD):
    """Takes the nearest windows, even if they come from one pass of the trajectory."""

    def nearest(self, distances: Array) -> Array:
        return np.argpartition(distances, self.neighbours)[:, : self.neighbours]
