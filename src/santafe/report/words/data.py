"""What each data set of a run measures, and where it comes from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from santafe.data.catalogue import CATALOGUE
from santafe.report.words import read


class About(NamedTuple):
    text: str
    cites: list[str]
    links: dict[str, str]  # By what they lead to.


def about(name: str, config: Mapping[str, Any]) -> About:
    """Nothing is known of a user's own file."""
    if entry := config.get("datasets", {}).get(name):
        name = entry.get("like", "")
    if not (words := read("data").get(name)):
        return About("", [], {})
    links = {file: f"{source.folders[0]}/{file}" for file, source in CATALOGUE[name].files.items()}
    return About(
        words["text"], words["cites"], links or {words["link"].split("/")[2]: words["link"]}
    )
