"""Files that hold several series, told apart by a column of ids."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from santafe.data.reader.numbers import is_missing
from santafe.data.reader.options import ALL, ReadOptions, how_to_set, spelled
from santafe.data.reader.table import Table
from santafe.data.reader.wording import some
from santafe.errors import InputError, nearest, require

_ID_NAME = re.compile(
    r"(.*[ _.-])?id|(unique|item|time.?series|series|name|entity|country|region|state|city|"
    r"location|station|stn|site|sensor|device|store|shop|sku|product|symbol|ticker|subject|patient|"
    r"variable|parameter|indicator|(pass)?band|filter)s?[ _.-]?(id|name|code|no|nr|nbr|number)?",
    re.IGNORECASE,
)
_BAND_NAME = re.compile(r"((pass)?band|filter)s?[ _.-]?(id|name|code)?", re.IGNORECASE)
_PLAIN_ID_NAME = re.compile(r"(.*[ _.-])?id", re.IGNORECASE)
_FEW_REPEATS = 0.05  # Of the rows. So many may share a time by mistake, or as the clocks go back.


def is_id_name(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(name))


def chosen_ids(
    name: str, holder: str, ids: list[str], wanted: object, advice: str = ""
) -> Sequence[int]:
    """The indices of the wanted ids: all, or one. A lone id need not be asked for."""
    if wanted == ALL or (wanted is None and len(ids) == 1):
        return range(len(ids))
    if wanted is None:
        raise InputError(
            f"{name}: {holder} holds {len(ids):,} series ({some([id[:40] for id in ids])}). "
            f"Choose one with {how_to_set('id', ids[0])}, or take all with "
            f"{spelled('id', ALL)}.{advice}"
        )
    if found := _matching(ids, str(wanted)):
        return [ids.index(found)]
    listed = nearest(wanted, ids) if len(ids) <= 12 else f"It has {some(ids)}."
    raise InputError(f"{name}: {holder} holds no series {str(wanted)!r}. {listed}")


def chosen_series(
    table: Table, times: Collection[int], values: list[int], inputs: list[int], options: ReadOptions
) -> tuple[list[Table], list[int]]:
    """The rows of each wanted series, and the columns of ids.

    `times`, `values` and `inputs` are columns. `values` is empty unless the user has named one.
    """
    if table.id:
        return [table], []
    others = [i for i in table.filled() if i not in [*times, *values, *inputs]]
    if not values:  # The last column of numbers must be left to hold them.
        numeric = [i for i in others if table.is_numeric(i) and not is_id_name(table.header[i])]
        others = [i for i in others if i not in numeric[-1:]]
    repeats = table.repeats(times) if times and others else 0
    labelling = [i for i in others if _holds_labels(table, i, repeats)]
    labelling.sort(key=lambda i: (not is_id_name(table.header[i]), table.is_numeric(i)))
    named = [i for i in labelling if is_id_name(table.header[i])]
    columns = _separating(table, labelling, times) or _named_as_ids(table, named, times)
    wanted = None if options.takes_all else options.id
    if wanted is not None and not (columns and _matching(_ids(table, columns), str(wanted))):
        holding = [i for i in labelling if _matching(table.columns[i], str(wanted))]
        if str(wanted) == "none" and not holding:
            return [table], columns
        columns = holding[:1] or columns
        require(columns, f"{table.name} has no column of ids with {str(wanted)!r}. Omit the id.")
    if not columns:
        _warn_of_jumps(table, labelling, values)
        return [table], named

    ids = _ids(table, columns)
    holder, distinct = " with ".join(table.title(i) for i in columns), list(dict.fromkeys(ids))
    if options.takes_all:
        return list(table.split_by(ids).values()), [*columns, *named]
    if wanted is None and (options.duplicates or options.ignores_time):
        how = "merged where they share a time" if options.duplicates else "joined end to end"
        table.notices.append(
            f"{holder} holds {len(distinct):,} series ({some(distinct)}), which were {how}. "
            f"To take one, say {how_to_set('id', distinct[0])}."
        )
        return [table], columns
    advice = _other_reading(table, columns, times)
    label = distinct[chosen_ids(table.name, holder, distinct, wanted, advice)[0]]
    rows = [row for row, id in enumerate(ids) if id == label]
    return [replace(table.with_rows(rows), id=label)], [*columns, *named]


def _matching(ids: Sequence[str], wanted: str) -> str:
    """The wanted id in any case, or "". Zeros may differ, as YAML makes 7 of 007."""

    def plain(label: str) -> str:
        if re.fullmatch(r"-?\d+[.,]\d+", label):
            label = label.replace(",", ".").rstrip("0").rstrip(".")
        return label.casefold().lstrip("0")

    distinct = dict.fromkeys(ids)
    if wanted in distinct:
        return wanted
    return next((label for label in distinct if label and plain(label) == plain(wanted)), "")


def _holds_labels(table: Table, column: int, repeats: int) -> bool:
    """Whether a column may hold ids: each of its cells comes at least twice on average.

    Decimals count only under the name `id`, or if they are about as many as the rows of one time.
    `repeats` counts the rows whose time has come before.
    """
    rows = len(table.lines)
    has_decimals = table.is_numeric(column) and any(
        "." in cell or "," in cell for cell in table.sample(column)
    )
    if not has_decimals or _PLAIN_ID_NAME.fullmatch(table.header[column]):
        return 2 * len(set(table.columns[column])) <= rows
    if repeats <= _FEW_REPEATS * rows:
        return False
    return len(set(table.columns[column])) <= min(2 * rows / (rows - repeats), rows / 2)


def _ids(table: Table, columns: Collection[int]) -> list[str]:
    return list(map("/".join, table.rows(columns)))


def _separating(table: Table, labelling: list[int], times: Collection[int]) -> list[int]:
    """The fewest columns that tell apart rows of the same time, if many rows have the same."""
    few = _FEW_REPEATS * len(table.lines)
    if not (times and labelling) or (left := table.repeats(times)) <= few:
        return []
    chosen: list[int] = []
    while left > few and len(chosen) < 3:
        repeats = {i: table.repeats([*times, *chosen, i]) for i in labelling}
        # The likeliest ids come first, and win unless they leave many repeats.
        best = min(labelling, key=lambda i: max(repeats[i], few))
        if repeats[best] >= left:
            break
        chosen.append(best)
        left = repeats[best]
    are_series = chosen and 2 * (len(table.lines) - table.repeats(chosen)) <= len(table.lines)
    return sorted(chosen) if left <= few and are_series else []


def _named_as_ids(table: Table, named: list[int], times: Collection[int]) -> list[int]:
    """A column with a name such as `station`, whose ids come one after another or share times."""
    for column in named:
        name, cells = table.header[column], table.columns[column]
        if len(set(cells)) == 1:
            continue
        # Without times, a changing `state` is likelier to be a measurement than an id.
        is_plain_id = not times and name.lower().endswith("id")
        # A telescope's filters take turns, so their rows share no time and form no blocks.
        is_band = _BAND_NAME.fullmatch(name)
        shares_times = times and table.repeats(times)
        if is_plain_id or is_band or shares_times or _is_grouped(cells):
            return [column]
        table.notices.append(
            f"{name} changes from row to row. If it names different series, "
            f"take one with {how_to_set('id', cells[0])}."
        )
    return []


def _is_grouped(cells: list[str]) -> bool:
    """Whether equal cells all stand together, in one block each."""
    return sum(1 for _ in groupby(cells)) == len(set(cells))


def _warn_of_jumps(table: Table, labelling: list[int], values: Collection[int]) -> None:
    """Add a notice if the values jump where a column of text changes: it may hold ids."""
    numeric = [*values] or [i for i in table.filled() if table.is_numeric(i)][-1:]
    for column in [i for i in labelling if numeric and not table.is_numeric(i)]:
        cells = table.columns[column]
        if not _is_grouped(cells) or cells[0] == cells[-1] or any(map(is_missing, set(cells))):
            continue
        try:
            changes = np.abs(np.diff(table.numbers(numeric[0])))
        except InputError:  # It is reported when the values are read.
            return
        joints = np.flatnonzero([a != b for a, b in pairwise(cells)])
        within = np.nan_to_num(np.delete(changes, joints)).max(initial=0)
        if np.mean(changes[joints] > within) >= 0.5:
            table.notices.append(
                f"The values jump where {table.title(column)} changes, as on line "
                f"{table.lines[joints[0] + 1]}. If it names different series, take one with "
                f"{how_to_set('id', cells[0])}."
            )
            return


def _other_reading(table: Table, columns: list[int], times: Collection[int]) -> str:
    """Advice in case the columns hold no ids after all, and the rows are one series."""
    if not times or not table.repeats(times):
        return f" If they are parts of one series, say {spelled('id', 'none')}."
    if _is_grouped(_ids(table, times)) and not any(is_id_name(table.header[i]) for i in columns):
        no_times = spelled("time", "none")
        return f" If it is a part of the time instead, {no_times} takes the rows as they stand."
    return ""
