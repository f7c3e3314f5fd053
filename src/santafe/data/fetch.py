"""Finding a data set's files: in the cache, in a mirror, or on the web."""

import codecs
import hashlib
import math
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from santafe.data.places import find_copy, is_offline
from santafe.data.sources import Source
from santafe.errors import InputError, Unavailable
from santafe.storage import atomic, sha256

_TIMEOUT_SECONDS = 20.0
_PAUSES = 1.0, 2.0  # Seconds before each further attempt, unless the server asks for others.
_LONGEST_PAUSE = 60.0
_MAY_PASS = 408, 425, 429  # Statuses under 500 after which another attempt can succeed.


class _Trouble(Exception):
    """One attempt has failed. `pause` is what the server asks for: infinite if it is no use."""

    def __init__(self, what: str, pause: float = 0.0) -> None:
        super().__init__(what)
        self.pause = pause


class _WrongChecksum(_Trouble):
    pass


def fetch(name: str, source: Source, cache: Path, mirrors: Sequence[Path]) -> Path:
    """Bring a file into the cache, whole and with the right checksum."""
    cached, copy = cache / name, find_copy(name, cache, mirrors)
    if copy is None:
        _download(name, source, cache)
    elif (found := sha256(copy)) != source.sha256:
        raise InputError(
            f"{copy} has the wrong checksum: its SHA-256 is {found}, not {source.sha256}. "
            f"Replace it with the file at {source.folders[0]}/{name}, or delete it."
        )
    elif copy != cached:
        with atomic(cached) as partial:
            shutil.copyfile(copy, partial)
    return cached


def _download(name: str, source: Source, cache: Path) -> None:
    if is_offline():
        raise Unavailable("SANTAFE_OFFLINE forbids downloads")
    failure: Exception = Unavailable("it has no address")
    for url in (f"{folder}/{name}" for folder in source.folders):
        try:
            content = _with_retries(url, source.sha256)
        except _WrongChecksum:
            failure = InputError(
                f"{name} from {url} has the wrong checksum: its SHA-256 should be "
                f"{source.sha256}. Put a good copy in {cache}, or set SANTAFE_OFFLINE=1 to skip it."
            )
        except _Trouble as trouble:
            if isinstance(failure, Unavailable):
                failure = Unavailable(
                    f"the download of {url} failed: {trouble}. The next run tries again"
                )
        else:
            with atomic(cache / name) as partial:
                partial.write_bytes(content)
            return
    raise failure


def _with_retries(url: str, checksum: str) -> bytes:
    for usual_pause in _PAUSES:
        try:
            return _content_at(url, checksum)
        except _Trouble as trouble:
            if trouble.pause > _LONGEST_PAUSE:
                raise
            time.sleep(max(trouble.pause, usual_pause))
    return _content_at(url, checksum)


def _content_at(url: str, checksum: str) -> bytes:
    import requests

    try:
        response = requests.get(url, timeout=_TIMEOUT_SECONDS)
    except requests.RequestException as error:
        raise _Trouble(f"the connection broke or was never made ({type(error).__name__})") from None
    if not response.ok:
        answer = f"the server answered {response.status_code} {response.reason}".rstrip()
        if pause := _seconds_in(response.headers.get("Retry-After", "")):
            raise _Trouble(f"{answer}, and asks for a pause of {pause:.0f} s", pause)
        may_pass = response.status_code in _MAY_PASS or response.status_code >= 500
        raise _Trouble(answer, 0 if may_pass else math.inf)
    if hashlib.sha256(response.content).hexdigest() == checksum:
        return response.content
    start = response.content[:200].removeprefix(codecs.BOM_UTF8).lstrip().lower()
    is_html = "html" in response.headers.get("Content-Type", "")
    if is_html or start.startswith((b"<!doctype html", b"<html")):
        raise _Trouble("a web page came in its place, perhaps a network's login page", math.inf)
    raise _WrongChecksum("")


def _seconds_in(retry_after: str) -> float:
    """The header holds seconds or a date."""
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    with suppress(InvalidHeader):
        return Retry().parse_retry_after(retry_after)
    return 0.0
