"""How `launch.sh` reaches the warm process's workers: by named pipes, which a shell can use.

An idle worker writes its name into the pipe `idle`. The job that reads it there sends its arguments
through that worker's pipe `request`, and gets its exit code through `answer`. Once these are open,
either side learns of the other's death from the end of a pipe.
"""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple


class Request(NamedTuple):
    arguments: list[str]
    line: BinaryIO  # It ends when the requester does.
    answer: BinaryIO


class Pipes(NamedTuple):
    folder: Path
    idle: int  # A descriptor. While any process holds it, jobs wait for a worker.

    @classmethod
    def made_in(cls, folder: Path) -> "Pipes":
        os.mkfifo(folder / "idle")
        return cls(folder, os.open(folder / "idle", os.O_RDWR))

    def add_worker(self) -> None:
        """Make the two pipes of the calling process."""
        for path in self._paths(os.getpid()):
            os.mkfifo(path)

    def remove_worker(self, process_id: int) -> None:
        """Remove a dead worker's pipes. A job that draws its name from `idle` draws another."""
        with ExitStack() as held:  # Opening a pipe wakes a job that waits at its other end.
            for path in reversed(self._paths(process_id)):
                with suppress(FileNotFoundError):
                    held.callback(os.close, os.open(path, os.O_RDWR))
                    path.unlink()

    def close(self) -> None:
        """Make the waiting jobs fail. If the warm process crashes instead, they run without it."""
        (self.folder / "idle").unlink(missing_ok=True)

    @contextmanager
    def next_request(self) -> Iterator[Request]:
        request, answer = self._paths(os.getpid())
        os.write(self.idle, request.stem.encode())
        with request.open("rb") as line, answer.open("wb", buffering=0) as reply:
            count = int(_field(line))
            yield Request([_field(line) for _ in range(count)], line, reply)

    def _paths(self, process_id: int) -> list[Path]:
        """A name has eight characters, as many as `launch.sh` reads."""
        return [self.folder / f"{process_id:08d}.{use}" for use in ("request", "answer")]


def _field(line: BinaryIO) -> str:
    """The text up to the next zero byte."""
    field = bytearray()
    while (byte := line.read(1)) != b"\0":
        if not byte:
            raise EOFError
        field += byte
    return os.fsdecode(bytes(field))
