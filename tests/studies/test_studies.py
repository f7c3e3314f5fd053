"""What holds for every study. The files named after the papers check what each one finds."""

import json

import numpy as np
import pytest
from support.studies import claims_of, miniature

from santafe.studies import STUDIES


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_yields_tables_and_every_value_that_its_claims_need(name):
    findings = miniature(name).findings
    assert findings.tables and all(table.rows for table in findings.tables)
    assert all(np.isfinite(findings.measured[key].value) for _, key in claims_of(name).values())
    assert json.dumps(findings.to_json(), default=lambda array: array.tolist())
