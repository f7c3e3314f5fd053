"""The .tsf files of the Monash archive: attributes, and then one whole series on each line."""

import re
from collections import defaultdict

from santafe.data.reader import files
from santafe.data.reader.ids import chosen_id
from santafe.data.reader.options import ALL
from santafe.data.reader.table import Table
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
    takes_all = wanted == ALL and len(lines_by_id) > 1
    one = None if wanted == ALL else wanted
    labels = list(lines_by_id) if takes_all else [chosen_id(name, "the file", [*lines_by_id], one)]
    columns: dict[str, list[str]] = defaultdict(list)
    numbers: list[int] = []
    for label in labels:
        number = lines_by_id[label]
        *attributes, listed = lines[number - 1].split(":")
        values = [cell.strip() for cell in listed.split(",")]
        files.check_length(name, len(numbers) + len(values))
        if takes_all:
            columns["series"] += [label] * len(values)
        if "date" in kinds and step:
            start = attributes[kinds.index("date")]
            columns["time"] += _times(f"{name}, line {number}", start, step, len(values))
        columns["value"] += values
        numbers += [number] * len(values)
    header, cells = list(columns), list(columns.values())
    label = "" if takes_all else labels[0]
    return Table(name, header, cells, numbers, decimal=".", id=label, may_hold_codes=False)


def _times(place: str, start: str, step: re.Match[str], count: int) -> list[str]:
    import pandas as pd

    try:
        first = pd.to_datetime(start, format="%Y-%m-%d %H-%M-%S")
        offset = pd.DateOffset(**{step[2]: int(step[1])})
        if step[2] in (
            "years",
            "months",
        ):  # Each from the start, or the 31st would slip to the 28th.
            times = pd.DatetimeIndex([first + steps * offset for steps in range(count)])
        else:
            times = pd.date_range(first, periods=count, freq=first + offset - first)
    except (ValueError, OverflowError):
        raise InputError(
            f"{place}: cannot count times from {start!r}. Write it as 2020-01-31 00-00-00."
        ) from None
    return times.astype(str).tolist()
