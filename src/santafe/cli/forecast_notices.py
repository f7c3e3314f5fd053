"""What a user should know of the grounds on which a forecast rests."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from santafe.data.reader.wording import counted, some
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.tuned import cap_of
from santafe.model.variants import traits_of
from santafe.protocol.imputation import imputable_gaps, since_last_break
from santafe.protocol.spikes import find_spike
from santafe.series import Array

_SETTLED = 64  # Values after a gap that fill most methods' windows.
_MOST_ALIKE = 3  # Series whose notices of one kind are each given in full.


def notices_on(name: str, model: Forecaster) -> Iterator[str]:
    series = model.protocol_.training.values
    traits = traits_of(model)
    if (spike := find_spike(series)) is not None:
        yield _on_spike(name, series, spike, traits.ignores_spikes)
    if not traits.reads_gaps:
        yield from _on_gaps(name, series, model.min_history)
    if model.protocol_.training.inputs is not None and not traits.takes_inputs:
        yield f"{name} cannot use the inputs, and forecasts without them."
    if cap := cap_of(model):
        yield f"{name} learns from {cap:,} of the values only. A larger `budget` allows more."
    if chosen := model.describe():
        yield f"{name} chose: {chosen}."


def summarised(notices_by_id: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """For a collection. Of notices that differ only in their details, one stands for many."""
    kinds: dict[str, dict[str, str]] = defaultdict(dict)
    for label, notices in notices_by_id.items():
        for notice in notices:
            first_words = [
                word for word in notice.split(":")[0].split() if not re.search(r"\d", word)
            ]
            kinds[" ".join(first_words[:3])][label] = notice
    for alike in kinds.values():
        lines = [f"{label}: {notice}" for label, notice in alike.items()]
        if len(lines) <= _MOST_ALIKE:
            yield from lines
        else:
            others = list(alike)[1:]
            yield (
                f"{lines[0]} {len(others):,} more series have a notice of this kind, which "
                f"--id NAME shows: {some(others)}."
            )


def _on_gaps(name: str, series: Array, min_history: int) -> Iterator[str]:
    if gaps := imputable_gaps(series, min_history):
        missing = counted(sum(gap.stop - gap.start for gap in gaps), "missing value")
        yield (
            f"{name} imputed {missing} with its own forecasts, and its intervals "
            "allow for that. It learned from none of them."
        )
    if (known := len(since_last_break(series, min_history))) < min(len(series), _SETTLED):
        yield (
            f"Only {known} values follow the last gap that cannot be imputed, and the forecast "
            "starts from them alone. A model with a longer window cannot be used in full."
        )


def _on_spike(name: str, series: Array, position: int, is_ignored: bool) -> str:
    following = len(series) - 1 - position
    place = f"{counted(following, 'step')} before the end" if following else "at the very end"
    text = f"The value {series[position]:g}, {place}, is a lone spike, far from all the rest."
    if not is_ignored:
        return f"{text} {name} takes it as it stands. If it is an error, empty its cell."
    text += f" {name} treats it as an outlier, and so as missing."
    return text if following else f"{text} If it starts a real change, this forecast misses that."
