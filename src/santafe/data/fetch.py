"""Finding a data set's files: in the cache, in a mirror, or on the web."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from santafe.data.places import find_copy, is_offline
from santafe.data.sources import Source
from santafe.errors import InputError
from santafe.storage import atomic, sha256

_TIMEOUT_SECONDS = 20.0
_RETRIES = 2


class Unavailable(Exception):
    """A file is nowhere to be had. That skips its data set and is no error."""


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
    import pooch

    pooch.get_logger().setLevel("ERROR")
    failure: Exception = Unavailable("it has no address")
    for url in (f"{folder}/{name}" for folder in source.folders):
        store = pooch.create(
            cache, "", registry={name: source.sha256}, urls={name: url}, retry_if_failed=_RETRIES
        )
        try:
            store.fetch(name, downloader=pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS))
            return
        except OSError as error:
            if not isinstance(failure, InputError):
                failure = Unavailable(f"the download failed ({type(error).__name__})")
        except ValueError:
            failure = InputError(
                f"{name} from {url} has the wrong checksum: its SHA-256 should be "
                f"{source.sha256}. Put a good copy in {cache}, or set SANTAFE_OFFLINE=1 to skip it."
            )
    raise failure
