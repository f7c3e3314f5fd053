"""The .tsf files of the Monash archive: attributes, and then one whole series on each line."""

import re
from collections.abc import Iterator

from santafe.data.reader.ids import chosen_ids
from santafe.data.reader.table import Table
from santafe.data.reader.wide import RowSeries, stacked
from santafe.errors import InputError, require

_FREQUENCIES = {
    "yearly": "1_years",
    "quarterly": "3_months",
    "monthly": "1_months",
    "weekly": "1_weeks",
    "daily": "1_days",
    "hourly": "1_hours",
    "half_hourly": "30_minutes",
    "minutely": "1_minutes",
}
_STEP = re.compile(r"([1-9]\d*)_(years|months|weeks|days|hours|minutes|seconds)")


def is_tsf(lines: list[str]) -> bool:
    keywords = {line.split()[0].lower() for line in lines[:1000] if line.startswith("@")}
    if not {"@attribute", "@data"} <= keywords:
        return False
    last = next(line for line in reversed(lines) if line.strip())
    return ":" in last.rpartition(",")[0][:1000]  # Weka's ARFF has the same keywords.


def tsf_table(name: str, lines: list[str], within: range, wanted: object) -> Table:
    """The wanted series or all, with times if the file gives a start and a frequency."""
    declared = [line.split() for line in lines if line.startswith("@")]
    kinds = [words[-1].lower() for words in declared if words[0].lower() == "@attribute"]
    frequency = next((words[-1] for words in declared if words[0].lower() == "@frequency"), "")
    lines_by_id: dict[str, int] = {}
    for number, line in enumerate(lines, 1):
        if number in within and line.strip() and not line.startswith(("#", "@")):
            require(
                line.count(":") == len(kinds),
                f"{name}, line {number}: give {len(kinds)} attributes, each followed by a colon, "
                "and then the values.",
            )
            label = line.partition(":")[0] if kinds[0] != "date" else str(len(lines_by_id) + 1)
            require(
                label not in lines_by_id, f"{name}, line {number}: give {label!r} another name."
            )
            lines_by_id[label] = number

    require(lines_by_id, f"{name} has no series on line {within.start} to {within.stop - 1}.")
    step = _STEP.fullmatch(_FREQUENCIES.get(frequency, frequency))

    def series(label: str) -> RowSeries:
        number = lines_by_id[label]
        *attributes, listed = lines[number - 1].split(":")
        values = [cell.strip() for cell in listed.split(",")]
        times = None
        if "date" in kinds and step:
            start = attributes[kinds.index("date")]
            times = _times(f"{name}, line {number}", start, step, len(values))
        return RowSeries(label, number, values, times)

    ids = list(lines_by_id)
    chosen = [ids[i] for i in chosen_ids(name, "the file", ids, wanted)]
    empty = Table(name, [], [], [], decimal=".", may_hold_codes=False)
    return stacked(empty, map(series, chosen), with_ids=len(chosen) > 1)


def _times(place: str, start: str, step: re.Match[str], count: int) -> Iterator[str]:
    """A generator, so that no times are made for a series that is refused for its length."""
    import pandas as pd

    try:
        first = pd.to_datetime(start, format="%Y-%m-%d %H-%M-%S")
        offset = pd.DateOffset(**{step[2]: int(step[1])})
        if step[2] in ("years", "months"):
            # Each is counted from the start, or the 31st would slip to the 28th for good.
            times = pd.DatetimeIndex([first + steps * offset for steps in range(count)])
        else:
            times = pd.date_range(first, periods=count, freq=first + offset - first)
    except (ValueError, OverflowError):
        raise InputError(
            f"{place}: cannot count times from {start!r}. Write it as 2020-01-31 00-00-00."
        ) from None
    yield from times.astype(str).tolist()
