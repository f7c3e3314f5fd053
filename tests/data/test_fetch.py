import hashlib
import os
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from santafe import InputError
from santafe.data import fetch as fetching
from santafe.data.fetch import Unavailable, fetch
from santafe.data.sources import Source

CONTENT = b"1 2 3\n" * 1000
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def server(monkeypatch):
    """Answers each request as the next word of its `script` says, and then well."""
    state = SimpleNamespace(script=[], requests=0, retry_after=None, pauses=[])

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            action = state.script.pop(0) if state.script else "good"
            if action == "hang":
                threading.Event().wait(0.6)
                return
            status = {"error": 500, "busy": 429, "gone": 404}.get(action, 200)
            body = {"wrong": CONTENT[::-1], "page": b"\n<!DOCTYPE html>"}.get(action, CONTENT)
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            if action == "busy":
                self.send_header("Retry-After", state.retry_after)
            self.end_headers()
            self.wfile.write(body[:100] if action == "half" else body)

        def log_message(self, *arguments):
            pass

    monkeypatch.delenv("SANTAFE_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(fetching, "_TIMEOUT_SECONDS", 0.3)
    monkeypatch.setattr(time, "sleep", state.pauses.append)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        state.source = Source(CHECKSUM, (f"http://127.0.0.1:{http.server_port}",))
        yield state
        http.shutdown()


@pytest.mark.parametrize("trouble", ["error", "half", "hang", "wrong"])
def test_a_download_is_retried_and_then_cached(server, tmp_path, trouble):
    server.script = [trouble]
    for _ in range(2):
        assert fetch("a.txt", server.source, tmp_path, []).read_bytes() == CONTENT
    assert server.requests == 2


@pytest.mark.parametrize(
    ("trouble", "error", "words"),
    [
        ("half", Unavailable, "failed"),
        ("hang", Unavailable, "Timeout"),
        ("error", Unavailable, "answered 500 Internal Server Error. The next run tries again"),
        ("gone", Unavailable, "answered 404"),
        ("page", Unavailable, "a web page"),
        ("wrong", InputError, r"a\.txt .* wrong checksum"),
    ],
)
def test_lasting_trouble_leaves_no_file(server, tmp_path, trouble, error, words):
    server.script = [trouble] * 3
    with pytest.raises(error, match=words):
        fetch("a.txt", server.source, tmp_path, [])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("header", [lambda: "7", lambda: formatdate(time.time() + 8, usegmt=True)])
def test_a_busy_server_gets_the_pause_that_it_asks_for(server, tmp_path, header):
    server.script, server.retry_after = ["busy"], header()
    assert fetch("a.txt", server.source, tmp_path, []).read_bytes() == CONTENT
    assert server.pauses == [pytest.approx(7, abs=3)]


def test_a_long_pause_is_left_to_the_next_run(server, tmp_path):
    server.script, server.retry_after = ["busy"], "3600"
    with pytest.raises(Unavailable, match=r"429 .* pause of 3600 s"):
        fetch("a.txt", server.source, tmp_path, [])
    assert (server.requests, server.pauses) == (1, [])


def test_a_download_can_be_read_by_those_whom_the_umask_allows(server, tmp_path):
    before = os.umask(0o027)
    try:
        assert fetch("a.txt", server.source, tmp_path, []).stat().st_mode & 0o777 == 0o640
    finally:
        os.umask(before)


def test_a_second_address_is_tried(server, tmp_path):
    server.script = ["error"] * 3
    assert fetch("a.txt", Source(CHECKSUM, server.source.folders * 2), tmp_path, []).exists()


def test_offline_asks_no_server(server, tmp_path, monkeypatch):
    monkeypatch.setenv("SANTAFE_OFFLINE", "1")
    with pytest.raises(Unavailable, match="SANTAFE_OFFLINE"):
        fetch("a.txt", server.source, tmp_path, [])
    assert server.requests == 0


def test_the_named_mirror_comes_before_the_configs_and_a_bad_copy_is_named(
    server, tmp_path, monkeypatch
):
    for folder, content in [("named", CONTENT), ("configured", b"other")]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.txt").write_bytes(content)
    with pytest.raises(InputError, match=r"configured.a\.txt has the wrong checksum"):
        fetch("a.txt", server.source, tmp_path / "cache", [tmp_path / "configured"])
    monkeypatch.setenv("SANTAFE_MIRROR", str(tmp_path / "named"))
    assert (
        fetch("a.txt", server.source, tmp_path / "cache", [tmp_path / "configured"]).read_bytes()
        == CONTENT
    )
    assert server.requests == 0
