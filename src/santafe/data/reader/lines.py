"""The option `lines`: the one way out of a layout that the reader cannot follow."""

import re
import sys
from collections.abc import Sequence

import numpy as np

from santafe.data.reader.options import advice, how_to_set, spelled
from santafe.errors import InputError, require
from santafe.series import runs


def wanted_lines(name: str, option: object, count: int) -> range:
    """The numbers of the lines to read, of `count` in all. Both ends of `4:73` are among them."""
    if option is None:
        return range(1, count + 1)
    ends = re.fullmatch(r"\s*([0-9]{0,12})\s*:\s*([0-9]{0,12})\s*", str(option))
    first, last = (int(ends[1] or 1), int(ends[2] or sys.maxsize)) if ends else (0, 0)
    if not 1 <= first <= last:
        raise InputError(
            f"{name}: {str(option)!r} is no range of lines. Give the first and the last, counted "
            f"from 1, as in {how_to_set('lines', '4:73', '16:')}."
        )
    require(
        first <= count,
        f"{name} ends on line {count:,}, so {spelled('lines', str(option))} leaves nothing.",
    )
    return range(first, min(last, count) + 1)


def advice_on_lines(span: str = "FIRST:LAST") -> str:
    how = how_to_set("lines", span)
    return advice(f"If only a part of the file is the table, give its lines: {how}.")


def longest_span(lines: Sequence[int], fits: Sequence[bool]) -> str:
    """The value of the option that takes the longest run of fitting lines."""
    run = max(runs(np.array(fits)), key=lambda run: run.stop - run.start, default=None)
    if run is None:
        return "FIRST:LAST"
    return f"{lines[run.start]}:{lines[run.stop - 1] if run.stop < len(lines) else ''}"


def second_table_notice(line: int) -> str:
    how = how_to_set("lines", f"{line}:")
    return f"Skipped a second table, from line {line} on." + advice(f"To read it, say {how}.")
