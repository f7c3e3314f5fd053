from dataclasses import dataclass

from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.methods.core.parameters import Count
from santafe.methods.core.recipe import Fit
from santafe.series import Array
from santafe.studies.base import Data, Models
from santafe.studies.wakuya import protocol
from santafe.studies.wakuya.protocol import SYSTEMS, SunspotStudy

_FIGURES = {3: 11, 5: 12, 10: 13}  # By lead.


@dataclass(kw_only=True)
class MultiYear(SunspotStudy):
    """Tables 4 and 5, Figs. 10 to 13: several years ahead, and slower states.

    A rate is the share of trials whose error fell under the goal of 0.2.
    """

    effort = 5

    leads: tuple[Count, ...] = (1, 2, 3, 5, 10)
    time_constants: tuple[Count, ...] = (10, 50, 100)

    def fits(self) -> dict[str, Fit]:
        fits: dict[str, Fit] = {}
        for lead in self.leads:
            fits |= self._pair(f"lead {lead}", lead=lead)
        for tau in self.time_constants:
            fits |= self._pair(f"tau {tau}", lead=3, time_constant=float(tau))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        by_lead = _results(models, "lead", self.leads)
        by_tau = _results(models, "tau", self.time_constants)
        tables = [
            Table(
                "table-4",
                "Mean total squared errors, by the years ahead.",
                [{"years ahead": lead} | _cells(by_lead[lead]) for lead in self.leads],
            ),
            Table(
                "table-5",
                "Mean total squared errors, three years ahead, by time constant.",
                [{"time constant": tau} | _cells(by_tau[tau]) for tau in self.time_constants],
            ),
        ]
        measured: dict[str, Measured] = {}
        for setting, by_value in [("lead", by_lead), ("tau", by_tau)]:
            for value, results in by_value.items():
                measured |= {f"{setting} {value} {name}": own for name, own in results.items()}
        return Findings(tables, self._figures(models, data["sunspots"].series), measured)

    def _figures(self, models: Models, x: Array) -> list[Figure]:
        arvs = [
            protocol.mean_arvs(protocol.pair(models, f"lead {lead}"), x, [0])[0]
            for lead in self.leads
        ]
        marks = [
            Mark("joined", self.leads, [arv[system] for arv in arvs], system) for system in SYSTEMS
        ]
        caption = "Fig. 10. ARV on the training century. See where coupling's gain ends."
        figures = [Figure("fig-10", caption, [Panel("", "years ahead", "ARV", marks)])]
        for lead in self.leads:
            if lead in _FIGURES:
                number = _FIGURES[lead]
                panels = protocol.response_panels(models[f"coupled lead {lead}"][0], x)
                caption = f"Fig. {number}. Trial 1 of the coupled net, {lead} years ahead."
                figures.append(Figure(f"fig-{number}", caption, panels))
        return figures


def _results(
    models: Models, setting: str, values: tuple[int, ...]
) -> dict[int, dict[str, Measured]]:
    """The training results for each value of one setting."""
    return {
        value: protocol.training_results(protocol.pair(models, f"{setting} {value}"))
        for value in values
    }


def _cells(results: dict[str, Measured]) -> Row:
    constant = results["lone future"].null_values[0]
    return {name: own.value for name, own in results.items()} | {"constant future": constant}
