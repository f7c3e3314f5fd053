"""Small made-up files, and what a reading says of them."""

import numpy as np


def wave(count, level=50.0):
    return (level + 10 * np.sin(0.7 * np.arange(count))).round(2)


def lines(form, *columns):
    """One line for each row of the columns."""
    return "".join(form.format(*row) + "\n" for row in zip(*columns, strict=False))


def said(reading):
    return " ".join(reading.notices)


def next_times(reading, count=1):
    return reading.timeline.as_text(reading.timeline.following(count))
