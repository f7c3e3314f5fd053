"""The launcher's side of the pipes. The test itself plays the worker, and `echo` plays Python."""

import os
import subprocess
import sys
import time

import pytest

from santafe.workflow.runner.pipes import Pipes
from santafe.workflow.runner.warm import LAUNCHER

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has the warm process.")
ALONE = "-P -m santafe.steps fit\n"


@pytest.fixture
def pipes(tmp_path):
    (folder := tmp_path / "a b").mkdir()
    made = Pipes.made_in(folder)
    made.add_worker()
    return made


def launch(pipes, *arguments, session=None):
    served = {
        "_SANTAFE_WARM_FOLDER": str(pipes.folder),
        "_SANTAFE_WARM_SESSION": str(session or os.getsid(0)),
        "TMOUT": "0.01",
    }
    command = [*LAUNCHER[:-1], "echo", *arguments]
    return subprocess.Popen(command, env=os.environ | served, stdout=subprocess.PIPE, text=True)


def ending(job):
    return job.communicate(timeout=60)[0], job.returncode


@pytest.mark.parametrize(("answer", "code"), [(b"0\n", 0), (b"1\n", 1), (b"", 1)])
def test_arguments_arrive_as_typed_and_the_code_comes_back(pipes, answer, code):
    arguments = ["fit", "", "a b\n$(c) %s \\0 *", "größe", "x" * 100_000]
    job = launch(pipes, *arguments)
    with pipes.next_request() as request:
        assert request.arguments == arguments
        time.sleep(0.05)  # Longer than TMOUT.
        request.answer.write(answer)
    assert ending(job) == ("", code)


def test_a_worker_learns_that_its_job_was_killed(pipes):
    job = launch(pipes, "fit")
    with pipes.next_request() as request:
        job.kill()
        assert request.line.read() == b""
    assert ending(job) == ("", -9)


def test_a_job_works_alone_once_the_warm_process_is_gone(pipes):
    early = launch(pipes, "fit")
    os.close(pipes.idle)
    assert ending(early) == ending(launch(pipes, "fit")) == (ALONE, 0)


@pytest.mark.parametrize("seconds_until_noticed", [0, 0.3])
def test_a_job_passes_over_a_dead_worker(pipes, seconds_until_noticed):
    for use in ("request", "answer"):
        os.mkfifo(pipes.folder / f"00000001.{use}")
    os.write(pipes.idle, b"00000001")
    job = launch(pipes, "fit")
    time.sleep(seconds_until_noticed)
    pipes.remove_worker(1)
    with pipes.next_request() as request:
        request.answer.write(b"0\n")
    assert ending(job) == ("", 0)


def test_each_of_many_waiting_jobs_is_served_once_and_a_killed_one_is_not(pipes):
    killed, *jobs = (launch(pipes, str(number)) for number in range(30))
    killed.terminate()
    ending(killed)
    served = []
    for _ in jobs:
        with pipes.next_request() as request:
            served += map(int, request.arguments)
            request.answer.write(b"0\n")
            request.line.read()
    assert sorted(served) == list(range(1, 30))
    assert {ending(job) for job in jobs} == {("", 0)}


def test_a_waiting_job_does_not_outlast_its_run(pipes):
    job = launch(pipes, "fit")
    while not os.path.lexists(f"/proc/{job.pid}/fd/4"):  # It has yet to open `idle`.
        time.sleep(0.01)
    pipes.close()
    os.close(pipes.idle)
    assert ending(job) == ("", 1)


def test_a_job_in_another_session_works_alone(pipes):
    assert ending(launch(pipes, "fit", session=os.getsid(0) + 1)) == (ALONE, 0)
