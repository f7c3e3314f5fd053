import fcntl
import os
import pty
import re
import struct
import subprocess
import termios
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.projects import small_project
from support.running import COMMAND

from snakemake_logger_plugin_santafe.progress import Expected, Progress

EXPECTED = {
    "fit": {"long": Expected(300, True), "done before": Expected(500, False)},
    "score": {str(n): Expected(1, True) for n in range(100)},
}


def test_one_long_job_of_many_counts_by_its_cost_while_it_runs():
    progress = Progress({"fit": 1, "score": 100, "total": 101}, EXPECTED, cores=2, now=0)
    progress.start(1, "fit", "long", now=0)
    progress.start(2, "score", "0", now=100)
    assert progress.share(now=100) == pytest.approx(0.25)
    assert progress.status(now=100) == "about 5 min left; running fit long and 1 more"
    progress.finish(1)
    assert progress.share(now=100) == pytest.approx(0.75)


def test_a_forced_run_counts_jobs_that_were_up_to_date():
    progress = Progress({"fit": 2}, EXPECTED, cores=1, now=0)
    progress.start(1, "fit", "done before", now=0)
    progress.finish(1)
    assert progress.share(now=1) == pytest.approx(5 / 8)


@given(st.lists(st.tuples(st.booleans(), st.integers(0, 99), st.floats(0, 50))))
def test_the_share_never_falls_and_stays_short_of_the_end(events):
    progress, now, shares = Progress({"score": 100}, EXPECTED, cores=2, now=0), 0, [0]
    for starts, number, wait in events:
        now += wait
        progress.start(number, "score", str(number), now) if starts else progress.finish(number)
        shares.append(progress.share(now))
    assert shares == sorted(shares) and shares[-1] < 1


def test_a_terminal_gets_a_bar(tmp_path):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    command = [*COMMAND, "run", "--configfile", "my.yaml"]
    shown = b""
    with subprocess.Popen(command, cwd=small_project(tmp_path), stderr=theirs):
        os.close(theirs)
        with suppress(OSError):  # How Linux ends a terminal's output.
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert re.search(r"\r *\d+% \|.{20}\| about \d+ \w+ left; running \w+", shown.decode())
    assert "Report:" in shown.decode() and "steps (" not in shown.decode()
