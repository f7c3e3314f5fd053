"""Where a built-in data set's files come from."""

from typing import NamedTuple


class Source(NamedTuple):
    sha256: str
    folders: tuple[str, ...]  # Addresses to which the file's name is appended.


def github(repository: str, commit: str, folder: str = "") -> str:
    """The address of a folder at one commit, so that its files cannot change."""
    return f"https://raw.githubusercontent.com/{repository}/{commit}/{folder}".rstrip("/")
