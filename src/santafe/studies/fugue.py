import io
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from santafe.model.parameters import Count
from santafe.series import Array, lag_windows
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import Data, Models, Study

if TYPE_CHECKING:
    from sklearn.ensemble import RandomForestClassifier

VOICES = "soprano", "alto", "tenor", "bass"
_BAR = 16  # Sixteenth notes.
_TRAIN_BARS = 190
_TO_MIDI = 8  # Added to the contest's code, in which 0 is a rest.
# Each voice's choral range.
_LOWEST = np.array([60, 53, 48, 36]) - _TO_MIDI
_HIGHEST = np.array([84, 77, 72, 65]) - _TO_MIDI
# A move is an interval in semitones, 0 for holding on, or one of these.
_REST = 100
_ENTRY = 200  # An entry at pitch p is coded _ENTRY + p.
_TICKS_PER_SIXTEENTH = 24


@dataclass(kw_only=True)
class FugueContinuation(Study):
    """Set F: continuing all four voices of Bach's last fugue.

    A forest for each voice predicts its next move (hold, an interval, a rest or an entry) from
    the last bar of all four. It learns 190 bars and is tested on the other 49. The continuation
    is sampled from the last bar line at which all four voices still sound.
    """

    datasets = ("fugue",)
    effort = 8

    trees: Count = 100
    bars: Count = 8

    def run(self, data: Data, models: Models) -> Findings:
        score = data["fugue"].values
        split = _TRAIN_BARS * _BAR
        forests = self._learn(score[:split])
        tested = score[split - _BAR :]  # With the bar that the first forecast starts from.
        rows = _accuracy("one step", forests, tested, steps=1)
        rows += _accuracy("one bar, iterated", forests, tested, steps=_BAR)
        totals = [row for row in rows if row["voice"] == "all"]

        end = max(t for t in range(_BAR, len(score) + 1, _BAR) if score[t - 1].all())
        opening = score[None, end - _BAR : end]
        rng = np.random.default_rng(0)
        piece = _continue(forests, opening, np.zeros(1, int), self.bars * _BAR, rng)[0]

        caption = "The share of sixteenth notes that are exactly right, in held-out bars."
        return Findings(
            tables=[Table("accuracy", caption, rows)],
            figures=[_piano_roll(piece, end)],
            measured={
                row["forecast"]: Measured(row["forest"] - row["holding the note"]) for row in totals
            },
            reading=" ".join(
                f"For {row['forecast']}, the forests get {row['forest']:.1%} right and holding the "
                f"note {row['holding the note']:.1%}."
                for row in totals
            ),
            files={"continuation.mid": as_midi(piece)},
        )

    def _learn(self, score: Array) -> list["RandomForestClassifier"]:
        """One forest for each voice."""
        from sklearn.ensemble import RandomForestClassifier

        windows, following = lag_windows(score, _BAR)
        features = _features(windows, np.arange(len(windows)))
        moves = _moves(windows[:, -1], following[:, 0])
        forest = partial(RandomForestClassifier, self.trees, min_samples_leaf=2, random_state=0)
        return [forest().fit(features, moves_of_voice) for moves_of_voice in moves.T]


def _accuracy(
    name: str, forests: list["RandomForestClassifier"], score: Array, steps: int
) -> list[Row]:
    """A row for each voice and one for all, from forecasts of `steps` notes laid end to end."""
    windows, following = lag_windows(score, _BAR, steps)
    beats = np.arange(0, len(windows), steps)
    windows, truth = windows[beats], following[beats]
    right = _continue(forests, windows, beats, steps) == truth
    held = windows[:, -1:] == truth
    return [
        {
            "forecast": name,
            "voice": voice,
            "forest": right[..., columns].mean(),
            "holding the note": held[..., columns].mean(),
        }
        for columns, voice in [*enumerate(VOICES), (slice(None), "all")]
    ]


def _piano_roll(piece: Array, start: int) -> Figure:
    bars = (start + np.arange(len(piece))) / _BAR + 1
    pitches = np.where(piece > 0, piece + _TO_MIDI, np.nan)
    marks = [Mark("notes", bars, pitches[:, i], voice) for i, voice in enumerate(VOICES)]
    panel = Panel("", "bar", "MIDI pitch", marks)
    return Figure("piano-roll", "The sampled continuation.", [panel])


def _moves(before: Array, after: Array) -> Array:
    """The move that leads from each pitch to the next."""
    return np.select(
        [after == before, after == 0, before == 0], [0, _REST, _ENTRY + after], after - before
    )


def _features(windows: Array, beats: Array) -> Array:
    """The beat, the last pitches and the intervals between them, and each voice's recent moves."""
    last = windows[:, -1]
    moves = _moves(windows[:, :-1], windows[:, 1:])
    metre = [beats % length for length in (2, 4, 8, _BAR)]
    intervals = np.diff(last) % 12
    held_for = np.cumprod(moves[:, ::-1] == 0, axis=1).sum(axis=1)
    recent_moves = moves[:, -8:].reshape(len(last), -1)
    return np.column_stack([*metre, last, intervals, held_for, recent_moves])


def _continue(
    forests: list["RandomForestClassifier"],
    windows: Array,
    beats: Array,
    steps: int,
    rng: np.random.Generator | None = None,
) -> Array:
    """The next pitches, shape (windows, steps, voices).

    Each step takes the likeliest move or, given a generator, a sampled one.
    """

    def choose(forest: "RandomForestClassifier", features: Array) -> Array:
        if rng is None:
            return forest.predict(features)
        # The forest's `predict_proba` takes ten times as long for a single row.
        rows = features.astype(np.float32)
        votes = [tree.predict_proba(rows, check_input=False) for tree in forest.estimators_]
        return np.array([rng.choice(forest.classes_, p=p) for p in np.mean(votes, axis=0)])

    path = windows
    for step in range(steps):
        features = _features(path[:, -_BAR:], beats + step)
        moves = np.transpose([choose(forest, features) for forest in forests])
        last = path[:, -1]
        stays = (moves == 0) | (last == 0)  # A resting voice has no pitch to move from.
        moved = np.where(stays, last, (last + moves).clip(_LOWEST, _HIGHEST))
        following = np.select([moves > _ENTRY, moves == _REST], [moves - _ENTRY, 0], moved)
        path = np.concatenate([path, following[:, None]], axis=1)
    return path[:, _BAR:]


def as_midi(piece: Array) -> bytes:
    """One track for each voice. A repeated value is one held note."""
    import mido

    midi = mido.MidiFile(ticks_per_beat=4 * _TICKS_PER_SIXTEENTH)
    for channel, voice in enumerate(VOICES):
        track = midi.add_track(voice)
        silence = 0
        for value, run in groupby(piece[:, channel].astype(int).tolist()):
            ticks = _TICKS_PER_SIXTEENTH * len(list(run))
            if value:
                note = {"channel": channel, "note": value + _TO_MIDI}
                track.append(mido.Message("note_on", time=silence, **note))
                track.append(mido.Message("note_off", time=ticks, **note))
            silence = 0 if value else ticks
    out = io.BytesIO()
    midi.save(file=out)
    return out.getvalue()
