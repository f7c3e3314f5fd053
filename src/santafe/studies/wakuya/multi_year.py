from dataclasses import dataclass, replace

from santafe.methods.core.recipe import Fit
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import Data, Models
from santafe.studies.wakuya import protocol
from santafe.studies.wakuya.protocol import SCALE, SYSTEMS, YEARS, SunspotStudy

_FIGURES = {3: 11, 5: 12, 10: 13}  # By lead.
_USUAL_TAU = 10
_LEAD_FOR_TAUS = 3


@dataclass(kw_only=True)
class MultiYear(SunspotStudy):
    """Tables 4 and 5, Figs. 10 to 13: several years ahead, and slower states.

    All errors are on the years that the nets learned. A rate is the share of trials whose error
    fell under the goal of 0.2. The last two columns are the errors of a constant, and of a straight
    line from each year's value to the later one.
    """

    effort = 5

    leads: tuple[Count, ...] = (1, 2, 3, 5, 10)
    time_constants: tuple[Count, ...] = (10, 50, 100)

    def fits(self) -> dict[str, Fit]:
        settings = {(lead, _USUAL_TAU) for lead in self.leads}
        settings |= {(_LEAD_FOR_TAUS, tau) for tau in self.time_constants}
        # One year ahead is the other study's fit too. All other nets are trained side by side.
        fits = self._pair(_label(1, _USUAL_TAU)) if 1 in self.leads else {}
        others = sorted(settings - {(1, _USUAL_TAU)}, key=lambda own: own[::-1])
        for kind in ("coupled", "lone") if others else ():
            longest = self._fit(coupled=kind == "coupled", lead=max(lead for lead, _ in others))
            variants = {
                f"{kind} {_label(lead, tau)}": {"lead": lead, "time_constant": float(tau)}
                for lead, tau in others
            }
            fits[kind] = replace(longest, variants=variants)
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        by_lead = {lead: _results(models, lead, _USUAL_TAU) for lead in self.leads}
        by_tau = {tau: _results(models, _LEAD_FOR_TAUS, tau) for tau in self.time_constants}
        tables = [
            Table(
                "table-4",
                "Mean total squared errors, by the years ahead.",
                [{"years ahead": lead} | _cells(by_lead[lead], x, lead) for lead in self.leads],
            ),
            Table(
                "table-5",
                "Mean total squared errors, three years ahead, by time constant.",
                [
                    {"time constant": tau} | _cells(by_tau[tau], x, _LEAD_FOR_TAUS)
                    for tau in self.time_constants
                ],
            ),
        ]
        measured: dict[str, Measured] = {}
        for setting, by_value in [("lead", by_lead), ("tau", by_tau)]:
            for value, results in by_value.items():
                measured |= {f"{setting} {value} {name}": own for name, own in results.items()}
        return Findings(tables, self._figures(models, x), measured)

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


def _label(lead: int, tau: int) -> str:
    return f"lead {lead}" if tau == _USUAL_TAU else f"lead {lead}, tau {tau}"


def _results(models: Models, lead: int, tau: int) -> dict[str, Measured]:
    return protocol.training_results(protocol.pair(models, _label(lead, tau)))


def _cells(results: dict[str, Measured], sunspots: Array, lead: int) -> Row:
    teacher = sunspots[lead:][:YEARS] / SCALE
    return {name: own.value for name, own in results.items()} | {
        "constant future": float(YEARS * teacher.var()),
        "straight line future": results["lone future"].null_values[0],
    }
