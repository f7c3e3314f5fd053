"""One job of a plan, and where its files are."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Each rule's main output, below the results folder. The rules in workflow/ take it from here.
OUTPUTS = {
    "fetch": "data/{name}.fetched.json",
    "prepare": "data/{name}.npz",
    "fit": "fits/{name}.npz",
    "forecast": "forecasts/{name}.npz",
    "external": "external/{name}.npz",
    "score": "scores/{name}.json",
    "study": "studies/{name}/findings.json",
    "summarise": "{name}.json",
    "figures": "figures/{name}/index.json",
    "report": "{name}.html",
}
LOG = "logs/{rule}/{name}.log"


@dataclass
class Job:
    results: str
    rule: str
    name: str
    needs: list[list[str]]  # The rule and name of each job whose output it reads.
    spec: dict[str, Any]
    fingerprint: str
    time_limit: float
    effort: int = 0  # Roughly its seconds, so that long jobs can start first.

    def path(self, rule: str, name: str) -> Path:
        return Path(self.results) / OUTPUTS[rule].format(name=name)

    @property
    def output(self) -> Path:
        return self.path(self.rule, self.name)

    def inputs(self, rule: str) -> dict[str, Path]:
        return {name: self.path(rule, name) for kind, name in self.needs if kind == rule}

    def input(self, rule: str) -> Path:
        return next(iter(self.inputs(rule).values()))

    @property
    def log(self) -> Path:
        return Path(self.results) / LOG.format(rule=self.rule, name=self.name)
