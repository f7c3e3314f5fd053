"""Surrogates: series that share a real one's linear properties, and nothing else."""

import numpy as np

from santafe.series import Array


def surrogate(values: Array, rng: np.random.Generator, most_rounds: int = 100) -> Array:
    """The same values in another order, with nearly the same spectrum. They must have no gaps.

    It imposes the spectrum and the histogram in turn, from a shuffle (Schreiber and Schmitz, 1996).
    """
    amplitudes, ordered = np.abs(np.fft.rfft(values)), np.sort(values)
    shuffled = rng.permutation(values)
    for _ in range(most_rounds):
        phases = np.angle(np.fft.rfft(shuffled))
        with_spectrum = np.fft.irfft(amplitudes * np.exp(1j * phases), len(values))
        before, shuffled = shuffled, np.empty_like(ordered)
        shuffled[np.argsort(with_spectrum)] = ordered
        if np.array_equal(before, shuffled):
            break
    return shuffled
