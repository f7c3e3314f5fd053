from dataclasses import dataclass, replace

from santafe.methods.core.recipe import Fit
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import Data, Models
from santafe.studies.rows import values_of
from santafe.studies.wakuya import protocol
from santafe.studies.wakuya.protocol import KINDS, SCALE, YEARS, SunspotStudy

_FIGURES = {3: 11, 5: 12, 10: 13}  # The paper's figure for each lead.
_USUAL_TAU = 10  # Tau is the time constant of the state neurons.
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
        settings = {(_USUAL_TAU, lead) for lead in self.leads}
        settings |= {(tau, _LEAD_FOR_TAUS) for tau in self.time_constants}
        # One year ahead is the other study's fit too. All other nets are trained side by side.
        fits = self._both_kinds(_label(1, _USUAL_TAU)) if 1 in self.leads else {}
        others = sorted(settings - {(_USUAL_TAU, 1)})
        for kind in KINDS if others else ():
            longest = self._fit(coupled=kind == "coupled", lead=max(lead for _, lead in others))
            variants = {
                f"{kind} {_label(lead, tau)}": {"lead": lead, "time_constant": float(tau)}
                for tau, lead in others
            }
            fits[kind] = replace(longest, variants=variants)
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        measured: dict[str, Measured] = {}

        def cells(name: str, lead: int, tau: int) -> Row:
            """One setting's results. They also go into `measured`, under this name."""
            results = protocol.training_results(protocol.systems_of(models, _label(lead, tau)), x)
            measured.update({f"{name} {key}": result for key, result in results.items()})
            targets = x[lead:][:YEARS] / SCALE
            return values_of(results) | {
                "constant future": float(YEARS * targets.var()),
                "straight line future": results["lone future"].null_values[0],
            }

        by_lead = [
            {"years ahead": lead} | cells(f"lead {lead}", lead, _USUAL_TAU) for lead in self.leads
        ]
        by_tau = [
            {"time constant": tau} | cells(f"tau {tau}", _LEAD_FOR_TAUS, tau)
            for tau in self.time_constants
        ]
        errors = "Mean total squared errors"
        tables = [
            Table("table-4", f"{errors}, by the years ahead.", by_lead),
            Table("table-5", f"{errors}, three years ahead, by time constant.", by_tau),
        ]
        return Findings(tables, self._figures(models, x), measured)

    def _figures(self, models: Models, x: Array) -> list[Figure]:
        arvs: dict[str, list[float]] = {}
        for lead in self.leads:
            for name, system in protocol.systems_of(models, f"lead {lead}").items():
                arvs.setdefault(name, []).extend(system.arvs(x))
        marks = [Mark("joined", self.leads, by_lead, name) for name, by_lead in arvs.items()]
        caption = "Fig. 10. ARV on the training century. See where coupling's gain ends."
        figures = [Figure("fig-10", caption, [Panel("", "years ahead", "ARV", marks)])]
        for lead in self.leads:
            if number := _FIGURES.get(lead):
                panels = protocol.response_panels(models[f"coupled lead {lead}"][0], x)
                caption = f"Fig. {number}. Trial 1 of the coupled net, {lead} years ahead."
                figures.append(Figure(f"fig-{number}", caption, panels))
        return figures


def _label(lead: int, tau: int) -> str:
    return f"lead {lead}" if tau == _USUAL_TAU else f"lead {lead}, tau {tau}"
