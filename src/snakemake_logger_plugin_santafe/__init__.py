"""Snakemake's messages with progress by cost: a bar on a terminal, occasional lines in a log.

Snakemake finds a logger plugin by its package's name, and profiles/default selects this one. Every
run of Snakemake in the environment imports it, so it imports nothing of santafe.
"""

import os
import sys
import threading
import time
from logging import LogRecord
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_santafe.progress import EXPECTED, Progress, job_name

_SECONDS_BETWEEN_LINES = 30
_SECONDS_BETWEEN_BARS = 0.5
_PER_JOB = {
    LogEvent.GROUP_INFO,
    LogEvent.JOB_FINISHED,
    LogEvent.JOB_INFO,
    LogEvent.JOB_STARTED,
    LogEvent.PROGRESS,
}


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = False
    has_filter = False
    has_formatter = False
    needs_rulegraph = False

    def __post_init__(self) -> None:
        self._stream = sys.stdout if self.common_settings.stdout else sys.stderr
        settings = self.common_settings
        self._detailed = settings.printshellcmds or settings.verbose or settings.dryrun
        self._counts: dict[str, int] = {}
        self._progress: Progress | None = None
        self._bar: Any = None
        self._over = threading.Event()

    def emit(self, record: LogRecord) -> None:
        fields = vars(record)
        event = fields.get("event")
        self._follow(event, fields)
        if event == LogEvent.JOB_ERROR:
            self._write(self.format(record))
            self._write(_last_lines(fields["log"]))
        elif self._detailed or not (event in _PER_JOB or "Select jobs" in str(record.msg)):
            self._write(self.format(record))

    def close(self) -> None:
        self._stop()
        super().close()

    def _follow(self, event: LogEvent | None, fields: dict[str, Any]) -> None:
        now = time.monotonic()
        if "stats" in fields:
            self._counts = fields["stats"]
        elif EXPECTED in fields and self._counts:
            self._progress = Progress(self._counts, fields[EXPECTED], os.cpu_count() or 1, now)
            threading.Thread(target=self._keep_showing, args=[self._progress], daemon=True).start()
        elif self._progress and event == LogEvent.JOB_INFO:
            name = job_name(fields["wildcards"])
            self._progress.start(fields["jobid"], fields["rule_name"], name, now)
        elif self._progress and event == LogEvent.JOB_FINISHED:
            self._progress.finish(fields["job_id"])
        elif event == LogEvent.PROGRESS and fields["done"] == fields["total"]:
            self._stop()

    def _keep_showing(self, progress: Progress) -> None:
        # A terminal that states no size, as some containers' do, has no room for a bar.
        on_terminal = self._stream.isatty() and all(os.get_terminal_size(self._stream.fileno()))
        while not self._over.wait(_SECONDS_BETWEEN_BARS if on_terminal else _SECONDS_BETWEEN_LINES):
            assert self.lock is not None
            with self.lock:  # `emit` runs under it too.
                now = time.monotonic()
                if on_terminal:
                    self._draw_bar(progress.share(now), progress.status(now))
                else:
                    self._write(f"{progress.share(now):.0%} of the work; {progress.status(now)}")

    def _draw_bar(self, share: float, status: str) -> None:
        from tqdm import tqdm

        if self._over.is_set():
            return
        if self._bar is None:
            layout = "{percentage:3.0f}% |{bar:20}| {desc}"
            self._bar = tqdm(
                total=1, file=self._stream, bar_format=layout, dynamic_ncols=True, leave=False
            )
        self._bar.n = share
        self._bar.set_description_str(status)

    def _stop(self) -> None:
        self._over.set()
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _write(self, text: str) -> None:
        if text and self._bar is not None:
            self._bar.write(text, file=self._stream)
        elif text:
            print(text, file=self._stream, flush=True)


def _last_lines(logs: list[str]) -> str:
    """The last line of each log of a failed job. It holds the error message."""
    files = [Path(log) for log in logs if log.endswith(".log") and Path(log).is_file()]
    return "\n".join(
        line for file in files for line in file.read_text(errors="replace").splitlines()[-1:]
    )
