"""The one table writer: CSV, plain text, Markdown and LaTeX. Text stays text in each."""

import csv
import io
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from santafe.specs import Row, Table
from santafe.storage import write_text

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
} | {character: "\\" + character for character in "&%$#_{}"}


def columns_of(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def readable(value: Any) -> str:
    """A cell as people read it: numbers to three significant digits, or whole from 1,000 on."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if 999.5 <= abs(value) < 1e7 else f"{value:.3g}"
    return " ".join(str(value).split())


def spreadsheet_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return "'" + text if text.startswith(tuple("=+-@")) else text


def as_csv(rows: Sequence[Row], columns: Sequence[str] = ()) -> str:
    def cell(value: Any) -> str:
        if isinstance(value, float) and not math.isnan(value):
            return f"{value:.10g}"
        return spreadsheet_text(readable(value)) if isinstance(value, str) else readable(value)

    columns, out = columns or columns_of(rows), io.StringIO()
    lines = [map(cell, columns), *([cell(row.get(column)) for column in columns] for row in rows)]
    csv.writer(out, lineterminator="\n").writerows(lines)
    return out.getvalue()


def as_text(rows: Sequence[Row]) -> str:
    lines = _lines(rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join("  ".join(map(str.rjust, line, widths)) + "\n" for line in lines)


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\|<>*_`\[\]$&])", r"\\\1", text)


def as_markdown(rows: Sequence[Row]) -> str:
    head, *body = (list(map(_markdown_text, line)) for line in _lines(rows))
    return "".join(f"| {' | '.join(line)} |\n" for line in [head, ["---"] * len(head), *body])


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def as_latex(rows: Sequence[Row]) -> str:
    # The braces keep a leading [ or * from becoming an argument of the line break before it.
    head, *body = ("{}" + " & ".join(map(latex_text, line)) + r" \\" for line in _lines(rows))
    begin = rf"\begin{{tabular}}{{{'l' * len(columns_of(rows))}}}"
    return "\n".join([begin, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _lines(rows: Sequence[Row]) -> list[list[str]]:
    columns = columns_of(rows)
    return [columns, *([readable(row.get(column)) for column in columns] for row in rows)]


def write_table(folder: Path, table: Table) -> None:
    write_text(folder / f"{table.name}.csv", as_csv(table.rows))
    caption = _markdown_text(table.caption)
    write_text(folder / f"{table.name}.md", f"{caption}\n\n{as_markdown(table.rows)}")
    write_text(folder / f"{table.name}.tex", as_latex(table.rows))


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
