import csv
import io

import pytest

from santafe.tables import as_csv, as_latex, as_markdown


@pytest.mark.parametrize("text", ["=1+1", "+x", "-x", "@sum", "\t=x"])
def test_csv_text_cannot_become_a_formula_but_numbers_stay_numbers(text):
    _, row = csv.reader(io.StringIO(as_csv([{"name": text, "value": -1.5}])))
    assert row == ["'" + text.strip(), "-1.5"]


def test_latex_and_markdown_escape_their_own_syntax():
    rows = [{"a_b": r"$x$ \input{y} | <b> 5%"}]
    assert (
        r"\$x\$ \textbackslash{}input\{y\} \textbar{} \textless{}b\textgreater{} 5\%"
        in as_latex(rows)
    )
    assert r"\$x\$ \\input{y} \| \<b\> 5%" in as_markdown(rows)
