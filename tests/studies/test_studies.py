"""What holds for every study. The files named after the papers check what each one finds."""

import json
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pytest
from support.studies import claims_of, miniature

from santafe.studies import STUDIES
from santafe.studies.base import Study


@pytest.mark.parametrize("name", STUDIES)
def test_every_table_and_figure_of_a_study_holds_finite_numbers(name):
    findings = miniature(name).findings
    assert findings.tables or findings.figures
    for table in findings.tables:
        assert table.rows, table.name
        for row in table.rows:
            numbers = [cell for cell in row.values() if isinstance(cell, Real)]
            assert numbers and np.isfinite(numbers).all(), (table.name, row)
    for figure in findings.figures:
        assert figure.panels and all(panel.marks for panel in figure.panels), figure.name
        for mark in (mark for panel in figure.panels for mark in panel.marks):
            values = mark.x if mark.kind == "histogram" else mark.y
            assert len(values) == len(mark.x) > 0, (figure.name, mark.label)
            assert np.isfinite(values).all(), (figure.name, mark.label)
    json.dumps(findings.to_json(), default=lambda array: array.tolist())  # It can be stored.


@pytest.mark.parametrize("name", [name for name in STUDIES if claims_of(name)])
def test_a_study_measures_each_of_its_claims(name):
    measured = miniature(name).findings.measured
    for claim, (_, key) in claims_of(name).items():
        assert key in measured and np.isfinite(measured[key].value), claim


def test_a_heading_is_the_docstring_up_to_its_first_section():
    class Tides(Study):
        """Do tides repeat?

        A first paragraph.

        A second.

        Parameters
        ----------
        days : int
        """

    text = "A first paragraph.\n\nA second."
    assert Tides.heading() == ("Beyond the papers", "Do tides repeat?", text)


@pytest.mark.parametrize("decorate", [lambda kind: kind, dataclass], ids=["plain", "dataclass"])
def test_a_study_without_a_docstring_is_headed_by_its_name(decorate):
    @decorate
    class Tides(Study):
        section = "The sea"
        days: int = 14

    assert Tides.heading() == ("The sea", "Tides", "")
