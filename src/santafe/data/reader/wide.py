"""Tables in which time runs across the columns: years by months or quarters, or series by years."""

import re
from dataclasses import replace

from santafe.data.reader.parts import holds_years
from santafe.data.reader.table import Table
from santafe.data.reader.years import run_of_years

_MONTHS = [str(month) for month in range(1, 13)]
_QUARTERS = ["Q1", "Q2", "Q3", "Q4"]


def one_value_a_row(table: Table) -> Table:
    """Such a table as its leading columns, the time and the value. Any other stays as it is."""
    if years := run_of_years(table.header):
        return _lengthened(table, years.start, "year", table.header[years])
    for part, first, times in [
        ("month", _january(table.header), _MONTHS),
        ("quarter", _first_quarter(table.header), _QUARTERS),
    ]:
        if first and (dated := [i for i in range(first) if holds_years(table, i)]):
            header = ["year" if i == dated[-1] else name for i, name in enumerate(table.header)]
            return _lengthened(replace(table, header=header), first, part, times)
    return table


def _lengthened(table: Table, first: int, part: str, times: list[str]) -> Table:
    """The columns from `first` on hold the values at these times. Any after them are left out."""
    table.notices.append(
        f"Columns {table.label(first)} to {table.label(first + len(times) - 1)} are read as the "
        f"{part}s of each row. --column would take one of them."
    )
    rows = zip(*table.columns[first : first + len(times)], strict=True)
    leading = [[cell for cell in cells for _ in times] for cells in table.columns[:first]]
    return replace(
        table,
        header=[*table.header[:first], part, "value"],
        columns=[*leading, times * len(table.lines), [cell for row in rows for cell in row]],
        lines=[line for line in table.lines for _ in times],
        aliases=[],
    )


def _january(header: list[str]) -> int | None:
    """The first of twelve columns that are named or numbered as months, or are all there is."""
    names = [re.sub(r"^m?0?(?=\d)", "", name.casefold()) for name in header]
    for first in range(len(names) - len(_MONTHS) + 1):
        twelve = names[first : first + len(_MONTHS)]
        # These two are spelled alike in most European languages.
        is_named = twelve[1].startswith(("feb", "fev", "fév")) and twelve[10].startswith("nov")
        if is_named or (twelve == _MONTHS and "14" not in names):
            return first
    return 1 if len(names) == 1 + len(_MONTHS) and not any(names) else None


def _first_quarter(header: list[str]) -> int | None:
    names = [re.sub(r"^QTR ?", "Q", name.upper()) for name in header]
    return next((i for i in range(len(names)) if names[i : i + 4] == _QUARTERS), None)
