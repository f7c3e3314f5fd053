"""Tables with a row for each year and a column for each month."""

from dataclasses import replace

from santafe.data.reader.parts import holds_years
from santafe.data.reader.table import Table

_MONTHS = 12


def one_month_a_row(table: Table) -> Table:
    """Such a table as its leading columns, year, month and value. Any other stays as it is."""
    first = _january(table)
    years = [i for i in range(first or 0) if holds_years(table, i)]
    if not first or not years:
        return table
    before = [i for i in range(first) if i != years[-1]]
    months = table.columns[first : first + _MONTHS]

    def for_each_month(cells: list[str]) -> list[str]:
        return [cell for cell in cells for _ in months]

    columns = [
        *(for_each_month(table.columns[i]) for i in [*before, years[-1]]),
        [str(month + 1) for month in range(_MONTHS)] * len(table.lines),
        [cell for row in zip(*months, strict=True) for cell in row],
    ]
    table.notices.append(
        f"Columns {table.label(first)} to {table.label(first + _MONTHS - 1)} are read as the "
        "months of each year. --column would take one of them."
    )
    return replace(
        table,
        header=[*(table.header[i] for i in before), "year", "month", ""],
        columns=columns,
        lines=[line for line in table.lines for _ in months],
        aliases=[],
    )


def _january(table: Table) -> int | None:
    """The first of twelve columns that are named or numbered as months, or are all there is."""
    names = [
        name.casefold().lstrip("m0") if name[-1:].isdigit() else name.casefold()
        for name in table.header
    ]
    for first in range(len(names) - _MONTHS + 1):
        twelve = names[first : first + _MONTHS]
        # These two are spelled alike in most European languages.
        is_named = twelve[1].startswith(("feb", "fev", "fév")) and twelve[10].startswith("nov")
        if is_named or twelve == [str(month + 1) for month in range(_MONTHS)]:
            return first
    return 1 if len(names) == 1 + _MONTHS and not any(names) else None
