"""The launcher's side of the pipes. The test itself plays the worker, and `echo` plays Python."""

import os
import subprocess
import sys

import pytest

from santafe.steps.pipes import Pipes
from santafe.steps.warm import LAUNCHER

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


def test_a_job_works_alone_if_its_worker_has_died(pipes):
    os.write(pipes.idle, b"%08d" % os.getpid())
    pipes.remove_worker(os.getpid())
    assert ending(launch(pipes, "fit")) == (ALONE, 0)


def test_a_job_in_another_session_works_alone(pipes):
    assert ending(launch(pipes, "fit", session=os.getsid(0) + 1)) == (ALONE, 0)
