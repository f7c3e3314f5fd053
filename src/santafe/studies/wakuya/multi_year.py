from dataclasses import dataclass

from santafe.exhibits import Figure, Findings, Mark, Panel, Table
from santafe.methods.core.parameters import Count
from santafe.methods.core.recipe import Fit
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
        x, findings = data["sunspots"].series, Findings()
        for name, key, column, values, caption in [
            ("table-4", "lead", "years ahead", self.leads, "by the years ahead"),
            (
                "table-5",
                "tau",
                "time constant",
                self.time_constants,
                "three years ahead, by time constant",
            ),
        ]:
            rows = []
            for value in values:
                results = protocol.training_results(protocol.pair(models, f"{key} {value}"))
                rows.append({column: value} | {system: m.value for system, m in results.items()})
                rows[-1]["constant future"] = results["lone future"].null_values[0]
                findings.measured |= {f"{key} {value} {system}": m for system, m in results.items()}
            findings.tables.append(Table(name, f"Mean total squared errors, {caption}.", rows))

        arvs = [
            protocol.mean_arv(protocol.pair(models, f"lead {lead}"), x, 0) for lead in self.leads
        ]
        marks = [
            Mark("joined", self.leads, [arv[system] for arv in arvs], system) for system in SYSTEMS
        ]
        caption = "Fig. 10. ARV on the training century. See where coupling's gain ends."
        findings.figures.append(Figure("fig-10", caption, [Panel("", "years ahead", "ARV", marks)]))
        for lead in filter(_FIGURES.__contains__, self.leads):
            number = _FIGURES[lead]
            panels = protocol.response_panels(models[f"coupled lead {lead}"][0], x)
            caption = f"Fig. {number}. Trial 1 of the coupled net, {lead} years ahead."
            findings.figures.append(Figure(f"fig-{number}", caption, panels))
        return findings
