"""What a section of the report reads, and what it returns."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from santafe.evaluation.stored import Board, Outlook, StoredStudy, Summary
from santafe.modelling.board import LongRunBoard
from santafe.report.style import Lines
from santafe.report.words.data import About
from santafe.report.words.methods import Description
from santafe.report.words.terms import Term
from santafe.specs import Heading, Row


class Picture(NamedTuple):
    file: Path
    caption: str


class ShownStudy(NamedTuple):
    heading: Heading
    findings: StoredStudy
    folder: Path  # Of its files.


class Results(NamedTuple):
    """All that a run has stored."""

    summary: Summary
    tasks: Mapping[str, Board]
    studies: Mapping[str, ShownStudy]
    outlooks: Mapping[str, Outlook]
    figures: Mapping[str, list[Picture]]  # By kind and name, such as "tasks/laser-rolling".
    costs: list[Row]  # Of each job.
    lines: Lines
    long_runs: Mapping[str, LongRunBoard]
    methods: Sequence[Description]
    about_data: Mapping[str, About]
    glossary: Mapping[str, Sequence[Term]]  # By topic.
    for_papers: Mapping[str, Mapping[str, Path]]  # By task, its files under their download names.


class Section(NamedTuple):
    title: str
    link: str = ""  # Its name in the list of links, if it has one.
    values: Mapping[str, Any] = {}  # For its template.
    needs_scripts: bool = False  # If so, it is hidden without them.
