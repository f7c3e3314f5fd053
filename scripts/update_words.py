"""Write the docs' glossary and bibliography from the words that the report uses too."""

from textwrap import fill

from santafe.evaluation.metrics import METRICS
from santafe.evaluation.stored import MetricFacts
from santafe.paths import ROOT
from santafe.report.words import citations, read
from santafe.report.words.terms import glossary
from santafe.storage import write_text

_WRITTEN = "<!-- `make words` writes this page from src/santafe/report/words. -->"


def pages() -> dict[str, str]:
    return {"glossary.md": _glossary(), "bibliography.md": _bibliography()}


def _glossary() -> str:
    metrics = {name: MetricFacts(meaning=m.meaning, better=m.better) for name, m in METRICS.items()}
    parts = ["# Glossary", _WRITTEN, "The words of this manual and of the report, by topic."]
    for topic, terms in glossary(metrics).items():
        parts += [f"## {topic}", _bullets([f"**{term.name}.** {term.text}" for term in terms])]
    return "\n\n".join(parts) + "\n"


def _bibliography() -> str:
    introduction = fill(
        "The works that this manual and the report cite. Each run writes those of its own data and "
        "methods to `references.bib`, [for your paper](paper.md).",
        100,
    )
    works = sorted(map(citations.in_full, read("bibliography")), key=str.casefold)
    return "\n\n".join(["# Bibliography", _WRITTEN, introduction, _bullets(works)]) + "\n"


def _bullets(texts: list[str]) -> str:
    return "\n".join(
        fill(f"- {text}", 100, subsequent_indent="  ", break_on_hyphens=False) for text in texts
    )


if __name__ == "__main__":
    for name, text in pages().items():
        write_text(ROOT / "docs" / name, text)
