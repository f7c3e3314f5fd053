import io
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.methods.core.parameters import Count
from santafe.series import Array, lag_windows
from santafe.studies.base import BEYOND, Data, Models, Study

VOICES = "soprano", "alto", "tenor", "bass"
_BAR, _TRAIN_BARS, _TO_MIDI = 16, 190, 8
_LOWEST, _HIGHEST = np.array([[60, 53, 48, 36], [84, 77, 72, 65]]) - _TO_MIDI  # Choral ranges.
_REST, _ENTRY = 100, 200  # Moves beside intervals. An entry at pitch p is coded _ENTRY + p.


@dataclass(kw_only=True)
class FugueContinuation(Study):
    """Set F: continuing all four voices of Bach's last fugue.

    A forest for each voice predicts its next move (hold, an interval, a rest or an entry) from
    the last bar of all four. It learns 190 bars and is tested on the other 49. The continuation
    is sampled from the last bar line at which all four voices still sound.
    """

    section = BEYOND
    datasets = ("fugue",)
    effort = 8

    trees: Count = 100
    bars: Count = 8

    def run(self, data: Data, models: Models) -> Findings:
        score, split = data["fugue"].values, _TRAIN_BARS * _BAR
        forests = self._learn(score[:split])
        rows: list[Row] = []
        for name, steps, stride in [("one step", 1, 1), ("one bar, iterated", _BAR, _BAR)]:
            windows, truth = (
                part[::stride] for part in lag_windows(score[split - _BAR :], _BAR, steps)
            )
            beats = np.arange(len(windows)) * stride
            right, held = (
                _continue(forests, windows, beats, steps) == truth,
                windows[:, -1:] == truth,
            )
            rows += [
                {"forecast": name, "voice": voice, "forest": float(right[..., i].mean())}
                | {"holding the note": float(held[..., i].mean())}
                for voice, i in [*zip(VOICES, range(4), strict=True), ("all", slice(None))]
            ]
        totals = [row for row in rows if row["voice"] == "all"]

        end = max(t for t in range(_BAR, len(score) + 1, _BAR) if score[t - 1].all())
        opening, rng = score[None, end - _BAR : end], np.random.default_rng(0)
        piece = _continue(forests, opening, np.zeros(1, int), self.bars * _BAR, rng)[0]
        bars = (end + np.arange(len(piece))) / _BAR + 1
        pitches = np.where(piece > 0, piece + _TO_MIDI, np.nan)
        marks = [Mark("notes", bars, pitches[:, i], voice) for i, voice in enumerate(VOICES)]
        return Findings(
            [
                Table(
                    "accuracy",
                    "The share of sixteenth notes that are exactly right, in held-out bars.",
                    rows,
                )
            ],
            [
                Figure(
                    "piano-roll",
                    "The sampled continuation.",
                    [Panel("", "bar", "MIDI pitch", marks)],
                )
            ],
            {row["forecast"]: Measured(row["forest"] - row["holding the note"]) for row in totals},
            " ".join(
                f"For {row['forecast']}, the forests get {row['forest']:.1%} right and holding the "
                f"note {row['holding the note']:.1%}."
                for row in totals
            ),
            {"continuation.mid": as_midi(piece)},
        )

    def _learn(self, score: Array) -> list[Any]:
        from sklearn.ensemble import RandomForestClassifier

        windows, following = lag_windows(score, _BAR)
        features, moves = (
            _features(windows, np.arange(len(windows))),
            _moves(windows[:, -1], following[:, 0]),
        )
        return [
            RandomForestClassifier(self.trees, min_samples_leaf=2, random_state=0).fit(
                features, own
            )
            for own in moves.T
        ]


def _moves(before: Array, after: Array) -> Array:
    return np.select(
        [after == before, after == 0, before == 0], [0, _REST, _ENTRY + after], after - before
    )


def _features(windows: Array, beats: Array) -> Array:
    """The beat, the last pitches and the intervals between them, and each voice's recent moves."""
    last, moves = windows[:, -1], _moves(windows[:, :-1], windows[:, 1:])
    held = np.cumprod(moves[:, ::-1] == 0, axis=1).sum(axis=1)
    metre = [beats % length for length in (2, 4, 8, _BAR)]
    return np.column_stack(
        [*metre, last, np.diff(last) % 12, held, moves[:, -8:].reshape(len(last), -1)]
    )


def _continue(
    forests: list[Any],
    windows: Array,
    beats: Array,
    steps: int,
    rng: np.random.Generator | None = None,
) -> Array:
    """Take the likeliest move at each step or, given a generator, a sampled one."""
    path = windows
    for step in range(steps):
        features, last = _features(path[:, -_BAR:], beats + step), path[:, -1]
        moves = np.transpose(
            [
                [rng.choice(forest.classes_, p=p) for p in forest.predict_proba(features)]
                if rng
                else forest.predict(features)
                for forest in forests
            ]
        )
        moved = np.where(moves * last == 0, last, (last + moves).clip(_LOWEST, _HIGHEST))
        following = np.select([moves > _ENTRY, moves == _REST], [moves - _ENTRY, 0], moved)
        path = np.concatenate([path, following[:, None]], axis=1)
    return path[:, _BAR:]


def as_midi(piece: Array) -> bytes:
    """One track for each voice. A repeated value is one held note."""
    import mido

    midi, out = mido.MidiFile(ticks_per_beat=96), io.BytesIO()
    for channel, voice in enumerate(VOICES):
        track, silence = midi.add_track(voice), 0
        for value, run in groupby(piece[:, channel].astype(int).tolist()):
            ticks = 24 * len(list(run))
            if value:
                note = {"channel": channel, "note": value + _TO_MIDI}
                track.append(mido.Message("note_on", time=silence, **note))
                track.append(mido.Message("note_off", time=ticks, **note))
            silence = 0 if value else ticks
    midi.save(file=out)
    return out.getvalue()
