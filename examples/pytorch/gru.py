"""A recurrent net in PyTorch. The base class scales the values and gives prediction intervals."""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.lib.stride_tricks import sliding_window_view

import santafe


class Network(torch.nn.Module):
    def __init__(self, units: int) -> None:
        super().__init__()
        self.recurrent = torch.nn.GRU(1, units, batch_first=True)
        self.readout = torch.nn.Linear(units, 1)

    def forward(self, values, state=None):
        """After each of the values, shape (batch, time), a guess at the next; and the state."""
        outputs, state = self.recurrent(values[..., None], state)
        return self.readout(outputs)[..., 0], state


@dataclass
class GRU(santafe.Forecaster):
    units: int = 32
    context: int = 25  # How many past values it reads.
    updates: int = 600
    holdout: float = 0.1  # It does not learn the last tenth, whose errors give its intervals.
    seed: int = 0  # With this parameter, it runs once for each seed.

    def learn(self, training: santafe.Training) -> None:
        learned = training.values[: round((1 - self.holdout) * len(training.values))]
        windows = sliding_window_view(learned, self.context + 1)
        windows = torch.tensor(windows[np.isfinite(windows).all(axis=1)], dtype=torch.float32)
        torch.manual_seed(self.seed)
        self.network_ = Network(self.units)
        optimiser = torch.optim.Adam(self.network_.parameters(), lr=0.02)
        schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, self.updates)
        for _ in range(self.updates):
            batch = windows[torch.randint(len(windows), [32])]
            guesses, _ = self.network_(batch[:, :-1])
            settled = self.context // 2  # The first guesses rest on too few values to count.
            loss = (guesses - batch[:, 1:])[:, settled:].square().mean()
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()

    @torch.no_grad()
    def extend(self, past: santafe.Past, horizon: int) -> np.ndarray:
        values, state, path = torch.tensor(past.recent, dtype=torch.float32), None, []
        for _ in range(horizon):
            guesses, state = self.network_(values, state)
            values = guesses[:, -1:]  # It feeds on its own output.
            path.append(values)
        return torch.cat(path, dim=1).numpy()
