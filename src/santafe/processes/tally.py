"""How many of a number of like pieces of work are done, and how long the rest may take."""

import time


class Tally:
    def __init__(self, total: int) -> None:
        self.total, self.done, self.start = total, 0, time.monotonic()

    def __str__(self) -> str:
        count = f"{self.done:,} of {self.total:,} done"
        if not 0 < self.done < self.total:
            return count
        left = (time.monotonic() - self.start) * (self.total / self.done - 1)
        return f"{count}, about {f'{left:.0f} s' if left < 100 else f'{left / 60:.0f} min'} left"
