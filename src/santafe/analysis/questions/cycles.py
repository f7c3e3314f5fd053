"""Is it periodic or quasi-periodic? Then it can be forecast far ahead as well as a step ahead."""

from typing import NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from santafe.analysis.questions.states import States
from santafe.series import Array

_FEWEST_CYCLES = 5
_MOST_HARMONIC = 32  # The strongest frequency may be so many times the fundamental one.
_MOST_SINES = 16
_STRONG = 0.35  # Of the largest amplitude.
_OVER_CONSTANT = 0.85  # The most that its error may be of a constant forecast's.
_NEGLIGIBLE = 0.03  # An error, in standard deviations.
_AS_GOOD = 1.5  # Times the error one delay ahead.


class Cycle(NamedTuple):
    periods: list[float]  # In the series' steps: the only one, or the strongest of several.
    errors: Array  # Of its forecast of the last third, in standard deviations.


def find_cycle(states: States, error_nearby: float) -> Cycle | None:
    """A repeated shape, or else a sum of sines, that forecasts the last third from the rest."""
    times = np.flatnonzero(~np.isnan(states.values))
    values, split = states.values[times], 2 * len(times) // 3
    span = times[-1] - times[0]
    frequencies = _frequencies(times[:split], values[:split], error_nearby)
    if not len(frequencies) or frequencies[0] * span < _FEWEST_CYCLES:
        return None

    constant = np.abs(values[split:] - np.median(values[split:])).mean()
    limit = min(_AS_GOOD * error_nearby + _NEGLIGIBLE, _OVER_CONSTANT * constant)
    waves = _waves(times, frequencies)
    weights = np.linalg.lstsq(waves[:split], values[:split])[0]
    of_sines = values[split:] - waves[split:] @ weights
    sines_error = np.abs(of_sines).mean()
    cycles = []
    for period in np.arange(1, _MOST_HARMONIC + 1) / frequencies[0]:
        if _FEWEST_CYCLES * period <= span:
            errors = values[split:] - _folded(times[split:], times[:split], values[:split], period)
            if np.abs(errors).mean() < _AS_GOOD * sines_error + _NEGLIGIBLE:
                cycles.append((period, min(errors, of_sines, key=np.std)))
    cycles = [cycle for cycle in cycles if np.abs(cycle[1]).mean() < limit]
    if not cycles:
        strongest = list(states.spacing / frequencies[:2])
        return Cycle(strongest, of_sines) if sines_error < limit else None
    # At whole times, a period of 24 also folds at 24/5. But strong sines must be its harmonics.
    amplitudes = np.hypot(*weights[1:].reshape(2, -1))
    strong = frequencies[amplitudes > _STRONG * amplitudes.max()]
    period, errors = min(cycles, key=lambda cycle: not _are_whole(cycle[0] * strong))
    return Cycle([period * states.spacing], errors)


def _are_whole(numbers: Array) -> bool:
    return bool(np.all(np.abs(numbers - numbers.round()) < 0.02))


def _folded(asked: Array, times: Array, values: Array, period: float) -> Array:
    """The median of the three values that are nearest in phase."""
    order = np.argsort(times % period)
    medians = np.median([np.roll(values[order], shift) for shift in (-1, 0, 1)], axis=0)
    return np.interp(asked, times[order], medians, period=period)


def _frequencies(times: Array, values: Array, noise: float) -> Array:
    """Take off the strongest sine again and again, as astronomers do, until only noise is left."""
    frequencies, left = np.empty(0), values
    length = next_fast_len(8 * int(times[-1]))
    while len(frequencies) < _MOST_SINES and left.std() > _NEGLIGIBLE / 3:
        peak = np.abs(np.fft.rfft(np.bincount(times, left), length))
        if len(frequencies) and peak.max() < 6 * noise * np.sqrt(len(times)):
            break
        frequencies = np.append(frequencies, max(peak.argmax(), 1) / length)
        # Letting each wave's phase slide in time shows how far its frequency is off.
        waves, slide = _waves(times, frequencies), (times - times.mean()) / np.ptp(times)
        design = np.hstack([waves, waves[:, 1:] * slide[:, None]])
        weights = np.linalg.lstsq(design.T @ design, design.T @ values, 1e-10)[0]
        cosine, sine, cosine_slope, sine_slope = weights[1:].reshape(4, -1)
        turn = (cosine_slope * sine - sine_slope * cosine) / (cosine**2 + sine**2 + 1e-12)
        frequencies = np.abs(frequencies + turn.clip(-1, 1) / (2 * np.pi * np.ptp(times)))
        left = values - design @ weights
    return frequencies


def _waves(times: Array, frequencies: Array) -> Array:
    """A constant, the cosines and the sines."""
    angles = 2 * np.pi * np.outer(times, frequencies)
    return np.column_stack([np.ones(len(times)), np.cos(angles), np.sin(angles)])
