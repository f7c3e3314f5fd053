"""The first screen: which method to use on a user's data, or else what the run found."""

from santafe.report.content import Results, Section
from santafe.report.forecast_output import decimals_for
from santafe.report.summary_figures import CONTEST


def section(results: Results) -> Section:
    advised = [outlook for outlook in results.outlooks.values() if outlook["method"]]
    contest = [p for p in results.figures["overall/summary"] if p.file.stem == CONTEST]
    return Section(
        "Which method forecasts your data best?" if advised else "The Santa Fe benchmark",
        values={"advised": advised, "contest": contest, "decimals_for": decimals_for},
    )
